"""The design side of a loading. The member is checked under every row of factors, and the worst governs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from codes import Array
from codes.checks.requirements import Requirement
from codes.combinations import IN_FIRE, Actions, Combination, Factors, Row, Rule
from codes.steps import step
from codes.trace.terms import untraced
from members.input.errors import InputError
from members.loading.actions import actions
from members.loading.effect import LoadEffect
from members.loading.effects import Effects, Forces
from reports.records.checks import CombinationName
from reports.records.message import joined, message


class Sense(NamedTuple):
    """A design load and the resistance to it, both as sizes, and whether the load is reversed."""

    load: Array
    resistance: Array
    reversed: Array


@dataclass(frozen=True)
class DesignLoads:
    """A member that takes one force checks it with `requirement`. One that takes several uses `governing`."""

    effects: Effects
    combination: Combination
    factor: Factors

    # One force

    def load(self, loads: Actions | None = None, reverse: bool = False) -> Array:
        """The greatest design value of the main force, or of other `loads`; or the greatest in `reverse`."""
        loads = self.effects.main if loads is None else loads
        loads = {action: -load for action, load in loads.items()} if reverse else loads
        load, row = self.combination.governing(self.factor, loads, self.effects.permanent)
        return self._line(self.effects.kind, load, row, reverse)

    def worst_sense(self, resistance: Array, reversed_resistance: Array = 0.0) -> Sense:
        """The sense of the main force that uses the member most. By default nothing resists its reverse."""
        if self.effects.is_plain:
            return Sense(self.load(), resistance, False)
        loads: Array = self.load(), self.load(reverse=True)
        forward = Requirement("", "", *untraced((loads[0], resistance)))
        reverse = Requirement("", "", *untraced((loads[1], reversed_resistance)))
        worse: Array = (reverse.demand > 0) & (
            (forward.demand <= 0) | (reverse.utilisation > forward.utilisation)
        )
        return Sense(
            np.where(worse, loads[1], loads[0])[()],
            np.where(worse, reversed_resistance, resistance)[()],  # type: ignore[call-overload]
            worse,
        )

    def requirement(
        self, name: str, clause: str, resistance: Array, reversed_resistance: Array = 0.0
    ) -> Requirement:
        """The check of the main force, in its `worst_sense`, against a design resistance."""
        load, resistance, _ = self.worst_sense(resistance, reversed_resistance)
        return Requirement(name, clause, load, resistance, self.effects.kind.unit)

    def reserve(self, capacity: Array, reversed_capacity: Array = 0.0) -> Array:
        """By how much all the loads can be multiplied before their design value passes a capacity."""
        load, capacity, _ = self.worst_sense(capacity, reversed_capacity)
        return np.divide(capacity, load)

    # Several forces

    def rows(self) -> list[Row]:
        """Every combination. Unless the loads are plain, any action may help, and so has rows without it."""
        if not isinstance(self.combination.rule, Rule):
            raise InputError(
                "loads.combination", f"{self.combination.name} gives no rows of factors. Name another."
            )
        names = self.effects.names
        return self.combination.rows(
            self.factor, names, () if self.effects.is_plain else names, self.effects.permanent
        )

    def combinations(self) -> Forces:
        """The design forces of all the `rows`, each as an array[row, case]. A row that is led by an action of
        zero is no combination, and repeats the first."""
        rows, by_force = self.rows(), untraced(self.effects.by_force)
        counts = _table([row.counts(self.effects.sizes) for row in rows])
        forces = [untraced(self.effects.combined(row, by_force)) for row in rows]
        parts = (
            {force: _table([each[part][force] for each in forces]) for force in by_force} for part in (0, 1)
        )
        return Forces(*({force: np.where(counts, x, x[0]) for force, x in part.items()} for part in parts))

    def governing(self, utilisation: Callable[[Forces], Array]) -> Forces:
        """The design forces of the row with the greatest `utilisation`, which is given all the `combinations`
        at once. For a single case they are lines of the calculation that name the row."""
        forces = self.combinations()
        used = np.asarray(untraced(utilisation(forces)))
        worst = np.argmax(used, axis=0)
        if worst.size > 1:
            cases = np.arange(worst.size)
            return Forces(
                *(
                    {force: np.broadcast_to(x, used.shape)[worst, cases] for force, x in part.items()}
                    for part in forces
                )
            )
        row = self.rows()[worst.item()]
        total, permanent = self.effects.combined(row, self.effects.by_force)
        kinds = self.effects.kind.forces
        return Forces({force: self._line(kinds[force], x, row) for force, x in total.items()}, permanent)

    def _line(self, force: LoadEffect, load: Array, row: Row | None, reverse: bool = False) -> Array:
        """A design value as a line of the calculation, which names its combination."""
        symbol, meaning = force.symbol, message(force.meaning)
        if self.combination is IN_FIRE and force is self.effects.kind:
            symbol, meaning = "Ffi", message("Design load in fire")
        elif self.combination is IN_FIRE:
            symbol, meaning = f"{symbol},fi", message("{meaning} in fire", meaning=meaning)
        if reverse:
            meaning = message("{meaning}, reversed", meaning=meaning)
        clause = joined([self.combination.name, self.name_of(row) if row else ""], ": ")
        return step(symbol, meaning, load, force.unit, CombinationName(clause.template, clause.values))

    def name_of(self, row: Row) -> str:
        """A short name for a row, such as "Wk leads, dead load favourable"."""
        variable = [name for name in self.effects.names if name not in self.effects.permanent]
        if row.leading:
            name = message("{load} leads", load=actions()[row.leading].characteristic)
        elif any(action in row.factors for action in variable):
            name = message("no load leads")
        else:
            name = message("dead load alone")
        absent = [actions()[action].characteristic for action in row.helping if action in variable]
        return joined(
            [
                row.equation,
                name,
                message("dead load favourable") if len(absent) < len(row.helping) else "",
                message("without {loads}", loads=", ".join(absent)) if absent else "",
            ],
            ", ",
        )


def _table(rows: list[Array]) -> Array:
    """Values for each row as an array[row, case]."""
    return np.array(np.broadcast_arrays(*rows)).reshape(len(rows), -1)
