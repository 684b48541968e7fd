"""The greatest force that a slender column carries, by the model column.

The column deflects as half a sine wave, so a curvature κ at mid-height gives a deflection κ·L²/π². At each
curvature one force is in equilibrium: the one whose moment N·(e + κ·L²/π²) is that of the section. As κ
grows, this force rises until the column buckles or its concrete crushes, and then falls.

The peak is bracketed by halving on the sign of the slope, and is then taken where the tangents at the two
ends of the bracket meet. That serves at a corner too, such as where steel yields, and is continuous in
every input. The number of steps is fixed, so no case depends on its neighbours.

Inside, lengths are over h, strains over the peak strain of the concrete, and forces over b·h·fc.
"""

from math import pi
from typing import NamedTuple

import numpy as np

from codes import Array
from codes.mechanics.concrete_section import Reinforced

_BRACKET = ((2e-3, 0.5), (1e2, -40.0))
"""The curvature and a typical strain of a column that is almost straight, and of one in pure bending."""
_NEWTON_STEPS = (9, 8, 7, 6, 5, 4, 3, 3, 2, 2, 2, 2, 2)
"""The steps towards equilibrium at each halving. A narrow bracket gives a good start, and so needs few."""
_ECCENTRICITIES = (1e-3, 1e6)
"""The first rounds off the sharp peak of a perfectly straight column. The second is pure bending."""


class Peak(NamedTuple):
    """The greatest force in N, and whether the deepest steel has then yielded in tension."""

    force: Array
    steel_yields: Array


def peak(section: Reinforced, length: Array, eccentricity: Array, spread: bool = False) -> Peak:
    """The peak of a pinned column whose force lies at an `eccentricity` from its axis at mid-height.

    The `section` has a parabola-rectangle, and two equal layers of steel. If that steel is `spread`, it lies
    evenly between the two layers instead.
    """
    concrete, h, (area, depth) = section.concrete, section.h, section.layers[0]
    unit_force, unit_strain = concrete.stress * section.b * h, concrete.peak_strain  # type: ignore[union-attr]
    column = _Column(
        exponent=concrete.exponent,  # type: ignore[union-attr]
        crushing_strain=concrete.crushing_strain / unit_strain,
        steel_force=2 * area * section.fy / unit_force,
        yield_strain=section.fy / section.Es / unit_strain,
        steel_reach=np.maximum(depth / h - 0.5, 1e-6),
        spread=spread,
        eccentricity=np.minimum(np.hypot(eccentricity / h, _ECCENTRICITIES[0]), _ECCENTRICITIES[1]),
        flexibility=unit_strain * (length / (pi * h)) ** 2,
    )
    with np.errstate(all="ignore"):
        force, last = column.greatest_force()
    yields = last.curvature * column.steel_reach - last.strain > 0.99 * column.yield_strain
    return Peak(unit_force * np.maximum(force, 1e-12), yields)


class _Response(NamedTuple):
    """The forces of a plane of strain, and their slopes by its strain at mid-depth and by its curvature.
    The slope of M by the strain equals that of N by the curvature."""

    N: Array
    M: Array
    N_by_strain: Array
    N_by_curvature: Array
    M_by_curvature: Array


class _State(NamedTuple):
    """The column at one curvature: its strain at mid-depth, its force, and the slope of that force."""

    curvature: Array
    strain: Array
    force: Array
    force_slope: Array

    def tangent(self, curvature: Array) -> Array:
        """The force at another curvature, along the tangent."""
        return self.force + self.force_slope * (curvature - self.curvature)

    def where(self, condition: Array, otherwise: "_State") -> "_State":
        return _State(*(np.where(condition, *pair) for pair in zip(self, otherwise, strict=True)))


class _Column(NamedTuple):
    exponent: Array
    crushing_strain: Array
    steel_force: Array
    yield_strain: Array
    steel_reach: Array
    """From mid-depth to the outermost steel."""
    spread: bool
    eccentricity: Array
    flexibility: Array
    """The deflection for a unit of curvature."""

    def greatest_force(self) -> tuple[Array, _State]:
        """The peak, and the last state that was tried, which is next to it."""
        rising, falling = (_State(*end, force=1e30, force_slope=0.0) for end in _BRACKET)
        for steps in _NEWTON_STEPS:
            curvature = np.sqrt(rising.curvature * falling.curvature)
            share = (curvature - rising.curvature) / (falling.curvature - rising.curvature)
            state = self._state(curvature, rising.strain + share * (falling.strain - rising.strain), steps)
            rises = state.force_slope > 0
            rising, falling = state.where(rises, rising), falling.where(rises, state)
        gap = falling.tangent(rising.curvature) - rising.force
        meeting = rising.curvature + gap / np.maximum(rising.force_slope - falling.force_slope, 1e-30)
        meeting = np.clip(meeting, rising.curvature, falling.curvature)
        return np.fmin(rising.tangent(meeting), falling.tangent(meeting)), state

    def _state(self, curvature: Array, start: Array, steps: int) -> _State:
        """Equilibrium by Newton's method, inside a bracket. The strain stops where the concrete crushes."""
        lever = self.eccentricity + self.flexibility * curvature
        crushing, crushing_slope = self._crushing(curvature)
        strain, low = np.minimum(start, crushing), -curvature / 2
        high: Array = np.inf
        for _ in range(steps):
            tried, response = strain, self._response(strain, curvature)
            spare = response.M - lever * response.N
            loss = np.maximum(lever * response.N_by_strain - response.N_by_curvature, 1e-12)
            low, high = np.where(spare > 0, tried, low), np.where(spare > 0, high, tried)
            strain = np.minimum(tried + spare / loss, crushing)
            inside = ((low < strain) & (strain < high)) | (strain == tried)
            strain = np.where(inside, strain, (low + high) / 2)
        gain = response.M_by_curvature - lever * response.N_by_curvature - self.flexibility * response.N
        slope = np.where(strain < crushing, gain / loss, crushing_slope)
        force = response.N + response.N_by_strain * (strain - tried)
        return _State(curvature, strain, force, response.N_by_curvature + response.N_by_strain * slope)

    def _crushing(self, curvature: Array) -> tuple[Array, Array]:
        """The greatest strain at mid-depth, and its slope. The limit is at the face, or at the pivot of
        EN 1992-1-1 once the whole section is compressed."""
        compressed = curvature < self.crushing_strain
        slope = np.where(compressed, 0.5 - 1 / self.crushing_strain, -0.5)
        return np.where(compressed, 1.0, self.crushing_strain) + slope * curvature, slope

    def _response(self, strain: Array, curvature: Array) -> _Response:
        concrete = _concrete(strain, curvature, self.exponent)
        reach, stiffness = self.steel_reach, self.steel_force / self.yield_strain
        steel = (_band if self.spread else _two_layers)(strain, curvature * reach, self.yield_strain)
        moment_stiffness = stiffness * reach
        return _Response(
            concrete.N + stiffness * steel.N,
            concrete.M + moment_stiffness * steel.M,
            concrete.N_by_strain + stiffness * steel.N_by_strain,
            concrete.N_by_curvature + moment_stiffness * steel.N_by_curvature,
            concrete.M_by_curvature + moment_stiffness * reach * steel.M_by_curvature,
        )


def _concrete(strain: Array, curvature: Array, n: Array) -> _Response:
    """The rectangle in closed form, from the stress at its two faces and the integrals of that stress."""
    half = curvature / 2
    top, top_first, top_second = _parabola(strain + half, n)
    bottom, bottom_first, bottom_second = _parabola(strain - half, n)
    radius = 1 / curvature
    N = (top_first - bottom_first) * radius
    M = (0.5 * (top_first + bottom_first) - (top_second - bottom_second) * radius) * radius
    fall = top - bottom
    return _Response(N, M, fall * radius, (0.5 * (top + bottom) - N) * radius, (0.25 * fall - 2 * M) * radius)


def _parabola(strain: Array, n: Array) -> tuple[Array, Array, Array]:
    """The stress 1 − (1 − ε)ⁿ, and its first and second integrals from a strain of zero."""
    strain = np.maximum(strain, 0.0)
    rest = np.maximum(1 - strain, 1e-30)  # a power of zero is slow
    lack = rest**n
    power = lack * rest
    first = strain - (1 - power) / (n + 1)
    second = 0.5 * strain * strain - (strain - (1 - power * rest) / (n + 2)) / (n + 1)
    return 1 - lack, first, second


def _two_layers(strain: Array, curvature: Array, yield_strain: Array) -> _Response:
    """Steel of unit area and unit modulus, half of it at each of the heights +1 and −1."""
    top, bottom = strain + curvature, strain - curvature
    top_stress = np.minimum(np.maximum(top, -yield_strain), yield_strain)
    bottom_stress = np.minimum(np.maximum(bottom, -yield_strain), yield_strain)
    top_area, bottom_area = 0.5 * (top_stress == top), 0.5 * (bottom_stress == bottom)
    elastic = top_area + bottom_area
    N, M = 0.5 * (top_stress + bottom_stress), 0.5 * (top_stress - bottom_stress)
    return _Response(N, M, elastic, top_area - bottom_area, elastic)


def _band(strain: Array, curvature: Array, yield_strain: Array) -> _Response:
    """The same steel, spread from −1 to +1. It is elastic between the heights `lower` and `upper`."""
    upper = np.clip((yield_strain - strain) / curvature, -1.0, 1.0)
    lower = np.clip((-yield_strain - strain) / curvature, -1.0, 1.0)
    area, centre = 0.5 * (upper - lower), 0.5 * (upper + lower)
    square, first = area * area, area * centre
    second = first * centre + area * square / 3
    N = strain * area + curvature * first - yield_strain * centre
    M = strain * first + curvature * second + 0.5 * yield_strain * (1 - square - centre * centre)
    return _Response(N, M, area, first, second)
