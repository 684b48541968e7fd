"""An analysis from outside the package runs from a study file to a workbook."""

import subprocess
import sys
from dataclasses import replace

import openpyxl
import pytest

from calibrate import InputError
from calibrate.analyses.analysis import Analysis, AnalysisTable
from calibrate.analyses.plan import Plan
from calibrate.analyses.registry import ANALYSES
from calibrate.analyses.sweep import assess_batch
from calibrate.study import Study
from calibrate.study.stored import read
from members.input.parameters import parameter
from reports.answers.answer import Answer, Presentation

STUDY = """\
method = "form"
member = { type = "expression", limit_state = "R - S" }
variables.R = { distribution = "normal", mean = 50, std = 4 }
variables.S = { distribution = "normal", mean = 30, std = 3 }
"""
FLEET = STUDY + "fleet = { count = 1000000 }\n"


class FleetTable(AnalysisTable):
    KEY = "fleet"
    NEEDED = "count"

    count: int = parameter("Members that are built", least=1)


def fleet(subject, count, space=None, **options):
    with Plan(subject, space, options) as plan:
        cases = plan.run("Reliability", assess_batch, plan.batches())
        cases = cases.changed(lambda case, _: replace(case, values={"failures": count * case.pf}))
        return plan.results(EXPECTED_FAILURES, cases)


def answer(results):
    return Answer(sentence=f"{results.case.values['failures']:.0f} of the members will fail.")


EXPECTED_FAILURES = Analysis(
    name="expected-failures",
    run=fleet,
    presentation=Presentation(title="Expected failures", answer=answer),
    table=FleetTable,
)


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.setitem(ANALYSES, EXPECTED_FAILURES.name, EXPECTED_FAILURES)

    def load(text):
        (tmp_path / "study.toml").write_text(text)
        return Study.load(tmp_path / "study.toml")

    return load


def first_sheet(folder):
    return " ".join(str(row) for row in openpyxl.load_workbook(folder / "report.xlsx").worksheets[0].values)


def test_its_table_asks_for_it_and_its_answer_opens_the_workbook(load, tmp_path):
    """β = 20/5 = 4, and a million times Φ(−4) is 31.7."""
    load(FLEET).run().write(tmp_path / "first")
    assert "32 of the members will fail." in first_sheet(tmp_path / "first")
    read(tmp_path / "first/results.json").write(tmp_path / "again")
    assert "32 of the members will fail." in first_sheet(tmp_path / "again")


def test_a_scenario_changes_its_table(load):
    results = load(FLEET + '[[scenario]]\nname = "Twice"\nfleet.count = 2000000').run()
    assert results.scenario("Twice").case.values["failures"] == pytest.approx(63.34, abs=0.01)


def test_its_table_is_checked_like_any_other(load):
    with pytest.raises(InputError, match=r"needs this table\. Add it, with count"):
        load('analysis = "expected-failures"\n' + STUDY)
    with pytest.raises(InputError, match=r"fleet\.count: 0 is out of range"):
        load(STUDY + "fleet.count = 0")
    assert (
        "[fleet] has no effect on the analysis check." in load('analysis = "check"\n' + FLEET).run().warnings
    )


def test_its_results_are_refused_where_it_is_not_registered(load, tmp_path, monkeypatch):
    load(FLEET).run().write(tmp_path / "out", report=False)
    monkeypatch.delitem(ANALYSES, EXPECTED_FAILURES.name)
    with pytest.raises(InputError, match="there is no analysis 'expected-failures'"):
        read(tmp_path / "out/results.json")


def test_the_registry_loads_no_slow_library():
    code = "import sys, calibrate.analyses.registry; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"openturns", "scipy.stats", "pandas", "matplotlib"} & set(loaded.split())
