"""EN 1992-1-1: concrete beams and columns, with the recommended values and the load combination of EN 1990.

Clause numbers are those of 2004 unless a docstring says otherwise. Those of 2023 follow its final draft.
"""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.bending import Beam, ConcreteBending, design_yield
from codes.checks.clauses import both, table
from codes.checks.column import ConcreteColumn, ShortColumn
from codes.checks.requirements import Caution, Requirement
from codes.checks.shear import ShearWithStirrups, Truss, Web, angle_outside, cot
from codes.combinations import EN_6_10, Factors
from codes.en import en1992_1_1_slender as slender
from codes.mechanics.concrete_section import Parabola, Reinforced
from codes.mechanics.stress_block import Block
from codes.steps import gives, plainly, step
from reports.records.message import message

MATERIALS = {"gamma_c": 1.5, "gamma_s": 1.15, "alpha_cc": 1.0}  # table 2.1N and 3.1.6
MOST_FCK = 90.0  # 3.1.2


@gives("λ", "Relative depth of the stress block")
def block_depth_ratio(fck: Array) -> Array:
    """λ (equations 3.19 and 3.20)."""
    return 0.8 - np.maximum(fck - 50, 0) / 400


@gives("η", "Relative stress of the block")
def block_stress_ratio(fck: Array) -> Array:
    """η (equations 3.21 and 3.22)."""
    return 1 - np.maximum(fck - 50, 0) / 200


@gives("εcu", "Crushing strain")
def crushing_strain(fck: Array) -> Array:
    """εcu3 (table 3.1)."""
    return np.where(fck <= 50, 3.5, 2.6 + 35 * ((90 - fck) / 100) ** 4) / 1000


@gives("fctm", "Mean tensile strength", "MPa")
def mean_tensile_strength(fck: Array) -> Array:
    """fctm (table 3.1)."""
    return np.where(fck <= 50, 0.3 * fck ** (2 / 3), 2.12 * np.log(1 + (fck + 8) / 10))


@gives("fcd", "Design strength of the concrete", "MPa")
def design_strength(fck: Array, gamma_c: Array, alpha_cc: Array = 1.0) -> Array:
    return alpha_cc * fck / gamma_c


def stress_block(fck: Array, gamma_c: Array, alpha_cc: Array = 1.0) -> Block:
    """η·fcd over λ·x, with fcd = αcc·fck/γc (3.1.6 and 3.1.7)."""
    fcd = design_strength(fck, gamma_c, alpha_cc)
    return Block(block_stress_ratio(fck) * fcd, block_depth_ratio(fck), crushing_strain(fck))


def parabola(stress: Array, fck: Array) -> Parabola:
    """The parabola-rectangle of a class, with this peak (3.1.7, table 3.1). Past C90 it keeps that shape."""
    fck = plainly(np.minimum(fck, MOST_FCK), lambda: fck)
    eps_cu2 = crushing_strain(fck)
    eps_c2 = np.minimum((2 + 0.085 * np.maximum(fck - 50, 0) ** 0.53) / 1000, eps_cu2)
    n = np.where(fck <= 50, 2.0, 1.4 + 23.4 * ((90 - fck) / 100) ** 4)
    eps_c2 = step("εc2", "Strain at the peak stress", eps_c2)
    n = step("n", "Exponent of the parabola", n[()])
    return Parabola(stress, eps_c2, eps_cu2[()], n)


def beyond_c90(code: str, fck: Array) -> Caution:
    text = message(
        "fck is above the {most:g} MPa that {code} covers, so the strains of C90 are used.",
        most=MOST_FCK,
        code=code,
    )
    return Caution(text, fck > MOST_FCK, not_checked=True)


@gives("As,min", "Least steel", "mm²")
def least_steel(b: Array, d: Array, fck: Array, fyk: Array) -> Array:
    """As,min† (equation 9.1N). Under a compressed flange, b is the web's."""
    return np.maximum(0.26 * mean_tensile_strength(fck) / fyk, 0.0013) * b * d


# Shear (6.2; 8.2 of 2023). Neither edition's allowance for a load near a support is taken.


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


class EurocodeShear(ShearWithStirrups):
    """Shear as the edition of 2004 has it. That of 2023 keeps its truss."""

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
                message("{code} allows a strut_angle from 21.8° to 45° only.", code=self.name),
                angle_outside(web, 21.8, 45),
                not_checked=True,
            ),
            Caution(
                message("{code} covers concrete up to C{most:g} only.", code=self.name, most=most),
                web.fck > most,
                not_checked=True,
            ),
        ]


class EN1992_1_1_2004(ConcreteBending, ConcreteColumn, EurocodeShear):
    name = "EN 1992-1-1:2004"
    combination = EN_6_10
    factors: ClassVar = {"bending": MATERIALS, "column": MATERIALS, "shear": MATERIALS}
    clauses: ClassVar = {
        "bending": "6.1",
        "least steel": "9.2.1.1",
        "column": both("6.1", "6.1(4)"),
        "slender column": both("6.1", "5.8"),
        "column steel": "9.5.2",
    }
    symbols: ClassVar = {
        "fcd": "3.1.6", "λ": "3.1.7", "η": "3.1.7", "σc": "3.1.7", "Es": "3.2.7", "fyd": "3.2.7",
        "emin": "6.1", **dict.fromkeys(("εcu", "εc2", "n", "fctm"), table("3.1")),
        "ei": "5.2", "αh": "5.2", "λ0": "5.8.3.2", "φef": "5.8.4", "e0e": "5.8.8.2", "e2": "5.8.8.2",
        **dict.fromkeys(("λlim", "A", "B", "C", "ν", "ω"), "5.8.3.1"),
        **dict.fromkeys(("κ", "Kr", "Kφ", "β", "dκ"), "5.8.8.3"),
    }  # fmt: skip
    steel_modulus = 200_000.0  # 3.2.7
    second_order_methods = ("curvature",)

    def stress_block(self, fck: Array, factor: Factors) -> Block:
        return stress_block(fck, factor["gamma_c"], factor["alpha_cc"])

    def bending_limits(self, beam: Beam, factor: Factors) -> list[Requirement]:
        least = least_steel(beam.b, beam.d, beam.fck, beam.fyk)
        return [Requirement("Least steel", self.clause("least steel"), least, beam.As, "mm²")]

    def column_section(self, column: ShortColumn, factor: Factors) -> Reinforced:
        """With the level top branch of the steel, which has no limit of strain (3.2.7)."""
        fcd, fyd = self._design_strengths(column, factor)
        return Reinforced(parabola(fcd, column.fck), column.b, column.h, column.layers, fyd, column.Es)

    @gives("emin", "Least eccentricity", "mm")
    def least_eccentricity(self, column: ShortColumn) -> Array:
        """e0† (6.1)."""
        return np.maximum(column.h / 30, 20.0)

    def column_steel(self, column: ShortColumn, Nd: Array, factor: Factors) -> tuple[Array, Array]:
        """As,min† and As,max† away from laps (9.5.2)."""
        _, fyd = self._design_strengths(column, factor)
        return np.maximum(0.10 * Nd / fyd, 0.002 * column.Ac), 0.04 * column.Ac

    def short_slenderness(self, column: ShortColumn, Nd: Array, factor: Factors) -> Array:
        return slender.limit_slenderness(column, *self._relative_forces(column, Nd, factor))

    def end_eccentricity(self, column: ShortColumn) -> Array:
        return slender.end_eccentricities(column)[1]

    def slender_eccentricity(self, column: ShortColumn, Nd: Array, factor: Factors) -> Array:
        _, fyd = self._design_strengths(column, factor)
        return slender.by_curvature(column, *self._relative_forces(column, Nd, factor), fyd)

    def _relative_forces(self, column: ShortColumn, Nd: Array, factor: Factors) -> tuple[Array, Array]:
        """n and ω (5.8.3.1)."""
        fcd, fyd = self._design_strengths(column, factor)
        n = step("ν", "Relative axial force", Nd / (column.Ac * fcd))
        return n, step("ω", "Mechanical steel ratio", column.As * fyd / (column.Ac * fcd))

    def column_cautions(self, column: ShortColumn) -> list[Caution]:
        return [
            beyond_c90(self.name, column.fck),
            Caution(
                message(
                    "One side is over 4 times the other, which {code} treats as a wall, with other limits "
                    "on the steel.",
                    code=self.name,
                ),
                np.maximum(column.b, column.h) > 4 * np.minimum(column.b, column.h),
                not_checked=True,
            ),
        ]

    def _design_strengths(self, column: ShortColumn, factor: Factors) -> tuple[Array, Array]:
        fcd = design_strength(column.fck, factor["gamma_c"], factor["alpha_cc"])
        return fcd, design_yield(column.fyk, factor["gamma_s"])


class EN1992_1_1_2023(EurocodeShear):
    """Only its shear is covered, so it does not derive from the edition of 2004."""

    name = "EN 1992-1-1:2023"
    combination = EN_6_10
    factors: ClassVar = {"shear": MATERIALS | {"gamma_v": 1.4}}  # table 4.3†
    clauses: ClassVar = {
        "shear without stirrups": "8.2.2", "shear with stirrups": "8.2.3", "least stirrups": "12.2",
    }  # fmt: skip
    symbols: ClassVar = dict.fromkeys(EurocodeShear.symbols, "8.2.3") | {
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
