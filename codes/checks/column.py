"""A short reinforced concrete column under an eccentric force."""

from abc import abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from codes import Array
from codes.checks.edition import Edition
from codes.checks.requirements import Caution
from codes.combinations import Factors
from codes.mechanics.concrete_section import Compression, Layer, Reinforced, symmetric
from codes.steps import gives


class ShortColumn(NamedTuple):
    """A rectangle that bends across h, with half of As at the depth d and half opposite, on its
    characteristic strengths."""

    b: Array
    h: Array
    d: Array
    As: Array
    fck: Array
    fyk: Array
    Es: Array
    eccentricity: Array

    @property
    @gives("Ac", "Area of the concrete", "mm²")
    def Ac(self) -> Array:
        return self.b * self.h

    @property
    def layers(self) -> tuple[Layer, Layer]:
        return symmetric(self.As, self.h, self.d)


class ConcreteColumn(Edition):
    """A column with the factors on the strengths. A code that factors the force overrides that."""

    subject = "column"
    steel_modulus: ClassVar[float]

    @abstractmethod
    def column_section(self, column: ShortColumn, factor: Factors) -> Reinforced:
        """The section with its design strengths and its limits of strain."""

    @abstractmethod
    def column_steel(self, column: ShortColumn, Nd: Array, factor: Factors) -> tuple[Array, Array]:
        """The least and the most As, under the design force Nd."""

    @abstractmethod
    def short_slenderness(self, column: ShortColumn, Nd: Array, factor: Factors) -> Array:
        """The length over the radius of gyration up to which second-order effects may be left out,
        under a moment that is the same along the column."""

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
        return self.column_resistance(column, {**factor, "gamma_c": 1.0, "gamma_s": 1.0}).force
