from math import log

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from codes.en import en1992_1_2
from codes.mechanics.fire_curves import iso_834
from codes.mechanics.wickstrom import Heat
from codes.nbr import nbr15200


def test_wickstrom_after_an_hour_by_hand():
    heat, nw = Heat.after(60.0, 945.0, 1.0), 1 - 0.0616
    nx, ny = (0.18 * log(1 / metres**2) - 0.81 for metres in (0.04, 0.07))
    assert heat.temperature(40.0) == approx(20 + nw * nx * 925)
    assert heat.temperature(40.0, 70.0) == approx(20 + (nw * (nx + ny - 2 * nx * ny) + nx * ny) * 925)
    assert heat.n(np.array([-5.0, 0.0, 500.0])) == approx([1, 1, 0.03])


@given(st.floats(15, 360), st.floats(0.5, 2))
def test_the_isotherm_lies_where_the_temperature_is_500(minutes, ratio):
    heat = Heat.after(minutes, iso_834(minutes), ratio)
    assert heat.temperature(heat.isotherm_depth) == approx(500)


def test_nothing_is_heated_at_the_start_or_by_a_gas_below_20():
    for heat in (Heat.after(0.0, 20.0, 1.0), Heat.after(60.0, -300.0, 1.0)):
        assert (heat.temperature(10.0, 10.0), heat.isotherm_depth) == (20, 0)


def test_steel_factors_are_read_between_the_rows_of_the_tables():
    assert [table(550) for table in nbr15200.HOT_ROLLED] == approx([0.625, 0.445, 0.455])
    assert [table(550) for table in nbr15200.COLD_WORKED] == approx([0.535, 0.445, 0.32])
    assert en1992_1_2.HOT_ROLLED.compression(np.array([20, 600, 950, 1300])) == approx([1, 0.335, 0.05, 0])


def test_concrete_factors_follow_class_and_aggregate():
    fck = np.array([50.0, 55, 60, 70, 80, 90])
    assert en1992_1_2.kc(300, fck, "siliceous") == approx([0.85, 0.85, 0.85, 0.75, 0.75, 0.65])
    assert en1992_1_2.kc(500, fck, "calcareous") == approx([0.74, 0.6, 0.6, 0.6, 0.6, 0.3])
    assert en1992_1_2.moment_reduction(fck) == approx([1, 0.98, 0.98, 0.95, 0.95, 0.95])


def test_damaged_zone_by_hand():
    assert en1992_1_2.damaged_zone(100, [0.2, 0.6, 0.8, 0.8], 0.8) == approx(100 * (1 - 0.95 * 0.6 / 0.8))


def test_the_table_interpolates_widths_and_rounds_times_up():
    minutes = np.array([60, 45, 90, 240])
    assert nbr15200.BEAMS.least_axis_distance(minutes, 175) == approx([32.5, 32.5, 49.5, np.nan], nan_ok=True)
    assert en1992_1_2.BEAMS.least_axis_distance(minutes, 175) == approx([33.125, 33.125, 50, 90])
    assert en1992_1_2.BEAMS.least_width(minutes) == approx([120, 120, 150, 280])


def test_the_tabulated_rating_needs_both_width_and_axis_distance():
    b, axis = np.array([70, 190, 190, 189, 600]), np.array([90, 44, 68, 90, 60])
    assert nbr15200.BEAMS.rating(b, axis) == approx([0, 60, 120, 90, 180])


def test_the_two_codes_average_axis_distances_differently():
    to_side, to_soffit = [40, 100, 40, 40, 100, 40], [40, 40, 40, 70, 70, 70]
    assert nbr15200.mean_axis_distance(to_side, to_soffit) == approx(55)
    assert en1992_1_2.mean_axis_distance(to_side, to_soffit) == approx(45)


def test_the_reduction_tables_of_magnelpy():
    T, hot, cold = np.arange(250, 1000, 100), en1992_1_2.HOT_ROLLED, en1992_1_2.COLD_WORKED
    assert hot.tension(T) == approx([1, 1, 0.89, 0.625, 0.35, 0.17, 0.085, 0.05])
    assert hot.modulus(T) == approx([0.85, 0.75, 0.65, 0.455, 0.22, 0.11, 0.08, 0.055])
    assert cold.tension(T) == approx([1, 0.97, 0.805, 0.535, 0.26, 0.115, 0.095, 0.065])
    assert cold.modulus(T) == approx([0.795, 0.64, 0.48, 0.32, 0.16, 0.07, 0.055, 0.04])
    assert en1992_1_2.kc(T, 30, "siliceous") == approx([0.9, 0.8, 0.675, 0.525, 0.375, 0.225, 0.115, 0.06])
    assert en1992_1_2.kc(T, 30, "calcareous") == approx([0.94, 0.88, 0.795, 0.67, 0.515, 0.35, 0.21, 0.105])
