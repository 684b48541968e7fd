"""The design points of a problem that differs a little from one already solved, as in a calibration.

A design point moves little when a factor does, so each descent starts from the last point. A slope needs no
descent: ∂β/∂θ = (∂g/∂θ)/|∇g| at the design point (Hohenbichler and Rackwitz 1986).
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from calibrate.methods.descent import Outcome, Point, descend, dot, norm
from calibrate.methods.limit_state import LimitState
from calibrate.methods.problem import Problem
from calibrate.methods.search import DesignPoints, Probing, horizon, search

PointsByMode = dict[str, DesignPoints]
_LONGEST_SHIFT = 2.0
"""A tangent that moves β by more than this is checked by a descent. A remote mode, whose design point has a
modulus near zero, would otherwise seem to govern."""


def followed(problem: Problem, earlier: PointsByMode, seed: int) -> PointsByMode:
    """The design points, by descents from the `earlier` ones. A mode that has none gets a full search."""
    return _moved(problem, earlier, Probing.quick(seed), _follow)


def shifted(problem: Problem, earlier: PointsByMode, seed: int) -> PointsByMode:
    """The design points after a very slight change: those of g linearised at the `earlier` points."""
    return _moved(problem, earlier, Probing.quick(seed), _shift)


def _moved(
    problem: Problem,
    earlier: PointsByMode,
    probing: Probing,
    move: Callable[[LimitState, DesignPoints, Probing], DesignPoints],
) -> PointsByMode:
    return {
        name: move(mode, earlier[name], probing) if name in earlier else search(mode, probing)
        for name, mode in LimitState.of(problem).modes().items()
    }


def _shift(limit: LimitState, found: DesignPoints, probing: Probing) -> DesignPoints:
    point = found.nearest
    g, gradient = replace(limit, side=found.side, step=found.step).linearise(point.u)
    slope = norm(gradient)
    moved = Point((g - dot(gradient, point.u)) / slope, -gradient / slope, point.outcome)
    trusted = (point.outcome == Outcome.SMOOTH) & (np.abs(moved.distance - point.distance) < _LONGEST_SHIFT)
    if (rough := np.flatnonzero(~trusted)).size:
        descended = _follow(limit.take(rough), found.take(rough), probing)
        moved.put(rough, descended.nearest)
        found.side[rough] = descended.side
    return replace(found, points=[moved])


def _follow(limit: LimitState, earlier: DesignPoints, probing: Probing) -> DesignPoints:
    g = limit.at_medians()
    side = np.where(g > 0, 1.0, -1.0)
    found = DesignPoints(
        side, [Point.none(limit.dimension, limit.size)], earlier.undefined, np.isnan(g), earlier.step
    )
    sided, reach = replace(limit, side=side, step=earlier.step), horizon(earlier.nearest.distance)
    for point in earlier.points:
        if (rows := np.flatnonzero((point.distance < reach) & (point.outcome != Outcome.FOOTHOLD))).size:
            found.add(rows, descend(sided.take(rows), point.u[:, rows]))
    lost = np.isinf(found.nearest.distance) | (earlier.nearest.outcome == Outcome.ROUGH)
    if (rows := np.flatnonzero(lost)).size:
        for point in search(limit.take(rows), probing).points:
            found.add(rows, point)
    return found
