"""The report that an engineer signs: both verdicts, the schedule, the calculations and the client's copy."""

import json
from pathlib import Path

import openpyxl
import pytest

import calibrate
from calibrate.space import Space, Template
from calibrate.study import Study
from calibrate.study.stored import read
from members import InputError, SteelBeam, SteelColumn
from reports import overview
from reports.compose import compose
from reports.language import say, speaking
from reports.records.checks import Check
from reports.records.results import Case
from reports.render.document import Table, Text, value_of
from reports.render.text import shown
from reports.sheets.summary import brief

PASSING, FAILING = (Check("Bending", "", used, 1.0, "", used, used <= 1) for used in (0.5, 1.5))
TOO_SLENDER = "The column is too slender."
STUDY = """
method = "form"
target = 3.0
[member]
type = "steel-beam"
code = "NBR 8800:2008"
section = "CS 300x76"
fy = 250
dead = 40
[space]
table = "beams.csv"
wind = [0, 20]
[report]
"""


def tone(report):
    """The colour of the banner, as the workbook's first matching rule gives it."""
    [banner] = [x for x in report.document.sheets[0].blocks if isinstance(x, Text) and x.style == "banner"]
    return next((x for words, x in banner.tones.items() if value_of(banner.text).startswith(words)), None)


@pytest.mark.parametrize(
    ("case", "banner", "colour"),
    [
        ({"beta": 4.0}, "Target met: the member reaches β = 3.80. Code met: the check passes.", "good"),
        ({"beta": 3.0}, "Target missed: the member is below β = 3.80. Code met: the check passes.", "bad"),
        (
            {"beta": 4.0, "checks": (FAILING,)},
            "Code not met: a failure in 1 of 1 check. Target met: the member reaches β = 3.80.",
            "bad",
        ),
        (
            {"beta": 4.0, "not_checked": TOO_SLENDER},
            "Not checked: the member is outside the range of its model, so its figures are not valid. "
            "Incomplete: the member is without a verdict.",
            "unsure",
        ),
    ],
)
def test_the_banner_has_both_verdicts_everywhere(make, case, banner, colour):
    cases = [Case(name="P1", **{"checks": (PASSING,)} | case)]
    report, results = make.report(cases, target=3.8), make.results(cases, target=3.8)
    assert (report.texts("banner"), tone(report)) == ([banner], colour)
    assert banner in [shown(x.text) for x in brief(results).blocks if isinstance(x, Text)]
    assert banner in overview(results)


@pytest.mark.parametrize("analysis", ["check", "reliability", "inverse"])
def test_a_case_that_is_not_checked_never_reads_as_passing(make, analysis):
    cases = [Case(name=name, beta=4.0, checks=(PASSING,), not_checked=TOO_SLENDER) for name in "AB"]
    report = make.report(cases, analysis, target=3.8, parameter="fy" if analysis == "inverse" else None)
    cells = {shown(x) for table in report.tables.values() for each in table.columns for x in each.values}
    assert "Not checked" in cells
    assert not cells & {"Passes", "Meets target"}
    assert "meet the code" not in report.texts("lead")[0]


def test_a_search_with_no_solution_still_shows_its_failed_check(make):
    report = make.report(
        [Case(name="P1", beta=1.0, checks=(FAILING,))], "inverse", target=3.8, parameter="fy"
    )
    assert report.facts["Code utilisation"] == 1.5
    assert report.texts("banner")[0].startswith("Code not met")


@pytest.fixture
def run(tmp_path):
    (tmp_path / "beams.csv").write_text("name,live\nV1,60\n=V2,300\n101,50\n")

    def run(report=""):
        (tmp_path / "study.toml").write_text(STUDY + report)
        return Study.load(tmp_path / "study.toml").run()

    return run


def texts(results, sheet):
    [page] = [each for each in compose(results).sheets if each.name == sheet]
    return [shown(block.text) for block in page.blocks if isinstance(block, Text)]


def test_the_schedule_has_a_row_for_each_member(run):
    results = run()
    tables = [block for block in compose(results).sheets[0].blocks if isinstance(block, Table)]
    reasons, schedule = ({x.heading: [*map(value_of, x.values)] for x in each.filled} for each in tables[:2])
    assert schedule["Member"] == ["V1", "=V2", "101"]
    assert schedule["Section"] == ["CS 300x76"] * 3
    assert schedule["Code"] == ["Passes", "Fails", "Passes"]
    assert schedule["Verdict"] == ["Meets target", "Below target", "Meets target"]
    assert schedule["β (50 years)"] == [row.beta for row in results.schedule.values()]
    assert reasons["Reason"] == [f"Bending: {results.schedule['=V2'].utilisation:.2f}."]


def test_the_named_members_are_calculated_in_their_governing_case(run):
    results = run('calculations = ["v1", 101]')
    assert [each.case for each in results.groups[0].calculations] == ["V1, wind = 20", "101, wind = 20"]
    said = texts(results, "Calculation")
    assert said.count("Section: CS 300x76.") == 2
    assert "Governing combination: NBR 8681: Qk leads." in said
    assert len(run('calculations = "all"').groups[0].calculations) == 3


def test_an_unknown_member_is_refused_before_any_work(run, monkeypatch):
    monkeypatch.setattr("calibrate.analyses.sweep.assess", None)
    with pytest.raises(InputError, match=r"report.calculations.*'V9' is not known"):
        run('calculations = ["V9"]')


def test_a_solved_value_is_no_input():
    beam = SteelBeam(code="NBR 8800:2008", section="CS 300x76", fy=250, dead=40, live=60)
    for parameter, symbol in (("fy", "fy"), ("live", "Qk")):
        results = calibrate.inverse(beam, parameter, [50, 400], target=3.0, method="form")
        lines = {x.symbol: x for part in results.groups[0].calculation.parts for x in part.lines}
        assert (lines[symbol].source, lines["Gk"].source) == ("Found by this analysis", "Input")


def test_a_client_gets_a_short_report_with_no_formulas(run, tmp_path):
    given = 'detail = "client"\ndate = 2026-03-02\nrevision = 2\nchecked_by = "=Ana"\nregistration = "CREA 1"'
    run(given).write(tmp_path / "out")
    book = openpyxl.load_workbook(tmp_path / "out" / "report.xlsx")
    printed = [sheet.title for sheet in book if sheet.sheet_state == "visible"]
    assert printed == ["Summary", "Inputs", "Statistics", "Calculation", "Method"]
    assert not [x for sheet in book for row in sheet.iter_rows() for x in row if x.data_type == "f"]
    first = {x for row in book["Summary"].iter_rows(values_only=True) for x in row}
    assert first >= {"2026-03-02", "2", "=Ana", "CREA 1", "=V2", "Signatures", "Left out"}
    assert read(tmp_path / "out" / "results.json").for_client


def test_an_nbr_code_shows_its_own_symbols_and_stores_the_common_ones(run, tmp_path):
    results = run()
    [page] = [each for each in compose(results).sheets if each.name == "Calculation"]
    shown_text = str([each.columns for each in page.blocks if isinstance(each, Table)])
    assert "MSd/MRd" in shown_text
    assert "MEd" not in shown_text
    results.write(tmp_path / "out", report=False)
    assert "MEd" in json.dumps(json.loads(Path(tmp_path / "out" / "results.json").read_text())["groups"])


@pytest.mark.parametrize(
    ("subject", "start"),
    [("área de aço", "A área de aço"), ("cobrimento", "O cobrimento"), ("γq", "O valor de γq")],
)
def test_a_portuguese_name_gets_its_article(subject, start):
    with speaking("pt-BR"):
        said = say("The {subject} that gives {goal} is {value}.", subject=subject, goal="β = 3", value="1")
    assert said == f"{start} que dá β = 3 é 1."


def test_a_case_keeps_the_name_of_its_load_case(make):
    cases = [Case(name=f"C1, wind = {name}", inputs={"wind": 9.5}, beta=3.0) for name in ("WX", "-WX", "9.5")]
    assert make.report(cases).columns("Governing cases")["Case"] == [case.name for case in cases]


def test_the_schedule_in_fire_has_the_least_critical_temperature(tmp_path):
    (path := tmp_path / "columns.csv").write_text("name,length\nP1,3000\n")
    given = {"code": "NBR 14323:2013", "section": "CS 300x76", "fy": 250, "dead": 300, "time": 10}
    results = calibrate.check(Template(SteelColumn, given), Space({"live": [100, 900, 500]}, table=path))
    [table] = [x for x in compose(results).sheets[0].blocks if isinstance(x, Table) and x.title == "Schedule"]
    columns = {each.heading: each.values[0] for each in table.filled}
    assert columns["θcr [°C]"] == results.cases[1].values["critical_temperature"]
    assert columns["Am [1/m]"] == results.cases[1].values["section_factor"]
