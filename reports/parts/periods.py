"""The period of β, beside every β. An index means nothing without it: 4.7 in a year is 3.8 in fifty.

The sheets mark each heading that is `OfBeta`, and the period is added here, in the way that suits its place.
"""

from dataclasses import replace

from reports.language import say
from reports.parts.words import paragraph, scenario
from reports.records.message import message
from reports.records.results import GroupSummary, Results
from reports.render.document import (
    Bars,
    Block,
    Chart,
    Column,
    Document,
    Facts,
    HeatMap,
    Listing,
    OfBeta,
    Page,
    Table,
)

_UNKNOWN, _MIXED = message("period not stated"), message("periods differ")
_FIRE = message("given a fire")
_MOST_DATED, _MOST_NAMED = 2, 6


def period(group: GroupSummary) -> str:
    if group.situation == "fire":
        return say(_FIRE)
    if (years := group.years) is None:
        return say(_UNKNOWN)
    return say("1 year") if years == 1 else say("{years:g} years", years=years)


class Periods:
    """The period of β in words: for each group, for the whole study, and for each scenario."""

    def __init__(self, results: Results) -> None:
        self.groups = _of_groups(results)
        self.common = _shared(self.groups)
        self.scenarios = {scenario(x.name): _shared(_of_groups(x)) for x in (results, *results.scenarios)}
        self.assumed = [group.name for group in results.groups if group.years_assumed and results.method]
        """The groups whose statistics were not converted to their period."""
        self.of_all_scenarios = _shared(self.scenarios)

    def sentence(self) -> str:
        """The period in a headline. It is empty if nothing is known."""
        if not self.assumed:
            return self._stated()
        if len(self.assumed) == len(self.groups) and self.common != say(_MIXED):
            return say(
                "The statistics are assumed to be for {period}: no variable states its years, "
                "so nothing was converted.",
                period=self.common,
            )
        unconverted = say(
            "In {groups}, no variable states its years, so nothing was converted.",
            groups=", ".join(self.assumed[:_MOST_NAMED]) + (", …" if self.assumed[_MOST_NAMED:] else ""),
        )
        return paragraph(self._stated(), unconverted)

    def _stated(self) -> str:
        if self.common == say(_MIXED):
            periods = [f"{group}, {text}" for group, text in self.groups.items()]
            if len(periods) > _MOST_NAMED:
                periods[_MOST_NAMED:] = ["…"]
            return say("The period of β differs between the groups: {periods}.", periods="; ".join(periods))
        if self.common == say(_FIRE):
            return say("β is conditional on a fire.")
        return "" if self.common == say(_UNKNOWN) else say("β is for {period}.", period=self.common)

    def document(self, document: Document) -> Document:
        sheets: list[Page | Listing] = [
            self.page(sheet)
            if isinstance(sheet, Page)
            else replace(sheet, table=self._table(sheet.table, long=True))
            for sheet in document.sheets
        ]
        return replace(document, sheets=sheets, overview=[*map(self._block, document.overview)])

    def page(self, page: Page) -> Page:
        return replace(page, blocks=[*map(self._block, page.blocks)])

    def _block(self, block: Block) -> Block:
        match block:
            case Table():
                return self._table(block)
            case Facts():
                return replace(
                    block, facts=[replace(x, label=_dated(x.label, self.common)) for x in block.facts]
                )
            case Chart() | Bars():
                span = block.period or self.common
                return replace(
                    block, x_title=_dated(block.x_title, span), y_title=_dated(block.y_title, span)
                )
            case HeatMap(scale=OfBeta()):
                span = block.period or self.common
                return replace(
                    block, title=_dated(OfBeta(block.title), span), scale=_dated(block.scale, span)
                )
        return block

    def _table(self, table: Table, *, long: bool = False) -> Table:
        """The period goes in a column if it differs from row to row. Otherwise it goes in each heading, or in
        the title of a short table that is full of β."""
        span, columns = table.period or self.common, table.filled
        indices = sum(isinstance(column.heading, OfBeta) for column in columns)
        if span == say(_UNKNOWN) or not (indices or isinstance(table.title, OfBeta)):
            return table
        at = next((n for n, column in enumerate(columns) if column.holds), None)
        if span == say(_MIXED) and at is not None:
            periods = self.groups if columns[at].holds == "groups" else self.scenarios
            of_rows = [periods.get(str(name), span) for name in columns[at].values]
            columns.insert(at + 1, Column(say("Period of β"), of_rows))
            return replace(table, columns=columns)
        if not indices:
            return replace(table, title=_dated(table.title, span))
        if indices > _MOST_DATED and not long:
            return replace(table, title=f"{table.title} (β: {span})")
        return replace(table, columns=[replace(x, heading=_dated(x.heading, span)) for x in table.columns])


def _dated(heading: str, span: str) -> str:
    return f"{heading} ({span})" if isinstance(heading, OfBeta) and span != say(_UNKNOWN) else heading


def _of_groups(results: Results) -> dict[str, str]:
    groups = results.groups if results.method else ()
    return {group.name: period(group) for group in groups}


def _shared(periods: dict[str, str]) -> str:
    return say(_MIXED) if len(set(periods.values())) > 1 else next(iter(periods.values()), say(_UNKNOWN))
