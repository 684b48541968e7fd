"""Each rule, multiplied out by hand."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from codes.combinations import EN_6_10, FOR_CONCRETE, FOR_STEEL, Combination, fundamental, in_fire
from members.loading.loading import idle_factors

ACTIONS = ("dead", "live", "wind", "snow")
amounts = st.lists(st.floats(0, 100), min_size=4, max_size=4)
rules = st.sampled_from(list(FOR_CONCRETE.values()))


def demand(rule, *loads):
    return rule({}, dict(zip(ACTIONS, loads, strict=False)))


@pytest.mark.parametrize(
    ("name", "loads", "by_hand"),
    [
        ("NBR 8681", (10, 5, 2), 14 + 7 + 0.84 * 2),
        ("NBR 8681", (10, 2, 5), 14 + 7 + 0.7 * 2),
        ("NBR 8681", (100, -50), 140),
        ("NBR 8681", (-100, 100), 40),
        ("EN 1990 6.10", (10, 5, 2), 13.5 + 7.5 + 0.9 * 2),
        ("EN 1990 6.10", (10, 2, 5), 13.5 + 7.5 + 1.05 * 2),
        ("EN 1990 6.10", (10, 2, 1, 8), 13.5 + 12 + 1.05 * 2 + 0.9),
        ("EN 1990 6.10ab", (100, 40), 135 + 42),
        ("EN 1990 6.10ab", (100, 100), 114.75 + 150),
        ("EN 1990 6.10ab", (100, 10, 10, 10), 135 + 10.5 + 9 + 7.5),
        ("EN 1990 8.14", (100, 10), 135),
        ("EN 1990 8.14", (100, 40), 114.75 + 60),
        ("ASCE 7-05", (10, 1, 0), 14),
        ("ASCE 7-05", (10, 5, 1), 12 + 8),
        ("ASCE 7-05", (10, 2, 5), 12 + 8 + 2),
        ("ASCE 7-05", (10, 5, 0, 2), 12 + 8 + 1),
        ("ASCE 7-05", (10, 2, 0, 5), 12 + 8 + 2),
        ("ASCE 7-05", (100, -50), 140),
        ("ASCE 7-05", (-100, 100), 70),
        ("ASCE 7-22", (10, 1, 0, 0), 14),
        ("ASCE 7-22", (10, 10, 2, 4), 12 + 16 + 1.2),
        ("ASCE 7-22", (10, 3, 2, 10), 12 + 10 + 3),
        ("ASCE 7-22", (10, 1, 4, 10), 12 + 10 + 2),
        ("ASCE 7-22", (10, 2, 10, 4), 12 + 10 + 2 + 1.2),
    ],
)
def test_the_worst_combination_governs(name, loads, by_hand):
    assert demand(FOR_CONCRETE[name], *loads) == approx(by_hand)


def test_nbr_has_other_factors_for_steel():
    assert demand(FOR_STEEL["NBR 8681"], 10, 2, 5) == approx(13.5 + 7 + 0.75 * 2)


def test_a_fire_takes_each_load_with_its_own_psi():
    factor = {"gamma_g_fire": 1.2, "psi_fire": 0.5, "psi_fire_wind": 0.0, "psi_fire_snow": 0.2}
    assert in_fire(factor, dict.fromkeys(ACTIONS, 10)) == approx(19)


@given(rules, amounts, amounts, st.floats(0.1, 10))
def test_the_demand_grows_with_each_load_and_in_proportion_to_all(rule, loads, more, times):
    assert demand(rule, *np.add(loads, more)) >= demand(rule, *loads)
    assert demand(rule, *np.multiply(loads, times)) == approx(times * demand(rule, *loads))


@given(rules, amounts, st.sets(st.sampled_from(ACTIONS[1:])))
def test_a_factor_is_idle_only_where_it_changes_nothing(rule, loads, there):
    some = {action: x for action, x in zip(ACTIONS, loads, strict=True) if action in {"dead", *there}}
    assert rule(dict.fromkeys(idle_factors(rule, some), 0.01), some) == approx(rule({}, some))
    assert rule({}, dict.fromkeys(ACTIONS, 0.0) | some) == approx(rule({}, some))


def test_a_rule_gives_every_combination_as_a_row():
    """With dead load and wind both able to help, each adverse row is repeated without them."""
    rule = FOR_CONCRETE["EN 1990 6.10"]
    rows = rule.rule.rows(rule.factors, ACTIONS[:3], helping=("dead", "wind"))
    found = {(row.leading, *(round(row.factors.get(name, 0), 3) for name in ACTIONS[:3])) for row in rows}
    variable = [(None, 0, 0), ("live", 1.5, 0.9), ("live", 1.5, 0), ("wind", 1.05, 1.5)]
    assert found == {(leading, dead, *others) for leading, *others in variable for dead in (1.35, 1.0)}
    _, row = rule.governing({}, {"dead": -10, "live": 8, "wind": -3})
    assert (row.leading, row.factors) == ("live", {"dead": 1.0, "live": 1.5})


def test_a_plain_function_still_serves_as_a_rule():
    house = Combination("House", lambda factor, loads: 1.1 * fundamental(factor, loads), EN_6_10.factors)
    assert demand(house, 10, 5, -2) == approx(1.1 * (13.5 + 7.5))
