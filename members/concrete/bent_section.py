"""What the concrete beams at room temperature share: one rectangle with tension steel, and its moments."""

from functools import cached_property
from typing import Any

from codes import Array
from codes.combinations import ACTIONS
from codes.steps import gives
from members.concrete.concrete_member import ConcreteMember
from members.core.errors import InputError
from members.core.member import Label
from members.core.record import parameter

MOMENT_NAMES = {"Mg": "dead", "Mq": "live", "Mw": "wind"}
_TITLES = {
    "dead": "Dead-load moment",
    "live": "Live-load moment",
    "wind": "Wind moment",
    "snow": "Snow moment",
}
MOMENT_LABELS = {
    name: Label(_TITLES[MOMENT_NAMES.get(name, name)], "kN·m") for name in (*ACTIONS, *MOMENT_NAMES)
}


def _moment(name: str) -> Any:
    meaning = f"another name for {MOMENT_NAMES[name]}" if name in MOMENT_NAMES else "as a magnitude"
    return parameter(f"{MOMENT_LABELS[name].description}, {meaning}", "kN·m", default=None, usual=(0, 50_000))


class BentSection(ConcreteMember):
    ALIASES = MOMENT_NAMES
    DESIGN_LOAD = ("MEd", "Design moment")

    b: float = parameter("Width", "mm", above=0, usual=(60, 5000))
    h: float = parameter("Height", "mm", above=0, usual=(70, 5000))
    axis_distance: float = parameter("From the tension face to the steel", "mm", above=0, usual=(12, 400))
    As: float | None = parameter("Tension steel", "mm²", default=None, above=0, usual=(30, 100_000))
    steel_ratio: float | None = parameter("As/(b·d)", default=None, above=0, most=0.1)
    fck: float = parameter("Characteristic concrete strength", "MPa", above=0, most=90, usual=(12, 90))
    dead: float | None = _moment("dead")
    live: float | None = _moment("live")
    wind: float | None = _moment("wind")
    snow: float | None = _moment("snow")
    Mg: float | None = _moment("Mg")
    Mq: float | None = _moment("Mq")
    Mw: float | None = _moment("Mw")

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        if self.axis_distance >= self.h:
            raise InputError("axis_distance", "it leaves no effective depth. Make it less than h.")
        if negative := [name for name in MOMENT_LABELS if (getattr(self, name) or 0) < 0]:
            fix = "Drop the sign of a hogging moment, and leave out a load that relieves the section."
            raise InputError(negative[0], f"a moment is given as a magnitude. {fix}")

    @cached_property
    @gives("d", "Effective depth", "mm")
    def d(self) -> Array:
        return self.h - self.axis_distance

    @cached_property
    @gives("As", "Tension steel", "mm²")
    def steel_area(self) -> Array:
        return self._or_zero("steel_ratio") * self.b * self.d if self.As is None else self.As

    def _or_zero(self, name: str) -> Array:
        return 0.0 if getattr(self, name) is None else getattr(self, name)
