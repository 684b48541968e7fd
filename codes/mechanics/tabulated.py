"""Tables of the standards, read by straight-line interpolation."""

from dataclasses import dataclass

import numpy as np

from codes import Array


@dataclass(frozen=True, slots=True)
class Tabulated:
    """A function y(x) given by a table. Beyond either end the end value holds."""

    x: tuple[float, ...]
    y: tuple[float, ...]

    def __call__(self, x: Array) -> Array:
        return np.interp(x, self.x, self.y)
