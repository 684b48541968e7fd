import numpy as np
import pytest

from members import InputError, SteelColumn
from members.records.stack import stack, stackable
from members.steel import sections as steel_sections
from members.steel.sections import designation, find_section
from members.tables.table import read_table

AS_EXCEL_SAVES = """Perfis da obra;;;;;;

Name;D [cm];BF;tw;tf;r;Fabrication;Observação
P 310×44,5;31,3;166;6,6;11,2;10;Rolled;padrão
CS 300x62;30;300;9;9,5;;;
Thin;30;300;;9,5;;;
Twice;30;300;8;9,5;;;
twice;30;300;8;12,5;;;
"""


@pytest.fixture
def catalogue(tmp_path):
    path = tmp_path / "sections.csv"
    path.write_text(AS_EXCEL_SAVES, encoding="cp1252")
    return path


def column(section, **more):
    return SteelColumn(code="NBR 8800:2008", section=section, slenderness=60, fy=345, load_ratio=0.5, **more)


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        ("W 310×44,50", "w310x44.5", True),
        ("HE 300 B", "heb-300", True),
        ("HD 260 X 93.0", "HD260x93", True),
        ("W 150x13.05", "W 150x13.5", False),
        ("W 150x130", "W 150x13.0", False),
        ("HE 300 A", "HEB 300", False),
    ],
)
def test_spellings_of_a_name(first, second, same):
    assert (designation(first) == designation(second)) == same


@pytest.mark.parametrize("name", ["CS 300x62", "cs300X76", "CS 350 × 175", "CS 500x172"])
def test_a_built_in_section_weighs_what_its_name_says(name):
    assert (
        pytest.approx(float(designation(name).split("x")[1]), abs=0.6)
        == column(name).profile.shape.A * 7.85e-3
    )


def test_a_catalogue_comes_before_the_built_in_sections(catalogue):
    own = find_section("p 310x44.5", catalogue)
    assert (own.d, own.tw, own.r, own.fabrication) == (pytest.approx(313), 6.6, 10, "rolled")
    assert column("CS 300x62", catalogue=str(catalogue)).section.tw == 9
    assert find_section("CS 300x76", catalogue).tw == 8


@pytest.mark.parametrize(("depth", "warns"), [("31 cm", True), ("310", False)])
def test_a_doubt_about_a_catalogue_reaches_the_member(catalogue, depth, warns):
    catalogue.write_text(f"name,d,bf,tw,tf\nA,300,300,8,12\nB,{depth},300,8,12\n")
    said = " ".join(column("A", catalogue=catalogue).check().warnings)
    assert ("sections.csv, row 3" in said) == warns


def test_a_catalogue_is_read_once_and_again_when_it_changes(catalogue):
    assert find_section("CS 300x62", catalogue) is find_section("cs300x62", catalogue)
    catalogue.write_text("name,d,bf,tw,tf\nCS 300x62,300,300,10,9.5\n")
    assert find_section("CS 300x62", catalogue).tw == 10


@pytest.mark.parametrize(
    ("name", "says"),
    [
        ("Thin", "row 6: tw: this key is missing"),
        ("Twice", "row 8: name: row 7"),
        ("P 310x44", "'P 310×44,5'"),
    ],
)
def test_a_section_that_cannot_be_used_is_explained(catalogue, name, says):
    with pytest.raises(InputError, match=says):
        find_section(name, catalogue)


def test_a_catalogue_that_cannot_be_used_is_explained(catalogue):
    with pytest.raises(InputError, match=r"absent\.csv"):
        find_section("CS 300x62", catalogue.with_name("absent.csv"))
    with pytest.raises(InputError, match="not a file name"):
        find_section("CS 300x62", 3)
    catalogue.write_text("name,d,bf,tw\nA,300,300,10\n")
    with pytest.raises(InputError, match="tf: there is no such column"):
        find_section("A", catalogue)


def test_rolled_series_match_their_tables():
    pytest.importorskip("structuralcodes")
    areas = [column(name).profile.shape.A for name in ("IPE 300", "HE 300 B")]
    assert areas == pytest.approx([5381, 14_910], rel=1e-3)  # the usual section tables
    assert pytest.approx(97, rel=0.015) == column("W 310x97").profile.shape.A * 7.85e-3
    assert find_section("W 310x310x97").fabrication == "rolled"


def test_without_the_rolled_series_the_message_names_the_extra(monkeypatch):
    monkeypatch.setattr(steel_sections, "_rolled", dict)
    with pytest.raises(InputError, match="extra `sections`"):
        find_section("HEB 300")


def test_the_brazilian_series_weigh_what_their_names_say(outside_data):
    path = outside_data("data/steel_sections.csv")
    names = read_table(path).column("name").cells
    columns = [column(name, catalogue=path) for name in names]
    for group in stackable(columns):
        named = np.array([float(names[row].split("x")[1]) for row in group])
        assert (
            pytest.approx(named, rel=0.03) == stack([columns[row] for row in group]).profile.shape.A * 7.85e-3
        )


US = "name,area [in2],W,d [in],bf [in],tw [in],tf [in],Ix [in4],Zx [in3],Iy,Sy"
EUROPEAN = "name,d,bf,tw,tf,r,A,G [kg/m],Iy [cm4],Wpl.y [cm3],iy,Iz,Wel.z"


@pytest.mark.parametrize(
    ("header", "row", "refused"),
    [  # the rows are those of AISC's and ArcelorMittal's tables†
        (US, "X,20.0,68,14.0,10.0,0.415,0.72,722,115,121,24.2", None),
        (US, "X,10.0,34,7.02,10.0,0.415,0.72,32.6,10.4,60.7,12.1", "area.*over 7 %"),
        ("name,d [in],bf [in],tw [in],tf [in],Ix", "X,7.02,10.0,0.415,0.72,32.6", "Ix.*over 7 %"),
        ("name,d [in],bf [in],tw [in],tf [in],weight [lb/ft]", "X,7.02,10,0.415,0.72,34", "weight"),
        (EUROPEAN, "X,300,150,7.1,10.7,15,53.8,42.2,8356,628.4,12.46,603.8,80.5", None),
        (EUROPEAN, "X,300,150,7.1,10.7,,53.8,42.2,8356,628.4,12.46,603.8,80.5", None),
        (EUROPEAN, "X,300,150,7.1,10.7,15,56.5,42.2,8356,628.4,12.46,603.8,80.5", "A.*over 3 %"),
        (EUROPEAN, "X,300,150,7.1,10.7,15,-,,8356,628.4,12.46,603.8,80.5", None),
        ("name,h,bf,tw,tf,d", "X,300,150,7.1,10.7,248.6", "flat of the web"),
        ("name,d,bf,tw,tf,h", "X,300,150,7.1,10.7,278.6", None),
    ],
)
def test_a_row_must_agree_with_its_own_properties(tmp_path, header, row, refused):
    path = tmp_path / "mine.csv"
    path.write_text(f"{header}\n{row}\n")
    if refused is None:
        assert find_section("X", path).name == "X"
    else:
        with pytest.raises(InputError, match=f"mine.csv, row 2.*{refused}"):
            find_section("X", path)


@pytest.mark.parametrize(
    ("more", "warned"), [({"r": 15}, True), ({"r": 15, "fabrication": "rolled"}, False), ({}, False)]
)
def test_a_root_radius_on_a_welded_section_gives_a_warning(more, warned):
    member = column({"d": 300, "bf": 150, "tw": 7.1, "tf": 10.7, **more})
    assert any("root radius" in text for text in member.check().warnings) == warned
