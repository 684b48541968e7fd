"""The steel beam in fire. No published example was found, so the figures are worked out by hand."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import ndtri

import calibrate
from members import InputError, SteelBeam, SteelColumn
from members.core.calculation import calculation
from tests.members.core.checker import recompute
from tests.members.test_steel_figures import IPE_300
from tests.properties.subjects import BOARD, ROOM

NBR, EN, AISC = "NBR 14323:2013", "EN 1993-1-2:2005", "AISC 360-22 fire"
STEEL = {"section": IPE_300, "fy": 275, "E": 210_000}
MP = 172.8
"""Z·fy in kN·m, with the Z of 628.4 cm³ that the mills list."""


def beam(code=EN, **changes):
    return SteelBeam(**STEEL | {"code": code, "dead": 30, "live": 20} | changes)


def values(code=EN, **changes):
    return beam(code, **changes).check().values


@pytest.mark.parametrize(
    ("code", "given", "resistance"),
    [
        (EN, {}, 0.47 * MP),
        (EN, {"slab": True}, 0.47 * MP / 0.70),
        (EN, {"slab": True, "continuous": True} | BOARD, 0.47 * MP / 0.85**2),
        (EN, {"slab": True, "temperature": 500}, MP),
        (EN, {"unbraced_length": 4000, "temperature": 500}, 52.4),
        (NBR, {"slab": True}, 0.47 * MP * 1.40),
        (NBR, {"slab": True, "continuous": True} | BOARD, 0.47 * MP * 1.15**2),
        (NBR, {"slab": True, "temperature": 500}, MP / 1.1),
        (NBR, {"unbraced_length": 4000, "temperature": 500}, 50.2),
        (AISC, {"slab": True, "temperature": 649}, 0.9 * 0.35 * MP),
    ],
)
def test_the_resistance_with_kappa_is_at_most_the_cold_one(code, given, resistance):
    """ky is 0.47 at 600 °C. Over 4 m, Mcr is 159.7 kN·m."""
    assert values(code, **{"temperature": 600} | given)["resistance"] == approx(resistance, rel=2e-3)


def test_lateral_buckling_by_appendix_4():
    """At 538 °C ky = 0.66, kE = 0.49 and kp = 0.29. W = 557.1 cm³, Iy = 603.8 cm⁴ and J = 19.92 cm⁴."""
    FL, E, W, ho = 275 * (0.29 - 0.3 * 0.66), 0.49 * 210_000, 557.1e3, 289.3
    rts, j = np.sqrt(603.8e4 * ho / (2 * W)), 19.92e4 / (W * ho)
    Lr = 1.95 * rts * E / FL * np.sqrt(j + np.sqrt(j**2 + 6.76 * (FL / E) ** 2))
    Mn = FL * W / 1e6 + (0.66 * MP - FL * W / 1e6) * (1 - 4000 / Lr) ** (0.6 + 538 / 250)
    assert values(AISC, temperature=538, unbraced_length=4000)["resistance"] == approx(0.9 * Mn, rel=2e-3)
    cold = values("AISC 360-22", unbraced_length=4000)["resistance"]
    assert values(AISC, temperature=200, unbraced_length=4000)["resistance"] == approx(cold)


@pytest.mark.parametrize(("code", "tf", "left"), [(NBR, 12, 0.47), (NBR, 5, 0.30), (EN, 12, 0.47)])
def test_a_flange_that_is_not_compact_stays_elastic(code, tf, left):
    """ky at 600 °C, or kσ for a slender flange."""
    member = beam(code, section={"d": 300, "bf": 220, "tw": 8, "tf": tf}, temperature=600)
    assert member.check().values["resistance"] == approx(left * member.profile.shape.W * 275e-6)


def test_the_critical_temperature_is_where_ky_meets_the_load():
    ky = (30 + 0.3 * 20) / MP
    assert values()["critical_temperature"] == approx(700 + 100 * (0.23 - ky) / 0.12, abs=0.1)
    assert "The beam fails its fire check unheated" in " ".join(beam(dead=300).check().warnings)


@pytest.mark.parametrize("fire", [{"time": 15}, BOARD | ROOM])
def test_it_heats_as_the_column_does_and_under_a_slab_on_three_sides(fire):
    def of_column(**more):
        return SteelColumn(**STEEL, **fire, **more, code=EN, length=3000, dead=9, live=9).check().values

    assert values(**fire)["temperature"] == of_column()["temperature"]
    three_sides = of_column(section_factor=187.7)  # as the mills list it
    assert values(**fire, slab=True)["temperature"] == approx(three_sides["temperature"], abs=0.2)


def test_the_shadow_factor_under_a_slab_is_that_of_a_box_of_three_sides():
    assert beam(slab=True, time=15, shadow="code").nominal()["shadow"] == approx(0.9 * 750 / 1010, rel=1e-3)


@pytest.mark.parametrize("code", [NBR, EN, AISC])
def test_a_reversed_moment_meets_its_own_unbraced_length(code):
    lifted = beam(code, dead=-30, live=-20, unbraced_length_reversed=4000, time="critical", slab=True)
    upright = beam(code, unbraced_length=4000, time="critical", slab=True)
    for key in ("critical_temperature", "critical_time", "resistance"):
        assert lifted.check().values[key] == approx(upright.check().values[key])
    assert recompute(calculation(lifted)) == approx([1], abs=1e-3)


def test_at_the_limit_the_cold_code_sets_the_loads():
    ratio = {"dead": None, "live": None, "load_ratio": 0.4}
    hot, cold = values(**ratio, cold_code="EN 1993-1-1:2005"), values("EN 1993-1-1:2005", **ratio)
    assert hot["dead"] == approx(cold["dead"])


def test_beta_agrees_with_a_simulation_by_hand():
    """g = θ·ky·Z·fy − θE·(G + Q), with the live load of Santiago 2020 at a point in time."""
    constant = {name: {"cov": 0} for name in ("d", "bf", "tw", "tf")}
    member = beam(dead=50, live=40, temperature=600, variables=constant)
    random, size = np.random.default_rng(0), 10**6

    def lognormal(mean, cov):
        return mean * random.lognormal(-np.log1p(cov**2) / 2, np.sqrt(np.log1p(cov**2)), size)

    load = random.normal(53, 0.12 * 53, size) + random.gamma(1 / 0.55**2, 10 * 0.55**2, size)
    fails = lognormal(1, 0.05) * 0.47 * lognormal(1.03 * MP, 0.063) < lognormal(1, 0.05) * load
    assert calibrate.reliability(member).case.beta == approx(-ndtri(fails.mean()), abs=0.03)


@pytest.mark.parametrize(
    ("code", "given", "warns"),
    [
        (NBR, {"wind": 10}, True),
        (NBR, {"wind": 10, "factors": {"psi_fire_wind": 0.2}}, False),
        (NBR, {}, False),
        (EN, {"wind": 10}, False),
    ],
)
def test_nbr_14323_asks_a_fifth_of_the_wind_for_bracing(code, given, warns):
    column = SteelColumn(**STEEL, **given, code=code, length=3000, dead=90, live=90, temperature=500)
    for member in (beam(code, temperature=500, **given), column):
        assert any("bracing" in each for each in member.check().warnings) is warns


@pytest.mark.parametrize(
    ("given", "says"),
    [
        ({"code": "NBR 8800:2024", "time": 30}, "time: NBR 8800:2024 knows no fire"),
        ({"reality": "NBR 8800:2024"}, "reality: EN 1993-1-2:2005 is for fire"),
        ({"code": NBR, "section": {"d": 600, "bf": 200, "tw": 4, "tf": 16}}, "section: its web"),
        ({"code": AISC, "section": {"d": 300, "bf": 260, "tw": 8, "tf": 12}}, "section: its flange"),
        (ROOM | {"temperature": 500}, "temperature: a parametric fire"),
    ],
)
def test_mistakes_are_refused_by_name(given, says):
    with pytest.raises(InputError, match=says):
        beam(**given)


def test_a_specimen_in_fire_needs_its_temperature():
    with pytest.raises(InputError, match="temperature: a test in fire"):
        SteelBeam.specimen(STEEL | {"code": EN})
    assert SteelBeam.specimen(STEEL | {"code": EN, "temperature": 600}).predict() == approx(
        0.47 * MP, rel=1e-3
    )
