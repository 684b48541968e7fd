"""First-order indices of a stack whose numbers keep changing a little, as they do in a calibration.

A design point moves little when a factor does, so each descent starts from the last one. For a slope none
is needed: ∂β/∂θ = (∂g/∂θ)/|∇g| at the design point (Hohenbichler and Rackwitz 1986).
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from calibrate.methods.descent import Outcome, Point, descend, dot, norm
from calibrate.methods.first_order import system_index
from calibrate.methods.limit_state import LimitState, combinations
from calibrate.methods.refine import DEEPEST
from calibrate.methods.search import DesignPoints, Probing, horizon, search
from codes import Array
from members.core.member import Member

SAME_BETA = 1e-3
"""First-order indices that differ by less are those of one design point."""


@dataclass(frozen=True)
class Tracker:
    """It holds the design points of each load combination and mode, and starts from them."""

    size: int
    seed: int
    points: dict[tuple[bytes, str | None, str | None], DesignPoints] = field(default_factory=dict)

    def moved(self, member: Member, expected: Array = None) -> tuple[Array, "Tracker"]:
        """β of each case, by descents from the last design points, and a tracker that holds the new ones.

        If a whole search has given other indices, those `expected`, then all is searched afresh.
        """
        points = {}

        def solve(rows: Array, leading: str | None, limit: LimitState) -> DesignPoints:
            earlier = self.points.get(key := (rows.tobytes(), leading, limit.mode))
            points[key] = self._follow(limit, earlier) if earlier else self._search(limit)
            return points[key]

        betas = _by_leading(member, self.size, solve).min(axis=0)
        if self.points and expected is not None and not (np.abs(betas - expected) < SAME_BETA).all():
            return Tracker(self.size, self.seed).moved(member)
        return betas, replace(self, points=self.points | points)

    def others(self, member: Member, copies: int) -> Array:
        """β[copy, case] of several copies of the stack, by descents from the last design points."""
        return self.others_by_leading(member, copies).min(axis=1)

    def others_by_leading(self, member: Member, copies: int) -> Array:
        """The same as β[copy, leading load, case]."""
        return self._of_copies(member, copies, self._follow)

    def nearby(self, member: Member, copies: int) -> Array:
        """β[copy, case] of several copies of the stack, each changed very slightly from the last one solved.

        To first order a design point need not move: β changes by the change of g there over its gradient.
        """
        return self._of_copies(member, copies, self._shift).min(axis=1)

    def _of_copies(
        self, member: Member, copies: int, move: Callable[[LimitState, DesignPoints], DesignPoints]
    ) -> Array:
        def solve(rows: Array, leading: str | None, limit: LimitState) -> DesignPoints:
            own, places = np.unique(rows % self.size, return_inverse=True)
            earlier = self.points.get((own.tobytes(), leading, limit.mode))
            return move(limit, earlier.take(places)) if earlier else self._search(limit)

        return _by_leading(member, copies * self.size, solve).reshape(-1, copies, self.size).swapaxes(0, 1)

    def _search(self, limit: LimitState) -> DesignPoints:
        return search(limit, Probing.quick(self.seed))

    def _shift(self, limit: LimitState, found: DesignPoints) -> DesignPoints:
        point = found.nearest
        g, gradient = replace(limit, side=found.side).linearise(point.u)
        slope = norm(gradient)
        shifted = Point((g - dot(gradient, point.u)) / slope, -gradient / slope, point.outcome)
        if (rough := np.flatnonzero((point.outcome != Outcome.SMOOTH) | ~np.isfinite(shifted.distance))).size:
            followed = self._follow(limit.take(rough), found.take(rough))
            shifted.put(rough, followed.nearest)
            found.side[rough] = followed.side
        return replace(found, points=[shifted])

    def _follow(self, limit: LimitState, earlier: DesignPoints) -> DesignPoints:
        g = limit.at_medians()
        side = np.where(g > 0, 1.0, -1.0)
        found = DesignPoints(side, [Point.none(limit.dimension, limit.size)], earlier.undefined, np.isnan(g))
        sided, reach = replace(limit, side=side), horizon(earlier.nearest.distance)
        for point in earlier.points:
            if (rows := np.flatnonzero((point.distance < reach) & (point.outcome != Outcome.FOOTHOLD))).size:
                found.add(rows, descend(sided.take(rows), point.u[:, rows]))
        lost = np.isinf(found.nearest.distance) | (earlier.nearest.outcome == Outcome.ROUGH)
        if (rows := np.flatnonzero(lost)).size:
            for point in self._search(limit.take(rows)).points:
                found.add(rows, point)
        return found


def _by_leading(
    member: Member, size: int, solve: Callable[[Array, str | None, LimitState], DesignPoints]
) -> Array:
    """β[leading load, case] by system FORM over the modes. Where a load does not lead, it is the greatest."""
    loads = member.leading_loads()
    betas = np.full((len(loads) or 1, size), np.inf)
    with np.errstate(all="ignore"):
        for rows, leading, limit in combinations(member, size):
            if limit.dimension:
                found = [solve(rows, leading, mode) for mode in limit.modes().values()]
                betas[loads.index(leading) if leading else 0, rows] = system_index(found)
    return np.clip(betas, -DEEPEST, DEEPEST)
