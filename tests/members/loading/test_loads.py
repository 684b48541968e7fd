"""The loads that every member shares."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import calibrate
from codes.combinations import FOR_CONCRETE
from members import FrpBeam, InputError, RcBeam, RcFireBeam, ServiceBeam, SteelColumn, StrutAndTie
from members.loading.models import MODELS
from tests.judge import form_beta

ACTIONS = ("dead", "live", "wind", "snow")
COLD = {"code": "NBR 8800:2008", "time": None}
ULTIMATE = [(RcBeam, {}), (SteelColumn, COLD), (FrpBeam, {}), (StrutAndTie, {})]
SANTIAGO, ELLINGWOOD, EUROCODE = ({"model": name} for name in MODELS)


def build(cls, changes=(), **loads):
    unloaded = {
        key: value for key, value in cls.EXAMPLE.items() if cls.EFFECT.aliases.get(key, key) not in ACTIONS
    }
    return cls(**unloaded | dict(changes) | loads)


def moments(member, name, leading=None):
    marginal = member.marginals(leading)[name]
    return marginal.mean / marginal.nominal, marginal.std / marginal.mean


def beta(member):
    return calibrate.reliability(member, method="form").case.beta


@given(
    st.sampled_from(ULTIMATE),
    st.sampled_from(list(FOR_CONCRETE)),
    st.sampled_from(ACTIONS[1:]),
    st.floats(0, 1),
    st.floats(0, 0.5),
    st.floats(0, 0.5),
)
def test_a_member_at_its_limit_just_passes_with_the_shares_asked(kind, rule, action, ratio, wind, snow):
    ratios = {"load_ratio": ratio, "action": action, "wind_ratio": wind, "snow_ratio": snow}
    found = build(*kind, **ratios, loads=EUROCODE | {"combination": rule}).check()
    total = sum(found.values[each] for each in ACTIONS)
    assert found.checks[0].utilisation == approx(1)
    assert found.values["dead"] / total == approx((1 - ratio) * (1 - wind - snow), abs=1e-9)
    further = {"live": 0, "wind": wind, "snow": snow}[action]
    assert found.values[action] / total == approx(further + ratio * (1 - wind - snow), abs=1e-9)
    outright = build(*kind, **{each: found.values[each] for each in ACTIONS}, loads={"combination": rule})
    assert outright.check().checks[0].utilisation == approx(1)


@pytest.mark.parametrize("kind", [*ULTIMATE, (ServiceBeam, {})])
def test_a_model_gives_every_member_the_same_loads(kind):
    member = build(*kind, load_ratio=0.4, wind_ratio=0.2, loads=EUROCODE | {"live": {"cov": 0.3}})
    assert moments(member, "dead") == approx((1, 0.1))
    assert moments(member, "live") == approx((1 / 1.35, 0.3))
    assert moments(member, "wind_error") == approx((0.97, 0.26))
    assert moments(member, "load_error") == approx((1, 0.1))


def test_the_load_effect_has_each_error_once():
    column = build(SteelColumn, COLD, dead=1, live=1, snow=1, loads=EUROCODE)
    x = {"dead": 2, "live": 3, "live_error": 5, "snow": 7, "snow_error": 11, "load_error": 13}
    assert column.loading.real.effect(x) == 13 * (2 + 3 * 5 + 7 * 11)


def test_variables_have_the_last_word_and_an_error_may_stand_in_its_action():
    loads = SANTIAGO | {"live": {"bias": 0.9, "cov": 0.3, "error": {"cov": 0.2}}}
    beam = build(RcBeam, load_ratio=0.4, loads=loads, variables={"live": {"cov": 0.2}})
    assert moments(beam, "live") == approx((0.9, 0.2))
    assert moments(beam, "live_error") == approx((1, 0.2))


def test_an_accompanying_eurocode_load_is_its_maximum_over_a_renewal():
    """A Gumbel maximum moves by σ·√6/π·ln(n), and keeps its deviation."""
    beam = build(RcBeam, dead=1, live=1.35, wind=1.0834, loads=EUROCODE | {"live": {"cov": 0.2}})
    live, wind = beam.marginals("wind")["live"], beam.marginals("live")["wind"]
    assert (live.mean, live.std) == approx((1 - 0.2 * 6**0.5 / np.pi * np.log(10), 0.2))
    assert (wind.mean, wind.std) == approx((1 - 0.14 * 6**0.5 / np.pi * np.log(50), 0.14))


@pytest.mark.parametrize("model", [ELLINGWOOD, EUROCODE])
def test_turkstra_agrees_with_openturns_on_each_combination(model):
    column = build(SteelColumn, COLD, load_ratio=0.3, wind_ratio=0.2, snow_ratio=0.2, loads=model)
    case, betas = calibrate.reliability(column, method="form").case, {}
    for leading in ACTIONS[1:]:
        betas[leading] = form_beta(column.model(leading=leading).event)
        assert case.modes[leading].beta < betas[leading] + 2e-3  # from the mean it may find a farther point
    assert case.beta == approx(min(betas.values()), abs=2e-3)


def test_results_name_a_load_as_the_study_did():
    def names(**loads):
        return {"Mg", "Mq", "Mw", *ACTIONS} & build(RcBeam, **loads).nominal().keys()

    assert names(Mg=50, Mq=30) == names(load_ratio=0.4) == {"Mg", "Mq", "Mw"}
    assert names(dead=50, live=30) == names(load_ratio=0.4, loads=SANTIAGO) == {"dead", "live"}
    assert names(load_ratio=0.4, loads=SANTIAGO, variables={"Mq": {"cov": 0.3}}) == {"Mg", "Mq", "Mw"}
    assert names(Mg=50, live=30) == {"Mg", "live", "Mw"}


def test_either_name_reaches_the_same_load():
    def index(dead, live, named):
        pair = [{"between": named, "pearson": 0.5}]
        return beta(build(RcBeam, {dead: 55, live: 35}, variables={named[1]: {"cov": 0.2}}, correlation=pair))

    found = [
        index(*given, named) for given in (("Mg", "Mq"), ACTIONS[:2]) for named in (("Mg", "Mq"), ACTIONS[:2])
    ]
    assert found == approx([found[0]] * 4)
    assert found[0] != approx(beta(build(RcBeam, Mg=55, Mq=35)), abs=0.05)


@pytest.mark.parametrize("cls", [SteelColumn, RcFireBeam])
def test_a_member_in_fire_takes_the_loads_at_a_point_in_time(cls):
    member = build(cls, load_ratio=0.4, snow_ratio=0.1, loads=ELLINGWOOD, years=100)
    assert moments(member, "live") == approx((0.24, 0.60))
    assert moments(member, "snow") == approx((0.20, 0.73))
    assert (member.random_variables.leading_loads(), member.design_situation.value) == ([], "fire")
    own, eurocode = build(cls, load_ratio=0.4), build(cls, load_ratio=0.4, loads=EUROCODE)
    assert moments(eurocode, "live") == approx(moments(own, "live"))
    assert "live_error" not in eurocode.nominal()


def test_a_truss_gives_each_action_its_own_nodal_loads():
    """Two struts at 45°: a load down the apex presses both by 1/√2, and one to the right pulls the left."""
    zone = {"plate": 200, "height": 200}
    nodes = {
        "A": {"x": 0, "y": 0, "support": "pin", **zone},
        "B": {"x": 2000, "y": 0, "support": "pin", **zone},
        "C": {"x": 1000, "y": 1000, "dead": 100, "wind_x": 20, "snow": 10, **zone},
    }
    struts = {"AC": {"start": "A", "end": "C"}, "BC": {"start": "B", "end": "C"}}
    given = {"code": "NBR 6118:2014", "b": 200, "fck": 30, "fyk": 500, "nodes": nodes, "struts": struts}
    loads = EUROCODE | {"combination": "EN 1990 6.10"}
    demands = {each.name: each.demand for each in StrutAndTie(**given, loads=loads).check().checks}
    assert demands["AC"] == approx((135 + 15) / 2**0.5)
    assert demands["BC"] == approx((135 + 30 + 7.5) / 2**0.5)
    assert any("left out" in each for each in StrutAndTie(**given, load_ratio=0.3).check().warnings)


def test_a_longer_period_is_less_safe_and_fifty_years_change_nothing():
    betas = [beta(build(RcBeam, load_ratio=0.5, years=years)) for years in (5, 20, 50, 100)]
    assert betas == sorted(betas, reverse=True)
    assert betas[2] == beta(build(RcBeam, load_ratio=0.5))


def test_a_year_is_converted_from_the_fifty_year_maximum_like_any_period():
    """A Gumbel maximum keeps its deviation, and its mean falls by √6/π·σ·ln 50."""
    beam = build(RcBeam, load_ratio=0.5, action="wind", loads=SANTIAGO, years=1)
    wind, std = beam.marginals()["wind"], 0.9 * 0.34
    assert wind.std / wind.nominal == approx(std)
    assert wind.mean / wind.nominal == approx(0.9 - 0.7796968 * std * 3.912023, abs=1e-6)
    row = next(each for each in calibrate.reliability(beam).groups[0].variables if each.name == "wind")
    assert (row.bias, row.cov) == (None, None)
    assert f"its 98 % value is {(0.9 - 0.7796968 * std * (0.5772 + 0.0101)) * wind.nominal:.4g}" in row.source
    stated = {"live": {"years": 1, "bias": 0.4, "cov": 0.5}}
    assert moments(build(RcBeam, load_ratio=0.5, loads=stated, years=1), "live") == approx((0.4, 0.5))


@pytest.mark.parametrize(
    ("kind", "given", "message"),
    [
        ((RcBeam, {}), {"load_ratio": 0.5, "years": 1}, "years: the live load is renewed only every 5 years"),
        (
            (RcBeam, {}),
            {"dead": 9, "wind": 9, "years": 0.5},
            "years: the wind load is renewed only every 1 year,",
        ),
        ((RcBeam, {}), {"dead": 9, "snow": 9}, "loads.model: Santiago 2020 has no snow"),
        ((SteelColumn, COLD), {"dead": 9, "snow": 9, "loads": SANTIAGO}, "Santiago 2020 has no snow"),
        ((RcBeam, {}), {"Mq": 9, "live": 9}, "live: Mq is the same load"),
        ((RcBeam, {}), {"dead": 9, "wind_ratio": 0.2}, "wind_ratio: this conflicts with dead"),
        ((RcBeam, {}), {"dead": 9, "action": "wind"}, "action: .* Add load_ratio"),
        ((RcBeam, {}), {"wind_ratio": 0.6, "snow_ratio": 0.6}, "more than the whole load"),
        ((RcBeam, {}), {"dead": 9, "loads": {"model": "Eurocode"}}, "loads.model: .*Eurocode 2021"),
        ((RcBeam, {}), {"dead": 9, "loads": {"live": {"mean": 3}}}, "loads.live.mean: it has a unit"),
        ((RcBeam, {}), {"dead": 9, "factors": {"xi": 0.9}}, "factors.xi: this code has no such factor"),
        ((FrpBeam, {}), {"dead": 9}, "live: this key is missing"),
        ((ServiceBeam, {}), {"dead": 9, "snow": 1}, "snow: the service combinations have no snow"),
    ],
)
def test_bad_loads_are_refused(kind, given, message):
    with pytest.raises(InputError, match=message):
        beta(build(*kind, **given))


def test_snow_needs_no_statistics_for_a_check_and_may_be_given_them():
    assert calibrate.check(build(RcBeam, dead=50, snow=20)).case.checks[0].demand == approx(98)
    snow = {"snow": {"distribution": "gumbel", "bias": 1.0, "cov": 0.4}}
    as_live = beta(build(RcBeam, dead=50, live=40))
    assert beta(build(RcBeam, dead=50, snow=40, loads=SANTIAGO | snow)) == approx(as_live, abs=1e-4)


@pytest.mark.parametrize(
    ("word", "changes", "loud", "quiet"),
    [
        ("strength level", {"wind": 9}, {"combination": "ASCE 7-22"}, {"combination": "ASCE 7-05"}),
        (
            "strength level",
            {"wind": 9},
            {"combination": "ASCE 7-22"},
            {"combination": "ASCE 7-22", "wind": {"bias": 0.5}},
        ),
        ("no wind statistics of its own", {"wind": 9}, None, SANTIAGO),
    ],
)
def test_a_warning_on_the_loads_fires_only_where_it_matters(word, changes, loud, quiet):
    def warned(loads, **more):
        column = build(SteelColumn, COLD | {"dead": 100, "live": 100} | more, loads=loads)
        return any(word in each for each in column.check().warnings)

    assert warned(loud, **changes)
    assert not warned(quiet, **changes)
    assert not warned(loud, wind=0)


def test_fields_of_a_maximum_are_said_not_to_reach_a_fire():
    def warnings(live):
        return build(SteelColumn, load_ratio=0.4, loads=SANTIAGO | {"live": live}).check().warnings

    assert "point_in_time" in warnings({"cov": 0.3})[0]
    assert not warnings({"point_in_time": {"cov": 0.3}})
