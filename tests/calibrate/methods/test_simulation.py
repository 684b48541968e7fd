"""OpenTURNS' algorithms as methods, against closed forms."""

import numpy as np
import openturns as ot
import pytest
from scipy import integrate, stats

import calibrate
from calibrate.methods import simulation
from members import Expression
from tests.hard_problems import standard

CURVED = "2.5 - x1 + 0.1*x2**2"
EXACT = stats.norm.isf(
    integrate.quad(lambda y: stats.norm.pdf(y) * stats.norm.sf(2.5 + 0.1 * y**2), -9, 9)[0]
)
SIMULATIONS = [
    *((method, "random") for method in ("adaptive", "subset", "directional")),
    *(
        (method, kind)
        for method in ("monte-carlo", "importance")
        for kind in ("random", "lhs", "sobol", "antithetic")
    ),
]


@pytest.mark.parametrize(("method", "sampling"), SIMULATIONS)
@pytest.mark.parametrize("sign", [1, -1])
def test_every_simulation(method, sampling, sign):
    member = standard(f"{sign}e-9*({CURVED})", 2)
    case = calibrate.reliability(member, method=method, sampling=sampling).case
    assert (case.method, case.status) == (method, "ok")
    assert case.beta == pytest.approx(sign * EXACT, abs=0.03)
    assert case.beta_error <= 0.01
    assert case.alpha["x1"] == pytest.approx(-sign, abs=1e-3)


@pytest.mark.parametrize("sign", [1, -1])
def test_sorm_is_breitungs(sign):
    """pf = Φ(−β)/√(1 + βκ), with κ = 0.2."""
    case = calibrate.reliability(standard(f"{sign}e12*({CURVED})", 2), method="sorm").case
    assert case.beta == pytest.approx(sign * stats.norm.isf(stats.norm.sf(2.5) / np.sqrt(1.5)), abs=1e-3)


def test_sorm_refuses_a_corner():
    case = calibrate.reliability(standard("max(2 - x1, 3 - x2)", 2), method="sorm").case
    assert (case.status, case.beta) == ("failed", None)
    assert "kink" in case.message


def test_cornell_needs_only_the_moments():
    variables = {
        "R": {"distribution": "lognormal", "mean": 50, "std": 4},
        "S": {"distribution": "gumbel", "mean": 30, "std": 3},
    }
    results = calibrate.reliability(Expression(limit_state="R - S", variables=variables), method="cornell")
    assert results.case.beta == pytest.approx(20 / 5, abs=0.005)
    assert "only the mean and deviation" in results.warnings[0]


def test_no_failure_gives_a_bound():
    case = calibrate.reliability(standard("7 - x1", 1), method="monte-carlo", samples=10_000).case
    assert (case.beta, case.pf) == (None, None)
    assert case.beta_bound == pytest.approx(stats.norm.isf(1 - 0.05 ** (1 / 10_000)))


def test_a_small_simulation_says_that_it_is_imprecise():
    """The binomial error is √(pf/n)/φ(β) = 0.059."""
    case = calibrate.reliability(standard("2 - x1", 1), method="monte-carlo", samples=2000).case
    assert case.beta_error == pytest.approx(0.06, rel=0.4)
    assert "standard error" in case.message


def test_the_seed_decides_and_openturns_is_left_as_it_was():
    member = standard("2 - x1", 1)
    ot.RandomGenerator.SetSeed(5)
    expected = ot.RandomGenerator.Generate()
    ot.RandomGenerator.SetSeed(5)
    betas = [
        calibrate.reliability(member, method="subset", samples=20_000, seed=seed).case.beta
        for seed in (1, 1, 2)
    ]
    assert betas[0] == betas[1] != betas[2]
    assert ot.RandomGenerator.Generate() == expected


@pytest.mark.parametrize("samples", [100, 1000])
@pytest.mark.parametrize("method", ["subset", "adaptive"])
def test_a_small_simulation_by_levels_answers_at_every_seed(method, samples):
    runs = [
        calibrate.reliability(standard(CURVED, 2), method=method, samples=samples, seed=seed)
        for seed in range(10)
    ]
    assert [each.case.beta for each in runs] == pytest.approx([EXACT] * 10, abs=0.25)
    assert "biased with so few samples" in runs[0].warnings[0]


@pytest.mark.parametrize("method", ["monte-carlo", "importance", "cornell"])
def test_exactly_the_samples_asked_for_are_run(method, monkeypatch):
    sizes, draw = [], simulation.normal_points
    monkeypatch.setattr(simulation, "normal_points", lambda *given: sizes.append(given[2]) or draw(*given))
    calibrate.reliability(standard("1 - x1", 1), method=method, samples=1001)
    assert sum(sizes) == 1001
