"""A scenario gives what the changed study gives alone."""

import csv
from dataclasses import replace

import openpyxl
import pytest

import calibrate
from calibrate import InputError
from calibrate.analyses import sweep
from calibrate.cli import main
from calibrate.cli.summary import summarise
from calibrate.study import stored
from members import SteelColumn

TWO = """
[space]
"R.mean" = [1, 2]
[target]
beta = 3
[[scenario]]
name = "higher"
factors = { gamma_S = 1.8 }
[[scenario]]
name = "wider"
variables = { S = { std = 0.3 } }
target = { pf = 0.01 }
"""
BEAM = """\
method = "form"
target = 3.8
[member]
type = "rc-beam"
code = "EN 1992-1-1:2004"
b = 200
h = 500
axis_distance = 50
fck = 30
fyk = 500
steel_ratio = 0.006
[space]
load_ratio = [0.2, 0.5]
"""


def test_tables_change_key_by_key(study, beta):
    results = study(TWO).run()
    higher, wider = results.scenarios
    assert [each.name for each in (results, higher, wider)] == ["As written", "higher", "wider"]
    found = [each.summary.beta_mean for each in (results, higher, wider)]
    assert found == pytest.approx([beta(1.5), beta(1.8), beta(1.5, 0.3)])
    assert (higher.target, wider.target) == pytest.approx((3, 2.326), abs=1e-3)
    assert (higher.resistance_change, wider.resistance_change) == pytest.approx((0.2, 0))
    assert results.scenario("Wider") is wider
    with pytest.raises(InputError, match="Did you mean 'wider'"):
        results.scenario("widr")


def test_the_terminal_compares_them_without_a_record_for_each_case(study, capsys):
    summarise(results := study(TWO).run())
    from_columns = capsys.readouterr()
    assert all(each.columns is each.columns for each in (results, *results.scenarios))
    summarise(replace(results, scenarios=tuple(map(replace, results.scenarios))))
    assert capsys.readouterr() == from_columns


def test_a_name_that_only_a_scenario_uses_is_not_reported(study, tmp_path, beta):
    (tmp_path / "rows.csv").write_text("S.cov,k\n0.2,1.1")
    scenario = '[[scenario]]\nname = "more"\nmember.design.z = "k*psi*gamma_S*S/R"'
    results = study(f'[space]\ntable = "rows.csv"\n[choices.load]\nwind = {{ psi = 1.2 }}\n{scenario}').run()
    assert results.scenarios[0].case.beta == pytest.approx(beta(1.5 * 1.1 * 1.2))
    assert (results.warnings, results.case.message, results.case.labels) == ((), "", {"load": "wind"})


def test_another_combination_brings_its_own_factors(study):
    free = "[factors]\nxi = 0.9\n[calibration.factors]\ngamma_q = [1, 3]\nxi = [0.7, 1]\n"
    rule = 'loads = { combination = "EN 1990 6.10ab" }'
    results = study(f'{free}[[scenario]]\nname = "a and b"\n{rule}', base=BEAM).run()
    assert list(results.factors) == ["gamma_q"]
    assert results.scenarios[0].factors == study(free, rule, BEAM).run().factors


def test_a_change_that_does_not_arrive_gives_a_warning(study, beta):
    groups = '[[group]]\nname = "steel"\nfactors.gamma_S = 1.6\n[[scenario]]\nname = "x"\n'
    assert "does not reach steel" in study(groups + "factors.gamma_S = 2").run().scenarios[0].warnings[0]
    (reached,) = study(groups + '[[scenario.group]]\nname = "steel"\nfactors.gamma_S = 2').run().scenarios
    assert (reached.case.beta, reached.warnings) == (pytest.approx(beta(2)), ())


def test_editions_with_different_realities_give_a_warning():
    def warnings(**more):
        given = {"section": "CS 300x76", "fy": 250, "slenderness": 80, "load_ratio": 0.4} | more
        first, second = (SteelColumn(code=code, **given) for code in ("NBR 8800:2008", "AISC 360-22"))
        return calibrate.compare(
            calibrate.sweep, first, {"AISC": {"subject": second}}, method="form"
        ).warnings

    assert "not on an equal footing" in warnings()[0]
    assert warnings(reality="NBR 8800:2008") == ()


@pytest.mark.parametrize(
    ("lines", "says"),
    [
        ('name = "As written"', "two scenarios"),
        ("factors.gamma_S = 2", "name: this key is missing"),
        ('name = "x"\nfactor.gamma_S = 2', "Did you mean 'factors'"),
        ('name = "x"\nvariables.S.covv = 2', "scenario 'x'.*Did you mean 'cov'"),
        ('name = "x"\n[space]\ngamma_S = { from = 1, to = 2, count = 600000 }', "1,200,000 cases"),
    ],
)
def test_a_bad_scenario_is_refused(study, lines, says):
    with pytest.raises(InputError, match=says):
        study(f"[[scenario]]\n{lines}").run()


def test_a_run_resumes_in_the_scenario_that_was_interrupted(study, tmp_path, monkeypatch):
    def interrupt(stage, done, total):
        if stage == "wider: Reliability":
            raise KeyboardInterrupt

    whole = study(TWO).run()
    with pytest.raises(KeyboardInterrupt):
        study(TWO).run(checkpoint=tmp_path / "kept", progress=interrupt)
    with pytest.raises(InputError, match="has changed"):
        study(TWO.replace("1.8", "1.9")).run(checkpoint=tmp_path / "kept", resume=True)
    calls, assess = [], sweep.assess
    monkeypatch.setattr(sweep, "assess", lambda *arguments: calls.append(1) or assess(*arguments))
    assert study(TWO).run(checkpoint=tmp_path / "kept", resume=True) == whole
    assert len(calls) == 1


def test_among_rival_factors_the_nearest_to_the_target_is_named(study, tmp_path, capsys):
    path = study(TWO.partition('[[scenario]]\nname = "wider"')[0]).path
    with pytest.raises(SystemExit, match="0"):
        main(["run", str(path), "--out", str(tmp_path / "out"), "--no-report"])
    assert "“higher” keeps β nearest" in capsys.readouterr().out


def test_the_files_hold_every_scenario(study, tmp_path, capsys, monkeypatch):
    results, out = study(TWO).run(), tmp_path / "study-results"
    with pytest.raises(SystemExit, match="0"):
        main(["run", str(tmp_path / "study.toml")])
    assert "nearest" not in capsys.readouterr().out  # "wider" has other statistics
    assert not (out / ".checkpoint").exists()
    with (out / "cases.csv").open(encoding="utf-8-sig") as file:
        assert [row["scenario"] for row in csv.DictReader(file)][::2] == ["As written", "higher", "wider"]
    cells = [x for row in openpyxl.load_workbook(out / "report.xlsx")["Summary"].values for x in row]
    assert {"higher", "Factors that differ", "Material"} <= set(cells)
    with pytest.raises(SystemExit, match="2"):
        main(["report", str(out), "--scenario", "widr"])
    assert "Did you mean 'wider'" in capsys.readouterr().err
    read = stored.read(out / "results.json")
    assert replace(read.scenarios[1], study=None) == replace(results.scenarios[1], study=None)
    monkeypatch.setattr(stored, "_MOST_AT_ONCE", (out / "results.json").stat().st_size - 1)
    assert stored.read(out / "results.json") == read
