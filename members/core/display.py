"""How members and their checks show themselves in a notebook: as titled tables."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from codes.checks.edition import Edition
from members.records.record import Record
from reports.records import html


def table(title: str, headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """HTML for a table of a member's own values."""
    return html.table(title, headings, [list(map(_text, row)) for row in rows])


def page(*parts: str, remarks: Sequence[str] = ()) -> str:
    """The tables, then the remarks."""
    return html.page([*parts, *(html.tagged("p", remark) for remark in remarks)])


def _text(value: Any) -> str:
    match value:
        case np.bool_():
            return html.cell(bool(value))
        case np.ndarray() if value.size == 1:
            return html.cell(float(value.item()))
        case Edition():
            return value.name
        case Record():
            return _text(value.given())
        case Mapping():
            return ", ".join(f"{key} = {_text(each)}" for key, each in value.items())
        case list() | tuple():
            return "; ".join(map(_text, value))
    return html.cell(value)
