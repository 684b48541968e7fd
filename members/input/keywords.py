"""The keywords of an expression: which are formulas, which are numbers, and what they leave undefined."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from pydantic import InstanceOf

from members.input.errors import InputError, suggest
from members.input.formula import Formula, parse
from members.input.function import Function
from members.input.parameters import Parameter
from reports.records.message import message

TABLES = ("variables", "correlation", "period_of_beta", "factors")
"""The keywords that every member has."""
MOST_MODES = MOST_DEFINITIONS = 200

FORMULAS = {
    "limit_state": Parameter(
        "limit_state",
        message("g, which fails at or below zero; or a table of named modes, a series system"),
        required=True,
        types=(str, dict),
    ),
    "design": Parameter(
        "design",
        message("Design equations by name, in which a variable stands for its nominal value"),
        types=(dict,),
    ),
    "define": Parameter(
        "define", message("Definitions by name, in which a variable stays random"), types=(dict,)
    ),
    "resistance": Parameter("resistance", message("What a test would measure; by default g"), types=(str,)),
}
Margin = str | InstanceOf[Function]


def table_of(given: Mapping[str, Any], key: str) -> Mapping[str, Any]:
    return table if isinstance(table := given.get(key), Mapping) else {}


def own_parameters(given: Mapping[str, Any]) -> list[str]:
    """The keywords that the user made up. A number under `resistance` or `define` is one of them."""
    reserved = {*TABLES, *FORMULAS}
    if not isinstance(given.get("resistance"), str | None):
        reserved.remove("resistance")
    if not isinstance(given.get("define"), Mapping | None):
        reserved.remove("define")
    return [key for key in given if key not in reserved]


def read_number(name: str, value: Any) -> float:
    try:
        return Parameter(name).read("" if value is None else value)
    except InputError:
        if name == "define":
            raise InputError(name, 'each definition needs a name. Write define = { M = "..." }.') from None
        problem = f"a parameter is a finite number with no unit, and {value!r:.60} is not one."
        raise InputError(name, f"{problem} If another key was meant: {suggest(name, FORMULAS)}") from None


def read_formulas(key: str, value: Any) -> Any:
    if isinstance(value, Mapping):
        return {name: _read_formula(f"{key}.{name}", text) for name, text in value.items()}
    if key == "design":
        raise InputError(key, 'each equation needs a name. Write design = { z = "..." }.')
    return _read_formula(key, value)


def _read_formula(key: str, value: Any) -> Margin:
    if key.startswith("limit_state") and (callable(value) or isinstance(value, Function)):
        try:
            return value if isinstance(value, Function) else Function(value)
        except InputError as error:
            raise error.under(key) from None
    if type(value) not in (str, int, float):
        raise InputError(key, f"{value!r:.60} is not a formula. Write one in quotes.")
    return str(value)


def formulas_in(given: Mapping[str, Any]) -> Iterator[tuple[str, Formula | Function]]:
    """Every formula with its key."""
    for table, what, most in (
        ("limit_state", "modes", MOST_MODES),
        ("define", "definitions", MOST_DEFINITIONS),
    ):
        if (count := len(table_of(given, table))) > most:
            raise InputError(
                table, f"{count:,} {what} are past the limit of {most}. Join some in one formula."
            )
    for table in ("design", "define", "limit_state", "resistance"):
        named = {f"{table}.{name}": text for name, text in table_of(given, table).items()}
        for key, text in (named or {table: None if table == "define" else given.get(table)}).items():
            if isinstance(text, str | Function) or callable(text):
                margin = text if isinstance(text, str) else _read_formula(key, text)
                try:
                    yield key, parse(margin) if isinstance(margin, str) else margin
                except InputError as error:
                    raise error.under(key) from None


def used_by(formulas: Iterable[Formula | Function], names: list[str]) -> set[str]:
    """The `names` that the formulas mention, or that the functions take as arguments."""
    used: set[str] = set()
    for each in formulas:
        used.update(filter(each.takes, names) if isinstance(each, Function) else each.names)
    return used.intersection(names)


def undefined(given: Mapping[str, Any]) -> list[str]:
    """Names that the formulas use and that a design space, a search or a table has yet to supply."""
    tables = (table_of(given, key) for key in ("variables", "factors", "design", "define"))
    defined = set(own_parameters(given)).union(*tables)
    return list({name: None for _, each in formulas_in(given) for name in each.names if name not in defined})
