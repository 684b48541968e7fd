"""A singly reinforced rectangle in bending, with the rectangular stress block of any standard."""

from math import inf
from typing import NamedTuple

import numpy as np

from codes import Array
from codes.steps import plainly, proved, step


class Block(NamedTuple):
    """A uniform `stress` over `depth_ratio` times the depth of the neutral axis."""

    stress: Array
    depth_ratio: Array
    crushing_strain: Array


class Bending(NamedTuple):
    """The moment in N·mm at which the concrete crushes, and the depth of the neutral axis then."""

    moment: Array
    x: Array


def bend(
    block: Block, b: Array, d: Array, As: Array, fy: Array, Es: Array, most_strain: float = inf
) -> Bending:
    """Equilibrium with elastic-plastic steel: it yields, or else its stress is Es·εcu·(d − x)/x.

    A code's `most_strain` of the steel is past yield, so it shows in a calculation and changes no force.
    """
    push = peak_stress(block.stress) * block.depth_ratio * b
    elastic = 2 * d / (1 + np.sqrt(1 + 4 * push * d / (As * Es * block.crushing_strain)))
    yielding = As * fy / push
    x = neutral_axis(plainly(np.minimum(yielding, elastic), lambda: yielding, lambda: elastic))
    x = proved(x, lambda: out_of_balance(push * x - As * _steel_stress(block, d, x, fy, Es, most_strain)))
    return Bending(push * x * (d - block.depth_ratio * x / 2), x)


def peak_stress(stress: Array) -> Array:
    return step("σc", "Stress of the concrete at failure", stress, "MPa")


def neutral_axis(x: Array, source: str = "") -> Array:
    return step("x", "Depth of the neutral axis", x, "mm", source=source)


def out_of_balance(force: Array) -> Array:
    return step("ΣF", "Equilibrium: the forces add up to zero", force, "N")


def _steel_stress(block: Block, d: Array, x: Array, fy: Array, Es: Array, most_strain: float) -> Array:
    strain = block.crushing_strain * (d - x) / x
    if most_strain < inf:
        strain = np.minimum(strain, most_strain)
    strain = step("εs", "Strain of the tension steel", strain)
    return step("σs", "Stress of the tension steel", np.minimum(Es * strain, fy), "MPa")
