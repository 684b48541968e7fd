import numpy as np
import pytest
from scipy.integrate import solve_ivp

from codes.en import en1993_1_2
from codes.en.en1991_1_2 import parametric_fire
from codes.en.en1993_1_2_heating import Heating, NaturalHeating, Protection
from codes.mechanics.fire_curves import astm_e119, iso_834
from codes.mechanics.i_section import ISection
from codes.nbr import nbr14323


def test_the_standard_fires_pass_through_their_tabulated_points():
    assert iso_834(np.array([0, 30, 60, 120])) == pytest.approx([20, 842, 945, 1049], abs=0.5)
    assert astm_e119(np.array([30, 60, 120])) == pytest.approx(
        [843, 927, 1010], abs=5
    )  # as magnelPy has them
    assert astm_e119(np.array([20, 240])) == pytest.approx([794.4, 1093.3], abs=17.5)


@pytest.mark.parametrize(("factor", "published"), [(50, [207, 444, 628, 890]), (300, [583, 736, 831, 942])])
def test_bare_steel_of_silva_2004_in_souto_table_2_6(factor, published):
    heated = Heating(iso_834, factor, 0.5, 1.0, None).temperature_at(np.array([10, 20, 30, 60]))
    assert heated == pytest.approx(published, abs=1)


@pytest.mark.parametrize(
    ("code", "rate"),
    [
        (nbr14323, lambda k, xi, gas: k / (1 + xi / 4) - gas / (4 / xi + 1)),
        (en1993_1_2, lambda k, xi, gas: k / (1 + xi / 3) - (np.exp(xi / 10) - 1) * gas),
    ],
)
def test_protected_steel_follows_the_differential_equation_as_scipy_solves_it(code, rate):
    def per_minute(t, T):
        steel = 7850 * en1993_1_2.specific_heat(T)
        k = 60 * 0.12 * 150 * (iso_834(t) - T) / (0.02 * steel)
        return np.maximum(0, rate(k, 1200 * 300 * 0.02 * 150 / steel, 345 * 8 / np.log(10) / (8 * t + 1)))

    heating = Heating(iso_834, 150, 0.7, 1.0, Protection(20, 0.12, 300, 1200, code.protected_rise))
    exact = solve_ivp(per_minute, (0, 90), [20.0], rtol=1e-6).y[0, -1]
    assert heating.temperature_at(90) == pytest.approx(exact, abs=0.2)


def test_the_time_to_a_temperature_undoes_the_heating():
    heating = Heating(astm_e119, np.array([40, 100, 300]), 0.7, 0.8, None)
    minutes = np.array([0, 12.34, 31])
    assert heating.time_to(heating.temperature_at(minutes)) == pytest.approx(minutes)
    assert np.isinf(heating.time_to(1300.0)).all()


@pytest.mark.parametrize("layer", [None, Protection(1e-6, 0.12, 300, 1200, nbr14323.protected_rise)])
def test_a_foil_follows_the_gas_and_never_gets_hotter(layer):
    assert iso_834(60) - 3 < Heating(iso_834, 1e6, 1.0, 1.0, layer).temperature_at(60) <= iso_834(60)


ROOM = parametric_fire(180.0, 0.06, 1160.0, 20.0)
BOARD, CONCRETE = (0.2, 800.0, 1700.0), (1.6, 2300.0, 1000.0)


def in_the_room(thickness, material):
    return NaturalHeating(ROOM, 200.0, 0.7, 1.0, Protection(thickness, *material, en1993_1_2.protected_rise))


def test_a_thin_board_fails_at_the_same_time_beside_a_thick_one():
    alone = in_the_room(10.0, BOARD).time_to(600.0)
    assert alone < ROOM.peak_time
    assert in_the_room(np.array([10.0, 40.0]), BOARD).time_to(600.0) == pytest.approx([alone, np.inf])


def test_the_formula_is_kept_with_its_term_in_cooling_while_it_falls_with_the_thickness():
    """The peaks are those of the code's equation, which SciPy solves in test_en1991_1_2."""
    heating = in_the_room(np.array([10.0, 20.0, 40.0]), BOARD)
    assert heating.temperature_at(np.inf) == pytest.approx([733, 578, 468], abs=1)
    assert not heating.beyond_formula.any()


@pytest.mark.parametrize(("thickness", "material"), [(80.0, BOARD), (120.0, CONCRETE)])
def test_heavy_protection_conducts_as_finite_differences_say(thickness, material):
    (k, density, heat), dx = material, thickness / 1000 / 30

    def per_minute(t, T):
        flux = -k * np.diff(T, prepend=ROOM(t)) / dx
        capacity = np.full(30, density * heat * dx)
        capacity[-1] = capacity[-1] / 2 + 7850 * en1993_1_2.specific_heat(T[-1]) / 200
        return -60 * np.diff(flux, append=0.0) / capacity

    exact = solve_ivp(per_minute, (0, 280), np.full(30, 20.0), method="LSODA", rtol=1e-5).y[-1].max()
    heating = in_the_room(thickness, material)
    assert heating.beyond_formula
    assert heating.temperature_at(np.inf) == pytest.approx(exact, rel=0.015)


def test_the_shadow_factor_has_its_0_9_only_in_a_standard_fire():
    """An HEB 300 has a box of 1200 mm, and a perimeter of 1732 mm."""
    section = ISection(300, 300, 11, 19, 27, welded=False)
    assert en1993_1_2.shadow_factor(section) == pytest.approx(0.9 * 1200 / 1732, rel=1e-3)
    assert en1993_1_2.shadow_factor(section, natural_fire=True) == pytest.approx(1200 / 1732, rel=1e-3)
