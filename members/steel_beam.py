"""A doubly symmetric steel I-section, bent about its strong axis."""

from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from codes import Array
from codes.checks.steel_bending import Girder, Moments, SteelBending
from codes.steps import step
from members.core.errors import InputError
from members.core.member import Label, Sample
from members.core.record import parameter
from members.core.verification import Design, Requirement
from members.loading.design import load, load_labels
from members.loading.models import SANTIAGO
from members.probability.variable import Variable
from members.steel.steel_member import STEEL, SteelMember

GOVERNS = Moments("yielding", "flange buckling", "web buckling", "lateral-torsional buckling")


class SteelBeam(SteelMember):
    """A beam that fails by yielding, or by buckling of its flange, of its web or between its braces."""

    TYPE = "steel-beam"
    TITLE = "Steel beam"
    EXAMPLE: ClassVar = {
        "code": "NBR 8800:2024", "section": {"d": 500, "bf": 250, "tw": 6.3, "tf": 16}, "fy": 250,
        "unbraced_length": 5000, "dead": 180, "live": 130,
    }  # fmt: skip
    CHECK = SteelBending
    USUAL_LOADS = SANTIAGO
    DESIGN_LOAD = ("MEd", "Design moment")
    ZERO_IF_LEFT_OUT = True
    STATISTICS: ClassVar = {
        **STEEL,
        "model_error": Variable("lognormal", bias=1.0, cov=0.05, source="JCSS Probabilistic Model Code, 3.9"),
        "load_error": SANTIAGO.variables["load_error"],
    }
    VALUES: ClassVar = {
        "resistance": Label("Design resistance", "kN·m"),
        "nominal_resistance": Label("Resistance with no partial factor", "kN·m"),
        **load_labels("kN·m"),
        "plastic_moment": Label("Plastic moment", "kN·m"),
        "slenderness": Label("Unbraced length over ry"),
        "governs": Label("What limits the resistance"),
    }

    unbraced_length: float = parameter(
        "Length between lateral braces; 0 if braced all along",
        "mm",
        default=0.0,
        least=0,
        usual=(200, 60_000),
    )
    Cb: float = parameter("Factor for the shape of the moment diagram", default=1.0, least=1, usual=(1, 5))
    dead: float | None = load("dead", "kN·m", (0.1, 50_000))
    live: float | None = load("live", "kN·m", (0.1, 50_000))
    wind: float | None = load("wind", "kN·m", (0.1, 50_000))
    snow: float | None = load("snow", "kN·m", (0.1, 50_000))

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        for plate in (each for edition in self._editions for each in edition.bending_scope(self.girder)):
            if plate.demand > plate.capacity:
                raise InputError(
                    "section",
                    f"its {plate.name} has a b/t of {plate.demand:.4g}, and at this fy the rule for bending "
                    f"ends at {plate.capacity:.4g} ({plate.clause}). Make the {plate.name} thicker.",
                )

    # Design side

    @cached_property
    def girder(self) -> Girder:
        return Girder(self.shape, self.fy, self.E, self.unbraced_length, self.Cb)

    @cached_property
    def _editions(self) -> tuple[SteelBending, ...]:
        """The code, and the reality if that is another."""
        return tuple(dict.fromkeys((self.edition, self.real_edition)))

    @property
    def capacity(self) -> Array:
        return self.edition.design_moments(self.girder, self.factor).least / 1e6

    def predict(self) -> Array:
        return self.edition.nominal_moments(self.girder).least / 1e6

    def design(self) -> Design:
        moments = self.edition.design_moments(self.girder, self.factor)
        resistance = step("MRd", "Design resistance", moments.least / 1e6, "kN·m")
        values = {"resistance": resistance, "nominal_resistance": self.predict(), **self.load_values}
        values |= {
            "plastic_moment": self.shape.Z * self.fy / 1e6,
            "slenderness": self.unbraced_length / self.shape.ry,
            "governs": np.array(GOVERNS)[np.argmin(np.broadcast_arrays(*moments), axis=0)],
        }
        bending = Requirement("Bending", self.edition.clause("bending"), self.combined(), resistance, "kN·m")
        cautions = [each for edition in self._editions for each in edition.bending_cautions(self.girder)]
        return Design(values, [bending], cautions)

    # Reality side

    @cached_property
    def classes(self) -> Any:
        """Those of the real beam. They are decided once, on nominal values."""
        return self.real_edition.bending_classes(self.girder)

    def nominal(self) -> dict[str, Array]:
        return self.steel_variables | self.load_variables | {"model_error": 1.0}

    def respond(self, x: Sample) -> dict[str, Array]:
        girder = Girder(*self.real_steel(x), self.unbraced_length, self.Cb)
        return {"resistance": self.real_edition.bending_moments(girder, self.classes).least / 1e6}

    def limit_states(self, x: Sample) -> dict[str, Array]:
        return {"bending": x["model_error"] * self.respond(x)["resistance"] - self.load_effect(x)}

    # For the report

    def assumptions(self) -> list[str]:
        return [
            f"g = model error × M − load effect, with M from {self.real_edition} and no partial factor.",
            "The unbraced length and Cb are fixed. The class of each plate and the buckling curve are "
            "decided once, on nominal values.",
            "Shear, forces on the web and deflection are not checked.",
            *self.load_assumptions(),
        ]
