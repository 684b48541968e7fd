"""What a concrete beam can carry, cold and in its fire. The design side and reality share these mechanics.

A beam's resistance is the moment w·L²/8 of the load at which it becomes a mechanism. For a simple span that
is the resistance of its section.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from codes import Array
from codes.checks.bending import design_yield
from codes.checks.fire import ConcreteInFire
from codes.combinations import in_fire
from codes.mechanics.stress_block import Bending
from codes.mechanics.wickstrom import Heat
from codes.steps import ITERATION, gives, numbered, plainly, step
from members.concrete.cage import Cage
from members.concrete.compatibility import Rebar, bend_bars
from members.core.member import Sample, positive
from members.core.stack import solve, take
from members.fire.beam_input import FireBeamInput
from members.fire.conducted import Conducted, Moment
from members.fire.fields import Concrete
from members.fire.heated_section import EAMON_JENSEN, HeatedSection

FITTED_RATIOS = (0.1, 10.0)
_AT_ONCE = 2048
"""Samples whose fields are read together, which bounds the memory."""


class HeatedBeam(FireBeamInput):
    def nominal_beam(self, edition: ConcreteInFire, diffusivity_ratio: Array) -> dict[str, Array]:
        fyk = {"CA-50": 500.0, "CA-60": 600.0}[self.steel] if self.fyk is None else self.fyk
        Es = edition.cold.steel_modulus if self.Es is None else self.Es
        return {
            "severity": 1.0,
            "diffusivity_ratio": diffusivity_ratio,
            "cover": self.cover,
            "b": self.b,
            "d": self.d,
            "fc": self.fck,
            "fy": step("fyk", "Characteristic yield strength", fyk, "MPa"),
            "Es": step("Es", "Modulus of the steel", Es, "MPa"),
        }

    def free_moment(self, load: Array) -> Array:
        return load * (self.span / 1000) ** 2 / 8

    def mechanism(self, span: Array, support: Array = 0.0) -> Array:
        """w·L²/8 at collapse†, from M⁺ and M⁻. In an end span M⁺ = (w·L/2 − M⁻/L)²/(2w)."""
        if self.supports == "end span":
            return (np.sqrt(positive(span)) + np.sqrt(positive(span + support))) ** 2 / 4
        return span + support

    @cached_property
    @gives("MRd", "Design resistance", "kN·m")
    def cold_resistance(self) -> Array:
        """The design resistance in kN·m before any fire, under the cold code."""
        beam = self.nominal_beam(self.edition, 1.0)
        block = self.edition.cold.stress_block(self.fck, self.factor)
        fyd, Es = design_yield(beam["fy"], self.factor["gamma_s"]), beam["Es"]

        def moment(cage: Cage) -> Array:
            bars = []
            for number, bar in enumerate(cage.bars(mirrored=True), 1):
                with numbered(number):
                    bars.append(Rebar(bar.named().depth, bar.area * Es, bar.area * fyd, bar.area * fyd))
            return bend_bars(block, self.b, bars).moment / 1e6

        return self.mechanism(*map(moment, self.cages))

    # In the fire

    def sections(self, edition: ConcreteInFire, x: Sample, heat: Any) -> list[HeatedSection]:
        """Of the span and any support. `cover` moves the bars towards the fire, and `d` the lever arm."""
        steel = edition.bars["hot rolled" if self.steel == "CA-50" else "cold worked"]
        if self.steel_reduction == "Eamon-Jensen":
            steel = steel._replace(tension=EAMON_JENSEN, compression=EAMON_JENSEN)
        strips = self.strips if self.section_method == "zones" else None
        shift = plainly(x["d"] - self.d, lambda: 0.0)
        found = []
        for cage in self.cages:
            layers = len(cage.layers)
            depths = (*(positive(depth + shift) for depth in cage.depths[:layers]), *cage.depths[layers:])
            cage = replace(cage, b=positive(x["b"]), cover=x["cover"], depths=depths)
            found.append(HeatedSection(cage, heat, self.faces, steel, self.fck, self.aggregate, strips))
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
        data = (minutes, self.density, self.moisture, x["diffusivity_ratio"], *self.fire_data(x))
        return self.carried_moment(edition, x, Moment(heat, worst, data), by_code)

    def heat(self, x: Sample, minutes: Array) -> Any:
        """At minutes[moment, sample] where it is conducted, and then of a single section."""
        fire, ratio = self.fire_of(x), positive(x["diffusivity_ratio"])
        if not self.conducts:
            return Heat.after(minutes, fire(minutes), ratio)
        b, h, moisture, density = (np.ravel(each)[0].item() for each in self.shared_work() or ())
        concrete = Concrete(b, h, moisture, density, self.conductivity, self.faces)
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
        cases = np.broadcast_shapes(
            *(each.shape for each in vars(self).values() if isinstance(each, np.ndarray))
        )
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
        sections = np.array(np.broadcast_arrays(*self.shared_work() or (), np.zeros(cases or 1)))
        kinds = np.unique(sections, axis=1, return_inverse=True)[1].ravel()
        for kind in range(kinds.max() + 1):
            alike = np.flatnonzero(np.resize(kinds, size) == kind)
            for rows in np.array_split(alike, -(-len(alike) // _AT_ONCE)):
                yield take(self, rows % len(kinds)) if cases else self, rows

    # The fit of the diffusivity. It describes the real beam, so it keeps to `reality` and its factors.

    @cached_property
    def diffusivity(self) -> Array:
        """The ratio given, or that at which the nominal beam fails at its `fitted_time`; NaN if none does."""
        if self.fitted_time is None:
            return 1.0 if self.diffusivity_ratio is None else self.diffusivity_ratio

        def margin(beam: Self, ratio: Array) -> Array:
            return beam._real_resistance(ratio, beam.fitted_time) - beam._fitted_demand

        ratio = solve(margin, self, *FITTED_RATIOS)
        return step("ka", "Diffusivity fitted to the failure time", ratio, source=ITERATION)

    def _real_resistance(self, diffusivity_ratio: Array, minutes: Array) -> Array:
        beam = self.nominal_beam(self.real_edition, diffusivity_ratio)
        return self.resistance(self.real_edition, beam, minutes)

    @property
    def _fitted_demand(self) -> Array:
        return self.free_moment(in_fire(self.real_edition.factors_for(self.CHECK), self.actions))

    @cached_property
    def fitted_time(self) -> Array | None:
        """`failure_time`, or the time† that Kodur and Dwaikat expect of a beam of the `rated_time`."""
        if self.rated_time is None:
            return self.failure_time
        load_level = self._fitted_demand / self._real_resistance(1.0, 0.0)
        corner_share = 2 / sum(self.layers) if self.layers[0] > 1 else 0.0
        perimeter = min(self.faces, 2) * self.h + (self.b if self.faces == 3 else 0.0)
        section_factor = 1000 * perimeter / (self.b * self.h)
        rho = self.steel_area / (self.b * self.d)
        phi_st = 1.4 - load_level - 0.02 * corner_share / (section_factor * rho)
        phi_ag = 1.2 if self.aggregate == "calcareous" else 1.0
        phi_cs = np.where(self.fck > 50, 0.8, 1.0)
        return np.maximum(1.38 * phi_st * phi_ag * phi_cs * self.rated_time, 0.0)
