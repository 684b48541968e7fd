"""β over the whole study, for each value of each label, and for each pair of labels."""

from collections.abc import Iterable, Mapping
from itertools import combinations
from typing import Any, NamedTuple, Self

import numpy as np

from calibrate.cases import Cases
from codes import Array
from reports.records.results import BY, NO_LABEL, Breakdown, Spread

ABSENT = object()
"""In place of the value of a case that does not have the label."""
_MOST_VALUES, _MOST_PAIRED, _MOST_CELLS = 1000, 8, 2000


class Sorting(NamedTuple):
    """The values of a label as they are met, and each case's place among them, or −1."""

    levels: list[str]
    codes: Array

    @classmethod
    def of(cls, values: Iterable[Any]) -> Self:
        places: dict[str, int] = {}
        codes = [-1 if each is ABSENT else places.setdefault(spelt(each), len(places)) for each in values]
        return cls(list(places), np.array(codes))


def spelt(value: Any) -> str:
    """A value of a label, as results name it."""
    if isinstance(value, bool):
        return str(value).lower()
    return NO_LABEL if value in (None, "") else f"{value:.10g}" if isinstance(value, float) else str(value)


class Indices(NamedTuple):
    """β of each case, or the bound that stands for it, or NaN."""

    betas: Array
    bounded: Array
    weights: Array

    @classmethod
    def of(cls, cases: Cases, weights: Array) -> Self:
        betas = np.where(cases.failed, np.nan, cases.levels)
        return cls(betas, np.isnan(cases.numbers(lambda case: case.beta)) & ~np.isnan(betas), weights)

    def spread(self, rows: Any = slice(None), objective: float | None = None) -> Spread | None:
        """The spread of β over the `rows` that were solved. Cases that all weigh nothing count alike."""
        solved = ~np.isnan(self.betas[rows])
        if not solved.any():
            return None
        betas, weights = self.betas[rows][solved], self.weights[rows][solved]
        weights = weights if weights.any() else None
        mean = np.average(betas, weights=weights)
        return Spread(
            beta_min=float(betas.min()),
            beta_mean=float(mean),
            beta_max=float(betas.max()),
            beta_std=float(np.sqrt(np.average((betas - mean) ** 2, weights=weights))),
            objective=objective,
            bounded=int(self.bounded[rows].sum()),
            unsolved=int((~solved).sum()),
        )

    def breakdown(self, sortings: Mapping[str, Sorting]) -> Breakdown:
        """The spreads by label and by pair of labels. A label with very many values is left out."""
        sortings = {key: each for key, each in sortings.items() if len(each.levels) <= _MOST_VALUES}
        found = {
            key: {each.levels[code]: spread for code, spread in self._spreads(each.codes).items()}
            for key, each in sortings.items()
        }
        for (first, a), (second, b) in combinations(list(sortings.items())[:_MOST_PAIRED], 2):
            codes = np.where((a.codes < 0) | (b.codes < 0), -1, a.codes * (size := len(b.levels)) + b.codes)
            if np.unique(codes).size <= _MOST_CELLS:
                found[first + BY + second] = {
                    a.levels[code // size] + BY + b.levels[code % size]: spread
                    for code, spread in self._spreads(codes).items()
                }
        return {key: each for key, each in found.items() if each}

    def _spreads(self, codes: Array) -> dict[int, Spread]:
        order = np.argsort(codes, kind="stable")
        sets = np.split(order, np.flatnonzero(np.diff(codes[order])) + 1)
        spreads = {int(codes[rows[0]]): self.spread(rows) for rows in sets}
        return {code: each for code, each in spreads.items() if code >= 0 and each}
