"""The one way into a worksheet's cells, so that text is always written as text."""

import re
from collections.abc import Mapping
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

from reports.language import say
from reports.render.document import Cell, Column, Tones, Value, value_of
from reports.render.look import BAND, MUTED, NAVY, RED, RULE
from reports.render.text import caption, clean, is_number, local, number_format, shown

Style = Mapping[str, Any]

TITLE: Style = {"font_size": 16, "bold": True, "font_color": NAVY}
NOTE: Style = {"font_size": 9, "font_color": MUTED}
HEADER: Style = {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY}
BODY: Style = {"bottom": 1, "bottom_color": RULE}
TONES: dict[str, Style] = {
    "good": {"font_color": "#14532D", "bg_color": "#E3F1E5"},
    "bad": {"font_color": "#FFFFFF", "bg_color": RED, "bold": True},
    "unsure": {"font_color": "#4A3500", "bg_color": "#F7D774", "italic": True},
    "neutral": {"font_color": NAVY, "bg_color": BAND},
}
PADDING = 22
"""Pixels of a cell's width that its text cannot use."""
SQUEEZE = 1.2
"""A sheet up to this many pages long is printed on one."""
TALLEST = 540
"""Pixels in the tallest row that Excel allows."""


def line_height(size: float = 10) -> int:
    return round(size * 1.7)


def alignment(column: Column) -> Style:
    """Numbers stand to the right and words to the left, with their heading."""
    values = [value for value in map(value_of, column.values) if value is not None]
    numeric = column.format or 2 * sum(map(is_number, values)) > len(values)
    return {"align": "right"} if numeric else {"align": "left", "indent": 1}


class Book:
    """A workbook with its formats, each made once."""

    def __init__(self, workbook: Workbook, footer: str, is_live: bool = True) -> None:
        self.workbook, self.footer, self.is_live = workbook, footer, is_live
        self._formats: dict[tuple[Any, ...], Any] = {}

    def format(self, style: Style, number: str = "") -> Any:
        key = (*style.items(), number)
        if key not in self._formats:
            if style.get("align") == "right" and "E+" not in number:
                # A margin: LibreOffice loses an indent on the right.
                sections = (number or "General;-General;General;@").split(";")
                number = ";".join(f"{section}_)" for section in sections)
            base = {"valign": "vcenter", "text_wrap": True, "num_format": local(number or "General")}
            self._formats[key] = self.workbook.add_format({**base, **style})
        return self._formats[key]

    def sheet(self, name: str, reserved: str = "") -> "SheetWriter":
        """A new sheet, set up for A4, under the nearest name that Excel allows."""
        stem = re.sub(r"[\[\]:*?/\\]", " ", caption(name, 200))[:27].strip(" '") or "Sheet"
        taken = {"history", reserved.lower(), *(each.name.lower() for each in self.workbook.worksheets())}
        names = (stem, *(f"{stem} {n}" for n in range(2, len(taken) + 2)))
        worksheet = self.workbook.add_worksheet(next(each for each in names if each.lower() not in taken))
        worksheet.hide_gridlines(2)
        worksheet.set_paper(9)
        worksheet.set_margins(left=0.55, right=0.45, top=0.55, bottom=0.7)
        footer = caption(self.footer, 90).replace("&", "&&").replace("&[", "& [")
        place = say("{sheet}, page {page} of {pages}", sheet="&A", page="&P", pages="&N")
        worksheet.set_footer(f"&L&8 {footer}&R&8{place}", {"margin": 0.35})
        return SheetWriter(self, worksheet)


class SheetWriter:
    def __init__(self, book: Book, worksheet: Any) -> None:
        self.book, self.worksheet = book, worksheet

    def put(
        self,
        row: int,
        column: int,
        cell: Value | Cell,
        style: Style,
        *,
        span: int = 1,
        number: str = "",
        neighbours: Mapping[str, int] | None = None,
    ) -> None:
        """Write one cell, `span` columns wide. `neighbours` are the columns that its formula may name."""
        value = value_of(cell)
        numeric = is_number(value)
        if isinstance(cell, Cell):
            number = cell.format or number
        format = self.book.format(style, (number or number_format([value])) if numeric else "")
        if span > 1:
            self.worksheet.merge_range(row, column, row, column + span - 1, "", format)
        if isinstance(cell, Cell) and cell.formula and self.book.is_live:
            formula = cell.formula
            for name, position in (neighbours or {}).items():
                formula = formula.replace(f"{{{name}}}", xl_rowcol_to_cell(row, position))
            self.worksheet.write_formula(row, column, formula, format, value if numeric else shown(value))
        elif numeric:
            self.worksheet.write_number(row, column, value, format)
        elif text := shown(value):
            # Some releases of XlsxWriter take text of this form for ready-made XML.
            guard = " " if text.startswith("<r>") and text.endswith("</r>") else ""
            self.worksheet.write_string(row, column, clean(text) + guard, format)
        else:
            self.worksheet.write_blank(row, column, None, format)

    def name(self, name: str, first_row: int, last_row: int, column: int) -> None:
        cells = xl_range_abs(first_row, column, last_row, column)
        self.book.workbook.define_name(name, f"={quote_sheetname(self.worksheet.name)}!{cells}")

    def tone(self, tones: Tones, first_row: int, last_row: int, column: int) -> None:
        for words, tone in tones.items():
            format = self.book.workbook.add_format(dict(TONES[tone]))
            rule = {"type": "text", "criteria": "begins with", "value": words, "format": format}
            self.worksheet.conditional_format(first_row, column, last_row, column, rule)
