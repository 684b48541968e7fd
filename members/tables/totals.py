"""Rows that sum up others.

Loads of 300, 600, 600 and 1500 are four cases, though the last is the sum of the others. So numbers alone
never remove a row that has a name. A row is skipped only if its name says that it is a total, or if it has
no name. Any other row that adds up is read, with a warning.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import takewhile
from typing import Any

import numpy as np
from numpy.typing import NDArray

Figures = NDArray[np.float64]

_SUM = r"(?:sub-? ?)?tota(?:l|ls|is|les?|ux)|sum|suma|soma|somat[óo]ri[ao]|somme|summe|gesamt(?:summe)?|[Σ∑]"
_SAYS_TOTAL = re.compile(rf"\b(?:{_SUM})\b|∑", re.IGNORECASE)
_SAYS_ONLY_TOTAL = re.compile(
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
"""The most rows that a subtotal sums."""
_MOST_STATISTICS = 20
_LEAST_NAMELESS = 5
"""In a table with no names, a total is skipped only if it is the last row and sums this many."""


class Totals:
    """The rows that are `skipped` as totals, and those that are `doubtful` and are read.

    `values` has a row for each of the `names`, with NaN where a cell is not a figure. `words` are the columns
    of text that may call a row a total, and `breaks` are the rows that follow a gap.
    """

    def __init__(
        self, values: Figures, names: Sequence[str], words: list[list[str]], breaks: set[int]
    ) -> None:
        self.values, self.names, self.has_names = values, names, any(names)
        titles = {word for column in words for word in set(column) if _SAYS_TOTAL.search(word)}
        self.called_total = {row for column in words for row, word in enumerate(column) if word in titles}
        counts = Counter(names)
        unique = [row for row, name in enumerate(names) if counts[name] == 1 and len(names) > 1]
        self.skipped = {row for row in unique if _SAYS_ONLY_TOTAL.fullmatch(names[row])}
        self.doubtful: set[int] = set()
        with np.errstate(all="ignore"):
            self._find_statistics(unique)
            self._find_subtotals(range(len(names)), breaks)
            self._find_subtotals(range(len(names))[::-1], {row - 1 for row in breaks})
            self._find_grand_total(self.skipped)
            self._find_grand_total(self.skipped | self.doubtful)
        rare = {name for name in titles if 0 < 2 * counts[name] <= len(names)}
        self.doubtful |= {row for row in self.called_total if names[row] in rare}
        self.doubtful -= self.skipped

    def _find_statistics(self, rows: list[int]) -> None:
        """Skip a row called Mean or Max, if it is the mean or the largest of three or more rows above it."""
        matches = ((row, _STATISTIC.match(self.names[row])) for row in rows)
        named = [(row, match.lastindex or 0) for row, match in matches if match]
        for row, group in named[-_MOST_STATISTICS:]:
            statistic = list(_STATISTICS.values())[group - 1]
            above = self.values[[each for each in range(row) if each not in self.skipped]]
            filled = ~np.isnan(self.values[row])
            columns = [column[~np.isnan(column)] for column in above.T[filled]]
            if columns and min(map(len, columns)) > 2:
                expected = [statistic(column) for column in columns]
                if np.allclose(expected, self.values[row, filled], rtol=0.02, atol=0):
                    self.skipped.add(row)

    def _find_subtotals(self, order: range, breaks: set[int]) -> None:
        """Find the rows that sum a run of rows before them, in this order.

        A run starts after a gap or a total. The first row may be a total, so the second starts a run too.
        """
        for at, start in enumerate(order):
            if not self._is_total(start) and (at < 2 or start in breaks or self._is_total(order[at - 1])):
                run = list(self._run(order[at : at + _LONGEST_RUN], breaks))
                values = np.nan_to_num(self.values[run])
                for end in np.flatnonzero(_adds_up(values, values.cumsum(axis=0) - values).any(axis=1)):
                    if self._judge(run[end], run[:end]):
                        break

    def _run(self, rows: range, breaks: set[int]) -> Iterator[int]:
        """The rows until the next skipped one. They end on the row after a gap, where totals often stand."""
        for row in takewhile(lambda row: row not in self.skipped, rows):
            yield row
            if row in breaks and row != rows[0]:
                return

    def _find_grand_total(self, left_out: Collection[int]) -> None:
        """Find a row that sums all the others, wherever it stands."""
        rows = [row for row in range(len(self.names)) if row not in left_out]
        values = np.nan_to_num(self.values[rows])
        for at in np.flatnonzero(_adds_up(values, values.sum(axis=0) - values).any(axis=1)):
            if self._judge(rows[at], rows[:at] + rows[at + 1 :]):
                return

    def _is_total(self, row: int) -> bool:
        return row in self.skipped or row in self.doubtful

    def _judge(self, row: int, others: list[int]) -> bool:
        """Note a row as skipped or doubtful if it sums the others, and say whether it does."""
        figures, terms = self.values[row], self.values[others]
        adds_up = _adds_up(figures, np.nansum(terms, axis=0))
        summed = adds_up & (np.count_nonzero(np.nan_to_num(terms), axis=0) > 1)
        differs = ~adds_up & ~np.isnan(figures) & (terms != figures).any(axis=0)
        is_sum = summed.sum() > (1 if differs.any() else 0)
        if row in self.called_total:
            skip = summed.any() or not differs.any()
        elif self.has_names:
            skip = is_sum and not self.names[row]
        else:
            skip = is_sum and row == len(others) == len(self.names) - 1 and row >= _LEAST_NAMELESS
        if skip:
            self.skipped.add(row)
        elif is_sum and not _is_round_series(terms[:, summed]):
            self.doubtful.add(row)
        return self._is_total(row)


def _adds_up(values: Figures, sums: Figures) -> NDArray[np.bool_]:
    return np.abs(values - sums) < _ROUNDING * np.abs(values)


def _is_round_series(terms: Figures) -> bool:
    """Whether a few rows are multiples of the least, as 100, 200 and 300 are. Their sum is no surprise."""
    multiples = terms / terms.min(axis=0)
    return len(terms) <= 3 and np.allclose(multiples, multiples.round())
