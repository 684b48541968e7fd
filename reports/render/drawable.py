"""Figures without the numbers that no axis can hold."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from reports.language import say
from reports.render.document import Bars, Block, Chart, Document, Figure, HeatMap, Page, Text, value_of

LARGEST = 1e300
"""Near the largest float, the span of an axis and the ticks about it overflow."""


def drawable(document: Document) -> Document:
    sheets = [
        replace(each, blocks=[*map(_within, each.blocks)]) if isinstance(each, Page) else each
        for each in document.sheets
    ]
    return replace(document, sheets=sheets)


def _within(block: Block) -> Block:
    """The block with a gap for each number that is too large, and a note that says so."""
    dropped, note = [], say("Values beyond ±{largest:.0e} are not drawn.", largest=LARGEST)

    def fits(value: Any) -> bool:
        if too_large := isinstance(number := value_of(value), int | float) and abs(number) > LARGEST:
            dropped.append(number)
        return not too_large

    def gapped(values: Iterable[Any]) -> Sequence[Any]:
        return [each if fits(each) else None for each in values]

    match block:
        case Chart():
            series = []
            for each in block.series:
                points = [(x, y) for x, y in zip(each.x, each.y, strict=True) if fits(x)]
                series.append(replace(each, x=[x for x, _ in points], y=gapped(y for _, y in points)))
            if dropped and not any(each.x for each in series):
                return Text(f"{block.title}: {note}", "note")
            bands = [
                replace(x, low=(*gapped(x.low),), high=(*gapped(x.high),))
                for x in block.bands
                if all(map(fits, x.x))
            ]
            cut: Figure = replace(
                block, series=series, bands=bands, levels=[x for x in block.levels if fits(x.value)]
            )
        case Bars():
            bars = {name: gapped(values) for name, values in block.series.items()}
            cut = replace(block, series=bars, levels=[x for x in block.levels if fits(x.value)])
        case HeatMap():
            cut = replace(block, values=[*map(gapped, block.values)])
        case _:
            return block
    return replace(cut, note=f"{block.note} {note}".strip()) if dropped else block
