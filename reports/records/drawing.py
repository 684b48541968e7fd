"""A picture of a member as plain data, so that a report can draw it without knowing mechanics."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Shape:
    """`points` are the corners of a polygon, the centre of a circle, a line, an arrow's tail and head,
    or the foot of a support. A shape with a `value` is coloured on the drawing's scale."""

    kind: Literal["outline", "polygon", "circle", "line", "arrow", "support", "text"]
    points: tuple[tuple[float, float], ...]
    radius: float = 0.0
    label: str = ""
    value: float | None = None


@dataclass(frozen=True)
class Field:
    """A quantity on a grid, `values[row of y][column of x]`, with one labelled contour."""

    x: tuple[float, ...]
    y: tuple[float, ...]
    values: tuple[tuple[float, ...], ...]
    contour: float | None = None
    contour_label: str = ""


@dataclass(frozen=True)
class Drawing:
    """Shapes in mm, to scale, drawn in order over the field. `scale` titles the colour bar."""

    title: str
    shapes: tuple[Shape, ...]
    scale: str = ""
    field: Field | None = None
