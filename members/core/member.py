"""The base of every member."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

import numpy as np

from codes import Array
from members.core import overrides
from members.core.chart import Chart
from members.core.display import page, table
from members.core.drawing import Drawing
from members.core.errors import InputError, match, suggest
from members.core.record import Parameter, Record, parameter, parameters
from members.core.stack import assign
from members.core.symbols import Names
from members.core.verification import Caution, Design, Verification, unusual
from members.probability.joint import Correlation, Joint
from members.probability.marginal import Marginal
from members.probability.variable import Override, Variable

if TYPE_CHECKING:
    from members.core.model import Model

Sample = Mapping[str, Array]
"""A value, or an array of values, for each variable of a member."""

_RESISTANCE_ERRORS = ("resistance_error", "model_error")
DEFAULT_YEARS = 50.0
"""The period of β where none is given, and of the load statistics that state none."""
POINT_IN_TIME = 0.0
"""The `reference_period` of loads as they stand at the moment of a fire."""


class Label(NamedTuple):
    """How a report names one of a member's own figures."""

    description: str
    unit: str = ""


class Member(Record):
    """A structural member under one code: a design side, `check()`, and a reality side, `model()`.

    A subclass declares its parameters and tables, and writes `design`, `nominal`, `limit_states`,
    `respond` and `predict`. Any float field may hold an array with one entry a case (see `stack`), so
    these methods use element-wise NumPy alone. What follows from the parameters goes in a
    `cached_property`; ranges are checked in `model_post_init`, which sees one case at a time.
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
    """The variables that are loads."""
    MODES: ClassVar[tuple[str, ...]] = ()
    """Modes among which the parameters choose. These are reported by name even when they stand alone."""
    UNCOPIED = ("_resolved",)
    VALUES: ClassVar[dict[str, Label]] = {}
    """Every figure of `design`, `respond` and `failure_shares`."""
    NAMES: ClassVar[Names] = {}
    """The symbol and the name that a report gives a key. Any other is written much as it is typed."""

    factors: dict[str, float] = parameter("Partial factors, over the code's own", default={})
    variables: dict[str, Override] = parameter("Statistics, over the member's own", default={})
    correlation: tuple[Correlation, ...] = parameter("Correlations between variables", default=())
    period_of_beta: float | None = parameter(
        "Period of β, which is given as `years`", default=None, least=1e-6, most=1e6
    )

    # What a subclass writes

    @abstractmethod
    def design(self) -> Design:
        """The code's checks: nominal values, partial factors and the code's formulas."""

    @abstractmethod
    def nominal(self) -> dict[str, Array]:
        """The nominal value of each variable that this member has."""

    @abstractmethod
    def limit_states(self, x: Sample) -> dict[str, Array]:
        """g of each failure mode of a series system, with no partial factor. Failure is g ≤ 0."""

    @abstractmethod
    def respond(self, x: Sample) -> dict[str, Array]:
        """What the real member does, before model error. The first entry is what a test would measure,
        usually `resistance`. A boolean entry is named `…_share`."""

    @abstractmethod
    def predict(self) -> Array:
        """The code's own figure for the first entry of `respond`, with no partial factor."""

    # What a subclass may change

    def default_statistics(self) -> Mapping[str, Variable]:
        """`STATISTICS`, adjusted where they depend on the parameters."""
        return self.STATISTICS

    def own_name(self, variable: str) -> str:
        """The name in `nominal` of a variable that a study may call by another."""
        return variable

    def for_mode(self, name: str) -> Self:
        """A member with this failure mode, and without the others if that saves work."""
        return self

    def failure_shares(self, x: Sample) -> dict[str, Array]:
        """Events, named `…_share`, whose probability given failure is reported among the values."""
        return {}

    def required_resistance(self) -> Array:
        """The unfactored resistance that the code asks for each unit of load: a measure of material."""
        nominal = self.nominal()
        load = sum(nominal[name] for name in self.LOADS)
        return self.design().requirements[0].utilisation * self.predict() / load

    @property
    def reference_period(self) -> float | None:
        """Years over which the load statistics are maxima; None where that is unknown."""
        return self._years if self._states_period else DEFAULT_YEARS

    def beta_ceiling(self) -> Array:
        """The β that no design can pass: a normal resistance error is zero that many deviations out."""
        errors = [
            each for name, each in self.marginals().items() if name in _RESISTANCE_ERRORS and self.STATISTICS
        ]
        normal = [each for each in errors if type(each) is Marginal and each.distribution == "normal"]
        with np.errstate(divide="ignore"):
            return np.divide(normal[0].mean, normal[0].std) if normal else np.inf

    def idle_parameters(self) -> tuple[str, ...]:
        """Parameters whose defaults play no part in this member, and so are left out of a report."""
        return ()

    def assumptions(self) -> list[str]:
        """Sentences for the report: the limit state, and which clauses were and were not validated."""
        return []

    def drawing(self, betas: Mapping[str, float]) -> Drawing | None:
        """A picture of one case, given the β of its modes."""
        return None

    def charts(self, design_point: Sample) -> list[Chart]:
        """Charts of one case, given its variables at the design point if the analysis found one."""
        return []

    @classmethod
    def specimen(cls, given: dict[str, Any]) -> Self:
        """A member tested in a laboratory: its properties are measured, and it needs no design loads."""
        loaded = given.keys() & {*cls.LOADS, "load_ratio"}
        return cls(**given) if loaded else cls(**given, **dict.fromkeys(cls.LOADS, 1.0))

    @classmethod
    def parameters(cls, given: Mapping[str, Any]) -> dict[str, Parameter]:
        """The member's own parameters. This and those below answer for a member that is partly `given`."""
        return {name: each for name, each in parameters(cls).items() if name not in Member.model_fields}

    @classmethod
    def plain_numbers(cls, given: Mapping[str, Any]) -> list[str]:
        """The parameters that `varied` can set to any float within their range."""
        fields = parameters(cls)
        return [
            name
            for name, each in cls.parameters(given).items()
            if float in each.types and fields.get(name) == each and not cls.model_fields[name].metadata
        ]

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
    def key_names(cls, given: Mapping[str, Any]) -> Names:
        """Those of the keys that the member can have, `given` its parameters as the results hold them."""
        keys = {*cls.parameters({}), *cls.variable_units({}), *cls.factor_names({}), *cls.VALUES, *cls.MODES}
        keys.update(given, _fields(given))
        return {key: each for key, each in cls.NAMES.items() if key in keys}

    # What every member gets

    def check(self) -> Verification:
        """The code checks of this member."""
        return self.check_cases(1)[0]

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

    def check_cases(self, size: int) -> list[Verification]:
        """The code checks of a stack of `size` cases."""
        return self.cautioned_design().by_case(size)

    def cautioned_design(self) -> Design:
        """`design`, with the warnings about inputs that every member gets."""
        with np.errstate(all="ignore"):
            design = self.design()
        return replace(design, cautions=[*unusual(self), *self._input_cautions(), *design.cautions])

    def _input_cautions(self) -> Iterator[Caution]:
        if self.period_of_beta is not None and not self._states_period:
            text = (
                "No variable states the period of its maximum, so years converts nothing and β is not for "
                "that period. Give years to each load in [variables] that varies in time."
            )
            asked = np.asarray(self.period_of_beta)
            yield Caution(text, (asked != DEFAULT_YEARS) & (asked != self.reference_period))

    def model(self, mode: str | None = None, leading: str | None = None) -> "Model":
        """The reality side for OpenTURNS: of the whole member, or of one failure `mode`.

        Where loads combine by Turkstra's rule, `leading` names the load at its maximum.
        """
        from members.core.model import Model

        loads = self.leading_loads()
        joint = self.joint(
            match(self.own_name(leading), loads, "leading") if leading else next(iter(loads), None)
        )
        return Model.of(self.limit_states, joint, mode)

    @cached_property
    def factor(self) -> dict[str, Array]:
        """The partial factors in force."""
        return {**self._code_factors(), **self.factors}

    def _code_factors(self) -> Mapping[str, float]:
        return self.FACTORS.get(getattr(self, "code", ""), {})

    @cached_property
    def statistics(self) -> dict[str, Variable]:
        """The statistics in force."""
        return self._carried_statistics()

    def _carried_statistics(self) -> dict[str, Variable]:
        """Those that state a period are carried to the period of β."""
        return {
            name: variable if variable.years is None else replace(variable, over=self._years)
            for name, variable in self._stated_statistics().items()
        }

    @property
    def _years(self) -> Array:
        return DEFAULT_YEARS if self.period_of_beta is None else self.period_of_beta

    @property
    def _states_period(self) -> bool:
        return any(variable.years is not None for variable in self.statistics.values())

    def _stated_statistics(self) -> dict[str, Variable]:
        """The member's own, under `variables`."""
        defaults, names = self.default_statistics(), self.nominal()
        if unused := [name for name in self.variables if self.own_name(name) not in names]:
            problem = f"this member, as it is given, has no such variable. {suggest(unused[0], names)}"
            raise InputError(f"variables.{unused[0]}", problem)
        found = {name: defaults[name] for name in names}
        for name, override in self.variables.items():
            found[self.own_name(name)] = found[self.own_name(name)].overridden(override)
        return found

    def marginals(self, leading: str | None = None) -> dict[str, Marginal]:
        """Each variable's distribution; while a load is `leading`, the others are at a point in time."""
        found = dict(self._resolved)
        for name, variable in self.statistics.items():
            if variable.point_in_time and leading not in (None, name):
                found[name] = _resolved(variable.point_in_time, found[name].nominal, f"{name}.point_in_time")
        return found

    @cached_property
    def _resolved(self) -> dict[str, Marginal]:
        nominal = self.nominal()
        return {name: _resolved(variable, nominal[name], name) for name, variable in self.statistics.items()}

    def restated(self, statistics: Mapping[str, Variable]) -> Self:
        """The same design, with other statistics in force for some variables."""
        clone = self.model_copy()
        vars(clone)["statistics"] = {**self.statistics, **statistics}
        return clone

    def leading_loads(self) -> list[str]:
        """The loads that lead in turn under Turkstra's rule. A load of zero never does."""
        names = [name for name, variable in self.statistics.items() if variable.point_in_time]
        marginals = self.marginals() if names else {}
        return [
            name for name in names if np.any(marginals[name].mean != 0) or np.any(marginals[name].std > 0)
        ]

    @property
    def pearson(self) -> dict[tuple[str, str], Array]:
        """The linear correlations in force."""
        pairs = [*self.CORRELATIONS.items(), *((each.between, each.pearson) for each in self.correlation)]
        by_rank = self.spearman
        return {pair: value for pair, value in self._by_pair(pairs).items() if pair not in by_rank}

    @property
    def spearman(self) -> dict[tuple[str, str], Array]:
        """The correlations of ranks in force."""
        return self._by_pair(
            [(each.between, each.spearman) for each in self.correlation if each.spearman is not None]
        )

    def _by_pair(self, pairs: list[tuple[tuple[str, str], Array]]) -> dict[tuple[str, str], Array]:
        named = [(sorted(map(self.own_name, pair)), value) for pair, value in pairs]
        return {(first, second): value for (first, second), value in named}

    def joint(self, leading: str | None = None) -> Joint:
        """The variables with their correlations."""
        return Joint.of(self.marginals(leading), self.pearson, self.spearman)

    def varied(self, changes: Mapping[str, Array]) -> Self:
        """A stack with parameters, factors or "variable.field" numbers changed, and not validated."""
        fields: dict[str, Any] = {"factors": dict(self.factors), "variables": dict(self.variables)}
        for key, value in changes.items():
            name, *path = key.split(".")
            if path:
                fields["variables"][name] = overrides.varied(
                    fields["variables"].get(name) or Override(), path, value
                )
            elif key in self.factor:
                fields["factors"][key] = value
            else:
                fields[key] = value
        return assign(self, fields)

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
        return name in cls.model_fields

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
                raise InputError(
                    f"variables.{name}.nominal", "the member's parameters give it. Set it there."
                )
        if self.correlation:
            overrides.check_pairs(self.correlation, self.variable_units(given))


def _resolved(variable: Variable, nominal: Array, key: str) -> Marginal:
    try:
        return variable.resolve(nominal)
    except InputError as error:
        raise error.under(f"variables.{key}") from None


def positive(value: Array) -> Array:
    """A size or strength kept just above zero, so that g stays finite far out in a tail."""
    return np.maximum(value, 1e-6)


def _fields(table: Mapping[str, Any]) -> Iterator[str]:
    """The keys of its values, however deep."""
    for key, value in table.items():
        yield from _fields(value) if isinstance(value, dict) else [key]
