import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_ivp

from codes.en import en1991_1_2, en1993_1_2
from codes.en.en1991_1_2 import parametric_fire
from codes.en.en1993_1_2_heating import NaturalHeating, Protection
from codes.mechanics.fire_curves import iso_834

BOARD = Protection(20, 0.12, 300, 1200, en1993_1_2.protected_rise)


@pytest.mark.parametrize(
    ("room", "gas", "bare", "protected"),
    [
        ((600 * 0.3125, 0.04, 1160), 934.2, 929.7, 520.7),  # the ventilation controls
        ((511 * 0.3125, 0.14, 1500), 770.6, 724.2, 209.6),  # the fuel does
        ((280 * 0.238095, 0.1, 800), 699.3, 638.2, 164.6),  # and k is below 1
    ],
)
def test_the_peaks_of_fsetools(room, gas, bare, protected):
    fire = parametric_fire(*room, 20)
    steel = [NaturalHeating(fire, 150, 0.7, 1.0, layer).temperature_at(np.inf) for layer in (None, BOARD)]
    assert fire(fire.peak_time) == approx(gas, abs=0.1)
    assert steel == approx([bare, protected], abs=3)


def test_a_room_with_gamma_1_heats_as_the_standard_fire_does():
    minutes = np.array([30, 60, 90, 120])
    assert parametric_fire(500, 0.04, 1160, 20)(minutes) == approx(iso_834(minutes), abs=4)


@pytest.mark.parametrize(
    ("qt", "O", "rate"), [(80, 0.04, 625), (200, 0.04, 500), (500, 0.04, 250), (60, 0.08, 2400)]
)
def test_the_gas_cools_by_the_rooms_own_gamma_under_either_control(qt, O, rate):
    """By hand: r·Γ °C an hour. The last room is under fuel control, with Γ = 4 and Γ·tv = 0.6."""
    fire = parametric_fire(qt, O, 1160, 20)
    assert fire(fire.peak_time) - fire(fire.peak_time + 6) == approx(rate / 10)
    assert fire(fire.peak_time + fire.cooling_time + np.array([0, 100])) == approx(20)


def test_the_curve_jumps_where_the_control_changes():
    """tv = tlim at qt = 200, where Olim is half of O: t* is 0.75 on one side and 3 on the other."""
    fire = parametric_fire(np.array([199.99, 200.01]), 0.12, 1160, 20)
    assert fire(20) == approx(en1991_1_2.heating_curve(np.array([0.75, 3])), abs=0.1)


def test_k_stays_above_zero():
    assert parametric_fire(10, 0.2, 100, 20).gamma == approx(0.1 * en1991_1_2.time_scale(0.003, 100))


@given(st.floats(0.02, 0.2), st.floats(100, 2200), st.sampled_from([None, BOARD]))
def test_more_fuel_never_leaves_the_steel_cooler(O, b, layer):
    fire = parametric_fire(np.geomspace(5, 3000, 30), O, b, 20)
    peaks = NaturalHeating(fire, 150, 0.7, 1.0, layer).temperature_at(np.inf)
    assert np.diff(peaks).min() > -0.5
    assert (peaks <= fire(fire.peak_time) + 0.5).all() or layer is not None


@pytest.mark.parametrize("layer", [None, BOARD])
@pytest.mark.parametrize("room", [(330, 0.03, 1500), (60, 0.12, 600)])
def test_the_steel_follows_its_equation_through_the_cooling_as_scipy_solves_it(room, layer):
    fire = parametric_fire(*room, 20)

    def per_minute(t, T):
        gas, exposure = fire(t), 150 / (7850 * en1993_1_2.specific_heat(T))
        if layer is None:
            return 60 * exposure * (35 * (gas - T) + 0.7 * 5.67e-8 * ((gas + 273) ** 4 - (T + 273) ** 4))
        xi, slope = 1200 * 300 * 0.02 * exposure, (fire(t + 1e-6) - gas) / 1e-6
        rate = 60 * 0.12 / 0.02 * exposure * (gas - T) / (1 + xi / 3) - np.expm1(xi / 10) * slope
        return np.maximum(rate, 0) if slope > 0 else rate

    heating = NaturalHeating(fire, 150, 0.7, 1.0, layer)
    minutes, course = heating.course()
    exact = solve_ivp(
        per_minute, (0, minutes[-1]), [20.0], t_eval=minutes, rtol=1e-5, method="LSODA", max_step=1
    ).y[0]
    assert heating.temperature_at(np.inf) == approx(exact.max(), abs=1.5)
    assert course == approx(exact, abs=12)
    assert heating.time_to(heating.temperature_at(15.0)) == approx(15)
    assert np.isinf(heating.time_to(exact.max() + 5))


def test_annex_e_by_hand():
    assert en1991_1_2.delta_q1(np.array([10, 25, 250, 2500 / 10**0.5, 10_000])) == approx(
        [1.1, 1.1, 1.5, 1.7, 2.13]
    )
    factor = en1991_1_2.fire_load_factor(250, "medium", ["sprinklers", "smoke detection", "no safe access"])
    assert factor == approx(1.5 * 1.22 * 0.61 * 0.73 * 1.5)


def test_openings_in_the_roof_lower_the_ventilation_factor_as_far_as_a_half():
    """By hand, with αv = 0.1: bv = 24.875."""
    found = en1991_1_2.ventilation_factor(100, 10, np.array([0, 2, 100]), np.array([6, 6, 30]))
    assert found == approx([0.62 + 0.729, 0.62 + 0.729 / 1.4975, 0.5])
