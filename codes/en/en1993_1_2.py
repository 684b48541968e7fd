"""EN 1993-1-2:2005: steel members in fire."""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.clauses import table
from codes.checks.compression import Column
from codes.checks.fire import SteelInFire, fire_loads
from codes.en.en1991_1_2 import film
from codes.en.en1993_1_1 import effective_area, epsilon, is_class_4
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


@gives("χfi", "Reduction for buckling")
def buckling_reduction(slenderness: Array, imperfection: Array) -> Array:
    """χfi (4.2.3.2, equation 4.6)."""
    slenderness = step("λfi", "Reduced slenderness", slenderness)
    imperfection = step("α", "Imperfection factor", imperfection)
    phi = step("Φfi", "Term of the buckling curve", (1 + imperfection * slenderness + slenderness**2) / 2)
    return 1 / (phi + np.sqrt(phi**2 - slenderness**2))


def strength_left(temperature: Array, slender: Array) -> Array:
    """ky, or kσ for slender plates."""
    proof = step("kσ", "Share of the proof strength that is left", k_sigma(temperature))
    yielding = step("ky", "Share of the yield strength that is left", ky(temperature))
    return step("kθ", "Share of the strength that counts", np.where(slender, proof, yielding))


def is_slender(section: ISection, fy: Array) -> Array:
    """Whether the section is class 4 when hot† (4.2.2)."""
    return is_class_4(section, 0.85 * epsilon(fy))


def compression_resistance(
    section: ISection, fy: Array, E: Array, Ne: Array, temperature: Array, slender: Array
) -> Array:
    """Nb,fi before γM,fi (4.2.3.2), from fy, E and Ne at 20 °C. Class 4† takes Aeff and kσ."""
    area = effective_area(section, fy, slender)  # E.2
    k = strength_left(temperature, slender)
    stiffness = step("kE", "Share of the modulus that is left", np.maximum(kE(temperature), 1e-12))
    slenderness = np.sqrt(area * fy / Ne * k / stiffness)
    return buckling_reduction(slenderness, 0.65 * np.sqrt(235 / fy)) * area * k * fy


def specific_heat(T: Array) -> Array:
    """ca in J/(kg·K) (3.4.1.2)."""
    below_600 = 425 + T * (0.773 + T * (-1.69e-3 + 2.22e-6 * T))
    peak = np.where(
        T < 735, 666 + 13002 / (738 - np.minimum(T, 735)), 545 + 17820 / (np.maximum(T, 735) - 731)
    )
    return np.where(T < 600, below_600, np.where(T < 900, peak, 650.0))


@gives("ksh", "Shadow factor")
def shadow_factor(section: ISection, natural_fire: bool = False) -> Array:
    """ksh of an I-section heated all round: its box perimeter over its own (4.2.5.1, equation 4.26b†), and
    0.9 times that in a standard fire (4.26a)."""
    box = 2 if natural_fire else 0.9 * 2
    return box * (section.d + section.bf) / (section.section_factor * section.A / 1000)


def bare_rise(T: Array, gas: Array, seconds: float, section_factor: Array, emissivity: Array) -> Array:
    """Rise of bare steel in one step (4.2.5.1). `section_factor` is in 1/m, with the shadow factor."""
    flux = film(gas, T, StandardFire.convection, emissivity) * (gas - T)
    return section_factor * flux * seconds / (DENSITY * specific_heat(T))


def protected_rise(conducted: Array, xi: Array, gas_rise: Array) -> Array:
    """Rise of protected steel in one step (4.2.5.2)."""
    return np.maximum(0, conducted / (1 + xi / 3) - np.expm1(xi / 10) * gas_rise)


class EurocodeSteelInFire(SteelInFire):
    """The checks of EN 1993-1-2:2005. `codes.editions` gives them a code for room temperature."""

    factors: ClassVar = {"compression": fire_loads(1.0, 0.3) | {"gamma_m_fire": 1.0}}  # † EN 1990, 6.4.3.3
    clauses: ClassVar = {"compression": "4.2.3.2"}
    symbols: ClassVar = {
        **dict.fromkeys(("λfi", "α", "Φfi", "χfi", "NR"), "4.2.3.2"),
        **{"ky": table("3.1"), "kE": table("3.1"), "kσ": table("E.1"), "Aeff": "E.2", "θa": "4.2.5"},
    }

    def is_slender(self, column: Column) -> Array:
        return is_slender(column.section, column.fy)

    def compression_resistance(self, column: Column, slender: Array) -> Array:
        section, fy, E, _, _, temperature = column
        return compression_resistance(section, fy, E, column.Ne, temperature, slender)

    def protected_rise(self, conducted: Array, xi: Array, gas_rise: Array) -> Array:
        return protected_rise(conducted, xi, gas_rise)
