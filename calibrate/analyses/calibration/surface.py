"""β of every case as a smooth, quick function of the free factors."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np

from calibrate.analyses.calibration.form import TrackedForm
from calibrate.analyses.calibration.namesakes import with_namesakes_apart
from calibrate.analyses.calibration.request import Request
from calibrate.analyses.calibration.scaled import ScaledForm, only_scale
from calibrate.analyses.calibration.shifts import Shifts, shifts
from calibrate.analyses.calibration.unknowns import Unknowns
from calibrate.analyses.plan import WHOLE_STACK, Plan, SpaceLike, Subject
from calibrate.methods.refine import DEEPEST
from calibrate.running.workers import Workers
from calibrate.space import Group, Space, Template
from codes import Array
from members.input.errors import InputError, match
from members.input.parameters import Parameter
from reports.records.results import Case

_TELLING_MOVE = 0.25
"""A change in β large enough to show a slope above the noise of sampling."""


class Surface:
    """β of every case of a design space, as a function of the free factors and of any changed statistics.

    `Surface.of(subject, factors, space=…)` builds one, from the same arguments as `calibrate_factors`:

        surface = Surface.of(column, {"gamma_q": (1.2, 2.0)}, space={"load_ratio": [0.2, 0.5]})
        surface.betas({"gamma_q": 1.6})
        surface.with_statistics({"live.cov": 0.3}).betas({"gamma_q": 1.6})

    The indices are FORM's, found from the last design points, so they are quick estimates. A calibration
    `anchor`s the surface to the study's own method. Each case is then corrected by a straight line from
    FORM's β to the method's, so the optimiser sees no noise, and the surface is exact at the last anchor.
    """

    SETTLED = 0.004
    """An optimum stands once a new correction would move β by less than this, as a root mean square."""

    def __init__(self, plan: Plan, form: TrackedForm, tick: Callable[[], None] = lambda: None) -> None:
        """`tick` is called each time that the cases are solved."""
        self._plan, self._tracked, self._unknowns, self._tick = plan, form, form.unknowns, tick
        self._first_order = ScaledForm(form) if only_scale(form.unknowns, form.stacks) else form
        self._form, self._true, self._slope = np.zeros(plan.size), np.zeros(plan.size), np.ones(plan.size)
        self._at: Array = None
        self._betas: Array = None
        self._slopes: Array = None
        self._anchored = False

    @classmethod
    def of(
        cls,
        subject: Subject,
        factors: Mapping[str, Sequence[float] | Mapping[str, Any]],
        *,
        space: SpaceLike = None,
        seed: int = 0,
    ) -> Self:
        """The surface of a member over a design `space`, or of a list of groups.

        `factors` are the free factors, each with its (low, high), or split by a label as in a calibration.
        """
        request = Request.read(factors)
        plan = Plan(subject, space, {"method": "form", "seed": seed}, fixed=request.stand_ins)
        stacks = plan.batches(WHOLE_STACK)
        return cls(plan, TrackedForm(stacks, Unknowns.of(request, plan, stacks), seed, Workers(1, None)))

    # By name, for a user

    @property
    def cases(self) -> Sequence[Case]:
        """The name, group, inputs, labels and weight of each case, in the order of `betas`."""
        return self._plan.outlines

    @property
    def bounds(self) -> dict[str, tuple[float, float]]:
        """The (low, high) of each free value. The values of a split factor have names like gamma_q:wind."""
        return self._unknowns.named_bounds

    def betas(self, factors: Mapping[str, float] | None = None) -> Array:
        """β of each case under these values of the free factors. A factor left out keeps its present value.

        β is NaN for a case that has no design point.
        """
        values = dict.fromkeys(self.bounds, np.nan)
        for written, value in (factors or {}).items():
            name = match(written, self.bounds, "factors")
            low, high = self.bounds[name]
            values[name] = Parameter(f"factors.{name}", required=True, least=low, most=high).read(value)
        betas = self(np.array(list(values.values())))
        return np.where(np.abs(betas) < DEEPEST - self.SETTLED, betas, np.nan)

    def with_statistics(self, statistics: Mapping[str, Any]) -> "Surface":
        """A new surface of the same cases, with some "variable.field" values changed in every group that has
        the variable. The new surface has no anchor."""
        plan, request = self._plan, self._unknowns.request
        groups = _restated(plan.groups, statistics)
        subject, space = (groups, None) if groups[0].name else (groups[0].member, groups[0].space)
        return self.of(subject, request.factors_given, space=space, seed=plan.options.seed)

    # By an array x of the free values, for the optimiser

    def __call__(self, x: Array) -> Array:
        """β[case] at x."""
        if not np.array_equal(x, self._at):
            self._betas = self._corrected(self._first_order.at(x))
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
        """β[set, case] under several sets of values that are near the last x."""
        self._tick()
        return self._corrected(self._first_order.at_each(sets))

    def shifts(self, x: Array) -> Shifts:
        """The change in each β under each small change in a variable, at the x that was last anchored."""
        found = self.form_shifts(x, self._form)
        return {name: {kind: self._slope * each for kind, each in own.items()} for name, own in found.items()}

    def form_shifts(self, x: Array | None, form: Array) -> Shifts:
        """The same changes in FORM's β, at any x or under the present factors. `form` is FORM's β there."""
        stacks = self._tracked.under(x)
        found = shifts(stacks, self._tracked.moved(stacks, form)[1], self._tracked.workers)
        return with_namesakes_apart(found, self._plan, stacks)

    def anchor(self, x: Array, betas: Array, form: Array) -> Array:
        """Make the surface give `betas` at x, where the study's method began from the indices `form`.

        Returns the cases that have no design point to follow.
        """
        form = self._first_order.at(x, form)
        if self._anchored:
            moved = np.abs(form - self._form) > _TELLING_MOVE
            self._slope[moved] = np.clip((betas - self._true)[moved] / (form - self._form)[moved], 0.2, 5)
        self._form, self._true, self._at, self._anchored = form, betas, None, True
        return np.flatnonzero((np.abs(form) >= DEEPEST) & (np.abs(betas) < DEEPEST))

    def _corrected(self, form: Array) -> Array:
        return self._true + self._slope * (form - self._form)

    def _differences(self, x: Array) -> Array:
        """The jacobian. All the values of a split factor move at once, since no case depends on two."""
        steps, places = self._first_order.STEP * np.maximum(np.abs(x), 0.1), self._unknowns.places
        moves = np.array([steps * np.isin(range(x.size), own) for own in places.values()])
        above, below = np.split(self._first_order.after_small_steps(x + np.vstack([moves, -moves])), 2)
        rises = np.zeros((self._form.size, x.size))
        for own, rise in zip(places.values(), above - below, strict=True):
            rises[own >= 0, own[own >= 0]] = rise[own >= 0]
        return self._slope[:, None] * rises / (2 * steps)


def _restated(groups: Sequence[Group], statistics: Mapping[str, Any]) -> list[Group]:
    """The groups with some "variable.field" values changed in their members."""
    templates = [Template.of(group.member) for group in groups]
    fields = [key for template in templates for key in template.keys if template.is_field(key)]
    changes = {match(key, dict.fromkeys(fields), "statistics"): value for key, value in statistics.items()}
    restated = []
    for group, template in zip(groups, templates, strict=True):
        own = {key: value for key, value in changes.items() if key in template.keys}
        for key in own.keys() & Space.of(group.space).keys(template):
            raise InputError(f"statistics.{key}", "the design space sets it too. Remove it from there.")
        restated.append(replace(group, member=Template(template.cls, template.keywords(own))))
    return restated
