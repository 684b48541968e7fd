import numpy as np
import openturns as ot
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import calibrate
from members import InputError, RcBeam
from members.records.stack import stack
from tests.judge import form_beta

CODES = ["NBR 6118:2014", "ACI 318-19", "EN 1992-1-1:2004"]
AT_THE_LIMIT = {"Mg": None, "Mq": None, "Mw": None}


def beam(**changes):
    return RcBeam(**RcBeam.EXAMPLE | changes)


@pytest.mark.parametrize(
    ("code", "force", "stress", "phi", "demand"),
    [
        ("NBR 6118:2014", 400e3 / 1.15, 0.85 * 30 / 1.4, 1, 1.4 * (55 + 35 + 6)),
        ("ACI 318-19", 400e3, 0.85 * 30, 0.9, 1.2 * 55 + 1.6 * 35),
        ("EN 1992-1-1:2004", 400e3 / 1.15, 30 / 1.5, 1, 1.35 * 55 + 1.5 * (35 + 6)),
    ],
)
def test_the_bending_check_by_hand(code, force, stress, phi, demand):
    check = beam(code=code).check().checks[0]
    assert check.capacity == approx(phi * force * (450 - force / (2 * stress * 200)) / 1e6)
    assert check.demand == approx(demand)


@pytest.mark.parametrize("code", CODES)
@given(live=st.floats(0, 1), wind=st.floats(0, 0.99))
def test_ratios_load_the_beam_to_its_limit_under_the_factors_in_force(code, live, wind):
    member = beam(code=code, load_ratio=live, wind_ratio=wind, factors={"gamma_q": 1.9}, **AT_THE_LIMIT)
    verification = member.check()
    Mg, Mq, Mw = (verification.values[name] for name in RcBeam.EFFECT.aliases)
    assert verification.checks[0].utilisation == approx(1)
    assert (Mq / (Mg + Mq), Mw / (Mg + Mq + Mw)) == approx((live, wind))


@pytest.mark.parametrize(
    ("code", "As", "failed"),
    [
        (CODES[0], 1400, "Ductility"),
        (CODES[1], 1400, "Ductility"),
        *((code, 120, "Least steel") for code in CODES),
    ],
)
def test_too_much_or_too_little_steel_fails_its_own_check(code, As, failed):
    checks = beam(code=code, As=As, Mg=1, Mq=0, Mw=0).check().checks
    assert [check.name for check in checks if not check.passed] == [failed]


@pytest.mark.parametrize(
    ("leading", "live", "wind"),
    [
        ("Mq", ot.GumbelMuSigma(35, 14), ot.GumbelMuSigma(3.3, 3.3 * 0.47)),
        ("Mw", ot.GammaMuSigma(8.75, 8.75 * 0.55), ot.GumbelMuSigma(9, 9 * 0.34)),
    ],
)
def test_beta_is_that_of_the_same_model_written_in_openturns(leading, live, wind):
    fc = 30 / (1 - 1.645 * 0.1502)
    normal = [(572.5, 0.05), (fc, 0.1502), (202, 0.04), (445.5, 0.04), (1.02, 0.06), (58.3, 0.12)]
    others = [each.getDistribution() for each in (ot.LogNormalMuSigma(1, 0.05), live, wind)]
    joint = ot.JointDistribution([ot.Normal(mean, mean * cov) for mean, cov in normal] + others)
    g = ot.SymbolicFunction(
        ["fy", "fc", "b", "d", "R", "G", "S", "Q", "W"],
        ["R*800*fy*(d - 800*fy/(1.7*fc*b))/1e6 - S*(G + Q + W)"],
    )
    event = ot.ThresholdEvent(ot.CompositeRandomVector(g, ot.RandomVector(joint)), ot.Less(), 0.0)
    model = beam().model(leading=leading)
    assert form_beta(model.event) == approx(form_beta(event), abs=1e-3)


def test_a_load_of_zero_is_a_constant_and_never_leads():
    member = beam(Mw=None)
    assert member.random_variables.leading_loads() == ["Mq"]
    assert "Mw" not in member.model().distribution.getDescription()


@pytest.mark.parametrize(("fck", "cov"), [(20, 0.2002), (60, 0.0962), (70, 0.10)])
def test_the_strength_of_each_class_has_fck_as_its_fractile(fck, cov):
    fc = beam(fck=fck).marginals()["fc"]
    assert (fc.mean, fc.std / fc.mean) == approx((fck / (1 - 1.645 * cov), cov))


def test_the_real_beam_knows_no_factor_and_stays_finite_in_the_tails():
    joint = beam().joint()
    x = joint.physical(np.random.default_rng(0).uniform(-37, 37, (joint.dimension, 2000)))
    g = beam().limit_states(x)["bending"]
    assert np.isfinite(g).all()
    assert beam(factors={"gamma_c": 2, "gamma_g": 1}).limit_states(x)["bending"] == approx(g)


def test_a_heavily_reinforced_beam_is_brittle():
    member = beam(As=4500)
    assert member.respond(member.nominal())["brittle_share"]
    assert not beam().respond(beam().nominal())["brittle_share"]
    assert "4 %" in member.check().warnings[0]


@pytest.mark.parametrize("code", CODES)
def test_a_stack_gives_what_its_cases_give(code):
    cases = [
        beam(code=code, fck=fck, As=As, load_ratio=0.3, wind_ratio=wind, **AT_THE_LIMIT)
        for fck, As, wind in [(20, 3000, 0), (70, 500, 0.5)]
    ]
    for together, case in zip(stack(cases).cautioned_design().by_case(2), cases, strict=True):
        assert together.values == approx(case.check().values)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"axis_distance": 500}, "axis_distance"),
        ({"steel_ratio": 0.01}, "steel_ratio"),
        ({"As": None, "steel_ratio": 1.2}, "steel_ratio"),
        ({"wind_ratio": 0.2}, "wind_ratio"),
        (AT_THE_LIMIT, "Mg"),
        ({"factors": {"phi": 0.8}}, "factors.phi"),
    ],
)
def test_bad_input_names_its_key(changes, key):
    with pytest.raises(InputError) as error:
        beam(**changes)
    assert error.value.key == key


TEE = {"flange_width": 800, "flange_depth": 60}
TOP = {"top_steel": 600, "top_axis_distance": 45}


@pytest.mark.parametrize(
    ("changes", "moment", "tolerance"),
    [
        # P. S. Bastos' course notes (UNESP), through the tests of open6118: a rectangle, top steel and a T
        ({"axis_distance": 30, "As": 810, "fck": 20}, 140.0, 0.005),
        ({"As": 1341, "top_steel": 210, "top_axis_distance": 30, "fck": 25}, 219.8, 0.005),
        ({"b": 180, "h": 300, "flange_width": 450, "flange_depth": 70, "As": 1220, "fck": 25}, 112.0, 0.005),
        # From the formulas of NBR6118-ts, at the limit of ductility
        ({"code": "NBR 6118:2023", "As": 2100.1, "fck": 50}, 336.92, 0.001),
        ({"code": "NBR 6118:2023", "As": 1691.9, "fck": 90}, 290.48, 0.001),
        # Computed by fib's structuralcodes 0.7.2, with the parabola-rectangle
        ({"code": "EN 1992-1-1:2004", "b": 300, "As": 2500, "fck": 60}, 435.56, 0.006),
        # ETABS, through the tests of mento
        (
            {"code": "ACI 318-19", "b": "12 in", "h": "24 in", "axis_distance": "2.5 in", "As": 1444.26}
            | {"fck": "4 ksi", "fyk": "60 ksi", "Es": "29000 ksi"},
            271.16,
            0.001,
        ),
    ],
)
def test_the_resistance_is_that_of_outside_examples(changes, moment, tolerance):
    assert beam(**changes).check().values["resistance"] == approx(moment, rel=tolerance)


def test_an_aci_tee_with_yielding_top_steel_by_hand():
    tension, top, overhangs = 4000 * 420, 600 * (420 - 25.5), 25.5 * 600 * 50
    web = tension - top - overhangs
    Mn = top * (450 - 30) + overhangs * (450 - 25) + web * (450 - web / (2 * 25.5 * 200))
    section = TEE | TOP | {"flange_depth": 50, "top_axis_distance": 30}
    member = beam(code="ACI 318-19", As=4000, fyk=420, **section)
    assert member.check().values["resistance"] == approx(0.9 * Mn / 1e6)


@pytest.mark.parametrize(("code", "Es", "push"), [(CODES[0], 210e3, 0.68 * 30 / 1.4), (CODES[2], 2e5, 16)])
def test_top_steel_takes_the_stress_of_its_strain(code, Es, push):
    """With so shallow an axis, NBR's plane turns about 10 ‰ in the steel, and EN's about the face."""
    x = 450 * beam(code=code, **TOP).check().values["neutral_axis_ratio"]
    strain = 0.010 * (x - 45) / (450 - x) if code == CODES[0] else 0.0035 * (x - 45) / x
    assert 0 < Es * strain < 400
    assert push * 200 * x + 600 * Es * strain == approx(800 * 500 / 1.15)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(
    ("section", "plain"),
    [
        ({"flange_width": 200, "flange_depth": 60, "top_steel": 0}, {}),
        ({"flange_width": 800, "flange_depth": 200}, {"b": 800}),
    ],
)
def test_a_section_that_acts_as_a_rectangle_is_one_on_both_sides(code, section, plain):
    shaped, rectangle = beam(code=code, **section), beam(code=code, **plain)
    assert shaped.check().values == approx(rectangle.check().values)
    u = np.random.default_rng(0).normal(size=(rectangle.joint().dimension, 200))
    g = [each.limit_states(each.joint().physical(u))["bending"] for each in (shaped, rectangle)]
    assert g[0] == approx(g[1])


def test_a_tee_with_top_steel_has_openturns_beta_and_finite_tails():
    member = beam(As=3000, load_ratio=0.4, **TEE | TOP | AT_THE_LIMIT)
    model, joint = member.model(), member.joint()
    ours = calibrate.reliability(member, method="form").case.beta
    assert form_beta(model.event) == approx(ours, abs=1e-3)
    x = joint.physical(np.random.default_rng(0).uniform(-37, 37, (joint.dimension, 2000)))
    assert np.isfinite(member.limit_states(x)["bending"]).all()


@pytest.mark.parametrize("flange_depth", [1.5, 100])
def test_nbr_least_steel_of_a_tee_carries_the_least_moment_of_the_tee(flange_depth):
    section = {"fck": 50, "axis_distance": 150, "flange_width": 400, "flange_depth": flange_depth}
    area = 200 * flange_depth
    above = area * (250 - flange_depth / 2) / (100_000 + area)  # the centroid, from mid-depth
    inertia = 200 * 500**3 / 12 + 100_000 * above**2
    inertia += area * (flange_depth**2 / 12 + (250 - flange_depth / 2 - above) ** 2)
    least = beam(**section).check().checks[-1].demand
    moment = 0.8 * inertia / (250 + above) * 1.3 * 0.3 * 50 ** (2 / 3)
    assert beam(**section, As=least).check().values["resistance"] == approx(moment / 1e6)


def test_the_shares_of_steel_are_of_the_whole_tee():
    assert beam(fck=20, **TEE).check().checks[-1].demand == approx(0.0015 * 136_000)
    assert beam(As=4500, **TEE).check().warnings == ()
    assert "4 %" in beam(As=5000, **TEE | TOP).check().warnings[0]


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"flange_width": 800}, "flange_depth"),
        ({"flange_depth": 60}, "flange_width"),
        (TEE | {"flange_width": 150}, "flange_width"),
        (TEE | {"flange_depth": 500}, "flange_depth"),
        (TOP | {"top_axis_distance": 450}, "top_axis_distance"),
        (TOP | {"top_steel": 20_000}, "top_steel"),
    ],
)
def test_a_section_that_cannot_exist_names_its_key(changes, key):
    with pytest.raises(InputError) as error:
        beam(**changes)
    assert error.value.key == key
