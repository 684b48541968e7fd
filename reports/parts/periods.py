"""The period of β, beside every β. An index means nothing without it: 4.7 in a year is 3.8 in fifty.

The sheets are written without it, and it is added here, so that none can leave it out.
"""

import re
from dataclasses import replace
from functools import partial

from reports.language import message, say
from reports.parts.words import scenario
from reports.records.results import Results
from reports.render.document import Bars, Block, Chart, Column, Document, Facts, HeatMap, Listing, Page, Table

_INDEX = re.compile(r"\bβ\b(?! =)")
_UNKNOWN, _MIXED = message("period not stated"), message("periods differ")
_MOST_DATED = 2


def period(years: float | None) -> str:
    if years is None:
        return say(_UNKNOWN)
    if years == 0:
        return say("given a fire")
    return say("1 year") if years == 1 else say("{years:g} years", years=years)


def _of_beta(text: str) -> bool:
    """Whether it speaks of a β that was found, which a target is not."""
    return bool(_INDEX.search(text.replace(say("Target {symbol}", symbol="β"), "")))


class Periods:
    """Those of each group, and of each scenario."""

    def __init__(self, results: Results) -> None:
        self.groups = _of_groups(results)
        self.common = _shared(self.groups)
        self.scenarios = {scenario(x.name): _shared(_of_groups(x)) for x in (results, *results.scenarios)}

    def sentence(self) -> str:
        """For a headline. It is empty if nothing is known."""
        if self.common == say(_MIXED):
            each = "; ".join(f"{group}, {text}" for group, text in list(self.groups.items())[:6])
            return say(
                "The period of β differs between the groups: {periods}.",
                periods=each + "; …" * (len(self.groups) > 6),
            )
        if self.common == period(0):
            return say("β is conditional on a fire.")
        return "" if self.common == say(_UNKNOWN) else say("β is for {period}.", period=self.common)

    def heading(self, text: str, own: str = "") -> str:
        """The text with the period, or with this one of its `own`, if it speaks of β."""
        own = own or self.common
        return f"{text} ({own})" if own != say(_UNKNOWN) and _of_beta(text) else text

    def document(self, document: Document) -> Document:
        sheets: list[Page | Listing] = [
            replace(each, blocks=[*map(self.block, each.blocks)])
            if isinstance(each, Page)
            else replace(each, table=self.table(each.table, long=True))
            for each in document.sheets
        ]
        return replace(document, sheets=sheets, overview=[*map(self.block, document.overview)])

    def block(self, block: Block) -> Block:
        dated = partial(self.heading, own=self._own(block))
        match block:
            case Table():
                return self.table(block)
            case Facts():
                return replace(block, facts=[replace(x, label=dated(x.label)) for x in block.facts])
            case Chart() | Bars():
                return replace(block, x_title=dated(block.x_title), y_title=dated(block.y_title))
            case HeatMap():
                return replace(block, title=dated(block.title), scale=dated(block.scale))
        return block

    def table(self, table: Table, *, long: bool = False) -> Table:
        """In each heading; in the title of a short table that is full of β; or, where it differs from row
        to row, in a column."""
        own, headings = self._own(table), [column.heading for column in table.filled]
        indices = sum(_of_beta(each) for each in headings)
        if own == say(_UNKNOWN) or not (indices or _of_beta(table.title)):
            return table
        by, periods = (
            (say("Scenario"), self.scenarios) if say("Scenario") in headings else (say("Group"), self.groups)
        )
        if own == say(_MIXED) and by in headings:
            columns = table.filled
            found = [periods.get(str(each), say(_MIXED)) for each in columns[headings.index(by)].values]
            columns.insert(headings.index(by) + 1, Column(say("Period of β"), found))
            return replace(table, columns=columns)
        if not indices:
            return replace(table, title=self.heading(table.title, own))
        if indices > _MOST_DATED and not long:
            return replace(table, title=f"{table.title} (β: {own})")
        return replace(
            table, columns=[replace(x, heading=self.heading(x.heading, own)) for x in table.columns]
        )

    def _own(self, block: Block) -> str:
        """A title starts with its group's name, ends with its scenario's, or speaks of all scenarios."""
        title = getattr(block, "title", "")
        named = [text for name, text in self.scenarios.items() if title.endswith(f": {name}")]
        named += [text for name, text in self.groups.items() if title.startswith(f"{name}: ")]
        return named[0] if named else _shared(self.scenarios) if say("scenario") in title else self.common


def _of_groups(results: Results) -> dict[str, str]:
    groups = results.groups if results.method else ()
    return {group.name: period(group.years) for group in groups}


def _shared(periods: dict[str, str]) -> str:
    return say(_MIXED) if len(set(periods.values())) > 1 else next(iter(periods.values()), say(_UNKNOWN))
