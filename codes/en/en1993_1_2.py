"""EN 1993-1-2:2005: steel members in fire."""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.beam_column import BeamColumn, Classes, Demand, Resistances
from codes.checks.clauses import both, table
from codes.checks.compression import Column
from codes.checks.fire import BeamColumnInFire, fire_loads
from codes.checks.requirements import Caution, Requirement
from codes.checks.steel_bending import Girder, Moments
from codes.en import en1993_1_1
from codes.en.en1991_1_2 import film
from codes.en.en1993_1_1 import BeamClasses, effective_area, epsilon, is_class_4
from codes.mechanics.fire_curves import StandardFire
from codes.mechanics.i_section import ISection
from codes.mechanics.tabulated import Tabulated
from codes.steps import gives, step

DENSITY = 7850.0  # kg/m³

# Reduction of the yield strength and the modulus (table 3.1), and of the 0.2 % proof strength (table E.1).
_CELSIUS = (20, 100, 200, 300, 400, 500, 600, 700, 800, 900, 1000, 1100, 1200)
ky = Tabulated(_CELSIUS, (1, 1, 1, 1, 1, 0.78, 0.47, 0.23, 0.11, 0.06, 0.04, 0.02, 0))
kE = Tabulated(_CELSIUS, (1, 1, 0.9, 0.8, 0.7, 0.6, 0.31, 0.13, 0.09, 0.0675, 0.045, 0.0225, 0))
k_sigma = Tabulated(_CELSIUS, (1, 1, 0.89, 0.78, 0.65, 0.53, 0.30, 0.13, 0.07, 0.05, 0.03, 0.02, 0))


def buckling_reduction(slenderness: Array, imperfection: Array, mode: str = "") -> Array:
    """χfi (4.2.3.2, equation 4.6), and χLT,fi (4.12). `mode` is the suffix of its symbols."""
    slenderness = step(f"λfi{mode}", "Reduced slenderness", slenderness)
    imperfection = step("α", "Imperfection factor", imperfection)
    phi = step(
        f"Φfi{mode}", "Term of the buckling curve", (1 + imperfection * slenderness + slenderness**2) / 2
    )
    return step(f"χfi{mode}", "Reduction for buckling", 1 / (phi + np.sqrt(phi**2 - slenderness**2)))


@gives("ky", "Share of the yield strength that is left")
def yield_left(temperature: Array) -> Array:
    return np.maximum(ky(temperature), 1e-12)


@gives("kE", "Share of the modulus that is left")
def modulus_left(temperature: Array) -> Array:
    return np.maximum(kE(temperature), 1e-12)


def strength_left(temperature: Array, slender: Array) -> Array:
    """ky, or kσ for slender plates."""
    proof = step("kσ", "Share of the proof strength that is left", np.maximum(k_sigma(temperature), 1e-12))
    return step("kθ", "Share of the strength that counts", np.where(slender, proof, yield_left(temperature)))


def is_slender(section: ISection, fy: Array) -> Array:
    """Whether the section is class 4 when hot† (4.2.2)."""
    return is_class_4(section, 0.85 * epsilon(fy))


def compression_resistance(
    section: ISection, fy: Array, E: Array, Ne: Array, temperature: Array, slender: Array
) -> Array:
    """Nb,fi before γM,fi (4.2.3.2), from fy, E and Ne at 20 °C. Class 4† takes Aeff and kσ."""
    area = effective_area(section, fy, slender)  # E.2
    k = strength_left(temperature, slender)
    slenderness = np.sqrt(area * fy / Ne * k / modulus_left(temperature))
    return buckling_reduction(slenderness, 0.65 * np.sqrt(235 / fy)) * area * k * fy


@gives("κ", "Factor for uneven heating")
def uneven_heating(girder: Girder) -> float:
    """κ1·κ2†, for a slab and for the support of a continuous beam (4.2.3.3)."""
    under_slab = 0.85 if girder.protected else 0.70
    return (under_slab if girder.slab else 1.0) * (0.85 if girder.continuous else 1.0)


def bending_moments(girder: Girder, classes: BeamClasses) -> Moments:
    """Mfi before γM,fi (4.2.3.3, 4.2.3.4). κ raises the section's moment, at most to that at 20 °C†."""
    Mpl, flange, web, Mc = en1993_1_1.section_moments(girder, classes)
    strength, stiffness = yield_left(girder.temperature), modulus_left(girder.temperature)
    k = step(
        "kM", "Share of the section's moment that is left", np.minimum(1, strength / uneven_heating(girder))
    )
    slenderness = np.sqrt(Mc / en1993_1_1.critical_moment(girder) * strength / stiffness)
    chi = buckling_reduction(slenderness, 0.65 * np.sqrt(235 / girder.fy), ",LT")
    return Moments(k * Mpl, k * flange, k * web, np.where(girder.length > 0, chi * strength * Mc, k * Mc))


def interaction(member: BeamColumn, R: Resistances, demand: Demand) -> Array:
    """The greater of the sums 4.21a and 4.21b†, with μy and μz as the corrigendum gives them† (4.2.3.5)."""
    temperature = member.column.temperature
    softening = np.sqrt(yield_left(temperature) / modulus_left(temperature))
    strong, weak = en1993_1_1.slendernesses(member)
    ly = step("λθ,y", "Reduced slenderness when hot", np.minimum(strong, 1.1) * softening)
    lz = step("λθ,z", "Reduced slenderness when hot", weak * softening)
    beta = step("βM", "Factor of equivalent uniform moment", 1.8 - 0.7 * member.moment_ratio)
    mu_y = np.minimum(0.8, (2 * beta - 5) * ly + 0.44 * beta + 0.29)
    mu_z = np.minimum(0.8, (1.2 * beta - 3) * lz + 0.71 * beta - 0.29)
    mu_LT = np.minimum(0.9, 0.15 * lz * beta - 0.15)
    ny, nz = en1993_1_1.force_ratios(R, demand)

    def factor(mode: str, mu: Array, n: Array, most: float) -> Array:
        mu = step(f"μ{mode}", "Term of an interaction factor", mu)
        k = np.minimum(most, 1 - mu * en1993_1_1.amplifying(n, demand))
        return step(f"k{mode},fi", "Interaction factor", k)

    k_y, k_z, k_LT = factor("y", mu_y, ny, 3), factor("z", mu_z, nz, 3), factor("LT", mu_LT, nz, 1)
    sideways = k_z * demand.weak_moment / R.weak_moment
    flexural = np.maximum(ny, nz) + k_y * demand.moment / R.section_moment + sideways
    lateral = nz + k_LT * demand.moment / R.moment + sideways
    return np.maximum(
        step("ηa", "Interaction for flexural buckling", flexural),
        step("ηb", "Interaction for lateral-torsional buckling", lateral),
    )


def specific_heat(T: Array) -> Array:
    """ca in J/(kg·K) (3.4.1.2)."""
    below_600 = 425 + T * (0.773 + T * (-1.69e-3 + 2.22e-6 * T))
    peak = np.where(
        T < 735, 666 + 13002 / (738 - np.minimum(T, 735)), 545 + 17820 / (np.maximum(T, 735) - 731)
    )
    return np.where(T < 600, below_600, np.where(T < 900, peak, 650.0))


@gives("ksh", "Shadow factor")
def shadow_factor(section: ISection, natural_fire: bool = False, slab: bool = False) -> Array:
    """ksh of an I-section, heated all round or under a `slab`: its box perimeter over its own (4.2.5.1,
    equation 4.26b†), and 0.9 times that in a standard fire (4.26a)."""
    share = 1 if natural_fire else 0.9
    if slab:
        return share * (2 * section.d + section.bf) / section.perimeter(slab)
    box = share * 2
    return box * (section.d + section.bf) / (section.section_factor * section.A / 1000)


def bare_rise(T: Array, gas: Array, seconds: float, section_factor: Array, emissivity: Array) -> Array:
    """Rise of bare steel in one step (4.2.5.1). `section_factor` is in 1/m, with the shadow factor."""
    flux = film(gas, T, StandardFire.convection, emissivity) * (gas - T)
    return section_factor * flux * seconds / (DENSITY * specific_heat(T))


def protected_rise(conducted: Array, xi: Array, gas_rise: Array) -> Array:
    """Rise of protected steel in one step (4.2.5.2)."""
    return np.maximum(0, conducted / (1 + xi / 3) - np.expm1(xi / 10) * gas_rise)


_FACTORS = fire_loads(1.0, 0.3) | {"gamma_m_fire": 1.0}  # † EN 1990, 6.4.3.3


class EurocodeSteelInFire(BeamColumnInFire):
    """The checks of EN 1993-1-2:2005. `codes.editions` gives them a code for room temperature."""

    factors: ClassVar = {"compression": _FACTORS, "bending": _FACTORS}
    clauses: ClassVar = {
        "compression": "4.2.3.2",
        "tension": "4.2.3.1",
        "bending": both("4.2.3.3", "4.2.3.4"),
        "interaction": "4.2.3.5",
        "classes": "4.2.2",
    }
    symbols: ClassVar = {
        **dict.fromkeys(("λfi", "α", "Φfi", "χfi", "NR"), "4.2.3.2"),
        **{"ky": table("3.1"), "kE": table("3.1"), "kσ": table("E.1"), "Aeff": "E.2", "θa": "4.2.5"},
        **dict.fromkeys(("κ", "λfi,LT", "Φfi,LT", "χfi,LT"), "4.2.3.3"),
        **{"ηa": "4.21a", "ηb": "4.21b"},
    }

    def is_slender(self, column: Column) -> Array:
        return is_slender(column.section, column.fy)

    def compression_resistance(self, column: Column, slender: Array) -> Array:
        section, fy, E, _, _, temperature = column
        return compression_resistance(section, fy, E, column.Ne, temperature, slender)

    def protected_rise(self, conducted: Array, xi: Array, gas_rise: Array) -> Array:
        return protected_rise(conducted, xi, gas_rise)

    def yield_left(self, temperature: Array) -> Array:
        return yield_left(temperature)

    def bending_scope(self, girder: Girder) -> list[Requirement]:
        return en1993_1_1.class_3_limits(girder, 0.85 * epsilon(girder.fy), self.clause("classes"))

    def bending_classes(self, girder: Girder) -> BeamClasses:
        return en1993_1_1.beam_classes(girder, 0.85 * epsilon(girder.fy))

    def bending_moments(self, girder: Girder, classes: BeamClasses) -> Moments:
        return bending_moments(girder, classes)

    def is_compact_flange(self, girder: Girder) -> Array:
        return np.logical_not(self.bending_classes(girder).class_3_flange)

    def weak_moment(self, girder: Girder, classes: BeamClasses) -> Array:
        return self.yield_left(girder.temperature) * en1993_1_1.weak_moment(girder, classes)

    def interaction(self, member: BeamColumn, classes: Classes, R: Resistances, demand: Demand) -> Array:
        return interaction(member, R, demand)

    def interaction_cautions(self) -> list[Caution]:
        recalled = Caution(
            "The interaction of force and moment in EN 1993-1-2 was not checked against the standard's "
            "text†. Public programs disagree on μy and μz, which here follow the corrigendum as it is "
            "recalled. Confirm them before you rely on this check."
        )
        return [recalled]
