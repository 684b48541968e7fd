"""A steel column under an axial force alone: the code's check at any temperature, and the real column.

`interaction` has the same two objects for a column that also carries moments. Forces are in kN.
"""

from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from codes import Array
from codes.checks.compression import Column
from codes.combinations import Factors
from codes.mechanics.i_section import ISection
from codes.steps import gives, step
from members.core.member import Sample, positive
from members.core.verification import Caution, Design, Requirement
from members.loading.design import DesignLoads
from members.loading.real import RealLoads
from reports.records.message import message

IN_TENSION = message(
    "Some combination puts the column in tension, where the gross section yields†. Its connections and its "
    "net section are not checked."
)


class AxialCheck(NamedTuple):
    edition: Any
    """A `SteelCompression`. Where a load is negative it is a `SteelBeamColumn`, which knows tension."""
    columns: tuple[Column, ...]
    """The column, and the same about its strong axis if that has a length of its own."""
    factor: Factors
    loads: DesignLoads

    def _at(self, temperature: Array) -> list[Column]:
        return [column._replace(temperature=temperature) for column in self.columns]

    @gives("NRd", "Design resistance", "kN")
    def compression(self, temperature: Array) -> Array:
        resistances = (self.edition.design_compression(each, self.factor) for each in self._at(temperature))
        return reduce(np.minimum, resistances) / 1000

    def tension(self, temperature: Array) -> Array:
        if self.loads.effects.is_plain:
            return 0.0
        N = self.edition.tension_resistance(self._at(temperature)[0]) * self.edition.tension_factor(
            self.factor
        )
        return step("Nt,Rd", "Design resistance in tension", N / 1000, "kN")

    def nominal_resistance(self, temperature: Array) -> Array:
        edition = self.edition
        forces = (edition.compression_resistance(x, edition.is_slender(x)) for x in self._at(temperature))
        return reduce(np.minimum, forces) / 1000

    def predict(self, temperature: Array) -> Array:
        return self.nominal_resistance(temperature)

    def reserve(self, temperature: Array) -> Array:
        load, resistance, _ = self.loads.worst_sense(self.compression(temperature), self.tension(temperature))
        return resistance - positive(load)

    def balance(self, temperature: Array) -> Array:
        return step("ΔN", "Equilibrium: the resistance equals the demand", self.reserve(temperature), "kN")

    def multiplier(self, temperature: Array) -> Array:
        """By how much the loads can be multiplied before the check is no longer met."""
        return self.loads.reserve(self.compression(temperature), self.tension(temperature))

    def design(self, temperature: Array) -> Design:
        """The check has the name of the sense that governs it."""
        load, resistance, pulled = self.loads.worst_sense(
            self.compression(temperature), self.tension(temperature)
        )
        clause = self.edition.clause
        requirements = [
            Requirement("Compression", clause("compression"), load, resistance, "kN", np.logical_not(pulled))
        ]
        if not self.loads.effects.is_plain:
            requirements.append(Requirement("Tension", clause("tension"), load, resistance, "kN", pulled))
        return Design({"resistance": resistance}, requirements)

    def cautions(self) -> list[Caution]:
        if self.loads.effects.is_plain:
            return []
        return [Caution(IN_TENSION, self.loads.load(reverse=True) > 0)]

    def reality(self, edition: Any, loads: RealLoads, temperature: Array) -> "RealAxial":
        slender = tuple(edition.is_slender(column) for column in self._at(temperature))
        return RealAxial(edition, self.columns, slender, loads)


class RealAxial(NamedTuple):
    edition: Any
    columns: tuple[Column, ...]
    slender: tuple[Array, ...]
    """Whether the plates are slender. It is decided once, on nominal values."""
    loads: RealLoads

    def resistance(self, steel: tuple[ISection, Array, Array], temperature: Array) -> Array:
        """The force in compression that a sample of the section, fy and E resists."""
        first, *others = self.columns
        column = Column(*steel, first.length, first.torsional, temperature)
        columns = column, *(column.about_strong_axis(each.length) for each in others)
        return reduce(np.minimum, map(self.edition.compression_resistance, columns, self.slender)) / 1000

    def margins(
        self, x: Sample, steel: tuple[ISection, Array, Array], temperature: Array
    ) -> dict[str, Array]:
        def tension() -> Array:
            column = Column(*steel, self.columns[0].length, False, temperature)
            return x["model_error"] * self.edition.tension_resistance(column) / 1000

        compression = x["model_error"] * self.resistance(steel, temperature)
        return self.loads.margins("compression", x, compression, tension)

    def assumptions(self) -> list[str]:
        limit_state = message(
            "g = model error × N − load effect, with N from {code} and no partial factor.",
            code=self.edition.name,
        )
        return [limit_state]
