"""The names in the formulas of an expression: each must be defined once, and before it is used."""

from collections.abc import Iterable, Mapping
from typing import Any

from members.input.errors import InputError, suggest
from members.input.formula import CONSTANTS, NAME, Formula, parse
from members.input.function import Function
from members.input.keywords import formulas_in, own_parameters, table_of


def check_names(given: Mapping[str, Any]) -> None:
    """Refuse an expression in which a name is unknown, ambiguous, or used before it is worked out."""
    known, definitions = _defined_names(given), table_of(given, "define")
    for key, formula in formulas_in(given):
        for name in formula.names:
            if name not in known:
                fix = "Give it in [member], [factors] or [variables]."
                raise InputError(key, f"{name!r} is not defined. {fix} {suggest(name, known)}")
        if key.startswith("limit_state") and _is_comparison(formula, definitions):
            raise InputError(key, "a comparison is not a margin. Write g so that failure is g ≤ 0: R - S.")
    for table in ("define", "design"):
        pending = dict(table_of(given, table))
        for own, text in table_of(given, table).items():
            if early := [name for name in reached(parse(text).names, definitions) if name in pending]:
                problem = f"{early[0]!r} is not worked out yet. An equation may use only those before it."
                raise InputError(f"{table}.{own}", problem)
            del pending[own]


def reached(names: Iterable[str], definitions: Mapping[str, str]) -> dict[str, None]:
    """These names, and all that they use through the definitions."""
    found = dict.fromkeys(names)
    for name, text in reversed(list(definitions.items())):
        if name in found:
            found |= dict.fromkeys(parse(text).names)
    return found


def _is_comparison(formula: Formula | Function, definitions: Mapping[str, str]) -> bool:
    if isinstance(formula, Formula) and len(formula.steps) == 1 and formula.steps[0] in definitions:
        return parse(definitions[formula.names[0]]).is_comparison
    return formula.is_comparison


def _defined_names(given: Mapping[str, Any]) -> dict[str, str]:
    """What each name stands for."""
    known = dict.fromkeys(CONSTANTS, "a constant")
    for table, role, names in (
        ("variables.", "a variable", table_of(given, "variables")),
        ("factors.", "a factor", table_of(given, "factors")),
        ("design.", "a design equation", table_of(given, "design")),
        ("define.", "a definition", table_of(given, "define")),
        ("", "a parameter", own_parameters(given)),
    ):
        for name in names:
            if not NAME.fullmatch(name):
                problem = "a formula cannot spell this name. Use letters, digits and _, a letter first."
                raise InputError(table + name, problem)
            if name in known:
                raise InputError(table + name, f"{name!r} is already {known[name]}. Rename or remove one.")
            known[name] = role
    return known
