"""The code's checks of a concrete beam in fire: by calculation, by the table, and cold."""

from functools import cached_property
from typing import Any, Self

import numpy as np

from codes import Array
from codes.en import en1992_1_2
from codes.nbr.nbr6118 import most_neutral_axis_ratio
from codes.steps import ITERATION, TABLE, found_from, gives, numbered, plainly, proved, step
from codes.trace.terms import untraced
from members.core.member import Sample
from members.core.stack import solve
from members.core.verification import Caution, Design, Requirement
from members.fire.beam_input import MOST_MINUTES
from members.fire.fields import A_DAY
from members.fire.heated_beam import FITTED_RATIOS, HeatedBeam

_FAR_SIDE = 20.0
"""°C that Wickström's formulas may miss at a bar before they are said to mislead."""


class FireBeamDesign(HeatedBeam):
    @property
    def capacity(self) -> Array:
        return self.cold_resistance / self.free_moment(1.0)

    @property
    @gives("MEd,fi", "Design moment in fire", "kN·m")
    def demand(self) -> Array:
        return self.free_moment(self.combined_in_fire)

    @property
    def design_beam(self) -> dict[str, Array]:
        """The nominal beam in the design fire."""
        return self.nominal_beam(self.edition, self.diffusivity) | self.design_fire

    def factored(self, fire: Sample) -> dict[str, Array]:
        """The beam on its design strengths, in this fire."""
        beam = self.nominal_beam(self.edition, self.diffusivity) | dict(fire)
        fcd, fyd = beam["fc"] / self.factor["gamma_c_fire"], beam["fy"] / self.factor["gamma_s_fire"]
        return beam | {
            "fc": step("fcd,fi", "Design strength of the concrete", fcd, "MPa"),
            "fy": step("fyd,fi", "Design yield strength", fyd, "MPa"),
        }

    @gives("MRd,fi", "Design resistance in fire", "kN·m")
    def _design_resistance(self, fire: Sample, minutes: Array) -> Array:
        return self.resistance(self.edition, self.factored(fire), minutes, by_code=True)

    def reserve_in(self, fire: Sample) -> Array:
        return self._design_resistance(fire, self.minutes) - self.demand

    def predict(self) -> Array:
        return self.resistance(self.edition, self.design_beam, self.minutes, by_code=True)

    # Times

    @cached_property
    def fire_resistance(self) -> Array:
        """When design resistance meets design demand: 0 if it never exceeds it, NaN if it never does."""

        def margin(beam: Self, minutes: Array) -> Array:
            return beam._design_resistance(beam.design_fire, minutes) - beam.demand

        end = A_DAY
        if self.natural:
            fire = self.fire_of(self.design_fire)
            end = end + fire.peak_time + fire.cooling_time
        found = np.where(margin(self, 0.0) <= 0, 0.0, solve(margin, self, 0.0, end))[()]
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
        if self._critical:
            return np.nan_to_num(self.fire_resistance, nan=np.inf) if self.natural else self.fire_resistance
        if self.time is None:
            return np.inf if self.natural else self.rating
        return self.time

    @property
    def _critical(self) -> bool:
        return isinstance(self.time, str) or (self.time is None and self.rating is None and not self.natural)

    # The checks

    def design(self) -> Design:
        resistance, clause = self._design_resistance(self.design_fire, self.minutes), self.edition.clause
        tabulated, tabular_checks = self._tabular()
        values = {
            "resistance": resistance,
            "nominal_resistance": self.predict(),
            "time": self.minutes,
            "fire_resistance": self.fire_resistance,
            "tabulated_resistance": tabulated,
            "required_time": self.rating,
            **self._heat_values(),
            **self._hinge_values,
            "diffusivity_ratio": self.diffusivity,
            "failure_time": self.fitted_time,
            "As": self.steel_area,
            **self.load_values,
            **self.fire_values,
        }
        checks = [Requirement("Bending in fire", clause("bending"), self.demand, resistance, "kN·m")]
        if self.rating is not None:
            lasts = np.where(np.isnan(self.diffusivity), np.nan, np.fmin(self.fire_resistance, A_DAY))
            lasts = plainly(lasts, lambda: proved(self.fire_resistance, self._balance), lambda: A_DAY)
            checks.append(Requirement("Fire resistance", self.rating_clause, self.rating, lasts, "min"))
        cold_clause = self.edition.cold.clause("bending")
        cold_demand = step("MEd", "Design moment", self.free_moment(self.combined()), "kN·m")
        cold = Requirement("Bending, cold", cold_clause, cold_demand, self.cold_resistance, "kN·m")
        known = {name: value for name, value in values.items() if value is not None}
        return Design(known, [*checks, *tabular_checks, cold], self._cautions())

    def _balance(self) -> Array:
        """A beam that fails unheated has none."""
        if not self.fire_resistance:
            return 0.0
        reserve = self._design_resistance(self.design_fire, self.fire_resistance) - self.demand
        return step("ΔM", "Equilibrium: the resistance equals the demand", reserve, "kN·m")

    def _heat_values(self) -> dict[str, Any]:
        """Each at its peak."""

        def figures(beam: Self, x: Sample, heat: Any) -> list[Array]:
            span = beam.sections(beam.edition, x, heat)[0]
            bars = (span.temperature(bar.x, bar.y) for bar in span.cage.bars())
            return [heat.isotherm_depth, span.damage()[0], *bars]

        isotherm, damaged, *bars = self.through_fire(figures, self.design_beam, self.minutes, np.max)
        zones = {"damaged_depth": damaged} if self.section_method == "zones" else {}
        return {"bar_temperatures": tuple(bars), "isotherm_depth": isotherm} | zones

    @cached_property
    def _hinge_values(self) -> dict[str, Array]:
        """Of a continuous beam, each at its worst."""

        def figures(beam: Self, x: Sample, heat: Any) -> list[Array]:
            span, support = beam.hinges(beam.edition, x, heat, by_code=True)
            return [span.moment, support.moment, -support.x]

        if not self.continuous:
            return {}
        span, support, depth = self.through_fire(
            figures, self.factored(self.design_fire), self.minutes, np.min
        )
        return {"span_resistance": span, "support_resistance": support, "support_axis_ratio": -depth}

    @property
    def _tabular_time(self) -> Array:
        """The minutes of standard fire that the table is checked for. A critical time requires none."""
        if not self.tabular_check or self.natural or (self._critical and self.rating is None):
            return 0.0
        return self.time if self.rating is None else self.rating

    def _tabular(self) -> tuple[Array, list[Requirement]]:
        table, bars, minutes = self.edition.beams, [], self._tabular_time
        for number, bar in enumerate(self.cage.tension_bars(), 1):
            with numbered(f"t{number}"):
                bars.append(bar.named())
        axis = self.edition.mean_axis_distance(
            [np.minimum(bar.x, self.b - bar.x) for bar in bars], [bar.y for bar in bars]
        )
        width = found_from(table.least_width(minutes), minutes)
        distance = found_from(table.least_axis_distance(minutes, self.b), minutes, self.b)
        corner = found_from(table.least_corner_distance(minutes, self.b), minutes, self.b)
        axis = step("am", "Mean axis distance", axis, "mm")
        width = step("bmin", "Least width", width, "mm", source=TABLE)
        distance = step("amin", "Least axis distance", distance, "mm", source=TABLE)
        corner = step("asd,min", "Least corner distance", corner, "mm", source=TABLE)
        clause, single = self.edition.clause("table"), len(self.layers) == 1
        applies = (minutes > 0) & np.isfinite(width)
        return table.rating(self.b, axis, bars[0].x if single else np.inf), [
            Requirement("Tabular width", clause, width, self.b, "mm", applies),
            Requirement("Tabular axis distance", clause, distance, axis, "mm", applies),
            Requirement(
                "Tabular corner distance", clause, corner, bars[0].x, "mm", applies & single & (corner > 0)
            ),
        ]

    # Warnings

    def _missed_heat(self) -> Array:
        """The most that the far side would add at a bar in tension, which Wickström leaves out."""
        if self.conducts or self.faces == 1:
            return 0.0
        heat, most = self.heat(self.design_beam, self.minutes), 0.0
        for bar in (bar for cage in self.cages for bar in cage.tension_bars()):
            far = np.maximum(bar.x, self.b - bar.x)
            most = np.maximum(most, heat.from_far_side(far, bar.y if self.faces == 3 else None))
        return most

    def _cautions(self) -> list[Caution]:
        isotherm, last = self.section_method == "isotherm", max(self.edition.beams.rows)
        fitted, crowded = np.isfinite(self.diffusivity), False
        for width, height in (cage.least_size() for cage in self.cages):
            crowded = crowded | (2 * self.cover > np.minimum(self.b - width, self.h - height))
        fails = np.less_equal(self.fire_resistance, np.inf if self.natural else MOST_MINUTES)
        outlasts = self._critical & fitted & ~fails
        cautions = {
            f"The beam is so narrow that its far side would add {_FAR_SIDE:g} °C or more at a bar, which "
            "Wickström's formulas leave out. "
            'It may be weaker than they say: set heating = "conduction".':
                self._missed_heat() >= _FAR_SIDE,
            "The beam is narrower than the 500 °C isotherm method allows at this time.":
                (isotherm and not self.natural) & (self.minutes > 0)
                & (self.b < en1992_1_2.least_isotherm_width(self.minutes)),
            "The 500 °C isotherm method stops at C80. The moment is cut by 5 %, as for that class.":
                isotherm & (self.fck > 80),
            "Under the isotherm method the aggregate acts only through a diffusivity fitted from rated_time. "
            "Here it changes nothing.":
                isotherm and self.aggregate == "calcareous" and self.rated_time is None,
            'conductivity, moisture and density change nothing unless heating = "conduction".':
                not self.conducts and bool(self.model_fields_set & {"conductivity", "moisture", "density"}),
            "support_bars change nothing on simple supports. Set supports to end span or inner span.":
                not self.continuous and self.support_bars is not None,
            "x/d over the support is too deep for the hinge to rotate, so the beam may fail before it "
            "becomes a mechanism. Widen it, or use less steel there.":
                self._hinge_values.get("support_axis_ratio", 0.0) > most_neutral_axis_ratio(self.fck),
            "No diffusivity_ratio from {:g} to {:g} makes the beam fail at that time. ".format(*FITTED_RATIOS)
            + "Check the loads, and failure_time or rated_time.":
                ~fitted,
            "The beam fails its fire check before it is heated, so its fire resistance is 0.":
                self.fire_resistance == 0,
            f"The beam outlasts {MOST_MINUTES:g} minutes, so its critical time is past the method's reach.":
                outlasts & (not self.natural),
            "The beam outlasts its design fire, so it has no critical time and is followed to the end.":
                outlasts & self.natural,
            "Neither time nor a required time is given: the beam is at its critical time.":
                self._critical and self.time is None,
            f"The code's table ends at {last} minutes, so there is no tabular check.":
                self._tabular_time > last,
            "The bars, stirrup and cover do not fit in the section.":
                crowded,
        }  # fmt: skip
        return [Caution(text, where) for text, where in cautions.items()]
