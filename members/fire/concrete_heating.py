"""How a concrete section heats in a fire, and how that weakens it, as a study gives it."""

from collections.abc import Iterator
from typing import Literal

from codes.en.en1992_1_2 import ConductivityLimit
from members.fire.exposure import EXPOSURE_NAMES
from members.input.errors import Refusal
from members.input.parameters import parameter
from members.records.record import Record
from members.records.symbols import Names, Symbol
from reports.records.message import message

MOST_MINUTES = 360.0
OF_CONDUCTION = ("conductivity", "moisture", "density")
"""The parameters that Wickström's formulas have no use for."""
_FITS = ("diffusivity_ratio", "failure_time", "rated_time")
HEATING_NAMES: Names = EXPOSURE_NAMES | {
    "faces": Symbol("", "Heated faces"),
    "heating": Symbol("", "Heating"),
    "conductivity": Symbol("", "Conductivity"),
    "moisture": Symbol("uc", "Moisture"),
    "density": Symbol("ρc", "Density"),
    "diffusivity_ratio": Symbol("ka", "Diffusivity ratio"),
    "failure_time": Symbol("tf", "Failure time"),
    "rated_time": Symbol("ttab", "Rated time"),
    "section_method": Symbol("", "Section method"),
    "strips": Symbol("nz", "Number of strips"),
}
_WORDS = message("conduction"), message("isotherm"), message("zones")
"""The options below, marked for translation."""
_NEEDS_CONDUCTION = message('It needs heating = "conduction".')


class ConcreteHeating(Record):
    """The time in the fire, and the methods that give the temperatures and reduce the concrete."""

    time: float | Literal["critical"] | None = parameter(
        "Time in the fire", "min", default=None, least=0, most=MOST_MINUTES
    )
    faces: int = parameter("Heated: 1 one side, 2 both sides, 3 and the soffit", default=3, least=1, most=3)
    heating: Literal["Wickström", "conduction"] | None = parameter(
        "Temperatures of the concrete; by default Wickström's in a standard fire", default=None
    )
    conductivity: ConductivityLimit = parameter(
        "Limit of the conductivity of concrete", default="lower", if_unused=_NEEDS_CONDUCTION
    )
    moisture: float = parameter(
        "Moisture of the concrete, by weight", "%", default=1.5, least=0, most=3, if_unused=_NEEDS_CONDUCTION
    )
    density: float = parameter(
        "Density of the concrete",
        "kg/m³",
        default=2300.0,
        least=1000,
        most=6000,
        usual=(2000, 2800),
        if_unused=_NEEDS_CONDUCTION,
    )
    diffusivity_ratio: float | None = parameter(
        "Diffusivity over 0.417e-6 m²/s, or conductivity over the code's; by default 1",
        default=None,
        above=0,
        usual=(0.3, 4),
    )
    failure_time: float | None = parameter(
        "Fit the diffusivity so that the beam fails at this time",
        "min",
        default=None,
        above=0,
        most=MOST_MINUTES,
    )
    rated_time: float | None = parameter(
        "Fit the diffusivity to this tabulated rating", "min", default=None, above=0, most=MOST_MINUTES
    )
    section_method: Literal["isotherm", "zones"] = parameter("Reduction of the concrete", default="isotherm")
    strips: int = parameter(
        "Strips of the zone method",
        default=5,
        least=3,
        most=50,
        if_unused=message('It needs section_method = "zones".'),
    )

    def refusals(self) -> Iterator[Refusal]:
        if any(getattr(self, name) is not None for name in _FITS):
            self.one_of(*_FITS)
        return super().refusals()

    def natural_fire_refusals(self) -> Iterator[Refusal]:
        problem = "Wickström's formulas know no cooling. Remove it, or use a standard fire."
        yield Refusal("heating", problem, self.heating == "Wickström")
        for key in ("failure_time", "rated_time"):
            problem = "the fit is to a standard fire. Make it there, and give its diffusivity_ratio."
            yield Refusal(key, problem, getattr(self, key) is not None)
