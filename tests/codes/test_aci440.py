import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from codes.aci import aci318, aci440
from codes.mechanics.stress_block import Block, bend

materials = st.tuples(st.floats(20, 90), st.floats(300, 2500), st.floats(30_000, 200_000))


@given(materials)
def test_at_the_balanced_ratio_the_bars_just_reach_their_strength(material):
    fc, ffu, Ef = material
    balanced = aci440.balanced_ratio(fc, ffu, Ef)
    assert aci440.bar_stress(balanced, fc, ffu, Ef) == pytest.approx(ffu)
    assert aci440.bar_stress(1.001 * balanced, fc, ffu, Ef) < ffu


@given(materials, st.floats(1.01, 5))
def test_crushing_is_the_stress_block_with_elastic_bars(material, balance):
    """By strain compatibility in `bend`. The standard rounds 1/1.7 to 0.59."""
    fc, ffu, Ef = material
    Af = balance * aci440.balanced_ratio(fc, ffu, Ef) * 200 * 250
    expected = bend(Block(0.85 * fc, aci318.beta_1(fc), 0.003), 200, 250, Af, np.inf, Ef).moment
    assert aci440.nominal_moment(200, 250, Af, fc, ffu, Ef) == pytest.approx(expected, rel=2e-3)


def test_rupture_by_hand():
    """e = 120 MPa, so cb = 250·120/720; β1 = 0.85."""
    moment = aci440.nominal_moment(200, 250, 100, 25, 600, 40_000)
    assert moment == pytest.approx(100 * 600 * (250 - 0.85 * 250 / 12))


def test_phi_is_the_line_of_the_guide():
    """ACI 440.1R-06 writes the transition as 0.3 + 0.25·ρ/ρb."""
    ratios = np.array([0.5, 1.0, 1.1, 1.3, 1.4, 3.0])
    assert aci440.strength_reduction(ratios) == pytest.approx(np.clip(0.3 + 0.25 * ratios, 0.55, 0.65))


def test_phi_of_2022_follows_the_bar_strain():
    """Between its two ends the line is 1.05 − 0.5·εf/εfu."""
    assert aci440.strength_reduction_2022(np.array([0.5, 0.8, 0.9, 1])) == pytest.approx(
        [0.65, 0.65, 0.6, 0.55]
    )


def test_least_bars_by_hand():
    assert aci440.least_bars(200, 250, np.array([25, 49]), 500) == pytest.approx([230, 287])
