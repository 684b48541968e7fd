"""EN 1993-1-1:2005: steel members in compression, in bending and in both, with the recommended values."""

from typing import ClassVar, NamedTuple

import numpy as np

from codes import Array
from codes.checks.beam_column import BeamColumn, Classes, Demand, Resistances, SteelBeamColumn
from codes.checks.clauses import annex, both, table
from codes.checks.compression import Column
from codes.checks.requirements import Requirement
from codes.checks.steel_bending import Girder, Moments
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

    @property
    def class_3(self) -> Array:
        return self.class_3_flange | self.class_3_web


def web_limits(girder: Girder) -> tuple[Array, Array]:
    """The greatest c/t over ε of a web of class 2 and of class 3, in bending with any force† (table 5.2)."""
    section, fy, N = girder.section, girder.fy, girder.compression
    web_force = step("Nw", "Force at which the web yields", section.h * section.tw * fy, "N")
    alpha = step("αw", "Share of the web in compression", np.minimum(1, (1 + N / web_force) / 2))
    psi = np.minimum(1, 2 * N / (section.A * fy) - 1)
    return np.where(N > 0, 456 / (13 * alpha - 1), 83), np.where(N > 0, 42 / (0.67 + 0.33 * psi), 124)


def beam_classes(girder: Girder, epsilon: Array) -> BeamClasses:
    """Whether the flange and the web† are past class 2 (table 5.2), and the buckling curve."""
    section = girder.section
    flange = outstand(section) / section.tf > 10 * epsilon
    web = section.web_ratio > web_limits(girder)[0] * epsilon
    return BeamClasses(flange, web, beam_imperfection(section))


def class_3_limits(girder: Girder, epsilon: Array, clause: str) -> list[Requirement]:
    """The limits of class 3 (table 5.2). A girder of class 4 is not covered."""
    section = girder.section
    return [
        Requirement("web", clause, section.web_ratio, web_limits(girder)[1] * epsilon),
        Requirement("flange", clause, outstand(section) / section.tf, 14 * epsilon),
    ]


def section_moments(girder: Girder, classes: BeamClasses) -> Moments:
    """W·fy, plastic or elastic, that each plate allows (6.2.5). The last is the lesser of the two."""
    Mpl, Mel = girder.Mp, step("Mel", "Moment at first yield", girder.section.W * girder.fy, "N·mm")
    flange, web = np.where(classes.class_3_flange, Mel, Mpl), np.where(classes.class_3_web, Mel, Mpl)
    return Moments(Mpl, flange, web, step("Mc", "Resistance of the section", np.minimum(flange, web), "N·mm"))


def weak_moment(girder: Girder, classes: BeamClasses) -> Array:
    """W·fy about the weak axis, plastic or elastic (6.2.5)."""
    return np.where(classes.class_3, girder.section.Wy, girder.section.Zy) * girder.fy


# Force with moments. The standard's y is the strong axis, and z the weak one.


def slendernesses(member: BeamColumn) -> tuple[Array, Array]:
    """λy and λz of the gross section in flexural buckling at 20 °C (6.3.1.3)."""
    squash = member.column.section.A * member.column.fy
    strong, weak = (np.sqrt(squash / Ncr) for Ncr in member.euler_loads)
    return (
        step("λ0,y", "Reduced slenderness about the strong axis", strong),
        step("λ0,z", "Reduced slenderness about the weak axis", weak),
    )


def force_ratios(R: Resistances, demand: Demand) -> tuple[Array, Array]:
    """ny and nz: the force over the resistance to buckling about each axis."""
    return (
        step("ny", "Force over its resistance about the strong axis", demand.force_over(R.strong, R.section)),
        step("nz", "Force over its resistance about the weak axis", demand.force_over(R.weak, R.section)),
    )


def amplifying(n: Array, demand: Demand) -> Array:
    """The ratio n as it enters an interaction factor: nothing in tension†, and at most 1."""
    return np.where(demand.in_tension | (n < 0), 0.0, np.where(n > 1, 1.0, n))


def member_interaction(
    member: BeamColumn, class_3: Array, R: Resistances, demand: Demand
) -> tuple[Array, Array]:
    """The sums 6.61 and 6.62, with the factors of annex B for I-sections. Those of class 3 are †."""
    (ly, lz), (ny, nz) = slendernesses(member), force_ratios(R, demand)
    cy, cz = amplifying(ny, demand), amplifying(nz, demand)
    Cm = step("Cm", "Factor of equivalent uniform moment", np.maximum(0.4, 0.6 + 0.4 * member.moment_ratio))
    kyy = Cm * (1 + np.where(class_3, 0.6 * np.minimum(ly, 1), np.minimum(ly - 0.2, 0.8)) * cy)
    kzz = Cm * (1 + np.where(class_3, 0.6 * np.minimum(lz, 1), np.minimum(2 * lz - 0.6, 1.4)) * cz)
    kyy, kzz = step("kyy", "Interaction factor", kyy), step("kzz", "Interaction factor", kzz)
    kyz = step("kyz", "Interaction factor", np.where(class_3, kzz, 0.6 * kzz))
    twisting = 1 - np.where(class_3, 0.05, 0.1) * np.minimum(lz, 1) * cz / (Cm - 0.25)
    twisting = np.where(class_3 | (lz >= 0.4), twisting, np.minimum(twisting, 0.6 + lz))
    held = np.where(class_3, 0.8, 0.6) * kyy
    kzy = step("kzy", "Interaction factor", np.where(member.unbraced_length > 0, twisting, held))
    my, mz = demand.moment / R.moment, demand.weak_moment / R.weak_moment
    return (
        step("ηy", "Interaction for buckling about the strong axis", ny + kyy * my + kyz * mz),
        step("ηz", "Interaction for buckling about the weak axis", nz + kzy * my + kzz * mz),
    )


@gives("ηs", "Interaction in the section")
def section_interaction(section: ISection, class_3: Array, R: Resistances, demand: Demand) -> Array:
    """The check of an end: plastic (6.2.9.1), or in class 3 elastic (6.2.9.2)."""
    n = step("n", "Force over its resistance", demand.force / R.section)
    my, mz = demand.moment / R.section_moment, demand.weak_moment / R.section_weak_moment
    a = step(
        "a", "Share of the web in the area", np.minimum(0.5, 1 - 2 * section.bf * section.tf / section.A)
    )
    left_y = np.maximum(np.minimum(1, (1 - n) / (1 - a / 2)), 1e-6)
    left_z = np.maximum(np.where(n > a, 1 - ((n - a) / (1 - a)) ** 2, 1.0), 1e-6)
    uy = step("mN,y", "Moment over what the force leaves of its resistance", my / left_y)
    uz = step("mN,z", "Moment over what the force leaves of its resistance", mz / left_z)
    biaxial = np.maximum(np.maximum(uy, uz), uy**2 + np.maximum(uz, 0) ** np.clip(5 * n, 1, 5))
    return np.where(class_3, n + my + mz, np.where((my > 0) & (mz > 0), biaxial, uy + uz))


class EN1993_1_1_2005(SteelBeamColumn):
    """γM1 acts only where buckling takes something off the section's resistance (6.3.1.2, 6.3.2.2)."""

    name = "EN 1993-1-1:2005"
    combination = EN_6_10
    factors: ClassVar = {"compression": _GAMMAS, "bending": _GAMMAS}
    clauses: ClassVar = {
        "compression": "6.3.1",
        "tension": "6.2.3",
        "bending": both("6.2.5", "6.3.2.2"),
        "interaction": both("6.2.9", "6.3.3"),
        "classes": table("5.2"),
    }
    symbols: ClassVar = {
        **dict.fromkeys(("ε", "c", "Mf", "Mw"), table("5.2")),
        **{f"{symbol}{axis}": "6.3.1.2" for symbol in "λΦχ" for axis in "yz"},
        **dict.fromkeys(("λLT", "ΦLT", "χLT"), "6.3.2.2"),
        **{"αy": table("6.2"), "αz": table("6.2"), "αLT": table("6.4"), "Aeff": "EN 1993-1-5, 4.4"},
        **dict.fromkeys(("Cm", "kyy", "kyz", "kzy", "kzz"), annex("B")),
        **{"ηy": "6.61", "ηz": "6.62", "ηs": "6.2.9", "mN,y": "6.2.9.1", "mN,z": "6.2.9.1"},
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
        if section.is_braced:
            return chi_y * squash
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
        return class_3_limits(girder, epsilon(girder.fy), self.clause("classes"))

    def bending_classes(self, girder: Girder) -> BeamClasses:
        return beam_classes(girder, epsilon(girder.fy))

    def bending_moments(self, girder: Girder, classes: BeamClasses) -> Moments:
        Mpl, flange, web, Mc = section_moments(girder, classes)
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

    def is_compact_flange(self, girder: Girder) -> Array:
        return np.logical_not(self.bending_classes(girder).class_3_flange)

    def weak_moment(self, girder: Girder, classes: BeamClasses) -> Array:
        return weak_moment(girder, classes)

    def tension_factor(self, factor: Factors) -> Array:
        return 1 / factor["gamma_m0"]

    def resistance_factors(self, factor: Factors, bending_factor: Factors) -> Resistances:
        """6.61 and 6.62 divide every resistance by γM1, and the section's check by γM0."""
        force, moment = self.tension_factor(factor), self.bending_factor(bending_factor)
        buckling = np.minimum(force, self.compression_factor(factor))
        bending = np.minimum(moment, 1 / bending_factor["gamma_m1"])
        return Resistances(buckling, buckling, force, bending, bending, moment, moment)

    def interaction(self, member: BeamColumn, classes: Classes, R: Resistances, demand: Demand) -> Array:
        class_3 = classes.bending.class_3
        stability = np.maximum(*member_interaction(member, class_3, R, demand))
        return np.maximum(stability, section_interaction(member.column.section, class_3, R, demand))
