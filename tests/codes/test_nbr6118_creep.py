import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from codes.nbr import nbr6118_creep as annex

HOUSE = annex.fictitious_thickness(140 * 300, 2 * (140 + 300), 80.0)
CP_II = annex.CEMENTS["CP II"]


def test_the_house_of_nunes_2022():
    assert annex.creep_coefficient(30.0, HOUSE, 80.0, 25.4, 21.0, CP_II) == pytest.approx(1.99, abs=0.005)
    assert annex.shrinkage_strain(HOUSE, 80.0, 25.4, 7.0) == pytest.approx(-3.24e-4, abs=0.005e-4)


def test_fictitious_age_is_the_real_age_at_20_degrees():
    assert annex.fictitious_age(21.0, 20.0) == pytest.approx(21)
    assert annex.fictitious_age(21.0, 5.0, alpha=3.0) == pytest.approx(31.5)


def test_from_c50_the_rapid_part_grows_and_the_flow_shrinks():
    rapid = 1 - np.exp(-0.25)  # CP II at 28 days
    below, above = annex.creep_coefficient(np.array([45.0, 50.0]), 200.0, 70.0, 20.0, 28.0, CP_II)
    flow = below - 0.8 * rapid - 0.4
    assert above == pytest.approx(1.4 * rapid + 0.45 * flow + 0.4)


def test_very_old_concrete_keeps_only_the_delayed_elastic_creep():
    assert annex.creep_coefficient(30.0, 200.0, 70.0, 20.0, 1e12, CP_II) == pytest.approx(0.4, abs=1e-4)
    assert annex.shrinkage_strain(200.0, 70.0, 20.0, 1e12) == pytest.approx(0, abs=1e-10)


def test_slower_cements_creep_more():
    slow, normal, rapid = (
        annex.creep_coefficient(30.0, HOUSE, 80.0, 25.4, 21.0, annex.CEMENTS[name])
        for name in ("CP III", "CP I", "CP V")
    )
    assert slow > normal > rapid


@given(hfic=st.floats(20, 3000), U=st.floats(40, 85), age=st.floats(3, 300))
def test_damp_air_and_late_loading_reduce_creep_and_shrinkage(hfic, U, age):
    humidity, t0 = np.array([U, U + 5, U]), np.array([age, age, 2 * age])
    creep = annex.creep_coefficient(30.0, hfic, humidity, 20.0, t0, CP_II)
    shrinkage = -annex.shrinkage_strain(hfic, humidity, 20.0, t0)
    for first, *others in (creep, shrinkage):
        assert first > max(others)
        assert min(others) > 0
