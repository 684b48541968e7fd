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
        case None:
            return ""
        case bool() | np.bool_():
            return "yes" if value else "no"
        case float() | np.ndarray() if np.size(value) == 1:
            number = np.asarray(value).item()
            return f"{number:.0f}" if 1e4 <= abs(number) < 1e9 else f"{number:z.4g}"
        case Edition():
            return value.name
        case Record():
            return _text(value.given())
        case Mapping():
            return ", ".join(f"{key} = {_text(each)}" for key, each in value.items())
        case list() | tuple():
            return "; ".join(map(_text, value))
    return str(value)
