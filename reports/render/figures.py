"""Figures as pictures, through Matplotlib."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from textwrap import fill
from typing import IO, Any

import numpy as np
from matplotlib import rc_context, style
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure as MatplotlibFigure
from matplotlib.ticker import MultipleLocator, ScalarFormatter

from reports.language import say, spoken
from reports.render import drawing, look
from reports.render.document import Bars, Chart, DrawingFigure, Figure, HeatMap, Level, value_of
from reports.render.fonts import fonts_for, quiet_search
from reports.render.text import caption, clean, number_format, shown

WIDTH = 760
"""Pixels at 96 to the inch, as in the workbook."""
_MARKERS = {"circle": "o", "square": "s", "diamond": "D", "x": "x", "above": "^", "below": "v", None: ""}
_DASHES = {"solid": "-", "dash": "--", "dash_dot": "-.", "square_dot": ":", None: ""}
_PAPER = {"facecolor": "white", "edgecolor": "none", "pad": 0.6}
_STYLE: dict[Any, Any] = {
    "text.parse_math": False,
    "font.size": 9,
    "figure.constrained_layout.w_pad": 0.1,
    "figure.constrained_layout.h_pad": 0.08,
    "figure.titlesize": 11,
    "figure.titleweight": "bold",
    "axes.edgecolor": look.MUTED,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": look.RULE,
    "legend.frameon": False,
}


class _Ticks(ScalarFormatter):
    """With the decimal `mark` of the report's language."""

    def __init__(self, mark: str) -> None:
        super().__init__(useOffset=False)
        self._mark = mark

    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).replace(".", self._mark)


def height(figure: Figure) -> int:
    """Pixels that suit the figure."""
    match figure:
        case DrawingFigure():
            return drawing.height(figure, WIDTH)
        case Bars(horizontal=True):
            return min(900, max(200, 140 + len(figure.categories) * (10 + 14 * len(figure.series))))
        case HeatMap():
            return max(260, 130 + 24 * len(figure.y))
        case Chart() if len(figure.series) > 5:
            return 420
    return 380


class Canvas(MatplotlibFigure):
    """A figure that shows itself in a notebook, although pyplot does not know of it."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        with _styled():
            self.savefig(picture := BytesIO(), format="png")
        return picture.getvalue(), {"width": WIDTH}


@contextmanager
def _styled() -> Iterator[None]:
    with style.context(["default", _STYLE]), warnings.catch_warnings(), quiet_search():
        warnings.filterwarnings(
            "ignore", "Glyph .* missing from"
        )  # `files.write` says it once for all figures
        yield


def save(figure: Figure, target: Path | IO[bytes]) -> None:
    """Write the figure as a PNG."""
    with _styled():
        draw(figure).savefig(target, format="png")


def draw(figure: Figure) -> Canvas:
    with _styled(), rc_context({"font.family": fonts_for(repr(figure))[0]}):
        size = (WIDTH / 96, height(figure) / 96)
        canvas = Canvas(size, dpi=192, layout=None if isinstance(figure, DrawingFigure) else "constrained")
        canvas.suptitle(fill(caption(figure.title, 150), 80), color=look.NAVY)
        match figure:
            case Chart():
                _chart(canvas.subplots(), figure)
            case Bars():
                _bars(canvas.subplots(), figure)
            case HeatMap():
                _heat_map(canvas.subplots(), figure)
            case DrawingFigure():
                drawing.draw(canvas, figure)
        if figure.note and not isinstance(figure, DrawingFigure):
            canvas.supxlabel(fill(clean(figure.note, 400), 135), fontsize=7.5, color=look.MUTED)
    for axis in (axis for axes in canvas.axes for axis in (axes.xaxis, axes.yaxis)):
        if isinstance(axis.get_major_formatter(), ScalarFormatter):
            axis.set_major_formatter(_Ticks(spoken().decimal))
    return canvas


def _chart(axes: Axes, chart: Chart) -> None:
    entries: list[tuple[Any, str]] = []
    for position, series in enumerate(chart.series):
        pen = look.pen(series, position)
        (line,) = axes.plot(
            series.x,
            np.array(series.y, dtype=float),
            color=pen.colour,
            linestyle=_DASHES[pen.dash],
            marker=_MARKERS[pen.marker],
            markersize=pen.size,
            markerfacecolor="white" if pen.hollow else pen.colour,
            clip_on=False,
        )
        entries.append((line, series.name))
    for position, band in enumerate(chart.bands, len(chart.series)):
        low, high = np.array([band.low, band.high], dtype=float)
        colour = look.pen(chart.lines[position], position).colour
        entries.append(
            (axes.fill_between(band.x, low, high, color=colour, alpha=0.2, linewidth=0), band.name)
        )
    x, y = look.x_axis(chart), look.y_axis(chart)
    axes.xaxis.set_major_locator(MultipleLocator(x.step))
    axes.yaxis.set_major_locator(MultipleLocator(y.step))
    axes.set(xlim=(x.low, x.high), ylim=(y.low, y.high))
    axes.set(xlabel=caption(chart.x_title, 100), ylabel=fill(caption(chart.y_title, 90), 45))
    axes.grid()
    _legend(axes, entries + [_level(axes, level) for level in chart.levels])


def _bars(axes: Axes, bars: Bars) -> None:
    places, count = np.arange(len(bars.categories)), len(bars.series)
    thickness, entries = (0.7 if len(places) > 3 else 0.45) / count, list[tuple[Any, str]]()
    for position, (name, values) in enumerate(bars.series.items()):
        drawn = (axes.barh if bars.horizontal else axes.bar)(
            places + (position - (count - 1) / 2) * thickness,
            np.array(values, dtype=float),
            thickness,
            color=look.bar_colour(bars, position),
            edgecolor=look.NAVY,
            linewidth=0.5,
        )
        if look.has_labels(bars):
            axes.bar_label(
                drawn,
                [shown(value, look.bar_format(bars)) for value in values],
                padding=2,
                fontsize=8,
                bbox=_PAPER,
            )
        entries.append((drawn, name))
    names = look.bar_names(bars)
    titles, extent = (caption(bars.x_title, 100), caption(bars.y_title, 60)), look.y_axis(bars)[:2]
    if bars.horizontal:
        axes.set_yticks(places, names)
        axes.set(ylabel=titles[0], xlabel=titles[1], xlim=extent, ylim=(len(places) - 0.4, -0.6))
    else:
        _name_ticks(axes, names)
        axes.set(xlabel=titles[0], ylabel=titles[1], ylim=extent, xlim=(-0.6, len(places) - 0.4))
        entries += [_level(axes, level) for level in bars.levels]
    axes.grid(axis="x" if bars.horizontal else "y")
    _legend(axes, entries)


def _heat_map(axes: Axes, heat: HeatMap) -> None:
    values = np.array([[value_of(z) for z in row] for row in heat.values], dtype=float)
    image = axes.imshow(values, cmap=LinearSegmentedColormap.from_list("heat", look.HEAT), aspect="auto")
    format = look.heat_format(heat)
    for (row, column), value in np.ndenumerate(values):
        under = heat.floor is not None and value < heat.floor.value
        look_of = {"color": look.RED, "fontweight": "bold"} if under else {"color": look.INK}
        text = shown(heat.values[row][column], format)
        axes.text(column, row, text, look_of, ha="center", va="center", fontsize=8)
    across, down = number_format(heat.x), number_format(heat.y)
    _name_ticks(axes, [caption(shown(x, across), 24) for x in heat.x])
    axes.set_yticks(range(len(heat.y)), [caption(shown(y, down), 24) for y in heat.y])
    axes.set(xlabel=caption(heat.x_title, 100), ylabel=fill(caption(heat.y_title, 80), 30))
    if heat.floor:
        axes.set_title(
            say("In bold: {what}", what=caption(heat.floor.label, 80)), fontsize=8, color=look.MUTED
        )
    axes.figure.colorbar(image, label=fill(caption(heat.scale, 80), 30))


def _name_ticks(axes: Axes, names: list[str]) -> None:
    if max(map(len, names)) * len(names) <= 90:
        axes.set_xticks(range(len(names)), names)
    elif len(names) > 20:
        axes.set_xticks(range(len(names)), [caption(each, 24) for each in names], rotation=90, fontsize=7)
    else:
        axes.set_xticks(range(len(names)), names, rotation=35, ha="right", fontsize=8)


def _level(axes: Axes, level: Level) -> tuple[Any, str]:
    colour = look.RED if level.follows else look.INK
    line = (axes.axvline if level.vertical else axes.axhline)(level.value, color=colour, dashes=(7, 3))
    return line, look.level_name(level)


def _legend(axes: Axes, entries: list[tuple[Any, str]]) -> None:
    if len(entries) > 1:
        names = [fill(caption(name, 70), 26) for _, name in entries]
        handles = [handle for handle, _ in entries]
        axes.legend(handles, names, loc="upper left", bbox_to_anchor=(1.01, 1), fontsize=8)
