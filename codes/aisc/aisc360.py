"""ANSI/AISC 360: steel members in compression (chapter E), bending (F), both (H) and fire (appendix 4).

The formulas that chapters E and H share with NBR 8800 are in that standard's module.
"""

from typing import Any, ClassVar

import numpy as np

from codes import Array
from codes.checks.beam_column import BeamColumn, Classes, Demand, Resistances, SteelBeamColumn
from codes.checks.buckling_curve import BendingByCurves, BucklingCurve, welded_flange
from codes.checks.clauses import both, table
from codes.checks.compression import Column
from codes.checks.fire import BeamColumnInFire, SteelInFire, fire_loads
from codes.checks.requirements import Caution, Requirement
from codes.checks.steel_bending import Girder, Moments
from codes.combinations import ASCE_7_22, Factors
from codes.mechanics.i_section import ISection
from codes.mechanics.tabulated import Tabulated
from codes.nbr import nbr8800, nbr14323
from codes.nbr.nbr8800 import NBR8800_2008
from codes.steps import gives, since, step

# Table
_CELSIUS = (20, 93, 204, 316, 399, 427, 538, 649, 760, 871, 982, 1093, 1204)
ky = Tabulated(_CELSIUS, (1, 1, 1, 1, 1, 0.94, 0.66, 0.35, 0.16, 0.07, 0.04, 0.02, 0))
kE = Tabulated(_CELSIUS, (1, 1, 0.9, 0.78, 0.7, 0.67, 0.49, 0.22, 0.11, 0.07, 0.05, 0.02, 0))
kp = Tabulated(_CELSIUS, (1, 1, 0.8, 0.58, 0.42, 0.4, 0.29, 0.13, 0.06, 0.04, 0.03, 0.01, 0))

_STILL_COLD, _STEP = 200.0, 0.1
"""The resistance drops at 200 °C (4.2.4d). The drop is spread over 0.1 °C, so that a member whose load lies
within it has a critical temperature at which it just meets its check."""


def _past_the_drop(temperature: Array, hot: Array, cold: Array) -> Array:
    """The `cold` resistance up to 200 °C, and the `hot` one above."""
    heated = np.clip((temperature - _STILL_COLD) / _STEP, 0, 1)
    return hot if np.all(heated == 1) else heated * hot + (1 - heated) * cold


def _reductions(temperature: Array) -> tuple[Array, Array]:
    strength = step("ky", "Share of the yield strength that is left", np.maximum(ky(temperature), 1e-12))
    stiffness = step("kE", "Share of the modulus that is left", np.maximum(kE(temperature), 1e-12))
    return strength, stiffness


def _hot_stresses(Fy: Array, Fe: Array) -> tuple[Array, Array]:
    Fy = step("Fy,T", "Yield strength when hot", Fy, "MPa")
    Fe = step("Fe,T", "Elastic buckling stress when hot", Fe, "MPa")
    return Fy, Fe


def is_slender(section: ISection, fy: Array, E: Array, temperature: Array) -> Array:
    """Whether a plate is past its limit (table B4.1) on the hot properties."""
    strength, stiffness = _reductions(temperature)
    return nbr8800.plate_utilisation(section, fy * strength, E * stiffness) > 1


def compression_resistance(
    section: ISection, fy: Array, E: Array, Ne: Array, temperature: Array, slender: Array
) -> Array:
    """Pn of 2005: the column curve of E7 on the hot properties (4.2.4.3b)."""
    strength, stiffness = _reductions(temperature)
    Fy, Fe = _hot_stresses(fy * strength, Ne * stiffness / section.A)
    E, Q = E * stiffness, since(slender, 1.0)
    if np.any(slender):
        f = nbr8800.buckling_reduction(np.sqrt(Fy / Fe)) * Fy  # Fcr with Q = 1 (E7.2)
        f = step("f", "Stress on the web", f, "MPa")
        Qs, Qa = nbr8800.flange_reduction(section, Fy, E), nbr8800.web_reduction(section, f, E)
        Q = np.where(slender, Qs * Qa, Q)
    Q = step("Q", "Reduction for local buckling", Q)
    return nbr8800.buckling_reduction(np.sqrt(Q * Fy / Fe)) * Q * Fy * section.A


@gives("Fn,T", "Buckling stress when hot", "MPa")
def hot_stress(fy: Array, Fe: Array, temperature: Array) -> Array:
    """Fn(T) since 2010, from fy and Fe at 20 °C (4.2.4d)."""
    strength, stiffness = _reductions(temperature)
    Fy_T, Fe_T = _hot_stresses(fy * strength, Fe * stiffness)
    return 0.42 ** np.sqrt(Fy_T / Fe_T) * Fy_T


# Bending of doubly symmetric I-sections with a compact web (F2 and F3)


def lateral_curve(girder: Girder, FL: Array = None) -> BucklingCurve:
    """Lateral-torsional buckling, against the unbraced length (F2.2). A fire gives FL in place of 0.7·Fy."""
    section, Fy, E, Lb, Cb = girder
    FL = 0.7 * Fy if FL is None else FL
    Sx = section.W
    rts = step("rts", "Effective radius of gyration", np.sqrt(np.sqrt(section.Iy * section.Cw) / Sx), "mm")
    j = step("j", "Relative torsion constant", section.J / (Sx * section.ho))
    Lp = step("Lp", "Limit of plastic behaviour", 1.76 * section.ry * np.sqrt(E / Fy), "mm")
    Lr = 1.95 * rts * E / FL * np.sqrt(j + np.sqrt(j**2 + 6.76 * (FL / E) ** 2))
    Lr = step("Lr", "Limit of inelastic buckling", Lr, "mm")

    def Mcr(L: Array) -> Array:
        return Sx * np.pi**2 * E / (L / rts) ** 2 * np.sqrt(1 + 0.078 * j * (L / rts) ** 2)

    return BucklingCurve(Lb, Lp, Lr, FL * Sx, Mcr, Cb)


def flange_curve(girder: Girder) -> BucklingCurve:
    """Local buckling of the flange (F3.2). A rolled one differs only in λr (table B4.1b)."""
    curve = welded_flange(girder)
    return curve if girder.section.welded else curve._replace(elastic_limit=np.sqrt(girder.E / girder.fy))


def hot_moments(girder: Girder) -> Moments:
    """Mn(T) of a compact section above 200 °C. The curve has no plateau (4.2.4d, A-4-13 to A-4-19)."""
    strength, stiffness = _reductions(girder.temperature)
    proportional = step("kp", "Share of the proportional limit that is left", kp(girder.temperature))
    FL = np.maximum(girder.fy * (proportional - 0.3 * strength), 1e-12)
    FL = step("FL,T", "Stress at first yield when hot", FL, "MPa")
    Mp = step("Mp,T", "Plastic moment when hot", strength * girder.Mp, "N·mm")
    Lb, _, Lr, Mr, Mcr, Cb = lateral_curve(girder._replace(E=stiffness * girder.E), FL)
    Mr = step("Mr,T", "Moment at first yield", Mr, "N·mm")
    cx = step("cx", "Exponent of the buckling curve", np.minimum(3, 0.6 + girder.temperature / 250))
    inelastic = Mr + (Mp - Mr) * np.maximum(1 - Lb / Lr, 0) ** cx
    lateral = np.minimum(Mp, Cb * np.where(Lb <= Lr, inelastic, Mcr(np.maximum(Lb, 1e-6))))
    return Moments(Mp, Mp, Mp, np.where(Lb > 0, lateral, Mp))


class AISC360_22(SteelBeamColumn, BendingByCurves):
    name = "AISC 360-22"
    combination = ASCE_7_22
    factors: ClassVar = {"compression": {"phi": 0.9}, "bending": {"phi": 0.9}}  # E1, F1
    clauses: ClassVar = {
        "compression": both("E3, E4", "E7"),
        "bending": both("F2", "F3"),
        "web in bending": table("B4.1b"),
        "tension": "D2",
        "interaction": "H1",
    }
    symbols: ClassVar = {
        "χ": "E3", "Nef": "E3", "Nez": "E4", "Aef": "E7", "ρf": "E7.1", "ρw": "E7.1", "kc": table("B4.1"),
        **dict.fromkeys(("rts", "Lp", "Lr", "Mcr,LT", "MLT"), "F2.2"),
        **dict.fromkeys(("λp,f", "λr,f"), table("B4.1b")),
        **dict.fromkeys(("Mcr,f", "Mf"), "F3.2"),
        **dict.fromkeys(("Cm", "B1,x", "B1,y"), "8.1.2"), "My,R": "F6.1",
    }  # fmt: skip
    strongest_steel = 690.0

    def is_slender(self, column: Column) -> Array:
        return nbr8800.plate_utilisation(column.section, column.fy, column.E) > 1

    def compression_resistance(self, column: Column, slender: Array) -> Array:
        return nbr8800.resistance_by_widths(column.section, column.fy, column.E, column.Ne, slender)

    def compression_factor(self, factor: Factors) -> Array:
        return factor["phi"]

    def bending_scope(self, girder: Girder) -> list[Requirement]:
        limit = 3.76 * np.sqrt(girder.E / girder.fy)
        return [Requirement("web", self.clause("web in bending"), girder.section.web_ratio, limit)]

    def flange_curve(self, girder: Girder) -> BucklingCurve:
        return flange_curve(girder)

    def lateral_curve(self, girder: Girder) -> BucklingCurve:
        return lateral_curve(girder)

    def bending_factor(self, factor: Factors) -> Array:
        return factor["phi"]

    def is_compact_flange(self, girder: Girder) -> Array:
        return nbr8800.is_compact_flange(girder)

    def weak_moment(self, girder: Girder, classes: Any) -> Array:
        return nbr8800.weak_moment(girder, most=1.6)

    def interaction(self, member: BeamColumn, classes: Classes, R: Resistances, demand: Demand) -> Array:
        return nbr8800.interaction(member, R, demand)


class Appendix4(SteelInFire):
    """What editions of appendix 4 share. φ is that of chapter E, and serves a `cold` AISC edition too."""

    factors: ClassVar = {
        "compression": fire_loads(1.2, 0.5, 0.2, relieving=0.9) | {"gamma_m_fire": 1.0, "phi": 0.9}
    }  # 4.1.4, E1
    symbols: ClassVar = {"ky": table("A-4.2.1"), "kE": table("A-4.2.1"), "Fn,T": "4.2.4d"}

    def protected_rise(self, conducted: Array, xi: Array, gas_rise: Array) -> Array:
        """The appendix gives no formula, so this is NBR 14323's."""
        return nbr14323.protected_rise(conducted, xi, gas_rise)

    def compression_factor(self, factor: Factors) -> Array:
        return factor["phi"] / factor["gamma_m_fire"]


class AISC360_05(Appendix4):
    name = "AISC 360-05"
    cold = NBR8800_2008()
    clauses: ClassVar = {"compression": "4.2.4.3b"}

    def is_slender(self, column: Column) -> Array:
        return is_slender(column.section, column.fy, column.E, column.temperature)

    def compression_resistance(self, column: Column, slender: Array) -> Array:
        section, fy, E, _, _, temperature = column
        return compression_resistance(section, fy, E, column.Ne, temperature, slender)

    def compression_cautions(self, column: Column) -> list[Caution]:
        withdrawn = Caution(
            "The column curve of AISC 360-05 in fire was withdrawn in 2010: it gives a hot column a quarter "
            'to a half more than the present one. Use "AISC 360-22 fire", as the code or as the reality.'
        )
        return [*super().compression_cautions(column), withdrawn]


class AISC360_22_Fire(Appendix4, BeamColumnInFire):
    name = "AISC 360-22 fire"
    cold = AISC360_22()
    factors: ClassVar = {"bending": Appendix4.factors["compression"]}
    clauses: ClassVar = {
        "compression": "4.2.4d",
        "tension": "4.2.4d(a)",
        "bending": "4.2.4d(e)",
        "interaction": "4.2.4d(h)",
    }
    symbols: ClassVar = {"kp": table("A-4.2.1"), **dict.fromkeys(("FL,T", "Mp,T", "Mr,T", "cx"), "4.2.4d(e)")}

    def is_slender(self, column: Column) -> Array:
        return self.cold.is_slender(column)

    def compression_resistance(self, column: Column, slender: Array) -> Array:
        A = column.section.A
        hot = hot_stress(column.fy, column.Ne / A, column.temperature) * A
        if np.all(column.temperature > _STILL_COLD + _STEP):
            return hot
        return _past_the_drop(column.temperature, hot, self.cold.compression_resistance(column, slender))

    def compression_cautions(self, column: Column) -> list[Caution]:
        slender = Caution(
            "AISC 360-22 fire covers only plates that are not slender. Above 200 °C this section's local "
            "buckling is left out, so its resistance and critical temperature are too high. Choose thicker "
            "plates, or EN 1993-1-2:2005.",
            nbr8800.plate_utilisation(column.section, column.fy, column.E) > 1,  # whatever the `cold` code
            not_checked=True,
        )
        return [*super().compression_cautions(column), slender]

    def yield_left(self, temperature: Array) -> Array:
        return _reductions(temperature)[0]

    def bending_scope(self, girder: Girder) -> list[Requirement]:
        """The plates must be compact at 20 °C."""
        curves = {"web": nbr8800.web_curve(girder), "flange": flange_curve(girder)}
        clause = self.clause("bending")
        return [Requirement(name, clause, x.slenderness, x.plastic_limit) for name, x in curves.items()]

    def bending_classes(self, girder: Girder) -> Any:
        return self.cold.bending_classes(girder)

    def bending_moments(self, girder: Girder, classes: Any) -> Moments:
        both_ways = zip(hot_moments(girder), self.cold.bending_moments(girder, classes), strict=True)
        return Moments(*(_past_the_drop(girder.temperature, hot, cold) for hot, cold in both_ways))

    def bending_factor(self, factor: Factors) -> Array:
        return factor["phi"] / factor["gamma_m_fire"]

    def bending_cautions(self, girder: Girder) -> list[Caution]:
        welded = Caution(
            "AISC 360-22 fire states its curve of lateral-torsional buckling for rolled sections. Here it is "
            "applied to a welded one.",
            np.logical_and(girder.section.welded, girder.length > 0),
        )
        return [*super().bending_cautions(girder), welded]

    def is_compact_flange(self, girder: Girder) -> Array:
        return nbr8800.is_compact_flange(girder)

    def weak_moment(self, girder: Girder, classes: Any) -> Array:
        return self.yield_left(girder.temperature) * nbr8800.weak_moment(girder, most=1.6)

    def interaction(self, member: BeamColumn, classes: Classes, R: Resistances, demand: Demand) -> Array:
        """H1 on the hot resistances, with B1 on the cold E."""
        return nbr8800.interaction(member, R, demand)
