"""The diffusivity of a concrete beam, fitted so that the nominal beam fails at a known time.

The fit describes the real beam, so it keeps to the edition of `reality` and to that edition's factors.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from codes import Array
from codes.checks.fire import ConcreteInFire
from codes.steps import ITERATION, step
from members.fire.heated_beam import HeatedBeam
from members.records.stack import solve

FITTED_RATIOS = (0.1, 10.0)


@dataclass(frozen=True)
class Diffusivity:
    beam: HeatedBeam
    edition: ConcreteInFire
    demand: Array
    """The moment in kN·m on the beam during the fire."""

    @cached_property
    def ratio(self) -> Array:
        """The ratio that is given, or that at which the beam fails at its `fitted_time`. NaN if none does."""
        if self.fitted_time is None:
            given = self.beam.thermal.diffusivity_ratio
            return 1.0 if given is None else given

        def margin(fit: Self, ratio: Array) -> Array:
            return fit._resistance(ratio, fit.fitted_time) - fit.demand

        ratio = solve(margin, self, *FITTED_RATIOS)
        return step("ka", "Diffusivity fitted to the failure time", ratio, source=ITERATION)

    @cached_property
    def fitted_time(self) -> Array | None:
        """`failure_time`, or the time† that Kodur and Dwaikat expect of a beam of the `rated_time`."""
        section, material, thermal = self.beam.section, self.beam.material, self.beam.thermal
        if thermal.rated_time is None:
            return thermal.failure_time
        load_level = self.demand / self._resistance(1.0, 0.0)
        corner_share = 2 / sum(section.layers) if section.layers[0] > 1 else 0.0
        perimeter = min(thermal.faces, 2) * section.h + (section.b if thermal.faces == 3 else 0.0)
        section_factor = 1000 * perimeter / (section.b * section.h)
        rho = section.steel_area / (section.b * section.d)
        phi_st = 1.4 - load_level - 0.02 * corner_share / (section_factor * rho)
        phi_ag = 1.2 if material.aggregate == "calcareous" else 1.0
        phi_cs = np.where(material.fck > 50, 0.8, 1.0)
        return np.maximum(1.38 * phi_st * phi_ag * phi_cs * thermal.rated_time, 0.0)

    def _resistance(self, ratio: Array, minutes: Array) -> Array:
        return self.beam.resistance(self.edition, self.beam.nominal(self.edition, ratio), minutes)
