"""The steel codes against closed forms, section tables and sums worked by hand from the clauses."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from codes.aisc import aisc360
from codes.en import en1993_1_2
from codes.mechanics.i_section import ISection
from codes.nbr import nbr8800, nbr14323, nbr14432

HEB_300 = ISection(300, 300, 11, 19, 27, welded=False)


def test_properties_of_a_rolled_section_match_the_usual_section_tables():
    s = HEB_300
    assert (s.A, s.Ix, s.Iy) == pytest.approx((149.1e2, 25170e4, 8563e4), rel=1e-3)
    assert (s.least_radius, s.Cw) == pytest.approx((75.8, 1688e9), rel=2e-3)
    assert s.section_factor == pytest.approx(1.73 / 149.1e-4, rel=2e-3)  # 1.73 m² of paint a metre


def test_a_short_wide_column_buckles_in_torsion():
    s, E, L = ISection(200, 300, 6, 8, 0, welded=True), 200e3, 1000
    Ix, Iy = (300 * 200**3 - 294 * 184**3) / 12, (16 * 300**3 + 184 * 6**3) / 12
    Nez = (np.pi**2 * E * Iy * 192**2 / 4 / L**2 + E / 2.6 * (600 * 8**3 + 192 * 6**3) / 3) * 5904 / (Ix + Iy)
    assert s.buckling_load(E, L, torsional=False) == pytest.approx(np.pi**2 * E * Iy / L**2)
    assert s.buckling_load(E, L, torsional=True) == pytest.approx(Nez)
    assert Nez < 0.8 * np.pi**2 * E * Iy / L**2


def test_the_column_curve():
    assert nbr8800.buckling_reduction(np.array([0.5, 1, 2])) == pytest.approx([0.658**0.25, 0.658, 0.877 / 4])


@pytest.mark.parametrize(
    ("welded", "x", "Qs"),
    [  # x = (b/t)·√(fy/E); h/tw = 64 makes kc 0.5
        (False, 0.5, 1),
        (False, 0.8, 1.415 - 0.74 * 0.8),
        (False, 1.2, 0.69 / 1.44),
        (True, 0.4, 1),
        (True, 0.6, 1.415 - 0.65 * 0.6 * 2**0.5),
        (True, 1.0, 0.45),
    ],
)
def test_flange_reduction(welded, x, Qs):
    section = ISection(660, 2 * 10 * 30 * x, 10, 10, 0, welded)
    assert nbr8800.flange_reduction(section, 250, 225e3) == pytest.approx(Qs)


def test_a_slender_web_keeps_its_effective_width():
    section = ISection(640, 200, 8, 20, 0, welded=True)
    bef = 1.92 * 8 * 30 * (1 - 0.34 * 30 / 75)
    assert nbr8800.web_reduction(section, 250, 225e3) == pytest.approx(1 - (600 - bef) * 8 / 12800)
    assert nbr8800.web_reduction(HEB_300, 250, 225e3) == 1


def test_class_4_takes_the_effective_area_and_the_proof_strength():
    section = ISection(640, 200, 8, 20, 0, welded=True)
    plate = 75 / (28.4 * 2)
    area = 8000 + 4800 * (plate - 0.22) / plate**2
    assert en1993_1_2.is_slender(section, 235)
    assert not en1993_1_2.is_slender(HEB_300, 235)
    stocky = en1993_1_2.compression_resistance(section, 235, 210e3, 1e30, 500, slender=True)
    assert stocky == pytest.approx(area * 0.53 * 235)


def test_aisc_is_the_cold_curve_on_hot_properties():
    Fe, Fy = 0.49 * 3e6 / HEB_300.A, 0.66 * 345
    hot = aisc360.compression_resistance(HEB_300, 345, 200e3, 3e6, 538, slender=False)
    assert Fy / Fe > 2.25
    assert hot == pytest.approx(0.877 * Fe * HEB_300.A)


@pytest.mark.parametrize("code", [nbr14323, en1993_1_2, aisc360])
@given(st.floats(1e5, 1e9), st.floats(200, 500), st.booleans())
def test_resistance_falls_with_temperature_from_below_squash_to_nothing(code, Ne, fy, slender):
    N = code.compression_resistance(HEB_300, fy, 200e3, Ne, np.linspace(20, 1300, 129), slender)
    assert 0 < N[0] < min(HEB_300.A * fy, Ne)
    assert np.all(np.diff(N) <= 1e-6)
    assert N[-1] == pytest.approx(0, abs=1e-3)


def test_specific_heat_peaks_at_5000():  # EN 1993-1-2, figure 3.4
    heat = en1993_1_2.specific_heat(np.array([20, 735, 1000]))
    assert heat == pytest.approx([440, 5000, 650], abs=0.5)


def test_required_times_change_just_past_each_height():
    heights = np.array([3000, 6000, 6001, 23_000, 30_000, 30_001])
    assert nbr14432.time_above_ground("office", heights).tolist() == [30, 30, 60, 60, 90, 120]
    assert nbr14432.time_below_ground("J-2", np.array([10_000, 10_001])).tolist() == [90, 120]
