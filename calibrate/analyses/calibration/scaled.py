"""The quick surface, for members that a code loads to their limit.

Factors reach such a member only by scaling its loads, and the code check gives that scale far sooner than
FORM gives β. So FORM is run at a few scales, as they come to be needed, and β is read off a curve through
them. The kinks where one combination takes over from another lie in the scale, and so are kept.
"""

from collections.abc import Callable, Sequence
from operator import methodcaller

import numpy as np

from calibrate.analyses.batch import Batch
from calibrate.analyses.calibration.curves import Curves
from calibrate.analyses.calibration.surface import Change, Surface, copies, followed
from calibrate.analyses.calibration.unknowns import Unknowns
from calibrate.methods.limit_state import combinations
from calibrate.methods.tracker import agree
from codes import Array
from members.core.member import Member
from members.loads.reality import Loaded


class ScaledSurface(Surface):
    """The curves are begun again at any anchor that does not bear them out."""

    STEP = 0.001
    """The curves have no noise, and a short step blurs a kink less."""
    _curves: Curves | None = None

    def _first_order(self, x: Array, expected: Array = None) -> Array:
        if self._curves:
            betas = self._of_sets(followed, x[None])[0]
            if expected is None or agree(betas, expected):
                return betas
        betas = super()._first_order(x, expected)
        self._base = [self._unknowns.under(batch, x) for batch in self._batches]
        self._curves, self._base_loads = Curves(betas), self._total_loads(x[None])
        return betas

    def _of_sets(self, work: Callable[..., Array], sets: Array) -> Array:
        assert self._curves
        scales = self._total_loads(sets) / self._base_loads
        if len(nodes := self._curves.lacking(scales)):

            def change(rows: Array, some: Array) -> Change:
                return methodcaller("scaled", nodes[some][:, rows].ravel())

            found = self._workers.each(followed, self._calls(self._base, len(nodes), change))
            self._curves.learn(nodes, self._gathered(found))
        return self._curves(scales)

    def _total_loads(self, sets: Array) -> Array:
        """[set, case]."""
        with np.errstate(all="ignore"):
            return self._gathered([_total_loads(batch, changes) for _, batch, changes in self._under(sets)])


def _total_loads(batch: Batch, changes: list[tuple[int, Change]]) -> Array:
    totals = [np.broadcast_to(each.total_load, count * batch.size) for each, count in copies(batch, changes)]
    return np.concatenate(totals).reshape(-1, batch.size)


def only_scale(unknowns: Unknowns, stacks: Sequence[Batch]) -> bool:
    """Whether the unknowns are all factors, and do nothing to any member but scale its loads.

    It is tried on two sets of them. In a fire the design may also set the temperature or the time.
    """
    sets = np.quantile(unknowns.bounds, [0.25, 0.75], axis=0)
    for batch in stacks:
        member, changes = batch.member, [unknowns.changes(batch.rows, x) for x in sets]
        if not isinstance(member, Loaded) or member.in_fire or changes[0].keys() - member.factor.keys():
            return False
        with np.errstate(all="ignore"):
            first, second = map(member.varied, changes)
            scaled = first.scaled(second.total_load / first.total_load)
            ours, theirs = _margins(scaled, batch.size), _margins(second, batch.size)
        if ours.shape != theirs.shape or not np.allclose(ours, theirs, rtol=1e-8, atol=0):
            return False
    return True


def _margins(member: Member, size: int) -> Array:
    """g of every mode and load combination, one deviation up along all the axes, and one down."""
    found = [np.zeros(0)]
    for _, _, limit in combinations(member, size):
        rays = np.outer(np.ones(limit.dimension), [1.0, -1.0])
        found += [mode.along(rays, np.ones(limit.size)).ravel() for mode in limit.modes().values()]
    return np.concatenate(found)
