"""The code's check of a concrete beam in fire by calculation: its resistance, its times and its warnings."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from codes import Array
from codes.checks.fire import ConcreteInFire
from codes.checks.requirements import Caution, Requirement
from codes.combinations import Factors
from codes.en import en1992_1_2
from codes.nbr.nbr6118 import most_neutral_axis_ratio
from codes.steps import ITERATION, gives, plainly, proved, step
from codes.trace.terms import untraced
from members.core.member import Sample
from members.fire.concrete_heating import MOST_MINUTES
from members.fire.design_fire import DesignFire
from members.fire.diffusivity import FITTED_RATIOS
from members.fire.fields import A_DAY
from members.fire.heated_beam import HeatedBeam
from members.records.stack import solve
from reports.records.message import message

_FAR_SIDE = 20.0
"""°C that Wickström's formulas may miss at a bar before they are said to mislead."""


@dataclass(frozen=True)
class BeamCheck:
    beam: HeatedBeam
    edition: ConcreteInFire
    factor: Factors
    diffusivity: Array
    demand: Array
    """The design moment in fire, in kN·m."""

    @cached_property
    def fire(self) -> DesignFire:
        return DesignFire.of(self.beam.exposure, self.edition, self.factor, self)

    @property
    def design_values(self) -> dict[str, Array]:
        """The variables of the nominal beam in the design fire."""
        return self.beam.nominal(self.edition, self.diffusivity) | self.fire.design_values

    def _factored(self, fire: Sample) -> dict[str, Array]:
        """The variables of the beam on its design strengths, in this fire."""
        x = self.beam.nominal(self.edition, self.diffusivity) | dict(fire)
        fcd, fyd = x["fc"] / self.factor["gamma_c_fire"], x["fy"] / self.factor["gamma_s_fire"]
        return x | {
            "fc": step("fcd,fi", "Design strength of the concrete", fcd, "MPa"),
            "fy": step("fyd,fi", "Design yield strength", fyd, "MPa"),
        }

    @gives("MRd,fi", "Design resistance in fire", "kN·m")
    def _resistance(self, fire: Sample, minutes: Array) -> Array:
        return self.beam.resistance(self.edition, self._factored(fire), minutes, by_code=True)

    def reserve_in(self, fire: Sample) -> Array:
        return self._resistance(fire, self.minutes) - self.demand

    def _reserve_after(self, minutes: Array) -> Array:
        return self._resistance(self.fire.design_values, minutes) - self.demand

    def nominal_resistance(self) -> Array:
        return self.beam.resistance(self.edition, self.design_values, self.minutes, by_code=True)

    # Times

    @cached_property
    def fire_resistance(self) -> Array:
        """Minutes until the resistance falls to the demand: 0 if it starts below, NaN if it never does."""
        end = A_DAY
        if self.beam.exposure.natural:
            fire = self.beam.exposure.curve(self.fire.design_values)
            end = end + fire.peak_time + fire.cooling_time
        found = np.where(self._reserve_after(0.0) <= 0, 0.0, solve(BeamCheck._reserve_after, self, 0.0, end))[
            ()
        ]
        return step(
            "tcr",
            "Time at which the resistance falls to the demand",
            untraced(found),
            "min",
            source=ITERATION,
        )

    @cached_property
    def minutes(self) -> Array:
        """How long the fire has burnt: as given, or as is required, or else until the critical time.

        A parametric fire that nothing stops is followed to its end.
        """
        natural, time = self.beam.exposure.natural, self.beam.thermal.time
        if self.at_critical_time:
            return np.nan_to_num(self.fire_resistance, nan=np.inf) if natural else self.fire_resistance
        if time is None:
            return np.inf if natural else self.fire.rating
        return time

    @property
    def at_critical_time(self) -> bool:
        time = self.beam.thermal.time
        return isinstance(time, str) or (
            time is None and not self.beam.exposure.natural and self.fire.rating is None
        )

    @property
    def standard_minutes(self) -> Array:
        """Minutes of standard fire that the beam must last. A critical time or a natural fire asks none."""
        if self.beam.exposure.natural or (self.at_critical_time and self.fire.rating is None):
            return 0.0
        return self.beam.thermal.time if self.fire.rating is None else self.fire.rating

    # The results

    def requirements(self) -> list[Requirement]:
        resistance, fire = self._resistance(self.fire.design_values, self.minutes), self.fire
        bending = Requirement(
            "Bending in fire", self.edition.clause("bending"), self.demand, resistance, "kN·m"
        )
        if fire.rating is None:
            return [bending]
        lasts = np.where(np.isnan(self.diffusivity), np.nan, np.fmin(self.fire_resistance, A_DAY))
        lasts = plainly(lasts, lambda: proved(self.fire_resistance, self._balance), lambda: A_DAY)
        return [bending, Requirement("Fire resistance", fire.rating_clause, fire.rating, lasts, "min")]

    def _balance(self) -> Array:
        """The equilibrium that confirms the fire resistance. A beam that fails unheated has none."""
        if not self.fire_resistance:
            return 0.0
        reserve = self._reserve_after(self.fire_resistance)
        return step("ΔM", "Equilibrium: the resistance equals the demand", reserve, "kN·m")

    def heat_values(self) -> dict[str, Any]:
        """The temperatures of the bars and the depths of damage, each at its peak."""

        def figures(beam: HeatedBeam, x: Sample, heat: Any) -> list[Array]:
            span = beam.sections(self.edition, x, heat)[0]
            bars = (span.temperature(bar.x, bar.y) for bar in span.cage.bars())
            return [heat.isotherm_depth, span.damage()[0], *bars]

        isotherm, damaged, *bars = self.beam.through_fire(figures, self.design_values, self.minutes, np.max)
        zones = {"damaged_depth": damaged} if self.beam.thermal.section_method == "zones" else {}
        return {"bar_temperatures": tuple(bars), "isotherm_depth": isotherm} | zones

    @cached_property
    def hinge_values(self) -> dict[str, Array]:
        """The resistances of a continuous beam's span and support, each at its worst."""

        def figures(beam: HeatedBeam, x: Sample, heat: Any) -> list[Array]:
            span, support = beam.hinges(self.edition, x, heat, by_code=True)
            return [span.moment, support.moment, -support.x]

        if not self.beam.section.continuous:
            return {}
        x = self._factored(self.fire.design_values)
        span, support, depth = self.beam.through_fire(figures, x, self.minutes, np.min)
        return {"span_resistance": span, "support_resistance": support, "support_axis_ratio": -depth}

    def cautions(self) -> Iterator[Caution]:
        yield from self._method_cautions()
        yield from self._time_cautions()

    def _method_cautions(self) -> Iterator[Caution]:
        section, material, thermal = self.beam.section, self.beam.material, self.beam.thermal
        isotherm = thermal.section_method == "isotherm"
        text = message(
            "The beam is so narrow that its far side would add {rise:g} °C or more at a bar, which "
            'Wickström\'s formulas leave out. It may be weaker than they say: set heating = "conduction".',
            rise=_FAR_SIDE,
        )
        yield Caution(
            text, self.beam.missed_heat(self.design_values, self.minutes) >= _FAR_SIDE, not_checked=True
        )
        if isotherm and not self.beam.exposure.natural:
            narrow = (self.minutes > 0) & (section.b < en1992_1_2.least_isotherm_width(self.minutes))
            yield Caution(
                "The beam is narrower than the 500 °C isotherm method allows at this time.",
                narrow,
                not_checked=True,
            )
        yield Caution(
            "The 500 °C isotherm method stops at C80. The moment is cut by 5 %, as for that class.",
            isotherm & (material.fck > 80),
            not_checked=True,
        )
        yield Caution(
            "x/d over the support is too deep for the hinge to rotate, so the beam may fail before it "
            "becomes a mechanism. Widen it, or use less steel there.",
            self.hinge_values.get("support_axis_ratio", 0.0) > most_neutral_axis_ratio(material.fck),
            not_checked=True,
        )

    def _time_cautions(self) -> Iterator[Caution]:
        natural, fitted = self.beam.exposure.natural, np.isfinite(self.diffusivity)
        text = message(
            "No diffusivity_ratio from {low:g} to {high:g} makes the beam fail at that time. Check the "
            "loads, and failure_time or rated_time.",
            low=FITTED_RATIOS[0], high=FITTED_RATIOS[1],
        )  # fmt: skip
        yield Caution(text, ~fitted)
        yield Caution(
            "The beam fails its fire check before it is heated, so its fire resistance is 0.",
            self.fire_resistance == 0,
        )
        if natural:
            text = message(
                "The beam outlasts its design fire, so it has no critical time and is followed to the end."
            )
        else:
            text = message(
                "The beam outlasts {minutes:g} minutes, so its critical time is past the method's reach.",
                minutes=MOST_MINUTES,
            )
        fails = np.less_equal(self.fire_resistance, np.inf if natural else MOST_MINUTES)
        yield Caution(text, self.at_critical_time & fitted & ~fails)
        yield Caution(
            "Neither time nor a required time is given: the beam is at its critical time.",
            self.at_critical_time and self.beam.thermal.time is None,
        )
