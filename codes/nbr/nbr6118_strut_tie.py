"""The strut-and-tie method of ABNT NBR 6118:2014 (section 22). The ηc of 2023 is not in its stresses."""

from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.struts import StrutAxis, StrutsAndTies
from codes.combinations import Factors
from codes.en.en1992_1_1 import design_strength
from codes.requirements import Requirement
from codes.steps import step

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


class Struts(StrutsAndTies):
    factors: ClassVar = {"strut-and-tie": {"gamma_n": 1.0}}
    clauses: ClassVar = {
        "truss": "22.3", "tie": "22.3.3", "strut": "22.3.2", "node": "22.3.2", "angle": "22.3.1",
    }  # fmt: skip
    most_fck = 90.0

    def tie_stress(self, fy: Array, factor: Factors) -> Array:
        return fy / factor["gamma_s"]

    def strut_stress(self, fc: Array, kind: str, web_steel: bool, factor: Factors) -> Array:
        return strut_strength(fc, kind, factor["gamma_c"])

    def node_stress(self, fc: Array, ties: Array, factor: Factors) -> Array:
        return node_strength(fc, ties, factor["gamma_c"])

    def angle_limits(self, strut: StrutAxis) -> list[Requirement]:
        name, slope, inclined, _ = strut
        return [
            Requirement(f"Least slope of {name}", self.clause("angle"), LEAST_SLOPE, slope, "", inclined),
            Requirement(f"Greatest slope of {name}", self.clause("angle"), slope, MOST_SLOPE, "", inclined),
        ]

    def force_factor(self, factor: Factors) -> Array:
        """γn† (22.2)."""
        return factor["gamma_n"]
