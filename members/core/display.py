"""How members and their checks show themselves in a notebook: as titled tables."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any

import numpy as np

from codes.checks.edition import Edition
from members.core.record import Record


def table(title: str, headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """HTML for a table, or nothing where it has no rows. A column that holds nothing is left out."""
    import pandas as pd  # slow to load, and needed only here

    frame = pd.DataFrame([list(map(_text, row)) for row in rows], columns=headings)
    if frame.empty:
        return ""
    filled = frame.loc[:, (frame != "").any()]
    return f"<h4>{escape(title)}</h4>{filled.to_html(index=False, border=0)}"


def page(*parts: str, remarks: Sequence[str] = ()) -> str:
    """The tables, then the remarks. The classes keep Jupyter from reading a user's $ as mathematics."""
    body = "".join((*parts, *(f"<p>{escape(each)}</p>" for each in remarks)))
    return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'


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
