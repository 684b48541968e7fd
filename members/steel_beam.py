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
    EFFECT = LoadEffect("MEd", "Design moment", "kN·m", (0.1, 50_000), SANTIAGO, FOR_STEEL)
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
    def _editions(self) -> tuple[SteelBending, ...]:
        """The code, and the reality if that is another edition."""
        return tuple(dict.fromkeys((self.edition, self.real_edition)))

    def capacity(self) -> Array:
        return self.edition.design_moments(self.girder, self.factor).least / 1e6

    def predict(self) -> Array:
        return self.edition.nominal_moments(self.girder).least / 1e6

    def design(self) -> Design:
        moments, shape = self.edition.design_moments(self.girder, self.factor), self.profile.shape
        resistance = step("MRd", "Design resistance", moments.least / 1e6, "kN·m")
        values = {"resistance": resistance, "nominal_resistance": self.predict(), **self.loading.values}
        values |= {
            "plastic_moment": shape.Z * self.profile.fy / 1e6,
            "slenderness": self.unbraced_length / shape.ry,
            "governs": np.array(GOVERNS)[np.argmin(np.broadcast_arrays(*moments), axis=0)],
        }
        demand = self.loading.design_load()
        bending = Requirement("Bending", self.edition.clause("bending"), demand, resistance, "kN·m")
        cautions = [each for edition in self._editions for each in edition.bending_cautions(self.girder)]
        return Design(values, [bending], [*self.profile.cautions(), *cautions])

    # Reality side

    @cached_property
    def classes(self) -> Any:
        """The classes of the real beam's plates. They are decided once, on nominal values."""
        return self.real_edition.bending_classes(self.girder)

    def nominal(self) -> dict[str, Array]:
        return self.profile.variables | self.loading.variables | {"model_error": 1.0}

    def respond(self, x: Sample) -> dict[str, Array]:
        girder = Girder(*self.profile.real(x), self.unbraced_length, self.Cb)
        return {"resistance": self.real_edition.bending_moments(girder, self.classes).least / 1e6}

    def limit_states(self, x: Sample) -> dict[str, Array]:
        return {"bending": x["model_error"] * self.respond(x)["resistance"] - self.loading.real_effect(x)}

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
