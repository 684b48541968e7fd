"""ABNT NBR 14323:2013: steel members in fire. Its steel properties are those of EN 1993-1-2."""

from typing import Any, ClassVar, NamedTuple

import numpy as np

from codes import Array
from codes.checks.beam_column import BeamColumn, Classes, Demand, Resistances
from codes.checks.compression import Column
from codes.checks.fire import BeamColumnInFire, fire_loads
from codes.checks.requirements import Caution, Requirement
from codes.checks.steel_bending import Girder, Moments
from codes.combinations import Factors
from codes.en.en1993_1_2 import buckling_reduction, strength_left, yield_left
from codes.mechanics.i_section import ISection
from codes.nbr import nbr8800
from codes.nbr.nbr8800 import NBR8800_2008
from codes.steps import gives, step
from reports.records.message import message


def is_slender(section: ISection, fy: Array, E: Array) -> Array:
    """Whether a plate is past 0.85 of its cold limit (8.4.2)."""
    return nbr8800.plate_utilisation(section, fy, E) > 0.85


def compression_resistance(
    section: ISection, fy: Array, E: Array, Ne: Array, temperature: Array, slender: Array
) -> Array:
    """Nfi: χfi·A·ky·fy, or with slender plates χfi·Q·A·kσ·fy (8.4.2), from fy, E and Ne at 20 °C."""
    squash = nbr8800.local_buckling_reduction(section, fy, E, slender) * section.A * fy
    chi = buckling_reduction(np.sqrt(squash / Ne) / 0.85, 0.022 * np.sqrt(E / fy))
    return chi * squash * strength_left(temperature, slender)


class BeamClasses(NamedTuple):
    """Whether each plate is past 0.85 of a cold limit (8.4.3.2.3), and the classes of the cold beam."""

    noncompact_flange: Array
    slender_flange: Array
    noncompact_web: Array
    cold: Any


@gives("κ", "Factor for uneven heating")
def uneven_heating(girder: Girder) -> float:
    """κ = κ1·κ2†, for a slab and for the support of a continuous beam (8.4.3.2.4)."""
    under_slab = 1.15 if girder.protected else 1.40
    return (under_slab if girder.slab else 1.0) * (1.15 if girder.continuous else 1.0)


def bending_moments(girder: Girder, classes: BeamClasses) -> Moments:
    """Mfi of each limit (8.4.3.2.3). Mcr is that at 20 °C, with Cb."""
    section, fy, E, length, Cb = girder
    ky = yield_left(girder.temperature)
    plastic = step("Mp,fi", "Plastic moment when hot", uneven_heating(girder) * ky * girder.Mp, "N·mm")
    elastic_flange = strength_left(girder.temperature, classes.slender_flange) * section.W * fy
    flange = np.where(classes.noncompact_flange, elastic_flange, plastic)
    web = np.where(classes.noncompact_web, ky * section.W * fy, plastic)
    Mcr = nbr8800.lateral_curve(girder, Cb).Mcr(np.maximum(length, 1e-6) / section.ry)
    Mcr = step("Mcr", "Elastic critical moment", Mcr, "N·mm")
    chi = buckling_reduction(np.sqrt(girder.Mp / Mcr) / 0.85, 0.022 * np.sqrt(E / fy), ",LT")
    return Moments(plastic, flange, web, np.where(length > 0, chi * plastic, plastic))


def protected_rise(conducted: Array, xi: Array, gas_rise: Array) -> Array:
    """Rise of protected steel† in one step (8.5.1.2)."""
    return np.maximum(0, conducted / (1 + xi / 4) - gas_rise * xi / (4 + xi))


_FACTORS = fire_loads(1.2, 0.21) | {"gamma_m_fire": 1.0}


class NBR14323_2013(BeamColumnInFire):
    name = "NBR 14323:2013"
    cold = NBR8800_2008()
    factors: ClassVar = {"compression": _FACTORS, "bending": _FACTORS}
    clauses: ClassVar = {
        "compression": "8.4.2",
        "tension": "8.4.1",
        "bending": "8.4.3",
        "web in bending": "8.4.3.2.3",
        "interaction": "8.4.4.1",
    }
    symbols: ClassVar = {
        **dict.fromkeys(("λfi", "α", "Φfi", "χfi", "kθ", "NR"), "8.4.2"),
        **dict.fromkeys(("Mp,fi", "λfi,LT", "Φfi,LT", "χfi,LT"), "8.4.3.2.3"),
        "κ": "8.4.3.2.4",
    }
    on_wind = message(
        "The wind has no part in this fire check, since psi_fire_wind is 0. For bracing, NBR 14323 asks "
        "0.20 of it†: set psi_fire_wind = 0.2 in [factors]."
    )
    most_slenderness = cold.most_slenderness

    def is_slender(self, column: Column) -> Array:
        return is_slender(column.section, column.fy, column.E)

    def compression_resistance(self, column: Column, slender: Array) -> Array:
        section, fy, E, _, _, temperature = column
        return compression_resistance(section, fy, E, column.Ne, temperature, slender)

    def protected_rise(self, conducted: Array, xi: Array, gas_rise: Array) -> Array:
        return protected_rise(conducted, xi, gas_rise)

    def yield_left(self, temperature: Array) -> Array:
        return yield_left(temperature)

    def bending_scope(self, girder: Girder) -> list[Requirement]:
        web = nbr8800.web_curve(girder)
        return [Requirement("web", self.clause("web in bending"), web.slenderness, 0.85 * web.elastic_limit)]

    def bending_classes(self, girder: Girder) -> BeamClasses:
        flange, web = nbr8800.flange_curve(girder), nbr8800.web_curve(girder)
        return BeamClasses(
            flange.slenderness > 0.85 * flange.plastic_limit,
            flange.slenderness > 0.85 * flange.elastic_limit,
            web.slenderness > 0.85 * web.plastic_limit,
            self.cold.bending_classes(girder),
        )

    def bending_moments(self, girder: Girder, classes: BeamClasses) -> Moments:
        """No moment is above that of the cold beam†."""
        return bending_moments(girder, classes).at_most(self.cold.bending_moments(girder, classes.cold))

    def design_moments(self, girder: Girder, factor: Factors) -> Moments:
        """No design moment is above that of the cold beam†."""
        return super().design_moments(girder, factor).at_most(self.cold.design_moments(girder, factor))

    def bending_cautions(self, girder: Girder) -> list[Caution]:
        return self.cold.bending_cautions(girder)

    def is_compact_flange(self, girder: Girder) -> Array:
        return nbr8800.is_compact_flange(girder, 0.85)

    def weak_moment(self, girder: Girder, classes: Any) -> Array:
        return self.yield_left(girder.temperature) * nbr8800.weak_moment(girder)

    def interaction(self, member: BeamColumn, classes: Classes, R: Resistances, demand: Demand) -> Array:
        """The cold rule on the hot resistances, with B1 on the cold E (8.2.1)."""
        return nbr8800.interaction(member, R, demand)
