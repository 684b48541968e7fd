"""A reinforced concrete beam in a standard or a natural fire. After R. M. Pires (2023)."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, ClassVar, Self

import numpy as np

from codes import Array
from codes.checks.fire import ConcreteInFire
from members.concrete.statistics import MODEL_ERRORS, PIRES, SECTION, STRENGTHS, concrete_strength
from members.core.errors import InputError
from members.core.member import Label, Sample
from members.fire.beam_design import FireBeamDesign
from members.fire.exposure import ROOM_STATISTICS, ROOM_VALUES, constant
from members.loading.design import load_labels
from members.loading.models import SANTIAGO
from members.probability.variable import Variable
from reports.records.drawing import Drawing
from reports.records.plot import Plot

LARGE_FLOOR = 200e6


class RcFireBeam(FireBeamDesign):
    """A rectangular beam that fails in bending as the fire weakens its bars and its concrete."""

    TYPE = "rc-fire-beam"
    TITLE = "Concrete beam in fire"
    EXAMPLE: ClassVar = {
        "code": "NBR 15200:2012", "span": 4000, "b": 150, "h": 400, "cover": 30, "layers": [2, 2], "bar": 10,
        "top_bars": 2, "top_bar": 8, "effective_depth": 360, "fck": 25, "fyk": 500,
        "dead": 12.5, "live": 3, "diffusivity_ratio": 1.33, "time": 60,
    }  # fmt: skip
    CHECK = ConcreteInFire
    USUAL_LOADS = SANTIAGO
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
    STRENGTHS: ClassVar = STRENGTHS
    VALUES: ClassVar = {
        "resistance": Label("Design resistance", "kN·m"),
        "nominal_resistance": Label("Resistance with no partial factor", "kN·m"),
        "time": Label("Time in the fire", "min"),
        "fire_resistance": Label("Fire resistance", "min"),
        "tabulated_resistance": Label("Fire resistance by the table", "min"),
        "required_time": Label("Required fire resistance", "min"),
        "bar_temperatures": Label("Bar temperatures, lowest layer first", "°C"),
        "isotherm_depth": Label("Depth of the 500 °C isotherm", "mm"),
        "damaged_depth": Label("Depth of the damaged zone", "mm"),
        "diffusivity_ratio": Label("Diffusivity ratio"),
        "failure_time": Label("Failure time that the diffusivity is fitted to", "min"),
        "As": Label("Tension steel", "mm²"),
        "span_resistance": Label("Design resistance in the span", "kN·m"),
        "support_resistance": Label("Design resistance over the support", "kN·m"),
        "support_axis_ratio": Label("x/d over the support"),
        **load_labels("kN/m"),
        **ROOM_VALUES,
    }

    def nominal(self) -> dict[str, Array]:
        beam = self.nominal_beam(self.real_edition, self.diffusivity)
        return self.load_variables | beam | {"resistance_error": 1.0} | self.fire_variables

    def own_statistics(self) -> Mapping[str, Variable]:
        statistics = self.STATISTICS | {"fc": concrete_strength(self.fck)}
        statistics["cover"] = replace(statistics["cover"], lower=0.0, upper=3 * self.cover)
        if self.conducts:
            statistics["diffusivity_ratio"] = constant()
        if self.natural:
            statistics["severity"] = ROOM_STATISTICS["severity"]
        if self.floor_area is not None:
            cov = np.where(self.floor_area > LARGE_FLOOR, 0.60, statistics["live"].cov)[()]
            statistics["live"] = replace(statistics["live"], cov=cov)
        return statistics

    def respond(self, x: Sample) -> dict[str, Array]:
        return {"resistance": self.resistance(self.real_edition, x, self.minutes)}

    def limit_states(self, x: Sample) -> dict[str, Array]:
        demand = self.free_moment(self.load_effect(x))
        return {"bending": x["resistance_error"] * self.respond(x)["resistance"] - demand}

    # For the report

    @classmethod
    def specimen(cls, given: dict[str, Any]) -> Self:
        if given.get("time") is None and given.get("fire") != "parametric":
            raise InputError("time", "a test in fire needs it. Give the minutes at which the beam failed.")
        return super().specimen(given)

    def drawing(self, betas: Mapping[str, float]) -> Drawing | None:
        """The section of the span at the beam's worst."""
        if np.isnan(self.minutes + self.diffusivity):
            return None
        x, minutes = self.design_beam, self.minutes
        if self.conducts:
            heat = self.heat(x, np.reshape(minutes, (1, 1))).until()
            worst = heat.stages[self.carried_moment(self.edition, x, heat, by_code=True).argmin(), 0]
            minutes = np.reshape(heat.fields.lattice.minutes(self.fire_of(x), worst), (1, 1))
        section = self.sections(self.edition, x, self.heat(x, minutes))[0]
        when = f"after {np.ravel(minutes)[0]:.0f} minutes of the {self.fire} fire"
        return section.drawing(f"The section at its worst, {when}" if self.natural else f"The section {when}")

    def course(self, x: Sample, minutes: Array) -> Array:
        """Of the first bar, which is the hottest."""
        span = self.sections(self.edition, x, self.heat(x, minutes[:, None]))[0]
        bar = next(span.cage.bars())
        return span.temperature(bar.x, bar.y)

    def charts(self, design_point: Sample) -> list[Plot]:
        return self.heating_chart("Corner bar", self.design_beam) if self.natural else []

    def assumptions(self) -> list[str]:
        method = "500 °C isotherm" if self.section_method == "isotherm" else "zone method"
        heating = "heat conduction over the nominal section" if self.conducts else "Wickström's temperatures"
        found = [
            "g = resistance error × M(t) − load effect·span²/8, with no partial factor.",
            f"M(t) follows from {heating}, the {method} and strain compatibility bar by bar. "
            "Severity multiplies the gas temperature. Spalling, shear and restraint are left out.",
        ]
        if self.natural:
            found.append(
                "M is the least over the fire. Bars regain their strength as they cool; concrete does not."
            )
        if self.continuous:
            found.append(
                "The beam fails as a plastic mechanism, so M stands for w·span²/8 at collapse. Over the "
                "support the soffit is lost too, and no steel in compression is counted."
            )
        found += [*self.fire_assumptions(), *self.load_assumptions()]
        if not (self.natural or self.stated_fields("severity")):
            found.append(
                "severity, a CoV of 0.45 on the standard fire, can be nine tenths of the variance, and has "
                "no support outside its source. For the fire that a room can really have, set "
                'fire = "parametric".'
            )
        if not self.natural:
            found.append(
                "The tabular check is the code's alternative to the calculation: a beam need pass only one."
            )
        if self.edition.full_strength_strain:
            found.append(
                f"In the check, bars strained less than {self.edition.full_strength_strain:.0%} have only "
                "their strength in compression. The real bars keep that in tension."
            )
        if self.fitted_time is not None:
            found.append(
                "The diffusivity is fitted for each case anew, under the code's own fire factors, so it "
                "offsets a change of cover or section."
            )
        return [*found, self.edition.caveat] if self.edition.caveat else found
