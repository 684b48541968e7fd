"""The temperatures of a concrete section in any fire, interpolated between fires that have been solved.

A sample cannot afford a solution of its own, but the field depends on few numbers. They are the axes of a
lattice, whose fires are solved when a sample first comes near them and are then kept, so that a sweep of
cover or load solves its section once. Each is kept at the same stages of its own course, not at the same
minutes, so that like is blended with like. No result depends on what was solved before.
"""

from collections import OrderedDict
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import islice
from threading import RLock
from typing import Any, ClassVar, NamedTuple

import numpy as np

from codes import Array
from codes.en import en1992_1_2
from codes.en.en1991_1_2 import ParametricFire, cooling_rate
from codes.mechanics.fire_curves import StandardFire
from members.core import progress
from members.fire.conduction import Material, conduct, graded

A_DAY = 1440.0
"""Minutes for which a standard fire is followed."""
_STEPS = 3
"""From one kept stage to the next."""
_AT_ONCE, _MOST_BYTES = 32, 400e6


class Concrete(NamedTuple):
    """All that the field depends on, but for the fire. `faces` is as in `HeatedSection`."""

    b: float
    h: float
    moisture: float
    density: float
    conductivity: en1992_1_2.ConductivityLimit
    faces: int

    def material(self) -> Material:
        return _material(self.moisture, self.density, self.conductivity)

    def grid(self) -> tuple[Array, Array]:
        """x as far as any line of symmetry, and y, which is the top alone unless the soffit is heated."""
        return graded(self.b / min(self.faces, 2)), graded(self.h) if self.faces == 3 else np.array([self.h])


@lru_cache(maxsize=8)
def _material(moisture: float, density: float, limit: en1992_1_2.ConductivityLimit) -> Material:
    def capacity(T: Array) -> Array:
        return density * en1992_1_2.density_ratio(T) * en1992_1_2.specific_heat(T, moisture)

    return Material(partial(en1992_1_2.conductivity, limit=limit), capacity, en1992_1_2.EMISSIVITY)


# The lattices


class Axis(NamedTuple):
    """Nodes lie `step` apart from zero. A value is held within its range, and blends so many `points`."""

    step: float
    low: float
    high: float
    points: int

    def shares(self, value: Array) -> tuple[Array, Array]:
        """The first node that each value takes, and Lagrange's weights[value, node] from there on."""
        place = np.clip(value, self.low, self.high) / self.step
        place = np.where(np.abs(place - np.rint(place)) < 1e-10, np.rint(place), place)
        first = np.floor(np.nan_to_num(place)).astype(int) - (self.points // 2 - 1)
        nodes, t = range(self.points), place - first
        weights = [np.prod([(t - j) / (i - j) for j in nodes if j != i], axis=0) for i in nodes]
        return first, np.stack(weights, axis=1)


_SEVERITY, _RATIO = Axis(0.2, -1, 3, 2), Axis(1 / 3, -5, 5, 2)
"""Of the severity less 1, and of log₂ of the diffusivity ratio."""


@dataclass(frozen=True)
class _Standard:
    """The concrete only ever warms, so the last moment is the worst."""

    AXES: ClassVar = (_SEVERITY._replace(step=0.1), _RATIO)
    STAGES: ClassVar = 72
    PEAK: ClassVar = STAGES
    name: str

    def place(self, fire: StandardFire) -> list[Array]:
        return [fire.severity - 1]

    def fire(self, severity: Array) -> StandardFire:
        return StandardFire(self.name, 1 + severity)

    def minutes(self, fire: StandardFire, stage: Array) -> Array:
        return A_DAY * (stage / self.STAGES) ** 3 + 0 * fire.severity

    def stage(self, fire: StandardFire, minutes: Array) -> Array:
        return self.STAGES * np.cbrt(np.minimum(minutes / A_DAY, 1))

    def candidates(self, last: Array) -> Array:
        return last[None]


@dataclass(frozen=True)
class _Parametric:
    """The axes are log₂ of t*max, of tmax over tlim, and of the cooling over that of a fire of this t*max
    that the ventilation controls. On either side of the annex's jump one of the last two is zero, so a
    sample blends the fires of a plane, and never two from different sides."""

    AXES: ClassVar = (Axis(0.5, -12, 8, 4), Axis(0.5, 0, 7.5, 4), Axis(1.0, -2, 14, 4), _SEVERITY, _RATIO)
    PEAK: ClassVar = 16
    PAST: ClassVar = 36
    """The stage at which the gas has been cold for two hours, and the section is past its worst."""
    STAGES: ClassVar = 40
    t_lim: float

    def place(self, fire: ParametricFire) -> list[Array]:
        t_star = fire.gamma * fire.peak_time / 60
        faster = fire.cooling / (cooling_rate(t_star) * fire.gamma / 60)
        return [np.log2(t_star), np.log2(fire.peak_time / self.t_lim), np.log2(faster), fire.severity - 1]

    def fire(self, t_star: Array, longer: Array, faster: Array, severity: Array) -> ParametricFire:
        peak_time = self.t_lim * 2**longer
        gamma = 60 * 2**t_star / peak_time
        cooling = 2**faster * cooling_rate(2**t_star) * gamma / 60
        return ParametricFire(gamma, peak_time, cooling, self.t_lim, 1 + severity)

    def minutes(self, fire: ParametricFire, stage: Array) -> Array:
        cooled = np.clip((stage - self.PEAK) / (self.PAST - self.PEAK), 0, 1) ** 2
        cooled = cooled * 1.5 ** np.maximum(stage - self.PAST, 0)
        return fire.peak_time * np.minimum(stage / self.PEAK, 1) ** 2 + (fire.cooling_time + 120) * cooled

    def stage(self, fire: ParametricFire, minutes: Array) -> Array:
        cooled = np.maximum(minutes - fire.peak_time, 0) / (fire.cooling_time + 120)
        stage = self.PEAK * np.sqrt(np.minimum(minutes / fire.peak_time, 1))
        stage = stage + (self.PAST - self.PEAK) * np.sqrt(np.minimum(cooled, 1))
        return np.minimum(stage + np.log(np.maximum(cooled, 1)) / np.log(1.5), self.STAGES)

    def candidates(self, last: Array) -> Array:
        return np.minimum(np.arange(self.PEAK, self.PAST + 1.0)[:, None], last)


class Blend(NamedTuple):
    """Terms of a weighted sum for each sample: the sample's row, in rising order, a key and its weight."""

    rows: Array
    keys: Array
    weights: Array

    @classmethod
    def each(cls, keys: Array) -> "Blend":
        return cls(np.arange(len(keys)), keys, np.ones(len(keys)))

    def spread(self, size: int, first: Array, shares: Array) -> "Blend":
        """Over one more axis of `size` nodes, which becomes the last digit of the keys."""
        weights = self.weights[:, None] * shares[self.rows]
        keys = (self.keys * size + first[self.rows])[:, None] + np.arange(shares.shape[1])
        kept = weights != 0
        return Blend(self.rows[np.nonzero(kept)[0]], keys[kept], weights[kept])


class Fields:
    """The fires of one lattice that have been solved for one section: table[fire, y, x, stage] in 0.1 °C."""

    _RADIX = 128
    _kept: ClassVar[OrderedDict[tuple[Concrete, object], "Fields"]] = OrderedDict()
    _lock = RLock()

    def __init__(self, concrete: Concrete, lattice: _Standard | _Parametric) -> None:
        self.concrete, self.lattice = concrete, lattice
        self.x, self.y = concrete.grid()
        self.table = np.empty((0, len(self.y), len(self.x), lattice.STAGES + 1), np.uint16)
        self.solved: dict[int, int] = {}

    @classmethod
    def of(cls, concrete: Concrete, fire: StandardFire | ParametricFire) -> "Fields":
        """The sections used longest ago are dropped once the tables grow too large."""
        lattice = _Standard(fire.name) if isinstance(fire, StandardFire) else _Parametric(fire.t_lim)
        with cls._lock:
            fields = cls._kept.pop((concrete, lattice), None) or cls(concrete, lattice)
            while sum(each.table[: len(each.solved)].nbytes for each in cls._kept.values()) > _MOST_BYTES:
                cls._kept.popitem(last=False)
            cls._kept[concrete, lattice] = fields
        return fields

    def blend(self, fire: Any, ratio: Array) -> tuple[Array, Array, Blend]:
        """The table, some of its rows, and the blend of these that makes each sample's fire."""
        axes, blend = self.lattice.AXES, Blend.each(np.zeros(len(ratio), int))
        for axis, value in zip(axes, [*self.lattice.place(fire), np.log2(ratio)], strict=True):
            first, shares = axis.shares(np.broadcast_to(value, ratio.shape))
            blend = blend.spread(self._RADIX, first + self._RADIX // 2, shares)
        keys, where = np.unique(blend.keys, return_inverse=True)
        with self._lock:
            missing = (key for key in keys.tolist() if key not in self.solved)
            while some := list(islice(missing, _AT_ONCE)):
                self._add(some)
            rows = np.array([self.solved[key] for key in keys.tolist()])
            return self.table, rows, blend._replace(keys=where)

    def solve(self, fire: Any, ratio: Array) -> Array:
        """Rows of the table for these very fires."""
        minutes = self.lattice.minutes(fire, np.arange(self.lattice.STAGES * _STEPS + 1)[:, None] / _STEPS)
        material, gas = self.concrete.material(), fire(minutes)
        T = conduct(material, self.x, self.y, minutes, gas, fire.convection, ratio, _STEPS)
        return np.rint(10 * np.moveaxis(T, 1, -1)).astype(np.uint16)

    def _add(self, keys: list[int]) -> None:
        axes, count = self.lattice.AXES, len(self.solved)
        digits = np.unravel_index(keys, [self._RADIX] * len(axes))
        *place, ratio = (
            axis.step * (each - self._RADIX // 2) for axis, each in zip(axes, digits, strict=True)
        )
        if count + len(keys) > len(self.table):
            larger = np.empty((2 * count + len(keys), *self.table.shape[1:]), np.uint16)
            larger[:count] = self.table[:count]
            self.table = larger
        self.table[count : count + len(keys)] = self.solve(self.lattice.fire(*place), 2**ratio)
        self.solved.update(zip(keys, range(count, count + len(keys)), strict=True))
        progress.report("Solving the heat of the section, in fires", len(self.solved))
