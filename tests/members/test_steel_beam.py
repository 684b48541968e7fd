"""The steel beam by closed forms, invariants and OpenTURNS. Outside figures are in test_steel_figures.py."""

import pickle

import numpy as np
import openturns as ot
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.stats import norm

import calibrate
from members import InputError, SteelBeam
from members.records.stack import stack, stackable, take
from tests.judge import form_beta

AISC, NBR_2008, NBR_2024, EN = CODES = "AISC 360-22", "NBR 8800:2008", "NBR 8800:2024", "EN 1993-1-1:2005"
WELDED = {"d": 500, "bf": 250, "tw": 6.3, "tf": 16}
GIVEN = {"code": NBR_2024, "section": WELDED, "fy": 250, "unbraced_length": 5000, "load_ratio": 0.4}
Z = 250 * 16 * 484 + 6.3 * 468**2 / 4


def beam(**changes):
    return SteelBeam(**GIVEN | changes)


def values(**changes):
    return beam(**changes).check().values


@pytest.mark.parametrize(
    ("code", "factor", "demand"), [(AISC, 0.9, 1.36), (NBR_2008, 1 / 1.1, 1.41), (EN, 1, 1.41)]
)
def test_a_braced_compact_beam_is_loaded_to_its_factored_plastic_moment(code, factor, demand):
    found = beam(code=code, unbraced_length=0).check()
    moments = found.values
    assert (moments["resistance"], moments["governs"]) == (pytest.approx(factor * Z * 250e-6), "yielding")
    assert demand * (moments["dead"] + moments["live"]) == pytest.approx(moments["resistance"])
    assert (found.passed, found.warnings) == (True, ())


def test_a_web_between_its_limits_takes_the_straight_line_or_the_elastic_modulus():
    given = {"section": WELDED | {"tw": 4}, "unbraced_length": 0}
    W, Z = (250 * 500**3 - 246 * 468**3) / 12 / 250, 250 * 16 * 484 + 468**2
    along = (117 / 800**0.5 - 3.76) / (5.70 - 3.76)
    nbr, en = values(**given), values(**given, code=EN)
    assert nbr["nominal_resistance"] == pytest.approx(250e-6 * (Z - (Z - W) * along))
    assert en["nominal_resistance"] == pytest.approx(250e-6 * W)
    assert nbr["governs"] == en["governs"] == "web buckling"


@pytest.mark.parametrize(("code", "k"), [(NBR_2008, 0.69), (AISC, 0.9 * 4 / 48.8**0.5)])
def test_a_slender_rolled_flange_buckles_elastically(code, k):
    section = {"d": 500, "bf": 400, "tw": 10, "tf": 6, "fabrication": "rolled"}
    W = (400 * 500**3 - 390 * 488**3) / 12 / 250
    found = values(code=code, section=section, unbraced_length=0)
    assert found["nominal_resistance"] == pytest.approx(k * 0.2 * W / (200 / 6) ** 2)


def test_cb_multiplies_the_straight_line_in_2008_and_stretches_it_in_2024():
    def moment(code, length, Cb):
        return beam(code=code, unbraced_length=length, Cb=Cb).predict()

    assert moment(NBR_2008, 6000, 1.1) == pytest.approx(1.1 * moment(NBR_2008, 6000, 1))
    assert moment(NBR_2024, 6000, 1) == pytest.approx(moment(NBR_2008, 6000, 1))
    assert moment(NBR_2024, 6000, 1) < moment(NBR_2024, 6000, 1.5) < moment(NBR_2008, 6000, 1.5)
    assert moment(NBR_2024, 20_000, 1.5) == pytest.approx(1.5 * moment(NBR_2008, 20_000, 1))


@pytest.mark.parametrize("code", CODES)
@given(st.floats(300, 700), st.floats(150, 350), st.floats(10, 30), st.floats(1, 2.5), st.booleans())
def test_the_moment_falls_from_mp_with_the_length_and_its_branches_meet(code, d, bf, tf, Cb, rolled):
    assume(bf / tf < 27)
    section = {"d": d, "bf": bf, "tw": 8, "tf": tf} | ({"r": 15, "fabrication": "rolled"} if rolled else {})
    lengths = np.geomspace(300, 60_000, 3000)
    beams = beam(code=code, section=section, Cb=Cb).varied({"unbraced_length": lengths})
    steps = np.diff(np.log(M := beams.predict()))
    assert M[0] <= beams.profile.shape.Z * 250e-6 * (1 + 1e-12)
    assert -0.008 < steps.min() <= steps.max() < 0.004


def test_under_the_eurocode_only_a_beam_that_buckles_takes_gamma_m1():
    factors = {"gamma_m0": 1.05, "gamma_m1": 1.2}
    for length, gamma in ((0, 1.05), (5000, 1.2)):
        found = values(code=EN, unbraced_length=length, factors=factors)
        assert found["resistance"] == pytest.approx(found["nominal_resistance"] / gamma)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("fabrication", ["welded", "rolled"])
@pytest.mark.parametrize(
    ("name", "length"), [("fy", 0), ("fy", 6000), ("bf", 6000), ("bf", 12_000), ("tf", 0), ("tw", 0)]
)
def test_a_sample_that_crosses_class_limits_sees_no_step(code, fabrication, name, length):
    member = beam(code=code, section=WELDED | {"fabrication": fabrication}, unbraced_length=length)
    x = member.nominal() | {name: member.nominal()[name] * np.geomspace(0.2, 4, 30_000)}
    assert np.abs(np.diff(np.log(member.respond(x)["resistance"]))).max() < 5e-4


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("length", [0, 5000])
def test_far_out_in_the_tails_g_is_finite_and_a_vanished_beam_fails(code, length):
    member = beam(code=code, section=WELDED | {"r": 12, "fabrication": "rolled"}, unbraced_length=length)
    u = np.random.default_rng(0).choice([-37.0, 0.0, 37.0], size=(10, 500))
    assert np.isfinite(member.limit_states(member.joint().physical(u))["bending"]).all()
    for name in ("fy", "d", "bf", "tf"):
        assert (
            -sum(member.loading.nominal.values())
            <= member.limit_states(member.nominal() | {name: -1.0})["bending"]
            < 0
        )


@pytest.mark.parametrize(("code", "length"), [(NBR_2024, 0), (AISC, 5000), (NBR_2008, 12_000), (EN, 5000)])
def test_openturns_form_and_monte_carlo_agree_with_ours(code, length):
    member = beam(code=code, unbraced_length=length)
    model, ours = member.model(), calibrate.reliability(member).case
    ot.RandomGenerator.SetSeed(1)
    simulation = ot.ProbabilitySimulationAlgorithm(model.event, ot.MonteCarloExperiment())
    simulation.setBlockSize(60_000)
    simulation.setMaximumOuterSampling(1)
    simulation.run()
    assert ours.beta_form == pytest.approx(form_beta(model.event), abs=1e-3)
    assert ours.beta == pytest.approx(norm.isf(simulation.getResult().getProbabilityEstimate()), abs=0.05)


def test_with_lognormal_strength_errors_and_load_beta_has_a_closed_form():
    variables = {name: {"cov": 0} for name in ("d", "bf", "tw", "tf")}
    variables["dead"] = {"distribution": "lognormal"}
    member = beam(unbraced_length=0, load_ratio=None, dead=300, variables=variables)
    fy, error, dead = np.log1p(np.square([0.063, 0.05, 0.12]))
    margin = np.log(1.03 * 250e-6 * Z / (1.06 * 300)) - fy / 2 + dead / 2
    found = calibrate.reliability(member, method="form").case.beta
    assert found == pytest.approx(margin / np.sqrt(fy + 2 * error + dead), abs=1e-3)


def test_its_loads_are_those_of_santiago():
    own, named = beam(wind_ratio=0.2), beam(wind_ratio=0.2, loads={"model": "Santiago 2020"})
    assert own.statistics == named.statistics


def test_reality_follows_its_own_code_and_no_partial_factor():
    loads = {"load_ratio": None, "dead": 150, "live": 100}
    en, designed_otherwise = beam(**loads, code=EN), beam(**loads, reality=EN, factors={"gamma_a1": 2})
    assert designed_otherwise.limit_states(en.nominal()) == en.limit_states(en.nominal())
    assert designed_otherwise.predict() > 1.2 * en.predict()


def test_tests_give_a_model_error_against_the_code_and_the_reality(tmp_path):
    moments = {length: beam(unbraced_length=length).predict() for length in (0, 4000, 8000, 12_000)}
    rows = [f"{L},{ratio * M}" for ratio, (L, M) in zip((1, 1.2, 1.05, 1.15), moments.items(), strict=True)]
    (table := tmp_path / "tests.csv").write_text("\n".join(["unbraced_length,measured", *rows]))
    specimen = calibrate.Template(SteelBeam, {"code": NBR_2024, "section": WELDED, "fy": 250})
    found = calibrate.model_error(specimen, {"table": table}).model_error
    assert (found["code"]["mean"], found["reality"]["mean"]) == pytest.approx((1.1, 1.1))
    assert found["variable"] == "model_error"


@pytest.mark.parametrize("code", CODES)
def test_a_stack_gives_what_its_single_cases_give(code):
    shapes = [(16, 250, 0), (9.5, 250, 1000), (20, 300, 14_000)]
    cases = [beam(code=code, section=WELDED | {"tf": tf}, fy=fy, unbraced_length=L) for tf, fy, L in shapes]
    assert stackable(cases) == [[0, 1, 2]]
    beams = pickle.loads(pickle.dumps(stack(cases)))
    u = np.random.default_rng(0).normal(size=(10, 5, 3))
    g = beams.limit_states(beams.joint().physical(u))["bending"]
    for row, (case, together) in enumerate(zip(cases, beams.cautioned_design().by_case(3), strict=True)):
        assert together.values == pytest.approx(case.check().values)
        for single in (case, take(beams, row)):
            assert g[:, row] == pytest.approx(
                single.limit_states(single.joint().physical(u[..., row]))["bending"]
            )
    assert len({each.values["governs"] for each in beams.cautioned_design().by_case(3)}) == 3


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"Cb": 1.3}, None),
        ({"Cb": 1.3, "code": AISC, "reality": NBR_2024}, None),
        ({"Cb": 1.3, "unbraced_length": 1000}, None),
        ({"Cb": 1.3, "code": NBR_2008}, None),
        ({"Cb": 3.5, "code": NBR_2008}, "Cb of 3 at most"),
        ({"fy": 500}, "up to fy = 450"),
        ({"unbraced_length": 5}, "check its unit"),
    ],
)
def test_warnings_fire_where_they_matter(changes, said):
    assert [said in text for text in beam(**changes).check().warnings] == [True] * bool(said)


@pytest.mark.parametrize(
    ("changes", "key", "said"),
    [
        ({"section": WELDED | {"tf": 250}}, "section.tf", "no web"),
        ({"section": WELDED | {"tw": 2.8}}, "section", "web has a b/t of 167.1"),
        ({"section": WELDED | {"tw": 4}, "code": AISC}, "section", "ends at 106.3"),
        ({"section": WELDED | {"tw": 4}, "reality": AISC}, "section", "AISC 360-22"),
        ({"section": WELDED | {"tw": 3.8}, "code": EN}, "section", "web"),
        ({"section": WELDED | {"tf": 8}, "code": EN}, "section", "flange"),
        ({"code": "AISC 360-05"}, "code", "NBR 8800"),
        ({"Cb": 0.5}, "Cb", "at least 1"),
    ],
)
def test_mistakes_name_their_key_and_their_cause(changes, key, said):
    with pytest.raises(InputError, match=said) as refusal:
        beam(**changes)
    assert refusal.value.key == key
