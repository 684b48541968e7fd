"""A reinforced rectangle under service loads, whole or cracked. Moments are in N·mm."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from codes import Array
from codes.steps import gives, step


class Concrete(NamedTuple):
    """The initial and the secant modulus, and the mean tensile strength."""

    Eci: Array
    Ecs: Array
    fctm: Array


class Cracked(NamedTuple):
    """Stage II: the depth of the neutral axis, the lever arm, and the inertia in units of concrete."""

    x: Array
    z: Array
    I2: Array


@dataclass(frozen=True)
class Section:
    """A rectangle with one layer of tension steel."""

    b: Array
    h: Array
    d: Array
    As: Array
    Es: Array
    concrete: Concrete

    @property
    @gives("Ic", "Inertia of the concrete", "mm⁴")
    def I1(self) -> Array:
        """The inertia of the gross concrete."""
        return self.b * self.h * self.h * self.h / 12

    @cached_property
    @gives("Mr", "Cracking moment", "N·mm")
    def cracking_moment(self) -> Array:
        """Mr = α·fct,m·Ic/yt, with α = 1.5 for a rectangle (NBR 6118, 17.3.1)."""
        return 1.5 * self.concrete.fctm * self.b * self.h * self.h / 6

    def cracked(self, alpha_e: Array) -> Cracked:
        """The root of b·x²/2 = αe·As·(d − x), in a form that loses no digits however soft the concrete."""
        alpha_e = step("αe", "Modular ratio", alpha_e)
        x = 2 * self.d / (1 + np.sqrt(1 + 2 * self.b * self.d / (alpha_e * self.As)))
        x = step("x2", "Depth of the neutral axis when cracked", x, "mm")
        z = step("z", "Lever arm", self.d - x / 3, "mm")
        I2 = self.b * x * x / 2 * z  # which equals b·x³/3 + αe·As·(d − x)²
        return Cracked(x, z, step("I2", "Inertia of the cracked section", I2, "mm⁴"))
