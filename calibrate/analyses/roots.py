"""For each case of a stack, the value of one parameter at which a measure of safety meets its target."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize.elementwise import find_root

from codes import Array

Measure = Callable[[Array, Array], Array]
"""The excess over the target, of the cases `rows` at the values `x`: measure(x, rows). NaN is unknown."""

LARGEST_BOUND = 1e15
"""The limit on the bounds of a search or a calibration. Past it, a float cannot hold every whole number."""
_SCAN = np.linspace(0, 1, 9)[:, None]
_ZOOMS = 3
_TURN = 0.01
"""A wiggle of twice this in an index that is not sampled is of no account."""


class Roots(NamedTuple):
    solution: Array
    """NaN where the target is not met anywhere in the range."""
    closest: Array
    """The solution, or else the value that comes nearest to the target."""
    several: Array
    """Whether the target is met more than once. The solution is then the lowest."""
    scan: Array
    """The excess[point, case] at the points of `scanned`."""
    scan_error: Array = None
    """The standard error of each of those, where it is known; infinite for a bound."""


def scanned(low: Array, high: Array) -> Array:
    """The values[point, case] at which a range is first tried."""
    return low + _SCAN * (high - low)


def turning_point(y: Array, error: Array) -> int | None:
    """The place of a peak or a trough of y that stands out from both sides by more than their errors."""
    slack = _TURN + 3 * error
    for signed in (y, -y):
        least, most = np.nan_to_num(signed - slack, nan=-np.inf), np.nan_to_num(signed + slack, nan=np.inf)
        height = least - np.maximum(np.minimum.accumulate(most), np.minimum.accumulate(most[::-1])[::-1])
        if (height > 0).any():
            return int(height.argmax())
    return None


def find_roots(measure: Measure, size: int, low: float, high: float, tolerance: float) -> Roots:
    """Scan the range, and close in on the first crossing. Without one, look closer where it was nearest."""
    left, right = np.full(size, low), np.full(size, high)
    closest, least = left.copy(), np.full(size, np.inf)
    crossings = np.zeros(size, int)
    rows, scans = np.arange(size), []
    for _ in range(_ZOOMS):
        x = scanned(left[rows], right[rows])
        excess = measure(x.ravel(), np.tile(rows, len(x))).reshape(x.shape)
        scans.append(excess)
        known = np.isfinite(excess)
        crosses = ((excess[:-1] >= 0) != (excess[1:] >= 0)) & known[:-1] & known[1:]
        miss = np.nan_to_num(np.abs(excess), nan=np.inf)
        best, first, each = miss.argmin(axis=0), crosses.argmax(axis=0), np.arange(rows.size)
        closest[rows] = np.where(miss[best, each] < least[rows], x[best, each], closest[rows])
        least[rows] = np.minimum(least[rows], miss[best, each])
        crossings[rows] = crosses.sum(axis=0)
        crossed = crosses.any(axis=0)
        below, above = np.maximum(best - 1, 0), np.minimum(best + 1, len(x) - 1)
        left[rows] = x[np.where(crossed, first, below), each]
        right[rows] = x[np.where(crossed, first + 1, above), each]
        at_an_end = np.isin(closest[rows], (low, high)) & known.all(axis=0)
        rows = rows[~crossed & ~at_an_end & np.isfinite(least[rows])]
        if not rows.size:
            break

    solution = np.where(least <= tolerance, closest, np.nan)
    rows, step = np.flatnonzero(crossings), 1e-2 * tolerance * (high - low)
    for _ in range(_ZOOMS + 1):  # a step that suits the range may be coarse beside a root far smaller
        if not rows.size:
            break
        root = find_root(
            lambda x, rows: measure(x, rows.astype(int)),
            (left[rows], right[rows]),
            args=(rows,),
            tolerances={"fatol": tolerance, "xatol": step},
        )
        solution[rows] = np.where(root.success, root.x, np.nan)
        left[rows], right[rows] = np.sort(root.bracket, axis=0)
        coarse = right[rows] - left[rows] > 1e-3 * np.abs(root.x)
        rows, step = rows[root.success & coarse & (np.abs(root.f_x) > tolerance)], 1e-2 * tolerance * step
    return Roots(solution, np.where(np.isnan(solution), closest, solution), crossings > 1, scans[0])
