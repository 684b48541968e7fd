"""What the design side of a member answers."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import compress
from operator import attrgetter
from typing import Any

import numpy as np

from codes.checks.requirements import Caution, Requirement
from members.core.display import page, table
from members.records.record import Record, parameters
from reports.records.checks import Check, checks_as_html
from reports.records.message import joined, message

_ROUNDING = 1e-7
"""A member designed exactly at its limit passes, whichever way the last digit falls."""


@dataclass(frozen=True, slots=True)
class Verification:
    """The code checks of one case, with the member's own figures and its warnings."""

    values: dict[str, Any]
    checks: tuple[Check, ...]
    warnings: tuple[str, ...]
    not_checked: str = ""
    """Why the case is outside the range of its model, if it is. Then it does not pass."""

    @property
    def passed(self) -> bool:
        return not self.not_checked and all(check.passed for check in self.checks)

    def _repr_html_(self) -> str:
        figures = table("Figures", ("Name", "Value"), self.values.items())
        return page(checks_as_html(self.checks, self.not_checked), figures, remarks=self.warnings)


@dataclass(frozen=True)
class Design:
    """The design side of a stack. A value is a number, a word, or a tuple of them; NaN means none.

    The first requirement is the one that the partial factors act on.
    """

    values: dict[str, Any]
    requirements: list[Requirement]
    cautions: list[Caution] = field(default_factory=list)

    def checks(self) -> list[Check]:
        """One for each requirement, whose figures are those of the whole stack."""
        return [
            Check(each.name, each.clause, each.demand, each.capacity, each.unit, used, used <= 1 + _ROUNDING)
            for each in self.requirements
            for used in [each.utilisation]
        ]

    def applying(self, size: int) -> list[tuple[bool, ...]]:
        """For each case, whether each of the requirements applies to it."""
        columns = [column(each.applies, size) for each in self.requirements]
        return list(zip(*columns, strict=True)) if columns else [()] * size

    def warnings(self, size: int) -> list[tuple[str, ...]]:
        return _texts(self.cautions, size)

    def not_checked(self, size: int) -> list[str]:
        """For each case, why it is outside the range of the model; empty where it is inside."""
        reasons = _texts([each for each in self.cautions if each.not_checked], size)
        messages = {each: joined(each) if each else "" for each in set(reasons)}
        return [messages[each] for each in reasons]

    def by_case(self, size: int) -> list[Verification]:
        """Each of the `size` cases on its own, in plain Python numbers."""
        figures = column(tuple(map(attrgetter(*Check.__slots__), self.checks())), size)
        checks = [
            tuple(Check(*each) for each in compress(own, applies))
            for own, applies in zip(figures, self.applying(size), strict=True)
        ]
        values = rows(self.values, size)
        return list(map(Verification, values, checks, self.warnings(size), self.not_checked(size)))


def _texts(cautions: list[Caution], size: int) -> list[tuple[str, ...]]:
    """For each case, the texts of the cautions that hold in it."""
    texts: list[tuple[str, ...]] = [()] * size
    for caution in cautions:
        for row in np.flatnonzero(np.broadcast_to(caution.where, size)).tolist():
            texts[row] += (caution.text,)
    return texts


def unusual(node: Any, prefix: str = "", may_be_small: dict[str, Any] | None = None) -> Iterator[Caution]:
    """A warning for each number that looks like a slip of units. Some keys `may_be_small` in some cases."""
    may_be_small = may_be_small or {}
    if isinstance(node, dict):
        for name, value in node.items():
            yield from unusual(value, f"{prefix}{name}.")
    elif isinstance(node, Record):
        for name, each in parameters(type(node)).items():
            value = getattr(node, name)
            if each.usual and isinstance(value, float | np.ndarray):
                low, high = each.usual
                text = message(
                    "{key} is outside its usual range of {low:g} to {high:g}{unit}: check its unit.",
                    key=prefix + name, low=low, high=high, unit=f" {each.unit}".rstrip(),
                )  # fmt: skip
                is_small = (
                    (value != 0) & (np.abs(value) < low) & np.logical_not(may_be_small.get(name, False))
                )
                yield Caution(text, is_small | (np.abs(value) > high))
            else:
                yield from unusual(value, f"{prefix}{name}.")


def column(value: Any, size: int) -> list[Any]:
    """A value of a stack as one plain Python value a case, with None for what is not finite."""
    if isinstance(value, tuple):
        return list(map(list, zip(*(column(each, size) for each in value), strict=True))) or [[]] * size
    array = np.asarray(value)
    if array.dtype.kind == "f" and not (finite := np.isfinite(array)).all():
        array = np.where(finite, array.astype(object), np.array(None))
    return [array.item()] * size if array.size == 1 else array.tolist()


def rows(values: dict[str, Any], size: int) -> list[dict[str, Any]]:
    """Named values of a stack as one dict a case."""
    if not values:
        return [{} for _ in range(size)]
    columns = [column(value, size) for value in values.values()]
    return [dict(zip(values, row, strict=False)) for row in zip(*columns, strict=True)]
