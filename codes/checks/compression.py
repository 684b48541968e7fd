"""A steel I-section in axial compression."""

from abc import abstractmethod
from typing import ClassVar, NamedTuple

from codes import Array
from codes.checks.requirements import Caution
from codes.checks.steel import Steel
from codes.combinations import Factors
from codes.mechanics.i_section import ISection
from codes.steps import step


class Column(NamedTuple):
    """A pinned column. fy and E are those at 20 °C, whatever its `temperature`."""

    section: ISection
    fy: Array
    E: Array
    length: Array
    torsional: bool
    """Whether the column may buckle by twisting."""
    temperature: Array = 20.0

    @property
    def Ne(self) -> Array:
        """The least elastic buckling load at 20 °C."""
        return self.section.buckling_load(self.E, self.length, self.torsional)

    def about_strong_axis(self, length: Array) -> "Column":
        """The same column with this buckling length, held so that it buckles only about its strong axis."""
        return self._replace(section=self.section.braced, length=length, torsional=False)


class SteelCompression(Steel):
    subject = "compression"
    most_slenderness: ClassVar[float | None] = None

    @abstractmethod
    def is_slender(self, column: Column) -> Array:
        """Whether a plate buckles before the column does.

        It is asked once, of the nominal column, and the answer comes back to `compression_resistance`. So
        an edition that decides more by a step, such as a buckling curve, may answer with a tuple.
        """

    @abstractmethod
    def compression_resistance(self, column: Column, slender: Array) -> Array:
        """N with no partial factor, for plates that are known to be `slender` or not."""

    @abstractmethod
    def compression_factor(self, factor: Factors) -> Array:
        """The design resistance over N: φ, or 1/γ."""

    def compression_cautions(self, column: Column) -> list[Caution]:
        """Warnings about this edition, or about a column outside its scope."""
        return self.grade_cautions(column.fy)

    def design_compression(self, column: Column, factor: Factors) -> Array:
        N = self.compression_resistance(column, self.is_slender(column))
        return step("NR", "Resistance with no partial factor", N, "N") * self.compression_factor(factor)
