"""The base of every member."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

import numpy as np

from codes import Array
from members.core import overrides
from members.core.display import page, table
from members.core.errors import InputError, match
from members.core.record import Parameter, parameter, parameters
from members.core.stack import assign
from members.core.symbols import Names
from members.core.uncertain import Uncertain
from members.core.verification import Design, Verification, unusual
from members.probability.variable import Override
from reports.records.drawing import Drawing
from reports.records.plot import Plot

if TYPE_CHECKING:
    from members.core.model import Model

Sample = Mapping[str, Array]
"""A value, or an array of values, for each variable of a member."""


class Label(NamedTuple):
    """How a report names one of a member's own figures."""

    description: str
    unit: str = ""


class Member(Uncertain):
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
    LOADS: ClassVar[tuple[str, ...]] = ()
    """The variables that are loads."""
    MODES: ClassVar[tuple[str, ...]] = ()
    """Modes among which the parameters choose. These are reported by name even when they stand alone."""
    VALUES: ClassVar[dict[str, Label]] = {}
    """Every figure of `design`, `respond` and `failure_shares`."""
    NAMES: ClassVar[Names] = {}
    """The symbol and the name that a report gives a key. Any other is written much as it is typed."""

    factors: dict[str, float] = parameter("Partial factors, over the code's own", default={})

    # What a subclass writes

    @abstractmethod
    def design(self) -> Design:
        """The code's checks: nominal values, partial factors and the code's formulas."""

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

    def idle_parameters(self) -> tuple[str, ...]:
        """Parameters whose defaults play no part in this member, and so are left out of a report."""
        return ()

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


def positive(value: Array) -> Array:
    """A size or strength kept just above zero, so that g stays finite far out in a tail."""
    return np.maximum(value, 1e-6)


def _fields(table: Mapping[str, Any]) -> Iterator[str]:
    """The keys of its values, however deep."""
    for key, value in table.items():
        yield from _fields(value) if isinstance(value, dict) else [key]
