"""Any figure of the cases against their design space, in the form that suits the space."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from reports.language import say
from reports.parts import words
from reports.parts.all_cases import Rows
from reports.parts.series import (
    MEAN,
    MOST_POINTS,
    Quantity,
    caveats,
    envelope,
    histogram,
    lines,
    named_bars,
    spaced,
)
from reports.parts.space_shape import SpaceShape
from reports.parts.verdicts import Verdicts
from reports.parts.words import paragraph
from reports.render.document import Bars, Chart, Figure, HeatMap, Series, Value

MOST_CURVES = 8
MOST_BARS = 45
_MOST_FAMILIES = 8
HEAT_COLUMNS, HEAT_ROWS = 13, 25


class Charts:
    """The figures of one quantity over one design space."""

    def __init__(self, space: SpaceShape, quantity: Quantity, verdicts: Verdicts) -> None:
        self.space, self.quantity, self.verdicts, self.names = space, quantity, verdicts, verdicts.names

    def all(self) -> list[Figure]:
        """The most telling first."""
        space = self.space
        if not self.quantity.known.any():
            return []
        figures = list(self._swept(space.x) if space.x else self._listed())
        if len(space.swept) >= 2:
            figures.insert(1, self.heat_map(*space.swept[:2]))
        return figures

    def _swept(self, x: str) -> Iterator[Figure]:
        space = self.space
        curves = space.curves(x)
        if len(curves) <= MOST_CURVES or len(space.keys) == 2:
            yield self.family(x, curves)
            return
        yield self.range(x)
        means = [self.means(x, key, sets) for key, sets in space.sortings(MOST_CURVES).items() if key != x]
        yield from means[:_MOST_FAMILIES]
        sliced = [key for key in (space.swept if means else space.keys) if key != x]
        slices = {key: space.curves(x, space.through_base(x, key)) for key in sliced}
        families = [(key, each) for key, each in slices.items() if len(each) > 1]
        for key, each in families[:_MOST_FAMILIES]:
            yield self.family(x, each, self.names.inline(key), space.held(self.names, x, key))
        if not families and not means:
            values = np.where(self.quantity.known, self.quantity.values, np.inf)
            lowest = sorted(curves, key=lambda rows: values[rows].min())[:MOST_CURVES]
            note = say("The {n} lowest of {total} curves.", n=len(lowest), total=len(curves))
            yield self.family(x, lowest, say("case"), note)

    def _listed(self) -> Iterator[Figure]:
        space = self.space
        if len(space.cases) > 2 * MOST_BARS:
            note = say("The cases are too many to draw one by one, so they are summarised.")
            yield histogram({say("Cases"): self.quantity}, space.weights, note)
        yield self.bars()
        for key in space.numeric[:_MOST_FAMILIES]:
            counts = np.bincount(space.codes[key])
            if len(counts) <= 10 and counts.min() >= max(3, counts.max() / 2):
                yield self.range(key)
            elif len(np.unique(space.codes[key][rows := space.through_base(key)])) >= 3:
                yield self.family(key, [rows], note=space.held(self.names, key))

    def _chart(self, x: str, series: Sequence[Series], by: str, note: str) -> Chart:
        title = words.against(self.quantity.name, self.names.inline(x), by)
        return Chart(
            name=title,
            title=title,
            x_title=self.names.heading(x),
            y_title=self.quantity.heading,
            series=series,
            levels=self.quantity.levels,
            note=note,
        )

    def family(self, x: str, curves: Sequence[Rows], by: str = "", note: str = "") -> Chart:
        space, kept = self.space, [curves[n] for n in spaced(len(curves), MOST_CURVES)]
        if len(kept) < len(curves):
            text = say("There are too many curves to draw: these are {n} of {total}.")
            note = paragraph(note, text.format(n=len(kept), total=len(curves)))
        if (longest := max(map(len, kept))) > MOST_POINTS:
            text = say("The cases are too many to draw: a curve shows {n} of {total}.")
            note = paragraph(note, text.format(n=MOST_POINTS, total=longest))
        names = space.curve_names(kept, x, self.names) if len(kept) > 1 else [self.quantity.name]
        drawn = [
            (name, space.along(x, rows), self.quantity, rows) for name, rows in zip(names, kept, strict=True)
        ]
        return self._chart(x, lines(drawn), by, note)

    def range(self, x: str) -> Chart:
        along, summaries = envelope(self.space, x, self.quantity)
        note = paragraph(say("A summary of all {n} cases.", n=len(self.space.cases)), caveats(self.quantity))
        return self._chart(x, [Series(say(name), along, y) for name, y in summaries.items()], "", note)

    def means(self, x: str, by: str, sets: Mapping[Value, Rows]) -> Chart:
        series = []
        for level, rows in sets.items():
            along, summaries = envelope(self.space, x, self.quantity, rows)
            name = self.names.option(by, level) if isinstance(level, str) else self.names.setting(by, level)
            series.append(Series(name, along, summaries[MEAN]))
        note = paragraph(say("Each point is the weighted mean of its cases."), caveats(self.quantity))
        return self._chart(x, series, self.names.inline(by), note)

    def bars(self) -> Bars:
        quantity, note = self.quantity, ""
        rows = np.flatnonzero(quantity.known)
        if len(rows) > MOST_BARS:
            order = np.argsort(quantity.values[rows], kind="stable")
            note = say("The {n} lowest of {total} cases.", n=MOST_BARS, total=len(rows))
            if quantity.bounded is None:  # it is not β
                order, note = (
                    order[::-1],
                    say("The {n} highest of {total} cases.", n=MOST_BARS, total=len(rows)),
                )
            rows = rows[order[:MOST_BARS]]
        names = [self.names.case(self.space.cases[row]) for row in rows.tolist()]
        return named_bars(say("{what} by case", what=quantity.name), names, quantity, rows, note)

    def heat_map(self, x: str, y: str) -> HeatMap:
        """The least value over the other keys, if there are any."""
        space, quantity, note = self.space, self.quantity, ""
        if len(space.levels[x]) > max(HEAT_COLUMNS, len(space.levels[y])):
            x, y = y, x
        across, down = len(space.levels[x]), len(space.levels[y])
        columns, rows = spaced(across, HEAT_COLUMNS), spaced(down, HEAT_ROWS)
        drawn = np.flatnonzero(np.isin(space.codes[x], columns) & np.isin(space.codes[y], rows))
        least: dict[tuple[int, int], int] = {}
        for row in drawn[np.argsort(quantity.values[drawn], kind="stable")]:
            least.setdefault((space.codes[y][row], space.codes[x][row]), row)
        if others := [self.names.inline(key) for key in space.keys if key not in (x, y)]:
            note = say("Each cell holds the least value over {keys}.", keys=words.listed(others))
        if len(drawn) < len(space.cases):
            text = say("The grid is too large to show: these are {held} of its {whole} cells.")
            note = paragraph(
                note, text.format(held=f"{len(columns)} × {len(rows)}", whole=f"{across} × {down}")
            )
        targets = [level for level in quantity.levels if level.follows]
        return HeatMap(
            name=say("{what} map", what=quantity.name),
            title=say(
                "{what} by {x} and {y}", what=quantity.name, x=self.names.inline(x), y=self.names.inline(y)
            ),
            x_title=self.names.heading(x),
            y_title=self.names.heading(y),
            x=[self.names.option(x, space.levels[x][n]) for n in columns],
            y=[self.names.option(y, space.levels[y][n]) for n in rows],
            values=[[quantity.cell(least[r, c]) if (r, c) in least else None for c in columns] for r in rows],
            scale=quantity.heading,
            floor=self.verdicts.floor(targets[0]) if len(targets) == 1 else None,
            note=note,
        )
