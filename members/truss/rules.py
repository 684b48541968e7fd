"""A truss as an edition is asked about it: the capacity of an element, and the angles between bars."""

from functools import reduce

import numpy as np

from codes import Array
from codes.checks.requirements import Caution, Requirement
from codes.checks.struts import StrutAxis, StrutsAndTies
from codes.combinations import Actions, Factors
from codes.steps import step
from codes.trace.terms import untraced
from members.truss.geometry import GEOMETRY, IN_LINE, Truss
from members.truss.statics import TOLERANCE, Element, Statics, bar_forces
from reports.records.message import message

UNFACTORED = {"phi": 1.0, "gamma_c": 1.0, "gamma_s": 1.0}


def capacity(edition: StrutsAndTies, element: Element, fc: Array, fy: Array, factor: Factors) -> Array:
    """The design capacity of an element in kN."""
    if element.kind == "tie":
        stress = edition.tie_stress(fy, factor)
    elif element.kind == "node":
        stress = edition.node_stress(fc, element.ties, factor)
    else:
        stress = edition.strut_stress(fc, element.kind, element.web_steel, factor)
    stress = step("σRd", "Design strength", stress, "MPa")
    return step("FRd", "Design resistance", stress * element.area / 1000, "kN")


def angles(edition: StrutsAndTies, truss: Truss) -> list[Requirement]:
    """The edition's limits on each strut that meets a tie."""
    met: dict[str, list[tuple[str, str, str]]] = {}
    for strut, tie, node in truss.meetings():
        met.setdefault(truss.mode(strut), []).append((strut, tie, node))
    found = []
    for name, meetings in met.items():
        strut, _, node = meetings[0]
        x, y = map(np.abs, truss.direction(strut, node))
        least = reduce(np.minimum, (_angle(truss, *meeting) for meeting in meetings))
        slope = step("tanθ", "Slope of the strut", untraced(y / x), source=GEOMETRY)
        least = step("θ", "Least angle to a tie", untraced(least), "°", source=GEOMETRY)
        found += edition.angle_limits(StrutAxis(name, slope, np.minimum(x, y) >= IN_LINE, least))
    return found


def _angle(truss: Truss, strut: str, tie: str, node: str) -> Array:
    """The acute angle between two axes in degrees; 180 where a chord merely changes from strut to tie."""
    (x1, y1), (x2, y2) = truss.direction(strut, node), truss.direction(tie, node)
    acute = np.degrees(np.arctan2(np.abs(x1 * y2 - x2 * y1), np.abs(x1 * x2 + y1 * y2)))
    return np.where(truss.in_line(strut, tie, node), 180.0, acute)


def cautions(truss: Truss, statics: Statics, mix: Actions) -> list[Caution]:
    """Ways to fail that the elements do not cover, under these parts of a unit load."""
    found = [
        Caution(
            message(
                "The loads act on {bar} in opposite senses: β does not count a reversal of its force.",
                bar=bar,
            ),
            reduce(np.minimum, force.parts(mix).values()) < -TOLERANCE,
        )
        for bar, force in bar_forces(truss, statics).items()
    ]
    for node in truss.nodes:
        if "bearing" in truss.faces(node):
            along, across = (
                np.abs(each[node].under(mix)) for each in (statics.along_plate, statics.on_plate)
            )
            text = message(
                "The force at node {node} is mostly along its plate, and so not checked: set plate_angle.",
                node=node,
            )
            found.append(Caution(text, along > across + TOLERANCE, not_checked=True))
    return found
