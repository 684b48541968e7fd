"""Indices are the closed form for normal R − S: (10 − 4 − load)/√2."""

import json
import math

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import calibrate
from calibrate import InputError
from calibrate.study import Study
from calibrate.study.schema import read_study
from members import SteelColumn

MARGIN = """\
title = "Vão"
method = "form"

[member]
type = "expression"
limit_state = "R - S - load"
load = 0.5

[variables]
R = { distribution = "normal", mean = 10, std = 1 }
S = { distribution = "normal", mean = 4, std = 1.0 }
"""
BETA = 5.5 / math.sqrt(2)
COLUMN = 'type = "steel-column", code = "NBR 8800:2008", section = "CS 300x76", fy = 250, length = 3000'
BEAM = 'type = "rc-beam", code = "NBR 6118:2014", b = 200, h = 500, axis_distance = 50, fck = 30, fyk = 500'
GROUPS = f"""
[[group]]
name = "steel"
weight = 3
member = {{ {COLUMN} }}
variables = {{ live = {{ std = 20 }} }}
target = {{ beta = 3.2 }}

[[group]]
name = "concrete"
member = {{ {BEAM} }}
factors = {{ gamma_g = 1.2 }}
space = {{ steel_ratio = [0.004, 0.008] }}
"""


@pytest.fixture
def load(tmp_path):
    def load(content):
        (path := tmp_path / "study.toml").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        return Study.load(path)

    return load


@pytest.mark.parametrize(
    "content",
    [
        *(MARGIN.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        MARGIN.replace("\n", "\r\n"),
        MARGIN.replace("\n", "\r"),
        MARGIN.replace(" = ", "\u00a0=\u00a0"),
        MARGIN.replace('"Vão"', "“Vão”"),
        MARGIN.replace("0.5", "0,5 # kN").replace("1.0", "1,0").replace("10,", "10,0,"),
        MARGIN.replace("0.5", '"0,5"'),
        MARGIN.replace('"form"', '" FORM "').replace("normal", "Normal").replace("expr", "EXPR"),
    ],
)
def test_a_study_reads_the_same_however_it_is_saved(load, content):
    results = load(content).run()
    assert (results.title, results.case.beta) == ("Vão", pytest.approx(BETA, abs=1e-5))


def test_a_study_is_the_python_call(load):
    text = f'method = "form"\ntarget = 3\nmember = {{ {COLUMN} }}\nspace = {{ load_ratio = [0.2, 0.6] }}'
    member = SteelColumn(code="NBR 8800:2008", section="CS 300x76", fy=250, length=3000, load_ratio=0.2)
    direct = calibrate.sweep(member, {"load_ratio": [0.2, 0.6]}, target=3, method="form")
    assert load(text).run().cases == direct.cases


def test_correlation_report_and_the_record_of_the_run(load, tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "loads.csv").write_text("load\n2\n")
    extra = "[[correlation]]\nbetween = ['R', 'S']\npearson = 0.5\n[report]\nproject = 2024\n"
    study = load("seed = 7\n" + MARGIN + extra + "[space]\ntable = 'data\\loads.csv'")
    results = study.run()
    assert results.case.beta == pytest.approx(4, abs=1e-5)  # the variance is 1 + 1 − 2·0.5
    assert (results.report, results.seed) == ({"project": "2024"}, 7)
    assert results.versions["data\\loads.csv"].startswith("SHA-256 ")
    assert read_study(json.loads(json.dumps(results.study))).model_dump() == study.file.model_dump()
    assert results.study["analysis"] == "reliability"


def test_a_catalogue_is_found_beside_the_study(load, tmp_path):
    (tmp_path / "mine.csv").write_text("name,d,bf,tw,tf\nP1,310,300,8,12\n")
    given = COLUMN.replace("CS 300x76", "P1")
    [group] = load(f'member = {{ {given}, load_ratio = 0.5, catalogue = "mine.csv" }}').groups
    assert group.member.build().section.d == 310


def test_a_table_that_the_analysis_ignores_is_warned_of(load):
    results = load('analysis = "check"\n' + MARGIN + "[target]\nbeta = 3").run()
    assert results.warnings == ("[target] has no effect on the analysis check.",)
    results = load('analysis = "check"\nspace.load_ratio = 0.5\n' + GROUPS).run()
    assert [text.split()[0] for text in results.warnings] == ["[target]", "[variables]"]


def test_the_analysis_follows_from_its_table(load):
    text = MARGIN + "[target]\nbeta = 3\n[inverse]\nparameter = 'load'\nbetween = [0, 5]"
    assert load(text).run().case.solution == pytest.approx(6 - 3 * math.sqrt(2), abs=1e-3)


def test_groups_take_what_they_can_use_and_their_own_comes_first(load):
    shared = "[factors]\ngamma_g = 1.3\ngamma_c = 1.6\n[variables]\nlive = { bias = 0.9, cov = 0.3 }\n"
    steel, concrete = load(shared + "[space]\nload_ratio = [0.2, 0.5]\nfy = [300]\n" + GROUPS).groups
    columns, beams = (each.space.situations(each.member) for each in (steel, concrete))
    assert columns[0].member.factors == {"gamma_g": 1.3}
    assert beams[0].member.factors == {"gamma_g": 1.2, "gamma_c": 1.6}
    assert columns[0].member.variables["live"].given() == {"bias": 0.9, "std": 20}
    assert beams[0].member.variables == {}  # a beam has no variable of that name
    assert [each.inputs for each in columns] == [{"load_ratio": ratio, "fy": 300} for ratio in (0.2, 0.5)]
    assert [tuple(each.inputs.values()) for each in beams][:2] == [(0.2, 0.004), (0.2, 0.008)]
    assert (steel.weight, steel.target.value, concrete.target) == (3, 3.2, None)


def test_groups_share_a_member_and_formulas_take_only_the_names_they_mention(load):
    groups = "[[group]]\nmember.load = 1\n[[group]]\nmember.limit_state = 'R - 5 - load'\n"
    correlation = "[[correlation]]\nbetween = ['R', 'S']\npearson = 0.5\n"
    results = load(MARGIN + correlation + groups).run()
    assert [case.beta for case in results.cases] == pytest.approx([5, 4.5], abs=1e-5)
    assert {case.status for case in results.cases} == {"ok"}


@pytest.mark.parametrize(
    ("content", "says"),
    [
        ("format = 2\nnovelty = 1", "format: 2 is past .* format 1"),
        ("", "member: .*needs a type"),
        (MARGIN.replace("title", "titel"), "Did you mean 'title'"),
        (MARGIN.replace("[variables]", "[variabels]"), "Did you mean 'variables'"),
        (MARGIN.replace("expression", "expresion"), "member.type: .*Did you mean 'expression'"),
        (MARGIN.replace("mean = 4", "maen = 4"), "variables.S.maen: .*Did you mean 'mean'"),
        (MARGIN.replace("0.5", "1,234"), "load: .*1,234"),
        (MARGIN.replace("0.5", "nan"), "member.load: nan is out of range"),
        (MARGIN.replace("0.5", "0x" + "f" * 9000), "member.load: this whole number is too large"),
        (MARGIN.replace("0.5", "9" * 9000), "thousands of digits"),
        (MARGIN.replace("0.5", "3 m"), "line 7: 'load = 3 m' .*in quotes"),
        (MARGIN + "[member]", "line 12: .*twice"),
        (MARGIN + "[space]\nload = [0,2, 0,4]", r"line 13: the commas of \[0,2, 0,4\] are ambiguous"),
        (MARGIN + '[space]\ntable = "data\\beams.csv"', "Write / instead"),
        (MARGIN + "[space]\nload = [1, 1,5, 2]", "ambiguous"),
        (MARGIN + '[space]\ntable = "none.csv"', "none.csv: there is no such file"),
        (MARGIN + "[target]\nbeta = 3\nmethod = 'auto'", "target.method: .*top of the file"),
        (MARGIN + "[target]\nbta = 3", "target.bta: .*Did you mean 'beta'"),
        (MARGIN + "[report]\nclinet = 'A'", "report.clinet: .*Did you mean 'client'"),
        (MARGIN + "[inverse]\nparameter = 'load'\nbetween = 3", "inverse.between"),
        ('analysis = "calibration"\n' + MARGIN, "calibration: .*needs this table"),
        ("seed = -1\n" + MARGIN, "seed: -1 is out of range"),
        ("fy = 250\n" + MARGIN, r"fy: .*move it under \[member\]"),
        ("space = 3\n" + MARGIN, "space: it must be a table"),
        (f"member = {{ {COLUMN}, gamma_g = 1 }}", r"member.gamma_g: .*move it to \[factors\]"),
        (
            "[factors]\ngama_c = 1\n" + GROUPS,
            "factors.gama_c: no group has a use for it. Did you mean 'gamma_c'",
        ),
        (GROUPS.replace("fck", "fkc"), "group 'concrete': member.fkc"),
        (GROUPS.replace("weight", "wieght"), "group.1.wieght: .*Did you mean 'weight'"),
        (MARGIN + "".join(f"x{n} = {{ mean = 1 }}\n" for n in range(199)), "201 variables .*limit of 200"),
        ("a = " + "[" * 5000 + "]" * 5000, "limit of 20 levels"),
        ("a" + ".a" * 50_000 + " = 1", "limit of 20 levels"),
        ("a" + ".a" * 30 + " = 1", "limit of 20 levels"),
        (bytes(range(256)), "not text"),
        (b"PK\x03\x04", "a workbook, not a study"),
    ],
    ids=lambda value: repr(value)[-30:],
)
def test_bad_studies_name_the_file_the_key_and_the_fix(load, content, says):
    with pytest.raises(InputError, match=f"study.toml.*{says}"):
        load(content).run()


KEYS = [
    *("format", "title", "analysis", "samples", "seed", "target", "group", "correlation", "report", "space"),
    *(
        "factors",
        "factors.phi",
        "variables.T",
        "variables.T.cov",
        "variables.T.point_in_time",
        "member.design",
    ),
    *("space.load", "space.load.values", "space.table", "space.'R.mean'", "space.'R.distribution'"),
    *(
        "target.beta",
        "target.rule",
        "correlation.between",
        "group.member",
        "group.space.load",
        "group.target",
    ),
]
VALUES = [
    "0",
    "-1",
    "2.5",
    "true",
    "''",
    "'x'",
    "[]",
    "[1, 'x']",
    "[[1]]",
    "[{}]",
    "{}",
    "{ a = 1 }",
    "2024-01-01",
]


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=120)
@given(st.sampled_from(KEYS), st.sampled_from(VALUES))
def test_any_value_under_any_key_gives_results_or_a_message(load, key, value):
    text = f"""{key} = {value}
        member.type = "expression"
        member.limit_state = "R - load"
        member.load = 1
        variables.R = {{ distribution = "normal", mean = 3, std = 1 }}
        method = "form"
    """
    try:
        assert load(text).run().cases
    except InputError as error:
        assert "study.toml" in error.place
