"""Blocks as HTML, for a notebook."""

from collections.abc import Iterable, Sequence
from html import escape

import pandas as pd

from reports.render.document import Block, Facts, Table, Text
from reports.render.text import column_format, shown

_MOST_ROWS = 20
_TAGS = {"heading": "h4", "banner": "h4", "code": "pre"}


def html(title: str, blocks: Iterable[Block]) -> str:
    """Figures are left out. The classes keep Jupyter from reading a user's $ as mathematics."""
    body = _tagged("h3", title) + "".join(map(_block, blocks))
    return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'


def _block(block: Block) -> str:
    match block:
        case Text():
            return _tagged(_TAGS.get(block.style, "p"), shown(block.text))
        case Facts():
            rows = [(fact.label, shown(fact.value), fact.note) for fact in block.facts]
            return _tagged("h4", block.title) + _grid(rows, None)
        case Table():
            columns = block.filled
            formats = [*map(column_format, columns)]
            cells = zip(*(each.values for each in columns), strict=True)
            grid = _grid([[*map(shown, row, formats)] for row in cells], [each.heading for each in columns])
            return _tagged("h4", block.title) + grid + _tagged("p", block.note)
    return ""


def _grid(rows: Sequence[Sequence[str]], headings: list[str] | None) -> str:
    """Of a long table, the first rows and the last, and how many there are."""
    frame = pd.DataFrame(rows, columns=headings)
    return frame.to_html(
        index=False, header=bool(headings), border=0, max_rows=_MOST_ROWS, show_dimensions="truncate"
    )


def _tagged(tag: str, text: str) -> str:
    return f"<{tag}>{escape(text)}</{tag}>" if text else ""
