"""One-way shear in ACI 318-19 (22.5), for concrete of normal weight."""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.shear import ShearWithStirrups, Truss, Web, angle_outside
from codes.combinations import Factors
from codes.requirements import Caution
from codes.steps import gives, step

MOST_ROOT = 8.3  # √fc, with less than the least stirrups (22.5.3.1†)
MOST_FYT = 420.0  # table 20.2.2.4(a)


@gives("λs", "Size factor")
def size_effect(d: Array) -> Array:
    """λs (22.5.5.1.3)."""
    return np.minimum(np.sqrt(2 / (1 + 0.004 * d)), 1.0)


@gives("Vc", "Shear carried by the concrete", "N")
def concrete_below_least(web: Web) -> Array:
    """Vc with less than the least stirrups (table 22.5.5.1, c; 22.5.5.1.1)."""
    share = np.minimum(0.66 * size_effect(web.d) * np.cbrt(web.rho), 0.42)
    return share * np.minimum(np.sqrt(web.fck), MOST_ROOT) * web.b * web.d


@gives("Vc", "Shear carried by the concrete", "N")
def concrete_with_least(web: Web) -> Array:
    """Vc with the least stirrups or more (table 22.5.5.1, a and b; 22.5.5.1.1)."""
    return np.clip(0.66 * np.cbrt(web.rho), 0.17, 0.42) * np.sqrt(web.fck) * web.b * web.d


@gives("asw,min", "Least stirrups", "mm²/mm")
def least_stirrups(b: Array, fc: Array, fyt: Array) -> Array:
    """Av,min/s (table 9.6.3.4)."""
    return np.maximum(0.062 * np.sqrt(fc), 0.35) * b / fyt


class InShear(ShearWithStirrups):
    factors: ClassVar = {"shear": {"phi": 0.75}}  # table 21.2.1
    clauses: ClassVar = {
        "shear without stirrups": "22.5.5.1", "shear with stirrups": "22.5.1", "least stirrups": "9.6.3.4",
    }  # fmt: skip
    symbols: ClassVar = {
        "λs": "22.5.5.1.3", "Vc": "table 22.5.5.1", "Vs": "22.5.8.5.3", "Vs,max": "22.5.1.2",
        "asw,min": "table 9.6.3.4",
    }  # fmt: skip

    def shear_without_stirrups(self, web: Web, factor: Factors) -> Array:
        return factor["phi"] * concrete_below_least(web)

    def shear_truss(self, web: Web, factor: Factors) -> Truss:
        """Vs is that of 22.5.8.5.3, and its limit that of 22.5.1.2."""
        enough = web.stirrups >= self.least_stirrups(web) * (1 - 1e-7)  # whichever way the last digit falls
        Vc = np.where(enough, concrete_with_least(web), concrete_below_least(web))
        Vc = step("Vc", "Shear carried by the concrete", Vc, "N")
        fyt = np.minimum(web.fywk, MOST_FYT)
        Vs = step("Vs", "Shear carried by the stirrups", web.stirrups * fyt * web.d, "N")
        Vs_max = step("Vs,max", "Most that stirrups may carry", 0.66 * np.sqrt(web.fck) * web.b * web.d, "N")
        return Truss(factor["phi"] * (Vc + Vs), factor["phi"] * (Vc + Vs_max))

    def least_stirrups(self, web: Web) -> Array:
        return least_stirrups(web.b, web.fck, np.minimum(web.fywk, MOST_FYT))

    def shear_cautions(self, web: Web, factor: Factors) -> list[Caution]:
        text = f"{self.name} has its struts at 45°, so strut_angle has no effect."
        return [Caution(text, angle_outside(web, 45, 45))]
