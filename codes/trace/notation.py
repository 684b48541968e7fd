"""A term as an engineer writes it: 0.9·d·√(fck)/γc, with the arguments of min and max parted by semicolons.

A force that the code holds in N is shown in kN. So each piece of a formula carries a power of ten, which is
written out only where it does not cancel, and the formula is right in the units that are shown.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from codes.trace.terms import SOURCES, Term, is_constant

SHOWN_IN = {"N": ("kN", 3), "N·mm": ("kN·m", 6), "N·mm²": ("kN·m²", 9)}
"""The unit that is shown, and the power of ten that it is larger by."""

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_SIGNS = {
    "less": "<",
    "less_equal": "≤",
    "greater": ">",
    "greater_equal": "≥",
    "equal": "=",
    "not_equal": "≠",
}
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_FUNCTIONS = {
    "sqrt": "√", "log": "ln", "absolute": "abs", "minimum": "min", "maximum": "max", "fmin": "min",
    "fmax": "max",
}  # fmt: skip
_EXPONENTS = {"cbrt": 1 / 3, "reciprocal": -1}
_NUMBERS = {math.pi: "π", math.pi**2: "π²", 1 / 3: "(1/3)", 2 / 3: "(2/3)", math.inf: "∞"}


@dataclass(frozen=True)
class Piece:
    """A part of a formula, whose value is that of its text times ten to the `power`.

    `rank` says how tightly the text binds, and so where it needs brackets.
    """

    text: str
    rank: int = _ATOM
    power: int = 0
    rewrite: Callable[[int], "Piece"] | None = field(default=None, compare=False)
    """Writes the piece for another power, where that is neater than a factor on the whole."""

    def within(self, rank: int) -> str:
        return self.text if self.rank >= rank else f"({self.text})"

    def at(self, power: int) -> "Piece":
        """The same value, with another power of ten left out of the text."""
        if power == self.power or self.text == "0":
            return Piece(self.text, self.rank, power)
        return self.rewrite(power) if self.rewrite else _fraction([self], [], self.power, power)


class Notation:
    """Writes terms as formulas. It calls `symbol` for each named term that a formula uses."""

    def __init__(self, symbol: Callable[[Term], Piece]) -> None:
        self.symbol = symbol

    def write(self, value: Any) -> Piece:
        value = _bare(value)
        if is_constant(value) or value.operation in SOURCES:
            return _number(float(value))
        if value.name:
            return self.symbol(value)
        operation, operands = value.operation, value.operands
        if operation in ("add", "subtract", "negative"):
            return self._sum(value)
        if operation in ("multiply", "divide") or _as_power(value)[1] > 1:
            return self._product(value)
        if operation == "power" or operation in _EXPONENTS:
            return self._power(operands[0], _EXPONENTS.get(operation, operands[-1]))
        if operation == "radians":
            return Piece(f"{self.write(operands[0]).at(0).within(_ATOM)}°", _POWER)
        if _FUNCTIONS.get(operation) in ("min", "max"):
            return self._extreme(value)
        if operation == "log1p":
            return Piece(f"ln(1 + {self.write(operands[0]).at(0).text})")
        if operation == "expm1":
            return Piece(f"exp({self.write(operands[0]).at(0).text}) − 1", _SUM)
        arguments = "; ".join(self.write(each).at(0).text for each in operands)
        return Piece(
            f"{_FUNCTIONS.get(operation, operation)}({arguments})", _POWER if operation == "sqrt" else _ATOM
        )

    def comparison(self, reason: Term) -> str:
        """A condition as text, or "" if it says only that a quantity is present or has its usual sign."""
        left, right = map(_bare, reason.operands)
        if is_constant(right) and float(right) == 0 and reason.operation != "equal":
            if left.operation == "divide" and float(left.operands[1]) > 0:
                left = _bare(left.operands[0])
            if is_constant(left) or left.operation not in ("subtract", "negative"):
                return ""
            left, right = left.operands if left.operation == "subtract" else (0.0, *left.operands)
        sign = _SIGNS[reason.operation]
        return _joined([self.write(left), self.write(right)], lambda x: f" {sign} ".join(_texts(x))).text

    def _sum(self, value: Term) -> Piece:
        terms: list[tuple[bool, Piece]] = []
        for plus, each in _flattened(value, "add", "subtract"):
            if (opposite := (not plus, piece := self.write(each))) in terms:
                terms.remove(opposite)
            else:
                terms.append((plus, piece))
        if len(terms) == 1 and terms[0][0]:
            return terms[0][1]
        added, pieces = zip(*terms or [(True, Piece("0"))], strict=True)

        def join(pieces: list[Piece]) -> str:
            text = pieces[0].text if added[0] else f"−{pieces[0].within(_PRODUCT)}"
            for plus, each in zip(added[1:], pieces[1:], strict=True):
                text += f" {'+' if plus else '−'} {each.within(_PRODUCT)}"
            return text

        return _joined(list(pieces), join, _SUM)

    def _extreme(self, value: Term) -> Piece:
        pieces = list(dict.fromkeys(self.write(each) for _, each in _flattened(value, value.operation)))
        if len(pieces) == 1:
            return pieces[0]
        return _joined(pieces, lambda x: f"{_FUNCTIONS[value.operation]}({'; '.join(_texts(x))})")

    def _product(self, value: Term) -> Piece:
        """Numbers first, equal factors as a power, and all that divides under one stroke."""
        factors = sorted(_flattened(value, "multiply", "divide"), key=lambda each: not is_constant(each[1]))
        power, sides = 0, {True: Counter[Piece](), False: Counter[Piece]()}
        for above, each in factors:
            base, times = _as_power(each)
            piece = _factor(float(base)) if is_constant(base) else self.write(base)
            power += times * (piece.power if above else -piece.power)
            if piece.text != "1":
                sides[above][Piece(piece.text, piece.rank)] += times
        top, bottom = ([_repeated(*each) for each in sides[above].items()] for above in (True, False))
        return _fraction(top, bottom, power, power)

    def _power(self, base: Any, exponent: Any) -> Piece:
        return Piece("^".join(self.write(each).at(0).within(_ATOM) for each in (base, exponent)), _POWER)


def _texts(pieces: list[Piece]) -> list[str]:
    return [each.text for each in pieces]


def _joined(pieces: list[Piece], join: Callable[[list[Piece]], str], rank: int = _ATOM) -> Piece:
    """Pieces that must share one power of ten, as the terms of a sum do."""

    def at(power: int) -> Piece:
        return Piece(join([each.at(power) for each in pieces]), rank, power, at if len(powers) > 1 else None)

    powers = {each.power for each in pieces if each.text != "0"}
    return at(max(powers, default=0))


def _fraction(top: list[Piece], bottom: list[Piece], own: int, power: int) -> Piece:
    """A quotient whose factors leave out ten to the power `own`."""
    ten = [_repeated(Piece("10"), abs(own - power))] if own != power else []
    numbers = sum(each.text[0].isdigit() and each.rank == _ATOM for each in top)
    above, below = ([*top[:numbers], *ten, *top[numbers:]], bottom) if own > power else (top, [*bottom, *ten])
    if len(above) == 1 and not below:
        text, rank = above[0].text, above[0].rank
    else:
        text, under = ("·".join(each.within(_POWER) for each in side) for side in (above, below))
        stroke = f"/({under})" if len(below) > 1 else f"/{under}" if below else ""
        text, rank = (text or "1") + stroke, _PRODUCT
    return Piece(text, rank, power, partial(_fraction, top, bottom, own))


def _bare(value: Any) -> Any:
    while isinstance(value, Term) and value.operation == "same":
        value = value.operands[0]
    return value


def _flattened(value: Any, join: str, inverse: str = "") -> Iterator[tuple[bool, Any]]:
    """The terms of a sum or the factors of a product, each with whether it is added or multiplies."""
    pending = [(True, value)]
    while pending:
        direct, value = pending.pop()
        value = _bare(value)
        if not is_constant(value) and value.operation in (join, inverse):
            first, second = value.operands
            pending += [(direct == (value.operation == join), second), (direct, first)]
        elif join == "add" and not is_constant(value) and value.operation == "negative":
            pending.append((not direct, value.operands[0]))
        else:
            yield direct, value


def _as_power(value: Any) -> tuple[Any, int]:
    """The base and the exponent of a small whole power. Anything else is its own first power."""
    if not is_constant(value) and value.operation in ("square", "power"):
        exponent = 2 if value.operation == "square" else value.operands[1]
        if is_constant(exponent) and float(exponent) in range(2, 10):
            base, times = _as_power(_bare(value.operands[0]))
            return base, times * int(exponent)
    return value, 1


def _repeated(piece: Piece, times: int) -> Piece:
    if times == 1:
        return piece
    return Piece(piece.within(_ATOM) + str(times).translate(_RAISED), _POWER, piece.power * times)


def _factor(number: float) -> Piece:
    """Thousands and millions are changes of unit, and may cancel."""
    for power in (6, 3):
        if number / 10**power in range(1, 10):
            return Piece(f"{number / 10**power:g}", power=power)
    return _number(number)


def in_figures(value: float, figures: int) -> str:
    """A value as it takes the place of its symbol, with brackets around a sign or a power of ten."""
    digits, _, exponent = f"{value:.{figures - 1}e}".partition("e")
    if -5 < int(exponent) < 6:
        text = f"{value:z.{max(figures - 1 - int(exponent), 0)}f}"
        text = text.rstrip("0").rstrip(".") if "." in text else text
    else:
        ten = _repeated(Piece("10"), abs(int(exponent))).text
        text = digits.rstrip("0").rstrip(".") + ("·" if int(exponent) > 0 else "/") + ten
    return text if text.replace(".", "").isdecimal() else f"({text.replace('-', '−')})"


def _number(number: float) -> Piece:
    if number in _NUMBERS:
        return Piece(_NUMBERS[number], _POWER if number == math.pi**2 else _ATOM)
    digits, _, exponent = f"{number + 0.0:.6g}".partition("e")
    piece = Piece(digits.replace("-", "−"), _SUM if number < 0 else _ATOM, int(exponent or 0))
    return piece.at(0)
