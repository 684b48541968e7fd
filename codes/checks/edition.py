"""One edition of a standard, as an object.

An edition inherits from the checks that it covers (`codes.checks`), and answers their questions with the
clause functions of its own module. A later edition, or a committee's draft, derives from an earlier one
and states only what changes.
"""

import re
from abc import ABC
from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

from codes.checks.clauses import Clause
from codes.combinations import Combination, Situation


class Edition(ABC):
    """An edition cannot be changed. Each of its tables, such as `factors`, adds to those that it inherits."""

    name: ClassVar[str]
    """The name that a study gives as its `code`. By default it is the name of the class."""
    combination: ClassVar[Combination]
    """The rule that combines the loads, unless a study names another."""
    factors: ClassVar[Mapping[str, Mapping[str, float]]] = {}
    """The factors under the `subject` of each check. The load factors are in `combination`."""
    situations: ClassVar[Mapping[str, Situation]] = {}
    """The design situation under the `subject` of each check. One that is not stated is persistent."""
    clauses: ClassVar[Mapping[str, str]] = {}
    """Where the standard treats each topic."""
    symbols: ClassVar[Mapping[str, str]] = {}
    """Where the standard defines each symbol of a calculation (`codes.steps`)."""
    subject: ClassVar[str]
    """The key of a check in `factors`. Each class of `codes.checks` states its own."""

    def factors_for(self, check: type["Edition"]) -> dict[str, float]:
        """The factors of a check, and of the checks that it includes."""
        return {
            name: value
            for subject in _stated(check, "subject")
            for factors in _stated(type(self), "factors")
            for name, value in factors.get(subject, {}).items()
        }

    def situation_of(self, check: type["Edition"]) -> Situation:
        stated = [each[check.subject] for each in _stated(type(self), "situations") if check.subject in each]
        return stated[-1] if stated else Situation.PERSISTENT

    def topics(self) -> list[str]:
        """The topics for which the edition gives a clause number."""
        return list({topic: None for clauses in _stated(type(self), "clauses") for topic in clauses})

    def clause(self, topic: str) -> Clause:
        """The edition's name, with the number of its clause on this topic."""
        numbers = [clauses[topic] for clauses in _stated(type(self), "clauses") if topic in clauses]
        return Clause.of(self.name, numbers[-1] if numbers else "")

    def defining(self, symbol: str) -> str:
        """The number of the clause that defines a symbol, or "" if the edition gives none."""
        symbol = re.sub(r",(z?\d+|b)$", "", symbol)  # without the suffix of `steps.numbered`
        numbers = [symbols[symbol] for symbols in _stated(type(self), "symbols") if symbol in symbols]
        return numbers[-1] if numbers else ""

    def __init_subclass__(cls) -> None:
        if "name" not in vars(cls):  # a draft must never pass for the standard that it derives from
            cls.name = cls.__name__

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"An edition is frozen. Derive a class from it, and give that its own {name}.")

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(type(self))

    def __repr__(self) -> str:
        return self.name


def _stated(cls: type, attribute: str) -> Iterator[Any]:
    """The value that each ancestor of a class states for an attribute, the most remote first."""
    return (vars(each)[attribute] for each in reversed(cls.__mro__) if attribute in vars(each))
