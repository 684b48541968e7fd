"""Turkstra's rule is unsafe, and a ψ that is found under it says so."""

import numpy as np
import pytest
from scipy import stats

from calibrate import calibrate_factors, design_values, inverse, reliability
from members import Expression

SCALE = 0.15
"""Of both Gumbel loads. Their maxima over 50 years have the mode 1."""


def load(renewals):
    def gumbel(mode):
        exact = stats.gumbel_r(mode, SCALE)
        return {"distribution": "gumbel", "mean": exact.mean(), "std": exact.std()}

    return gumbel(1.0) | {"point_in_time": gumbel(1 - SCALE * np.log(renewals))}


def member(wind=None):
    resistance = {"distribution": "lognormal", "mean": 1, "cov": 0.1}
    return Expression(
        limit_state="z*R - Q - W",
        design={"z": "gamma*(1 + psi0)"},
        factors={"gamma": 1.95, "psi0": 0.6},
        variables={"R": resistance, "Q": load(10), "W": wind or load(50)},
    )


def test_the_rule_overstates_beta_by_the_figure_in_the_manual():
    """The process: the live load is drawn anew every five years, and the wind every year."""
    live = stats.gumbel_r(1 - SCALE * np.log(10), SCALE).ppf((np.arange(20_000) + 0.5) / 20_000)
    score, weights = np.polynomial.hermite_e.hermegauss(30)
    sigma = np.sqrt(np.log1p(0.1**2))
    resistance = 1.95 * 1.6 * np.exp(sigma * score - sigma**2 / 2)
    in_five_years = stats.gumbel_r(1 - SCALE * np.log(10), SCALE).cdf(resistance[:, None] - live).mean(axis=1)
    process = stats.norm.ppf(np.average(in_five_years**10, weights=weights))
    assert (reliability(member()).case.beta, process) == pytest.approx((2.86, 2.76), abs=0.015)


def warned(results):
    return any("Turkstra" in each for each in results.warnings)


def test_only_a_psi_under_the_rule_is_warned_of():
    aim = {"target": 3.0, "method": "form"}
    assert warned(calibrate_factors(member(), {"psi0": (0, 1)}, **aim))
    assert warned(inverse(member(), "psi0", (0, 1), **aim))
    assert warned(design_values(member(), "gamma", (1, 3), **aim))
    assert not warned(calibrate_factors(member(), {"gamma": (1, 3)}, **aim))
    assert not warned(inverse(member(), "gamma", (1, 3), **aim))
    one_load = member({"distribution": "normal", "mean": 0.6, "cov": 0.1})
    assert not warned(calibrate_factors(one_load, {"psi0": (0, 1)}, **aim))
