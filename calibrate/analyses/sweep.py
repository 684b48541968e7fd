"""The code checks and the reliability of a member, or of every case of a design space."""

from functools import partial
from itertools import starmap
from typing import Any

from calibrate.analyses.analysis import Analysis
from calibrate.analyses.auditing import AuditCandidate
from calibrate.analyses.batch import Batch
from calibrate.analyses.plan import WHOLE_STACK, Plan, SpaceLike, Subject, TargetLike
from calibrate.analyses.problems import assess
from calibrate.cases import Cases
from calibrate.options import Options
from calibrate.results import Results
from reports.answers.check import PRESENTATION as CHECK_PRESENTATION
from reports.answers.reliability import PRESENTATION as RELIABILITY_PRESENTATION


def check(subject: Subject, space: SpaceLike = None, **options: Any) -> Results:
    """The code checks alone, for each case of the space."""
    with Plan(subject, space, options) as plan:
        return plan.results(CHECK, plan.run("Code checks", _check, plan.batches(WHOLE_STACK)))


def reliability(subject: Subject, *, target: TargetLike = None, **options: Any) -> Results:
    """The code checks and β of one member."""
    return sweep(subject, target=target, **options)


def sweep(subject: Subject, space: SpaceLike = None, *, target: TargetLike = None, **options: Any) -> Results:
    """The code checks and β of each case of the space."""
    with Plan(subject, space, options, target) as plan:
        cases = plan.audited(
            partial(plan.run, "Reliability", assess_batch, plan.batches()),
            lambda cases: [list(starmap(AuditCandidate, enumerate(cases.levels.tolist())))],
        )
        plan.take_current_targets(cases)
        return plan.results(RELIABILITY, cases)


CHECK = Analysis(name="check", run=check, presentation=CHECK_PRESENTATION, uses_statistics=False)
RELIABILITY = Analysis(
    name="reliability",
    run=sweep,
    presentation=RELIABILITY_PRESENTATION,
    takes_target=True,
    resistance_change=lambda group: 0.0,
)


def _check(batch: Batch, _: Options) -> Cases:
    batch.member.marginals()  # statistics that make no sense are refused here too
    return batch.cases(batch.member)


def assess_batch(batch: Batch, options: Options) -> Cases:
    return batch.cases(batch.member, assess(batch.member, batch.size, options, batch.audit))
