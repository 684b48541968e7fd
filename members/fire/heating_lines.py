"""The lines by which a calculation shows how steel was heated: a few temperatures, and one step in full."""

from collections.abc import Callable
from functools import partial

from codes import Array
from codes.en.en1991_1_2 import film
from codes.en.en1993_1_2 import DENSITY, specific_heat
from codes.en.en1993_1_2_heating import Heating, NaturalHeating
from codes.steps import TIME_STEPS, found_from, step
from reports.records.message import message

_SHARES = (0.25, 0.5, 0.75)
"""Of the time in the fire, at which a temperature is shown."""
_FIRE_CURVE, _METHOD = message("From the fire curve"), message("Fixed by the method")
_EXAMPLE = message("Chosen as an example")
_OF_EXAMPLE = message("Chosen as an example; the steps of a natural fire vary")


def heating_lines(course: Heating, traced: Heating, minutes: float) -> list[Callable[[], Array]]:
    """For a `course` up to these `minutes`. `traced` is the same course, with the terms of its section."""
    if isinstance(course, NaturalHeating):
        minutes = min(minutes, float(course.gas_temperature.peak_time))
    times = sorted({round(share * float(minutes)) for share in _SHARES} - {0})
    if not times:
        return []
    rows = [partial(_row, course, time) for time in times]
    return [*rows, partial(_rise, course, traced, times[len(times) // 2])]


def _row(course: Heating, minute: int) -> Array:
    gas, steel = float(course.gas_temperature(minute)), float(course.temperature_at(minute))
    gas = step(f"θg,{minute}", "Gas after so many minutes", gas, "°C", source=_FIRE_CURVE)
    return step(
        f"θa,{minute}", "Steel after so many minutes", found_from(steel, gas), "°C", source=TIME_STEPS
    )


def _rise(course: Heating, traced: Heating, minute: int) -> Array:
    """The code's formula in the step that starts at this minute, with the temperatures at its middle."""
    lasts = course.step / 60
    start, middle, end = (float(course.gas_temperature(minute + share * lasts)) for share in (0, 0.5, 1))
    now, before = (float(course.temperature_at(each)) for each in (minute, minute - lasts))
    source = _OF_EXAMPLE if isinstance(course, NaturalHeating) else _METHOD
    seconds = step("Δt", "Time step", course.step, "s", source=source)
    begins = step("ti", "Start of the step that is shown", float(minute), "min", source=_EXAMPLE)
    gas = step("θg,i", "Gas at the middle of that step", found_from(middle, begins), "°C", source=_FIRE_CURVE)
    T = found_from(now + (now - before) / 2, begins)
    T = step("θa,i", "Steel at the middle of that step", T, "°C", source=TIME_STEPS)
    ca = step("ca", "Specific heat of the steel", specific_heat(T), "J/(kg·K)")
    exposure = traced.section_factor / (ca * step("ρa", "Density of steel", DENSITY, "kg/m³", source=_METHOD))
    if (layer := traced.protection) is None:
        flux = film(gas, T, course.gas_temperature.convection, traced.emissivity) * (gas - T)  # type: ignore[attr-defined]
        rise = traced.shadow * exposure * step("hnet", "Net heat flux", flux, "W/m²") * seconds
    else:
        conducted, xi = layer.shares(exposure)
        xi = step("ξp", "Heat stored in the protection over that in the steel", xi)
        gas_rise = step("Δθg", "Rise of the gas in that step", end - start, "°C", source=_FIRE_CURVE)
        rise = layer.rise(conducted * (gas - T) * seconds, xi, gas_rise)
    return step("Δθa", "Rise of the steel in that step", rise, "°C")
