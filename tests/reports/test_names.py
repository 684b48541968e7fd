"""One symbol and one name for each key, on every sheet."""

from collections import Counter

import pytest
from openpyxl import load_workbook

import calibrate
from members import SteelColumn
from members.core.registry import built_in, member_class
from reports.compose import compose
from reports.parts.words import Names, title
from reports.records.results import Entry
from reports.render.workbook import write_workbook
from tests.translation import texts

COUNTS = {"faces"}
"""Numbers that choose among cases, and are no quantity."""


@pytest.mark.parametrize("name", sorted(built_in().keys() - {"expression"}))
def test_a_built_in_member_names_every_parameter_factor_and_variable(name):
    member = member_class(name)
    names, parameters, variables = member.key_names({}), member.parameters({}), member.variable_units({})
    assert [key for key in (*parameters, *variables, *member.factor_names({})) if key not in names] == []
    quantities = {
        *variables,
        *member.factor_names({}),
        *(key for key, each in parameters.items() if each.numeric),
    } - COUNTS
    assert [key for key in quantities if not names[key][0]] == []
    meanings = Counter(symbol for symbol, _ in {names[key] for key in quantities})
    assert [symbol for symbol, count in meanings.items() if count > 1] == []


@pytest.fixture(scope="module")
def column():
    given = {"code": "NBR 8800:2008", "section": "CS 300x76", "fy": 250, "slenderness": 60}
    return calibrate.sweep(
        calibrate.Template(SteelColumn, given | {"variables": {"load_error": {"cov": 0.05}}}),
        {"load_ratio": [0.2, 0.5, 0.8]},
        method="form",
    )


def test_a_key_goes_by_its_name_on_every_sheet(column):
    sheets = {each.name: set(texts(each)) for each in compose(column).sheets}
    assert {"Load error θE", "load_error"} <= sheets["Statistics"]
    assert "Load error θE" in sheets["Sensitivities"] & sheets["Details"]
    assert "γa1" in sheets["Inputs"] & sheets["Calculation"]
    assert [name for name, found in sheets.items() if found & {"load_error", "gamma_a1"}] == [
        "Inputs",
        "Statistics",
    ]


def test_a_section_has_a_row_for_each_size(column):
    (inputs,) = (each for each in compose(column).sheets if each.name == "Inputs")
    rows = zip(*(each.values for each in inputs.blocks[0].columns), strict=True)
    found = {name: (value.value, unit) for name, value, unit, *_ in rows}
    assert found["Section"] == ("CS 300x76", "")
    assert found["– Flange thickness tf"] == (12.5, "mm")


def test_a_key_with_two_meanings_keeps_each_in_its_own_group(make):
    size = (Entry(name="d", value=300.0),)
    steel, own = (
        make.group("A", names={"d": ("d", "Depth")}, parameters=size),
        make.group("B", parameters=size),
    )
    results = make.results([], groups=(steel, own))
    assert [Names(results, each).title("d") for each in (steel, own, None)] == ["Depth d", "d", "d"]


def test_a_users_own_key_gets_a_decent_name():
    keys = ["gamma_a1", "gamma_m_fire", "thetaQ", "psi0", "bolt_area", "fck", "philosophy"]
    assert [*map(title, keys)] == ["γa1", "γm,fire", "θQ", "ψ0", "Bolt area", "fck", "Philosophy"]


def test_the_statistics_print_as_large_as_the_other_sheets(column, tmp_path):
    """A4 holds 1,026 pixels across, and the other sheets print at 0.91 of their size."""
    write_workbook(compose(column), tmp_path / "report.xlsx")
    sheet = load_workbook(tmp_path / "report.xlsx")["Statistics"]
    pixels = sum(7 * each.width * (each.max - each.min + 1) for each in sheet.column_dimensions.values())
    assert (sheet.page_setup.orientation, 1026 / pixels > 0.88) == ("landscape", True)
