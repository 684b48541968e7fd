"""ANSI/AISC 360-22, F2 and F3: doubly symmetric I-sections with a compact web, in bending."""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.steel_bending import Girder
from codes.combinations import Factors
from codes.mechanics.bending_curve import BendingByCurves, Curve, welded_flange
from codes.requirements import Requirement
from codes.steps import step


def lateral_curve(girder: Girder) -> Curve:
    """Lateral-torsional buckling, against the unbraced length (F2.2)."""
    section, Fy, E, Lb, Cb = girder
    Sx = section.W
    rts = step("rts", "Effective radius of gyration", np.sqrt(np.sqrt(section.Iy * section.Cw) / Sx), "mm")
    j = step("j", "Relative torsion constant", section.J / (Sx * section.ho))
    Lp = step("Lp", "Limit of plastic behaviour", 1.76 * section.ry * np.sqrt(E / Fy), "mm")
    Lr = 1.95 * rts * E / (0.7 * Fy) * np.sqrt(j + np.sqrt(j**2 + 6.76 * (0.7 * Fy / E) ** 2))
    Lr = step("Lr", "Limit of inelastic buckling", Lr, "mm")

    def Mcr(L: Array) -> Array:
        return Sx * np.pi**2 * E / (L / rts) ** 2 * np.sqrt(1 + 0.078 * j * (L / rts) ** 2)

    return Curve(Lb, Lp, Lr, 0.7 * Fy * Sx, Mcr, Cb)


def flange_curve(girder: Girder) -> Curve:
    """Local buckling of the flange (F3.2). A rolled one differs only in λr (table B4.1b)."""
    curve = welded_flange(girder)
    return curve if girder.section.welded else curve._replace(elastic_limit=np.sqrt(girder.E / girder.fy))


class AiscBending(BendingByCurves):
    factors: ClassVar = {"bending": {"phi": 0.9}}  # F1
    clauses: ClassVar = {"bending": "F2 and F3", "web in bending": "table B4.1b"}
    symbols: ClassVar = {
        **dict.fromkeys(("rts", "Lp", "Lr", "Mcr,LT", "MLT"), "F2.2"),
        **dict.fromkeys(("λp,f", "λr,f"), "table B4.1b"),
        **dict.fromkeys(("Mcr,f", "Mf"), "F3.2"),
    }

    def bending_scope(self, girder: Girder) -> list[Requirement]:
        limit = 3.76 * np.sqrt(girder.E / girder.fy)
        return [Requirement("web", self.clause("web in bending"), girder.section.web_ratio, limit)]

    def flange_curve(self, girder: Girder) -> Curve:
        return flange_curve(girder)

    def lateral_curve(self, girder: Girder) -> Curve:
        return lateral_curve(girder)

    def bending_factor(self, factor: Factors) -> Array:
        return factor["phi"]
