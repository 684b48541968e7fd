"""A steel I-section bent about its strong axis."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, NamedTuple, Self

import numpy as np

from codes import Array
from codes.checks.requirements import Caution, Requirement
from codes.checks.steel import Steel
from codes.combinations import Factors
from codes.mechanics.i_section import ISection
from codes.steps import gives, step


@dataclass(frozen=True)
class Girder:
    """A length of beam between two braces, which stop it from twisting and from moving sideways.

    It unpacks as `section, fy, E, length, Cb = girder`. fy and E are those at 20 °C.
    """

    section: ISection
    fy: Array
    E: Array
    length: Array
    Cb: Array
    """Its elastic critical moment over that under a uniform moment."""
    compression: Array = 0.0
    """The axial force, on which the class of its web may depend."""
    temperature: Array = 20.0
    slab: bool = False
    """Whether a slab shields its upper flange from a fire."""
    protected: bool = False
    continuous: bool = False
    """Whether this is the section over a support of a continuous beam, which a fire heats less."""

    def __iter__(self) -> Iterator[Any]:
        return iter((self.section, self.fy, self.E, self.length, self.Cb))

    def _replace(self, **changes: Any) -> Self:
        return replace(self, **changes)

    @property
    @gives("Mp", "Plastic moment", "N·mm")
    def Mp(self) -> Array:
        return self.section.Z * self.fy


class Moments(NamedTuple):
    """The moment at which each limit is reached. Of equal ones, the first governs."""

    yielding: Array
    flange: Array
    web: Array
    lateral: Array

    @property
    def least(self) -> Array:
        return reduce(np.minimum, self)

    @property
    def of_section(self) -> Array:
        """The least without lateral-torsional buckling."""
        return reduce(np.minimum, (self.yielding, self.flange, self.web))

    def at_most(self, others: "Moments") -> "Moments":
        return Moments(*map(np.minimum, self, others))

    def named(self) -> "Moments":
        """The same moments, as lines of the calculation."""
        return Moments(
            self.yielding,
            step("Mf", "Moment that the flange allows", self.flange, "N·mm"),
            step("Mw", "Moment that the web allows", self.web, "N·mm"),
            step("MLT", "Moment of lateral-torsional buckling", self.lateral, "N·mm"),
        )


class SteelBending(Steel):
    subject = "bending"

    @abstractmethod
    def bending_scope(self, girder: Girder) -> list[Requirement]:
        """The greatest b/t that the clause covers, for each plate. A girder past a limit is refused."""

    @abstractmethod
    def bending_classes(self, girder: Girder) -> Any:
        """The classes into which the clause puts the girder. They are found once, for the nominal girder."""

    @abstractmethod
    def bending_moments(self, girder: Girder, classes: Any) -> Moments:
        """The moments with no partial factor. For given `classes` they must vary without a jump."""

    @abstractmethod
    def bending_factor(self, factor: Factors) -> Array:
        """The design moment over the nominal one: φ, or 1/γ."""

    def bending_cautions(self, girder: Girder) -> list[Caution]:
        """Warnings about this edition, or about a girder outside its scope."""
        return self.grade_cautions(girder.fy)

    def nominal_moments(self, girder: Girder) -> Moments:
        return Moments(*self.bending_moments(girder, self.bending_classes(girder))).named()

    def design_moments(self, girder: Girder, factor: Factors) -> Moments:
        return Moments(*(M * self.bending_factor(factor) for M in self.nominal_moments(girder)))
