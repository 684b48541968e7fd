"""The real slender column, judged by the column of `segments`."""

import numpy as np
import pytest
from pytest import approx

import calibrate
from members import RcColumn
from tests.members.concrete.segments import Column

SECTION = {"code": "EN 1992-1-1:2004", "axis_distance": 45, "fck": 30, "fyk": 500, "dead": 1000}
SLENDER = RcColumn.EXAMPLE | {"length": 6000, "dead": 1100, "live": 600}


def both(slenderness, steel_ratio, creep, eccentricity, moment_ratio=1.0, as_a_sine=False):
    """Our force and the judge's, with a bow of length/1000. With no eccentricity it bends across b."""
    length, (b, h) = slenderness * 300 / np.sqrt(12), (1500, 300) if eccentricity else (300, 900)
    ours = RcColumn(
        **SECTION, b=b, h=h, steel_ratio=steel_ratio, length=length, creep=creep,
        eccentricity=eccentricity, moment_ratio=moment_ratio,
    )  # fmt: skip
    bars = np.array([-105.0, 105.0]) if eccentricity else np.linspace(-105, 105, 81)[1::2]
    judge = Column(max(b, h), 300, bars, steel_ratio * b * h, 30, 500, length, creep)
    force = judge.capacity((eccentricity, moment_ratio * eccentricity), length / 1000, as_a_sine)
    return 1e3 * ours.respond(ours.nominal() | {"bow": length / 1000})["resistance"], force


CASES = [(20, 0.03, 2, 30), (55, 0.005, 2, 90), (90, 0.03, 0, 300), (55, 0.03, 2, 0), (90, 0.005, 0, 0)]


@pytest.mark.parametrize("case", CASES)
def test_the_peak_is_that_of_a_search_along_the_whole_curve(case):
    ours, judge = both(*case, as_a_sine=True)
    assert ours == approx(judge, rel=0.007)


@pytest.mark.parametrize("case", CASES)
def test_the_sine_is_within_a_few_percent_of_the_column_cut_into_segments(case):
    """Under a constant moment the curvature is fuller than a sine, so the model column is a little strong."""
    ours, judge = both(*case)
    assert 0.98 < ours / judge < 1.06


@pytest.mark.parametrize(
    ("slenderness", "moment_ratio", "least"), [(20, -1, 0.99), (55, 0, 0.9), (90, -1, 0.7)]
)
def test_unequal_end_moments_err_on_the_safe_side(slenderness, moment_ratio, least):
    ours, judge = both(slenderness, 0.03, 2, 90, moment_ratio)
    assert least < ours / judge < 1.02


def test_a_straight_and_very_slender_column_buckles_at_its_tangent_modulus_load():
    """N = π²·(Et·Ic + Es·Is)/L², with Et = 2·fc·(1 − u)/εc2 at the strain u·εc2 that carries N."""
    member = RcColumn(**SECTION, b=900, h=300, As=3000, length=15_000, creep=0)
    u = np.linspace(0, 1, 100_001)
    force = 30 * u * (2 - u) * 270_000 + 400 * u * 3000
    critical = np.pi**2 * (30_000 * (1 - u) * 900 * 300**3 / 12 + 200_000 * 3000 * 105**2) / 15_000**2
    expected = force[np.argmax(force > critical)] / 1e3
    assert 0.98 * expected < member.respond(member.nominal())["resistance"] < expected


def test_creep_counts_by_the_dead_loads_share():
    def force(**changes):
        member = RcColumn(**SLENDER | changes)
        return member.respond(member.nominal())["resistance"]

    assert force(dead=500, live=500, creep=2) == approx(force(dead=1000, live=0, creep=1))
    assert force(dead=0, creep=2) == approx(force(creep=0))


@pytest.mark.parametrize("changes", [{}, {"wind": {"N": -900, "M": 80}, "moment_ratio": 0}, {"fck": 90}])
def test_g_is_finite_in_the_tails_and_knows_neither_the_code_nor_its_neighbours(changes):
    member = RcColumn(**SLENDER | changes)
    u = np.random.default_rng(0).uniform(-37, 37, (member.joint().dimension, 1000))
    x = member.joint().physical(u)
    g = member.limit_states(x)["compression"]
    assert np.isfinite(g).all()
    other = RcColumn(**SLENDER | changes | {"code": "ACI 318-19"})
    assert other.limit_states(member.joint().physical(u[:, :7]))["compression"] == approx(g[:7], rel=1e-9)


def test_the_force_has_no_jumps():
    """Between eccentricities 0.1 % apart, the force falls by at most about as much."""
    member = RcColumn(**SLENDER | {"b": 900, "h": 300})
    x = member.nominal() | {"eccentricity": np.geomspace(3, 3000, 7000)}
    change = np.diff(np.log(member.respond(x)["resistance"]))
    assert change.min() > -0.003 and change.max() < 0


def test_the_bow_has_the_deviation_of_the_jcss_code_and_needs_a_length():
    bow = RcColumn(**SLENDER).marginals()["bow"]
    assert (bow.distribution, bow.mean, bow.std) == ("normal", 0, 6)
    assert "bow" not in RcColumn(**SLENDER, second_order=False).marginals()


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"length": None, "As": 1500, "eccentricity": 0, "dead": 446, "live": 0, "wind": {"M": 179}},
        {"b": 500, "h": 300, "eccentricity": 0, "dead": 500, "live": 0, "wind": {"N": -300, "M": 90}},
    ],
)
def test_beta_is_that_of_crude_monte_carlo(changes):
    """FORM sees one sign of the bow, and says that the other matters. Both together double its pf."""
    member = RcColumn(**SLENDER | {"dead": 1400} | changes)
    crude = calibrate.reliability(member, method="monte-carlo", samples=30_000).case
    assert calibrate.reliability(member).case.beta == approx(crude.beta, abs=0.07)
    form = calibrate.reliability(member, method="form").case
    assert form.pf * (1 if changes else 2) == approx(crude.pf, rel=0.3)
