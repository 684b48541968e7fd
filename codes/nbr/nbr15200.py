"""ABNT NBR 15200:2012: concrete beams in fire. Its concrete, and its steel in tension, are EN 1992-1-2's."""

from collections.abc import Sequence
from math import prod
from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.clauses import annex, table
from codes.checks.fire import Compartment, ConcreteInFire, fire_loads
from codes.en import en1992_1_2
from codes.mechanics.beam_table import BeamTable
from codes.nbr.nbr6118 import NBR6118_2014
from reports.records.message import message

# Table 2: CA-50 and CA-60
_COMPRESSION = en1992_1_2.by_hundreds(0.89, 0.78, 0.67, 0.56, 0.33, 0.10, 0.08, 0.06, 0.04, 0.02)
HOT_ROLLED = en1992_1_2.HOT_ROLLED._replace(compression=_COMPRESSION)
COLD_WORKED = en1992_1_2.COLD_WORKED._replace(compression=_COMPRESSION)

BEAMS = BeamTable({
    30: ((80, 25), (120, 20), (160, 15), (190, 15)),
    60: ((120, 40), (160, 35), (190, 30), (300, 25)),
    90: ((140, 60), (190, 45), (300, 40), (400, 35)),
    120: ((190, 68), (240, 60), (300, 55), (500, 50)),
    180: ((240, 80), (300, 70), (400, 65), (600, 60)),
})  # fmt: skip
"""Table 4."""


def mean_axis_distance(to_side: Sequence[Array], to_soffit: Sequence[Array]) -> Array:
    """c1m† of equal bars: the lesser of their mean distances to the side and to the soffit (8.2)."""
    return np.minimum(sum(to_side), sum(to_soffit)) / len(to_side)


_GAMMA_N = {
    ("sprinklers",): 0.6,
    ("works brigade", "outside brigade"): 0.9,
    ("heat detection", "smoke detection"): 0.9,
}
_GAMMA_S2 = {"low": 0.85, "normal": 1.0, "medium": 1.2, "high": 1.5, "very high": 1.5}


def equivalent_time(room: Compartment, tabulated: Array) -> Array:
    """te† (annex A). It has factors of its own on the characteristic fire load, and may take at most 30
    minutes off the `tabulated` time."""
    gamma_n = prod(factor for names, factor in _GAMMA_N.items() if set(names) & set(room.measures))
    gamma_s1 = np.minimum(1 + room.area * (room.storey_height + 3) / 1e5, 3)
    load = np.maximum(room.fire_load * gamma_n * gamma_s1 * _GAMMA_S2[room.risk], 300)
    return np.maximum(0.07 * load * room.wf, tabulated - 30)


class NBR15200_2012(ConcreteInFire):
    name = "NBR 15200:2012"
    cold = NBR6118_2014()
    factors: ClassVar = {"fire": fire_loads(1.2, 0.21) | {"gamma_c_fire": 1.0, "gamma_s_fire": 1.0}}
    clauses: ClassVar = {
        "bending": message("simplified method"),
        "table": table("4"),
        "equivalent time": annex("A"),
    }
    bars: ClassVar = {"hot rolled": HOT_ROLLED, "cold worked": COLD_WORKED}
    symbols: ClassVar = dict.fromkeys(("ks", "ksc", "kE"), table("2")) | {"am": "8.2", "te": annex("A")}
    beams = BEAMS
    caveat = message("Public programs cite a 2024 edition of NBR 15200. Its changes are not known here.")

    def equivalent_time(self, room: Compartment, bare_steel: bool, tabulated: Array) -> Array:
        return equivalent_time(room, tabulated)

    def mean_axis_distance(self, to_side: Sequence[Array], to_soffit: Sequence[Array]) -> Array:
        return mean_axis_distance(to_side, to_soffit)
