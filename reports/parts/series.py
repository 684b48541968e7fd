"""A figure of each case, and the lines, bars and histograms that can be made of it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from reports.language import say
from reports.parts import words
from reports.parts.all_cases import Rows
from reports.parts.space_shape import SpaceShape
from reports.parts.words import Names, inline, paragraph
from reports.records.message import message
from reports.records.results import Case, Mode, beta_or_bound
from reports.render.document import Bars, Cell, Chart, Level, OfBeta, Series
from reports.render.drawable import LARGEST
from reports.render.text import shown

MOST_POINTS = 200
GREATEST, MEAN, LEAST = message("Greatest"), message("Weighted mean"), message("Least")
HIGH_BETA = 8.0
"""Indices far above this would flatten the part of a chart that matters."""


@dataclass(frozen=True)
class Quantity:
    """A figure of each case of a space, NaN where there is none."""

    name: str
    heading: str
    values: NDArray[np.float64]
    levels: Sequence[Level] = ()
    bounded: NDArray[np.bool_] | None = None
    """Where the value is only a bound on β. None for a quantity that is not β."""

    @classmethod
    def of(cls, name: str, heading: str, values: Sequence[object], levels: Sequence[Level] = ()) -> Self:
        numbers = [each if isinstance(each, int | float) else math.nan for each in values]
        return cls(name, heading, np.array(numbers, dtype=float), levels)

    @classmethod
    def beta(cls, results: Sequence[Case | Mode], levels: Sequence[Level] = ()) -> Self:
        quantity = cls.of("β", OfBeta(say("Reliability index β")), [*map(beta_or_bound, results)], levels)
        return replace(quantity, bounded=np.array([each.beta is None for each in results]) & quantity.known)

    @classmethod
    def share(cls, names: Names, key: str, values: Sequence[object], levels: Sequence[Level] = ()) -> Self:
        return cls.of(names.name(key), names.described(key), values, levels)

    @cached_property
    def known(self) -> NDArray[np.bool_]:
        return np.isfinite(self.values)

    @cached_property
    def cap(self) -> float:
        """The greatest value that is drawn."""
        cap, known = max([HIGH_BETA, *(math.ceil(each.value + 2) for each in self.levels)]), self.known
        wide = self.bounded is not None and known.any() and self.values[known].max() > cap + 2
        return cap if wide and self.values[known].min() < cap else math.inf

    def is_bound(self, row: int) -> bool:
        return self.bounded is not None and bool(self.bounded[row])

    def cell(self, row: int) -> Cell:
        if self.is_bound(row):
            return words.index(Mode(beta_bound=float(self.values[row])))
        return Cell(float(self.values[row]) if self.known[row] else None)


def spaced(size: int, most: int) -> Rows:
    """At most `most` positions among `size`, spread out from the first to the last."""
    return np.linspace(0, size - 1, min(size, most)).round().astype(np.intp)


def lines(curves: Sequence[tuple[str, Sequence[float], Quantity, Rows]]) -> list[Series]:
    """A line for each (name, x, quantity, rows), with triangles for the points that are only bounds."""
    series: list[Series] = []
    marks: dict[bool, list[tuple[float, float]]] = {True: [], False: []}
    for name, x, quantity, rows in curves:
        kept, y = spaced(len(rows), MOST_POINTS), list[float | None]()
        for position in kept:
            value = float(quantity.values[rows[position]])
            bound = value > quantity.cap or quantity.is_bound(rows[position])
            if bound:
                marks[value > 0].append((x[position], min(value, quantity.cap)))
            y.append(None if bound or math.isnan(value) else value)
        series.append(Series(name, [x[position] for position in kept], y))
    for above, points in marks.items():
        if points:
            xs, ys = zip(*sorted(set(points)), strict=True)
            name = say("β is higher still") if above else say("β is lower still")
            series.append(Series(name, xs, ys, "above" if above else "below"))
    return series


def envelope(
    space: SpaceShape, key: str, quantity: Quantity, rows: Rows | None = None
) -> tuple[list[float], dict[str, list[float]]]:
    """The greatest, weighted mean and least value at each level of `key`, or in each of 50 bands."""
    rows = np.flatnonzero(quantity.known) if rows is None else rows[quantity.known[rows]]
    size = len(space.levels[key])
    band = space.codes[key][rows] * min(size, 50) // size
    levels = np.array(space.levels[key], dtype=float)
    x: list[float] = []
    summaries: dict[str, list[float]] = {GREATEST: [], MEAN: [], LEAST: []}
    for each in np.unique(band):
        inside = rows[band == each]
        values, weights = quantity.values[inside], space.weights[inside]
        x.append(float(levels[np.unique(space.codes[key][inside])].mean()))
        mean = np.average(values, weights=weights if weights.any() else None)
        for column, figure in zip(summaries.values(), (values.max(), mean, values.min()), strict=True):
            column.append(min(float(figure), quantity.cap))
    return x, summaries


def outline(name: str, edges: Sequence[float], shares: Sequence[float], *, filled: bool = False) -> Series:
    """A histogram as a line; a `filled` one drops to the axis between its bars."""
    points = [(edges[0], 0.0)]
    for left, right, share in zip(edges, edges[1:], shares, strict=False):
        points += [(left, share), (right, share)]
        if filled:
            points.append((right, 0.0))
    x, y = zip(*points, (edges[-1], 0.0), strict=True)
    return Series(name, x, [100 * each for each in y], "curve")


def histogram(quantities: Mapping[str, Quantity], weights: NDArray[np.float64], note: str = "") -> Chart:
    """How the weight of the cases is spread over each quantity."""
    from matplotlib.ticker import MaxNLocator  # slow to load, and only this chart needs it

    first = next(iter(quantities.values()))
    values = {name: np.clip(x.values, -LARGEST, min(x.cap, LARGEST)) for name, x in quantities.items()}
    every = np.concatenate([each[np.isfinite(each)] for each in values.values()])
    low, high = float(every.min()), float(every.max())
    pad = 0.0 if high - low > 1e-6 * abs(high) else abs(high) / 20 or 0.5
    bins = MaxNLocator(int(np.clip(5 * len(weights) ** 0.4, 10, 40)), steps=[1, 2, 5, 10])
    edges = np.array(bins.tick_values(low - pad - 1e-9, high + pad + 1e-9))
    series = []
    for name, each in values.items():
        known = np.isfinite(each)
        shares = np.histogram(each[known], edges, weights=weights[known])[0] / (weights[known].sum() or 1)
        series.append(outline(name, edges.tolist(), shares.tolist(), filled=len(values) == 1))
    return Chart(
        name=say("{what} spread", what=first.name),
        title=say("Spread of {what} over the {n} cases", what=inline(first.name), n=len(weights)),
        x_title=first.heading,
        y_title=say("Share of the cases, by weight [%]"),
        series=series,
        levels=[replace(level, vertical=True) for level in first.levels],
        note=paragraph(note, caveats(first)),
    )


def caveats(quantity: Quantity) -> str:
    """What a summary of the quantity must own up to."""
    notes = []
    if quantity.bounded is not None and quantity.bounded.any():
        notes.append(say("A bound counts as its value."))
    if math.isfinite(quantity.cap):
        notes.append(say("Values above {cap:g} are drawn at {cap:g}.", cap=quantity.cap))
    return paragraph(*notes)


def named_bars(heading: str, names: Sequence[str], quantity: Quantity, rows: Rows, note: str = "") -> Bars:
    """A bar for each of the `rows`. A bound is said beside its name, and only a crowd of bars is capped."""
    cap = quantity.cap if len(rows) > 16 else math.inf
    cells = [quantity.cell(row) for row in rows]
    if (quantity.values[rows] > cap).any():
        note = paragraph(note, say("Bars stop at {cap:g}.", cap=cap))
    return Bars(
        name=heading,
        title=heading,
        categories=[
            f"{name} ({shown(x)})" if x.format else name for name, x in zip(names, cells, strict=True)
        ],
        series={quantity.name: [min(float(quantity.values[row]), cap) for row in rows]},
        y_title=quantity.heading,
        levels=quantity.levels,
        note=note,
    )
