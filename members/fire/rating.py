"""What a building and its codes require of a member in fire: the time to last, the loads, the cold design."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, cached_property
from typing import Any, Literal

import numpy as np

from codes import Array, editions
from codes.checks.edition import Edition
from codes.checks.fire import Compartment, InFire
from codes.checks.requirements import Caution
from codes.combinations import in_fire
from codes.nbr import nbr14432
from codes.steps import TABLE, found_from, gives, step
from members.core.coded import Code
from members.core.errors import InputError, match
from members.core.record import Parameter, parameter
from members.fire.room import GROUP_OF, InRoom
from members.loading.reality import Loaded

LONGEST_REQUIRED = 360.0


class FireRated(InRoom):
    """A member that may have to last a given time in a standard fire."""

    cold_code: Code | None = parameter(
        "The code of the cold design; by default the fire code's own", default=None
    )
    required_time: float | Literal["equivalent"] | None = parameter(
        "Required fire resistance", "min", default=None, above=0, most=LONGEST_REQUIRED
    )
    building_height: float | None = parameter(
        "Height of the building, with occupancy", "mm", default=None, least=0, usual=(1000, 1e6)
    )
    basement_depth: float | None = parameter(
        "Depth of the basement, with occupancy", "mm", default=None, above=0, usual=(1000, 1e5)
    )

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        if self._placed or (self.occupancy is not None and not self.has_room):
            if self.occupancy is None and not self.has_room:
                raise InputError("occupancy", "this key is missing. The required time follows from it.")
            if self.occupancy is not None and not isinstance(self.required_time, str):
                self.one_of("occupancy", "required_time")
            self.one_of("building_height", "basement_depth")
        if self.cold_code is not None and not self.in_fire:
            raise InputError(
                "cold_code", f"{self.code} is a cold code itself. Remove it, or choose a fire code."
            )
        if isinstance(self.required_time, str) and np.isnan(self._equivalent_time(1.0)):
            key = "room_area" if np.isnan(self.Af) else "building_height"
            raise InputError(key, f"this key is missing. The equivalent time of {self.code} needs it.")

    # The time

    @property
    def bare_steel(self) -> bool:
        return False

    @property
    def _placed(self) -> bool:
        return self.building_height is not None or self.basement_depth is not None

    @property
    def tabulated_time(self) -> Array | None:
        if self.occupancy is None or not self._placed:
            return None
        group = GROUP_OF.get(self.occupancy, self.occupancy)
        if self.basement_depth is not None:
            minutes = found_from(nbr14432.time_below_ground(group, self.basement_depth), self.basement_depth)
        else:
            minutes = found_from(
                nbr14432.time_above_ground(group, self.building_height), self.building_height
            )
        return step("ttab", "Required fire resistance", minutes, "min", nbr14432.REQUIRED_TIME_CLAUSE, TABLE)

    @property
    def nominal_fire_load(self) -> Array:
        return self.given_fire_load

    @cached_property
    @gives("te", "Equivalent time of standard fire", "min")
    def equivalent_time(self) -> Array:
        """NaN where the code asks for more than the study says."""
        return self._equivalent_time(self.nominal_fire_load)

    def _equivalent_time(self, fire_load: Array) -> Array:
        level = self.building_height if self.basement_depth is None else self.basement_depth
        room = Compartment(
            fire_load, self.combustion_factor * self.factor["delta_fire"] * fire_load,
            self.ventilation_factor, self.enclosure[0], self.Af, np.nan if level is None else level / 1000,
            self.fire_risk or "normal", self.measures or (),
        )  # fmt: skip
        tabulated = self.tabulated_time
        return self.edition.equivalent_time(room, self.bare_steel, 0.0 if tabulated is None else tabulated)

    @property
    def rating(self) -> Array | None:
        """The minutes of standard fire required, if any are. A parametric fire is to be outlasted instead."""
        if self.natural:
            return None
        if isinstance(self.required_time, str):
            return self.equivalent_time
        return self.tabulated_time if self.required_time is None else self.required_time

    @property
    def rating_clause(self) -> str:
        if isinstance(self.required_time, str):
            return self.edition.clause("equivalent time")
        return nbr14432.REQUIRED_TIME_CLAUSE if self.required_time is None else "As the study requires"

    # The loads

    @property
    def combined_in_fire(self) -> Array:
        """The design value of the loads during the fire."""
        return step("Ffi", "Design load in fire", in_fire(self.factor, self.actions), self.load_unit)

    def _input_cautions(self) -> Iterator[Caution]:
        yield from super()._input_cautions()
        if self.in_fire and GROUP_OF.get(str(self.occupancy), self.occupancy) in ("office", "retail"):
            yield Caution(
                "psi_fire is 0.21, which is for dwellings and the like. For an office or a shop other "
                "programs take 0.28: set psi_fire = 0.28 in [factors].",
                np.isclose(self.factor["psi_fire"], 0.21) & (self.actions["live"] > 0),
            )
        if self.rating is not None:
            yield Caution(
                f"The equivalent time is past {LONGEST_REQUIRED:g} minutes, where the standard fire's "
                'methods end. Set fire = "parametric".',
                self.rating > LONGEST_REQUIRED,
            )

    # The cold design

    @cached_property
    def edition(self) -> Any:
        return self._paired(super().edition, self.cold_code)

    @classmethod
    def _paired(cls, edition: Edition, cold_code: Any) -> Edition:
        if cold_code is None or not isinstance(edition, InFire):
            return edition
        cold = cls._read_cold_code(cold_code)
        return edition.with_cold(editions.by_name()[cold] if isinstance(cold, str) else cold)

    @classmethod
    def _factors_of(cls, edition: Edition, given: Mapping[str, Any]) -> Mapping[str, float]:
        return super()._factors_of(cls._paired(edition, given.get("cold_code")), given)

    @classmethod
    def parameters(cls, given: Mapping[str, Any]) -> dict[str, Parameter]:
        """Those of the building and its fire come after the member and its loads."""
        own, last = super().parameters(given), FireRated.model_fields.keys() - Loaded.model_fields.keys()
        own["cold_code"] = replace(own["cold_code"], types=(), choices=tuple(_cold_editions(cls)))
        return dict(sorted(own.items(), key=lambda item: item[0] in last))

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        if given.get("cold_code") is not None:
            given = given | {"cold_code": cls._read_cold_code(given["cold_code"])}
        return super().read(given)

    @classmethod
    def _read_cold_code(cls, code: Any) -> Code:
        known = _cold_editions(cls)
        edition = code() if isinstance(code, type) and issubclass(code, Edition) else code
        if isinstance(edition, Edition) and editions.published(edition).name in known:
            return edition
        return match(str(code), known, "cold_code")


@cache
def _cold_editions(member: type[FireRated]) -> list[str]:
    fire = next(each for each in member.editions().values() if isinstance(each, InFire))
    return [name for name, each in editions.by_name().items() if fire.pairs_with(each)]
