"""The sheet of the random variables and their statistics."""

from reports.language import say
from reports.parts import words
from reports.parts.words import Names, number_cell, paragraph
from reports.records.results import GroupSummary, Results, Statistic
from reports.render.document import Column, Listing, Table


def sheet(results: Results) -> list[Listing]:
    named = [(group, Names(results, group)) for group in results.groups]
    rows = [(group.name, names, *row) for group, names in named for row in _variables(group)]
    if not rows:
        return []
    groups, names, options, variables = zip(*rows, strict=True)
    columns = [
        Column(say("Variable"), [*map(_title, variables, names)]),
        Column(say("For"), list(options)),
        Column(say("Distribution"), [words.family(each.distribution) for each in variables]),
        Column(say("Unit"), [say(each.unit) for each in variables]),
        Column(say("Nominal"), [number_cell(each.nominal) for each in variables]),
        Column(say("Mean"), [number_cell(each.mean) for each in variables]),
        Column(say("Deviation"), [number_cell(each.std) for each in variables]),
        Column(say("Bias"), [each.bias for each in variables], "0.000"),
        Column(say("CoV"), [each.cov for each in variables], "0.000"),
        Column(say("Source"), [say(each.source) or "–" for each in variables]),
        Column(say("Name in the study"), [each.point_in_time_of or each.name for each in variables]),
    ]
    if len(results.groups) > 1:
        columns.insert(0, Column(say("Group"), groups))
    note = say("Bias is the mean over the nominal value, and CoV the deviation over the mean.")
    if len(results.cases) > len(results.groups):
        shown_cases = words.listed([names.shown(group, results.cases) for group, names in named])
        which = say("The figures are those of {cases}.")
        if any(options):
            which = say("The figures are those of {cases}, but for the row or choice that is named.")
        note = words.paragraph(note, which.format(cases=shown_cases))
    return [Listing(say("Statistics"), Table(say("Statistics of the variables"), columns, note))]


def _variables(group: GroupSummary) -> list[tuple[str, Statistic]]:
    """Those that all its cases share, and then those of each option."""
    chosen = [(name, x) for choice in group.choices for name, rows in choice.statistics.items() for x in rows]
    varying = {each.name for _, each in chosen}
    return [("", each) for each in group.variables if each.name not in varying] + chosen


def _title(variable: Statistic, names: Names) -> str:
    if not (load := variable.point_in_time_of):
        return names.title(variable.name)
    return paragraph(say("{load} at a point in time", load=names.name(load)), names.symbol(load))
