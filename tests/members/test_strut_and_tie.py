"""The deep beam, against hand formulas, OpenTURNS and a quadrature of the series system."""

import math
import runpy
from functools import reduce
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

import calibrate
from members import InputError, StrutAndTie
from members.core.codes import covering
from members.records.stack import stack, take
from tests.judge import form

BEAM = {
    "code": "ACI 318-19", "layout": "deep-beam", "span": 4000, "h": 2000, "b": 200, "As": 1100,
    "load_plate": 300, "support_plate": 250, "tie_height": 160, "top_depth": 140,
    "fck": 22, "fyk": 420, "dead": 136, "live": 204,
}  # fmt: skip
AT_LIMIT = {"dead": None, "live": None}
ACI = {"bottle": 0.85 * 0.75, "prismatic": 0.85, "CCC": 0.85, "CCT": 0.85 * 0.8}


def beam(**changes):
    return StrutAndTie(**(BEAM | changes))


def by_hand(fc, fy, shares=ACI, **changes):
    """The load P in kN at which each mode fails, from V = P/2, T = V/tan θ and F = V/sin θ."""
    p = BEAM | changes
    two = "shear_span" in p
    reach = p["shear_span"] if two else p["span"] / 2 - p["load_plate"] / 4
    plate = p["load_plate"] if two else p["load_plate"] / 2
    theta = math.atan((p["h"] - p["tie_height"] / 2 - p["top_depth"] / 2) / reach)
    sin, cos, tan = math.sin(theta), math.cos(theta), math.tan(theta)
    foot, head = p["support_plate"] * sin + p["tie_height"] * cos, plate * sin + p["top_depth"] * cos
    concrete = {
        "diagonal": shares["bottle"] * min(foot, head) * sin,
        "top": shares["prismatic"] * p["top_depth"] * tan,
        "support_bearing": shares["CCT"] * p["support_plate"],
        "support_face": shares["CCT"] * foot * sin,
        "support_back": shares["CCT"] * p["tie_height"] * tan,
        "load_bearing": shares["CCC"] * plate,
        "load_face": shares["CCC"] * head * sin,
    }
    return {"tie": p["As"] * fy * tan / 500} | {mode: x * fc * p["b"] / 500 for mode, x in concrete.items()}


def failure_loads(member):
    load, *checks = member.check().checks
    return {each.name: load.demand / each.utilisation for each in checks if each.name in member.elements}


@given(
    st.fixed_dictionaries(
        {
            "span": st.floats(2500, 8000), "h": st.floats(900, 4000), "load_plate": st.floats(50, 600),
            "support_plate": st.floats(50, 600), "tie_height": st.floats(50, 400),
            "top_depth": st.floats(50, 400),
        },
        optional={"shear_span": st.floats(300, 1200)},
    )
)  # fmt: skip
def test_the_truss_of_a_deep_beam_agrees_with_the_hand_formulas(sizes):
    member, expected = beam(**sizes), by_hand(22, 420, **sizes)
    assert list(member.limit_states(member.nominal())) == list(expected)
    assert failure_loads(member) == pytest.approx({mode: 0.75 * P for mode, P in expected.items()})
    values = member.check().values
    assert values["nominal_resistance"] == pytest.approx(min(expected.values()))
    assert values["resistance"] == pytest.approx(0.75 * min(expected.values()))
    assert expected[values["governing_mode"]] == pytest.approx(min(expected.values()))


def test_nbr_6118_has_its_own_strengths_and_factors():
    member = beam(code="NBR 6118:2014", factors={"gamma_n": 1.2})
    shares = {"bottle": 0.72, "prismatic": 0.85, "CCC": 0.85, "CCT": 0.72}
    assert failure_loads(member) == pytest.approx(by_hand(0.912 * 22 / 1.4, 420 / 1.15, shares))
    assert member.predict() == pytest.approx(min(by_hand(0.912 * 22, 420, shares).values()))
    assert member.check().checks[0].demand == pytest.approx(1.2 * 1.4 * 340)


@pytest.mark.parametrize(
    ("code", "beta_s"),
    [("ACI 318-05", 0.6), ("ACI 318-14", 0.6), ("ACI 318-19", 0.4), ("NBR 6118:2014", None)],
)
def test_without_web_steel_the_codes_differ_and_reality_does_not(code, beta_s):
    member, expected = beam(code=code, web_steel=False), by_hand(30, 450, ACI | {"bottle": 0.85 * 0.6})
    if beta_s:
        assert member.predict() == pytest.approx(by_hand(22, 420)["diagonal"] * beta_s / 0.75)
    x = {"fc": 30, "fy": 450, "live": 0.0, "resistance_error": 1.1, "load_error": 1.0}
    for mode, load in expected.items():
        assert member.limit_states(x | {"dead": 1.1 * load})[mode] == pytest.approx(0, abs=1e-8)
    assert member.respond(x)["resistance"] == pytest.approx(min(expected.values()))


@pytest.mark.parametrize(
    ("changes", "failed"),
    [
        ({}, []),
        ({"span": 8300}, ["Angle of diagonal to a tie"]),  # tan θ = 0.454, or 24.4°
        ({"code": "NBR 6118:2014", "span": 6800}, ["Least slope of diagonal"]),  # 0.556
        ({"code": "NBR 6118:2014", "span": 1900}, ["Greatest slope of diagonal"]),  # 2.11
    ],
)
def test_the_slope_of_the_diagonal_is_limited(changes, failed):
    assert [
        each.name for each in beam(dead=10, live=10, **changes).check().checks if not each.passed
    ] == failed


@pytest.mark.parametrize("code", covering(StrutAndTie.CHECK))
@pytest.mark.parametrize("ratio", [0.0, 0.6, 1.0])
def test_a_beam_designed_at_the_limit_just_passes(code, ratio):
    check = beam(code=code, load_ratio=ratio, **AT_LIMIT).check()
    assert check.passed
    assert check.checks[0].utilisation == pytest.approx(1)
    assert check.values["live"] == pytest.approx(ratio * (check.values["dead"] + check.values["live"]))


def test_the_shear_limit_can_set_the_load_at_the_limit():
    stocky = {"load_plate": 1800, "support_plate": 900, "tie_height": 700, "top_depth": 700, "As": 20_000}
    check = beam(fck=60, load_ratio=0.5, **stocky, **AT_LIMIT).check()
    assert check.passed
    assert check.checks[-1].demand == pytest.approx(0.75 * 0.83 * 60**0.5 * 200 * 1650 / 1000)


def test_a_steel_ratio_gives_the_area():
    assert beam(As=None, steel_ratio=0.004).predict() == pytest.approx(beam(As=0.004 * 200 * 1920).predict())


@pytest.mark.parametrize(
    "key", ["span", "h", "b", "As", "load_plate", "support_plate", "tie_height", "top_depth", "fck", "live"]
)
def test_a_stack_and_a_search_give_what_single_cases_give(key):
    sizes = BEAM[key] * np.array([0.6, 1.0, 1.5])
    cases = [beam(**{key: float(size)}) for size in sizes]
    for whole in (stack(cases), beam().varied({key: sizes})):
        x = {name: value * np.array([[0.8], [1.1]]) for name, value in whole.nominal().items()}
        g = reduce(np.minimum, whole.limit_states(x).values())
        for row, (case, check) in enumerate(zip(cases, whole.cautioned_design().by_case(3), strict=True)):
            assert check.values == pytest.approx(case.check().values)
            own = {name: 1.1 * value for name, value in case.nominal().items()}
            assert g[1, row] == pytest.approx(min(case.limit_states(own).values()))
            assert take(whole, row).limit_states(own) == pytest.approx(case.limit_states(own))


def test_a_search_through_an_impossible_beam_is_never_safe():
    member = beam().varied({"h": np.array([100.0, 150.0, np.nan, 2000.0])})
    assert np.isnan(member.limit_states(member.nominal())["tie"]).tolist() == [True, True, True, False]


def test_g_is_finite_and_the_shares_are_whole_far_out_in_the_tails():
    member = beam(variables={"fc": {"distribution": "normal"}})
    x = member.joint().physical(np.random.default_rng(0).uniform(-37, 37, (6, 2000)))
    margins, shares = member.limit_states(x), member.failure_shares(x)
    assert np.isfinite(list(margins.values())).all()
    assert (sum(shares[f"{mode}_share"] for mode in margins) == 1).all()
    assert (shares["ductile_share"] == shares["tie_share"]).all()
    loaded = (x["fc"] < 0) & (x["dead"] + x["live"] > 1) & (x["load_error"] > 0.01)
    assert loaded.any()
    assert (margins["diagonal"][loaded] < 0).all()


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"top_depth": None}, "top_depth"),
        ({"As": None}, "As"),
        ({"steel_ratio": 0.01}, "steel_ratio"),
        ({"h": 250}, "h"),
        ({"load_plate": 4000}, "load_plate"),
        ({"shear_span": 2000}, "shear_span"),
        ({"load_ratio": 0.5}, "load_ratio"),
        ({"dead": 0, "live": 0}, "live"),
        ({"nodes": {}}, "nodes"),
    ],
)
def test_a_faulty_beam_is_refused(changes, key):
    with pytest.raises(InputError) as raised:
        beam(**changes)
    assert raised.value.key == key


def test_a_slender_beam_and_overlapping_plates_are_warned_of():
    assert beam().check().warnings == ()
    assert "slender" in beam(span=9000).check().warnings[0]
    assert "overlap" in beam(shear_span=1900).check().warnings[0]


# Reliability


def by_quadrature(**changes):
    """β of the system and its ductile share, with none of the member's code.

    Given the rest, failure is the event error ≤ load/strength, whose probability is normal.
    """
    u, w = special.roots_hermitenorm(24)
    w = w / w.sum()
    fine = np.linspace(-8, 8, 1601)  # the share is a step in fc

    def lognormal(fractile, cov, u):
        return fractile * np.exp(math.sqrt(math.log(1 + cov**2)) * (u - special.ndtri(0.05)))

    scale = 0.3 * 204 * math.sqrt(6) / math.pi
    live = 204 - scale * (np.euler_gamma + np.log(-special.log_ndtr(u)))
    load = ((136 * (1 + 0.03 * u[:, None, None]) + live[:, None]) * (1 + 0.05 * u)).ravel()
    weight = (w[:, None, None] * w[:, None] * w).ravel()
    load, weight = load[weight > 1e-16], weight[weight > 1e-16]
    strengths = np.geomspace(50, 5000, 250)
    log_pf = np.log([weight @ special.ndtr((load / each / 1.32 - 1) / 0.18) for each in strengths])

    tie, *concrete = by_hand(lognormal(22, 0.17, fine[:, None]), lognormal(420, 0.05, u), **changes).values()
    concrete = np.min(concrete, axis=0)
    pf = np.exp(np.interp(np.log(np.minimum(tie, concrete)), np.log(strengths), log_pf))
    pf *= stats.norm.pdf(fine[:, None]) * 0.01 * w
    return -special.ndtri(pf.sum()), pf[tie < concrete].sum() / pf.sum()


def test_the_system_index_and_the_ductile_share_agree_with_quadrature():
    for case in calibrate.sweep(beam(), {"b": [150, 200, 260]}).cases:
        beta, share = by_quadrature(**case.inputs)
        assert case.beta == pytest.approx(beta, abs=0.03)
        assert case.values["ductile_share"] == pytest.approx(share, abs=0.02)
        assert sum(case.values[f"{mode}_share"] for mode in case.modes) == pytest.approx(1)


def test_form_agrees_with_openturns_for_each_mode_and_for_the_system():
    member, points = beam(), []
    case = calibrate.reliability(member, method="form").case
    for mode, found in case.modes.items():
        points.append(np.array(form(member.model(mode).event).getStandardSpaceDesignPoint()))
        assert found.beta == pytest.approx(np.linalg.norm(points[-1]), abs=2e-3)
    assert len(points) == 8
    betas = np.linalg.norm(points, axis=1)
    normals = points / betas[:, None]
    u = np.random.default_rng(0).normal(size=(200_000, 6)) + points[0]  # sampled about the tie's point
    failed = (u @ normals.T > betas).any(axis=1)
    pf = np.mean(failed * np.exp(betas[0] ** 2 / 2 - u @ points[0]))
    assert case.beta == pytest.approx(-special.ndtri(pf), abs=0.01)


def test_the_tie_area_for_a_ductile_share_agrees_with_quadrature():
    solution = calibrate.inverse(beam(), "As", [800, 1000], target={"ductile_share": 0.9}).case.solution
    assert by_quadrature(As=solution)[1] == pytest.approx(0.9, abs=0.015)


def test_a_target_past_the_cap_of_the_model_error_is_out_of_reach():
    member = beam(As=None, steel_ratio=0.003)
    results = calibrate.inverse(member, "b", [150, 5000], target=5.6, method="form")
    assert results.case.solution is None
    assert 5.3 < results.case.beta < 1 / 0.18
    assert "out of reach" in results.warnings[0]
    assert any("above 5.56" in each for each in results.groups[0].assumptions)
    lognormal = beam(
        As=None, steel_ratio=0.003, variables={"resistance_error": {"distribution": "lognormal"}}
    )
    assert calibrate.sweep(lognormal, {"b": [500]}, method="form").case.beta > 5.6
    assert not any("out of reach" in each for each in lognormal.assumptions())


def test_the_model_error_on_the_validation_page(outside_data, tmp_path):
    """Each prediction is held to the hand formulas, and the statistics to the figures on the page."""
    script = runpy.run_path(str(Path(__file__).parents[2] / "docs/validation/deep_beam_table.py"))
    table = script["write"](outside_data("data/deep_beam_tests.csv"), tmp_path).with_name("tests.csv")
    member = calibrate.Template(StrutAndTie, {"code": "ACI 318-05"})
    results = calibrate.model_error(member, {"table": table})
    ratios = []
    for row in script["pd"].read_csv(table).to_dict("records"):
        shares = ACI if row["web_steel"] else ACI | {"bottle": 0.85 * 0.6}
        ratios.append(row["measured"] / min(by_hand(row["fck"], row["fyk"], shares, **row).values()))
    assert [case.values["ratio_code"] for case in results.cases] == pytest.approx(ratios)
    assert (len(ratios), np.mean(ratios), stats.variation(ratios)) == pytest.approx(
        (819, 1.51, 0.32), abs=0.005
    )
