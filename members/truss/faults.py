"""Why a truss is refused. Each message names the node or the bar."""

from collections.abc import Iterator
from functools import reduce

import numpy as np

from codes.combinations import Actions
from members.input.errors import InputError, Refusal, suggest
from members.loading.actions import actions
from members.truss.geometry import IN_LINE, Tie, Truss
from members.truss.statics import TOLERANCE, Statics, bar_forces

MOST_NODES, MOST_BARS = 50, 100


def check_geometry(truss: Truss) -> None:
    """Refuse a truss that is not whole."""
    if (count := len(truss.nodes)) > MOST_NODES:
        raise InputError("nodes", f"{count} nodes are past the limit of {MOST_NODES}. Use fewer.")
    if (count := len(truss.ties) + len(truss.struts)) > MOST_BARS:
        raise InputError("struts", f"{count} struts and ties are past the limit of {MOST_BARS}. Use fewer.")
    for key in ("nodes", "struts"):
        if not getattr(truss, key):
            raise InputError(key, f"this table is missing. Add [member.{key}].")
    if twice := [name for name in truss.struts if name in truss.ties]:
        raise InputError(f"struts.{twice[0]}", "a tie has this name too. Rename one of them.")
    for name in truss.bars:
        _check_bar(truss, name)
    for name in truss.nodes:
        _check_node(truss, name)
    if not any(node.support for node in truss.nodes.values()):
        raise InputError("nodes", 'no node is supported. Add support = "pin" or "roller" to some.')
    if not any(map(truss.total, actions())):
        *first, last = actions()
        raise InputError("nodes", f"no node is loaded. Add {', '.join(first)} or {last} to some.")
    if truss.As is not None and all(tie.As is not None for tie in truss.ties.values()):
        raise InputError("As", "no tie uses it. Remove it, or remove As from the ties that are to take it.")
    _check_names(truss)


def _check_bar(truss: Truss, name: str) -> None:
    bar, key = truss.bars[name], truss.key(name)
    for end in ("start", "end"):
        if (node := getattr(bar, end)) not in truss.nodes:
            raise InputError(f"{key}.{end}", f"there is no node {node!r}. {suggest(node, truss.nodes)}")
    if truss.length(name) == 0:
        raise InputError(key, f"nodes {bar.start} and {bar.end} are at one point. Move one of them.")
    if isinstance(bar, Tie) and bar.As is None and truss.As is None:
        raise InputError(f"{key}.As", "this key is missing. Add it here, or give the member an As.")


def _check_node(truss: Truss, name: str) -> None:
    node = truss.nodes[name]
    if not truss.at(name):
        raise InputError(f"nodes.{name}", "no strut or tie reaches this node. Join it or remove it.")
    for face in truss.faces(name):
        if face not in truss.bars:
            if node.plate is None:
                raise InputError(
                    f"nodes.{name}.plate",
                    f"node {name} bears a load or a support but has no plate. Add it.",
                )
        elif truss.bars[face].given_width(name) is None:
            for key, part in truss.projections(face, name):
                if part >= IN_LINE and getattr(node, key) is None:
                    problem = f"node {name} has no geometry for the end of {face}."
                    raise InputError(
                        f"nodes.{name}.{key}", f"{problem} Give the node a {key}, or {face} a width."
                    )


def _check_names(truss: Truss) -> None:
    taken = {"ductile", "bearing"}
    named = [(truss.key(bar), bar) for bar in truss.bars]
    named += [(f"nodes.{node}", truss.mode(node, face)) for node in truss.nodes for face in truss.faces(node)]
    for key, mode in named:
        if mode in taken:
            raise InputError(key, f"the name {mode!r} already stands for something else. Rename it.")
        taken.add(mode)


def force_refusals(truss: Truss, statics: Statics, mix: Actions) -> Iterator[Refusal]:
    """Refuse a truss that cannot carry its loads.

    The actions vary independently, so a mechanism has to balance each of them.
    """
    for action, share in mix.items():
        left = {name: np.round(force.per[action], 9) for name, force in statics.unbalanced.items()}
        worst = reduce(np.maximum, left.values())
        for node, force in left.items():
            others = [name for name in left if name != node and np.any(left[name] > 0.2 * force)]
            also = f", and so {'is' if len(others) == 1 else 'are'} {', '.join(others)}" if others else ""
            yield Refusal(
                f"nodes.{node}",
                "the truss cannot carry its {action} load: node {node} is out of balance by {percent:.2g} % "
                "of it{also}. Add a strut, a tie or a support, or move the nodes.",
                (share != 0) & (force == worst) & (force > TOLERANCE),
                {"action": action, "node": node, "percent": 100 * force, "also": also},
            )
    for bar, carried in bar_forces(truss, statics).items():
        fault = f"tie {bar} is in compression" if bar in truss.ties else f"strut {bar} is in tension"
        size, other = -carried.under(mix), "strut" if bar in truss.ties else "tie"
        problem = "{fault}, by {percent:.3g} % of the load. Make it a {other}, or change the model."
        values = {"fault": fault, "percent": 100 * size, "other": other}
        yield Refusal(truss.key(bar), problem, size > TOLERANCE, values)
