"""How a clause names the lines of its calculation.

Each function here hands a value back as it came, and keeps something only while one case is `followed`. No
formula is written by hand: it is the arithmetic that made the value (`codes.trace`). A value with no name
is written out inside the next line that uses it.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import ParamSpec

import numpy as np

from codes import Array
from codes.trace.terms import SOURCES, Name, Term, is_constant, reasons_of, same, term, untraced

INPUT = "Input"
TABLE = SOURCES["table"]
ITERATION = "By iteration"
TIME_STEPS = "By steps in time"

P = ParamSpec("P")

_named: ContextVar[list[Name] | None] = ContextVar("named", default=None)
_suffix = ContextVar("suffix", default="")


def step(
    symbol: str, meaning: str, value: Array, unit: str = "", clause: str = "", source: str = ""
) -> Array:
    """`value`, which a calculation shows as a line of its own, unless it has one already.

    `unit` is the one that the value is in; N is shown as kN, and N·mm as kN·m. A `source`, such as "By
    iteration", stands in place of the formula.
    """
    if (named := _named.get()) is None or np.ndim(value):
        return value
    named.append(name := Name(symbol + _suffix.get(), meaning, unit, clause, source))
    return value if isinstance(value, Term) and value.name else with_name(value, name)


def gives(
    symbol: str, meaning: str, unit: str = "", source: str = ""
) -> Callable[[Callable[P, Array]], Callable[P, Array]]:
    """`step` for what a function returns."""

    def decorate(function: Callable[P, Array]) -> Callable[P, Array]:
        @wraps(function)
        def named(*args: P.args, **keywords: P.kwargs) -> Array:
            return step(symbol, meaning, function(*args, **keywords), unit, "", source)

        return named

    return decorate


def plainly(value: Array, *forms: Callable[[], Array]) -> Array:
    """`value`, computed in a fast or smooth form, and shown in the first of these forms that equals it."""
    if _named.get() is not None and not np.ndim(value):
        for form in forms:
            if np.isclose(untraced(found := form()), untraced(value), rtol=1e-9, atol=0):
                return same(value, found, reasons_of(found))
    return value


def found_from(value: Array, *data: Array) -> Array:
    """`value`, for a step with a `source`, whose line then names the `data` and nothing else."""
    return value if _named.get() is None or np.ndim(value) else term(value, "found", data)


def since(condition: Array, value: Array) -> Array:
    """`value`, with the `condition` for which an `if` chose it. `np.where` keeps its own."""
    if _named.get() is None or np.ndim(value):
        return value
    return same(value, value, reasons_of(condition, value))


def proved(value: Array, *proofs: Callable[[], Array]) -> Array:
    """A named `value`, with steps after it by which to confirm it, such as an equilibrium."""
    if _named.get() is None or not isinstance(value, Term) or not np.isfinite(value):
        return value
    return value.but(proofs=tuple(proof() for proof in proofs))


@contextmanager
def numbered(number: int | str) -> Iterator[None]:
    """Inside this every symbol ends in a number, as for one bar of several."""
    token = _suffix.set(f",{number}")
    try:
        yield
    finally:
        _suffix.reset(token)


@contextmanager
def followed() -> Iterator[list[Name]]:
    """Inside this the steps are kept. It gives the names as they come."""
    named: list[Name] = []
    token = _named.set(named)
    try:
        yield named
    finally:
        _named.reset(token)


def with_name(value: Array, name: Name) -> Term:
    inner, reasons = value, reasons_of(value)
    while isinstance(inner, Term) and inner.operation == "same":
        inner = inner.operands[0]
    if isinstance(inner, Term) and inner.name and inner.name.symbol == name.symbol:  # a branch of this name
        return inner.but(reasons=(*reasons, *inner.reasons))
    if not name.source and not is_constant(inner) and inner.operation in SOURCES:
        name = name._replace(source=SOURCES[inner.operation])
    return term(value, "named", [value], name=name, reasons=reasons)
