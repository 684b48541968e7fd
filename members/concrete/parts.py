"""The section, the material and the names that several reinforced concrete members share."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from codes import Array
from codes.steps import gives
from members.input.errors import Refusal
from members.input.parameters import parameter
from members.loading.effect import LoadEffect
from members.loading.models import SANTIAGO
from members.loading.spellings import MOMENT_ALIASES
from members.records.record import Record
from members.records.symbols import Names, Symbol

CONCRETE_NAMES: Names = {
    "b": Symbol("b", "Width"),
    "h": Symbol("h", "Height"),
    "d": Symbol("d", "Effective depth"),
    "effective_depth": Symbol("d", "Effective depth"),
    "shear_span": Symbol("a", "Shear span"),
    "fck": Symbol("fck", "Characteristic concrete strength"),
    "fc": Symbol("fc", "Concrete strength"),
    "aggregate": Symbol("", "Aggregate"),
    "cover": Symbol("cnom", "Cover"),
    "axis_distance": Symbol("d′", "Axis distance"),
    "As": Symbol("As", "Steel area"),
    "steel_ratio": Symbol("ρ", "Steel ratio"),
    "fyk": Symbol("fyk", "Characteristic yield strength"),
    "fy": Symbol("fy", "Yield strength"),
    "Es": Symbol("Es", "Modulus of the steel"),
    "modulus": Symbol("Ef", "Modulus of the bars"),
    "bar": Symbol("Ø", "Bar diameter"),
    "stirrup": Symbol("Øt", "Stirrup diameter"),
    "strut_angle": Symbol("θ", "Strut angle"),
    "brittle_share": Symbol("", "Brittle share"),
}
MOMENT = LoadEffect("MEd", "Design moment", "kN·m", (0, 50_000), SANTIAGO, aliases=MOMENT_ALIASES, force="M")


def modulus_parameter() -> Any:
    """Declare `Es`."""
    return parameter(
        "Modulus of the steel; by default the code's", "MPa", default=None, above=0, usual=(150_000, 250_000)
    )


class ReinforcedConcrete(Record):
    """The concrete and the steel of its bars."""

    fck: float = parameter("Characteristic concrete strength", "MPa", above=0, most=90, usual=(12, 90))
    fyk: float = parameter("Characteristic yield strength", "MPa", above=0, usual=(200, 700))
    Es: float | None = modulus_parameter()


class Rectangle(Record):
    """A rectangle in bending, with its tension steel."""

    b: float = parameter("Width", "mm", above=0, usual=(60, 5000))
    h: float = parameter("Height", "mm", above=0, usual=(70, 5000))
    axis_distance: float = parameter("From the tension face to the steel", "mm", above=0, usual=(12, 400))
    As: float | None = parameter("Tension steel", "mm²", default=None, above=0, usual=(30, 100_000))
    steel_ratio: float | None = parameter("As/(b·d)", default=None, above=0, most=0.1)

    def refusals(self) -> Iterator[Refusal]:
        self.one_of("As", "steel_ratio")
        problem = "it leaves no effective depth. Make it less than h."
        yield Refusal("axis_distance", problem, self.axis_distance >= self.h)

    @cached_property
    @gives("d", "Effective depth", "mm")
    def d(self) -> Array:
        return self.h - self.axis_distance

    @cached_property
    @gives("As", "Tension steel", "mm²")
    def steel_area(self) -> Array:
        return self.As if self.steel_ratio is None else self.steel_ratio * self.b * self.d
