"""A simply supported concrete beam with FRP bars, in bending under uniform loads."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

import numpy as np

from codes import Array
from codes.checks.frp import FrpBending, FrpSection
from codes.steps import gives, step
from members.concrete import frp_section
from members.concrete.parts import CONCRETE_NAMES
from members.core.codes import covering
from members.core.member import Sample, positive
from members.core.structural import StructuralMember
from members.core.verification import Caution, Design, Requirement
from members.input.errors import InputError, Refusal
from members.input.parameters import parameter
from members.loading.effect import LoadEffect
from members.probability.variable import Override, Variable, constant
from members.records.record import Record, part
from members.records.symbols import Label, Symbol
from reports.records.message import message

MIRZA = message("Mirza and MacGregor (1979), through Ribeiro (2009)")
PILAKOUTAS = message("Pilakoutas et al. (2002), through Ribeiro (2009)")
GALAMBOS = message("Galambos et al. (1982), through Ribeiro (2009)")
MARGINS = {"fc": 1.34, "strength": 3.0}
"""Standard deviations by which a specified strength lies below the mean."""
USUAL_COVER = 40.0
"""Stands for the cover of a beam given by its effective depth alone; only its scatter reaches β."""
_WORDS = message("glass"), message("carbon"), message("aramid"), message("interior"), message("exterior")
"""The options of the bars, marked for translation."""
_CHOOSES_CE = message("It only chooses CE, which the study gives itself.")


class FrpRectangle(Record):
    """A rectangle with one layer of bars in tension."""

    b: float = parameter("Width", "mm", above=0, usual=(50, 5000))
    h: float | None = parameter("Height", "mm", default=None, above=0, usual=(50, 5000))
    cover: float | None = parameter("Cover to the stirrup", "mm", default=None, least=0, usual=(8, 150))
    stirrup: float = parameter("Diameter of the stirrup", "mm", default=0.0, least=0, usual=(3, 32))
    effective_depth: float | None = parameter(
        "In place of h − cover − stirrup − bar/2", "mm", default=None, above=0, usual=(40, 5000)
    )
    bars: float | None = parameter("Number of bars", default=None, above=0)
    bar: float | None = parameter("Diameter of a bar", "mm", default=None, above=0, usual=(3, 60))
    Af: float | None = parameter("Area of the bars", "mm²", default=None, above=0, usual=(15, 100_000))
    balance_ratio: float | None = parameter("ρ/ρb", default=None, above=0, usual=(0.05, 30))

    def refusals(self) -> Iterator[Refusal]:
        self.one_of("bars", "Af", "balance_ratio")
        problem = "this key is missing. Give the diameter of the bars, or Af for bars."
        yield Refusal("bar", problem, self.bars is not None and self.bar is None)
        if self.effective_depth is None:
            for key in ("h", "cover", "bar"):
                problem = "this key is missing. Give h, cover and bar, or effective_depth."
                yield Refusal(key, problem, getattr(self, key) is None)
            yield Refusal(
                "cover", "it leaves no effective depth. Reduce it or raise h.", self.geometry["d"] <= 0
            )
        elif self.h is not None:
            problem = "it puts the bars outside the beam. Make it less than h."
            yield Refusal("effective_depth", problem, self.effective_depth >= self.h)

    @cached_property
    def geometry(self) -> dict[str, Array]:
        """h, cover and the effective depth d, whichever of them were given."""
        h: Array = self.h
        d: Array = self.effective_depth
        cover: Array = self.cover
        inside = self.stirrup + (0.0 if self.bar is None else self.bar / 2)
        if cover is None:
            cover = USUAL_COVER if h is None else h - d - inside
        return {
            "h": d + cover + inside if h is None else h,
            "cover": cover,
            "d": step("d", "Effective depth", h - cover - inside if d is None else d, "mm"),
        }


class FrpMaterial(Record):
    """The concrete, the bars, and the environment that ages them."""

    fc: float = parameter("Specified concrete strength", "MPa", above=0, most=250, usual=(12, 150))
    strength: float = parameter("Guaranteed strength of the bars", "MPa", above=0, usual=(250, 5000))
    modulus: float = parameter("Mean modulus of the bars", "MPa", above=0, usual=(20_000, 600_000))
    fibre: Literal["glass", "carbon", "aramid"] = parameter(
        "Fibre of the bars", default="glass", if_unused=_CHOOSES_CE
    )
    exposure: Literal["interior", "exterior"] = parameter(
        "Exterior concrete is exposed to earth and weather", default="interior", if_unused=_CHOOSES_CE
    )
    CE: float | None = parameter(
        "Environmental reduction; by default the code's", default=None, above=0, most=1
    )


class FrpBeam(StructuralMember):
    """The bars do not yield, so the beam fails when they break or when the concrete crushes."""

    TYPE = "frp-beam"
    TITLE = message("Beam with FRP bars")
    CHECKS_LEFT_OUT = message("Shear, bond, creep rupture, deflection and cracking are not checked.")
    SCHEDULED = ("Af",)
    EXAMPLE: ClassVar = {
        "code": "ACI 440.1R-06", "b": 200, "h": 300, "cover": 35, "stirrup": 9.5, "bars": 3, "bar": 12.5,
        "fc": 30, "strength": 850, "modulus": 42_500, "span": 3000, "dead": 9, "live": 9,
    }  # fmt: skip
    CHECK = FrpBending
    EFFECT = LoadEffect("wu", "Design load", "kN/m", (0.01, 2000), needs_two_loads=True, force="w")
    STATISTICS: ClassVar = {
        "b": Variable("normal", std=6.35, unit="mm", source=MIRZA),
        "h": Variable("normal", std=6.35, unit="mm", source=MIRZA),
        "cover": Variable("normal", std=4.22, unit="mm", source=MIRZA),
        "fc": Variable("lognormal", cov=0.10, unit="MPa", source=message("Ribeiro (2009)")),
        "strength": Variable("normal", cov=0.05, unit="MPa", source=PILAKOUTAS),
        "modulus": Variable("normal", bias=1.0, cov=0.05, unit="MPa", source=PILAKOUTAS),
        "dead": Variable("normal", bias=1.05, cov=0.10, unit="kN/m", source=GALAMBOS),
        "live": Variable("gumbel", bias=1.0, cov=0.25, unit="kN/m", source=GALAMBOS),
        "model_error": constant(),
        "retention": constant(),
    }
    CORRELATIONS: ClassVar = {("modulus", "strength"): 1.0}
    STRENGTHS: ClassVar = {"fc": message("concrete")}
    VALUES: ClassVar = {
        "resistance": Label("Moment resistance", "kN·m"),
        "nominal_resistance": Label("Nominal moment, Mn", "kN·m"),
        "balance_ratio": Label("Reinforcement over the balanced ratio, ρ/ρb"),
        "phi": Label("Strength reduction, φ"),
        "mode": Label("Failure that the code expects"),
        "Af": Label("Area of the bars", "mm²"),
        "effective_depth": Label("Effective depth", "mm"),
        "design_strength": Label("Design strength of the bars, ffu", "MPa"),
        "ultimate_strain": Label("Top strain at the greatest moment"),
        "rupture_share": Label("The bars break before the concrete crushes"),
    }
    NAMES: ClassVar = CONCRETE_NAMES | {
        "bars": Symbol("n", "Number of bars"),
        "Af": Symbol("Af", "Area of the bars"),
        "balance_ratio": Symbol("kρ", "Balance ratio"),
        "strength": Symbol("ffu*", "Strength of the bars"),
        "fibre": Symbol("", "Fibre"),
        "exposure": Symbol("", "Exposure"),
        "CE": Symbol("CE", "Environmental reduction"),
        "retention": Symbol("kret", "Retained strength"),
        "ultimate_strain": Symbol("", "Ultimate strain"),
        "rupture_share": Symbol("", "Rupture share"),
    }

    section: FrpRectangle = part()
    material: FrpMaterial = part()
    span: float = parameter("Simply supported span", "mm", above=0, usual=(300, 50_000))

    def refusals(self) -> Iterator[Refusal]:
        fibre = self.material.fibre
        if fibre not in self.edition.fibres and self.material.CE is None:
            others = [name for name, each in covering(self.CHECK).items() if fibre in each.fibres]
            covered = " and ".join(self.edition.fibres)
            yield Refusal("fibre", f"{self.code} covers {covered} bars alone. Use {others[-1]}.")

    @classmethod
    def specimen(cls, given: dict[str, Any]) -> Self:
        """Bars tested in a laboratory have not aged, and the span has no bearing on the moment."""
        return super().specimen({"CE": 1.0, "span": 1000.0} | given)

    # Design side

    @cached_property
    @gives("ffu", "Design strength of the bars", "MPa")
    def ffu(self) -> Array:
        CE = (
            self.edition.environment_reduction(self.material.fibre, self.material.exposure)
            if self.material.CE is None
            else self.material.CE
        )
        return step("CE", "Environmental reduction", CE) * self.material.strength

    @cached_property
    def balanced_area(self) -> Array:
        return (
            self.edition.balanced_ratio(self.material.fc, self.ffu, self.material.modulus)
            * self.section.b
            * self.section.geometry["d"]
        )

    @cached_property
    @gives("Af", "Area of the bars", "mm²")
    def area(self) -> Array:
        if self.section.bars is not None and self.section.bar is not None:
            return self.section.bars * np.pi * self.section.bar**2 / 4
        return self.section.balance_ratio * self.balanced_area if self.section.Af is None else self.section.Af

    @property
    def beam(self) -> FrpSection:
        return FrpSection(
            self.section.b,
            self.section.geometry["d"],
            self.area,
            self.material.fc,
            self.ffu,
            self.material.modulus,
        )

    def predict(self) -> Array:
        return self.edition.frp_moment(self.beam) / 1e6

    @cached_property
    def phi(self) -> Array:
        return self.edition.frp_reduction(self.beam, self.factor)

    def _moment(self, load: Array) -> Array:
        return load * self.span**2 / 8e6

    def capacity(self) -> Array:
        return self.phi * self.predict() / self._moment(1.0)

    def design(self) -> Design:
        d, nominal, balance = self.section.geometry["d"], self.predict(), self.area / self.balanced_area
        ruptures = self.area <= self.balanced_area
        values = {
            "resistance": step("φMn", "Design resistance", self.phi * nominal, "kN·m"),
            "nominal_resistance": nominal,
            "balance_ratio": balance,
            "phi": self.phi,
            "mode": np.where(ruptures, message("rupture"), message("crushing")),
            "Af": self.area,
            "effective_depth": d,
            "design_strength": self.ffu,
            **self.loading.values,
        }
        sense = self.loading.design.worst_sense(values["resistance"])
        demand = step("Mu", "Design moment", self._moment(sense.load), "kN·m")
        least_area = self.edition.least_bars(self.beam)
        bending, least = map(self.edition.clause, ("bending", "least bars"))
        requirements = [
            Requirement("Bending", bending, demand, sense.resistance, "kN·m"),
            Requirement("Least bar area", least, least_area, self.area, "mm²", applies=ruptures),
        ]
        crowded = message("The bars are over 8 % of b·d, more than a beam can hold: check their area.")
        return Design(values, requirements, [Caution(crowded, self.area > 0.08 * self.section.b * d)])

    # Reality side

    def nominal(self) -> dict[str, Array]:
        section = {
            "b": self.section.b,
            "h": self.section.geometry["h"],
            "cover": self.section.geometry["cover"],
        }
        materials = {
            "fc": self.material.fc,
            "strength": self.material.strength,
            "modulus": self.material.modulus,
        }
        return section | materials | self.loading.variables | {"model_error": 1.0, "retention": 1.0}

    def default_statistics(self) -> Mapping[str, Variable]:
        h, cover = self.section.geometry["h"], self.section.geometry["cover"]
        means = {"b": self.section.b + 1.524, "h": h + 1.524, "cover": cover + 6.35 + 0.004 * h}
        means |= {name: self._mean_strength(name) for name in MARGINS}
        return self.STATISTICS | {name: replace(self.STATISTICS[name], mean=means[name]) for name in means}

    def _mean_strength(self, name: str) -> Array:
        """A producer keeps the margin over the specified strength, whatever spread the study gives."""
        specified, margin, given = (
            getattr(self.material, name),
            MARGINS[name],
            self.variables.get(name, Override()),
        )
        centred = any(each is not None for each in (given.mean, given.bias, given.fractile))
        if centred or given.distribution == "constant":
            return specified
        if given.std is not None:
            return specified + margin * given.std
        cov = self.STATISTICS[name].cov if given.cov is None else given.cov
        if np.any(margin * cov >= 1):
            problem = f"no mean lies {margin:g} deviations above the specified value. Reduce it or give bias."
            raise InputError(f"variables.{name}.cov", problem)
        return specified / (1 - margin * cov)

    def _ultimate(self, x: Sample) -> frp_section.Ultimate:
        built = self.section.geometry
        d = built["d"] + (x["h"] - built["h"]) - (x["cover"] - built["cover"])
        f = frp_section.in_place_strength(positive(x["fc"]))
        strength = positive(x["retention"]) * positive(x["strength"])
        return frp_section.ultimate(
            positive(x["b"]), positive(d), self.area, f, strength, positive(x["modulus"])
        )

    def respond(self, x: Sample) -> dict[str, Array]:
        moment, strain, ruptures = self._ultimate(x)
        return {"resistance": moment / 1e6, "ultimate_strain": strain, "rupture_share": ruptures}

    def limit_states(self, x: Sample) -> dict[str, Array]:
        resistance = x["model_error"] * self._ultimate(x).moment / 1e6
        return self.loading.real.margins("bending", x, resistance, per_unit=self._moment(1.0))

    # For the report

    def assumptions(self) -> list[str]:
        return [
            message("g = model error × MR − load effect·span²/8, with no partial factor and no CE."),
            message(
                "MR is the peak of the section's moment–strain curve, up to a top strain of 0.005 or the "
                "rupture of the bars. The concrete follows Thorenfeldt's curve and carries no tension."
            ),
            message(
                "The bars do not age and the model is taken as exact, unless the variables retention and "
                "model_error say otherwise. Shear, bond, creep rupture and service are not checked."
            ),
            *self.loading.assumptions(),
        ]
