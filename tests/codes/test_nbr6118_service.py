"""The figures are closed forms, worked apart from the module: no published example was at hand."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from codes.combinations import frequent, quasi_permanent
from codes.mechanics.elastic_section import Section
from codes.nbr import nbr6118
from codes.nbr.nbr6118_service import (
    concrete,
    crack_width,
    deflection,
    long_term_factor,
    stiffness,
)

C25 = concrete(25.0, "granite", high_strength=False)


def beam(As=1000.0):
    return Section(b=200.0, h=500.0, d=450.0, As=As, Es=210_000.0, concrete=C25)


def test_moduli_and_tensile_strength():
    assert tuple(C25) == pytest.approx((28_000, 24_150, 2.565), rel=1e-4)
    assert concrete(25.0, "sandstone", False).Eci == pytest.approx(19_600)
    assert tuple(concrete(87.5, "basalt", True)) == pytest.approx((55_584, 55_584, 5.010), rel=1e-4)


def test_the_class_picks_the_formula_and_the_strength_does_not():
    Eci = concrete(64.0, "granite", np.array([False, True])).Eci
    assert Eci == pytest.approx([5600 * 8, 21_500 * 7.65 ** (1 / 3)])


def test_tensile_strength_is_that_of_the_bending_clauses():
    fck = np.arange(20.0, 95.0, 5)
    assert concrete(fck, "granite", fck > 50).fctm == pytest.approx(nbr6118.mean_tensile_strength(fck))


def test_combinations():
    psi = {"psi_1": 0.4, "psi_2": 0.3, "psi_1_wind": 0.3}
    loads = {"dead": 10, "live": 10, "wind": np.array([0, 2, 10])}
    assert quasi_permanent(psi, loads) == 13
    assert frequent(psi, loads) == pytest.approx([14, 14, 16])


def test_long_term_factor_runs_from_two_to_nothing():
    days = np.array([0, 30, 2100, 36_500])
    assert long_term_factor(days) == pytest.approx([2, 2 - 0.68 * 0.996, 0, 0], abs=1e-3)


@given(As=st.floats(10, 8000), alpha_e=st.floats(3, 1e4))
def test_the_cracked_section_is_in_equilibrium(As, alpha_e):
    x, z, I2 = beam(As).cracked(alpha_e)
    assert 200 * x**2 / 2 == pytest.approx(alpha_e * As * (450 - x))
    assert pytest.approx(200 * x**3 / 3 + alpha_e * As * (450 - x) ** 2) == I2
    assert 1 / (As * z) == pytest.approx(alpha_e * (450 - x) / I2)


def test_stiffness_runs_from_the_gross_to_the_cracked_section():
    section = beam()
    Mr, I1, I2 = 32.062e6, 2.0833e9, 1.0043e9  # αe = 8.696, x = 159.06
    assert section.cracking_moment == pytest.approx(Mr, rel=1e-4)
    inertia = stiffness(section, np.array([0, 0.5, 1, 2, 1000]) * Mr) / 24_150
    assert inertia == pytest.approx([I1, I1, I1, I1 / 8 + 7 * I2 / 8, I2], rel=3e-4)


def test_heavy_steel_is_never_stiffer_than_the_gross_section():
    section = beam(As=4000.0)
    assert section.cracked(210 / 24.15).I2 > section.I1
    assert stiffness(section, np.array([1e6, 1e9])) == pytest.approx(24_150 * section.I1)


def test_deflection_of_a_whole_beam_is_the_elastic_one_with_creep():
    q, span = 5.0, 5000.0
    elastic = 5 * q * span**4 / (384 * 24_150 * 200 * 500**3 / 12)
    assert deflection(beam(), q * span**2 / 8, span, 5 / 48, 30.0) == pytest.approx(2.32272 * elastic)


@pytest.mark.parametrize(
    ("sigma_s", "lesser"), [(60, 3 * 60 / 2.565), (250, 4 * 200 * (50 + 120) / 1000 + 45)]
)
def test_crack_width_takes_the_lesser_expression(sigma_s, lesser):
    z = 450 - 195.416 / 3  # αe = 15
    expected = 16 / (12.5 * 2.25) * sigma_s / 210_000 * lesser
    assert crack_width(beam(), sigma_s * 1000 * z, 16.0) == pytest.approx(expected, rel=1e-4)


def test_no_crack_until_the_lower_tensile_strength_is_reached():
    below, above = crack_width(beam(), np.array([0.699, 0.701]) * 32.062e6, 16.0)
    assert below == 0 < above
