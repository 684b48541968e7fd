"""The root of a rising function of a record, for every entry of the record's arrays at once.

The secant method inside a bracket, which is halved where the secant leaves it or is slow (Dekker 1969).
It runs to the last digits, so that finite differences of the root are smooth. SciPy's `find_root` judges
it in the tests; this one is faster, and sits inside a limit state.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from codes import Array

T = TypeVar("T")

_TOLERANCE = 1e-13
_PATIENCE, _MOST_STEPS = 12, 120
_EDGE = 1e-12


def unit_root(function: Callable[[T, Array], Array], record: T) -> Array:
    """The s between 0 and 1 at which `function(record, s)`, whose values are of order 1, rises through zero.

    `record` is a tuple of numbers, arrays, dicts and such tuples. With no root, the nearer end is given.
    """
    shapes: list[tuple[int, ...]] = []
    _each(lambda array: shapes.append(array.shape), record)
    shape = np.broadcast_shapes(*shapes)
    at_low, at_high = (np.broadcast_to(function(record, end), shape) for end in (_EDGE, 1 - _EDGE))
    root = np.where(at_low >= 0, _EDGE, 1 - _EDGE).ravel()
    rows = np.flatnonzero((at_low < 0) & (at_high > _TOLERANCE))
    record = _each(lambda array: np.broadcast_to(array, shape).ravel()[rows], record)
    low, high = np.full(rows.size, _EDGE), np.full(rows.size, 1 - _EDGE)
    before, f_before, last, f_last = low, np.ravel(at_low)[rows], high, np.ravel(at_high)[rows]
    for step in range(_MOST_STEPS):
        if not rows.size:
            break
        with np.errstate(all="ignore"):
            s = last - f_last * (last - before) / (f_last - f_before)
        trusted = (low < s) & (s < high) & (step < _PATIENCE or step % 3 > 0)
        s = np.where(trusted, s, (low + high) / 2)
        before, f_before, last, f_last = last, f_last, s, function(record, s)
        below = f_last < 0
        low, high = np.where(below, s, low), np.where(below, high, s)
        root[rows] = s
        if (going := np.flatnonzero((abs(f_last) > _TOLERANCE) & (high - low > 1e-15))).size < rows.size:
            state = record, rows, low, high, before, f_before, last, f_last
            record, rows, low, high, before, f_before, last, f_last = _each(lambda a, i=going: a[i], state)
    return root.reshape(shape)[()]


def _each(change: Callable[..., Array], node: Any) -> Any:
    """The record with each of its arrays changed."""
    if isinstance(node, dict):
        return {key: _each(change, each) for key, each in node.items()}
    if isinstance(node, tuple):
        return getattr(node, "_make", tuple)([_each(change, each) for each in node])
    return change(node) if isinstance(node, np.ndarray) and node.ndim else node
