"""A simply supported concrete beam with FRP bars, in bending under uniform loads."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

import numpy as np

from codes import Array
from codes.checks.frp import FrpBending, FrpSection
from codes.steps import gives, step
from members.concrete import frp_section
from members.core.errors import InputError
from members.core.member import Label, Sample, positive
from members.core.record import parameter
from members.core.verification import Caution, Design, Requirement
from members.loading.design import load, load_labels
from members.loading.reality import Loaded
from members.probability.variable import Override, Variable, constant

MIRZA = "Mirza and MacGregor (1979), through Ribeiro (2009)"
PILAKOUTAS = "Pilakoutas et al. (2002), through Ribeiro (2009)"
GALAMBOS = "Galambos et al. (1982), through Ribeiro (2009)"
MARGINS = {"fc": 1.34, "strength": 3.0}
"""Standard deviations by which a specified strength lies below the mean."""
USUAL_COVER = 40.0
"""Stands for the cover of a beam given by its effective depth alone; only its scatter reaches β."""


class FrpBeam(Loaded):
    """The bars do not yield, so the beam fails when they break or when the concrete crushes."""

    TYPE = "frp-beam"
    TITLE = "Beam with FRP bars"
    EXAMPLE: ClassVar = {
        "code": "ACI 440.1R-06", "b": 200, "h": 300, "cover": 35, "stirrup": 9.5, "bars": 3, "bar": 12.5,
        "fc": 30, "strength": 850, "modulus": 42_500, "span": 3000, "dead": 9, "live": 9,
    }  # fmt: skip
    CHECK = FrpBending
    DESIGN_LOAD = ("wu", "Design load")
    STATISTICS: ClassVar = {
        "b": Variable("normal", std=6.35, unit="mm", source=MIRZA),
        "h": Variable("normal", std=6.35, unit="mm", source=MIRZA),
        "cover": Variable("normal", std=4.22, unit="mm", source=MIRZA),
        "fc": Variable("lognormal", cov=0.10, unit="MPa", source="Ribeiro (2009)"),
        "strength": Variable("normal", cov=0.05, unit="MPa", source=PILAKOUTAS),
        "modulus": Variable("normal", bias=1.0, cov=0.05, unit="MPa", source=PILAKOUTAS),
        "dead": Variable("normal", bias=1.05, cov=0.10, unit="kN/m", source=GALAMBOS),
        "live": Variable("gumbel", bias=1.0, cov=0.25, unit="kN/m", source=GALAMBOS),
        "model_error": constant(),
        "retention": constant(),
    }
    CORRELATIONS: ClassVar = {("modulus", "strength"): 1.0}
    STRENGTHS: ClassVar = {"fc": "concrete"}
    VALUES: ClassVar = {
        "resistance": Label("Moment resistance", "kN·m"),
        "nominal_resistance": Label("Nominal moment, Mn", "kN·m"),
        "balance_ratio": Label("Reinforcement over the balanced ratio, ρ/ρb"),
        "phi": Label("Strength reduction, φ"),
        "mode": Label("Failure that the code expects"),
        "Af": Label("Area of the bars", "mm²"),
        "effective_depth": Label("Effective depth", "mm"),
        "design_strength": Label("Design strength of the bars, ffu", "MPa"),
        **load_labels("kN/m"),
        "ultimate_strain": Label("Top strain at the greatest moment"),
        "rupture_share": Label("The bars break before the concrete crushes"),
    }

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
    fc: float = parameter("Specified concrete strength", "MPa", above=0, most=250, usual=(12, 150))
    strength: float = parameter("Guaranteed strength of the bars", "MPa", above=0, usual=(250, 5000))
    modulus: float = parameter("Mean modulus of the bars", "MPa", above=0, usual=(20_000, 600_000))
    fibre: Literal["glass", "carbon", "aramid"] = parameter("Fibre of the bars", default="glass")
    exposure: Literal["interior", "exterior"] = parameter(
        "Exterior concrete is exposed to earth and weather", default="interior"
    )
    CE: float | None = parameter(
        "Environmental reduction; by default the code's", default=None, above=0, most=1
    )
    span: float = parameter("Simply supported span", "mm", above=0, usual=(300, 50_000))
    dead: float | None = load("dead", "kN/m", (0.01, 2000))
    live: float | None = load("live", "kN/m", (0.01, 2000))
    wind: float | None = load("wind", "kN/m", (0.01, 2000))
    snow: float | None = load("snow", "kN/m", (0.01, 2000))

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        self.one_of("bars", "Af", "balance_ratio")
        if self.bars is not None and self.bar is None:
            raise InputError("bar", "this key is missing. Give the diameter of the bars, or Af for bars.")
        if self.effective_depth is None:
            if missing := [key for key in ("h", "cover", "bar") if getattr(self, key) is None]:
                raise InputError(
                    missing[0], "this key is missing. Give h, cover and bar, or effective_depth."
                )
            if self.h <= self.cover + self.stirrup + self.bar / 2:  # type: ignore[operator]
                raise InputError("cover", "it leaves no effective depth. Reduce it or raise h.")
        elif self.h is not None and self.effective_depth >= self.h:
            raise InputError("effective_depth", "it puts the bars outside the beam. Make it less than h.")
        if self.fibre not in self.edition.fibres and self.CE is None:
            others = [name for name, each in self.editions().items() if self.fibre in each.fibres]  # type: ignore[attr-defined]
            covered = " and ".join(self.edition.fibres)
            raise InputError("fibre", f"{self.code} covers {covered} bars alone. Use {others[-1]}.")

    @classmethod
    def specimen(cls, given: dict[str, Any]) -> Self:
        """Bars tested in a laboratory have not aged, and the span has no bearing on the moment."""
        return super().specimen({"CE": 1.0, "span": 1000.0} | given)

    # Design side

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

    @cached_property
    @gives("ffu", "Design strength of the bars", "MPa")
    def ffu(self) -> Array:
        CE = self.edition.environment_reduction(self.fibre, self.exposure) if self.CE is None else self.CE
        return step("CE", "Environmental reduction", CE) * self.strength

    @cached_property
    def balanced_area(self) -> Array:
        return self.edition.balanced_ratio(self.fc, self.ffu, self.modulus) * self.b * self.geometry["d"]

    @cached_property
    @gives("Af", "Area of the bars", "mm²")
    def area(self) -> Array:
        if self.bars is not None and self.bar is not None:
            return self.bars * np.pi * self.bar**2 / 4
        return self.balance_ratio * self.balanced_area if self.Af is None else self.Af

    @property
    def section(self) -> FrpSection:
        return FrpSection(self.b, self.geometry["d"], self.area, self.fc, self.ffu, self.modulus)

    def predict(self) -> Array:
        return self.edition.frp_moment(self.section) / 1e6

    @cached_property
    def phi(self) -> Array:
        return self.edition.frp_reduction(self.section, self.factor)

    def _moment(self, load: Array) -> Array:
        return load * self.span**2 / 8e6

    @property
    def capacity(self) -> Array:
        return self.phi * self.predict() / self._moment(1.0)

    def design(self) -> Design:
        d, nominal, balance = self.geometry["d"], self.predict(), self.area / self.balanced_area
        ruptures = self.area <= self.balanced_area
        values = {
            "resistance": step("φMn", "Design resistance", self.phi * nominal, "kN·m"),
            "nominal_resistance": nominal,
            "balance_ratio": balance,
            "phi": self.phi,
            "mode": np.where(ruptures, "rupture", "crushing"),
            "Af": self.area,
            "effective_depth": d,
            "design_strength": self.ffu,
            **self.load_values,
        }
        demand = step("Mu", "Design moment", self._moment(self.combined()), "kN·m")
        least_area = self.edition.least_bars(self.section)
        bending, least = map(self.edition.clause, ("bending", "least bars"))
        requirements = [
            Requirement("Bending", bending, demand, values["resistance"], "kN·m"),
            Requirement("Least bar area", least, least_area, self.area, "mm²", applies=ruptures),
        ]
        crowded = "The bars are over 8 % of b·d, more than a beam can hold: check their area."
        return Design(values, requirements, [Caution(crowded, self.area > 0.08 * self.b * d)])

    # Reality side

    def nominal(self) -> dict[str, Array]:
        section = {"b": self.b, "h": self.geometry["h"], "cover": self.geometry["cover"]}
        materials = {"fc": self.fc, "strength": self.strength, "modulus": self.modulus}
        return section | materials | self.load_variables | {"model_error": 1.0, "retention": 1.0}

    def own_statistics(self) -> Mapping[str, Variable]:
        h, cover = self.geometry["h"], self.geometry["cover"]
        means = {"b": self.b + 1.524, "h": h + 1.524, "cover": cover + 6.35 + 0.004 * h}
        means |= {name: self._mean_strength(name) for name in MARGINS}
        return self.STATISTICS | {name: replace(self.STATISTICS[name], mean=means[name]) for name in means}

    def _mean_strength(self, name: str) -> Array:
        """A producer keeps the margin over the specified strength, whatever spread the study gives."""
        specified, margin, given = getattr(self, name), MARGINS[name], self.variables.get(name, Override())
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
        built = self.geometry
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
        return {"bending": resistance - self._moment(self.load_effect(x))}

    # For the report

    def assumptions(self) -> list[str]:
        return [
            "g = model error × MR − load effect·span²/8, with no partial factor and no CE.",
            "MR is the peak of the section's moment–strain curve, up to a top strain of 0.005 or the "
            "rupture of the bars. The concrete follows Thorenfeldt's curve and carries no tension.",
            "The bars do not age and the model is taken as exact, unless the variables retention and "
            "model_error say otherwise. Shear, bond, creep rupture and service are not checked.",
            *self.load_assumptions(),
        ]
