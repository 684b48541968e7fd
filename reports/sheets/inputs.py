"""The sheet of the parameters, the design space and the factors, with their keys in the study."""

from collections.abc import Iterator, Sequence
from pathlib import PureWindowsPath
from typing import Any

from reports.language import number, plural, say
from reports.parts import words
from reports.parts.all_cases import AllCases
from reports.parts.space_shape import by_group
from reports.parts.words import INDEX, Names, number_cell
from reports.records.results import Case, ChoiceSummary, Entry, GroupSummary, Results
from reports.render.document import Block, Cell, Column, Page, Table
from reports.render.text import is_number, shown

_ACROSS, _MEMBER_COLUMNS = 7, 9
_MOST_LEVELS = 12


def sheet(results: Results, names: Names) -> Page:
    cases = by_group(results.cases)
    blocks: list[Block] = []
    for group in results.groups:
        for choice in (each for each in group.choices if each.label):
            blocks += [table for table in _options(choice, cases[group.name], names) if table not in blocks]
    for group in results.groups:
        blocks += _group(results, group, cases.get(group.name, []))
    return Page(say("Inputs"), say("Inputs"), blocks)


def _group(results: Results, group: GroupSummary, cases: Sequence[Case]) -> Iterator[Table]:
    names, space = Names(results, group), _space(cases)
    stand_ins = {results.parameter or "": say("searched for")} | dict.fromkeys(space, say("varies"))
    stand_ins[results.sized or ""] = say("sized")
    given = [each for each in group.parameters if each.value is not None]
    parameters, weight = _parameters(given, stand_ins, names), ""
    if results.for_client:  # the keys of the study and their meanings are for its author
        parameters = parameters[:3]
    elif len(results.groups) > 1:
        weight = say("The group has a weight of {weight:g}.", weight=group.weight)
    yield Table(words.group(group), parameters, weight)
    for each in given:
        if _is_table(each.value) and each.name not in stand_ins:
            yield _rows(names.name(each.name), each.value, names)
    for choice in (each for each in group.choices if each.label):
        space = {choice.label: list(choice.names)} | {k: x for k, x in space.items() if k not in choice.keys}
    if space and results.for_client and results.schedule:
        yield from _members(results, group, list(_space(cases)), names)
    elif space:
        columns = [
            Column(say("Parameter"), [*map(names.title, space)]),
            Column(
                say("Values"), [_levels([names.option(key, x) for x in each]) for key, each in space.items()]
            ),
            Column(say("Unit"), [*map(names.unit, space)]),
        ]
        yield Table(plural("Design space of {n} case", "Design space of {n} cases", len(cases)), columns)
    if group.factors:
        stand_ins |= _calibrated(results, group)
        format = words.factor_format([each.value for each in group.factors])
        columns = [
            Column(say("Factor"), [names.name(each.name) for each in group.factors]),
            Column(say("Meaning"), [names.meaning(each.name) for each in group.factors]),
            Column(say("Value"), [stand_ins.get(each.name) or each.value for each in group.factors], format),
            Column(say("Name in the study"), [each.name for each in group.factors]),
        ]
        yield Table(say("Partial factors"), columns)
    if group.correlations:
        first, second, pearson = zip(*group.correlations, strict=True)
        columns = [
            Column(say("Variable"), [*map(names.title, first)]),
            Column(say("With"), [*map(names.title, second)]),
            Column(say("Pearson's ρ"), pearson, INDEX),
        ]
        yield Table(say("Correlations"), columns)


def _members(results: Results, group: GroupSummary, keys: list[str], names: Names) -> Iterator[Table]:
    """The inputs of each member in its governing case, for a report that does not list every case."""
    governing = results.pick(AllCases(results).governing(results.schedule or ()))
    cases = [case for case in governing if case.group == group.name]
    columns = [
        Column(
            names.heading(key, names.symbol(key)), [names.option(key, case.inputs.get(key)) for case in cases]
        )
        for key in keys
        if key != results.sized
    ]
    for start in range(0, len(columns), _MEMBER_COLUMNS):
        part = [Column(say("Case"), [*map(names.case, cases)]), *columns[start : start + _MEMBER_COLUMNS]]
        yield Table(say("Each member in its governing case"), part)


def _parameters(given: Sequence[Entry], stand_ins: dict[str, str], names: Names) -> list[Column]:
    """`found` stands for the value of those that have no single one."""
    rows = [row for each in given for row in _parameter(each, stand_ins.get(each.name), names)]
    headings = (say("Parameter"), say("Value"), say("Unit"), say("Name in the study"), say("Meaning"))
    return [Column(heading, [row[n] for row in rows]) for n, heading in enumerate(headings)]


def _parameter(entry: Entry, instead: str | None, names: Names) -> Iterator[tuple[Any, ...]]:
    """A row for it and, if it is a record such as a section, one for each of its fields."""
    key, value, fields = entry.name, entry.value, {}
    if instead or _is_table(value):
        value = instead or say("see below")
    elif isinstance(value, dict):
        fields = {name: each for name, each in value.items() if name != "name" and each is not None}
        value = value.get("name")
    elif key == "catalogue":  # its folder means nothing to the reader
        value = PureWindowsPath(value).name
    name, meaning = names.name(key), say(entry.description)
    value = _exact(names.option(key, value))
    yield names.title(key), value, say(entry.unit), key, "" if meaning == name else meaning
    for field, each in fields.items():
        label = f"– {names.title(field) if names.meaning(field) else field}"
        yield label, _exact(names.option(field, each)), names.unit(field), f"{key}.{field}", ""


def _is_table(value: Any) -> bool:
    return isinstance(value, dict) and all(isinstance(each, dict) for each in value.values())


def _rows(heading: str, rows: dict[str, dict[str, Any]], names: Names) -> Table:
    """Named records, such as the nodes of a truss."""
    columns = [Column(say("Name"), list(rows))]
    for key in words.keys(rows.values()):
        columns.append(
            Column(names.heading(key), [_exact(names.option(key, row.get(key))) for row in rows.values()])
        )
    return Table(heading, columns)


def _options(choice: ChoiceSummary, cases: Sequence[Case], names: Names) -> Iterator[Table]:
    """What each option of a choice sets, and its share of the weight."""
    inputs, weights = {}, dict.fromkeys(choice.names, 0.0)
    for case in cases:
        inputs[case.labels[choice.label]] = case.inputs
        weights[case.labels[choice.label]] += case.weight
    columns = [Column(say("Weight"), [round(x / sum(weights.values()), 9) for x in weights.values()])]
    columns += [
        Column(names.heading(key), [_exact(names.option(key, inputs[x].get(key))) for x in choice.names])
        for key in choice.keys
    ]
    for start in range(0, len(columns), _ACROSS):
        part = [Column(names.name(choice.label), choice.names), *columns[start : start + _ACROSS]]
        yield Table(say("Choice of {label}", label=names.inline(choice.label)), part)


def _calibrated(results: Results, group: GroupSummary) -> dict[str, str]:
    """What stands for the value of each factor that is free in this group."""
    stand_ins = {name: say("calibrated") for name in results.bounds or () if ":" not in name}
    present: dict[str, dict[str, None]] = {}
    for name, value in group.factors_present.items():
        present.setdefault(name.partition(":")[0], {})[number(value)] = None
    return stand_ins | {
        name: say("calibrated; {values} at present", values=words.listed(list(x)))
        for name, x in present.items()
    }


def _exact(value: Any) -> Cell:
    """An input is shown as it was typed, unless it is a fraction that never ends."""
    return (
        Cell(value, "General") if is_number(value) and float(f"{value:.7g}") == value else number_cell(value)
    )


def _space(cases: Sequence[Case]) -> dict[str, list[Any]]:
    values = {
        key: list(dict.fromkeys(words.value(case.inputs.get(key)) for case in cases))
        for key in words.keys(case.inputs for case in cases)
    }
    return {key: levels for key, levels in values.items() if len(levels) > 1}


def _levels(levels: list[Any]) -> str:
    if all(map(is_number, levels)):
        levels = sorted(levels)
        if len(levels) > _MOST_LEVELS:
            return say(
                "{n} values from {low} to {high}", n=len(levels), low=shown(levels[0]), high=shown(levels[-1])
            )
    first = "; ".join(shown(each) or say("none") for each in levels[:_MOST_LEVELS])
    more = len(levels) - _MOST_LEVELS
    return say("{first} and {n} more", first=first, n=more) if more > 0 else first
