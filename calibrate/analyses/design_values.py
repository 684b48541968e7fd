"""Partial factors and ψ from the design point of a member that just meets its target."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from calibrate.analyses.analysis import Analysis
from calibrate.analyses.batch import Batch, to_mode
from calibrate.analyses.inverse import InverseTable, Question, roots_of, run_search, solve_batch
from calibrate.analyses.plan import SpaceLike, Subject, TargetLike
from calibrate.analyses.problems import assess
from calibrate.options import Options
from calibrate.results import Results
from members.core.member import Member
from members.core.verification import column, rows
from reports.answers.design_values import PRESENTATION
from reports.records.results import Case, Mode


def design_values(
    subject: Subject,
    parameter: str,
    between: Sequence[float | str],
    *,
    target: TargetLike = None,
    space: SpaceLike = None,
    **options: Any,
) -> Results:
    """The inverse search, and for each mode the factors and ψ that its design point at the target implies."""
    return run_search(DESIGN_VALUES, _solve_modes, subject, parameter, between, target, space, options)


DESIGN_VALUES = Analysis(
    name="design-values", run=design_values, presentation=PRESENTATION, table=InverseTable, takes_target=True
)


def _solve_modes(question: Question, batch: Batch, options: Options) -> list[Case]:
    cases = solve_batch(question, batch, options)
    medians = {name: marginal.mean for name, marginal in batch.member.marginals().items()}
    loads = [name for name, variable in batch.member.statistics.items() if variable.point_in_time]
    leaders = [name for name in loads if any(name in case.modes for case in cases)]
    by_mode = {
        name: _design_point(question, batch, options, name)
        for name in leaders or batch.member.limit_states(medians)
    }
    return [
        replace(
            case,
            modes=_with_psi(
                {name: modes[row] for name, modes in by_mode.items() if name in case.modes or not case.modes},
                leaders,
            ),
        )
        for row, case in enumerate(cases)
    ]


def _design_point(question: Question, batch: Batch, options: Options, mode: str) -> list[Mode]:
    """One mode of each case, at the value of the parameter that brings this mode to the target."""
    roots = roots_of(question, batch, options, mode)
    member: Member = batch.member.varied({question.parameter: roots.closest})
    nominal = rows({name: marginal.nominal for name, marginal in member.marginals().items()}, batch.size)
    found = []
    for whole, solution, own in zip(
        assess(member, batch.size, options, batch.audit),
        column(roots.solution, batch.size),
        nominal,
        strict=True,
    ):
        index = whole.modes.get(mode, whole)
        point = index.design_point if solution is not None else {}
        factors = {name: x / own[name] if own[name] and x is not None else None for name, x in point.items()}
        found.append(replace(to_mode(index), solution=solution, factors=factors))
    return found


def _with_psi(modes: dict[str, Mode], loads: list[str]) -> dict[str, Mode]:
    leading = {load: modes[load].factors.get(load) for load in loads if load in modes}
    return {
        name: replace(
            mode,
            psi={
                load: factor / whole
                for load, whole in leading.items()
                if load != name and whole and (factor := mode.factors.get(load)) is not None
            },
        )
        for name, mode in modes.items()
    }
