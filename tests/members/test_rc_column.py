import numpy as np
import openturns as ot
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import calibrate
from members import InputError, RcColumn
from members.records.stack import stack
from tests.judge import form_beta

NBR, EN, ACI = CODES = ["NBR 6118:2023", "EN 1992-1-1:2004", "ACI 318-19"]
AT_THE_LIMIT = {"dead": None, "live": None, "load_ratio": 0.4}
INCH_POUND = {
    "code": ACI, "b": "16 in", "h": "16 in", "axis_distance": "2.5 in", "As": "8 in2", "fck": "5 ksi",
    "fyk": "60 ksi", "Es": "29000 ksi",
}  # fmt: skip


def column(**changes):
    return RcColumn(**RcColumn.EXAMPLE | changes)


def resistance(**changes):
    return column(**changes).check().values["resistance"]


@pytest.mark.parametrize(
    ("changes", "eccentricity", "force"),
    [
        # Computed by fib's structuralcodes 0.7.2
        ({"code": NBR}, 722.96, 500.0),
        ({"code": NBR}, 383.72, 1100.0),
        ({"code": NBR}, 67.69, 2974.2),
        ({"code": EN}, 392.95, 1100.0),
        ({"code": EN}, 22.12, 3861.8),
        # Computed by concreteproperties 0.7.0, times φ; the first is the cap
        (INCH_POUND, 0, 3548.3),
        (INCH_POUND, 158.97, 1876.7),
        (INCH_POUND, 509.21, 763.3),
    ],
)
def test_the_resistance_is_that_of_other_programs(changes, eccentricity, force):
    assert resistance(eccentricity=eccentricity, **changes) == approx(force, rel=3e-4)


@pytest.mark.parametrize(("code", "h", "least"), [(NBR, 500, 30), (EN, 500, 20), (EN, 900, 30)])
def test_a_centred_force_is_designed_at_the_least_eccentricity(code, h, least):
    values = column(code=code, h=h, eccentricity=0).check().values
    assert values["design_eccentricity"] == approx(least)
    assert values["resistance"] == approx(resistance(code=code, h=h, eccentricity=least))
    assert values["resistance"] > resistance(code=code, h=h, eccentricity=least + 1)


def test_the_2023_edition_weakens_only_the_concrete_above_c40():
    assert resistance(fck=40) == resistance(fck=40, code="NBR 6118:2014")
    weakened = {"gamma_c": 1.4 / (40 / 70) ** (1 / 3)}
    assert resistance(fck=70) == approx(resistance(fck=70, code="NBR 6118:2014", factors=weakened))


def test_alpha_cc_scales_the_concrete():
    assert resistance(code=EN, factors={"alpha_cc": 0.85}) == approx(
        resistance(code=EN, factors={"gamma_c": 1.5 / 0.85})
    )


@pytest.mark.parametrize(("eccentricity", "phi"), [(0, 0.6), (100, 0.6), (2000, 0.8)])
def test_aci_has_one_phi_for_compression_and_one_for_tension(eccentricity, phi):
    member = column(code=ACI, eccentricity=eccentricity, factors={"phi": 0.6, "phi_tension": 0.8})
    assert member.resistance / member.predict() == approx(phi)


@pytest.mark.parametrize(("b", "gamma_n"), [(140, 1.25), (160, 1.15), (190, 1.0), (300, 1.0)])
def test_nbr_raises_the_force_on_a_thin_column(b, gamma_n):
    assert column(b=b).check().checks[0].demand == approx(gamma_n * 1.4 * 2000)


@pytest.mark.parametrize("code", CODES)
@settings(max_examples=15, deadline=None, derandomize=True)
@given(b=st.floats(140, 400), eccentricity=st.floats(0, 2000), ratio=st.floats(0, 1))
def test_ratios_load_the_column_to_its_limit(code, b, eccentricity, ratio):
    member = column(code=code, b=b, eccentricity=eccentricity, **AT_THE_LIMIT | {"load_ratio": ratio})
    assert member.check().checks[0].utilisation == approx(1)


@pytest.mark.parametrize(
    ("code", "dead", "least", "most"),
    [
        (NBR, 100, 600, 12_000),
        (NBR, 2000, 0.15 * 2800e3 * 1.15 / 500, 12_000),
        (EN, 100, 300, 6000),
        (EN, 2000, 0.1 * 2700e3 * 1.15 / 500, 6000),
        (ACI, 2000, 1500, 12_000),
    ],
)
def test_the_limits_on_the_steel_by_hand(code, dead, least, most):
    _, lower, upper = column(code=code, dead=dead, live=None).check().checks
    assert (lower.demand, upper.capacity) == approx((least, most))


@pytest.mark.parametrize(
    ("code", "slenderness"),
    [(NBR, 35), (ACI, 22), (EN, 14 / (1 + 0.4 * 1300 / 2805) * np.sqrt((3e6 + 3e6 / 1.15) / 2805e3))],
)
def test_without_second_order_a_length_warns_just_where_the_code_asks_for_it(code, slenderness):
    length = slenderness * 300 / np.sqrt(12)
    assert column(code=code, length=0.99 * length, second_order=False).check().warnings == ()
    (warning,) = column(code=code, length=1.01 * length, second_order=False).check().warnings
    assert "across b" in warning and "second-order" in warning


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"b": 130}, "under 140 mm"),
        ({"b": 180, "h": 180}, "36,000 mm²"),
        ({"h": 1600}, "wall"),
        ({"code": EN, "h": 1300}, "wall"),
        ({"fck": 100}, "90 MPa"),
        ({"code": EN, "fck": 100}, "90 MPa"),
        ({"eccentricity": 0.07}, "check its unit"),
    ],
)
def test_a_column_outside_the_scope_is_warned_of(changes, words):
    (warning,) = column(**changes).check().warnings
    assert words in warning


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"axis_distance": 250}, "axis_distance"),
        ({"As": 70_000}, "As"),
        ({"As": None, "steel_ratio": 2}, "steel_ratio"),
        ({"As": None}, "As"),
        ({"eccentricity": -5}, "eccentricity"),
        ({"wind": {"M_weak": 10}}, "wind.M_weak"),
    ],
)
def test_a_column_that_cannot_exist_names_its_key(changes, key):
    with pytest.raises(InputError) as error:
        column(**changes)
    assert error.value.key == key


@pytest.mark.parametrize("code", CODES)
def test_a_stack_gives_what_its_cases_give(code):
    cases = [column(code=code, fck=fck, eccentricity=e, **AT_THE_LIMIT) for fck, e in [(20, 0), (70, 600)]]
    for together, case in zip(stack(cases).cautioned_design().by_case(2), cases, strict=True):
        assert together.values == approx(case.check().values)


@pytest.mark.parametrize("eccentricity", [0, 70, 900])
def test_the_real_column_knows_no_code_and_stays_finite_in_the_tails(eccentricity):
    member = column(eccentricity=eccentricity)
    x = member.joint().physical(np.random.default_rng(0).uniform(-37, 37, (member.joint().dimension, 2000)))
    g = member.limit_states(x)["compression"]
    assert np.isfinite(g).all() and (g + member.loading.real.effect(x) > -1e-6 * abs(g)).all()
    other = column(eccentricity=eccentricity, code=ACI, factors={"phi": 0.5})
    assert other.nominal() == member.nominal()
    assert other.limit_states(x)["compression"] == approx(g)


def test_a_centred_columns_beta_is_that_of_its_closed_form_in_openturns():
    cov = 0.1502
    sigma = np.sqrt(np.log(1 + cov**2))
    others = [
        ot.LogNormalMuSigma(0.97, 0.97 * 0.14),
        ot.LogNormalMuSigma(1, 0.05),
        ot.GumbelMuSigma(700, 280),
    ]
    joint = ot.JointDistribution(
        [ot.Normal(mean, mean * cov) for mean, cov in [(303, 0.04), (445.5, 0.04), (1378, 0.12)]]
        + [ot.LogNormal(np.log(30) + 1.64485 * sigma, sigma), *(each.getDistribution() for each in others)]
    )
    g = ot.SymbolicFunction(
        ["b", "d", "G", "fc", "R", "S", "Q"], ["((R*fc*b*(d + 50) + 3000*400)/1e3 - S*(G + Q))/1e3"]
    )
    event = ot.ThresholdEvent(ot.CompositeRandomVector(g, ot.RandomVector(joint)), ot.Less(), 0.0)
    ours = calibrate.reliability(column(eccentricity=0), method="form").case.beta
    assert ours == approx(form_beta(event), abs=1e-3)


@pytest.mark.parametrize("eccentricity", [70, 700])
def test_openturns_form_on_the_model_finds_our_beta(eccentricity):
    member = column(eccentricity=eccentricity, **AT_THE_LIMIT)
    model = member.model()
    ours = calibrate.reliability(member, method="form").case.beta
    assert form_beta(model.event) == approx(ours, abs=1e-3)


def test_openturns_monte_carlo_on_the_model_finds_our_probability():
    member = column(eccentricity=200, dead=1400, live=700)
    ot.RandomGenerator.SetSeed(0)
    sampling = ot.ProbabilitySimulationAlgorithm(member.model().event, ot.MonteCarloExperiment())
    sampling.setBlockSize(20_000)
    sampling.setMaximumOuterSampling(5)
    sampling.setMaximumCoefficientOfVariation(0)
    sampling.run()
    found = sampling.getResult()
    assert found.getCoefficientOfVariation() < 0.03
    assert calibrate.reliability(member).case.pf == approx(found.getProbabilityEstimate(), rel=0.08)


def test_only_a_force_far_out_lets_the_steel_yield_first():
    near, far = column(), column(eccentricity=700)
    assert near.respond(near.nominal())["brittle_share"] and not far.respond(far.nominal())["brittle_share"]


def test_a_specimen_may_be_stronger_than_its_code_allows(tmp_path):
    rows = [f"{fck},{1.1 * (fck * 150 + 3000 * stress / 1e3)}" for fck, stress in [(30, 400), (120, 500)]]
    (table := tmp_path / "tests.csv").write_text("\n".join(["fck,measured", *rows]))
    given = {"code": EN, "b": 300, "h": 500, "axis_distance": 50, "As": 3000, "fyk": 500}
    results = calibrate.model_error(calibrate.Template(RcColumn, given), {"table": table})
    assert [case.values["ratio_reality"] for case in results.cases] == approx([1.1, 1.1])
    assert results.model_error["variable"] == "resistance_error"


@pytest.mark.parametrize("code", CODES)
def test_the_loads_lie_on_their_curves_of_the_interaction_diagram(code):
    results = calibrate.reliability(column(code=code, **AT_THE_LIMIT), method="form")
    design, load, _, real, failure = results.groups[0].charts[0].curves
    for curve, point in ((design, load), (real, failure)):
        assert point.x[0] / point.y[0] == approx(0.070)
        assert np.interp(0.070, np.divide(curve.x, curve.y), curve.y) == approx(point.y[0], rel=2e-3)
        assert (curve.x[0], curve.y[-1]) == approx((0, 0), abs=1e-6)


def test_a_check_draws_the_codes_side_alone():
    assert len(calibrate.check(column()).groups[0].charts[0].curves) == 3
