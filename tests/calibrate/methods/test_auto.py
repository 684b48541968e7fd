"""The default method, against probabilities known in closed form."""

import json
import tomllib

import numpy as np
import pytest
from scipy import stats

import calibrate
from members import Expression
from tests.hard_problems import HARD, beta_of, standard, tail, total


@pytest.mark.parametrize("name", HARD)
def test_hard_limit_states(name):
    limit_state, count, exact = HARD[name]
    case = calibrate.reliability(standard(limit_state, count)).case
    assert case.beta == pytest.approx(exact, abs=0.03)
    assert 0 < case.beta_error <= 0.01
    assert case.pf == pytest.approx(tail(case.beta))


@pytest.mark.parametrize("count", [2, 5, 37])
@pytest.mark.parametrize("hidden", ["where({} < 3, 10, -1)", "min(10, 90 - 30*{})"])
def test_a_region_behind_a_plateau_is_found(count, hidden):
    """From the mean only x1 is felt, at 5. The other region lies at 3, on a diagonal of the rest."""
    along = f"{total(2, count)}/sqrt({count - 1})"
    case = calibrate.reliability(standard(f"min(5 - x1, {hidden.format(along)})", count)).case
    assert case.beta == pytest.approx(beta_of(tail(3) + tail(5)), abs=0.03)
    assert case.beta_form == pytest.approx(3.0, abs=0.05)


@pytest.mark.parametrize("name", ["two points", "concave", "convex"])
@pytest.mark.slow
def test_the_error_is_honest(name):
    """Of 120 intervals at 95 %, fewer than 106 or all hold the truth one time in 300."""
    limit_state, count, exact = HARD[name]
    member = standard(limit_state, count)
    cases = [calibrate.reliability(member, seed=seed).case for seed in range(120)]
    assert 106 <= sum(abs(case.beta - exact) < 1.96 * case.beta_error for case in cases) < 120


def test_a_disagreement_with_form_is_reported():
    case = calibrate.reliability(standard(*HARD["convex"][:2])).case
    assert case.status == "warning"
    assert "FORM gives 3.00" in case.message


@pytest.mark.parametrize("method", ["auto", "form"])
def test_an_undefined_region_fails_and_its_share_is_told(method):
    """g is negative from 2.75 to 3 and undefined beyond: Φ(−3)/Φ(−2.75) = 45 % of pf."""
    case = calibrate.reliability(standard("sqrt(3 - x1) - 0.5", 1), method=method).case
    assert case.beta == pytest.approx(2.75, abs=0.02)
    assert float(case.message.split("that is ")[1].split(" %")[0]) == pytest.approx(45.3, abs=2)


@pytest.mark.parametrize(("limit_state", "side"), [("3 - U", 1), ("U - 3", -1)])
def test_an_event_that_cannot_happen_gives_a_bound(limit_state, side):
    """No hit in a million samples: p < 3.0e-6 at 95 %."""
    member = Expression(
        limit_state=limit_state, variables={"U": {"distribution": "uniform", "lower": 0, "upper": 1}}
    )
    case = calibrate.reliability(member).case
    assert (case.beta, case.pf, case.status) == (None, None, "warning")
    assert case.beta_bound == pytest.approx(side * beta_of(3e-6), abs=0.01)


def test_an_index_past_underflow_is_a_bound():
    case = calibrate.reliability(standard("100 - x1", 1)).case
    assert (case.beta, case.pf, case.beta_bound) == (None, None, 37.0)


def test_a_case_that_cannot_be_solved_keeps_its_row():
    results = calibrate.sweep(standard("sqrt(a) - x1", 1, a=1), {"a": [4, -1, 9]}, method="form")
    assert [case.status for case in results.cases] == ["ok", "failed", "ok"]
    assert [case.beta for case in results.cases] == [pytest.approx(2), None, pytest.approx(3)]
    assert "not a number" in results.cases[1].message
    assert "1 of 3 cases could not be solved" in results.warnings[0]


def test_the_public_benchmark(outside_data):
    """The RPRepo problems at hand, against their reference indices."""
    studies = sorted(outside_data("acceptance/methods").glob("rp*.toml"))
    assert studies
    for path in studies:
        study = tomllib.loads(path.read_text())
        reference = json.loads(path.with_suffix(".expect.json").read_text())["values"]["cases.0.beta"][0]
        member = Expression(limit_state=study["member"]["limit_state"], variables=study["variables"])
        assert calibrate.reliability(member).case.beta == pytest.approx(reference, abs=0.05), path.stem


def test_each_mode_and_the_system():
    """Two independent modes: pf = 1 − Φ(2)·Φ(2.2)."""
    case = calibrate.reliability(standard({"a": "2 - x1", "b": "1e6*(2.2 - x2)"}, 2)).case
    exact = beta_of(1 - np.prod(stats.norm.cdf([2, 2.2])))
    assert case.beta == pytest.approx(exact, abs=0.025)
    assert case.beta_form == pytest.approx(exact, abs=2e-3)
    assert {name: mode.beta for name, mode in case.modes.items()} == pytest.approx(
        {"a": 2, "b": 2.2}, abs=0.02
    )


def test_many_skewed_variables():
    """A sum of exponentials is a gamma variable. FORM gives 7.2, and sampling at its point alone fails."""
    variables = {f"x{number}": {"distribution": "exponential", "mean": 1} for number in range(1, 101)}
    case = calibrate.reliability(Expression(limit_state=f"145 - {total(1, 100)}", variables=variables)).case
    assert case.method == "auto"
    assert case.beta == pytest.approx(beta_of(stats.gamma.sf(145, 100)), abs=0.03)
