"""What a concrete column really carries, whichever code designed it. Forces are in N and N·mm."""

from typing import NamedTuple

import numpy as np

from codes import Array
from codes.mechanics.concrete_section import Forces, Parabola, Reinforced, symmetric
from members.concrete import model_column

_NO_FORCE = 1e-6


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

    def failure(self, loads: Forces, sustained: Array) -> Failure:
        """The first failure under any of the loads[combination, …], whose force has this `sustained` part.

        A slender column fails at its end, across h, or across b. Across b only the greatest force counts.
        """
        if self.deflecting is None:
            return _first(_of_section(self.section, loads))
        length, bow, moment_ratio, _ = self.deflecting
        section, greatest = self._after_creep(loads.N, sustained), loads.N.max(axis=0)
        equivalent = np.maximum(0.6 + 0.4 * moment_ratio, 0.4) * loads.M / np.maximum(loads.N, _NO_FORCE)
        across_h = model_column.peak(section, length, equivalent + bow)
        turned = _turned(self._after_creep(greatest, sustained))
        across_b = model_column.peak(turned, length, bow, spread=True)
        failures = (
            _first(_of_section(section, loads)),
            _first(Failure(loads.N / across_h.force, ~across_h.steel_yields)),
            Failure(greatest / across_b.force, ~across_b.steel_yields),
        )
        return _first(
            Failure(*(np.stack(np.broadcast_arrays(*each)) for each in zip(*failures, strict=True)))
        )

    def _after_creep(self, force: Array, sustained: Array) -> Reinforced:
        """The section, with every strain of its concrete multiplied by 1 + creep × the sustained share."""
        share = np.clip(sustained / np.maximum(force, _NO_FORCE), 0.0, 1.0)
        stretch = 1 + self.deflecting.creep * share  # type: ignore[union-attr]
        stress, peak_strain, crushing_strain, exponent = self.section.concrete  # type: ignore[misc]
        concrete = Parabola(stress, stretch * peak_strain, stretch * crushing_strain, exponent)
        return self.section._replace(concrete=concrete)


def _first(failures: Failure) -> Failure:
    """The failure with the greatest utilisation, along the first axis."""
    used = failures.utilisation.max(axis=0)
    return Failure(used, np.any(failures.brittle & (failures.utilisation == used), axis=0))


def _of_section(section: Reinforced, load: Forces) -> Failure:
    used, x = section.utilisation(Forces(load.N, abs(load.M)))
    return Failure(used, section.steel_strain(x) * section.Es < section.fy)


def _turned(section: Reinforced) -> Reinforced:
    """The section as it bends across b. Its two layers mark the ends of the steel."""
    area, axis_distance = section.layers[1]
    layers = symmetric(2 * area, section.b, section.b - axis_distance)
    return section._replace(b=section.h, h=section.b, layers=layers)
