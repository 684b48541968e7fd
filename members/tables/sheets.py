"""The sheets of a file: those of a workbook, or the one of a CSV file in any dialect."""

import csv
import io
import re
from itertools import islice
from pathlib import Path
from typing import Any

from members.input.errors import InputError
from members.tables.cells import TOP, Remark, Sheet, filled_rows, is_figure, is_number
from members.tables.text import decode, read_bytes
from members.tables.xlsx import read_workbook
from reports.records.message import message

_END = "\x00"
"""Read after the last row: a quotation mark that is left open swallows it."""


def read_sheets(path: Path) -> list[Sheet]:
    """The sheets that hold anything. The content, not the file's name, tells a workbook from text."""
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("", "this is an old or protected workbook. Save it as xlsx or CSV.", str(path))
    try:
        sheets = read_workbook(data, path) if data.startswith(b"PK\x03\x04") else [_text(data, path)]
    except InputError as error:
        raise error if error.place else error.at(str(path)) from None
    if not (filled := [sheet for sheet in sheets if sheet.rows]):
        raise InputError("", "the table is empty. Give it a header and a row for each case.", str(path))
    return filled


def _text(data: bytes, path: Path) -> Sheet:
    text = decode(data, path)
    if declared := re.match(r'"?sep=(.)"?[;,\t]*\n', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text[:50_000])
    comment = re.compile(rf"(?m)^(?:# [^\n{re.escape(separator)}]*|```\w*)$")
    comments = [Remark(message("a comment"), line) for line in comment.findall(text)]
    reader = _reader(f"{comment.sub('', text)}\n{_END}", separator)
    try:
        rows = filled_rows(enumerate(([cell.strip() or None for cell in row] for row in reader), 1))
    except csv.Error as error:
        problem = f"this is not CSV ({error}). Look for a quotation mark that is not closed."
        raise InputError("", problem, f"{path}, line {reader.line_num}") from None
    number, last = rows.popitem()
    if last != [_END]:
        raise InputError("", "a quotation mark is not closed. Close or remove it.", f"{path}, row {number}")
    return Sheet(path, rows, separator=separator, comments=comments)


def _reader(text: str, separator: str) -> Any:
    return csv.reader(io.StringIO(text), delimiter=separator or "\x1f", skipinitialspace=separator != " ")


def _separator(start: str) -> str:
    """The separator that splits a row of words and leaves most numbers whole.

    A comma may be a decimal mark, so it never wins a tie.
    """

    def merit(separator: str) -> tuple[int, bool]:
        rows = [row for row in islice(_reader(start, separator), 200) if "".join(row).strip()]
        headed = any(len(row) > 1 and 2 * sum(map(is_number, row)) < len(row) for row in rows[:TOP])
        below = rows[len(rows) // 2 :]
        if not headed or not any(len(row) > 1 for row in below):
            return 0, False
        numbers = sum(is_figure(cell) for row in rows if len(row) > 1 for cell in row)
        return numbers + 1, all(len(row) > 1 for row in below)

    best = max(";\t|,", key=merit)
    return best if merit(best)[0] else ""
