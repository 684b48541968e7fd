"""A section's field, read where a beam needs it: at its bars, and for the depth of the 500 °C isotherm."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from codes import Array
from codes.en.en1991_1_2 import ParametricFire
from codes.mechanics.fire_curves import StandardFire
from codes.steps import found_from, step
from codes.trace.terms import untraced
from members.fire.fields import Blend, Concrete, Fields
from reports.records.message import message

ISOTHERM = 500.0


@dataclass(frozen=True)
class Conducted:
    """It answers as Wickström's `Heat` does, but for several moments: every figure is [moment, sample].

    Distances are in mm from the nearer heated side and from the soffit.
    """

    fields: Fields
    table: Array
    rows: Array
    blend: Blend
    """Its keys are places among the `rows`, which are those of the table."""
    stages: Array

    @classmethod
    def at(
        cls, concrete: Concrete, fire: StandardFire | ParametricFire, ratio: Array, minutes: Array
    ) -> "Conducted":
        """At minutes[moment, sample]. What is the same for every sample may be a single number."""
        fields = Fields.of(concrete, fire)
        numbers = [each for each in vars(fire).values() if not isinstance(each, str)]
        ratio = np.broadcast_arrays(ratio, minutes[0], *numbers)[0]
        stages = fields.lattice.stage(fire, minutes) + np.zeros(len(ratio))  # type: ignore[arg-type]
        return cls(fields, *fields.blend(fire, ratio), stages)

    def until(self) -> "Conducted":
        """At every moment up to this one that may be the worst."""
        return replace(self, stages=self.fields.lattice.candidates(self.stages[0]))

    def copies(self, count: int) -> "Conducted":
        """A single sample so many times over, to be read at as many places."""
        _, keys, weights = self.blend
        blend = Blend(np.repeat(np.arange(count), len(keys)), np.tile(keys, count), np.tile(weights, count))
        return replace(self, blend=blend, stages=np.repeat(self.stages, count, axis=1))

    def temperature(self, x: Array, y: Array | None = None) -> Array:
        """Without y, at the top, where the soffit is felt least."""
        return self._read(x, self.fields.y[-1] if y is None else y)

    def hottest(self, x: Array) -> Array:
        """The most that the top has reached."""
        return self._read(x, self.fields.y[-1], hottest=True)

    @cached_property
    def isotherm_depth(self) -> Array:
        """How much of each heated side has passed 500 °C."""
        return _depth(self.fields.x, self._read(None, self.fields.y[-1], hottest=True))

    @cached_property
    def soffit_depth(self) -> Array:
        """How much of the soffit has. The isotherm rounds the corners, so it is read midway between the
        side's and the centre, where it has about its mean height."""
        x = (self.isotherm_depth[-1] + self.fields.x[-1]) / 2
        return _depth(self.fields.y, self._read(x, None, hottest=True))

    @cached_property
    def _window(self) -> slice:
        """The stages that the moments lie among. Until the gas peaks, what came before was cooler."""
        known = np.nan_to_num(self.stages)
        first = min(int(known.min()), self.fields.lattice.PEAK, self.fields.lattice.STAGES - 1)
        return slice(first, min(int(known.max()) + 2, self.fields.lattice.STAGES + 1))

    def _read(self, x: Array | None, y: Array | None, hottest: bool = False) -> Array:
        """T[moment, sample] at a point; with one of the two left out, T[moment, sample, node] along that."""
        blend, sizes, count = self.blend, [len(self.rows)], self.stages.shape[1]
        for nodes, place in ((self.fields.y, y), (self.fields.x, x)):
            if place is not None:
                index = np.interp(np.broadcast_to(place, count), nodes, np.arange(len(nodes)))
                first = np.nan_to_num(index).astype(int)
                share = index - first
                blend = blend.spread(len(nodes) + 1, first, np.stack([1 - share, share], axis=1))
                sizes.append(len(nodes) + 1)
        used = np.bincount(blend.keys) > 0
        fire, *cells = np.unravel_index(np.flatnonzero(used), sizes)
        row, column = (slice(None) if place is None else cells.pop(0) for place in (y, x))
        needed = self.table[self.rows[fire], row, column, self._window] / 10
        needed = np.maximum.accumulate(needed, axis=-1) if hottest else needed
        starts = np.searchsorted(blend.rows, np.arange(count + 1))
        sums = csr_array((blend.weights, np.cumsum(used)[blend.keys] - 1, starts), (count, len(fire)))
        return self._moments((sums @ needed.reshape(len(fire), -1)).reshape(count, *needed.shape[1:]))

    def _moments(self, course: Array) -> Array:
        """From [sample, …, stage] to [moment, sample, …]."""
        place, samples = self.stages - self._window.start, np.arange(len(course))
        if (place == np.arange(len(place))[:, None]).all():  # a whole fire, at the very stages that are kept
            return np.moveaxis(course[..., : len(place)], -1, 0)
        first = np.minimum(np.nan_to_num(place).astype(int), course.shape[-1] - 2)
        before, after = course[samples, ..., first], course[samples, ..., first + 1]
        return before + (after - before) * (place - first).reshape(*place.shape, *[1] * (course.ndim - 2))


@dataclass(frozen=True)
class Moment:
    """One moment of a single sample, so that a calculation can show its figures one by one."""

    heat: Conducted
    index: int
    data: tuple[Array, ...]
    """What the field was solved for."""

    def temperature(self, x: Array, y: Array | None = None) -> Array:
        return self._found(
            "θ", message("Temperature of a bar"), "°C", self.heat.temperature(*untraced((x, y))), x, y
        )

    def hottest(self, x: Array) -> Array:
        return self._found(
            "θ", message("Temperature of the concrete"), "°C", self.heat.hottest(untraced(x)), x
        )

    @property
    def isotherm_depth(self) -> Array:
        return self._found("a500", message("Depth of the isotherm"), "mm", self.heat.isotherm_depth)

    @property
    def soffit_depth(self) -> Array:
        return self._found("asof", message("Depth that the soffit loses"), "mm", self.heat.soffit_depth)

    def _found(self, symbol: str, meaning: str, unit: str, figures: Array, *data: Array) -> Array:
        value = found_from(figures[self.index, 0], *data, *self.data)
        return step(symbol, meaning, value, unit, source=message("By conduction, at the worst moment"))


def _depth(nodes: Array, hottest: Array) -> Array:
    """Where the temperature[…, node], which falls from the first node on, is that of the isotherm."""
    passed = (hottest > ISOTHERM).sum(axis=-1, keepdims=True)
    first = np.clip(passed - 1, 0, len(nodes) - 2)
    outer, inner = (np.take_along_axis(hottest, first + each, axis=-1) for each in (0, 1))
    share = np.clip((outer - ISOTHERM) / np.maximum(outer - inner, 1e-9), 0, 1)
    return (nodes[first] + share * np.diff(nodes)[first])[..., 0]
