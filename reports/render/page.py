"""A sheet that reads from top to bottom.

Its tables differ in their columns, so each is laid on one fine grid. Every row's height is set here,
which also tells where the printed pages must break so as not to cut a figure.
"""

import math
from collections.abc import Sequence
from functools import partial
from io import BytesIO
from itertools import accumulate
from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from reports.language import say
from reports.render import figures
from reports.render.cells import (
    BODY,
    HEADER,
    NOTE,
    PADDING,
    SQUEEZE,
    TALLEST,
    TITLE,
    SheetWriter,
    Style,
    alignment,
    line_height,
)
from reports.render.document import (
    Bars,
    Block,
    Cell,
    Chart,
    Column,
    DrawingFigure,
    Facts,
    HeatMap,
    Page,
    Table,
    Text,
    Value,
)
from reports.render.look import BAND, HEAT, INK, MUTED, NAVY, RED, heat_format
from reports.render.native import NativeCharts
from reports.render.text import column_format, lines, number_format, shown, width

_COLUMNS, _UNIT, _ROW = 48, 16, 20
_PAGE_HEIGHT = 1080
_LEAST_PAGE = 160
"""Pixels on the last page."""
_LEAST_ROWS = 6
"""Of a table, on either side of a page break."""
_LEFT: Style = {"align": "left", "indent": 1}
_TEXT: dict[str, Style] = {
    "body": {},
    "heading": {"font_size": 11, "bold": True, "font_color": NAVY, "valign": "bottom"},
    "lead": {"font_size": 12},
    "banner": {"font_size": 11, "bold": True, "bg_color": BAND, **_LEFT},
    "note": NOTE,
    "warning": {"bg_color": "#FDF6E0", "bottom": 5, "bottom_color": "#FFFFFF", **_LEFT},
    "code": {"font_size": 9, "bg_color": BAND, **_LEFT},
}
_INPUT: Style = {
    "bold": True,
    "font_color": "#0B3FBF",
    "bg_color": "#FFFBE6",
    "border": 1,
    "bottom_color": INK,
}


class _Part(NamedTuple):
    cell: Value | Cell
    span: int
    style: Style
    number: str = ""


class PageWriter:
    def __init__(self, sheet: SheetWriter, charts: NativeCharts) -> None:
        self.sheet, self.charts, self.worksheet = sheet, charts, sheet.worksheet
        self.row, self.used, self.total = 0, 0, 0
        self.splits: list[int] = []
        """The breaks inside tables, where the header stands again."""
        self.headings: list[tuple[int, int]] = []
        """The row of each, and the pixels above it."""
        self.breaks: list[int] = []

    def write(self, page: Page) -> None:
        self.worksheet.set_column_pixels(0, _COLUMNS - 1, _UNIT)
        self._line([_Part(page.title, _COLUMNS, {**TITLE, "bottom": 2, "bottom_color": NAVY})], 10)
        self._gap(6)
        for block in page.blocks:
            self._block(block)
        self.worksheet.freeze_panes(1, 0)
        self.worksheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        self.worksheet.print_area(0, 0, self.row - 1, _COLUMNS - 1)
        squeezed = self.breaks and self.total <= SQUEEZE * _PAGE_HEIGHT and not self.splits
        self.worksheet.fit_to_pages(1, 1 if squeezed else 0)
        self.worksheet.set_h_pagebreaks([] if squeezed else self._balanced())

    def _balanced(self) -> list[int]:
        """The breaks, with the last moved up to a heading if it leaves only a few lines."""
        if not self.breaks or self.used >= _LEAST_PAGE or self.breaks[-1] in self.splits:
            return self.breaks
        *kept, last = self.breaks
        room = (row for row, above in self.headings if _LEAST_PAGE <= self.total - above <= _PAGE_HEIGHT / 2)
        return [*kept, max((row for row in room if max(kept, default=0) < row < last), default=last)]

    def _block(self, block: Block) -> None:
        match block:
            case Text():
                self._text(block)
            case Facts():
                self._facts(block)
            case Table():
                self._table(block)
            case HeatMap():
                self._heat_map(block)
            case Chart() | Bars():
                self._chart(block)
            case DrawingFigure():
                self._drawing(block)
        if note := getattr(block, "note", ""):
            self._text(Text(note, "note"))

    # Rows

    def _keep(self, height: int) -> None:
        """Start a new printed page unless `height` pixels fit on this one."""
        if self.used and self.used + height > _PAGE_HEIGHT:
            self.breaks.append(self.row)
            self.used = 0

    def _advance(self, height: int) -> None:
        self.worksheet.set_row_pixels(self.row, height)
        self.row, self.used, self.total = self.row + 1, self.used + height, self.total + height

    def _gap(self, height: int) -> None:
        if self.used + height <= _PAGE_HEIGHT:
            self._advance(height)

    def _line(self, parts: Sequence[_Part], extra: int = 4, names: dict[str, int] | None = None) -> int:
        """Write one row, as tall as its text needs, and give its number."""
        height = min(TALLEST, max(map(_height, parts)) + extra)
        self._keep(height)
        column = 0
        for cell, span, style, number in parts:
            self.sheet.put(self.row, column, cell, style, span=span, number=number, neighbours=names)
            column += span
        self._advance(height)
        return self.row - 1

    def _heading(self, title: str, following: int) -> None:
        self._gap(10)
        self._keep(28 + following)
        self.headings.append((self.row, self.total))
        if title:
            self._line([_Part(title, _COLUMNS, _TEXT["heading"])], 6)
            self._gap(3)

    # Blocks

    def _text(self, text: Text) -> None:
        if text.style == "heading":
            self._heading(shown(text.text), 60)
            return
        extra = {"lead": 16, "banner": 16, "code": 0}.get(text.style, 7)
        for piece in _pieces(text.text):
            row = self._line([_Part(piece, _COLUMNS, _TEXT[text.style])], extra)
            self.sheet.tone(text.tones, row, row, 0)

    def _facts(self, facts: Facts) -> None:
        self._heading(facts.title, 22 * len(facts.facts))
        noted = any(fact.note or fact.hint for fact in facts.facts)
        label = _span([fact.label for fact in facts.facts], 8, 18)
        value = _span([shown(fact.value) for fact in facts.facts], 6, 16, True) if noted else _COLUMNS - label
        for fact in facts.facts:
            is_input = fact.name and self.sheet.book.is_live
            look = {**BODY, **_LEFT, "bold": noted, **(_INPUT if is_input else {})}
            parts = [_Part(fact.label, label, {**BODY, "font_color": MUTED}), _Part(fact.value, value, look)]
            if noted:
                note = f"{fact.note} {fact.hint if is_input else ''}".strip()
                parts.append(_Part(note, _COLUMNS - label - value, {**BODY, **NOTE, **_LEFT}))
            row = self._line(parts)
            if fact.name:
                self.sheet.name(fact.name, row, row, label)
                rule = {"validate": "decimal", "criteria": ">", "value": -1e9}
                self.worksheet.data_validation(row, label, row, label, rule)

    def _table(self, table: Table) -> None:
        columns, size = table.filled, len(table.columns[0].values)
        formats = [*map(column_format, columns)]
        spans, aligns = table.widths or _spans(columns, formats), list(map(alignment, columns))
        starts = [0, *accumulate(spans)]
        names = {column.name: starts[n] for n, column in enumerate(columns) if column.name}
        header = [_Part(each.heading, spans[n], {**HEADER, **aligns[n]}) for n, each in enumerate(columns)]
        rows = [
            [
                _Part(each.values[index], spans[n], {**BODY, **aligns[n]}, formats[n])
                for n, each in enumerate(columns)
            ]
            for index in range(size)
        ]
        heights = [max(map(_height, parts)) + 4 for parts in rows]
        if heights:
            heights[-1] += _note_height(table.note)
        whole = sum(heights) < _PAGE_HEIGHT / 2
        self._heading(
            table.title, max(map(_height, header)) + 10 + sum(heights[: None if whole else _LEAST_ROWS])
        )
        first = self._line(header, 6) + 1
        for index, parts in enumerate(rows):
            needed = sum(heights[index:]) if index == size - _LEAST_ROWS else heights[index]
            if index and self.used + needed > _PAGE_HEIGHT:
                self._keep(_PAGE_HEIGHT)
                self._line(header, 6)
                self.splits.append(self.breaks[-1])
            self._line(parts, names=names)
        for n, column in enumerate(columns if size else ()):
            self.sheet.tone(column.tones, first, self.row - 1, starts[n])

    def _heat_map(self, heat: HeatMap) -> None:
        number = heat_format(heat)
        side = _span([*map(shown, heat.y), *heat.y_title.split()], 7, 12, True)
        span = max(1, (_COLUMNS - side) // len(heat.x))
        centred = {
            "align": "center",
            "border": 1,
            "border_color": "#FFFFFF",
            "font_size": 10 if span > 3 else 8,
        }
        edge = {**centred, "bold": True, "bg_color": BAND}
        self._heading(heat.title, 90 + 24 * len(heat.y))
        self._line([_Part(None, side, {}), _Part(heat.x_title, span * len(heat.x), {**centred, **HEADER})])
        across, down = number_format(heat.x), number_format(heat.y)
        corner = _Part(heat.y_title, side, {**centred, **HEADER})
        first = self._line([corner, *(_Part(x, span, edge, across) for x in heat.x)]) + 1
        for y, values in zip(heat.y, heat.values, strict=True):
            self._line([_Part(y, side, edge, down), *(_Part(z, span, centred, number) for z in values)], 7)
        area = (first, side, self.row - 1, side + span * len(heat.x) - 1)
        if heat.floor:
            cell, floor = xl_rowcol_to_cell(first, side), heat.floor.follows or heat.floor.value
            mark = self.sheet.book.workbook.add_format({"bold": True, "underline": 1, "font_color": RED})
            rule = {"type": "formula", "criteria": f"=AND(ISNUMBER({cell}),{cell}<{floor})", "format": mark}
            self.worksheet.conditional_format(*area, rule)
        scale = {"type": "2_color_scale", "min_color": HEAT[0], "max_color": HEAT[1]}
        self.worksheet.conditional_format(*area, scale)
        if heat.floor:
            self._text(Text(say("Bold and underlined: {what}.", what=heat.floor.label), "note"))

    def _room(self, height: int, note: str) -> int:
        """Leave rows for a figure, on one page with its note, and give the first."""
        self._gap(10)
        self._keep(height + _note_height(note))
        first = self.row
        for _ in range(math.ceil(height / _ROW)):
            self._advance(_ROW)
        return first

    def _chart(self, figure: Chart | Bars) -> None:
        height = _ROW * math.ceil(figures.height(figure) / _ROW)
        chart = self.charts.make(figure)
        chart.set_size({"width": _COLUMNS * _UNIT - 4, "height": height - 4})
        self.worksheet.insert_chart(
            self._room(height, figure.note), 0, chart, {"description": shown(figure.title)}
        )

    def _drawing(self, drawing: DrawingFigure) -> None:
        picture = BytesIO()
        figures.save(drawing, picture)
        options = {"image_data": picture, "description": shown(drawing.title), "object_position": 1}
        self.worksheet.insert_image(
            self._room(figures.height(drawing), drawing.note), 0, "drawing.png", options
        )


def _height(part: _Part) -> int:
    size, bold = part.style.get("font_size", 10), part.style.get("bold", False)
    room = part.span * _UNIT - _padding(part.style)
    return lines(shown(part.cell, part.number), max(room, 10), size, bold) * line_height(size)


def _note_height(note: str) -> int:
    return _height(_Part(note, _COLUMNS, NOTE)) + 7 if note else 0


def _padding(style: Style) -> int:
    return PADDING if style.get("indent") else 12 if style.get("align") == "right" else 6


def _pieces(text: str | Cell) -> list[str | Cell]:
    """Text in pieces that each fit the tallest row."""
    return [text] if isinstance(text, Cell) else [text[n : n + 1500] for n in range(0, len(text), 1500)]


def _span(texts: Sequence[str], least: int, most: int, bold: bool = False, padding: int = PADDING) -> int:
    needed = max((width(text, bold=bold) for text in texts), default=0) + padding
    return min(most, max(least, math.ceil(needed / _UNIT)))


def _spans(columns: Sequence[Column], formats: Sequence[str]) -> list[int]:
    """Share the grid: first what cannot wrap, then to the most cramped text, then to the headings."""
    spans, least, needed, wanted = [], [], [], []
    for column, format in zip(columns, formats, strict=True):
        texts = [shown(value, format) for value in column.values]
        words = [word for text in texts for word in text.split()]
        span = partial(_span, least=2, padding=_padding(alignment(column)))
        least.append(max(span(words, most=12), span(column.heading.split(), most=12, bold=True)))
        spans.append(max(least[-1], span([*column.tones], most=12, bold=True)))
        needed.append([span([text], most=60) for text in texts])
        wanted.append(max(*needed[-1], span([column.heading], most=16, bold=True), spans[-1]))
    while sum(spans) > _COLUMNS and max(spans) > 1:
        spans[max(range(len(spans)), key=lambda n: (spans[n] > least[n], spans[n]))] -= 1
    while sum(spans) < _COLUMNS:
        cramped = [
            sum(x / span for x in each if x > span) / span for each, span in zip(needed, spans, strict=True)
        ]
        spans[max(range(len(spans)), key=lambda n: (cramped[n], wanted[n] / spans[n]))] += 1
    return spans
