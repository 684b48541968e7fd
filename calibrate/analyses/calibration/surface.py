"""β of every case as a smooth, quick function of the free factors."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from operator import methodcaller
from typing import Any

import numpy as np

from calibrate.analyses.batch import Batch
from calibrate.analyses.calibration.shifts import Shifts, shifts
from calibrate.analyses.calibration.unknowns import Unknowns
from calibrate.analyses.plan import WHOLE_STACK
from calibrate.methods.refine import DEEPEST
from calibrate.methods.sampling import PRECISION
from calibrate.methods.tracker import Tracker
from calibrate.running.workers import Workers
from codes import Array
from members.core.member import Member
from members.core.stack import take

Change = Callable[[Member], Member]
Changes = list[tuple[int, Change]]
"""Each is for so many copies of a stack."""

_TELLING_MOVE = 0.25
"""A change in β large enough to show a slope above the noise of sampling."""


class Surface:
    """FORM, warm-started, and corrected case by case to the indices of the study's own method.

    The correction is a straight line from FORM's β to the method's, through the last point at which the
    method was run. So the optimiser sees no noise, and at that point the surface is exact.
    """

    SETTLED = 0.004
    """An optimum stands once a new correction would move β by less than this, as a root mean square."""
    STEP = 0.004
    """Of the central differences, relative to a factor."""

    def __init__(
        self,
        batches: Sequence[Batch],
        unknowns: Unknowns,
        seed: int,
        workers: Workers,
        tick: Callable[[], None],
    ) -> None:
        self._batches, self._unknowns, self._workers, self._tick = batches, unknowns, workers, tick
        self._trackers: Sequence[Tracker] = [Tracker(batch.size, seed) for batch in batches]
        self._order = np.argsort(np.concatenate([batch.rows for batch in batches]))
        size = self._order.size
        self._form, self._true, self._slope = np.zeros(size), np.zeros(size), np.ones(size)
        self._at: Array = None
        self._betas: Array = None
        self._slopes: Array = None
        self._anchored = False

    def __call__(self, x: Array) -> Array:
        if not np.array_equal(x, self._at):
            self._betas = self._true + self._slope * (self._first_order(x) - self._form)
            self._at, self._slopes = x.copy(), None
            self._tick()
        return self._betas

    def jacobian(self, x: Array) -> Array:
        """∂β[case]/∂x[factor]."""
        self(x)  # the design points must be those of x
        if self._slopes is None:
            self._slopes = self._differences(x)
        return self._slopes

    def at_each(self, sets: Array) -> Array:
        """β[set, case] under several sets of factors that are near the last."""
        self._tick()
        return self._true + self._slope * (self._of_sets(_followed, sets) - self._form)

    def _of_sets(self, work: Callable[..., Array], sets: Array) -> Array:
        """FORM's β[set, case]."""
        return self._gathered(self._workers.each(work, self._under(sets)))

    def _under(self, sets: Array) -> list[tuple[Any, ...]]:
        def change(rows: Array, some: Array) -> Change:
            return methodcaller("varied", self._unknowns.changes(rows, sets[some]))

        return self._calls(self._batches, len(sets), change)

    def _calls(
        self, batches: Sequence[Batch], count: int, change: Callable[[Array, Array], Change]
    ) -> list[tuple[Any, ...]]:
        """For `of_copies`: so many of each stack. A small stack is solved for many of them at once."""
        calls = []
        for batch, tracker in zip(batches, self._trackers, strict=True):
            parts = np.array_split(np.arange(count), min(count, 1 + batch.size * count // WHOLE_STACK))
            calls.append((tracker, batch.member, [(len(some), change(batch.rows, some)) for some in parts]))
        return calls

    def _gathered(self, found: Sequence[Array]) -> Array:
        """From figures[..., case] of each stack, those of the whole study."""
        return np.concatenate(found, axis=-1)[..., self._order]

    def _differences(self, x: Array) -> Array:
        """All the values of a split factor move at once, since no case depends on two of them."""
        steps, places = self.STEP * np.maximum(np.abs(x), 0.1), self._unknowns.places
        moves = np.array([steps * np.isin(range(x.size), own) for own in places.values()])
        above, below = np.split(self._of_sets(_nearby, x + np.vstack([moves, -moves])), 2)
        rises = np.zeros((self._form.size, x.size))
        for own, rise in zip(places.values(), above - below, strict=True):
            rises[own >= 0, own[own >= 0]] = rise[own >= 0]
        return self._slope[:, None] * rises / (2 * steps)

    def shifts(self, x: Array) -> Shifts:
        """The change in each β under each change in a variable, at the x that was last anchored."""
        found = self.form_shifts(x, self._form)
        return {name: {kind: self._slope * each for kind, each in own.items()} for name, own in found.items()}

    def form_shifts(self, x: Array | None, form: Array) -> Shifts:
        """The same in FORM's β, which is `form` there, at any x or under the present factors."""
        stacks = [self._unknowns.under(batch, x) for batch in self._batches]
        return shifts(stacks, self._moved(stacks, form)[1], self._workers)

    def anchor(self, x: Array, betas: Array, form: Array) -> Array:
        """Make the surface give `betas` at x, where the study's method began from the indices `form`.

        Returns the cases that have no design point to follow.
        """
        form = self._first_order(x, form)
        if self._anchored:
            moved = np.abs(form - self._form) > _TELLING_MOVE
            self._slope[moved] = np.clip((betas - self._true)[moved] / (form - self._form)[moved], 0.2, 5)
        self._form, self._true, self._at, self._anchored = form, betas, None, True
        return np.flatnonzero((np.abs(form) >= DEEPEST) & (np.abs(betas) < DEEPEST))

    def _first_order(self, x: Array, expected: Array = None) -> Array:
        betas, self._trackers = self._moved(
            [self._unknowns.under(each, x) for each in self._batches], expected
        )
        return betas

    def _moved(self, stacks: Sequence[Batch], expected: Array) -> tuple[Array, Sequence[Tracker]]:
        calls = [
            (tracker, batch.member, take(expected, batch.rows))
            for tracker, batch in zip(self._trackers, stacks, strict=True)
        ]
        found, trackers = zip(*self._workers.each(Tracker.moved, calls), strict=True)
        return self._gathered(found), trackers


def copies(member: Member, size: int, changes: Changes) -> Iterator[tuple[Any, int]]:
    """Each of the `changes`, made to its copies of a stack, with their count."""
    for count, change in changes:
        yield change(take(member, np.tile(np.arange(size), count)) if count > 1 else member), count


def of_copies(
    solve: Callable[[Tracker, Member, int], Array], tracker: Tracker, member: Member, changes: Changes
) -> Array:
    """What `solve` gives for all the copies."""
    return np.vstack([solve(tracker, *each) for each in copies(member, tracker.size, changes)])


_nearby, _followed = partial(of_copies, Tracker.nearby), partial(of_copies, Tracker.others)


class SampledSurface:
    """A plane through the indices of the study's own method, with slopes from differences of them.

    It serves where an audit has found failures that FORM does not see, and so cannot give the slopes of.
    """

    SETTLED = PRECISION
    STEP = 0.05
    """The differences must stand out from the noise of sampling."""

    def __init__(self, betas: Callable[[Array], Array], bounds: Array) -> None:
        self._run, self._bounds = betas, bounds
        self._at: Array = None
        self._measured: Array = None

    def __call__(self, x: Array) -> Array:
        slopes = self.jacobian(x)
        return self._betas + slopes @ (x - self._at)

    def at_each(self, sets: Array) -> Array:
        return np.array([self(x) for x in sets])

    def jacobian(self, x: Array) -> Array:
        """∂β[case]/∂x[factor]."""
        if self._at is None:
            self.anchor(x, self._run(x))
        return self._slopes

    def anchor(self, x: Array, betas: Array, form: Array = None) -> Array:
        """Make the surface give `betas` at x. Every case can be followed, so none is returned."""
        steps, inside = self.STEP * np.maximum(np.abs(x), 0.1), np.clip(x, *self._bounds)
        if self._at is None or (np.abs(x - self._measured) > steps / 2).any():
            above, below = (np.clip(inside + sign * np.diag(steps), *self._bounds) for sign in (1, -1))
            rises = [self._run(high) - self._run(low) for high, low in zip(above, below, strict=True)]
            self._slopes, self._measured = np.transpose(rises) / np.diag(above - below), x.copy()
        self._at, self._betas = x.copy(), betas
        return np.empty(0, int)
