"""What a study says about a strut-and-tie model, and the truss and its elements that follow from it."""

from collections.abc import Collection
from functools import cached_property
from typing import Any, Literal

import numpy as np

from codes import Array
from codes.combinations import ACTIONS
from codes.steps import gives
from members.core.errors import InputError
from members.core.record import parameter
from members.loading.design import load
from members.loading.reality import Loaded
from members.truss import faults
from members.truss.deep_beam import DeepBeam
from members.truss.geometry import Node, Strut, Tie, Truss
from members.truss.statics import Element, Statics, analyse, elements

DIMENSIONS = ("span", "h", "load_plate", "support_plate", "tie_height", "top_depth")
TABLES = ("nodes", "ties", "struts", "outline")


def _dimension(description: str, low: float, high: float) -> Any:
    return parameter(f"Deep beam: {description}", "mm", default=None, above=0, usual=(low, high))


class TrussInput(Loaded):
    """The parameters of `StrutAndTie`, with their ranges."""

    layout: Literal["deep-beam", "truss"] | None = parameter(
        "How the truss is given; by default a truss if there are nodes", default=None
    )
    b: float = parameter("Thickness", "mm", above=0, usual=(40, 5000))
    As: float | None = parameter(
        "Area of the tie, or of each that gives none", "mm²", default=None, above=0, usual=(20, 100_000)
    )
    web_steel: bool = parameter("Whether web steel crosses the bottle-shaped struts", default=True)
    fck: float = parameter("Characteristic concrete strength", "MPa", above=0, most=200, usual=(10, 125))
    fyk: float = parameter("Characteristic yield strength", "MPa", above=0, usual=(200, 1400))
    dead: float | None = load("dead", "kN", (1, 100_000))
    live: float | None = load("live", "kN", (1, 100_000))
    wind: float | None = load("wind", "kN", (1, 100_000))
    snow: float | None = load("snow", "kN", (1, 100_000))
    span: float | None = _dimension("between the centres of the supports", 150, 40_000)
    h: float | None = _dimension("height", 100, 20_000)
    load_plate: float | None = _dimension("length of the plate under each load", 10, 5000)
    support_plate: float | None = _dimension("length of the plate on each support", 10, 5000)
    tie_height: float | None = _dimension("height of the concrete around the tie", 10, 5000)
    top_depth: float | None = _dimension("depth of the top strut", 10, 5000)
    shear_span: float | None = _dimension("from a support to the nearer of two equal loads", 50, 20_000)
    steel_ratio: float | None = parameter(
        "Deep beam: As/(b·d), so that the tie grows with the thickness", default=None, above=0, most=0.2
    )
    nodes: dict[str, Node] | None = parameter("Truss: nodes, with their supports and loads", default=None)
    ties: dict[str, Tie] | None = parameter("Truss: ties", default=None)
    struts: dict[str, Strut] | None = parameter("Truss: struts", default=None)
    outline: tuple[tuple[float, float], ...] | None = parameter(
        "Truss: corners [x, y] of the concrete in mm, for the drawing", default=None
    )

    def model_post_init(self, context: Any) -> None:
        unused = TABLES if self.is_beam else (*DIMENSIONS, "shear_span", "steel_ratio")
        if stray := [key for key in unused if getattr(self, key) is not None]:
            kind = "a deep beam" if self.is_beam else "a truss given by its nodes"
            raise InputError(stray[0], f"{kind} does not use it. Remove it, or change the layout.")
        super().model_post_init(context)
        if self.is_beam:
            if missing := [key for key in DIMENSIONS if getattr(self, key) is None]:
                raise InputError(missing[0], "this key is missing. A deep beam needs it: add it.")
            self.one_of("As", "steel_ratio")
            self.beam.validate()
        else:
            faults.check_geometry(self.truss)
        if not self.at_limit and sum(self.actions.values()) == 0:
            raise InputError("live", "there is no load. Make dead or live greater than 0.")
        if not self.is_beam:
            faults.check_forces(self.truss, self.statics(self.truss), self.mix)

    def _check_loads(self, given: Collection[str]) -> None:
        if self.is_beam:  # a truss has them at its nodes
            super()._check_loads(given)

    # The truss is not cached, so that taking cases from a stack stays cheap.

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

    def given_loads(self) -> dict[str, Array]:
        """Each action in all: as the member gives it, or else as its nodes do."""
        nodes = (self.nodes or {}).values()
        at_nodes = (action for action in ACTIONS if any(node.carries(action) for node in nodes))
        return {action: self.truss.total(action) for action in at_nodes} | super().given_loads()

    @cached_property
    def mix(self) -> dict[str, Array]:
        """Each action's part of a kN of load."""
        loads = self.shares() if self.at_limit else self.actions
        return {action: each / sum(loads.values()) for action, each in loads.items()}

    def statics(self, truss: Truss) -> Statics:
        return analyse(truss, self.fck, self.carried)

    @cached_property
    def elements(self) -> dict[str, Element]:
        truss = self.truss
        with np.errstate(all="ignore"):
            return elements(truss, self.statics(truss), self.mix)
