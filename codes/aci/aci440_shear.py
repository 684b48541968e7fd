"""Shear in ACI 440.1R-15 (8.2), of a web with FRP bars and no stirrups."""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.shear import ConcreteShear, Web
from codes.combinations import Factors
from codes.steps import gives, step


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


class InShear(ConcreteShear):
    factors: ClassVar = {"shear": {"phi": 0.75}}  # 8.1.1†
    clauses: ClassVar = {"shear without stirrups": "8.2"}
    symbols: ClassVar = {"Vc": "8.2"}
    frp_bars = True

    def shear_without_stirrups(self, web: Web, factor: Factors) -> Array:
        return factor["phi"] * concrete_shear(web.b, web.d, web.rho, web.fck, web.Ef)
