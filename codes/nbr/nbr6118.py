"""ABNT NBR 6118: its editions, and the clauses on beams and columns. Its strains are those of EN 1992-1-1."""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.bending import Beam, axis_ratio, design_yield
from codes.checks.column import ConcreteColumn, ShortColumn
from codes.combinations import NBR_8681, Factors
from codes.en import en1992_1_1
from codes.en.en1992_1_1 import block_depth_ratio, block_stress_ratio, crushing_strain, design_strength
from codes.mechanics.concrete_section import Reinforced
from codes.mechanics.stress_block import Block, peak_stress
from codes.nbr.nbr6118_service import InService
from codes.nbr.nbr6118_shear import InShear
from codes.nbr.nbr6118_strut_tie import Struts
from codes.requirements import Caution, Requirement
from codes.steps import gives, plainly, step

MATERIALS = {"gamma_c": 1.4, "gamma_s": 1.15}  # table 12.1
MOST_STEEL_STRAIN = 0.010  # 17.2.2


@gives("fctm", "Mean tensile strength", "MPa")
def mean_tensile_strength(fck: Array) -> Array:
    """fct,m (8.2.5)."""
    return np.where(fck <= 50, 0.3 * fck ** (2 / 3), 2.12 * np.log(1 + 0.11 * fck))


def stress_block(fck: Array, gamma_c: Array) -> Block:
    """αc·fcd over λ·x; up to C50, 0.85·fcd over 0.8·x (17.2.2)."""
    alpha_c = step("αc", "Factor on the stress of the block", 0.85 * block_stress_ratio(fck))
    return Block(alpha_c * design_strength(fck, gamma_c), block_depth_ratio(fck), crushing_strain(fck))


@gives("ηc", "Brittleness factor")
def brittleness(fck: Array) -> Array:
    """ηc of the 2023 edition, which weakens the block and the parabola above C40 (8.2.10.1)."""
    return np.minimum(np.cbrt(40 / fck), 1.0)


@gives("kx,lim", "Greatest relative depth of the neutral axis")
def most_neutral_axis_ratio(fck: Array) -> Array:
    """The x/d that leaves a beam ductile (14.6.4.3)."""
    return np.where(fck <= 50, 0.45, 0.35)


@gives("As,min", "Least steel", "mm²")
def least_steel(beam: Beam, block: Block, fctm: Array, gamma_s: Array) -> Array:
    """The steel that carries Md,min = 0.8·W0·fctk,sup, and at least 0.15 % of the section (17.3.5.2.1)."""
    Md_min = step("Md,min", "Least design moment", 0.8 * beam.W0 * 1.3 * fctm, "N·mm")
    stress, d, (width, hf) = peak_stress(block.stress), beam.d, beam.overhangs

    def force(moment: Array, b: Array) -> Array:
        """Of the block, b wide, that carries a moment."""
        push = stress * b
        return push * (d - np.sqrt(np.maximum(d**2 - 2 * moment / push, 0)))

    in_flange, overhangs = force(Md_min, beam.b + width), stress * width * hf
    in_web = overhangs + force(Md_min - overhangs * (d - hf / 2), beam.b)
    Rs = np.where(in_flange <= stress * (beam.b + width) * hf, in_flange, in_web)
    Rs = step("Rs", "Force of the steel under that moment", plainly(Rs, lambda: in_flange), "N")
    return np.maximum(Rs / design_yield(beam.fyk, gamma_s), 0.0015 * beam.Ac)


def thin_column_factor(side: Array) -> Array:
    """γn† for a least side from 140 to 190 mm (13.2.3, table 13.1)."""
    return step("γn", "Factor for a thin column", np.clip(1.95 - 0.005 * side, 1.0, 1.25), clause="13.2.3")


def limit_slenderness(e1: Array, h: Array) -> Array:
    """λ1† with αb = 1 (15.8.2)."""
    return np.clip(25 + 12.5 * e1 / h, 35, 90)


class NBR6118_2014(InService, Struts, ConcreteColumn, InShear):
    name = "NBR 6118:2014"
    combination = NBR_8681
    factors: ClassVar = dict.fromkeys(("bending", "column", "shear", "strut-and-tie"), MATERIALS)
    clauses: ClassVar = {
        "bending": "17.2.2",
        "ductility": "14.6.4.3",
        "least steel": "17.3.5.2.1",
        "column": "17.2.2 and 11.3.3.4.3",
        "column steel": "17.3.5.3",
    }
    symbols: ClassVar = {
        "fctm": "8.2.5", "Es": "8.3.5", "fcd": "12.3.3", "σc": "17.2.2",
        "ηc": "8.2.10.1", "εcu": "8.2.10.1", "εc2": "8.2.10.1", "n": "8.2.10.1",
        "αc": "17.2.2", "λ": "17.2.2", "kx,lim": "14.6.4.3", "Md,min": "17.3.5.2.1", "emin": "11.3.3.4.3",
    }  # fmt: skip
    steel_modulus = 210_000.0  # 8.3.5
    most_steel_strain = MOST_STEEL_STRAIN

    def tensile_strength(self, fck: Array) -> Array:
        return mean_tensile_strength(fck)

    def stress_block(self, fck: Array, factor: Factors) -> Block:
        return stress_block(fck, factor["gamma_c"])

    def bending_limits(self, beam: Beam, factor: Factors) -> list[Requirement]:
        depth = axis_ratio(self.bending_resistance(beam, factor).x, beam.d)
        block = self.stress_block(beam.fck, factor)
        least = least_steel(beam, block, self.tensile_strength(beam.fck), factor["gamma_s"])
        return [
            Requirement("Ductility", self.clause("ductility"), depth, most_neutral_axis_ratio(beam.fck)),
            Requirement("Least steel", self.clause("least steel"), least, beam.As, "mm²"),
        ]

    def peak_stress(self, fck: Array, factor: Factors) -> Array:
        """Of the parabola-rectangle (8.2.10.1)."""
        return 0.85 * design_strength(fck, factor["gamma_c"])

    def column_section(self, column: ShortColumn, factor: Factors) -> Reinforced:
        concrete = en1992_1_1.parabola(self.peak_stress(column.fck, factor), column.fck)
        b, h, fyd = column.b, column.h, design_yield(column.fyk, factor["gamma_s"])
        return Reinforced(
            concrete, b, h, column.layers, fyd, column.Es, most_steel_strain=self.most_steel_strain
        )

    @gives("emin", "Least eccentricity", "mm")
    def least_eccentricity(self, column: ShortColumn) -> Array:
        """M1d,min† over Nd (11.3.3.4.3)."""
        return 15 + 0.03 * column.h

    def column_force_factor(self, column: ShortColumn) -> Array:
        return thin_column_factor(np.minimum(column.b, column.h))

    def column_steel(self, column: ShortColumn, Nd: Array, factor: Factors) -> tuple[Array, Array]:
        """As,min† and As,max†, which holds at laps too (17.3.5.3)."""
        fyd = design_yield(column.fyk, factor["gamma_s"])
        return np.maximum(0.15 * Nd / fyd, 0.004 * column.Ac), 0.08 * column.Ac

    def short_slenderness(self, column: ShortColumn, Nd: Array, factor: Factors) -> Array:
        return limit_slenderness(column.eccentricity, column.h)

    def column_cautions(self, column: ShortColumn) -> list[Caution]:
        side = np.minimum(column.b, column.h)
        return [
            en1992_1_1.beyond_c90(self.name, column.fck),
            Caution(
                f"{self.name} allows no column with a side under 140 mm or an area under 36,000 mm².",
                (side < 140) | (column.Ac < 36_000),
            ),
            Caution(
                f"One side is over 5 times the other, which {self.name} treats as a wall, with more checks.",
                np.maximum(column.b, column.h) > 5 * side,
            ),
        ]


class NBR6118_2023(NBR6118_2014):
    name = "NBR 6118:2023"

    def tensile_strength(self, fck: Array) -> Array:
        """Above C50 it is now 2.12·ln(1 + 0.1·(fck + 8)), as in the Eurocode (8.2.5)."""
        return en1992_1_1.mean_tensile_strength(fck)

    def stress_block(self, fck: Array, factor: Factors) -> Block:
        block = super().stress_block(fck, factor)
        return block._replace(stress=brittleness(fck) * block.stress)

    def peak_stress(self, fck: Array, factor: Factors) -> Array:
        return brittleness(fck) * super().peak_stress(fck, factor)
