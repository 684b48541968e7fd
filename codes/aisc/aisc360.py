"""ANSI/AISC 360: steel members in compression (chapter E), in bending (F) and in fire (appendix 4).

The formulas that chapter E shares with NBR 8800 are in that standard's module.
"""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.buckling_curve import BendingByCurves, BucklingCurve, welded_flange
from codes.checks.clauses import both, table
from codes.checks.compression import Column, SteelCompression
from codes.checks.fire import SteelInFire, fire_loads
from codes.checks.requirements import Caution, Requirement
from codes.checks.steel_bending import Girder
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

_STILL_COLD, _STEP = 200.0, 0.1
"""The resistance drops at 200 °C (4.2.4d). The drop is spread over 0.1 °C, so that a column whose load lies
within it has a critical temperature at which it just meets its check."""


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


def lateral_curve(girder: Girder) -> BucklingCurve:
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

    return BucklingCurve(Lb, Lp, Lr, 0.7 * Fy * Sx, Mcr, Cb)


def flange_curve(girder: Girder) -> BucklingCurve:
    """Local buckling of the flange (F3.2). A rolled one differs only in λr (table B4.1b)."""
    curve = welded_flange(girder)
    return curve if girder.section.welded else curve._replace(elastic_limit=np.sqrt(girder.E / girder.fy))


class AISC360_22(SteelCompression, BendingByCurves):
    name = "AISC 360-22"
    combination = ASCE_7_22
    factors: ClassVar = {"compression": {"phi": 0.9}, "bending": {"phi": 0.9}}  # E1, F1
    clauses: ClassVar = {
        "compression": both("E3, E4", "E7"),
        "bending": both("F2", "F3"),
        "web in bending": table("B4.1b"),
    }
    symbols: ClassVar = {
        "χ": "E3", "Nef": "E3", "Nez": "E4", "Aef": "E7", "ρf": "E7.1", "ρw": "E7.1", "kc": table("B4.1"),
        **dict.fromkeys(("rts", "Lp", "Lr", "Mcr,LT", "MLT"), "F2.2"),
        **dict.fromkeys(("λp,f", "λr,f"), table("B4.1b")),
        **dict.fromkeys(("Mcr,f", "Mf"), "F3.2"),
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


class AISC360_22_Fire(Appendix4):
    name = "AISC 360-22 fire"
    cold = AISC360_22()
    clauses: ClassVar = {"compression": "4.2.4d"}

    def is_slender(self, column: Column) -> Array:
        return self.cold.is_slender(column)

    def compression_resistance(self, column: Column, slender: Array) -> Array:
        A = column.section.A
        hot = hot_stress(column.fy, column.Ne / A, column.temperature) * A
        heated = np.clip((column.temperature - _STILL_COLD) / _STEP, 0, 1)
        if np.all(heated == 1):
            return hot
        return heated * hot + (1 - heated) * self.cold.compression_resistance(column, slender)

    def compression_cautions(self, column: Column) -> list[Caution]:
        slender = Caution(
            "AISC 360-22 fire covers only plates that are not slender. Above 200 °C this section's local "
            "buckling is left out, so its resistance and critical temperature are too high. Choose thicker "
            "plates, or EN 1993-1-2:2005.",
            nbr8800.plate_utilisation(column.section, column.fy, column.E) > 1,  # whatever the `cold` code
        )
        return [*super().compression_cautions(column), slender]
