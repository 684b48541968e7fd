"""Whatever a person sees in a sheet is used, or named in a message. By definition, 1 tf is 9.80665 kN."""

import csv
import io

import pytest
import xlsxwriter
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from calibrate.data.measurements import read_measurements
from calibrate.space import Space, Template
from calibrate.study.toml import read_toml
from members import SteelColumn
from members.core.errors import InputError
from members.steel.sections import catalogue_warnings, find_section

TF = 9.80665
COLUMN = {
    "code": "NBR 8800:2008",
    "section": "CS 300x76",
    "fy": 250,
    "length": 3000,
    "dead": 100,
    "live": 100,
}
HEAD = ["name", "dead", "live"]
CASES = [["P1", 60, 90], ["P2", 45, 20]]
IN_KN = [60, 90, 45, 20]
IN_TF = pytest.approx([TF * each for each in IN_KN])
PLAIN = "name;dead;live\nP1;60;90\nP2;45;20\n"


def workbook(rows, more=lambda book, sheet: None):
    """A cell is a value, or a value and its format."""
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            for position, cell in enumerate(row):
                value, style = cell if isinstance(cell, tuple) else (cell, None)
                sheet.write(number, position, value, style and book.add_format(style))
        more(book, sheet)
    return file.getvalue()


def shown(value, code):
    return value, {"num_format": code}


def struck(*values):
    return [(value, {"font_strikeout": True}) for value in values]


def in_tf_if_positive(book, sheet):
    style = book.add_format({"num_format": '0" tf"'})
    sheet.conditional_format("B2:C3", {"type": "cell", "criteria": ">", "value": 0, "format": style})


@pytest.fixture
def save(tmp_path):
    def save(content):
        (path := tmp_path / "t.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(save):
    def read(content, keys=("dead", "live")):
        """The values of the keys, case after case, and the warnings."""
        space, template = Space(table=save(content)), Template.of(SteelColumn(**COLUMN))
        values = [getattr(each.member, key) for each in space.situations(template) for key in keys]
        return values, " ".join(space.warnings(template))

    return read


@pytest.mark.parametrize(
    "header",
    [
        *("@ [tf]", "@(tf)", "@ {tf}", "@ <tf>", "@（tf）", "@ (em tf)", "[tf] @", "@ (tf)*", "@, [tf]"),
        *("@, tf", "@ / tf", "@/tf", "@ tf", "@_tf", "@ - tf", "@ in tf", '"@\ntf"', "@: tf"),
    ],
)
def test_a_unit_in_the_header(read, header):
    text = PLAIN.replace("dead", header.replace("@", "dead")).replace("live", header.replace("@", "live"))
    assert read(text) == (IN_TF, "")


@pytest.mark.parametrize(
    "content",
    [
        ";tf;tf\n" + PLAIN,
        "Units;[tf];(tf)\n\n\n" + PLAIN,
        PLAIN.replace("live\n", "live\n-;tf;tf\n"),
        PLAIN.replace("live\n", "live\n\n\nunit;in tf;in tf\n"),
        PLAIN + "\n;tf;tf\n",
        "name;dead;live\n;tf;tf\nP1;60;90\nname;dead;live\n;tf;tf\nP2;45;20\n",
        workbook([["name", shown("dead", '@" (tf)"'), shown("live", '@", tf"')], *CASES]),
        workbook([HEAD, *([name, shown(str(a), '0 "tf"'), shown(b, '0 "tf"')] for name, a, b in CASES)]),
        workbook([[], HEAD, *CASES], lambda _, sheet: sheet.merge_range("B1:C1", "tf")),
        workbook([HEAD, [None, "tf", "tf"], *CASES], lambda _, sheet: sheet.merge_range("A1:A2", "name")),
        *(
            workbook([HEAD, *([name, shown(a, code), shown(b, code)] for name, a, b in CASES)])
            for code in ('0.0 "tf"', r"0\ \t\f", 'General" tf"', '"tf "0', '#,##0_)"tf";[Red](0)', "0 [$tf]")
        ),
    ],
    ids=lambda content: content if isinstance(content, str) else "xlsx",
)
def test_a_unit_above_below_merged_or_in_the_format(read, content):
    assert read(content) == (IN_TF, "")


def test_units_over_an_empty_cell(read):
    values, said = read("name;length;dead;live\n;m;tf;tf\nP1;3;60;\nP2;3;60;90\n", ["length", "live"])
    assert (values, said) == (pytest.approx([3000, 100, 3000, 882.5985]), "")


@pytest.mark.parametrize(
    ("content", "says"),
    [
        *(
            (f"{title}\n\n{PLAIN}", "row 1")
            for title in ("Loads in tf", "Cargas (t)", "Units: m, N", "Loads x1000")
        ),
        ("Cargas tf\n" + PLAIN, "tf"),
        (";(10 kN);(10 kN)\n" + PLAIN, "10 kN"),
        (";ton-force;ton-force\n" + PLAIN, "ton"),
        ("name;dead;of\nP1;60;t\n", "'t' .column C"),
        (workbook([HEAD, *CASES], in_tf_if_positive), "tf.*conditional format"),
        ("Loads, t\n" + PLAIN, "Loads, t"),
        ("Cargas em toneladas\n" + PLAIN, "toneladas"),
        ("# loads in kgf\n" + PLAIN, "kgf"),
        (";Loads (tf);\n" + PLAIN, "tf"),
        (";tf;\n" + PLAIN, "live: .*tf"),
        ("tf;;\n" + PLAIN, "tf"),
        (PLAIN + "All loads are in tf\n", "tf"),
        (PLAIN + "\n* in tf\n", "tf"),
        (PLAIN + ";;;;loads in tf\n", "tf"),
        (PLAIN.replace("name", "name (loads in tf)"), "tf"),
        (PLAIN.replace("P2", ";tf;tf\nP2"), "row 3: dead: .*'tf'"),
        (PLAIN.replace("dead;live", "dead [kN];live [kN]\n;tf;tf"), "'tf', but .* kN"),
        ("name;dead;unit\nP1;60;kN\nP2;45;t\n", "'t' .column C"),
        ("name;dead [kN];unit\nP1;60;tf\n", "'tf' .column C"),
        ("name;dead;\nP1;60;tf\n", "tf"),
        ("name;dead;remarks\nP1;60;given in tf\n", "tf"),
        ("name,dead, tf,live\nP1,60,90\n", "tf"),
        (PLAIN + "\nname;live;dead\nP3;1;2\n", "row 5: .*second header"),
        (PLAIN + "\nviga;vão;altura\nV3;1;2\n", "second header"),
        (workbook([[*HEAD, None, "in tf"], *CASES]), "tf"),
        (workbook([HEAD, *CASES], lambda _, sheet: sheet.write_comment("B1", "in tf")), "a note on B1"),
        (workbook([HEAD, *CASES], lambda _, sheet: sheet.insert_textbox("F1", "Loads in tf")), "text box"),
        (workbook([HEAD, *CASES], lambda book, _: book.add_worksheet().write("A1", "Loads in tf")), "Sheet2"),
        (workbook([HEAD, ["P1", 60, "=B2*1.5"]]), "C2 holds a formula that was never calculated"),
        (workbook([HEAD, ["P1", 60, shown(90_000, '0.0,"kN"')]]), "cell C2"),
        (workbook([HEAD, ["P1", 60, shown(90, ";;;")]]), "cell C2"),
        (workbook([HEAD, ["P1", 60, shown(90, '[<50]0" kN";0" tf"')]]), "cell C2"),
        (workbook([HEAD, ["P1", 60, shown(0.9, "0%")]]), "'%' is the wrong kind"),
        (workbook([HEAD, ["P1", 60, shown(90, '0 "sacks"')]]), "sacks"),
        (workbook([HEAD, ["P1", 60, shown(45_000, "dd/mm/yyyy")]]), "2023-03-15' is not a number"),
        (workbook([HEAD, ["P1", 60, shown(0.5, "hh:mm")]]), "12:00:00' is not a number"),
    ],
    ids=lambda each: each if isinstance(each, str) else "xlsx",
)
def test_what_may_change_the_numbers_is_refused(read, content, says):
    with pytest.raises(InputError, match=says):
        read(content)


@pytest.mark.parametrize(
    ("content", "says"),
    [
        ("Block A, by N. Souto, with spans of 6 m in all\n" + PLAIN, "Block A"),
        ("Loads in kN, lengths in m\n" + PLAIN, "Loads in kN"),
        (PLAIN + "\nChecked by RS\n", "'Checked by RS' (row 5)"),
        (PLAIN + "Total geral;105;110\n", "skipped: 'Total geral' (row 4)"),
        (PLAIN + "Whole building;105;110\n", "skipped: 'Whole building'"),
        (PLAIN + "# P3;1;2\n", "skipped: 4"),
        ("name;length;dead;live\nP1;3000;60;90\nP2;4000;45;20\nAll;4000;105;\n", "skipped: 'All'"),
        ("name;dead;live\nNorth;60;90\nSouth;45;20\nBoth;105;110\n", "skipped: 'Both'"),
        (PLAIN + ";105;\n", "skipped: row 4"),
        (PLAIN + "Total;999;\n", "skipped: 'Total' (row 4)"),
        (PLAIN.replace("P1", "All;105;110\nP1"), "skipped: 'All' (row 2)"),
        (PLAIN.replace("P2", "All;105;110\nP2"), "skipped: 'All' (row 3)"),
        ("name;dead;live;size [cm]\nP1;60;90;20x40\nP2;45;20;20x50\n", "'size [cm]'"),
        ("name;dead;live;aço\nP1;60;90;345 MPa\nP2;45;20;300 MPa\n", "'aço'"),
        (workbook([HEAD, CASES[0], struck("P9", 1, 2), CASES[1]]), "struck out, and were skipped: 3"),
        (workbook([HEAD, ["P1", 60, *struck(90)], CASES[1]]), "struck out, but were read: C2"),
        (workbook([HEAD, *CASES], lambda _, s: s.set_row(2, options={"hidden": True})), "but were read: 3"),
        (workbook([HEAD, *CASES], lambda _, s: s.set_column(2, 2, options={"hidden": True})), "'live'"),
        (workbook([HEAD, *CASES], lambda _, sheet: sheet.write("E2", "to revise")), "'to revise' (column E)"),
        (workbook([HEAD, *CASES], lambda _, sheet: sheet.write("E4", 12)), "'12' (row 4)"),
        (workbook([HEAD, *CASES], lambda _, sheet: sheet.write_comment("B2", "doubled")), "'doubled'"),
        (workbook([HEAD, CASES[0], [], CASES[1]], lambda _, s: s.merge_range("A3:C3", "Roof")), "'Roof'"),
    ],
    ids=lambda each: each if isinstance(each, str) else "xlsx",
)
def test_what_is_not_used_is_named(read, content, says):
    values, said = read(content)
    assert values == IN_KN
    assert says in said


def test_subtotals_and_their_total(read):
    rows = "P1;60;90\nP2;45;20\nGround;105;110\nP3;10;15\nP4;30;25\nRoof;40;40\nBuilding;145;150\n"
    values, said = read("name;dead;live\n" + rows)
    assert values == [*IN_KN, 10, 15, 30, 25]
    assert "'Ground' (row 4), 'Roof' (row 7), 'Building' (row 8)" in said
    assert read("name;dead;live\nAll;145;150\n" + rows.rpartition("Building")[0])[0] == values


def test_a_sum_that_is_named_like_the_cases_is_kept_with_a_warning(read):
    values, said = read(PLAIN + "P3;105;110\n")
    assert values == [*IN_KN, 105, 110]
    assert "may be totals" in said


@pytest.mark.parametrize(
    "text",
    [
        "name;dead;live\nP1;100;50\nP2;200;100\nP3;300;150\n",
        "name;dead;live\nLight;100;50\nMedium;200;100\nHeavy;300;150\n",
        "name;dead\nMin;100\nMax;400\nMean;250\n",
        "dead;live\n100;100\n100;200\n200;300\n200;400\n",
        "dead\n100\n200\n300\n600\n",
        "name;dead;face;source\nA;60;N;Smith, N.\nB;70;N;Kim in CM-1\n",
        "name;dead;unit\nA;60;kN\n",
        "name,length [m]\nA,0.850\nB,1.200\n",
        "name;length;dead;sag\nA;3000;60;live\nB;3000;70;total\n",
        "name;dead;# remarks\nA;60;was in tf\n",
        "name;length;dead\n;m;\nA;3;60\n",
        "name,length [m]\nA,2.925\nB,4.5\n",
        "name,dead,gamma_g\nA,60,1.125\n",
        "# by RS\nsection\nCS 300x76\n\nCS 300x62\n",
    ],
)
def test_clean_tables_are_read_whole_and_in_silence(read, text):
    values, said = read(text, ["fy"])
    assert (len(values), said) == (sum(line[:1] not in ";#" for line in text.split("\n")) - 1, "")


@pytest.mark.parametrize(
    ("text", "value", "says"),
    [
        ("name,dead\nP1,1.200\n", 1.2, "row 2: 1.200 under 'dead' was read with a decimal point. If 1200"),
        ("name,dead\nP1,1.200\nP2,850.5\n", 1.2, "1.200"),
        ("dead,gamma_g\n1.200,1.4\n", 1.2, "1.200"),
        (
            "dead\n60\n90 tf\n",
            60,
            "row 3: 90 tf under 'dead' has a unit, but the bare numbers were read in kN",
        ),
    ],
)
def test_a_doubtful_number_is_read_with_a_warning(read, text, value, says):
    values, said = read(text, ["dead"])
    assert values[0] == value
    assert says in said


def test_a_catalogue_is_held_to_the_same_rule(save):
    rows = "name;d;bf;tw;tf;bf/tf\nA;30;30;0,8;1,25;24\n"
    path = save(";cm;cm;cm;cm;-\n" + rows)
    assert (find_section("A", path).tf, catalogue_warnings(path)) == (12.5, [])
    with pytest.raises(InputError, match="Sizes in cm"):
        find_section("A", save("Sizes in cm\n" + rows))
    assert "'Old stock'" in catalogue_warnings(save("Old stock\n" + rows))[0]


@pytest.mark.parametrize(
    "content",
    [
        "id;fc\n;kN/cm2\na;3\nb;3,5\nc;2,5\n",
        "id;fc, kN/cm2\na;3\nb;3,5\nc;2,5\nMean;3\nStd dev;0,5\n",
        workbook([["fc"], *([shown(value, '0.0 "kN/cm2"')] for value in (3, 3.5, 2.5))]),
    ],
    ids=["row", "header", "format"],
)
def test_measurements_keep_their_unit(save, content):
    data = read_measurements(save(content), "fc")
    assert (data.values, data.unit) == ([3, 3.5, 2.5], "kN/cm2")


def test_measurements_with_a_unit_in_the_title(save):
    assert "in MPa" in read_measurements(save("Strength in MPa\nfc\n30\n35\n"), "fc").warnings[0]
    with pytest.raises(InputError, match="kgf/cm2"):
        read_measurements(save("Strength in kgf/cm2\nfc\n300\n350\n"), "fc")


@pytest.mark.parametrize("values", ["[1,35 , 1,5]", "[1,35 ,1,5]", "[1,35, 1.5,]", "[\n1,35, # a\n1,5,\n]"])
def test_decimal_commas_in_a_list_however_spaced(save, values):
    with pytest.raises(InputError, match=r"1,35.* are ambiguous"):
        read_toml(save(f"gamma_g = {values}"))


@pytest.mark.parametrize("values", ["[1,2,3]", "[1 , 2, 3]", "[ 1,2,3, ]", "[1, # 1,5\n2, 3]"])
def test_lists_that_are_evenly_spaced(save, values):
    assert read_toml(save(f"a = {values}")) == {"a": [1, 2, 3]}


APPLIED = ("@ [tf]", "@ (tf)", "@, tf", "@/tf", "above", "far above", "below", "at the foot", "cells")
NEAR = ("title", "footnote", "column", "first only")


@st.composite
def layouts(draw):
    """Loads in tf, where the unit stands, and a file of them."""
    load = st.integers(10, 9999).map(lambda tenths: tenths / 10)
    loads = draw(st.lists(st.tuples(load, load | st.none()), min_size=2, max_size=5))
    where, kind = draw(st.sampled_from(APPLIED + NEAR)), draw(st.sampled_from(["xlsx", ",", ";", "\t"]))

    def cell(value):
        if kind == "xlsx":
            return shown(value, '0.0 "tf"') if where == "cells" and value else value
        text = "" if value is None else f"{value:g}".replace(".", "," if kind == ";" else ".")
        return f"{text} tf" if text and where == "cells" else text

    rows = [[f"P{n}", cell(dead), cell(live)] for n, (dead, live) in enumerate(loads, 1)]
    if total := draw(st.sampled_from([None, "Total", "Soma das cargas", "Everything"])):
        sums = (round(sum(filter(None, each)), 1) or None for each in zip(*loads, strict=True))
        rows.insert(draw(st.integers(0, len(rows))), [total, *map(cell, sums)])
    head = ["name", *(where.replace("@", key) if "@" in where else key for key in HEAD[1:])]
    units = [
        draw(st.sampled_from([None, "-", "Units"])),
        *[draw(st.sampled_from(["tf", "[tf]", "(tf)"]))] * 2,
    ]
    rows = {
        "above": [units, head, *rows],
        "far above": [units, [], [], head, *rows],
        "below": [head, units, *rows],
        "at the foot": [head, *rows, units],
        "title": [["Loads in tf"], head, *rows],
        "footnote": [head, *rows, ["Note: loads in tf"]],
        "column": [[*head, "unit"], *([*row, "tf"] for row in rows)],
        "first only": [units[:2], head, *rows],
    }.get(where, [head, *rows])
    rows.insert(draw(st.integers(0, len(rows))), [])
    title, margin = draw(st.sampled_from([[], [["Block A"]]])), [None] * draw(st.integers(0, 1))
    rows = [margin + row for row in title + rows]
    if kind == "xlsx":
        return loads, where, total, workbook(rows)
    csv.writer(text := io.StringIO(), delimiter=kind).writerows(rows)
    return loads, where, total, text.getvalue()


@settings(max_examples=150, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(layouts())
def test_one_table_in_any_layout_gives_the_same_numbers_or_a_refusal(read, layout):
    loads, where, total, content = layout
    try:
        values, said = read(content)
    except InputError as error:
        assert where in NEAR and "tf" in error.problem
    else:
        assert values == pytest.approx([TF * load if load else 100 for case in loads for load in case])
        assert total is None or total in said
