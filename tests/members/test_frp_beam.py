"""Published figures are those of S. E. C. Ribeiro (2009), doctoral thesis, UFMG, tables 5.1 to 6.3."""

import csv
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest

import calibrate
from members import FrpBeam, InputError
from members.records.stack import stack, take
from tests.judge import form_beta

COMMON = {"code": "ACI 440.1R-06", "b": 200, "h": 300, "cover": 35, "stirrup": 9.5, "span": 3000}
SECTIONS = str(files("calibrate") / "examples" / "frp-sections.csv")
PUBLISHED = list(csv.DictReader(Path(__file__).with_name("frp_published.csv").read_text().splitlines()))
LOAD_RATIOS = {"beta_r0.5": 0.6774, "beta_r1": 0.5122, "beta_r2": 0.3443}


def beam(**changes):
    return FrpBeam(**{key: value for key, value in (FrpBeam.EXAMPLE | changes).items() if value is not None})


def at_limit(**changes):
    return beam(**{"dead": None, "live": None, "load_ratio": 0.5} | changes)


def test_published_moments():
    results = calibrate.response(
        calibrate.Template(FrpBeam, COMMON | {"load_ratio": 0.5}), {"table": SECTIONS}, samples=8192
    )
    for case, published in zip(results.cases, PUBLISHED, strict=True):
        assert case.name == published["name"]
        assert case.values["nominal_resistance"] == pytest.approx(float(published["Mn"]), abs=0.06)
        assert case.values["resistance"] == pytest.approx(float(published["phi_Mn"]), abs=0.01)
        assert case.values["mode"] == ("rupture" if case.name.endswith("SB") else "crushing")
        higher = 1.019 if case.name in ("C50-P3-SB", "C70-P3-SB") else 1  # the two known disagreements
        mean = higher * float(published["resistance_mean"])
        assert case.values["resistance_mean"] == pytest.approx(mean, rel=0.004)
        assert case.values["resistance_std"] == pytest.approx(float(published["resistance_std"]), abs=0.11)


def test_published_indices_return_with_factored_loads():
    """Those below 3.09 rest on a hundred failures or more."""
    template = calibrate.Template(
        FrpBeam, COMMON | {"variables": {"dead": {"bias": 1.2}, "live": {"bias": 1.6}}}
    )
    results = calibrate.sweep(template, {"table": SECTIONS, "load_ratio": list(LOAD_RATIOS.values())})
    published = np.array([float(row[key] or "inf") for row in PUBLISHED for key in LOAD_RATIOS])
    ours, firm = np.array([case.beta for case in results.cases]), published < 3.09
    assert firm.sum() > 30
    assert ours[firm] == pytest.approx(published[firm], abs=0.1)


@pytest.mark.parametrize("bars", [1, 3])
def test_form_agrees_with_openturns_where_bars_break_and_where_concrete_crushes(bars):
    member = at_limit(bars=bars)
    model = member.model()
    ours = calibrate.reliability(member, method="form").cases[0].beta
    assert ours == pytest.approx(form_beta(model.event), abs=1e-3)


def test_a_stack_is_its_cases():
    members = [at_limit(bars=bars, fc=fc, h=h) for bars, fc, h in [(1, 30, 300), (3, 50, 400), (6, 70, 300)]]
    stacked = stack(members)
    u = np.random.default_rng(0).normal(size=(stacked.joint().dimension, 4, 3))
    g = stacked.limit_states(stacked.joint().physical(u))["bending"]
    for row, (member, checked) in enumerate(zip(members, stacked.cautioned_design().by_case(3), strict=True)):
        assert checked == member.check() == take(stacked, row).check()
        assert g[:, row] == pytest.approx(
            member.limit_states(member.joint().physical(u[..., row]))["bending"]
        )


def test_g_is_finite_far_in_the_tails():
    member = beam(
        variables={"fc": {"distribution": "normal"}, "retention": {"distribution": "normal", "cov": 0.2}}
    )
    u = 37 * np.random.default_rng(0).uniform(-1, 1, (member.joint().dimension, 2000))
    assert np.isfinite(member.limit_states(member.joint().physical(u))["bending"]).all()


@pytest.mark.parametrize(("load_ratio", "factored"), [(0.5, 1.4), (0.05, 1.4 * 0.95), (1.0, 1.6)])
def test_a_beam_at_its_limit(load_ratio, factored):
    """By hand, with 1.4·D alone where the live load is small."""
    checked = at_limit(load_ratio=load_ratio).check()
    load = checked.values["dead"] + checked.values["live"]
    assert factored * load * 3**2 / 8 == pytest.approx(checked.values["resistance"])
    assert checked.passed


def test_three_ways_to_give_the_bars_and_two_the_depth():
    usual = beam().check().values
    for changes in (
        {"bars": None, "Af": usual["Af"]},
        {"bars": None, "balance_ratio": usual["balance_ratio"]},
        {"h": None, "cover": None, "effective_depth": 249.25},
    ):
        assert beam(**changes).check().values == pytest.approx(usual)


def test_the_effective_depth_scatters_alike_however_it_is_given():
    usual, direct = beam(), beam(cover=None, effective_depth=249.25)
    u = np.random.default_rng(0).normal(size=(usual.joint().dimension, 5))
    first, second = (each.respond(each.joint().physical(u))["resistance"] for each in (usual, direct))
    assert first == pytest.approx(second)


@pytest.mark.parametrize(
    ("changes", "CE"),
    [
        ({}, 0.8),
        ({"fibre": "carbon", "exposure": "exterior"}, 0.9),
        ({"fibre": "aramid", "code": "ACI 440.1R-15"}, 0.9),
        ({"code": "ACI 440.11-22", "exposure": "exterior"}, 0.85),
        ({"CE": 0.5}, 0.5),
    ],
)
def test_the_environment_acts_on_the_design_side_alone(changes, CE):
    member = beam(**changes)
    assert member.check().values["design_strength"] == pytest.approx(CE * 850)
    assert member.marginals()["strength"].mean == pytest.approx(1000)


def test_phi_of_2022_from_the_bar_stress_by_hand():
    member = beam(code="ACI 440.11-22", bars=None, balance_ratio=1.2)
    rho, e = member.area / (200 * 249.25), 127.5
    stress = np.sqrt(e**2 / 4 + 0.85 * (0.85 - 0.05 * 2.4 / 6.9) * 30 * e / rho) - e / 2
    assert 0.55 < member.phi < 0.65
    assert member.phi == pytest.approx(1.05 - 0.5 * stress / (0.85 * 850))


def test_the_least_area_is_checked_only_where_the_bars_would_break():
    assert [check.name for check in beam().check().checks] == ["Bending"]
    assert [check.passed for check in at_limit(bars=1).check().checks] == [True, False]


@pytest.mark.parametrize(
    ("given", "mean"),
    [({}, 30 / 0.866), ({"cov": 0.2}, 30 / 0.732), ({"std": 5}, 36.7), ({"cov": 0.9, "bias": 1.1}, 33)],
)
def test_the_mean_strength_keeps_its_margin(given, mean):
    assert beam(variables={"fc": given}).marginals()["fc"].mean == pytest.approx(mean)


def test_the_modulus_follows_the_strength_and_ageing_breaks_bars():
    member = beam(variables={"retention": {"mean": 0.5}})
    x = member.joint().physical(np.random.default_rng(0).normal(size=(member.joint().dimension, 50)))
    assert x["strength"] / x["modulus"] == pytest.approx(1000 / 42_500)
    assert member.respond(x)["rupture_share"].all()
    assert not member.respond(x | {"retention": 1.0})["rupture_share"].any()


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"Af": 300}, "Af"),
        ({"bar": None}, "bar"),
        ({"h": None}, "h"),
        ({"cover": 290}, "cover"),
        ({"effective_depth": 300}, "effective_depth"),
        ({"load_ratio": 0.5}, "load_ratio"),
        ({"code": "ACI 440.11-22", "fibre": "carbon"}, "fibre"),
        ({"variables": {"strength": {"cov": 0.4}}}, "variables.strength.cov"),
    ],
)
def test_refusals_name_the_key(changes, key):
    with pytest.raises(InputError) as refused:
        beam(**changes).marginals()
    assert refused.value.key == key
