"""A slender concrete beam or one-way slab in shear, with steel or FRP bars, with or without stirrups."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from codes import Array
from codes.checks.shear import ConcreteShear, ShearWithStirrups, Web
from codes.steps import gives, step
from members.concrete import shear_mechanics as mechanics
from members.concrete.concrete_member import ConcreteMember
from members.concrete.statistics import MODEL_ERRORS, SECTION, lognormal_strength
from members.core.errors import InputError
from members.core.member import Label, Sample, positive
from members.core.record import parameter
from members.core.verification import Caution, Design, Requirement
from members.loading.design import load, load_labels
from members.probability.variable import Variable, constant

MOST_RATIO = 0.1
"""Of bars to b·d, and of stirrups to b·s. No web has room for more."""
_SHEARS = (0.1, 50_000)


class RcShear(ConcreteMember):
    """Its strength lies in the concrete, so this is a member on which γc is calibrated."""

    TYPE = "rc-shear"
    TITLE = "Concrete beam or slab in shear"
    EXAMPLE: ClassVar = {
        "code": "NBR 6118:2023", "b": 200, "d": 450, "As": 1200, "fck": 30, "stirrups": 0.5,
        "dead": 70, "live": 45,
    }  # fmt: skip
    CHECK = ConcreteShear
    DESIGN_LOAD = ("VEd", "Design shear")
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
        **load_labels("kN"),
        "As": Label("Tension bars", "mm²"),
        "mode": Label("What limits the design resistance"),
        "strut_resistance": Label("Design shear at which the struts crush", "kN"),
        "cot_theta": Label("Slope of the struts in the design, cot θ"),
        "crushing_share": Label("The struts crush before the stirrups yield"),
    }

    b: float = parameter("Width of the web", "mm", above=0, usual=(60, 20_000))
    d: float = parameter("Effective depth", "mm", above=0, usual=(50, 5000))
    As: float | None = parameter("Tension bars", "mm²", default=None, above=0, usual=(30, 500_000))
    steel_ratio: float | None = parameter("As/(b·d)", default=None, above=0, most=MOST_RATIO)
    fck: float = parameter("Characteristic concrete strength", "MPa", above=0, most=200, usual=(10, 150))
    stirrups: float = parameter("Asw/s of vertical stirrups, all legs", "mm²/mm", default=0.0, least=0)
    fywk: float = parameter("Yield strength of the stirrups", "MPa", default=500.0, above=0, usual=(200, 900))
    fyk: float = parameter("Yield strength of the bars", "MPa", default=500.0, above=0, usual=(200, 900))
    strut_angle: float | None = parameter(
        "θ of the design; by default the code's choice", "°", default=None, least=10, most=80
    )
    shear_span: float | None = parameter("M/V; by default 4·d", "mm", default=None, above=0)
    aggregate_size: float = parameter("Coarsest aggregate", "mm", default=16.0, least=0, usual=(2, 63))
    modulus: float | None = parameter("Of FRP bars", "MPa", default=None, above=0, usual=(20_000, 600_000))
    dead: float | None = load("dead", "kN", _SHEARS)
    live: float | None = load("live", "kN", _SHEARS)
    wind: float | None = load("wind", "kN", _SHEARS)
    snow: float | None = load("snow", "kN", _SHEARS)

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        if self.As is not None and self.As > MOST_RATIO * self.b * self.d:
            raise InputError("As", "it is over 10 % of b·d, more than a web can hold. Check As, b and d.")
        if self.stirrups > MOST_RATIO * self.b:
            problem = 'they would fill over 10 % of the web. Give mm²/mm, or a unit, as in "5 cm²/m".'
            raise InputError("stirrups", problem)
        if self.stirrups and not isinstance(self.edition, ShearWithStirrups):
            raise InputError("stirrups", f"under {self.code} only a web with none is covered. Remove them.")
        if self.edition.frp_bars and self.modulus is None:
            raise InputError("modulus", f"this key is missing. {self.code} is for FRP bars: give theirs.")
        if self.modulus is not None and not self.edition.frp_bars:
            other = next(name for name, each in self.editions().items() if each.frp_bars)  # type: ignore[attr-defined]
            problem = f"it is for FRP bars, which {self.code} does not cover. Remove it, or use {other}."
            raise InputError("modulus", problem)

    # Design side

    @cached_property
    def web(self) -> Web:
        ratio: Array = self.steel_ratio
        As = step("As", "Tension bars", ratio * self.b * self.d if self.As is None else self.As, "mm²")
        materials = (self.fck, self.fyk, self.modulus, self.aggregate_size)
        return Web(self.b, self.d, As, *materials, self.stirrups, self.fywk, self.strut_angle)

    @cached_property
    @gives("VRd", "Design resistance", "kN")
    def capacity(self) -> Array:
        return self.edition.shear_resistance(self.web, self.factor) / 1e3

    def predict(self) -> Array:
        return self.edition.nominal_shear(self.web, self.factor) / 1e3

    def design(self) -> Design:
        values = {"resistance": self.capacity, "nominal_resistance": self.predict(), **self.load_values}
        values |= {"As": self.web.As, "mode": "concrete"}
        requirements = [self._shear("shear without stirrups", self.stirrups == 0)]
        if isinstance(self.edition, ShearWithStirrups):
            values |= self._truss_values()
            some, least = self.stirrups > 0, self.edition.least_stirrups(self.web)
            clause = self.edition.clause("least stirrups")
            requirements += [
                self._shear("shear with stirrups", some),
                Requirement("Least stirrups", clause, least, self.stirrups, "mm²/mm", some),
            ]
        cautions = [*self.edition.shear_cautions(self.web, self.factor), *self._beyond_the_tests()]
        return Design(values, requirements, cautions)

    def _shear(self, topic: str, applies: Array) -> Requirement:
        return Requirement("Shear", self.edition.clause(topic), self.combined(), self.capacity, "kN", applies)

    def _truss_values(self) -> dict[str, Array]:
        yielding, crushing, cot_theta = self.edition.shear_truss(self.web, self.factor)
        none = self.stirrups == 0
        modes = {
            "concrete": none | (self.capacity > np.minimum(yielding, crushing) / 1e3),
            "stirrups and struts": np.isclose(yielding, crushing),
            "struts": crushing < yielding,
        }
        return {
            "mode": np.select(list(modes.values()), list(modes), "stirrups"),
            "strut_resistance": np.where(none, np.nan, crushing / 1e3),
            "cot_theta": np.where(none, np.nan, cot_theta),
        }

    def _beyond_the_tests(self) -> list[Caution]:
        fitted = not self.stated_fields("resistance_error")
        return [
            Caution(
                f"The shear_span is under {mechanics.LEAST_SPAN_RATIO:g}·d, where a direct strut carries "
                "more than these formulas for slender members say. Use strut-and-tie.",
                self.span < mechanics.LEAST_SPAN_RATIO * self.d,
            ),
            Caution(
                f"Tests with no stirrups and d over {mechanics.DEEP:g} mm fall short of the reality model, "
                "so β is too high. Give resistance_error a lower bias.",
                (self.stirrups == 0) & (self.d > mechanics.DEEP) & fitted,
            ),
            Caution(
                f"Tests with FRP bars and d up to {mechanics.THIN:g} mm fall short of the reality model, "
                "so β is too high. Give resistance_error a lower bias.",
                (self.modulus is not None) & (self.d <= mechanics.THIN) & fitted,
            ),
        ]

    # Reality side

    @cached_property
    def span(self) -> Array:
        return mechanics.USUAL_SPAN_RATIO * self.d if self.shear_span is None else self.shear_span

    def nominal(self) -> dict[str, Array]:
        steel = {"fy": self.fywk} if self.modulus is None else {"modulus": self.modulus}
        section = {"fc": self.fck, "b": self.b, "d": self.d, "As": self.web.As}
        return steel | section | self.load_variables | {"resistance_error": 1.0}

    def own_statistics(self) -> Mapping[str, Variable]:
        error = mechanics.steel_error(self.stirrups) if self.modulus is None else mechanics.FRP_ERROR
        return self.STATISTICS | {"fc": lognormal_strength(self.fck), "resistance_error": error}

    def respond(self, x: Sample) -> dict[str, Array]:
        b, d, As, fc = (positive(x[name]) for name in ("b", "d", "As", "fc"))
        if self.modulus is not None:
            return {"resistance": mechanics.without_stirrups(b, d, As, fc, positive(x["modulus"])) / 1e3}
        shear, some = mechanics.without_stirrups(b, d, As, fc), self.stirrups > 0
        crushes = np.zeros(np.shape(shear), dtype=bool)
        if np.any(some):
            pull = self.stirrups * positive(x["fy"])
            yielding, crushing, _ = mechanics.with_stirrups(b, d, As, fc, self.fck, pull, self.span)
            truss = np.maximum(np.minimum(yielding, crushing), mechanics.NO_WEAKER * shear)
            shear, crushes = np.where(some, truss, shear), some & (crushing < yielding)
        return {"resistance": shear / 1e3, "crushing_share": crushes}

    def limit_states(self, x: Sample) -> dict[str, Array]:
        return {"shear": x["resistance_error"] * self.respond(x)["resistance"] - self.load_effect(x)}

    # For the report

    def idle_parameters(self) -> tuple[str, ...]:
        return () if self.modulus is None else ("stirrups", "fywk", "fyk")

    def assumptions(self) -> list[str]:
        stirrups = (
            "With stirrups, V is that of the compression chord capacity model of Cladera et al. (2016), up "
            "to the crushing of the struts. Its error was not fitted here, so β is then only a guide."
        )
        stiffness = "FRP bars count as ρ·modulus/200,000. They neither age nor break."
        return [
            "g = resistance error × V − load effect, with no partial factor.",
            "With no stirrups, V = 0.18·(1 + √(200/d))·(100·ρ·fc)^⅓·b·d, with no cap, under every code.",
            stirrups if self.modulus is None else stiffness,
            "Bending, anchorage, punching and the spacing of stirrups are not checked.",
            *self.load_assumptions(),
        ]
