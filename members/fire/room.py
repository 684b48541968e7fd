"""What a study says about the room that burns: its fuel, its openings, its walls and what protects it."""

import re
from collections.abc import Mapping
from functools import cached_property
from typing import Any, Literal

import numpy as np

from codes import Array
from codes.checks.edition import Edition
from codes.checks.fire import InFire
from codes.en import en1991_1_2
from codes.en.en1991_1_2 import DELTA_N, FIRE_LOADS, Growth, Risk
from codes.steps import TABLE, gives, step
from members.core.errors import InputError, folded, match
from members.core.record import parameter
from members.loading.reality import Loaded

Occupancy = Literal[
    "residential", "educational", "I-1", "lodging", "office", "health", "closed garage",
    "retail", "assembly", "open garage", "J-1", "I-2", "J-2",
    "dwelling", "hospital", "hotel", "library", "classroom", "shops", "theatre", "transport",
]  # fmt: skip
"""The groups of NBR 14432, then the uses of EN 1991-1-2."""

GROUP_OF = {
    "dwelling": "residential", "hospital": "health", "hotel": "lodging", "classroom": "educational",
    "shops": "retail", "library": "assembly", "theatre": "assembly", "transport": "assembly",
}  # fmt: skip
_FIRE_LOADS = FIRE_LOADS | {group: FIRE_LOADS[use] for use, group in GROUP_OF.items() if group != "assembly"}

_FACTORS, _WINDOWS = ("opening_factor", "floor_ratio"), ("window_area", "window_height", "room_height")
_PLAN = ("room_length", "room_width")
ROOM_KEYS = (
    "fire_load",
    *_FACTORS,
    *_WINDOWS,
    *_PLAN,
    "room_area",
    "roof_openings",
    "wall_inertia",
    "measures",
    "fire_risk",
)
"""Any of these describes a room."""


def _size(description: str, unit: str, most: float) -> Any:
    return parameter(description, unit, default=None, above=0, most=most)


class InRoom(Loaded):
    """The parameters of a compartment, and what follows from them alone. Its sizes are in metres."""

    fire: Literal["ISO 834", "ASTM E119", "parametric"] = parameter("Fire", default="ISO 834")
    occupancy: Occupancy | None = parameter("Use of the building", default=None)
    fire_load: float | Literal["critical"] | None = parameter(
        "Fire load on the floor, the 80 % fractile",
        "MJ/m²",
        default=None,
        above=0,
        most=1e5,
        usual=(30, 10_000),
    )
    opening_factor: float | None = _size("O = Av·√heq/At, in √m", "", 1)
    floor_ratio: float | None = _size("Af/At, the floor over the whole enclosure", "", 0.5)
    room_area: float | None = _size("Floor area of the room, which is taken as square", "m²", 1e5)
    room_length: float | None = _size("Length of the room", "m", 500)
    room_width: float | None = _size("Width of the room", "m", 500)
    room_height: float | None = _size("Height of the room", "m", 100)
    window_area: float | None = _size("Av, all the openings in the walls", "m²", 1e5)
    window_height: float | None = _size("heq, their mean height by area", "m", 100)
    roof_openings: float | None = parameter(
        "Ah, the openings in the roof", "m²", default=None, least=0, most=1e5
    )
    wall_inertia: float | None = parameter(
        "b = √(ρ·c·λ) of the enclosure, in J/(m²·√s·K)", default=None, least=10, most=20_000
    )
    growth: Growth = parameter("Rate of growth of the fire", default="medium")
    combustion_factor: float = parameter(
        "m, the share of the fire load that burns", default=0.8, above=0, most=1
    )
    measures: tuple[str, ...] | None = parameter("Measures against fire (EN 1991-1-2, annex E)", default=None)
    fire_risk: Risk | None = parameter("Danger that a fire starts; by default normal", default=None)

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        if given.get("measures") is not None:
            given = given | {"measures": _read_measures(given["measures"])}
        return super().read(given)

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        if not self.has_room:
            return
        if not self.in_fire:
            key = next((key for key in ROOM_KEYS if getattr(self, key) is not None), "fire")
            raise InputError(key, f"{self.code} knows no fire. Remove it, or choose a fire code.")
        if self.fire_load is None and self.occupancy not in _FIRE_LOADS:
            uses = ", ".join(FIRE_LOADS)
            raise InputError(
                "fire_load", f"this key is missing. Give it, or one of these as occupancy: {uses}."
            )
        if self.natural and self.wall_inertia is None:
            raise InputError(
                "wall_inertia", "this key is missing. Give it; 1160 is that of the standard fire."
            )
        if isinstance(self.fire_load, str) and not self.natural:
            raise InputError(
                "fire_load", 'only a parametric fire has a critical one. Set fire = "parametric".'
            )
        self._check_sizes()

    def _check_sizes(self) -> None:
        self.one_of(_FACTORS, _WINDOWS)
        sized = any(getattr(self, key) is not None for key in ("room_area", *_PLAN))
        if sized or self.window_area is not None or self._uses_annex_e:
            self.one_of("room_area", _PLAN)
        if self.window_area is None:
            if self.roof_openings is not None:
                raise InputError("roof_openings", "this needs the room's windows. Give them, or remove it.")
        elif self.window_height > self.room_height:  # type: ignore[operator]
            raise InputError("window_height", "the windows are taller than the room. Check room_height.")
        elif self.window_area > self._walls:
            raise InputError(
                "window_area", f"the walls have only {self._walls:g} m². Check the room's sizes."
            )

    @property
    def natural(self) -> bool:
        return self.fire == "parametric"

    @property
    def has_room(self) -> bool:
        own = vars(self)
        asked = self.natural or isinstance(own.get("required_time"), str)
        return asked or any(own[key] is not None for key in ROOM_KEYS)

    @property
    @gives("qf,k", "Characteristic fire load", "MJ/m²", TABLE)
    def given_fire_load(self) -> Any:
        return _FIRE_LOADS[str(self.occupancy)] if self.fire_load is None else self.fire_load

    # Geometry

    @property
    def _plan(self) -> tuple[Array, Array]:
        """Length and width; NaN if they are not known."""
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
        """O and Af/At."""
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

    # The factor on the fire load

    @property
    def _uses_annex_e(self) -> bool:
        return self.measures is not None or self.fire_risk is not None

    @classmethod
    def _factors_of(cls, edition: Edition, given: Mapping[str, Any]) -> Mapping[str, float]:
        factors = super()._factors_of(edition, given)
        return {**factors, "delta_fire": 1.0} if isinstance(edition, InFire) else factors

    def _code_factors(self) -> Mapping[str, float]:
        factors = dict(super()._code_factors())
        if not self.has_room:
            factors.pop("delta_fire", None)
        elif self._uses_annex_e:
            delta = en1991_1_2.fire_load_factor(self.Af, self.fire_risk or "normal", self.measures or ())
            factors["delta_fire"] = delta if np.ndim(delta) else float(delta)
        return factors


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
