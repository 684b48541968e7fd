"""The predictions, against closed forms and direct integration of the posterior."""

import numpy as np
import pytest
from scipy import stats

from members.probability.prediction import predict

SAMPLE = np.array([21.3, 24.8, 19.6, 28.9, 22.4, 23.1, 20.2, 25.7])
STANDARD = {
    "normal": (stats.norm, np.positive),
    "lognormal": (stats.norm, np.log),
    "gamma": (stats.norm, np.log),
    "gumbel": (stats.gumbel_r, np.positive),
    "weibull": (stats.gumbel_l, np.log),
}
"""The family of location and scale that each is predicted in, and what that is a family of."""


@pytest.mark.parametrize("family", STANDARD)
def test_a_prediction_is_the_mean_over_a_grid_of_both_parameters(family):
    standard, transform = STANDARD[family]
    y = transform(SAMPLE)
    scale = y.std() * np.exp(np.linspace(-2, 5, 141))[:, None]
    location = y.mean() + scale * np.linspace(-6, 6, 241)
    posterior = scale * np.prod([standard.pdf(each, location, scale) for each in y], axis=0)
    prediction = predict(family, SAMPLE)
    for p in (1e-4, 0.05, 0.5, 0.98):
        under = np.average(standard.cdf(transform(prediction.ppf(p)), location, scale), weights=posterior)
        over = np.average(standard.sf(transform(prediction.isf(p)), location, scale), weights=posterior)
        assert (under, over) == pytest.approx((p, p), rel=1e-5)


@pytest.mark.parametrize("family", STANDARD)
def test_the_next_value_is_the_least_or_the_greatest_of_three_as_often_as_any(family):
    """With two values, the next lies under both, between, or over both with a probability near a third.
    For the normal that is exact: Student's t with one degree of freedom is at ±1/√3 there."""
    prediction = predict(family, [2.0, 3.0])
    exact = STANDARD[family][0] is stats.norm
    assert [prediction.cdf(2.0), prediction.sf(3.0)] == pytest.approx(
        [1 / 3] * 2, abs=1e-9 if exact else 1e-4
    )


@pytest.mark.parametrize("family", STANDARD)
def test_both_tails_are_inverted_far_out(family):
    prediction, p = predict(family, SAMPLE), np.array([1e-12, 1e-6, 0.3])
    assert prediction.cdf(prediction.ppf(p)) == pytest.approx(p, rel=1e-6, abs=0)
    assert prediction.sf(prediction.isf(p)) == pytest.approx(p, rel=1e-6, abs=0)


def test_a_large_sample_predicts_its_own_distribution():
    true = stats.gumbel_r(1e6, 3)
    sample = true.ppf((np.arange(5000) + 0.5) / 5000)
    assert predict("gumbel", sample).ppf(0.98) == pytest.approx(true.ppf(0.98), abs=0.02)
