"""How much more material the proposed factors ask for.

A member's measure of material is its required resistance. That of a formula is its first design equation, or
the reciprocal where a greater value is less safe. A study may give its own measure as `material`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from calibrate.analyses.batch import Batch
from codes import Array
from members.core.member import Member
from members.expression import Expression
from members.input.errors import InputError, suggest
from members.input.formula import parse
from reports.records.message import joined, message

_KEY = "calibration.material"
_CLEAR_MOVE = 0.1
"""A change in β that is not the noise of sampling."""
_ADVICE = message('To measure it, give material = "…" in [calibration].')


class MaterialChange(NamedTuple):
    """The weighted mean change in a group, where 0.03 is 3 % more; and what is measured, or why nothing."""

    change: float | None
    note: str = ""


@dataclass(frozen=True)
class Material:
    """The measure of material: the study's `formula` in the groups that have its names."""

    formula: str | None = None

    @classmethod
    def of(cls, formula: str | None, stacks: Sequence[Batch]) -> Self:
        """The measure, checked under the present factors."""
        material = cls(formula)
        if formula is None:
            return material
        if not isinstance(formula, str):
            raise InputError(_KEY, 'it takes a formula. Write one such as material = "b*h".')
        try:
            names = parse(formula).names
        except InputError as error:
            raise error.under(_KEY) from None
        members = [batch.member for batch in stacks if isinstance(batch.member, Expression)]
        if not members:
            problem = "it is for a member of type expression, since others have their own measure. Remove it."
            raise InputError(_KEY, problem)
        if not any(map(material.is_for, members)):
            unknown = next(name for name in names if name not in members[0].names)
            raise InputError(_KEY, f"{unknown!r} is not defined. {suggest(unknown, members[0].names)}")
        for member in filter(material.is_for, members):
            if not np.all(np.isfinite(amount := material.amount(member)) & (amount > 0)):
                raise InputError(_KEY, "it is not a number above zero in every case. Give one that is.")
        return material

    def is_for(self, member: Member) -> bool:
        """Whether the study's formula measures this member."""
        if self.formula is None or not isinstance(member, Expression):
            return False
        return set(parse(self.formula).names) <= member.names

    def amount(self, member: Member) -> Array:
        with np.errstate(all="ignore"):
            if isinstance(member, Expression) and self.is_for(member):
                return member.at_nominal(self.formula or "")
            return member.required_resistance()

    def geometric_mean(self, stacks: Sequence[Batch], weights: Array) -> float:
        """The amount in one group, by which scenarios are compared."""
        logarithms = np.log(self._amounts(stacks))
        return float(np.exp(np.average(logarithms, weights=weights[_rows(stacks)])))

    def change(
        self, present: Sequence[Batch], proposed: Sequence[Batch], weights: Array, gains: Array
    ) -> MaterialChange:
        """The change in one group, from its stacks under both sets of factors. `gains` are each case's rise
        in β. They and the `weights` are of the whole study."""
        rows, member = _rows(present), present[0].member
        with np.errstate(all="ignore"):
            ratios = self._amounts(proposed) / self._amounts(present)
            mean = float(np.average(ratios, weights=weights[rows])) - 1
        change = mean if np.isfinite(mean) else None
        if not isinstance(member, Expression):
            return MaterialChange(change)
        if not self.is_for(member) and not member.equations:
            cause = message("No design equation says how much material is needed.")
            return _unknown(cause) if change is None else MaterialChange(change)
        formula = self.formula if self.is_for(member) else next(iter(member.equations))
        if change is None or ratios.min() <= 0:
            return _unknown(message("{formula} is zero or changes its sign in some case.", formula=formula))
        if self.is_for(member):
            return MaterialChange(change, message("Mean change in {formula}.", formula=formula))
        powers = np.concatenate([_powers(each.member) for each in (*present, *proposed)])
        moved = np.abs(gains[rows]) > _CLEAR_MOVE
        follows = (ratios - 1) * gains[rows] > 0
        if powers.min() < powers.max() or (moved.any() and not follows[moved].any()):
            return _unknown(message("The design equation {formula} does not follow β.", formula=formula))
        if powers[0] < 0:
            note = message("Mean change in 1/{formula}, since a greater {formula} lowers β.", formula=formula)
            return MaterialChange(change, note)
        return MaterialChange(change)

    def _amounts(self, stacks: Sequence[Batch]) -> Array:
        return np.concatenate([np.broadcast_to(self.amount(each.member), each.size) for each in stacks])


def _rows(stacks: Sequence[Batch]) -> Array:
    return np.concatenate([each.rows for each in stacks])


def _powers(member: Member) -> Array:
    return np.ravel(member.material_power if isinstance(member, Expression) else 1.0)


def _unknown(cause: str) -> MaterialChange:
    return MaterialChange(None, joined([cause, _ADVICE]))
