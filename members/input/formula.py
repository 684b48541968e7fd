"""A user's arithmetic, parsed into steps on a stack of arrays.

The text never reaches Python's own parser, which recurses once for each term of a long sum and knows
much more than arithmetic. Only the operations in the tables below can run.
"""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache, partial, reduce
from typing import NamedTuple

import numpy as np
from scipy.special import erf

from codes import Array
from members.input.errors import InputError, suggest

MOST_CHARACTERS = 10_000
MOST_LEVELS = 100

NAME = re.compile(r"[^\W\d]\w*")
CONSTANTS = {"pi": math.pi}


def _power(base: Array, exponent: Array) -> Array:
    power = np.power(base, exponent)
    if np.ndim(exponent) == 0 and abs(exponent) > 0:
        return power
    return np.where(np.isnan(base) | np.isnan(exponent), np.nan, power)  # NumPy has NaN**0 = 1**NaN = 1


def _compare(signs: tuple[str, ...], *terms: Array) -> Array:
    """1 where a chain such as a < b <= c holds, and 0 where it does not."""
    links = (_COMPARISONS[sign](a, b) for sign, a, b in zip(signs, terms, terms[1:], strict=False))
    return np.where(reduce(np.logical_or, map(np.isnan, terms)), np.nan, reduce(np.logical_and, links))


def _where(condition: Array, then: Array, otherwise: Array) -> Array:
    return np.where(np.isnan(condition), np.nan, np.where(condition != 0, then, otherwise))


def _fold(operation: Callable[..., Array], *terms: Array) -> Array:
    return reduce(operation, terms)


_FUNCTIONS: dict[str, tuple[Callable[..., Array], int | None]] = {
    **{name: (getattr(np, name), 1) for name in ("abs", "sign", "floor", "ceil", "sqrt")},
    **{name: (getattr(np, name), 1) for name in ("exp", "expm1", "log", "log1p", "log10")},
    **{name: (getattr(np, name), 1) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f"a{name}": (getattr(np, f"arc{name}"), 1) for name in ("sin", "cos", "tan")},
    "atan2": (np.arctan2, 2),
    "erf": (erf, 1),
    "min": (partial(_fold, np.minimum), None),
    "max": (partial(_fold, np.maximum), None),
    "where": (_where, 3),
}
"""Each function with its number of arguments; None is any number."""
_NO_FUNCTION = {"pow": "Write a power as x**y.", "sqr": "The root is 'sqrt', and the square is x**2."}
_USAGE = {
    "where": "where(condition, then, otherwise)",
    "log": "log(x), or log(x)/log(base)",
    "atan": "atan(x), or atan2(y, x)",
    "atan2": "atan2(y, x)",
    "floor": "floor(x), or step*floor(x/step)",
    "ceil": "ceil(x), or step*ceil(x/step)",
}

_COMPARISON, _SUM, _PRODUCT, _SIGN, _POWER = range(1, 6)
_COMPARISONS = {
    "<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal,
    "==": np.equal, "!=": np.not_equal,
}  # fmt: skip
_ARITHMETIC: dict[str, tuple[Callable[..., Array], int]] = {
    "+": (np.add, _SUM),
    "-": (np.subtract, _SUM),
    "*": (np.multiply, _PRODUCT),
    "/": (np.divide, _PRODUCT),
    "**": (_power, _POWER),
}
_SIGNS = {"+": np.positive, "-": np.negative}

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<call>{NAME.pattern})\s*\(|(?P<name>{NAME.pattern})|(?P<symbol>\*\*|[<>=!]=|\S)"
)
_TYPESET = str.maketrans("−–×·", "--**")
_ADVICE = {
    "^": "Write a power as x**2.",
    "=": "Give the right-hand side alone, or write == to compare.",
    ",": "A comma only separates the arguments of a function; write a decimal point, as in 1.5.",
}


class Step(NamedTuple):
    """An operation on the last `arity` values of the stack."""

    operation: Callable[..., Array]
    arity: int


@dataclass(frozen=True, slots=True)
class Formula:
    """Numbers, names and operations in postfix order."""

    steps: tuple[float | str | Step, ...]
    names: tuple[str, ...]
    is_comparison: bool

    def __call__(self, values: Mapping[str, Array]) -> Array:
        """The value, element by element. It is NaN where it is undefined and ±∞ where it is unbounded."""
        stack: list[Array] = []
        with np.errstate(all="ignore"):
            for step in self.steps:
                if isinstance(step, Step):
                    stack[-step.arity :] = [step.operation(*stack[-step.arity :])]
                else:
                    stack.append(np.asanyarray(values[step], dtype=float) if isinstance(step, str) else step)
        return np.asanyarray(stack[0])[()]


@lru_cache(maxsize=4096)
def parse(text: str) -> Formula:
    """The formula that `text` spells, or an `InputError` that points at what is wrong."""
    if len(text) > MOST_CHARACTERS:
        problem = f"{len(text):,} characters are past the limit of {MOST_CHARACTERS:,}. Shorten the formula."
        raise InputError("", problem)
    return _Parser(text).formula()


class _Token(NamedTuple):
    kind: str
    text: str
    position: int


@dataclass
class _Bracket:
    """An open bracket, or the whole formula, with the operators in it that await their last operand."""

    opener: _Token
    arguments: int = 1
    waiting: list[tuple[int, Step]] = field(default_factory=list)
    comparisons: list[str] = field(default_factory=list)


class _Parser:
    """Dijkstra's shunting yard, with Python's order of operations."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.steps: list[float | str | Step] = []
        self.brackets = [_Bracket(_Token("start", "", 0))]

    def formula(self) -> Formula:
        wants_operand = True
        for token in self._tokens():
            wants_operand = self._operand(token) if wants_operand else self._operator(token)
        end = _Token("end", "", len(self.text))
        if wants_operand:
            raise self._error(end, "the formula ends where a number or a name is expected. Complete it.")
        if len(self.brackets) > 1:
            raise self._error(self.brackets[-1].opener, "this bracket is never closed. Add a ')'.")
        is_comparison = bool(self.brackets[0].comparisons)
        self._finish_argument()
        names = dict.fromkeys(step for step in self.steps if isinstance(step, str))
        return Formula(tuple(self.steps), tuple(names), is_comparison)

    def _tokens(self) -> Iterator[_Token]:
        for found in _TOKEN.finditer(self.text.translate(_TYPESET)):
            kind = str(found.lastgroup)
            yield _Token(kind, found[kind], found.start())

    def _operand(self, token: _Token) -> bool:
        """Take a token where an operand starts. Like `_operator`, say whether an operand is wanted next."""
        if token.kind == "number":
            if math.isinf(number := float(token.text)):
                raise self._error(token, "this number is too large. Keep it below 1e308.")
            self.steps.append(number)
        elif token.kind == "name":
            self.steps.append(CONSTANTS.get(token.text, token.text))
        elif token.kind == "call" or token.text == "(":
            self._open(token)
        elif token.text in _SIGNS:
            self._wait(token, _SIGN, Step(_SIGNS[token.text], 1))
        else:
            raise self._misplaced(token, "A number, a name or a bracket is expected.")
        return token.kind not in ("number", "name")

    def _operator(self, token: _Token) -> bool:
        if token.text in _ARITHMETIC:
            operation, precedence = _ARITHMETIC[token.text]
            if precedence != _POWER:  # a**b**c groups from the right
                self._release(precedence)
            self._wait(token, precedence, Step(operation, 2))
        elif token.text in _COMPARISONS:
            self._release(_COMPARISON)
            self.brackets[-1].comparisons.append(token.text)
        elif token.text == "," and self.brackets[-1].opener.kind == "call":
            self._finish_argument()
            self.brackets[-1].arguments += 1
        elif token.text == ")":
            self._close(token)
        else:
            raise self._misplaced(token, "An operator is expected: one of + - * / ** or a comparison.")
        return token.text != ")"

    def _open(self, token: _Token) -> None:
        if token.kind == "call" and token.text not in _FUNCTIONS:
            advice = _NO_FUNCTION.get(token.text) or suggest(token.text, _FUNCTIONS, slips=False)
            raise self._error(
                token, f"{token.text!r:.40} is not a function, and a product needs a *. {advice}"
            )
        self.brackets.append(_Bracket(token))
        self._check_depth(token, len(self.brackets) - 1)

    def _close(self, token: _Token) -> None:
        if len(self.brackets) == 1:
            raise self._error(token, "this bracket was never opened. Remove it, or add a '('.")
        self._finish_argument()
        bracket = self.brackets.pop()
        if bracket.opener.kind == "call":
            name, given = bracket.opener.text, bracket.arguments
            operation, arity = _FUNCTIONS[name]
            if arity not in (None, given):
                usage = _USAGE.get(name, f"{name}(x)")
                raise self._error(
                    bracket.opener, f"{name} takes {arity}, not {given}, arguments. Write {usage}."
                )
            self.steps.append(Step(operation, given))

    def _wait(self, token: _Token, precedence: int, step: Step) -> None:
        waiting = self.brackets[-1].waiting
        waiting.append((precedence, step))
        self._check_depth(token, sum(each >= _SIGN for each, _ in waiting))

    def _release(self, precedence: int) -> None:
        waiting = self.brackets[-1].waiting
        while waiting and waiting[-1][0] >= precedence:
            self.steps.append(waiting.pop()[1])

    def _finish_argument(self) -> None:
        self._release(_COMPARISON)
        if signs := self.brackets[-1].comparisons:
            self.steps.append(Step(partial(_compare, tuple(signs)), len(signs) + 1))
            signs.clear()

    def _check_depth(self, token: _Token, levels: int) -> None:
        if levels > MOST_LEVELS:
            raise self._error(token, f"the nesting is past the limit of {MOST_LEVELS} levels. Flatten it.")

    def _misplaced(self, token: _Token, expected: str) -> InputError:
        return self._error(
            token, f"{token.text!r:.40} cannot stand here. {_ADVICE.get(token.text, expected)}"
        )

    def _error(self, token: _Token, problem: str) -> InputError:
        excerpt = self.text[max(token.position - 15, 0) : token.position + 15]
        return InputError("", f"at character {token.position + 1}, near {excerpt!r}, {problem}")
