"""Which row is the header, and the name and the unit in each of its cells."""

import re
from collections.abc import Collection
from itertools import islice
from typing import Any

from members.core.errors import folded
from members.tables.cells import TOP, Sheet, is_figure, is_number
from members.tables.mentions import is_unit

NO_UNIT = ("-", "–", "—", "--", "1", "")
"""Ways to say that a number has no unit."""

_BRACKETED = re.compile(r"(.*?)\s*(?:\[(.*)\]|\((.*)\)|\{(.*)\}|<(.*)>|（(.*)）|【(.*)】)[ *]*", re.DOTALL)
_JOINT = re.compile(r"[\s,;:/_–-]+")
_IN = re.compile(r"^(?:in|em|en) (?=\S)", re.IGNORECASE)


def spelling(name: str) -> str:
    """A header without what people vary freely, so that `Load Ratio` is `load_ratio`."""
    return folded(name).replace("_", "").replace("-", "")


def split(header: str, expected: Collection[str] = ()) -> tuple[str, str | None]:
    """The name and the unit, if any, of `Mg [kN.cm]`. With no brackets, as in `Mg, kN.cm` or `Mg_kNcm`,
    it takes an expected name and a plain unit to tell them from one name, such as `a/d`."""
    if len(header) > 300:
        return header, None
    if (parts := _BRACKETED.fullmatch(header)) and parts[1]:
        return parts[1].rstrip(",:/ "), unit_in(header[parts.end(1) :].strip())
    if spelling(header) not in expected:
        for joint in _JOINT.finditer(header):
            left, right = header[: joint.start()], header[joint.end() :]
            for name, unit in ((left, unit_in(right)), (right, unit_in(left))):
                if spelling(name) in expected and is_unit(unit) and (name is left or unit != left):
                    return name, unit
    return header, None


def unit_in(text: str) -> str:
    """The tf of `[tf]` or `in tf`; nothing for a dash."""
    if len(text) <= 300 and (parts := _BRACKETED.fullmatch(text)) and not parts[1]:
        text = "".join(parts.groups("")).strip()
    return "" if text in NO_UNIT else _IN.sub("", text)


def find_header(sheet: Sheet, expected: Collection[str]) -> tuple[int, int]:
    """How many of the expected names the likeliest header has, and its row."""
    top = dict(islice(sheet.rows.items(), TOP))
    first_data = next((number for number, row in top.items() if any(map(is_number, row))), 0)

    def likeness(number: int) -> tuple[Any, ...]:
        words = {cell for cell in top[number] if isinstance(cell, str) and not is_figure(cell)}
        numbers = sum(map(is_figure, top[number]))
        known = sum(spelling(split(word, expected)[0]) in expected for word in words) * (len(words) > numbers)
        names = sum(not is_unit(unit_in(word)) and word not in NO_UNIT for word in words)
        nearest_to_data = number if len(words) == 1 and number < first_data else 0
        return known, not numbers, names, nearest_to_data

    best = max(top, key=likeness)
    return likeness(best)[0], best
