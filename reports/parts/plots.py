"""What a member draws of itself: its section or truss, and charts such as an interaction diagram."""

from collections.abc import Sequence
from dataclasses import replace

from reports.language import say
from reports.parts.series import HIGH_BETA
from reports.parts.words import Names, paragraph
from reports.records.results import Case, GroupSummary
from reports.render.document import Chart, DrawingFigure, Series

_MOST_LABELS = 14


def drawing(group: GroupSummary, cases: Sequence[Case], names: Names) -> list[DrawingFigure]:
    if (drawn := group.drawing) is None:
        return []
    shapes = [replace(each, label=_label(each.label, names)) for each in drawn.shapes]
    note = _shown(group, cases, names)
    values = [each.value for each in shapes if each.value is not None]
    if drawn.scale == "β" and values and min(values) < HIGH_BETA < max(values):
        shapes = [x if x.value is None else replace(x, value=min(x.value, HIGH_BETA)) for x in shapes]
        note = paragraph(note, say("Indices above {beta:g} share the palest colour.", beta=HIGH_BETA))
    labelled = sorted(x.value for x in drawn.shapes if x.label and x.value is not None)
    if not drawn.field and len(labelled) > _MOST_LABELS:
        kept = [x.value is None or x.value < labelled[_MOST_LABELS] for x in drawn.shapes]
        shapes = [x if keep else replace(x, label="") for x, keep in zip(shapes, kept, strict=True)]
        note = paragraph(note, say("Only the weakest elements are named."))
    return [
        DrawingFigure(
            name=say("drawing"),
            title=say(drawn.title),
            shapes=shapes,
            scale=say(drawn.scale),
            field=drawn.field and replace(drawn.field, contour_label=say(drawn.field.contour_label)),
            note=note,
        )
    ]


def _label(text: str, names: Names) -> str:
    """It may start with the key of a mode."""
    key, space, rest = say(text).partition(" ")
    return (key if names.symbol(key) else names.meaning(key) or key) + space + rest


def plots(group: GroupSummary, cases: Sequence[Case], names: Names) -> list[Chart]:
    return [
        Chart(
            name=say(plot.title),
            title=say(plot.title),
            x_title=say(plot.x_title),
            y_title=say(plot.y_title),
            series=[Series(say(each.name), each.x, each.y, each.style) for each in plot.curves],
            bands=[replace(each, name=say(each.name)) for each in plot.bands],
            note=paragraph(_shown(group, cases, names), say(plot.note)),
        )
        for plot in group.charts
    ]


def _shown(group: GroupSummary, cases: Sequence[Case], names: Names) -> str:
    """Which case stands for the group, where there is a choice."""
    return say("For {case}.", case=names.shown(group, cases)) if len(cases) > 1 else ""
