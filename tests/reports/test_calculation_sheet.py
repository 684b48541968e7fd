"""Which case the Calculation sheet shows, and that it ends on the figures of the report."""

import pytest

import calibrate
from calibrate.study.stored import read
from members import RcShear, step
from reports.compose import compose
from reports.render.document import Table, Text
from reports.render.text import shown
from tests.members.core.checker import recompute

SLAB = {"code": "EN 1992-1-1:2004", "b": 1000, "d": 200, "As": 1200, "fck": 30}
LOADED = RcShear(**SLAB, dead=40, live=30)


def sheet(results):
    return next((each.blocks for each in compose(results).sheets if each.name == "Calculation"), None)


def sentences(results):
    return [block.text for block in sheet(results) if isinstance(block, Text)]


def test_a_code_check_shows_its_most_utilised_case(tmp_path):
    results = calibrate.check(LOADED, {"live": [30, 50, 40]})
    assert "The most utilised case: live load = 50 kN." in sentences(results)
    results.write(tmp_path, report=False)
    stored = read(tmp_path / "results.json").groups[0].calculation
    assert stored == results.groups[0].calculation
    assert recompute(stored.parts) == pytest.approx([results.cases[1].checks[0].utilisation])


def test_a_study_of_beta_shows_its_least_safe_case():
    results = calibrate.sweep(LOADED, {"d": [220, 180, 200]}, method="form")
    assert "The case with the least β: d = 180 mm." in sentences(results)
    table = [block for block in sheet(results) if isinstance(block, Table)][-1]
    assert [each.heading for each in table.filled] == [
        "Symbol",
        "Meaning",
        "Formula",
        "Value",
        "Unit",
        "Clause",
    ]
    rows = {row[0]: row for row in zip(*(map(shown, each.values) for each in table.filled), strict=True)}
    assert rows["VEd"] == (
        "VEd",
        "Design shear",
        "γg·Gk + γq·Qk\n= 1.35·40 + 1.5·30",
        "99",
        "kN",
        "EN 1990 6.10: Qk leads",
    )  # 54 + 45


def test_code_that_gives_another_answer_when_followed_gets_no_lines():
    class TwoFaced(RcShear):
        @property
        def resistance(self):
            return 100.0 if isinstance(self.d, float) else 200.0

    assert calibrate.check(TwoFaced(**SLAB, dead=40, live=30)).groups[0].calculation.parts == ()


def test_code_that_cannot_be_followed_costs_the_sheet_alone():
    class Keyed(RcShear):
        def design(self):
            hash(step("d", "Depth", self.d))  # an array has none
            return super().design()

    results = calibrate.check(Keyed(**SLAB, dead=40, live=30))
    assert results.case.checks[0].passed
    assert "The code of this member could not be followed step by step." in sentences(results)
