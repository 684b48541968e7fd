"""ABNT NBR 14432: the time of fire resistance that a building requires (table A.1).

The reductions that the table gives in brackets are left out. Groups I and J are †.
"""

import numpy as np

from codes import Array
from codes.checks.clauses import Clause, table
from reports.records.message import message

REQUIRED_TIME_CLAUSE = Clause.of("NBR 14432", table("A.1"))
HEIGHTS = (6_000, 12_000, 23_000, 30_000)
DEEP_BASEMENT = 10_000

# Minutes for a deep basement, a shallow one, each height of HEIGHTS, and above.
_ROWS = {
    (message("residential"), message("educational"), "I-1"): (90, 60, 30, 30, 60, 90, 120),
    (message("lodging"), message("office"), message("health"), message("closed garage")): (
        90,
        60,
        30,
        60,
        60,
        90,
        120,
    ),
    (message("retail"), message("assembly")): (90, 60, 60, 60, 60, 90, 120),
    (message("open garage"), "J-1"): (90, 60, 30, 30, 30, 30, 60),
    ("I-2", "J-2"): (120, 90, 60, 60, 90, 120, 120),
}
_MINUTES: dict[str, Array] = {
    name: np.array(row, dtype=float) for names, row in _ROWS.items() for name in names
}


def time_above_ground(occupancy: str, height: Array) -> Array:
    """Minutes required of the storeys of a building of this height."""
    return _MINUTES[occupancy][2 + np.searchsorted(HEIGHTS, height)]


def time_below_ground(occupancy: str, depth: Array) -> Array:
    """Minutes required of a basement of this depth."""
    return _MINUTES[occupancy][np.where(depth > DEEP_BASEMENT, 0, 1)]
