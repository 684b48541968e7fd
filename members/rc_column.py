"""A short reinforced concrete column under an eccentric force, with equal steel on two faces."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from math import sqrt
from typing import ClassVar

import numpy as np

from codes import Array
from codes.checks.column import ConcreteColumn, ShortColumn
from codes.en import en1992_1_1
from codes.mechanics.concrete_section import Reinforced, symmetric
from codes.steps import gives, step
from members.concrete.parts import CONCRETE_NAMES, ReinforcedConcrete
from members.concrete.statistics import BARS, MODEL_ERRORS, SECTION, STRENGTHS, lognormal_strength
from members.core.member import Sample, positive
from members.core.structural import StructuralMember
from members.core.verification import Caution, Design, Requirement
from members.input.errors import Refusal
from members.input.parameters import parameter
from members.loading.effect import LoadEffect
from members.loading.models import SANTIAGO
from members.probability.variable import Variable, constant
from members.records.record import Record, part
from members.records.symbols import Label, Symbol
from reports.records.message import message
from reports.records.plot import Curve, Plot

KN = 1e3
_REAL_MODULUS = 200_000.0
"""Of the steel, whatever the code assumes. It sets the stress of bars that crush with the concrete."""
_AD_HOC_GROUP = message("CEN/TC 250/SC 10 ad-hoc group (2021), for concrete in compression")
_RAYS = np.tan(np.linspace(0, np.pi / 2, 91)) / 5
"""The eccentricities, over h, at which an interaction diagram is drawn. The last is pure bending."""


class ColumnSection(Record):
    """A rectangle with equal steel on two opposite faces."""

    b: float = parameter("Width, along the faces with the steel", "mm", above=0, usual=(60, 5000))
    h: float = parameter("Depth, in the direction of the eccentricity", "mm", above=0, usual=(60, 5000))
    axis_distance: float = parameter("From each face to its steel", "mm", above=0, usual=(10, 400))
    As: float | None = parameter("Steel on both faces", "mm²", default=None, above=0, usual=(50, 500_000))
    steel_ratio: float | None = parameter("As/(b·h)", default=None, above=0, most=0.15)

    def refusals(self) -> Iterator[Refusal]:
        self.one_of("As", "steel_ratio")
        problem = "it puts the steel at or past the centre. Make it less than h/2."
        yield Refusal("axis_distance", problem, 2 * self.axis_distance >= self.h)
        room = self.b * np.minimum(2 * self.axis_distance, self.h - 2 * self.axis_distance)
        problem = "so much steel does not fit at that axis_distance, even as a solid plate. Check both."
        yield Refusal("steel_ratio" if self.As is None else "As", problem, self.steel_area / 2 > room)

    @cached_property
    @gives("As", "Steel on both faces", "mm²")
    def steel_area(self) -> Array:
        return self.steel_ratio * self.b * self.h if self.steel_ratio is not None else self.As


class ColumnConcrete(ReinforcedConcrete):
    """A column may be of a stronger concrete than a beam."""

    fck: float = parameter("Characteristic concrete strength", "MPa", above=0, most=250, usual=(10, 150))


class RcColumn(StructuralMember):
    """The member in which the concrete's strength counts most, and on which γc is set."""

    TYPE = "rc-column"
    TITLE = message("Concrete column")
    EXAMPLE: ClassVar = {
        "code": "NBR 6118:2023", "b": 300, "h": 500, "axis_distance": 50, "As": 3000, "fck": 30, "fyk": 500,
        "eccentricity": 70, "dead": 1300, "live": 700,
    }  # fmt: skip
    CHECK = ConcreteColumn
    EFFECT = LoadEffect("Nd", "Combined force", "kN", (0, 500_000), SANTIAGO)
    STRENGTHS = STRENGTHS
    STATISTICS: ClassVar = {
        **SECTION,
        "fc": lognormal_strength(30.0),
        **BARS,
        "eccentricity": constant("mm", "normal"),
        "concrete_error": Variable("lognormal", bias=0.97, cov=0.14, source=_AD_HOC_GROUP),
        "resistance_error": constant(),
        "load_error": MODEL_ERRORS["load_error"],
    }
    VALUES: ClassVar = {
        "resistance": Label("Design resistance", "kN"),
        "nominal_resistance": Label("Resistance with no partial factor", "kN"),
        "As": Label("Steel on both faces", "mm²"),
        "design_eccentricity": Label("Eccentricity, or the code's least", "mm"),
        "brittle_share": Label("Concrete crushes before the far steel yields in tension"),
    }
    NAMES: ClassVar = CONCRETE_NAMES | {
        "eccentricity": Symbol("e", "Eccentricity"),
        "concrete_error": Symbol("θc", "Concrete error"),
    }

    section: ColumnSection = part()
    material: ColumnConcrete = part()
    eccentricity: float = parameter(
        "Of the force, from the centre", "mm", default=0.0, least=0, usual=(1, 20_000)
    )
    length: float | None = parameter(
        "Buckling length, to warn of second-order effects", "mm", default=None, above=0, usual=(200, 50_000)
    )

    # Design side

    @property
    def column(self) -> ShortColumn:
        section, material = self.section, self.material
        d = step("d", "Effective depth", section.h - section.axis_distance, "mm")
        Es = self.edition.steel_modulus if material.Es is None else material.Es
        Es = step("Es", "Modulus of the steel", Es, "MPa")
        sizes = section.b, section.h, d, section.steel_area
        return ShortColumn(*sizes, material.fck, material.fyk, Es, self.eccentricity)

    @cached_property
    @gives("NRd", "Design resistance", "kN")
    def resistance(self) -> Array:
        return self.edition.column_resistance(self.column, self.factor).force / KN

    def capacity(self) -> Array:
        return self.resistance / self.edition.column_force_factor(self.column)

    @property
    @gives("NEd", "Design force", "kN")
    def design_force(self) -> Array:
        return self.loading.design.load() * self.edition.column_force_factor(self.column)

    def predict(self) -> Array:
        return self.edition.nominal_force(self.column, self.factor) / KN

    def design(self) -> Design:
        edition, column, Nd = self.edition, self.column, self.design_force
        values = {"resistance": self.resistance, "nominal_resistance": self.predict(), **self.loading.values}
        values |= {"As": column.As, "design_eccentricity": edition.design_eccentricity(column)}
        least, most = edition.column_steel(column, KN * Nd, self.factor)
        least, most = step("As,min", "Least steel", least, "mm²"), step("As,max", "Most steel", most, "mm²")
        requirements = [
            Requirement("Eccentric compression", edition.clause("column"), Nd, self.resistance, "kN"),
            Requirement("Least steel", edition.clause("column steel"), least, column.As, "mm²"),
            Requirement("Most steel", edition.clause("column steel"), column.As, most, "mm²"),
        ]
        return Design(values, requirements, [*edition.column_cautions(column), *self._second_order(KN * Nd)])

    def _second_order(self, Nd: Array) -> Iterator[Caution]:
        if self.length is None:
            return
        turned = self.column._replace(b=self.section.h, h=self.section.b, eccentricity=0.0)
        for side, column in {"h": self.column, "b": turned}.items():
            text = message(
                "The column is so slender across {side} that {code} asks for second-order effects. They are "
                "left out, so the resistance and β are those of a short column.",
                side=side, code=self.edition.name,
            )  # fmt: skip
            yield Caution(
                text,
                self.length * sqrt(12) / column.h > self.edition.short_slenderness(column, Nd, self.factor),
            )

    # Reality side

    def nominal(self) -> dict[str, Array]:
        b, _, d, As, fck, fyk, _, eccentricity = self.column
        Es = _REAL_MODULUS if self.material.Es is None else self.material.Es
        section = {"fy": fyk, "fc": fck, "b": b, "d": d, "As": As, "Es": Es, "eccentricity": eccentricity}
        return section | self.loading.variables | {"concrete_error": 1.0, "resistance_error": 1.0}

    def default_statistics(self) -> Mapping[str, Variable]:
        return self.STATISTICS | {"fc": lognormal_strength(self.material.fck)}

    def _real_section(self, x: Sample, concrete_error: Array) -> Reinforced:
        """The same under every code. The class, not the sample, decides the shape of the parabola."""
        fc, b, d, As, fy, Es = (positive(x[name]) for name in ("fc", "b", "d", "As", "fy", "Es"))
        h = d + np.minimum(self.section.axis_distance, d)
        concrete = en1992_1_1.parabola(positive(concrete_error) * fc, self.material.fck)
        return Reinforced(concrete, b, h, symmetric(As, h, d), fy, Es)

    def _real_resistance(self, x: Sample, eccentricity: Array) -> Array:
        section = self._real_section(x, x["concrete_error"])
        return x["resistance_error"] * section.compression(eccentricity).force / KN

    def respond(self, x: Sample) -> dict[str, Array]:
        section = self._real_section(x, 1.0)
        force, depth = section.compression(abs(x["eccentricity"]))
        return {"resistance": force / KN, "brittle_share": section.steel_strain(depth) * x["Es"] < x["fy"]}

    def limit_states(self, x: Sample) -> dict[str, Array]:
        return {"compression": self._real_resistance(x, abs(x["eccentricity"])) - self.loading.real.effect(x)}

    # For the report

    def charts(self, design_point: Sample) -> list[Plot]:
        rays, e = _RAYS * self.section.h, self.edition.design_eccentricity(self.column)
        along = self.varied({"eccentricity": rays})
        curves = [
            _on_diagram(message("Design resistance"), along.resistance, rays),
            _on_diagram(message("Design load"), self.design_force, e),
            _on_diagram(message("Resistance with no partial factor"), along.predict(), rays),
        ]
        if design_point:
            x = {name: marginal.mean for name, marginal in self.marginals().items()} | dict(design_point)
            curves += [
                _on_diagram(
                    message("Real resistance at the most likely failure"),
                    self._real_resistance(x, rays),
                    rays,
                ),
                _on_diagram(
                    message("Load at the most likely failure"),
                    self.loading.real.effect(x),
                    abs(x["eccentricity"]),
                ),
            ]
        note = message(
            "The code's curves are level where its least eccentricity, or its cap on the force, governs."
        )
        return [
            Plot(
                message("Interaction diagram"),
                message("Moment [kN·m]"),
                message("Axial force [kN]"),
                tuple(curves),
                note=note,
            )
        ]

    def assumptions(self) -> list[str]:
        return [
            message("g = resistance error × N − load effect, with no partial factor."),
            message(
                "N is the force at which the section fails, under every code by the parabola-rectangle and "
                "the limits of strain of EN 1992-1-1:2004, with a peak stress of concrete error × fc."
            ),
            message(
                "The concrete error hardly reaches a column whose steel governs, far from the centre. Its "
                "model is then taken as exact, unless resistance_error is given a spread."
            ),
            message(
                "Every load acts at the one eccentricity. The code's least eccentricity enters its check "
                "alone: the real column has the one that was given."
            ),
            message("The column is short and bends across h alone. Its real depth is d plus axis_distance."),
            *self.loading.assumptions(),
        ]


def _on_diagram(name: str, N: Array, eccentricity: Array) -> Curve:
    moments, forces = np.atleast_1d(N * eccentricity / 1e3, N)
    return Curve(name, moments.tolist(), forces.tolist(), "curve" if np.ndim(N) else "points")
