"""A reinforced section at failure, under bending and axial force: a rectangle, with a flange or without.

Sections stay plane, concrete carries no tension and steel is elastic-plastic. Each depth x of the neutral
axis has one plane of failure, the most curved that passes no limit of strain, and so one pair of forces in
closed form. Their direction turns steadily from pull to push as x grows, which makes every question about
the section one root in x. Compression is positive, and depths are from the compressed face.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from codes import Array
from codes.mechanics.roots import unit_root
from codes.mechanics.stress_block import Bending, Block, neutral_axis, out_of_balance, peak_stress
from codes.steps import ITERATION, gives, plainly, proved, step
from codes.trace.terms import untraced


class Parabola(NamedTuple):
    """σ = stress·(1 − (1 − ε/εc2)ⁿ) up to the `peak_strain` εc2, and level from there to crushing."""

    stress: Array
    peak_strain: Array
    crushing_strain: Array
    exponent: Array


class Layer(NamedTuple):
    """Bars at one depth."""

    area: Array
    depth: Array


class Flange(NamedTuple):
    """A flange at the compressed face. Its width includes that of the web."""

    width: Array
    depth: Array


class Forces(NamedTuple):
    """The axial force in N, and the moment in N·mm about mid-depth."""

    N: Array
    M: Array


class Compression(NamedTuple):
    """The force in N at which a section fails, and the depth of the neutral axis then."""

    force: Array
    x: Array


class Reinforced(NamedTuple):
    """A section with its materials. The first of its `layers` is the deepest."""

    concrete: Block | Parabola
    b: Array
    h: Array
    layers: tuple[Layer, ...]
    fy: Array
    Es: Array
    flange: Flange | None = None
    most_steel_strain: float = inf
    net: bool = False
    """Whether bars displace concrete."""

    def bending(self) -> Bending:
        """Failure with no axial force."""
        x = neutral_axis(untraced(self.layers[0].depth * unit_root(_net_push, self)), ITERATION)
        N, M = self.forces(x)
        return Bending(proved(M, lambda: out_of_balance(N)), x)

    def compression(self, eccentricity: Array) -> Compression:
        """Failure of a symmetric section under a force this far from mid-depth."""
        share = unit_root(_turn, (self, _direction(self.h, 1.0, eccentricity)))
        x = neutral_axis(untraced(_axis(self.h, share)), ITERATION)
        N, M = self.forces(x)
        N = step("NR", "Axial force of the section", N, "N")
        N = proved(N, lambda: _out_of_turn(M - N * eccentricity))
        # Either alone would do, but N loses its digits far from the section, and M at its centre.
        return Compression(plainly((N * self.h + M) / (self.h + eccentricity), lambda: N), x)

    def utilisation(self, load: Forces) -> tuple[Array, Array]:
        """1 over the multiplier on a load at which a symmetric section fails, and the neutral axis then.

        The force may have either sign, or be zero. The moment is not negative.
        """
        share = unit_root(_turn_from_tension, (self, _direction(self.h, *load)))
        x = neutral_axis(untraced(_axis_from_tension(self, share)), ITERATION)
        N, M = self.forces(x)
        used = (abs(load.N) * self.h + load.M) / (abs(N) * self.h + M)
        NR = step("NR", "Axial force of the section", N, "N")
        NR = proved(NR, lambda: _out_of_turn(M - NR * load.M / load.N))
        forms = (
            lambda: -load.N / (sum(layer.area for layer in self.layers) * self.fy),
            lambda: load.N / NR if load.N else load.M / proved(M, lambda: out_of_balance(N)),
        )
        return plainly(used, *forms), x

    def forces(self, x: Array) -> Forces:
        """The forces that the section carries as it fails with its neutral axis at x."""
        radius = self.radius(x)
        N, moment = self._concrete(self.b, self.h, x, radius)
        if self.flange:
            overhangs = self._concrete(self.flange.width - self.b, self.flange.depth, x, radius)
            N, moment = N + overhangs[0], moment + overhangs[1]
        N = step("Fc", "Force of the concrete", N, "N")
        moment = step("Mc", "Moment of the concrete about the compressed face", moment, "N·mm")
        for i, (area, depth) in enumerate(self.layers, 1):
            strain = step(f"εs{i}", "Strain of a layer, compression positive", (x - depth) / radius)
            stress = np.minimum(np.maximum(self.Es * strain, -self.fy), self.fy)
            force = area * step(f"σs{i}", "Stress of a layer", stress, "MPa")
            if self.net:
                displaced = self._displaced(area, depth, x, radius)
                force = force - step(f"Fc{i}", "Force of the concrete that a layer displaces", displaced, "N")
            force = step(f"Fs{i}", "Force of a layer", force, "N")
            N, moment = N + force, moment + force * depth
        M = N * self.h / 2 - moment
        return Forces(N, step("MR", "Moment of the section about mid-depth", M, "N·mm"))

    @gives("r", "Radius of curvature", "mm")
    def radius(self, x: Array) -> Array:
        """The radius of curvature at failure.

        The plane turns about the deepest steel, or about the face, or about εc2 once all is compressed.
        """
        concrete = self.concrete
        radius = x / concrete.crushing_strain
        if self.most_steel_strain < inf:
            radius = np.maximum(radius, (self.layers[0].depth - x) / self.most_steel_strain)
        if isinstance(concrete, Parabola):
            radius = np.maximum(
                radius, (x - self.h) / concrete.peak_strain + self.h / concrete.crushing_strain
            )
        return radius

    def steel_strain(self, x: Array) -> Array:
        """The strain of the deepest layer, positive in tension."""
        return (self.layers[0].depth - x) / self.radius(x)

    def _concrete(self, width: Array, depth: Array, x: Array, radius: Array) -> tuple[Array, Array]:
        """The force in a rectangle that starts at the face, and its moment about the face."""
        push = peak_stress(self.concrete.stress) * width
        if self.most_steel_strain < inf:  # only then can the neutral axis lie above the face
            x = np.maximum(x, 0.0)
        if isinstance(self.concrete, Block):
            a = np.minimum(self.concrete.depth_ratio * x, depth)
            return push * a, push * a * a / 2
        # The full stress down to `end`, less wⁿ of it, where w runs from 0 at εc2 to 1 at the neutral axis.
        n = self.concrete.exponent
        end = step("xc", "Depth in compression", np.minimum(x, depth), "mm")
        length = step("lp", "Length of the parabola", self.concrete.peak_strain * radius, "mm")
        start = step("x0", "Depth at which the parabola starts", x - length, "mm")
        w = step("w1", "Share of the parabola above the lower edge", np.maximum(end - start, 0.0) / length)
        power = w**n * w
        first, second = power, power * w
        if self.most_steel_strain < inf:  # only then can the face be short of εc2
            w = step("w0", "Share of the parabola above the face", np.maximum(-start, 0.0) / length)
            power = w**n * w
            first, second = first - power, second - power * w
        lack = length * first / (n + 1)
        return push * (end - lack), push * (end * end / 2 - start * lack - length * length * second / (n + 2))

    def _displaced(self, area: Array, depth: Array, x: Array, radius: Array) -> Array:
        """The force of a strip of concrete with the bars' area. A block enters it with no jump."""
        above, below = (
            self._concrete(self.b, np.maximum(depth + side * area / self.b, 0.0), x, radius)[0]
            for side in (-0.5, 0.5)
        )
        return plainly(below - above, lambda: 0.0, lambda: area * peak_stress(self.concrete.stress))


def symmetric(As: Array, h: Array, d: Array) -> tuple[Layer, Layer]:
    """Half of the steel at the depth d, and half as far from the other face."""
    return Layer(As / 2, d), Layer(As / 2, h - d)


def _out_of_turn(moment: Array) -> Array:
    return step("ΣM", "Equilibrium: the moments add up to zero", moment, "N·mm")


def _net_push(section: Reinforced, share: Array) -> Array:
    area, depth = section.layers[0]
    return section.forces(share * depth).N / (area * section.fy)


def _axis(h: Array, share: Array) -> Array:
    return h * share / (1 - share)


def _axis_from_tension(section: Reinforced, share: Array) -> Array:
    """The neutral axis, starting where all the steel yields in tension."""
    highest = -section.layers[0].depth if section.most_steel_strain < inf else 0.0
    return highest + _axis(section.h, share)


def _direction(h: Array, N: Array, M: Array) -> Array:
    """The angle of a point of the interaction diagram, on scales that make the diagram about round."""
    return np.arctan2(4 * abs(M), N * h)


def _turn(question: tuple[Reinforced, Array], share: Array) -> Array:
    section, direction = question
    return direction - _direction(section.h, *section.forces(_axis(section.h, share)))


def _turn_from_tension(question: tuple[Reinforced, Array], share: Array) -> Array:
    section, direction = question
    return direction - _direction(section.h, *section.forces(_axis_from_tension(section, share)))
