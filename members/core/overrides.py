"""What a user sets over a member's own factors, statistics and correlations: read, checked and varied."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from codes import Array
from members.input.errors import InputError, UnknownName, suggest
from members.input.parameters import Parameter
from members.probability.joint import Correlation
from members.probability.variable import TABLES, Override, Variable, in_unit
from members.records.record import Record, assign

MOST_VARIABLES = 200


def read_factors(factors: Mapping[str, Any]) -> dict[str, Any]:
    try:
        return {name: x if type(x) is float else Parameter(name).read(x) for name, x in factors.items()}
    except InputError as error:
        raise error.under("factors") from None


def check_factors(factors: Mapping[str, float], known: Mapping[str, float]) -> None:
    for name, value in factors.items():
        if name not in known:
            raise InputError(f"factors.{name}", f"this code has no such factor. {suggest(name, known)}")
        if value < 0 or (value == 0 and not name.startswith("psi")):
            raise InputError(f"factors.{name}", f"{value:g} is out of range. Make it greater than 0.")


def read_variables(variables: Mapping[str, Any], units: Mapping[str, str]) -> dict[str, Any]:
    """Each variable's numbers in its bare unit. `units` names all that the member has."""
    if len(variables) > MOST_VARIABLES:
        raise InputError(
            "variables", f"{len(variables)} variables are past the limit of {MOST_VARIABLES}. Use fewer."
        )
    found = {}
    for name, fields in variables.items():
        if name not in units:
            raise UnknownName(f"variables.{name}", f"this variable is not known. {suggest(name, units)}")
        try:
            found[name] = in_unit(fields, units[name])
        except InputError as error:
            raise error.under(f"variables.{name}") from None
    return found


def check_pairs(correlations: tuple[Correlation, ...], known: Mapping[str, str]) -> None:
    seen = set()
    for number, each in enumerate(correlations, 1):
        key = f"correlation.{number}.between"
        for name in each.between:
            if name not in known:
                raise InputError(key, f"{name!r} is not a variable. {suggest(name, known)}")
        if frozenset(each.between) in seen:
            raise InputError(key, "this pair is given twice. Remove one.")
        seen.add(frozenset(each.between))


def overridden(
    statistics: Mapping[str, Variable], overrides: Mapping[str, Override], result_name: Callable[[str], str]
) -> dict[str, Variable]:
    """A member's statistics under the fields of `[variables]`."""
    found = dict(statistics)
    for name, override in overrides.items():
        if result_name(name) not in found:
            problem = f"this member, as it is given, has no such variable. {suggest(name, found)}"
            raise InputError(f"variables.{name}", problem)
        found[result_name(name)] = found[result_name(name)].overridden(override)
    return found


def over_period(statistics: Mapping[str, Variable], years: Array) -> dict[str, Variable]:
    """The statistics, with each maximum converted to a period of so many years."""
    return {
        name: each if each.years is None else replace(each, over=years) for name, each in statistics.items()
    }


def correlations(
    defaults: Mapping[tuple[str, str], float],
    given: tuple[Correlation, ...],
    result_name: Callable[[str], str],
) -> tuple[dict[tuple[str, str], Array], dict[tuple[str, str], Array]]:
    """The linear correlations and those of ranks, once the study's have replaced the member's."""

    def pair(names: tuple[str, str]) -> tuple[str, str]:
        first, second = sorted(map(result_name, names))
        return first, second

    spearman = {pair(each.between): each.spearman for each in given if each.spearman is not None}
    pearson: dict[tuple[str, str], Array] = {pair(names): value for names, value in defaults.items()}
    pearson |= {pair(each.between): each.pearson for each in given}
    return {names: value for names, value in pearson.items() if names not in spearman}, spearman


def varied(record: Record, path: list[str], value: Array) -> Any:
    """The record with the number at `path` changed, and not validated."""
    field, *rest = path
    if rest:
        value = varied(getattr(record, field) or TABLES[field](), rest, value)
    changed = assign(record, {field: value})
    changed.model_fields_set.add(field)
    return changed
