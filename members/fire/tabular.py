"""The check of a concrete beam in a standard fire by its code's table of widths and axis distances."""

import numpy as np

from codes import Array
from codes.checks.fire import ConcreteInFire
from codes.checks.requirements import Requirement
from codes.steps import TABLE, found_from, numbered, step
from members.fire.beam_section import BarSection


def tabular_check(
    edition: ConcreteInFire, section: BarSection, minutes: Array
) -> tuple[Array, list[Requirement]]:
    """The minutes for which the table rates a section, and what it asks of one that must last `minutes`."""
    table, bars = edition.beams, []
    for number, bar in enumerate(section.cage.tension_bars(), 1):
        with numbered(f"t{number}"):
            bars.append(bar.named())
    axis = edition.mean_axis_distance(
        [np.minimum(bar.x, section.b - bar.x) for bar in bars], [bar.y for bar in bars]
    )
    width = found_from(table.least_width(minutes), minutes)
    distance = found_from(table.least_axis_distance(minutes, section.b), minutes, section.b)
    corner = found_from(table.least_corner_distance(minutes, section.b), minutes, section.b)
    axis = step("am", "Mean axis distance", axis, "mm")
    width = step("bmin", "Least width", width, "mm", source=TABLE)
    distance = step("amin", "Least axis distance", distance, "mm", source=TABLE)
    corner = step("asd,min", "Least corner distance", corner, "mm", source=TABLE)
    clause, single = edition.clause("table"), len(section.layers) == 1
    applies = (minutes > 0) & np.isfinite(width)
    return table.rating(section.b, axis, bars[0].x if single else np.inf), [
        Requirement("Tabular width", clause, width, section.b, "mm", applies),
        Requirement("Tabular axis distance", clause, distance, axis, "mm", applies),
        Requirement(
            "Tabular corner distance", clause, corner, bars[0].x, "mm", applies & single & (corner > 0)
        ),
    ]
