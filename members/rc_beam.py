"""A concrete rectangle or T in bending, with compression steel or without."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.bending import Beam, ConcreteBending
from codes.en import en1992_1_1
from codes.mechanics.concrete_section import Flange, Layer
from codes.mechanics.stress_block import Bending, Block
from codes.steps import step
from members.concrete.parts import CONCRETE_NAMES, MOMENT, Rectangle, ReinforcedConcrete
from members.concrete.statistics import BARS, MODEL_ERRORS, SECTION, STRENGTHS, concrete_strength
from members.core.member import Sample, positive
from members.core.structural import StructuralMember
from members.core.verification import Caution, Design, Requirement
from members.input.errors import Refusal
from members.input.parameters import parameter
from members.probability.variable import Variable, constant
from members.records.record import part
from members.records.symbols import Label, Symbol
from reports.records.message import message


class BeamSection(Rectangle):
    """A rectangle that may have a flange and steel in compression."""

    flange_width: float | None = parameter(
        "Effective width of a compressed flange; b is then the web",
        "mm",
        default=None,
        above=0,
        usual=(60, 20_000),
    )
    flange_depth: float | None = parameter(
        "Depth of the flange", "mm", default=None, above=0, usual=(25, 1500)
    )
    top_steel: float | None = parameter(
        "Compression steel", "mm²", default=None, least=0, usual=(30, 100_000)
    )
    top_axis_distance: float | None = parameter(
        "From the compressed face to its steel; by default axis_distance",
        "mm",
        default=None,
        above=0,
        usual=(12, 400),
        if_unused=message("It places the top_steel. For the tension steel, give axis_distance."),
    )

    def refusals(self) -> Iterator[Refusal]:
        yield from super().refusals()
        if self.flange_width is not None or self.flange_depth is not None:
            self.one_of(("flange_width", "flange_depth"))
        if flange := self.flange:
            problem = "it is less than b. Give the whole width, with the web's."
            yield Refusal("flange_width", problem, flange.width < self.b)
            yield Refusal("flange_depth", "it leaves no web. Make it less than h.", flange.depth >= self.h)
        if top := self.top:
            problem = "it puts the top steel at or below the tension steel. Make it less than d."
            yield Refusal("top_axis_distance", problem, top.depth >= self.d)
            problem = "so much steel does not fit at that distance, even as a solid plate. Check both."
            yield Refusal(
                "top_steel", problem, top.area > 2 * top.depth * (flange.width if flange else self.b)
            )

    @property
    def flange(self) -> Flange | None:
        return None if self.flange_width is None else Flange(self.flange_width, self.flange_depth)

    @property
    def top(self) -> Layer | None:
        depth = self.axis_distance if self.top_axis_distance is None else self.top_axis_distance
        return None if self.top_steel is None else Layer(self.top_steel, depth)


class RcBeam(StructuralMember):
    """The section on which a committee calibrates γs and the load factors."""

    TYPE = "rc-beam"
    TITLE = message("Concrete beam")
    CHECKS_LEFT_OUT = message("Shear, anchorage, deflection, cracking and fire are not checked.")
    SCHEDULED = ("As",)
    EXAMPLE: ClassVar = {
        "code": "NBR 6118:2014", "b": 200, "h": 500, "axis_distance": 50, "As": 800, "fck": 30, "fyk": 500,
        "Mg": 55, "Mq": 35, "Mw": 10,
    }  # fmt: skip
    CHECK = ConcreteBending
    EFFECT = MOMENT
    WORSE_WITH_LOAD = True
    STATISTICS: ClassVar = {
        **SECTION,
        **BARS,
        "flange_depth": constant("mm", "normal"),
        "top_steel": constant("mm²", "normal"),
        "top_axis_distance": constant("mm", "normal"),
        **MODEL_ERRORS,
    }
    STRENGTHS = STRENGTHS
    VALUES: ClassVar = {
        "resistance": Label("Design resistance", "kN·m"),
        "nominal_resistance": Label("Resistance with no partial factor", "kN·m"),
        "As": Label("Tension steel", "mm²"),
        "neutral_axis_ratio": Label("Depth of the neutral axis, x/d"),
        "brittle_share": Label("Concrete crushes before the steel yields"),
    }
    NAMES: ClassVar = CONCRETE_NAMES | {
        "flange_width": Symbol("bf", "Flange width"),
        "flange_depth": Symbol("hf", "Flange depth"),
        "top_steel": Symbol("As2", "Compression steel"),
        "top_axis_distance": Symbol("d2", "Top axis distance"),
    }

    section: BeamSection = part()
    material: ReinforcedConcrete = part()

    # Design side

    @cached_property
    def beam(self) -> Beam:
        section, material = self.section, self.material
        Es = step(
            "Es",
            "Modulus of the steel",
            self.edition.steel_modulus if material.Es is None else material.Es,
            "MPa",
        )
        sizes = section.b, section.h, section.d, section.steel_area
        return Beam(*sizes, material.fck, material.fyk, Es, section.flange, section.top)

    @cached_property
    def reversed_beam(self) -> Beam | None:
        """The web upside down, with the top steel in tension, if the loads can reverse and it has any."""
        beam = self.beam
        if beam.top is None or not self.given_effects.reverses.any():
            return None
        d = step("d,rev", "Effective depth of the top steel", beam.h - beam.top.depth, "mm")
        bottom = Layer(beam.As, self.section.axis_distance)
        return beam._replace(d=d, As=positive(beam.top.area), flange=None, top=bottom)

    def capacity(self) -> Array:
        return self.edition.bending_resistance(self.beam, self.factor).moment / 1e6

    def reversed_capacity(self) -> Array:
        beam = self.reversed_beam
        return self.edition.bending_resistance(beam, self.factor).moment / 1e6 if beam else 0.0

    def predict(self) -> Array:
        return self.edition.nominal_moment(self.beam, self.factor) / 1e6

    def design(self) -> Design:
        beam = self.beam
        moment, x = self.edition.bending_resistance(beam, self.factor)
        sense = self.loading.design.worst_sense(moment / 1e6, self.reversed_capacity())
        nominal = (
            self.edition.nominal_moment(self.reversed_beam, self.factor) / 1e6 if self.reversed_beam else 0.0
        )
        values = {
            "resistance": sense.resistance,
            "nominal_resistance": np.where(sense.reversed, nominal, self.predict())[()],
        }
        values |= {**self.loading.values, "As": beam.As, "neutral_axis_ratio": x / beam.d}
        bending = Requirement("Bending", self.edition.clause("bending"), sense.load, sense.resistance, "kN·m")
        limits = [*self.edition.bending_limits(beam, self.factor), *self._reversed_limits()]
        crowded = Caution(
            "The steel is over 4 % of the section, more than the standards allow: check As or steel_ratio.",
            beam.As + (beam.top.area if beam.top else 0.0) > 0.04 * beam.Ac,
            not_checked=True,
        )
        return Design(values, [bending, *limits], [crowded])

    def _reversed_limits(self) -> Iterator[Requirement]:
        """The code's limits on the top steel, where some combination puts it in tension."""
        for limit in (
            self.edition.bending_limits(self.reversed_beam, self.factor) if self.reversed_beam else ()
        ):
            name = message("{meaning}, reversed", meaning=message(limit.name))
            yield limit._replace(
                name=name, applies=limit.applies & (self.loading.design.load(reverse=True) > 0)
            )

    # Reality side

    def nominal(self) -> dict[str, Array]:
        beam = self.beam
        section = {"fy": self.material.fyk, "fc": self.material.fck, "b": beam.b, "d": beam.d}
        steel = {"As": beam.As, "Es": beam.Es}
        if beam.flange:
            section["flange_depth"] = beam.flange.depth
        if beam.top:
            steel |= {"top_steel": beam.top.area, "top_axis_distance": beam.top.depth}
        return section | steel | self.loading.variables | {"resistance_error": 1.0}

    def default_statistics(self) -> Mapping[str, Variable]:
        return self.STATISTICS | {"fc": concrete_strength(self.material.fck)}

    def _real_beam(self, x: Sample) -> Beam:
        fc, b, d, As, fy, Es = (positive(x[name]) for name in ("fc", "b", "d", "As", "fy", "Es"))
        section, flange, top = self.section, None, None
        if section.flange_width is not None:
            flange = Flange(section.flange_width * b / section.b, positive(x["flange_depth"]))
        if section.top_steel is not None:
            top = Layer(np.maximum(x["top_steel"], 0.0), np.clip(x["top_axis_distance"], 0.0, d))
        return Beam(b, d, d, As, fc, fy, Es, flange, top)  # nothing below the steel counts

    def _real_bending(self, beam: Beam) -> Bending:
        """The real moment, under every code. The class of the concrete decides λ and εcu."""
        fck = self.material.fck
        block = Block(0.85 * beam.fck, en1992_1_1.block_depth_ratio(fck), en1992_1_1.crushing_strain(fck))
        return beam.bend(block, beam.fyk)

    def _real_reversed_moment(self, beam: Beam) -> Array:
        if beam.top is None:
            return 0.0
        cover = self.section.axis_distance
        d = positive(beam.d + cover - beam.top.depth)
        turned = beam._replace(
            h=d, d=d, As=positive(beam.top.area), flange=None, top=Layer(beam.As, np.minimum(cover, d))
        )
        return self._real_bending(turned).moment

    def respond(self, x: Sample) -> dict[str, Array]:
        moment, depth = self._real_bending(self._real_beam(x))
        strain = en1992_1_1.crushing_strain(self.material.fck) * (x["d"] - depth) / depth
        return {"resistance": moment / 1e6, "brittle_share": strain * x["Es"] < x["fy"]}

    def limit_states(self, x: Sample) -> dict[str, Array]:
        beam, error = self._real_beam(x), x["resistance_error"]
        resistance = error * self._real_bending(beam).moment / 1e6
        return self.loading.real.margins(
            "bending", x, resistance, lambda: error * self._real_reversed_moment(beam) / 1e6
        )

    # For the report

    def assumptions(self) -> list[str]:
        if self.section.flange is None and self.section.top is None:
            moment = message(
                "M = As·fy·(d − As·fy/(1.7·fc·b)) while the steel yields, otherwise from strain "
                "compatibility, under every code."
            )
        else:
            moment = message(
                "M is from strain compatibility with a block of 0.85·fc, under every code. Any flange is in "
                "compression and effective over its whole width, which varies in proportion to b."
            )
        g = message("g = resistance error × M − load effect, with no partial factor.")
        return [g, moment, *self.loading.assumptions()]
