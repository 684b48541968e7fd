"""The value of one parameter that gives each case its target."""

from collections.abc import Callable, Iterator, Mapping, Sequence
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
from calibrate.analyses.turkstra import is_psi, psi_warnings
from calibrate.methods.estimate import Index
from calibrate.options import Options
from calibrate.results import Results
from calibrate.space import Space, Template
from calibrate.targets import Target
from codes import Array
from members.core.verification import column
from members.input import parameters
from members.input.errors import InputError, suggest
from members.records.stack import take
from reports.answers.inverse import PRESENTATION
from reports.records.message import joined, message
from reports.records.results import Case

_JUMP = 0.04
"""A solution that misses the target by more than this lies on a jump."""
_COUNTS = ("bars",)
"""Parameters that count something, although a member accepts a fraction."""


class InverseTable(AnalysisTable):
    KEY = "inverse"
    NEEDED = "parameter and between"
    IN_SCENARIOS = False

    parameter: str = parameters.parameter("What is searched for")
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
    targets: Mapping[int, Target]
    """The target of each batch, by its first row."""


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
        if plan.targets.any_current:
            here = options | {"checkpoint": None, "resume": False}
            plan.take_current_targets(sweep(subject, space, **here).columns)
        targets = [each for each in plan.targets if each]
        if len(targets) < len(plan.targets.sets):
            raise InputError("target", "this table is missing. Give the β to be met.")
        of_cases, batches = [targets[place] for place in plan.targets.places], plan.batches()
        question = Question(parameter, low, high, {int(x.rows[0]): of_cases[x.rows[0]] for x in batches})
        cases = plan.audited(
            partial(plan.run, "Searching", partial(work, question), batches),
            partial(audit_designs, parameter, all(each.quantity == "beta" for each in targets)),
        )
        plan.warnings += _unmet(cases, of_cases)
        if parameter in _COUNTS:
            plan.warnings.append(
                message(
                    "{parameter} is a count, but the search treats it as continuous. To choose a whole "
                    "number that also meets the code, use [sizing] with a list of options.",
                    parameter=parameter,
                )
            )
        if is_psi(parameter) or cases.keys(
            lambda case: (x for mode in case.modes.values() for x in mode.psi)
        ):
            plan.warnings += psi_warnings(batch.member for batch in batches)
        return plan.results(
            analysis,
            cases,
            lambda row: {parameter: cases[row].values[reported(parameter)]},
            _ranks(cases, of_cases),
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


def _unmet(cases: Sequence[Case], targets: Sequence[Target]) -> Iterator[str]:
    """Warnings for the cases that have no solution, given the target of each case."""
    short, safe = list[Case](), list[Case]()
    for case, target in zip(cases, targets, strict=True):
        if case.solution is None and case.status != "failed":
            (safe if _exceeds(case, target) else short).append(case)
    if short:
        summary = message("{count} of {total} cases have no solution.", count=len(short), total=len(cases))
        yield _with_least_safe(summary, short) if len(cases) > 1 else short[0].message
    if safe:
        summary = message(
            "{count} of {total} cases exceed the target over the whole range.",
            count=len(safe),
            total=len(cases),
        )
        yield _with_least_safe(summary, safe) if len(cases) > 1 else safe[0].message


def _ranks(cases: Sequence[Case], targets: Sequence[Target]) -> Array:
    """The place of each case, from the one that governs: those that cannot reach their target, then the most
    demanding solutions, and last those that need none."""
    keys = []
    for case, target in zip(cases, targets, strict=True):
        if case.solution is not None:
            more_is_safer = not case.curve or case.curve[-1][1] >= case.curve[0][1]
            keys.append((1, -case.solution if more_is_safer else case.solution))
        else:
            is_short = target.value is not None and case.status != "failed" and not _exceeds(case, target)
            keys.append((0 if is_short else 2, level(case)))
    return np.argsort(np.lexsort(np.transpose(keys)[::-1]))


def _exceeds(case: Case, target: Target) -> bool:
    reached = level(case) if target.quantity == "beta" else case.values.get(target.quantity)
    return reached is not None and target.value is not None and reached > target.value


def _with_least_safe(summary: str, cases: Sequence[Case]) -> str:
    least = min(cases, key=level)
    return joined([summary, message("For {name}: {message}", name=least.name, message=least.message)])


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
                fix = "Sweep it in [space], or choose it from a list with [sizing]."
                raise InputError(parameter, f"only a continuous number can be searched. {fix}")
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
    target = question.targets[batch.rows[0]]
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
    """By how much an index exceeds the target. It is NaN if the target lies beyond the index's bound."""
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
    target = question.targets[batch.rows[0]]
    tried = scanned(question.low, question.high).ravel().tolist()
    for row, index in enumerate(indices):
        if index.failed:
            continue
        solution, closest = float(roots.solution[row]), float(roots.closest[row])
        index.note(_remark(question, target, index, solution, closest, roots.several[row]))
        if target.quantity == "beta" and target.value is not None:
            turn = turning_point(roots.scan[:, row], roots.scan_error[:, row])
            if turn:
                beta = float(roots.scan[turn, row]) + target.value
                index.note(_turns_back(question.parameter, tried[turn], beta, options))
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


def _turns_back(name: str, value: float, beta: float, options: Options) -> str:
    """The note for a β that has a peak or a trough within the range."""
    turn = message("β turns back near {name} = {value:g}, at {beta:.2f}.", name=name, value=value, beta=beta)
    if options.method == "auto":
        advice = message("That stands after the audit, so see that the member explains it.")
    else:
        advice = message("Unless the member explains that, a way of failing was missed: use the method auto.")
    return joined([turn, advice])


def _remark(
    question: Question, target: Target, index: Index, solution: float, closest: float, several: bool
) -> str:
    """The note for a case that has no plain solution. `closest` is the solution, where there is one."""
    name, symbol = question.parameter, "β" if target.quantity == "beta" else target.quantity
    if target.value is None:
        return message(
            "The target sets no requirement. The figures are for {name} = {at:g}.", name=name, at=closest
        )
    reached = float(_measure(index, target))
    searched = message("{name} between {low:g} and {high:g}", name=name, low=question.low, high=question.high)
    values = {"symbol": symbol, "reached": reached, "at": closest}
    if np.isnan(solution) and reached > target.value:
        return message(
            "Every {searched} exceeds the target {target:.2f}: "
            "the least {symbol} is {reached:.2f}, at {at:g}.",
            searched=searched,
            target=target.value,
            **values,
        )
    if np.isnan(solution):
        return message(
            "The target {target:.2f} is out of reach for any {searched}: "
            "the best {symbol} is {reached:.2f}, at {at:g}.",
            searched=searched,
            target=target.value,
            **values,
        )
    if abs(reached - target.value) > _JUMP + 3 * (index.error or 0):
        return message(
            "{symbol} jumps past the target at {name} = {at:g}, where it is {reached:.2f}.",
            name=name,
            **values,
        )
    if several:
        return message("More than one {searched} meets the target; this is the lowest.", searched=searched)
    return ""
