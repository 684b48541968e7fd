"""A slender concrete beam or one-way slab in shear, with steel or FRP bars, with or without stirrups."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.shear import ConcreteShear, ShearWithStirrups, Web
from codes.steps import gives, step
from members.concrete import shear_mechanics as mechanics
from members.concrete.parts import CONCRETE_NAMES
from members.concrete.statistics import MODEL_ERRORS, SECTION, STRENGTHS, lognormal_strength
from members.core.codes import covering
from members.core.member import Sample, positive
from members.core.structural import StructuralMember
from members.core.verification import Caution, Design, Requirement
from members.input.errors import Refusal
from members.input.parameters import parameter
from members.loading.effect import LoadEffect
from members.loading.models import SANTIAGO
from members.probability.variable import Variable, constant
from members.records.record import Record, part
from members.records.symbols import Label, Symbol
from reports.records.message import message

MOST_RATIO = 0.1
"""Of bars to b·d, and of stirrups to b·s. No web has room for more."""
_NEEDS_STIRRUPS = message("It acts only where there are stirrups.")


class WebSection(Record):
    """A web with its tension bars and any stirrups."""

    b: float = parameter("Width of the web", "mm", above=0, usual=(60, 20_000))
    d: float = parameter("Effective depth", "mm", above=0, usual=(50, 5000))
    As: float | None = parameter("Tension bars", "mm²", default=None, above=0, usual=(30, 500_000))
    steel_ratio: float | None = parameter("As/(b·d)", default=None, above=0, most=MOST_RATIO)
    stirrups: float = parameter("Asw/s of vertical stirrups, all legs", "mm²/mm", default=0.0, least=0)

    def refusals(self) -> Iterator[Refusal]:
        self.one_of("As", "steel_ratio")
        problem = "it is over 10 % of b·d, more than a web can hold. Check As, b and d."
        yield Refusal("As", problem, self.As is not None and self.As > MOST_RATIO * self.b * self.d)
        problem = 'they would fill over 10 % of the web. Give mm²/mm, or a unit, as in "5 cm²/m".'
        yield Refusal("stirrups", problem, self.stirrups > MOST_RATIO * self.b)


class WebMaterial(Record):
    """The concrete, the stirrups, and the bars of steel or FRP."""

    fck: float = parameter("Characteristic concrete strength", "MPa", above=0, most=200, usual=(10, 150))
    fywk: float = parameter(
        "Yield strength of the stirrups",
        "MPa",
        default=500.0,
        above=0,
        usual=(200, 900),
        if_unused=_NEEDS_STIRRUPS,
    )
    fyk: float = parameter(
        "Yield strength of the bars",
        "MPa",
        default=500.0,
        above=0,
        usual=(200, 900),
        if_unused=message("It is for the tension bars. The strength of the stirrups is fywk."),
    )
    aggregate_size: float = parameter("Coarsest aggregate", "mm", default=16.0, least=0, usual=(2, 63))
    modulus: float | None = parameter("Of FRP bars", "MPa", default=None, above=0, usual=(20_000, 600_000))


class RcShear(StructuralMember):
    """Its strength lies in the concrete, so this is a member on which γc is calibrated."""

    TYPE = "rc-shear"
    TITLE = message("Concrete beam or slab in shear")
    CHECKS_LEFT_OUT = message("Bending, anchorage, punching and the spacing of stirrups are not checked.")
    SCHEDULED = ("b", "d", "stirrups")
    EXAMPLE: ClassVar = {
        "code": "NBR 6118:2023", "b": 200, "d": 450, "As": 1200, "fck": 30, "stirrups": 0.5,
        "dead": 70, "live": 45,
    }  # fmt: skip
    CHECK = ConcreteShear
    EFFECT = LoadEffect("VEd", "Design shear", "kN", (0.1, 50_000), SANTIAGO, force="V")
    WORSE_WITH_LOAD = True
    STRENGTHS = STRENGTHS
    STATISTICS: ClassVar = {
        **SECTION,
        "fc": lognormal_strength(30.0),
        "As": constant("mm²", "normal"),
        "modulus": constant("MPa", "normal"),
        **MODEL_ERRORS,
        "resistance_error": mechanics.STEEL_ERROR,
    }
    VALUES: ClassVar = {
        "resistance": Label("Shear resistance", "kN"),
        "nominal_resistance": Label("Resistance with no partial factor", "kN"),
        "As": Label("Tension bars", "mm²"),
        "mode": Label("What limits the design resistance"),
        "strut_resistance": Label("Design shear at which the struts crush", "kN"),
        "cot_theta": Label("Slope of the struts in the design, cot θ"),
        "crushing_share": Label("The struts crush before the stirrups yield"),
    }
    NAMES: ClassVar = CONCRETE_NAMES | {
        "stirrups": Symbol("asw", "Stirrup area"),
        "fywk": Symbol("fywk", "Yield strength of the stirrups"),
        "aggregate_size": Symbol("Dlower", "Aggregate size"),
        "crushing_share": Symbol("", "Crushing share"),
    }

    section: WebSection = part()
    material: WebMaterial = part()
    strut_angle: float | None = parameter(
        "θ of the design; by default the code's choice",
        "°",
        default=None,
        least=10,
        most=80,
        if_unused=_NEEDS_STIRRUPS,
    )
    shear_span: float | None = parameter("M/V; by default 4·d", "mm", default=None, above=0)

    def refusals(self) -> Iterator[Refusal]:
        covered, has_frp = isinstance(self.edition, ShearWithStirrups), self.material.modulus is not None
        problem = f"under {self.code} only a web with none is covered. Remove them."
        yield Refusal("stirrups", problem, not covered and self.section.stirrups > 0)
        if self.edition.frp_bars and not has_frp:
            yield Refusal("modulus", f"this key is missing. {self.code} is for FRP bars: give theirs.")
        if has_frp and not self.edition.frp_bars:
            other = next(name for name, each in covering(self.CHECK).items() if each.frp_bars)
            yield Refusal(
                "modulus", f"it is for FRP bars, which {self.code} does not cover. Remove it, or use {other}."
            )

    # Design side

    @cached_property
    def web(self) -> Web:
        section, material = self.section, self.material
        As = section.As if section.steel_ratio is None else section.steel_ratio * section.b * section.d
        sizes = section.b, section.d, step("As", "Tension bars", As, "mm²")
        materials = material.fck, material.fyk, material.modulus, material.aggregate_size
        return Web(*sizes, *materials, section.stirrups, material.fywk, self.strut_angle)

    @cached_property
    @gives("VRd", "Design resistance", "kN")
    def resistance(self) -> Array:
        return self.edition.shear_resistance(self.web, self.factor) / 1e3

    def capacity(self) -> Array:
        return self.resistance

    def reversed_capacity(self) -> Array:
        return self.resistance

    def predict(self) -> Array:
        return self.edition.nominal_shear(self.web, self.factor) / 1e3

    def design(self) -> Design:
        values = {"resistance": self.resistance, "nominal_resistance": self.predict(), **self.loading.values}
        values |= {"As": self.web.As, "mode": "concrete"}
        requirements = [self._shear("shear without stirrups", self.section.stirrups == 0)]
        if isinstance(self.edition, ShearWithStirrups):
            values |= self._truss_values()
            some, least = self.section.stirrups > 0, self.edition.least_stirrups(self.web)
            clause = self.edition.clause("least stirrups")
            requirements += [
                self._shear("shear with stirrups", some),
                Requirement("Least stirrups", clause, least, self.section.stirrups, "mm²/mm", some),
            ]
        cautions = [*self.edition.shear_cautions(self.web, self.factor), *self._beyond_the_tests()]
        return Design(values, requirements, cautions)

    def _shear(self, topic: str, applies: Array) -> Requirement:
        clause, resistance = self.edition.clause(topic), self.resistance
        return self.loading.design.requirement(message("Shear"), clause, resistance, resistance)._replace(
            applies=applies
        )

    def _truss_values(self) -> dict[str, Array]:
        yielding, crushing, cot_theta = self.edition.shear_truss(self.web, self.factor)
        none = self.section.stirrups == 0
        modes = {
            message("concrete"): none | (self.resistance > np.minimum(yielding, crushing) / 1e3),
            message("stirrups and struts"): np.isclose(yielding, crushing),
            message("struts"): crushing < yielding,
        }
        return {
            "mode": np.select(list(modes.values()), list(modes), message("stirrups")),
            "strut_resistance": np.where(none, np.nan, crushing / 1e3),
            "cot_theta": np.where(none, np.nan, cot_theta),
        }

    def _beyond_the_tests(self) -> list[Caution]:
        fitted = not self.stated_fields("resistance_error")
        short = message(
            "The shear_span is under {ratio:g}·d, where a direct strut carries more than these formulas for "
            "slender members say. Use strut-and-tie.",
            ratio=mechanics.LEAST_SPAN_RATIO,
        )
        deep = message(
            "Tests with no stirrups and d over {depth:g} mm fall short of the reality model, so β is too "
            "high. Give resistance_error a lower bias.",
            depth=mechanics.DEEP,
        )
        thin = message(
            "Tests with FRP bars and d up to {depth:g} mm fall short of the reality model, so β is too high. "
            "Give resistance_error a lower bias.",
            depth=mechanics.THIN,
        )
        d = self.section.d
        return [
            Caution(short, self.span < mechanics.LEAST_SPAN_RATIO * d, not_checked=True),
            Caution(deep, (self.section.stirrups == 0) & (d > mechanics.DEEP) & fitted),
            Caution(thin, (self.material.modulus is not None) & (d <= mechanics.THIN) & fitted),
        ]

    # Reality side

    @cached_property
    def span(self) -> Array:
        return mechanics.USUAL_SPAN_RATIO * self.section.d if self.shear_span is None else self.shear_span

    def nominal(self) -> dict[str, Array]:
        steel = (
            {"fy": self.material.fywk}
            if self.material.modulus is None
            else {"modulus": self.material.modulus}
        )
        section = {"fc": self.material.fck, "b": self.section.b, "d": self.section.d, "As": self.web.As}
        return steel | section | self.loading.variables | {"resistance_error": 1.0}

    def default_statistics(self) -> Mapping[str, Variable]:
        error = (
            mechanics.steel_error(self.section.stirrups)
            if self.material.modulus is None
            else mechanics.FRP_ERROR
        )
        return self.STATISTICS | {"fc": lognormal_strength(self.material.fck), "resistance_error": error}

    def respond(self, x: Sample) -> dict[str, Array]:
        b, d, As, fc = (positive(x[name]) for name in ("b", "d", "As", "fc"))
        if self.material.modulus is not None:
            return {"resistance": mechanics.without_stirrups(b, d, As, fc, positive(x["modulus"])) / 1e3}
        shear, some = mechanics.without_stirrups(b, d, As, fc), self.section.stirrups > 0
        crushes = np.zeros(np.shape(shear), dtype=bool)
        if np.any(some):
            pull = self.section.stirrups * positive(x["fy"])
            yielding, crushing, _ = mechanics.with_stirrups(b, d, As, fc, self.material.fck, pull, self.span)
            truss = np.maximum(np.minimum(yielding, crushing), mechanics.NO_WEAKER * shear)
            shear, crushes = np.where(some, truss, shear), some & (crushing < yielding)
        return {"resistance": shear / 1e3, "crushing_share": crushes}

    def limit_states(self, x: Sample) -> dict[str, Array]:
        resistance = x["resistance_error"] * self.respond(x)["resistance"]
        return self.loading.real.margins("shear", x, resistance, lambda: resistance)

    # For the report

    def idle_parameters(self) -> tuple[str, ...]:
        return () if self.material.modulus is None else ("stirrups", "fywk", "fyk")

    def assumptions(self) -> list[str]:
        stirrups = message(
            "With stirrups, V is that of the compression chord capacity model of Cladera et al. (2016), up "
            "to the crushing of the struts. Its error was not fitted here, so β is then only a guide."
        )
        stiffness = message("FRP bars count as ρ·modulus/200,000. They neither age nor break.")
        return [
            message("g = resistance error × V − load effect, with no partial factor."),
            message(
                "With no stirrups, V = 0.18·(1 + √(200/d))·(100·ρ·fc)^⅓·b·d, with no cap, under every code."
            ),
            stirrups if self.material.modulus is None else stiffness,
            self.CHECKS_LEFT_OUT,
            *self.loading.assumptions(),
        ]
