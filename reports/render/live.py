"""Sentences that follow the workbook's cells. Each is built once, as a formula and as its stored result."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from string import Formatter
from typing import NamedTuple

from reports.language import spoken
from reports.render.document import Cell, Text, Tone


class Live(NamedTuple):
    """A formula, and what it gives as the workbook is written."""

    value: str | int | bool
    formula: str


def quoted(text: str) -> str:
    """Text as it stands in a formula."""
    return '"' + text.replace('"', '""') + '"'


def fixed(value: float | None, formula: str = "") -> Live:
    """A number to two decimals. FIXED, unlike TEXT, works whatever the reader's decimal mark."""
    rounded = Decimal(f"{value or 0:.12f}").quantize(Decimal("0.01"), ROUND_HALF_UP, Context(prec=400))
    text, formula, mark = f"{rounded:z}", f"FIXED({formula or value},2,TRUE)", spoken().decimal
    return Live(text.replace(".", mark), formula if mark == "." else f'SUBSTITUTE({formula},".","{mark}")')


def sentence(template: str, **values: Live | str | float) -> Live:
    """A message with its places filled, some of them by formulas."""
    parts: list[Live] = []
    for text, name, format, _ in Formatter().parse(template):
        value = values[name] if name else ""
        if not isinstance(value, Live):
            text += spoken().format_field(value, format or "")
        if text:
            parts.append(Live(text, quoted(text)))
        if isinstance(value, Live):
            parts.append(Live(value.value, f"({value.formula})"))
    return Live("".join(str(each.value) for each in parts), "&".join(each.formula for each in parts))


def either(test: Live, then: Live, otherwise: Live) -> Live:
    formula = f"IF({test.formula},{then.formula},{otherwise.formula})"
    return Live(then.value if test.value else otherwise.value, formula)


def banner(*branches: tuple[Live, Tone | None, Live], otherwise: tuple[Tone, Live]) -> Text:
    """The sentence of the first branch whose test holds. Its words up to a colon choose its colour."""
    line = otherwise[1]
    for test, _, said in reversed(branches):
        line = either(test, said, line)
    toned = (*(each[1:] for each in branches), otherwise)
    tones = {opening(str(said.value)): tone for tone, said in toned if tone}
    return Text(Cell(line.value, formula=line.formula), "banner", tones)


def opening(text: str) -> str:
    return re.split(r"[:\d]", text)[0].strip()
