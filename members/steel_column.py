"""A steel I-section in axial compression, cold or in fire. After N. A. O. Souto (2015)."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from codes import Array
from codes.checks.compression import Column, SteelCompression
from codes.checks.fire import InFire
from codes.en.en1993_1_2_heating import LONGEST_FIRE
from codes.steps import ITERATION, TIME_STEPS, gives, plainly, proved, step
from codes.trace.terms import untraced
from members.core.errors import InputError
from members.core.member import Label, Sample, positive
from members.core.record import parameter
from members.core.stack import solve
from members.core.verification import Caution, Design, Requirement
from members.fire.exposure import ROOM_VALUES, constant
from members.fire.heated_steel import BARE, HEATING_STATISTICS, PROTECTION, HeatedSteel
from members.loading.design import load, load_labels
from members.probability.variable import Variable
from members.steel.steel_member import HAMILTON, STEEL

ROOM, MELTED = 20.0, 1204.0
"""°C: where the codes' tables of steel start, and where the last of them comes to nothing."""

LIVE_IN_50_YEARS = Variable("gumbel", bias=1.0, cov=0.25, unit="kN", source="Galambos et al. (1982)")


class SteelColumn(HeatedSteel):
    """A pinned column that fails by yielding or by flexural, torsional or local buckling."""

    TYPE = "steel-column"
    TITLE = "Steel column"
    EXAMPLE: ClassVar = {
        "code": "NBR 14323:2013", "section": "CS 350x175", "length": 3000, "fy": 250,
        "dead": 1200, "live": 2000, "time": 20,
    }  # fmt: skip
    CHECK = SteelCompression
    DESIGN_LOAD = ("NEd", "Design force")
    STATISTICS: ClassVar = {
        **STEEL,
        "dead": Variable("normal", bias=1.05, cov=0.10, unit="kN", source=HAMILTON),
        "live": Variable("gamma", bias=0.24, cov=0.60, unit="kN", source=HAMILTON),
        "model_error": constant(),
        **HEATING_STATISTICS,
    }
    VALUES: ClassVar = {
        "resistance": Label("Design resistance", "kN"),
        "nominal_resistance": Label("Resistance with no partial factor", "kN"),
        **load_labels("kN"),
        "slenderness": Label("Slenderness"),
        "temperature": Label("Steel temperature", "°C"),
        "critical_temperature": Label("Critical temperature", "°C"),
        "critical_time": Label("Time to the critical temperature", "min"),
        "required_time": Label("Required fire resistance", "min"),
        **ROOM_VALUES,
    }

    length: float | None = parameter("Buckling length", "mm", default=None, above=0, usual=(200, 60_000))
    slenderness: float | None = parameter("Length over the least radius of gyration", default=None, above=0)
    torsional_buckling: bool = parameter("Whether torsional buckling is considered", default=True)
    dead: float | None = load("dead", "kN", (1, 100_000))
    live: float | None = load("live", "kN", (1, 100_000))
    wind: float | None = load("wind", "kN", (1, 100_000))
    snow: float | None = load("snow", "kN", (1, 100_000))

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        self.one_of("length", "slenderness")
        if self.reality is not None and isinstance(self.real_edition, InFire) != self.in_fire:
            kind = "for fire" if self.in_fire else "for room temperature"
            raise InputError(
                "reality", f"{self.code} is {kind}, and {self.reality} is not. Choose one that is."
            )

    # Design side

    @cached_property
    @gives("L", "Buckling length", "mm")
    def buckling_length(self) -> Array:
        return self.slenderness * self.shape.least_radius if self.length is None else self.length

    @property
    def cold_edition(self) -> SteelCompression:
        return self.edition.cold if self.in_fire else self.edition

    @property
    def capacity(self) -> Array:
        return self.cold_edition.design_compression(self._nominal_column(ROOM), self.factor) / 1000

    @cached_property
    def critical_temperature(self) -> Array:
        """Where design resistance meets design demand; NaN for a column that fails before it is heated."""
        found = solve(SteelColumn._reserve, self, ROOM, MELTED)
        return step("θcr", "Critical temperature", found, "°C", source=ITERATION)

    @cached_property
    def critical_time(self) -> Array:
        """Minutes until the critical temperature; infinite for a column that outlasts the fire."""
        return self.design_heating.time_to(untraced(np.fmax(self.critical_temperature, ROOM)))

    @cached_property
    def steel_temperature(self) -> Array:
        if not self.in_fire:
            return ROOM
        if self.minutes is not None:
            found = self.design_heating.temperature_at(untraced(self.minutes))
            return step("θa", "Steel temperature", self.heated(found, self.minutes), "°C", source=TIME_STEPS)
        if self.temperature is None or isinstance(self.temperature, str):
            return plainly(
                np.fmax(self.critical_temperature, ROOM), lambda: self.critical_temperature, lambda: ROOM
            )
        return self.temperature

    @property
    def minutes(self) -> Array | None:
        """How long the fire has burnt: as given, or else as long as is required, or to its end."""
        end = np.inf if self.natural else LONGEST_FIRE
        if isinstance(self.time, str):
            return self._lasts(end)
        if self.natural and self.time is None:
            return end
        return self.rating if self.time is None and self.temperature is None else self.time

    def _lasts(self, end: float) -> Array:
        """The critical time, or the `end` of the fire."""
        critical = proved(self.critical_temperature, self._balance)
        minutes = self.heated(np.minimum(self.critical_time, end), critical)
        return step("tcr", "Fire resistance", minutes, "min", source=TIME_STEPS)

    def _balance(self) -> Array:
        reserve = self._reserve(self.critical_temperature)
        return step("ΔN", "Equilibrium: the resistance equals the demand", reserve, "kN")

    def _nominal_column(self, temperature: Array) -> Column:
        return Column(self.shape, self.fy, self.E, self.buckling_length, self.torsional_buckling, temperature)

    @gives("NRd", "Design resistance", "kN")
    def _design_resistance(self, temperature: Array) -> Array:
        return self.edition.design_compression(self._nominal_column(temperature), self.factor) / 1000

    def _demand(self) -> Array:
        return self.combined_in_fire if self.in_fire else self.combined()

    def _reserve(self, temperature: Array) -> Array:
        return self._design_resistance(temperature) - positive(self._demand())

    def reserve_in(self, fire: Sample) -> Array:
        heating = self.heating({**self.exposure, **fire}, self.edition)
        return self._reserve(heating.temperature_at(self.minutes))

    def predict(self) -> Array:
        column = self._nominal_column(self.steel_temperature)
        return self.edition.compression_resistance(column, self.edition.is_slender(column)) / 1000

    def design(self) -> Design:
        resistance = self._design_resistance(self.steel_temperature)
        slenderness = self.buckling_length / self.shape.least_radius
        slenderness = step("λ", "Slenderness", plainly(slenderness, lambda: self.slenderness or slenderness))
        values = {"resistance": resistance, "nominal_resistance": self.predict(), **self.load_values}
        values |= {"slenderness": slenderness, "temperature": self.steel_temperature}
        clause = self.edition.clause("compression")
        requirements = [Requirement("Compression", clause, self._demand(), resistance, "kN")]
        if limit := (self.cold_edition if self.at_limit else self.edition).most_slenderness:
            requirements.append(
                Requirement("Slenderness", self.cold_edition.clause("slenderness"), slenderness, limit)
            )
        column = self._nominal_column(self.steel_temperature)
        editions = {each.name: each for each in (self.edition, self.real_edition)}
        cautions = [caution for each in editions.values() for caution in each.compression_cautions(column)]
        if not self.in_fire:
            return Design(values, requirements, cautions)

        values |= {"critical_temperature": self.critical_temperature, "critical_time": self.critical_time}
        if self.rating is not None:
            values["required_time"] = self.rating
            lasts = self._lasts(LONGEST_FIRE)
            requirements.append(Requirement("Fire resistance", self.rating_clause, self.rating, lasts, "min"))
        return Design(values | self.fire_values, requirements, cautions + self._fire_cautions())

    def _fire_cautions(self) -> list[Caution]:
        return [
            Caution(
                "The column fails its fire check unheated, so it has no critical temperature; "
                "20 °C stands in for it.",
                np.isnan(self.critical_temperature),
            ),
            Caution(
                "Neither temperature nor time is given: the steel is at its critical temperature.",
                self.temperature is None and self.minutes is None,
            ),
            Caution(
                "The steel never reaches its critical temperature, so it is followed through the whole fire."
                if self.natural
                else f"The steel is still short of its critical temperature after {LONGEST_FIRE:g} min.",
                isinstance(self.time, str) and np.isinf(self.critical_time),
            ),
        ]

    # Reality side

    @cached_property
    def real_temperature(self) -> Array:
        """Of the nominal column, heated as `reality` says."""
        as_designed = self.real_edition == self.edition and not self.natural
        if not self.in_fire or self.minutes is None or as_designed:
            return self.steel_temperature
        heating = self.heating(self.exposure | self.fire_variables, self.real_edition)
        return heating.temperature_at(self.minutes)

    @cached_property
    def slender(self) -> Array:
        """Whether the real plates are slender. It is decided once, on nominal values."""
        return self.real_edition.is_slender(self._nominal_column(self.real_temperature))

    def nominal(self) -> dict[str, Array]:
        nominal = self.steel_variables | self.load_variables | {"model_error": 1.0}
        if not self.in_fire:
            return nominal
        nominal["temperature"] = self.real_temperature
        return nominal if self.minutes is None else nominal | self.exposure | self.fire_variables

    def own_statistics(self) -> Mapping[str, Variable]:
        return self.STATISTICS if self.in_fire else self.STATISTICS | {"live": LIVE_IN_50_YEARS}

    def respond(self, x: Sample) -> dict[str, Array]:
        temperature = x.get("temperature", ROOM)
        if self.natural or self.variables.keys() & {*BARE, *PROTECTION}:
            heated = self.heating(x, self.real_edition).temperature_at(self.minutes)
            temperature = temperature / self.real_temperature * heated  # `temperature` is then a model error
        column = Column(*self.real_steel(x), self.buckling_length, self.torsional_buckling, temperature)
        return {"resistance": self.real_edition.compression_resistance(column, self.slender) / 1000}

    def limit_states(self, x: Sample) -> dict[str, Array]:
        return {"compression": x["model_error"] * self.respond(x)["resistance"] - self.load_effect(x)}

    # For the report

    @classmethod
    def specimen(cls, given: dict[str, Any]) -> Self:
        column = super().specimen(given)
        if column.in_fire and not column.natural and not given.keys() & {"temperature", "time"}:
            raise InputError("temperature", "a test in fire needs it. Give temperature or time.")
        return column

    def assumptions(self) -> list[str]:
        sentences = [
            f"g = model error × N − load effect, with N from {self.real_edition} and no partial factor.",
            "The length is fixed. Whether the plates are slender is decided once, on nominal values.",
            *self.fire_assumptions(),
            *self.load_assumptions(),
        ]
        if not self.stated_fields("model_error"):
            sentences.append(
                "Steel has no model error unless the study gives one. The JCSS model code has a CoV of 0.05 "
                "on each side, model_error and load_error, which takes some 0.2 off a β of 2.8."
            )
        return sentences
