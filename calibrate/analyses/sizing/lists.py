"""The options that members choose from: a list as it is given, a catalogue's sections, or bars that fit."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from calibrate.analyses.analysis import AnalysisTable
from calibrate.space import Template
from calibrate.space.axis import read_value
from codes.en.en1993_1_2 import DENSITY
from members.concrete.bars import bars_that_fit
from members.input import parameters
from members.input.errors import InputError
from members.rc_column import RcColumn
from members.steel.sections import Section, find_section, sections_named

KG_PER_METRE = "kg/m"
_STEEL = DENSITY / 1e6
"""The mass of steel, in kg/m for each mm² of its section."""
_DIAMETER = parameters.Parameter("bar_diameters", unit="mm", least=3, most=60)


class SizingTable(AnalysisTable):
    KEY = "sizing"
    NEEDED = "parameter and options"

    parameter: str = parameters.parameter("What is chosen", default="")
    options: Any = parameters.parameter("The options, in order of preference", default=None)
    by: str | None = parameters.parameter("A label whose members share an option", default=None)
    bar_diameters: Any = parameters.parameter("The bars that As may be made of", "mm", default=None)
    cover: float | None = parameters.parameter("Cover to the stirrup", "mm", default=None, least=5, most=200)

    def model_post_init(self, _: Any) -> None:
        if self.bar_diameters is not None or self.cover is not None:
            self.one_of(("bar_diameters", "cover"), "options")
            if self.parameter.casefold() != "as":
                raise InputError("parameter", 'bar_diameters and cover choose As. Write parameter = "As".')
        elif self.options is None and self.parameter.casefold() != "section":
            fix = "List them, the cheapest first. For real bars, give bar_diameters and cover instead."
            raise InputError("options", f"this key is missing. {fix}")


class Option(NamedTuple):
    """One option, with the `changes` that it makes to a member and the `material` that it takes."""

    name: str | float
    changes: dict[str, Any]
    material: float | None = None
    unit: str = ""


class Source(NamedTuple):
    """What the list of options depends on, besides the widths. Members with one source can share a list."""

    catalogue: Any = None
    code: str = ""
    is_column: bool = False


def source_of(table: SizingTable, template: Template, keys: Mapping[str, Any]) -> tuple[Source, Hashable]:
    """The source of a case that has these `keys`, and its width if bars must fit it."""
    if table.bar_diameters is None:
        return Source(keys.get("catalogue")), None
    if not {"As", "b", "axis_distance"} <= template.keys.keys():
        problem = f"a {template.cls.TYPE} has no width and axis_distance to place bars in. Give options."
        raise InputError("sizing.bar_diameters", problem)
    if keys.get("b") is None:
        raise InputError("b", "this key is missing. Add it.")
    code = keys.get("code") or template.keys["code"].default
    source = Source(None, str(getattr(code, "name", code)), issubclass(template.cls, RcColumn))
    return source, template.keys["b"].read(keys["b"])


def options_of(table: SizingTable, template: Template, source: Source, widths: Sequence[Any]) -> list[Option]:
    """The options of members of one source, in order of preference. There are none if no bars fit."""
    if table.bar_diameters is not None:
        return _bars(table, template, source, widths)
    given = ["*"] if table.options is None else _listed(table.options, "options")
    key = table.parameter
    if not all(isinstance(each, Mapping) for each in given):
        try:
            key = template.parameter(key).name
        except InputError as error:
            problem = "this key is missing. Name what the options are values of."
            raise (error.under("parameter") if key else InputError("parameter", problem)) from None
    try:
        if key == "section" and all(isinstance(each, str) for each in given):
            given = sections_named(given, source.catalogue)
        found = [_option(each, key, template, source) for each in given]
    except InputError as error:
        raise error.under("options") from None
    names = [each.name for each in found]
    if len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        raise InputError("options", f"{twice!r} is listed twice. Remove or rename one.")
    return found


def _listed(given: Any, key: str) -> list[Any]:
    given = given.tolist() if hasattr(given, "tolist") else given
    if not (values := list(given) if isinstance(given, list | tuple | range) else [given]):
        raise InputError(key, "the list is empty. Give at least one value.")
    return values


def _bars(table: SizingTable, template: Template, source: Source, widths: Sequence[float]) -> list[Option]:
    diameters = [_DIAMETER.read(each) for each in _listed(table.bar_diameters, "bar_diameters")]
    options = []
    for bars in bars_that_fit(widths, diameters, table.cover or 0.0, source.code, source.is_column):
        changes = {"As": bars.area, "axis_distance": bars.axis_distance}
        if "bar" in template.keys:
            changes["bar"] = bars.diameter
        options.append(Option(bars.name, changes, _STEEL * bars.area, KG_PER_METRE))
    return options


def _option(given: Any, key: str, template: Template, source: Source) -> Option:
    """An option from a value of the parameter `key`, or from a table of several parameters."""
    name: Any = None
    if isinstance(given, Mapping):
        if not isinstance(name := given.get("name"), str | int | float) or len(given) < 2:
            raise InputError("", 'a table needs a name and a parameter, as in { name = "A", fy = 345 }.')
        is_section = key == "section" and "tw" in given
        keys = {key: given} if is_section else {each: given[each] for each in given if each != "name"}
    else:
        keys = {key: given}
    changes = _read(keys, template, source)
    value = changes.get(key)
    if name is None:
        name = value if type(value) in (int, float) else getattr(value, "name", None) or str(value)
    if isinstance(section := changes.get("section"), Section):
        return Option(name, changes, _STEEL * float(section.shape.A), KG_PER_METRE)
    if isinstance(area := changes.get("As"), float) and template.cls.STATISTICS:
        return Option(name, changes, _STEEL * area, KG_PER_METRE)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Option(name, changes, float(value), template.keys[key].unit)
    return Option(name, changes)


def _read(keys: Mapping[str, Any], template: Template, source: Source) -> dict[str, Any]:
    """The keys in their proper spelling, with the values that a member holds."""
    changes: dict[str, Any] = {}
    for key, value in template.cls.flat_keys(keys).items():
        if isinstance(value, Mapping) and key in template.variable_units:
            changes |= _read({f"{key}.{field}": each for field, each in value.items()}, template, source)
            continue
        parameter = template.parameter(key)
        if Section in parameter.types and isinstance(value, str):
            value = find_section(value, source.catalogue)
        elif Section in parameter.types and isinstance(value, Mapping):
            value = Section(**value)
        changes[parameter.name] = read_value(parameter, value)
    return changes
