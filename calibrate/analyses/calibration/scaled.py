"""The quick surface, for members that a code loads to their limit.

Factors reach such a member only by scaling its loads, and the code check gives that scale far sooner than
FORM gives β. So FORM is run at a few scales, as they come to be needed, and β is read off a curve through
them. The kinks where one combination takes over from another lie in the scale, and so are kept.
"""

from collections.abc import Callable, Sequence
from functools import partial
from operator import methodcaller

import numpy as np

from calibrate.analyses.batch import Batch
from calibrate.analyses.calibration.curves import Curves
from calibrate.analyses.calibration.surface import Change, Changes, Surface, copies, of_copies
from calibrate.analyses.calibration.unknowns import Unknowns
from calibrate.methods.limit_state import combinations
from calibrate.methods.tracker import SAME_BETA, Tracker
from codes import Array
from members.core.member import Member
from members.loading.reality import Loaded

_by_leading = partial(of_copies, Tracker.others_by_leading)


class ScaledSurface(Surface):
    """The curves are begun again at any anchor that does not bear them out."""

    STEP = 0.001
    """The curves have no noise, and a short step blurs a kink less."""
    _curves: Curves | None = None

    def _first_order(self, x: Array, expected: Array = None) -> Array:
        if self._curves:
            betas = self._read(self._curves, x[None])[0]
            if expected is None or np.mean((betas - expected) ** 2) < SAME_BETA**2:
                return betas
        betas = super()._first_order(x, expected)
        self._base = [self._unknowns.under(batch, x) for batch in self._batches]
        self._base_loads = self._total_loads(x[None])
        self._leaders = max(len(batch.member.leading_loads()) or 1 for batch in self._base)
        self._curves = Curves(betas.size, self._leaders)
        return betas

    def _of_sets(self, work: Callable[..., Array], sets: Array) -> Array:
        assert self._curves
        return self._read(self._curves, sets)

    def _read(self, curves: Curves, sets: Array) -> Array:
        scales = self._total_loads(sets) / self._base_loads
        if len(nodes := curves.lacking(scales)):

            def change(rows: Array, some: Array) -> Change:
                return methodcaller("scaled", nodes[some][:, rows].ravel())

            found = self._workers.each(_by_leading, self._calls(self._base, len(nodes), change))
            # A stack with fewer leading loads than another repeats its last.
            widths = [((0, 0), (0, self._leaders - each.shape[1]), (0, 0)) for each in found]
            curves.learn(
                nodes, self._gathered([np.pad(*each, "edge") for each in zip(found, widths, strict=True)])
            )
        return curves(scales)

    def _total_loads(self, sets: Array) -> Array:
        """[set, case]."""
        with np.errstate(all="ignore"):
            return self._gathered([_total_loads(*call) for call in self._under(sets)])


def _total_loads(tracker: Tracker, member: Member, changes: Changes) -> Array:
    size = tracker.size
    totals = [np.broadcast_to(each.total_load, count * size) for each, count in copies(member, size, changes)]
    return np.concatenate(totals).reshape(-1, size)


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
