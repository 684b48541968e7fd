"""A plane truss of struts and ties as a user states it, and its geometry. x runs right and y up."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from codes import Array
from codes.steps import plainly, step
from codes.trace.terms import untraced
from members.input.errors import Refusal
from members.input.parameters import Parameter, parameter
from members.loading.actions import actions
from members.records.record import Record
from reports.records.message import message

IN_LINE = np.sin(np.radians(0.5))
"""Directions closer than half a degree are the same, so that coordinates can be rounded."""
_WORDS = (
    message("pin"), message("roller"),
    message("prismatic"), message("bottle"), message("crossed"), message("tension-zone"),
)  # fmt: skip
"""The options of nodes and struts, marked for translation."""
GEOMETRY = message("From the geometry")
_SIDES = {
    "plate": (("lb", message("Length of the plate")), ("sinθ", message("Sine of the angle to the plate"))),
    "height": (
        ("hn", message("Height of the nodal zone")),
        ("cosθ", message("Cosine of the angle to the plate")),
    ),
}


def _projected(key: str, side: Array, part: Array) -> Array:
    side = step(*_SIDES[key][0], untraced(side), "mm", source=GEOMETRY)
    named = step(*_SIDES[key][1], untraced(part), source=GEOMETRY)
    return plainly(side * named, lambda: 0.0, lambda: side)


def _length(description: str) -> Any:
    return parameter(description, "mm", default=None, above=0, usual=(10, 5000))


class Node(Record):
    """A joint. Its nodal zone is a rectangle, `plate` long and `height` high."""

    x: float = parameter("Position to the right", "mm")
    y: float = parameter("Position upwards", "mm")
    plate: float | None = _length("Length of the bearing plate, or of the nodal zone where there is none")
    height: float | None = _length("Height of the nodal zone, square to the plate")
    plate_angle: float = parameter(
        "Slope of the plate, anticlockwise", "°", default=0.0, least=-180, most=180
    )
    support: Literal["pin", "roller"] | None = parameter("A roller slides along its plate", default=None)
    by_action: dict[str, float]

    @classmethod
    def action_keys(cls) -> dict[str, Parameter]:
        down = {name: Parameter(name, f"{each.title}, downwards", "kN") for name, each in actions().items()}
        right = {
            f"{name}_x": Parameter(f"{name}_x", f"{each.title}, to the right", "kN")
            for name, each in actions().items()
        }
        return down | right

    def load(self, action: str) -> tuple[Array, Array]:
        """The load of one action along x and y."""
        return self.by_action.get(f"{action}_x", 0.0), 0.0 - self.by_action.get(action, 0.0)

    def carries(self, action: str) -> bool:
        return action in self.by_action or f"{action}_x" in self.by_action

    @property
    def bears(self) -> bool:
        """Whether a load or a support acts here."""
        return self.support is not None or bool(self.by_action)

    def local(self, x: Array, y: Array) -> tuple[Array, Array]:
        """A vector's parts along the plate and square to it."""
        cos, sin = np.cos(np.radians(self.plate_angle)), np.sin(np.radians(self.plate_angle))
        return x * cos + y * sin, y * cos - x * sin


class Bar(Record):
    """What struts and ties share. An end with no width takes that of its nodal zone."""

    start: str = parameter("Name of the first node")
    end: str = parameter("Name of the second node")
    width: float | None = _length("Width at both ends")
    start_width: float | None = _length("Width at the first node")
    end_width: float | None = _length("Width at the second node")

    def given_width(self, node: str) -> Array | None:
        own = self.start_width if node == self.start else self.end_width
        return self.width if own is None else own


class Strut(Bar):
    """Concrete in compression."""

    kind: Literal["prismatic", "bottle", "crossed", "tension-zone"] = parameter(
        'Shape of the stress field; "crossed" is a bottle that several ties cross', default="bottle"
    )
    web_steel: bool | None = parameter("Whether web steel crosses it; by default the member's", default=None)


class Tie(Bar):
    """Steel in tension. Its width is that of the concrete in which it is anchored."""

    As: float | None = parameter("Area of steel", "mm²", default=None, above=0, usual=(20, 100_000))
    ratio: float | None = parameter("Area as a multiple of the member's As", default=None, above=0)

    def refusals(self) -> Iterator[Refusal]:
        yield Refusal(
            "ratio",
            "this conflicts with As. Give As, or ratio.",
            self.As is not None and self.ratio is not None,
        )


@dataclass(frozen=True)
class Truss:
    """Nodes and bars in a wall `b` thick. `As` and `web_steel` serve the bars that give none."""

    nodes: dict[str, Node]
    ties: dict[str, Tie]
    struts: dict[str, Strut]
    b: Array
    As: Array
    web_steel: bool
    outline: tuple[tuple[Array, Array], ...] = ()
    aliases: dict[str, str] = field(default_factory=dict)
    """A layout's own names for failure modes. Mirror images share a name, and count once."""

    @property
    def bars(self) -> dict[str, Bar]:
        return {**self.ties, **self.struts}

    def key(self, bar: str) -> str:
        """Where a bar stands in the study file."""
        return f"ties.{bar}" if bar in self.ties else f"struts.{bar}"

    def mode(self, *parts: str) -> str:
        """The name of the failure of a bar, or of a node and its face."""
        name = "_".join(parts)
        return self.aliases.get(name, name)

    def at(self, node: str) -> list[str]:
        """The struts, then the ties, that meet at a node."""
        return [name for name, bar in (self.struts | self.ties).items() if node in (bar.start, bar.end)]

    def faces(self, node: str) -> list[str]:
        """The faces of a nodal zone: "bearing", and one for each bar. Ties alone make no nodal zone."""
        bars = self.at(node)
        if not self.struts.keys() & bars:
            return []
        return ["bearing", *bars] if self.nodes[node].bears else bars

    def length(self, bar: str) -> Array:
        start, end = self._ends(bar)
        return np.hypot(end.x - start.x, end.y - start.y)

    def direction(self, bar: str, node: str) -> tuple[Array, Array]:
        """The unit vector along a bar, away from one of its nodes."""
        start, end = self._ends(bar)
        length = self.length(bar) * (1 if node == self.bars[bar].start else -1)
        return (end.x - start.x) / length, (end.y - start.y) / length

    def width(self, bar: str, node: str) -> Array:
        """The width of a bar's end: as given, or plate·sin θ + height·cos θ."""
        if (given := self.bars[bar].given_width(node)) is not None:
            return given
        sides = ((key, getattr(self.nodes[node], key), part) for key, part in self.projections(bar, node))
        return sum(_projected(key, side, part) for key, side, part in sides if side is not None)

    def steel(self, tie: str) -> Array:
        own = self.ties[tie]
        return self.As * (1.0 if own.ratio is None else own.ratio) if own.As is None else own.As

    def in_line(self, first: str, second: str, node: str) -> Array:
        """Whether one bar carries straight on from another through a node."""
        (x1, y1), (x2, y2) = self.direction(first, node), self.direction(second, node)
        return (np.abs(x1 * y2 - x2 * y1) < IN_LINE) & (x1 * x2 + y1 * y2 < 0)

    def anchored(self, node: str) -> Array:
        """0 for a CCC node, 1 for CCT, more for CTT. A tie that runs straight through counts once."""
        ties = [name for name in self.at(node) if name in self.ties]
        return len(ties) - sum(self.in_line(a, b, node) for i, a in enumerate(ties) for b in ties[:i])

    def meetings(self) -> Iterator[tuple[str, str, str]]:
        """Each strut and tie that meet, with their node."""
        for name, strut in self.struts.items():
            for node in (strut.start, strut.end):
                yield from ((name, tie, node) for tie in self.at(node) if tie in self.ties)

    def total(self, action: str) -> Array:
        """The sum of the sizes of one action's loads at the nodes, in kN."""
        return sum(np.hypot(*node.load(action)) for node in self.nodes.values())

    def projections(self, bar: str, node: str) -> list[tuple[str, Array]]:
        """How much of each side of a nodal zone lies across a bar: sin θ and cos θ."""
        along, across = self.nodes[node].local(*self.direction(bar, node))
        return [("plate", np.abs(across)), ("height", np.abs(along))]

    def _ends(self, bar: str) -> tuple[Node, Node]:
        found = self.ties.get(bar) or self.struts[bar]
        return self.nodes[found.start], self.nodes[found.end]
