"""A steel I-section under an axial force with moments about both axes.

The resistance to each force alone is that of the column or of the beam. An edition adds the rule by which
they interact. Here x is the strong axis, and y the weak one.
"""

from abc import abstractmethod
from typing import Any, NamedTuple, Self

import numpy as np

from codes import Array
from codes.checks.compression import Column, SteelCompression
from codes.checks.requirements import Caution
from codes.checks.steel_bending import Girder, Moments, SteelBending
from codes.combinations import Factors
from codes.steps import step


class BeamColumn(NamedTuple):
    column: Column
    """The column over its buckling length about the weak axis and in torsion."""
    strong_length: Array
    unbraced_length: Array
    """It is zero for a member that cannot twist."""
    Cb: Array
    moment_ratio: Array
    """The smaller end moment over the larger, positive in single curvature."""

    def at(self, temperature: Array) -> Self:
        return self._replace(column=self.column._replace(temperature=temperature))

    @property
    def strong_column(self) -> Column:
        return self.column.about_strong_axis(self.strong_length)

    def girder(self, compression: Array = 0.0) -> Girder:
        section, fy, E, _, _, temperature = self.column
        return Girder(section, fy, E, self.unbraced_length, self.Cb, compression, temperature)

    @property
    def euler_loads(self) -> tuple[Array, Array]:
        """The elastic loads of flexural buckling at 20 °C, about the strong axis and about the weak one."""
        section, _, E, weak_length, _, _ = self.column
        strong = np.pi**2 * E * section.Ix / self.strong_length**2
        weak = np.pi**2 * E * section.Iy / weak_length**2
        return (
            step("Ne,x", "Elastic load about the strong axis", strong, "N"),
            step("Ne,y", "Elastic load about the weak axis", weak, "N"),
        )


class Classes(NamedTuple):
    """What an edition decides by a step: `is_slender` about each axis, and its `bending_classes`."""

    strong: Any
    weak: Any
    bending: Any


class Resistances(NamedTuple):
    """The resistance to each force alone. Those of the `section` leave out the buckling of the member."""

    strong: Array
    weak: Array
    section: Array
    moment: Array
    weak_moment: Array
    section_moment: Array
    section_weak_moment: Array

    @property
    def compression(self) -> Array:
        return np.minimum(self.strong, self.weak)

    def named(self) -> "Resistances":
        """Design resistances, as lines of the calculation."""
        return Resistances(
            step("Nx,Rd", "Design resistance to buckling about the strong axis", self.strong, "N"),
            step("Ny,Rd", "Design resistance to buckling about the weak axis", self.weak, "N"),
            step("Npl,Rd", "Design force at which the section yields", self.section, "N"),
            step("Mx,Rd", "Design moment resistance about the strong axis", self.moment, "N·mm"),
            step("My,Rd", "Design moment resistance about the weak axis", self.weak_moment, "N·mm"),
            step("Mcx,Rd", "Design resistance of the section, strong axis", self.section_moment, "N·mm"),
            step("Mcy,Rd", "Design resistance of the section, weak axis", self.section_weak_moment, "N·mm"),
        )


class Demand(NamedTuple):
    """The sizes of forces that act together. A negative one acts against the sense that is being checked."""

    force: Array
    moment: Array
    weak_moment: Array
    in_tension: Array

    @property
    def compression(self) -> Array:
        """The force that amplifies the moments."""
        return np.where(self.in_tension, 0.0, np.maximum(self.force, 0.0))

    def force_over(self, buckling: Array, yielding: Array) -> Array:
        """The force over its resistance, which in tension is that of `yielding`†."""
        return self.force / np.where(self.in_tension, yielding, buckling)


class SteelBeamColumn(SteelCompression, SteelBending):
    @abstractmethod
    def is_compact_flange(self, girder: Girder) -> Array:
        """Whether the flange can yield in full. Only then is bending about the weak axis covered."""

    @abstractmethod
    def weak_moment(self, girder: Girder, classes: Any) -> Array:
        """The moment about the weak axis with no partial factor, given the `bending_classes`."""

    @abstractmethod
    def interaction(self, member: BeamColumn, classes: Classes, R: Resistances, demand: Demand) -> Array:
        """The sum that must not pass 1, on design resistances or on real ones. The moments of the `demand`
        include sway, and the amplification along the member is the edition's to add."""

    def interaction_cautions(self) -> list[Caution]:
        return []

    def tension_resistance(self, column: Column) -> Array:
        """The force at which the gross section yields, with no partial factor."""
        return column.section.A * column.fy

    def tension_factor(self, factor: Factors) -> Array:
        return self.compression_factor(factor)

    def resistance_factors(self, factor: Factors, bending_factor: Factors) -> Resistances:
        """Each design resistance over the nominal one, given the factors of compression and of bending."""
        force, moment = self.compression_factor(factor), self.bending_factor(bending_factor)
        return Resistances(force, force, self.tension_factor(factor), moment, moment, moment, moment)

    def interaction_classes(self, member: BeamColumn, compression: Array) -> Classes:
        bending = self.bending_classes(member.girder(compression))
        return Classes(self.is_slender(member.strong_column), self.is_slender(member.column), bending)

    def resistances(self, member: BeamColumn, classes: Classes) -> Resistances:
        """The resistances with no partial factor."""
        girder = member.girder()
        moments = Moments(*self.bending_moments(girder, classes.bending)).named()
        weak_moment = self.weak_moment(girder, classes.bending)
        weak_moment = step("My,R", "Moment about the weak axis, with no partial factor", weak_moment, "N·mm")
        return Resistances(
            self.compression_resistance(member.strong_column, classes.strong),
            self.compression_resistance(member.column, classes.weak),
            self.tension_resistance(member.column),
            moments.least,
            weak_moment,
            moments.of_section,
            weak_moment,
        )
