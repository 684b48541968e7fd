"""EN 1992-1-2:2004: concrete beams in fire, with class N reinforcement."""

from collections.abc import Sequence
from typing import ClassVar, Literal

import numpy as np

from codes import Array
from codes.checks.clauses import annex, table
from codes.checks.fire import ConcreteInFire, HotBars, fire_loads
from codes.en.en1992_1_1 import EN1992_1_1_2004
from codes.mechanics.beam_table import BeamTable
from codes.mechanics.tabulated import Tabulated
from codes.steps import gives, step
from reports.records.message import message

Aggregate = Literal["siliceous", "calcareous"]
ConductivityLimit = Literal["lower", "upper"]
_LIMIT_WORDS = message("lower"), message("upper")  # for the translators: a Literal cannot hold a message


def by_hundreds(*factors: float) -> Tabulated:
    """A reduction factor that is 1 up to 100 °C and 0 from 1200 °C, given at 200, 300 … 1100 °C."""
    return Tabulated(tuple(range(100, 1201, 100)), (1.0, *factors, 0.0))


# Table 3.2a; in compression†, and in tension below a strain of 2 %, 4.2.4.3.
_COMPRESSION = Tabulated((100, 400, 500, 700, 1200), (1.0, 0.7, 0.57, 0.1, 0.0))
HOT_ROLLED = HotBars(
    tension=by_hundreds(1.0, 1.0, 1.0, 0.78, 0.47, 0.23, 0.11, 0.06, 0.04, 0.02),
    compression=_COMPRESSION,
    modulus=by_hundreds(0.9, 0.8, 0.7, 0.6, 0.31, 0.13, 0.09, 0.07, 0.04, 0.02),
)
COLD_WORKED = HotBars(
    tension=by_hundreds(1.0, 1.0, 0.94, 0.67, 0.40, 0.12, 0.11, 0.08, 0.05, 0.03),
    compression=_COMPRESSION,
    modulus=by_hundreds(0.87, 0.72, 0.56, 0.40, 0.24, 0.08, 0.06, 0.05, 0.03, 0.02),
)

# Table 3.1
_NORMAL_STRENGTH: dict[str, Tabulated] = {
    message("siliceous"): by_hundreds(0.95, 0.85, 0.75, 0.60, 0.45, 0.30, 0.15, 0.08, 0.04, 0.01),
    message("calcareous"): by_hundreds(0.97, 0.91, 0.85, 0.74, 0.60, 0.43, 0.27, 0.15, 0.06, 0.02),
}
# Table 6.1N: classes 1 (C55 and C60), 2 (C70 and C80) and 3 (C90)
_HIGH_STRENGTH = (
    Tabulated(
        (50, 100, 250, 300, 400, 800, 900, 1000, 1100, 1200),
        (1.0, 0.90, 0.90, 0.85, 0.75, 0.15, 0.08, 0.04, 0.01, 0.0),
    ),
    Tabulated((50, 100, 400, 800, 1200), (1.0, 0.75, 0.75, 0.15, 0.0)),
    Tabulated(
        (50, 100, 200, 300, 400, 500, 600, 800, 900, 1000, 1100, 1200),
        (1.0, 0.75, 0.70, 0.65, 0.45, 0.30, 0.25, 0.15, 0.08, 0.04, 0.01, 0.0),
    ),
)

least_isotherm_width = Tabulated((60, 90, 120, 180, 240), (90, 120, 160, 200, 280))
"""The narrowest section to which the 500 °C isotherm method applies, against minutes (table B.1)."""

BEAMS = BeamTable({
    30: ((80, 25), (120, 20), (160, 15), (200, 15)),
    60: ((120, 40), (160, 35), (200, 30), (300, 25)),
    90: ((150, 55), (200, 45), (300, 40), (400, 35)),
    120: ((200, 65), (240, 60), (300, 55), (500, 50)),
    180: ((240, 80), (300, 70), (400, 65), (600, 60)),
    240: ((280, 90), (350, 80), (500, 75), (700, 70)),
})  # fmt: skip
"""Table 5.5."""


def conductivity(temperature: Array, limit: ConductivityLimit) -> Array:
    """λc in W/(m·K) (3.3.3)."""
    x = np.minimum(temperature, 1200) / 100
    return 1.36 - 0.136 * x + 0.0057 * x**2 if limit == "lower" else 2 - 0.2451 * x + 0.0107 * x**2


def specific_heat(temperature: Array, moisture: float) -> Array:
    """cp in J/(kg·K), with the peak at which `moisture` % of the weight boils off (3.3.2)."""
    peak = np.interp(moisture, (0, 1.5, 3), (900, 1470, 2020))
    return np.where(temperature < 100, 900, np.interp(temperature, (115, 200, 400), (peak, 1000, 1100)))


density_ratio = Tabulated((115, 200, 400, 1200), (1.0, 0.98, 0.95, 0.88))
"""What is left of the density as the water leaves (3.3.2)."""
EMISSIVITY = 0.7  # 2.2


def strength_class(fck: Array) -> Array:
    """0 up to C50, then the classes 1 to 3 of high-strength concrete (6.1)."""
    return np.searchsorted((50, 60, 80), fck)


def kc(temperature: Array, fck: Array, aggregate: Aggregate) -> Array:
    """What is left of the concrete's strength (tables 3.1 and 6.1N)."""
    tables, classes = (_NORMAL_STRENGTH[aggregate], *_HIGH_STRENGTH), strength_class(fck)
    left = sum((classes == each) * tables[each](temperature) for each in np.unique(classes))
    return step("kc", "Share of the concrete's strength that is left", left)


@gives("km", "Reduction of the moment for the class")
def moment_reduction(fck: Array) -> Array:
    """km on the moment of the 500 °C isotherm method (6.4.2.2). Class 3 has none, and takes class 2's."""
    return np.take((1.0, 0.98, 0.95, 0.95), strength_class(fck))


@gives("az", "Depth of the damaged zone", "mm")
def damaged_zone(w: Array, strips: Sequence[Array], centre: Array) -> Array:
    """az of the zone method, from kc in each of the equal `strips` of w and at its inner end (B.2)."""
    n = len(strips)
    kcm = step("kc,m", "Mean share of the strength that is left", (1 - 0.2 / n) / n * sum(strips))
    return w * (1 - kcm / np.maximum(centre, 1e-12))


def mean_axis_distance(to_side: Sequence[Array], to_soffit: Sequence[Array]) -> Array:
    """am† of equal bars: the mean of their distances to the nearest face (5.2)."""
    return sum(map(np.minimum, to_side, to_soffit)) / len(to_side)


class EN1992_1_2_2004(ConcreteInFire):
    name = "EN 1992-1-2:2004"
    cold = EN1992_1_1_2004()
    factors: ClassVar = {"fire": fire_loads(1.0, 0.3) | {"gamma_c_fire": 1.0, "gamma_s_fire": 1.0}}  # †
    clauses: ClassVar = {"bending": annex("B"), "table": table("5.5")}
    bars: ClassVar = {message("hot rolled"): HOT_ROLLED, message("cold worked"): COLD_WORKED}
    symbols: ClassVar = {
        "ks": table("3.2a"), "kE": table("3.2a"), "ksc": "4.2.4.3", "kc": table("3.1"), "kc,m": "B.2",
        "az": "B.2", "km": "6.4.2.2", "am": "5.2",
    }  # fmt: skip
    beams = BEAMS
    full_strength_strain = 0.02  # 4.2.4.3

    def mean_axis_distance(self, to_side: Sequence[Array], to_soffit: Sequence[Array]) -> Array:
        return mean_axis_distance(to_side, to_soffit)
