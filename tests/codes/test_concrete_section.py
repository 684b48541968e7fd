"""The section analysis, against fib's structuralcodes, a sum over fibres, and SciPy's root."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize.elementwise import find_root

from codes.aci import aci318
from codes.en.en1992_1_1 import parabola
from codes.mechanics.concrete_section import Flange, Layer, Reinforced, symmetric
from codes.mechanics.roots import unit_root
from codes.mechanics.stress_block import Block, bend


def column(fck=30.0, As=3000.0, fy=435.0, **options):
    return Reinforced(parabola(fck / 1.5, fck), 300.0, 500.0, symmetric(As, 500.0, 450.0), fy, 2e5, **options)


def fibres(section, x):
    """N and M by a sum over 20,000 fibres, on the plane that the standards' three pivots give."""
    stress, eps_c2, eps_cu, n = section.concrete
    h, d = section.h, section.layers[0].depth
    if x > h:
        curvature = eps_c2 / (x - (1 - eps_c2 / eps_cu) * h)
    elif eps_cu * (d - x) / x > section.most_steel_strain:
        curvature = section.most_steel_strain / (d - x)
    else:
        curvature = eps_cu / x
    y = (np.arange(20_000) + 0.5) * min(x, h) / 20_000
    force = stress * (1 - (1 - np.minimum(curvature * (x - y) / eps_c2, 1)) ** n) * section.b * 2 * y[0]
    for area, depth in section.layers:
        steel = area * np.clip(section.Es * curvature * (x - depth), -section.fy, section.fy)
        y, force = np.append(y, depth), np.append(force, steel)
    return force.sum(), force @ (h / 2 - y)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    fck=st.floats(15, 90),
    As=st.floats(300, 12_000),
    fy=st.floats(250, 700),
    e=st.floats(0.5, 5000),
    limit=st.sampled_from([0.010, np.inf]),
)
def test_the_force_found_is_in_equilibrium_with_the_fibres(fck, As, fy, e, limit):
    section = column(fck, As, fy, most_steel_strain=limit)
    force, x = section.compression(e)
    assert fibres(section, x) == approx((force, force * e), rel=1e-5)


@pytest.mark.parametrize(
    ("fck", "N", "tolerance"), [(30, 300e3, 1e-4), (30, 2200e3, 1e-4), (70, 2500e3, 3e-3)]
)
def test_a_column_is_that_of_structuralcodes(fck, N, tolerance):
    """Above C50 it takes the parabola as a polygon. It has no pivot at εc2, so x stays within h here."""
    pytest.importorskip("structuralcodes")
    from structuralcodes.geometry import RectangularGeometry, add_reinforcement
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
    from structuralcodes.sections import BeamSection

    steel = ReinforcementEC2_2004(
        fyk=500, Es=2e5, ftk=500, epsuk=0.5, gamma_s=1.15, constitutive_law="elasticperfectlyplastic"
    )
    geometry = RectangularGeometry(300, 500, ConcreteEC2_2004(fck, gamma_c=1.5, alpha_cc=1.0))
    for y in (-200, 200):
        geometry = add_reinforcement(geometry, (0, y), np.sqrt(4 * 1500 / np.pi), steel)
    M = abs(BeamSection(geometry).section_calculator.calculate_bending_strength(n=-N).m_y)
    assert column(fck, fy=500 / 1.15).compression(M / N).force == approx(N, rel=tolerance)


@pytest.mark.parametrize(("fy", "stress"), [(435.0, 400.0), (250.0, 250.0)])
def test_a_centred_force_crushes_at_two_per_mille(fy, stress):
    assert column(fy=fy).compression(0.0).force == approx(20 * 150_000 + 3000 * stress)


@pytest.mark.parametrize(
    "section",
    [column(), column(90.0, 600.0), column(net=True)._replace(concrete=aci318.stress_block(30.0))],
)
def test_the_force_falls_with_no_jump_as_it_moves_out(section):
    e = np.geomspace(1e-3, 1e5, 20_000)
    step = np.diff(np.log(section.compression(e).force)) / np.diff(np.log(e))
    assert step.min() > -4 and step.max() < 1e-9  # a jump of 0.4 % would be steeper
    assert section.compression(1e15).force * 1e15 == approx(section.bending().moment)


def test_the_force_is_smooth_enough_for_finite_differences():
    force = column(fck=30 + 1e-5 * np.arange(50)).compression(np.array([[20.0], [150.0], [900.0]])).force
    slope = np.diff(force)
    assert np.ptp(slope, axis=1) / slope.mean(axis=1) == approx(0, abs=1e-4)


@given(As=st.floats(50, 20_000), fc=st.floats(10, 90), width=st.floats(200, 2000))
def test_a_flange_that_holds_the_whole_block_is_a_rectangle(As, fc, width):
    block = Block(fc, 0.8, 0.0035)
    section = Reinforced(block, 200.0, 500.0, (Layer(As, 450.0),), 500.0, 2e5, Flange(width, 400.0))
    assert section.bending() == approx(bend(block, width, 450.0, As, 500.0, 2e5))


def test_the_root_is_scipys_across_kinks_and_plateaus():
    def kinked(s, at, power):
        return np.clip(np.sign(s - at) * abs(3 * (s - at)) ** power + 0.2 * (s - at), -0.3, 1.0)

    at, power = np.random.default_rng(0).uniform([[0.001], [0.5]], [[0.999], [5]], (2, 500))
    ours = unit_root(lambda record, s: kinked(s, *record), (at, power))
    assert ours == approx(find_root(kinked, (0, 1), args=(at, power)).x, abs=1e-11)


def test_with_no_root_the_nearer_end_is_given():
    assert unit_root(lambda at, s: s - at[0], (np.array([-1.0, 0.25, 2.0]),)) == approx(
        [0, 0.25, 1], abs=1e-9
    )
