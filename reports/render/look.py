"""What the workbook and the figures share: colours, markers and the extent of axes.

Series differ in marker and dash as well as in hue, and scales run from light to dark, so that a
grey print loses nothing.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from matplotlib.ticker import MaxNLocator

from reports.render.document import Bars, Chart, HeatMap, Level, Series, value_of
from reports.render.live import fixed
from reports.render.text import caption, is_number, number_format

INK, MUTED, RULE, BAND, NAVY, RED = "#1A1A1A", "#595959", "#D9D9D9", "#EEF2F7", "#1F3A5F", "#A61C1C"
HEAT = ("#F7FBFF", "#74A9D8")

_BAR_COLOURS = ("#C9D6E6", "#E69F00", NAVY, "#2E7D5B", "#8C8C8C", "#F3DDA8")
_COLOURS = (NAVY, "#D55E00", "#1B8A6B", "#9A4C95", "#3C93C9", "#B58900", "#555555", "#C2557A", "#7A4B1E")
_MARKERS = ("circle", "square", "diamond", "x")
_DASHES = ("solid", "dash", "dash_dot", "square_dot")
_MOST_MARKERS = 25
_SMALLEST = 1e-250
"""Matplotlib takes an axis not much shorter for one of no length."""


class Pen(NamedTuple):
    colour: str
    marker: str | None
    dash: str | None
    hollow: bool
    size: int


class AxisScale(NamedTuple):
    low: float
    high: float
    step: float


def pen(series: Series, position: int) -> Pen:
    """How the series at this `position` in its chart is drawn."""
    n = position if series.colour is None else series.colour
    colour, marker = _COLOURS[n % len(_COLOURS)], _MARKERS[n % len(_MARKERS)]
    hollow = series.muted or n % len(_COLOURS) >= len(_MARKERS)
    if series.style in ("above", "below"):
        return Pen(MUTED if series.colour is None else colour, series.style, None, False, 7)
    if series.style == "points":
        return Pen(colour, marker, None, hollow, 8 if len(series.x) < 10 else 5 if len(series.x) < 200 else 3)
    if series.style == "curve" or len(series.x) > _MOST_MARKERS:
        return Pen(colour, None, "square_dot" if series.muted else _DASHES[n % len(_DASHES)], False, 0)
    return Pen(colour, marker, "dash" if series.muted else "solid", hollow, 5)


def bar_colour(bars: Bars, position: int) -> str:
    """Bars alone are pale, so that a line across them shows."""
    return _BAR_COLOURS[position % len(_BAR_COLOURS)] if len(bars.series) > 1 else "#9DBBDB"


def bar_names(bars: Bars) -> list[str]:
    return [
        caption(each, 44 if bars.horizontal or len(bars.categories) < 4 else 28) for each in bars.categories
    ]


def has_labels(bars: Bars) -> bool:
    """Whether the bars are few enough for each to show its figure."""
    return len(bars.categories) * len(bars.series) <= (24 if bars.horizontal else 16)


def _short_format(values: Iterable[float | None]) -> str:
    """For figures that stand over bars or in a map."""
    largest = max((abs(value) for value in values if value is not None), default=1)
    if 0.1 <= largest < 1000:
        return "0.00" if largest < 20 else "0.0"
    return number_format([largest])


def bar_format(bars: Bars) -> str:
    return _short_format(y for each in bars.series.values() for y in each)


def heat_format(heat: HeatMap) -> str:
    return _short_format(z for row in heat.values for z in map(value_of, row) if not isinstance(z, str))


def level_name(level: Level) -> str:
    return f"{level.label} = {fixed(level.value).value}" if level.follows else level.label


def x_axis(chart: Chart) -> AxisScale:
    values = [x for series in chart.lines for x in series.x]
    return _axis([*values, *(level.value for level in chart.levels if level.vertical)], 0.0, 10)


def y_axis(chart: Chart | Bars) -> AxisScale:
    levels = [level.value for level in chart.levels if not level.vertical]
    if isinstance(chart, Bars):
        return _axis([0.0, *levels, *(y for each in chart.series.values() for y in each)], 0.06, 8)
    return _axis([*levels, *(y for series in chart.lines for y in series.y)], 0.04, 8)


def _axis(values: Iterable[float | None], margin: float, most: int) -> AxisScale:
    """Round limits around the values. The `margin` never takes an axis past 0, 1 or −1."""
    finite = [value for value in values if value is not None and is_number(value)] or [0.0]
    low, high = min(finite), max(finite)
    if max(-low, high) < _SMALLEST:
        low = high = 0.0
    pad = (high - low) * margin if high - low > 1e-6 * abs(high) else abs(high) / 10 or 1.0
    start = max(low - pad, 0.0 if low >= 0 else -1.0) if low >= -1 else low - pad
    end = min(high + pad, 1.0) if start < high <= 1 else high + pad
    scale = 10.0 ** math.floor(math.log10(end - start))  # the locator widens a span under 1e-13
    locator = MaxNLocator(most, steps=[1, 2, 5, 10])
    ticks = [tick * scale for tick in locator.tick_values(start / scale, end / scale)]
    step = ticks[1] - ticks[0]
    ticks = [tick for tick in ticks if start - 0.999 * step < tick < end + 0.999 * step]
    return AxisScale(*(float(f"{each:.12g}") for each in (ticks[0], ticks[-1], step)))
