"""The governing case of each group, taken through its code checks line by line."""

from reports.language import decimals, say
from reports.parts import words
from reports.parts.groups import MOST_GROUPS
from reports.parts.words import Names
from reports.records.checks import Line, Part
from reports.records.message import message
from reports.records.results import Calculation, Case, GroupSummary, Results
from reports.render.document import Block, Cell, Column, Page, Table, Text

_FIGURES = 5
_WIDTHS = (5, 13, 15, 5, 4, 6)
_CHOSEN = {
    "beta": message("The case with the least β: {case}."),
    "solution": message("The case with the most demanding solution: {case}."),
    "utilisation": message("The most utilised case: {case}."),
    "order": message("The first case: {case}."),
}
_NOTE = message(
    "Each formula is the arithmetic that the check itself carried out, on nominal values and the partial "
    "factors of this report. It holds in the units shown, with the symbols of the nearest lines above. Of a "
    "rule with several branches, only the one that applies is written."
)


def sheet(results: Results, names: Names) -> list[Page]:
    if not (groups := [group for group in results.groups if group.calculation]):
        return []
    blocks: list[Block] = [Text(say(_NOTE), "note")]
    blocks += [block for group in groups[:MOST_GROUPS] for block in _group(group, results, names)]
    if len(groups) > MOST_GROUPS:
        text = say(
            "These are {n} of {total} groups. The others are in results.json.",
            n=MOST_GROUPS,
            total=len(groups),
        )
        blocks.append(Text(text, "note"))
    return [Page(say("Calculation"), say("Calculation"), blocks)]


def _group(group: GroupSummary, results: Results, names: Names) -> list[Block]:
    assert group.calculation
    cases = [case for case in results.cases if case.group == group.name]
    blocks: list[Block] = [Text(words.group(group), "heading")]
    if len(cases) > 1:
        blocks.append(Text(_which(group.calculation, cases, names)))
    if not group.calculation.parts:
        blocks.append(Text(say("The code of this member could not be followed step by step."), "warning"))
    return [*blocks, *(_table(part, Names(results, group)) for part in group.calculation.parts)]


def _which(calculation: Calculation, cases: list[Case], names: Names) -> str:
    case = next((names.case(case) for case in cases if case.name == calculation.case), calculation.case)
    return say(_CHOSEN[calculation.chosen_by], case=case)


def _table(part: Part, names: Names) -> Table:
    lines = part.lines
    columns = [
        Column(say("Symbol"), [line.symbol for line in lines]),
        Column(say("Meaning"), [say(line.meaning) for line in lines]),
        Column(say("Formula"), list(map(_formula, lines))),
        Column(say("Value"), [_value(line.value) for line in lines], "General"),
        Column(say("Unit"), [say(line.unit) for line in lines]),
        Column(say("Clause"), [say(line.clause) for line in lines]),
    ]
    title = names.check(part.title)
    return Table(f"{title} ({say(part.clause)})" if part.clause else title, columns, widths=_WIDTHS)


def _formula(line: Line) -> str:
    text = decimals(line.formula) or say(line.source)
    if line.uses and not line.formula:
        text = say("{source}, with {symbols}", source=text, symbols="; ".join(line.uses))
    conditions = (" " + say("and") + " ").join(map(decimals, line.conditions))
    return say("{formula}, as {conditions}", formula=text, conditions=conditions) if conditions else text


def _value(value: float | None) -> Cell:
    """To enough figures that the next line can be checked from it."""
    if value is None:
        return Cell(say("none"))
    digits, _, exponent = f"{value:.{_FIGURES - 1}e}".partition("e")
    if not -5 < int(exponent) < 6:
        return Cell(value, "0.0000E+00")
    places = len(digits.partition(".")[2].rstrip("0")) - int(exponent)
    return Cell(value, f"0.{'0' * places}".rstrip("."))
