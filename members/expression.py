"""A user's own limit state, written as formulas or as Python functions."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, reduce
from typing import Any, ClassVar, Self

import numpy as np

from codes import Array
from codes.steps import INPUT, step
from members.core.member import Member, Sample
from members.core.overrides import over_period
from members.core.verification import Caution, Design
from members.input.errors import InputError
from members.input.formula import CONSTANTS, parse
from members.input.formula_names import check_names, reached
from members.input.function import Function
from members.input.keywords import (
    FORMULAS,
    TABLES,
    Margin,
    formulas_in,
    own_parameters,
    read_formulas,
    read_number,
    table_of,
    undefined,
    used_by,
)
from members.input.parameters import Parameter, parameter
from members.probability.supplied import Supplied
from members.probability.variable import Variable
from members.records.record import assign
from members.records.symbols import Label, Symbol
from reports.records.message import message

FACTOR_PREFIXES = ("gamma", "phi", "psi", "γ", "φ", "ϕ", "ψ")
"""A name that only a formula mentions is taken for a factor if it starts so, and else for a parameter."""


class Expression(Member):
    """Limit states and design equations as formulas of variables, factors and parameters.

    It is built as `Expression(limit_state=..., design=..., variables=..., factors=..., a=0.5)`: any
    further keyword is a parameter. The formulas carry no units, so all numbers must be in consistent ones.
    """

    TYPE = "expression"
    TITLE = message("Limit state")
    EXAMPLE: ClassVar = {
        "limit_state": "z*R - (1-a)*G - a*Q",
        "design": {"z": "((1-a)*gamma_g*G + a*gamma_q*Q) / (phi*R)"},
        "a": 0.5,
        "factors": {"phi": 0.9, "gamma_g": 1.35, "gamma_q": 1.5},
        "variables": {
            "R": {"distribution": "lognormal", "nominal": 1, "bias": 1.1, "cov": 0.12},
            "G": {"distribution": "normal", "nominal": 1, "bias": 1.05, "cov": 0.1},
            "Q": {"distribution": "gumbel", "nominal": 1, "bias": 1.0, "cov": 0.25},
        },
    }
    VALUES: ClassVar = {
        "g": Label("Limit state"),
        "resistance": Label("Resistance"),
        "nominal_resistance": Label("Resistance at nominal values"),
    }
    NAMES: ClassVar = {
        "limit_state": Symbol("", "Limit state"),
        "design": Symbol("", "Design equations"),
        "define": Symbol("", "Definitions"),
        "resistance": Symbol("", "Resistance"),
    }

    limit_state: Margin | dict[str, Margin] = parameter(FORMULAS["limit_state"].description)
    equations: dict[str, str] = parameter("What is given as `design`", default={})
    definitions: dict[str, str] = parameter("What is given as `define`", default={})
    measured: str | None = parameter("What is given as `resistance`", default=None)
    numbers: dict[str, float] = parameter("The parameters, each given by its own name", default={})

    @property
    def modes(self) -> dict[str, Margin]:
        return self.limit_state if isinstance(self.limit_state, dict) else {"g": self.limit_state}

    # Keywords to fields, and back

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        own = own_parameters(given)
        numbers = {name: read_number(name, given[name]) for name in own}
        fields = super().read({key: given[key] for key in TABLES if key in given})
        texts = {key: given[key] for key in FORMULAS if given.get(key) is not None and key not in own}
        if "limit_state" not in texts:
            raise InputError("limit_state", 'this key is missing. Add one, such as limit_state = "R - S".')
        return fields | {
            "limit_state": read_formulas("limit_state", texts["limit_state"]),
            "equations": read_formulas("design", texts.get("design", {})),
            "definitions": read_formulas("define", texts.get("define", {})),
            "measured": texts.get("resistance"),
            "numbers": numbers,
        }

    def given(self) -> dict[str, Any]:
        texts = {
            "limit_state": self.limit_state,
            "design": self.equations,
            "define": self.definitions,
            "resistance": self.measured,
        }
        tables = {key: getattr(self, key) for key in TABLES}
        return {key: value for key, value in (texts | tables).items() if value} | self.numbers

    def __getattr__(self, name: str) -> Any:
        """A parameter reads as an attribute, as those of other members do."""
        numbers = vars(self).get("numbers", {})
        return numbers[name] if name in numbers else super().__getattr__(name)  # type: ignore[misc]

    @classmethod
    def parameters(cls, given: Mapping[str, Any]) -> dict[str, Parameter]:
        awaited = [name for name in undefined(given) if not name.startswith(FACTOR_PREFIXES)]
        return FORMULAS | {name: Parameter(name, required=True) for name in own_parameters(given) + awaited}

    @classmethod
    def plain_numbers(cls, given: Mapping[str, Any]) -> list[str]:
        """The parameters that are only numbers in the formulas.

        `years` is not one, since it may be the period of β. Nor is a name that the class itself uses.
        """
        taken = {"years", *FORMULAS, *dir(cls), *cls.model_fields}
        return [name for name in cls.parameters(given) if name not in taken]

    @classmethod
    def _has_parameter(cls, name: str, given: Mapping[str, Any]) -> bool:
        return any(name in getattr(each, "arguments", each.names) for _, each in formulas_in(given))

    @classmethod
    def factor_names(cls, given: Mapping[str, Any]) -> list[str]:
        awaited = [name for name in undefined(given) if name.startswith(FACTOR_PREFIXES)]
        return [*table_of(given, "factors"), *awaited]

    @classmethod
    def variable_units(cls, given: Mapping[str, Any]) -> dict[str, str]:
        return dict.fromkeys(table_of(given, "variables"), "")

    def varied(self, changes: Mapping[str, Array]) -> Self:
        numbers = {name: changes.get(name, value) for name, value in self.numbers.items()}
        others = {key: value for key, value in changes.items() if key not in numbers}
        return assign(super().varied(others), {"numbers": numbers})

    def model_post_init(self, _: Any) -> None:
        if not self.variables:
            raise InputError(
                "variables", "there are none. Give each random variable an entry in [variables]."
            )
        if not self.modes:
            raise InputError("limit_state", "the table is empty. Give at least one mode.")
        check_names(self.given())

    # Design side

    @cached_property
    def factor(self) -> dict[str, Array]:
        return self.factors

    @cached_property
    def fixed(self) -> dict[str, Array]:
        """All that is not random: parameters, factors and what the design equations give."""
        return self._designed()

    def _designed(self, scale: float | None = None) -> dict[str, Array]:
        """The `fixed` values. A `scale` multiplies the first design equation, and later ones follow it."""
        fixed = _inputs(self.numbers, message("Parameter")) | _inputs(self.factors, message("Partial factor"))
        nominal = _inputs(self.nominal(), message("Nominal value"))
        for place, (name, text) in enumerate(self.equations.items()):
            fixed[name] = step(name, "Design equation", +self._value(text, fixed | nominal))
            if scale and place == 0:
                fixed[name] = scale * fixed[name]
        return fixed

    @property
    def names(self) -> set[str]:
        """All the names that a formula may use."""
        return {*CONSTANTS, *self.numbers, *self.factors, *self.variables, *self.equations, *self.definitions}

    def at_nominal(self, formula: str) -> Array:
        """The value of a formula, in which each variable is its nominal value."""
        return self._value(formula, self.fixed | self.nominal())

    def _value(self, text: str, values: dict[str, Array]) -> Array:
        """One formula, with the definitions that it needs."""
        return parse(text)(self._defined(values, reached(parse(text).names, self.definitions)))

    def _defined(self, values: dict[str, Array], needed: Container[str]) -> dict[str, Array]:
        for name, text in self.definitions.items():
            if name in needed:
                values[name] = step(name, "Definition", parse(text)(values))
        return values

    def design(self) -> Design:
        values = {name: self.fixed[name] for name in self.equations}
        cautions = [
            Caution(
                message("The design equation for {name} gives no finite number.", name=name),
                ~np.isfinite(value),
            )
            for name, value in values.items()
        ]
        cautions += self._idle_names()
        if self.measured:
            values = {"nominal_resistance": self.predict()} | values
        return Design(values, [], cautions)

    def _idle_names(self) -> Iterator[Caution]:
        names = [*self.variables, *self.numbers, *self.factors, *self.definitions]
        formulas = dict(formulas_in(self.given()))
        used = used_by(formulas.values(), names)
        if unused := [name for name in names if name not in used]:
            yield Caution(message("No formula uses {names}.", names=", ".join(unused)))
        margins = [each for key, each in formulas.items() if key.startswith("limit_state")]
        in_margins = reached(used_by(margins, names), self.definitions)
        for name, variable in self.statistics.items():
            if name not in in_margins:
                text = message(
                    "{name} is random but reaches no limit state, so it has no part in β. "
                    "In design a variable is its nominal value; in define it stays random.",
                    name=name,
                )
                yield Caution(text, variable.resolve().std > 0)

    def predict(self) -> Array:
        return next(iter(self.respond(self.nominal()).values()))

    def required_resistance(self) -> Array:
        """The first design equation, or its reciprocal where a greater value is less safe."""
        if not self.equations:
            return np.nan
        return np.power(self.fixed[next(iter(self.equations))], self.material_power)

    @cached_property
    def material_power(self) -> Array:
        """−1 where the first design equation is a demand, such as an allowed load, and otherwise 1.

        It is a demand if a greater value lowers some margin at the nominal values, and raises none.
        """
        nominal, lowers, raises = self.nominal(), np.False_, np.False_
        with np.errstate(all="ignore"):
            margins, greater = self.limit_states(nominal), self.limit_states(self._designed(1.01) | nominal)
        for mode, margin in margins.items():
            lowers, raises = lowers | (greater[mode] < margin), raises | (greater[mode] > margin)
        return np.where(lowers & ~raises, -1.0, 1.0)

    # Reality side

    def _statistics(self, defaults: Mapping[str, Variable]) -> dict[str, Variable]:
        found = {}
        for name, override in self.variables.items():
            variable = Variable().overridden(override)
            try:
                found[name] = _with_nominal(variable, variable.stated().nominal)
            except InputError as error:
                raise error.under(f"variables.{name}") from None
        return over_period(found, self._years)

    def nominal(self) -> dict[str, Array]:
        return {name: variable.nominal for name, variable in self.statistics.items()}

    def for_mode(self, name: str) -> Self:
        """A mode's formula is worked out alone, or many modes would cost as the square of their number."""
        if not isinstance(self.limit_state, dict):
            return self
        alone = assign(self, {"limit_state": {name: self.limit_state[name]}})
        vars(alone)["fixed"] = self.fixed
        return alone

    def limit_states(self, x: Sample) -> dict[str, Array]:
        values = self._defined({**self.fixed, **x}, self.definitions)
        return {
            mode: g.at(values) if isinstance(g, Function) else parse(g)(values)
            for mode, g in self.modes.items()
        }

    def respond(self, x: Sample) -> dict[str, Array]:
        if self.measured:
            return {"resistance": self._value(self.measured, {**self.fixed, **x})}
        return {"g": reduce(np.minimum, self.limit_states(x).values())}

    # For the report

    @property
    def reference_period(self) -> float | None:
        return super().reference_period if self._states_period else self.period_of_beta

    @property
    def period_is_assumed(self) -> bool:
        """Whether the study gives a period to which no variable was converted."""
        return self.period_of_beta is not None and not self._states_period

    def assumptions(self) -> list[str]:
        modes = "; ".join(f"{mode} = {text}" for mode, text in self.modes.items())
        if len(self.modes) > 1:
            failure = message(
                "Failure is where any of these is zero, less, or not a number: {modes}.", modes=modes
            )
        else:
            failure = message("Failure is where this is zero, less, or not a number: {modes}.", modes=modes)
        definitions, equations = self.definitions.items(), self.equations.items()
        period = message(
            "No variable states the years of its maximum, so nothing was converted: "
            "β is for the period that the statistics describe."
        )
        return [
            failure,
            *([] if self._states_period else [period]),
            *(
                message("On the random values, {name} = {text}.", name=name, text=text)
                for name, text in definitions
            ),
            *(
                message("Designed on nominal values with {name} = {text}.", name=name, text=text)
                for name, text in equations
            ),
            message(
                "The formulas and their units are the study's own, and were checked against no standard."
            ),
        ]


def _inputs(values: Mapping[str, Array], meaning: str) -> dict[str, Array]:
    return {name: step(name, meaning, value, source=INPUT) for name, value in values.items()}


def _with_nominal(variable: Variable, nominal: Array) -> Variable:
    """Beside a mean, a fractile serves only to find the nominal value; now that is known."""
    placed = variable.mean is not None or isinstance(variable.distribution, Supplied)
    return replace(
        variable,
        nominal=nominal,
        fractile=None if placed else variable.fractile,
        point_in_time=variable.point_in_time and _with_nominal(variable.point_in_time, nominal),
    )
