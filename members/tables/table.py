"""Tables as people save them, CSV in any dialect or xlsx, and the numbers in their cells."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from members.input.errors import InputError, match, suggest
from members.input.units import Mark, convert, read_number, scan
from members.tables.cells import (
    DASHES,
    Cell,
    Formatted,
    Remark,
    Sheet,
    Unreadable,
    as_text,
    in_row,
    is_figure,
    is_number,
    listed,
    note,
    place_of,
)
from members.tables.column import InputColumn
from members.tables.headers import check_shape, find_header, spelling
from members.tables.layout import Layout
from members.tables.mentions import contradicts
from members.tables.sheets import read_sheets
from members.tables.totals import Totals
from reports.records.message import Message, message

_MOST_FIGURES_IN_NOTES = 10


@dataclass(frozen=True, eq=False)
class InputTable:
    """The rows under a header. An `index` counts them from 0; `rows` has the numbers a user sees."""

    path: Path
    columns: tuple[InputColumn, ...]
    rows: Sequence[int]
    notes: tuple[str, ...] = ()
    """What a user should know of how the file was read."""
    usual_mark: Mark | None = None
    """The decimal mark where no number proves one."""
    short_rows: Collection[int] = ()
    """The numbers of the lines of a CSV file that have fewer cells than the header."""
    sheet: str = ""
    """The name of its sheet in a workbook."""

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def source(self) -> str:
        return place_of(self.path, self.sheet)

    def place(self, index: int) -> str:
        return place_of(self.path, self.sheet, self.rows[index])

    def picked(self, indexes: Sequence[int]) -> "InputTable":
        """The table with these rows alone."""
        columns = tuple(replace(x, cells=[x.cells[index] for index in indexes]) for x in self.columns)
        return replace(self, columns=columns, rows=[self.rows[index] for index in indexes])

    @cached_property
    def name_column(self) -> InputColumn | None:
        return next((each for each in self.columns if spelling(each.name) == "name"), None)

    @cached_property
    def names(self) -> list[str]:
        """What each row is called: its `name`, or else its first text, or else nothing."""
        names = [""] * len(self)
        for column in sorted(self.columns, key=lambda each: each is not self.name_column):
            if column.words or column is self.name_column:
                names = [name or word for name, word in zip(names, self._words(column), strict=True)]
        return names

    def described(self, index: int) -> Message:
        """A row by its name, if it has one, and its number."""
        row, name = in_row(self.rows[index]), self.names[index]
        return Remark(row, name).quoted if name else row

    def find(self, name: str) -> InputColumn | None:
        """The column of this name or header, whatever its letter case and spaces."""
        for spell in (str, spelling):
            found = [each for each in self.columns if spell(name) in (spell(each.name), spell(each.header))]
            if len(found) > 1:
                problem = f"both {found[0].header!r} and {found[1].header!r} have this name. Rename one."
                raise InputError(name, problem, str(self.path))
            if found:
                return found[0]
        return None

    def column(self, name: str) -> InputColumn:
        """The column of this name, which must be there."""
        if found := self.find(name):
            return found
        hint = suggest(name, (each.name for each in self.columns))
        raise InputError(name, f"there is no such column. {hint}", self.source)

    def number(self, column: InputColumn, index: int, unit: str | None = None) -> float | None:
        """One cell in `unit`, by default that of its header. None if it is empty."""
        cell, wanted = column.cells[index], column.unit if unit is None else unit
        if cell is None:
            return None
        try:
            if isinstance(cell, Unreadable):
                raise InputError("", str(cell))
            if type(cell) is float:
                value = convert(cell, column.unit or wanted, wanted)
            else:
                mark = "." if type(cell) is Formatted else self.mark(column)
                value = read_number(str(cell), wanted, mark, column.unit)
            if not math.isfinite(value):
                raise InputError("", f"{cell!r:.60} is out of range. Make it a finite number.")
        except InputError as error:
            raise error.under(column.header).at(self.place(index)) from None
        return value

    def check_unit(self, column: InputColumn, unit: str) -> None:
        """Refuse a column that cannot be converted to `unit`, or for which nearby text gives another unit.

        Call this before reading the column with `number`.
        """
        try:
            convert(1.0, column.unit or unit, unit)
        except InputError as error:
            raise error.under(column.header).at(str(self.path)) from None
        for mention, remark in column.mentions.items():
            if contradicts(mention, column.unit or unit) and any(map(_is_bare, column.cells)):
                used = column.unit or unit or "no unit"
                problem = f"it would be read in {used}, but {remark.quoted} may say otherwise."
                fix = "Give the column's unit in its header, in brackets."
                if column.unit:
                    fix = "Delete that text."
                raise InputError(column.header, f"{problem} {fix}", str(self.path))

    def doubts(self, column: InputColumn, unit: str) -> Iterator[str]:
        """Warnings on the numbers of a column that is read in `unit`: the first of each kind."""
        first: dict[str, tuple[str, Message]] = {}
        bare = not column.unit and any(map(_is_bare, column.cells))
        for text in column.texts:
            if written := scan(text):
                if bare and written.unit and contradicts(written.unit, unit):
                    used = unit or message("none")
                    doubt = message("has a unit, but the bare numbers were read in {unit}.", unit=used)
                    first.setdefault(doubt.template, (text, doubt))
                if written.ambiguous and (thousands := self._thousands(text, column, unit)):
                    first.setdefault(thousands.template, (text, thousands))
        for text, doubt in first.values():
            yield message(
                "{file}, row {row}: {cell} under {header} {doubt}",
                file=self.path.name,
                row=self.rows[column.cells.index(text)],
                cell=text,
                header=repr(column.header),
                doubt=doubt,
            )

    def mark(self, column: InputColumn) -> Mark | None:
        """The decimal mark that the column proves, or else the table. None where it is in doubt."""
        marks = column.marks or self._marks
        if not marks and self.usual_mark and not self._has_comma[column]:
            return self.usual_mark
        return next(iter(marks)) if len(marks) == 1 else None

    def _thousands(self, text: str, column: InputColumn, unit: str) -> Message | None:
        """The warning, if any, on a cell such as 1.200, which may mean 1200.

        Read as a decimal, it is suspect if two of these hold: the column has a unit, the cell ends in 0,
        and no number in the table proves the point.
        """
        if type(text) is Formatted:
            return None
        text = unicodedata.normalize("NFKC", text)
        mark, whole = self.mark(column), re.sub("[.,]", "", text, count=1)
        if mark and mark not in re.split(r"[^\d.,+-]", text)[0]:
            return message(
                "was read as {whole}, since other numbers of the table have a decimal {mark}.",
                whole=whole,
                mark=message("point") if mark == "." else message("comma"),
            )
        signs = bool(unit), bool(re.search(r"\.\d\d0", text)), not self._marks
        if mark == "." and sum(signs) > 1 and not column.has_three_decimals:
            return message(
                "was read with a decimal point. If {whole} is meant, write that; "
                "if not, add or drop a decimal.",
                whole=whole,
            )
        return None

    @cached_property
    def _marks(self) -> set[Mark]:
        return {mark for column in self._figures for mark in column.marks}

    @cached_property
    def _figures(self) -> list[InputColumn]:
        return [each for each in self.columns if each.numeric and each is not self.name_column]

    @cached_property
    def _has_comma(self) -> dict[InputColumn, bool]:
        return {each: any("," in text for text in each.texts) for each in self.columns}

    def without_totals(self) -> "InputTable":
        """The table without the rows that sum up others, and with a note on them."""
        words = (
            [self.names] if self.name_column else [self._words(each) for each in self.columns if each.words]
        )
        values = np.array([self._as_written(each) for each in self._figures]).reshape(-1, len(self)).T
        totals = Totals(values, self.names, words, set((np.flatnonzero(np.diff(self.rows) > 1) + 1).tolist()))
        notes = list(self.notes)
        for what, found in (
            (message("these rows sum up others, and were skipped"), totals.skipped),
            (message("these rows may be totals, but were read like the rest"), totals.doubtful),
        ):
            if found:
                notes.append(note(self.path, what, [self.described(index) for index in sorted(found)]))
        if not totals.skipped or len(totals.skipped) == len(self):
            return replace(self, notes=tuple(notes))
        kept = [index for index in range(len(self)) if index not in totals.skipped]
        return replace(self.picked(kept), notes=tuple(notes))

    def _words(self, column: InputColumn) -> list[str]:
        """The text of each cell that is not a figure or a dash. Under `name` a figure is text too."""
        words = set(column.cells if column is self.name_column else column.words) - set(DASHES)
        return [as_text(cell) if cell in words else "" for cell in column.cells]

    def _as_written(self, column: InputColumn) -> list[float]:
        """The number in each cell, whatever its unit; NaN where there is none."""
        numbers: dict[Cell, float] = {}
        mark = self.mark(column)
        for text in column.texts:
            if written := scan(text):
                numbers[text] = written.value("." if type(text) is Formatted else mark)
        return [cell if type(cell) is float else numbers.get(cell, math.nan) for cell in column.cells]


def _is_bare(cell: Cell) -> bool:
    return is_number(cell) and not str(cell).endswith("%")


def read_table(path: str | Path, expected: Iterable[str] = (), sheet: str | None = None) -> InputTable:
    """Read CSV or xlsx. The `expected` names, if any, help to tell the header from a title above it,
    and the right sheet from the others."""
    return table_in(read_sheets(Path(path)), expected, sheet)


def table_in(sheets: Sequence[Sheet], expected: Iterable[str] = (), sheet: str | None = None) -> InputTable:
    """The table in sheets that are already read. The arguments are those of `read_table`."""
    return whole_table(sheets, expected, sheet).without_totals()


def whole_table(
    sheets: Sequence[Sheet], expected: Iterable[str], sheet: str | None, of_names: Iterable[str] = ()
) -> InputTable:
    """The same with any rows of totals. `of_names` are further headers that the column of names may have."""
    inputs = set(map(spelling, expected))
    path, names, notes = sheets[0].path, inputs.union(map(spelling, of_names)), []
    if sheet is None:
        best = max(sheets, key=lambda each: _likeness(each, names))
        if others := [repr(each.name) for each in sheets if each is not best]:
            notes.append(
                message(
                    "{file} has several sheets: {read} was read, and not {others}.",
                    file=path.name,
                    read=repr(best.name),
                    others=listed(others),
                )
            )
    else:
        try:
            chosen = match(sheet, [each.name for each in sheets if each.name], "sheet")
        except InputError as error:
            raise error.at(str(path)) from None
        best = next(each for each in sheets if each.name == chosen)
    check_shape(best, names)
    layout = Layout(best, find_header(best, names)[1], inputs, list(_around(best, sheets, names)))
    columns = tuple(layout.columns())
    mark: Mark | None = "." if best.separator in (",", "") else None
    short = {
        number for number, row in layout.body.items() if best.separator and len(row) < len(layout.headers)
    }
    return InputTable(path, columns, list(layout.body), (*notes, *layout.notes()), mark, short, best.name)


def _likeness(sheet: Sheet, names: set[str]) -> tuple[int, int]:
    """The sheet with most of the expected names is the table; where none has any, the longest is."""
    known = find_header(sheet, names)[0]
    return known, 0 if known else len(sheet.rows)


def _around(sheet: Sheet, sheets: Sequence[Sheet], names: set[str]) -> Iterator[Remark]:
    """The sheet's name, and the text of any sheet of notes."""
    yield Remark(message("the sheet's name"), sheet.name)
    for other in sheets:
        if other is not sheet and _holds_notes(other, names):
            for row in other.rows.values():
                text = ": ".join(str(cell) for cell in row if cell and not is_figure(cell))
                yield Remark(message("sheet {name}", name=repr(other.name)), text)


def _holds_notes(sheet: Sheet, names: set[str]) -> bool:
    """Whether a sheet is not a table: it has no figures, or has few and no header of the expected names."""
    figures = sum(is_figure(cell) for row in sheet.rows.values() for cell in row)
    return not figures or (figures <= _MOST_FIGURES_IN_NOTES and find_header(sheet, names)[0] < 2)
