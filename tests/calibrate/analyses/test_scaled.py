"""Reading β off curves of the load gives the optimum that FORM gives at every step."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import calibrate
from calibrate.analyses.calibration import surface
from calibrate.analyses.calibration.curves import Curves
from members import RcBeam, SteelColumn

BEAM = {"code": "NBR 6118:2014", "b": 200, "h": 500, "axis_distance": 50, "As": 800, "fck": 30, "fyk": 500}
COLUMN = {"code": "NBR 8800:2008", "section": "CS 300x76", "fy": 250, "slenderness": 80}
SPACE = {"load_ratio": [0.15, 0.4, 0.7], "wind_ratio": [0, 0.3]}


@given(st.lists(st.lists(st.floats(-4, 4), min_size=6, max_size=6), min_size=1, max_size=4), st.booleans())
def test_a_cubic_is_read_exactly_wherever_it_is_asked_for(logarithms, many):
    """Each case has a cubic for each of two leading loads. Many cases get no nodes ahead of need."""
    cases = np.arange(600 if many else 3)

    def betas(scales):
        t = np.log(scales)
        return np.stack([3 + cases / 100 - 4 * t + np.cos(cases) * t**2 + t**3 / 10, 3 - 3 * t], axis=1)

    curves = Curves(cases.size, 2)
    for each in logarithms:
        scales = np.exp(np.resize(each, (2, cases.size)))
        nodes = curves.lacking(scales)
        curves.learn(nodes, betas(nodes))
        assert curves(scales) == pytest.approx(betas(scales).min(axis=1), abs=1e-9)
        assert not len(curves.lacking(scales))


@pytest.fixture
def verdicts(monkeypatch):
    """Whether each calibration found that its factors only scale the loads."""
    found, only_scale = [], surface.only_scale
    monkeypatch.setattr(surface, "only_scale", lambda *given: found.append(only_scale(*given)) or found[-1])
    return found


@pytest.mark.parametrize("bounds", [(1.0, 2.5), (0.1, 50.0)])
@pytest.mark.parametrize("member", [RcBeam(**BEAM, load_ratio=0.3), SteelColumn(**COLUMN, load_ratio=0.3)])
@pytest.mark.slow
def test_the_optimum_is_that_of_form_at_every_step(member, bounds, verdicts, monkeypatch):
    def calibrated():
        factors = dict.fromkeys(("gamma_g", "gamma_q", "gamma_w"), bounds)
        return calibrate.calibrate_factors(member, factors, space=SPACE, target=3.3, method="form")

    quick = calibrated()
    monkeypatch.setattr(surface, "only_scale", lambda *_: False)
    direct = calibrated()
    assert verdicts == [True]
    assert quick.factors == pytest.approx(direct.factors, abs=5e-4)
    assert quick.optimum.objective == pytest.approx(direct.optimum.objective, rel=1e-5)


@pytest.mark.parametrize(
    ("member", "factors"),
    [
        (SteelColumn(**COLUMN, load_ratio=0.3), {"gamma_q": (1, 2), "slenderness": (40, 120)}),
        (SteelColumn(**COLUMN | {"code": "NBR 14323:2013"}, load_ratio=0.3), {"gamma_q": (1, 2)}),
    ],
    ids=["a parameter", "a fire"],
)
def test_curves_are_not_used_where_more_than_the_load_changes(member, factors, verdicts):
    calibrate.calibrate_factors(member, factors, target=2.0, method="form")
    assert verdicts == [False]
