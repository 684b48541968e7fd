"""A user's own limit state, written as formulas or as Python functions."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, reduce
from typing import ClassVar, Self

import numpy as np

from codes import Array
from codes.steps import INPUT, step
from members.core.errors import InputError
from members.core.member import Label, Sample
from members.core.stack import assign
from members.core.verification import Caution, Design
from members.input.expression_input import ExpressionInput
from members.input.formula import parse
from members.input.function import Function
from members.input.keywords import formulas_in, used_by
from members.probability.supplied import Supplied
from members.probability.variable import Variable


class Expression(ExpressionInput):
    """Limit states and design equations as formulas of variables, factors and parameters.

    It is built as `Expression(limit_state=..., design=..., variables=..., factors=..., a=0.5)`: any
    further keyword is a parameter. The formulas carry no units, so all numbers must be in consistent ones.
    """

    TYPE = "expression"
    TITLE = "Limit state"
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
        "limit_state": ("", "Limit state"),
        "design": ("", "Design equations"),
        "define": ("", "Definitions"),
        "resistance": ("", "Resistance"),
    }

    # Design side

    @cached_property
    def factor(self) -> dict[str, Array]:
        return self.factors

    @cached_property
    def fixed(self) -> dict[str, Array]:
        """All that is not random: parameters, factors and what the design equations give."""
        fixed = _inputs(self.numbers, "Parameter") | _inputs(self.factors, "Partial factor")
        nominal = _inputs(self.nominal(), "Nominal value")
        for name, text in self.equations.items():
            fixed[name] = step(name, "Design equation", +self._value(text, fixed | nominal))
        return fixed

    def _value(self, text: str, values: dict[str, Array]) -> Array:
        """One formula, with the definitions that it needs."""
        return parse(text)(self._defined(values, self.reached(parse(text).names)))

    def _defined(self, values: dict[str, Array], needed: Container[str]) -> dict[str, Array]:
        for name, text in self.definitions.items():
            if name in needed:
                values[name] = step(name, "Definition", parse(text)(values))
        return values

    def design(self) -> Design:
        values = {name: self.fixed[name] for name in self.equations}
        cautions = [
            Caution(f"The design equation for {name} gives no finite number.", ~np.isfinite(value))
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
            yield Caution(f"No formula uses {', '.join(unused)}.")
        margins = [each for key, each in formulas.items() if key.startswith("limit_state")]
        reached = self.reached(used_by(margins, names))
        for name, variable in self.statistics.items():
            if name not in reached:
                text = (
                    f"{name} is random but reaches no limit state, so it has no part in β. "
                    "In design a variable is its nominal value; in define it stays random."
                )
                yield Caution(text, variable.resolve().std > 0)

    def predict(self) -> Array:
        return next(iter(self.respond(self.nominal()).values()))

    def required_resistance(self) -> Array:
        return next((self.fixed[name] for name in self.equations), np.nan)

    # Reality side

    def _stated_statistics(self) -> dict[str, Variable]:
        found = {}
        for name, override in self.variables.items():
            variable = Variable().overridden(override)
            try:
                found[name] = _with_nominal(variable, variable.stated().nominal)
            except InputError as error:
                raise error.under(f"variables.{name}") from None
        return found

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

    def assumptions(self) -> list[str]:
        modes = [f"{mode} = {text}" for mode, text in self.modes.items()]
        failure = "any of these" if len(modes) > 1 else "this"
        return [
            f"Failure is where {failure} is zero, less, or not a number: {'; '.join(modes)}.",
            *(f"On the random values, {name} = {text}." for name, text in self.definitions.items()),
            *(f"Designed on nominal values with {name} = {text}." for name, text in self.equations.items()),
            "The formulas and their units are the study's own, and were checked against no standard.",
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
