"""EN 1993-1-2, 4.2.5: the temperature of a steel section in a fire, step by step. Every code shares it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any

import numpy as np
from scipy.integrate import cumulative_trapezoid

from codes import Array
from codes.en.en1991_1_2 import ParametricFire, film
from codes.en.en1993_1_2 import DENSITY, bare_rise, specific_heat
from codes.mechanics.protective_layer import steel_behind

BARE_STEP, PROTECTED_STEP = 5.0, 30.0  # seconds: the longest that EN 1993-1-2 allows† (4.2.5)
LONGEST_FIRE = 360.0  # minutes

Step = tuple[Array, Array, Array, Array]
"""The minute at which it starts, the minutes that it lasts, the temperature at its start, and the rise."""


@dataclass(frozen=True)
class Protection:
    """Thickness in mm, conductivity in W/(m·K), density in kg/m³, specific heat in J/(kg·K)."""

    thickness: Array
    conductivity: Array
    density: Array
    specific_heat: Array
    rise: Callable[[Array, Array, Array], Array]
    """The code's `protected_rise`."""

    def shares(self, exposure: Array) -> tuple[Array, Array]:
        """The share of the difference from the gas that is conducted in a second, and ξ, for steel whose
        u/A over ca·ρa is `exposure`."""
        metres = self.thickness / 1000
        return self.conductivity / metres * exposure, self.specific_heat * self.density * metres * exposure


@dataclass(frozen=True)
class Heating:
    """A section of `section_factor` u/A, in 1/m, bare or protected."""

    gas_temperature: Callable[[Array], Array]
    section_factor: Array
    emissivity: Array
    shadow: Array
    protection: Protection | None

    @property
    def step(self) -> float:
        """The length of a step, in seconds."""
        return BARE_STEP if self.protection is None else PROTECTED_STEP

    def temperature_at(self, minutes: Array) -> Array:
        """The hottest that the steel has been by then."""
        found = 20.0
        for start, lasts, _, rise in self._steps():
            share = np.maximum(np.minimum((minutes - start) / lasts, 1), 0)
            if not (share > 0).any():
                break
            found = found + rise * share
        return found

    def time_to(self, temperature: Array) -> Array:
        """Minutes until the steel reaches this temperature; infinite if the fire never takes it there."""
        found = 0 * temperature
        for _, lasts, T, rise in self._steps():
            if not np.any(temperature > T):
                return found
            found = found + lasts * np.clip((temperature - T) / np.maximum(rise, 1e-12), 0, 1)
        return np.where(temperature > T + rise, np.inf, found)[()]

    def _steps(self) -> Iterator[Step]:
        """Both temperatures are taken at the middle of the step, which makes the long steps accurate."""
        minutes = np.arange(0, LONGEST_FIRE * 60 + self.step, self.step) / 60
        gas, midway = self.gas_temperature(minutes), self.gas_temperature(minutes + self.step / 120)
        T, rise = 20.0, 0.0
        for start, before, middle, after in zip(minutes, gas, midway, gas[1:], strict=False):
            rise = np.minimum(self._rise(T + rise / 2, middle, after - before), after - T)
            yield start, self.step / 60, T, rise
            T = T + rise

    def _rise(self, T: Array, gas: float, gas_rise: float) -> Array:
        layer = self.protection
        if layer is None:
            rise = bare_rise(T, gas, self.step, self.shadow * self.section_factor, self.emissivity)
            return np.maximum(0, rise)
        conducted, xi = layer.shares(self.section_factor / (specific_heat(T) * DENSITY))
        return layer.rise(conducted * (gas - T) * self.step, xi, gas_rise)


_HEATING, _COOLING = np.linspace(0, 1, 49)[1:] ** 3, np.linspace(0, 1, 17)[1:] ** 2
"""The ends of the steps, as shares of each phase of a parametric fire."""
_AFTERWARDS = 1.3 ** np.arange(1, 21)
_CELSIUS = np.arange(-300, 4000.0)
_ENTHALPY = cumulative_trapezoid(specific_heat(np.maximum(_CELSIUS, 20)), _CELSIUS, initial=0)
_USUAL_CA = 600.0  # J/(kg·K)
_LIGHT = 0.15
"""Under this share of the conducted heat, the term in gas′ cannot make more protection do harm."""
_LADDER, _RUNGS = 1.1, 14
"""The formula is tried on thicknesses that are powers of the first, so many of them up to the one in hand."""
_HANDOVER = 0.05
"""Conduction alone counts once the formula's peak is this much above that of a thinner protection."""
_HEAVIEST = (6.0, 8.0)
"""Between these ξ it takes over in any fire, since e^(ξ/10) − 1 then gives back more than the gas loses."""


@dataclass(frozen=True)
class NaturalHeating(Heating):
    """A section in a parametric fire, which may last minutes in one sample and hours in the next.

    So every fire takes the same number of steps. In each the code's equation, T′ = a·(gas − T) − b·gas′, is
    solved exactly for a straight rise of the gas, which is stable however long the step is. The heat gained
    then gives the temperature, so that no step jumps over the peak of ca at 735 °C.
    """

    gas_temperature: ParametricFire

    def course(self) -> tuple[Array, Array]:
        """Minutes[step, …] and the temperature then, until long after the fire."""
        return _from_the_start(self._temperatures())

    @property
    def beyond_formula(self) -> Array:
        """Where the protection is too heavy for the code's formula, so that conduction takes over."""
        beyond = np.array(self._heavy)
        if beyond.any():
            beyond[self._heavy] = self._heavy_cases._conducted_share() > 0
        return beyond[()]

    def _steps(self) -> Iterator[Step]:
        """The steps of the hottest that the steel has been, until it can only cool."""
        start, hottest, may_pause = 0.0, 20.0, self._heavy.any()
        for number, (end, T) in enumerate(self._temperatures()):
            rise = np.maximum(T - hottest, 0)
            yield start, end - start, hottest, rise
            if number >= len(_HEATING) and not (may_pause or np.any(rise > 0)):
                return
            start, hottest = end, hottest + rise

    def _temperatures(self) -> Iterator[tuple[Array, Array]]:
        """The end of each step, and the steel's temperature then."""
        fire, heavy = self.gas_temperature, self._heavy
        hottest_gas = fire(fire.peak_time)
        corrected = self._heavy_cases._corrected_course() if heavy.any() else None
        for number, (end, T) in enumerate(self._by_formula(), 1):
            if corrected is not None:
                T = np.array(T)
                T[heavy] = corrected[number]
            yield end, np.minimum(T, hottest_gas)

    def _by_formula(self) -> Iterator[tuple[Array, Array]]:
        start, before, T, rate = 0.0, 20.0, 20.0, 0.0
        for end, after, heating in self._gas():
            lasts, gas_rise = end - start, after - before
            expected = np.maximum(np.minimum(rate * lasts, after - T), 0.01)
            H = np.interp(T, _CELSIUS, _ENTHALPY)
            ca = np.maximum((np.interp(T + expected, _CELSIUS, _ENTHALPY) - H) / expected, 400)
            a, b = self._coefficients(T + expected / 2, before + gas_rise / 2, ca)
            z = np.maximum(60 * lasts * a, 1e-12)
            closed = -np.expm1(-z)
            rise = (before - T) * closed + gas_rise * (1 - (1 + b) * closed / z)
            least = 0.0 if heating else np.minimum(np.minimum(rise, after - T), 0)
            most = np.maximum(rise, after - T)
            rise = np.maximum(np.minimum(np.interp(H + ca * rise, _ENTHALPY, _CELSIUS) - T, most), least)
            start, before, T, rate = end, after, T + rise, rise / lasts
            yield end, T

    def _gas(self) -> Iterator[tuple[Array, Array, bool]]:
        """The end of each step, the gas then, and whether it is heating."""
        fire = self.gas_temperature
        peak, cooling = fire.peak_time, np.maximum(fire.cooling_time, 1e-3)
        phases: list[Any] = [(0.0, peak, shares, True) for shares in np.split(_HEATING, 4)]
        phases += [(peak, cooling, _COOLING, False), (peak + cooling, 1.0, _AFTERWARDS, False)]
        axes = max(np.ndim(each) for each in vars(fire).values())
        for start, lasts, shares, heating in phases:
            ends = start + lasts * shares.reshape(-1, *[1] * axes)
            for end, gas in zip(ends, fire(ends), strict=True):
                yield end, gas, heating

    def _coefficients(self, T: Array, gas: Array, ca: Array) -> tuple[Array, Array]:
        """a in 1/s, and b. Those of a protection are read off the code's rise, which is linear in both."""
        exposure, layer = self.section_factor / (ca * DENSITY), self.protection
        if layer is None:
            return self.shadow * exposure * film(gas, T, ParametricFire.convection, self.emissivity), 0.0
        conducted, xi = layer.shares(exposure)
        return layer.rise(conducted, xi, 0.0), layer.rise(0.0, xi, -1.0)

    # Heavy protection. The term b·gas′ holds heat back while the gas rises, but never cools the steel. While
    # the gas falls it gives back its whole amount. From some thickness on, more protection would then harm.

    @cached_property
    def _heavy(self) -> Array:
        """Where that term is large enough, beside the heat that is conducted, to need a closer look."""
        if self.protection is None:
            return np.zeros((), dtype=bool)
        fire = self.gas_temperature
        a, b = self._coefficients(20.0, 20.0, _USUAL_CA)
        conducted = -np.expm1(-a * 60 * (fire.peak_time + fire.cooling_time) / 2)
        return np.asarray(b > _LIGHT * conducted + 0 * fire(fire.peak_time))

    @cached_property
    def _heavy_cases(self) -> "NaturalHeating":
        """The cases that are `_heavy`, in one row."""

        def chosen(value: Array) -> Array:
            return np.broadcast_to(value, self._heavy.shape)[self._heavy]

        def of_chosen(record: Any) -> Any:
            numbers = {name: value for name, value in vars(record).items() if not callable(value)}
            return replace(record, **{name: chosen(value) for name, value in numbers.items()})

        fire, layer = of_chosen(self.gas_temperature), of_chosen(self.protection)
        return NaturalHeating(fire, chosen(self.section_factor), 0.0, 1.0, layer)

    def _conducted_share(self) -> Array:
        """0 while the formula's peak has only fallen with the thickness, and 1 soon after it has risen.

        The rungs do not move with the thickness, so the share grows steadily and with no jump.
        """
        assert self.protection is not None
        rung, between = np.divmod(np.log(self.protection.thickness) / np.log(_LADDER), 1)
        ladder = _LADDER ** (rung + np.arange(2 - _RUNGS, 2)[:, None])
        steps = replace(self, protection=replace(self.protection, thickness=ladder))._by_formula()
        peaks = reduce(np.maximum, (T for _, T in steps))
        below, above = np.maximum.accumulate(peaks / np.minimum.accumulate(peaks) - 1)[-2:]
        harm = np.minimum((below + between * (above - below)) / _HANDOVER, 1)
        xi = self.protection.shares(self.section_factor / (_USUAL_CA * DENSITY))[1]
        return np.maximum(harm, np.interp(xi, _HEAVIEST, (0, 1)))

    def _corrected_course(self) -> Array:
        course, share = _from_the_start(self._by_formula())[1], self._conducted_share()
        if not share.any():
            return course
        assert self.protection is not None
        minutes, gas = _from_the_start((end, gas) for end, gas, _ in self._gas())
        ca = _USUAL_CA
        for _ in range(2):  # the second time with the mean ca up to the peak of the first
            conducted = steel_behind(
                *self.protection.shares(self.section_factor / (ca * DENSITY)), minutes, gas
            )
            peak = np.maximum(conducted.max(axis=0), 21)
            ca = (np.interp(peak, _CELSIUS, _ENTHALPY) - np.interp(20, _CELSIUS, _ENTHALPY)) / (peak - 20)
        return (1 - share) * course + share * conducted


def _from_the_start(steps: Iterable[tuple[Array, Array]]) -> tuple[Array, Array]:
    """Minutes[step, …] and temperatures[step, …], with the 20 °C of the start before them."""
    minutes, T = np.swapaxes([np.broadcast_arrays(*each) for each in steps], 0, 1)
    return np.insert(minutes, 0, 0.0, axis=0), np.insert(T, 0, 20.0, axis=0)
