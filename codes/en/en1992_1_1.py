"""EN 1992-1-1:2004 for beams and columns, with the recommended values and the load combination of EN 1990."""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.bending import Beam, ConcreteBending, design_yield
from codes.checks.column import ConcreteColumn, ShortColumn
from codes.combinations import EN_6_10, Factors
from codes.en.en1992_1_1_shear import InShear, InShear2023
from codes.mechanics.concrete_section import Parabola, Reinforced
from codes.mechanics.stress_block import Block
from codes.requirements import Caution, Requirement
from codes.steps import gives, plainly, step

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
    text = f"fck is above the {MOST_FCK:g} MPa that {code} covers, so the strains of C90 are used."
    return Caution(text, fck > MOST_FCK)


def limit_slenderness(n: Array, omega: Array) -> Array:
    """λlim† with the A and C of an unknown creep and moment ratio (equation 5.13N)."""
    A, B, C = 0.7, np.sqrt(1 + 2 * omega), 0.7
    return 20 * A * B * C / np.sqrt(n)


@gives("As,min", "Least steel", "mm²")
def least_steel(b: Array, d: Array, fck: Array, fyk: Array) -> Array:
    """As,min† (equation 9.1N). Under a compressed flange, b is the web's."""
    return np.maximum(0.26 * mean_tensile_strength(fck) / fyk, 0.0013) * b * d


class EN1992_1_1_2004(ConcreteBending, ConcreteColumn, InShear):
    name = "EN 1992-1-1:2004"
    combination = EN_6_10
    factors: ClassVar = {"bending": MATERIALS, "column": MATERIALS, "shear": MATERIALS}
    clauses: ClassVar = {
        "bending": "6.1",
        "least steel": "9.2.1.1",
        "column": "6.1 and 6.1(4)",
        "column steel": "9.5.2",
    }
    symbols: ClassVar = {
        "fcd": "3.1.6", "λ": "3.1.7", "η": "3.1.7", "σc": "3.1.7", "Es": "3.2.7", "fyd": "3.2.7",
        "emin": "6.1", **dict.fromkeys(("εcu", "εc2", "n", "fctm"), "table 3.1"),
    }  # fmt: skip
    steel_modulus = 200_000.0  # 3.2.7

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
        fcd, fyd = self._design_strengths(column, factor)
        return limit_slenderness(n=Nd / (column.Ac * fcd), omega=column.As * fyd / (column.Ac * fcd))

    def column_cautions(self, column: ShortColumn) -> list[Caution]:
        return [
            beyond_c90(self.name, column.fck),
            Caution(
                f"One side is over 4 times the other, which {self.name} treats as a wall, with other limits "
                "on the steel.",
                np.maximum(column.b, column.h) > 4 * np.minimum(column.b, column.h),
            ),
        ]

    def _design_strengths(self, column: ShortColumn, factor: Factors) -> tuple[Array, Array]:
        fcd = design_strength(column.fck, factor["gamma_c"], factor["alpha_cc"])
        return fcd, design_yield(column.fyk, factor["gamma_s"])


class EN1992_1_1_2023(InShear2023):
    """In shear alone, so it does not derive from the edition before."""

    name = "EN 1992-1-1:2023"
    combination = EN_6_10
    factors: ClassVar = {"shear": MATERIALS | {"gamma_v": 1.4}}  # table 4.3†
