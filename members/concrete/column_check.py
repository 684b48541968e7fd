"""The code's check of a concrete column under one combination of forces, in N and N·mm.

The utilisation is 1 over the multiplier on the forces that just meets the check. Every resistance comes from
the edition's `column_resistance`, so a draft that changes that method changes them all.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from codes import Array
from codes.checks.column import PURE_BENDING, ConcreteColumn, ShortColumn
from codes.combinations import Factors
from codes.mechanics.concrete_section import Forces
from codes.mechanics.roots import unit_root
from codes.steps import ITERATION, gives, numbered, plainly, step
from codes.trace.terms import untraced

_ROUNDING = 1e-9
"""A column that is loaded until it just becomes slender is short, whichever way the last digit falls."""


class Resistance(NamedTuple):
    """The size of the axial force at which the check is just met, and the utilisation."""

    force: Array
    utilisation: Array


class ColumnCheck(NamedTuple):
    """A column under a design force N, positive in compression, and a moment M that adds to N·eccentricity.

    With its `buckling` the column is checked across b too, and with second-order effects where they apply.
    """

    edition: ConcreteColumn
    factor: Factors
    column: ShortColumn
    N: Array
    M: Array
    nominal: bool = False
    """Whether the resistance has no partial factor."""

    def unfactored(self) -> "ColumnCheck":
        return self._replace(factor=self.edition.without_factors(self.factor), nominal=True)

    @property
    def compressed(self) -> Array:
        """Whether the column is neither in tension nor in pure bending."""
        N, M, h = untraced((self.N, self.M, self.column.h))
        return abs(M) <= PURE_BENDING * h * N

    @property
    def moment(self) -> Array:
        """The size of the first-order moment."""
        return abs(self.M + self.N * self.column.eccentricity)

    def resistance(self) -> Resistance:
        compressed = self.compressed
        force = self._in_both_directions(self._greatest_force, np.minimum) if np.any(compressed) else 1.0
        if np.all(compressed):
            return Resistance(force, self.N / force)
        used = self._in_tension()
        with np.errstate(invalid="ignore"):
            pull = abs(self.N) / used
        return Resistance(np.where(compressed, force, pull), np.where(compressed, self.N / force, used))

    def total_moment(self, column: ShortColumn) -> Array:
        """The design moment of one of the `directions`: at least the code's least, and with second order."""
        section = self._at(column, self._total_eccentricity(column, self._push))
        total = np.where(self.compressed, self.N * self.edition.design_eccentricity(section), self.moment)
        return step("Mtot", "Total design moment", total, "N·mm")

    def is_slender(self, column: ShortColumn) -> Array:
        """Whether one of the `directions` takes second-order effects under the design force."""
        return self._passes_limit(column, self._push) & (untraced(self.N) > 0) & self.compressed

    def magnification(self) -> Array:
        """The greater of the edition's `magnification` in the two directions."""

        def of(column: ShortColumn) -> Array:
            return np.where(self.is_slender(column), self.edition.magnification(column, self._push), 1.0)

        return self._in_both_directions(of, np.maximum)

    def directions(self) -> dict[str, ShortColumn]:
        """The column as it bends across h, and with its `buckling` also as it bends across b."""
        eccentricity = step("e1", "First-order eccentricity", self._eccentricity, "mm")
        column = self.column._replace(eccentricity=eccentricity)
        if column.buckling is None:
            return {"h": column}
        ratio = np.where(untraced(eccentricity) > 0, column.buckling.moment_ratio, 1.0)
        buckling = column.buckling._replace(moment_ratio=ratio, force=self._push)
        column = column._replace(buckling=buckling)
        return {"h": column, "b": column.turned()}

    @property
    def _push(self) -> Array:
        """N where it is a compression. Elsewhere any force will do that keeps the formulas finite."""
        return np.where(self.compressed & (untraced(self.N) > 0), self.N, 1.0)

    @property
    def _eccentricity(self) -> Array:
        size = self.M / self._push + self.column.eccentricity
        return plainly(abs(size), lambda: size)

    def _in_both_directions(
        self, figure: Callable[[ShortColumn], Array], worse: Callable[[Array, Array], Array]
    ) -> Array:
        directions = self.directions()
        across_h = figure(directions["h"])
        if "b" not in directions:
            return across_h
        with numbered("b"):
            return worse(across_h, figure(directions["b"]))

    # In compression

    def _greatest_force(self, column: ShortColumn) -> Array:
        """The second-order moment depends on the force, so a slender column's resistance is a root."""
        if column.buckling is None:
            return self.section_force(column)
        check, trial = untraced((self, column))
        short = untraced(check.section_force(check._at(trial, self.edition.end_eccentricity(trial))))
        force = short * unit_root(_overload, (check._replace(N=0.0, M=0.0, column=trial), short))
        force = step("Nu", "Force that just meets the check", untraced(force), "N", source=ITERATION)
        section = self._at(column, self._total_eccentricity(column, force))
        resistance = step("NR,tot", "Resistance at the total eccentricity", self.section_force(section), "N")
        return np.minimum(force, resistance)

    def section_force(self, column: ShortColumn) -> Array:
        """The resistance of the section alone, at the column's eccentricity."""
        if self.nominal:
            return self.edition.nominal_force(column, self.factor)
        return self.edition.column_resistance(column, self.factor).force

    @gives("etot", "Total eccentricity", "mm")
    def _total_eccentricity(self, column: ShortColumn, force: Array) -> Array:
        if column.buckling is None:
            return column.eccentricity
        slender = self.edition.slender_eccentricity(column, force, self.factor)
        return np.where(self._passes_limit(column, force), slender, self.edition.end_eccentricity(column))

    def _passes_limit(self, column: ShortColumn, force: Array) -> Array:
        limit = self._limit(column, force)
        at_the_limit = np.isclose(untraced(column.slenderness), untraced(limit), rtol=_ROUNDING, atol=0)
        return ~at_the_limit & (column.slenderness > limit)

    def _limit(self, column: ShortColumn, force: Array) -> Array:
        """The slenderness above which second-order effects are applied."""
        return 0.0 if column.buckling.always else self.edition.short_slenderness(column, force, self.factor)

    @staticmethod
    def _at(column: ShortColumn, eccentricity: Array) -> ShortColumn:
        """The section of a column, with its force at this eccentricity."""
        return column._replace(eccentricity=eccentricity, buckling=None)

    # In tension and in pure bending

    def _in_tension(self) -> Array:
        """The utilisation. Whatever `column_resistance` does to pure bending, it does to tension too."""
        edition, factor = self.edition, self.factor
        section = edition.column_section(self.column, factor)
        bent = self._at(self.column, PURE_BENDING * self.column.h)
        force, x = section.compression(bent.eccentricity)
        change = untraced(self.section_force(bent) / (edition.column_reduction(bent, x, factor) * force))
        change = step("kR", "Resistance in pure bending, over that of the section", change, source=ITERATION)
        used, x = section.utilisation(Forces(self.N, step("M1", "First-order moment", self.moment, "N·mm")))
        used = used / edition.column_reduction(self.column, x, factor)
        return plainly(used / change, lambda: used)


def _overload(question: tuple[ColumnCheck, Array], share: Array) -> Array:
    """Above zero where a share of the short column's resistance makes the column slender, and then fails it.

    Unlike the moment, it has no jump at the limit of slenderness.
    """
    check, short = question
    column, force = check.column, share * short
    eccentricity = check.edition.slender_eccentricity(column, force, check.factor)
    section = check._at(column, np.minimum(eccentricity, PURE_BENDING * column.h))
    excess = 1 - check._limit(column, force) / column.slenderness
    return np.minimum(excess, share - check.section_force(section) / short)
