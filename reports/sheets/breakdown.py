"""β by label, and by pair of labels: the table of material against load."""

from collections.abc import Iterator
from itertools import combinations

from reports.language import message, say
from reports.records.results import BY, Breakdown, Spread
from reports.render.document import Block, Cell, Column, HeatMap, Page, Table
from reports.sheets.charts import HEAT_COLUMNS, HEAT_ROWS
from reports.sheets.verdicts import Verdicts
from reports.sheets.words import INDEX, Words, joined, level

FIELDS = {
    message("Least β"): "beta_min",
    message("Mean β"): "beta_mean",
    message("Greatest β"): "beta_max",
    message("Deviation of β"): "beta_std",
}
_MOST_MAPS, _MOST_VALUES = 6, 40


def heat_maps(verdicts: Verdicts, breakdown: Breakdown | None, state: str = "") -> Iterator[HeatMap]:
    """The mean β of each pair of labels that fits a page. `state` ends the title."""
    found, names = breakdown or {}, verdicts.names
    target = None if verdicts.several or not verdicts.of_beta else next(iter(verdicts.all_levels()), None)
    for first, second in combinations(found, 2):
        cells, y, x = found.get(first + BY + second), first, second
        if len(found[x]) > HEAT_COLUMNS:
            x, y = y, x
        # Labels that go together, one for one, would make a table of blanks.
        crossed = cells and len(cells) > max(len(found[x]), len(found[y]))
        if not (cells and crossed and len(found[x]) <= HEAT_COLUMNS and len(found[y]) <= HEAT_ROWS):
            continue
        heading = say("Mean β by {y} and {x}", y=names.inline(y), x=names.inline(x)) + state
        yield HeatMap(
            name=heading,
            title=heading,
            x_title=names.name(x),
            y_title=names.name(y),
            x=[*map(level, found[x])],
            y=[*map(level, found[y])],
            values=[
                [_mean(cells.get(a + BY + b if y == first else b + BY + a)) for b in found[x]]
                for a in found[y]
            ],
            scale=say("Weighted mean β"),
            floor=target and verdicts.floor(target),
            note=caveat(*cells.values()),
        )


def _mean(spread: Spread | None) -> Cell | None:
    return Cell(spread.beta_mean, INDEX) if spread else None


def caveat(*spreads: Spread) -> str:
    """What figures over these sets of cases must own up to."""
    return joined(
        say("A bound on β counts as its value.") * any(each.bounded for each in spreads),
        say("Cases that were not solved are left out.") * any(each.unsolved for each in spreads),
    )


def _states(verdicts: Verdicts) -> list[Iterator[HeatMap]]:
    results = verdicts.results
    if not results.breakdown_before:
        return [heat_maps(verdicts, results.breakdown)]
    return [
        heat_maps(verdicts, results.breakdown_before, say(", under the present factors")),
        heat_maps(verdicts, results.breakdown, say(", under the proposed factors")),
    ]


def main_maps(verdicts: Verdicts) -> list[HeatMap]:
    """The first pair, for the first sheet; in a calibration, before and after."""
    return list(next(zip(*_states(verdicts), strict=False), ()))


def sheet(verdicts: Verdicts) -> list[Page]:
    """Each label by itself, and the other pairs; but not where each case is made to meet its target."""
    results = verdicts.results
    if not (found := results.breakdown) or verdicts.solved_for_target:
        return []
    pairs = {first + BY + second for first, second in combinations(found, 2)}
    blocks: list[Block] = [
        _table(verdicts.names, key, spreads, (results.breakdown_before or {}).get(key, {}))
        for key, spreads in found.items()
        if key not in pairs and 1 < len(spreads) <= min(_MOST_VALUES, len(results.cases) - 1)
    ]
    blocks += [each for maps in list(zip(*_states(verdicts), strict=False))[1:_MOST_MAPS] for each in maps]
    return [Page(say("Breakdown"), say("Breakdown"), blocks)] if blocks else []


def _table(names: Words, key: str, spreads: dict[str, Spread], before: dict[str, Spread]) -> Table:
    columns = [
        Column(names.name(key), [*map(level, spreads)]),
        Column(say("Mean β at present"), [_mean(before.get(each)) for each in spreads], INDEX),
        *(
            Column(say(name), [getattr(x, field) for x in spreads.values()], INDEX)
            for name, field in FIELDS.items()
        ),
    ]
    note = joined(say("The mean and the deviation are weighted."), caveat(*spreads.values()))
    return Table(say("By {label}", label=names.inline(key)), columns, note)
