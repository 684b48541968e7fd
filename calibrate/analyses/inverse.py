"""The value of one parameter that gives each case its target."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from calibrate.analyses.analysis import Analysis, AnalysisTable
from calibrate.analyses.auditing import AuditCandidate
from calibrate.analyses.batch import Batch
from calibrate.analyses.plan import Plan, SpaceLike, Subject, TargetLike, groups_of
from calibrate.analyses.problems import assess
from calibrate.analyses.roots import LARGEST_BOUND, Roots, find_roots, scanned, turning_point
from calibrate.analyses.summary import level
from calibrate.analyses.sweep import sweep
from calibrate.methods.estimate import Index
from calibrate.options import Options
from calibrate.results import Results
from calibrate.space import Space, Template
from calibrate.targets import Target
from codes import Array
from members.core import record
from members.core.errors import InputError, suggest
from members.core.stack import take
from members.core.verification import column
from reports.answers.inverse import PRESENTATION
from reports.records.results import Case

_SAFE_THROUGHOUT = "exceeds the target"
_JUMP = 0.04
"""A solution that misses the target by more than this lies on a jump."""
_TURN_AUDITED = "That stands after the audit, so see that the member explains it."
_TURN_UNAUDITED = "Unless the member explains that, a way of failing was missed: use the method auto."


class InverseTable(AnalysisTable):
    KEY = "inverse"
    NEEDED = "parameter and between"
    IN_SCENARIOS = False

    parameter: str = record.parameter("What is searched for")
    between: Any = None

    def model_post_init(self, _: Any) -> None:
        if not isinstance(self.between, list) or len(self.between) != 2:
            raise InputError("between", "it takes two values. Write between = [low, high].")


def inverse(
    subject: Subject,
    parameter: str,
    between: Sequence[float | str],
    *,
    target: TargetLike = None,
    space: SpaceLike = None,
    **options: Any,
) -> Results:
    """For each case, the value of a parameter or factor, `between` two, that meets the target."""
    return run_search(INVERSE, solve_batch, subject, parameter, between, target, space, options)


INVERSE = Analysis(
    name="inverse", run=inverse, presentation=PRESENTATION, table=InverseTable, takes_target=True
)


@dataclass(frozen=True)
class Question:
    """Which value of the `parameter`, from `low` to `high`, meets the target?"""

    parameter: str
    low: float
    high: float
    targets: tuple[Target, ...]
    """The target of each group."""


def run_search(
    analysis: Analysis,
    work: Callable[[Question, Batch, Options], list[Case]],
    subject: Subject,
    parameter: str,
    between: Sequence[float | str],
    target: TargetLike,
    space: SpaceLike,
    options: dict[str, Any],
) -> Results:
    parameter, low, high = search_range(subject, space, parameter, between)
    with Plan(subject, space, options, target, lambda *_: {parameter: low}) as plan:
        if any(each and each.current for each in plan.targets):
            here = options | {"checkpoint": None, "resume": False}
            plan.take_current_targets(sweep(subject, space, **here).columns)
        targets = tuple(each for each in plan.targets if each)
        if len(targets) < len(plan.groups):
            raise InputError("target", "this table is missing. Give the β to be met.")
        question = Question(parameter, low, high, targets)
        cases = plan.audited(
            partial(plan.run, "Searching", partial(work, question), plan.batches()),
            partial(audit_designs, parameter, all(each.quantity == "beta" for each in targets)),
        )
        plan.warnings += _unmet(cases)
        return plan.results(
            analysis,
            cases,
            lambda row: {parameter: cases[row].values[reported(parameter)]},
            parameter=parameter,
        )


def audit_designs(name: str, of_beta: bool, cases: Sequence[Case]) -> list[list[AuditCandidate]]:
    """What an audit chooses from: the answers, the designs along the way, and where β turned back."""
    answers, along, turns = [], [], []
    for row, case in enumerate(cases):
        of_modes = [mode.solution for mode in case.modes.values() if mode.solution is not None]
        answers.append(AuditCandidate(row, level(case), {name: case.values[reported(name)]}))
        tried = [AuditCandidate(row, y if of_beta else level(case), {name: x}) for x, y in case.curve]
        along += tried[:: max(len(tried) // 2, 1)]
        along += [AuditCandidate(row, level(case), {name: x}) for x in of_modes]
        if of_beta and (turn := turning_point(np.array([y for _, y in case.curve]), 0.0)):
            turns += tried[turn - 1 : turn + 2]
    return [answers, along, turns]


def _unmet(cases: Sequence[Case]) -> list[str]:
    """A warning for the cases without a solution, those that are safe throughout apart from the rest."""
    found = []
    missed = [case for case in cases if case.solution is None and case.status != "failed"]
    for safe, summary in ((False, "have no solution"), (True, "exceed the target over the whole range")):
        if alike := [case for case in missed if (_SAFE_THROUGHOUT in case.message) == safe]:
            first = min(alike, key=level)
            many = f"{len(alike)} of {len(cases)} cases {summary}. For {first.name}: {first.message}"
            found.append(many if len(cases) > 1 else first.message)
    return found


def reported(parameter: str) -> str:
    """The name, among a case's values, of the value of the parameter that its figures are for."""
    return f"{parameter}_reported"


def search_range(
    subject: Subject, space: SpaceLike, parameter: str, between: Sequence[Any], table: str = "inverse"
) -> tuple[str, float, float]:
    """The parameter's proper name and its two ends in bare units. Every case must be valid at the upper."""
    if isinstance(between, str) or len(between) != 2:
        raise InputError(f"{table}.between", "it takes two values. Write between = [low, high].")
    for group in groups_of(subject, space):
        template = Template.of(group.member)
        try:
            meaning = template.parameter(parameter)
            if float not in meaning.types:
                raise InputError(parameter, "only a continuous number can be searched. Sweep it in [space].")
        except InputError as error:
            raise error.under(f"{table}.parameter") from None
        try:
            ends = [meaning.read(end) for end in between]
            if not all(isinstance(end, float) for end in ends) or ends[0] == ends[1]:
                raise InputError("", "it takes two different numbers. Write between = [low, high].")
            if (largest := max(map(abs, ends))) > LARGEST_BOUND:
                problem = (
                    f"{largest:g} is past the limit of {LARGEST_BOUND:g}. Give the range of real designs."
                )
                raise InputError("", problem)
        except InputError as error:
            raise error.under(f"{table}.between") from None
        Space.of(group.space).situations(template, {parameter: max(ends)})
    return meaning.name, min(ends), max(ends)


def roots_of(question: Question, batch: Batch, options: Options, mode: str | None = None) -> Roots:
    target = question.targets[batch.group]
    of_share = target.quantity != "beta"
    if of_share:  # a share is counted from samples whatever the method, and needs the full count
        options = Options(seed=options.seed)

    errors: list[list[float]] = []

    def excess(x: Array, rows: Array) -> Array:
        member = take(batch.member, rows).varied({question.parameter: x})
        indices = assess(member, len(rows), options, batch.audit, modes=mode is not None, shares=of_share)
        if mode is not None:
            indices = [
                index.modes.get(mode, index if not index.modes else Index("form")) for index in indices
            ]
        errors.append([np.inf if index.beta is None else index.error or 0.0 for index in indices])
        return np.array([_excess(index, target) for index in indices])

    if target.value is None:
        unknown, low = np.full(batch.size, np.nan), np.full(batch.size, question.low)
        return Roots(unknown, low, np.zeros(batch.size, bool), np.empty((0, batch.size)))
    exact = options.method in ("form", "sorm")
    roots = find_roots(excess, batch.size, question.low, question.high, 1e-5 if exact else 5e-4)
    return roots._replace(scan_error=np.reshape(errors[0], roots.scan.shape))


def _excess(index: Index, target: Target) -> float:
    """Over the target. A bound says nothing of a target that lies beyond it."""
    excess = _measure(index, target) - (target.value or 0.0)
    return np.nan if index.bound is not None and excess * index.bound < 0 else excess


def _measure(index: Index, target: Target) -> float:
    if target.quantity == "beta":
        return index.level
    if index.beta is not None and target.quantity not in index.shares:
        raise InputError(
            f"target.{target.quantity}",
            f"the member has no such share. {suggest(target.quantity, index.shares)}",
        )
    return index.shares.get(target.quantity, np.nan)


def solve_batch(question: Question, batch: Batch, options: Options) -> list[Case]:
    roots = roots_of(question, batch, options)
    member = batch.member.varied({question.parameter: roots.closest})
    indices = assess(member, batch.size, options, batch.audit)
    target = question.targets[batch.group]
    for index, *found in zip(indices, roots.solution, roots.closest, roots.several, strict=True):
        if not index.failed:
            index.note(_remark(question, target, index, *found))
    tried = scanned(question.low, question.high).ravel().tolist()
    for row, index in enumerate(indices if target.quantity == "beta" and target.value is not None else ()):
        if not index.failed and (turn := turning_point(roots.scan[:, row], roots.scan_error[:, row])):
            beta = roots.scan[turn, row] + target.value
            advice = _TURN_AUDITED if options.method == "auto" else _TURN_UNAUDITED
            index.note(f"β turns back near {question.parameter} = {tried[turn]:g}, at {beta:.2f}. {advice}")
    return [
        replace(
            case,
            solution=solution,
            values=case.values | {reported(question.parameter): closest},
            curve=tuple((x, y) for x, y in zip(tried, scan, strict=False) if not np.isnan(y)),
        )
        for case, solution, closest, scan in zip(
            batch.cases(member, indices),
            column(roots.solution, batch.size),
            roots.closest.tolist(),
            (roots.scan + (target.value or 0.0)).T.tolist(),
            strict=True,
        )
    ]


def _remark(
    question: Question, target: Target, index: Index, solution: float, closest: float, several: bool
) -> str:
    name, symbol = question.parameter, "β" if target.quantity == "beta" else target.quantity
    if target.value is None:
        return f"The target sets no requirement. The figures are for {name} = {closest:g}."
    found = _measure(index, target)
    searched = f"{name} between {question.low:g} and {question.high:g}"
    if np.isnan(solution) and found > target.value:
        return (
            f"Every {searched} {_SAFE_THROUGHOUT} {target.value:.2f}: "
            f"the least {symbol} is {found:.2f}, at {closest:g}."
        )
    if np.isnan(solution):
        return (
            f"The target {target.value:.2f} is out of reach for any {searched}: "
            f"the best {symbol} is {found:.2f}, at {closest:g}."
        )
    if abs(found - target.value) > _JUMP + 3 * (index.error or 0):
        return f"{symbol} jumps past the target at {name} = {solution:g}, where it is {found:.2f}."
    return f"More than one {searched} meets the target; this is the lowest." if several else ""
