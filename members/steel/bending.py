"""The code's check of a steel beam at any temperature, in the sense of its moment that governs, in kN·m."""

from typing import NamedTuple

import numpy as np

from codes import Array
from codes.checks.steel_bending import Girder, SteelBending
from codes.combinations import Factors
from codes.steps import step
from members.core.member import positive
from members.loading.design import DesignLoads


class BendingCheck(NamedTuple):
    edition: SteelBending
    girders: tuple[Girder, Girder]
    """The beam under a sagging moment, and under the reverse."""
    factor: Factors
    loads: DesignLoads

    def resistance(self, girder: Girder) -> Array:
        return self.edition.design_moments(girder, self.factor).least / 1e6

    def governing(self, temperature: Array) -> tuple[Array, Girder]:
        """The size of the design moment in the sense that uses the beam most, and its girder."""
        sagging, hogging = (girder._replace(temperature=temperature) for girder in self.girders)
        if self.loads.effects.is_plain:
            return self.loads.load(), sagging
        sense = self.loads.worst_sense(self.resistance(sagging), self.resistance(hogging))
        length: Array = np.where(sense.reversed, hogging.length, sagging.length)
        return sense.load, sagging._replace(length=length[()])

    def reserve(self, temperature: Array) -> Array:
        load, girder = self.governing(temperature)
        return step("MRd", "Design resistance", self.resistance(girder), "kN·m") - positive(load)

    def balance(self, temperature: Array) -> Array:
        return step("ΔM", "Equilibrium: the resistance equals the demand", self.reserve(temperature), "kN·m")
