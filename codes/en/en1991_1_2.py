"""EN 1991-1-2:2002: the parametric fire of a room (annex A), its fire load (E) and its ventilation (F).

Rooms are in m and m², and fire loads in MJ/m².
"""

from collections.abc import Collection
from dataclasses import dataclass
from math import prod
from typing import ClassVar, Literal

import numpy as np

from codes import Array
from codes.checks.clauses import Clause, annex
from codes.mechanics.tabulated import Tabulated
from codes.steps import step
from reports.records.message import message


def film(gas: Array, surface: Array, convection: float, emissivity: Array) -> Array:
    """The net flux in W/m², by convection and radiation, for each °C by which the gas is hotter (3.1)."""
    Tg, Tm = gas + 273, surface + 273
    return convection + 5.67e-8 * emissivity * (Tg**2 + Tm**2) * (Tg + Tm)


# Annex A

Growth = Literal["slow", "medium", "fast"]
LIMITING_TIME: dict[str, float] = {message("slow"): 25.0, message("medium"): 20.0, message("fast"): 15.0}
"""tlim in minutes."""

_ANNEX_A = Clause.of("EN 1991-1-2", annex("A"))
MOST_AREA, MOST_HEIGHT = 500.0, 4.0
OPENING_FACTORS, WALL_INERTIAS, ENCLOSURE_LOADS = (0.02, 0.20), (100.0, 2200.0), (50.0, 1000.0)
"""The ranges of O, b and qt for which the curve is given."""


def time_scale(O: Array, b: Array) -> Array:
    """Γ: how much faster than the standard fire the room heats (A.2a)."""
    return (O / b / 0.04 * 1160) ** 2


def heating_curve(t_star: Array) -> Array:
    """The gas at the fictitious time t*, in hours (A.1)."""
    return 20 + 1325 * (
        1 - 0.324 * np.exp(-0.2 * t_star) - 0.204 * np.exp(-1.7 * t_star) - 0.472 * np.exp(-19 * t_star)
    )


def cooling_rate(t_star_max: Array) -> Array:
    """°C for each hour of t* (A.11)."""
    return np.clip(250 * (3 - t_star_max), 250, 625)


@dataclass(frozen=True)
class ParametricFire:
    """It heats with t* = `gamma`·t until `peak_time`, in minutes, then loses `cooling` °C a minute."""

    convection: ClassVar[float] = 35.0  # W/(m²·K), 3.3.1.1

    gamma: Array
    peak_time: Array
    cooling: Array
    t_lim: float
    """The `peak_time` of every fire in this room that the fuel controls."""
    severity: Array = 1.0
    """No part of the annex: a factor on the temperature."""

    def __call__(self, minutes: Array) -> Array:
        heated = heating_curve(self.gamma * np.minimum(minutes, self.peak_time) / 60)
        gas = np.maximum(heated - self.cooling * np.maximum(minutes - self.peak_time, 0), 20)
        return np.maximum(self.severity * gas, 20)

    @property
    def cooling_time(self) -> Array:
        """Minutes from the peak until the gas is cold."""
        return (heating_curve(self.gamma * self.peak_time / 60) - 20) / self.cooling


def parametric_fire(qt: Array, O: Array, b: Array, t_lim: float) -> ParametricFire:
    """The fire of a load qt on each m² of the enclosure.

    It jumps where the control passes from the fuel to the ventilation. It cools by the room's own Γ under
    either control. k, which the annex lets fall below zero, is held at 0.1.
    """
    qt = step("qt,d", "Design fire load on the enclosure", qt, "MJ/m²")
    gamma = step("Γ", "Time scale of the room", time_scale(O, b), clause=_ANNEX_A)
    t_v = step("tv", "Time of burning under the ventilation", 0.2e-3 * qt / O, "h", _ANNEX_A)  # A.7
    O_lim = 0.1e-3 * qt / (t_lim / 60)  # A.9
    k = 1 + np.maximum(O / 0.04 - 1, 0) * np.minimum(qt / 75 - 1, 0) * np.maximum(1 - b / 1160, 0)  # A.10
    heating = np.where(60 * t_v > t_lim, gamma, time_scale(O_lim, b) * np.maximum(k, 0.1))[()]
    return ParametricFire(
        step("Γh", "Time scale of the heating", heating, clause=_ANNEX_A),
        step("tmax", "Time of the peak", np.maximum(60 * t_v, t_lim), "min", _ANNEX_A),
        step("vc", "Rate of cooling", cooling_rate(gamma * t_v) * gamma / 60, "°C/min", _ANNEX_A),
        t_lim,
    )


# Annex E

FIRE_LOADS: dict[str, float] = {
    message("dwelling"): 948.0,
    message("hospital"): 280.0,
    message("hotel"): 377.0,
    message("library"): 1824.0,
    message("office"): 511.0,
    message("classroom"): 347.0,
    message("shops"): 730.0,
    message("theatre"): 365.0,
    message("transport"): 122.0,
}
"""The 80 % fractile on each m² of floor (table E.4)."""

Risk = Literal["low", "normal", "medium", "high", "very high"]
DELTA_Q2: dict[str, float] = {
    message("low"): 0.78,
    message("normal"): 1.0,
    message("medium"): 1.22,
    message("high"): 1.44,
    message("very high"): 1.66,
}
"""Of a museum; an office, dwelling or hotel; a machine works; a chemical laboratory; a paint works (E.1)."""

DELTA_N: dict[str, float] = {
    message("sprinklers"): 0.61,
    message("one water supply"): 0.87,
    message("two water supplies"): 0.70,
    message("heat detection"): 0.87,
    message("smoke detection"): 0.73,
    message("automatic call"): 0.87,
    message("works brigade"): 0.61,
    message("outside brigade"): 0.78,
    message("no safe access"): 1.5,
    message("no extinguishers"): 1.5,
    message("no smoke exhaust"): 1.5,
}
"""Table E.2."""
ALTERNATIVES = (
    ("one water supply", "two water supplies"),
    ("heat detection", "smoke detection"),
    ("works brigade", "outside brigade"),
)
"""Measures of which only one counts."""

_DELTA_Q1 = Tabulated(tuple(np.log([25, 250, 2500, 5000, 10_000])), (1.10, 1.50, 1.90, 2.00, 2.13))


def delta_q1(Af: Array) -> Array:
    """The factor for the size of the compartment (table E.1), read along the logarithm of its area."""
    return _DELTA_Q1(np.log(Af))


def fire_load_factor(Af: Array, risk: Risk, measures: Collection[str]) -> Array:
    """δq1·δq2·δn (E.1)."""
    return delta_q1(Af) * DELTA_Q2[risk] * prod(DELTA_N[each] for each in measures)


# Annex F

WINDOW_SHARES = (0.025, 0.25)
"""The range of αv."""


def ventilation_factor(Af: Array, Av: Array, Ah: Array, H: Array) -> Array:
    """wf of a room H high, with openings of Av in its walls and of Ah in its roof (F.3)."""
    alpha_v, alpha_h = np.clip(Av / Af, *WINDOW_SHARES), Ah / Af
    alpha_v = step("αv", "Openings in the walls over the floor", alpha_v)
    bv = np.maximum(12.5 * (1 + 10 * alpha_v - alpha_v**2), 10)
    return np.maximum((6 / H) ** 0.3 * (0.62 + 90 * (0.4 - alpha_v) ** 4 / (1 + bv * alpha_h)), 0.5)


def small_room_ventilation_factor(O: Array, floor_ratio: Array) -> Array:
    """wf† of a room under 100 m² with no opening in its roof (F.4)."""
    return floor_ratio / np.sqrt(O)
