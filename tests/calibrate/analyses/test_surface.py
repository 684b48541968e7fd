"""The public surface gives the β of a sweep by FORM under the same factors and statistics."""

import re
from pathlib import Path

import numpy as np
import pytest

from calibrate import Group, InputError, Surface, sweep
from members import Expression, SteelColumn

COLUMN = {"code": "NBR 8800:2008", "section": "CS 300x76", "fy": 250, "slenderness": 80, "load_ratio": 0.3}
SPACE = {"load_ratio": [0.15, 0.7], "wind_ratio": [0, 0.3]}
FREE = {"gamma_g": (1.0, 2.0), "gamma_q": (1.0, 2.5)}
NORMALS = {
    "R": {"distribution": "normal", "mean": 50, "std": 4},
    "S": {"distribution": "normal", "mean": 30, "std": 3},
}


def by_form(subject, space=None):
    return [case.beta for case in sweep(subject, space, method="form").cases]


@pytest.mark.parametrize("code", ["NBR 8800:2008", "NBR 14323:2013"], ids=["by curves", "in a fire"])
def test_any_factors_in_any_order_give_the_beta_of_a_sweep(code):
    given = COLUMN | {"code": code}
    surface = Surface.of(SteelColumn(**given), FREE, space=SPACE)
    for factors in ({"gamma_q": 2.4}, {}, {"gamma_g": 1.0, "gamma_q": 1.1}):
        expected = by_form(SteelColumn(**given, factors=factors), SPACE)
        assert surface.betas(factors) == pytest.approx(expected, abs=2e-3)
    assert surface.cases[1].inputs == {"load_ratio": 0.15, "wind_ratio": 0.3}


def test_changed_statistics_leave_the_first_surface_as_it_was():
    """k·R − S is normal: β = (50k − 30)/√((4k)² + σS²). A CoV takes the place of the deviation."""
    surface = Surface.of(Expression(limit_state="k*R - S", variables=NORMALS, k=1.0), {"k": (0.5, 2)})
    assert surface.with_statistics({"S.cov": 0.2}).betas({"k": 2}) == pytest.approx([7], abs=1e-4)
    assert surface.with_statistics({"S.std": 0}).betas() == pytest.approx([5], abs=1e-4)
    assert surface.betas() == pytest.approx([4], abs=1e-4)


def test_a_split_factor_and_a_statistic_reach_only_the_groups_that_have_them():
    formula = Group(Expression(limit_state="R - S", variables=NORMALS), name="formula")
    groups = [Group(SteelColumn(**COLUMN), name=name) for name in "ab"]
    surface = Surface.of([*groups, formula], {"gamma_q": {"between": (1, 2), "by": "group"}})
    assert surface.bounds == {"gamma_q:a": (1, 2), "gamma_q:b": (1, 2)}
    wider = {"variables": {"fy": {"cov": 0.15}}}
    expected = by_form(SteelColumn(**COLUMN, **wider), {"gamma_q": [1.5, 1.8]})
    betas = surface.with_statistics({"fy.cov": 0.15}).betas({"gamma_q:b": 1.8})
    assert betas == pytest.approx([*expected, 4], abs=2e-3)


@pytest.mark.parametrize("limit_state", ["k + 0*R + 0*S", "-k + 0*R + 0*S"])
def test_a_case_with_no_design_point_has_no_beta(limit_state):
    surface = Surface.of(Expression(limit_state=limit_state, variables=NORMALS, k=1.0), {"k": (0.5, 2)})
    assert np.isnan(surface.betas()).all()


def test_bad_input_is_refused():
    surface = Surface.of(SteelColumn(**COLUMN), FREE, space={"fy.cov": [0.05, 0.1]})
    with pytest.raises(InputError, match="'gamma_w' is not known"):
        surface.betas({"gamma_w": 1.4})
    with pytest.raises(InputError, match=r"factors\.gamma_q: 16 is out of range"):
        surface.betas({"gamma_q": 16})
    with pytest.raises(InputError, match="'fy' is not known"):
        surface.with_statistics({"fy": 300})
    with pytest.raises(InputError, match="the design space sets it too"):
        surface.with_statistics({"fy.cov": 0.2})
    with pytest.raises(InputError, match="out of range"):
        surface.with_statistics({"live.cov": -0.2})


def test_the_example_of_the_manual_prints_what_it_shows(capsys):
    page = (Path(__file__).parents[3] / "docs/calibration.md").read_text("utf-8")
    (block,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    exec(block, {"__name__": __name__})
    assert capsys.readouterr().out.splitlines() == re.findall(r"# (\[.*\])", block)
