"""The closed form against Brent's method on the plain equilibrium equation."""

import numpy as np
from pytest import approx
from scipy.optimize import brentq

from codes.mechanics.stress_block import Block, bend
from members.concrete.compatibility import Rebar, bend_bars


def by_iteration(stress, b, bars):
    deepest = max(bar[0] for bar in bars)

    def forces(x):
        curvature = min(0.0035 / x, 0.010 / (deepest - x))
        return [min(max(EA * curvature * (depth - x), -C), T) for depth, EA, T, C in bars]

    x = brentq(lambda x: 0.8 * x * b * stress - sum(forces(x)), 1e-12, deepest - 1e-9, xtol=1e-14, rtol=1e-15)
    return sum(force * (bar[0] - 0.4 * x) for force, bar in zip(forces(x), bars, strict=True)), x


def test_random_sections_agree_with_iteration_to_ten_digits():
    rng, n = np.random.default_rng(1), 600
    stress, b = 10 ** rng.uniform(-1, 2, n), rng.uniform(20, 400, n)
    bars = []
    for low, high in [(330, 360), (250, 330), (100, 360), (20, 60)]:
        area, left = 10 ** rng.uniform(1, 3.3, n), rng.uniform(0.02, 1, (3, n))
        bars.append(Rebar(rng.uniform(low, high, n), *(area * left * [[2e5], [600], [600]])))
    moment, x = bend_bars(Block(stress, 0.8, 0.0035), b, bars)
    expected = np.transpose([by_iteration(stress[i], b[i], np.array(bars)[..., i]) for i in range(n)])
    assert moment == approx(expected[0], rel=1e-10)
    assert x == approx(expected[1], rel=1e-10)
    assert (x < 20).any() and (x > 250).any()  # top bars in tension, and tension bars in compression


def test_one_layer_is_the_singly_reinforced_section():
    As, block = np.array([100.0, 1000, 8000]), Block(20.0, 0.8, 0.0035)
    found = bend_bars(block, 200.0, [Rebar(450.0, As * 2e5, As * 500, As * 500)])
    assert found.moment == approx(bend(block, 200.0, 450.0, As, 500.0, 2e5).moment)


def test_bars_with_nothing_left_carry_nothing():
    block, spent = Block(20.0, 0.8, 0.0035), Rebar(360.0, 0.0, 0.0, 0.0)
    assert bend_bars(block, 200.0, [spent]).moment == 0
    x = 1000 / (20 * 0.8 * 200)
    assert bend_bars(block, 200.0, [spent, Rebar(40.0, 1e7, 1000.0, 900.0)]) == approx(
        (1000 * (40 - 0.4 * x), x)
    )
