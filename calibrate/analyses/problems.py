"""From a stack of members to its reliability problems, and from their indices to those of the members.

Loads that vary in time combine by Turkstra's rule (Turkstra and Madsen 1980). Each load leads in turn, at its
maximum, while the others are at a point in time. Each turn is one problem, and the least index counts.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from calibrate.methods.audit import Audit
from calibrate.methods.estimate import Index
from calibrate.methods.problem import Problem
from calibrate.methods.refine import DEEPEST
from calibrate.methods.solve import solve
from calibrate.options import Options
from codes import Array
from members.core.member import Member
from members.input.function import FunctionFailed
from members.records.stack import take


class Turn(NamedTuple):
    """The problem of some `rows` of a stack while one load is `leading`; None where no loads take turns."""

    rows: Array
    leading: str | None
    problem: Problem


def turns(member: Member, size: int) -> Iterator[Turn]:
    """All the problems of a stack of `size` cases."""
    for rows in _with_same_constants(member, size):
        part = member if len(rows) == size else take(member, rows)
        for leading in part.random_variables.leading_loads() or [None]:  # type: ignore[list-item]
            problem = Problem(part.joint(leading), part, len(rows), tuple(part.statistics), part.MODES)
            yield Turn(rows, leading, problem)


def assess(
    member: Member,
    size: int,
    options: Options,
    audit: Audit = Audit(),  # noqa: B008
    *,
    modes: bool = True,
    shares: bool = True,
    remote_modes: bool = True,
) -> list[Index]:
    """The index of each case of a stack. A search that needs β alone can do without `modes` and `shares`."""
    indices, wanted = np.empty(size, object), {"modes": modes, "shares": shares, "remote_modes": remote_modes}
    by_leading: dict[int, dict[str, Index]] = defaultdict(dict)
    try:
        with np.errstate(all="ignore"):
            for rows, leading, problem in turns(member, size):
                indices[rows] = solve(problem, options, audit, **wanted)
                if leading:
                    for row in rows.tolist():
                        by_leading[row][leading] = indices[row]
    except FunctionFailed as error:  # each case is tried alone, so that only those at fault fail
        if size == 1:
            return [Index(options.method, failed=True, notes=(str(error),))]
        alone = (take(member, np.array([row])) for row in range(size))
        return [assess(each, 1, options, audit, **wanted)[0] for each in alone]
    for row, of_turns in by_leading.items():
        indices[row] = _least(of_turns)
    return indices.tolist()


def betas_by_leading(member: Member, size: int, betas_of: Callable[[Turn], Array]) -> Array:
    """β[leading load, case], from a function that gives β[case] of one turn.

    β is `DEEPEST` where a load does not lead, and where nothing is random.
    """
    loads = member.random_variables.leading_loads()
    betas = np.full((len(loads) or 1, size), np.inf)
    with np.errstate(all="ignore"):
        for turn in turns(member, size):
            if turn.problem.joint.dimension:
                betas[loads.index(turn.leading) if turn.leading else 0, turn.rows] = betas_of(turn)
    return np.clip(betas, -DEEPEST, DEEPEST)


def _with_same_constants(member: Member, size: int) -> list[Array]:
    """The rows of a stack, parted by which of their variables are constant, zero or fully correlated.

    Each part has its own axes in standard normal space, so the other cases of a stack never affect a result.
    """
    leaders = [name for name, variable in member.statistics.items() if variable.point_in_time]
    traits = [
        trait
        for leading in (None, *leaders)
        for marginal in member.marginals(leading).values()
        for trait in (marginal.std > 0, marginal.mean == 0)
    ]
    traits += [np.abs(each.pearson) == 1 for each in member.correlation]
    traits += member.case_traits()
    differing = [
        each for each in traits if isinstance(each, np.ndarray) and 0 < np.count_nonzero(each) < each.size
    ]
    if not differing:
        return [np.arange(size)]
    kinds = np.unique(differing, axis=1, return_inverse=True)[1].ravel()
    return [np.flatnonzero(kinds == kind) for kind in np.unique(kinds)]


def _least(of_turns: dict[str, Index]) -> Index:
    """The index of the turn that governs a case. If one turn cannot be solved, the case fails."""
    least = min(of_turns.values(), key=lambda index: (not index.failed, index.level)).copy()
    forms = [index.beta_form for index in of_turns.values() if index.beta_form is not None]
    least.modes, least.beta_form = least.modes | of_turns, min(forms, default=None)
    least.calls = sum(index.calls for index in of_turns.values())
    return least
