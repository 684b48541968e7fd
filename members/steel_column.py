"""A steel I-section in axial compression, cold or in fire. After N. A. O. Souto (2015)."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

from codes import Array
from codes.checks.compression import Column, SteelCompression
from codes.combinations import FOR_STEEL, Factors, Situation
from codes.steps import gives, plainly, step
from members.core.codes import Code, cold_code_parameter, edition_of, read_code, reality_parameter
from members.core.member import Sample, positive
from members.core.structural import StructuralMember
from members.core.verification import Design, Requirement
from members.fire.exposure import Exposure
from members.fire.heated_steel import AMBIENT, FIRE_VALUES, HeatedSteel
from members.fire.room import Room
from members.fire.steel_heating import BARE, HEATING_NAMES, HEATING_STATISTICS, SteelHeating
from members.input.errors import InputError, Refusal
from members.input.parameters import parameter
from members.loading.effect import LoadEffect
from members.probability.variable import Variable, constant
from members.records.record import parameters, part
from members.records.symbols import Label, Symbol
from members.steel.profile import HAMILTON, STEEL_NAMES, STEEL_STATISTICS, STEEL_STRENGTHS, Profile
from reports.records.message import message
from reports.records.plot import Plot

LIVE_IN_50_YEARS = Variable("gumbel", bias=1.0, cov=0.25, unit="kN", source=message("Galambos et al. (1982)"))


class Compression(NamedTuple):
    """The code's check of a column in kN, at any temperature."""

    edition: SteelCompression
    column: Column
    factor: Factors
    demand: Array

    @gives("NRd", "Design resistance", "kN")
    def resistance(self, temperature: Array) -> Array:
        return (
            self.edition.design_compression(self.column._replace(temperature=temperature), self.factor) / 1000
        )

    def reserve(self, temperature: Array) -> Array:
        return self.resistance(temperature) - positive(self.demand)

    def balance(self, temperature: Array) -> Array:
        return step("ΔN", "Equilibrium: the resistance equals the demand", self.reserve(temperature), "kN")


class SteelColumn(StructuralMember):
    """A pinned column that fails by yielding or by flexural, torsional or local buckling."""

    TYPE = "steel-column"
    TITLE = message("Steel column")
    EXAMPLE: ClassVar = {
        "code": "NBR 14323:2013", "section": "CS 350x175", "length": 3000, "fy": 250,
        "dead": 1200, "live": 2000, "time": 20,
    }  # fmt: skip
    CHECK = SteelCompression
    EFFECT = LoadEffect(
        "NEd", "Design force", "kN", (1, 100_000), combinations=FOR_STEEL, needs_two_loads=True
    )
    STATISTICS: ClassVar = {
        **STEEL_STATISTICS,
        "dead": Variable("normal", bias=1.05, cov=0.10, unit="kN", source=HAMILTON),
        "live": Variable("gamma", bias=0.24, cov=0.60, unit="kN", source=HAMILTON),
        "model_error": constant(),
        **HEATING_STATISTICS,
    }
    STRENGTHS = STEEL_STRENGTHS
    VALUES: ClassVar = {
        "resistance": Label("Design resistance", "kN"),
        "nominal_resistance": Label("Resistance with no partial factor", "kN"),
        "slenderness": Label("Slenderness"),
        "temperature": Label("Steel temperature", "°C"),
        **FIRE_VALUES,
    }
    NAMES: ClassVar = STEEL_NAMES | HEATING_NAMES | {"torsional_buckling": Symbol("", "Torsional buckling")}

    reality: Code | None = reality_parameter()
    cold_code: Code | None = cold_code_parameter()
    profile: Profile = part()
    length: float | None = parameter("Buckling length", "mm", default=None, above=0, usual=(200, 60_000))
    slenderness: float | None = parameter("Length over the least radius of gyration", default=None, above=0)
    torsional_buckling: bool = parameter(
        "Whether torsional buckling is considered",
        default=True,
        if_unused=message("Torsional buckling does not govern this section."),
    )
    heating: SteelHeating | None = part()
    exposure: Exposure | None = part()

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        """A column under a fire code always has a heating and an exposure. A cold one can have no fire."""
        if given.get("code") is None:
            return super().read(given)
        edition = edition_of(cls.CHECK, read_code(cls.CHECK, "code", given["code"]))
        if edition.situation_of(cls.CHECK) is Situation.FIRE:
            return {"heating": SteelHeating(), "exposure": Exposure()} | super().read(given)
        harmless = {"fire": ("ISO 834", "ASTM E119"), "temperature": (AMBIENT,)}
        for key in (*parameters(Room), "fire", "temperature", "time", "required_time", "occupancy"):
            if given.get(key) is not None and parameters(cls)[key].read(given[key]) not in harmless.get(
                key, ()
            ):
                raise InputError(key, f"{edition.name} knows no fire. Remove it, or choose a fire code.")
        return super().read(given)

    def refusals(self) -> Iterator[Refusal]:
        self.one_of("length", "slenderness")
        if self.real_edition.situation_of(self.CHECK) is not self.design_situation:
            kind = "for fire" if self.in_fire else "for room temperature"
            yield Refusal(
                "reality", f"{self.code} is {kind}, and {self.real_edition} is not. Choose one that is."
            )
        if self.in_fire and self.heating and self.exposure:
            yield from self.exposure.refusals_under(self.edition, self.heating.time)
            given = self.exposure.natural and self.heating.temperature is not None
            yield Refusal("temperature", "a parametric fire gives the temperature. Remove it.", given)

    # Design side

    @property
    def in_fire(self) -> bool:
        return self.design_situation is Situation.FIRE

    @property
    def cold_edition(self) -> SteelCompression:
        return self.edition.cold if self.in_fire else self.edition

    def _code_factors(self) -> Mapping[str, float]:
        return self.exposure.factors(super()._code_factors()) if self.exposure else super()._code_factors()

    @cached_property
    def column(self) -> Column:
        """The nominal column at room temperature."""
        steel = self.profile
        length = self.slenderness * steel.shape.least_radius if self.length is None else self.length
        return Column(
            steel.shape,
            steel.fy,
            steel.E,
            step("L", "Buckling length", length, "mm"),
            self.torsional_buckling,
        )

    def capacity(self) -> Array:
        return self.cold_edition.design_compression(self.column, self.factor) / 1000

    @cached_property
    def compression(self) -> Compression:
        return Compression(self.edition, self.column, self.factor, self.loading.design.load())

    @cached_property
    def heated(self) -> HeatedSteel | None:
        """The column in its fire, if it is in one."""
        if not (self.in_fire and self.heating and self.exposure):
            return None
        section = self.heating.variables(self.profile.shape, self.exposure)
        editions = self.edition, self.real_edition
        return HeatedSteel(self.compression, self.heating, section, self.exposure, *editions, self.factor)

    @property
    def design_column(self) -> Column:
        """The nominal column at the temperature of its check."""
        return self.column._replace(temperature=self.heated.temperature) if self.heated else self.column

    def predict(self) -> Array:
        column = self.design_column
        return self.edition.compression_resistance(column, self.edition.is_slender(column)) / 1000

    def design(self) -> Design:
        column, heated = self.design_column, self.heated
        resistance, slenderness = (
            self.compression.resistance(column.temperature),
            column.length / column.section.least_radius,
        )
        slenderness = step("λ", "Slenderness", plainly(slenderness, lambda: self.slenderness or slenderness))
        values = {"resistance": resistance, "nominal_resistance": self.predict(), **self.loading.values}
        values |= {"slenderness": slenderness, "temperature": column.temperature}
        clause = self.edition.clause("compression")
        requirements = [Requirement("Compression", clause, self.compression.demand, resistance, "kN")]
        if limit := (self.cold_edition if self.loading.at_limit else self.edition).most_slenderness:
            requirements.append(
                Requirement("Slenderness", self.cold_edition.clause("slenderness"), slenderness, limit)
            )
        cautions = self.profile.cautions()
        for edition in {each.name: each for each in (self.edition, self.real_edition)}.values():
            cautions += edition.compression_cautions(column)
        if not heated:
            return Design(values, requirements, cautions)
        cautions = [*heated.fire.cautions(self.loading.nominal["live"]), *cautions, *heated.cautions()]
        return Design(values | heated.values, requirements + heated.requirements(), cautions)

    # Reality side

    @cached_property
    def slender(self) -> Array:
        """Whether the real plates are slender. It is decided once, on nominal values."""
        temperature = self.heated.real_temperature if self.heated else AMBIENT
        return self.real_edition.is_slender(self.column._replace(temperature=temperature))

    def nominal(self) -> dict[str, Array]:
        nominal = self.profile.variables | self.loading.variables | {"model_error": 1.0}
        return nominal | self.heated.variables if self.heated else nominal

    def default_statistics(self) -> Mapping[str, Variable]:
        return self.STATISTICS if self.in_fire else self.STATISTICS | {"live": LIVE_IN_50_YEARS}

    def respond(self, x: Sample) -> dict[str, Array]:
        temperature = self.heated.temperature_of(x, self.variables) if self.heated else AMBIENT
        column = Column(*self.profile.real(x), self.column.length, self.torsional_buckling, temperature)
        return {"resistance": self.real_edition.compression_resistance(column, self.slender) / 1000}

    def limit_states(self, x: Sample) -> dict[str, Array]:
        return {"compression": x["model_error"] * self.respond(x)["resistance"] - self.loading.real.effect(x)}

    # For the report

    @classmethod
    def specimen(cls, given: dict[str, Any]) -> Self:
        column = super().specimen(given)
        if (
            column.heated
            and not column.heated.exposure.natural
            and not given.keys() & {"temperature", "time"}
        ):
            raise InputError("temperature", "a test in fire needs it. Give temperature or time.")
        return column

    def idle_parameters(self) -> tuple[str, ...]:
        if not self.heated:
            return (*parameters(Exposure), *parameters(SteelHeating))
        return (*self.heated.exposure.idle_parameters(), *(() if self.heated.heating.bare else BARE))

    def charts(self, design_point: Sample) -> list[Plot]:
        return self.heated.charts(self.joint) if self.heated else []

    def assumptions(self) -> list[str]:
        sentences = [
            message(
                "g = model error × N − load effect, with N from {code} and no partial factor.",
                code=self.real_edition.name,
            ),
            message(
                "The length is fixed. Whether the plates are slender is decided once, on nominal values."
            ),
            *(self.heated.fire.assumptions() if self.heated else ()),
            *self.loading.assumptions(),
        ]
        if not self.stated_fields("model_error"):
            sentences.append(
                message(
                    "Steel has no model error unless the study gives one. The JCSS model code has a CoV of "
                    "0.05 on each side, model_error and load_error, which takes some 0.2 off a β of 2.8."
                )
            )
        return sentences
