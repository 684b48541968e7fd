"""ABNT NBR 6118:2014, annex A: final creep and shrinkage of concrete with a slump of 5 to 9 cm.

U is the relative humidity in %, and ages are in days.
"""

from typing import NamedTuple

import numpy as np

from codes import Array

HUMIDITY_RANGE = (40.0, 90.0)  # table A.1
DELAYED_ELASTIC = 0.4  # φd∞ (A.2.2.3)


class Cement(NamedTuple):
    """How fast a cement hardens: α for creep (table A.2) and s (12.3.3)."""

    alpha: float
    s: float


CEMENTS = {
    "CP I": Cement(2.0, 0.25),
    "CP II": Cement(2.0, 0.25),
    "CP III": Cement(1.0, 0.38),
    "CP IV": Cement(1.0, 0.38),
    "CP V": Cement(3.0, 0.20),
}


def fictitious_age(age: Array, temperature: Array, alpha: float = 1.0) -> Array:
    """The age of concrete that has hardened at a constant temperature (A.2.4.1)."""
    return alpha * age * (temperature + 10) / 30


def fictitious_thickness(Ac: Array, perimeter: Array, U: Array) -> Array:
    """hfic of a section whose `perimeter` is open to the air (A.2.4.2)."""
    return (1 + np.exp(0.1 * U - 7.8)) * 2 * Ac / perimeter


def creep_development(t: Array, hfic: Array) -> Array:
    """βf: the share of the irreversible creep that belongs to fictitious ages before t (A.2.2.3)."""
    h = _in_metres(hfic)
    A = 42 * h**3 - 350 * h**2 + 588 * h + 113
    B = 768 * h**3 - 3060 * h**2 + 3234 * h - 23
    C = -200 * h**3 + 13 * h**2 + 1090 * h + 183
    D = 7579 * h**3 - 31916 * h**2 + 35343 * h + 1931
    return (t**2 + A * t + B) / (t**2 + C * t + D)


def creep_coefficient(
    fck: Array, hfic: Array, U: Array, temperature: Array, t0: Array, cement: Cement
) -> Array:
    """φ(∞, t0) = φa + φf∞·(1 − βf) + φd∞ for a load applied at the real age t0; † from C50 (A.2.2.3)."""
    high_strength = fck >= 50
    rapid = np.where(high_strength, 1.4, 0.8) * (1 - np.exp(-cement.s * np.sqrt(28 / t0)))
    cm = hfic / 10
    flow = np.where(high_strength, 0.45, 1.0) * (4.45 - 0.035 * U) * (42 + cm) / (20 + cm)
    past = creep_development(fictitious_age(t0, temperature, cement.alpha), hfic)
    return rapid + flow * (1 - past) + DELAYED_ELASTIC


def shrinkage_development(t: Array, hfic: Array) -> Array:
    """βs: the share of the shrinkage that belongs to fictitious ages before t (A.2.3.2)."""
    h, tau = _in_metres(hfic), t / 100
    B = 116 * h**3 - 282 * h**2 + 220 * h - 4.8
    C = 2.5 * h**3 - 8.8 * h + 40.7
    D = -75 * h**3 + 585 * h**2 + 496 * h - 6.8
    E = -169 * h**4 + 88 * h**3 + 584 * h**2 - 39 * h + 0.8
    return (tau**3 + 40 * tau**2 + B * tau) / (tau**3 + C * tau**2 + D * tau + E)


def shrinkage_strain(hfic: Array, U: Array, temperature: Array, t0: Array) -> Array:
    """εcs(∞, t0) = ε1s·ε2s·(1 − βs), negative, for concrete that dries from the real age t0 (A.2.3.2)."""
    climate = 1e-4 * (-8.09 + U / 15 - U**2 / 2284 - U**3 / 133_765 + U**4 / 7_608_150)
    cm = hfic / 10
    size = (33 + 2 * cm) / (20.8 + 3 * cm)
    return climate * size * (1 - shrinkage_development(fictitious_age(t0, temperature), hfic))


def _in_metres(hfic: Array) -> Array:
    """The thickness as the two development curves take it."""
    return np.clip(hfic / 1000, 0.05, 1.6)
