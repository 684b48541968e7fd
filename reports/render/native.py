"""Excel's own charts, with their numbers on a sheet of their own."""

from collections.abc import Sequence
from typing import Any

from reports.language import say
from reports.render.cells import BODY, HEADER, NOTE, TITLE, Book, SheetWriter
from reports.render.document import Bars, Cell, Chart, Level, Value
from reports.render.live import fixed, sentence
from reports.render.look import (
    INK,
    NAVY,
    RED,
    RULE,
    AxisScale,
    bar_colour,
    bar_format,
    bar_names,
    has_labels,
    level_name,
    pen,
    x_axis,
    y_axis,
)
from reports.render.text import caption, lines, local, number_format

_FONT = {"name": "Arial", "size": 9, "color": INK, "bold": False}
_MARKERS = {"above": "triangle", "below": "long_dash"}
_COLUMN = 190


class NativeCharts:
    """Makes charts at once, and writes the numbers behind them when the other sheets stand."""

    def __init__(self, book: Book) -> None:
        self.book, self.sheet = book, say("Chart data")
        self._rows: list[tuple[str, Sequence[Value | Cell]]] = []

    def make(self, figure: Chart | Bars) -> Any:
        self._rows.append(("title", [figure.title]))
        chart = self._scatter(figure) if isinstance(figure, Chart) else self._bars(figure)
        font = _FONT | {"size": 11, "bold": True, "color": NAVY}
        chart.set_title({"name": _literal(figure.title), "name_font": font})
        alone = len(figure.lines if isinstance(figure, Chart) else figure.series) + len(figure.levels) < 2
        chart.set_legend({"none": True} if alone else {"position": "bottom", "font": _FONT})
        chart.set_chartarea({"border": {"none": True}})
        return chart

    def write_data(self) -> None:
        if not self._rows:
            return
        sheet = self.book.sheet(self.sheet)
        sheet.worksheet.set_column_pixels(0, 8, _COLUMN)
        sheet.worksheet.freeze_panes(2, 0)
        sheet.worksheet.fit_to_pages(1, 0)
        sheet.worksheet.hide()
        sheet.put(0, 0, self.sheet, TITLE, span=4)
        sheet.worksheet.set_row_pixels(0, 37)
        sheet.put(1, 0, say("The numbers behind each chart."), NOTE, span=4)
        for row, (kind, cells) in enumerate(self._rows, 2):
            self._write_row(sheet, row, kind, cells)

    @staticmethod
    def _write_row(sheet: SheetWriter, row: int, kind: str, cells: Sequence[Value | Cell]) -> None:
        span = 4 if kind == "title" else 1
        style = {"title": {"bold": True, "font_color": NAVY}, "header": HEADER, "data": BODY}[kind]
        for column, cell in enumerate(cells):
            if cell is not None:
                sheet.put(row, column, cell, style, span=span)
        count = max(
            (lines(x, span * _COLUMN - 10, bold=True) for x in cells if isinstance(x, str)), default=1
        )
        sheet.worksheet.set_row_pixels(row, 17 * min(count, 30) + (20 if kind == "title" else 3))

    def _store(
        self, x_title: str, name: str | Cell, x: Sequence[Value | Cell], y: Sequence[Value | Cell]
    ) -> dict[str, Any]:
        """Queue one series for the data sheet, and give the references to it."""
        top = len(self._rows) + 2
        self._rows.append(("header", [x_title, name]))
        self._rows.extend(("data", pair) for pair in zip(x, y, strict=True))
        return {
            "name": [self.sheet, top, 1],
            "categories": [self.sheet, top + 1, 0, top + len(x), 0],
            "values": [self.sheet, top + 1, 1, top + len(x), 1],
        }

    def _level(self, level: Level, title: str, along: Sequence[Value]) -> dict[str, Any]:
        name: str | Cell = level_name(level)
        if level.follows:
            said = sentence(
                "{label} = {value}", label=caption(level.label, 60), value=fixed(level.value, level.follows)
            )
            name = Cell(said.value, formula=said.formula)
        values = [Cell(level.value, formula=level.follows)] * len(along)
        data = self._store(title, name, *((values, along) if level.vertical else (along, values)))
        line = {"color": RED if level.follows else INK, "width": 1.5, "dash_type": "long_dash"}
        return data | {"line": line, "marker": {"type": "none"}}

    def _scatter(self, figure: Chart) -> Any:
        chart = self.book.workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
        for position, series in enumerate(figure.lines):
            if not len(series.x):
                continue
            colour, marker, dash, hollow, size = pen(series, position)
            look: dict[str, Any] = {
                "line": {"color": colour, "width": 1.5, "dash_type": dash} if dash else {"none": True},
                "marker": {"type": "none"},
            }
            if marker:
                fill = (
                    {"none": True} if marker == "x" else {"color": "#FFFFFF" if hollow and dash else colour}
                )
                shape = _MARKERS.get(marker, marker)
                look["marker"] = {"type": shape, "size": size + 1, "border": {"color": colour}, "fill": fill}
            chart.add_series(self._store(figure.x_title, caption(series.name, 70), series.x, series.y) | look)
        x, y = x_axis(figure), y_axis(figure)
        for level in figure.levels:
            chart.add_series(self._level(level, figure.x_title, (y if level.vertical else x)[:2]))
        chart.set_x_axis(_number_axis(figure.x_title, x) | {"crossing": "min"})
        chart.set_y_axis(_number_axis(figure.y_title, y) | {"crossing": "min"})
        return chart

    def _bars(self, figure: Bars) -> Any:
        chart = self.book.workbook.add_chart({"type": "bar" if figure.horizontal else "column"})
        categories = bar_names(figure)
        labels = {"value": True, "num_format": local(bar_format(figure)), "font": _FONT}
        if figure.levels and len(figure.series) == 1:
            labels["position"] = "inside_base"  # clear of the line
        for position, (name, values) in enumerate(figure.series.items()):
            look = {
                "fill": {"color": bar_colour(figure, position)},
                "border": {"color": NAVY, "width": 0.5},
                "gap": 60 if len(categories) > 3 else 200,
                "data_labels": labels if has_labels(figure) else None,
            }
            chart.add_series(self._store(figure.x_title, caption(name, 70), categories, values) | look)
        if figure.levels and not figure.horizontal:
            levels = self.book.workbook.add_chart({"type": "line"})
            for level in figure.levels:
                series = self._level(level, figure.x_title, categories)
                if len(categories) == 1:
                    mark = {"fill": {"color": RED}, "border": {"color": RED}}
                    series["marker"] = {"type": "long_dash", "size": 30, **mark}
                levels.add_series(series)
            chart.combine(levels)
        names = _axis(figure.x_title) | {"interval_unit": 1, "reverse": figure.horizontal}
        if not figure.horizontal and max(map(len, categories)) * len(categories) > 110:
            names["num_font"] = _FONT | {"size": 8, "rotation": -90 if len(categories) > 20 else -45}
        numbers = _number_axis(figure.y_title, y_axis(figure))
        if figure.horizontal:
            chart.set_y_axis(names)
            chart.set_x_axis(numbers | {"label_position": "high"})
        else:
            chart.set_x_axis(names)
            chart.set_y_axis(numbers)
        return chart


def _literal(text: str) -> str:
    """A title that XlsxWriter cannot mistake for a reference to a cell."""
    return caption(text, 150).replace("!", "!\u200b")


def _axis(title: str) -> dict[str, Any]:
    named = {"name": _literal(title), "name_font": _FONT} if title else {}
    return named | {
        "num_font": _FONT,
        "label_position": "low",
        "line": {"color": RULE},
        "major_tick_mark": "none",
    }


def _number_axis(title: str, axis: AxisScale) -> dict[str, Any]:
    return _axis(title) | {
        "min": axis.low,
        "max": axis.high,
        "major_unit": axis.step,
        "num_format": local(number_format([axis.step])),
        "major_gridlines": {"visible": True, "line": {"color": RULE, "width": 0.5}},
    }
