"""ACI 318, with its limits in MPa. Clause numbers are those of ACI 318-19 unless two are given."""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.aci import aci318_slender as slender
from codes.checks.bending import Beam, ConcreteBending, axis_ratio
from codes.checks.clauses import both, table
from codes.checks.column import ConcreteColumn, ShortColumn
from codes.checks.requirements import Caution, Requirement
from codes.checks.shear import ShearWithStirrups, Truss, Web, angle_outside
from codes.checks.struts import StrutAxis, StrutsAndTies
from codes.combinations import ASCE_7_05, Factors
from codes.mechanics.concrete_section import Compression, Reinforced
from codes.mechanics.stress_block import Bending, Block
from codes.steps import gives, step
from reports.records.message import message

CRUSHING_STRAIN = 0.003  # 22.2.2.1


@gives("β1", "Relative depth of the stress block")
def beta_1(fc: Array) -> Array:
    """Depth of the stress block over that of the neutral axis (table 22.2.2.4.3)."""
    return np.clip(0.85 - 0.05 * (fc - 27.6) / 6.9, 0.65, 0.85)


def stress_block(fc: Array) -> Block:
    """0.85·fc over β1·c (22.2.2.4.1)."""
    return Block(0.85 * fc, beta_1(fc), CRUSHING_STRAIN)


@gives("kx,lim", "Greatest relative depth of the neutral axis")
def tension_controlled_ratio(fy: Array, Es: Array) -> Array:
    """The c/d† at which the steel strain is εty + 0.003 (table 21.2.2), the most for a beam (9.3.3.1)."""
    return CRUSHING_STRAIN / (CRUSHING_STRAIN + fy / Es + 0.003)


@gives("φε", "Strength reduction at this strain")
def strength_reduction(
    c: Array, d: Array, fy: Array, Es: Array, phi: Array = 0.9, low: Array = 0.65
) -> Array:
    """φ: `low` at a steel strain of εty, rising to `phi` at εty + 0.003 (table 21.2.2)."""
    strain = step("εt", "Net tensile strain", CRUSHING_STRAIN * (d - c) / c)
    low = np.minimum(low, phi)
    return low + (phi - low) * np.clip((strain - fy / Es) / 0.003, 0, 1)


@gives("As,min", "Least steel", "mm²")
def least_steel(b: Array, d: Array, fc: Array, fy: Array) -> Array:
    """As,min† (9.6.1.2). Under a compressed flange, b is the web's."""
    return np.maximum(0.25 * np.sqrt(fc), 1.4) * b * d / np.minimum(fy, 550)


@gives("Pn,max", "Greatest nominal force", "N")
def most_axial_force(Ag: Array, Ast: Array, fc: Array, fy: Array) -> Array:
    """Pn,max = 0.80·Po of a tied column, with fy at most 550 MPa† (22.4.2)."""
    Po = step("Po", "Squash load", 0.85 * fc * (Ag - Ast) + np.minimum(fy, 550) * Ast, "N")
    return 0.80 * Po


# One-way shear (22.5), for concrete of normal weight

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


# Struts and ties (appendix A of ACI 318-05; chapter 23 since ACI 318-14)

LEAST_ANGLE = 25.0  # degrees† between a strut and a tie (A.2.5; 23.2.7)


@gives("fce", "Effective strength", "MPa")
def strut_strength(fc: Array, kind: str, bottle: float) -> Array:
    """fce = 0.85·βs·fc (A.3.2; table 23.4.3), given the βs of a `bottle`, with no gain from confinement."""
    beta_s = {"prismatic": 1.0, "bottle": bottle, "crossed": bottle, "tension-zone": 0.4}[kind]
    return 0.85 * step("βs", "Strut coefficient", beta_s) * fc


@gives("fce", "Effective strength", "MPa")
def node_strength(fc: Array, ties: Array) -> Array:
    """fce† = 0.85·βn·fc of a node that anchors no tie, one, or more (A.5.2; table 23.9.2)."""
    beta_n = np.select([ties == 0, ties == 1], [1.0, 0.8], 0.6)
    return 0.85 * step("βn", "Node coefficient", beta_n) * fc


@gives("Vn,max", "Greatest nominal shear", "N")
def most_shear(fc: Array, b: Array, d: Array) -> Array:
    """The greatest Vn of a deep beam (11.8.3; 9.9.2.1)."""
    return 0.83 * np.sqrt(fc) * b * d


class ACI318_05(StrutsAndTies):
    name = "ACI 318-05"
    combination = ASCE_7_05
    factors: ClassVar = {"strut-and-tie": {"phi": 0.75}}
    clauses: ClassVar = {
        "truss": "A.2.6", "tie": "A.4.1", "strut": "A.3.2", "node": "A.5.2", "angle": "A.2.5",
        "deep beam": "11.8.3",
    }  # fmt: skip
    plain_bottle: ClassVar[float] = 0.6
    """βs of a bottle-shaped strut that no web steel crosses."""

    def tie_stress(self, fy: Array, factor: Factors) -> Array:
        return factor["phi"] * fy

    def strut_stress(self, fc: Array, kind: str, web_steel: bool, factor: Factors) -> Array:
        return factor["phi"] * strut_strength(fc, kind, 0.75 if web_steel else self.plain_bottle)

    def node_stress(self, fc: Array, ties: Array, factor: Factors) -> Array:
        return factor["phi"] * node_strength(fc, ties)

    def angle_limits(self, strut: StrutAxis) -> list[Requirement]:
        name = message("Angle of {strut} to a tie", strut=strut.name)
        return [Requirement(name, self.clause("angle"), LEAST_ANGLE, strut.angle, "°", strut.angle < 180)]

    def deep_beam_shear(self, fc: Array, b: Array, d: Array, factor: Factors) -> Array:
        return factor["phi"] * most_shear(fc, b, d)


class ACI318_14(ACI318_05):
    name = "ACI 318-14"
    clauses: ClassVar = {
        "truss": "23.3.1", "tie": "23.7.2", "strut": "23.4.3", "node": "23.9.2", "angle": "23.2.7",
        "deep beam": "9.9.2.1",
    }  # fmt: skip


class ACI318_19(ACI318_14, ConcreteBending, ConcreteColumn, ShearWithStirrups):
    name = "ACI 318-19"
    factors: ClassVar = {
        "bending": {"phi": 0.9},
        "column": {"phi": 0.65, "phi_tension": 0.9},
        "shear": {"phi": 0.75},  # table 21.2.1
    }
    clauses: ClassVar = {
        "bending": "9.5.1.1",
        "ductility": "9.3.3.1",
        "least steel": "9.6.1.2",
        "column": "22.4",
        "slender column": both("22.4", "6.6.4"),
        "magnification": "6.2.5.3",
        "column steel": "10.6.1.1",
        "shear without stirrups": "22.5.5.1",
        "shear with stirrups": "22.5.1",
        "least stirrups": "9.6.3.4",
    }
    symbols: ClassVar = {
        "β1": table("22.2.2.4.3"), "σc": "22.2.2.4.1", "φε": table("21.2.2"), "kx,lim": table("21.2.2"),
        "As,min": "9.6.1.2", "Po": "22.4.2", "Pn,max": "22.4.2", "Es": "20.2.2.2",
        "λs": "22.5.5.1.3", "Vc": table("22.5.5.1"), "Vs": "22.5.8.5.3", "Vs,max": "22.5.1.2",
        "asw,min": table("9.6.3.4"),
        "λlim": "6.2.5.1", "Ec": "19.2.2.1", "βdns": "6.6.4.4.4", "Pc": "6.6.4.4.2", "δ": "6.6.4.5.2",
        "Cm": "6.6.4.5.3", "e2,min": "6.6.4.5.4",
    }  # fmt: skip
    plain_bottle = 0.4
    steel_modulus = 200_000.0  # 20.2.2.2
    second_order_methods = ("magnifier",)
    most_magnification = slender.MOST_MAGNIFICATION

    def stress_block(self, fck: Array, factor: Factors) -> Block:
        return stress_block(fck)

    def bending_resistance(self, beam: Beam, factor: Factors) -> Bending:
        Mn, c = self._nominal_bending(beam, factor)
        Mn = step("Mn", "Nominal moment", +Mn, "N·mm")
        phi = strength_reduction(c, beam.d, beam.fyk, beam.Es, factor["phi"])
        return Bending(step("φMn", "Design resistance", phi * Mn, "N·mm"), c)

    def nominal_moment(self, beam: Beam, factor: Factors) -> Array:
        return self._nominal_bending(beam, factor).moment

    def bending_limits(self, beam: Beam, factor: Factors) -> list[Requirement]:
        depth = axis_ratio(self._nominal_bending(beam, factor).x, beam.d)
        least = least_steel(beam.b, beam.d, beam.fck, beam.fyk)
        deepest = tension_controlled_ratio(beam.fyk, beam.Es)
        return [
            Requirement("Ductility", self.clause("ductility"), depth, deepest),
            Requirement("Least steel", self.clause("least steel"), least, beam.As, "mm²"),
        ]

    def _nominal_bending(self, beam: Beam, factor: Factors) -> Bending:
        return beam.bend(self.stress_block(beam.fck, factor), beam.fyk, net=True)

    def column_section(self, column: ShortColumn, factor: Factors) -> Reinforced:
        block = self.stress_block(column.fck, factor)
        return Reinforced(block, column.b, column.h, column.layers, column.fyk, column.Es, net=True)

    def column_resistance(self, column: ShortColumn, factor: Factors) -> Compression:
        Pn, c = super().column_resistance(column, factor)
        Pn_max = most_axial_force(column.Ac, column.As, column.fck, column.fyk)
        return Compression(
            np.minimum(self.column_reduction(column, c, factor) * Pn, factor["phi"] * Pn_max), c
        )

    def column_reduction(self, column: ShortColumn, x: Array, factor: Factors) -> Array:
        low, high = factor["phi"], np.maximum(factor["phi"], factor["phi_tension"])
        return strength_reduction(x, column.d, column.fyk, column.Es, high, low)

    def without_factors(self, factor: Factors) -> Factors:
        return {**factor, "phi": 1.0, "phi_tension": 1.0}

    def column_steel(self, column: ShortColumn, Nd: Array, factor: Factors) -> tuple[Array, Array]:
        """1 to 8 % of Ag† (10.6.1.1)."""
        return 0.01 * column.Ac, 0.08 * column.Ac

    def short_slenderness(self, column: ShortColumn, Nd: Array, factor: Factors) -> Array:
        return slender.limit_slenderness(column.buckling.moment_ratio)

    def slender_eccentricity(self, column: ShortColumn, Nd: Array, factor: Factors) -> Array:
        """Mc/Pu (6.6.4.5.1)."""
        e2 = np.maximum(self.design_eccentricity(column), slender.least_eccentricity(column.h))
        return self.magnification(column, Nd) * e2

    def magnification(self, column: ShortColumn, Nd: Array) -> Array:
        return slender.magnifier(column, Nd)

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
        text = message("{code} has its struts at 45°, so strut_angle has no effect.", code=self.name)
        return [Caution(text, angle_outside(web, 45, 45))]
