import runpy
from pathlib import Path

import numpy as np
import openturns as ot
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import calibrate
from members import InputError, RcBeam, RcShear
from members.concrete import shear_mechanics as mechanics
from members.records.stack import stack
from tests.judge import form_beta

NBR, ACI, EN, EN23 = CODES = ["NBR 6118:2023", "ACI 318-19", "EN 1992-1-1:2004", "EN 1992-1-1:2023"]
FRP = {"code": "ACI 440.1R-15", "stirrups": 0, "modulus": 50_000}
AT_THE_LIMIT = {"dead": None, "live": None, "load_ratio": 0.4}
SLAB = {"b": 3000, "As": 13_500, "stirrups": 0}
KINDS = {"slab": SLAB, "stirrups": {}, "struts": {"stirrups": 4}, "frp": FRP}


def web(**changes):
    return RcShear(**RcShear.EXAMPLE | changes)


def beta(member, method="form"):
    return calibrate.sweep(member, method=method).cases[0].beta


def real(member):
    return member.respond(member.nominal())["resistance"]


# Design side


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("stirrups", [0, 0.05, 0.5, 9])
def test_the_shear_alone_sets_the_loads(code, stirrups):
    shear, *least = web(code=code, stirrups=stirrups, **AT_THE_LIMIT).check().checks
    assert (shear.name, shear.utilisation) == ("Shear", approx(1))
    assert [check.passed for check in least] == ([stirrups > 0.05] if stirrups else [])


@pytest.mark.parametrize(
    ("stirrups", "mode"),
    [(0, "concrete"), (0.02, "concrete"), (0.4, "stirrups"), (1.5, "stirrups and struts"), (4, "struts")],
)
def test_the_mode_names_what_limits_the_design(stirrups, mode):
    values = web(code=EN, stirrups=stirrups).check().values
    assert values["mode"] == mode
    assert (values["strut_resistance"] == approx(values["resistance"])) == ("struts" in mode)


def test_phi_is_that_of_shear():
    assert (web(code=ACI).factor["phi"], web(**FRP).factor["phi"]) == (0.75, 0.75)
    assert RcBeam(**RcBeam.EXAMPLE | {"code": ACI}).factor["phi"] == 0.9
    assert "phi_rupture" not in web(**FRP).factor


@pytest.mark.parametrize(
    ("quiet", "change", "says"),
    [
        (SLAB, {"b": 2000}, "for slabs"),
        ({}, {"fywk": 600}, "435 MPa"),
        ({}, {"factors": {"gamma_s": 1.1}}, "435 MPa"),
        ({"strut_angle": 30}, {"strut_angle": 25}, "30° to 45°"),
        ({"code": EN, "strut_angle": 21.8}, {"strut_angle": 50}, "21.8° to 45°"),
        ({"code": ACI, "strut_angle": 45}, {"strut_angle": 30}, "no effect"),
        ({"fck": 90}, {"fck": 95}, "C90"),
        ({"code": EN23, "fck": 95}, {"code": EN}, "C90"),
        ({"shear_span": 1100}, {"shear_span": 900}, "strut-and-tie"),
        ({"code": EN, "d": 1500}, {"stirrups": 0}, "800 mm"),
        (FRP | {"d": 900, "variables": {"resistance_error": {"bias": 0.9}}}, {"variables": {}}, "800 mm"),
        (FRP, {"d": 120}, "150 mm"),
    ],
)
def test_a_warning_outside_the_scope_and_none_inside(quiet, change, says):
    assert web(**quiet).check().warnings == ()
    (warning,) = web(**quiet | change).check().warnings
    assert says in warning


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"As": 12_000}, "As"),
        ({"steel_ratio": 0.01}, "steel_ratio"),
        ({"stirrups": 500}, "stirrups"),
        ({"strut_angle": 0.52}, "strut_angle"),
        ({"modulus": 50_000}, "modulus"),
        (FRP | {"modulus": None}, "modulus"),
        (FRP | {"stirrups": 0.5}, "stirrups"),
        (FRP | {"code": "ACI 440.11-22"}, "code"),
    ],
)
def test_bad_input_names_its_key(changes, key):
    with pytest.raises(InputError) as error:
        web(**changes)
    assert error.value.key == key


# Reality side


def test_the_real_web_by_hand():
    plain = 0.18 * (5 / 3) * 40 ** (1 / 3) * 90
    assert real(web(stirrups=0)) == approx(plain)
    assert real(web(**FRP | {"modulus": 25_000})) == approx(plain / 2)
    # Ec = 30,589 MPa, x/d = 0.3394, ζ = 0.8408 and cot θ = 1.2867
    assert real(web()) == approx(0.3 * 0.8408 * 0.3394 * 9.655 * 90 + 1.19 * 0.25 * 450, rel=1e-3)
    assert real(web(stirrups=4)) == approx(81 * 0.528 * 30 / (1.2867 + 1 / 1.2867), rel=1e-3)


@pytest.mark.parametrize("d", [150, 450, 1000])
@pytest.mark.parametrize("ratio", [0.005, 0.02])
def test_the_first_stirrup_never_weakens_a_web_and_adds_little(d, ratio):
    webs = [web(d=d, fck=38, As=200 * d * ratio, stirrups=each) for each in (0, 1e-9)]
    none, some = (real(each) * each.marginals()["resistance_error"].mean for each in webs)
    assert 1 - 1e-9 < some / none < 1.12


def test_each_case_of_a_stack_has_the_error_and_the_beta_of_its_own_model():
    cases = [web(code=EN, stirrups=each, **AT_THE_LIMIT) for each in (0, 0.5, 4)]
    assert stack(cases).marginals()["resistance_error"].mean == approx([1.03, 1.16, 1.16])
    together = calibrate.sweep(cases[0], {"stirrups": [0, 0.5, 4]}, method="form").cases
    assert [case.beta for case in together] == approx([beta(each) for each in cases], abs=1e-4)
    assert [case.values for case in together] == [approx(each.check().values) for each in cases]


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_the_real_web_stays_finite_in_the_tails_and_fails_with_no_width(kind):
    member = web(**kind)
    joint = member.joint()
    x = joint.physical(np.random.default_rng(0).uniform(-37, 37, (joint.dimension, 4000)))
    assert np.isfinite(member.limit_states(x)["shear"]).all()
    for size in ("b", "d"):
        assert member.limit_states(member.nominal() | {size: -1.0})["shear"] < 0


def test_the_real_web_is_the_same_under_every_code():
    found = [beta(web(code=code, strut_angle=35, stirrups=0.1)) for code in CODES]
    assert found == approx([beta(web(stirrups=0.1))] * 4)


def test_beta_is_that_of_the_same_slab_written_in_openturns():
    sigma = np.sqrt(np.log(1 + 0.1502**2))
    fc = ot.LogNormal(np.log(30) + 1.64485 * sigma, sigma)
    normal = [ot.Normal(mean, mean * cov) for mean, cov in [(3030, 0.04), (445.5, 0.04), (530, 0.12)]]
    others = [ot.GumbelMuSigma(250, 100), ot.LogNormalMuSigma(1.03, 0.1545), ot.LogNormalMuSigma(1, 0.05)]
    joint = ot.JointDistribution([fc, *normal, *(each.getDistribution() for each in others)])
    g = ot.SymbolicFunction(
        ["fc", "b", "d", "G", "Q", "R", "S"],
        ["R*0.18*(1 + sqrt(200/d))*(100*13500/(b*d)*fc)^(1/3)*b*d/1000 - S*(G + Q)"],
    )
    event = ot.ThresholdEvent(ot.CompositeRandomVector(g, ot.RandomVector(joint)), ot.Less(), 0.0)
    assert beta(web(**SLAB, dead=500, live=250)) == approx(form_beta(event), abs=1e-3)


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_openturns_form_on_the_model(kind):
    member = web(**kind | AT_THE_LIMIT)
    model = member.model()
    assert beta(member) == approx(form_beta(model.event), abs=1e-3)


@pytest.mark.parametrize("kind", [SLAB, {"stirrups": 1.9}, FRP], ids=["slab", "stirrups or struts", "frp"])
def test_openturns_monte_carlo_on_the_model(kind):
    member = web(**kind | AT_THE_LIMIT, factors={"gamma_g": 0.8, "gamma_q": 0.8})
    ot.RandomGenerator.SetSeed(0)
    simulation = ot.ProbabilitySimulationAlgorithm(member.model().event, ot.MonteCarloExperiment())
    simulation.setBlockSize(60_000)
    simulation.setMaximumOuterSampling(1)
    simulation.run()
    pf = simulation.getResult().getProbabilityEstimate()
    assert beta(member, "auto") == approx(-stats.norm.ppf(pf), abs=0.07)


def test_the_report_says_that_beta_with_stirrups_is_a_guide():
    assert any("only a guide" in each for each in web().assumptions())
    assert not any("only a guide" in each for each in web(**FRP).assumptions())


# The other analyses


def test_the_stirrups_for_a_target():
    (case,) = calibrate.inverse(web(), "stirrups", [0, 3], target=3.8, method="form").cases
    assert beta(web(stirrups=case.solution)) == approx(3.8, abs=0.005)


def test_a_specimen_may_be_stronger_than_its_code_allows(tmp_path):
    table = tmp_path / "tests.csv"
    table.write_text("b,d,As,fck,measured\n200,200,400,125,72\n200,200,400,27,54\n")
    results = calibrate.model_error(calibrate.Template(RcShear, {"code": EN}), {"table": table})
    assert [case.values["ratio_reality"] for case in results.cases] == approx([1.0, 1.25])


# The tests behind the model errors


def moments(ratios):
    return approx((len(ratios), ratios.mean(), ratios.std() / ratios.mean()), abs=0.005)


def test_the_errors_are_those_of_the_tests(outside_data):
    script = runpy.run_path(str(Path(__file__).parents[2] / "docs/validation/rc_shear_tables.py"))
    steel = script["ratios"](outside_data("data/rc_shear_tests.csv"), [EN])
    frp = script["kept"](script["ratios"](outside_data("data/frp_shear_tests.csv"), [FRP["code"]]))
    assert moments(steel.reality) == (391, mechanics.STEEL_ERROR.bias, mechanics.STEEL_ERROR.cov)
    assert moments(frp.reality) == (396, mechanics.FRP_ERROR.bias, mechanics.FRP_ERROR.cov)
    short = [steel[steel.d > mechanics.DEEP], frp[frp.d > mechanics.DEEP], frp[frp.d <= mechanics.THIN]]
    assert [each.reality.mean() for each in short] == approx([0.86, 0.93, 0.81], abs=0.005)


def test_the_model_with_stirrups_on_the_tests_of_the_validation_page(outside_data):
    t = pd.read_csv(outside_data("data/rc_shear_tests.csv"))
    concrete = mechanics.with_stirrups(t.b, t.d, t.As, t.fck, t.fck, 0.0, t.shear_span).yielding
    assert moments(1e3 * t.measured / concrete) == (391, 1.17, 0.15)
    t = pd.read_csv(outside_data("data/deep_beam_tests.csv"))
    t = t[~t.flag.fillna("").str.contains("repeat") & (t.rho_v > 0) & (t.a >= 2 * t.d)]
    truss = mechanics.with_stirrups(t.b, t.d, t.rho * t.b * t.d, t.fc, t.fc, t.rho_v * t.b * t.fyv, t.a)
    assert moments(1e3 * t.V / np.minimum(truss.yielding, truss.crushing)) == (79, 1.20, 0.26)
