"""Sensitivities of variables that share a name, against calibrating again with one of them changed."""

import pytest

from calibrate import calibrate_factors
from calibrate.space import Group, Space, Template
from members import Expression, RcBeam, SteelBeam, SteelColumn
from reports.parts.factor_sensitivity import changes
from reports.parts.words import Names


def formula(resistance_cov=0.1):
    variables = {
        "R": {"distribution": "lognormal", "nominal": 1, "bias": 1.1, "cov": resistance_cov},
        "Q": {"distribution": "gumbel", "nominal": 1, "bias": 1.0, "cov": 0.2},
    }
    return Expression(limit_state="z*R - Q", design={"z": "gamma"}, variables=variables, factors={"gamma": 2})


def calibrated(subject, space=None):
    return calibrate_factors(subject, {"gamma": (1, 5)}, target=3.5, space=space, method="form")


def test_each_option_that_states_a_variable_has_its_own():
    def run(snow_cov):
        return calibrated(formula(), Space(choices={"load": {"wind": {}, "snow": {"Q.cov": snow_cov}}}))

    results = run(0.3)
    variables = results.sensitivity.variables
    assert list(variables) == ["R", "Q", "Q:wind", "Q:snow"]
    again = run(0.33).factors["gamma"] - results.factors["gamma"]
    assert variables["Q:snow"]["spread"]["gamma"] == pytest.approx(again, rel=0.12)
    shown = changes(results.sensitivity, Names(results))
    assert "Q (snow): mean + 5 %" in shown and "Q: mean + 5 %" not in shown


def test_groups_are_apart_only_in_what_they_state_differently():
    results = calibrated([Group(formula(0.1), name="steel"), Group(formula(0.2), name="timber")])
    assert list(results.sensitivity.variables) == ["R", "R:steel", "R:timber", "Q"]


def test_bars_and_sections_are_two_materials():
    """γa1 is for sections alone, so stronger bars cannot move it."""

    def run(**variables):
        steel = SteelBeam(**SteelBeam.EXAMPLE | {"variables": {"fy": variables}})
        groups = [Group(steel, name="steel"), Group(RcBeam(**RcBeam.EXAMPLE), name="concrete")]
        return calibrate_factors(groups, {"gamma_a1": (0.8, 2)}, target=3.0, method="form")

    results = run(bias=1.1, cov=0.08)
    variables = results.sensitivity.variables
    again = run(bias=1.1 * 1.05, cov=0.08).factors["gamma_a1"] - results.factors["gamma_a1"]
    assert "fy" not in variables and "fc" in variables
    assert {"d:steel", "d:concrete"} <= variables.keys()
    assert not any(key.startswith(("dead:", "live:", "load_error:")) for key in variables)
    assert variables["fy:structural steel"]["mean"]["gamma_a1"] == pytest.approx(again, rel=0.12)
    assert variables["fy:reinforcing steel"]["mean"]["gamma_a1"] == pytest.approx(0, abs=1e-4)


def test_a_load_is_one_variable_with_one_name_as_a_force_and_as_a_moment():
    steel = {"code": "NBR 8800:2008", "section": "CS 300x76", "fy": 250, "load_ratio": 0.4}
    members = {
        "beams": Template(SteelBeam, steel),
        "columns": Template(SteelColumn, steel | {"length": 3000}),
    }
    groups = [Group(member, name=name) for name, member in members.items()]
    results = calibrate_factors(groups, factors={"gamma_q": (1, 3)}, target=3.2, method="form")
    assert [key for key in results.sensitivity.variables if key.startswith("dead")] == ["dead"]
    assert Names(results).title("dead") == "Dead load G"
