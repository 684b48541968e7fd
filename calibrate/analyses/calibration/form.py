"""FORM for all the cases of a calibration. Each set of factors starts from the last design points."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from operator import methodcaller

import numpy as np

from calibrate.analyses.batch import Batch
from calibrate.analyses.calibration.tracker import Tracker
from calibrate.analyses.calibration.unknowns import Unknowns
from calibrate.analyses.plan import WHOLE_STACK
from calibrate.running.workers import Workers
from codes import Array
from members.core.member import Member
from members.records.stack import take

Change = Callable[[Member], Member]
Changes = list[tuple[int, Change]]
"""Changes to a stack, each with the number of copies of the stack that it is made to."""
Call = tuple[Tracker, Member, Changes]


class TrackedForm:
    """FORM's β of every case of the `stacks`, as a function of the values x of the `unknowns`."""

    STEP = 0.004
    """The step of central differences, relative to a factor."""

    def __init__(self, stacks: Sequence[Batch], unknowns: Unknowns, seed: int, workers: Workers) -> None:
        self.stacks, self.unknowns, self.seed, self.workers = stacks, unknowns, seed, workers
        self._trackers: Sequence[Tracker] = [Tracker(stack.size, seed) for stack in stacks]
        self._order = np.argsort(np.concatenate([stack.rows for stack in stacks]))

    def at(self, x: Array, expected: Array = None) -> Array:
        """β[case] at x, whose design points are then kept. `expected` is as in `Tracker.moved`."""
        betas, self._trackers = self.moved(self.under(x), expected)
        return betas

    def at_each(self, sets: Array) -> Array:
        """β[set, case] under sets of values that are near the last x."""
        return self._least(followed_copies, sets)

    def after_small_steps(self, sets: Array) -> Array:
        """β[set, case] under sets of values that are one `STEP` from the last x."""
        return self._least(_shifted_copies, sets)

    def under(self, x: Array | None) -> list[Batch]:
        """The stacks under the values x, or under the present factors."""
        return [self.unknowns.under(stack, x) for stack in self.stacks]

    def moved(self, stacks: Sequence[Batch], expected: Array) -> tuple[Array, Sequence[Tracker]]:
        """β[case] of the stacks after some change, and trackers that hold their design points."""
        calls = [
            (tracker, stack.member, take(expected, stack.rows))
            for tracker, stack in zip(self._trackers, stacks, strict=True)
        ]
        betas, trackers = zip(*self.workers.each(Tracker.moved, calls), strict=True)
        return self.in_order(betas), trackers

    def calls_under(self, sets: Array) -> list[Call]:
        """The `calls` for a copy of each stack under each set of values."""

        def change(rows: Array, copies: Array) -> Change:
            return methodcaller("varied", self.unknowns.changes(rows, sets[copies]))

        return self.calls(self.stacks, len(sets), change)

    def calls(
        self, stacks: Sequence[Batch], count: int, change: Callable[[Array, Array], Change]
    ) -> list[Call]:
        """The work for `count` copies of each stack. `change(rows, copies)` is for some of the copies.

        Many copies of a small stack are solved at once.
        """
        calls = []
        for stack, tracker in zip(stacks, self._trackers, strict=True):
            parts = np.array_split(np.arange(count), min(count, 1 + stack.size * count // WHOLE_STACK))
            calls.append((tracker, stack.member, [(len(part), change(stack.rows, part)) for part in parts]))
        return calls

    def in_order(self, of_stacks: Sequence[Array]) -> Array:
        """The figures[..., case] of the whole study, from those of each stack."""
        return np.concatenate(of_stacks, axis=-1)[..., self._order]

    def _least(self, work: Callable[..., Array], sets: Array) -> Array:
        return self.in_order([each.min(axis=1) for each in self.workers.each(work, self.calls_under(sets))])


def changed_copies(member: Member, size: int, changes: Changes) -> Iterator[tuple[Member, int]]:
    """Each of the `changes`, made to its copies of a stack, with the number of those copies."""
    for count, change in changes:
        yield change(take(member, np.tile(np.arange(size), count)) if count > 1 else member), count


def _of_copies(
    solve: Callable[[Tracker, Member, int], Array], tracker: Tracker, member: Member, changes: Changes
) -> Array:
    """β[copy, leading load, case] of one `Call`."""
    return np.vstack([solve(tracker, *each) for each in changed_copies(member, tracker.size, changes)])


followed_copies = partial(_of_copies, Tracker.followed)
_shifted_copies = partial(_of_copies, Tracker.shifted)
