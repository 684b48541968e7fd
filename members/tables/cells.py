"""A sheet as a person sees it, before any row is known to be the header."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from members.input.errors import InputError
from members.input.units import scan
from members.tables.mentions import is_unit
from reports.records.message import Message, joined, message

Cell = str | float | bool | None
"""Text has no spaces at its ends. An empty cell is None."""

Rows = dict[int, Sequence[Cell]]
"""The rows that hold anything, each under the number that a spreadsheet shows beside it."""

MOST_CELLS = 50_000_000
MOST_ROWS = 1_000_000
TOP = 60
"""The header is looked for among this many rows."""
DASHES = ("-", "–", "—", "−", "--")
_MOST_LISTED = 8


class Formatted(str):
    """A workbook's number with the text that its format adds, as in 90.5 tf. Its point is a decimal one."""


class Unreadable(str):
    """A cell whose value cannot be trusted. Its text says why, and what to do."""


class Remark(NamedTuple):
    """Text that is neither a header nor a value, such as a title, and where it stands."""

    place: str
    text: str

    @property
    def quoted(self) -> Message:
        """The start of the text in quotes, and then its place."""
        text = self.text if len(self.text) <= 80 else self.text[:79] + "…"
        return message("{text} ({place})", text=repr(text), place=self.place)


def in_row(number: int) -> Message:
    return message("row {number}", number=number)


def place_of(path: Path, sheet: str, number: int | None = None) -> str:
    """A place for an error: the file, the sheet of a workbook, and the row of this number."""
    source = f"{path}, sheet {sheet!r}" if sheet else str(path)
    return source if number is None else f"{source}, row {number}"


def in_column(position: int) -> Message:
    return message("column {letter}", letter=letters(position))


def note(path: Path, what: Message, items: Sequence[object], most: int = _MOST_LISTED) -> Message:
    """A warning on a file, which says `what` holds of some rows, columns or texts."""
    return message("{file}: {what}: {items}.", file=path.name, what=what, items=listed(items, most))


def listed(items: Sequence[object], most: int = _MOST_LISTED) -> Message:
    """The first few items of a list."""
    return joined([*items[:most], "…"] if len(items) > most else items, ", ")


@dataclass(frozen=True)
class Sheet:
    """A CSV file or a worksheet. Rows count from 1 and columns from 0."""

    path: Path
    rows: Rows
    name: str = ""
    separator: str | None = None
    """None for a workbook, and "" for a single column of text."""
    comments: Sequence[Remark] = ()
    """The lines that start with `# `."""
    floating: Sequence[Remark] = ()
    """A workbook's notes on cells, its text boxes, and the text of its conditional formats."""
    hidden_rows: Collection[int] = ()
    hidden_columns: Sequence[range] = ()
    struck: Collection[tuple[int, int]] = ()


def filled_rows(rows: Iterable[tuple[int, Sequence[Cell]]]) -> Rows:
    """The numbered rows that hold anything, refused as soon as they pass a limit."""
    found: Rows = {}
    cells = 0
    for number, row in rows:
        if row.count(None) < len(row):
            found[number] = row
            cells += len(row)
            if len(found) > MOST_ROWS + TOP or cells > MOST_CELLS:
                limit = f"{MOST_CELLS:,} cells" if cells > MOST_CELLS else f"{MOST_ROWS:,} cases"
                raise InputError("", f"the table is past the limit of {limit}. Split it.")
    return found


def is_number(cell: Cell) -> bool:
    """Whether a cell is a number and nothing more."""
    if isinstance(cell, str):
        return (written := scan(cell)) is not None and written.unit in ("", "%")
    return type(cell) is float


def is_figure(cell: Cell) -> bool:
    """Whether a cell is a number, with or without a unit."""
    if not isinstance(cell, str):
        return type(cell) is float
    if (
        cell[:1].isalpha() or cell.removeprefix("-").replace(".", "", 1).isdecimal()
    ):  # most cells, and far faster
        return not cell[0].isalpha()
    return (written := scan(cell)) is not None and (not written.unit or is_unit(written.unit))


def as_text(cell: Cell) -> str:
    """A cell as a spreadsheet shows it."""
    return "" if cell is None else f"{cell:.15g}" if type(cell) is float else str(cell)


def letters(column: int) -> str:
    """A column as a spreadsheet names it: 0 is A, and 26 is AA."""
    return (letters(column // 26 - 1) if column > 25 else "") + chr(ord("A") + column % 26)
