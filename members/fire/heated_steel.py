"""A steel section, bare or protected, that heats uniformly in its member's fire."""

from functools import cached_property
from typing import Any, Literal

import numpy as np

from codes import Array
from codes.checks.fire import SteelInFire
from codes.en import en1993_1_2
from codes.en.en1993_1_2_heating import LONGEST_FIRE, Heating, NaturalHeating, Protection
from codes.steps import found_from
from codes.trace.terms import untraced
from members.core.errors import InputError
from members.core.member import Sample, positive
from members.core.record import parameter
from members.fire.exposure import ROOM_STATISTICS, Exposed
from members.probability.variable import constant
from members.steel.steel_member import SteelMember
from reports.records.plot import Plot

BARE = ("section_factor", "emissivity", "shadow")
PROTECTION = (
    "protection_thickness",
    "protection_conductivity",
    "protection_density",
    "protection_specific_heat",
)

HEATING_STATISTICS = {
    "temperature": constant("°C"),
    "section_factor": constant("1/m"),
    "emissivity": constant(),
    "shadow": constant(),
    "protection_thickness": constant("mm"),
    "protection_conductivity": constant("W/(m·K)"),
    "protection_density": constant("kg/m³"),
    "protection_specific_heat": constant("J/(kg·K)"),
    **ROOM_STATISTICS,
}


class HeatedSteel(SteelMember, Exposed):
    """The parameters of the heating. Under a cold code they must be left out."""

    temperature: float | Literal["critical"] | None = parameter(
        "Steel temperature", "°C", default=None, least=-50, most=1200
    )
    time: float | Literal["critical"] | None = parameter(
        "Time in the fire", "min", default=None, least=0, most=LONGEST_FIRE
    )
    section_factor: float | None = parameter(
        "u/A; by default that of the section heated all round", "1/m", default=None, above=0, usual=(10, 600)
    )
    emissivity: float = parameter("Resultant emissivity of bare steel", default=0.7, least=0, most=1)
    shadow: float | Literal["code"] = parameter("Shadow factor of bare steel", default=1.0, above=0, most=1)
    protection_thickness: float | None = parameter(
        "Thickness of the protection", "mm", default=None, above=0, usual=(0.2, 200)
    )
    protection_conductivity: float | None = parameter(
        "Conductivity of the protection", "W/(m·K)", default=None, above=0, usual=(0.005, 3)
    )
    protection_density: float | None = parameter(
        "Density of the protection", "kg/m³", default=None, least=0, usual=(20, 3000)
    )
    protection_specific_heat: float | None = parameter(
        "Specific heat of the protection", "J/(kg·K)", default=None, least=0, usual=(200, 5000)
    )

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        if any(getattr(self, name) is not None for name in PROTECTION):
            self.one_of(PROTECTION)
        if self.time is not None:
            self.one_of("temperature", "time")
        if self.natural and self.temperature is not None:
            raise InputError("temperature", "a parametric fire gives the temperature. Remove it.")
        if not self.in_fire:
            for name in ("temperature", "time", "required_time", "occupancy"):
                if getattr(self, name) is not None and (name, getattr(self, name)) != ("temperature", 20):
                    raise InputError(name, f"{self.code} knows no fire. Remove it, or choose a fire code.")

    @property
    def bare_steel(self) -> bool:
        return self.protection_thickness is None

    @cached_property
    def exposure(self) -> dict[str, Array]:
        """The nominal values of the section's own variables."""
        given = {name: value for name in BARE + PROTECTION if (value := getattr(self, name)) is not None}
        if isinstance(self.shadow, str):
            given["shadow"] = en1993_1_2.shadow_factor(self.shape)
        return {"section_factor": self.shape.section_factor} | given

    def heating(self, x: Sample, edition: SteelInFire) -> Any:
        """Of the section and the fire of `x`."""
        protection = None
        if not self.bare_steel:
            thickness, conductivity, density, heat = (positive(x[name]) for name in PROTECTION)
            protection = Protection(thickness, conductivity, density, heat, edition.protected_rise)
        factor, emissivity, shadow = (positive(x[name]) for name in BARE)
        kind = NaturalHeating if self.natural else Heating
        return kind(self.fire_of(x), factor, emissivity, shadow, protection)

    @property
    def design_heating(self) -> Heating:
        return self.heating(untraced(self.exposure | self.design_fire), self.edition)

    def heated(self, value: Array, end: Array) -> Array:
        """A figure of the `design_heating` up to some `end`, as a calculation tells of it."""
        section = [self.exposure[name] for name in (BARE if self.bare_steel else (BARE[0], *PROTECTION))]
        return found_from(value, end, *section, *self.fire_data(self.design_fire))

    # For the report

    def course(self, x: Sample, minutes: Array) -> Array:
        edition = self.real_edition if "unbroken" in x else self.edition
        ends, T = (each.reshape(len(each), -1).T for each in self.heating(x, edition).course())
        return np.transpose([np.interp(minutes, *each) for each in zip(ends, T, strict=True)])

    def charts(self, design_point: Sample) -> list[Plot]:
        return self.heating_chart("Steel", self.exposure | self.design_fire) if self.natural else []

    def idle_parameters(self) -> tuple[str, ...]:
        idle = super().idle_parameters()
        if not self.in_fire:
            return (*idle, "fire", *BARE)
        return idle if self.bare_steel else (*idle, *BARE)
