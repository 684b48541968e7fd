"""The geometry of a strut-and-tie model as a study gives it: a deep beam, or a truss of its own nodes."""

from collections.abc import Iterator
from typing import Any, Literal

from codes import Array
from codes.steps import gives
from members.input.errors import Refusal
from members.input.parameters import parameter
from members.loading.actions import actions
from members.records.record import Record
from members.records.symbols import Names, Symbol
from members.truss import faults
from members.truss.deep_beam import DeepBeam
from members.truss.geometry import Node, Strut, Tie, Truss
from reports.records.message import message

DIMENSIONS = ("span", "h", "load_plate", "support_plate", "tie_height", "top_depth")
TABLES = ("nodes", "ties", "struts", "outline")
LAYOUT_NAMES: Names = {
    "b": Symbol("b", "Thickness"),
    "layout": Symbol("", "Layout"),
    "web_steel": Symbol("", "Web steel"),
    "load_plate": Symbol("lb,l", "Load plate"),
    "support_plate": Symbol("lb,s", "Support plate"),
    "tie_height": Symbol("ht", "Tie height"),
    "top_depth": Symbol("hc", "Top strut depth"),
    "nodes": Symbol("", "Nodes"),
    "ties": Symbol("", "Ties"),
    "struts": Symbol("", "Struts"),
    "outline": Symbol("", "Outline"),
    "x": Symbol("x", "Position"),
    "y": Symbol("y", "Position"),
    "plate": Symbol("lb", "Plate"),
    "height": Symbol("hn", "Height"),
    "plate_angle": Symbol("αb", "Plate angle"),
    "support": Symbol("", "Support"),
    "start": Symbol("", "First node"),
    "end": Symbol("", "Second node"),
    "width": Symbol("w", "Width"),
    "start_width": Symbol("w1", "Width"),
    "end_width": Symbol("w2", "Width"),
    "kind": Symbol("", "Stress field"),
    "ratio": Symbol("kAs", "Area ratio"),
}
_WORDS = message("deep-beam"), message("truss")
"""The layouts, marked for translation."""


def _dimension(description: str, low: float, high: float) -> Any:
    return parameter(description, "mm", default=None, above=0, usual=(low, high))


class Layout(Record):
    """The section of a strut-and-tie model. Its `truss` is not cached, so that taking cases stays cheap."""

    layout: Literal["deep-beam", "truss"] | None = parameter(
        "How the truss is given; by default a truss if there are nodes", default=None
    )
    b: float = parameter("Thickness", "mm", above=0, usual=(40, 5000))
    As: float | None = parameter(
        "Area of the tie, or of each that gives none", "mm²", default=None, above=0, usual=(20, 100_000)
    )
    web_steel: bool = parameter("Whether web steel crosses the bottle-shaped struts", default=True)
    span: float | None = _dimension(message("Deep beam: between the centres of the supports"), 150, 40_000)
    h: float | None = _dimension(message("Deep beam: height"), 100, 20_000)
    load_plate: float | None = _dimension(message("Deep beam: length of the plate under each load"), 10, 5000)
    support_plate: float | None = _dimension(
        message("Deep beam: length of the plate on each support"), 10, 5000
    )
    tie_height: float | None = _dimension(
        message("Deep beam: height of the concrete around the tie"), 10, 5000
    )
    top_depth: float | None = _dimension(message("Deep beam: depth of the top strut"), 10, 5000)
    shear_span: float | None = _dimension(
        message("Deep beam: from a support to the nearer of two equal loads"), 50, 20_000
    )
    steel_ratio: float | None = parameter(
        "Deep beam: As/(b·d), so that the tie grows with the thickness", default=None, above=0, most=0.2
    )
    nodes: dict[str, Node] | None = parameter("Truss: nodes, with their supports and loads", default=None)
    ties: dict[str, Tie] | None = parameter("Truss: ties", default=None)
    struts: dict[str, Strut] | None = parameter("Truss: struts", default=None)
    outline: tuple[tuple[float, float], ...] | None = parameter(
        "Truss: corners [x, y] of the concrete in mm, for the drawing", default=None
    )

    def refusals(self) -> Iterator[Refusal]:
        kind = "a deep beam" if self.is_beam else "a truss given by its nodes"
        for key in TABLES if self.is_beam else (*DIMENSIONS, "shear_span", "steel_ratio"):
            problem = f"{kind} does not use it. Remove it, or change the layout."
            yield Refusal(key, problem, getattr(self, key) is not None)
        if not self.is_beam:
            faults.check_geometry(self.truss)
            return
        for key in DIMENSIONS:
            yield Refusal(
                key, "this key is missing. A deep beam needs it: add it.", getattr(self, key) is None
            )
        self.one_of("As", "steel_ratio")
        yield from self.beam.refusals()

    @property
    def is_beam(self) -> bool:
        return self.layout == "deep-beam" if self.layout else self.nodes is None

    @property
    def beam(self) -> DeepBeam:
        return DeepBeam(*(getattr(self, key) for key in (*DIMENSIONS, "shear_span")))

    @property
    @gives("As", "Area of the tie", "mm²")
    def beam_steel(self) -> Array:
        return self.beam.d * self.b * self.steel_ratio if self.As is None else self.As

    @property
    def truss(self) -> Truss:
        if self.is_beam:
            return self.beam.truss(self.b, self.beam_steel, self.web_steel)
        parts = (self.nodes or {}, self.ties or {}, self.struts or {})
        return Truss(*parts, self.b, self.As, self.web_steel, self.outline or ())

    def loads(self) -> dict[str, Array] | None:
        """The sum of each action over the nodes. A deep beam has no loads of its own."""
        if self.is_beam:
            return None
        nodes = (self.nodes or {}).values()
        return {
            name: self.truss.total(name) for name in actions() if any(node.carries(name) for node in nodes)
        }
