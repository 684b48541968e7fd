"""How a steel section heats uniformly in a fire, bare or protected, as a study gives it."""

from collections.abc import Iterator
from typing import Any, Literal

from codes import Array
from codes.checks.fire import SteelInFire
from codes.en import en1993_1_2
from codes.en.en1993_1_2_heating import LONGEST_FIRE, Heating, NaturalHeating, Protection
from codes.mechanics.i_section import ISection
from members.core.member import Sample, positive
from members.fire.design_fire import ROOM_STATISTICS
from members.fire.exposure import EXPOSURE_NAMES, Exposure
from members.input.errors import Refusal
from members.input.parameters import parameter
from members.probability.variable import constant
from members.records.record import Record
from members.records.symbols import Names, Symbol
from reports.records.message import message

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
HEATING_NAMES: Names = EXPOSURE_NAMES | {
    "temperature": Symbol("θa", "Temperature"),
    "section_factor": Symbol("Am", "Section factor"),
    "emissivity": Symbol("εres", "Emissivity"),
    "shadow": Symbol("ksh", "Shadow factor"),
    "protection_thickness": Symbol("dp", "Protection thickness"),
    "protection_conductivity": Symbol("λp", "Protection conductivity"),
    "protection_density": Symbol("ρp", "Protection density"),
    "protection_specific_heat": Symbol("cp", "Protection specific heat"),
    "critical_temperature": Symbol("", "Critical temperature"),
    "critical_time": Symbol("", "Critical time"),
}
_WORDS = (message("code"),)
"""The option of the shadow factor, marked for translation."""
_NEEDS_BARE_STEEL = message("It acts on bare steel, under a fire code, over a time.")
_NEEDS_TIME = message("It needs a fire code, and a time in place of a temperature.")


class SteelHeating(Record):
    """How hot the steel is or how long it has been in the fire, and what slows its heating."""

    temperature: float | Literal["critical"] | None = parameter(
        "Steel temperature", "°C", default=None, least=-50, most=1200
    )
    time: float | Literal["critical"] | None = parameter(
        "Time in the fire", "min", default=None, least=0, most=LONGEST_FIRE
    )
    section_factor: float | None = parameter(
        "u/A; by default that of the section's heated perimeter",
        "1/m",
        default=None,
        above=0,
        usual=(10, 600),
        if_unused=_NEEDS_TIME,
    )
    emissivity: float = parameter(
        "Resultant emissivity of bare steel", default=0.7, least=0, most=1, if_unused=_NEEDS_BARE_STEEL
    )
    shadow: float | Literal["code"] = parameter(
        "Shadow factor of bare steel", default=1.0, above=0, most=1, if_unused=_NEEDS_BARE_STEEL
    )
    protection_thickness: float | None = parameter(
        "Thickness of the protection", "mm", default=None, above=0, usual=(0.2, 200), if_unused=_NEEDS_TIME
    )
    protection_conductivity: float | None = parameter(
        "Conductivity of the protection",
        "W/(m·K)",
        default=None,
        above=0,
        usual=(0.005, 3),
        if_unused=_NEEDS_TIME,
    )
    protection_density: float | None = parameter(
        "Density of the protection", "kg/m³", default=None, least=0, usual=(20, 3000), if_unused=_NEEDS_TIME
    )
    protection_specific_heat: float | None = parameter(
        "Specific heat of the protection",
        "J/(kg·K)",
        default=None,
        least=0,
        usual=(200, 5000),
        if_unused=_NEEDS_TIME,
    )

    def refusals(self) -> Iterator[Refusal]:
        if any(getattr(self, name) is not None for name in PROTECTION):
            self.one_of(PROTECTION)
        if self.time is not None:
            self.one_of("temperature", "time")
        return super().refusals()

    @property
    def bare(self) -> bool:
        return self.protection_thickness is None

    def variables(self, shape: ISection, exposure: Exposure, slab: bool = False) -> dict[str, Array]:
        """The nominal values of the variables on which the heating of this section depends. Under a
        `slab` it is heated on three sides."""
        given = {name: getattr(self, name) for name in BARE + PROTECTION if getattr(self, name) is not None}
        if isinstance(self.shadow, str):
            given["shadow"] = en1993_1_2.shadow_factor(shape, exposure.natural, slab)
        return {"section_factor": shape.section_factor_under_slab if slab else shape.section_factor} | given

    def course(self, exposure: Exposure, x: Sample, edition: SteelInFire) -> Any:
        """The temperature through time of the section of `x`, in the fire of `x`."""
        protection = None
        if not self.bare:
            thickness, conductivity, density, heat = (positive(x[name]) for name in PROTECTION)
            protection = Protection(thickness, conductivity, density, heat, edition.protected_rise)
        factor, emissivity, shadow = (positive(x[name]) for name in BARE)
        kind = NaturalHeating if exposure.natural else Heating
        return kind(exposure.curve(x), factor, emissivity, shadow, protection)
