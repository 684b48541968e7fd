"""Shear in ABNT NBR 6118: slabs with no stirrups (19.4.1), and models I and II of a beam (17.4.2)."""

from abc import abstractmethod
from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.shear import ShearWithStirrups, Truss, Web, angle_outside, cot, unfactored
from codes.combinations import Factors
from codes.nbr.nbr6118_strut_tie import effective_strength
from codes.requirements import Caution
from codes.steps import gives, plainly, step

MOST_FYWD = 435.0  # 17.4.2.2
MOST_SLAB_FCK = 60.0  # 19.4.1


@gives("VRd1", "Resistance without stirrups", "N")
def slab_resistance(b: Array, d: Array, rho: Array, fctd: Array) -> Array:
    """VRd1, where at least half the bars reach the support (19.4.1)."""
    tau_Rd = step("τRd", "Shear strength without stirrups", 0.25 * fctd, "MPa")
    k = step("k", "Size factor", np.maximum(1.6 - d / 1000, 1.0))
    return tau_Rd * k * (1.2 + 40 * np.minimum(rho, 0.02)) * b * d


def model_1(web: Web, fctd: Array, fcd2: Array, fywd: Array) -> Truss:
    """VRd3 and VRd2 with struts at 45°, where fcd2 is αv2·fcd (17.4.2.2)."""
    Vc0, Vsw = _shares(web, fctd, fywd, 1.0)
    return Truss(_yielding(Vc0 + Vsw), _crushing(0.27 * fcd2 * web.b * web.d))


def model_2(web: Web, fctd: Array, fcd2: Array, fywd: Array) -> Truss:
    """VRd3 and VRd2 with struts at θ (17.4.2.3).

    Vc1 falls from Vc0 at VSd = Vc0 to nothing at VSd = VRd2. VRd3 is the VSd that equals Vc1 + Vsw.
    """
    cot_theta = cot(web.theta)
    Vc0, Vsw = _shares(web, fctd, fywd, cot_theta)
    VRd2 = _crushing(0.54 * fcd2 * web.b * web.d * cot_theta / (1 + cot_theta**2))
    return Truss(_yielding(Vc0 + Vsw * np.maximum(1 - Vc0 / VRd2, 0)), VRd2, cot_theta)


def _shares(web: Web, fctd: Array, fywd: Array, cot_theta: Array) -> tuple[Array, Array]:
    Vc0 = step("Vc0", "Shear carried by the concrete", 0.6 * fctd * web.b * web.d, "N")
    Vsw = step("Vsw", "Shear carried by the stirrups", web.stirrups * 0.9 * web.d * fywd * cot_theta, "N")
    return Vc0, Vsw


def _yielding(VRd3: Array) -> Array:
    return step("VRd3", "Shear at which the stirrups yield", VRd3, "N")


def _crushing(VRd2: Array) -> Array:
    return step("VRd2", "Shear at which the struts crush", VRd2, "N")


class InShear(ShearWithStirrups):
    clauses: ClassVar = {
        "shear without stirrups": "19.4.1", "shear with stirrups": "17.4.2", "least stirrups": "17.4.1.1.1",
    }  # fmt: skip
    symbols: ClassVar = {
        **dict.fromkeys(("τRd", "k", "VRd1"), "19.4.1"),
        **dict.fromkeys(("fctd", "fywd", "Vc0", "Vsw", "VRd2", "VRd3"), "17.4.2"),
        "asw,min": "17.4.1.1.1",
    }

    @abstractmethod
    def tensile_strength(self, fck: Array) -> Array:
        """fct,m."""

    def shear_without_stirrups(self, web: Web, factor: Factors) -> Array:
        fctd = self._fctd(plainly(np.minimum(web.fck, MOST_SLAB_FCK), lambda: web.fck), factor)
        return slab_resistance(web.b, web.d, web.rho, fctd)

    def shear_truss(self, web: Web, factor: Factors) -> Truss:
        fctd, fcd2 = self._fctd(web.fck, factor), effective_strength(web.fck, factor["gamma_c"])
        fywd = np.minimum(web.fywk / factor["gamma_s"], MOST_FYWD)
        fywd = step("fywd", "Design strength of the stirrups", fywd, "MPa")
        return (model_1 if web.theta is None else model_2)(web, fctd, fcd2, fywd)

    def nominal_shear(self, web: Web, factor: Factors) -> Array:
        """The limit on fywd has the standard's γs in it, so that γs is taken out of the limit too."""
        gamma_s = self.factors_for(InShear)["gamma_s"]
        return self.shear_resistance(
            web._replace(stirrups=gamma_s * web.stirrups), {**unfactored(factor), "gamma_s": gamma_s}
        )

    @gives("asw,min", "Least stirrups", "mm²/mm")
    def least_stirrups(self, web: Web) -> Array:
        return 0.2 * self.tensile_strength(web.fck) / web.fywk * web.b

    def shear_cautions(self, web: Web, factor: Factors) -> list[Caution]:
        return [
            Caution(
                f"{self.name} asks for stirrups where b is less than 5·d, and its formula without them is "
                "for slabs. Give stirrups, or the whole width of the slab.",
                (web.stirrups == 0) & (web.b < 5 * web.d),
            ),
            Caution(
                f"{self.name} holds fywd to {MOST_FYWD:g} MPa, so a higher fywk or a lower gamma_s adds "
                "nothing to the design resistance.",
                (web.stirrups > 0) & (web.fywk / factor["gamma_s"] > MOST_FYWD),
            ),
            Caution(f"{self.name} allows a strut_angle from 30° to 45° only.", angle_outside(web, 30, 45)),
            Caution(f"{self.name} covers concrete up to C90 only.", web.fck > 90),
        ]

    @gives("fctd", "Design tensile strength", "MPa")
    def _fctd(self, fck: Array, factor: Factors) -> Array:
        """fctk,inf/γc."""
        return 0.7 * self.tensile_strength(fck) / factor["gamma_c"]
