"""Text and numbers as they will be shown: made safe, formatted and measured."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from reports.language import number, say, spoken
from reports.render.document import Cell, Column, Table, Value, value_of

_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_FORMAT = re.compile(r'(?:"(?P<prefix>[^"]*)")?(?P<sign>\+?)[#,]*0(?:\.(?P<decimals>0+))?(?P<kind>[E%]?)')
_FIGURES = 4


def clean(text: str, most: int = 32_000) -> str:
    """`text` without the characters that XML cannot hold, cut to `most` characters."""
    text = _UNPRINTABLE.sub(" ", text)
    return text if len(text) <= most else text[: most - 1] + "…"


def caption(text: str, most: int) -> str:
    """One line of at most `most` characters. The middle gives way, as names often differ at the end."""
    text = " ".join(clean(text).split())
    return text if len(text) <= most else f"{text[: most // 2]}…{text[-((most - 1) // 2) :]}"


def file_stem(name: str) -> str:
    """A name that is safe as a file's on any system."""
    letters = unicodedata.normalize("NFKD", name.replace("β", "beta")).encode("ascii", "ignore").decode()
    stem = re.sub(r"[^a-z0-9]+", "-", letters.lower())[:60].strip("-")
    return f"figure-{stem}".strip("-") if re.fullmatch(r"|con|prn|aux|nul|(com|lpt)\d", stem) else stem


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)


def number_format(values: Iterable[Value | Cell]) -> str:
    """The fewest decimals that show these numbers exactly, or else to about four figures."""
    sizes = sorted(
        {abs(x) for x in map(value_of, values) if isinstance(x, int | float) and is_number(x) and x}
    )
    if not sizes:
        return "0"
    typical = sizes[len(sizes) // 2]
    if typical < 1e-3 or sizes[-1] >= 1e9:
        return "0.00E+00"
    most = max(0, _FIGURES - 1 - math.floor(math.log10(typical)) - (typical < 1))
    exact = (n for n in range(most) if all(math.isclose(x, round(x, n), rel_tol=1e-9) for x in sizes))
    return f"0.{'0' * next(exact, most)}".rstrip(".")


def column_format(column: Column) -> str:
    return column.format or number_format(column.values)


def local(format: str) -> str:
    """A number format that names the report's language. LibreOffice then takes its decimal mark, while Excel
    keeps that of the reader's computer."""
    code = spoken().windows_id
    return f"[$-{code:X}]{format}" if code else format


def shown(cell: Value | Cell, format: str = "") -> str:
    """What a spreadsheet displays for this cell."""
    value = value_of(cell)
    if isinstance(value, bool):
        return say("yes") if value else say("no")
    if isinstance(value, str):
        return clean(value)
    if value is None or not math.isfinite(value):
        return ""
    format = (cell.format if isinstance(cell, Cell) else "") or format or number_format([value])
    if not (parts := _FORMAT.match(format)):
        return number(value, ".10g")
    decimals = len(parts["decimals"] or "")
    return (parts["prefix"] or "") + number(value, f"{parts['sign']}z.{decimals}{parts['kind'] or 'f'}")


def shown_rows(table: Table) -> list[list[str]]:
    """What a spreadsheet displays in each row of this table."""
    columns = table.filled
    formats = [*map(column_format, columns)]
    return [[*map(shown, row, formats)] for row in zip(*(column.values for column in columns), strict=True)]


@lru_cache(maxsize=4096)
def width(text: str, size: float = 10, bold: bool = False) -> float:
    """Pixels that one line takes in Arial, erring on the wide side."""
    from xlsxwriter.utility import xl_pixel_width  # the terminal words its summary without it

    wide = 0 if text.isascii() else sum(unicodedata.east_asian_width(each) == "W" for each in text)
    return (xl_pixel_width(text) + 6 * wide) * size / 10 * (1.14 if bold else 1.06)


def lines(text: str, room: float, size: float = 10, bold: bool = False) -> int:
    """How many lines `text` takes when it wraps at `room` pixels."""
    count, space = 0, width(" ", size, bold)
    for paragraph in text.split("\n"):
        count, used = count + 1, 0.0
        for word in paragraph.split(" "):
            needed = width(word, size, bold)
            if used and used + needed > room:
                count, used = count + 1, 0.0
            count += int(needed // room)
            used += needed % room + space
    return count
