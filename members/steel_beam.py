"""A doubly symmetric steel I-section, bent about its strong axis."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from codes import Array
from codes.checks.steel_bending import Girder, Moments, SteelBending
from codes.combinations import FOR_STEEL
from codes.steps import step
from members.core.codes import Code, reality_parameter
from members.core.member import Sample
from members.core.structural import StructuralMember
from members.core.verification import Design, Requirement
from members.input.errors import Refusal
from members.input.parameters import parameter
from members.loading.effect import LoadEffect
from members.loading.models import SANTIAGO
from members.probability.variable import Variable
from members.records.record import part
from members.records.symbols import Label, Symbol
from members.steel.profile import STEEL_NAMES, STEEL_STATISTICS, STEEL_STRENGTHS, Profile
from reports.records.message import message

GOVERNS = Moments(
    message("yielding"),
    message("flange buckling"),
    message("web buckling"),
    message("lateral-torsional buckling"),
)


class SteelBeam(StructuralMember):
    """A beam that fails by yielding, or by buckling of its flange, of its web or between its braces."""

    TYPE = "steel-beam"
    TITLE = message("Steel beam")
    EXAMPLE: ClassVar = {
        "code": "NBR 8800:2024", "section": {"d": 500, "bf": 250, "tw": 6.3, "tf": 16}, "fy": 250,
        "unbraced_length": 5000, "dead": 180, "live": 130,
    }  # fmt: skip
    CHECK = SteelBending
    EFFECT = LoadEffect("MEd", "Design moment", "kN·m", (0.1, 50_000), SANTIAGO, FOR_STEEL, force="M")
    STATISTICS: ClassVar = {
        **STEEL_STATISTICS,
        "model_error": Variable(
            "lognormal", bias=1.0, cov=0.05, source=message("JCSS Probabilistic Model Code, 3.9")
        ),
        "load_error": SANTIAGO.variables["load_error"],
    }
    STRENGTHS = STEEL_STRENGTHS
    VALUES: ClassVar = {
        "resistance": Label("Design resistance", "kN·m"),
        "nominal_resistance": Label("Resistance with no partial factor", "kN·m"),
        "plastic_moment": Label("Plastic moment", "kN·m"),
        "slenderness": Label("Unbraced length over ry"),
        "governs": Label("What limits the resistance"),
    }
    NAMES: ClassVar = STEEL_NAMES | {
        "unbraced_length": Symbol("Lb", "Unbraced length"),
        "unbraced_length_reversed": Symbol("Lb′", "Unbraced length, reversed"),
        "Cb": Symbol("Cb", "Moment gradient factor"),
    }

    reality: Code | None = reality_parameter()
    profile: Profile = part()
    unbraced_length: float = parameter(
        "Length between lateral braces; 0 if braced all along",
        "mm",
        default=0.0,
        least=0,
        usual=(200, 60_000),
    )
    unbraced_length_reversed: float | None = parameter(
        "The same while the other flange is compressed; by default unbraced_length",
        "mm",
        default=None,
        least=0,
        usual=(200, 60_000),
        if_unused=message("It acts only where a negative load reverses the moment."),
    )
    Cb: float = parameter(
        "Factor for the shape of the moment diagram",
        default=1.0,
        least=1,
        usual=(1, 5),
        if_unused=message("It acts only where the unbraced_length lets the beam buckle."),
    )

    def refusals(self) -> Iterator[Refusal]:
        problem = (
            "its {plate} has a b/t of {ratio:.4g}, and at this fy the rule for bending ends at {most:.4g} "
            "({clause}). Make the {plate} thicker."
        )
        for edition in self._editions:
            for plate in edition.bending_scope(self.girder):
                values = {
                    "plate": plate.name,
                    "ratio": plate.demand,
                    "most": plate.capacity,
                    "clause": plate.clause,
                }
                yield Refusal("section", problem, plate.demand > plate.capacity, values)

    # Design side

    @cached_property
    def girder(self) -> Girder:
        return Girder(self.profile.shape, self.profile.fy, self.profile.E, self.unbraced_length, self.Cb)

    @cached_property
    def reversed_girder(self) -> Girder:
        length = self.unbraced_length_reversed
        return self.girder if length is None else self.girder._replace(length=length)

    @cached_property
    def _editions(self) -> tuple[SteelBending, ...]:
        """The code, and the reality if that is another edition."""
        return tuple(dict.fromkeys((self.edition, self.real_edition)))

    def capacity(self) -> Array:
        return self.edition.design_moments(self.girder, self.factor).least / 1e6

    def reversed_capacity(self) -> Array:
        return self.edition.design_moments(self.reversed_girder, self.factor).least / 1e6

    def predict(self) -> Array:
        return self.edition.nominal_moments(self.girder).least / 1e6

    def design(self) -> Design:
        sense = self.loading.design.worst_sense(self.capacity(), self.reversed_capacity())
        length: Array = np.where(sense.reversed, self.reversed_girder.length, self.girder.length)
        girder = self.girder._replace(length=length[()])
        moments = self.edition.design_moments(girder, self.factor)
        resistance = step("MRd", "Design resistance", moments.least / 1e6, "kN·m")
        nominal = self.edition.nominal_moments(girder).least / 1e6
        values = {"resistance": resistance, "nominal_resistance": nominal, **self.loading.values}
        values |= {
            "plastic_moment": girder.section.Z * girder.fy / 1e6,
            "slenderness": girder.length / girder.section.ry,
            "governs": np.array(GOVERNS)[np.argmin(np.broadcast_arrays(*moments), axis=0)],
        }
        bending = Requirement("Bending", self.edition.clause("bending"), sense.load, resistance, "kN·m")
        cautions = [each for edition in self._editions for each in edition.bending_cautions(girder)]
        return Design(values, [bending], [*self.profile.cautions(), *cautions])

    # Reality side

    @cached_property
    def classes(self) -> tuple[Any, ...]:
        """The classes of the real beam in each sense. They are decided once, on nominal values."""
        return tuple(
            self.real_edition.bending_classes(girder) for girder in (self.girder, self.reversed_girder)
        )

    def nominal(self) -> dict[str, Array]:
        return self.profile.variables | self.loading.variables | {"model_error": 1.0}

    def _real_moment(self, x: Sample, reverse: bool = False) -> Array:
        length = self.reversed_girder.length if reverse else self.girder.length
        girder = Girder(*self.profile.real(x), length, self.Cb)
        return self.real_edition.bending_moments(girder, self.classes[reverse]).least / 1e6

    def respond(self, x: Sample) -> dict[str, Array]:
        return {"resistance": self._real_moment(x)}

    def limit_states(self, x: Sample) -> dict[str, Array]:
        resistance = x["model_error"] * self._real_moment(x)
        return self.loading.real.margins(
            "bending", x, resistance, lambda: x["model_error"] * self._real_moment(x, reverse=True)
        )

    # For the report

    def assumptions(self) -> list[str]:
        return [
            message(
                "g = model error × M − load effect, with M from {code} and no partial factor.",
                code=self.real_edition.name,
            ),
            message(
                "The unbraced length and Cb are fixed. The class of each plate and the buckling curve are "
                "decided once, on nominal values."
            ),
            message("Shear, forces on the web and deflection are not checked."),
            *self.loading.assumptions(),
        ]
