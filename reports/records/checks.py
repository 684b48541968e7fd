"""The code checks of one case, and the calculation that leads to them."""

from dataclasses import dataclass

from reports.records.message import message

UTILISATION = message("Utilisation")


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
