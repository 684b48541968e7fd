"""A reinforced concrete column under an axial force and a moment."""

from abc import abstractmethod
from math import inf
from typing import Any, ClassVar, NamedTuple

import numpy as np

from codes import Array
from codes.checks.edition import Edition
from codes.checks.requirements import Caution
from codes.combinations import Factors
from codes.mechanics.concrete_section import Compression, Forces, Layer, Reinforced, symmetric
from codes.steps import gives, step

PURE_BENDING = 1e9
"""The eccentricity, over h, from which a force counts as zero."""
_SIMPSON = (1, 4, 2, 4, 2, 4, 1)
"""The weights of the layers that stand for steel that is spread evenly."""


class Buckling(NamedTuple):
    """What the second-order effects of a column depend on, beside its section."""

    length: Array
    moment_ratio: Array
    """The smaller end moment over the larger, positive in single curvature."""
    creep: Array
    """The final creep coefficient."""
    force: Array
    """The design force of the combination."""
    sustained: Array
    """The part of that force that the dead load causes."""
    dead: Forces
    """The dead load, with no factor."""
    method: str | None = None
    """One of the edition's `second_order_methods`; by default the first."""
    always: bool = False
    """Whether second-order effects apply below the code's limit of slenderness too."""


class ShortColumn(NamedTuple):
    """A rectangle that bends across h, with half of As at the depth d and half opposite, on its
    characteristic strengths. The methods that concern slenderness also get its `buckling`."""

    b: Array
    h: Array
    d: Array
    As: Array
    fck: Array
    fyk: Array
    Es: Array
    eccentricity: Array
    buckling: Any = None

    @property
    @gives("Ac", "Area of the concrete", "mm²")
    def Ac(self) -> Array:
        return self.b * self.h

    @property
    def layers(self) -> tuple[Layer, ...]:
        return symmetric(self.As, self.h, self.d)

    @property
    @gives("is", "Radius of gyration of the steel", "mm")
    def steel_radius(self) -> Array:
        return self.d - self.h / 2

    @property
    @gives("λ0", "Slenderness")
    def slenderness(self) -> Array:
        """The buckling length over the radius of gyration of the concrete."""
        return self.buckling.length / np.sqrt(self.h**2 / 12)

    def turned(self) -> "TurnedColumn":
        """The same column as it bends across b, where no load has a moment."""
        d = np.maximum(self.b - (self.h - self.d), self.b / 2)
        buckling = self.buckling._replace(moment_ratio=1.0, dead=Forces(self.buckling.dead.N, 0.0))
        d = step("d,b", "Effective depth across b", d, "mm")
        return TurnedColumn(self.h, self.b, d, self.As, self.fck, self.fyk, self.Es, 0.0, buckling)


class TurnedColumn(ShortColumn):
    """A column whose steel is spread evenly along its two sides, from the depth h − d to the depth d."""

    @property
    def layers(self) -> tuple[Layer, ...]:
        gap = step("s", "Distance between the layers", (2 * self.d - self.h) / (len(_SIMPSON) - 1), "mm")
        return tuple(
            Layer(weight * self.As / sum(_SIMPSON), self.d - place * gap)
            for place, weight in enumerate(_SIMPSON)
        )

    @property
    @gives("is", "Radius of gyration of the steel", "mm")
    def steel_radius(self) -> Array:
        return np.sqrt((self.d - self.h / 2) ** 2 / 3)


class ConcreteColumn(Edition):
    """A column with the factors on the strengths. A code that factors the force overrides that."""

    subject = "column"
    steel_modulus: ClassVar[float]
    second_order_methods: ClassVar[tuple[str, ...]] = ()
    """The methods of `slender_eccentricity`. An edition that has none refuses a slender column."""
    most_slenderness: ClassVar[float] = inf
    """The slenderness at which those methods end."""
    most_magnification: ClassVar[float] = inf
    """The limit on `magnification`, if the code has one."""

    @abstractmethod
    def column_section(self, column: ShortColumn, factor: Factors) -> Reinforced:
        """The section with its design strengths and its limits of strain."""

    @abstractmethod
    def column_steel(self, column: ShortColumn, Nd: Array, factor: Factors) -> tuple[Array, Array]:
        """The least and the most As, under the design force Nd."""

    @abstractmethod
    def short_slenderness(self, column: ShortColumn, Nd: Array, factor: Factors) -> Array:
        """The length over the radius of gyration up to which second-order effects may be left out."""

    def end_eccentricity(self, column: ShortColumn) -> Array:
        """The first-order eccentricity of a column that has a length, with any imperfection."""
        return column.eccentricity

    def slender_eccentricity(self, column: ShortColumn, Nd: Array, factor: Factors) -> Array:
        """The total moment over Nd, with second-order effects. With no method, it leaves no resistance."""
        return PURE_BENDING * column.h

    def magnification(self, column: ShortColumn, Nd: Array) -> Array:
        """The total moment over the first-order one, for a code that limits it."""
        return 1.0

    def column_reduction(self, column: ShortColumn, x: Array, factor: Factors) -> Array:
        """The factor on the resistance of a section that fails with its neutral axis at x."""
        return 1.0

    def least_eccentricity(self, column: ShortColumn) -> Array:
        return 0.0

    def column_force_factor(self, column: ShortColumn) -> Array:
        """The factor on the combined force."""
        return 1.0

    def column_cautions(self, column: ShortColumn) -> list[Caution]:
        """Warnings for a column outside the scope of these clauses."""
        return []

    @gives("ed", "Design eccentricity", "mm")
    def design_eccentricity(self, column: ShortColumn) -> Array:
        return np.maximum(column.eccentricity, self.least_eccentricity(column))

    def column_resistance(self, column: ShortColumn, factor: Factors) -> Compression:
        """NRd at the design eccentricity, and the depth of the neutral axis."""
        return self.column_section(column, factor).compression(self.design_eccentricity(column))

    def nominal_force(self, column: ShortColumn, factor: Factors) -> Array:
        """The resistance with no partial factor."""
        return self.column_resistance(column, self.without_factors(factor)).force

    def without_factors(self, factor: Factors) -> Factors:
        """The factors, with every partial factor on the resistance set to 1."""
        return {**factor, "gamma_c": 1.0, "gamma_s": 1.0}
