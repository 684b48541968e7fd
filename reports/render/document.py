"""A report as plain data: sheets of text, tables and figures. Every string is text, never a formula."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, count
from typing import Literal

from reports.records.drawing import Field, Shape
from reports.records.plot import Band

Value = str | float | bool | None
Tone = Literal["good", "bad", "unsure", "neutral"]
Tones = Mapping[str, Tone]
"""How to colour a cell, by the words that its text begins with. The colour follows a formula's result."""


class OfBeta(str):
    """A heading, a label or an axis' title for a β that was found. The period of β is written beside it."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Cell:
    """A value with a number `format` of its own, or the stored result of a `formula`.

    A formula may use the `name` of a fact or of a listing's column, and `{name}` for that column's
    cell in its own row.
    """

    value: Value
    format: str = ""
    formula: str = ""


@dataclass(frozen=True)
class Column:
    """Without a `format`, numbers get the decimals that suit the column."""

    heading: str
    values: Sequence[Value | Cell]
    format: str = ""
    name: str = ""
    tones: Tones = field(default_factory=dict)
    holds: Literal["", "groups", "scenarios"] = ""
    """What its values are the names of, if each can have its own period of β."""


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    note: str = ""
    widths: Sequence[int] = ()
    """In 48ths of a page, for tables that must line up. They keep their empty columns."""
    period: str = ""
    """The period of β, if the table is of one group or of other scenarios."""

    @property
    def filled(self) -> list[Column]:
        """The columns that are shown: the first, the named, and any that hold something."""
        if self.widths:
            return list(self.columns)
        first, *rest = self.columns
        return [
            first,
            *(each for each in rest if each.name or any(value_of(x) not in (None, "") for x in each.values)),
        ]


@dataclass(frozen=True)
class Fact:
    """A labelled figure. One with a `name` is an input of formulas, which the reader may change."""

    label: str
    value: Value | Cell
    note: str = ""
    name: str = ""
    hint: str = ""
    """What the reader of a workbook can do with it."""


@dataclass(frozen=True)
class Facts:
    title: str
    facts: Sequence[Fact]


@dataclass(frozen=True)
class Text:
    text: str | Cell
    style: Literal["body", "heading", "lead", "banner", "note", "warning", "code"] = "body"
    tones: Tones = field(default_factory=dict)


@dataclass(frozen=True)
class Series:
    """A `line` has markers and a `curve` has none; `above` and `below` are points that stand for
    bounds. None leaves a gap. Series of one `colour` belong together, and `muted` is the lesser."""

    name: str
    x: Sequence[float]
    y: Sequence[float | None]
    style: Literal["line", "curve", "points", "above", "below"] = "line"
    colour: int | None = None
    muted: bool = False


def _edges(band: Band, colour: int) -> Series:
    """Both edges of a band as one dotted series with a gap."""
    gap = [None] if band.x else []
    x, y = [*band.x, *band.x[-1:], *band.x], [*band.low, *gap, *band.high]
    return Series(band.name, x, y, "curve", colour, muted=True)


@dataclass(frozen=True)
class Level:
    """A reference line. In a workbook it moves with the fact that it `follows`."""

    label: str
    value: float
    follows: str = ""
    vertical: bool = False


@dataclass(frozen=True, kw_only=True)
class Figure:
    """What is also saved as a picture, in a file called after its `name`."""

    name: str
    title: str
    note: str = ""
    period: str = ""
    """The period of β, if the figure is of one group or of other scenarios."""


@dataclass(frozen=True, kw_only=True)
class Chart(Figure):
    """Lines and scatter on two number axes."""

    x_title: str
    y_title: str
    series: Sequence[Series]
    levels: Sequence[Level] = ()
    bands: Sequence[Band] = ()
    """Each has the colour of the series in its place."""

    @property
    def lines(self) -> list[Series]:
        """The series, and the edges of the bands: Excel cannot fill between scattered curves."""
        of_series = (n if each.colour is None else each.colour for n, each in enumerate(self.series))
        colours = chain(of_series, count(len(self.series)))
        return [*self.series, *map(_edges, self.bands, colours)]


@dataclass(frozen=True, kw_only=True)
class Bars(Figure):
    """One bar of each series for each category. Only upright bars show `levels`."""

    categories: Sequence[str]
    series: Mapping[str, Sequence[float | None]]
    y_title: str
    x_title: str = ""
    levels: Sequence[Level] = ()
    horizontal: bool = False


@dataclass(frozen=True, kw_only=True)
class HeatMap(Figure):
    """`values[row of y][column of x]`, with those under the `floor` marked."""

    x_title: str
    y_title: str
    x: Sequence[Value]
    y: Sequence[Value]
    values: Sequence[Sequence[float | Cell | None]]
    scale: str
    floor: Level | None = None

    @property
    def table(self) -> Table:
        """The same figures, for where nothing can be drawn."""
        columns = [Column(str(x), [row[n] for row in self.values]) for n, x in enumerate(self.x)]
        return Table(self.title, [Column(self.y_title, self.y), *columns], self.note)


@dataclass(frozen=True, kw_only=True)
class DrawingFigure(Figure):
    """Shapes in mm, to scale, over a field. `scale` titles the colour bar."""

    shapes: Sequence[Shape]
    scale: str = ""
    field: Field | None = None


Block = Text | Facts | Table | Figure


@dataclass(frozen=True)
class Page:
    """A sheet that reads from top to bottom and prints upright."""

    name: str
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Listing:
    """A sheet of one long table, with filters and a frozen header, that prints across."""

    name: str
    table: Table


@dataclass(frozen=True)
class Document:
    title: str
    sheets: Sequence[Page | Listing]
    author: str = ""
    footer: str = ""
    overview: Sequence[Block] = ()
    """What stands for the whole where there is no room for sheets."""
    is_live: bool = True
    """Whether its cells keep their formulas. A report that is signed holds only their results."""

    @property
    def figures(self) -> list[Figure]:
        pages = (sheet for sheet in self.sheets if isinstance(sheet, Page))
        return [block for page in pages for block in page.blocks if isinstance(block, Figure)]


def value_of(cell: Value | Cell) -> Value:
    """The value that a cell stores."""
    return cell.value if isinstance(cell, Cell) else cell
