"""What a concrete column really carries, whichever code designed it. Forces are in N and N·mm."""

from typing import NamedTuple

import numpy as np

from codes import Array
from codes.mechanics.concrete_section import Forces, Parabola, Reinforced, symmetric
from members.concrete import model_column


class Deflecting(NamedTuple):
    """What makes a real column slender. Its `bow` is how far its axis is from straight at mid-height."""

    length: Array
    bow: Array
    moment_ratio: Array
    creep: Array


class Failure(NamedTuple):
    """1 over the multiplier on a load at which the column fails, and whether the concrete then crushes, or
    the column buckles, before its far steel yields in tension."""

    utilisation: Array
    brittle: Array


class RealColumn(NamedTuple):
    """A section, whose concrete has a parabola-rectangle. Unless it is `deflecting`, the column is short."""

    section: Reinforced
    deflecting: Deflecting | None = None

    def failure(self, load: Forces, sustained: Array) -> Failure:
        """Failure under a load whose axial force has this `sustained` part.

        A slender column fails in the first of three ways: at its end, across h, or across b.
        """
        if self.deflecting is None:
            return _of_section(self.section, load)
        length, bow, moment_ratio, creep = self.deflecting
        push = np.maximum(load.N, 1e-6)
        section = _after_creep(self.section, creep * np.clip(sustained / push, 0.0, 1.0))
        equivalent = np.maximum(0.6 + 0.4 * moment_ratio, 0.4) * load.M / push
        peaks = (
            model_column.peak(section, length, equivalent + bow),
            model_column.peak(_turned(section), length, bow, spread=True),
        )
        worst = _of_section(section, load)
        for force, steel_yields in peaks:
            used = load.N / force
            brittle = np.where(used > worst.utilisation, ~steel_yields, worst.brittle)
            worst = Failure(np.maximum(used, worst.utilisation), brittle)
        return worst


def _of_section(section: Reinforced, load: Forces) -> Failure:
    used, x = section.utilisation(Forces(load.N, abs(load.M)))
    return Failure(used, section.steel_strain(x) * section.Es < section.fy)


def _after_creep(section: Reinforced, creep: Array) -> Reinforced:
    """The section, with every strain of its concrete multiplied by 1 + creep."""
    stress, peak_strain, crushing_strain, exponent = section.concrete  # type: ignore[misc]
    concrete = Parabola(stress, (1 + creep) * peak_strain, (1 + creep) * crushing_strain, exponent)
    return section._replace(concrete=concrete)


def _turned(section: Reinforced) -> Reinforced:
    """The section as it bends across b. Its two layers mark the ends of the steel."""
    area, axis_distance = section.layers[1]
    layers = symmetric(2 * area, section.b, section.b - axis_distance)
    return section._replace(b=section.h, h=section.b, layers=layers)
