"""A doubly symmetric steel I-section, bent about its strong axis, cold or in fire."""

from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from codes import Array
from codes.checks.steel_bending import Girder, Moments, SteelBending
from codes.combinations import FOR_STEEL, Situation
from codes.steps import step
from members.core.codes import Code, cold_code_parameter, reality_parameter
from members.core.member import Sample
from members.core.structural import StructuralMember
from members.core.verification import Design, Requirement
from members.fire.heated_steel import AMBIENT, FIRE_VALUES, IN_SCHEDULE, HeatedSteel
from members.fire.steel_fire import SteelFire
from members.fire.steel_heating import HEATING_NAMES, HEATING_STATISTICS
from members.input.errors import InputError, Refusal
from members.input.parameters import parameter
from members.loading.effect import LoadEffect
from members.loading.models import SANTIAGO
from members.probability.variable import Variable
from members.records.record import parameters, part
from members.records.symbols import Label, Symbol
from members.steel.bending import BendingCheck
from members.steel.profile import STEEL_NAMES, STEEL_STATISTICS, STEEL_STRENGTHS, Profile
from reports.records.message import message
from reports.records.plot import Plot

GOVERNS = Moments(
    message("yielding"),
    message("flange buckling"),
    message("web buckling"),
    message("lateral-torsional buckling"),
)
_FAILS_UNHEATED = message(
    "The beam fails its fire check unheated, so it has no critical temperature; 20 °C stands in for it."
)


class SteelBeam(StructuralMember):
    """A beam that fails by yielding, or by buckling of its flange, of its web or between its braces."""

    TYPE = "steel-beam"
    TITLE = message("Steel beam")
    CHECKS_LEFT_OUT = message("Shear, forces on the web and deflection are not checked.")
    SCHEDULED = IN_SCHEDULE
    EXAMPLE: ClassVar = {
        "code": "NBR 8800:2024", "section": {"d": 500, "bf": 250, "tw": 6.3, "tf": 16}, "fy": 250,
        "unbraced_length": 5000, "dead": 180, "live": 130,
    }  # fmt: skip
    CHECK = SteelBending
    EFFECT = LoadEffect("MEd", "Design moment", "kN·m", (0.1, 50_000), SANTIAGO, FOR_STEEL, force="M")
    WORSE_WITH_LOAD = True
    STATISTICS: ClassVar = {
        **STEEL_STATISTICS,
        "model_error": Variable(
            "lognormal", bias=1.0, cov=0.05, source=message("JCSS Probabilistic Model Code, 3.9")
        ),
        "load_error": SANTIAGO.variables["load_error"],
        **HEATING_STATISTICS,
    }
    STRENGTHS = STEEL_STRENGTHS
    VALUES: ClassVar = {
        "resistance": Label("Design resistance", "kN·m"),
        "nominal_resistance": Label("Resistance with no partial factor", "kN·m"),
        "plastic_moment": Label("Plastic moment", "kN·m"),
        "slenderness": Label("Unbraced length over ry"),
        "governs": Label("What limits the resistance"),
        "temperature": Label("Steel temperature", "°C"),
        **FIRE_VALUES,
    }
    NAMES: ClassVar = (
        STEEL_NAMES
        | HEATING_NAMES
        | {
            "unbraced_length": Symbol("Lb", "Unbraced length"),
            "unbraced_length_reversed": Symbol("Lb′", "Unbraced length, reversed"),
            "Cb": Symbol("Cb", "Moment gradient factor"),
            "slab": Symbol("", "Under a slab"),
            "continuous": Symbol("", "At a continuous support"),
        }
    )

    reality: Code | None = reality_parameter()
    cold_code: Code | None = cold_code_parameter()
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
    slab: bool = parameter(
        "Whether a slab shields the upper flange from the fire",
        default=False,
        if_unused=message("It acts only in a fire. It neither braces the beam nor makes it composite."),
    )
    continuous: bool = parameter(
        "Whether the section lies over a support of a continuous beam in fire",
        default=False,
        if_unused=message(
            "It acts only under a fire code that has the factor κ2, on a beam that is hot enough."
        ),
    )
    steel_fire: SteelFire | None = part()

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        return SteelFire.implied_by_code(cls.CHECK, given) | super().read(given)

    def refusals(self) -> Iterator[Refusal]:
        if not isinstance(self.cold_edition, SteelBending):
            raise InputError("cold_code", f"{self.cold_edition} has no rule for bending. Choose another.")
        problem = (
            "its {plate} has a b/t of {ratio:.4g}, and at this fy the rule for bending ends at {most:.4g} "
            "({clause}). Make the {plate} thicker."
        )
        for edition in dict.fromkeys((self.edition, self.real_edition, self.cold_edition)):
            for plate in edition.bending_scope(self.girder):
                values = {
                    "plate": plate.name,
                    "ratio": plate.demand,
                    "most": plate.capacity,
                    "clause": plate.clause,
                }
                yield Refusal("section", problem, plate.demand > plate.capacity, values)
        if self._fire:
            yield from self._fire.refusals_under(self.edition)

    # Design side

    @property
    def _fire(self) -> SteelFire | None:
        return self.steel_fire if self.design_situation is Situation.FIRE else None

    def _code_factors(self) -> Mapping[str, float]:
        factors = super()._code_factors()
        return self._fire.exposure.factors(factors) if self._fire else factors

    @cached_property
    def girder(self) -> Girder:
        """The nominal beam at room temperature."""
        steel, protected = self.profile, bool(self._fire and not self._fire.heating.bare)
        girder = Girder(steel.shape, steel.fy, steel.E, self.unbraced_length, self.Cb)
        return girder._replace(slab=self.slab, protected=protected, continuous=self.continuous)

    @cached_property
    def reversed_girder(self) -> Girder:
        length = self.unbraced_length_reversed
        return self.girder if length is None else self.girder._replace(length=length)

    def capacity(self) -> Array:
        return self.cold_edition.design_moments(self.girder, self.factor).least / 1e6

    def reversed_capacity(self) -> Array:
        return self.cold_edition.design_moments(self.reversed_girder, self.factor).least / 1e6

    @cached_property
    def code_check(self) -> BendingCheck:
        girders = self.girder, self.reversed_girder
        return BendingCheck(self.edition, girders, self.factor, self.loading.design)

    @cached_property
    def heated(self) -> HeatedSteel | None:
        """The beam in its fire, if it is in one."""
        if not self._fire:
            return None
        editions = self.edition, self.real_edition
        return self._fire.heat(self.code_check, self.profile.shape, editions, self.factor, self.slab)

    @property
    def design_temperature(self) -> Array:
        return self.heated.temperature if self.heated else AMBIENT

    def predict(self) -> Array:
        girder = self.girder._replace(temperature=self.design_temperature)
        return self.edition.nominal_moments(girder).least / 1e6

    def design(self) -> Design:
        load, girder = self.code_check.governing(self.design_temperature)
        moments = self.edition.design_moments(girder, self.factor)
        resistance = step("MRd", "Design resistance", moments.least / 1e6, "kN·m")
        nominal = self.edition.nominal_moments(girder).least / 1e6
        values = {"resistance": resistance, "nominal_resistance": nominal, **self.loading.values}
        values |= {
            "plastic_moment": girder.section.Z * girder.fy / 1e6,
            "slenderness": girder.length / girder.section.ry,
            "governs": np.array(GOVERNS)[np.argmin(np.broadcast_arrays(*moments), axis=0)],
        }
        bending = Requirement("Bending", self.edition.clause("bending"), load, resistance, "kN·m")
        cautions = self.profile.cautions()
        for edition in dict.fromkeys((self.edition, self.real_edition)):
            cautions += edition.bending_cautions(girder)
        if not self.heated:
            return Design(values, [bending], cautions)
        design = Design(values | {"temperature": girder.temperature}, [bending], cautions)
        return self.heated.added_to(design, self.loading.effects.sizes, _FAILS_UNHEATED)

    # Reality side

    @cached_property
    def classes(self) -> tuple[Any, ...]:
        """The classes of the real beam in each sense. They are decided once, on nominal values."""
        return tuple(
            self.real_edition.bending_classes(girder) for girder in (self.girder, self.reversed_girder)
        )

    def nominal(self) -> dict[str, Array]:
        nominal = self.profile.variables | self.loading.variables | {"model_error": 1.0}
        return nominal | self.heated.variables if self.heated else nominal

    def _real_girder(self, x: Sample) -> Girder:
        section, fy, E = self.profile.real(x)
        temperature = self.heated.temperature_of(x, self.variables) if self.heated else AMBIENT
        return self.girder._replace(section=section, fy=fy, E=E, temperature=temperature)

    def _real_moment(self, girder: Girder, reverse: bool = False) -> Array:
        if reverse:
            girder = girder._replace(length=self.reversed_girder.length)
        return self.real_edition.bending_moments(girder, self.classes[reverse]).least / 1e6

    def respond(self, x: Sample) -> dict[str, Array]:
        return {"resistance": self._real_moment(self._real_girder(x))}

    def limit_states(self, x: Sample) -> dict[str, Array]:
        girder, error = self._real_girder(x), x["model_error"]
        return self.loading.real.margins(
            "bending", x, error * self._real_moment(girder), lambda: error * self._real_moment(girder, True)
        )

    # For the report

    @classmethod
    def specimen(cls, given: dict[str, Any]) -> Self:
        beam = super().specimen(given)
        if beam._fire:
            beam._fire.refuse_incomplete_test(given)
        return beam

    @classmethod
    def dormant_keys(cls, given: Mapping[str, Any], varied: Collection[str]) -> set[str]:
        if "code" in varied or SteelFire.implied_by_code(cls.CHECK, {"code": given.get("code")}):
            return set()
        return {*parameters(SteelFire), *HEATING_STATISTICS, "slab", "continuous", "cold_code"}

    def idle_parameters(self) -> tuple[str, ...]:
        return self._fire.idle_parameters() if self._fire else (*parameters(SteelFire), "slab", "continuous")

    def charts(self, design_point: Sample) -> list[Plot]:
        return self.heated.charts(self.joint) if self.heated else []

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
            self.CHECKS_LEFT_OUT,
            *(self.heated.fire.assumptions() if self.heated else ()),
            *self.loading.assumptions(),
        ]
