import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

from calibrate.targets import Target, convert
from codes.combinations import Situation
from members import InputError

OFFICE = {"rule": "ECSC 2001", "p1": 4e-7, "years": 55}


@pytest.mark.parametrize(
    ("keys", "beta", "years"),
    [  # each from the table of its own standard
        ({"rule": "EN 1990", "class": "RC2"}, 3.8, 50),
        ({"rule": "en1990", "class": "rc 3", "years": 1}, 5.2, 1),
        ({"rule": "EN 1990", "class": "RC2", "state": "service"}, 1.5, 50),
        ({"rule": "EN 1990", "state": "irreversible", "years": 1}, 2.9, 1),
        ({"rule": "fib MC2010", "consequence": "low", "years": 50}, 3.1, 50),
        ({"rule": "fib MC2010", "consequence": "high", "years": 1}, 5.1, 1),
        ({"rule": "fib MC2010", "state": "irreversible", "years": 1}, 3.0, 1),
        ({"rule": "fib MC2010", "state": "reversible"}, 0.0, None),
        ({"rule": "JCSS", "cost": "high", "consequence": "large"}, 3.7, 1),
        ({"rule": "JCSS", "cost": "low", "consequence": "minor"}, 4.2, 1),
        ({"rule": "JCSS", "cost": "normal", "state": "service"}, 1.7, 1),
        ({"rule": "ISO 2394:1998", "cost": "high", "consequence": "small"}, 0.0, 50),
        ({"rule": "ISO 2394", "cost": "moderate", "consequence": "great"}, 3.8, 50),
        ({"beta": 3, "years": 100}, 3.0, 100),
    ],
)
def test_tabulated_targets(keys, beta, years):
    target = Target.of(keys)
    assert (target.value, target.years, target.quantity) == (beta, years, "beta")


@pytest.mark.parametrize(
    ("area", "unprotected", "with_smoke_detection"),
    [(25, 1.12, None), (250, 2.22, 0.81), ("500 m2", 2.48, 1.25), (1000, 2.72, 1.62)],
)
def test_fire_targets_of_souto_table_5_4(area, unprotected, with_smoke_detection):
    assert Target.of(OFFICE | {"area": area}).value == pytest.approx(unprotected, abs=0.01)
    detected = Target.of(OFFICE | {"area": area, "p3": 0.0625})
    assert detected.value == pytest.approx(with_smoke_detection, abs=0.01)
    assert ("no requirement" in detected.rule) == (with_smoke_detection is None)


def test_other_periods_follow_from_the_one_year_value():
    hundred = norm.ppf(norm.cdf(4.7) ** 100)
    assert Target.of({"rule": "EN 1990", "class": "RC2", "years": 100}).value == pytest.approx(hundred)
    converted = Target.of({"beta": 4.7, "from_years": 1, "years": 100})
    assert (converted.value, converted.years) == (pytest.approx(hundred), 100)
    assert "converted to 100 years" in converted.rule


def test_conversion_is_exact_far_out_in_both_tails():
    assert norm.sf(convert(12, 1, 50)) / norm.sf(12) == pytest.approx(50)
    assert norm.logcdf(convert(-6, 1, 50)) / norm.logcdf(-6) == pytest.approx(50)


@given(st.floats(-8, 25), st.floats(0.01, 1000))
def test_conversion_can_be_undone(beta, years):
    assert convert(convert(beta, 1, years), years, 1) == pytest.approx(beta, abs=1e-8)


def test_numbers_shares_and_the_present_level():
    assert Target.of(3) == Target.of({"beta": "3,0"}) == Target.of(Target(3.0))
    assert Target.of({"pf": norm.sf(9)}).value == pytest.approx(9)
    share = Target.of({"ductile_share": 0.9})
    assert (share.value, share.quantity) == (0.9, "ductile_share")
    current = Target.of({"rule": "Current"})
    assert (current.value, current.current) == (None, True)


def test_a_period_that_differs_from_that_of_the_loads_is_reported():
    annual, fire = Target.of({"beta": 4.7, "years": 1}), Target.of(OFFICE | {"area": 250})
    cold, hot = Situation.PERSISTENT, Situation.FIRE
    assert annual.warnings(1.0, cold) == annual.warnings(None, cold) == []
    assert fire.warnings(None, hot) == Target(3).warnings(50, cold) == Target(3).warnings(None, hot) == []
    assert "one year" in annual.warnings(50.0, cold)[0]
    assert "ECSC 2001" in annual.warnings(None, hot)[0]
    assert "50 years" in fire.warnings(50.0, cold)[0]


@pytest.mark.parametrize(
    ("keys", "key", "says"),
    [
        ({}, "beta", "missing"),
        ({"beta": 3, "pf": 0.1}, "pf", "conflicts"),
        ({"bta": 3}, "bta", "'beta'"),
        ({"pf": 0}, "pf", "out of range"),
        ({"beta": [3]}, "beta", "not a number"),
        ({"beta": 3, "from_years": 1}, "years", "missing"),
        ({"ductile_share": 90}, "ductile_share", "at most 1"),
        ({"ductile_share": 0.9, "beta": 3}, "beta", "no such key"),
        ({"rule": "EN 1991"}, "rule", "'EN 1990'"),
        ({"rule": "EN 1990"}, "class", "RC1, RC2, RC3"),
        ({"rule": "EN 1990", "class": "RC2", "beta": 3}, "beta", "no such key"),
        ({"rule": "EN 1990", "class": "RC9", "state": "service"}, "class", "not known"),
        ({"rule": "JCSS", "cost": "low", "state": "reversible"}, "state", "not known"),
        (OFFICE, "area", "missing"),
        (OFFICE | {"area": "3 m"}, "area", "wrong kind"),
    ],
)
def test_mistakes_name_their_key(keys, key, says):
    with pytest.raises(InputError) as refusal:
        Target.of(keys)
    assert refusal.value.key == f"target.{key}"
    assert says in refusal.value.problem
