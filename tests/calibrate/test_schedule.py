"""The schedule joins the cases of each member. The cases are made by hand, so each figure is known."""

from dataclasses import replace

import numpy as np
import pytest

import calibrate
from calibrate.analyses.schedule import governing_ranks, schedule
from calibrate.results import Results
from calibrate.space import Space, Template
from calibrate.study.stored import read
from members import Caution, SteelBeam
from reports.records.checks import Check
from reports.records.results import Case, ScheduleRow


def case(name, used, **fields):
    check = Check("Bending", "", 1.0, 1.0, "", used, used is not None and used <= 1)
    return Case(name=name, member=name[0], checks=(check,), **fields)


def rows(*cases):
    results = Results(analysis="reliability", cases=cases)
    return schedule(results, governing_ranks(results))


def test_a_member_has_its_greatest_utilisation_and_its_least_beta():
    cases = case("A1", 0.9, beta=3.5), case("B1", 0.2, beta_bound=6.0), case("A2", 0.7, beta=3.1)
    assert rows(*cases) == {
        "A": ScheduleRow(utilisation=0.9, beta=3.1, case="A2", verdict="passes"),
        "B": ScheduleRow(utilisation=0.2, beta_bound=6.0, case="B1", verdict="passes"),
    }


@pytest.mark.parametrize(
    ("other", "utilisation", "beta", "verdict"),
    [
        (case("A2", 0.1, status="failed"), 0.9, None, "passes"),
        (case("A2", None, beta=4.0), None, 3.5, "fails"),
        (case("A2", 0.1, beta=5.0, not_checked="Too slender."), None, None, "not checked"),
        (case("A2", 1.2, beta=5.0, not_checked="Too slender."), 1.2, None, "fails"),
    ],
)
def test_no_case_is_hidden_by_the_others(other, utilisation, beta, verdict):
    row = ScheduleRow(utilisation=utilisation, beta=beta, case="A2", verdict=verdict)
    assert rows(case("A1", 0.9, beta=3.5), other) == {"A": row}


def test_two_groups_keep_their_members_apart():
    cases = case("A", 0.5, group="beams"), case("A", 1.5, group="columns"), case("B", 0.5, group="beams")
    assert list(rows(*cases)) == ["beams: A", "columns: A", "B"]


def test_a_study_with_no_table_has_no_schedule():
    assert rows(replace(case("A", 0.5), member="")) is None


class LightBeam(SteelBeam):
    def design(self):
        design = super().design()
        heavy = Caution("The steel is too strong.", np.greater(self.fy, 300), not_checked=True)
        return replace(design, cautions=[heavy])


BEAM = {"code": "NBR 8800:2008", "section": "CS 300x76", "dead": 40}


@pytest.fixture
def space(tmp_path):
    (path := tmp_path / "beams.csv").write_text("name,fy,live\nV1,250,60\nV2,345,60\nV3,250,90\n")
    return Space(table=path)


def test_a_member_outside_its_model_is_not_checked_and_the_run_goes_on(space, tmp_path):
    results = calibrate.sweep(Template(LightBeam, BEAM), space, target=3.0, method="form")
    assert [row.verdict for row in results.schedule.values()] == ["passes", "not checked", "passes"]
    assert results.schedule["V2"].beta is None
    assert results.to_frame()["passed"].tolist() == [True, False, True]
    assert not LightBeam(**BEAM, fy=345, live=60).check().passed
    results.write(tmp_path / "out", report=False)
    assert read(tmp_path / "out" / "results.json").schedule == results.schedule


@pytest.mark.parametrize(
    ("parameter", "between", "case"), [("fy", [100, 600], "V3"), ("dead", [5, 400], "V3")]
)
def test_after_a_search_the_most_demanding_solution_governs(tmp_path, parameter, between, case):
    """The most live load needs the strongest steel, and allows the least dead load."""
    (path := tmp_path / "beams.csv").write_text("name,live\nV1,60\nV3,90\nV2,50\n")
    beam = Template(SteelBeam, BEAM | {"fy": 250})
    results = calibrate.inverse(beam, parameter, between, target=3.0, space=Space(table=path), method="form")
    calculation = results.groups[0].calculation
    assert (calculation.case, calculation.chosen_by) == (case, "solution")
