"""ABNT NBR 8800: steel members in compression, by rules that it shares with chapter E of AISC 360.

A slender plate lowers the squash load by Q in 2008, and has an effective width in 2024. Clause numbers are
those of 2008 unless a docstring says otherwise.
"""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.compression import Column, SteelCompression
from codes.combinations import NBR_8681_STEEL, Factors
from codes.mechanics.i_section import ISection
from codes.nbr.nbr8800_bending import NbrBending2008, NbrBending2024
from codes.steps import gives, plainly, since, step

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


class NBR8800_2008(SteelCompression, NbrBending2008):
    name = "NBR 8800:2008"
    combination = NBR_8681_STEEL
    factors: ClassVar = {"compression": {"gamma_a1": 1.1}}
    clauses: ClassVar = {"compression": "5.3.2", "slenderness": "5.3.4.1"}
    symbols: ClassVar = {
        "χ": "5.3.3", "λ0": "5.3.3", "Q": "F.1", "uf": "table F.1", "uw": "table F.1", "Qs": "F.2",
        "kc": "F.2", "Qa": "F.3", "bef": "F.3", "Nef": "E.1.1", "Nez": "E.1.1",
    }  # fmt: skip
    most_slenderness = 200.0
    strongest_steel = 450.0

    def is_slender(self, column: Column) -> Array:
        return plate_utilisation(column.section, column.fy, column.E) > 1

    def compression_resistance(self, column: Column, slender: Array) -> Array:
        return compression_resistance(column.section, column.fy, column.E, column.Ne, slender)

    def compression_factor(self, factor: Factors) -> Array:
        return 1 / factor["gamma_a1"]


class NBR8800_2024(NBR8800_2008, NbrBending2024):
    """† as an edition: its formulas are confirmed only as AISC 360-22 has them."""

    name = "NBR 8800:2024"
    clauses: ClassVar = {"slenderness": "5.3.7"}
    symbols: ClassVar = dict.fromkeys(NBR8800_2008.symbols, "") | {
        "Aef": "5.3.4",
        "ρf": "5.3.4.2",
        "ρw": "5.3.4.2",
    }

    def compression_resistance(self, column: Column, slender: Array) -> Array:
        return resistance_by_widths(column.section, column.fy, column.E, column.Ne, slender)
