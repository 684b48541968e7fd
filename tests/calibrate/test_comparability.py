"""What groups share of their loads, and the warnings where they are not compared like with like."""

import pytest

import calibrate
from calibrate import Group, InputError, Template
from calibrate.study import Study
from codes import editions
from members import FrpBeam, RcBeam, SteelBeam, SteelColumn

BEAM = {"code": "NBR 6118:2014", "b": 200, "h": 500, "axis_distance": 50, "fck": 30, "fyk": 500, "As": 600}
COLUMN = {"code": "NBR 8800:2008", "section": "CS 300x76", "fy": 250, "slenderness": 80}
FRP = {key: value for key, value in FrpBeam.EXAMPLE.items() if key not in ("dead", "live")}
ONE_MODEL = {"loads": {"model": "Santiago 2020"}}
GROUPS = """
[[group]]
name = "concrete"
member = { type = "rc-beam", code = "NBR 6118:2014", b = 200, h = 500, axis_distance = 50, fck = 30, fyk = 500, As = 600, load_ratio = 0.4 }
[[group]]
name = "steel"
member = { type = "steel-column", code = "NBR 8800:2008", section = "CS 300x76", fy = 250, slenderness = 80, load_ratio = 0.4 }
"""  # noqa: E501
FORMULA = """
[[group]]
name = "formula"
member = { type = "expression", limit_state = "3 - S" }
variables = { S = { distribution = "normal", mean = 0, std = 1 } }
"""


def warnings(*members, analysis=calibrate.sweep):
    groups = [Group(Template(*each), {"load_ratio": [0.4]}, f"G{n}") for n, each in enumerate(members, 1)]
    return " ".join(analysis(groups, method="form").warnings)


@pytest.fixture
def run(tmp_path):
    def run(text):
        (tmp_path / "study.toml").write_text(f'method = "form"\n{text}')
        return Study.load(tmp_path / "study.toml").run()

    return run


def statistic(results, group, name):
    return next(each for each in results.groups[group].variables if each.name == name)


def test_unequal_loads_are_said_with_both_cases_and_the_cure():
    said = warnings((RcBeam, BEAM), (SteelColumn, COLUMN))
    assert "the live load is gumbel with a bias of 1 and a CoV of 0.4 in G1 (load_ratio = 0.4)" in said
    assert "CoV of 0.25 in G2 (load_ratio = 0.4). Choose one model for all in [loads]" in said
    assert "wind" not in said
    assert "[loads]" in warnings(
        (RcBeam, BEAM | ONE_MODEL), (RcBeam, BEAM | {"loads": {"model": "Eurocode 2021"}})
    )


def test_it_is_quiet_where_the_loads_are_equal_or_meant_or_play_no_part():
    assert not warnings((RcBeam, BEAM | ONE_MODEL), (SteelColumn, COLUMN | ONE_MODEL))
    assert not warnings((RcBeam, BEAM), (RcBeam, BEAM | {"fck": 50, "variables": {"live": {"cov": 0.2}}}))
    assert not warnings((RcBeam, BEAM), (SteelColumn, COLUMN), analysis=calibrate.check)
    in_fire = COLUMN | {"code": "NBR 14323:2013", "temperature": 500}
    assert not warnings((SteelColumn, COLUMN), (SteelColumn, in_fire))


def test_one_material_with_two_sets_of_statistics_is_said():
    assert "the strength of concrete is normal" in warnings(
        (RcBeam, BEAM | ONE_MODEL), (FrpBeam, FRP | ONE_MODEL)
    )
    same = ONE_MODEL | {"variables": {"fc": {"distribution": "lognormal", "bias": 1.2, "cov": 0.15}}}
    assert not warnings((RcBeam, BEAM | same), (FrpBeam, FRP | same))


def test_codes_that_are_each_judged_by_their_own_curve_are_said():
    def said(space, **more):
        column = Template(SteelColumn, COLUMN | {"load_ratio": 0.4, "temperature": "critical"} | more)
        return " ".join(calibrate.sweep(column, space, method="form").warnings)

    codes = ["NBR 14323:2013", "EN 1993-1-2:2005"]
    assert f"follows {codes[0]} in code = {codes[0]}, but {codes[1]} in" in said({"code": codes})
    assert f'reality = "{codes[1]}"' in said({"code": codes})
    assert not said({"code": codes}, reality=codes[1])
    assert not said({"code": codes, "reality": codes})
    assert not said({"reality": codes}, code=codes[0])


def test_a_registered_draft_is_not_offered_as_the_reality(monkeypatch):
    class Draft(editions.NBR8800_2008): ...

    known = editions.by_name() | {"Draft": Draft()}
    monkeypatch.setattr(editions, "by_name", lambda: known)
    column = Template(SteelColumn, COLUMN | {"load_ratio": 0.4})
    [warning] = calibrate.sweep(column, {"code": ["NBR 8800:2008", Draft()]}, method="form").warnings
    assert warning.endswith('reality = "NBR 8800:2008".')


def test_a_group_takes_the_loads_of_the_study_field_by_field(run):
    top = '[loads]\nmodel = "Santiago 2020"\nlive = { bias = 0.9, cov = 0.3 }\n'
    results = run(f"years = 50\n{top}{GROUPS}loads = {{ live = {{ cov = 0.2 }} }}")
    found = [statistic(results, group, "live") for group in (0, 1)]
    assert [each.cov for each in found] == pytest.approx([0.3, 0.2])
    assert [each.bias for each in found] == pytest.approx([0.9, 0.9])


def test_without_loads_a_shared_key_goes_to_the_members_that_have_it_of_their_own(run):
    shared = "[space]\nwind_ratio = [0, 0.3]\n[variables]\nlive = { cov = 0.1 }\n"
    results = run(shared + GROUPS)
    assert [case.group for case in results.cases] == ["concrete", "concrete", "steel"]
    assert statistic(results, 0, "Mq").cov == pytest.approx(0.4)
    assert "space.wind_ratio does not reach steel" in " ".join(results.warnings)
    assert "variables.live does not reach concrete" in " ".join(results.warnings)

    results = run('[loads]\nmodel = "Santiago 2020"\n' + shared + GROUPS)
    assert len(results.cases) == 4
    assert statistic(results, 0, "live").cov == pytest.approx(0.1)
    assert not results.warnings


def test_a_key_that_no_member_has_of_its_own_goes_to_all(run):
    assert len(run('[space]\naction = ["live", "wind"]\n' + GROUPS).cases) == 4


def test_a_formula_takes_no_loads(run):
    top = '[loads]\nmodel = "Santiago 2020"\n'
    assert "[loads] does not reach formula" in run(top + GROUPS + FORMULA).warnings[0]
    with pytest.raises(InputError, match=r"loads.model: no group has a use for it"):
        run(top + FORMULA)
    with pytest.raises(InputError, match=r"group 'formula': loads: a formula"):
        run(FORMULA + 'loads = { model = "Santiago 2020" }')


def test_a_label_stays_one_unless_it_plainly_is_a_borrowed_load(tmp_path):
    def case(header, cells):
        (tmp_path / "beams.csv").write_text(f"dead,live,{header}\n100,100,{cells}\n")
        return calibrate.check(Template(FrpBeam, FRP), {"table": tmp_path / "beams.csv"}).case

    labels = case("action,wind zone,snow", "replace,2,heavy").labels
    assert labels == {"action": "replace", "wind zone": 2, "snow": "heavy"}
    assert case("wind", "30").values["wind"] == 30


GIRDER = {"section": "CS 300x76", "fy": 250, "live": 50}


def test_a_word_of_fire_is_a_label_of_a_cold_beam_and_an_input_of_a_hot_one(tmp_path):
    """Such tables ran before the steel beam knew fire."""
    (path := tmp_path / "beams.csv").write_text("dead,time,slab\n60,15,yes\n")
    cold = calibrate.check(Template(SteelBeam, GIRDER | {"code": "NBR 8800:2008"}), {"table": path}).case
    assert cold.labels == {"time": 15, "slab": "yes"}
    for given, axes in (({"code": "NBR 14323:2013"}, {}), ({}, {"code": ["NBR 14323:2013"]})):
        hot = calibrate.check(Template(SteelBeam, GIRDER | given), {"table": path} | axes).case
        assert (hot.inputs["time"], hot.inputs["slab"]) == (15, True)


def test_a_key_at_the_top_passes_over_a_member_for_which_it_means_nothing(tmp_path):
    """The time is the hot column's alone, and Cb the cold beam's, until the column has a moment."""

    def inputs(loads):
        (path := tmp_path / "study.toml").write_text(f"""
            format = 1
            analysis = "check"
            space = {{ time = [10], Cb = [1.3] }}
            [[group]]
            member.type = "steel-beam"
            member.code = "NBR 8800:2008"
            member.section = "CS 300x76"
            member.fy = 250
            member.dead = 100
            [[group]]
            member.type = "steel-column"
            member.code = "NBR 14323:2013"
            member.section = "CS 300x76"
            member.fy = 250
            member.length = 3000
            member.live = 100
            member.dead = {loads}
        """)
        return [set(case.inputs) for case in Study.load(path).run().cases]

    assert inputs("200") == [{"Cb"}, {"time"}]
    assert inputs("{ N = 200, M = 10 }") == [{"Cb"}, {"time", "Cb"}]
