"""A drawing to scale, with a colour bar and labels that keep clear of one another."""

from collections.abc import Callable, Iterator
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import Circle, Polygon
from matplotlib.transforms import Bbox

from reports.language import number
from reports.render.document import DrawingFigure, Field, Shape
from reports.render.look import INK, MUTED
from reports.render.text import caption

_MARGIN = 0.08
"""Room for labels around the shapes, as a share of their larger size."""
_SURROUND = 110
"""Pixels of height for the title and the axis."""
_PLOT = (0.09, 0.77)
"""Where the plot starts, and how wide it may be, as shares of the canvas."""


def height(drawing: DrawingFigure, width: int) -> int:
    box = _extent(drawing)
    return int(np.clip(width * _PLOT[1] * box.height / box.width, 160, 420)) + _SURROUND


def draw(canvas: Canvas, drawing: DrawingFigure) -> None:
    FigureCanvasAgg(canvas)
    box, pixels = _extent(drawing), canvas.get_figheight() * 96
    axes = canvas.add_axes((_PLOT[0], 50 / pixels, _PLOT[1], 1 - _SURROUND / pixels))
    size = max(box.width, box.height)
    wider = _PLOT[1] * canvas.get_figwidth() * 96 / (pixels - _SURROUND) * box.height / box.width
    box = box.expanded(np.clip(wider, 1, 2.2), 1)  # spare width is room for labels
    axes.set(xlim=box.intervalx, ylim=box.intervaly, aspect="equal", xlabel="mm", ylabel="mm")
    axes.tick_params(labelsize=8, colors=MUTED)
    axes.apply_aspect()
    scale = _scale(drawing)
    if drawing.field and scale:
        _field(axes, drawing.field, scale)
    for shape in drawing.shapes:
        colour = scale.to_rgba(np.array(shape.value)) if scale and shape.value is not None else None
        _shape(axes, shape, colour, size)
    if scale:
        plot = axes.get_position()
        bar = canvas.add_axes((plot.x1 + 0.025, plot.y0, 0.02, plot.height))
        canvas.colorbar(scale, bar, label=fill(caption(drawing.scale, 80), 40))
    _place_labels(axes, drawing)


def _extent(drawing: DrawingFigure) -> Bbox:
    points = [
        (x + side * shape.radius, y + side * shape.radius)
        for shape in drawing.shapes
        for x, y in shape.points
        for side in (-1, 1)
    ]
    if field := drawing.field:
        points += [(min(field.x), min(field.y)), (max(field.x), max(field.y))]
    low, high = np.min(points or [(0, 0)], axis=0), np.max(points or [(1, 1)], axis=0)
    margin = _MARGIN * (max(high - low) or 1.0)
    return Bbox(np.array([low - margin, high + margin]))


def _scale(drawing: DrawingFigure) -> ScalarMappable | None:
    """A field is darkest where it is highest, and shapes alone where they are lowest: the eye goes there."""
    values = [shape.value for shape in drawing.shapes if shape.value is not None]
    if drawing.field:
        values += np.ravel(drawing.field.values).tolist()
    if not (values := [value for value in values if np.isfinite(value)]):
        return None
    colours = colormaps["YlOrRd"](np.linspace(0.03, 0.92, 256))
    low, high = min(values), max(values)
    spread = 0.5 if low == high else 0.0
    return ScalarMappable(
        Normalize(low - spread, high + spread), ListedColormap(colours if drawing.field else colours[::-1])
    )


def _field(axes: Axes, field: Field, scale: ScalarMappable) -> None:
    values = np.array(field.values, dtype=float)
    axes.pcolormesh(field.x, field.y, values, cmap=scale.cmap, clim=scale.get_clim(), shading="gouraud")
    if field.contour is not None and np.nanmin(values) < field.contour < np.nanmax(values):
        line = axes.contour(field.x, field.y, values, [field.contour], colors=INK, linestyles="dashed")
        name = caption(field.contour_label or number(field.contour), 40)
        axes.legend(line.legend_elements()[0], [name], loc="upper right", fontsize=8, borderaxespad=0)


def _shape(axes: Axes, shape: Shape, colour: Any, size: float) -> None:
    points = np.array(shape.points, dtype=float)
    match shape.kind:
        case "outline":
            axes.add_patch(Polygon(points, fill=False, edgecolor=INK, linewidth=1.2))
        case "polygon":
            axes.add_patch(Polygon(points, facecolor=colour or "#D0D0D0", edgecolor=INK, linewidth=0.6))
        case "circle":
            centre = shape.points[0]
            axes.add_patch(Circle(centre, shape.radius, facecolor=colour or MUTED, edgecolor=INK, zorder=3))
        case "line" if colour:
            axes.plot(*points.T, color=INK, linewidth=5.5, solid_capstyle="butt")
            axes.plot(*points.T, color=colour, linewidth=4, solid_capstyle="butt")
        case "line":
            axes.plot(*points.T, color=INK, linewidth=1)
        case "arrow":
            arrow = {"arrowstyle": "-|>", "color": INK, "linewidth": 1.5, "shrinkA": 0, "shrinkB": 0}
            axes.annotate("", shape.points[-1], shape.points[0], arrowprops=arrow)
        case "support":
            corners = points[0] + 0.02 * size * np.array([(0, 0), (-1, -1.6), (1, -1.6)])
            axes.add_patch(Polygon(corners, facecolor="white", edgecolor=INK, zorder=3))


def _place_labels(axes: Axes, drawing: DrawingFigure) -> None:
    """Put each label at the nearest free place, with a leader if that is away from its shape.

    On a drawing too crowded for them all, the lowest values are served first.
    """
    pixels: Callable[[Any], Any] = axes.transData.transform
    labelled = [shape for shape in drawing.shapes if shape.label and shape.points]
    labelled.sort(key=lambda shape: (shape.kind != "text", np.inf if shape.value is None else shape.value))
    obstacles = [box for shape in drawing.shapes for box in _obstacles(shape, pixels)]
    if field := drawing.field:
        corners = [(min(field.x), min(field.y)), (max(field.x), max(field.y))]
        obstacles.append(Bbox(pixels(corners)))
    if legend := axes.get_legend():
        obstacles.append(legend.get_window_extent())
    taken: list[Bbox] = []
    frame, extent = axes.get_window_extent(), _extent(drawing)
    for shape in labelled:
        anchor = np.array(shape.points[0] if shape.kind == "arrow" else np.mean(shape.points, axis=0))
        paper = {"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": "none", "alpha": 0.95}
        text = axes.text(
            anchor[0], anchor[1], caption(shape.label, 40), ha="center", va="center", size=7.5, bbox=paper
        )
        text.set_zorder(6)
        half = np.array(text.get_window_extent().size) / 2 + 7
        blocked = np.array([each.extents for each in (*taken, *obstacles)]).reshape(-1, 4)
        outwards = (anchor - np.mean(extent.get_points(), axis=0)) / extent.size
        for centre in _places(pixels(anchor), half, outwards):
            box = Bbox(np.array([centre - half, centre + half]))
            inside = frame.contains(*box.min) and frame.contains(*box.max)
            if inside and not _overlaps(box, blocked):
                place = axes.transData.inverted().transform(centre)
                text.set_position((place[0], place[1]))
                if shape.kind not in ("text", "arrow") and not box.contains(*pixels(anchor)):
                    axes.plot(*np.transpose([anchor, place]), color=INK, linewidth=0.5, zorder=5)
                taken.append(box)
                break
        else:
            text.remove()


def _obstacles(shape: Shape, pixels: Callable[[Any], Any]) -> list[Bbox]:
    """Boxes over what a label would hide: lines, circles, supports, arrows and small polygons."""
    if shape.kind in ("outline", "text") or not shape.points:
        return []
    points = np.array(shape.points, dtype=float)
    if shape.kind == "line":
        along = np.linspace(pixels(points[0]), pixels(points[-1]), 25)
        return [Bbox(np.array([x - 6, x + 6])) for x in along]
    low, high = pixels(points.min(axis=0) - shape.radius), pixels(points.max(axis=0) + shape.radius)
    if shape.kind == "support":
        return [Bbox(np.array([low - (26, 40), high + np.array((26, 0))]))]
    small = shape.kind != "polygon" or min(high - low) < 50 or max(high - low) < 200
    return [Bbox(np.array([low - 2, high + 2]))] if small else []


def _overlaps(box: Bbox, others: Any) -> bool:
    return bool(((others[:, :2] < box.max) & (others[:, 2:] > box.min)).all(axis=1).any())


def _places(anchor: Any, half: Any, outwards: Any) -> Iterator[Any]:
    """The anchor itself, then ever wider rings around it, each from the side that faces `outwards`."""
    yield anchor
    angles = np.radians(np.arange(90, 450, 22.5))
    ways = np.column_stack([np.cos(angles), np.sin(angles)])
    ways = ways[np.argsort(-ways @ outwards, kind="stable")]
    for distance in range(8, 420, 14):
        yield from anchor + (half + distance) * ways
