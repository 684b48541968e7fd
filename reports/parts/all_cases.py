"""A few figures of every case, as arrays. An answer reads these, so it needs no record for each case."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property, partial
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reports.records.results import Case, Results

Numbers = NDArray[np.float64]
Rows = NDArray[np.intp]
"""Positions among cases."""
DECIMALS = 7
"""Utilisations that agree to this many decimals are equal, and the first of them governs."""


class CodeChecks(NamedTuple):
    """What the checks of each case come to. A case with no checks has zeros."""

    number: Numbers
    failures: Numbers
    severity: Numbers
    """The greatest utilisation, rounded. It is infinite where no capacity is left."""
    utilisation: Numbers
    """The exact utilisation of the governing check."""


class AllCases:
    """Each array has an entry for each case of the results, which is NaN where the case has no figure."""

    def __init__(self, results: Results) -> None:
        self._results = results

    def field(self, name: str) -> Numbers:
        return self._results.numbers(attrgetter(name))

    def value(self, key: str) -> Numbers:
        """One of the member's values."""
        return self._results.numbers(lambda case: case.values.get(key))

    def label(self, key: str) -> NDArray[np.object_]:
        return np.array(self._results.of_each(lambda case: case.labels.get(key)), dtype=object)

    @cached_property
    def failed(self) -> NDArray[np.bool_]:
        return self._results.numbers(lambda case: case.status == "failed") > 0

    @cached_property
    def not_checked(self) -> NDArray[np.bool_]:
        return self._results.numbers(lambda case: case.not_checked != "") > 0

    @cached_property
    def beta(self) -> Numbers:
        return self.field("beta")

    @cached_property
    def beta_or_bound(self) -> Numbers:
        return np.where(np.isnan(self.beta), self.field("beta_bound"), self.beta)

    @cached_property
    def groups(self) -> dict[str, Rows]:
        """The rows of each group that has cases."""
        return rows_by_value(self._results.of_each(attrgetter("group")))

    @cached_property
    def members(self) -> dict[str, Rows]:
        """The rows of each member of a table, by its key in the schedule."""
        names = self._results.of_each(attrgetter("member"))
        if not any(names):
            return {}
        groups = self._results.of_each(attrgetter("group"))
        members = rows_by_value(list(zip(groups, names, strict=True)))
        uses = Counter(name for _, name in members)
        return {
            name if uses[name] == 1 else f"{group}: {name}": rows
            for (group, name), rows in members.items()
            if name
        }

    def governing(self, members: Iterable[str]) -> list[int]:
        """The row of the case that the schedule names for each of these members."""
        names, schedule = self._results.of_each(attrgetter("name")), self._results.schedule or {}
        return [next(x for x in self.members[key] if names[x] == schedule[key].case) for key in members]

    @cached_property
    def checks(self) -> CodeChecks:
        number = self._results.numbers(lambda case: len(case.checks))
        failures, governing = np.zeros_like(number), np.zeros_like(number)
        greatest = np.where(number > 0, -np.inf, 0.0)
        for position in range(int(number.max(initial=0))):
            used = self._results.numbers(partial(_of_check, position, "utilisation"))
            fails = self._results.numbers(partial(_of_check, position, "passed")) == 0
            severity = np.where(np.isnan(used), np.where(fails, np.inf, 0.0), used.round(DECIMALS))
            governs = (position < number) & (severity > greatest)
            greatest[governs], governing[governs] = severity[governs], np.nan_to_num(used[governs])
            failures += fails
        return CodeChecks(number, failures, greatest, governing)

    def by_concern(self) -> Rows:
        """The rows of the cases that failed, then of the least safe, then of the most utilised."""
        return np.lexsort((-self.checks.severity, np.nan_to_num(self.beta_or_bound), ~self.failed))


def rows_by_value(values: list[Any]) -> dict[Any, Rows]:
    """The positions of each different value, in the order in which the values are met."""
    codes = {value: code for code, value in enumerate(dict.fromkeys(values))}
    coded = np.fromiter(map(codes.__getitem__, values), np.intp, len(values))
    ends = np.cumsum(np.bincount(coded))[:-1]
    return dict(zip(codes, np.split(np.argsort(coded, kind="stable"), ends), strict=False))


def _of_check(position: int, field: str, case: Case) -> Any:
    return getattr(case.checks[position], field) if position < len(case.checks) else None
