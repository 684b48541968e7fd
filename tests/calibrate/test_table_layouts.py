"""Whatever a person sees in a sheet is used, or named in a message. By definition, 1 tf is 9.80665 kN,
and 1 kip is 4.4482216152605 kN."""

import csv
import io

import pytest
import xlsxwriter
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from calibrate.data.measurements import read_measurements
from calibrate.space import Space, Template
from calibrate.study.toml import read_toml
from members import RcShear, SteelColumn
from members.input.errors import InputError
from members.steel.sections import catalogue_warnings, find_section

TF, KIP = 9.80665, 4.4482216152605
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


def notes_with_a_number(book, _):
    notes = book.add_worksheet()
    notes.write_row("A1", ["Revision", 3])
    notes.write_row("A2", ["Forces", "Tonf"])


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
        *((f"# Forces {unit}\n{PLAIN}", unit) for unit in ("Kip", "Kips", "Tonf", "TF", "LBS", "daN")),
        *((f"name;dead;unit\nP1;60;{unit}\n", f"'{unit}' .column C") for unit in ("Kip", "TONF", "Lb", "K")),
        *(
            (f"name;dead;{header}\nP1;60;sacks\n", "row 2: .*'sacks' is not")
            for header in ("Unit", "load unit")
        ),
        (workbook([HEAD, *CASES], lambda _, sheet: setattr(sheet, "name", "Loads Kip")), "the sheet's name"),
        (workbook([HEAD, *CASES], notes_with_a_number), "Tonf.*Sheet2"),
        ("name;dead (G);live\nP1;60;90\nLoads in tf\n", "dead .G.: .*tf"),
        ("name;dead (t)\nP1;60\n", "wrong kind"),
        ("name;length\nP1;-\n", "leave the cell empty"),
        ("name;P1;P2\ndead;60;45\nlive;90;20\n", "transposed"),
        ("name  dead  live\nP1  60  90\n", "separated by spaces"),
        ("name dead live\nP1 60,5 90,5\n", "separated by spaces"),
        ("name;case;P\nP1;DEAD;900\nP1;LIVE;700\n", r"\[forces\]"),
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
        (PLAIN + "\n\nlength;9000\nfy;35;kN/cm2\n", "'length 9000' (row 6), 'fy 35 kN/cm2' (row 7)"),
        (PLAIN.replace("P2", "Floor 2;;\nP2"), "skipped: 'Floor 2' (row 3)"),
        (PLAIN.replace("P2", "East wing\nP2"), "skipped: 'East wing' (row 3)"),
        ("name;dead;live;Height\nP1;60;90;3\nP2;45;20;4\n", "no input called 'Height'"),
        *(
            (f"name;dead;live;{header}\nP1;60;90;{value}\nP2;45;20;{value}\n", f"a column called {key}")
            for header, value, key in (
                ("Bitola", "CS 300x62", "section"),
                ("Size", "W14X90", "section"),
                ("Steel", "S355JR", "fy"),
                ("Aço", "ASTM A572 Gr. 50", "fy"),
                ("Norma", "NBR 8800:2024", "code"),
            )
        ),
        ("dead;live;Size\n60;90;custom\n45;20;CS 300x62\n", "such as 'CS 300x62'"),
        (PLAIN.replace("P1", "IPE 300").replace("P2", "HE 200 B"), "'name' holds values such as 'IPE 300'"),
        (PLAIN + "# P3;1;2\n", "skipped: 4"),
        (PLAIN + ";105;\n", "skipped: row 4"),
        (PLAIN + "Total;999;\n", "skipped: 'Total' (row 4)"),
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
    rows = "P1;60;90\nP2;45;20\nSubtotal;105;110\nP3;10;15\nP4;30;25\nSubtotal;40;40\nSum of all;145;150\n"
    values, said = read("name;dead;live\n" + rows)
    assert values == [*IN_KN, 10, 15, 30, 25]
    assert "skipped: 'Subtotal' (row 4), 'Subtotal' (row 7), 'Sum of all' (row 8)" in said
    assert read("name;dead;live\nTotal of A;145;150\n" + rows.rpartition("Sum of")[0])[0] == values


@pytest.mark.parametrize("name", ["P3", "Whole building", "Both", "7"])
@pytest.mark.parametrize("place", [0, 1, 2])
def test_a_sum_with_a_name_of_its_own_is_read_with_a_warning(read, name, place):
    rows = ["P1;60;90", "P2;45;20"]
    rows.insert(place, f"{name};105;110")
    values, said = read("\n".join(["name;dead;live", *rows]))
    assert values == [float(cell) for row in rows for cell in row.split(";")[1:]]
    assert f"may be totals, but were read like the rest: '{name}' (row {place + 2})" in said


@pytest.mark.parametrize("header", ["name", "position"])
def test_loads_that_go_by_floor_areas_are_all_read(read, header):
    rows = "Corner,300,100\nEdge,600,200\nEdge 2,600,200\nInterior,1200,400\nCore,1500,500\n"
    assert read(f"{header},dead,live\n{rows}", ["dead"]) == ([300, 600, 600, 1200, 1500], "")


def test_with_no_names_only_the_foot_of_a_long_column_is_a_total(read):
    values, said = read("dead\n61\n45\n72\n38\n54\n270\n", ["dead"])
    assert values == [61, 45, 72, 38, 54] and "skipped: row 7" in said
    values, said = read("dead\n61\n45\n106\n", ["dead"])
    assert values == [61, 45, 106] and "may be totals" in said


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
        "name;dead;units\nA;60;KN, M, C\nB;70;-\n",
        "name;dead;# unit\nA;60;Flat 101\n",
        "name;dead;unit type\nA;60;studio\n",
        "name;dead;by\nA;60;Dan\n",
        "name;length;dead;sag\nA;3000;60;live\nB;3000;60;total\n",
        "name;dead;live\nA;60;\nB;;70\nC;50;40\n",
        "name;dead;live;remark\nA;60;90\nB;70;20;doubled\n",
        "name;DEAD;Live;LENGTH\nA;60;90;4000\n",
        "name;section;Perfil\nA;CS 300x62;CS 300x62\n",
        "name;fy;grade\nA;355;S355\n",
        "name;dead;# Perfil;risk\nC11;60;CS 300x62;low\nC12;70;CS 300x62;high\n",
        "name,length [m]\nA,0.850\nB,1.200\n",
        "name;length;dead;sag\nA;3000;60;live\nB;3000;70;total\n",
        "name;dead;# remarks\nA;60;was in tf\n",
        "name;length;dead\n;m;\nA;3;60\n",
        "name,length [m]\nA,2.925\nB,4.5\n",
        "name,length [m]\nA,２．９２５\nB,4.5\n",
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


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("TABLE:  Element Forces,,\nFrame,dead,live\nText,Kip,Kip\nC1,150,80\n", [150 * KIP, 80 * KIP]),
        ("name,dead,live,gamma_g\nText,Tonf,Lb,Unitless\nC1,60,9000,1.4\n", [60 * TF, 9 * KIP]),
        ("name;dead (G);live [Qk]\nP1;60;90\n", [60, 90]),
        ("name;dead (G) [tf];live (Q, tf)\nP1;60;90\n", [60 * TF, 90 * TF]),
        ("name;dead;live\nP1;60;-\nP2;45;–\n", [60, 0, 45, 0]),
    ],
)
def test_ordinary_files_are_read(read, text, values):
    assert read(text)[0] == pytest.approx(values)


@pytest.mark.parametrize(
    ("rows", "says"),
    [
        (
            "P1,900,\n,,700\n",
            "one load case each, but each was read as a member of its own: 'P1' (row 2), row 3",
        ),
        ("P1,900,0\nP2,800,0\nP1,0,700\nP2,0,600\n", "[forces]"),
        ("P1 dead,900,\nP1 live,,700\n", "[forces]"),
        ("P1,60,90\nP2,45", "cut short, and take 'live' from the member: 'P2' (row 3)"),
        ("P1,60,90\nP2,45,\n", "cut short"),
        ("P1,60\nP2,45,20\n", "cut short, and take 'live' from the member: 'P1' (row 2)"),
        ("P1,60,90\n\nJob,1234,\nP2,45,20\n", "'Job' (row 4)"),
        ("As built,,\nP2,45,20\n", "unchanged where a row has no input: 'As built' (row 2)"),
    ],
)
def test_rows_whose_empty_cells_may_not_be_meant_are_named(read, rows, says):
    assert says in read("name,dead,live\n" + rows)[1]


def test_a_row_for_each_load_case_is_found_whichever_column_names_the_member(read):
    assert "[forces]" in read("Case,Column,dead,live\nG,C1,900,\nQ,C1,,700\n")[1]


def test_two_letters_in_another_case_are_read_with_a_warning(read):
    values, said = read("name,Fy\nP1,345\n", ["fy"])
    assert values == [345] and "'Fy' was read as fy" in said
    values, said = read("name,Fy,fy\nP1,12,345\n", ["fy"])
    assert values == [345] and "not from 'Fy'" in said


def test_one_letter_in_another_case_is_refused_only_if_that_input_is_given_too(save):
    web = {"code": "EN 1992-1-1:2004", "b": 300, "As": 942, "fck": 25, "dead": 50, "live": 20}
    for given_too, text in (({"d": 450}, "D\n500\n"), ({}, "d,D\n450,500\n")):
        with pytest.raises(InputError, match=r"t\.csv: D: d is given too"):
            Space(table=save(text)).situations(Template(RcShear, web | given_too))
    space, template = Space(table=save("D\n500\n")), Template(RcShear, web)
    assert [each.member.d for each in space.situations(template)] == [500]
    assert space.warnings(template) == []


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
    if total := draw(st.sampled_from([None, "Total", "Soma das cargas", "Sum of everything"])):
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
