"""The charts of a calibration: β under the present factors and under the proposed ones."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reports.language import say
from reports.parts import insight
from reports.parts.charts import MOST_BARS, Charts
from reports.parts.groups import MOST_GROUPS
from reports.parts.series import GREATEST, LEAST, MEAN, Quantity, envelope, histogram
from reports.parts.space_shape import SpaceShape
from reports.parts.verdicts import Verdicts
from reports.parts.words import Names
from reports.records.message import message
from reports.records.results import Case, beta_or_bound
from reports.render.document import Band, Bars, Block, Chart, Figure, Level, OfBeta, Series

PRESENT, _PROPOSED = message("Present"), message("Proposed")
_GOLD = 5


def _states(cases: Sequence[Case], levels: Sequence[Level]) -> dict[str, Quantity]:
    before = Quantity.of(
        "β", OfBeta(say("Reliability index β")), [case.beta_before for case in cases], levels
    )
    states = {say(_PROPOSED): Quantity.beta(cases, levels), say(PRESENT): before}
    return {name: each for name, each in states.items() if each.known.any()}


def _levels(verdicts: Verdicts, levels: list[Level]) -> list[Level]:
    floor = verdicts.results.beta_floor
    return levels if floor is None else [*levels, Level(say("Floor = {beta:.2f}", beta=floor), floor)]


def _axis(space: SpaceShape) -> str | None:
    return "load_ratio" if "load_ratio" in space.numeric else space.x


def _chart(key: str, names: Names, series: list[Series], levels: list[Level], note: str) -> Chart:
    return Chart(
        name=say("β before and after"),
        title=say("β against {x}, under the present and the proposed factors", x=names.inline(key)),
        x_title=names.heading(key),
        y_title=OfBeta(say("Reliability index β")),
        series=series,
        levels=levels,
        note=note,
    )


def overview(verdicts: Verdicts, spaces: dict[str, SpaceShape]) -> list[Figure]:
    """Before and after in one chart: against a key that all groups sweep, or else case by case."""
    cases, levels = verdicts.results.cases, _levels(verdicts, verdicts.all_levels())
    key, *others = {_axis(space) for space in spaces.values()}
    if key and len(spaces) == 1:
        return [_before_and_after(verdicts, next(iter(spaces.values())), key)]
    if key and not others and 2 * len(spaces) <= MOST_GROUPS:
        series = []
        for colour, (group, space) in enumerate(spaces.items()):
            for state, quantity in _states(space.cases, ()).items():
                x, summaries = envelope(space, key, quantity)
                name = f"{group}, {state.lower()}"
                series.append(Series(name, x, summaries[MEAN], colour=colour, muted=state == say(PRESENT)))
        note = say("Each point is the weighted mean of a group's cases.")
        return [_chart(key, verdicts.names, series, levels, note)]
    if len(cases) > MOST_BARS // 2:
        return []
    bars = Bars(
        name=say("β before and after"),
        title=say("β under the present and the proposed factors"),
        categories=[f"{case.group} {verdicts.names.case(case)}".strip() for case in cases],
        series={say(PRESENT): [x.beta_before for x in cases], say(_PROPOSED): [*map(beta_or_bound, cases)]},
        y_title=OfBeta(say("Reliability index β")),
        levels=levels,
    )
    return [bars]


def _before_and_after(verdicts: Verdicts, space: SpaceShape, key: str) -> Chart:
    series, bands, single = [], [], len(space.cases) == len(space.levels[key])
    for state, quantity in _states(space.cases, ()).items():
        colour = _GOLD if state == say(PRESENT) else 0
        x, summaries = envelope(space, key, quantity)
        name = state if single else say("{factors}, mean", factors=state)
        series.append(Series(name, x, summaries[MEAN], colour=colour))
        if not single:
            name = say("{factors}, extremes", factors=state)
            bands.append(Band(name, tuple(x), tuple(summaries[LEAST]), tuple(summaries[GREATEST])))
    note = "" if single else say("The weighted mean and the extremes of {n} cases.", n=len(space.cases))
    levels = _levels(verdicts, verdicts.levels(space.cases[0].group))
    return replace(_chart(key, verdicts.names, series, levels, note), bands=bands)


def group_figures(verdicts: Verdicts, space: SpaceShape) -> list[Block]:
    key, cases, alone = _axis(space), space.cases, len(verdicts.results.groups) < 2
    figures: list[Block] = [_before_and_after(verdicts, space, key)] if key and not alone else []
    quantity = Quantity.beta(cases, verdicts.levels(cases[0].group))
    if len(space.swept) >= 2 and quantity.known.any():
        proposed = replace(quantity, name=say("Proposed β"))
        figures.append(Charts(space, proposed, verdicts).heat_map(*space.swept[:2]))
    return [*figures, *insight.sensitivities(space, verdicts.names, min(cases, key=verdicts.margin))[:1]]


def spread_chart(verdicts: Verdicts) -> Chart:
    cases = verdicts.results.cases
    return histogram(_states(cases, verdicts.all_levels()), np.array([case.weight for case in cases]))
