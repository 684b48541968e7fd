"""A concrete rectangle or T in bending, with compression steel or without, under any of the four actions."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from codes import Array
from codes.checks.bending import Beam, ConcreteBending
from codes.en import en1992_1_1
from codes.mechanics.concrete_section import Flange, Layer
from codes.mechanics.stress_block import Bending, Block
from codes.steps import gives
from members.concrete.bent_section import MOMENT_LABELS, BentSection
from members.concrete.concrete_member import modulus_parameter
from members.concrete.statistics import BARS, MODEL_ERRORS, SECTION, concrete_strength
from members.core.errors import InputError
from members.core.member import Label, Sample, positive
from members.core.record import parameter
from members.core.verification import Caution, Design, Requirement
from members.probability.variable import Variable, constant


class RcBeam(BentSection):
    """The section on which a committee calibrates γs and the load factors."""

    TYPE = "rc-beam"
    TITLE = "Concrete beam"
    EXAMPLE: ClassVar = {
        "code": "NBR 6118:2014", "b": 200, "h": 500, "axis_distance": 50, "As": 800, "fck": 30, "fyk": 500,
        "Mg": 55, "Mq": 35, "Mw": 10,
    }  # fmt: skip
    CHECK = ConcreteBending
    STATISTICS: ClassVar = {
        **SECTION,
        **BARS,
        "flange_depth": constant("mm", "normal"),
        "top_steel": constant("mm²", "normal"),
        "top_axis_distance": constant("mm", "normal"),
        **MODEL_ERRORS,
    }
    VALUES: ClassVar = {
        "resistance": Label("Design resistance", "kN·m"),
        "nominal_resistance": Label("Resistance with no partial factor", "kN·m"),
        **MOMENT_LABELS,
        "As": Label("Tension steel", "mm²"),
        "neutral_axis_ratio": Label("Depth of the neutral axis, x/d"),
        "brittle_share": Label("Concrete crushes before the steel yields"),
    }

    fyk: float = parameter("Characteristic yield strength", "MPa", above=0, usual=(200, 700))
    Es: float | None = modulus_parameter()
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
    )

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        if self.flange_width is not None or self.flange_depth is not None:
            self.one_of(("flange_width", "flange_depth"))
        if (flange := self.flange) and flange.width < self.b:
            raise InputError("flange_width", "it is less than b. Give the whole width, with the web's.")
        if flange and flange.depth >= self.h:
            raise InputError("flange_depth", "it leaves no web. Make it less than h.")
        if (top := self.top) and top.depth >= self.d:
            raise InputError(
                "top_axis_distance",
                "it puts the top steel at or below the tension steel. Make it less than d.",
            )
        if top and top.area > 2 * top.depth * (flange.width if flange else self.b):
            raise InputError(
                "top_steel", "so much steel does not fit at that distance, even as a solid plate. Check both."
            )

    @property
    def flange(self) -> Flange | None:
        return None if self.flange_width is None else Flange(self.flange_width, self.flange_depth)

    @property
    def top(self) -> Layer | None:
        depth = self.axis_distance if self.top_axis_distance is None else self.top_axis_distance
        return None if self.top_steel is None else Layer(self.top_steel, depth)

    # Design side

    @cached_property
    @gives("Es", "Modulus of the steel", "MPa")
    def modulus(self) -> Array:
        return self.edition.steel_modulus if self.Es is None else self.Es

    @property
    def beam(self) -> Beam:
        return Beam(
            self.b, self.h, self.d, self.steel_area, self.fck, self.fyk, self.modulus, self.flange, self.top
        )

    @property
    def capacity(self) -> Array:
        return self.edition.bending_resistance(self.beam, self.factor).moment / 1e6

    def predict(self) -> Array:
        return self.edition.nominal_moment(self.beam, self.factor) / 1e6

    def design(self) -> Design:
        moment, x = self.edition.bending_resistance(self.beam, self.factor)
        values = {"resistance": moment / 1e6, "nominal_resistance": self.predict(), **self.load_values}
        values |= {"As": self.steel_area, "neutral_axis_ratio": x / self.d}
        bending = Requirement(
            "Bending", self.edition.clause("bending"), self.combined(), moment / 1e6, "kN·m"
        )
        crowded = Caution(
            "The steel is over 4 % of the section, more than the standards allow: check As or steel_ratio.",
            self.steel_area + self._or_zero("top_steel") > 0.04 * self.beam.Ac,
        )
        return Design(values, [bending, *self.edition.bending_limits(self.beam, self.factor)], [crowded])

    # Reality side

    def nominal(self) -> dict[str, Array]:
        section = {"fy": self.fyk, "fc": self.fck, "b": self.b, "d": self.d}
        steel = {"As": self.steel_area, "Es": self.modulus}
        if self.flange:
            section["flange_depth"] = self.flange.depth
        if self.top:
            steel |= {"top_steel": self.top.area, "top_axis_distance": self.top.depth}
        return section | steel | self.load_variables | {"resistance_error": 1.0}

    def own_statistics(self) -> Mapping[str, Variable]:
        return self.STATISTICS | {"fc": concrete_strength(self.fck)}

    def _real_bending(self, x: Sample) -> Bending:
        """The same under every code. The class, not the sample, decides λ and εcu."""
        fc, b, d, As, fy, Es = (positive(x[name]) for name in ("fc", "b", "d", "As", "fy", "Es"))
        flange = top = None
        if self.flange_width is not None:
            flange = Flange(self.flange_width * b / self.b, positive(x["flange_depth"]))
        if self.top_steel is not None:
            top = Layer(np.maximum(x["top_steel"], 0.0), np.clip(x["top_axis_distance"], 0.0, d))
        block = Block(0.85 * fc, en1992_1_1.block_depth_ratio(self.fck), en1992_1_1.crushing_strain(self.fck))
        return Beam(b, d, d, As, fc, fy, Es, flange, top).bend(block, fy)  # nothing below the steel counts

    def respond(self, x: Sample) -> dict[str, Array]:
        moment, depth = self._real_bending(x)
        strain = en1992_1_1.crushing_strain(self.fck) * (x["d"] - depth) / depth
        return {"resistance": moment / 1e6, "brittle_share": strain * x["Es"] < x["fy"]}

    def limit_states(self, x: Sample) -> dict[str, Array]:
        resistance = x["resistance_error"] * self._real_bending(x).moment / 1e6
        return {"bending": resistance - self.load_effect(x)}

    # For the report

    def assumptions(self) -> list[str]:
        if self.flange_width is None and self.top_steel is None:
            moment = (
                "M = As·fy·(d − As·fy/(1.7·fc·b)) while the steel yields, otherwise from strain "
                "compatibility, under every code."
            )
        else:
            moment = (
                "M is from strain compatibility with a block of 0.85·fc, under every code. Any flange is in "
                "compression and effective over its whole width, which varies in proportion to b."
            )
        return [
            "g = resistance error × M − load effect, with no partial factor.",
            moment,
            *self.load_assumptions(),
        ]
