"""The room that burns: its fuel, its openings, its walls and what protects it. Its sizes are in metres."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any, Literal

import numpy as np

from codes import Array
from codes.en import en1991_1_2
from codes.en.en1991_1_2 import DELTA_N, Risk
from codes.steps import gives, step
from members.input.errors import InputError, Refusal, folded, match
from members.input.parameters import parameter
from members.records.record import Record
from members.records.symbols import Names, Symbol
from reports.records.message import message

ROOM_NAMES: Names = {
    "fire_load": Symbol("qf", "Fire load"),
    "opening_factor": Symbol("O", "Opening factor"),
    "floor_ratio": Symbol("kA", "Floor ratio"),
    "room_area": Symbol("Af", "Room area"),
    "room_length": Symbol("l1", "Room length"),
    "room_width": Symbol("l2", "Room width"),
    "room_height": Symbol("Hr", "Room height"),
    "window_area": Symbol("Av", "Window area"),
    "window_height": Symbol("heq", "Window height"),
    "roof_openings": Symbol("Ah", "Roof openings"),
    "unbroken": Symbol("ζ", "Unbroken glazing"),
    "wall_inertia": Symbol("bw", "Thermal inertia"),
    "measures": Symbol("", "Fire measures"),
    "fire_risk": Symbol("", "Fire risk"),
}
OPENINGS = ("opening_factor", "floor_ratio"), ("window_area", "window_height", "room_height")
"""The two ways to give the openings of a room."""
_PLAN = ("room_length", "room_width")


def _size(description: str, unit: str, most: float) -> Any:
    return parameter(description, unit, default=None, above=0, most=most)


class Room(Record):
    """A fire compartment, and what follows from its own parameters."""

    fire_load: float | Literal["critical"] | None = parameter(
        "Fire load on the floor, the 80 % fractile",
        "MJ/m²",
        default=None,
        above=0,
        most=1e5,
        usual=(30, 10_000),
    )
    opening_factor: float | None = _size(message("O = Av·√heq/At, in √m"), "", 1)
    floor_ratio: float | None = _size(message("Af/At, the floor over the whole enclosure"), "", 0.5)
    room_area: float | None = _size(message("Floor area of the room, which is taken as square"), "m²", 1e5)
    room_length: float | None = _size(message("Length of the room"), "m", 500)
    room_width: float | None = _size(message("Width of the room"), "m", 500)
    room_height: float | None = _size(message("Height of the room"), "m", 100)
    window_area: float | None = _size(message("Av, all the openings in the walls"), "m²", 1e5)
    window_height: float | None = _size(message("heq, their mean height by area"), "m", 100)
    roof_openings: float | None = parameter(
        "Ah, the openings in the roof", "m²", default=None, least=0, most=1e5
    )
    wall_inertia: float | None = parameter(
        "b = √(ρ·c·λ) of the enclosure, in J/(m²·√s·K)", default=None, least=10, most=20_000
    )
    measures: tuple[str, ...] | None = parameter("Measures against fire (EN 1991-1-2, annex E)", default=None)
    fire_risk: Risk | None = parameter("Danger that a fire starts; by default normal", default=None)

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        if given.get("measures") is not None:
            given = given | {"measures": _read_measures(given["measures"])}
        return super().read(given)

    def refusals(self) -> Iterator[Refusal]:
        self.one_of(*OPENINGS)
        sized = any(getattr(self, key) is not None for key in ("room_area", *_PLAN))
        if sized or self.window_area is not None or self.uses_annex_e:
            self.one_of("room_area", _PLAN)
        if self.window_area is None:
            problem = "this needs the room's windows. Give them, or remove it."
            yield Refusal("roof_openings", problem, self.roof_openings is not None)
            return
        taller = self.window_height > self.room_height  # type: ignore[operator]
        yield Refusal("window_height", "the windows are taller than the room. Check room_height.", taller)
        problem = "the walls have only {walls:g} m². Check the room's sizes."
        yield Refusal("window_area", problem, self.window_area > self._walls, {"walls": self._walls})

    @property
    def _plan(self) -> tuple[Array, Array]:
        """The length and the width, which are NaN if the study does not give them."""
        if self.room_length is not None:
            return self.room_length, self.room_width
        side = np.nan if self.room_area is None else np.sqrt(self.room_area)
        return side, side

    @property
    @gives("Af", "Floor area of the room", "m²")
    def Af(self) -> Array:
        length, width = self._plan
        return length * width if self.room_area is None else self.room_area

    @property
    def _walls(self) -> Array:
        length, width = self._plan
        return 2 * (length + width) * self.room_height

    @cached_property
    def enclosure(self) -> tuple[Array, Array]:
        """The opening factor O, and Af/At."""
        if self.window_area is None:
            return self.opening_factor, self.floor_ratio
        At = step("At", "Area of the enclosure", 2 * self.Af + self._walls, "m²")
        O = self.window_area * np.sqrt(self.window_height) / At  # type: ignore[arg-type]
        return step("O", "Opening factor, in √m", O), self.Af / At

    @property
    @gives("wf", "Ventilation factor")
    def ventilation_factor(self) -> Array:
        if self.window_area is None:
            return en1991_1_2.small_room_ventilation_factor(*self.enclosure)
        Ah = 0.0 if self.roof_openings is None else self.roof_openings
        return en1991_1_2.ventilation_factor(self.Af, self.window_area, Ah, self.room_height)

    @property
    def uses_annex_e(self) -> bool:
        """Whether annex E of EN 1991-1-2 gives the factor on the fire load."""
        return self.measures is not None or self.fire_risk is not None


def _read_measures(value: Any) -> tuple[str, ...]:
    """Names from a list, or from a table's cell such as "sprinklers + smoke detection" or "none"."""
    words = re.split(r"[,;+]", value.strip("[]() ")) if isinstance(value, str) else value
    if not isinstance(words, list | tuple):
        raise InputError("measures", f'{value!r:.60} cannot be used. Give a list, such as ["sprinklers"].')
    names = (str(word).strip("'\" ") for word in words)
    found = {match(name, DELTA_N, "measures") for name in names if folded(name) not in ("", "none")}
    for first, second in en1991_1_2.ALTERNATIVES:
        if {first, second} <= found:
            raise InputError("measures", f"annex E counts either {first} or {second}. Remove one.")
    return tuple(name for name in DELTA_N if name in found)
