"""A steel member in its fire: its temperature, its critical temperature and how long it lasts.

It knows the member only through a check that gives its reserve at any temperature.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from codes import Array
from codes.checks.fire import SteelInFire
from codes.checks.requirements import Caution, Requirement
from codes.combinations import Factors
from codes.en.en1993_1_2_heating import LONGEST_FIRE, Heating, NaturalHeating
from codes.steps import ITERATION, TIME_STEPS, found_from, plainly, proved, step
from codes.trace.terms import Term, untraced
from members.core.member import Sample
from members.core.verification import Design
from members.fire.design_fire import ROOM_VALUES, DesignFire, heating_chart
from members.fire.exposure import Exposure
from members.fire.heating_lines import heating_lines
from members.fire.steel_heating import BARE, PROTECTION, SteelHeating
from members.probability.joint import Joint
from members.records.stack import solve
from members.records.symbols import Label
from reports.records.message import message
from reports.records.plot import Plot

AMBIENT, MELTED = 20.0, 1204.0
"""°C: where the codes' tables of steel start, and where the last of them comes to nothing."""
FIRE_VALUES = {
    "critical_temperature": Label("Critical temperature", "°C"),
    "critical_time": Label("Time to the critical temperature", "min"),
    "section_factor": Label("Section factor", "1/m"),
    **ROOM_VALUES,
}
IN_SCHEDULE = ("section_factor", "critical_temperature", "protection_thickness")


class HotCheck(Protocol):
    def reserve(self, temperature: Array) -> Array:
        """The design resistance at this temperature less the design demand, or a figure of that sign."""

    def balance(self, temperature: Array) -> Array:
        """The same, as the line of a calculation that confirms the critical temperature."""


@dataclass(frozen=True)
class HeatedSteel:
    check: HotCheck
    heating: SteelHeating
    section: dict[str, Array]
    """The nominal values of the heating's variables."""
    exposure: Exposure
    edition: SteelInFire
    real_edition: SteelInFire
    factor: Factors

    @cached_property
    def fire(self) -> DesignFire:
        return DesignFire.of(self.exposure, self.edition, self.factor, self, self.heating.bare)

    # Design side

    @cached_property
    def critical_temperature(self) -> Array:
        """Where the design resistance meets the demand. It is NaN for a member that fails unheated."""
        found = solve(lambda check, T: check.reserve(T), self.check, AMBIENT, MELTED)
        return step("θcr", "Critical temperature", found, "°C", source=ITERATION)

    @cached_property
    def critical_time(self) -> Array:
        """Minutes until the critical temperature. It is infinite for a member that outlasts the fire."""
        return self._design_course.time_to(untraced(np.fmax(self.critical_temperature, AMBIENT)))

    @cached_property
    def temperature(self) -> Array:
        """The temperature at which the code checks the member."""
        if self.minutes is not None:
            found = self._design_course.temperature_at(untraced(self.minutes))
            found = step(
                "θa", "Steel temperature", self._traced(found, self.minutes), "°C", source=TIME_STEPS
            )
            return self._with_heating(found, self.minutes)
        if self.heating.temperature is None or isinstance(self.heating.temperature, str):
            critical = self.critical_temperature
            return plainly(np.fmax(critical, AMBIENT), lambda: critical, lambda: AMBIENT)
        return self.heating.temperature

    @property
    def minutes(self) -> Array | None:
        """How long the fire has burnt: as given, or else as long as is required, or to its end."""
        time, end = self.heating.time, np.inf if self.exposure.natural else LONGEST_FIRE
        if isinstance(time, str):
            return self._lasts(end)
        if self.exposure.natural and time is None:
            return end
        return self.fire.rating if time is None and self.heating.temperature is None else time

    def _lasts(self, end: float) -> Array:
        """The critical time, or the `end` of the fire."""
        critical = proved(self.critical_temperature, lambda: self.check.balance(self.critical_temperature))
        minutes = self._traced(np.minimum(self.critical_time, end), critical)
        return step("tcr", "Fire resistance", minutes, "min", source=TIME_STEPS)

    @property
    def _design_course(self) -> Heating:
        return self.heating.course(
            self.exposure, untraced(self.section | self.fire.design_values), self.edition
        )

    def _traced(self, value: Array, end: Array) -> Array:
        """A figure of the design heating up to some `end`, with the data that a calculation cites for it."""
        section = [self.section[name] for name in (BARE if self.heating.bare else (BARE[0], *PROTECTION))]
        return found_from(value, end, *section, *self.exposure.curve_data(self.fire.design_values))

    def _with_heating(self, line: Array, minutes: Array) -> Array:
        """A line of a calculation, followed by those that show the heating up to these `minutes`."""
        if not isinstance(line, Term):
            return line
        x = untraced(self.fire.design_values) | self.section
        traced = self.heating.course(self.exposure, x, self.edition)
        return proved(line, *heating_lines(self._design_course, traced, untraced(minutes)))

    def reserve_in(self, fire: Sample) -> Array:
        course = self.heating.course(self.exposure, {**self.section, **fire}, self.edition)
        return self.check.reserve(course.temperature_at(self.minutes))

    @property
    def values(self) -> dict[str, Array]:
        values = {"critical_temperature": self.critical_temperature, "critical_time": self.critical_time}
        if self.minutes is not None:
            values["section_factor"] = self.section["section_factor"]
        if self.fire.rating is not None:
            values["required_time"] = self.fire.rating
        return values | self.fire.values

    def requirements(self) -> list[Requirement]:
        if self.fire.rating is None:
            return []
        lasts = self._lasts(LONGEST_FIRE)
        if self.minutes is None:
            lasts = self._with_heating(lasts, lasts)
        return [Requirement("Fire resistance", self.fire.rating_clause, self.fire.rating, lasts, "min")]

    def added_to(self, design: Design, loads: Mapping[str, Array], fails_unheated: str) -> Design:
        """The member's `design` at its `temperature`, with all that the fire adds to it.

        `loads` are the sizes of its actions, and `fails_unheated` its warning for no critical temperature.
        """
        cautions = [*self.fire.cautions(loads["live"]), *design.cautions]
        if self.edition.on_wind and "wind" in loads:
            unused = np.greater(loads["wind"], 0) & np.equal(self.factor["psi_fire_wind"], 0)
            cautions.append(Caution(self.edition.on_wind, unused))
        cautions += [Caution(fails_unheated, np.isnan(self.critical_temperature)), *self._cautions()]
        return Design(design.values | self.values, design.requirements + self.requirements(), cautions)

    def _cautions(self) -> Iterator[Caution]:
        yield Caution(
            "Neither temperature nor time is given: the steel is at its critical temperature.",
            self.heating.temperature is None and self.minutes is None,
        )
        if self.exposure.natural:
            text = message(
                "The steel never reaches its critical temperature, so it is followed through the whole fire."
            )
        else:
            text = message(
                "The steel is still short of its critical temperature after {minutes:g} min.",
                minutes=LONGEST_FIRE,
            )
        yield Caution(text, isinstance(self.heating.time, str) and np.isinf(self.critical_time))
        if isinstance(course := self._design_course, NaturalHeating):
            yield Caution(
                "The protection is too heavy for the code's formula in this fire: by that formula, more of "
                "it would make the steel hotter. Conduction through the protection takes its place.",
                course.beyond_formula,
            )

    # Reality side

    @cached_property
    def real_temperature(self) -> Array:
        """The temperature of the nominal member, heated as `reality` says."""
        as_designed = self.real_edition == self.edition and not self.exposure.natural
        if self.minutes is None or as_designed:
            return self.temperature
        return self._real_course(self.section | self.fire.variables).temperature_at(self.minutes)

    @property
    def variables(self) -> dict[str, Array]:
        heating = {} if self.minutes is None else self.section | self.fire.variables
        return {"temperature": self.real_temperature} | heating

    def temperature_of(self, x: Sample, stated: Collection[str]) -> Array:
        """The temperature of a sample. Where the study has `stated` variables of the heating, or the fire is
        natural, each sample is heated and the variable `temperature` acts as a model error."""
        if not (self.exposure.natural or any(name in stated for name in BARE + PROTECTION)):
            return x["temperature"]
        return x["temperature"] / self.real_temperature * self._real_course(x).temperature_at(self.minutes)

    def _real_course(self, x: Sample) -> Heating:
        return self.heating.course(self.exposure, x, self.real_edition)

    # For the report

    def charts(self, joint: Callable[[], Joint]) -> list[Plot]:
        def temperatures(x: Sample, minutes: Array) -> Array:
            edition = self.real_edition if "unbroken" in x else self.edition
            course = self.heating.course(self.exposure, x, edition).course()
            ends, T = (each.reshape(len(each), -1).T for each in course)
            return np.transpose([np.interp(minutes, *each) for each in zip(ends, T, strict=True)])

        if not self.exposure.natural:
            return []
        design = self.section | self.fire.design_values
        return [heating_chart(self.exposure, message("Steel"), design, temperatures, joint)]
