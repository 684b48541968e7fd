"""Calibration, against direct minimisation of an index that is known in closed form."""

from itertools import product

import numpy as np
import pytest
from scipy import optimize, stats

import calibrate
from calibrate import Group, InputError
from calibrate.analyses.calibration.objectives import Goal
from calibrate.analyses.calibration.optimum import Optimiser
from members import Expression, RcBeam

RATIOS, WEIGHTS = np.array([0.1, 0.3, 0.5, 0.8]), np.array([0.1, 0.4, 0.3, 0.2])
SPACE = {"a": {"values": RATIOS.tolist(), "weights": WEIGHTS.tolist()}}
FREE = {"gamma_g": (1.0, 2.0), "gamma_q": (1.0, 3.0)}
PENALTIES = {
    "least-squares": lambda beta: (beta - 3.5) ** 2,
    "lind": lambda beta: 4.35 * (beta - 3.5) - 1 + np.exp(-4.35 * (beta - 3.5)),
    "log-pf": lambda beta: np.log10(stats.norm.sf(beta) / stats.norm.sf(3.5)) ** 2,
}


def member(limit_state="z*R - (1-a)*G - a*Q", cov=0.08, **more):
    spreads = {"R": cov, "G": 0.1, "Q": 0.35}
    return Expression(
        limit_state=limit_state,
        design={"z": "((1-a)*gamma_g*G + a*gamma_q*Q) / (phi*R)"},
        variables={
            name: {"distribution": "normal", "mean": 1, "cov": each} for name, each in spreads.items()
        },
        factors={"gamma_g": 1.35, "gamma_q": 1.5, "phi": 0.9},
        a=0.5,
        **more,
    )


def required(x):
    return ((1 - RATIOS) * x[0] + RATIOS * x[1]) / 0.9


def exact(x, cov=0.08):
    z = required(x)
    return (z - 1) / np.sqrt((cov * z) ** 2 + (0.1 * (1 - RATIOS)) ** 2 + (0.35 * RATIOS) ** 2)


def best(cost, **more):
    return optimize.minimize(cost, [1.35, 1.9], method="SLSQP", tol=1e-13, **more).x


def run(subject=None, factors=FREE, **more):
    settings = {"target": 3.5, "space": SPACE, "method": "form"} | more
    return calibrate.calibrate_factors(subject or member(), factors, **settings)


@pytest.mark.parametrize("objective", PENALTIES)
def test_each_objective(objective):
    x = best(lambda x: WEIGHTS @ PENALTIES[objective](exact(x)))
    results = run(objective=objective)
    assert list(results.factors.values()) == pytest.approx(x, abs=3e-4)
    assert results.after.objective == pytest.approx(WEIGHTS @ PENALTIES[objective](exact(x)), rel=1e-3)
    assert results.before.beta_mean == pytest.approx(WEIGHTS @ exact([1.35, 1.5]))
    assert [case.beta_before for case in results.cases] == pytest.approx(exact([1.35, 1.5]))
    assert not results.warnings


def test_what_the_change_costs():
    results = run()
    ratio = required(list(results.factors.values())) / required([1.35, 1.5])
    assert results.groups[0].resistance_change == pytest.approx(WEIGHTS @ ratio - 1)


@pytest.mark.parametrize(("method", "tolerance"), [("form", 5e-4), ("auto", 0.01)])
def test_a_floor_holds_for_every_case(method, tolerance):
    floor = {"type": "ineq", "fun": lambda x: exact(x) - 3.48}
    x = best(lambda x: WEIGHTS @ (exact(x) - 3.5) ** 2, constraints=floor)
    results = run(beta_min=3.48, method=method)
    assert run().after.beta_min < 3.47 < 3.4799 < results.after.beta_min
    assert list(results.factors.values()) == pytest.approx(x, abs=tolerance)


def test_a_floor_out_of_reach_is_reported():
    results = run(beta_min=8.0)
    assert results.factors == {"gamma_g": 2.0, "gamma_q": 3.0}
    assert any("beta_min = 8 is not met" in warning for warning in results.warnings)


def test_rounding_takes_the_best_neighbour_not_the_nearest():
    def cost(x, target):
        return WEIGHTS @ (exact(x) - target) ** 2

    not_nearest = 0
    for target in np.arange(3.0, 3.9, 0.1):
        results = run(target=target, round_to=0.1)
        x, rounded = (np.array(list(each.values())) for each in (results.factors, results.factors_rounded))
        neighbours = product(*zip(np.floor(10 * x) / 10, np.ceil(10 * x) / 10, strict=True))
        assert rounded == pytest.approx(min(neighbours, key=lambda each: cost(each, target)))
        assert [case.beta for case in results.cases] == pytest.approx(exact(rounded))
        not_nearest += not np.allclose(rounded, x.round(1))
    assert not_nearest


def test_rounding_keeps_to_the_floor():
    assert run(round_to=0.25).after.beta_min < 3.45 <= run(round_to=0.25, beta_min=3.45).after.beta_min


def test_groups_have_their_own_weights_and_targets():
    groups = [
        Group(member(), SPACE, "timber", weight=3),
        Group(member(cov=0.12), {"a": RATIOS.tolist()}, "masonry", weight=1, target=3.0),
    ]
    x = best(lambda x: 3 * WEIGHTS @ (exact(x) - 3.5) ** 2 + np.mean((exact(x, 0.12) - 3.0) ** 2))
    results = run(groups, space=None)
    assert list(results.factors.values()) == pytest.approx(x, abs=3e-4)
    assert [group.target for group in results.groups] == [3.5, 3.0]


def test_the_current_level_as_the_target():
    results = run(target={"rule": "current"})
    assert results.target == pytest.approx(WEIGHTS @ exact([1.35, 1.5]))
    assert results.after.beta_std < results.before.beta_std / 3


def test_auto_meets_the_generalised_index_and_repeats():
    """g fails on either side, so pf is twice FORM's: the target 3.5 is a first-order index of 3.68."""
    variables = {"x": {"distribution": "normal", "mean": 0, "std": 1}}
    both_ways = Expression(limit_state="gamma - abs(x)", variables=variables, factors={"gamma": 2.0})
    first, again = (run(both_ways, {"gamma": (1, 6)}, space=None, method="auto") for _ in range(2))
    assert first.factors["gamma"] == pytest.approx(stats.norm.isf(stats.norm.sf(3.5) / 2), abs=0.02)
    assert first.case.beta == pytest.approx(3.5, abs=0.005)
    assert first == again


def test_factors_that_matter_only_as_a_product():
    results = run(factors=FREE | {"phi": (0.6, 1.0)})
    assert "gamma_g, gamma_q, phi cannot be told apart" in results.warnings[0]
    assert results.after.objective == pytest.approx(run().after.objective, rel=1e-3)


def test_the_optimiser_does_not_stall_where_a_combination_takes_over():
    """Gauss–Newton stops on that kink at 0.0082. The judge is differential evolution on the closed form."""
    r, w = np.array(list(product((0.2, 0.5, 0.8), (0, 0.2)))).T
    G, Q, W = (1 - r) * (1 - w), r * (1 - w), w

    class Closed:
        def __call__(self, x):
            gamma_g, gamma_q, gamma_w, psi_q, psi_w = x
            z = gamma_g * G + np.maximum(gamma_q * Q + psi_w * gamma_w * W, gamma_w * W + psi_q * gamma_q * Q)
            return (z - 1) / np.sqrt((0.08 * z) ** 2 + (0.1 * G) ** 2 + (0.3 * Q) ** 2 + (0.3 * W) ** 2)

        def jacobian(self, x):
            return np.transpose([(self(x + step) - self(x - step)) / 2e-3 for step in 1e-3 * np.eye(5)])

    beta, goal = Closed(), Goal("least-squares", np.full(6, 3.5), np.ones(6))
    present, bounds = np.array([1.4, 1.4, 1.4, 0.5, 0.6]), np.array([[1, 1, 1, 0.2, 0.2], [2, 3, 3, 1, 1]])
    found = Optimiser(beta, goal, present, bounds).solve([present])
    least = optimize.differential_evolution(lambda x: goal.value(beta(x)), bounds.T, rng=0).fun
    assert goal.value(beta(found)) == pytest.approx(least, rel=0.01)


def test_a_factor_on_its_bound():
    results = run(factors=FREE | {"gamma_q": (1.0, 1.7)})
    assert results.factors["gamma_q"] == 1.7
    assert "gamma_q rests on its upper bound" in results.warnings[0]


def test_a_factor_with_no_effect_stays_where_it_was():
    beam = RcBeam(
        code="NBR 6118:2014", b=200, h=500, axis_distance=50, As=800, fck=30, fyk=500, load_ratio=0.3
    )
    results = run(beam, {"gamma_q": (1, 3), "psi_w": (0, 1)}, space=None)
    assert results.factors["psi_w"] == pytest.approx(0.6, abs=0.01)
    assert "psi_w has no effect" in results.warnings[0]


def test_a_failed_case_stops_the_claim():
    results = run(member("z*R - (1-a)*G - a*Q + 0*sqrt(a - 0.2)"))
    assert (results.factors, results.after) == (None, None)
    assert [case.status for case in results.cases] == ["failed", "ok", "ok", "ok"]
    assert "No factors are proposed" in results.warnings[0]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"factors": {"gama_q": (1, 2)}}, "Did you mean 'gamma_q'"),
        ({"factors": {"gamma_q": (2, 1)}}, "lower bound first"),
        ({"factors": {}}, "name from 1"),
        ({"space": {"gamma_q": [1.4, 1.5]}}, "Remove it"),
        ({"objective": "linde"}, "Did you mean 'lind'"),
        ({"round_to": 5}, "no multiple"),
        ({"target": None}, "needs a β"),
    ],
)
def test_bad_requests(arguments, words):
    with pytest.raises(InputError, match=words):
        run(**arguments)
