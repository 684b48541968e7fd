"""The quick way to FORM's β, for members that a code loads to their limit.

Factors reach such a member only by scaling its loads, and the code check gives that scale far sooner than
FORM gives β. So FORM is run at a few scales, as they come to be needed, and β is read off a curve through
them. The kinks where one combination takes over from another lie in the scale, and so are kept.
"""

from collections.abc import Sequence
from operator import methodcaller

import numpy as np

from calibrate.analyses.batch import Batch
from calibrate.analyses.calibration.curves import Curves
from calibrate.analyses.calibration.form import Change, Changes, TrackedForm, changed_copies, followed_copies
from calibrate.analyses.calibration.tracker import SAME_BETA, Tracker
from calibrate.analyses.calibration.unknowns import Unknowns
from codes import Array
from members.core.member import Member
from members.core.structural import StructuralMember


def only_scale(unknowns: Unknowns, stacks: Sequence[Batch]) -> bool:
    """Whether all the unknowns are partial factors, and factors only scale the loads of each member."""
    for stack in stacks:
        changed = unknowns.changes(stack.rows, unknowns.bounds[0])
        member = stack.member
        scaled = isinstance(member, StructuralMember) and member.given_loading.only_scaled_by_factors
        if not scaled or changed.keys() - member.factor.keys():
            return False
    return True


class ScaledForm:
    """It answers as the `TrackedForm` that it holds would, but reads β off curves against the load."""

    STEP = 0.001
    """The curves have no noise, and a short step blurs a kink less."""

    def __init__(self, form: TrackedForm) -> None:
        self._form = form
        self._curves: Curves | None = None

    def at(self, x: Array, expected: Array = None) -> Array:
        """β[case] at x. If the curves do not give the indices `expected` there, they are begun again."""
        if self._curves:
            betas = self.at_each(x[None])[0]
            if expected is None or np.mean((betas - expected) ** 2) < SAME_BETA**2:
                return betas
        betas = self._form.at(x, expected)
        self._base = self._form.under(x)
        self._base_loads = self._total_loads(x[None])
        self._leaders = max(len(stack.member.random_variables.leading_loads()) or 1 for stack in self._base)
        self._curves = Curves(betas.size, self._leaders)
        return betas

    def at_each(self, sets: Array) -> Array:
        """β[set, case] under several sets of values."""
        assert self._curves
        scales = self._total_loads(sets) / self._base_loads
        nodes = self._curves.lacking(scales)
        if len(nodes):
            self._curves.learn(nodes, self._at_scales(nodes))
        return self._curves(scales)

    after_small_steps = at_each

    def _at_scales(self, scales: Array) -> Array:
        """FORM's β[copy, leading load, case] with the loads multiplied by scales[copy, case]."""

        def change(rows: Array, copies: Array) -> Change:
            return methodcaller("scaled", scales[copies][:, rows].ravel())

        form = self._form
        of_stacks = form.workers.each(followed_copies, form.calls(self._base, len(scales), change))
        # A stack with fewer leading loads than another repeats its last.
        return form.in_order(
            [np.pad(each, ((0, 0), (0, self._leaders - each.shape[1]), (0, 0)), "edge") for each in of_stacks]
        )

    def _total_loads(self, sets: Array) -> Array:
        """The sum[set, case] of the nominal loads under several sets of values."""
        with np.errstate(all="ignore"):
            return self._form.in_order([_total_loads(*call) for call in self._form.calls_under(sets)])


def _total_loads(tracker: Tracker, member: Member, changes: Changes) -> Array:
    size = tracker.size
    copies = changed_copies(member, size, changes)
    totals = [np.broadcast_to(each.loading.total, count * size) for each, count in copies]  # type: ignore[attr-defined]
    return np.concatenate(totals).reshape(-1, size)
