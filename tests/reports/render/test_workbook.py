import zipfile
from itertools import combinations
from xml.etree import ElementTree

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure as Canvas
from openpyxl import load_workbook
from PIL import Image

from reports.render import figures, files
from reports.render.document import (
    Band,
    Bars,
    Cell,
    Chart,
    Column,
    Document,
    DrawingFigure,
    Fact,
    Facts,
    Field,
    HeatMap,
    Level,
    Listing,
    Page,
    Series,
    Shape,
    Table,
    Text,
)
from reports.render.drawing import draw
from reports.render.workbook import write_workbook

AWKWARD = ["=1+1", "{=A1}", "+1", "@A1", "http://example.org", "Sheet1!A1", r"$\frac$", "<r>&</r>", "007"]


def chart(name="chart"):
    series = [Series(name, [0, 1, 2], [3.0, None, 1.0])]
    levels = [Level("Goal", 2.0, "goal")]
    return Chart(name=name, title=name, x_title=name, y_title=name, series=series, levels=levels)


def written(tmp_path, *sheets, **options):
    write_workbook(Document("Title", sheets, **options), tmp_path / "book.xlsx")
    return load_workbook(tmp_path / "book.xlsx")


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist() if name.endswith(".xml")}


def test_text_stays_text_in_every_kind_of_cell(tmp_path):
    table = Table("=2+2", [Column("=3+3", AWKWARD)])
    page = Page("Page", "=4+4", [table, *map(Text, AWKWARD), Facts("", [Fact(x, x) for x in AWKWARD])])
    book = written(tmp_path, page, Listing("List", table))
    for sheet in book:
        cells = [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]
        assert {cell.data_type for cell in cells} == {"s"}
        assert not any(cell.hyperlink for cell in cells)
        assert set(AWKWARD) <= {cell.value.strip() for cell in cells}


@pytest.mark.filterwarnings("ignore:No installed font")
def test_awkward_titles_give_sound_charts_and_pictures(tmp_path):
    name = "=Sheet1!A1 $\\frac$ <&> \x07 柱 {goal}"
    blocks = [
        chart(name),
        Bars(name=name, title=name, categories=AWKWARD, series={name: range(9)}, y_title=name),
        HeatMap(name=name, title=name, x_title=name, y_title=name, x=[name], y=[1], values=[[1]], scale=name),
        DrawingFigure(name="../up", title=name, shapes=[Shape("circle", [(0, 0)], 5, name, 1.0)], scale=name),
    ]
    files.write(Document(name, [Page(name, name, blocks)], author=name), tmp_path)
    xml = parts(tmp_path / "report.xlsx")
    for text in xml.values():
        ElementTree.fromstring(text)
    formulas = ElementTree.fromstring(xml["xl/charts/chart1.xml"]).findall(".//{*}f")
    assert formulas
    assert all(each.text.startswith("'Chart data'!") for each in formulas)
    pictures = sorted((tmp_path / "figures").iterdir())
    assert len(pictures) == 4
    for picture in pictures:
        with Image.open(picture) as image:
            assert image.convert("L").getextrema()[0] < 100


def test_sheet_names_and_footers_are_made_legal(tmp_path):
    names = ["a/b:c", "A/B:C", "", "x" * 50, "History", "Chart data"]
    book = written(tmp_path, *(Page(name, "t", [chart()]) for name in names), footer="R&P &[Date]")
    assert book.sheetnames == [
        "a b c",
        "A B C 2",
        "Sheet",
        "x" * 27,
        "History 2",
        "Chart data 2",
        "Chart data",
    ]
    assert "R&amp;&amp;P &amp;&amp; [Date]" in parts(tmp_path / "book.xlsx")["xl/worksheets/sheet1.xml"]


def test_a_listing_is_filtered_frozen_and_set_for_a4(tmp_path):
    columns = [
        Column("Size", [1.5, float("nan")], name="size"),
        Column("Twice", [Cell(3.0, formula="2*{size}"), None]),
    ]
    book = written(tmp_path, Listing("List", Table("List", columns)))
    sheet = book["List"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref, sheet.print_title_rows) == ("B4", "A3:B5", "$3:$3")
    assert sheet.page_setup.paperSize == 9
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert [sheet[each].value for each in ("A4", "A5", "B4")] == [1.5, None, "=2*A4"]
    assert book.defined_names["size"].attr_text == "List!$A$4:$A$5"
    assert load_workbook(tmp_path / "book.xlsx", data_only=True)["List"]["B4"].value == 3


def test_rows_grow_with_their_text(tmp_path):
    long = "word " * 200
    page = Page("Page", "t", [Text("short"), Text(long)])
    book = written(tmp_path, page, Listing("List", Table("t", [Column("Remark", ["short", long])])))
    for sheet, row in ((book["Page"], 3), (book["List"], 4)):
        assert sheet.cell(row + 1, 1).alignment.wrap_text
        assert sheet.row_dimensions[row + 1].height > 5 * (sheet.row_dimensions[row].height or 15)


def test_no_page_break_cuts_a_chart(tmp_path):
    sheet = written(tmp_path, Page("Page", "t", [chart() for _ in range(5)]))["Page"]
    breaks = [each.id for each in sheet.row_breaks.brk]
    assert len(breaks) == 2
    assert len(sheet._charts) == 5
    for each in sheet._charts:
        assert not any(each.anchor._from.row < row <= each.anchor.to.row for row in breaks)


def test_a_level_follows_its_cell(tmp_path):
    book = written(tmp_path, Page("Page", "t", [Facts("", [Fact("Goal", 2.0, name="goal")]), chart()]))
    sheet, place = next(book.defined_names["goal"].destinations)
    assert book[sheet][place].value == 2
    assert [cell.value for cell in book["Chart data"]["B"]].count("=goal") == 2


def test_a_file_that_cannot_be_written_is_an_os_error(tmp_path):
    with pytest.raises(OSError):
        write_workbook(Document("t", [Page("Page", "t", [])]), tmp_path / "missing" / "book.xlsx")


def test_a_picture_fills_its_band():
    band = Band("Band", (0, 1), (1, 2), (3, 5))
    (axes,) = figures.draw(Chart(name="", title="", x_title="", y_title="", series=[], bands=[band])).axes
    (area,) = (each for each in axes.collections if isinstance(each, PolyCollection))
    assert {tuple(point) for point in area.get_paths()[0].vertices} == {(0, 1), (1, 2), (1, 5), (0, 3)}
    assert axes.get_ylim()[1] >= 5


@pytest.mark.parametrize(
    ("rows", "last_page"), [((20, 20, 5), 0), ((20, 24, 20, 10, 8, 1), 10), ((20, 20, 20), 22), ((102,), 7)]
)
def test_no_page_is_left_with_a_few_rows(tmp_path, rows, last_page):
    """A little too much fits one page, a short table stays whole, and a long one takes six rows on."""
    tables = [Table("Table", [Column("Heading", range(size))]) for size in rows]
    sheet = written(tmp_path, Page("Inputs", "Inputs", tables))["Inputs"]
    breaks = [each.id for each in sheet.row_breaks.brk]
    assert sheet.max_row - breaks[-1] >= last_page if last_page else breaks == []


def drawn(drawing):
    canvas = Canvas((760 / 96, 530 / 96), dpi=192)
    draw(canvas, drawing)
    FigureCanvasAgg(canvas).draw()
    return canvas.axes[0]


def test_the_labels_of_shapes_that_meet_do_not_collide():
    fan = [Shape("line", [(0, 0), (1000, 480 + 4 * n)], label=f"tie {n} β 3.50", value=n) for n in range(12)]
    boxes = [text.get_window_extent() for text in drawn(DrawingFigure(name="", title="", shapes=fan)).texts]
    assert len(boxes) == 12
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))


@pytest.mark.parametrize(("hottest", "legend"), [(900, ["500 °C"]), (400, [])])
def test_a_contour_is_named_only_where_the_field_reaches_it(hottest, legend):
    field = Field([0, 100], [0, 200], [[hottest, hottest], [20, 20]], 500, "500 °C")
    found = drawn(DrawingFigure(name="", title="", shapes=[], field=field)).get_legend()
    assert ([text.get_text() for text in found.texts] if found else []) == legend
