"""A reinforced concrete beam in a standard or a natural fire. After R. M. Pires (2023)."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from codes import Array
from codes.checks.fire import ConcreteInFire
from codes.combinations import Situation
from codes.steps import step
from members.concrete.parts import CONCRETE_NAMES
from members.concrete.statistics import MODEL_ERRORS, PIRES, SECTION, STRENGTHS, concrete_strength
from members.core.codes import Code, cold_code_parameter, reality_parameter
from members.core.member import Sample
from members.core.structural import StructuralMember
from members.core.verification import Caution, Design, Requirement
from members.fire.beam_check import BeamCheck
from members.fire.beam_section import SECTION_NAMES, BarSection, HotConcrete
from members.fire.concrete_heating import HEATING_NAMES, OF_CONDUCTION, ConcreteHeating
from members.fire.design_fire import ROOM_STATISTICS, ROOM_VALUES, heating_chart
from members.fire.diffusivity import Diffusivity
from members.fire.exposure import Exposure
from members.fire.heated_beam import HeatedBeam
from members.fire.tabular import tabular_check
from members.input.errors import InputError, Refusal
from members.input.parameters import parameter
from members.loading.actions import default_factors
from members.loading.effect import LoadEffect
from members.loading.models import SANTIAGO
from members.probability.variable import Variable, constant
from members.records.record import part
from members.records.symbols import Label, Symbol
from reports.records.drawing import Drawing
from reports.records.message import message
from reports.records.plot import Plot

LARGE_FLOOR = 200e6


class RcFireBeam(StructuralMember):
    """A rectangular beam that fails in bending as the fire weakens its bars and its concrete."""

    TYPE = "rc-fire-beam"
    TITLE = message("Concrete beam in fire")
    CHECKS_LEFT_OUT = message("Spalling, shear, anchorage and restraint are not checked.")
    SCHEDULED = ("cover", "fire_resistance", "required_time")
    EXAMPLE: ClassVar = {
        "code": "NBR 15200:2012", "span": 4000, "b": 150, "h": 400, "cover": 30, "layers": [2, 2], "bar": 10,
        "top_bars": 2, "top_bar": 8, "effective_depth": 360, "fck": 25, "fyk": 500,
        "dead": 12.5, "live": 3, "diffusivity_ratio": 1.33, "time": 60,
    }  # fmt: skip
    CHECK = ConcreteInFire
    EFFECT = LoadEffect("Fd", "Design load", "kN/m", (0.1, 1000), SANTIAGO, needs_two_loads=True, force="w")
    STATISTICS: ClassVar = {
        "dead": Variable("normal", bias=1.0, cov=0.10, unit="kN/m", source=PIRES),
        "live": Variable("gamma", bias=0.2, cov=0.95, unit="kN/m", source=PIRES),
        "severity": Variable("normal", bias=1.0, cov=0.45, source=PIRES),
        "diffusivity_ratio": Variable("normal", bias=1.0, cov=0.06, source=PIRES),
        "cover": Variable("beta", bias=1.06, cov=0.26, unit="mm", source=PIRES),
        "Es": Variable("lognormal", bias=1.0, cov=0.06, unit="MPa", source=PIRES),
        **SECTION,
        **MODEL_ERRORS,
        **{name: each for name, each in ROOM_STATISTICS.items() if name != "severity"},
    }
    STRENGTHS = STRENGTHS
    VALUES: ClassVar = {
        "resistance": Label("Design resistance", "kN·m"),
        "nominal_resistance": Label("Resistance with no partial factor", "kN·m"),
        "time": Label("Time in the fire", "min"),
        "fire_resistance": Label("Fire resistance", "min"),
        "tabulated_resistance": Label("Fire resistance by the table", "min"),
        "bar_temperatures": Label("Bar temperatures, lowest layer first", "°C"),
        "isotherm_depth": Label("Depth of the 500 °C isotherm", "mm"),
        "damaged_depth": Label("Depth of the damaged zone", "mm"),
        "diffusivity_ratio": Label("Diffusivity ratio"),
        "failure_time": Label("Failure time that the diffusivity is fitted to", "min"),
        "As": Label("Tension steel", "mm²"),
        "span_resistance": Label("Design resistance in the span", "kN·m"),
        "support_resistance": Label("Design resistance over the support", "kN·m"),
        "support_axis_ratio": Label("x/d over the support"),
        **ROOM_VALUES,
    }
    NAMES: ClassVar = CONCRETE_NAMES | SECTION_NAMES | HEATING_NAMES | {
        "floor_area": Symbol("Ai", "Loaded area"),
        "tabular_check": Symbol("", "Tabular check"),
    }  # fmt: skip

    reality: Code | None = reality_parameter()
    cold_code: Code | None = cold_code_parameter()
    span: float = parameter("Span", "mm", above=0, usual=(500, 30_000))
    section: BarSection = part()
    material: HotConcrete = part()
    floor_area: float | None = parameter(
        "Loaded area; above 200 m² the live load varies less", "mm²", default=None, above=0, usual=(1e6, 1e11)
    )
    thermal: ConcreteHeating = part()
    tabular_check: bool = parameter("Whether the code's table is among the checks", default=True)
    exposure: Exposure = part()

    def refusals(self) -> Iterator[Refusal]:
        yield from self.exposure.refusals_under(self.edition, self.thermal.time)
        if self.exposure.natural:
            yield from self.thermal.natural_fire_refusals()

    def shared_work(self) -> tuple[Array, ...] | None:
        return self.beam.field_sizes if self.beam.conducts else None

    # Both sides

    @cached_property
    def beam(self) -> HeatedBeam:
        return HeatedBeam(self.span, self.section, self.material, self.thermal, self.exposure)

    @cached_property
    def diffusivity(self) -> Diffusivity:
        factors = default_factors(Situation.FIRE) | self.real_edition.factors_for(self.CHECK)
        load = replace(self.loading, factor=factors).design.load()
        return Diffusivity(self.beam, self.real_edition, self.beam.free_moment(load))

    # Design side

    def _code_factors(self) -> Mapping[str, float]:
        return self.exposure.factors(super()._code_factors())

    @cached_property
    def cold_resistance(self) -> Array:
        return self.beam.cold_resistance(self.edition, self.factor)

    def capacity(self) -> Array:
        return self.cold_resistance / self.beam.free_moment(1.0)

    @cached_property
    def in_fire(self) -> BeamCheck:
        demand = step(
            "MEd,fi", "Design moment in fire", self.beam.free_moment(self.loading.design.load()), "kN·m"
        )
        return BeamCheck(self.beam, self.edition, self.factor, self.diffusivity.ratio, demand)

    def predict(self) -> Array:
        return self.in_fire.nominal_resistance()

    def design(self) -> Design:
        check, fire = self.in_fire, self.in_fire.fire
        calculated = check.requirements()
        minutes = check.standard_minutes if self.tabular_check else 0.0
        tabulated, by_table = tabular_check(self.edition, self.section, minutes)
        values = {
            "resistance": calculated[0].capacity,
            "nominal_resistance": self.predict(),
            "time": check.minutes,
            "fire_resistance": check.fire_resistance,
            "tabulated_resistance": tabulated,
            "required_time": fire.rating,
            **check.heat_values(),
            **check.hinge_values,
            "diffusivity_ratio": self.diffusivity.ratio,
            "failure_time": self.diffusivity.fitted_time,
            "As": self.section.steel_area,
            **self.loading.values,
            **fire.values,
        }
        sense = self.loading.persistent.worst_sense(self.cold_resistance)
        demand = step("MEd", "Design moment", self.beam.free_moment(sense.load), "kN·m")
        cold = Requirement(
            "Bending, cold", self.edition.cold.clause("bending"), demand, sense.resistance, "kN·m"
        )
        last = max(self.edition.beams.rows)
        cautions = [
            *fire.cautions(self.loading.nominal["live"]),
            *check.cautions(),
            Caution(
                message(
                    "The code's table ends at {last:g} minutes, so there is no tabular check.", last=last
                ),
                minutes > last,
            ),
            Caution(
                "The loads reverse the moment, and this member counts no resistance to that.", sense.reversed
            ),
            Caution(
                "The bars, stirrup and cover do not fit in the section.",
                self.section.crowded,
                not_checked=True,
            ),
        ]
        known = {name: value for name, value in values.items() if value is not None}
        return Design(known, [*calculated, *by_table, cold], cautions)

    # Reality side

    def nominal(self) -> dict[str, Array]:
        beam = self.beam.nominal(self.real_edition, self.diffusivity.ratio)
        return self.loading.variables | beam | {"resistance_error": 1.0} | self.in_fire.fire.variables

    def default_statistics(self) -> Mapping[str, Variable]:
        statistics = self.STATISTICS | {"fc": concrete_strength(self.material.fck)}
        statistics["cover"] = replace(statistics["cover"], lower=0.0, upper=3 * self.section.cover)
        if self.beam.conducts:
            statistics["diffusivity_ratio"] = constant()
        if self.exposure.natural:
            statistics["severity"] = ROOM_STATISTICS["severity"]
        if self.floor_area is not None:
            cov = np.where(self.floor_area > LARGE_FLOOR, 0.60, statistics["live"].cov)[()]
            statistics["live"] = replace(statistics["live"], cov=cov)
        return statistics

    def respond(self, x: Sample) -> dict[str, Array]:
        return {"resistance": self.beam.resistance(self.real_edition, x, self.in_fire.minutes)}

    def limit_states(self, x: Sample) -> dict[str, Array]:
        resistance = x["resistance_error"] * self.respond(x)["resistance"]
        return self.loading.real.margins("bending", x, resistance, per_unit=self.beam.free_moment(1.0))

    # For the report

    @classmethod
    def specimen(cls, given: dict[str, Any]) -> Self:
        if given.get("time") is None and given.get("fire") != "parametric":
            raise InputError("time", "a test in fire needs it. Give the minutes at which the beam failed.")
        return super().specimen(given)

    def idle_parameters(self) -> tuple[str, ...]:
        return (*self.exposure.idle_parameters(), *(() if self.beam.conducts else OF_CONDUCTION))

    def drawing(self, betas: Mapping[str, float]) -> Drawing | None:
        check = self.in_fire
        if np.isnan(check.minutes + check.diffusivity):
            return None
        return self.beam.drawing(self.edition, check.design_values, check.minutes)

    def charts(self, design_point: Sample) -> list[Plot]:
        def corner_bar(x: Sample, minutes: Array) -> Array:
            span = self.beam.sections(self.edition, x, self.beam.heat(x, minutes[:, None]))[0]
            bar = next(span.cage.bars())
            return span.temperature(bar.x, bar.y)

        if not self.exposure.natural:
            return []
        return [
            heating_chart(
                self.exposure, message("Corner bar"), self.in_fire.design_values, corner_bar, self.joint
            )
        ]

    def assumptions(self) -> list[str]:
        natural, conducts = self.exposure.natural, self.beam.conducts
        mechanics = message(
            "M(t) follows from {heating}, the {method} and strain compatibility bar by bar. Severity "
            "multiplies the gas temperature. Spalling, shear and restraint are left out.",
            heating=message("heat conduction over the nominal section")
            if conducts
            else message("Wickström's temperatures"),
            method=message("500 °C isotherm")
            if self.thermal.section_method == "isotherm"
            else message("zone method"),
        )
        cooling = message(
            "M is the least over the fire. Bars regain their strength as they cool; concrete does not."
        )
        mechanism = message(
            "The beam fails as a plastic mechanism, so M stands for w·span²/8 at collapse. Over the support "
            "the soffit is lost too, and no steel in compression is counted."
        )
        severity = message(
            "severity, a CoV of 0.45 on the standard fire, can be nine tenths of the variance, and has no "
            'support outside its source. For the fire that a room can really have, set fire = "parametric".'
        )
        table = message(
            "The tabular check is the code's alternative to the calculation: a beam need pass only one."
        )
        strain = message(
            "In the check, bars strained less than {strain:.0%} have only their strength in compression. The "
            "real bars keep that in tension.",
            strain=self.edition.full_strength_strain,
        )
        fit = message(
            "The diffusivity is fitted for each case anew, under the code's own fire factors, so it offsets "
            "a change of cover or section."
        )
        sentences = [
            message("g = resistance error × M(t) − load effect·span²/8, with no partial factor."),
            mechanics,
            cooling if natural else "",
            mechanism if self.section.continuous else "",
            *self.in_fire.fire.assumptions(),
            *self.loading.assumptions(),
            "" if natural or self.stated_fields("severity") else severity,
            "" if natural else table,
            strain if self.edition.full_strength_strain else "",
            "" if self.diffusivity.fitted_time is None else fit,
            self.edition.caveat,
        ]
        return [sentence for sentence in sentences if sentence]
