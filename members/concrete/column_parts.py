"""The section, the material and the length of a concrete column."""

from collections.abc import Iterator
from functools import cached_property
from typing import Literal

import numpy as np

from codes import Array
from codes.steps import gives
from members.concrete.parts import ReinforcedConcrete
from members.input.errors import Refusal
from members.input.parameters import parameter
from members.records.record import Record
from reports.records.message import message

_NEEDS_LENGTH = message("It counts only with length, and with second-order effects.")


class ColumnSection(Record):
    """A rectangle with equal steel on two opposite faces."""

    b: float = parameter("Width, along the faces with the steel", "mm", above=0, usual=(60, 5000))
    h: float = parameter("Depth, in the direction of the eccentricity", "mm", above=0, usual=(60, 5000))
    axis_distance: float = parameter("From each face to its steel", "mm", above=0, usual=(10, 400))
    As: float | None = parameter("Steel on both faces", "mm²", default=None, above=0, usual=(50, 500_000))
    steel_ratio: float | None = parameter("As/(b·h)", default=None, above=0, most=0.15)

    def refusals(self) -> Iterator[Refusal]:
        self.one_of("As", "steel_ratio")
        problem = "it puts the steel at or past the centre. Make it less than h/2."
        yield Refusal("axis_distance", problem, 2 * self.axis_distance >= self.h)
        room = self.b * np.minimum(2 * self.axis_distance, self.h - 2 * self.axis_distance)
        problem = "so much steel does not fit at that axis_distance, even as a solid plate. Check both."
        yield Refusal("steel_ratio" if self.As is None else "As", problem, self.steel_area / 2 > room)

    @cached_property
    @gives("As", "Steel on both faces", "mm²")
    def steel_area(self) -> Array:
        return self.steel_ratio * self.b * self.h if self.steel_ratio is not None else self.As


class ColumnConcrete(ReinforcedConcrete):
    """A column may be of a stronger concrete than a beam."""

    fck: float = parameter("Characteristic concrete strength", "MPa", above=0, most=250, usual=(10, 150))


class Slenderness(Record):
    """The length of a column, and what else its second-order effects depend on."""

    length: float | None = parameter(
        "Buckling length, in both directions", "mm", default=None, above=0, usual=(200, 50_000)
    )
    second_order: bool | None = parameter(
        "Whether second-order effects are applied; by default where the code asks for them",
        default=None,
        if_unused=_NEEDS_LENGTH,
    )
    second_order_method: Literal["curvature", "stiffness", "magnifier"] | None = parameter(
        "Method for second-order effects; by default the code's first", default=None, if_unused=_NEEDS_LENGTH
    )
    moment_ratio: float = parameter(
        "Smaller end moment over the larger, positive in single curvature",
        default=1.0,
        least=-1,
        most=1,
        if_unused=message("It counts only with length, and with a moment."),
    )
    creep: float = parameter(
        "Final creep coefficient", default=2.0, least=0, most=10, if_unused=_NEEDS_LENGTH
    )

    def refusals(self) -> Iterator[Refusal]:
        problem = "second_order needs it. Give the buckling length, or remove second_order."
        yield Refusal("length", problem, bool(self.second_order) and self.length is None)

    @property
    def counts(self) -> bool:
        """Whether the length enters the check and reality."""
        return self.length is not None and self.second_order is not False
