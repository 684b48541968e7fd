from functools import reduce

import numpy as np
import openturns as ot
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtri

from members import InputError, RcBeam, ServiceBeam
from members.records.stack import stack, take

V204 = ServiceBeam.EXAMPLE
NO_MOMENTS = {"Mg": None, "Mq": None, "Mw": None}


def beam(**changes):
    return ServiceBeam(**{key: value for key, value in (V204 | changes).items() if value is not None})


def at_limit(**changes):
    return beam(**NO_MOMENTS | {"load_ratio": 0.3} | changes)


def used(member):
    return {check.name: check.utilisation for check in member.check().checks}


# Design side


def test_values_of_the_house():
    """Creep and shrinkage are from Nunes (2022); the rest is worked from the clauses, step by step."""
    values = beam().check().values
    assert values["creep_coefficient"] == pytest.approx(1.99, abs=0.005)
    assert values["shrinkage_strain"] == pytest.approx(-3.24e-4, abs=0.005e-4)
    assert values["cracking_moment"] == pytest.approx(1.5 * 2.8965 * 2.1, rel=1e-4)
    # M = 12.964 kN·m, Ecs = 26,838 MPa, I2 = 8.3783e7 mm⁴, m = 0.3486, αf = 1.395
    inertia = 0.3486 * 3.15e8 + 0.6514 * 8.3783e7
    assert values["deflection"] == pytest.approx(5 / 48 * 12.964e6 * 3025**2 / 26_838 / inertia * 2.395, 1e-3)
    # M = 13.435 kN·m with wind leading, x = 92.75 mm, σs = 244.4 MPa, ρr = 240/(140 × 115)
    assert values["crack_width"] == pytest.approx(10 / 28.125 * 244.4 / 210_000 * 3 * 244.4 / 2.8965, 1e-3)


def test_the_checks_are_those_of_the_limit_state_and_bending():
    assert list(used(beam())) == ["Deflection", "Crack width", "Bending"]
    assert list(used(beam(limit_state="crack"))) == ["Crack width", "Bending"]
    assert list(used(beam(limit_state="deflection"))) == ["Deflection", "Bending"]


def test_the_bending_check_is_that_of_the_cold_beam():
    shared = {key: V204[key] for key in ("code", "b", "h", "axis_distance", "As", "fck", "Mg", "Mq", "Mw")}
    assert used(beam())["Bending"] == pytest.approx(used(RcBeam(**shared, fyk=500))["Bending"])


def test_factors_act_on_the_checks_and_never_on_the_limit_states():
    plain, strict = beam(), beam(factors={"gamma_deflection": 1.25, "gamma_crack": 2})
    assert [check.capacity for check in strict.check().checks[:2]] == pytest.approx([3025 / 250 / 1.25, 0.15])
    office = beam(factors={"psi_1": 0.6, "psi_2": 0.4})
    assert used(office)["Deflection"] > used(plain)["Deflection"]
    x = plain.nominal()
    assert strict.limit_states(x) == office.limit_states(x) == plain.limit_states(x)


def test_a_limit_state_asks_only_for_what_it_uses():
    assert beam(limit_state="crack", span=None).check().values["deflection"] is None
    sagging = beam(limit_state="deflection", cover=None, bar=None)
    assert sagging.check().values["crack_width"] is None
    assert not sagging.nominal().keys() & {"Mw", "crack_error"}
    assert "crack_error" in beam(limit_state="deflection", variables={"crack_error": {"cov": 0.2}}).statistics


@given(
    limit_state=st.sampled_from(["deflection", "crack", "system"]),
    span=st.floats(2000, 9000),
    As=st.floats(150, 900),
    live=st.floats(0, 1),
    wind=st.floats(0, 0.9),
    gamma=st.floats(0.7, 1.6),
)
def test_a_beam_designed_at_its_limit_just_passes(limit_state, span, As, live, wind, gamma):
    factors = {"gamma_deflection": gamma, "gamma_crack": gamma}
    member = at_limit(
        limit_state=limit_state, span=span, As=As, load_ratio=live, wind_ratio=wind, factors=factors
    )
    *service, _ = member.check().checks
    assert all(check.passed for check in service)
    assert max(check.utilisation for check in service) == pytest.approx(1, abs=1e-6)
    Mg, Mq, Mw = member.loading.nominal.values()
    assert (Mq / (Mg + Mq), Mw / (Mg + Mq + Mw)) == pytest.approx((live, wind))


def test_a_beam_whose_first_crack_is_too_wide_is_loaded_until_it_would_crack():
    result = at_limit(limit_state="crack", As=40, load_ratio=0).check()
    assert result.checks[0].passed
    assert result.values["crack_width"] == 0
    assert result.values["Mg"] == pytest.approx(0.7 * result.values["cracking_moment"])


def test_required_resistance_follows_the_limit_and_not_the_loads_given():
    """While the section stays whole, deflection is in proportion to the load."""
    slender = {"limit_state": "deflection", "span": 20_000}
    present = at_limit(**slender).required_resistance()
    stricter = at_limit(**slender, factors={"gamma_deflection": 1.2})
    assert stricter.required_resistance() == pytest.approx(1.2 * present)
    assert beam(**slender, Mg=0.7, Mq=0.3, Mw=0).required_resistance() == pytest.approx(present)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"axis_distance": 300}, "axis_distance"),
        ({"span": None}, "span"),
        ({"bar": None}, "bar"),
        ({"steel_ratio": 0.01}, "steel_ratio"),
        ({"load_ratio": 0.3}, "load_ratio"),
        (NO_MOMENTS, "Mg"),
        (NO_MOMENTS | {"wind_ratio": 1, "limit_state": "deflection"}, "wind_ratio"),
        ({"cement": "CP VI"}, "cement"),
    ],
)
def test_bad_input_names_its_key(changes, key):
    with pytest.raises(InputError) as error:
        beam(**changes)
    assert error.value.key == key


@pytest.mark.parametrize(
    ("changes", "word"),
    [({"humidity": 0.8}, "humidity"), ({"Mg": 1225.84}, "can carry"), ({"cover": 45}, "cover")],
)
def test_doubtful_input_gets_a_warning(changes, word):
    assert beam().check().warnings == ()
    assert [word in warning for warning in beam(**changes).check().warnings] == [True]


# Reality side


def test_limit_states_at_the_nominal_point():
    """EN 1992-1-1 and the Model Code, in the long form in which they are printed."""
    b, h, d, As, Es, Mcr, Eci = 140, 300, 260, 240, 210_000, 9.12387e6, 5600 * 30**0.5

    def cracked(alpha_e):
        x = max(np.roots([b / 2, alpha_e * As, -alpha_e * As * d]))
        return x, b * x**3 / 3 + alpha_e * As * (d - x) ** 2

    M, Eef = 12.96448e6, 0.875 * Eci / 2.98705
    zeta = 1 - 0.5 * (Mcr / M) ** 2
    delta = 5 * M * 3025**2 / (48 * Eef) * (zeta / cracked(Es / Eef)[1] + (1 - zeta) / (b * h**3 / 12))
    M, (x, I2) = 13.43521e6, cracked(Es / Eci)
    sigma_s, rho = Es / Eci * M * (d - x) / I2, As / (b * (h - x) / 3)
    w = 2 * (30 + 10 / (7.2 * rho)) * (sigma_s / Es * (1 - 0.4 * Mcr / M) + 3.2427e-4)

    member = beam()
    real = member.respond(member.nominal())
    assert real == pytest.approx({"deflection": delta, "crack_width": w, "cracked_share": True}, rel=1e-5)
    g = member.limit_states(member.nominal() | {"limit_error": 0.9, "deflection_error": 1.2})
    assert g["deflection"] == pytest.approx(np.log(0.9 * 3025 / 250 / (1.2 * delta)), rel=1e-4)


@pytest.mark.parametrize(
    ("Mg", "error", "fails"), [(5.0, 1.0, False), (5.0, 100.0, False), (12.0, 1.0, False), (12.0, 3.0, True)]
)
def test_crack_failure_needs_both_a_crack_and_too_wide_an_opening(Mg, error, fails):
    member = beam()
    assert (member.limit_states(member.nominal() | {"Mg": Mg, "crack_error": error})["crack"] <= 0) == fails


def test_concrete_statistics():
    """C30 as Nunes (2022) has it; C40 by the rule of the cold beam."""
    c30, c40 = (beam(fck=fck).marginals()["fc"] for fck in ("3 kN/cm2", 40))
    assert (c30.mean, c30.std) == pytest.approx((36.6, 0.15 * 36.6))
    assert (c40.mean, c40.std / c40.mean) == pytest.approx((40 / (1 - 1.645 * 0.1162), 0.1162))
    assert beam(h=500).marginals()["h"].std == pytest.approx(7)


def test_g_is_finite_in_the_far_tails_and_fails_where_the_section_is_gone():
    member = beam()
    joint = member.joint()
    u = 37 * np.random.default_rng(0).uniform(-1, 1, (joint.dimension, 20_000))
    assert all(np.isfinite(g).all() for g in member.limit_states(joint.physical(u)).values())
    for gone in ({"axis_distance": 400.0}, {"As": -1.0}, {"h": -1.0}):
        assert max(member.limit_states(member.nominal() | gone).values()) < 0
    for gone in ({"fc": -1.0}, {"b": -1.0}):
        assert member.limit_states(member.nominal() | gone)["deflection"] < 0


@pytest.mark.parametrize("make", [beam, at_limit])
def test_a_stack_gives_what_its_cases_give(make):
    cases = [make(fck=30), make(fck=60, h=400, humidity=50), make(fck=25, As=100, span=5000, loading_age=7)]
    together = stack(cases)
    u = np.random.default_rng(1).standard_normal((12, 5, 1))
    g = together.limit_states(together.joint().physical(u))
    for row, (case, result) in enumerate(zip(cases, together.cautioned_design().by_case(3), strict=True)):
        assert result.values == pytest.approx(case.check().values)
        assert together.required_resistance()[row] == pytest.approx(case.required_resistance())
        for alone in (case, take(together, row)):
            for mode, margin in alone.limit_states(alone.joint().physical(u[..., 0])).items():
                assert g[mode][:, row] == pytest.approx(margin)


@pytest.mark.parametrize(("mode", "beta"), [("deflection", 2.63), ("crack", 1.07)])
def test_openturns_samples_the_model(mode, beta):
    """The indices of V204 come from a separate implementation of the same equations."""
    ot.RandomGenerator.SetSeed(0)
    algorithm = ot.ProbabilitySimulationAlgorithm(beam().model(mode).event, ot.MonteCarloExperiment())
    algorithm.setBlockSize(50_000)
    algorithm.setMaximumOuterSampling(4)
    algorithm.setMaximumCoefficientOfVariation(0.0)
    algorithm.run()
    assert -ndtri(algorithm.getResult().getProbabilityEstimate()) == pytest.approx(beta, abs=0.04)


def test_the_system_fails_when_either_limit_state_does():
    joint = beam().joint()
    x = joint.physical(np.random.default_rng(2).standard_normal((12, 5000)))
    either = [beam(limit_state=mode).limit_states(x)[mode] <= 0 for mode in ("deflection", "crack")]
    assert (either[0] & ~either[1]).any()
    assert ((reduce(np.minimum, beam().limit_states(x).values()) <= 0) == (either[0] | either[1])).all()
