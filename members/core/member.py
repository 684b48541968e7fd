"""`Member`: all that an analysis asks of a member, whatever its loads and its code."""

from abc import abstractmethod
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from codes import Array
from codes.combinations import Situation
from members.core import overrides
from members.core.display import page, table
from members.core.random_variables import RandomVariables
from members.core.random_variables import Sample as Sample
from members.core.verification import Caution, Design, Verification, unusual
from members.input.errors import InputError, match
from members.input.parameters import Parameter, parameter
from members.probability.joint import Correlation, Joint
from members.probability.marginal import Marginal
from members.probability.variable import Override, Variable
from members.records.record import Record, parameters, with_keys
from members.records.symbols import Label, Names
from reports.records.drawing import Drawing
from reports.records.plot import Plot

if TYPE_CHECKING:
    from members.core.model import Model

DEFAULT_YEARS = 50.0
"""The period of β where none is given, and of the load statistics that state none."""


class Member(Record):
    """A member with a design side, `check()`, and a reality side, `model()`. It brings its own loads.

    A subclass declares its parameters and tables, and writes the five abstract methods. To take the shared
    loads and an edition of a code, derive from `StructuralMember` instead.

    Any float may be an array with one entry for each case, so the methods use element-wise NumPy alone. What
    follows from the parameters goes in a `cached_property`, and what they must satisfy in `refusals`.
    """

    TYPE: ClassVar[str]
    """The member's name in a study file."""
    TITLE: ClassVar[str]
    EXAMPLE: ClassVar[dict[str, Any]]
    """Parameters of a typical member, which `calibrate describe` shows."""
    FACTORS: ClassVar[dict[str, dict[str, float]]] = {}
    """For each `code`, its partial factors. A member that asks an edition for them leaves this empty."""
    STATISTICS: ClassVar[dict[str, Variable]] = {}
    CORRELATIONS: ClassVar[dict[tuple[str, str], float]] = {}
    LOADS: ClassVar[tuple[str, ...]] = ()
    """The variables that are loads of its own."""
    MODES: ClassVar[tuple[str, ...]] = ()
    """Modes among which the parameters choose. These are reported by name even when they stand alone."""
    VALUES: ClassVar[dict[str, Label]] = {}
    """Every figure of `design`, `respond` and `failure_shares`."""
    NAMES: ClassVar[Names] = {}
    """The symbol and the name that a report gives a key. Any other key is written much as it is typed."""
    CHECKS_LEFT_OUT: ClassVar[str] = ""
    """A sentence for the first sheet, on the checks that a design needs and this member does not make."""
    SCHEDULED: ClassVar[tuple[str, ...]] = ()
    """The few parameters and values that matter in a schedule. Those that a case lacks are left out."""
    UNCOPIED = ("random_variables",)

    variables: dict[str, Override] = parameter("Statistics that replace the member's own", default={})
    correlation: tuple[Correlation, ...] = parameter("Correlations between variables", default=())
    period_of_beta: float | None = parameter(
        "Period of β, which is given as `years`", default=None, least=1e-6, most=1e6
    )
    factors: dict[str, float] = parameter("Partial factors that replace the code's values", default={})

    # What a subclass writes

    @abstractmethod
    def design(self) -> Design:
        """The code's checks: nominal values, partial factors and the code's formulas."""

    @abstractmethod
    def predict(self) -> Array:
        """The code's own figure for the first entry of `respond`, with no partial factor."""

    @abstractmethod
    def nominal(self) -> dict[str, Array]:
        """The nominal value of each variable that this member has."""

    @abstractmethod
    def respond(self, x: Sample) -> dict[str, Array]:
        """What the real member does, before model error. The first entry is what a test would measure,
        usually `resistance`. A boolean entry is named `…_share`."""

    @abstractmethod
    def limit_states(self, x: Sample) -> dict[str, Array]:
        """g of each failure mode of a series system, with no partial factor. Failure is g ≤ 0."""

    # What a subclass may change

    def default_statistics(self) -> Mapping[str, Variable]:
        """`STATISTICS`, adjusted where they depend on the parameters."""
        return self.STATISTICS

    def for_mode(self, name: str) -> Self:
        """A member with this failure mode, and without the others if that saves work."""
        return self

    def case_traits(self) -> list[Array]:
        """Masks over a stack. Cases that differ in any of them have different modes, and are solved apart."""
        return []

    def failure_shares(self, x: Sample) -> dict[str, Array]:
        """Events, named `…_share`, whose probability given failure is reported among the values."""
        return {}

    def required_resistance(self) -> Array:
        """The unfactored resistance that the code asks for each unit of load: a measure of material."""
        nominal = self.nominal()
        load = sum(nominal[name] for name in self.LOADS)
        return self.design().requirements[0].utilisation * self.predict() / load

    def idle_parameters(self) -> tuple[str, ...]:
        """Parameters whose defaults play no part in this member, and so are left out of a report."""
        return ()

    @classmethod
    def dormant_keys(cls, given: Mapping[str, Any], varied: Collection[str]) -> set[str]:
        """Keys that mean nothing in any case with the `given` keys and the `varied` ones. A column with such
        a header is a label, and such a key at the top of a study is for other groups."""
        return set()

    def assumptions(self) -> list[str]:
        """Sentences for the report: the limit state, and which clauses were and were not validated."""
        return []

    def drawing(self, betas: Mapping[str, float]) -> Drawing | None:
        """A picture of one case, given the β of its modes."""
        return None

    def charts(self, design_point: Sample) -> list[Plot]:
        """Charts of one case, given its variables at the design point if the analysis found one."""
        return []

    @classmethod
    def specimen(cls, given: dict[str, Any]) -> Self:
        """A member tested in a laboratory: its properties are measured, and it needs no design loads."""
        loaded = given.keys() & {*cls.LOADS, "load_ratio"}
        return cls(**given) if loaded else cls(**given, **dict.fromkeys(cls.LOADS, 1.0))

    # The keys of a member that is only partly `given`, as in a study whose design space gives the rest

    @classmethod
    def parameters(cls, given: Mapping[str, Any]) -> dict[str, Parameter]:
        """The member's own parameters, without the tables that every member has."""
        return {name: each for name, each in parameters(cls).items() if name not in Member.model_fields}

    @classmethod
    def flat_keys(cls, keywords: Mapping[str, Any]) -> dict[str, Any]:
        """The same keywords, with a key for each entry of any table that only groups parameters."""
        return dict(keywords)

    @classmethod
    def plain_numbers(cls, given: Mapping[str, Any]) -> list[str]:
        """The parameters that `varied` can set to any float within their range."""
        return [name for name, each in cls.parameters(given).items() if float in each.types]

    @classmethod
    def factors_by_code(cls, given: Mapping[str, Any]) -> Mapping[str, Mapping[str, float]]:
        return cls.FACTORS

    @classmethod
    def factor_names(cls, given: Mapping[str, Any]) -> list[str]:
        return list({name: None for factors in cls.factors_by_code(given).values() for name in factors})

    @classmethod
    def variable_units(cls, given: Mapping[str, Any]) -> dict[str, str]:
        return {name: variable.unit for name, variable in cls.STATISTICS.items()}

    @classmethod
    def value_labels(cls) -> dict[str, Label]:
        return cls.VALUES

    @classmethod
    def all_names(cls) -> Names:
        """The symbol and the name of every key that has its own."""
        return cls.NAMES

    @classmethod
    def key_names(cls, given: Mapping[str, Any]) -> Names:
        """The names of the keys that the member has, `given` its parameters as the results hold them."""
        keys = {
            *cls.parameters({}),
            *cls.variable_units({}),
            *cls.factor_names({}),
            *cls.value_labels(),
            *cls.MODES,
        }
        keys.update(given, _inner_keys(given))
        return {key: each for key, each in cls.all_names().items() if key in keys}

    # The design side

    def check(self) -> Verification:
        """The code checks of this member."""
        return self.cautioned_design().by_case(1)[0]

    def cautioned_design(self) -> Design:
        """`design`, with the warnings about its inputs."""
        with np.errstate(all="ignore"):
            design = self.design()
        slips = unusual(self, may_be_small=self._may_be_small())
        return replace(design, cautions=[*slips, *self._input_cautions(), *design.cautions])

    def _may_be_small(self) -> dict[str, Array]:
        """The keys whose values below the usual range are no slip of units, each with the cases."""
        return {}

    def _input_cautions(self) -> Iterator[Caution]:
        if self.period_of_beta is not None and not self._states_period:
            asked = np.asarray(self.period_of_beta)
            yield Caution(
                "No variable states the period of its maximum, so years converts nothing and β is not for "
                "that period. Give years to each load in [variables] that varies in time.",
                (asked != DEFAULT_YEARS) & (asked != self.reference_period),
            )

    @cached_property
    def factor(self) -> dict[str, Array]:
        """The partial factors in force."""
        return {**self._code_factors(), **self.factors}

    def _code_factors(self) -> Mapping[str, float]:
        return self.FACTORS.get(getattr(self, "code", ""), {})

    # The reality side

    def model(self, mode: str | None = None, leading: str | None = None) -> "Model":
        """The reality side for OpenTURNS: of the whole member, or of one failure `mode`.

        Where loads combine by Turkstra's rule, `leading` names the load at its maximum.
        """
        from members.core.model import Model  # OpenTURNS is slow to load

        loads = self.random_variables.leading_loads()
        leading = match(self._result_name(leading), loads, "leading") if leading else next(iter(loads), None)
        return Model.of(self.limit_states, self.joint(leading), mode)

    def marginals(self, leading: str | None = None) -> dict[str, Marginal]:
        return self.random_variables.marginals(leading)

    def joint(self, leading: str | None = None) -> Joint:
        return self.random_variables.joint(leading)

    @cached_property
    def random_variables(self) -> RandomVariables:
        pairs = overrides.correlations(self.CORRELATIONS, self.correlation, self._result_name)
        return RandomVariables(self.statistics, self.nominal(), *pairs)

    @cached_property
    def statistics(self) -> dict[str, Variable]:
        """The statistics in force. Those that state a period are converted to the period of β."""
        return self._statistics(self.default_statistics())

    def _statistics(self, defaults: Mapping[str, Variable]) -> dict[str, Variable]:
        own = {name: defaults[name] for name in self.nominal()}
        return overrides.over_period(
            overrides.overridden(own, self.variables, self._result_name), self._years
        )

    def _result_name(self, variable: str) -> str:
        """The name in `nominal` of a variable that a study may call by another."""
        return variable

    def restated(self, statistics: Mapping[str, Variable]) -> Self:
        """The same design, with other statistics in force for some variables."""
        clone = self.model_copy()
        vars(clone)["statistics"] = {**self.statistics, **statistics}
        return clone

    @property
    def design_situation(self) -> Situation:
        return Situation.PERSISTENT

    @property
    def reference_period(self) -> float | None:
        """Years over which the load statistics are maxima. It is None where they are over no known period."""
        return self._years if self._states_period else DEFAULT_YEARS

    @property
    def _years(self) -> Array:
        return DEFAULT_YEARS if self.period_of_beta is None else self.period_of_beta

    @property
    def _states_period(self) -> bool:
        return any(variable.years is not None for variable in self.statistics.values())

    def beta_ceiling(self) -> Array:
        """The β that no design can pass: a normal resistance error is zero that many deviations out."""
        for name, error in self.marginals().items() if self.STATISTICS else ():
            is_normal = type(error) is Marginal and error.distribution == "normal"
            if is_normal and name in ("resistance_error", "model_error"):
                with np.errstate(divide="ignore"):
                    return np.divide(error.mean, error.std)
        return np.inf

    # Input

    def __init__(self, /, **given: Any) -> None:
        if "years" in given and not self._has_parameter("years", given):
            if given.get("period_of_beta") is not None:
                raise InputError("years", "the period of β is given twice. Remove one.")
            period = replace(parameters(Member)["period_of_beta"], name="years")
            given["period_of_beta"] = period.read(given.pop("years"))
        super().__init__(**given)
        if self.factors and (own := self._code_factors()):
            overrides.check_factors(self.factors, own)
        for name, override in self.variables.items():
            if self.STATISTICS and override.nominal is not None:
                problem = "the member's parameters give it. Set it there."
                raise InputError(f"variables.{name}.nominal", problem)
        if self.correlation:
            overrides.check_pairs(self.correlation, self.variable_units(given))

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        fields = super().read(given)
        if isinstance(fields.get("factors"), dict):
            fields["factors"] = overrides.read_factors(fields["factors"])
        if isinstance(fields.get("variables"), dict) and fields["variables"]:
            fields["variables"] = overrides.read_variables(fields["variables"], cls.variable_units(given))
        return fields

    @classmethod
    def _has_parameter(cls, name: str, given: Mapping[str, Any]) -> bool:
        return name in parameters(cls)

    def varied(self, changes: Mapping[str, Array]) -> Self:
        """A stack with parameters, factors or "variable.field" numbers changed, and not validated."""
        keys: dict[str, Any] = {"factors": dict(self.factors), "variables": dict(self.variables)}
        for key, value in changes.items():
            name, *path = key.split(".")
            if path and key not in parameters(type(self)):
                keys["variables"][name] = overrides.varied(
                    keys["variables"].get(name) or Override(), path, value
                )
            elif key in self.factor:
                keys["factors"][key] = value
            else:
                keys[key] = value
        return with_keys(self, keys)

    def parameters_in_force(self) -> list[tuple[Parameter, Any]]:
        """Each parameter that plays a part, with its value. Those that were given come first."""
        given, idle = self.given(), self.idle_parameters()
        return [
            (each, given.get(name, each.default))
            for name, each in sorted(self.parameters(given).items(), key=lambda item: item[0] not in given)
            if name in given or name not in idle
        ]

    def _repr_html_(self) -> str:
        inputs = [
            (each.name, value, each.unit, each.description)
            for each, value in self.parameters_in_force()
            if value not in (None, (), {})
        ]
        variables = [
            (name, each.distribution, each.nominal, each.mean, each.std, self.statistics[name].unit)
            for name, each in self.marginals().items()
        ]
        return page(
            table(self.TITLE, ("Parameter", "Value", "Unit", "Meaning"), inputs),
            table("Partial factors", list(self.factor), [[*self.factor.values()]]),
            table("Variables", ("Name", "Distribution", "Nominal", "Mean", "Deviation", "Unit"), variables),
        )


def positive(value: Array) -> Array:
    """A size or strength kept just above zero, so that g stays finite far out in a tail."""
    return np.maximum(value, 1e-6)


def _inner_keys(table: Mapping[str, Any]) -> Iterator[str]:
    """The keys of the values in a table, however deep they lie."""
    for key, value in table.items():
        yield from _inner_keys(value) if isinstance(value, dict) else [key]
