"""Conduction through a layer of protection to the steel behind it.

The outer face has the temperature of the gas, and all properties are constant. The exact solution is then
a sum of modes, each of which lags behind the gas at its own rate (Carslaw and Jaeger 1959†).
"""

import numpy as np

from codes import Array

_MODES, _NEWTON_STEPS = 12, 6


def steel_behind(conducted: Array, xi: Array, minutes: Array, gas: Array) -> Array:
    """The steel's temperature[instant, case] in gas[instant, case], which is straight between the `minutes`.

    `conducted` is the layer's conductance over the heat capacity of the steel, in 1/s, and ξ is the heat
    capacity of the layer over that of the steel.
    """
    mu = _roots(xi)
    weights = 2 * (mu**2 + xi**2) * np.sin(mu) / (mu * (mu**2 + xi**2 + xi))
    weights[-1] += 1 - weights.sum(axis=0)  # the last mode stands for all the faster ones
    rates = 60 * mu**2 * conducted / xi
    lag, steel = np.zeros_like(mu), [gas[0]]
    for lasts, gas_rise, after in zip(np.diff(minutes, axis=0), np.diff(gas, axis=0), gas[1:], strict=True):
        z = np.maximum(rates * lasts, 1e-12)
        closed = -np.expm1(-z)
        lag = lag * (1 - closed) + gas_rise * closed / z
        steel.append(after - (weights * lag).sum(axis=0))
    return np.maximum(steel, gas[0])


def _roots(xi: Array) -> Array:
    """The first roots μ[mode, case] of μ·tan μ = ξ."""
    turns = np.pi * np.arange(_MODES)[:, None]
    mu = turns + np.arctan(xi / (turns + np.sqrt(xi)))
    for _ in range(_NEWTON_STEPS):
        mu = mu - (mu - turns - np.arctan(xi / mu)) / (1 + xi / (mu**2 + xi**2))
    return mu
