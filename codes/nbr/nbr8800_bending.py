"""ABNT NBR 8800: doubly symmetric I-sections whose web is not slender, in bending (annex G of 2008)."""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.steel_bending import Girder, Moments
from codes.combinations import Factors
from codes.mechanics.bending_curve import BendingByCurves, Curve, welded_flange
from codes.requirements import Caution, Requirement
from codes.steps import plainly, step


def lateral_curve(girder: Girder, Cb: Array = 1.0) -> Curve:
    """FLT, against λ = Lb/ry (table G.1, note 1). This `Cb`† enters λr and Mcr, and not the straight line."""
    section, fy, E, Lb, _ = girder
    Iy, J, Cw, ry = section.Iy, section.J, section.Cw, section.ry
    Mr = step("Mr,LT", "Moment at first yield", 0.7 * fy * section.W, "N·mm")
    beta1 = step("β1", "Parameter of lateral buckling", Mr / (E * J), "1/mm")
    root = np.sqrt(1 + np.sqrt(1 + 27 * Cw * beta1**2 / (Cb**2 * Iy)))
    elastic_limit = 1.38 * Cb * np.sqrt(Iy * J) / (ry * J * beta1) * root

    def Mcr(slenderness: Array) -> Array:
        L = plainly(slenderness * ry, lambda: Lb)
        return Cb * np.pi**2 * E * Iy / L**2 * np.sqrt(Cw / Iy * (1 + 0.039 * J * L**2 / Cw))

    return Curve(Lb / ry, 1.76 * np.sqrt(E / fy), elastic_limit, Mr, Mcr)


def flange_curve(girder: Girder) -> Curve:
    """FLM† (table G.1, note 6)."""
    section, fy, E, _, _ = girder
    curve = welded_flange(girder)
    if section.welded:
        return curve
    elastic_limit = 0.83 * np.sqrt(E / (0.7 * fy))
    return curve._replace(elastic_limit=elastic_limit, Mcr=lambda ratio: 0.69 * E * section.W / ratio**2)


def web_curve(girder: Girder) -> Curve:
    """FLA† (table G.1). The annex ends at λr, so a sample that passes it keeps Mr."""
    section, fy, E, _, _ = girder
    Mr = fy * section.W
    return Curve(section.web_ratio, 3.76 * np.sqrt(E / fy), 5.70 * np.sqrt(E / fy), Mr, lambda _: Mr)


_IN_THE_TABLE = [f"{symbol},{mode}" for symbol in ("λp", "λr", "Mr", "Mcr") for mode in ("f", "w", "LT")]


class NbrBending2008(BendingByCurves):
    factors: ClassVar = {"bending": {"gamma_a1": 1.1}}
    clauses: ClassVar = {"bending": "5.4.2", "web in bending": "table G.1"}
    symbols: ClassVar = dict.fromkeys(_IN_THE_TABLE, "table G.1")

    def bending_scope(self, girder: Girder) -> list[Requirement]:
        web = web_curve(girder)
        return [Requirement("web", self.clause("web in bending"), web.slenderness, web.elastic_limit)]

    def flange_curve(self, girder: Girder) -> Curve:
        return flange_curve(girder)

    def lateral_curve(self, girder: Girder) -> Curve:
        return lateral_curve(girder)._replace(Cb=girder.Cb)

    def bending_moments(self, girder: Girder, classes: tuple[Array, ...]) -> Moments:
        """The cap of 1.5·W·fy (5.4.2.2) is the Mpl of a solid rectangle, which no I-section reaches."""
        moments = super().bending_moments(girder, classes)
        return moments._replace(web=web_curve(girder).moment(moments.yielding, False, "w"))

    def bending_factor(self, factor: Factors) -> Array:
        return 1 / factor["gamma_a1"]

    def bending_cautions(self, girder: Girder) -> list[Caution]:
        steep = Caution(f"{self.name} allows a Cb of 3 at most.", girder.Cb > 3)
        return [*super().bending_cautions(girder), steep]


class NbrBending2024(NbrBending2008):
    clauses: ClassVar = {"web in bending": "table D.1"}
    symbols: ClassVar = dict.fromkeys(_IN_THE_TABLE, "table D.1")

    def lateral_curve(self, girder: Girder) -> Curve:
        return lateral_curve(girder, girder.Cb)

    def bending_cautions(self, girder: Girder) -> list[Caution]:
        curve = self.lateral_curve(girder)
        disputed = Caution(
            "Two sources disagree on how NBR 8800:2024 takes Cb. Here it enters λr and not the straight "
            "line; by the other, nothing has changed. Compare with NBR 8800:2008.",
            (girder.Cb != 1) & (curve.slenderness > curve.plastic_limit),
        )
        return [*super().bending_cautions(girder), disputed]
