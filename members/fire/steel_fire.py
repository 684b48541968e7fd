"""The keys by which a study puts a steel member in a fire, and the `HeatedSteel` that follows from them."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from codes.checks.edition import Edition
from codes.checks.fire import SteelInFire
from codes.combinations import Factors, Situation
from codes.mechanics.i_section import ISection
from members.core.codes import edition_of, read_code
from members.fire.exposure import Exposure
from members.fire.heated_steel import AMBIENT, HeatedSteel, HotCheck
from members.fire.room import Room
from members.fire.steel_heating import BARE, SteelHeating
from members.input.errors import InputError, Refusal
from members.records.record import Record, parameters, part

_HARMLESS_WHEN_COLD = {"fire": ("ISO 834", "ASTM E119"), "temperature": (AMBIENT,)}


class SteelFire(Record):
    """The fire, and how it heats the steel. A member holds it as its part `steel_fire`."""

    heating: SteelHeating = part()
    exposure: Exposure = part()

    @classmethod
    def implied_by_code(cls, check: type[Edition], given: Mapping[str, Any]) -> dict[str, Any]:
        """The field that a member has under a fire code, with no key of fire. A cold code refuses a fire."""
        if given.get("code") is None:
            return {}
        edition = edition_of(check, read_code(check, "code", given["code"]))
        if edition.situation_of(check) is Situation.FIRE:
            return {"steel_fire": cls()}
        for key in (*parameters(Room), "fire", "temperature", "time", "required_time", "occupancy"):
            harmless = _HARMLESS_WHEN_COLD.get(key, ())
            if given.get(key) is not None and parameters(cls)[key].read(given[key]) not in harmless:
                raise InputError(key, f"{edition.name} knows no fire. Remove it, or choose a fire code.")
        return {}

    def refusals_under(self, edition: SteelInFire) -> Iterator[Refusal]:
        yield from self.exposure.refusals_under(edition, self.heating.time)
        given = self.exposure.natural and self.heating.temperature is not None
        yield Refusal("temperature", "a parametric fire gives the temperature. Remove it.", given)

    def refuse_incomplete_test(self, given: Collection[str]) -> None:
        """A specimen with these keys must say how hot it was."""
        if not (self.exposure.natural or "temperature" in given or "time" in given):
            raise InputError("temperature", "a test in fire needs it. Give temperature or time.")

    def idle_parameters(self) -> tuple[str, ...]:
        return (*self.exposure.idle_parameters(), *(() if self.heating.bare else BARE))

    def heat(
        self,
        check: HotCheck,
        shape: ISection,
        editions: tuple[SteelInFire, SteelInFire],
        factor: Factors,
        slab: bool = False,
    ) -> HeatedSteel:
        """A member with this `check` in the fire, under the `editions` of its design and of its reality."""
        section = self.heating.variables(shape, self.exposure, slab)
        return HeatedSteel(check, self.heating, section, self.exposure, *editions, factor)
