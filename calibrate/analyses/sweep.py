"""The code checks and the reliability of a member, or of every case of a design space."""

from functools import partial
from itertools import starmap
from typing import Any

from calibrate.analyses.auditing import AuditCandidate
from calibrate.analyses.batch import Batch
from calibrate.analyses.plan import WHOLE_STACK, Plan, SpaceLike, Subject, TargetLike
from calibrate.analyses.problems import assess
from calibrate.cases import Cases
from calibrate.options import Options
from calibrate.results import Results


def check(subject: Subject, space: SpaceLike = None, **options: Any) -> Results:
    """The code checks alone, for each case of the space."""
    with Plan(subject, space, options) as plan:
        return plan.results("check", plan.run("Code checks", _check, plan.batches(WHOLE_STACK)))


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
        return plan.results("reliability", cases)


def _check(batch: Batch, _: Options) -> Cases:
    batch.member.marginals()  # statistics that make no sense are refused here too
    return batch.cases(batch.member)


def assess_batch(batch: Batch, options: Options) -> Cases:
    return batch.cases(batch.member, assess(batch.member, batch.size, options, batch.audit))
