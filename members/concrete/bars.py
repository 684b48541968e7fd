"""The ways to place bars of one diameter across a concrete section, in one layer or two.

The rules for spacing were not checked against the text of the standards (†). They are those for a coarsest
aggregate of 19 mm.
"""

from collections.abc import Iterable, Iterator
from math import floor, inf, pi
from typing import NamedTuple

from members.input.errors import folded

_AGGREGATE = 19.0


class Spacing(NamedTuple):
    """What a standard asks of the main bars of one kind of member, in mm."""

    across: float
    """The least clear gap between the bars of a layer."""
    between_layers: float
    stirrup: float
    """The diameter that is assumed for the stirrup. That of a column is at least a quarter of the bar."""
    diameters: float = 1.0
    """No clear gap is less than so many diameters of the bar."""
    least_bar: float = 0.0
    widest: float = inf
    """The greatest distance between the axes of the bars of a layer."""


_BEAMS = {
    "nbr": Spacing(1.2 * _AGGREGATE, 20.0, 5.0),  # NBR 6118, 18.3.2.2
    "en": Spacing(_AGGREGATE + 5, _AGGREGATE + 5, 6.0),  # EN 1992-1-1, 8.2
    "aci": Spacing(4 / 3 * _AGGREGATE, 25.0, 10.0),  # ACI 318, 25.2
}
_COLUMNS = {
    "nbr": Spacing(1.2 * _AGGREGATE, 1.2 * _AGGREGATE, 5.0, least_bar=10.0, widest=400.0),  # 18.4.2
    "en": Spacing(_AGGREGATE + 5, _AGGREGATE + 5, 6.0, least_bar=8.0),  # 9.5.2
    "aci": Spacing(40.0, 40.0, 10.0, diameters=1.5),  # 25.2.3
}


class Bars(NamedTuple):
    """Bars of one diameter, in mm. Each of the `faces` has these `layers`, the outer one first."""

    layers: tuple[int, ...]
    diameter: float
    faces: int
    axis_distance: float
    """From a face to the centroid of its bars."""

    @property
    def area(self) -> float:
        return self.faces * sum(self.layers) * pi * self.diameter**2 / 4

    @property
    def name(self) -> str:
        """Such as "4 Ø16", "(4 + 2) Ø16" in two layers, and "2 × 3 Ø16" on two faces."""
        count = str(self.layers[0]) if len(self.layers) == 1 else "({} + {})".format(*self.layers)
        return f"{'2 × ' if self.faces == 2 else ''}{count} Ø{self.diameter:g}"


def spacing_of(code: str, is_column: bool) -> Spacing:
    """The rules of the standard of this name. Any other code gets ACI's, whose gaps are the widest."""
    rules = _COLUMNS if is_column else _BEAMS
    return next((each for family, each in rules.items() if folded(code).startswith(family)), rules["aci"])


def bars_that_fit(
    widths: Iterable[float], diameters: Iterable[float], cover: float, code: str, is_column: bool
) -> list[Bars]:
    """Every arrangement that suits all these widths, the least area first. The cover is to the stirrup.

    A layer has a bar in each corner, and a second layer starts only when the first is full. A column has the
    same bars on two opposite faces.
    """
    rule, sizes = spacing_of(code, is_column), sorted(widths)
    found = [
        bars
        for diameter in set(diameters)
        if diameter >= rule.least_bar
        for bars in _of_diameter(sizes[0], sizes[-1], diameter, cover, rule, is_column)
    ]
    return sorted(found, key=lambda bars: (round(bars.area, 6), bars.axis_distance))


def _of_diameter(
    narrowest: float, widest: float, diameter: float, cover: float, rule: Spacing, is_column: bool
) -> Iterator[Bars]:
    edge = cover + (max(rule.stirrup, diameter / 4) if is_column else rule.stirrup)
    gap = max(rule.across, rule.diameters * diameter)
    most = floor((narrowest - 2 * edge + gap) / (diameter + gap) + 1e-9)
    pitch = diameter + max(rule.between_layers, rule.diameters * diameter)
    for count in range(2, 2 * most + 1) if most >= 2 else ():
        outer, inner = min(count, most), max(count - most, 0)
        if (widest - 2 * edge - diameter) / (outer - 1) > rule.widest or (is_column and inner == 1):
            continue
        axis_distance = edge + diameter / 2 + pitch * inner / count
        yield Bars((outer, inner) if inner else (outer,), diameter, 2 if is_column else 1, axis_distance)
