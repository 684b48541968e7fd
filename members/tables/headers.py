"""Which row is the header, and the name and the unit in each of its cells."""

import re
from collections.abc import Collection
from itertools import chain, islice
from typing import Any

from members.input.errors import InputError, folded, some
from members.tables.cells import DASHES, TOP, Cell, Sheet, as_text, is_figure, is_number
from members.tables.mentions import is_unit

_NO_UNIT = {*DASHES, "1", "", "unitless", "dimensionless", "adimensional", "adim", "text", "yes/no"}
"""Ways to say that a column has no unit."""
_SYMBOLS = {
    "dead": "g|gk|d|dl|cp|pp|[nmv]gk?", "live": "q|qk|l|ll|sc|[nmv]qk?", "wind": "w|wk|wl|[nmv]wk?",
    "snow": "s|sk|sl", "length": "l|lb|le|l0|kl", "unbraced.?length": "l|lb", "span": "l",
}  # fmt: skip
"""The symbols that people put in brackets after a name, as in `dead (G)`. They are not units."""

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
    header = _without_symbol(header)
    if (parts := _BRACKETED.fullmatch(header)) and parts[1]:
        return parts[1].rstrip(",:/ "), unit_in(header[parts.end(1) :].strip())
    if spelling(header) not in expected:
        for joint in _JOINT.finditer(header):
            left, right = header[: joint.start()], header[joint.end() :]
            for name, unit in ((left, unit_in(right)), (right, unit_in(left))):
                if spelling(name) in expected and is_unit(unit) and (name is left or unit != left):
                    return name, unit
    return header, None


def _without_symbol(header: str) -> str:
    """`dead (G) [tf]` as `dead [tf]`, and `dead (G, tf)` as `dead (tf)`."""
    for name, symbols in _SYMBOLS.items():
        if found := re.match(rf"({name}) ?([(\[])(?:{symbols})(?:[)\]]|([,;]) ?)", header, re.IGNORECASE):
            return found[1] + (found[2] if found[3] else "") + header[found.end() :]
    return header


def unit_in(text: str) -> str:
    """The tf of `[tf]` or `in tf`; nothing for a dash."""
    if len(text) <= 300 and (parts := _BRACKETED.fullmatch(text)) and not parts[1]:
        text = "".join(parts.groups("")).strip()
    return "" if text.lower() in _NO_UNIT else _IN.sub("", text)


def find_header(sheet: Sheet, expected: Collection[str]) -> tuple[int, int]:
    """How many of the expected names the likeliest header has, and its row."""
    top = dict(islice(sheet.rows.items(), TOP))
    first_data = next((number for number, row in top.items() if any(map(is_number, row))), 0)

    def likeness(number: int) -> tuple[Any, ...]:
        words = {cell for cell in top[number] if isinstance(cell, str) and not is_figure(cell)}
        numbers = sum(map(is_figure, top[number]))
        known = sum(spelling(split(word, expected)[0]) in expected for word in words) * (len(words) > numbers)
        names = sum(not is_unit(text) for text in map(unit_in, words) if text)
        nearest_to_data = number if len(words) == 1 and number < first_data else 0
        return known, not numbers, names, nearest_to_data

    best = max(top, key=likeness)
    return likeness(best)[0], best


def check_shape(sheet: Sheet, expected: Collection[str]) -> None:
    """Refuse a table whose names run down its first column, or whose columns are set apart by spaces."""

    def is_name(cell: Cell) -> bool:
        return isinstance(cell, str) and spelling(split(cell, expected)[0]) in expected

    rows = [[cell for cell in row if cell is not None] for row in islice(sheet.rows.values(), TOP)]
    named = [row for row in rows if is_name(row[0])]
    if any(is_name(cell) for row in rows for cell in row[1:]):
        return
    beside_figures = any(is_figure(cell) for row in named for cell in row[1:])
    over_figures = any(is_figure(row[0]) for row in rows)
    if beside_figures and not over_figures and len(named) >= min(2, len(expected)):
        names = some([repr(row[0]) for row in named])
        problem = f"the table is transposed: its names ({names}) run down the first column."
        raise InputError(
            "", f"{problem} Put the names in one row, with a row for each case.", str(sheet.path)
        )
    lines = [as_text(row[0]).split() for row in rows if " " in as_text(row[0])]
    least = 1 if sheet.separator == "" else 2  # decimal commas may have passed for the separator
    header = next((words for words in lines if sum(map(is_name, words)) >= least), None)
    if header and not named and any(map(is_number, chain(*lines))):
        problem = (
            f"the columns of {' '.join(header)!r:.60} are separated by spaces, which a name may hold too."
        )
        raise InputError("", f"{problem} Separate them with commas, semicolons or tabs.", str(sheet.path))
