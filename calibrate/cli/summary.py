"""A page of a report in the terminal. The words are all the report's."""

from itertools import zip_longest

from calibrate.cli.console import say, show_table, warn
from reports.records.results import Results
from reports.render.document import Block, Facts, HeatMap, Page, Table, Text
from reports.render.text import shown, shown_rows
from reports.sheets.summary import brief


def summarise(results: Results) -> None:
    """Print the answer of a run."""
    show_page(brief(results))


def show_page(page: Page) -> None:
    """Print the text and the tables. Charts are left out, and warnings go to the standard error."""
    say(page.title)
    for block, following in zip_longest(page.blocks, page.blocks[1:]):
        match block, following:
            case Text(style="heading"), Text(style="warning"):
                say()  # each warning says what it is
            case _:
                _show(block)


def _show(block: Block) -> None:
    match block:
        case Text(style="warning"):
            warn(shown(block.text))
        case Text(style="heading" | "lead"):
            say("\n" + shown(block.text))
        case Text():
            say(shown(block.text))
        case Facts():
            rows = [(fact.label, shown(fact.value), fact.note) for fact in block.facts]
            show_table(("", "", ""), [row for row in rows if any(row[1:])], block.title)
        case HeatMap():
            _show(block.table)
        case Table():
            show_table([column.heading for column in block.filled], shown_rows(block), block.title)
            if block.note:
                say(block.note)
