"""The members that the study names, or else the governing case of each group, calculated line by line."""

import re
from collections.abc import Iterator

from reports.language import decimals, say
from reports.parts import words
from reports.parts.groups import MOST_GROUPS
from reports.parts.words import Names
from reports.records.checks import FIGURES, Line, Part
from reports.records.message import message
from reports.records.results import Calculation, Case, GroupSummary, Results
from reports.render.document import Block, Cell, Column, Page, Table, Text

_WIDTHS = (5, 10, 17, 5, 5, 6)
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
_WORD = re.compile(r"[^\W\d²³⁴⁵⁶⁷⁸⁹][^\W²³⁴⁵⁶⁷⁸⁹]*(,[^\W²³⁴⁵⁶⁷⁸⁹]+)*")
"""A symbol or a function in a formula."""
_DESIGN_EFFECT = re.compile(r"^([FMNTV][\w,]*?)?Ed(?=,|$)")


def sheet(results: Results) -> list[Page]:
    groups = [group for group in results.groups if group.calculation]
    shown = [(group, each) for group in results.groups for each in group.calculations]
    is_abridged = not shown and len(groups) > MOST_GROUPS
    shown = shown or [(group, group.calculation) for group in groups[:MOST_GROUPS] if group.calculation]
    if not shown:
        return []
    cases = {(case.group, case.name): case for case in results.cases}
    blocks: list[Block] = [Text(say(_NOTE), "note")]
    for group, calculation in shown:
        case = cases.get((group.name, calculation.case), Case(name=calculation.case))
        blocks += _blocks(calculation, case, group, Names(results, group))
    if is_abridged:
        text = say(
            "These are {n} of {total} groups. The others are in results.json.",
            n=MOST_GROUPS,
            total=len(groups),
        )
        blocks.append(Text(text, "note"))
    return [Page(say("Calculation"), say("Calculation"), blocks)]


def _blocks(calculation: Calculation, case: Case, group: GroupSummary, names: Names) -> Iterator[Block]:
    yield Text(f"{case.member} – {words.group(group)}" if case.member else words.group(group), "heading")
    if case.name != group.title and not (group.calculations and case.name == case.member):
        yield Text(say(_CHOSEN[calculation.chosen_by], case=names.case(case)))
    if section := words.section(case, group):
        yield Text(say("Section: {section}.", section=section))
    if calculation.combination:
        text = say("Governing combination: {combination}.")
        if group.situation == "fire":
            text = say("Governing combination: that of the fire, {combination}.")
        yield Text(text.format(combination=say(calculation.combination)))
    if case.not_checked:
        yield Text(words.paragraph(say("Not checked."), say(case.not_checked)), "warning")
    if not calculation.parts:
        yield Text(say("The code of this member could not be followed step by step."), "warning")
    symbols = _Symbols(case, group)
    yield from (_table(part, names, symbols) for part in calculation.parts)


class _Symbols:
    """Writes symbols and formulas as the report's language and the case's code do: NBR has MSd for MEd."""

    def __init__(self, case: Case, group: GroupSummary) -> None:
        self.are_users = group.type == "expression"
        self.under_nbr = str(words.given("code", case, group)).startswith("NBR")

    def symbol(self, symbol: str) -> str:
        return _WORD.sub(lambda word: self._word(word[0]), symbol)

    def formula(self, formula: str) -> str:
        def bracketed(word: re.Match[str]) -> str:
            text = self._word(word[0])
            return f"({text})" if "/" in text else text

        return decimals(_WORD.sub(bracketed, formula).replace("sin(", say("sin") + "("))

    def _word(self, word: str) -> str:
        if self.are_users:
            return word
        return (
            _DESIGN_EFFECT.sub(r"\1Sd", word) if self.under_nbr and "Ed" in word else words.local_symbol(word)
        )


def _table(part: Part, names: Names, symbols: _Symbols) -> Table:
    lines = part.lines
    columns = [
        Column(say("Symbol"), [symbols.symbol(line.symbol) for line in lines]),
        Column(say("Meaning"), [say(line.meaning) for line in lines]),
        Column(say("Formula"), [_formula(line, symbols) for line in lines]),
        Column(say("Value"), [_value(line.value) for line in lines], "General"),
        Column(say("Unit"), [say(line.unit) for line in lines]),
        Column(say("Clause"), [say(line.clause) for line in lines]),
    ]
    title = names.check(part.title)
    return Table(f"{title} ({say(part.clause)})" if part.clause else title, columns, widths=_WIDTHS)


def _formula(line: Line, symbols: _Symbols) -> str:
    """The formula and its conditions, and under them the numbers that were put into it."""
    text = symbols.formula(line.formula) or say(line.source)
    if line.uses and not line.formula:
        text = say("{source}, with {symbols}", source=text, symbols="; ".join(map(symbols.symbol, line.uses)))
    if line.conditions:
        conditions = (" " + say("and") + " ").join(map(symbols.formula, line.conditions))
        text = say("{formula}, as {conditions}", formula=text, conditions=conditions)
    return f"{text}\n= {symbols.formula(line.substituted)}" if line.substituted else text


def _value(value: float | None) -> Cell:
    """To enough figures that the next line can be checked from it."""
    if value is None:
        return Cell(say("none"))
    digits, _, exponent = f"{value:.{FIGURES - 1}e}".partition("e")
    if not -5 < int(exponent) < 6:
        return Cell(value, "0.0000E+00")
    places = len(digits.partition(".")[2].rstrip("0")) - int(exponent)
    return Cell(value, f"0.{'0' * places}".rstrip("."))
