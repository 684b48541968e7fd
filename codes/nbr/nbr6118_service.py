"""ABNT NBR 6118:2014: deflection and crack width of a reinforced rectangle. Moments are in N·mm."""

from abc import abstractmethod
from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.clauses import table
from codes.checks.service import Service
from codes.mechanics.elastic_section import Concrete, Section
from codes.steps import gives, step

COMBINATION = {"psi_1": 0.4, "psi_2": 0.3, "psi_1_wind": 0.3}  # table 11.2, dwellings
AGGREGATES = {"basalt": 1.2, "granite": 1.0, "limestone": 0.9, "sandstone": 0.7}  # αE (8.2.8)
LOWER_TENSILE = 0.7  # fctk,inf over fct,m (8.2.5)
RIBBED = 2.25  # η1 (9.3.2.1)


@gives("αf", "Factor for the deferred deflection")
def long_term_factor(t0: Array) -> Array:
    """αf† = ξ(∞) − ξ(t0) with no compression steel, for a load applied at t0 days (17.3.2.1.2)."""
    months = step("t", "Age at loading", np.minimum(t0 / 30, 70), "month")
    return np.maximum(2 - 0.68 * 0.996**months * months**0.32, 0.0)


def concrete(fc: Array, aggregate: str, high_strength: Array) -> Concrete:
    """Of strength fc, in a class above C50† or not, which picks the formulas (8.2.5 and 8.2.8)."""
    Eci, fctm = 5600 * np.sqrt(fc), 0.3 * np.cbrt(fc * fc)
    if np.any(high_strength):
        Eci = np.where(high_strength, 21_500 * np.cbrt(fc / 10 + 1.25), Eci)
        fctm = np.where(high_strength, 2.12 * np.log1p(0.11 * fc), fctm)
    alpha_E = step("αE", "Factor for the aggregate", AGGREGATES[aggregate])
    Eci = step("Eci", "Initial modulus of the concrete", alpha_E * Eci, "MPa")
    Ecs = step("Ecs", "Secant modulus of the concrete", np.minimum(1.0, 0.8 + fc / 400) * Eci, "MPa")
    return Concrete(Eci, Ecs, fctm)


@gives("EIeq", "Equivalent stiffness", "N·mm²")
def stiffness(section: Section, Ma: Array) -> Array:
    """Branson's (EI)eq† under the moment Ma (17.3.2.1.1)."""
    Ecs, Mr, I1 = section.concrete.Ecs, section.cracking_moment, section.I1
    m = step("m", "Weight of the whole section", (Mr / np.maximum(Ma, Mr)) ** 3)
    return Ecs * np.minimum(I1, m * I1 + (1 - m) * section.cracked(section.Es / Ecs).I2)


@gives("δ", "Long-term deflection", "mm")
def deflection(section: Section, Ma: Array, span: Array, coefficient: Array, t0: Array) -> Array:
    """The immediate and the deferred deflection† together, for a load applied at t0 days (17.3.2.1)."""
    immediate = step("δ0", "Immediate deflection", coefficient * Ma * span**2 / stiffness(section, Ma), "mm")
    return immediate * (1 + long_term_factor(t0))


@gives("wk", "Crack width", "mm")
def crack_width(section: Section, M: Array, bar: Array) -> Array:
    """wk† with ribbed bars, or zero where fctk,inf keeps the section whole (17.3.3.2 and 17.3.1)."""
    b, h, d, As = section.b, section.h, section.d, section.As
    sigma_s = step("σs", "Stress of the tension steel", M / (As * section.cracked(15.0).z), "MPa")
    Acr = b * (np.minimum(h - d, 7.5 * bar) + np.minimum(d, 7.5 * bar))
    Acr = step("Acr", "Concrete around the bars", Acr, "mm²")
    lesser = np.minimum(3 * sigma_s / section.concrete.fctm, 4 * Acr / As + 45)
    wk = bar / (12.5 * step("η1", "Bond coefficient", RIBBED)) * sigma_s / section.Es * lesser
    return np.where(LOWER_TENSILE * section.cracking_moment < M, wk, 0.0)[()]


class InService(Service):
    factors: ClassVar = {"service": {"gamma_deflection": 1.0, "gamma_crack": 1.0} | COMBINATION}
    clauses: ClassVar = {"deflection": "17.3.2", "crack": "17.3.3.2"}
    symbols: ClassVar = {
        "αE": "8.2.8", "Eci": "8.2.8", "Ecs": "8.2.8", "Mr": "17.3.1", "EIeq": "17.3.2.1.1",
        "αf": "17.3.2.1.2", "η1": "9.3.2.1", "Acr": "17.3.3.2", "wk": "17.3.3.2",
        "Mqp": table("11.4"), "Mfr": table("11.4"),
    }  # fmt: skip

    @abstractmethod
    def tensile_strength(self, fck: Array) -> Array:
        """fct,m (8.2.5)."""

    def service_concrete(self, fck: Array, aggregate: str) -> Concrete:
        return concrete(fck, aggregate, fck > 50)._replace(fctm=self.tensile_strength(fck))

    def deflection(self, section: Section, M: Array, span: Array, coefficient: Array, t0: Array) -> Array:
        return deflection(section, M, span, coefficient, t0)

    def crack_width(self, section: Section, M: Array, bar: Array) -> Array:
        return crack_width(section, M, bar)
