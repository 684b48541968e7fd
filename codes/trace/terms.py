"""Numbers that remember how they were made.

Element-wise NumPy takes a `Term` as it takes any array, and gives back a Term that holds the operation and
its operands. So the code that checks a member also writes that check's formulas, and the two cannot differ.
Of a choice only the branch taken is kept, with its reason. What has no formula here, such as a matrix or the
trials of a search, comes back as plain numbers.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from codes import Array
from reports.records.message import message

OPPOSITES = {
    "less": "greater_equal", "greater_equal": "less", "greater": "less_equal", "less_equal": "greater",
    "equal": "not_equal", "not_equal": "equal",
}  # fmt: skip
SOURCES = {
    "table": message("From the table"),
    "long": message("Too long to write out"),
    "found": message("Computed"),
}
"""The operations that have no formula."""
_LONGEST = 300
"""The most operations in one formula. Without a limit, every turn of a loop would be written out."""
_LOGIC = {"bitwise_and": False, "logical_and": False, "bitwise_or": True, "logical_or": True}
"""The value of an operand that decides the answer alone."""
_GUARD = 1e-6
"""A bound this near zero only keeps a formula finite, or a quantity from changing its sign."""


class Name(NamedTuple):
    symbol: str
    meaning: str
    unit: str = ""
    clause: str = ""
    source: str = ""
    """How the value was found, if not by a formula."""


class Term(np.ndarray):
    """One number: the `operation` of NumPy on some `operands`, or with no operation a constant."""

    operation: str = ""
    operands: tuple[Any, ...] = ()
    length: float = 0
    """The number of operations since the last named terms."""
    reasons: tuple["Term", ...] = ()
    """The comparisons, all true, that chose its branches."""
    name: Name | None = None
    proofs: tuple["Term", ...] = ()
    """Named terms by which a checker can confirm it."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Any, **options: Any) -> Any:
        if any(isinstance(each, Term) for each in options.get("out", ())):  # as in x += 1
            del options["out"]
        value = getattr(ufunc, method)(*untraced(operands), **options)
        if method != "__call__" or options or np.ndim(value):
            return value
        if value.dtype == bool:
            return _decided(value, ufunc.__name__, operands)
        return _computed(value, ufunc.__name__, operands)

    def __array_function__(self, function: Callable[..., Any], types: Any, args: Any, options: Any) -> Any:
        value = function(*untraced(args), **untraced(options))
        if function not in _FOLLOWED or options or np.ndim(value) or value.dtype.kind not in "fib":
            return value
        return _FOLLOWED[function](value, *args)

    def __getitem__(self, key: Any) -> Any:
        return self if isinstance(key, tuple) and not key and not self.ndim else np.asarray(self)[key]

    def but(self, **changes: Any) -> "Term":
        return term(self, **vars(self) | changes)

    def __round__(self, digits: int | None = None) -> Any:
        return round(self.item(), digits)


def term(value: Array, operation: str = "", operands: Sequence[Any] = (), **more: Any) -> Term:
    made = np.array(untraced(value)).view(Term)
    length: float = (
        0 if operation in ("", "named") else 1 + sum(getattr(each, "length", 0) for each in operands)
    )
    if length > _LONGEST:
        operation, operands, length, more = "long", (), np.inf, {}
    vars(made).update(more, operation=operation, operands=tuple(operands), length=length)
    return made


def untraced(value: Any) -> Any:
    """A number, or a tuple, list or dict of them, as plain NumPy values with no formula."""
    if isinstance(value, Term):
        return np.asarray(value)[()]
    if isinstance(value, dict):
        return {key: untraced(each) for key, each in value.items()}
    if isinstance(value, tuple | list):
        return getattr(value, "_make", type(value))(map(untraced, value))
    return value


def is_constant(value: Any) -> bool:
    return not (isinstance(value, Term) and value.operation)


def reasons_of(*values: Any) -> tuple[Term, ...]:
    """The reasons of the values that have no name. A named term shows its reasons in its own line."""
    found = (each for x in values if isinstance(x, Term) and not x.name for each in x.reasons)
    return tuple({id(each): each for each in found}.values())


def same(value: Array, chosen: Any, reasons: tuple[Term, ...]) -> Term:
    """A term for `value` that is written as `chosen`, the operand that it equals."""
    if is_constant(chosen):
        return term(value, reasons=reasons)
    return term(value, "same", [chosen], reasons=reasons)


def _computed(value: Array, operation: str, operands: tuple[Any, ...]) -> Term:
    """The term of an arithmetic operation. Adding zero or multiplying by one is left out of the formula."""
    reasons = reasons_of(*operands)
    if operation == "positive":
        return same(value, operands[0], reasons)
    if len(operands) == 2 and is_constant(operands[0]) != is_constant(operands[1]):
        first = is_constant(operands[0])
        fixed, other = operands if first else operands[::-1]
        number = float(fixed)
        if number == 0 and value == 0 and operation in ("multiply", "divide"):
            return term(value, reasons=reasons_of(fixed))
        if number == {"add": 0, "multiply": 1}.get(operation) or (
            not first and number == {"subtract": 0, "divide": 1, "power": 1}.get(operation)
        ):
            return same(value, other, reasons)
        if operation in ("maximum", "minimum", "fmax", "fmin") and not _GUARD < abs(number) < np.inf:
            if value == untraced(other) or np.isnan(value):
                return same(value, other, reasons)
            passed = other < fixed if "max" in operation else other > fixed
            return term(value, reasons=reasons_of(passed))
    if all(map(is_constant, operands)):
        return term(value, reasons=reasons)
    return term(value, operation, operands, reasons=reasons)


def _decided(value: Array, operation: str, operands: tuple[Any, ...]) -> Term:
    """The term of a comparison: a constant, true or false, with the reasons for it."""
    if operation in _LOGIC:
        deciding = [each for each in operands if bool(each) == _LOGIC[operation]]
        return term(value, reasons=reasons_of(*(deciding[:1] or operands)))
    if operation in ("invert", "logical_not"):
        return term(value, reasons=reasons_of(*operands))
    if operation not in OPPOSITES:
        return term(value)
    if all(map(is_constant, operands)):
        return term(value, reasons=reasons_of(*operands))
    if np.isnan(untraced(operands)).any():
        return term(value)
    holds = term(True, operation if value else OPPOSITES[operation], operands)
    return term(value, reasons=(*reasons_of(*operands), holds) if holds.operands else ())


def _where(value: Array, condition: Any, then: Any, otherwise: Any) -> Term:
    chosen = then if condition else otherwise
    return same(value, chosen, reasons_of(condition, chosen))


def _select(value: Array, conditions: Any, choices: Any, default: Any = 0) -> Term:
    for condition, choice in zip(conditions[::-1], choices[::-1], strict=True):
        default = _where(choice if condition else default, condition, choice, default)
    return default


_FOLLOWED: dict[Any, Callable[..., Any]] = {
    np.where: _where,
    np.select: _select,
    np.clip: lambda _, x, low, high: np.minimum(np.maximum(x, low), high),
    np.interp: lambda value, x, *_: term(value, "table", [x]),
}
