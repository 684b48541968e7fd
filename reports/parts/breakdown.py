"""β by label, and by pair of labels: the table of material against load."""

from collections.abc import Iterator
from itertools import combinations

from reports.language import say
from reports.parts.charts import HEAT_COLUMNS, HEAT_ROWS
from reports.parts.verdicts import Verdicts
from reports.parts.words import INDEX, level, paragraph
from reports.records.message import message
from reports.records.results import BY, Breakdown, Spread
from reports.render.document import Cell, HeatMap, OfBeta

FIELDS = {
    message("Least β"): "beta_min",
    message("Mean β"): "beta_mean",
    message("Greatest β"): "beta_max",
    message("Deviation of β"): "beta_std",
}


def heat_maps(verdicts: Verdicts, breakdown: Breakdown | None, state: str = "") -> Iterator[HeatMap]:
    """The mean β of each pair of labels that fits a page. `state` ends the title."""
    spreads, names = breakdown or {}, verdicts.names
    target = None if verdicts.several or not verdicts.of_beta else next(iter(verdicts.all_levels()), None)
    for first, second in combinations(spreads, 2):
        cells, y, x = spreads.get(first + BY + second), first, second
        if len(spreads[x]) > HEAT_COLUMNS:
            x, y = y, x
        # Labels that go together, one for one, would make a table of blanks.
        crossed = cells and len(cells) > max(len(spreads[x]), len(spreads[y]))
        if not (cells and crossed and len(spreads[x]) <= HEAT_COLUMNS and len(spreads[y]) <= HEAT_ROWS):
            continue
        heading = say("Mean β by {y} and {x}", y=names.inline(y), x=names.inline(x)) + state
        yield HeatMap(
            name=heading,
            title=heading,
            x_title=names.name(x),
            y_title=names.name(y),
            x=[*map(level, spreads[x])],
            y=[*map(level, spreads[y])],
            values=[
                [mean_cell(cells.get(a + BY + b if y == first else b + BY + a)) for b in spreads[x]]
                for a in spreads[y]
            ],
            scale=OfBeta(say("Weighted mean β")),
            floor=target and verdicts.floor(target),
            note=caveat(*cells.values()),
        )


def mean_cell(spread: Spread | None) -> Cell | None:
    return Cell(spread.beta_mean, INDEX) if spread else None


def caveat(*spreads: Spread) -> str:
    """What figures over these sets of cases must own up to."""
    notes = []
    if any(spread.bounded for spread in spreads):
        notes.append(say("A bound on β counts as its value."))
    if any(spread.unsolved for spread in spreads):
        notes.append(say("Cases that were not solved are left out."))
    return paragraph(*notes)


def maps_by_state(verdicts: Verdicts) -> list[Iterator[HeatMap]]:
    results = verdicts.results
    if not results.breakdown_before:
        return [heat_maps(verdicts, results.breakdown)]
    return [
        heat_maps(verdicts, results.breakdown_before, say(", under the present factors")),
        heat_maps(verdicts, results.breakdown, say(", under the proposed factors")),
    ]


def main_maps(verdicts: Verdicts) -> list[HeatMap]:
    """The first pair, for the first sheet; in a calibration, before and after."""
    return list(next(zip(*maps_by_state(verdicts), strict=False), ()))
