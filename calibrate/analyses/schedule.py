"""The schedule: one row for each member of a table, from all of that member's cases."""

import numpy as np

from codes import Array
from reports.parts.all_cases import AllCases
from reports.records.results import Results, ScheduleRow


def schedule(results: Results, safety: Array) -> dict[str, ScheduleRow] | None:
    """The rows by the name of each member. It is None where no case has both a member and checks.

    A member's figure is None if one of its cases lacks it, so that its other cases never hide that one. Its
    governing case is its worst failure of the code, or else one that is not checked or not solved, or else
    that with the least `safety`, or else the most utilised.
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
    failure = np.where(checks.failures > 0, checks.severity, 0.0)
    ranks = np.argsort(np.lexsort((-checks.severity, safety, ~cases.failed, ~cases.not_checked, -failure)))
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
