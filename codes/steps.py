"""How a clause names the lines of its calculation.

Each function here returns its value unchanged, and records something only while one case is `followed`. No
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
from reports.records.message import message

INPUT = message("Input")
TABLE = SOURCES["table"]
ITERATION = message("By iteration")
TIME_STEPS = message("By steps in time")

P = ParamSpec("P")

_named: ContextVar[list[Name] | None] = ContextVar("named", default=None)
_suffix = ContextVar("suffix", default="")


def step(
    symbol: str, meaning: str, value: Array, unit: str = "", clause: str = "", source: str = ""
) -> Array:
    """Return `value`, and give it a line of its own in the calculation unless it has one already.

    `unit` is the one that the value is in; N is shown as kN, and N·mm as kN·m. A `source`, such as "By
    iteration", stands in place of the formula.

    >>> step("fyd", "Design yield strength", 500 / 1.25, "MPa")
    400.0
    """
    if (named := _named.get()) is None or np.ndim(value):
        return value
    named.append(name := Name(symbol + _suffix.get(), meaning, unit, clause, source))
    return value if isinstance(value, Term) and value.name else with_name(value, name)


def gives(
    symbol: str, meaning: str, unit: str = "", source: str = ""
) -> Callable[[Callable[P, Array]], Callable[P, Array]]:
    """A decorator that makes the result of a function a `step`."""

    def decorate(function: Callable[P, Array]) -> Callable[P, Array]:
        @wraps(function)
        def named(*args: P.args, **keywords: P.kwargs) -> Array:
            return step(symbol, meaning, function(*args, **keywords), unit, "", source)

        return named

    return decorate


def plainly(value: Array, *forms: Callable[[], Array]) -> Array:
    """Return `value`, which was computed in a fast or smooth form. The calculation shows instead the first
    of the plainer `forms` that has the same value."""
    if _named.get() is not None and not np.ndim(value):
        for form in forms:
            if np.isclose(untraced(found := form()), untraced(value), rtol=1e-9, atol=0):
                return same(value, found, reasons_of(found))
    return value


def found_from(value: Array, *data: Array) -> Array:
    """Return `value`, for a step with a `source` and no formula. Its line names the `data` that it used."""
    return value if _named.get() is None or np.ndim(value) else term(value, "found", data)


def since(condition: Array, value: Array) -> Array:
    """Return `value`, and show the `condition` under which an `if` chose it. `np.where` does this itself."""
    if _named.get() is None or np.ndim(value):
        return value
    return same(value, value, reasons_of(condition, value))


def proved(value: Array, *proofs: Callable[[], Array]) -> Array:
    """Return the step `value`, followed by steps that confirm it, such as an equilibrium."""
    if _named.get() is None or not isinstance(value, Term) or not np.isfinite(value):
        return value
    return value.but(proofs=tuple(proof() for proof in proofs))


@contextmanager
def numbered(number: int | str) -> Iterator[None]:
    """A context in which every symbol ends in a number, as for one bar of several."""
    token = _suffix.set(f",{number}")
    try:
        yield
    finally:
        _suffix.reset(token)


@contextmanager
def followed() -> Iterator[list[Name]]:
    """A context in which steps are recorded. It yields the list of their names, which grows as they come."""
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
