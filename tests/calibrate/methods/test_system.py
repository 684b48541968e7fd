"""System FORM, against Dunnett and Sobel's integral for equally correlated modes."""

from typing import get_args

import numpy as np
import pytest
from scipy import integrate, stats

import calibrate
from calibrate.methods.system import series_index
from calibrate.options import Method
from members import Expression


@pytest.mark.parametrize("rho", [0.0, 0.5, 0.95, 0.9999])
@pytest.mark.parametrize(
    "betas", [(3.0, 3.0, 3.0), (3.4, 2.0, 2.3), (6.0, 6.1, 9.0), (0.2, 0.1, 1.0), (-3.0, -1.0, 0.5)]
)
def test_equally_correlated_modes(rho, betas):
    normal = np.hstack([np.full((3, 1), np.sqrt(rho)), np.sqrt(1 - rho) * np.eye(3)])

    def failing(t):
        safe = stats.norm.logcdf((np.array(betas) - np.sqrt(rho) * t) / np.sqrt(1 - rho)).sum()
        return -np.expm1(safe) * stats.norm.pdf(t)

    pf = integrate.quad(failing, -12, 12, points=betas, epsabs=0, epsrel=1e-9, limit=200)[0]
    assert series_index(np.array(betas)[:, None], normal[..., None])[0] == pytest.approx(
        stats.norm.isf(pf), abs=4e-3
    )


def test_modes_that_are_the_same_or_opposite():
    normal = np.array([[1.0, 0], [1, 0], [-1, 0]])[..., None]
    assert series_index(np.full((3, 1), 3.0), normal)[0] == pytest.approx(
        stats.norm.isf(2 * stats.norm.sf(3))
    )


# A pile cap whose tie is far weaker than its strut, so that the system's β is the tie's but for sampling.
PILE_CAP = Expression(
    limit_state={"tie": "As*fy - 0.62*(G + Q)", "strut": "110*fc - 1.18*(G + Q)"},
    variables={
        "fy": {"distribution": "lognormal", "mean": 560, "cov": 0.06},
        "fc": {"distribution": "lognormal", "mean": 38, "cov": 0.15},
        "G": {"distribution": "normal", "mean": 700, "cov": 0.1},
        "Q": {"distribution": "gumbel", "mean": 400, "cov": 0.3},
    },
    As=2.2,
)


@pytest.mark.parametrize("method", get_args(Method))
def test_no_method_reports_a_system_as_safer_than_a_mode(method):
    samples = (
        {"samples": 200 if method == "directional" else 20_000} if method != "subset" else {"samples": 2000}
    )
    for case in calibrate.sweep(PILE_CAP, {"As": [1.6, 1.9, 2.2]}, method=method, **samples).cases:
        assert case.beta <= min(mode.beta for mode in case.modes.values())
        assert case.beta_form <= min(mode.beta_form for mode in case.modes.values())


@pytest.mark.parametrize("seed", range(3))
def test_a_design_for_a_target_meets_it_in_the_system_and_in_each_mode(seed):
    case = calibrate.inverse(PILE_CAP, "As", (1.5, 3), target=3.0, seed=seed).case
    assert case.beta == pytest.approx(3.0, abs=0.002)
    assert case.beta <= case.modes["tie"].beta
