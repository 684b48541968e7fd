"""ABNT NBR 6118: concrete in bending, compression and shear, and struts and ties.

Its strains are those of EN 1992-1-1. Deflection and cracks are in `nbr6118_service`, and second-order
effects in `nbr6118_slender`.
"""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.bending import Beam, axis_ratio, design_yield
from codes.checks.clauses import both
from codes.checks.column import ConcreteColumn, ShortColumn
from codes.checks.requirements import Caution, Requirement
from codes.checks.shear import ShearWithStirrups, Truss, Web, angle_outside, cot, unfactored
from codes.checks.struts import StrutAxis, StrutsAndTies
from codes.combinations import NBR_8681, Factors
from codes.en import en1992_1_1
from codes.en.en1992_1_1 import block_depth_ratio, block_stress_ratio, crushing_strain, design_strength
from codes.mechanics.concrete_section import Reinforced
from codes.mechanics.stress_block import Block, peak_stress
from codes.nbr import nbr6118_slender as slender
from codes.nbr.nbr6118_service import InService
from codes.steps import gives, plainly, step
from reports.records.message import message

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
        """The force of a block, b wide, that carries a moment."""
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


# Struts and ties (section 22). The ηc of 2023 is not in these stresses.

LEAST_SLOPE, MOST_SLOPE = 0.57, 2.0  # tan θ† of an inclined strut (22.3.1)
FCD1, FCD2, FCD3 = 0.85, 0.60, 0.72  # as shares of αv2·fcd (22.3.2)


def effective_strength(fck: Array, gamma_c: Array) -> Array:
    """αv2·fcd (22.3.2)."""
    return step("αv2", "Efficiency of the concrete", 1 - fck / 250) * design_strength(fck, gamma_c)


def strut_strength(fck: Array, kind: str, gamma_c: Array) -> Array:
    """fcd1 if prismatic, fcd3 where one tie crosses the strut, fcd2 where more do (22.3.2)."""
    share = {"prismatic": FCD1, "bottle": FCD3, "crossed": FCD2, "tension-zone": FCD2}[kind]
    return share * effective_strength(fck, gamma_c)


def node_strength(fck: Array, ties: Array, gamma_c: Array) -> Array:
    """fcd1 for a CCC node, fcd3 for CCT and fcd2 for CTT (22.3.2)."""
    return np.select([ties == 0, ties == 1], [FCD1, FCD3], FCD2) * effective_strength(fck, gamma_c)


# Shear: slabs with no stirrups (19.4.1), and models I and II of a beam (17.4.2)

MOST_FYWD = 435.0  # 17.4.2.2
MOST_SLAB_FCK = 60.0  # 19.4.1


@gives("VRd1", "Resistance without stirrups", "N")
def slab_resistance(b: Array, d: Array, rho: Array, fctd: Array) -> Array:
    """VRd1, where at least half the bars reach the support (19.4.1)."""
    tau_Rd = step("τRd", "Shear strength without stirrups", 0.25 * fctd, "MPa")
    k = step("k", "Size factor", np.maximum(1.6 - d / 1000, 1.0))
    return tau_Rd * k * (1.2 + 40 * np.minimum(rho, 0.02)) * b * d


def model_1(web: Web, fctd: Array, fcd2: Array, fywd: Array) -> Truss:
    """VRd3 and VRd2 with struts at 45°, where fcd2 is αv2·fcd (17.4.2.2)."""
    Vc0, Vsw = _shares(web, fctd, fywd, 1.0)
    return Truss(_yielding(Vc0 + Vsw), _crushing(0.27 * fcd2 * web.b * web.d))


def model_2(web: Web, fctd: Array, fcd2: Array, fywd: Array) -> Truss:
    """VRd3 and VRd2 with struts at θ (17.4.2.3).

    Vc1 falls from Vc0 at VSd = Vc0 to nothing at VSd = VRd2. VRd3 is the VSd that equals Vc1 + Vsw.
    """
    cot_theta = cot(web.theta)
    Vc0, Vsw = _shares(web, fctd, fywd, cot_theta)
    VRd2 = _crushing(0.54 * fcd2 * web.b * web.d * cot_theta / (1 + cot_theta**2))
    return Truss(_yielding(Vc0 + Vsw * np.maximum(1 - Vc0 / VRd2, 0)), VRd2, cot_theta)


def _shares(web: Web, fctd: Array, fywd: Array, cot_theta: Array) -> tuple[Array, Array]:
    Vc0 = step("Vc0", "Shear carried by the concrete", 0.6 * fctd * web.b * web.d, "N")
    Vsw = step("Vsw", "Shear carried by the stirrups", web.stirrups * 0.9 * web.d * fywd * cot_theta, "N")
    return Vc0, Vsw


def _yielding(VRd3: Array) -> Array:
    return step("VRd3", "Shear at which the stirrups yield", VRd3, "N")


def _crushing(VRd2: Array) -> Array:
    return step("VRd2", "Shear at which the struts crush", VRd2, "N")


class NBR6118_2014(InService, StrutsAndTies, ConcreteColumn, ShearWithStirrups):
    name = "NBR 6118:2014"
    combination = NBR_8681
    factors: ClassVar = {
        **dict.fromkeys(("bending", "column", "shear"), MATERIALS),
        "strut-and-tie": {"gamma_n": 1.0} | MATERIALS,
    }
    clauses: ClassVar = {
        "bending": "17.2.2", "ductility": "14.6.4.3", "least steel": "17.3.5.2.1",
        "column": both("17.2.2", "11.3.3.4.3"), "column steel": "17.3.5.3",
        "slender column": both("17.2.2", "15.8"),
        "shear without stirrups": "19.4.1", "shear with stirrups": "17.4.2", "least stirrups": "17.4.1.1.1",
        "truss": "22.3", "tie": "22.3.3", "strut": "22.3.2", "node": "22.3.2", "angle": "22.3.1",
    }  # fmt: skip
    symbols: ClassVar = {
        "fctm": "8.2.5", "Es": "8.3.5", "fcd": "12.3.3", "σc": "17.2.2",
        "ηc": "8.2.10.1", "εcu": "8.2.10.1", "εc2": "8.2.10.1", "n": "8.2.10.1",
        "αc": "17.2.2", "λ": "17.2.2", "kx,lim": "14.6.4.3", "Md,min": "17.3.5.2.1", "emin": "11.3.3.4.3",
        **dict.fromkeys(("τRd", "k", "VRd1"), "19.4.1"),
        **dict.fromkeys(("fctd", "fywd", "Vc0", "Vsw", "VRd2", "VRd3"), "17.4.2"),
        "asw,min": "17.4.1.1.1",
        **dict.fromkeys(("λ0", "λ1", "αb"), "15.8.2"), **dict.fromkeys(("ν", "κ", "e2"), "15.8.3.3.2"),
        "B": "15.8.3.3.3",
    }  # fmt: skip
    steel_modulus = 210_000.0  # 8.3.5
    most_steel_strain = MOST_STEEL_STRAIN
    most_fck = 90.0
    second_order_methods = ("curvature", "stiffness")
    most_slenderness = slender.MOST_SLENDERNESS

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
        """The peak stress of the parabola-rectangle (8.2.10.1)."""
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
        return slender.limit_slenderness(column.eccentricity, column.h, self._moment_factor(column))

    def slender_eccentricity(self, column: ShortColumn, Nd: Array, factor: Factors) -> Array:
        """Second order adds to the least moment too, and the total is at least M1d,A (15.8.3.3)."""
        at_the_end, length = self.design_eccentricity(column), column.buckling.length
        e1 = self._moment_factor(column) * at_the_end
        if column.buckling.method == "stiffness":
            return np.maximum(slender.by_stiffness(e1, column.h, length), at_the_end)
        nu = step(
            "ν", "Relative axial force", Nd / (column.Ac * design_strength(column.fck, factor["gamma_c"]))
        )
        return np.maximum(slender.by_curvature(e1, column.h, length, nu), at_the_end)

    def _moment_factor(self, column: ShortColumn) -> Array:
        least = self.least_eccentricity(column)
        return slender.moment_factor(column.buckling.moment_ratio, column.eccentricity, least)

    def column_cautions(self, column: ShortColumn) -> list[Caution]:
        side = np.minimum(column.b, column.h)
        return [
            en1992_1_1.beyond_c90(self.name, column.fck),
            Caution(
                message(
                    "{code} allows no column with a side under 140 mm or an area under 36,000 mm².",
                    code=self.name,
                ),
                (side < 140) | (column.Ac < 36_000),
                not_checked=True,
            ),
            Caution(
                message(
                    "One side is over 5 times the other, which {code} treats as a wall, with more checks.",
                    code=self.name,
                ),
                np.maximum(column.b, column.h) > 5 * side,
                not_checked=True,
            ),
        ]

    def shear_without_stirrups(self, web: Web, factor: Factors) -> Array:
        fctd = self._fctd(plainly(np.minimum(web.fck, MOST_SLAB_FCK), lambda: web.fck), factor)
        return slab_resistance(web.b, web.d, web.rho, fctd)

    def shear_truss(self, web: Web, factor: Factors) -> Truss:
        fctd, fcd2 = self._fctd(web.fck, factor), effective_strength(web.fck, factor["gamma_c"])
        fywd = np.minimum(web.fywk / factor["gamma_s"], MOST_FYWD)
        fywd = step("fywd", "Design strength of the stirrups", fywd, "MPa")
        return (model_1 if web.theta is None else model_2)(web, fctd, fcd2, fywd)

    def nominal_shear(self, web: Web, factor: Factors) -> Array:
        """The limit on fywd has the standard's γs in it, so that γs is taken out of the limit too."""
        gamma_s = self.factors_for(ShearWithStirrups)["gamma_s"]
        return self.shear_resistance(
            web._replace(stirrups=gamma_s * web.stirrups), {**unfactored(factor), "gamma_s": gamma_s}
        )

    @gives("asw,min", "Least stirrups", "mm²/mm")
    def least_stirrups(self, web: Web) -> Array:
        return 0.2 * self.tensile_strength(web.fck) / web.fywk * web.b

    def shear_cautions(self, web: Web, factor: Factors) -> list[Caution]:
        return [
            Caution(
                message(
                    "{code} asks for stirrups where b is less than 5·d, and its formula without them is "
                    "for slabs. Give stirrups, or the whole width of the slab.",
                    code=self.name,
                ),
                (web.stirrups == 0) & (web.b < 5 * web.d),
                not_checked=True,
            ),
            Caution(
                message(
                    "{code} holds fywd to {most:g} MPa, so a higher fywk or a lower gamma_s adds "
                    "nothing to the design resistance.",
                    code=self.name,
                    most=MOST_FYWD,
                ),
                (web.stirrups > 0) & (web.fywk / factor["gamma_s"] > MOST_FYWD),
            ),
            Caution(
                message("{code} allows a strut_angle from 30° to 45° only.", code=self.name),
                angle_outside(web, 30, 45),
                not_checked=True,
            ),
            Caution(
                message("{code} covers concrete up to C90 only.", code=self.name),
                web.fck > 90,
                not_checked=True,
            ),
        ]

    @gives("fctd", "Design tensile strength", "MPa")
    def _fctd(self, fck: Array, factor: Factors) -> Array:
        """fctk,inf/γc."""
        return 0.7 * self.tensile_strength(fck) / factor["gamma_c"]

    def tie_stress(self, fy: Array, factor: Factors) -> Array:
        return fy / factor["gamma_s"]

    def strut_stress(self, fc: Array, kind: str, web_steel: bool, factor: Factors) -> Array:
        return strut_strength(fc, kind, factor["gamma_c"])

    def node_stress(self, fc: Array, ties: Array, factor: Factors) -> Array:
        return node_strength(fc, ties, factor["gamma_c"])

    def angle_limits(self, strut: StrutAxis) -> list[Requirement]:
        name, slope, inclined, _ = strut
        least = message("Least slope of {strut}", strut=name)
        greatest = message("Greatest slope of {strut}", strut=name)
        return [
            Requirement(least, self.clause("angle"), LEAST_SLOPE, slope, "", inclined),
            Requirement(greatest, self.clause("angle"), slope, MOST_SLOPE, "", inclined),
        ]

    def force_factor(self, factor: Factors) -> Array:
        """γn† (22.2)."""
        return factor["gamma_n"]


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
