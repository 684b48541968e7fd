"""The sheets of a workbook. Calamine reads the values, and the rest of what is seen is read here:
formats, errors, formulas with no value, merged, hidden and struck-out cells, notes and text boxes."""

import io
import posixpath
import re
import zipfile
import zlib
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, repeat
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

from members.input.errors import InputError
from members.tables import number_formats
from members.tables.cells import Cell, Remark, Rows, Sheet, Unreadable, filled_rows, letters
from members.tables.text import MOST_BYTES, normalised
from reports.records.message import message

_MOST_UNPACKED = 5 * MOST_BYTES
_YES = ("1", "true")

_ROW_OR_CELL = re.compile(rb"<(?:\w+:)?(?:row\b([^>]*)>|c\b([^>]*?)(?:/>|>(.*?)</(?:\w+:)?c>))", re.DOTALL)
_POSITION = re.compile(rb"""\br=["']([A-Z]{0,3})(\d+)["']""")
_VALUE = re.compile(rb"<(?:\w+:)?v\b[^>/]*>([^<]+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f\b")
_STRIKE = re.compile(rb'<(?:\w+:)?strike(?: val="(?:1|true)")? ?/>')
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)"')
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ElementTree.ParseError,
    LookupError,
    OSError,
    RuntimeError,
    EOFError,
    ValueError,
)


class _Stored(NamedTuple):
    """A cell in the file: its XML attributes, without its position, and what its tags enclose."""

    row: int
    column: int
    tag: bytes
    content: bytes

    @property
    def name(self) -> str:
        return f"cell {letters(self.column)}{self.row}"


def read_workbook(data: bytes, path: Path) -> list[Sheet]:
    """Each worksheet that is not hidden."""
    from python_calamine import CalamineError

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(each.file_size for each in archive.infolist()) > _MOST_UNPACKED:
            raise InputError("", f"unpacked, it is past the limit of {_MOST_UNPACKED // 10**6} MB. Split it.")
        return list(_Workbook(archive).sheets(path))
    except InputError:
        raise
    except (CalamineError, *_DAMAGE):
        problem = "this is not an xlsx workbook, or it is damaged. Save it again as xlsx or CSV."
        raise InputError("", problem) from None


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        book, links = self._xml("xl/workbook.xml"), self._links("xl/workbook.xml", "worksheet")
        self.parts = {
            sheet.attrib["name"]: links[link]
            for sheet in book.iterfind(".//{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id") and link in links and sheet.get("state", "visible") == "visible"
        }
        self.uncalculated = any(each.get("fullCalcOnLoad") in _YES for each in book.iterfind("{*}calcPr"))
        """A program that writes formulas stores 0 for each, and asks the spreadsheet to work them out."""
        styles = ElementTree.fromstring(self._optional("xl/styles.xml") or "<none/>")
        self.styles = dict(enumerate(_styles(styles)))
        self.conditional = [_conditional(each) for each in styles.iterfind("{*}dxfs/*")]
        strings = re.split(rb"<(?:\w+:)?si\b", self._optional("xl/sharedStrings.xml"))[1:]
        self.struck_strings = {b"%d" % at for at, each in enumerate(strings) if _STRIKE.search(each)}

    def sheets(self, path: Path) -> Iterator[Sheet]:
        from python_calamine import CalamineWorkbook

        xml = {part: self.archive.read(part) for part in self.parts.values()}
        stored = {part: _stored(each) for part, each in xml.items()}
        book = CalamineWorkbook.from_filelike(self._packed({part: each[0] for part, each in stored.items()}))
        for name, part in self.parts.items():
            cells, hidden_rows = stored[part]
            values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            grid: dict[int, dict[int, Cell]] = defaultdict(dict)
            struck = set()
            for each, value in zip(cells, chain(*values, repeat("")), strict=False):
                if (cell := self._cell(each, value)) is not None:
                    grid[each.row][each.column] = cell
                    if self._is_struck(each):
                        struck.add((each.row, each.column))
            yield Sheet(
                path,
                _rows(grid, xml[part]),
                name,
                floating=list(self._floating(part, xml[part])),
                hidden_rows=hidden_rows,
                hidden_columns=list(_hidden_columns(xml[part])),
                struck=struck,
            )

    def _packed(self, cells: dict[str, list[_Stored]]) -> io.BytesIO:
        """The workbook with each sheet's cells side by side in one row. Calamine allocates the rectangle
        that holds them all, which one stray space in the last row would make gigabytes."""
        with zipfile.ZipFile(file := io.BytesIO(), "w") as packed:
            for part in dict.fromkeys(self.archive.namelist()):
                if part in cells:
                    row = b"".join(b"<c%b>%b</c>" % (each.tag, each.content) for each in cells[part])
                    packed.writestr(
                        part, b"<worksheet><sheetData><row>%b</row></sheetData></worksheet>" % row
                    )
                elif part.endswith((".xml", ".rels")):
                    packed.writestr(part, self.archive.read(part))
        file.seek(0)
        return file

    def _cell(self, stored: _Stored, value: Any) -> Cell:
        """A cell as it is shown. Calamine gives an error, or a formula with no value, as empty."""
        kind = _attributes(stored.tag).get("t", "n")
        if kind == "e":
            error = found[1].decode(errors="replace") if (found := _VALUE.search(stored.content)) else "#N/A"
            return Unreadable(f"{stored.name} shows {error}. Mend its formula.")
        stand_in = (self.uncalculated and kind != "b" and not value) or (kind == "n" and value == "")
        if stand_in and _FORMULA.search(stored.content):
            fix = "Recalculate the whole workbook and save it, or type the value."
            return Unreadable(f"{stored.name} holds a formula that was never calculated. {fix}")
        code = self._style(stored)[0]
        if isinstance(value, str):
            text = normalised(value).strip()
            return number_formats.shown_text(text, code) if text else None
        if type(value) in (int, float):
            return number_formats.shown(float(value), code, stored.name) if code else float(value)
        return value if isinstance(value, bool) else str(value)

    def _style(self, stored: _Stored) -> tuple[str, bool]:
        return self.styles.get(int(_attributes(stored.tag).get("s", 0)), ("", False))

    def _is_struck(self, stored: _Stored) -> bool:
        """Whether the cell, or a part of its text, is struck out."""
        shared = self.struck_strings and _attributes(stored.tag).get("t") == "s"
        if shared and (index := _VALUE.search(stored.content)) and index[1] in self.struck_strings:
            return True
        return self._style(stored)[1] or _STRIKE.search(stored.content) is not None

    def _floating(self, part: str, xml: bytes) -> Iterator[Remark]:
        for style in dict.fromkeys(map(int, re.findall(rb'cfRule\b[^>]*\bdxfId="(\d+)"', xml))):
            if text := "".join(self.conditional[style : style + 1]):
                yield Remark(message("a conditional format"), text)
        for link, tag in (("comments", "comment"), ("drawing", "txBody")):
            for linked in self._links(part, link).values():
                for each in self._xml(linked).iterfind(f".//{{*}}{tag}"):
                    text = " ".join(run.text or "" for run in each.iterfind(".//{*}t"))
                    if text := " ".join(normalised(text).split()):
                        cell = each.get("ref")
                        place = message("a note on {cell}", cell=cell) if cell else message("a text box")
                        yield Remark(place, text)

    def _links(self, part: str, kind: str) -> dict[str, str]:
        """The parts of one kind to which a part refers, by their ids."""
        folder, name = posixpath.split(part)
        return {
            each.attrib["Id"]: posixpath.normpath(posixpath.join("/", folder, each.attrib["Target"]))[1:]
            for each in ElementTree.fromstring(self._optional(f"{folder}/_rels/{name}.rels") or "<none/>")
            if each.attrib["Type"].endswith(f"/{kind}")
        }

    def _xml(self, part: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.archive.read(part))

    def _optional(self, part: str) -> bytes:
        return self.archive.read(part) if part in self.archive.namelist() else b""


def _styles(styles: ElementTree.Element) -> Iterator[tuple[str, bool]]:
    """The number format of each style, and whether its font is struck out."""
    own = {each.attrib["numFmtId"]: each.attrib["formatCode"] for each in styles.iterfind("{*}numFmts/*")}
    codes = number_formats.BUILT_IN | own
    struck = {str(at) for at, font in enumerate(styles.iterfind("{*}fonts/*")) if _strikes(font)}
    for each in styles.iterfind("{*}cellXfs/*"):
        yield codes.get(each.get("numFmtId", ""), ""), each.get("fontId") in struck


def _conditional(style: ElementTree.Element) -> str:
    """The words that a conditional format adds, and whether it strikes out. Its condition is ignored."""
    words = [number_formats.words(each.get("formatCode", "")) for each in style.iterfind("{*}numFmt")]
    bracketed = [f"[{each}]" for each in words if each]
    return " ".join([*bracketed, "struck out"] if _strikes(style) else bracketed)


def _strikes(style: ElementTree.Element) -> bool:
    return any(each.get("val", "1") in _YES for each in style.iterfind(".//{*}strike"))


def _stored(sheet: bytes) -> tuple[list[_Stored], set[int]]:
    """The cells that have any content, and the hidden rows. One with no position follows the last."""
    cells, hidden, row, column = [], set(), 0, -1
    for found in _ROW_OR_CELL.finditer(sheet):
        row_tag, tag, content = found.groups()
        position = _POSITION.search(tag if row_tag is None else row_tag)
        if row_tag is not None:
            row, column = int(position[2]) if position else row + 1, -1
            if _is_hidden(_POSITION.sub(b"", row_tag), "ht"):
                hidden.add(row)
        else:
            row, column = (int(position[2]), _column(position[1])) if position else (row, column + 1)
            if content:
                cells.append(_Stored(row, column, _POSITION.sub(b"", tag), content))
    return cells, hidden


def _rows(grid: dict[int, dict[int, Cell]], sheet: bytes) -> Rows:
    """A merged cell holds for each row and column that it covers, of those that hold anything."""
    rows, columns = sorted(grid), sorted({column for cells in grid.values() for column in cells})
    for left, top, right, bottom in _MERGED.findall(sheet):
        if (cell := grid.get(int(top), {}).get(_column(left))) is not None:
            covered = columns[bisect_left(columns, _column(left)) : bisect_left(columns, _column(right) + 1)]
            for row in rows[bisect_left(rows, int(top)) : bisect_left(rows, int(bottom) + 1)]:
                grid[row] |= dict.fromkeys(covered, cell)
    return filled_rows((row, [grid[row].get(at) for at in range(max(grid[row]) + 1)]) for row in rows)


def _hidden_columns(sheet: bytes) -> Iterator[range]:
    for tag in re.findall(rb"<(?:\w+:)?col\b([^>]*)>", sheet):
        if _is_hidden(tag, "width"):
            yield range(int(_attributes(tag)["min"]) - 1, int(_attributes(tag)["max"]))


def _is_hidden(tag: bytes, size: str) -> bool:
    return _attributes(tag).get("hidden") in _YES or float(_attributes(tag).get(size, 1)) == 0


@lru_cache(maxsize=4096)
def _attributes(tag: bytes) -> dict[str, str]:
    return dict(re.findall(r"""(\w+)=["']([^"']*)""", tag.decode()))


@lru_cache(maxsize=4096)
def _column(name: bytes) -> int:
    return sum((code - 64) * 26**at for at, code in enumerate(name[::-1])) - 1
