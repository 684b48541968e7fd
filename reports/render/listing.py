"""A sheet of one long table."""

import heapq
import math
from itertools import accumulate

from reports.render.cells import (
    BODY,
    HEADER,
    NOTE,
    PADDING,
    SQUEEZE,
    TALLEST,
    TITLE,
    SheetWriter,
    alignment,
    line_height,
)
from reports.render.document import Column, Table
from reports.render.text import column_format, lines, shown, width

_HEADER_ROW = 2
_FILTER_BUTTON = 18
_WIDEST_COLUMN = 420
_WRAPPED_COLUMN, _MOST_WRAPPED_ROWS = 170, 40
"""A longer table keeps wider columns, or it would run to many more pages."""
_UPRIGHT, _ACROSS, _MOST_ACROSS = 800, 1130, 1400
"""Pixels that a page holds in the print of the other sheets, and at most across."""
_LANDSCAPE, _PORTRAIT = 0.65, 1.43
"""The height of a page over its width, inside the margins."""
_TOP = 130
"""Pixels of the title, the note and the header."""


def write_listing(sheet: SheetWriter, table: Table) -> None:
    worksheet, columns = sheet.worksheet, table.filled
    formats = [*map(column_format, columns)]
    texts = [[shown(x, format) for x in each.values] for each, format in zip(columns, formats, strict=True)]
    widths = _wrapped(list(map(_width, columns, texts)), len(texts[0]))
    widths = [round(each * max(1, 700 / sum(widths))) for each in widths]
    neighbours = {column.name: n for n, column in enumerate(columns) if column.name}
    first, last = _HEADER_ROW + 1, _HEADER_ROW + max(1, len(columns[0].values))

    tall: dict[int, int] = {}
    for n, column in enumerate(columns):
        worksheet.set_column_pixels(n, n, widths[n])
        align = alignment(column)
        sheet.put(_HEADER_ROW, n, column.heading, {**HEADER, **align, "valign": "top"})
        style, room = {**BODY, **align}, widths[n] - PADDING
        for row, (cell, text) in enumerate(zip(column.values, texts[n], strict=True), first):
            sheet.put(row, n, cell, style, number=formats[n], neighbours=neighbours)
            if "\n" in text or (len(text) > 20 and width(text) > room):
                tall[row] = max(tall.get(row, 1), lines(text, room))
        sheet.tone(column.tones, first, last, n)
        if column.name:
            sheet.name(column.name, first, last, n)
    heights = [min(TALLEST, tall.get(row, 1) * line_height() + 3) for row in range(first, last + 1)]
    for row, height in enumerate(heights, first):
        worksheet.set_row_pixels(row, height)

    header = max(lines(each.heading, w - PADDING, bold=True) for each, w in zip(columns, widths, strict=True))
    worksheet.set_row_pixels(_HEADER_ROW, min(TALLEST, header * line_height() + _FILTER_BUTTON))
    span = max(1, sum(edge <= 1000 for edge in accumulate(widths)))
    for row, (text, look) in enumerate(((table.title, TITLE), (table.note, NOTE))):
        size = look["font_size"]
        sheet.put(row, 0, text, look, span=span)
        count = lines(text, sum(widths[:span]) - PADDING, size, row == 0)
        worksheet.set_row_pixels(row, min(TALLEST, count * line_height(size) + 10))

    worksheet.autofilter(_HEADER_ROW, 0, last, len(columns) - 1)
    worksheet.freeze_panes(first, 1)
    worksheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    worksheet.repeat_rows(_HEADER_ROW)
    if sum(widths) > _UPRIGHT:
        worksheet.set_landscape()
    if (pages := math.ceil(sum(widths) / _MOST_ACROSS)) > 1:
        worksheet.repeat_columns(0)
    room = sum(widths) / pages * (_LANDSCAPE if sum(widths) > _UPRIGHT else _PORTRAIT)
    worksheet.fit_to_pages(pages, 1 if sum(heights) + _TOP <= SQUEEZE * room else 0)


def _wrapped(widths: list[float], rows: int) -> list[float]:
    """With the widest columns narrowed, if that puts the table on one page across."""
    room = _ACROSS if rows <= _MOST_WRAPPED_ROWS else (_ACROSS + _MOST_ACROSS) / 2
    totals = {
        x: sum(min(each, x) for each in widths) for x in range(_WIDEST_COLUMN, _WRAPPED_COLUMN - 1, -10)
    }
    if totals[_WRAPPED_COLUMN] > _MOST_ACROSS:
        return widths
    limit = next((x for x, total in totals.items() if total <= room), _WRAPPED_COLUMN)
    return [min(each, limit) for each in widths]


def _width(column: Column, texts: list[str]) -> float:
    """Room for the longest entry, and for the heading on about three lines."""
    longest = max(map(width, heapq.nlargest(20, set(texts), key=len)), default=0)
    word = max((width(each, bold=True) for each in column.heading.split()), default=0)
    # A formula may come to show any of the words that are toned.
    toned = max((width(each, bold=True) for each in column.tones), default=0)
    needed = max(longest, word, toned, width(column.heading, bold=True) / 2.6, 30)
    return min(_WIDEST_COLUMN, needed + PADDING + 2)
