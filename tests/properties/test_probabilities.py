"""Probabilities that bound each other: of two periods, and of a series system and its modes."""

from itertools import combinations

import numpy as np
import pytest
from scipy.special import log_ndtr, ndtri, ndtri_exp

import calibrate
from members.loading.actions import actions, variable_actions
from members.loading.models import MODELS
from tests.properties.subjects import EXAMPLES, OTHERS, for_each

SHARED_LOADS = [each for each in EXAMPLES if "load_ratio" in each.keys]
ACTIONS = [
    (name, action)
    for name, model in MODELS.items()
    for action in variable_actions()
    if action in model.variables
]


def loaded_by(subject, model, action):
    """The member at the limit of its code, with most of its load from one action."""
    unloaded = dict.fromkeys([*actions(), "Mg", "Mq", "Mw"])
    return subject.changed(**unloaded, load_ratio=0.7, action=action, loads={"model": model})


def assert_periods_agree(subject, shortest):
    """For T > t, pf(t) ≤ pf(T) ≤ T/t·pf(t). FORM is an approximation, so each holds within 0.03 of β."""
    cases = {
        years: calibrate.reliability(subject.changed(years=years).build(), method="form").case
        for years in (shortest, 10, 50)
    }
    for (short, first), (long, second) in combinations(cases.items(), 2):
        assert second.beta <= first.beta + 1e-6, (short, long)
        assert second.beta >= -ndtri(min(long / short * first.pf, 1)) - 0.03, (short, long)


@pytest.mark.parametrize(("model", "action"), ACTIONS)
def test_the_periods_of_every_load_model_and_action(model, action):
    subject = next(each for each in SHARED_LOADS if each.name == "steel-beam")
    assert_periods_agree(loaded_by(subject, model, action), actions()[action].renewal)


@pytest.mark.parametrize(("model", "action"), ACTIONS)
def test_the_maximum_of_a_long_period_is_that_of_its_short_ones(model, action):
    """F(x) over T years is F(x) over t years to the power T/t, which is exact."""
    subject = loaded_by(next(each for each in SHARED_LOADS if each.name == "steel-beam"), model, action)
    renewal, z = actions()[action].renewal, np.array([1.0, 3.0, 5.0])
    short, long = (subject.changed(years=each).build().marginals()[action] for each in (renewal, 50))
    z_short = ndtri_exp(log_ndtr(z) * renewal / 50)
    assert short.from_normal(z_short) == pytest.approx(long.from_normal(z), rel=1e-6)


@for_each(SHARED_LOADS)
def test_the_periods_of_every_member(subject):
    assert_periods_agree(loaded_by(subject, "Santiago 2020", "wind"), 1)


@for_each(EXAMPLES + OTHERS)
def test_a_series_system_is_no_safer_than_any_mode(subject):
    case = calibrate.reliability(subject.build()).case
    assert all(case.beta <= mode.beta + 1e-9 for mode in case.modes.values() if mode.beta is not None)


@pytest.mark.parametrize("method", ["auto", "importance", "monte-carlo"])
def test_nor_is_it_where_one_mode_governs_and_the_system_is_sampled(method):
    """The system's β is then that of the mode, so any error of its own could put it above."""
    subject = next(each for each in EXAMPLES if each.name == "strut-and-tie")
    changes = [{"As": each} for each in (800.0, 900.0)]
    options = {"samples": 2000} if method in ("importance", "monte-carlo") else {}
    for case in subject.run(calibrate.sweep, changes, method=method, **options):
        assert case.beta <= min(mode.beta for mode in case.modes.values() if mode.beta is not None) + 1e-9
