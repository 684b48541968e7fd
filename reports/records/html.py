"""The HTML in which a notebook shows members, checks and results. All text is escaped here."""

from collections.abc import Iterable, Sequence
from html import escape


def page(parts: Iterable[str]) -> str:
    """The parts as one element. Its classes keep Jupyter from reading a user's $ as mathematics."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def tagged(tag: str, text: str) -> str:
    return f"<{tag}>{escape(text)}</{tag}>" if text else ""


def cell(value: object) -> str:
    """A plain value as the text of a table's cell."""
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case float():
            return f"{value:.0f}" if 1e4 <= abs(value) < 1e9 else f"{value:z.4g}"
    return str(value)


def table(title: str, headings: Sequence[str], rows: Iterable[Sequence[str]], most: int | None = None) -> str:
    """A table without its empty columns. Past `most` rows, it has the first and the last, and their count."""
    import pandas as pd  # slow to load, and needed only here

    frame = pd.DataFrame(rows, columns=headings)
    if frame.empty:
        return ""
    filled = frame.loc[:, (frame != "").any().to_numpy()]
    grid = filled.to_html(
        index=False, header=any(headings), border=0, max_rows=most, show_dimensions="truncate"
    )
    return tagged("h4", title) + grid
