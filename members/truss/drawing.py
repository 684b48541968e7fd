"""A picture of a truss: struts to their widths, ties, nodal zones, loads and supports."""

from collections.abc import Iterator, Mapping

import numpy as np

from codes import Array
from members.truss.geometry import Node, Truss
from members.truss.statics import pattern
from reports.records.drawing import Drawing, Shape
from reports.records.message import message

NODE_CLASSES = ("CCC", "CCT", "CTT")


def draw(truss: Truss, loads: Mapping[str, float], betas: Mapping[str, float]) -> Drawing:
    """A bar has the β of its mode, and a node the least of its faces. Mirror images are labelled once."""
    labelled: set[str] = set()

    def figure(name: str, modes: list[str]) -> tuple[str, float | None]:
        known = {mode: betas[mode] for mode in modes if betas.get(mode) is not None}
        if not known:
            return name, None
        mode = min(known, key=known.__getitem__)
        label = "" if mode in labelled else message("{name} β {beta:.2f}", name=name, beta=float(known[mode]))
        labelled.add(mode)
        return label, float(known[mode])

    shapes = [Shape("outline", _points(*truss.outline))] if truss.outline else []
    for name in truss.struts:
        shapes.append(
            Shape("polygon", _strut(truss, name), 0.0, *figure(truss.mode(name), [truss.mode(name)]))
        )
    for name, tie in truss.ties.items():
        ends = _points(_place(truss.nodes[tie.start]), _place(truss.nodes[tie.end]))
        shapes.append(Shape("line", ends, 0.0, *figure(truss.mode(name), [truss.mode(name)])))
    size = float(np.ptp([_place(node) for node in truss.nodes.values()], axis=0).max())
    for name, node in truss.nodes.items():
        faces = [truss.mode(name, face) for face in truss.faces(name)]
        title = f"{name} ({NODE_CLASSES[min(truss.anchored(name), 2)]})" if faces else name
        if node.plate and node.height:
            shapes.append(Shape("polygon", _zone(node), 0.0, *figure(title, faces)))
        else:
            shapes.append(Shape("circle", _points(_place(node)), size / 50, *figure(title, faces)))
    shapes += _actions(truss, loads, size)
    return Drawing(message("Strut-and-tie model"), tuple(shapes), scale="β" if labelled else "")


def _place(node: Node) -> Array:
    return np.array([node.x, node.y])


def _points(*points: Array) -> tuple[tuple[float, float], ...]:
    return tuple((float(x), float(y)) for x, y in points)


def _strut(truss: Truss, name: str) -> tuple[tuple[float, float], ...]:
    corners = []
    for node in (truss.struts[name].start, truss.struts[name].end):
        x, y = truss.direction(name, node)
        centre, half = _place(truss.nodes[node]), np.array([-y, x]) * truss.width(name, node) / 2
        corners += [centre + half, centre - half]
    return _points(*corners)


def _zone(node: Node) -> tuple[tuple[float, float], ...]:
    axes = np.transpose([node.local(1.0, 0.0), node.local(0.0, 1.0)])
    half = np.array([node.plate, node.height]) / 2
    return _points(
        *(_place(node) + (half * corner) @ axes for corner in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
    )


def _actions(truss: Truss, loads: Mapping[str, float], size: float) -> Iterator[Shape]:
    """Supports and the unfactored loads, each just outside its nodal zone."""
    patterns = {action: pattern(truss, action) for action in loads}
    for name, node in truss.nodes.items():
        clearance = (node.height or 0.0) / 2
        if node.support:
            yield Shape("support", _points(_place(node) - (0.0, clearance)))
        load: Array = sum(total * np.array(patterns[action][name]) for action, total in loads.items())
        if force := float(np.hypot(*load)):
            head = _place(node) - load / force * clearance
            yield Shape("arrow", _points(head - load / force * size / 7, head), label=f"{force:.0f} kN")
