"""The properties that a catalogue lists beside a section's sizes, as a check on those sizes.

A tee or a channel has the same four sizes as an I, but not its area. Tables name their axes and moduli in
different ways, so a figure passes if it agrees with any meaning that its header can have.
"""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from codes.en.en1993_1_2 import DENSITY
from codes.mechanics.i_section import ISection
from members.input.errors import InputError
from members.input.units import convert
from members.tables.column import InputColumn
from members.tables.table import InputTable

_TOLERANCE, _TOLERANCE_WITHOUT_RADIUS = 0.03, 0.07
_GRAVITY = 9.81  # m/s²


class _Property(NamedTuple):
    header: str
    """A pattern for the name of its column, with no spaces or punctuation."""
    value: float
    unit: str
    us_unit: str


def _properties(shape: ISection) -> list[_Property]:
    mass = shape.A * DENSITY / 1e6
    weak_plastic = shape.tf * shape.bf**2 / 2 + shape.web * shape.tw**2 / 4
    weight = "G|W|(?i:(linear|unit)?(mass|weight|wt)(permetre|permeter)?|(massa|peso)(linear)?)"
    strong, weak = "(?i:[wsz](el|pl)?(x|xx|y|yy)?(el|pl)?)", "(?i:[wsz](el|pl)?(y|yy|z|zz)(el|pl)?)"
    strong = f"(?![wsz]$){strong}"  # alone and in lower case, these letters are sizes
    return [
        _Property("A|Ag|(?i:[aá]rea)", shape.A, "mm2", "in2"),
        _Property(weight, mass, "kg/m", "lb/ft"),
        _Property(weight, mass * _GRAVITY, "N/m", "lbf/ft"),
        _Property("I|(?i:i(x|xx|y|yy)|inertia|in[eé]rcia)", shape.Ix, "mm4", "in4"),
        _Property("(?i:i(y|yy|z|zz))", shape.Iy, "mm4", "in4"),
        _Property(strong, shape.W, "mm3", "in3"),
        _Property(strong, shape.Z, "mm3", "in3"),
        _Property(weak, 2 * shape.Iy / shape.bf, "mm3", "in3"),
        _Property(weak, weak_plastic, "mm3", "in3"),
    ]


def refuse_contradiction(table: InputTable, index: int, shape: ISection) -> None:
    """Refuse a row whose area, mass, inertia or modulus is not that of the I-section of its sizes."""
    tolerance = _TOLERANCE if shape.r else _TOLERANCE_WITHOUT_RADIUS
    properties = _properties(shape)
    for column in table.columns:
        name = re.sub(r"[\W_]", "", column.name)
        if name.startswith("i") and not column.unit:  # ix is a radius of gyration
            continue
        meanings = [each for each in properties if re.fullmatch(each.header, name)]
        ratios = [ratio for each in meanings for ratio in _ratios(table, column, index, each)]
        if ratios and min(abs(ratio - 1) for ratio in ratios) > tolerance:
            raise InputError(
                column.header,
                f"it differs by over {100 * tolerance:.0f} % from that of an I with this row's sizes. "
                "Only a doubly symmetric I can be computed, and d is its whole depth. Check d, bf, tw, tf, "
                "the root radius r and the units.",
                table.place(index),
            )


def _ratios(table: InputTable, column: InputColumn, index: int, meaning: _Property) -> Iterator[float]:
    """The computed value over the listed one. There is none for a cell that is no figure of this kind."""
    with suppress(InputError):
        listed = table.number(column, index, meaning.unit)
        if not listed or listed < 0:
            return
        if column.unit:
            yield meaning.value / listed
            return
        # With no unit, the figure may be in any metric multiple, or in US units.
        yield meaning.value / listed / 10 ** round(math.log10(meaning.value / listed))
        yield meaning.value / convert(listed, meaning.us_unit, meaning.unit)
