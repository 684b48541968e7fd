"""The design-point search, against OpenTURNS' FORM and against points known in closed form."""

import numpy as np
import pytest

import calibrate
from calibrate.analyses.problems import turns
from calibrate.methods.limit_state import LimitState
from members import Expression, SteelColumn
from tests.hard_problems import standard
from tests.judge import form


def random_column(random):
    code = random.choice(["NBR 8800:2008", "NBR 14323:2013", "EN 1993-1-2:2005", "AISC 360-05"])
    return SteelColumn(
        code=str(code),
        section=str(random.choice(["CS 300x76", "CS 350x175"])),
        slenderness=random.uniform(30, 180),
        fy=random.uniform(235, 345),
        load_ratio=random.uniform(0.1, 0.8),
        **({} if code == "NBR 8800:2008" else {"temperature": random.uniform(300, 700)}),
    )


@pytest.mark.slow
def test_agrees_with_openturns_on_random_columns():
    random = np.random.default_rng(1)
    columns = [random_column(random) for _ in range(40)]
    cases = calibrate.sweep([calibrate.Group(each) for each in columns], method="form").cases
    for column, case in zip(columns, cases, strict=True):
        model = column.model()
        found = form(model.event)
        assert case.beta == pytest.approx(found.getGeneralisedReliabilityIndex(), abs=1e-3)
        point = dict(
            zip(model.distribution.getDescription(), found.getPhysicalSpaceDesignPoint(), strict=True)
        )
        assert case.design_point == pytest.approx(point, rel=0.01)


@pytest.mark.parametrize(
    ("limit_state", "count", "nearest"),
    [
        pytest.param("4 - x1*x2", 2, 8**0.5, id="zero gradient at the mean"),
        pytest.param("max(2 - x1, 3 - x2)", 2, 13**0.5, id="corner"),
        pytest.param("max(1 - x1, 2 - x2, 2 - x3)", 3, 3.0, id="corner of three"),
        pytest.param("3 - x1 + 40*(x2 - 0.1*x1 + 0.3)**2", 2, 3.0, id="sharp and oblique"),
        pytest.param("min(5 - x1, 30 - 10*x2)", 2, 3.0, id="the gradient leads to the farther point"),
        pytest.param("min(5 - x1, 6, 70 - 20*x2)", 2, 3.5, id="ramp behind a plateau"),
        pytest.param("where(x1 + x2 > 3*sqrt(2), -1, 1)", 2, 3.0, id="step"),
        pytest.param("sqrt(2.5 - x1) + 1 + 0*x2", 2, 2.5, id="fails only where undefined"),
        pytest.param("x1 - 4 + 0*x2", 2, -4.0, id="the mean fails"),
        pytest.param("30 - x1", 1, 30.0, id="far out"),
    ],
)
def test_form_finds_the_nearest_point(limit_state, count, nearest):
    case = calibrate.reliability(standard(limit_state, count), method="form").case
    assert case.beta == pytest.approx(nearest, abs=5e-3)


def test_a_second_design_point_is_reported():
    case = calibrate.reliability(standard("min(3 - x1, 3.2 - x2)", 2), method="form").case
    assert case.status == "warning"
    assert "second design point, at β = 3.20" in case.message
    assert calibrate.reliability(standard("min(3 - x1, 5 - x2)", 2), method="form").case.status == "ok"


def test_sensitivities_of_a_linear_margin():
    """α = ±σ/σg and x* = μ − αβσ, with σg = 5 and β = 4."""
    variables = {
        "R": {"distribution": "normal", "mean": 50, "std": 4},
        "S": {"distribution": "normal", "mean": 30, "std": 3},
    }
    case = calibrate.reliability(Expression(limit_state="R - S", variables=variables)).case
    assert case.alpha == pytest.approx({"R": 0.8, "S": -0.6})
    assert case.importance == pytest.approx({"R": 0.64, "S": 0.36})
    assert case.design_point == pytest.approx({"R": 37.2, "S": 37.2})


def test_correlated_variables_share_one_importance_factor():
    """The variance of x1 + x2 is 3 and that of x3 is 1; g has the same slope in each."""
    correlation = [{"between": ["x1", "x2"], "pearson": 0.5}]
    case = calibrate.reliability(standard("6 - x1 - x2 - x3", 3, correlation=correlation), method="form").case
    assert case.beta == pytest.approx(3.0)
    assert case.importance == pytest.approx({"x1 + x2": 0.75, "x3": 0.25})
    assert case.alpha == pytest.approx(dict.fromkeys(["x1", "x2", "x3"], -(3**-0.5)))


def test_a_mode_is_worked_out_without_the_others():
    (turn,) = turns(standard({"a": "1 - x1", "b": "z - x1"}, 1, z=2), 1)
    assert LimitState.of(turn.problem).modes()["b"].failure.limit_states({"x1": 0.5}) == {"b": 1.5}
