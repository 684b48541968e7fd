"""Sizing. What is adopted is compared with `sweep` over every option, which screens nothing."""

import json
from dataclasses import replace

import numpy as np
import pytest

import calibrate
from calibrate import Group, InputError, Space, Template
from calibrate.analyses.sizing import remote
from calibrate.cli.summary import summarise
from calibrate.study import Study
from members import Caution, Expression, FrpBeam, RcBeam, RcColumn, RcFireBeam, SteelBeam, SteelColumn

STEEL = {"code": "NBR 8800:2008", "fy": 345}
CONCRETE = {"code": "NBR 6118:2014", "h": 500, "fck": 30, "fyk": 500}
BARS = {"bar_diameters": [10, "1.6 cm", 20], "cover": 25}
SECTIONS = """name,d,bf,tw,tf
S7,600,300,9.5,19
S6,500,250,8,16
S5,300,300,9.5,19
S4,400,200,8,16
S3,400,200,6.3,12.5
S2,350,175,6.3,12.5
S1,300,150,6.3,9.5
"""
BEAMS = "name,floor,dead,live\nV1,1,60,90\nV2,1,230,20\nV3,2,120,150\nV4,,700,500\n"


@pytest.fixture
def table(tmp_path):
    def write(text, name="members.csv"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


@pytest.fixture
def beam(table):
    return Template(SteelBeam, STEEL | {"catalogue": table(SECTIONS, "sections.csv")})


def chosen(results):
    return {name: (row.by_code, row.by_beta, row.adopted) for name, row in results.schedule.items()}


def by_trying_all(template, space, key, options, target, method):
    """The same as `chosen`, from β of every case under every option."""
    results = calibrate.sweep(template, Space(space | {key: options}), method=method)
    found = {}
    for member in dict.fromkeys(case.member for case in results.cases):
        own = [case for case in results.cases if case.member == member]
        passes = np.reshape([all(x.passed for x in case.checks) for case in own], (-1, len(options))).all(0)
        meets = np.reshape([case.beta >= target for case in own], (-1, len(options))).all(0)
        found[member] = tuple(
            options[x.argmax()] if x.any() else None for x in (passes, meets, passes & meets)
        )
    return found


def test_the_lightest_section_that_meets_both(beam, table):
    """Computed separately. S5 is heavier than S4, and weaker."""
    results = calibrate.size(beam, "section", target=3.4, space=Space(table=table(BEAMS)), method="form")
    assert chosen(results) == {
        "V1": ("S2", "S3", "S3"),
        "V2": ("S3", "S4", "S4"),
        "V3": ("S4", "S6", "S6"),
        "V4": (None, None, None),
    }
    assert [case.inputs["section"] for case in results.cases] == ["S3", "S4", "S6", "S7"]
    assert (results.schedule["V4"].verdict, results.schedule["V4"].nearest) == ("fails", "S7")
    assert results.warnings[0] == "No option satisfies 1 member: V4."
    assert results.schedule["V1"].material == pytest.approx(7.85e-3 * (2 * 200 * 12.5 + 375 * 6.3))


@pytest.mark.parametrize(
    ("method", "target"), [("form", 3.6), pytest.param("auto", 3.6, marks=pytest.mark.slow)]
)
def test_screening_adopts_what_trying_every_option_adopts(table, method, target):
    """The options are shuffled, and the most utilised case is seldom the least safe."""
    random = np.random.default_rng(7)
    rows = [f"V{n},{20 + 80 * n},{random.choice([0, 3000, 7000])}" for n in range(6)]
    space = {"table": table("name,dead,unbraced_length\n" + "\n".join(rows))}
    choices = {"live": [10.0, 70.0], "wind": [-150.0, 60.0]}
    names = [
        "CS 250x52",
        "CS 300x76",
        "CVS 300x47",
        "CVS 400x87",
        "VS 450x51",
        "VS 500x61",
        "VS 600x95",
        "CS 500x172",
    ]
    options = random.permutation(names).tolist()
    options.sort(key=lambda name: int(name.split("x")[1]) // 30)
    template = Template(SteelBeam, STEEL)
    results = calibrate.size(
        template, "section", options, target=target, space=space | choices, method=method
    )
    expected = by_trying_all(template, space | choices, "section", options, target, method)
    assert chosen(results) == expected
    assert len(set(expected.values())) > 3
    assert any(by_code != by_beta for by_code, by_beta, _ in expected.values())


def formula(g):
    normal = {"distribution": "normal", "mean": 0.0, "std": 1.0}
    return Template(Expression, {"limit_state": g, "variables": {"U": normal, "V": normal}})


def test_a_rival_that_form_screens_out_wrongly_is_adopted():
    """FORM gives β = a. The surface curves away, so that the true β is higher by more than the margin."""
    member = formula("a - U + 10*V**2")
    assert calibrate.sweep(member, {"a": [2.4]}).case.beta > 3.0
    [row] = calibrate.size(member, "a", [1.0, 2.4, 2.45, 3.5], target=3.0).schedule.values()
    assert row.adopted == 2.4


def test_a_choice_that_the_study_s_method_overturns_is_not_adopted(table):
    """FORM gives β = a, but the second case has many more ways to fail, and comes out far lower."""
    member = formula("a - max(U, b*V, -b*V, -b*U)")
    space, options = {"table": table("name,a\nM,1\n"), "b": [0.01, 0.999]}, [3.05, 3.2, 3.6, 4.0]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(remote, "MARGIN", 0.02)
        results = calibrate.size(member, "a", options, target=3.0, space=space)
    assert results.schedule["M"].adopted == 3.6
    assert results.schedule["M"].beta >= 3.0


def test_a_case_far_safer_than_its_member_s_worst_has_only_a_bound(table):
    """β = a − b exactly, unless the other way of failing, at β = c, comes first."""
    member = formula("min(a - b - U, c - V)")
    space = {"table": table("name,a\nM,1\n"), "b": [0.0, -0.9, -3.0], "c": [9.0, 3.9]}
    results = calibrate.size(member, "a", [3.45], target=3.0, space=space, method="form")
    assert [case.beta_bound for case in results.cases] == [None, None, 3.5, None, 3.5, None]
    assert results.cases[-1].beta == pytest.approx(3.9, abs=0.01)


def test_an_export_is_sized_without_the_cases_that_cannot_govern(beam, table):
    """The loads at midspan are those of V1 above."""
    rows = "".join(f"V1,{x},D,{60 * m}\nV1,{x},L,{90 * m}\n" for x, m in enumerate((0, 0.75, 1, 0.75, 0)))
    forces = {"member": "Frame", "station": "x", "case": "Case", "M": "M3", "dead": "D", "live": "L"}
    space = Space(forces=forces | {"table": table("Frame,x,Case,M3\n" + rows)})
    results = calibrate.size(beam, "section", target=3.4, space=space, method="form")
    assert chosen(results) == {"V1": ("S2", "S3", "S3")}
    checked = calibrate.check(replace(beam, given=beam.given | {"section": "S3"}), space)
    assert [(x.name, x.weight) for x in results.cases] == [(x.name, x.weight) for x in checked.cases]
    assert results.size < 5


def test_a_bound_below_the_target_is_never_met():
    """With no failure in 1,000 samples, β is known only to be above 2.75."""
    settings = {"method": "monte-carlo", "samples": 1000}
    for target, adopted in ((2.5, 6.0), (3.5, None)):
        [row] = calibrate.size(formula("a - U"), "a", [6.0], target=target, **settings).schedule.values()
        assert row.adopted == adopted


def test_members_with_one_label_share_an_option_across_groups(beam, table):
    upper = table("name,floor,dead,live\nV5,2,10,10\nV6,3,10,10\n", "upper.csv")
    groups = [Group(beam, {"table": table(BEAMS)}, "lower"), Group(beam, {"table": upper}, "upper")]
    results = calibrate.size(groups, "section", by="Floor", target=3.4, method="form")
    assert [row.adopted for row in results.schedule.values()] == ["S4", "S4", "S6", None, "S6", "S1"]


def test_with_no_target_the_code_alone_decides_and_each_case_is_a_member(beam):
    results = calibrate.size(beam, "section", space={"dead": [60, 120], "live": [90]}, method="form")
    assert list(chosen(results).values()) == [("S2", None, "S2"), ("S3", None, "S3")]


def test_options_are_numbers_with_units_or_tables(table):
    hot = {"code": "NBR 14323:2013", "section": "CS 300x76", "fy": 250, "length": 3000, "time": 60}
    hot |= {"protection_density": 800, "protection_specific_heat": 1200}
    column = Template(SteelColumn, hot | {"protection_conductivity": 0.15, "dead": 900, "live": 500})
    critical = calibrate.check(column, {"protection_thickness": [5, 10, 20, 40]})
    first = next(x.inputs["protection_thickness"] for x in critical.cases if all(c.passed for c in x.checks))
    sized = calibrate.size(column, "protection_thickness", [5, "1 cm", "20 mm", 40], method="form")
    assert [row.adopted for row in sized.schedule.values()] == [first] != [5]
    boards = [
        {"name": "thin", "protection_thickness": 5},
        {"name": "thin and better", "protection_thickness": 5, "protection_conductivity": 0.01},
    ]
    [row] = calibrate.size(column, options=boards, method="form").schedule.values()
    assert row.adopted == "thin and better"


def test_a_pattern_narrows_the_catalogue():
    beam = SteelBeam(**STEEL, section="CS 300x76", dead=60, live=90)
    for pattern, adopted in (("VS*", "VS 450x51"), (["cs 300*", "CS 250 × *"], "CS 300x62")):
        [row] = calibrate.size(beam, "section", pattern, method="form").schedule.values()
        assert row.adopted == adopted


class Fussy(SteelBeam):
    def design(self):
        design = super().design()
        deep = Caution("The beam is too deep.", np.equal(self.section.d, 350), not_checked=True)
        return replace(design, cautions=[deep])


def test_options_that_are_refused_or_not_checked_are_passed_over_and_named(table):
    """The web of `thin` is past the rule for bending at 345 MPa, but not at 250 MPa."""
    catalogue = table(SECTIONS + "thin,600,120,4,9.5\n", "sections.csv")
    beams = Space(table=table("name,fy,dead,live\nV0,250,30,30\nV1,345,60,90\n"))
    template = Template(Fussy, STEEL | {"catalogue": catalogue})
    results = calibrate.size(template, "section", ["thin", "S2", "S3"], space=beams, method="form")
    assert [(x.adopted, x.passed_over) for x in results.schedule.values()] == [
        ("thin", ()),
        ("S3", ("thin", "S2")),
    ]
    assert "thin, S2. For V1 with thin: section: its web" in results.warnings[0]


def test_bars_that_fit_are_sized_and_a_member_with_none_stops_no_other(table, tmp_path):
    """By hand, for MEd = 175 kN·m: 3 Ø20 at d = 460 resist 164 kN·m, and (4 + 1) Ø16 resist 173."""
    beams = Space(table=table("name,b,dead,live\nV1,200,75,50\nV2,80,10,10\nV3,200,5,5\n"))
    results = calibrate.size(Template(RcBeam, CONCRETE), "As", **BARS, space=beams, method="form")
    assert [row.adopted for row in results.schedule.values()] == ["(4 + 2) Ø16", None, "2 Ø10"]
    assert results.cases[0].inputs["axis_distance"] == pytest.approx(25 + 5 + 8 + 36 * 2 / 6)
    assert (results.schedule["V2"].verdict, results.cases[1].beta) == ("not checked", None)
    for language in ("en", "pt-BR"):
        results.write(tmp_path / language, language=language)
        assert (tmp_path / language / "report.xlsx").exists()


def test_a_column_has_equal_bars_on_two_faces_and_its_steel_is_weighed():
    column = Template(
        RcColumn, CONCRETE | {"b": 300, "length": 2000, "eccentricity": 70, "dead": 1300, "live": 700}
    )
    results = calibrate.size(column, "As", **BARS, method="form")
    [row], area = results.schedule.values(), results.case.inputs["As"]
    assert row.adopted.startswith("2 × ") and row.verdict == "passes"
    assert (results.material_unit, row.material) == ("kg", pytest.approx(7.85e-3 * area * 2))


@pytest.mark.parametrize(
    ("member", "keywords", "words"),
    [
        ({"load_ratio": 0.5}, {}, "load_ratio: these loads grow"),
        ({"dead": 5, "live": 5, "at_limit": True}, {}, "at_limit: these loads grow"),
        ({"dead": 5, "Cb": 0.5}, {}, "Cb: 0.5 is out of range"),
        (None, {"options": "W 310*"}, "sizing.options: no section of the catalogue is named"),
        (None, {"options": ["S1", "s1"]}, "listed twice"),
        (None, {"options": []}, "sizing.options: the list is empty"),
        (None, {"options": [{"fy": 250}]}, "a table needs a name"),
        (None, {"parameter": "fy"}, "sizing.options: this key is missing"),
        (None, {"parameter": "fy", "options": [-5]}, "sizing.options.fy: -5 MPa is out of range"),
        (None, {"parameter": "fyy", "options": [250]}, "sizing.parameter"),
        (None, {"parameter": "As", **BARS}, "a steel-beam has no width"),
        (None, {"parameter": "As", "bar_diameters": [10]}, "sizing.cover: this key is missing"),
        (None, {"by": "floor"}, "sizing.by"),
        (None, {"space": {"section": ["S1"]}}, "also an axis"),
        (None, {"target": {"rule": "current"}}, "no current β"),
    ],
)
def test_bad_input_is_refused(beam, member, keywords, words):
    template = replace(beam, given=beam.given | (member or {"dead": 5, "live": 5}))
    with pytest.raises(InputError) as refusal:
        calibrate.size(template, **{"parameter": "section"} | keywords)
    assert words in str(refusal.value)


def test_a_bad_row_is_named(beam, table):
    with pytest.raises(InputError, match=r"members.csv.*row 3.*loads are missing"):
        calibrate.size(beam, "section", space=Space(table=table("name,fy,dead\nV1,250,5\nV2,250,\n")))


def test_a_search_on_a_count_points_to_sizing():
    beam = FrpBeam(**FrpBeam.EXAMPLE)
    for parameter, between, points in (("bars", [1, 8], True), ("fc", [20, 60], False)):
        results = calibrate.inverse(beam, parameter, between, target=3.5, method="form")
        assert any("[sizing]" in each for each in results.warnings) == points
    with pytest.raises(InputError, match=r"\[sizing\]"):
        calibrate.inverse(RcFireBeam(**RcFireBeam.EXAMPLE), "top_bars", [1, 4], target=2.0)


STUDY = """method = "form"
target = 3.4
member = { type = "steel-beam", code = "NBR 8800:2008", fy = 345, catalogue = "sections.csv" }
space.table = "members.csv"
sizing.parameter = "section"

[[scenario]]
name = "heavy only"
sizing.options = ["S6", "S7"]
"""


def test_a_study_with_a_scenario_is_sized_alike_by_two_workers(beam, table, tmp_path):
    table(BEAMS)
    study = Study.load(table(STUDY, "study.toml"))
    results = study.run()
    assert [row.adopted for row in results.scenarios[0].schedule.values()] == ["S6", "S6", "S6", None]
    shared = calibrate.size(beam, "section", target=3.4, space=study.groups[0].space, method="form", jobs=2)
    assert shared.schedule == results.schedule
    results.write(tmp_path / "out", report=False)
    assert json.loads((tmp_path / "out/results.json").read_text())["schedule"]["V1"]["adopted"] == "S3"


def test_an_interrupted_sizing_resumes(beam, table, tmp_path):
    def interrupt(stage, done, total):
        stages.append((stage, done))
        if stage == "Confirming" and not resumed:
            raise KeyboardInterrupt

    settings = {"space": Space(table=table(BEAMS)), "target": 3.4, "method": "form", "progress": interrupt}
    stages, resumed = [], False
    with pytest.raises(KeyboardInterrupt):
        calibrate.size(beam, "section", **settings, checkpoint=tmp_path / "kept")
    stages, resumed = [], True
    results = calibrate.size(beam, "section", **settings, checkpoint=tmp_path / "kept", resume=True)
    assert ("Sizing", 0) not in stages
    assert chosen(results)["V1"] == ("S2", "S3", "S3")


def test_the_column_that_groups_the_members_is_not_called_unused(beam, table):
    def warnings(**by):
        return " ".join(
            calibrate.size(beam, "section", space={"table": table(BEAMS)}, method="form", **by).warnings
        )

    assert "'floor'" in warnings()
    assert "'floor'" not in warnings(by="floor")


def test_an_unknown_member_to_calculate_is_refused_before_the_search(beam, table):
    stages = []
    with pytest.raises(InputError, match="V9"):
        calibrate.size(
            beam,
            "section",
            space={"table": table(BEAMS)},
            calculations=["V9"],
            progress=lambda stage, *_: stages.append(stage),
        )
    assert "Sizing" not in stages


@pytest.mark.parametrize("axes", [{}, {"wind": [10.0, -10.0]}])
def test_the_terminal_names_the_adopted_option_once(beam, table, capsys, axes):
    summarise(calibrate.size(beam, "section", space={"table": table(BEAMS)} | axes, method="form"))
    assert capsys.readouterr().out.count("Adopted") == 1
