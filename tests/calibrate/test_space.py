import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calibrate import InputError, Space, Template
from members import Expression, SteelColumn
from members.input.parameters import Parameter

COLUMN = {
    "code": "NBR 8800:2008",
    "section": "CS 350x175",
    "length": 3000,
    "fy": 250,
    "dead": 900,
    "live": 500,
}
R = {"distribution": "normal", "mean": 10, "std": 1}


def column(**given):
    return Template(SteelColumn, COLUMN | given)


def formula(limit_state="R - load", R=R):
    return Template(Expression, {"limit_state": limit_state, "variables": {"R": R}})


def swept(axes, key):
    return [each.inputs[key] for each in Space(axes).situations(column())]


@pytest.fixture
def table(tmp_path):
    def table(text, **axes):
        (path := tmp_path / "cases.csv").write_text(text, "utf-8")
        return Space(axes, path)

    return table


def test_a_case_knows_the_member_of_its_row(table):
    cases = table("name,length\nC1,3000\nC2,4000\n", fy=[250, 345]).situations(column()).outlines
    assert [case.member for case in cases] == ["C1", "C1", "C2", "C2"]
    assert [case.member for case in Space({"fy": [250, 345]}).situations(column()).outlines] == ["", ""]


def test_cases_go_by_row_then_by_key_and_weights_multiply(table):
    space = table(
        "name;weight;dead;floor\nP1;2;100;1\nP2;3;200;2\n",
        fy={"values": [250, "34.5 kN/cm2"], "weights": [0.25, 0.75]},
        length=["2 m", 4000],
    )
    found = space.situations(column())
    assert space.size == len(found) == 8
    expected = list(itertools.product([100, 200], [250, 345], [2000, 4000]))
    assert [(each.member.dead, each.member.fy, each.member.length) for each in found] == expected
    assert [tuple(each.inputs.values()) for each in found] == expected
    assert [each.weight for each in found] == [0.5, 0.5, 1.5, 1.5, 0.75, 0.75, 2.25, 2.25]
    assert (found[-1].name, found[-1].labels) == ("P2, fy = 345, length = 4000", {"floor": 2})


def test_no_space_is_one_case():
    member = SteelColumn(**COLUMN)
    [only] = Space().situations(Template.of(member))
    assert only == ("Steel column", {}, {}, 1, member)


@given(st.integers(1, 999), st.integers(1, 99), st.integers(0, 30))
def test_a_range_has_both_ends_and_no_drift(start, step, count):
    axis = {"from": start / 100, "to": (start + count * step) / 100, "step": step / 100}
    assert swept({"gamma_g": axis}, "gamma_g") == [(start + at * step) / 100 for at in range(count + 1)]


def test_ranges_with_units_downward_and_uneven():
    assert swept({"length": {"from": "2 m", "to": 3000, "step": "50 cm"}}, "length") == [2000, 2500, 3000]
    assert swept({"fy": {"from": 300, "to": 200, "step": -50}}, "fy") == [300, 250, 200]
    assert swept({"fy": np.array([250, 300])}, "fy") == [250, 300]
    uneven = {"fy": {"from": 200, "to": 300, "step": 40}}
    assert swept(uneven, "fy") == [200, 240, 280, 300]
    assert "from 280 to 300" in Space(uneven).warnings(column())[0]
    in_kelvin = Space({"temperature": {"from": 400, "to": 500, "step": "50 K"}})
    assert [row.changes["temperature"] for row in in_kelvin.rows(column())] == [400, 450, 500]


@pytest.mark.parametrize(
    ("axes", "says"),
    [
        ({"lenght": [1]}, "space.lenght: .*Did you mean 'length'"),
        ({"live.cv": [1]}, "Did you mean 'live.cov'"),
        ({"model_error": [1]}, "model_error.mean"),
        ({"fy": []}, "space.fy: the list is empty"),
        ({"fy": [250, -1]}, "space.fy: -1 MPa is out of range"),
        ({"fy": [250], "FY": [300]}, "gives it too"),
        ({"fy": {"from": 1, "to": 2}}, "space.fy.step: this key is missing"),
        ({"fy": {"from": 1, "to": 2, "stepp": 1}}, "Did you mean 'step'"),
        ({"fy": {"from": 1, "to": 2, "step": 0}}, "never leads"),
        ({"fy": {"from": 2, "to": 1, "step": 1}}, "less than 0"),
        ({"fy": {"values": [1, 2], "weights": [1]}}, "as many weights"),
        ({"fy": {"values": [1, 2], "weights": [1, -1]}}, "space.fy.weights: .*at least 0"),
        ({"fy": {"values": [1, 2], "weights": [0, 0]}}, "all the weights are zero"),
        ({"section": ["CS 350x175", "CS 1x1"]}, "case section = CS 1x1: section"),
        ({"fy": {"from": 1, "to": 1e299, "step": 1e-299}}, "limit of 1,000,000 cases"),
        ({"fy": range(1, 1002), "dead": range(1000)}, "1,001,000 cases are past the limit"),
    ],
)
def test_bad_axes(axes, says):
    with pytest.raises(InputError, match=says):
        Space(axes).situations(column())


def test_the_largest_space_is_counted_without_being_built():
    assert Space({key: {"from": 1, "to": 100, "step": 1} for key in ("fy", "dead", "live")}).size == 10**6


def test_a_field_of_the_space_displaces_its_rival_and_no_other():
    template = column(variables={"live": {"mean": "0.1 MN", "std": 30}, "dead": {"cov": 0.2}})
    by_bias, by_cov = template.build({"live.bias": 0.5}), template.build({"live.cov": 0.1})
    assert (by_bias.marginals()["live"].mean, by_bias.marginals()["live"].std) == (250, 30)
    assert (by_cov.marginals()["live"].mean, by_cov.marginals()["live"].std) == (100, 10)
    assert by_cov.statistics["dead"].cov == 0.2
    assert template.build().marginals()["live"].mean == 100


def test_a_fractile_that_gives_the_nominal_value_survives_a_new_mean():
    member = formula("R - 1", R | {"fractile": 0.05}).build({"R.mean": 20.0})
    assert member.nominal()["R"] == pytest.approx(20 - 1.6448536)


def test_keys_reach_factors_and_loads_at_a_point_in_time():
    axes = {"gamma_q": [1.7], "live": {"point_in_time": {"mean": ["0.05 MN"]}}}
    [case] = Space(axes).situations(column(factors={"gamma_g": 1.1}))
    assert case.member.factors == {"gamma_g": 1.1, "gamma_q": 1.7}
    assert case.member.marginals("dead")["live"].mean == 50


def test_cells_of_every_kind_and_empty_ones(table):
    text = "Section;CODE;Torsional buckling;Temperature;Gamma_G\n"
    text += "cs300X76;nbr 14323:2013;FALSO;Critical;1,2\n;;;20;\n"
    first, second = table(text).situations(column())
    assert (first.member.section.name, first.member.code) == ("CS 300x76", "NBR 14323:2013")
    assert (first.member.torsional_buckling, first.member.temperature) == (False, "critical")
    assert (second.name, second.member.section.name) == ("row 3", "CS 350x175")
    assert (first.inputs["gamma_g"], second.inputs["gamma_g"]) == (1.2, 1.35)


def test_a_column_finds_a_name_that_only_the_formula_mentions(table):
    assert [each.member.load for each in table("Load [kN]\n2,5\n").situations(formula())] == [2.5]
    with pytest.raises(InputError, match="never converted"):
        table("load [tf]\n2,5\n").situations(formula())
    with pytest.raises(InputError, match=r"R\.mean"):
        table("load;R\n2;9\n").situations(formula("R - load - r"))


@pytest.mark.parametrize(
    ("header", "near"),
    [
        ("lenght", "length"),
        ("yf", "fy"),
        ("dead load", "dead"),
        ("live cov", "live.cov"),
        ("wieght", "weight"),
    ],
)
def test_a_column_near_a_name_is_refused_unless_marked(table, header, near):
    with pytest.raises(InputError, match=f"cases.csv: {header}: .*Did you mean '{near}'"):
        table(f"E;{header}\n200000;1\n").situations(column())
    space = table(f"E;# {header}\n200000;1\n")
    assert (space.situations(column())[0].labels, space.warnings(column())) == ({header: 1}, [])


def test_other_columns_are_labels_and_figures_among_them_are_noted(table):
    space = table("fy;line;mode;mark;cost [R$]\n250;A;x;007;1,5\n")
    assert space.situations(column())[0].labels == {"line": "A", "mode": "x", "mark": "007", "cost [R$]": 1.5}
    [warning] = space.warnings(column())
    assert "'cost [R$]'" in warning
    assert "line" not in warning


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("name;fy\nA;250\nB;-1\n", "cases.csv, row 3: fy: -1 MPa is out of range"),
        ("name;length [kN]\nA;3\n", "cases.csv: length .kN.: 'kN' is the wrong kind"),
        ("name;slenderness\nA;30\n", "row 2: slenderness: this conflicts with length"),
        ("length;LENGTH\n2500;3000\n", "gives length too"),
        ("weight;fy\n1;250\n;300\n", "row 3: weight: this cell is empty"),
        ("torsional_buckling\nmaybe\n", "neither true nor false"),
        ("viga;carga\nA;3\n", "none of its columns"),
    ],
)
def test_bad_tables(table, text, says):
    with pytest.raises(InputError, match=says):
        table(text).situations(column())


def test_rows_keep_their_own_errors_and_the_columns_of_an_analysis(table):
    measured = Parameter("measured", unit="kN", required=True)
    good, bad = table("fy;Measured [MN]\n250;1,5\nn/a;2\n").rows(column(), [measured])
    assert (good.changes, good.labels, good.error) == ({"fy": 250}, {"measured": 1500}, None)
    assert "row 3: fy" in str(bad.error)


def test_a_search_overrides_a_column_but_not_an_axis(table):
    [case] = table("fy\n300\n").situations(column(), {"fy": 400.0})
    assert (case.inputs, case.member.fy) == ({"fy": 300}, 400)
    with pytest.raises(InputError, match=r"space\.fy"):
        Space({"fy": [300]}).situations(column(), {"fy": 400.0})
