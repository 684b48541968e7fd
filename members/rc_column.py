"""A reinforced concrete column, short or slender, with equal steel on two faces."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import reduce
from math import inf, sqrt
from typing import Any, ClassVar, Self

import numpy as np

from codes import Array
from codes.checks.column import Buckling, ConcreteColumn, ShortColumn
from codes.combinations import Row
from codes.en import en1992_1_1
from codes.mechanics import concrete_section
from codes.mechanics.concrete_section import Reinforced, symmetric
from codes.steps import plainly, proved, step
from members.concrete import column_diagram
from members.concrete.column_check import ColumnCheck
from members.concrete.column_parts import ColumnConcrete, ColumnSection, Slenderness
from members.concrete.parts import CONCRETE_NAMES
from members.concrete.real_column import Deflecting, Failure, RealColumn
from members.concrete.statistics import BARS, MODEL_ERRORS, SECTION, STRENGTHS, lognormal_strength
from members.core.member import Sample, positive
from members.core.structural import StructuralMember
from members.core.verification import Caution, Design, Requirement
from members.input.errors import Refusal
from members.input.parameters import parameter
from members.loading.effect import LoadEffect
from members.loading.effects import Forces
from members.loading.loading import Loading
from members.loading.models import SANTIAGO
from members.probability.variable import Variable, constant
from members.records.record import part
from members.records.stack import shape_of
from members.records.symbols import Label, Symbol
from reports.records.message import message
from reports.records.plot import Curve, Plot

KN, KNM = 1e3, 1e6
_REAL_MODULUS = 200_000.0
"""Of the steel, whatever the code assumes. It sets the stress of bars that crush with the concrete."""
_AD_HOC_GROUP = message("CEN/TC 250/SC 10 ad-hoc group (2021), for concrete in compression")

_ONE_ECCENTRICITY = message(
    "Every load acts at the one eccentricity. The code's least eccentricity enters its check "
    "alone: the real column has the one that was given."
)
_OWN_MOMENTS = message(
    "Each action has its own moment, to which the eccentricity adds. The code's least eccentricity enters "
    "its check alone."
)
_SHORT = message("The column is short and bends across h alone. Its real depth is d plus axis_distance.")
_MODEL_COLUMN = (
    message(
        "The real column is a model column: pinned, with a sine-shaped deflection and a random bow. It fails "
        "across h, across b or at its end, whichever comes first. Its real depth is d plus axis_distance."
    ),
    message(
        "Creep multiplies the strains of the concrete by 1 + creep × the dead load's share of the force†. "
        "The model column was not compared with tests, and has no error of its own."
    ),
    message(
        "The moments given include any sway. Across b, the steel of each face is spread along that face. "
        "Bending in both directions at once is not checked."
    ),
)


_MOMENT = LoadEffect("Md", "Combined moment", "kN·m", (0, 100_000), force="M")


class RcColumn(StructuralMember):
    """The member in which the concrete's strength counts most, and on which γc is set."""

    TYPE = "rc-column"
    TITLE = message("Concrete column")
    CHECKS_LEFT_OUT = message(
        "Bending about both axes at once, shear, stirrups, laps and fire are not checked."
    )
    SCHEDULED = ("As",)
    EXAMPLE: ClassVar = {
        "code": "NBR 6118:2023", "b": 300, "h": 500, "axis_distance": 50, "As": 3000, "fck": 30, "fyk": 500,
        "eccentricity": 70, "dead": 1300, "live": 700,
    }  # fmt: skip
    CHECK = ConcreteColumn
    EFFECT = LoadEffect("Nd", "Combined force", "kN", (0, 500_000), SANTIAGO, others=(_MOMENT,))
    STRENGTHS = STRENGTHS
    STATISTICS: ClassVar = {
        **SECTION,
        "fc": lognormal_strength(30.0),
        **BARS,
        "eccentricity": constant("mm", "normal"),
        "bow": Variable(
            "normal", mean=0.0, std=1.0, unit="mm", source=message("JCSS Probabilistic Model Code")
        ),
        "concrete_error": Variable("lognormal", bias=0.97, cov=0.14, source=_AD_HOC_GROUP),
        "resistance_error": constant(),
        "load_error": MODEL_ERRORS["load_error"],
    }
    VALUES: ClassVar = {
        "resistance": Label("Design resistance", "kN"),
        "nominal_resistance": Label("Resistance with no partial factor", "kN"),
        "As": Label("Steel on both faces", "mm²"),
        "design_eccentricity": Label("Eccentricity, or the code's least", "mm"),
        "total_moment": Label("Design moment across h", "kN·m"),
        "moment_resistance": Label("First-order moment at failure", "kN·m"),
        "brittle_share": Label("Concrete crushes before the far steel yields in tension"),
    }
    NAMES: ClassVar = CONCRETE_NAMES | {
        "eccentricity": Symbol("e", "Eccentricity"),
        "bow": Symbol("e0", "Bow"),
        "creep": Symbol("φ∞", "Final creep coefficient"),
        "moment_ratio": Symbol("rM", "Ratio of the end moments"),
        "second_order": Symbol("", "Second-order effects"),
        "second_order_method": Symbol("", "Second-order method"),
        "concrete_error": Symbol("θc", "Concrete error"),
    }

    section: ColumnSection = part()
    material: ColumnConcrete = part()
    eccentricity: float = parameter(
        "Of the force, from the centre", "mm", default=0.0, least=0, usual=(1, 20_000)
    )
    slender: Slenderness = part()

    def refusals(self) -> Iterator[Refusal]:
        slender, edition = self.slender, self.edition
        code, methods = {"code": edition.name}, edition.second_order_methods
        if methods and slender.second_order_method not in (None, *methods):
            problem = f"{{code}} has no such method here. Choose {' or '.join(methods)}, or remove it."
            yield Refusal("second_order_method", problem, True, code)
        if slender.counts and not methods:
            problem = (
                "the column needs second-order effects, and {code} has no method for them. Give that edition "
                "slender_eccentricity and second_order_methods, or shorten the column."
            )
            yield Refusal("length", problem, reduce(np.logical_or, self._slender_across().values()), code)

    def idle_parameters(self) -> tuple[str, ...]:
        return () if self.slender.counts else ("moment_ratio", "creep")

    @classmethod
    def specimen(cls, given: dict[str, Any]) -> Self:
        """A test takes minutes, so its concrete does not creep, unless the row gives `creep`."""
        if given.get("length") is None:
            return super().specimen(given)
        loads = {} if given.keys() & cls.action_keys().keys() else {"dead": 1.0}
        return super().specimen({"creep": 0.0} | loads | given)

    @property
    def is_simple(self) -> bool:
        """Whether the column is short, and every load compresses it at the one eccentricity."""
        return self.given_effects.is_plain and not self.slender.counts

    @property
    def has_moments(self) -> bool:
        return "M" in self.given_effects.by_force

    # Design side

    @property
    def column(self) -> ShortColumn:
        section, material = self.section, self.material
        d = step("d", "Effective depth", section.h - section.axis_distance, "mm")
        Es = self.edition.steel_modulus if material.Es is None else material.Es
        Es = step("Es", "Modulus of the steel", Es, "MPa")
        sizes = section.b, section.h, d, section.steel_area
        return ShortColumn(*sizes, material.fck, material.fyk, Es, self.eccentricity)

    def _check(self, forces: Forces, loading: Loading, with_length: bool = False) -> ColumnCheck:
        """The check under one combination of a loading, or under all its combinations at once."""
        column, slender = self.column, self.slender
        factor = self.edition.column_force_factor(column)
        N, M = _in_newtons(forces.scaled(factor).total)
        if slender.counts or with_length:
            buckling = Buckling(
                slender.length,
                slender.moment_ratio,
                slender.creep,
                force=N,
                sustained=KN * factor * forces.permanent["N"],
                dead=_in_newtons(_characteristic(loading).permanent),
                method=slender.second_order_method,
                always=bool(slender.second_order),
            )
            column = column._replace(buckling=buckling)
        return ColumnCheck(self.edition, self.factor, column, N, M)

    def _utilisation(self, forces: Forces, loading: Loading) -> Array:
        return self._check(forces, loading).resistance().utilisation

    def _governing(self) -> ColumnCheck:
        """The check under the combination that uses the column most."""
        loading = self.loading
        if self.is_simple:
            return self._check(Forces({"N": loading.design.load()}, {}), loading)
        return self._check(
            loading.design.governing(lambda forces: self._utilisation(forces, loading)), loading
        )

    @property
    def resistance(self) -> Array:
        """The size of the design force, in kN, at which the governing combination just meets the check."""
        return self._governing().resistance().force / KN

    def capacity(self) -> Array:
        force = self.edition.column_resistance(self.column, self.factor).force
        return force / KN / self.edition.column_force_factor(self.column)

    def reserve(self, loading: Loading) -> Array:
        if self.is_simple:
            return super().reserve(loading)
        with np.errstate(divide="ignore"):
            return 1 / _worst_row(self._utilisation(loading.design.combinations(), loading))

    def predict(self) -> Array:
        """The force with no partial factor, as all the characteristic loads grow together."""
        if self.is_simple:
            return self.edition.nominal_force(self.column, self.factor) / KN
        loading = self.given_loading
        return self._check(_characteristic(loading), loading).unfactored().resistance().force / KN

    def required_resistance(self) -> Array:
        """With moments, it is measured along the characteristic loads, whose direction no factor moves."""
        if self.is_simple:
            return super().required_resistance()
        nominal = self._check(_characteristic(self.loading), self.loading).unfactored()
        return self._governing().resistance().utilisation / nominal.resistance().utilisation

    def design(self) -> Design:
        edition, column, check = self.edition, self.column, self._governing()
        across_h, (force, used) = check.directions()["h"], check.resistance()
        resistance = step("NRd", "Design resistance", force / KN, "kN")
        eccentricity = np.where(check.compressed, edition.design_eccentricity(across_h), np.nan)[()]
        values = {
            "resistance": resistance,
            "nominal_resistance": check.unfactored().resistance().force / KN,
            **self.loading.values,
            "As": column.As,
            "design_eccentricity": eccentricity,
            "total_moment": check.total_moment(across_h) / KNM,
        }
        requirements = [self._strength(check, resistance, used), *self._steel(), *self._magnification()]
        return Design(values, requirements, [*edition.column_cautions(column), *self._slenderness_cautions()])

    def _strength(self, check: ColumnCheck, resistance: Array, used: Array) -> Requirement:
        """The force may be zero under a moment, so with moments the check is the utilisation itself."""
        topic = "slender column" if self.slender.counts and self.edition.second_order_methods else "column"
        if self.has_moments:
            demand, capacity, unit = step("uNM", "Utilisation under the force and the moment", used), 1.0, ""
        else:
            size = plainly(abs(check.N), lambda: check.N) / KN
            demand, capacity, unit = step("NEd", "Design force", size, "kN"), resistance, "kN"
        if self.slender.counts:
            demand = proved(demand, lambda: check.total_moment(check.directions()["h"]))
        return Requirement("Eccentric compression", self.edition.clause(topic), demand, capacity, unit)

    def _steel(self) -> list[Requirement]:
        edition, column, clause = self.edition, self.column, self.edition.clause("column steel")
        Nd = np.maximum(self.loading.design.load(), 0.0) * edition.column_force_factor(column)
        least, most = edition.column_steel(column, KN * step("NEd", "Design force", Nd, "kN"), self.factor)
        least, most = step("As,min", "Least steel", least, "mm²"), step("As,max", "Most steel", most, "mm²")
        return [
            Requirement("Least steel", clause, least, column.As, "mm²"),
            Requirement("Most steel", clause, column.As, most, "mm²"),
        ]

    def _magnification(self) -> Iterator[Requirement]:
        loading, most = self.loading, self.edition.most_magnification
        if self.slender.counts and most < inf:
            forces = loading.design.governing(lambda forces: self._check(forces, loading).magnification())
            greatest = self._check(forces, loading).magnification()
            greatest = step("δmax", "Total moment over the first-order moment", greatest)
            yield Requirement("Second-order moment", self.edition.clause("magnification"), greatest, most)

    def _slender_across(self) -> dict[str, Array]:
        """For h and for b, whether some combination asks for second-order effects across that side."""
        with np.errstate(all="ignore"):
            check = self._check(self.loading.design.combinations(), self.loading, with_length=True)
            return {side: _worst_row(check.is_slender(column)) for side, column in check.directions().items()}

    def _slenderness_cautions(self) -> Iterator[Caution]:
        length, most = self.slender.length, self.edition.most_slenderness
        if self.slender.counts and most < inf:
            text = message(
                "The slenderness is above {most:g}, where the second-order methods of {code} end. The code "
                "then asks for creep and for a more exact method.",
                most=most, code=self.edition.name,
            )  # fmt: skip
            longest = most * np.minimum(self.section.b, self.section.h) / sqrt(12)
            yield Caution(text, length > longest * (1 + 1e-9), not_checked=True)
        if length is None or self.slender.counts:
            return
        for side, is_slender in self._slender_across().items():
            text = message(
                "The column is so slender across {side} that {code} asks for second-order effects. They are "
                "left out, so the resistance and β are those of a short column.",
                side=side, code=self.edition.name,
            )  # fmt: skip
            yield Caution(text, is_slender, not_checked=True)

    # Reality side

    def nominal(self) -> dict[str, Array]:
        column = self.column
        Es = _REAL_MODULUS if self.material.Es is None else self.material.Es
        sizes = {"b": column.b, "d": column.d, "As": column.As, "Es": Es, "eccentricity": column.eccentricity}
        bow = {"bow": 0.0} if self.slender.counts else {}
        errors = {"concrete_error": 1.0, "resistance_error": 1.0}
        return {"fy": column.fyk, "fc": column.fck} | sizes | bow | self.loading.variables | errors

    def default_statistics(self) -> Mapping[str, Variable]:
        statistics = self.STATISTICS | {"fc": lognormal_strength(self.material.fck)}
        if self.slender.length is not None:
            statistics["bow"] = replace(statistics["bow"], std=self.slender.length / 1000)
        return statistics

    def _real_column(self, x: Sample, concrete_error: Array) -> RealColumn:
        """The same under every code. The class, not the sample, decides the shape of the parabola."""
        fc, b, d, As, fy, Es = (positive(x[name]) for name in ("fc", "b", "d", "As", "fy", "Es"))
        h, slender = d + np.minimum(self.section.axis_distance, d), self.slender
        concrete = en1992_1_1.parabola(positive(concrete_error) * fc, self.material.fck)
        section = Reinforced(concrete, b, h, symmetric(As, h, d), fy, Es)
        if not slender.counts:
            return RealColumn(section)
        return RealColumn(section, Deflecting(slender.length, x["bow"], slender.moment_ratio, slender.creep))

    def respond(self, x: Sample) -> dict[str, Array]:
        """The force at failure, as all the characteristic loads grow together."""
        total, permanent = _characteristic(self.given_loading)
        cancel = np.equal(total["N"], 0) & np.equal(total.get("M", 0.0), 0)  # then any compression will do
        forces = Forces(total | {"N": np.where(cancel, 1.0, total["N"])}, permanent)
        load = _real_load(forces, x)
        used, brittle = _failure(self._real_column(x, 1.0), [forces], x)
        moment = {"moment_resistance": abs(load.M) / used / KNM} if self.has_moments else {}
        return {"resistance": abs(load.N) / used / KN, **moment, "brittle_share": brittle}

    def limit_states(self, x: Sample) -> dict[str, Array]:
        column, error = self._real_column(x, x["concrete_error"]), x["resistance_error"]
        if self.is_simple:
            resistance = error * column.section.compression(abs(x["eccentricity"])).force / KN
            return {"compression": resistance - self.loading.real.effect(x)}
        return {"compression": error - _failure(column, self.loading.real.combinations(x), x).utilisation}

    # For the report

    def charts(self, design_point: Sample) -> list[Plot]:
        governing, loading = self._governing(), self.loading
        every = None if self.is_simple else self._check(loading.design.combinations(), loading)
        real = {"h": self._real_curves(design_point)} if design_point else {}
        return [
            column_diagram.diagram(side, governing, every, real.get(side, []))
            for side in governing.directions()
        ]

    def _real_curves(self, design_point: Sample) -> list[Curve]:
        x = {name: marginal.mean for name, marginal in self.marginals().items()} | dict(design_point)
        column = self._real_column(x, x["concrete_error"])
        forces = max(
            self.loading.real.combinations(x), key=lambda each: _failure(column, [each], x).utilisation
        )
        load = _real_load(forces, x)
        around = column_diagram.rays(self.section.h, tension=bool(self.given_effects.reverses))
        around = around._replace(M=np.copysign(around.M, load.M))
        sustained = around.N * KN * forces.permanent["N"] / positive(load.N)
        alone = concrete_section.Forces(around.N[None], around.M[None])
        used = column.failure(alone, sustained).utilisation / x["resistance_error"]
        return [
            column_diagram.curve(message("Real resistance at the most likely failure"), around, used),
            column_diagram.points(message("Load at the most likely failure"), *load),
        ]

    def assumptions(self) -> list[str]:
        if self.is_simple:
            margin = message("g = resistance error × N − load effect, with no partial factor.")
        else:
            margin = message(
                "g = resistance error − load effect / N, with no partial factor. The force and the moment "
                "grow together until the column fails."
            )
        return [
            margin,
            message(
                "N is the force at which the section fails, under every code by the parabola-rectangle and "
                "the limits of strain of EN 1992-1-1:2004, with a peak stress of concrete error × fc."
            ),
            message(
                "The concrete error hardly reaches a column whose steel governs, far from the centre. Its "
                "model is then taken as exact, unless resistance_error is given a spread."
            ),
            _OWN_MOMENTS if self.has_moments else _ONE_ECCENTRICITY,
            *(_MODEL_COLUMN if self.slender.counts else [_SHORT]),
            *self.loading.assumptions(),
        ]


def _characteristic(loading: Loading) -> Forces:
    """All the loads together, with no factor."""
    effects = loading.effects
    return effects.combined(Row(dict.fromkeys(effects.names, 1.0)), effects.by_force)


def _worst_row(by_row: Array) -> Array:
    """The greatest value of each case, from an array[row, case]."""
    return np.max(by_row, axis=0).squeeze()[()]


def _in_newtons(forces: Mapping[str, Array]) -> concrete_section.Forces:
    return concrete_section.Forces(KN * forces["N"], KNM * forces.get("M", 0.0))


def _real_load(forces: Forces, x: Sample) -> concrete_section.Forces:
    N, M = _in_newtons(forces.total)
    return concrete_section.Forces(N, M + N * x["eccentricity"])


def _failure(column: RealColumn, combinations: list[Forces], x: Sample) -> Failure:
    """The combinations go side by side, so that the model column takes its many steps only once."""
    loads = [_real_load(forces, x) for forces in combinations]
    shape = shape_of((column, *loads))
    N, M = (np.stack([np.broadcast_to(each, shape) for each in force]) for force in zip(*loads, strict=True))
    return column.failure(concrete_section.Forces(N, M), KN * combinations[0].permanent["N"])
