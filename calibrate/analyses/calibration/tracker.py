"""The design points of a stack of members, kept from one set of factors to the next."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from calibrate.analyses.problems import Turn, betas_by_leading
from calibrate.methods.first_order import system_index
from calibrate.methods.following import PointsByMode, followed, shifted
from calibrate.methods.problem import Problem
from codes import Array
from members.core.member import Member

SAME_BETA = 1e-3
"""First-order indices that differ by less than this come from the same design point."""


@dataclass(frozen=True)
class Tracker:
    """The last design points of a stack of `size` cases, by the rows and the leading load of each turn."""

    size: int
    seed: int
    points: dict[tuple[bytes, str | None], PointsByMode] = field(default_factory=dict)

    def moved(self, member: Member, expected: Array = None) -> tuple[Array, "Tracker"]:
        """β of each case, by descents from the last design points, and a tracker that holds the new points.

        `expected` are the indices of a full search. If the descents miss them, the search is made afresh.
        """
        points = {}

        def betas_of(turn: Turn) -> Array:
            key = turn.rows.tobytes(), turn.leading
            points[key] = followed(turn.problem, self.points.get(key, {}), self.seed)
            return system_index(list(points[key].values()))

        betas = betas_by_leading(member, self.size, betas_of).min(axis=0)
        if self.points and expected is not None and not (np.abs(betas - expected) < SAME_BETA).all():
            return Tracker(self.size, self.seed).moved(member)
        return betas, replace(self, points=self.points | points)

    def followed(self, member: Member, copies: int) -> Array:
        """β[copy, leading load, case] of changed copies of the stack, by descents from the last points."""
        return self._of_copies(member, copies, followed)

    def shifted(self, member: Member, copies: int) -> Array:
        """β[copy, leading load, case] of copies of the stack that are changed very slightly."""
        return self._of_copies(member, copies, shifted)

    def _of_copies(
        self, member: Member, copies: int, move: Callable[[Problem, PointsByMode, int], PointsByMode]
    ) -> Array:
        def betas_of(turn: Turn) -> Array:
            rows, places = np.unique(turn.rows % self.size, return_inverse=True)
            last = self.points.get((rows.tobytes(), turn.leading), {})
            earlier = {mode: points.take(places) for mode, points in last.items()}
            return system_index(list(move(turn.problem, earlier, self.seed).values()))

        betas = betas_by_leading(member, copies * self.size, betas_of)
        return betas.reshape(-1, copies, self.size).swapaxes(0, 1)
