"""Long work tells how far it has come, and costly cases go in small chunks."""

import time

import pytest

import calibrate
from calibrate.analyses.plan import Plan
from calibrate.cli import console
from calibrate.cli.examples import bundled
from calibrate.study import Study
from members import Expression
from tests.hard_problems import standard

MANY_MODES = Expression(
    limit_state={f"mode{number}": f"a + {number / 100} - x" for number in range(200)},
    variables={"x": {"distribution": "normal", "mean": 0, "std": 1}},
    a=3,
)


def chunk_sizes(member, space, **options):
    return {batch.size for batch in Plan(member, space, options).batches()}


def test_chunks_are_smaller_where_a_case_costs_more():
    column = Study.load(bundled()["natural-fire-protection"]).groups[0].member
    quick, space = standard("a - x1", 1, a=3), {"a": {"from": 1, "to": 180, "step": 1}}
    assert chunk_sizes(column, {"protection_thickness": {"from": 10, "to": 27.9, "step": 0.1}}) == {10}
    assert chunk_sizes(MANY_MODES, space) == {10}
    assert chunk_sizes(quick, space, method="monte-carlo", samples=10**9) == {1}
    assert chunk_sizes(quick, space) == chunk_sizes(quick, space, jobs=2) == {180}


@pytest.mark.parametrize(
    ("analysis", "member", "options", "stage"),
    [
        (calibrate.reliability, MANY_MODES, {"method": "form"}, "Design points of the modes"),
        (calibrate.reliability, standard("3 - x1", 1), {"method": "monte-carlo"}, "Runs of one simulation"),
        (calibrate.response, standard("3 - x1", 1), {"samples": 10**9}, "Blocks of samples"),
    ],
)
def test_one_long_case_reports_from_within(monkeypatch, analysis, member, options, stage):
    def stop_at_stage(told, done, total):
        if told == stage and 0 < done < total:
            raise KeyboardInterrupt

    monkeypatch.setattr("members.core.progress._SECONDS_BETWEEN_REPORTS", -1)
    with pytest.raises(KeyboardInterrupt):
        analysis(member, **options, progress=stop_at_stage)


def test_a_log_gets_lines_while_nothing_reports(monkeypatch, capsys):
    monkeypatch.setattr(console, "_QUIET", 0.01)
    said = ""
    with console.progress() as advance:
        advance("Reliability", 0, 180)
        for _ in range(3000):
            said += capsys.readouterr().err
            if said.count("\n") > 1:
                break
            time.sleep(0.01)
    assert said.count("Reliability: 0 of 180 (0%), after") > 1
