import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from codes.aci import aci318
from codes.checks.bending import Beam
from codes.en import en1992_1_1
from codes.mechanics.elastic_section import Section
from codes.mechanics.stress_block import Block, bend
from codes.nbr import nbr6118

NBR = nbr6118.NBR6118_2014()


def test_nbr_moment_of_yielding_steel_is_the_textbook_closed_form():
    force = 800 * 500 / 1.15
    x = force / (0.68 * 200 * 30 / 1.4)
    assert NBR.bending_resistance(Beam(200, 500, 450, 800, 30, 500, 210e3), nbr6118.MATERIALS) == approx(
        (force * (450 - 0.4 * x), x)
    )


def test_en_block_has_no_085_and_shrinks_above_c50():
    assert en1992_1_1.stress_block(30, 1.5) == approx((20, 0.8, 0.0035))
    assert en1992_1_1.stress_block(90, 1.5) == approx((0.8 * 60, 0.7, 0.0026))
    assert nbr6118.stress_block(70, 1.4) == approx((0.85 * 0.9 * 50, 0.75, 0.002656))


@given(st.floats(50, 20_000), st.floats(10, 90), st.floats(200, 700))
def test_bending_is_in_equilibrium_whether_or_not_the_steel_yields(As, fc, fy):
    moment, x = bend(Block(fc, 0.8, 0.0035), 200, 450, As, fy, 200e3)
    tension = As * min(fy, 200e3 * 0.0035 * (450 - x) / x)
    assert tension == approx(fc * 0.8 * x * 200)
    assert moment == approx(tension * (450 - 0.4 * x))


def test_nbr_least_steel_carries_the_least_moment_or_is_015_percent():
    def least(fck):
        return NBR.bending_limits(Beam(200, 500, 400, 800, fck, 500, 210e3), nbr6118.MATERIALS)[-1].demand

    assert least(20) == approx(150)
    moment = NBR.bending_resistance(Beam(200, 500, 400, least(50), 50, 500, 210e3), nbr6118.MATERIALS).moment
    assert moment == approx(0.8 * 200 * 500**2 / 6 * 1.3 * 0.3 * 50 ** (2 / 3))


def test_least_steel_of_en_and_aci_by_hand():
    fc = np.array([20.0, 49.0])
    assert en1992_1_1.least_steel(1, 1, fc, 500) == approx([0.0013, 0.26 * 4.0172 / 500], rel=1e-4)
    assert aci318.least_steel(1, 1, fc, 420) == approx([1.4 / 420, 1.75 / 420])


def test_aci_beta_1_falls_by_005_for_each_ksi_above_4():
    assert aci318.beta_1(np.array([20, 27.6, 34.5, 55.2, 80])) == approx([0.85, 0.85, 0.80, 0.65, 0.65])


def test_aci_phi_rises_from_yield_to_three_per_mille_beyond():
    c = 0.003 / (0.003 + np.array([0.001, 0.002, 0.0035, 0.005, 0.02]))
    assert aci318.strength_reduction(c, 1.0, 400, 200e3) == approx([0.65, 0.65, 0.775, 0.9, 0.9])
    assert aci318.tension_controlled_ratio(400, 200e3) == approx(c[3])


def test_nbr_least_steel_is_that_of_its_table():
    """Table 17.3 of NBR 6118:2014, in % of b·h for CA-50 and d = 0.8·h, as public programs reproduce it."""
    table = [
        0.150,
        0.150,
        0.150,
        0.164,
        0.179,
        0.194,
        0.208,
        0.211,
        0.219,
        0.226,
        0.233,
        0.239,
        0.245,
        0.251,
        0.256,
    ]
    beam = Beam(200, 500, 400, 800, np.arange(20.0, 95, 5), 500, 210e3)
    assert NBR.bending_limits(beam, nbr6118.MATERIALS)[-1].demand / 1000 == approx(table, rel=0.007)


def test_nbr_ductility_is_that_of_the_tests_of_nbr6118_ts():
    assert nbr6118.most_neutral_axis_ratio(np.array([20, 50, 55, 90])) == approx([0.45, 0.45, 0.35, 0.35])


def test_nbr_cracking_moment_is_that_of_bastos_slab():
    """923 kN·cm for a metre of a 120 mm slab in C25: P. S. Bastos (UNESP), through the tests of open6118."""
    section = Section(1000, 120, 95, 400, 210e3, NBR.service_concrete(25.0, "granite"))
    assert section.cracking_moment == approx(9.23e6, rel=1e-3)


def test_nbr_2023_has_its_own_tensile_strength_above_c50_in_service_and_in_least_steel():
    new, beam = nbr6118.NBR6118_2023(), Beam(200, 500, 400, 800, 70.0, 500, 210e3)
    fctm = 2.12 * np.log(1 + 0.1 * 78)
    assert new.service_concrete(70.0, "granite").fctm == approx(fctm)
    assert new.service_concrete(50.0, "granite") == NBR.service_concrete(50.0, "granite")
    least = new.bending_limits(beam, nbr6118.MATERIALS)[-1].demand
    moment = new.bending_resistance(beam._replace(As=least), nbr6118.MATERIALS).moment
    assert moment == approx(0.8 * 200 * 500**2 / 6 * 1.3 * fctm)
