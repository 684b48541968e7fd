"""The sheet of β by each label, and by further pairs of labels."""

from itertools import combinations

from reports.language import say
from reports.parts.breakdown import FIELDS, caveat, maps_by_state, mean_cell
from reports.parts.verdicts import Verdicts
from reports.parts.words import INDEX, Names, level, paragraph
from reports.records.results import BY, Spread
from reports.render.document import Block, Column, OfBeta, Page, Table

_MOST_MAPS, _MOST_VALUES = 6, 40


def sheet(verdicts: Verdicts) -> list[Page]:
    """Each label by itself, and the other pairs; but not where each case is made to meet its target."""
    results = verdicts.results
    if not (by_label := results.breakdown) or verdicts.solved_for_target:
        return []
    pairs = {first + BY + second for first, second in combinations(by_label, 2)}
    blocks: list[Block] = [
        _table(verdicts.names, key, spreads, (results.breakdown_before or {}).get(key, {}))
        for key, spreads in by_label.items()
        if key not in pairs and 1 < len(spreads) <= min(_MOST_VALUES, len(results.cases) - 1)
    ]
    blocks += [
        each for maps in list(zip(*maps_by_state(verdicts), strict=False))[1:_MOST_MAPS] for each in maps
    ]
    return [Page(say("Breakdown"), say("Breakdown"), blocks)] if blocks else []


def _table(names: Names, key: str, spreads: dict[str, Spread], before: dict[str, Spread]) -> Table:
    columns = [
        Column(names.name(key), [*map(level, spreads)], holds="groups" if key == "group" else ""),
        Column(OfBeta(say("Mean β at present")), [mean_cell(before.get(each)) for each in spreads], INDEX),
        *(
            Column(OfBeta(say(name)), [getattr(x, field) for x in spreads.values()], INDEX)
            for name, field in FIELDS.items()
        ),
    ]
    note = paragraph(say("The mean and the deviation are weighted."), caveat(*spreads.values()))
    return Table(say("By {label}", label=names.inline(key)), columns, note)
