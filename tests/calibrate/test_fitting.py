import tomllib
from dataclasses import asdict

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from calibrate.data.fitting import fit, outliers
from members import InputError
from members.expression import Expression
from reports.records.fits import Fit

SCIPY = {
    "gumbel": (stats.gumbel_r, {}),
    "gamma": (stats.gamma, {"floc": 0}),
    "weibull": (stats.weibull_min, {"floc": 0}),
}
SAMPLE = np.random.default_rng(0).lognormal(3, 0.2, 30)


def candidate(values, family):
    return next(each for each in fit(values).candidates if each.distribution == family)


@pytest.mark.parametrize("family", SCIPY)
def test_the_likelihood_peaks_where_scipy_finds_it(family):
    scipy, known = SCIPY[family]
    expected, found = scipy(*scipy.fit(SAMPLE, **known)), candidate(SAMPLE, family)
    assert (found.mean, found.std) == pytest.approx((expected.mean(), expected.std()), rel=1e-4)
    assert found.characteristic == pytest.approx(expected.ppf(0.05), rel=1e-4)
    assert found.bic == pytest.approx(2 * np.log(30) - 2 * expected.logpdf(SAMPLE).sum(), abs=1e-4)
    assert found.at(stats.norm.ppf(0.05)) == pytest.approx(found.characteristic)


@pytest.mark.parametrize(("family", "scipy"), [("normal", stats.norm), ("gumbel", stats.gumbel_r)])
def test_the_test_is_scipys_on_the_same_values(family, scipy):
    expected = stats.goodness_of_fit(scipy, SAMPLE, n_mc_samples=999, rng=1)
    found = candidate(SAMPLE, family)
    assert found.anderson_darling == pytest.approx(expected.statistic, rel=1e-5)
    assert found.p_value == pytest.approx(expected.pvalue, abs=0.06)


def test_the_true_family_is_found_and_the_others_rejected():
    fitted = fit(400 * np.random.default_rng(0).weibull(8, 2000))
    assert fitted.distribution == "weibull"
    assert [each.rejected for each in fitted.candidates] == [False, True, True, True, True]


@pytest.mark.slow
def test_the_test_rejects_a_true_family_one_time_in_twenty():
    """A test that ignored the estimation of the parameters would almost never reject it."""
    samples = np.random.default_rng(0).gumbel(0, 1, (300, 30))
    assert np.mean([candidate(each, "gumbel").rejected for each in samples]) == pytest.approx(0.05, abs=0.03)


def test_the_predicted_characteristic_value_by_hand():
    """Student's t at 5 % with 9 degrees of freedom is 1.833; zero rules the lognormal out."""
    x = np.arange(10.0)
    assert fit(x).characteristic_predicted == pytest.approx(
        4.5 - 1.833 * np.sqrt(1.1) * x.std(ddof=1), abs=1e-3
    )


def test_the_line_gives_a_study_the_fitted_distribution():
    fitted = fit(SAMPLE)
    member = Expression(limit_state="f_c - 1", variables=tomllib.loads(fitted.line("f'c")))
    marginal = member.marginals()["f_c"].to_openturns()
    assert marginal.computeQuantile(0.05)[0] == pytest.approx(fitted.characteristic, rel=2e-3)
    assert Fit.read(asdict(fitted)) == fitted


@settings(max_examples=6)
@given(st.floats(-9, 9), st.randoms(use_true_random=True))
def test_neither_the_unit_nor_the_order_matters(power, random):
    values = (SAMPLE * 10**power).tolist()
    random.shuffle(values)
    found, usual = fit(values), fit(SAMPLE)
    assert [each.distribution for each in found.candidates] == [
        each.distribution for each in usual.candidates
    ]
    assert found.characteristic == pytest.approx(usual.characteristic * 10**power, rel=1e-5)


@pytest.mark.parametrize(("values", "says"), [([1, 2, 4], "too few"), ([3] * 9, "all the same")])
def test_a_sample_that_allows_no_fit_keeps_its_moments(values, says):
    fitted = fit(values)
    assert (fitted.mean, fitted.distribution) == (np.mean(values), None)
    assert says in fitted.warnings[0]


@pytest.mark.parametrize(
    ("values", "fractile"), [([1], 0.05), ([1, np.nan], 0.05), ([1, 1e200], 0.05), ([1, 2], 5)]
)
def test_refusals(values, fractile):
    with pytest.raises(InputError):
        fit(values, fractile=fractile)


def test_a_slipped_decimal_point_is_an_outlier():
    assert outliers(SAMPLE) == []
    assert outliers([*SAMPLE, 2.0]) == [30]


@pytest.mark.parametrize(
    ("family", "true"),
    [("gumbel", stats.gumbel_r(20, 2.5)), ("weibull", stats.weibull_min(12)), ("gamma", stats.gamma(4))],
)
def test_allowing_for_the_sample_never_moves_a_fractile_inwards(family, true):
    x = true.ppf((np.arange(60) + 0.5) / 60)
    low, high = fit(x), fit(x, fractile=0.98)
    assert low.distribution == family
    assert 0.9 * low.characteristic < low.characteristic_predicted <= low.characteristic
    assert high.characteristic_predicted > high.characteristic
