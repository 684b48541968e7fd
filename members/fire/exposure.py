"""The fire that a study gives a member: a standard fire or that of its room, and the time required."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from codes import Array
from codes.checks.fire import Compartment, InFire
from codes.en import en1991_1_2
from codes.en.en1991_1_2 import FIRE_LOADS, Growth
from codes.mechanics.fire_curves import StandardFire
from codes.nbr import nbr14432
from codes.steps import TABLE, found_from, gives, step
from members.core.member import Sample, positive
from members.fire.room import OPENINGS, ROOM_NAMES, Room
from members.input.errors import Refusal
from members.input.parameters import parameter
from members.records.record import Record, part
from members.records.symbols import Names, Symbol
from reports.records.message import message

LONGEST_REQUIRED = 360.0
Occupancy = Literal[
    "residential", "educational", "I-1", "lodging", "office", "health", "closed garage",
    "retail", "assembly", "open garage", "J-1", "I-2", "J-2",
    "dwelling", "hospital", "hotel", "library", "classroom", "shops", "theatre", "transport",
]  # fmt: skip
"""The groups of NBR 14432, then the uses of EN 1991-1-2."""
_WORDS = (
    message("residential"), message("educational"), message("lodging"), message("office"), message("health"),
    message("closed garage"), message("retail"), message("assembly"), message("open garage"),
    message("dwelling"), message("hospital"), message("hotel"), message("library"), message("classroom"),
    message("shops"), message("theatre"), message("transport"),
    message("parametric"), message("equivalent"), message("critical"),
)  # fmt: skip
"""The options of a fire, marked for translation."""
_GROUP_OF = {
    "dwelling": "residential", "hospital": "health", "hotel": "lodging", "classroom": "educational",
    "shops": "retail", "library": "assembly", "theatre": "assembly", "transport": "assembly",
}  # fmt: skip
_FIRE_LOADS = FIRE_LOADS | {group: FIRE_LOADS[use] for use, group in _GROUP_OF.items() if group != "assembly"}
EXPOSURE_NAMES: Names = ROOM_NAMES | {
    "fire": Symbol("", "Fire"),
    "time": Symbol("t", "Time"),
    "required_time": Symbol("treq", "Required fire resistance"),
    "occupancy": Symbol("", "Occupancy"),
    "building_height": Symbol("H", "Height of the building"),
    "basement_depth": Symbol("hs", "Depth of the basement"),
    "severity": Symbol("kθ", "Fire severity"),
    "growth": Symbol("", "Fire growth"),
    "combustion_factor": Symbol("m", "Combustion factor"),
}
_NEEDS_ROOM = message('It needs a room, and fire = "parametric".')


class Exposure(Record):
    """The fire, the building that it is in, and the `room` if the study describes one."""

    fire: Literal["ISO 834", "ASTM E119", "parametric"] = parameter("Fire", default="ISO 834")
    occupancy: Occupancy | None = parameter("Use of the building", default=None)
    room: Room | None = part()
    growth: Growth = parameter("Rate of growth of the fire", default="medium", if_unused=_NEEDS_ROOM)
    combustion_factor: float = parameter(
        "m, the share of the fire load that burns", default=0.8, above=0, most=1, if_unused=_NEEDS_ROOM
    )
    required_time: float | Literal["equivalent"] | None = parameter(
        "Required fire resistance",
        "min",
        default=None,
        above=0,
        most=LONGEST_REQUIRED,
        if_unused=message(
            "It is for a standard fire. A member must outlast a parametric one, unless time stops it sooner."
        ),
    )
    building_height: float | None = parameter(
        "Height of the building, with occupancy", "mm", default=None, least=0, usual=(1000, 1e6)
    )
    basement_depth: float | None = parameter(
        "Depth of the basement, with occupancy", "mm", default=None, above=0, usual=(1000, 1e5)
    )

    def refusals(self) -> Iterator[Refusal]:
        if self.room or self.natural or self.equivalent:
            yield from self._room_refusals()
        if self._placed or (self.occupancy is not None and not self.room):
            problem = "this key is missing. The required time follows from it."
            yield Refusal("occupancy", problem, self.occupancy is None and not self.room)
            if self.occupancy is not None and not self.equivalent:
                self.one_of("occupancy", "required_time")
            self.one_of("building_height", "basement_depth")

    def _room_refusals(self) -> Iterator[Refusal]:
        fire_load = self.room.fire_load if self.room else None
        problem = f"this key is missing. Give it, or one of these as occupancy: {', '.join(FIRE_LOADS)}."
        yield Refusal("fire_load", problem, fire_load is None and self.occupancy not in _FIRE_LOADS)
        problem = "this key is missing. Give it; 1160 is that of the standard fire."
        yield Refusal(
            "wall_inertia", problem, self.natural and not (self.room and self.room.wall_inertia is not None)
        )
        problem = 'only a parametric fire has a critical one. Set fire = "parametric".'
        yield Refusal("fire_load", problem, self.critical_load and not self.natural)
        self.one_of(*OPENINGS)

    def refusals_under(self, edition: InFire, time: Any) -> Iterator[Refusal]:
        """What is wrong with this exposure for a member under that edition, after that `time` in the fire."""
        problem = "it and fire_load cannot both be critical. Give one a number, or remove time."
        yield Refusal("time", problem, self.critical_load and isinstance(time, str))
        if self.equivalent:
            key = "room_area" if np.isnan(self.compartment.Af).any() else "building_height"
            problem = f"this key is missing. The equivalent time of {edition.name} needs it."
            yield Refusal(key, problem, np.isnan(self.equivalent_time(edition, 1.0, 1.0, False)))

    @property
    def natural(self) -> bool:
        return self.fire == "parametric"

    @property
    def equivalent(self) -> bool:
        """Whether the required time is that of the standard fire which stands for the room's own."""
        return isinstance(self.required_time, str)

    @property
    def critical_load(self) -> bool:
        """Whether the fire load is to be the greatest that the member outlasts."""
        return self.room is not None and isinstance(self.room.fire_load, str)

    @property
    def compartment(self) -> Room:
        """The room, where there must be one."""
        assert self.room is not None
        return self.room

    @property
    def group(self) -> str | None:
        """The occupancy, as a group of NBR 14432."""
        return _GROUP_OF.get(str(self.occupancy), self.occupancy)

    def factors(self, code: Mapping[str, float]) -> dict[str, float]:
        """The `code`'s factors. δ on the fire load is there only with a room, and annex E may give it."""
        factors = {name: value for name, value in code.items() if name != "delta_fire"}
        if not self.room:
            return factors
        if not self.room.uses_annex_e:
            return factors | {"delta_fire": code["delta_fire"]}
        delta = en1991_1_2.fire_load_factor(
            self.room.Af, self.room.fire_risk or "normal", self.room.measures or ()
        )
        return factors | {"delta_fire": delta if np.ndim(delta) else float(delta)}

    def idle_parameters(self) -> tuple[str, ...]:
        if self.natural:
            return ()
        return ("growth",) if self.room else ("growth", "combustion_factor")

    # The fire

    @property
    @gives("qf,k", "Characteristic fire load", "MJ/m²", TABLE)
    def given_fire_load(self) -> Any:
        given = self.compartment.fire_load
        return _FIRE_LOADS[str(self.occupancy)] if given is None else given

    def burning(self, fire_load: Array) -> dict[str, Array]:
        """The variables of the nominal room's fire, with this fire load."""
        room = {"combustion_factor": self.combustion_factor, "wall_inertia": self.compartment.wall_inertia}
        return {"fire_load": fire_load, "severity": 1.0} | room

    def curve(self, x: Sample) -> Any:
        """The fire of a sample, or of the variables that `burning` gives."""
        if not self.natural:
            return StandardFire(self.fire, x.get("severity", 1.0))
        O, floor_ratio = self.compartment.enclosure
        if "unbroken" in x:
            O = np.clip(O * (1 - x["unbroken"]), *en1991_1_2.OPENING_FACTORS)
        qt = positive(x["combustion_factor"]) * positive(x["fire_load"]) * floor_ratio
        fire = en1991_1_2.parametric_fire(
            qt, O, positive(x["wall_inertia"]), en1991_1_2.LIMITING_TIME[self.growth]
        )
        return replace(fire, severity=x["severity"])

    def curve_data(self, x: Sample) -> list[Array]:
        """The figures of that fire which a calculation cites for a temperature that has no formula."""
        fire = self.curve(x)
        return [fire.gamma, fire.peak_time, fire.cooling] if self.natural else []

    # The required time

    @property
    def _placed(self) -> bool:
        return self.building_height is not None or self.basement_depth is not None

    @property
    def tabulated_time(self) -> Array | None:
        """The minutes that NBR 14432 requires of this building, if the study says enough of it."""
        if self.group is None or not self._placed:
            return None
        if self.basement_depth is not None:
            minutes = found_from(
                nbr14432.time_below_ground(self.group, self.basement_depth), self.basement_depth
            )
        else:
            minutes = found_from(
                nbr14432.time_above_ground(self.group, self.building_height), self.building_height
            )
        return step("ttab", "Required fire resistance", minutes, "min", nbr14432.REQUIRED_TIME_CLAUSE, TABLE)

    def equivalent_time(self, edition: InFire, fire_load: Array, delta: Array, bare_steel: bool) -> Array:
        """The minutes of standard fire that stand for the room's own. It is NaN where the edition asks for
        more than the study says."""
        room, level = (
            self.compartment,
            self.building_height if self.basement_depth is None else self.basement_depth,
        )
        compartment = Compartment(
            fire_load, self.combustion_factor * delta * fire_load,
            room.ventilation_factor, room.enclosure[0], room.Af, np.nan if level is None else level / 1000,
            room.fire_risk or "normal", room.measures or (),
        )  # fmt: skip
        tabulated = self.tabulated_time
        return edition.equivalent_time(compartment, bare_steel, 0.0 if tabulated is None else tabulated)
