"""ACI 440.1R-06, ACI 440.1R-15 and ACI 440.11-22†: a rectangle with FRP bars in bending and in shear.

Clause numbers are those of ACI 440.1R-06. Loads combine as in ACI 318.
"""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.aci import aci318
from codes.checks.clauses import table
from codes.checks.frp import FrpBending, FrpSection
from codes.checks.shear import ConcreteShear, Web
from codes.combinations import ASCE_7_05, Factors
from codes.steps import gives, step

ENVIRONMENT = {
    "carbon": {"interior": 1.0, "exterior": 0.9},
    "glass": {"interior": 0.8, "exterior": 0.7},
    "aramid": {"interior": 0.9, "exterior": 0.8},
}
"""CE, which turns the guaranteed strength into ffu (table 7.1). Only glass indoors is validated."""


@gives("ρf", "Ratio of the tension bars")
def bar_ratio(b: Array, d: Array, Af: Array) -> Array:
    return Af / (b * d)


@gives("ρfb", "Balanced ratio")
def balanced_ratio(fc: Array, ffu: Array, Ef: Array) -> Array:
    """ρb, at which the bars break just as the concrete crushes (eq. 8-3)."""
    e = aci318.CRUSHING_STRAIN * Ef
    return 0.85 * aci318.beta_1(fc) * fc / ffu * e / (e + ffu)


@gives("ff", "Stress of the bars at failure", "MPa")
def bar_stress(rho: Array, fc: Array, ffu: Array, Ef: Array) -> Array:
    """ff when the section fails (eq. 8-4c)."""
    e = aci318.CRUSHING_STRAIN * Ef
    return np.minimum(np.sqrt(e**2 / 4 + 0.85 * aci318.beta_1(fc) * fc * e / rho) - e / 2, ffu)


@gives("Mn", "Nominal moment", "N·mm")
def nominal_moment(b: Array, d: Array, Af: Array, fc: Array, ffu: Array, Ef: Array) -> Array:
    """Mn by crushing (eq. 8-5) or, at ρb and below, by rupture with the balanced depth cb (eq. 8-6)."""
    rho, e = bar_ratio(b, d, Af), aci318.CRUSHING_STRAIN * Ef
    ff = bar_stress(rho, fc, ffu, Ef)
    crushing = rho * ff * (1 - 0.59 * rho * ff / fc) * b * d**2
    cb = step("cb", "Depth of the neutral axis at balance", d * e / (e + ffu), "mm")
    rupture = Af * ffu * (d - aci318.beta_1(fc) * cb / 2)
    return np.where(rho > balanced_ratio(fc, ffu, Ef), crushing, rupture)[()]


@gives("φ", "Strength reduction factor")
def strength_reduction(balance_ratio: Array, phi_rupture: Array = 0.55, phi_crushing: Array = 0.65) -> Array:
    """φ, which runs straight between ρ/ρb = 1 and 1.4 (eq. 8-7)."""
    return phi_rupture + (phi_crushing - phi_rupture) * np.clip((balance_ratio - 1) / 0.4, 0, 1)


@gives("φ", "Strength reduction factor")
def strength_reduction_2022(
    strain_ratio: Array, phi_rupture: Array = 0.55, phi_crushing: Array = 0.65
) -> Array:
    """φ, which runs straight between εf/εfu = 0.8 and 1 (ACI 440.11-22, table 21.2.2†)."""
    return phi_rupture + (phi_crushing - phi_rupture) * np.clip((1 - strain_ratio) / 0.2, 0, 1)


@gives("Af,min", "Least area of the bars", "mm²")
def least_bars(b: Array, d: Array, fc: Array, ffu: Array) -> Array:
    """Af,min, so that a section which fails by rupture outlasts its own cracking (eq. 8-8†)."""
    return np.maximum(0.41 * np.sqrt(fc), 2.3) * b * d / ffu


# Shear of a web with no stirrups (ACI 440.1R-15, 8.2)


@gives("k", "Relative depth of the neutral axis")
def cracked_depth_ratio(rho_n: Array) -> Array:
    """k, the depth of the elastic neutral axis over d, from ρ times the modular ratio."""
    return np.sqrt(2 * rho_n + rho_n**2) - rho_n


@gives("Vc", "Shear carried by the concrete", "N")
def concrete_shear(b: Array, d: Array, rho: Array, fc: Array, Ef: Array) -> Array:
    """Vc, which the uncracked concrete carries alone (8.2)."""
    Ec = step("Ec", "Modulus of the concrete", 4700 * np.sqrt(fc), "MPa")
    rho_n = step("ρn", "Ratio of the bars times the modular ratio", rho * Ef / Ec)
    return 0.4 * np.sqrt(fc) * b * cracked_depth_ratio(rho_n) * d


class ACI440_1R_06(FrpBending):
    name = "ACI 440.1R-06"
    combination = ASCE_7_05
    factors: ClassVar = {"frp": {"phi_rupture": 0.55, "phi_crushing": 0.65}}
    clauses: ClassVar = {"bending": "8.2", "least bars": "8.2.4"}
    symbols: ClassVar = {
        "CE": table("7.1"), "ρfb": "eq. 8-3", "ff": "eq. 8-4c", "Mn": "eq. 8-5, 8-6", "cb": "eq. 8-6",
        "φ": "eq. 8-7", "Af,min": "eq. 8-8",
    }  # fmt: skip
    fibres: ClassVar = tuple(ENVIRONMENT)

    def environment_reduction(self, fibre: str, exposure: str) -> float:
        return ENVIRONMENT[fibre][exposure]

    def balanced_ratio(self, fc: Array, ffu: Array, Ef: Array) -> Array:
        return balanced_ratio(fc, ffu, Ef)

    def frp_moment(self, section: FrpSection) -> Array:
        return nominal_moment(*section)

    def frp_reduction(self, section: FrpSection, factor: Factors) -> Array:
        b, d, Af, *materials = section
        balance = bar_ratio(b, d, Af) / self.balanced_ratio(*materials)
        return strength_reduction(balance, factor["phi_rupture"], factor["phi_crushing"])

    def least_bars(self, section: FrpSection) -> Array:
        return least_bars(section.b, section.d, section.fc, section.ffu)


class ACI440_1R_15(ACI440_1R_06, ConcreteShear):
    name = "ACI 440.1R-15"
    factors: ClassVar = {"shear": {"phi": 0.75}}  # 8.1.1†
    clauses: ClassVar = {"bending": "7.2", "least bars": "7.2.4", "shear without stirrups": "8.2"}
    symbols: ClassVar = dict.fromkeys(ACI440_1R_06.symbols, "") | {
        "Mn": "7.2",
        "Af,min": "7.2.4",
        "Vc": "8.2",
    }
    frp_bars = True

    def shear_without_stirrups(self, web: Web, factor: Factors) -> Array:
        return factor["phi"] * concrete_shear(web.b, web.d, web.rho, web.fck, web.Ef)


class ACI440_11_22(ACI440_1R_06):
    """Its rule for shear is not that of ACI 440.1R-15, and is not covered."""

    name = "ACI 440.11-22"
    clauses: ClassVar = {"bending": "9.5.1.1", "least bars": "9.6.1.2"}
    symbols: ClassVar = dict.fromkeys(ACI440_1R_06.symbols, "") | {"φ": table("21.2.2"), "Af,min": "9.6.1.2"}
    fibres: ClassVar = ("glass",)

    def environment_reduction(self, fibre: str, exposure: str) -> float:
        return 0.85

    def frp_reduction(self, section: FrpSection, factor: Factors) -> Array:
        b, d, Af, fc, ffu, Ef = section
        strain = bar_stress(bar_ratio(b, d, Af), fc, ffu, Ef) / ffu
        return strength_reduction_2022(strain, factor["phi_rupture"], factor["phi_crushing"])
