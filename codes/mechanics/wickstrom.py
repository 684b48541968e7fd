"""Wickström's temperatures in concrete under a standard fire."""

from dataclasses import dataclass

import numpy as np

from codes import Array
from codes.steps import step

_SOURCE = "Wickström"


@dataclass(frozen=True)
class Heat:
    """The heating of concrete at one time of a fire. Distances are in mm from a heated face."""

    rise: Array
    """The rise of the gas over 20 °C."""
    nw: Array
    """Rise of the surface over that of the gas."""
    reach: Array
    """r·t in hours, r being the diffusivity over 0.417e-6 m²/s."""

    @classmethod
    def after(cls, minutes: Array, gas_temperature: Array, diffusivity_ratio: Array) -> "Heat":
        hours = step("th", "Time in the fire", np.maximum(minutes / 60, 1e-30), "h")
        gas_temperature = step("θg", "Temperature of the gas", gas_temperature, "°C")
        nw = np.maximum(0, 1 - 0.0616 * hours**-0.88)
        nw = step("nw", "Rise of the surface over that of the gas", nw, clause=_SOURCE)
        return cls(np.maximum(0, gas_temperature - 20), nw, diffusivity_ratio * hours)

    def n(self, distance: Array) -> Array:
        """Rise at this distance over that of the surface."""
        return np.clip(self._n(distance), 0.03, 1.0)

    def _n(self, distance: Array) -> Array:
        metres = np.maximum(distance / 1000, 1e-9)
        return 0.18 * np.log(self.reach / metres**2) - 0.81

    def temperature(self, x: Array, y: Array | None = None) -> Array:
        """The temperature at x from one heated face and, near a corner, at y from the other."""
        nx = step("nx", "Relative rise behind the side", self.n(x), clause=_SOURCE)
        if y is None:
            return 20 + self.nw * nx * self.rise
        ny = step("ny", "Relative rise above the soffit", self.n(y), clause=_SOURCE)
        return 20 + (self.nw * (nx + ny - 2 * nx * ny) + nx * ny) * self.rise

    def hottest(self, x: Array) -> Array:
        """The most that the concrete has reached at x from one face. In a standard fire that is now."""
        return self.temperature(x)

    def from_far_side(self, far: Array, y: Array | None) -> Array:
        """The rise that a second side, `far` away, would add. The formulas leave it out."""
        ny = 0.0 if y is None else self.n(y)
        return (self.nw * (1 - 2 * ny) + ny) * np.clip(self._n(far), 0, 1) * self.rise

    @property
    def isotherm_depth(self) -> Array:
        """How far behind one heated face the concrete is at 500 °C."""
        surface = np.maximum(self.nw * self.rise, 1e-9)
        return 1000 * np.sqrt(self.reach * np.exp(-4.5 - 480 / (0.18 * surface)))

    @property
    def soffit_depth(self) -> Array:
        """How far above the soffit the concrete is at 500 °C."""
        return self.isotherm_depth
