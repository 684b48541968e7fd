"""Limit states that move in steps, as a value does that a program has rounded.

A fine difference then gives a slope of zero, or one far too steep, and a descent that believes it ends on
the surface too far from the origin. These tests find such cases, at the cost of a few calls of g.
"""

from dataclasses import replace

import numpy as np

from calibrate.methods.descent import Point, dot, norm
from calibrate.methods.limit_state import FINE_STEP, LimitState
from codes import Array

WIDE_STEPS = (0.03, 0.3)
"""The steps of the differences that are tried in place of the fine one, in standard deviations."""
_SAME_DIRECTION = 0.9995
"""The cosine between two slopes that give the same β, to about 0.002."""
_NO_CHANGE = 1e-9
"""A change in g, over its value at the medians, that is only the noise of arithmetic."""
_FAR = np.pi
"""So many standard deviations from the design point, g shows whether it reads a variable.
It is no round number, which could be the very edge of a step."""


def has_erratic_slope(limit: LimitState, point: Point) -> Array:
    """For each case, whether a fine and a wide difference disagree at its design point and also nearby.

    At a kink they disagree too, but not all along the way to it.
    """
    wide = replace(limit, step=WIDE_STEPS[0])
    erratic = np.isfinite(point.distance) & _differ(point.direction, -wide.linearise(point.u)[1])
    if (rows := np.flatnonzero(erratic)).size:
        fine, wide, u = limit.take(rows), wide.take(rows), point.u[:, rows]
        nearby = [_differ(fine.linearise(s * u)[1], wide.linearise(s * u)[1]) for s in (0.95, 0.85, 0.75)]
        erratic[rows] = np.sum(nearby, axis=0) >= 2
    return erratic


def hidden_axes(limit: LimitState, point: Point) -> Array:
    """[axis, case]: whether g changes along an axis, yet has no slope at the point or far from it.

    A variable of another branch of a `min` has no slope at the point either, but it has one where it acts.
    """
    hidden = (point.direction == 0) & np.isfinite(point.distance)
    if not hidden.any():
        return hidden
    # Cases with the same flat axes go together, so that a case costs the same calls in any stack.
    patterns, kinds = np.unique(hidden, axis=1, return_inverse=True)
    for kind, pattern in enumerate(patterns.T):
        if pattern.any():
            axes, rows = np.flatnonzero(pattern), np.flatnonzero(kinds == kind)
            hidden[np.ix_(axes, rows)] = _moves_in_steps(limit.take(rows), point.u[:, rows], axes)
    return hidden


def _moves_in_steps(limit: LimitState, u: Array, axes: Array) -> Array:
    """[axis, case] for some axes, from g far to either side of u."""
    moves = np.eye(limit.dimension)[:, axes, None]
    moves = np.concatenate([moves, -moves], axis=1)
    g = limit(u[:, None] + np.pad(_FAR * moves, ((0, 0), (1, 0), (0, 0))))
    changed = np.isfinite(g[1:]) & (np.abs(g[1:] - g[0]) > _NO_CHANGE)
    sloping = np.zeros_like(changed)
    if (rows := np.flatnonzero(changed.any(axis=0))).size:
        beside = limit.take(rows)(u[:, None, rows] + (_FAR + FINE_STEP) * moves)
        sloping[:, rows] = beside != g[1:, rows]
    by_side = (2, axes.size, limit.size)
    return changed.reshape(by_side).any(axis=0) & ~sloping.reshape(by_side).any(axis=0)


def _differ(first: Array, second: Array) -> Array:
    """Whether two slopes[axis, case] point different ways. A slope of zero differs from any other."""
    same = dot(first, second) > _SAME_DIRECTION * norm(first) * norm(second)
    return ~same & (norm(first) + norm(second) > 0)
