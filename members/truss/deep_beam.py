"""A simply supported deep beam as a truss: two diagonals, a top strut and one tie."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from codes import Array
from codes.steps import gives
from members.core.verification import Caution
from members.input.errors import Refusal
from members.loading.actions import actions
from members.records.symbols import Names, Symbol
from members.truss.geometry import Node, Strut, Tie, Truss

TIES = {"AD": Tie(start="A", end="D")}
STRUTS = {
    "AB": Strut(start="A", end="B", kind="bottle"),
    "BC": Strut(start="B", end="C", kind="prismatic"),
    "CD": Strut(start="C", end="D", kind="bottle"),
}
MODES = {
    "tie": ("AD",),
    "diagonal": ("AB", "CD"),
    "top": ("BC", "B_BC", "C_BC"),  # a CCC face is exactly as strong as the prismatic strut on it
    "support_bearing": ("A_bearing", "D_bearing"),
    "support_face": ("A_AB", "D_CD"),
    "support_back": ("A_AD", "D_AD"),
    "load_bearing": ("B_bearing", "C_bearing"),
    "load_face": ("B_AB", "C_CD"),
}
MODE_NAMES: Names = {
    "tie": Symbol("", "Tie"),
    "diagonal": Symbol("", "Diagonal"),
    "top": Symbol("", "Top strut"),
    "support_bearing": Symbol("", "Support bearing"),
    "support_face": Symbol("", "Support face"),
    "support_back": Symbol("", "Support back"),
    "load_bearing": Symbol("", "Load bearing"),
    "load_face": Symbol("", "Load face"),
}
ALIASES = {element: mode for mode, alike in MODES.items() for element in alike}


@dataclass(frozen=True)
class DeepBeam:
    """Half of the load stands on each of B and C, which share one plate unless there is a `shear_span`."""

    span: Array
    h: Array
    load_plate: Array
    support_plate: Array
    tie_height: Array
    top_depth: Array
    shear_span: Array | None

    @property
    @gives("d", "Effective depth", "mm")
    def d(self) -> Array:
        return self.h - self.tie_height / 2

    @property
    def reach(self) -> Array:
        """The diagonal's length in plan."""
        return self.span / 2 - self.load_plate / 4 if self.shear_span is None else self.shear_span

    @property
    def angle(self) -> Array:
        """θ of the diagonal, in degrees."""
        return np.degrees(np.arctan2(self.d - self.top_depth / 2, self.reach))

    def truss(self, b: Array, As: Array, web_steel: bool) -> Truss:
        foot = {"y": self.tie_height / 2, "plate": self.support_plate, "height": self.tie_height}
        plate = self.load_plate / 2 if self.shear_span is None else self.load_plate
        head = {"y": self.h - self.top_depth / 2, "plate": plate, "height": self.top_depth}
        foot["by_action"], head["by_action"] = {}, dict.fromkeys(actions(), 0.5)
        nodes = {
            "A": Node.model_construct(x=0.0, support="pin", **foot),
            "B": Node.model_construct(x=self.reach, **head),
            "C": Node.model_construct(x=self.span - self.reach, **head),
            "D": Node.model_construct(x=self.span, support="roller", **foot),
        }
        left, right = -self.support_plate, self.span + self.support_plate
        outline = ((left, 0.0), (right, 0.0), (right, self.h), (left, self.h))
        return Truss(nodes, TIES, STRUTS, b, As, web_steel, outline, ALIASES)

    def refusals(self) -> Iterator[Refusal]:
        """Refuse dimensions that make no truss."""
        problem = "the tie and the top strut overlap. Make h at least tie_height + top_depth."
        yield Refusal("h", problem, self.tie_height + self.top_depth > self.h)
        for key in ("load_plate", "support_plate"):
            problem = "it is as long as the span. Make it shorter, or check its unit."
            yield Refusal(key, problem, getattr(self, key) >= self.span)
        if self.shear_span is not None:
            problem = "the loads meet or cross. Make it less than span/2, or remove it for one load."
            yield Refusal("shear_span", problem, self.shear_span >= self.span / 2)

    def cautions(self) -> list[Caution]:
        slender = Caution(
            "The load is more than 2·h from the support: one diagonal is a poor model of so slender a beam.",
            self.reach > 2 * self.h,
            not_checked=True,
        )
        if self.shear_span is None:
            return [slender]
        overlap = self.span - 2 * self.shear_span < self.load_plate
        return [slender, Caution("The two load plates overlap: check shear_span and load_plate.", overlap)]
