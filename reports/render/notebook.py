"""Blocks as HTML, for a notebook."""

from collections.abc import Iterable

from reports.records.html import page, table, tagged
from reports.render.document import Block, Facts, Table, Text
from reports.render.text import shown, shown_rows

_MOST_ROWS = 20
_TAGS = {"heading": "h4", "banner": "h4", "code": "pre"}


def html(title: str, blocks: Iterable[Block]) -> str:
    """The text and the tables. Figures are left out."""
    return page([tagged("h3", title), *map(_block, blocks)])


def _block(block: Block) -> str:
    match block:
        case Text():
            return tagged(_TAGS.get(block.style, "p"), shown(block.text))
        case Facts():
            return table(block.title, ["", "", ""], [(x.label, shown(x.value), x.note) for x in block.facts])
        case Table():
            headings = [column.heading for column in block.filled]
            return table(block.title, headings, shown_rows(block), _MOST_ROWS) + tagged("p", block.note)
    return ""
