"""EN 1993-1-1:2005: steel members in compression and in bending, with the recommended national values."""

from typing import ClassVar, NamedTuple

import numpy as np

from codes import Array
from codes.checks.clauses import both, table
from codes.checks.compression import Column, SteelCompression
from codes.checks.requirements import Requirement
from codes.checks.steel_bending import Girder, Moments, SteelBending
from codes.combinations import EN_6_10, Factors
from codes.mechanics.i_section import ISection
from codes.steps import gives, plainly, since, step

G = 81_000.0  # 3.2.6
_GAMMAS = {"gamma_m0": 1.0, "gamma_m1": 1.0}  # 6.1
_A0, _A, _B, _C, _D = 0.13, 0.21, 0.34, 0.49, 0.76  # α of each buckling curve (tables 6.1 and 6.3)


@gives("ε", "Factor for the grade")
def epsilon(fy: Array) -> Array:
    return np.sqrt(235 / fy)


@gives("c", "Outstand of the flange", "mm")
def outstand(section: ISection) -> Array:
    """c of a flange (table 5.2)."""
    return np.maximum(section.bf - section.tw - 2 * section.r, 1e-6) / 2


def is_class_4(section: ISection, epsilon: Array) -> Array:
    """Whether the section is class 4 in compression (table 5.2)."""
    return (outstand(section) / section.tf > 14 * epsilon) | (section.web_ratio > 42 * epsilon)


@gives("Aeff", "Effective area", "mm²")
def effective_area(section: ISection, fy: Array, slender: Array) -> Array:
    """Aeff (4.4 of EN 1993-1-5), or A for plates known not to be `slender`."""
    if not np.any(slender):
        return since(slender, section.A)
    c = outstand(section)
    web = np.maximum(section.web_ratio / (28.4 * epsilon(fy) * np.sqrt(4.0)), 0.673)
    flange = np.maximum(c / section.tf / (28.4 * epsilon(fy) * np.sqrt(0.43)), 0.748)
    web = step("λp,w", "Reduced slenderness of the web", web)
    flange = step("λp,f", "Reduced slenderness of the flange", flange)
    rho_web = step("ρw", "Effective share of a plate", np.minimum(1, (web - 0.22) / web**2))
    rho_flange = step("ρf", "Effective share of a plate", np.minimum(1, (flange - 0.188) / flange**2))
    lost = (1 - rho_web) * section.h * section.tw + 4 * (1 - rho_flange) * c * section.tf
    return section.A - slender * lost


def buckling_reduction(slenderness: Array, alpha: Array, mode: str = "") -> Array:
    """χ (6.3.1.2), and χLT in the general case (6.3.2.2). `mode` is the suffix of its symbols."""
    slenderness = step(f"λ{mode}", "Reduced slenderness", slenderness)
    alpha = step(f"α{mode}", "Imperfection factor", alpha)
    phi = (1 + alpha * np.maximum(slenderness - 0.2, 0) + slenderness**2) / 2
    phi = step(f"Φ{mode}", "Term of the buckling curve", phi)
    chi = np.where(slenderness <= 0.2, 1.0, 1 / (phi + np.sqrt(phi**2 - slenderness**2)))
    return step(f"χ{mode}", "Reduction for buckling", chi)


def column_imperfections(section: ISection, fy: Array) -> tuple[Array, Array]:
    """α about the strong axis and about the weak one (table 6.2). S460 is any fy from 460 MPa on."""
    if section.welded:
        return np.where(section.tf <= 40, _B, _C), np.where(section.tf <= 40, _C, _D)
    deep = section.d / section.bf > 1.2
    rows = [deep & (section.tf <= 40), deep | (section.tf <= 100)]
    S460 = np.select(rows, [_A0, _A], _C)
    strong, weak = np.select(rows, [_A, _B], _D), np.select(rows, [_B, _C], _D)
    return np.where(fy >= 460, S460, strong), np.where(fy >= 460, S460, weak)


def beam_imperfection(section: ISection) -> Array:
    """αLT of a rolled or a welded† section (table 6.4)."""
    deep = section.d / section.bf > 2
    return np.where(deep, _D, _C) if section.welded else np.where(deep, _B, _A)


@gives("Mcr", "Elastic critical moment", "N·mm")
def critical_moment(girder: Girder) -> Array:
    """Mcr between fork supports, for a load at the shear centre. The standard leaves it to the designer."""
    section, _, E, length, C1 = girder
    Iz, Iw, It = section.Iy, section.Cw, section.J
    Ncr = np.pi**2 * E * Iz / np.maximum(length, 1e-6) ** 2
    Ncr = step("Ncr", "Elastic load of flexural buckling", Ncr, "N")
    return C1 * Ncr * np.sqrt(Iw / Iz + step("G", "Shear modulus", G, "MPa") * It / Ncr)


class ColumnClasses(NamedTuple):
    class_4: Array
    alpha_strong: Array
    alpha_weak: Array


class BeamClasses(NamedTuple):
    class_3_flange: Array
    class_3_web: Array
    alpha: Array


class EN1993_1_1_2005(SteelCompression, SteelBending):
    """γM1 acts only where buckling takes something off the section's resistance (6.3.1.2, 6.3.2.2)."""

    name = "EN 1993-1-1:2005"
    combination = EN_6_10
    factors: ClassVar = {"compression": _GAMMAS, "bending": _GAMMAS}
    clauses: ClassVar = {"compression": "6.3.1", "bending": both("6.2.5", "6.3.2.2"), "classes": table("5.2")}
    symbols: ClassVar = {
        **dict.fromkeys(("ε", "c", "Mf", "Mw"), table("5.2")),
        **{f"{symbol}{axis}": "6.3.1.2" for symbol in "λΦχ" for axis in "yz"},
        **dict.fromkeys(("λLT", "ΦLT", "χLT"), "6.3.2.2"),
        **{"αy": table("6.2"), "αz": table("6.2"), "αLT": table("6.4"), "Aeff": "EN 1993-1-5, 4.4"},
    }
    strongest_steel = 460.0

    def is_slender(self, column: Column) -> ColumnClasses:
        """Whether the section is class 4, with its buckling curves: the nominal column decides those too."""
        section, fy = column.section, column.fy
        return ColumnClasses(is_class_4(section, epsilon(fy)), *column_imperfections(section, fy))

    def compression_resistance(self, column: Column, slender: ColumnClasses) -> Array:
        """χ·A·fy. Torsional buckling takes the curve of the weak axis (6.3.1.4)."""
        section, fy, E, length, torsional, _ = column
        squash = effective_area(section, fy, slender.class_4) * fy
        Ix, Iy = section.Ix, section.Iy
        Ncr_y = step("Ncr,y", "Elastic load about the strong axis", np.pi**2 * E * Ix / length**2, "N")
        Ncr_z = step("Ncr,z", "Elastic load about the weak axis", np.pi**2 * E * Iy / length**2, "N")
        if torsional:
            Ncr_z = np.minimum(Ncr_z, section.torsional_load(E, length))
        chi_y = buckling_reduction(np.sqrt(squash / Ncr_y), slender.alpha_strong, "y")
        chi_z = buckling_reduction(np.sqrt(squash / Ncr_z), slender.alpha_weak, "z")
        return np.minimum(chi_y, chi_z) * squash

    def compression_factor(self, factor: Factors) -> Array:
        return 1 / factor["gamma_m1"]

    def design_compression(self, column: Column, factor: Factors) -> Array:
        classes = self.is_slender(column)
        area = effective_area(column.section, column.fy, classes.class_4)
        Nc = step("Nc", "Squash load", area * column.fy, "N")
        Nb = step("Nb", "Buckling load", self.compression_resistance(column, classes), "N")
        Nc_Rd = Nc / factor["gamma_m0"]
        return np.where(Nb < Nc, np.minimum(Nc_Rd, Nb * self.compression_factor(factor)), Nc_Rd)[()]

    def bending_scope(self, girder: Girder) -> list[Requirement]:
        """The limits of class 3. A girder of class 4 is not covered."""
        section, clause = girder.section, self.clause("classes")
        return [
            Requirement("web", clause, section.web_ratio, 124 * epsilon(girder.fy)),
            Requirement("flange", clause, outstand(section) / section.tf, 14 * epsilon(girder.fy)),
        ]

    def bending_classes(self, girder: Girder) -> BeamClasses:
        """Whether the flange and the web† are past class 2 (table 5.2), and the buckling curve."""
        section = girder.section
        flange = outstand(section) / section.tf > 10 * epsilon(girder.fy)
        return BeamClasses(flange, section.web_ratio > 83 * epsilon(girder.fy), beam_imperfection(section))

    def bending_moments(self, girder: Girder, classes: BeamClasses) -> Moments:
        Mpl, Mel = girder.Mp, step("Mel", "Moment at first yield", girder.section.W * girder.fy, "N·mm")
        flange, web = np.where(classes.class_3_flange, Mel, Mpl), np.where(classes.class_3_web, Mel, Mpl)
        Mc = step("Mc", "Resistance of the section", np.minimum(flange, web), "N·mm")
        chi_LT = buckling_reduction(np.sqrt(Mc / critical_moment(girder)), classes.alpha, "LT")
        Mb = plainly(chi_LT * Mc, lambda: np.where(girder.length == 0, Mc, np.nan))
        return Moments(Mpl, flange, web, Mb)

    def bending_factor(self, factor: Factors) -> Array:
        return 1 / factor["gamma_m0"]

    def design_moments(self, girder: Girder, factor: Factors) -> Moments:
        _, flange, web, Mb = self.nominal_moments(girder)
        found = super().design_moments(girder, factor)
        buckles = Mb < np.minimum(flange, web)
        return found._replace(lateral=np.where(buckles, Mb / factor["gamma_m1"], found.lateral))
