"""What a concrete beam can carry, cold and in its fire. The design side and reality share these mechanics.

A beam's resistance is the moment w·L²/8 of the load at which it becomes a mechanism. For a simple span that
is the resistance of its section.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from codes import Array
from codes.checks.bending import design_yield
from codes.checks.fire import ConcreteInFire
from codes.combinations import Factors
from codes.mechanics.stress_block import Bending
from codes.mechanics.wickstrom import Heat
from codes.steps import gives, numbered, plainly, step
from members.concrete.cage import Cage
from members.concrete.compatibility import Rebar, bend_bars
from members.core.member import Sample, positive
from members.fire.beam_section import BarSection, HotConcrete
from members.fire.concrete_heating import ConcreteHeating
from members.fire.conducted import Conducted, Moment
from members.fire.exposure import Exposure
from members.fire.fields import Concrete
from members.fire.heated_section import EAMON_JENSEN, HeatedSection
from members.records.stack import shape_of, take
from reports.records.drawing import Drawing
from reports.records.message import message

_AT_ONCE = 2048
"""Samples whose fields are read together, which bounds the memory."""


@dataclass(frozen=True)
class HeatedBeam:
    span: Array
    section: BarSection
    material: HotConcrete
    thermal: ConcreteHeating
    exposure: Exposure

    @property
    def conducts(self) -> bool:
        """Whether its temperatures are found by conduction, and not by Wickström's formulas."""
        return self.exposure.natural or self.thermal.heating == "conduction"

    @property
    def field_sizes(self) -> tuple[Array, ...]:
        """The numbers for which conduction must solve a field of its own."""
        return self.section.b, self.section.h, self.thermal.moisture, self.thermal.density

    def nominal(self, edition: ConcreteInFire, diffusivity_ratio: Array) -> dict[str, Array]:
        """The nominal values of its variables."""
        fyk = (
            {"CA-50": 500.0, "CA-60": 600.0}[self.material.steel]
            if self.material.fyk is None
            else self.material.fyk
        )
        Es = edition.cold.steel_modulus if self.material.Es is None else self.material.Es
        return {
            "severity": 1.0,
            "diffusivity_ratio": diffusivity_ratio,
            "cover": self.section.cover,
            "b": self.section.b,
            "d": self.section.d,
            "fc": self.material.fck,
            "fy": step("fyk", "Characteristic yield strength", fyk, "MPa"),
            "Es": step("Es", "Modulus of the steel", Es, "MPa"),
        }

    def free_moment(self, load: Array) -> Array:
        return load * (self.span / 1000) ** 2 / 8

    def mechanism(self, span: Array, support: Array = 0.0) -> Array:
        """w·L²/8 at collapse†, from M⁺ and M⁻. In an end span M⁺ = (w·L/2 − M⁻/L)²/(2w)."""
        if self.section.supports == "end span":
            return (np.sqrt(positive(span)) + np.sqrt(positive(span + support))) ** 2 / 4
        return span + support

    @gives("MRd", "Design resistance", "kN·m")
    def cold_resistance(self, edition: ConcreteInFire, factor: Factors) -> Array:
        """The design resistance in kN·m before any fire, under the cold code."""
        beam = self.nominal(edition, 1.0)
        block = edition.cold.stress_block(self.material.fck, factor)
        fyd, Es = design_yield(beam["fy"], factor["gamma_s"]), beam["Es"]

        def moment(cage: Cage) -> Array:
            bars = []
            for number, bar in enumerate(cage.bars(mirrored=True), 1):
                with numbered(number):
                    bars.append(Rebar(bar.named().depth, bar.area * Es, bar.area * fyd, bar.area * fyd))
            return bend_bars(block, self.section.b, bars).moment / 1e6

        return self.mechanism(*map(moment, self.section.cages))

    # In the fire

    def sections(self, edition: ConcreteInFire, x: Sample, heat: Any) -> list[HeatedSection]:
        """Of the span and any support. `cover` moves the bars towards the fire, and `d` the lever arm."""
        steel = edition.bars["hot rolled" if self.material.steel == "CA-50" else "cold worked"]
        if self.material.steel_reduction == "Eamon-Jensen":
            steel = steel._replace(tension=EAMON_JENSEN, compression=EAMON_JENSEN)
        strips = self.thermal.strips if self.thermal.section_method == "zones" else None
        shift = plainly(x["d"] - self.section.d, lambda: 0.0)
        found = []
        for cage in self.section.cages:
            layers = len(cage.layers)
            depths = (*(positive(depth + shift) for depth in cage.depths[:layers]), *cage.depths[layers:])
            cage = replace(cage, b=positive(x["b"]), cover=x["cover"], depths=depths)
            found.append(
                HeatedSection(
                    cage, heat, self.thermal.faces, steel, self.material.fck, self.material.aggregate, strips
                )
            )
        return found

    def hinges(self, edition: ConcreteInFire, x: Sample, heat: Any, by_code: bool) -> list[Bending]:
        """M in kN·m and x/d of each section. Only a check `by_code` minds how far the bars strain."""
        fc, fy, Es = (positive(x[name]) for name in ("fc", "fy", "Es"))
        strain = edition.full_strength_strain if by_code else 0.0
        found = (section.bending(fc, fy, Es, strain) for section in self.sections(edition, x, heat))
        return [Bending(moment / 1e6, depth) for moment, depth in found]

    def carried_moment(self, edition: ConcreteInFire, x: Sample, heat: Any, by_code: bool) -> Array:
        return self.mechanism(*(hinge.moment for hinge in self.hinges(edition, x, heat, by_code)))

    def resistance(self, edition: ConcreteInFire, x: Sample, minutes: Array, by_code: bool = False) -> Array:
        """The least, in kN·m, over so many minutes, for the beam and the fire of `x`."""
        least = self.through_fire(
            lambda beam, x, heat: [beam.carried_moment(edition, x, heat, by_code)], x, minutes, np.min
        )[0]
        if not self.conducts:
            return least
        return plainly(least, lambda: self._at_worst(edition, x, minutes, by_code))

    def _at_worst(self, edition: ConcreteInFire, x: Sample, minutes: Array, by_code: bool) -> Array:
        """That least resistance of a single case, from the one moment that gives it."""
        sample = {name: np.ravel(each) for name, each in x.items()}
        heat = self.heat(sample, np.reshape(minutes, (1, 1))).until()
        worst = int(np.argmin(self.carried_moment(edition, sample, heat, by_code)))
        data = (
            minutes,
            self.thermal.density,
            self.thermal.moisture,
            x["diffusivity_ratio"],
            *self.exposure.curve_data(x),
        )
        return self.carried_moment(edition, x, Moment(heat, worst, data), by_code)

    def heat(self, x: Sample, minutes: Array) -> Any:
        """At minutes[moment, sample] where it is conducted, and then of a single section."""
        fire, ratio = self.exposure.curve(x), positive(x["diffusivity_ratio"])
        if not self.conducts:
            return Heat.after(minutes, fire(minutes), ratio)
        b, h, moisture, density = (np.ravel(each)[0].item() for each in self.field_sizes)
        concrete = Concrete(b, h, moisture, density, self.thermal.conductivity, self.thermal.faces)
        return Conducted.at(concrete, fire, ratio, minutes)

    def through_fire(
        self,
        figures: Callable[[Self, Sample, Any], Sequence[Array]],
        x: Sample,
        minutes: Array,
        extreme: Callable[..., Array],
    ) -> Sequence[Array]:
        """The `extreme`, np.min or np.max, of each of the `figures(beam, x, heat)` over so many minutes."""
        if not self.conducts:
            return figures(self, x, self.heat(x, minutes))
        x = {**x, "minutes": minutes}
        cases = shape_of(self)
        shape = np.broadcast_shapes(cases, *map(np.shape, x.values()))
        flat = {name: np.broadcast_to(each, shape).ravel() for name, each in x.items()}
        places, found = [], []
        for beam, rows in self._pieces(cases, int(np.prod(shape))):
            some = {name: each[rows] for name, each in flat.items()}
            heat = beam.heat(some, some["minutes"][None]).until()
            found.append([extreme(each, axis=0) for each in figures(beam, some, heat)])
            places.append(rows)
        return list(np.hstack(found)[:, np.argsort(np.concatenate(places))].reshape(-1, *shape))

    def _pieces(self, cases: tuple[int, ...], size: int) -> Iterator[tuple[Self, Array]]:
        """Rows of a flattened sample that share a section, each lot with the cases that they are of."""
        sections = np.array(np.broadcast_arrays(*self.field_sizes, np.zeros(cases or 1)))
        kinds = np.unique(sections, axis=1, return_inverse=True)[1].ravel()
        for kind in range(kinds.max() + 1):
            alike = np.flatnonzero(np.resize(kinds, size) == kind)
            for rows in np.array_split(alike, -(-len(alike) // _AT_ONCE)):
                yield take(self, rows % len(kinds)) if cases else self, rows

    def drawing(self, edition: ConcreteInFire, x: Sample, minutes: Array) -> Drawing:
        """The section of the span of a single case, at its worst within so many minutes."""
        if self.conducts:
            heat = self.heat(x, np.reshape(minutes, (1, 1))).until()
            worst = heat.stages[self.carried_moment(edition, x, heat, by_code=True).argmin(), 0]
            minutes = np.reshape(heat.fields.lattice.minutes(self.exposure.curve(x), worst), (1, 1))
        values = {"minutes": float(np.ravel(minutes)[0]), "fire": message(self.exposure.fire)}
        if self.exposure.natural:
            title = message(
                "The section at its worst, after {minutes:.0f} minutes of the {fire} fire", **values
            )
        else:
            title = message("The section after {minutes:.0f} minutes of the {fire} fire", **values)
        return self.sections(edition, x, self.heat(x, minutes))[0].drawing(title)

    def missed_heat(self, x: Sample, minutes: Array) -> Array:
        """The most °C that the far side would add at a bar in tension. Wickström leaves that out."""
        if self.conducts or self.thermal.faces == 1:
            return 0.0
        heat, most = self.heat(x, minutes), 0.0
        for bar in (bar for cage in self.section.cages for bar in cage.tension_bars()):
            far = np.maximum(bar.x, self.section.b - bar.x)
            most = np.maximum(most, heat.from_far_side(far, bar.y if self.thermal.faces == 3 else None))
        return most
