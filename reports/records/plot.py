"""A member's own chart as plain data, so that a report can plot it without knowing mechanics."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, slots=True)
class Curve:
    """Points, joined in their order or not. A `y` that is None or not finite leaves a gap."""

    name: str
    x: tuple[float, ...]
    y: tuple[float | None, ...]
    style: Literal["curve", "points"] = "curve"


@dataclass(frozen=True, slots=True)
class Band:
    """What lies between two curves, such as a 5 % and a 95 % fractile."""

    name: str
    x: tuple[float, ...]
    low: tuple[float | None, ...]
    high: tuple[float | None, ...]


@dataclass(frozen=True, slots=True)
class Plot:
    """Curves and bands on two number axes, whose titles carry their units."""

    title: str
    x_title: str
    y_title: str
    curves: tuple[Curve, ...]
    bands: tuple[Band, ...] = ()
    note: str = ""
