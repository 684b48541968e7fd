"""Charts and drawings group by group, kept to a number that a reader can take in."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from reports.language import say
from reports.parts.periods import Periods
from reports.parts.plots import drawing, plots
from reports.parts.space_shape import by_group
from reports.parts.verdicts import Verdicts
from reports.parts.words import inline
from reports.records.results import Case
from reports.render.document import Block, Figure, Table, Text

MOST_GROUPS = 12
_MOST_IN_FULL = 3


def per_group(verdicts: Verdicts, make: Callable[[list[Case]], Sequence[Block]]) -> list[Block]:
    """Each group's first block, and then the rest for the groups that are shown in full."""
    groups, full = by_group(verdicts.results.cases), _in_full(verdicts)
    periods = Periods(verdicts.results)
    drawn = [name for n, name in enumerate(groups) if n < MOST_GROUPS or name in full]
    made = {name: _titled(make(groups[name]), name, periods) for name in drawn}
    blocks = [block for each in made.values() for block in each[:1]]
    blocks += [block for name in full for block in made[name][1:]]
    if blocks and len(drawn) < len(groups):
        note = say(
            "The groups are too many to draw: these are {n} of {total}.", n=len(drawn), total=len(groups)
        )
        blocks.append(Text(note, "note"))
    return blocks


def drawings(verdicts: Verdicts) -> list[Block]:
    """The drawing and the charts that the members make of themselves."""
    cases, names, full = verdicts.results.cases, verdicts.names, _in_full(verdicts)
    periods = Periods(verdicts.results)
    blocks: list[Block] = []
    for group in verdicts.results.groups:
        if group.name in full:
            blocks += _titled(
                [*drawing(group, cases, names), *plots(group, cases, names)], group.name, periods
            )
    return blocks


def _in_full(verdicts: Verdicts) -> list[str]:
    """Every group if they are few, or else that of the worst case."""
    cases = verdicts.results.cases
    names = list(dict.fromkeys(case.group for case in cases))
    return names if len(names) <= _MOST_IN_FULL else [min(cases, key=verdicts.margin).group]


def _titled(blocks: Sequence[Block], group: str, periods: Periods) -> list[Block]:
    """The blocks with the name of their group, if it has one, before their titles, and with its period."""
    if not group:
        return list(blocks)
    titled = []
    for block in blocks:
        if isinstance(block, Figure):
            block = replace(block, name=f"{group} {block.name}")
        if isinstance(block, Figure | Table):
            block = replace(
                block, title=f"{group}: {inline(block.title)}", period=periods.groups.get(group, "")
            )
        titled.append(block)
    return titled
