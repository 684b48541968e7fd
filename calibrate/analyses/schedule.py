"""The schedule: one row for each member of a table, from all of that member's cases."""

from collections.abc import Iterable, Sequence

import numpy as np

from codes import Array
from members.input.errors import InputError, match
from reports.parts.all_cases import AllCases, rows_by_value
from reports.records.results import Results, ScheduleRow

MOST_CALCULATIONS = 1000


def named_members(members: Iterable[tuple[str, str]], names: Sequence[str]) -> list[Array]:
    """The rows of each member that is named, or of "all", given the group and the member of each case."""
    if not names:
        return []
    rows = rows_by_value(list(members))
    if names != "all":
        known = [name for _, name in rows] + [f"{group}: {name}" for group, name in rows if group]
        asked = {match(name, dict.fromkeys(known), "report.calculations") for name in names}
        rows = {(group, name): x for (group, name), x in rows.items() if asked & {name, f"{group}: {name}"}}
    if len(rows) > MOST_CALCULATIONS:
        problem = f"{len(rows):,} members are past the limit of {MOST_CALCULATIONS:,}. Name fewer."
        raise InputError("report.calculations", problem)
    return list(rows.values())


def governing_ranks(results: Results, of_search: Array | None = None) -> Array:
    """The place of each case, from the one that governs: the worst failures of the code, the cases that are
    not checked or not solved, the least β, the most utilised. A search gives its own order for the rest."""
    cases = AllCases(results)
    checks, invalid = cases.checks, (~cases.failed, ~cases.not_checked)
    if of_search is not None:
        return np.argsort(np.lexsort((of_search, *invalid)))
    failure = np.where(checks.failures > 0, checks.severity, 0.0)
    return np.argsort(np.lexsort((-checks.severity, cases.beta_or_bound, *invalid, -failure)))


def schedule(results: Results, ranks: Array) -> dict[str, ScheduleRow] | None:
    """The rows by the name of each member. It is None where no case has both a member and checks.

    A member's figure is None if one of its cases lacks it, so that its other cases never hide that one. Its
    governing case is that with the least of the `ranks`.
    """
    cases = AllCases(results)
    members = cases.members
    if not members or not cases.checks.number.any():
        return None
    order = np.concatenate(list(members.values()))
    starts = np.cumsum([0, *map(len, members.values())])[:-1]

    def greatest(figures: Array) -> list[float | None]:
        of_members = np.maximum.reduceat(figures[order].astype(float), starts)  # NaN spreads
        return np.where(np.isfinite(of_members), of_members, np.array(None)).tolist()

    checks, valid = cases.checks, ~(cases.failed | cases.not_checked)
    unknown = np.isinf(checks.severity) | (checks.number == 0) | (cases.not_checked & (checks.failures == 0))
    utilisations = greatest(np.where(unknown, np.nan, checks.utilisation))
    least_levels = greatest(np.where(valid, -cases.beta_or_bound, np.nan))
    least_betas = greatest(np.nan_to_num(-cases.beta, nan=-np.inf))
    failing, unchecked = greatest(checks.failures), greatest(cases.not_checked | (checks.number == 0))
    names, rows = results.of_each(lambda case: case.name), {}
    for n, (member, own) in enumerate(members.items()):
        level = None if (negated := least_levels[n]) is None else -negated
        is_bound = least_levels[n] != least_betas[n]
        rows[member] = ScheduleRow(
            utilisation=utilisations[n],
            beta=None if is_bound else level,
            beta_bound=level if is_bound else None,
            case=names[own[ranks[own].argmin()]],
            verdict="fails" if failing[n] else "not checked" if unchecked[n] else "passes",
        )
    return rows
