"""A steel I-section bent about its strong axis."""

from abc import abstractmethod
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from codes import Array
from codes.checks.requirements import Caution, Requirement
from codes.checks.steel import Steel
from codes.combinations import Factors
from codes.mechanics.i_section import ISection
from codes.steps import gives, step


class Girder(NamedTuple):
    """A length of beam between two braces, which stop it from twisting and from moving sideways."""

    section: ISection
    fy: Array
    E: Array
    length: Array
    Cb: Array
    """Its elastic critical moment over that under a uniform moment."""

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
        Mp, flange, web, lateral = self.bending_moments(girder, self.bending_classes(girder))
        return Moments(
            Mp,
            step("Mf", "Moment that the flange allows", flange, "N·mm"),
            step("Mw", "Moment that the web allows", web, "N·mm"),
            step("MLT", "Moment of lateral-torsional buckling", lateral, "N·mm"),
        )

    def design_moments(self, girder: Girder, factor: Factors) -> Moments:
        return Moments(*(M * self.bending_factor(factor) for M in self.nominal_moments(girder)))
