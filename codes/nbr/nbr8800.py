"""ABNT NBR 8800: steel members in compression, in bending and in both. It shares formulas with AISC 360.

A slender plate lowers the squash load by Q in 2008, and has an effective width in 2024. Clause numbers are
those of 2008 unless a docstring says otherwise.
"""

from typing import Any, ClassVar

import numpy as np

from codes import Array
from codes.checks.beam_column import BeamColumn, Classes, Demand, Resistances, SteelBeamColumn
from codes.checks.buckling_curve import BendingByCurves, BucklingCurve, welded_flange
from codes.checks.clauses import table
from codes.checks.compression import Column
from codes.checks.requirements import Caution, Requirement
from codes.checks.steel_bending import Girder, Moments
from codes.combinations import NBR_8681_STEEL, Factors
from codes.mechanics.i_section import ISection
from codes.steps import gives, plainly, since, step
from reports.records.message import message

_WEB_LIMIT = 1.49


@gives("χ", "Reduction for buckling")
def buckling_reduction(slenderness: Array) -> Array:
    """χ for a compressed member of reduced slenderness λ0 (5.3.3)."""
    slenderness = step("λ0", "Reduced slenderness", slenderness)
    inelastic = plainly(np.exp(np.log(0.658) * slenderness**2), lambda: 0.658**slenderness**2)
    return np.where(slenderness <= 1.5, inelastic, 0.877 / slenderness**2)


@gives("λf,r", "Reduced slenderness of the flange")
def flange_slenderness(section: ISection, fy: Array, E: Array) -> Array:
    """(b/t)·√(fy/E) of a flange; for a welded one, over √kc (F.2)."""
    x = section.flange_ratio * np.sqrt(fy / E)
    return x / np.sqrt(section.kc) if section.welded else x


def _over_limits(section: ISection, fy: Array, E: Array) -> tuple[Array, Array]:
    """b/t over its limit (table F.1), of a flange and of the web."""
    flange = flange_slenderness(section, fy, E) / (0.64 if section.welded else 0.56)
    web = section.web_ratio * np.sqrt(fy / E) / _WEB_LIMIT
    flange = step("uf", "Slenderness of the flange over its limit", flange)
    web = step("uw", "Slenderness of the web over its limit", web)
    return flange, web


def plate_utilisation(section: ISection, fy: Array, E: Array) -> Array:
    """The greater of the plates' b/t over its limit. Above 1 a plate is slender."""
    return np.maximum(*_over_limits(section, fy, E))


@gives("Qs", "Reduction for the flange")
def flange_reduction(section: ISection, fy: Array, E: Array) -> Array:
    """Qs of a welded or a rolled flange (F.2)."""
    x = flange_slenderness(section, fy, E)
    if section.welded:
        return np.where(x <= 0.64, 1.0, np.where(x <= 1.17, 1.415 - 0.65 * x, 0.90 / x**2))
    return np.where(x <= 0.56, 1.0, np.where(x <= 1.03, 1.415 - 0.74 * x, 0.69 / x**2))


@gives("Qa", "Reduction for the web")
def web_reduction(section: ISection, stress: Array, E: Array) -> Array:
    """Qa of a web under this stress, which the standard allows to be taken as fy (F.3)."""
    h, tw, q = section.h, section.tw, np.sqrt(E / stress)
    bef = np.where(h / tw > _WEB_LIMIT * q, np.minimum(h, 1.92 * tw * q * (1 - 0.34 * q * tw / h)), h)
    bef = step("bef", "Effective width of the web", bef, "mm")
    return 1 - (h - bef) * tw / section.A


@gives("Q", "Reduction for local buckling")
def local_buckling_reduction(section: ISection, fy: Array, E: Array, slender: Array) -> Array:
    """Q = Qs·Qa (F.1), or 1 for plates known not to be `slender`."""
    if not np.any(slender):
        return since(slender, 1.0)
    return np.where(slender, flange_reduction(section, fy, E) * web_reduction(section, fy, E), 1.0)


def compression_resistance(section: ISection, fy: Array, E: Array, Ne: Array, slender: Array = True) -> Array:
    """χ·Q·A·fy, before γa1 (5.3.2)."""
    squash = local_buckling_reduction(section, fy, E, slender) * section.A * fy
    return buckling_reduction(np.sqrt(squash / Ne)) * squash


def _effective_share(plate: str, over_limit: Array, chi: Array, c1: float, c2: float) -> Array:
    """bef/b of a plate under the stress χ·fy (5.3.4.2 of 2024; AISC 360-22, E7.1)."""
    q = c2 / np.maximum(over_limit * np.sqrt(chi), 1)  # √(σel/(χ·fy))
    q = step(f"q{plate}", "Root of a plate's elastic stress over its own", q)
    return step(f"ρ{plate}", "Effective share of a plate", np.minimum(1, (1 - c1 * q) * q))


@gives("Aef", "Effective area", "mm²")
def effective_area(section: ISection, fy: Array, E: Array, chi: Array) -> Array:
    """Aef under the stress χ·fy (5.3.4 of 2024)."""
    flange, web = _over_limits(section, fy, E)
    lost_flanges = (1 - _effective_share("f", flange, chi, 0.22, 1.49)) * 2 * section.bf * section.tf
    lost_web = (1 - _effective_share("w", web, chi, 0.18, 1.31)) * section.h * section.tw
    return section.A - lost_flanges - lost_web


def resistance_by_widths(section: ISection, fy: Array, E: Array, Ne: Array, slender: Array) -> Array:
    """χ·Aef·fy, with χ of the gross section (5.3.2 of 2024; AISC 360-22, E3 and E7)."""
    chi = buckling_reduction(np.sqrt(section.A * fy / Ne))
    Aef = np.where(slender, effective_area(section, fy, E, chi), section.A) if np.any(slender) else section.A
    return chi * step("Aef", "Effective area", since(slender, Aef), "mm²") * fy


# Bending of doubly symmetric I-sections whose web is not slender (annex G)


def lateral_curve(girder: Girder, Cb: Array = 1.0) -> BucklingCurve:
    """FLT, against λ = Lb/ry (table G.1, note 1). This `Cb` enters λr and Mcr, and not the straight line."""
    section, fy, E, Lb, _ = girder
    Iy, J, Cw, ry = section.Iy, section.J, section.Cw, section.ry
    Mr = step("Mr,LT", "Moment at first yield", 0.7 * fy * section.W, "N·mm")
    beta1 = step("β1", "Parameter of lateral buckling", Mr / (E * J), "1/mm")
    root = np.sqrt(1 + np.sqrt(1 + 27 * Cw * beta1**2 / (Cb**2 * Iy)))
    elastic_limit = 1.38 * Cb * np.sqrt(Iy * J) / (ry * J * beta1) * root

    def Mcr(slenderness: Array) -> Array:
        L = plainly(slenderness * ry, lambda: Lb)
        return Cb * np.pi**2 * E * Iy / L**2 * np.sqrt(Cw / Iy * (1 + 0.039 * J * L**2 / Cw))

    return BucklingCurve(Lb / ry, 1.76 * np.sqrt(E / fy), elastic_limit, Mr, Mcr)


def flange_curve(girder: Girder) -> BucklingCurve:
    """FLM† (table G.1, note 6)."""
    section, fy, E, _, _ = girder
    curve = welded_flange(girder)
    if section.welded:
        return curve
    elastic_limit = 0.83 * np.sqrt(E / (0.7 * fy))
    return curve._replace(elastic_limit=elastic_limit, Mcr=lambda ratio: 0.69 * E * section.W / ratio**2)


def web_curve(girder: Girder) -> BucklingCurve:
    """FLA† (table G.1). The annex ends at λr, so a sample that passes it keeps Mr."""
    section, fy, E, _, _ = girder
    Mr = fy * section.W
    return BucklingCurve(section.web_ratio, 3.76 * np.sqrt(E / fy), 5.70 * np.sqrt(E / fy), Mr, lambda _: Mr)


def is_compact_flange(girder: Girder, share: float = 1.0) -> Array:
    """Whether the flange is within this `share` of its λp (table G.1; AISC 360-22, table B4.1b)."""
    flange = flange_curve(girder)
    return flange.slenderness <= share * flange.plastic_limit


def weak_moment(girder: Girder, most: float = 1.5) -> Array:
    """Z·fy about the weak axis, and at `most` so many times W·fy (5.4.2.2; AISC 360-22, F6.1)."""
    return np.minimum(girder.section.Zy, most * girder.section.Wy) * girder.fy


# Force with moments


def amplification(compression: Array, Ne: Array, moment_ratio: Array) -> Array:
    """B1 (D.2.2†; AISC 360-22, A-8-3). The ratio is positive in single curvature, unlike the standards'."""
    Cm = step("Cm", "Factor of equivalent uniform moment", 0.6 + 0.4 * moment_ratio)
    return np.maximum(1, Cm / np.maximum(1 - compression / Ne, 1e-6))


def interaction(member: BeamColumn, R: Resistances, demand: Demand) -> Array:
    """n + 8m/9 from n = 0.2 up, and n/2 + m below (5.5.1.2; AISC 360-22, H1.1 and H1.2)."""
    B1x, B1y = (amplification(demand.compression, Ne, member.moment_ratio) for Ne in member.euler_loads)
    B1x = step("B1,x", "Amplification about the strong axis", B1x)
    B1y = step("B1,y", "Amplification about the weak axis", B1y)
    n = step("n", "Force over its resistance", demand.force_over(R.compression, R.section))
    m = B1x * demand.moment / R.moment + B1y * demand.weak_moment / R.weak_moment
    m = step("m", "Moments over their resistances", m)
    return np.where(n >= 0.2, n + 8 * m / 9, n / 2 + m)


_BENDING_SYMBOLS = [f"{symbol},{mode}" for symbol in ("λp", "λr", "Mr", "Mcr") for mode in ("f", "w", "LT")]


class NBR8800_2008(SteelBeamColumn, BendingByCurves):
    name = "NBR 8800:2008"
    combination = NBR_8681_STEEL
    factors: ClassVar = {"compression": {"gamma_a1": 1.1}, "bending": {"gamma_a1": 1.1}}
    clauses: ClassVar = {
        "compression": "5.3.2",
        "slenderness": "5.3.4.1",
        "tension": "5.2.2",
        "bending": "5.4.2",
        "interaction": "5.5.1.2",
        "web in bending": table("G.1"),
    }
    symbols: ClassVar = {
        "χ": "5.3.3", "λ0": "5.3.3", "Q": "F.1", "uf": table("F.1"), "uw": table("F.1"), "Qs": "F.2",
        "kc": "F.2", "Qa": "F.3", "bef": "F.3", "Nef": "E.1.1", "Nez": "E.1.1",
        "Cm": "D.2.2", "B1,x": "D.2.2", "B1,y": "D.2.2", "My,R": "5.4.2.2",
        **dict.fromkeys(_BENDING_SYMBOLS, table("G.1")),
    }  # fmt: skip
    most_slenderness = 200.0
    strongest_steel = 450.0

    def is_slender(self, column: Column) -> Array:
        return plate_utilisation(column.section, column.fy, column.E) > 1

    def compression_resistance(self, column: Column, slender: Array) -> Array:
        return compression_resistance(column.section, column.fy, column.E, column.Ne, slender)

    def compression_factor(self, factor: Factors) -> Array:
        return 1 / factor["gamma_a1"]

    def bending_scope(self, girder: Girder) -> list[Requirement]:
        web = web_curve(girder)
        return [Requirement("web", self.clause("web in bending"), web.slenderness, web.elastic_limit)]

    def flange_curve(self, girder: Girder) -> BucklingCurve:
        return flange_curve(girder)

    def lateral_curve(self, girder: Girder) -> BucklingCurve:
        return lateral_curve(girder)._replace(Cb=girder.Cb)

    def bending_moments(self, girder: Girder, classes: tuple[Array, ...]) -> Moments:
        """The cap of 1.5·W·fy (5.4.2.2) is the Mpl of a solid rectangle, which no I-section reaches."""
        moments = super().bending_moments(girder, classes)
        return moments._replace(web=web_curve(girder).moment(moments.yielding, False, "w"))

    def bending_factor(self, factor: Factors) -> Array:
        return 1 / factor["gamma_a1"]

    def bending_cautions(self, girder: Girder) -> list[Caution]:
        steep = Caution(
            message("{code} allows a Cb of 3 at most.", code=self.name), girder.Cb > 3, not_checked=True
        )
        return [*super().bending_cautions(girder), steep]

    def is_compact_flange(self, girder: Girder) -> Array:
        return is_compact_flange(girder)

    def weak_moment(self, girder: Girder, classes: Any) -> Array:
        return weak_moment(girder)

    def interaction(self, member: BeamColumn, classes: Classes, R: Resistances, demand: Demand) -> Array:
        return interaction(member, R, demand)


class NBR8800_2024(NBR8800_2008):
    """The edition is †: its formulas are confirmed by other people's programs, and not against its text."""

    name = "NBR 8800:2024"
    clauses: ClassVar = {"slenderness": "5.3.7", "web in bending": table("D.1")}
    symbols: ClassVar = dict.fromkeys(NBR8800_2008.symbols, "") | {
        "Aef": "5.3.4",
        "ρf": "5.3.4.2",
        "ρw": "5.3.4.2",
        **dict.fromkeys(_BENDING_SYMBOLS, table("D.1")),
    }

    def compression_resistance(self, column: Column, slender: Array) -> Array:
        return resistance_by_widths(column.section, column.fy, column.E, column.Ne, slender)

    def lateral_curve(self, girder: Girder) -> BucklingCurve:
        return lateral_curve(girder, girder.Cb)
