"""Transient heat conduction over a rectangle, for many fires at once.

Finite volumes on a grid that is fine at the heated faces. The unknown is Kirchhoff's potential U = ∫k·dT,
in which conduction is linear, and the state is the enthalpy, so that a long step cannot jump over the heat
that the moisture takes (Pham 1985). Steps are implicit, by the backward formula of second order, and are
split into one sweep along each axis (Beam and Warming 1978). A sweep over all the fires is then a single
tridiagonal system, and no fire has any bearing on another.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.linalg.lapack import dptsv

from codes import Array
from codes.en.en1991_1_2 import film

_HOTTEST, _ENTRIES = 6000, 40_000
"""The end of the tables in °C, which a severity far out in its tail may approach, and their length."""


@dataclass(frozen=True)
class Material:
    """Conductivity in W/(m·K) and heat capacity in J/(m³·K), against the temperature."""

    conductivity: Callable[[Array], Array]
    capacity: Callable[[Array], Array]
    emissivity: float
    start: float = 20.0

    def state(self, enthalpy: Array) -> tuple[Array, Array, Array, Array]:
        """T, U, dH/dU and dT/dU at an enthalpy, which is zero at the start."""
        spacing, tables = self._tables
        place = (enthalpy / spacing).astype(np.intp)
        T, U, C, resistivity = (each.take(place, mode="clip") for each in tables)
        rest = (enthalpy - place * spacing) / C
        return T + rest * resistivity, U + rest, C, resistivity

    @cached_property
    def _tables(self) -> tuple[float, tuple[Array, ...]]:
        T = np.arange(self.start, _HOTTEST, 0.25)
        H, U = (cumulative_trapezoid(each(T), T, initial=0) for each in (self.capacity, self.conductivity))
        even, spacing = np.linspace(0, H[-1], _ENTRIES, retstep=True)
        T, U = np.interp(even, H, T), np.interp(even, H, U)
        return float(spacing), (T[:-1], U[:-1], spacing / np.diff(U), np.diff(T) / np.diff(U))


def graded(length: float) -> Array:
    """Nodes in mm from a heated face: 3 mm apart there, and twice that 40 mm in."""
    span = np.log1p(length / 40)
    return 40 * np.expm1(np.linspace(0, span, max(int(np.ceil(span / 0.08)), 4) + 1))


class _Axis:
    """Nodes along the last index of an array, of which the first lies on a heated face."""

    def __init__(self, nodes: Array) -> None:
        gaps = np.diff(nodes) / 1000
        self.links = np.append(1 / gaps, 0.0)
        self.widths = (np.append(gaps, 0.0) + np.append(0.0, gaps)) / 2
        self.diagonal = self.links + np.roll(self.links, 1)

    def gain(self, U: Array) -> Array:
        """W/m³ into each node from its neighbours."""
        return np.diff(np.diff(U) * self.links[:-1], prepend=0.0, append=0.0) / self.widths

    def sweep(self, inertia: Array, gain: Array) -> Array:
        """The change of U that takes up the `gain`, with the conduction along this axis implicit."""
        diagonal = (inertia * self.widths + self.diagonal).ravel()
        beside = np.tile(-self.links, diagonal.size // self.links.size)[:-1]
        return dptsv(diagonal, beside, (gain * self.widths).ravel(), True, True, True)[2].reshape(gain.shape)


def conduct(
    material: Material,
    x: Array,
    y: Array,
    minutes: Array,
    gas: Array,
    convection: float,
    ratio: Array = 1.0,
    every: int = 1,
) -> Array:
    """T[fire, instant, y, x] at `every` so many of minutes[instant, fire], in gas[instant, fire].

    The face x = 0 is heated, and so is y = 0 unless it is the only y. The others lose no heat, as on a line
    of symmetry. `ratio`[fire] multiplies the conductivity.
    """
    across = _Axis(x)
    up = _Axis(y) if len(y) > 1 else None
    faces: list[tuple[Any, float]] = [(np.s_[:, :, 0], across.widths[0])]
    if up:
        faces.append((np.s_[:, 0, :], up.widths[0]))
    ratio, transfer = np.reshape(ratio, (-1, 1)), (convection, material.emissivity)
    H = np.zeros((minutes.shape[1], len(y), len(x)))
    T, U, C, resistivity = material.state(H)
    gained, last, found = np.zeros_like(H), np.inf, [T]
    for number, step in enumerate(60 * np.diff(minutes, axis=0)[..., None] * ratio, 1):
        omega, fire = step / last, gas[number][:, None]
        inertia = C * ((1 + 2 * omega) / (1 + omega) / step)[..., None]
        gain = across.gain(U) + gained * (omega**2 / (1 + omega) / step)[..., None]
        for face, width in faces:
            surface, slope = T[face], resistivity[face]
            expected = surface + omega * gained[face] / C[face] * slope
            expected = np.clip(expected, material.start, np.maximum(fire, surface))
            gain[face] += (fire - surface) * film(fire, surface, *transfer) / (ratio * width)
            inertia[face] += slope * film(expected, surface, *transfer) / (ratio * width)
        if up:
            gain = inertia * up.sweep(inertia.mT, gain.mT + up.gain(U.mT)).mT
        gained, last = C * across.sweep(inertia, gain), step
        H += gained
        T, U, C, resistivity = material.state(H)
        if number % every == 0:
            found.append(T)
    return np.stack(found, axis=1)
