"""All the design points that matter: the global part of the search.

After a descent from the medians, g is probed far out, along every axis and over a wide random cloud.
The points found so far predict which probes should fail. The probe that most belies them starts the
next descent, and this repeats until descents bring nothing new. A region behind a plateau is found
this way, because a probe needs no gradient to land in it. The aim is that of Der Kiureghian and Dakessian
(1998), who bend g away from each known point where this starts away from it.
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from calibrate.methods.descent import SAME_POINT, Outcome, Point, descend, descend_by_sign, norm
from calibrate.methods.limit_state import FINE_STEP, POINTS_AT_ONCE, LimitState
from calibrate.methods.rounding import WIDE_STEPS, has_erratic_slope, hidden_axes
from codes import Array
from members.probability.marginal import REACH
from members.records.stack import take

_PATIENCE = 3
"""Fruitless descents that end a search."""
_PROBE_RADII = (5.0, 11.0, 22.0, REACH)
"""How far out to probe, in turn, while no point is known."""
_NEARER = 0.002
"""By how much a wider step must lower β to take the place of a finer one."""


class Probing(NamedTuple):
    """How many random probes are made."""

    probes: int
    seed: int

    @classmethod
    def quick(cls, seed: int) -> "Probing":
        return cls(64, seed)

    @classmethod
    def thorough(cls, seed: int) -> "Probing":
        return cls(256, seed)


@dataclass
class DesignPoints:
    """The design points of each case, nearest first. `side` is −1 where the medians fail."""

    side: Array
    points: list[Point]
    undefined: Array
    """Whether g was seen not to be a number."""
    never_defined: Array
    """Whether g was never seen to be one."""
    step: Array = FINE_STEP
    """The step of the differences that found the points."""
    hidden: Array = None
    """[axis, case] of a full search: whether g reads an axis, yet showed no slope along it."""

    @property
    def nearest(self) -> Point:
        return self.points[0]

    @property
    def beta(self) -> Array:
        """The signed first-order index; infinite where there is no design point."""
        return self.side * self.nearest.distance

    def take(self, rows: Array) -> "DesignPoints":
        points = [point.take(rows) for point in self.points]
        points[1:] = [point for point in points[1:] if np.isfinite(point.distance).any()]
        hidden = None if self.hidden is None else self.hidden[:, rows]
        return DesignPoints(
            self.side[rows],
            points,
            self.undefined[rows],
            self.never_defined[rows],
            take(self.step, rows),
            hidden,
        )

    def put(self, rows: Array, other: "DesignPoints") -> None:
        """Give some cases the points of another search, in place of their own."""
        dimension, size = self.nearest.direction.shape
        self.points += [Point.none(dimension, size) for _ in other.points[len(self.points) :]]
        for mine, theirs in zip_longest(
            self.points, other.points, fillvalue=Point.none(dimension, rows.size)
        ):
            mine.put(rows, theirs)
        self.step = np.full(size, self.step)
        self.step[rows] = other.step

    def add(self, rows: Array, new: Point) -> Array:
        """Put a point in its place by distance. Returns where it is one that was not known."""
        fresh = np.isfinite(new.distance)
        if not fresh.any():
            return fresh
        for point in self.points:
            if not np.isfinite(point.distance[rows]).any():
                break
            old = point.take(rows)
            same = fresh & np.isfinite(old.distance) & (norm(old.u - new.u) < SAME_POINT)
            nearer = same & (new.distance < old.distance - 1e-6)
            point.put(rows[nearer], new.take(nearer))
            fresh &= ~same
        if np.isfinite(self.points[-1].distance[rows[fresh]]).any():
            self.points.append(Point.none(*self.nearest.direction.shape))
        self.points[-1].put(rows[fresh], new.take(fresh))
        for near, far in reversed(list(zip(self.points, self.points[1:], strict=False))):
            swap = np.flatnonzero(far.distance < near.distance)
            held = near.take(swap)
            near.put(swap, far.take(swap))
            far.put(swap, held)
        return fresh


def search(limit: LimitState, probing: Probing) -> DesignPoints:
    """The design points of every case. Where g is rounded, the search is made again with wider steps."""
    g = limit.at_medians()
    side = np.where(g > 0, 1.0, -1.0)
    size = np.where(np.isfinite(g) & (np.abs(g) > 1e-290), np.abs(g), 1.0)  # keeps squares from overflowing
    limit = replace(limit, side=side / size)
    found = _from_medians_and_probes(limit, probing)
    found.hidden = hidden_axes(limit, found.nearest)
    if (rows := np.flatnonzero(has_erratic_slope(limit, found.nearest) | found.hidden.any(axis=0))).size:
        rounded = limit.take(rows)
        for step in WIDE_STEPS:
            wider = _from_medians_and_probes(replace(rounded, step=step), probing)
            nearer = wider.nearest.distance < found.nearest.distance[rows] - _NEARER
            if nearer.any():
                found.put(rows[nearer], wider.take(np.flatnonzero(nearer)))
        found.hidden[:, rows] = hidden_axes(rounded, found.nearest.take(rows))
    return found


def _from_medians_and_probes(limit: LimitState, probing: Probing) -> DesignPoints:
    origin, undefined = np.zeros((limit.dimension, limit.size)), np.isnan(limit.at_medians())
    found = DesignPoints(
        np.sign(limit.side), [descend(limit, origin)], undefined, undefined.copy(), limit.step
    )

    def probe(mask: Array, radius: Array) -> None:
        if (rows := np.flatnonzero(mask)).size:
            _probe(limit.take(rows), found, rows, np.broadcast_to(radius, limit.size)[rows], probing)

    probed = horizon(found.nearest.distance)
    probe(np.isfinite(probed), np.minimum(probed, REACH))
    for radius in _PROBE_RADII:
        unsolved = np.isinf(found.nearest.distance)
        probe(unsolved, radius)
        probed = np.where(unsolved, radius, probed)
    # Probes laid out for a point at quite another distance say little about what rivals this one.
    wanted = horizon(found.nearest.distance)
    probe(np.isfinite(wanted) & (np.abs(wanted - probed) > 1), np.minimum(wanted, REACH))
    _check_axes(limit, found, probing.seed)
    return found


def _check_axes(limit: LimitState, found: DesignPoints, seed: int) -> None:
    """Go on from any axis on which the surface is nearer than the nearest point found."""
    distance = found.nearest.distance
    axes, radius = _unit_probes(limit.dimension, 0, seed), np.where(distance < REACH, distance - 0.01, 0.0)
    crossed = limit.crossed(limit.along(axes, radius)) & (distance > 0.01)
    if (rows := np.flatnonzero(crossed.any(axis=0))).size:
        start = axes[:, crossed.argmax(axis=0)[rows]] * radius[rows]
        known = [each.take(rows) for each in found.points]
        found.add(rows, point_from(limit.take(rows), start, known, seed)[0])


def horizon(distance: Array) -> Array:
    """Beyond this, a design point adds less than a thousandth to the probability of one at `distance`."""
    return np.sqrt(distance**2 + 14)


def tangent_offset(distance: Array) -> Array:
    """A design point accounts for the failures beyond its tangent plane, drawn in to allow for curvature."""
    return 0.85 * distance - 0.25


def clearance(points: list[Point], u: Array) -> Array:
    """How far u[axis, point, case] is from the tangent planes of the known points. Where this is
    positive, those points do not account for a failure."""
    least = np.full(u.shape[1:], 1e3)
    for point in points:
        along = np.einsum("ikn,in->kn", u, point.direction)
        least = np.minimum(least, tangent_offset(point.distance) - along)
    return least


def point_from(
    limit: LimitState, start: Array, known: list[Point], seed: int, beyond: Array = None
) -> list[Point]:
    """The design point to which `start` leads, and a foothold where the descent left the surface behind.

    From `beyond` the surface a point is always reached, and it is no farther out than the surface was there.
    """
    beyond = limit.crossed(limit(start)) if beyond is None else beyond
    start = _first_crossing(limit, start, beyond)
    point, distance = descend(limit, start, tuple(known)), norm(start)
    if (rows := np.flatnonzero(beyond & _went_astray(point, distance, known[0]))).size:
        # Mostly the start was on a flat stretch, and a short way off it the gradient serves again.
        own, rivals = limit.take(rows), tuple(each.take(rows) for each in known)
        moved = descend_by_sign(own, start[:, rows], seed, steps=3, points=48)
        again = descend(own, _first_crossing(own, moved.u, own.crossed(own(moved.u))), rivals)
        point.put(rows, again)
        rows = rows[_went_astray(again, moved.distance, rivals[0])]
    if rows.size:
        rough = descend_by_sign(limit.take(rows), start[:, rows], seed)
        polished = descend(limit.take(rows), rough.u)
        better = polished.distance < rough.distance + 0.01
        rough.put(better, polished.take(better))
        point.put(rows, rough)
    near = beyond & (distance < horizon(np.minimum(known[0].distance, point.distance)))
    left = near & (clearance([*known, point], start[:, None])[0] > 0)
    return [
        point,
        Point(np.where(left, distance, np.inf), start / distance, np.full(limit.size, Outcome.FOOTHOLD)),
    ]


def _went_astray(point: Point, start: Array, nearest: Point) -> Array:
    """Whether a descent was lost, or ended farther out than the distance of its `start` on the surface."""
    return np.where(point.outcome == Outcome.MERGED, nearest.distance, point.distance) > start + 0.01


def _probe(limit: LimitState, found: DesignPoints, rows: Array, radius: Array, probing: Probing) -> None:
    unit, axes = _unit_probes(limit.dimension, probing.probes, probing.seed), 2 * limit.dimension
    g = limit.along(unit, radius)
    undefined, crossed = np.isnan(g), limit.crossed(g)
    found.undefined[rows] |= undefined.any(axis=0)
    found.never_defined[rows] &= undefined.all(axis=0)
    unused, patience = crossed | ~undefined, np.full(len(rows), _PATIENCE)
    ranks, changed = np.empty(g.shape[::-1]), np.arange(len(rows))
    for _ in range(axes + 12):  # a ring of design points would go on for ever
        known = [point.take(rows) for point in found.points]
        for some in np.array_split(changed, 1 + changed.size * len(g) // POINTS_AT_ONCE):
            own = [point.take(some) for point in known]
            ranked = _ranked(unit, radius[some], g[:, some], crossed[:, some], own)
            ranks[some] = np.where(unused[:, some], ranked, np.inf).T
        # One variable that brings failure by itself is looked into even when patience has run out.
        alone = ranks[:, :axes] < 0
        choice = np.where(patience > 0, ranks.argmin(axis=1), alone.argmax(axis=1))
        best = ranks[np.arange(len(rows)), choice]
        if not (active := np.flatnonzero(np.where(patience > 0, best < np.inf, best < 0))).size:
            return
        choice = choice[active]
        unused[choice, active], ranks[active, choice] = False, np.inf
        start, known = unit[:, choice] * radius[active], [each.take(active) for each in known]
        point, foothold = point_from(limit.take(active), start, known, probing.seed, crossed[choice, active])
        matters = point.distance < horizon(known[0].distance)
        patience[active] -= ~(found.add(rows[active], point) & matters)
        found.add(rows[active], foothold)
        changed = active[np.isfinite(point.distance) | np.isfinite(foothold.distance)]


def _ranked(unit: Array, radius: Array, g: Array, crossed: Array, known: list[Point]) -> Array:
    """The probes[probe, case] by how much they belie the known points, the least figure first.

    Those beyond the surface are negative, and then come those that are suspiciously near to it. One that
    the points account for is infinite.
    """
    clear = np.full(g.shape, 1e3)
    for point in known:
        along = np.einsum("ik,in->kn", unit, point.direction * radius)
        clear = np.minimum(clear, tangent_offset(point.distance) - along)
    surprise = (1 + np.minimum(clear, radius)) / (norm(unit)[:, None] * radius)
    suspicion = np.minimum(g / (clear + (0.25 + 0.15 * radius)), 1e300)
    return np.where(clear > 0, np.where(crossed, -surprise, suspicion), np.inf)


def _first_crossing(limit: LimitState, end: Array, beyond: Array) -> Array:
    """Where the ray to `end` has just crossed the surface; or `end` itself, if that is not `beyond` it."""
    if not (rows := np.flatnonzero(beyond)).size:
        return end
    limit, high, width = limit.take(rows), np.ones(rows.size), 1.0
    for _ in range(5):
        width /= 4
        shares = high - width * np.arange(3, 0, -1)[:, None]
        crossed = limit.crossed(limit(end[:, None, rows] * shares))
        high = np.where(crossed.any(axis=0), high - width * (3 - crossed.argmax(axis=0)), high)
    start = end.copy()
    start[:, rows] *= high
    return start


@lru_cache(maxsize=16)
def _unit_probes(dimension: int, count: int, seed: int) -> Array:
    """Probes [axis, probe] for a radius of one. The cloud is normal, not on a sphere, so that it hits a
    half-space of any direction as often among a hundred variables as among two."""
    cloud = np.random.default_rng(seed).standard_normal((dimension, count // 2))
    cloud *= np.resize([0.5, 0.35, 0.7, 0.5] if dimension > 3 else [0.7, 0.5, 1.0, 0.7], count // 2)
    return np.hstack([np.eye(dimension), -np.eye(dimension), cloud, -cloud])
