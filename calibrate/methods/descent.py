"""From a start to a nearby design point, for many cases at once.

The first steps are those of Hasofer, Lind, Rackwitz and Fiessler (1978). A case that has not settled by
then is curved or kinked, and goes on by sequential quadratic programming with a BFGS model of the
curvature (Nocedal and Wright, Numerical Optimization, chapter 18).
Here g is positive at the origin (see `LimitState.side`), and nothing depends on its scale.
"""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from calibrate.methods.limit_state import LimitState
from codes import Array

_TOLERANCE = 1e-3
"""The tolerance on the design point. The error in β is of the order of its square."""
_PLAIN_STEPS, _MOST_STEPS = 5, 100
_LONGEST_STEP, _FARTHEST = 6.0, 1000.0
SAME_POINT = 0.3
"""Two points nearer to each other than this are taken for one."""


class Outcome(IntEnum):
    """How a search ended."""

    SMOOTH = 0
    KINK = 1
    ROUGH = 2  # g jumps or is undefined there, so only its sign was used
    FOOTHOLD = 3  # no design point, but a place on the surface that none accounts for
    MERGED = 4  # it was on its way to a point already known
    LOST = 5


class Point(NamedTuple):
    """The point distance[case] × direction[axis, case]. Where there is none the distance is infinite."""

    distance: Array
    direction: Array
    outcome: Array

    @classmethod
    def none(cls, dimension: int, size: int) -> "Point":
        return cls(np.full(size, np.inf), np.zeros((dimension, size)), np.full(size, Outcome.LOST))

    @property
    def u(self) -> Array:
        return np.where(np.isfinite(self.distance), self.distance, 0.0) * self.direction

    def take(self, rows: Array) -> "Point":
        return Point(*(each[..., rows] for each in self))

    def put(self, rows: Array, other: "Point") -> None:
        for mine, theirs in zip(self, other, strict=True):
            mine[..., rows] = theirs


@dataclass
class _Iterates:
    """The cases that are still under way."""

    rows: Array
    u: Array
    g: Array
    gradient: Array
    damping: Array
    penalty: Array
    idle: Array
    """Steps since the merit last fell by an amount that matters."""
    jumped: Array
    curvature: Array = None
    """The inverse Hessian of the Lagrangian, [axis, axis, case]."""

    def take(self, rows: Array) -> "_Iterates":
        return _Iterates(*(None if each is None else each[..., rows] for each in vars(self).values()))


class _Plane(NamedTuple):
    """The tangent plane of g at an iterate, which is `gap` short of it and `radius` from the origin."""

    slope: Array
    normal: Array
    gap: Array
    radius: Array

    @classmethod
    def at(cls, state: _Iterates) -> "_Plane":
        slope = norm(state.gradient)
        return cls(slope, state.gradient / -slope, state.g / slope, norm(state.u))


def descend(limit: LimitState, start: Array, known: tuple[Point, ...] = ()) -> Point:
    """The local design point of each case. A case stops early on its way to a `known` point."""
    size = limit.size
    found = Point.none(limit.dimension, size)
    g, gradient = limit.linearise(start)
    state = _Iterates(
        np.arange(size),
        start,
        g,
        gradient,
        np.ones(size),
        np.zeros(size),
        np.zeros(size),
        np.zeros(size, bool),
    )
    rivals = [(point.u, point.distance) for point in known]
    for step in range(_MOST_STEPS):
        plane = _Plane.at(state)
        ended, point = _ended(state, plane, rivals, last=step == _MOST_STEPS - 1)
        if point:
            found.put(state.rows[ended], point)
            if not (going := np.flatnonzero(~ended)).size:
                break
            state, limit = state.take(going), limit.take(going)
            plane = _Plane.at(state)
        if step == _PLAIN_STEPS:
            state.curvature = np.repeat(np.eye(limit.dimension)[..., None], limit.size, axis=-1)
        _advance(state, plane, limit)
    return found


def _ended(
    state: _Iterates, plane: _Plane, rivals: list[tuple[Array, Array]], last: bool
) -> tuple[Array, Point | None]:
    """Which descents have ended, and where those did. The `rivals` are known points with their distances."""
    _, normal, gap, radius = plane
    reach = dot(normal, state.u) + gap
    nearest = reach * normal
    remaining = norm(nearest - state.u)

    stalled = (state.idle >= 8) | last
    smooth = (remaining < _TOLERANCE) & (reach > -1e-9)
    merged = np.zeros_like(smooth)
    for u, distance in rivals:
        near = norm(nearest - u[:, state.rows]) < SAME_POINT
        merged |= near & (reach > distance[state.rows] - 0.02) & (remaining < 1)
    ended = smooth | merged | stalled | ~np.isfinite(reach) | (radius > _FARTHEST)
    if not ended.any():
        return ended, None

    outcome = np.where(
        smooth, Outcome.SMOOTH.value, np.where(merged, Outcome.MERGED.value, Outcome.LOST.value)
    )
    point = Point(np.where(smooth, np.abs(reach), np.inf), np.where(smooth, normal, 0.0), outcome)
    kink = stalled & ~(smooth | merged | state.jumped | last) & (np.abs(gap) < 10 * _TOLERANCE) & (reach > 0)
    if kink.any():
        corner = state.u[:, kink] + gap[kink] * normal[:, kink]
        point.put(kink, Point(norm(corner), np.nan_to_num(corner / norm(corner)), Outcome.KINK))
    return ended, point.take(ended)


def _advance(state: _Iterates, plane: _Plane, limit: LimitState) -> None:
    """Try one step. It is kept where it lowers the merit |u|²/2 + penalty·|g|, and halved elsewhere."""
    u, (slope, normal, gap, radius) = state.u, plane
    bent_normal, bent_u = (_times(state.curvature, vector) for vector in (normal, u))
    multiplier = (gap + dot(normal, bent_u)) / dot(normal, bent_normal)
    full = multiplier * bent_normal - bent_u
    share = state.damping * np.minimum(1, np.maximum(_LONGEST_STEP, radius) / norm(full))
    step = share * full
    length = norm(step)

    g, gradient = limit.linearise(tried := u + step)
    needed = 1.5 * np.maximum(np.minimum(np.abs(multiplier), radius + _LONGEST_STEP), radius) / slope
    state.penalty = np.maximum(needed, (needed + np.minimum(state.penalty, 4 * needed)) / 2)
    gain = state.penalty * (np.abs(state.g) - np.abs(g)) - dot(step, u + step / 2)
    new_slope = norm(gradient)
    better = (gain > 0) & (new_slope > 0) & np.isfinite(new_slope)

    explained = np.abs(g - state.g) <= 20 * np.fmax(slope, new_slope) * length
    state.jumped = np.where(length < 0.02, state.jumped | ~explained | ~np.isfinite(new_slope), False)
    if state.curvature is not None:
        change = step + np.abs(multiplier) * (gradient - state.gradient) / slope
        _update_curvature(state.curvature, step, change, share * (multiplier * normal - u))
    state.idle = np.where(
        better & (gain > 1e-5 * (1 + radius)), 0, state.idle + np.where(length < 0.02, 1, 0.4)
    )
    state.damping = np.where(better, np.minimum(1, 3 * state.damping), state.damping / 2)
    state.u = np.where(better, tried, u)
    state.g, state.gradient = np.where(better, g, state.g), np.where(better, gradient, state.gradient)


def _update_curvature(inverse: Array, move: Array, change: Array, expected: Array) -> None:
    """The BFGS update in place, with Powell's damping, from the `change` of the Lagrangian's gradient."""
    seen, foreseen = dot(move, change), dot(move, expected)
    trust = np.where(seen < 0.2 * foreseen, 0.8 * foreseen / (foreseen - seen), 1.0)
    change = trust * change + (1 - trust) * expected
    rho = 1 / dot(move, change)
    usable = np.isfinite(rho) & (rho > 0)
    rho, change = np.where(usable, rho, 0.0), np.where(usable, change, 0.0)
    bent = _times(inverse, change)
    half = rho * ((1 + rho * dot(change, bent)) / 2 * move - bent)
    inverse += half[:, None] * move + move[:, None] * half


def descend_by_sign(limit: LimitState, start: Array, seed: int, steps: int = 60, points: int = 192) -> Point:
    """The design point by the sign of g alone, from a `start` beyond the surface.

    A cloud of points shrinks about those that are beyond the surface and nearest to the origin. This
    needs no gradient, so it serves where g jumps, is flat, or is not a number.
    """
    random = np.random.default_rng(seed)
    cases = np.arange(limit.size)
    best = centre = start
    spread = np.maximum(norm(start), 1.0) / 3
    for _ in range(steps):
        cloud = centre[:, None] + spread * random.standard_normal((limit.dimension, points, 1))
        radius = np.where(limit.crossed(limit(cloud)), norm(cloud), np.inf)
        order = np.argsort(radius, axis=0)[: points // 12]
        elite, counted = cloud[:, order, cases], np.isfinite(radius[order, cases])
        best = np.where(radius.min(axis=0) < norm(best), elite[:, 0], best)
        centre = np.where(counted[0], (elite * counted).sum(axis=1) / counted.sum(axis=0), best)
        spread = spread * 0.88
    distance = norm(best)
    return Point(distance, best / distance, np.full(limit.size, Outcome.ROUGH))


def dot(a: Array, b: Array) -> Array:
    return np.einsum("i...,i...->...", a, b)


def norm(a: Array) -> Array:
    return np.sqrt(dot(a, a))


def _times(matrix: Array, vector: Array) -> Array:
    return vector if matrix is None else np.einsum("ijn,jn->in", matrix, vector)
