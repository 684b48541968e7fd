"""Rows that sum up others, wherever they stand and whatever they are called.

Loads of 100, 200 and 300 are three cases, though the last is the sum of the others. So a row whose
figures add up is weighed: by how many do, over how many rows, to how many digits, and by whether its
name and its empty cells set it apart from those rows.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

_SUM = r"(?:sub-? ?)?tota(?:l|ls|is|les?|ux)|sum|suma|soma|somat[óo]ri[ao]|somme|summe|gesamt(?:summe)?|[Σ∑]"
_CALLED = re.compile(rf"\b(?:{_SUM})\b|∑", re.IGNORECASE)
_ONLY_CALLED = re.compile(
    rf"\W*(?:(?:grand )?(?:{_SUM})(?: ge(?:ne)?ral)?|st(?:d|andard)?\.? ?dev\w*|desvio[ -]padrão)\W*",
    re.IGNORECASE,
)
_STATISTICS: dict[str, Callable[..., Any]] = {
    "mean|average|avg|m[ée]di[ao]": np.mean,
    "mediana?": np.median,
    "m[áa]x(?:imum|im[ao])?": np.max,
    "m[íi]n(?:imum|im[ao])?": np.min,
    "std|sd|desvio": lambda values: np.std(values, ddof=1),
}
_STATISTIC = re.compile(rf"(?:{'|'.join(f'({each})' for each in _STATISTICS)})\b", re.IGNORECASE)

_ROUNDING = 1e-3
_LONGEST_RUN = 1000
"""Of the rows that an unnamed subtotal sums."""
_MOST_STATISTICS = 20
_LIKELY, _CERTAIN = 2, 3


class Totals:
    """`values` has a row for each of `names`, with NaN where a cell is no figure. `words` are the columns
    of text, and `breaks` the rows that follow a gap. The rows found are `certain`, or else `likely`."""

    def __init__(
        self, values: NDArray[np.float64], names: Sequence[str], words: list[list[str]], breaks: set[int]
    ) -> None:
        self.values, self.names = values, names
        called = {word for column in words for word in set(column) if _CALLED.search(word)}
        self.called = {row for column in words for row, word in enumerate(column) if word in called}
        counts = Counter(names)
        unique = [row for row, name in enumerate(names) if counts[name] == 1 and len(names) > 1]
        self.certain = {row for row in unique if _ONLY_CALLED.fullmatch(names[row])}
        self.likely = {
            row for row in self.called if names[row] in called and 2 * counts[names[row]] <= len(names)
        }
        with np.errstate(all="ignore"):
            self._find_statistics(unique)
            self._find_subtotals(range(len(names)), breaks)
            self._find_subtotals(range(len(names))[::-1], {row - 1 for row in breaks})
            self._find_grand_totals()
        self.likely -= self.certain

    def _find_statistics(self, rows: list[int]) -> None:
        """A row called Mean or Max is a case, unless it is the mean or the largest of three or more above."""
        named = [(row, found) for row in rows if (found := _STATISTIC.match(self.names[row]))]
        for row, found in named[-_MOST_STATISTICS:]:
            statistic = list(_STATISTICS.values())[(found.lastindex or 0) - 1]
            above = self.values[[each for each in range(row) if each not in self.certain]]
            agree = [
                len(terms := column[~np.isnan(column)]) > 2
                and abs(statistic(terms) - value) <= 0.02 * abs(value)
                for column, value in zip(above.T, self.values[row], strict=True)
                if not np.isnan(value)
            ]
            if agree and all(agree):
                self.certain.add(row)

    def _find_subtotals(self, order: range, breaks: set[int]) -> None:
        """Rows that sum a run of those before them, in this order. A run starts after a gap or a total,
        which the first row may be."""
        for at, start in enumerate(order):
            if start not in self.certain and (at < 2 or start in breaks or order[at - 1] in self.certain):
                run = list(self._until_total(order[at : at + _LONGEST_RUN], breaks))
                values = np.nan_to_num(self.values[run])
                for end in np.flatnonzero(_adds_up(values, values.cumsum(axis=0) - values).any(axis=1)):
                    if self._evidence(run[end], run[:end]) >= _CERTAIN:
                        self.certain.add(run[end])
                        break

    def _until_total(self, rows: range, breaks: set[int]) -> Iterator[int]:
        """A run may end on the row after a gap, where totals often stand."""
        for row in rows:
            if row in self.certain:
                return
            yield row
            if row in breaks and row != rows[0]:
                return

    def _find_grand_totals(self) -> None:
        rows = [row for row in range(len(self.names)) if row not in self.certain]
        values = np.nan_to_num(self.values[rows])
        for at in np.flatnonzero(_adds_up(values, values.sum(axis=0) - values).any(axis=1)):
            evidence = self._evidence(rows[at], rows[:at] + rows[at + 1 :], whole=True)
            if evidence >= _CERTAIN:
                self.certain.add(rows[at])
                return
            if evidence >= _LIKELY:
                self.likely.add(rows[at])

    def _evidence(self, row: int, others: list[int], whole: bool = False) -> int:
        """Points for a row being the sum of the others, which may be the `whole` table, and against it."""
        own, terms = self.values[row], self.values[others]
        counts = np.count_nonzero(np.nan_to_num(terms), axis=0)
        adds_up = _adds_up(own, np.nansum(terms, axis=0))
        summed = adds_up & (counts > 1)
        against = ~adds_up & ~np.isnan(own) & (terms != own).any(axis=0)
        if row in self.called and (summed.any() or not against.any()):
            return _CERTAIN
        if not summed.any():
            return 0
        series = {_series(self.names[each]) for each in others}
        odd_name = 0 if _series(self.names[row]) in series else 2 if len(series) == 1 else 1
        if odd_name < 2 and len(others) == 2 and np.allclose(3 * terms[:, summed].min(axis=0), own[summed]):
            return 0  # equal steps
        if whole and odd_name == 2:
            against &= (own != terms.max(axis=0)) & ~_adds_up(own, terms.mean(axis=0))
        # Columns in proportion are one coincidence, and not two.
        twice = np.linalg.matrix_rank(np.nan_to_num(terms[:, summed] / own[summed]), tol=0.01) > 1
        rows = counts[summed].max()
        points = (
            1 + odd_name - against.sum(),
            twice or (whole and summed.sum() > 1),
            2 if rows > 4 else twice and rows > 2,
            any(float(f"{value:.3g}") != value for value in own[summed]),
            (np.isnan(own) & ~np.isnan(terms).any(axis=0)).any(),
        )
        named_as_a_case = self.names[row] and not odd_name and not twice
        return min(sum(map(int, points)), _LIKELY if named_as_a_case else _CERTAIN)


def _adds_up(values: NDArray[np.float64], sums: NDArray[np.float64]) -> NDArray[np.bool_]:
    return np.abs(values - sums) < _ROUNDING * np.abs(values)


def _series(name: str) -> str:
    """What P1 and P12a, or Beam A and Beam B, have in common."""
    return re.split(r"[\d\s_-]", name, maxsplit=1)[0].casefold() if len(name) != 1 else "a letter"
