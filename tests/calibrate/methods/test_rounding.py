"""A limit state that is rounded, as a program would print it, gives the index of the smooth one."""

import numpy as np
import pytest

import calibrate
from members import Expression
from tests.hard_problems import standard

MOMENTS = {"R": (300, 0.15), "theta": (1, 0.07), "S": (140, 0.15)}
VARIABLES = {name: {"distribution": "lognormal", "mean": m, "cov": v} for name, (m, v) in MOMENTS.items()}
BETA = 3.4184
"""The closed form for a product of lognormal variables."""
ROUNDED_R = "theta*floor(R*k + 0.5)/k - S"


@pytest.mark.parametrize("g", [ROUNDED_R, "floor((theta*R - S)*k + 0.5)/k", "theta*R - floor(S*k + 0.5)/k"])
def test_form_finds_the_closed_form_at_any_number_of_figures(g):
    member, scales = Expression(limit_state=g, variables=VARIABLES, k=1), np.geomspace(10, 1e7, 13).tolist()
    cases = calibrate.sweep(member, {"k": scales}, method="form").cases
    assert [case.beta for case in cases] == pytest.approx([BETA] * len(scales), abs=0.005)
    alone = calibrate.reliability(member.varied({"k": scales[3]}), method="form").case
    assert alone.beta == pytest.approx(cases[3].beta, abs=1e-9)


@pytest.mark.parametrize("method", ["form", "sorm"])
def test_six_figures_keep_their_sensitivity_and_give_no_warning(method):
    """α of R is its share of the deviation of ln(theta·R/S)."""
    case = calibrate.reliability(
        Expression(limit_state=ROUNDED_R, variables=VARIABLES, k=1000), method=method
    ).case
    assert (case.beta, case.alpha["R"]) == pytest.approx((BETA, 0.671), abs=0.005)
    assert case.status == "ok"


def test_a_calibration_follows_the_wide_step():
    """In the closed form, β = 3.8 needs exp((3.8 − 3.4184) × 0.2222) times the resistance."""
    member = Expression(limit_state=f"gamma*{ROUNDED_R}", variables=VARIABLES, k=1000, factors={"gamma": 1})
    results = calibrate.calibrate_factors(member, {"gamma": (0.8, 1.5)}, target=3.8, method="form")
    assert results.factors["gamma"] == pytest.approx(1.0885, abs=0.002)


def test_a_variable_that_still_has_no_slope_is_named():
    member = standard("3 - x1 + 0.05*floor(x2/2 + 0.5)", 2)
    assert "changes with x2 only in steps" in calibrate.reliability(member, method="form").case.message
    assert "in steps" not in calibrate.reliability(member).case.message


@pytest.mark.parametrize("g", ["min(3 - x1, 2.5 - x2/2, 3)", "3 - x1 - max(x2 - 2.9, 0)/10", "3 - x1 + 0*x2"])
def test_a_variable_of_another_branch_is_not_named(g):
    case = calibrate.reliability(standard(g, 2), method="form").case
    assert (case.beta, case.status) == (pytest.approx(3), "ok")
