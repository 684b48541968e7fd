"""The code checks of one case, and the calculation that leads to them."""

from collections.abc import Iterable
from dataclasses import astuple, dataclass

from reports.records import html
from reports.records.message import Message, message

UTILISATION = message("Utilisation")
FIGURES = 5
"""The significant figures of a value in a calculation: enough to check the next line from it."""


class CombinationName(Message):
    """The clause of a design load, which names the load combination that it comes from."""


@dataclass(frozen=True, slots=True)
class Check:
    """One requirement of the code, for one case."""

    name: str
    clause: str
    demand: float | None
    capacity: float | None
    unit: str
    utilisation: float | None
    passed: bool

    def _repr_html_(self) -> str:
        return html.page([checks_as_html([self])])


def checks_as_html(checks: Iterable[Check], not_checked: str = "") -> str:
    """A notebook's table of one case's checks. If the case is `not_checked`, none of them reads as passed."""
    headings = ("Check", "Clause", "Demand", "Capacity", "Unit", "Utilisation", "Passes")
    rows = [(*astuple(x)[:-1], "not checked" if not_checked and x.passed else x.passed) for x in checks]
    return html.table("Code checks", headings, [list(map(html.cell, row)) for row in rows])


@dataclass(frozen=True, slots=True)
class Line:
    """A step of a calculation. Its `formula` holds in the units shown, where all its `conditions` do. A line
    with a `source`, such as an iteration, has no formula, and was found from the symbols that it `uses`."""

    symbol: str
    meaning: str
    value: float | None
    unit: str = ""
    formula: str = ""
    conditions: tuple[str, ...] = ()
    source: str = ""
    uses: tuple[str, ...] = ()
    clause: str = ""
    substituted: str = ""
    """The formula with the value of each symbol in its place."""


@dataclass(frozen=True, slots=True)
class Part:
    """The inputs of a calculation, or one check, whose last line is its utilisation. A symbol is that of the
    nearest line above that has it."""

    title: str
    clause: str = ""
    lines: tuple[Line, ...] = ()

    @property
    def is_check(self) -> bool:
        return self.lines[-1].meaning == UTILISATION
