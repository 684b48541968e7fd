"""Shear in EN 1992-1-1:2004 (6.2) and in its 2023 edition (8.2), with the recommended values.

The 2023 clauses follow the final draft. Neither edition's allowance for a load near a support is taken.
"""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.bending import design_yield
from codes.checks.shear import ShearWithStirrups, Truss, Web, angle_outside, cot
from codes.combinations import Factors
from codes.requirements import Caution
from codes.steps import gives, step


@gives("z", "Lever arm", "mm")
def lever_arm(d: Array) -> Array:
    """z (6.2.3)."""
    return 0.9 * d


@gives("vRd,c", "Shear strength without stirrups", "MPa")
def concrete_stress(d: Array, rho: Array, fck: Array, gamma_c: Array) -> Array:
    """VRd,c/(b·d) (equations 6.2 and 6.3N)."""
    k = step("k", "Size factor", np.minimum(1 + np.sqrt(200 / d), 2.0))
    v_min = step("vmin", "Least shear strength", 0.035 * k**1.5 * np.sqrt(fck), "MPa")
    return np.maximum(0.18 / gamma_c * k * np.cbrt(100 * np.minimum(rho, 0.02) * fck), v_min)


@gives("ddg", "Roughness of the crack", "mm")
def roughness(fck: Array, D_lower: Array) -> Array:
    """ddg (2023: 8.2.1). Above C60 the crack runs through the aggregate."""
    return np.minimum(16 + D_lower * np.minimum(60 / fck, 1.0) ** 2, 40.0)


@gives("τRd,c", "Shear strength without stirrups", "MPa")
def concrete_stress_2023(d: Array, rho: Array, fck: Array, ddg: Array, fyd: Array, gamma_v: Array) -> Array:
    """τRd,c, which acts on b·z (2023: equations 8.27 and 8.20)."""
    tau_min = step("τRdc,min", "Least shear strength", 11 / gamma_v * np.sqrt(fck / fyd * ddg / d), "MPa")
    return np.maximum(0.66 / gamma_v * np.cbrt(100 * rho * fck * ddg / d), tau_min)


@gives("cotθ", "Slope of the struts")
def best_cot_theta(tie: Array, strut: Array) -> Array:
    """The cot θ from 1 to 2.5 (6.7N) that is nearest to making stirrups and struts fail together."""
    return np.sqrt(np.clip(strut / np.maximum(tie, 1e-12) - 1, 1, 2.5**2))


def truss(web: Web, fywd: Array, strut: Array) -> Truss:
    """VRd,s and VRd,max, where `strut` is ν·fcd (equations 6.8 and 6.9)."""
    tie = step("σsw", "Strength of the stirrups, spread over the web", web.stirrups / web.b * fywd, "MPa")
    z = lever_arm(web.d)
    cot_theta = best_cot_theta(tie, strut) if web.theta is None else cot(web.theta)
    VRd_s = step("VRd,s", "Shear at which the stirrups yield", web.b * z * tie * cot_theta, "N")
    VRd_max = web.b * z * strut / (cot_theta + 1 / cot_theta)
    return Truss(VRd_s, step("VRd,max", "Shear at which the struts crush", VRd_max, "N"), cot_theta)


class InShear(ShearWithStirrups):
    clauses: ClassVar = {
        "shear without stirrups": "6.2.2", "shear with stirrups": "6.2.3", "least stirrups": "9.2.2",
    }  # fmt: skip
    symbols: ClassVar = {
        "k": "6.2.2", "vmin": "eq. 6.3N", "vRd,c": "eq. 6.2", "VRd,c": "eq. 6.2", "z": "6.2.3",
        "νfcd": "eq. 6.6N", "cotθ": "eq. 6.7N", "VRd,s": "eq. 6.8", "VRd,max": "eq. 6.9",
        "asw,min": "eq. 9.5N",
    }  # fmt: skip
    strongest_class: ClassVar[float] = 90.0

    @gives("VRd,c", "Resistance without stirrups", "N")
    def shear_without_stirrups(self, web: Web, factor: Factors) -> Array:
        return concrete_stress(web.d, web.rho, web.fck, factor["gamma_c"]) * web.b * web.d

    def web_strength(self, fck: Array, factor: Factors) -> Array:
        """ν·fcd (equation 6.6N)."""
        return 0.6 * (1 - fck / 250) * factor["alpha_cc"] * fck / factor["gamma_c"]

    def shear_truss(self, web: Web, factor: Factors) -> Truss:
        fywd = step("fywd", "Design strength of the stirrups", web.fywk / factor["gamma_s"], "MPa")
        strut = step("νfcd", "Strength of the struts", self.web_strength(web.fck, factor), "MPa")
        return truss(web, fywd, strut)

    def shear_resistance(self, web: Web, factor: Factors) -> Array:
        """A shear that the concrete carries alone needs no truss (6.2.1)."""
        return np.maximum(super().shear_resistance(web, factor), self.shear_without_stirrups(web, factor))

    @gives("asw,min", "Least stirrups", "mm²/mm")
    def least_stirrups(self, web: Web) -> Array:
        """Equation 9.5N."""
        return 0.08 * np.sqrt(web.fck) / web.fywk * web.b

    def shear_cautions(self, web: Web, factor: Factors) -> list[Caution]:
        most = self.strongest_class
        return [
            Caution(
                f"{self.name} allows a strut_angle from 21.8° to 45° only.", angle_outside(web, 21.8, 45)
            ),
            Caution(f"{self.name} covers concrete up to C{most:g} only.", web.fck > most),
        ]


class InShear2023(InShear):
    clauses: ClassVar = {
        "shear without stirrups": "8.2.2", "shear with stirrups": "8.2.3", "least stirrups": "12.2",
    }  # fmt: skip
    symbols: ClassVar = dict.fromkeys(InShear.symbols, "8.2.3") | {
        "ddg": "8.2.1", "τRdc,min": "eq. 8.20", "τRd,c": "eq. 8.27", "VRd,c": "8.2.2", "z": "",
        "ηcc": "5.1.6", "asw,min": "12.2",
    }  # fmt: skip
    strongest_class = 100.0

    @gives("VRd,c", "Resistance without stirrups", "N")
    def shear_without_stirrups(self, web: Web, factor: Factors) -> Array:
        ddg, fyd = roughness(web.fck, web.aggregate), design_yield(web.fyk, factor["gamma_s"])
        tau_Rdc = concrete_stress_2023(web.d, web.rho, web.fck, ddg, fyd, factor["gamma_v"])
        return tau_Rdc * web.b * lever_arm(web.d)

    def web_strength(self, fck: Array, factor: Factors) -> Array:
        """ν = 0.5 (8.2.3†) on fcd = ηcc·ktc·fck/γc (5.1.6†), with `alpha_cc` for ktc."""
        eta_cc = step("ηcc", "Brittleness factor", np.minimum(np.cbrt(40 / fck), 1.0))
        return 0.5 * eta_cc * factor["alpha_cc"] * fck / factor["gamma_c"]
