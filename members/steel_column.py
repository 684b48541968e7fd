"""A steel I-section under an axial force, with any moments, cold or in fire. After N. A. O. Souto (2015)."""

from collections.abc import Collection, Iterator, Mapping
from functools import cached_property, reduce
from typing import Any, ClassVar, Self

import numpy as np

from codes import Array
from codes.checks.beam_column import BeamColumn, SteelBeamColumn
from codes.checks.compression import Column, SteelCompression
from codes.checks.steel_bending import SteelBending
from codes.combinations import FOR_STEEL, Factors, Situation
from codes.steps import plainly, step
from members.core.codes import Code, cold_code_parameter, reality_parameter
from members.core.member import Sample
from members.core.structural import StructuralMember
from members.core.verification import Caution, Design, Requirement
from members.fire.heated_steel import AMBIENT, FIRE_VALUES, IN_SCHEDULE, HeatedSteel
from members.fire.steel_fire import SteelFire
from members.fire.steel_heating import HEATING_NAMES, HEATING_STATISTICS
from members.input.errors import Refusal
from members.input.parameters import parameter
from members.loading.design import DesignLoads
from members.loading.effect import LoadEffect
from members.loading.loading import Loading
from members.probability.variable import Variable, constant
from members.records.record import parameters, part
from members.records.symbols import Label, Names, Symbol
from members.steel.axial import AxialCheck, RealAxial
from members.steel.diagram import interaction_diagrams
from members.steel.interaction import MODE_NAMES, InteractionCheck, RealInteraction
from members.steel.profile import HAMILTON, STEEL_NAMES, STEEL_STATISTICS, STEEL_STRENGTHS, Profile
from reports.records.message import message
from reports.records.plot import Plot

LIVE_IN_50_YEARS = Variable("gumbel", bias=1.0, cov=0.25, unit="kN", source=message("Galambos et al. (1982)"))
_MOMENTS = (
    LoadEffect("MEd", "Design moment", "kN·m", (0.1, 50_000), force="M"),
    LoadEffect("My,Ed", "Design moment about the weak axis", "kN·m", (0.1, 50_000), force="M_weak"),
)
_FAILS_UNHEATED = message(
    "The column fails its fire check unheated, so it has no critical temperature; 20 °C stands in for it."
)


class SteelColumn(StructuralMember):
    """A pinned column that fails by yielding or by flexural, torsional or local buckling.

    An action may also bend it about either axis, or pull it.
    """

    TYPE = "steel-column"
    TITLE = message("Steel column")
    CHECKS_LEFT_OUT = message("Shear, connections and the sway of the frame are not checked.")
    SCHEDULED = IN_SCHEDULE
    EXAMPLE: ClassVar = {
        "code": "NBR 14323:2013", "section": "CS 350x175", "length": 3000, "fy": 250,
        "dead": 1200, "live": 2000, "time": 20,
    }  # fmt: skip
    CHECK = SteelCompression
    EFFECT = LoadEffect(
        "NEd",
        "Design force",
        "kN",
        (1, 100_000),
        combinations=FOR_STEEL,
        needs_two_loads=True,
        others=_MOMENTS,
    )
    STATISTICS: ClassVar = {
        **STEEL_STATISTICS,
        "dead": Variable("normal", bias=1.05, cov=0.10, unit="kN", source=HAMILTON),
        "live": Variable("gamma", bias=0.24, cov=0.60, unit="kN", source=HAMILTON),
        "model_error": constant(),
        **HEATING_STATISTICS,
    }
    STRENGTHS = STEEL_STRENGTHS
    VALUES: ClassVar = {
        "resistance": Label("Design resistance", "kN"),
        "nominal_resistance": Label("Resistance with no partial factor", "kN"),
        "interaction": Label("Interaction sum"),
        "moment_resistance": Label("Design moment resistance about the strong axis", "kN·m"),
        "weak_moment_resistance": Label("Design moment resistance about the weak axis", "kN·m"),
        "slenderness": Label("Slenderness"),
        "temperature": Label("Steel temperature", "°C"),
        **FIRE_VALUES,
    }
    NAMES: ClassVar = (
        STEEL_NAMES
        | HEATING_NAMES
        | {
            "torsional_buckling": Symbol("", "Torsional buckling"),
            "length_weak": Symbol("Ly", "Buckling length, weak axis"),
            "unbraced_length": Symbol("Lb", "Unbraced length"),
            "Cb": Symbol("Cb", "Moment gradient factor"),
            "moment_ratio": Symbol("ψM", "Ratio of the end moments"),
        }
    )

    reality: Code | None = reality_parameter()
    cold_code: Code | None = cold_code_parameter()
    profile: Profile = part()
    length: float | None = parameter("Buckling length", "mm", default=None, above=0, usual=(200, 60_000))
    slenderness: float | None = parameter("Length over the least radius of gyration", default=None, above=0)
    torsional_buckling: bool = parameter(
        "Whether torsional buckling is considered",
        default=True,
        if_unused=message("Torsional buckling does not govern this section."),
    )
    length_weak: float | None = parameter(
        "Buckling length about the weak axis and in torsion; by default length",
        "mm",
        default=None,
        above=0,
        usual=(200, 60_000),
        if_unused=message("Buckling about the strong axis governs this column."),
    )
    unbraced_length: float | None = parameter(
        "Length between lateral braces, or 0 if it cannot twist; by default length_weak",
        "mm",
        default=None,
        least=0,
        usual=(200, 60_000),
        if_unused=message("It acts only where a moment M can make the column buckle sideways."),
    )
    Cb: float = parameter(
        "Factor for the shape of the moment diagram",
        default=1.0,
        least=1,
        usual=(1, 5),
        if_unused=message("It acts only where a moment M can make the column buckle sideways."),
    )
    moment_ratio: float = parameter(
        "The smaller end moment over the larger, positive in single curvature",
        default=1.0,
        least=-1,
        most=1,
        if_unused=message("It acts only where the force amplifies a moment."),
    )
    steel_fire: SteelFire | None = part()

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        return SteelFire.implied_by_code(cls.CHECK, given) | super().read(given)

    def refusals(self) -> Iterator[Refusal]:
        self.one_of("length", "slenderness")
        if self.length_weak is not None and self.length is None:
            yield Refusal("length_weak", "slenderness gives one length for both axes. Give length instead.")
        for edition in (self.edition, self.cold_edition, self.real_edition):
            if not isinstance(edition, SteelBeamColumn):
                yield from self._beyond_compression(edition.name)
        if self._fire:
            yield from self._fire.refusals_under(self.edition)

    def _beyond_compression(self, code: str) -> Iterator[Refusal]:
        fix = "Remove it, or choose another code."
        for key in self.by_action:
            moment = key.endswith((".M", ".M_weak"))
            yield Refusal(key, f"{code} has no rule here for a column with a moment. {fix}", moment)
        for action, force in self.given_effects.main.items():
            yield Refusal(
                action, f"a negative force pulls, and {code} has no rule here for tension. {fix}", force < 0
            )

    # Design side

    @property
    def has_moments(self) -> bool:
        return len(self.given_effects.by_force) > 1

    @property
    def _fire(self) -> SteelFire | None:
        return self.steel_fire if self.design_situation is Situation.FIRE else None

    def _code_factors(self) -> Mapping[str, float]:
        factors = super()._code_factors()
        return self._fire.exposure.factors(factors) if self._fire else factors

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """The nominal column at room temperature. With `length_weak`, a second one has the strong axis."""
        steel = self.profile
        length = self.slenderness * steel.shape.least_radius if self.length is None else self.length
        length = step("L", "Buckling length", length, "mm")
        column = Column(steel.shape, steel.fy, steel.E, length, self.torsional_buckling)
        if self.length_weak is None:
            return (column,)
        return column._replace(length=self.length_weak), column.about_strong_axis(length)

    def _check_under(self, edition: Any, loads: DesignLoads) -> AxialCheck | InteractionCheck:
        if not self.has_moments:
            return AxialCheck(edition, self.columns, self.factor, loads)
        weak, strong = self.columns[0], self.columns[-1]
        unbraced = weak.length if self.unbraced_length is None else self.unbraced_length
        member = BeamColumn(weak, strong.length, unbraced, self.Cb, self.moment_ratio)
        return InteractionCheck(edition, member, (self.factor, self._bending_factors(edition)), loads)

    def _bending_factors(self, edition: SteelBeamColumn) -> Factors:
        """A draft may give bending other factors than compression. Those of the study replace both."""
        bending, compression = edition.factors_for(SteelBending), edition.factors_for(self.CHECK)
        different = {name: value for name, value in bending.items() if value != compression.get(name)}
        return self.factor | {name: value for name, value in different.items() if name not in self.factors}

    @cached_property
    def code_check(self) -> AxialCheck | InteractionCheck:
        return self._check_under(self.edition, self.loading.design)

    def reserve(self, loading: Loading) -> Array:
        return self._check_under(self.cold_edition, loading.persistent).multiplier(AMBIENT)

    @cached_property
    def heated(self) -> HeatedSteel | None:
        """The column in its fire, if it is in one."""
        if not self._fire:
            return None
        editions = self.edition, self.real_edition
        return self._fire.heat(self.code_check, self.profile.shape, editions, self.factor)

    @property
    def design_temperature(self) -> Array:
        return self.heated.temperature if self.heated else AMBIENT

    def predict(self) -> Array:
        return self.code_check.predict(self.design_temperature)

    def design(self) -> Design:
        temperature = self.design_temperature
        checked = self.code_check.design(temperature)
        slenderness = reduce(np.maximum, (each.length / each.section.least_radius for each in self.columns))
        slenderness = step("λ", "Slenderness", plainly(slenderness, lambda: self.slenderness or slenderness))
        values = checked.values | {"nominal_resistance": self.code_check.nominal_resistance(temperature)}
        values |= self.loading.values | {"slenderness": slenderness, "temperature": temperature}
        requirements = checked.requirements
        if limit := (self.cold_edition if self.loading.at_limit else self.edition).most_slenderness:
            requirements.append(
                Requirement("Slenderness", self.cold_edition.clause("slenderness"), slenderness, limit)
            )
        design = Design(values, requirements, self._cautions(temperature))
        if not self.heated:
            return design
        return self.heated.added_to(design, self.loading.effects.sizes, _FAILS_UNHEATED)

    def _cautions(self, temperature: Array) -> list[Caution]:
        """The warnings of the code and of the reality. One that several give is said once."""
        cautions, column = self.profile.cautions(), self.columns[0]._replace(temperature=temperature)
        for edition in {each.name: each for each in (self.edition, self.real_edition)}.values():
            cautions += edition.compression_cautions(column)
            cautions += self._check_under(edition, self.loading.design).cautions()
        if self.heated and self.loading.at_limit:
            cold = self._check_under(self.cold_edition, self.loading.persistent)
            cautions += [each for each in cold.cautions() if each.not_checked]
        return list({each.text: each for each in reversed(cautions)}.values())[::-1]

    # Reality side

    @cached_property
    def real(self) -> RealAxial | RealInteraction:
        temperature = self.heated.real_temperature if self.heated else AMBIENT
        return self.code_check.reality(self.real_edition, self.loading.real, temperature)

    def nominal(self) -> dict[str, Array]:
        nominal = self.profile.variables | self.loading.variables | {"model_error": 1.0}
        return nominal | self.heated.variables if self.heated else nominal

    def default_statistics(self) -> Mapping[str, Variable]:
        return self.STATISTICS if self._fire else self.STATISTICS | {"live": LIVE_IN_50_YEARS}

    def _temperature_of(self, x: Sample) -> Array:
        return self.heated.temperature_of(x, self.variables) if self.heated else AMBIENT

    def respond(self, x: Sample) -> dict[str, Array]:
        return {"resistance": self.real.resistance(self.profile.real(x), self._temperature_of(x))}

    def limit_states(self, x: Sample) -> dict[str, Array]:
        return self.real.margins(x, self.profile.real(x), self._temperature_of(x))

    def for_mode(self, name: str) -> Self:
        if not isinstance(self.real, RealInteraction) or len(self.real.modes) == 1:
            return self
        clone = self.model_copy()
        vars(clone)["real"] = self.real._replace(modes={name: self.real.modes[name]})
        return clone

    # For the report

    @classmethod
    def specimen(cls, given: dict[str, Any]) -> Self:
        """The effects of `dead` alone may give the proportions of the test's force and moments."""
        has_dead = any(key.partition(".")[0] == "dead" for key in given)
        column = super().specimen({"live": 0.0} | given if has_dead else given)
        if column._fire:
            column._fire.refuse_incomplete_test(given)
        return column

    @classmethod
    def key_names(cls, given: Mapping[str, Any]) -> Names:
        return super().key_names(given) | MODE_NAMES

    @classmethod
    def dormant_keys(cls, given: Mapping[str, Any], varied: Collection[str]) -> set[str]:
        forces = {key.rpartition(".")[2].casefold() for key in (*cls.flat_keys(given), *varied)}
        return set() if forces & {"m", "m_weak"} else {"unbraced_length", "Cb"}

    def idle_parameters(self) -> tuple[str, ...]:
        idle = self._fire.idle_parameters() if self._fire else tuple(parameters(SteelFire))
        return idle if self.has_moments else (*idle, "unbraced_length", "Cb", "moment_ratio")

    def charts(self, design_point: Sample) -> list[Plot]:
        charts = self.heated.charts(self.joint) if self.heated else []
        if isinstance(self.code_check, InteractionCheck):
            return [*interaction_diagrams(self.code_check, self.design_temperature), *charts]
        return charts

    def assumptions(self) -> list[str]:
        sentences = [
            *self.real.assumptions(),
            message(
                "The length is fixed. Whether the plates are slender is decided once, on nominal values."
            ),
            *(self.heated.fire.assumptions() if self.heated else ()),
            *self.loading.assumptions(),
        ]
        if not self.stated_fields("model_error"):
            sentences.append(
                message(
                    "Steel has no model error unless the study gives one. The JCSS model code has a CoV of "
                    "0.05 on each side, model_error and load_error, which takes some 0.2 off a β of 2.8."
                )
            )
        return sentences
