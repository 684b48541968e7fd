"""What a study says about an expression: its keywords as fields, and the names that its formulas may use."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

from codes import Array
from members.core.errors import InputError, suggest
from members.core.member import Member
from members.core.record import Parameter, parameter
from members.core.stack import assign
from members.input.formula import CONSTANTS, NAME, Formula, parse
from members.input.function import Function
from members.input.keywords import (
    FORMULAS,
    Margin,
    formulas_in,
    own_parameters,
    read_formulas,
    read_number,
    table_of,
    undefined,
)

FACTOR_PREFIXES = ("gamma", "phi", "psi", "γ", "φ", "ϕ", "ψ")
"""A name that only a formula mentions is taken for a factor if it starts so, and else for a parameter."""


class ExpressionInput(Member):
    """The parameters of `Expression`."""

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
        fields = super().read({key: given[key] for key in Member.model_fields if key in given})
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
        tables = {key: getattr(self, key) for key in Member.model_fields}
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

    # The names in the formulas

    def model_post_init(self, _: Any) -> None:
        if not self.variables:
            raise InputError(
                "variables", "there are none. Give each random variable an entry in [variables]."
            )
        if not self.modes:
            raise InputError("limit_state", "the table is empty. Give at least one mode.")
        known = self._defined_names()
        for key, formula in formulas_in(self.given()):
            for name in formula.names:
                if name not in known:
                    fix = "Give it in [member], [factors] or [variables]."
                    raise InputError(key, f"{name!r} is not defined. {fix} {suggest(name, known)}")
            if key.startswith("limit_state") and self._is_comparison(formula):
                raise InputError(
                    key, "a comparison is not a margin. Write g so that failure is g ≤ 0: R - S."
                )
        self._check_order("define", self.definitions)
        self._check_order("design", self.equations)

    def _is_comparison(self, formula: Formula | Function) -> bool:
        if isinstance(formula, Formula) and len(formula.steps) == 1 and formula.steps[0] in self.definitions:
            return parse(self.definitions[formula.names[0]]).is_comparison
        return formula.is_comparison

    def _check_order(self, table: str, formulas: dict[str, str]) -> None:
        pending = dict(formulas)
        for own, text in formulas.items():
            if early := [name for name in self.reached(parse(text).names) if name in pending]:
                problem = f"{early[0]!r} is not worked out yet. An equation may use only those before it."
                raise InputError(f"{table}.{own}", problem)
            del pending[own]

    def reached(self, names: Iterable[str]) -> dict[str, None]:
        """These names, and all that they use through definitions."""
        reached = dict.fromkeys(names)
        for name, text in reversed(self.definitions.items()):
            if name in reached:
                reached |= dict.fromkeys(parse(text).names)
        return reached

    def _defined_names(self) -> dict[str, str]:
        known = dict.fromkeys(CONSTANTS, "a constant")
        for table, role, names in (
            ("variables.", "a variable", self.variables),
            ("factors.", "a factor", self.factors),
            ("design.", "a design equation", self.equations),
            ("define.", "a definition", self.definitions),
            ("", "a parameter", self.numbers),
        ):
            for name in names:
                if not NAME.fullmatch(name):
                    problem = "a formula cannot spell this name. Use letters, digits and _, a letter first."
                    raise InputError(table + name, problem)
                if name in known:
                    raise InputError(
                        table + name, f"{name!r} is already {known[name]}. Rename or remove one."
                    )
                known[name] = role
        return known
