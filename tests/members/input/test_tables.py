"""One small table, saved in every way that a spreadsheet saves it, must give the same numbers."""

import csv
import io
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from members.input.errors import InputError
from members.tables import cells
from members.tables.table import read_table

PLAIN = "name,span [m],load\nVão 1,2.925,1200.5\nVão 2,4.5,80\n"
BRAZILIAN = "name;span [m];load\nVão 1;2,925;1200,5\nVão 2;4,5;80\n"
ROWS = [["name", "span [m]", "load"], ["Vão 1", 2.925, 1200.5], ["Vão 2", 4.5, 80]]
EXPECTED = ["Vão 1", "Vão 2"], [2925, 4500], [1200.5, 80]

with_files = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.fixture
def read(tmp_path):
    def read(content, *arguments):
        (path := tmp_path / "beams.csv").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        return read_table(path, *arguments)

    return read


def numbers(table, name, unit=None):
    column = table.column(name)
    table.check_unit(column, column.unit if unit is None else unit)
    return [table.number(column, index, unit) for index in range(len(table))]


def contents(table):
    return table.column("name").cells, numbers(table, "span", "mm"), loads(table)


def loads(table):
    return numbers(table, "load")


def workbook(fill):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        fill(book, book.add_worksheet())
    return file.getvalue()


def put(sheet, rows, top=0, left=0):
    for number, row in enumerate(rows, top):
        sheet.write_row(number, left, row)


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"]
)
def test_encodings(read, encoding):
    assert contents(read(BRAZILIAN.encode(encoding))) == EXPECTED


def test_a_letter_pasted_from_windows_does_not_spoil_utf8(read):
    assert contents(read(PLAIN.encode().replace("ã".encode(), b"\xe3", 1))) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", "|"),
        PLAIN.replace(",", " , "),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("ã", "a\u0303").replace(" ", "\u00a0"),
        PLAIN.replace("1200.5", '"1,200.5"'),
        PLAIN.replace("2.925", "292.5 cm"),
        PLAIN.replace("name,span [m],load", " NAME , Span(M) ,LOAD [-]"),
        PLAIN + PLAIN.partition("\n")[0],
        PLAIN + "# checked by RS\n",
        PLAIN.replace(" [m],load\n", ",load\n,m,\n"),
        "Beams; first floor\nExported,2024\n\n" + PLAIN,
        BRAZILIAN.replace(";", "\t"),
        BRAZILIAN.replace("1200,5", "1.200,5"),
        BRAZILIAN.replace("1200,5", "1 200,5"),
        BRAZILIAN.replace("\n", ";;\r\n;;;;\r\n"),
        "sep=;\n" + BRAZILIAN,
        "Vigas, térreo, bloco A\nUnidades: m, kN, MPa\n\n" + BRAZILIAN,
        'name,span [m],load\nVão 1,"2,925","1200,5"\nVão 2,"4,5",80\n',
    ],
)
def test_dialects(read, text):
    assert contents(read(text)) == EXPECTED


@pytest.mark.parametrize("title", ["", "Loads\n\n", "Loads on the first floor\n"])
def test_a_single_column_keeps_its_decimal_commas(read, title):
    assert loads(read(f"{title}load\n2,5\n4,25\n")) == [2.5, 4.25]


def test_expected_names_find_a_header_that_looks_like_a_title(read):
    table = read("Project;Tower;Block A\nsection\nCS 300x76\n", ["section"])
    assert table.column("section").cells == ["CS 300x76"]


@pytest.mark.parametrize(
    "text",
    [
        "name;load\nA;1,234\nB;7\n",
        "name;load\nA;1.234\nB;7\n",
        "name\tload\nA\t1,234\n",
        'name,load\nA,"1,234"\n',
        "load\n1,234\n",
        "name;load\n1.1;1.234\n",
        "a;load;b\n2,5;1,234;2.5\n",
    ],
)
def test_what_the_file_leaves_ambiguous_is_refused(read, text):
    with pytest.raises(InputError, match=r"beams.csv, row 2: load: '1.234' is ambiguous"):
        loads(read(text))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("name,load\nA,1.234\n", 1.234),
        ("b;load\n0,5;1,234\n", 1.234),
        ("b;load\n0.5;1.234\n", 1.234),
        ("b;load\n0,5;1.234\n", 1234),
        ('b,load\n0.5,"1,234"\n', 1234),
    ],
)
def test_a_file_that_proves_its_mark_is_read_and_grouping_is_noted(read, text, value):
    table = read(text)
    assert loads(table) == [value]
    assert ("was read as 1234" in "".join(table.doubts(table.column("load"), ""))) == (value == 1234)


def test_a_row_of_totals_is_left_out_with_a_note(read):
    table = read(PLAIN + "Total,7.425,1280.5\n")
    assert contents(table) == EXPECTED
    assert "row 4" in table.notes[0]


@pytest.mark.parametrize(
    ("content", "says"),
    [
        ("", "empty"),
        ("name;load\n", "no rows"),
        ("1\n3\n", "no header"),
        ("name,load\nA,2,5\n", "row 2: this row has 3 cells.*semicolons"),
        ("load;load\n1;2\n", "two columns"),
        ('load,note\n1,"open\n2,lost\n', "row 2: a quotation mark is not closed"),
        ("Title\n\nname;load\nA;1\n\nB;n/a\n", "row 6: load: 'n/a' is not a number"),
        ("name;load\nA;1e999\n", "finite"),
        ("name;laod\nA;1\n", "Did you mean 'laod'"),
        (bytes(range(256)), "not text"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 old", "Save it as xlsx"),
    ],
)
def test_bad_tables_get_a_message(read, content, says):
    with pytest.raises(InputError, match=says):
        loads(read(content))


def test_missing_and_oversized_files(tmp_path, read, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(101_000_000)
    for name, says in (
        ("huge.csv", "limit of 100 MB"),
        ("hugo.csv", "Did you mean 'huge.csv'"),
        ("", "folder"),
    ):
        with pytest.raises(InputError, match=says):
            read_table(tmp_path / name)
    monkeypatch.setattr(cells, "MOST_ROWS", 10)
    with pytest.raises(InputError, match="limit of 10 cases"):
        read("load\n" + "1\n" * 100)


def test_a_workbook_with_a_cover_sheet_and_a_title(read):
    def fill(book, cover):
        put(cover, [["Notes"], ["Units are SI"]])
        put(book.add_worksheet("Beams"), [["First floor"], [], *ROWS], top=1, left=1)
        put(book.add_worksheet("Roof"), [ROWS[0], ["R1", 3, 9]])

    table = read(workbook(fill), ["span"])
    assert contents(table) == EXPECTED
    assert table.place(1).endswith("row 6")
    assert "'Beams' was read" in table.notes[0]
    assert loads(read(workbook(fill), [], "roof")) == [9]


def test_cells_of_a_workbook_mean_what_they_show(read):
    def fill(book, sheet):
        put(sheet, [["floor", "share [%]", "load"], [None, 50, "2,5"], [None, None, None]])
        sheet.merge_range("A2:A3", "Roof")
        sheet.write("B3", 0.01234, book.add_format({"num_format": "0.000%"}))
        sheet.write_formula("C3", "=2*2", None, 4)

    table = read(workbook(fill))
    assert table.column("floor").cells == ["Roof", "Roof"]
    assert numbers(table, "share", "") == [0.5, 0.01234]
    assert loads(table) == [2.5, 4]


@pytest.mark.parametrize(("cell", "says"), [("#DIV/0!", "#DIV/0!"), ("=1+1", "never calculated")])
def test_a_faulty_cell_is_not_taken_for_an_empty_one(read, cell, says):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["name", "load"], ["A", 1], ["B", cell]):
        book.active.append(row)
    book.save(file)
    with pytest.raises(InputError, match=f"row 3: load: .*{says}"):
        loads(read(file.getvalue()))


@pytest.mark.parametrize("cell", ["AU1048576", "XFD1048576"])
def test_a_stray_cell_far_away_costs_nothing(read, cell):
    """The rectangle out to XFD1048576 has 17 billion cells, which no machine could allocate."""
    table = read(workbook(lambda _, sheet: (put(sheet, ROWS), sheet.write(cell, " "))))
    assert (contents(table), table.notes) == (EXPECTED, ())
    table = read(workbook(lambda _, sheet: (put(sheet, ROWS), sheet.write(cell, "end"))))
    assert contents(table) == EXPECTED
    assert "'end' (row 1048576)" in table.notes[0]


def test_cells_that_do_not_state_their_position(read):
    source = zipfile.ZipFile(io.BytesIO(workbook(lambda _, sheet: put(sheet, ROWS))))
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for part in source.namelist():
            archive.writestr(part, re.sub(rb' r="\w+"', b"", source.read(part)))
    assert contents(read(file.getvalue())) == EXPECTED


def test_a_zip_that_is_no_workbook(read):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("word/document.xml", "<a/>")
    with pytest.raises(InputError, match="not an xlsx workbook"):
        read(file.getvalue())


@with_files
@given(
    st.lists(st.tuples(st.text('Vx ,;"', max_size=6), st.integers(-(10**7), 10**7)), min_size=1, max_size=5),
    st.sampled_from(",;\t"),
    st.sampled_from(".,"),
)
def test_what_the_csv_module_writes_is_read_back(read, rows, separator, mark):
    cells = [(f"V{name}1", f"{cents / 100:.2f}".replace(".", mark)) for name, cents in rows]
    csv.writer(text := io.StringIO(), delimiter=separator).writerows([("name", "load"), *cells])
    table = read(text.getvalue())
    assert table.column("name").cells == [name for name, _ in cells]
    assert loads(table) == [cents / 100 for _, cents in rows]


@with_files
@given(st.text('ab1,;.\t"\n []#', max_size=40) | st.binary(max_size=40))
def test_any_file_gives_a_table_or_a_message(read, content):
    try:
        table = read(content)
    except InputError as error:
        assert "beams.csv" in error.place
    else:
        assert {len(column.cells) for column in table.columns} == {len(table)}
