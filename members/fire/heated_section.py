"""A reinforced concrete rectangle in a fire: its temperatures, its moment and its picture."""

from dataclasses import dataclass, replace

import numpy as np

from codes import Array
from codes.checks.fire import HotBars
from codes.en import en1992_1_1, en1992_1_2
from codes.mechanics.stress_block import Bending, Block
from codes.mechanics.tabulated import Tabulated
from codes.mechanics.wickstrom import Heat
from codes.steps import numbered, plainly, since, step
from members.concrete.cage import Bar, Cage
from members.concrete.compatibility import Rebar, bend_bars
from members.core.member import positive
from members.fire.conducted import Conducted, Moment
from reports.records.drawing import Drawing, Field, Shape
from reports.records.message import message

EAMON_JENSEN = Tabulated((230, 700), (1.0, 0.0))
"""(700 − T)/470 within 0 and 1: what is left of a bar's strength, after Eamon and Jensen (2013)."""


@dataclass(frozen=True)
class HeatedSection:
    """`faces` is 1 (the left side), 2 (both sides) or 3 (and the soffit).

    The concrete is reduced by the zone method where there are `strips`, else by the 500 °C isotherm.
    """

    cage: Cage
    heat: Heat | Conducted | Moment
    faces: int
    steel: HotBars
    fck: Array
    aggregate: en1992_1_2.Aggregate
    strips: int | None

    def temperature(self, x: Array, y: Array) -> Array:
        to_side = x if self.faces == 1 else np.minimum(x, self.cage.b - x)
        return self.heat.temperature(to_side, y if self.faces == 3 else None)

    def damage(self) -> tuple[Array, Array]:
        """The depth that each heated side loses, and the share of its strength that the rest keeps."""
        if self.strips is None:
            return step("a500", "Depth of the isotherm", self.heat.isotherm_depth, "mm"), 1.0
        w = self.cage.b / min(self.faces, 2)
        places = [*((np.arange(self.strips) + 0.5) / self.strips), 1.0]
        *strips, centre = (self._concrete_left(number, w * place) for number, place in enumerate(places, 1))
        return en1992_1_2.damaged_zone(w, strips, centre), centre

    def _concrete_left(self, number: int, x: Array) -> Array:
        with numbered(f"z{number}"):
            T = step("θ", "Temperature of the concrete", self.heat.hottest(x), "°C")
            return en1992_1_2.kc(T, self.fck, self.aggregate)

    def bending(self, fc: Array, fy: Array, Es: Array, full_strength_strain: float) -> Bending:
        """The resistance in N·mm for these cold properties, with x/d in place of x."""
        lost, kept = self.damage()
        ratio, strain = en1992_1_1.block_depth_ratio(self.fck), en1992_1_1.crushing_strain(self.fck)
        block = Block(positive(kept * fc), ratio, strain)
        width = step("bfi", "Width that is left", positive(self.cage.b - min(self.faces, 2) * lost), "mm")
        soffit = self._lost_from_compression(lost)
        each = enumerate(self.cage.bars(mirrored=self.faces > 1), 1)
        bars = [self._rebar(number, bar, soffit, fy, Es) for number, bar in each]
        moment, x = bend_bars(block, width, bars)
        d = positive(self.cage.tension_depth - soffit)
        if full_strength_strain:
            # Bars that would reach that strain on the lower strength, but not on the higher, stop at it.
            deepest = d * strain / (strain + full_strength_strain)
            deepest = step("xlim", "Deepest axis that strains the bars fully", deepest, "mm")
            weakened = [bar._replace(tension=np.minimum(bar.tension, bar.compression)) for bar in bars]
            weak = bend_bars(block, width, weakened)
            share = np.clip((x - deepest) / np.maximum(x - weak.x, 1e-9), 0, 1)
            moment = plainly(
                moment + share * (weak.moment - moment),
                lambda: since(x <= deepest, moment),
                lambda: since(weak.x >= deepest, weak.moment),
            )
            x = x + share * (weak.x - x)
        if self.strips is None:
            moment = moment * en1992_1_2.moment_reduction(self.fck)
        return Bending(moment, x / d)

    def _lost_from_compression(self, from_side: Array) -> Array:
        """What a heated soffit loses. In the span that is in the tension zone, and counts for nothing."""
        if not self.cage.hogging or self.faces < 3:
            return 0.0
        lost = self.heat.soffit_depth if self.strips is None else from_side
        return step("asof", "Depth that the soffit loses", lost, "mm")

    def _rebar(self, number: int, bar: Bar, soffit: Array, fy: Array, Es: Array) -> Rebar:
        with numbered(number):
            bar = bar.named()
            T, area = step("θ", "Temperature of a bar", self.temperature(bar.x, bar.y), "°C"), bar.area
            kE = step("kE", "Share of the modulus that is left", self.steel.modulus(T))
            ks = step("ks", "Share of the strength that is left in tension", self.steel.tension(T))
            ksc = step("ksc", "Share of the strength that is left in compression", self.steel.compression(T))
        return Rebar(positive(bar.depth - soffit), area * Es * kE, area * fy * ks, area * fy * ksc)

    def drawing(self, title: str) -> Drawing:
        """The temperature field of a single case, with its bars and an arrow on each heated face."""
        b, h = float(self.cage.b), float(self.cage.h)
        x, y = np.linspace(0, b, 61), np.linspace(0, h, 101)
        grid = self._at(*np.meshgrid(x, y))
        field = Field(tuple(x.tolist()), tuple(y.tolist()), tuple(map(tuple, grid.tolist())), 500.0, "500 °C")
        shapes = [Shape("outline", ((0.0, 0.0), (b, 0.0), (b, h), (0.0, h)))]
        for bar in self.cage.bars():
            centre, T = (float(bar.x), float(bar.y)), float(self._at(bar.x, bar.y))
            twin = self.faces > 1 and bar.x > b / 2 + 1e-6
            shapes.append(Shape("circle", (centre,), float(bar.diameter) / 2, "" if twin else f"{T:.0f} °C"))
        far, near = 0.12 * max(b, h), 0.02 * max(b, h)
        arrows = [
            ((-far, h / 2), (-near, h / 2)),
            ((b + far, h / 2), (b + near, h / 2)),
            ((b / 2, -far), (b / 2, -near)),
        ]
        shapes += [Shape("arrow", points) for points in arrows[: self.faces]]
        return Drawing(title, tuple(shapes), message("Temperature, °C"), field)

    def _at(self, x: Array, y: Array) -> Array:
        """Of a single case at a single moment."""
        if not isinstance(self.heat, Conducted):
            return self.temperature(x, y)
        heat = self.heat.copies(np.size(x))
        return replace(self, heat=heat).temperature(np.ravel(x), np.ravel(y)).reshape(np.shape(x))
