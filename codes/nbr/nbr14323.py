"""ABNT NBR 14323:2013: steel members in fire. Its steel properties are those of EN 1993-1-2."""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.compression import Column
from codes.checks.fire import SteelInFire, fire_loads
from codes.en.en1993_1_2 import buckling_reduction, strength_left
from codes.mechanics.i_section import ISection
from codes.nbr import nbr8800
from codes.nbr.nbr8800 import NBR8800_2008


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


def protected_rise(conducted: Array, xi: Array, gas_rise: Array) -> Array:
    """Rise of protected steel† in one step (8.5.1.2)."""
    return np.maximum(0, conducted / (1 + xi / 4) - gas_rise * xi / (4 + xi))


class NBR14323_2013(SteelInFire):
    name = "NBR 14323:2013"
    cold = NBR8800_2008()
    factors: ClassVar = {"compression": fire_loads(1.2, 0.21) | {"gamma_m_fire": 1.0}}
    clauses: ClassVar = {"compression": "8.4.2"}
    symbols: ClassVar = dict.fromkeys(("λfi", "α", "Φfi", "χfi", "kθ", "NR"), "8.4.2")
    most_slenderness = cold.most_slenderness

    def is_slender(self, column: Column) -> Array:
        return is_slender(column.section, column.fy, column.E)

    def compression_resistance(self, column: Column, slender: Array) -> Array:
        section, fy, E, _, _, temperature = column
        return compression_resistance(section, fy, E, column.Ne, temperature, slender)

    def protected_rise(self, conducted: Array, xi: Array, gas_rise: Array) -> Array:
        return protected_rise(conducted, xi, gas_rise)
