"""A reinforced concrete section in bending."""

from abc import abstractmethod
from math import inf
from typing import ClassVar, NamedTuple

from codes import Array
from codes.checks.edition import Edition
from codes.checks.requirements import Requirement
from codes.combinations import Factors
from codes.mechanics.concrete_section import Flange, Layer, Reinforced
from codes.mechanics.stress_block import Bending, Block, bend
from codes.steps import gives, step


class Beam(NamedTuple):
    """A rectangle, or the web of a T, with tension steel at the depth d, on its characteristic strengths."""

    b: Array
    h: Array
    d: Array
    As: Array
    fck: Array
    fyk: Array
    Es: Array
    flange: Flange | None = None
    top: Layer | None = None

    @property
    def overhangs(self) -> Flange:
        """The flange without the web. A rectangle's has no width."""
        return Flange(self.flange.width - self.b, self.flange.depth) if self.flange else Flange(0.0, self.h)

    @property
    @gives("Ac", "Area of the concrete", "mm²")
    def Ac(self) -> Array:
        return self.b * self.h + self.overhangs.width * self.overhangs.depth

    @property
    @gives("W0", "Section modulus of the concrete", "mm³")
    def W0(self) -> Array:
        """The section modulus of the gross concrete, for the tension face."""
        b, h, (width, hf) = self.b, self.h, self.overhangs
        centroid = (b * h**2 + width * hf**2) / (2 * self.Ac)
        centroid = step("yc", "Depth of the centroid", centroid, "mm")
        return ((b * h**3 + width * hf**3) / 3 - self.Ac * centroid**2) / (h - centroid)

    def bend(self, block: Block, fy: Array, most_steel_strain: float = inf, net: bool = False) -> Bending:
        """The failure of the section at these strengths. The two options change no force in a rectangle."""
        if not (self.flange or self.top):
            return bend(block, self.b, self.d, self.As, fy, self.Es, most_steel_strain)
        layers = (Layer(self.As, self.d), *([self.top] if self.top else []))
        return Reinforced(
            block, self.b, self.h, layers, fy, self.Es, self.flange, most_steel_strain, net
        ).bending()


@gives("fyd", "Design yield strength", "MPa")
def design_yield(fyk: Array, gamma_s: Array) -> Array:
    return fyk / gamma_s


@gives("kx", "Relative depth of the neutral axis")
def axis_ratio(x: Array, d: Array) -> Array:
    return x / d


class ConcreteBending(Edition):
    """Bending with the strengths divided by γc and γs. A code that factors the moment overrides that."""

    subject = "bending"
    steel_modulus: ClassVar[float]
    most_steel_strain: ClassVar[float] = inf

    @abstractmethod
    def stress_block(self, fck: Array, factor: Factors) -> Block:
        """The concrete in compression, at its design strength."""

    @abstractmethod
    def bending_limits(self, beam: Beam, factor: Factors) -> list[Requirement]:
        """What else the section must meet, such as ductility and least steel."""

    def bending_resistance(self, beam: Beam, factor: Factors) -> Bending:
        """MRd, and the depth of the neutral axis."""
        block = self.stress_block(beam.fck, factor)
        moment, x = beam.bend(block, design_yield(beam.fyk, factor["gamma_s"]), self.most_steel_strain)
        return Bending(step("MRd", "Design resistance", +moment, "N·mm"), x)

    def nominal_moment(self, beam: Beam, factor: Factors) -> Array:
        """The bending resistance with no partial factor."""
        return self.bending_resistance(beam, {**factor, "gamma_c": 1.0, "gamma_s": 1.0}).moment
