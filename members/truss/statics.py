"""The forces in a truss, and its ties, struts and node faces as elements that can fail."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from codes import Array
from codes.combinations import Actions
from codes.steps import step
from codes.trace.terms import untraced
from members.loading.actions import actions
from members.truss.geometry import Truss
from reports.records.message import message

TOLERANCE = 1e-3
"""A force below this share of the load counts as none, so that coordinates can be rounded."""
STATICS = message("By statics")


@dataclass(frozen=True)
class Force:
    """A force `per` kN of each action."""

    per: dict[str, Array]

    def under(self, loads: Actions) -> Array:
        first, *others = self.parts(loads).values()
        return sum(others, first)

    def parts(self, loads: Actions) -> dict[str, Array]:
        return {action: force * loads[action] for action, force in self.per.items()}

    def as_steps(self) -> "Force":
        """The same force, whose share for each action is a line of the calculation."""
        per = {}
        for name, force in self.per.items():
            meaning = message("Force for each kN of {action} load", action=actions()[name].word)
            per[name] = step("n" + actions()[name].symbol, meaning, untraced(force), source=STATICS)
        return Force(per)

    def times(self, factor: Array) -> "Force":
        return Force({action: force * factor for action, force in self.per.items()})


class Element(NamedTuple):
    """A tie, a strut or a face of a node, with the force that wears it out taken as positive."""

    kind: str
    """The kind of a strut, or else "tie" or "node"."""
    area: Array
    force: Force
    web_steel: bool = False
    ties: Array = 0
    """How many a node anchors."""


@dataclass(frozen=True)
class Statics:
    """Tension in each bar; at each node, the load or reaction on its plate and what is out of balance."""

    tension: dict[str, Force]
    along_plate: dict[str, Force]
    on_plate: dict[str, Force]
    unbalanced: dict[str, Force]


def analyse(truss: Truss, fck: Array, carried: Sequence[str]) -> Statics:
    """Of the bar forces that balance the loads, those of least strain energy.

    That is plain equilibrium where the truss is determinate, even if it is a mechanism, and the stiffness
    solution where it is not. Each node has two equations: along its plate and square to it.
    """
    equations, loads = _equations(truss), _loads(truss, carried)
    held = {None: (False, False), "roller": (False, True), "pin": (True, True)}
    free = ~np.ravel([held[node.support] for node in truss.nodes.values()])
    root = np.sqrt(_matrix([[_stiffness(truss, bar, fck)] for bar in truss.bars]))
    weighted = np.nan_to_num(equations[..., free, :] * root.mT, posinf=0.0, neginf=0.0)
    tension = root * (np.linalg.pinv(weighted, rtol=1e-10) @ -loads[..., free, :])
    left = equations @ tension + loads
    outer = np.where(free[:, None], loads, -left)
    unbalanced = np.where(free[:, None], left, 0.0)

    def named(names: dict, table: Array) -> dict[str, Force]:
        return {
            name: Force({action: table[..., i, j][()] for j, action in enumerate(carried)})
            for i, name in enumerate(names)
        }

    return Statics(
        named(truss.bars, tension),
        named(truss.nodes, outer[..., ::2, :]),
        named(truss.nodes, outer[..., 1::2, :]),
        named(truss.nodes, np.hypot(unbalanced[..., ::2, :], unbalanced[..., 1::2, :])),
    )


def _matrix(rows: list[list[Array]]) -> Array:
    """Entries that are floats or one number a case, as one matrix a case."""
    entries = np.stack(np.broadcast_arrays(*(entry for row in rows for entry in row)), axis=-1)
    return entries.reshape(*entries.shape[:-1], len(rows), -1)


def _equations(truss: Truss) -> Array:
    """The pull on each node of a unit tension in each bar."""
    rows: list[list[Array]] = []
    for name, node in truss.nodes.items():
        pulls = {bar: node.local(*truss.direction(bar, name)) for bar in truss.at(name)}
        rows += [[pulls[bar][axis] if bar in pulls else 0.0 for bar in truss.bars] for axis in (0, 1)]
    return _matrix(rows)


def pattern(truss: Truss, action: str) -> dict[str, tuple[Array, Array]]:
    """The nodal loads for each kN of an action. One that no node has follows the live load, or the next."""
    found: dict[str, Array] = dict.fromkeys(truss.nodes, (0.0, 0.0))
    for source in (*reversed(actions()), "live", action):  # the last that is there holds
        if np.any(there := (total := truss.total(source)) > 0):
            for name, node in truss.nodes.items():
                pairs = zip(node.load(source), found[name], strict=True)
                found[name] = tuple(
                    np.where(there, own / np.where(there, total, 1), old) for own, old in pairs
                )
    return found


def _loads(truss: Truss, carried: Sequence[str]) -> Array:
    patterns = [pattern(truss, action) for action in carried]
    return _matrix(
        [
            [node.local(*each[name])[axis] for each in patterns]
            for name, node in truss.nodes.items()
            for axis in (0, 1)
        ]
    )


def _stiffness(truss: Truss, bar: str, fck: Array) -> Array:
    """E·A/L of the bare steel, or of the concrete at its mean width with Ec = 4700·√fck."""
    if bar in truss.ties:
        return 200_000 * truss.steel(bar) / truss.length(bar)
    strut = truss.struts[bar]
    width = (truss.width(bar, strut.start) + truss.width(bar, strut.end)) / 2
    return 4700 * np.sqrt(fck) * truss.b * width / truss.length(bar)


def bar_forces(truss: Truss, statics: Statics) -> dict[str, Force]:
    """Tension in each tie and compression in each strut."""
    return {bar: force.times(1 if bar in truss.ties else -1) for bar, force in statics.tension.items()}


def elements(truss: Truss, statics: Statics, mix: Actions) -> dict[str, Element]:
    """Every way in which the truss can fail, by the name of its mode.

    A search may pass through a truss that `faults.force_refusals` would refuse. Its areas are NaN, so
    that it cannot be taken for safe.
    """
    forces = bar_forces(truss, statics)
    stands = True
    for force in forces.values():
        stands = stands & (force.under(mix) >= -TOLERANCE)
    for force in statics.unbalanced.values():
        stands = stands & (force.under(mix) <= TOLERANCE)
    valid = np.where(stands, 1.0, np.nan)[()]
    b = truss.b * untraced(valid)

    found: dict[str, Element] = {}
    for name in truss.ties:
        steel = step("As", "Area of the tie", truss.steel(name), "mm²") * untraced(valid)
        found.setdefault(truss.mode(name), Element("tie", steel, forces[name]))
    for name, strut in truss.struts.items():
        width = np.minimum(truss.width(name, strut.start), truss.width(name, strut.end))
        web_steel = truss.web_steel if strut.web_steel is None else strut.web_steel
        found.setdefault(truss.mode(name), Element(strut.kind, b * _width(width), forces[name], web_steel))
    for name, node in truss.nodes.items():
        for face in truss.faces(name):
            if truss.mode(name, face) in found:
                continue
            if face in forces:
                width, force = truss.width(face, name), _on_face(truss, forces, face, name)
            else:
                width, force = node.plate, statics.on_plate[name]
                force = force.times(np.where(force.under(mix) < 0, -1, 1))
            found[truss.mode(name, face)] = Element(
                "node", b * _width(width), force, ties=untraced(truss.anchored(name))
            )
    return found


def _width(width: Array) -> Array:
    return step("w", "Width of the strut or of the face", width, "mm")


def _on_face(truss: Truss, forces: dict[str, Force], bar: str, node: str) -> Force:
    """A tie that runs straight through a node bears on it with the change in its force alone."""
    found = forces[bar].per
    if bar in truss.ties:
        for other in (name for name in truss.at(node) if name in truss.ties):
            carried_on = forces[other].times(truss.in_line(bar, other, node)).per
            found = {action: force - carried_on[action] for action, force in found.items()}
    return Force(found)
