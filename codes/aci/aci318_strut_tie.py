"""The strut-and-tie method of ACI 318-05 (appendix A), 318-14 and 318-19 (chapter 23)."""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.struts import StrutAxis, StrutsAndTies
from codes.combinations import Factors
from codes.requirements import Requirement
from codes.steps import gives, step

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


class Struts(StrutsAndTies):
    factors: ClassVar = {"strut-and-tie": {"phi": 0.75}}
    plain_bottle: ClassVar[float]
    """βs of a bottle-shaped strut that no web steel crosses."""

    def tie_stress(self, fy: Array, factor: Factors) -> Array:
        return factor["phi"] * fy

    def strut_stress(self, fc: Array, kind: str, web_steel: bool, factor: Factors) -> Array:
        return factor["phi"] * strut_strength(fc, kind, 0.75 if web_steel else self.plain_bottle)

    def node_stress(self, fc: Array, ties: Array, factor: Factors) -> Array:
        return factor["phi"] * node_strength(fc, ties)

    def angle_limits(self, strut: StrutAxis) -> list[Requirement]:
        name = f"Angle of {strut.name} to a tie"
        return [Requirement(name, self.clause("angle"), LEAST_ANGLE, strut.angle, "°", strut.angle < 180)]

    def deep_beam_shear(self, fc: Array, b: Array, d: Array, factor: Factors) -> Array:
        return factor["phi"] * most_shear(fc, b, d)
