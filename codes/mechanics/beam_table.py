"""The tabular method of the concrete fire codes: widths and axis distances of simply supported beams."""

from dataclasses import dataclass

import numpy as np

from codes import Array


@dataclass(frozen=True)
class BeamTable:
    """For each rating in minutes, pairs of width and axis distance, the narrowest first.

    Widths are interpolated. A time between two ratings is held to the higher one.
    """

    rows: dict[int, tuple[tuple[int, int], ...]]

    def least_width(self, minutes: Array) -> Array:
        """The least width in mm, or NaN past the last rating."""
        return self._at(minutes, [pairs[0][0] for pairs in self.rows.values()])

    def least_axis_distance(self, minutes: Array, b: Array) -> Array:
        """The least axis distance in mm, or NaN past the last rating."""
        return self._at(minutes, [np.interp(b, *np.transpose(pairs)) for pairs in self.rows.values()])

    def least_corner_distance(self, minutes: Array, b: Array) -> Array:
        """From the side to the corner bars of a single layer: 10 mm more, up to the row's third width."""
        more = self._at(minutes, [np.where(b <= pairs[2][0], 10.0, 0.0) for pairs in self.rows.values()])
        return np.where(more > 0, self.least_axis_distance(minutes, b) + more, 0.0)[()]

    def rating(self, b: Array, axis_distance: Array, corner_distance: Array = np.inf) -> Array:
        """The longest rating that a beam meets, or 0. Only a single layer has a `corner_distance`."""
        longest: Array = 0.0
        for minutes in self.rows:
            wide = b >= self.least_width(minutes)
            deep = axis_distance >= self.least_axis_distance(minutes, b)
            corner = corner_distance >= self.least_corner_distance(minutes, b)
            longest = np.where(wide & deep & corner, minutes, longest)[()]
        return longest

    def _at(self, minutes: Array, column: list[Array]) -> Array:
        return np.select([np.less_equal(minutes, rating) for rating in self.rows], column, np.nan)[()]
