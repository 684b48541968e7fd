"""Why β is what it is: the modes, the shares of failure and the sensitivities."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from reports.language import say
from reports.parts import words
from reports.parts.all_cases import Rows
from reports.parts.charts import MOST_CURVES, Charts
from reports.parts.series import Quantity, lines, named_bars
from reports.parts.space_shape import SpaceShape
from reports.parts.verdicts import Verdicts
from reports.parts.words import INDEX, Names, number_cell, paragraph
from reports.records.results import Case, Mode
from reports.render.document import Bars, Block, Chart, Column, Figure, Level, OfBeta, Table

_MOST_VARIABLES, _MOST_MODES = 12, 16


def _sweeps(space: SpaceShape, most: int) -> Iterator[tuple[str, Rows]]:
    """Each swept number, with the curve along it through the most typical case."""
    for key in [key for key in space.swept if key in space.numeric][:most]:
        if len(rows := space.through_base(key)) > 1:
            yield key, rows


def _which(space: SpaceShape, names: Names, case: Case) -> str:
    return say("For {case}.", case=names.case(case)) if len(space.cases) > 1 else ""


def _against(
    space: SpaceShape,
    names: Names,
    key: str,
    rows: Rows,
    what: str,
    heading: str,
    curves: dict[str, Quantity],
) -> Chart:
    """Several quantities, each given for `rows` alone, along one curve."""
    x, every = space.along(key, rows), np.arange(len(rows))
    title = words.against(what, names.inline(key))
    return Chart(
        name=title,
        title=title,
        x_title=names.heading(key),
        y_title=heading,
        series=lines([(name, x, quantity, every) for name, quantity in curves.items()]),
        levels=next(iter(curves.values())).levels,
        note=space.held(names, key),
    )


def along(
    space: SpaceShape, names: Names, what: str, heading: str, figures: Sequence[dict[str, float | None]]
) -> list[Chart]:
    """The largest of each case's named `figures` against the swept number."""
    charts = []
    for key, rows in _sweeps(space, 1):
        along_curve = [figures[row] for row in rows]
        size = {
            name: max(abs(each.get(name) or 0) for each in along_curve) for name in words.keys(along_curve)
        }
        largest = sorted(size, key=lambda name: -size[name])[:MOST_CURVES]
        curves = {
            names.title(name): Quantity.of(name, heading, [each.get(name) for each in along_curve])
            for name in largest
            if size[name] >= 0.05
        }
        if curves:
            charts.append(_against(space, names, key, rows, what, heading, curves))
    return charts


def modes(space: SpaceShape, names: Names, worst: Case, levels: Sequence[Level]) -> list[Figure]:
    """β of each mode along the swept numbers, or else of the worst case."""
    if len(worst.modes) < 2:
        return []
    charts: list[Figure] = []
    for key, rows in _sweeps(space, 2):
        cases = [space.cases[row] for row in rows]
        by_mode = {
            names.name(mode): Quantity.beta([case.modes.get(mode, Mode()) for case in cases], levels)
            for mode in words.keys(case.modes for case in cases)
        }
        lowest = sorted(by_mode, key=lambda name: np.fmin.reduce(by_mode[name].values, initial=np.inf))
        curves = {say("All modes together"): Quantity.beta(cases, levels)}
        curves |= {name: each for name, each in by_mode.items() if name in lowest[:MOST_CURVES]}
        chart = _against(
            space, names, key, rows, say("β by mode"), OfBeta(say("Reliability index β")), curves
        )
        if len(by_mode) > MOST_CURVES:
            rest = say("The {n} lowest of {total} modes.", n=MOST_CURVES, total=len(by_mode))
            chart = replace(chart, note=paragraph(chart.note, rest))
        charts.append(chart)
    quantity = Quantity.beta([worst, *worst.modes.values()], levels)
    if charts or not quantity.known.any():
        return charts
    rows = np.argsort(quantity.values, kind="stable")[: min(_MOST_MODES, quantity.known.sum())]
    labels = [say("All modes together"), *map(names.name, worst.modes)]
    note = _which(space, names, worst)
    if quantity.known.sum() > _MOST_MODES:
        note = paragraph(note, say("The lowest of {total} modes.", total=len(worst.modes)))
    return [named_bars(say("β by mode"), [labels[row] for row in rows], quantity, rows, note)]


def shares(space: SpaceShape, verdicts: Verdicts, but: str = "") -> list[Figure]:
    """The member's first share over the whole space, and all its shares along one curve."""
    cases, names = space.cases, verdicts.names
    share_keys = [key for key in words.keys(case.values for case in cases) if key.endswith("_share")]
    figures: list[Figure] = []
    if share_keys and share_keys[0] != but and len(cases) > 1:
        values = [case.values.get(share_keys[0]) for case in cases]
        quantity = Quantity.share(names, share_keys[0], values)
        figures += Charts(space, quantity, verdicts).all()[:2]
    if len(share_keys) > 1:
        # A share that repeats another would lie hidden under it.
        distinct = {
            tuple(case.values.get(key) for case in cases): key for key in reversed(share_keys)
        }.values()
        each = [{key: case.values.get(key) for key in share_keys if key in distinct} for case in cases]
        figures += along(space, names, say("Shares of failure"), say("Share"), each)
    return figures


def sensitivities(space: SpaceShape, names: Names, worst: Case) -> list[Block]:
    """α against the swept number, and what drives the worst case."""
    alphas = [case.alpha for case in space.cases]
    blocks: list[Block] = [
        *along(space, names, say("Sensitivities"), say("Sensitivity α (positive for a resistance)"), alphas)
    ]
    note = _which(space, names, worst)
    importance = {name: share for name, share in worst.importance.items() if share and share >= 0.0005}
    largest = sorted(importance, key=lambda name: -importance[name])[:_MOST_VARIABLES]
    if largest:
        bars = Bars(
            name=say("importance"),
            title=say("What drives the risk of failure"),
            categories=[*map(names.title, largest)],
            series={say("Importance"): [100 * importance[name] for name in largest]},
            y_title=say("Share of the variance of the safety margin [%]"),
            horizontal=True,
            note=note,
        )
        blocks.append(bars)
    variables = sorted(worst.alpha, key=lambda name: -abs(worst.alpha[name] or 0))[: 2 * _MOST_VARIABLES]
    if variables:
        columns = [
            Column(say("Variable"), [*map(names.title, variables)]),
            Column(say("Sensitivity α"), [worst.alpha[name] for name in variables], INDEX),
            Column(
                say("At the design point"), [number_cell(worst.design_point.get(name)) for name in variables]
            ),
            Column(say("Unit"), [names.unit(name) for name in variables]),
        ]
        note = paragraph(note, say("α is positive for a resistance."))
        blocks.append(Table(say("The most likely failure"), columns, note))
    return blocks
