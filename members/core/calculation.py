"""One case taken through its code checks, line by line.

The member's own `design` runs once, on numbers that remember their past (`codes.trace`). The lines of a check
are then the named steps that its demand and its capacity were made from, each after those that it uses.
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from codes import Array
from codes.checks.clauses import Clause
from codes.checks.edition import Edition
from codes.checks.requirements import Requirement
from codes.steps import INPUT, followed, with_name
from codes.trace.notation import SHOWN_IN, Notation, Piece, in_figures
from codes.trace.terms import Name, Term, is_constant
from members.core.member import Member
from members.loading.actions import actions
from members.records import symbols
from members.records.record import Record, assign, parameters
from reports.records.checks import FIGURES, UTILISATION, Line, Part
from reports.records.message import message

SOLVED = message("Found by this analysis")
_SYMBOL = re.compile("\x02(.*?)\x03")
"""A symbol stands between these marks while a formula is written, so that its value can take its place."""


def calculation(member: Member, solved: Collection[str] = ()) -> list[Part]:
    """The inputs and then each check of a single case. A member that names no `step` has none.

    `solved` are the keys whose values an analysis found. They are not listed among the inputs.
    """
    with np.errstate(all="ignore"), followed() as named:
        try:
            design = _remembering(member).design()
        except Exception:
            if named:
                raise
        if not named:
            return []
        sheet = _Sheet({_symbol_of(member, key) for key in solved})
        parts = [sheet.check(each, _edition(member, each)) for each in design.requirements if each.applies]
        if not design.requirements:
            parts = [sheet.figures(design.values)]
    factors = [_factor_name(member, name)[0] for name in member.factor]
    inputs = sorted(sheet.inputs, key=lambda line: (line.symbol in factors, not line.unit, line.unit))
    return [part for part in (Part(message("Inputs"), "", tuple(inputs)), *parts) if part.lines]


def _remembering(member: Member) -> Member:
    found = _with_inputs(member, member.all_names())
    vars(found)["factor"] = {
        name: with_name(value, Name(*_factor_name(member, name), source=INPUT))
        for name, value in member.factor.items()
    }
    return found


def _factor_name(member: Member, name: str) -> tuple[str, str]:
    return member.all_names().get(name) or symbols.factor_symbol(name)


def _symbol_of(member: Member, key: str) -> str:
    """The symbol that the value of a parameter, a load or a factor has in the calculation."""
    if key in member.factor:
        return _factor_name(member, key)[0]
    if effect := getattr(member, "EFFECT", None):
        name, _, force = effect.aliases.get(key, key).partition(".")
        if (action := actions().get(name)) and (not force or force in effect.forces):
            return effect.symbol_of(action, force or effect.force, action.characteristic).symbol
    return member.all_names().get(key, (key,))[0] or key


def _with_inputs(record: Record, names: symbols.Names) -> Any:
    """The record, with each of its numbers as a named term."""
    changes = {}
    for name in type(record).model_fields.keys() - Member.model_fields.keys():
        value = getattr(record, name)
        if isinstance(value, float):
            each = parameters(type(record))[name]
            symbol, meaning = names.get(name, (name, each.description.partition(";")[0]))
            changes[name] = with_name(value, Name(symbol or name, meaning, each.unit, source=INPUT))
        elif isinstance(value, Record):
            changes[name] = _with_inputs(value, names)
    return assign(record, changes)


def _edition(member: Member, requirement: Requirement) -> Edition | None:
    """The edition that numbers the lines of a check. A fire code leaves some checks to its cold one."""
    edition, clause = getattr(member, "edition", None), requirement.clause
    cold = getattr(edition, "cold", None)
    found = cold if cold and isinstance(clause, Clause) and clause.edition == cold.name else edition
    return found if isinstance(found, Edition) else None


class _Sheet:
    """Writes a line when a formula first needs its symbol."""

    def __init__(self, solved: Collection[str]) -> None:
        self.solved = solved
        self.inputs: list[Line] = []
        self.defined: dict[str, Line] = {}
        self._begin(None)

    def _begin(self, edition: Edition | None) -> None:
        self.edition, self.notation = edition, Notation(self._symbol)
        self.lines: list[Line] = []
        self.written: dict[int, tuple[Term, Piece]] = {}
        self.in_use: set[str] = set()

    def check(self, requirement: Requirement, edition: Edition | None) -> Part:
        self._begin(edition)
        demand = self._side(requirement.demand, Name("Ed", "Demand", requirement.unit))
        capacity = self._side(requirement.capacity, Name("Rd", "Capacity", requirement.unit))
        clause = requirement.clause
        if isinstance(clause, Clause) and edition and clause.edition == edition.name:
            clause = clause.number or clause
        used = _finite(requirement.utilisation)
        formula = f"{demand}/{capacity}"
        last = Line(
            "u", UTILISATION, used, "", _plain(formula), clause=clause, substituted=self._filled(formula)
        )
        return Part(requirement.name, requirement.clause, (*self.lines, last))

    def figures(self, values: dict[str, Any]) -> Part:
        for value in values.values():
            self.notation.write(value)
        return Part(message("Design equations"), "", tuple(self.lines))

    def _side(self, value: Array, name: Name) -> str:
        """Its own symbol if it has one, in the unit of the check."""
        if is_constant(value):
            name = name._replace(symbol="lim", meaning=message("Limit"))
        piece = self.notation.write(value).at(0)
        if _plain(piece.text) in self.in_use:
            return piece.text
        return self._symbol(with_name(+value, name)).at(0).text

    def _symbol(self, named: Term) -> Piece:
        if id(named) not in self.written:
            assert named.name
            unit, power = SHOWN_IN.get(named.name.unit, (named.name.unit, 0))
            is_solved = named.name.source == INPUT and named.name.symbol in self.solved
            name = named.name._replace(unit=unit, source=SOLVED if is_solved else named.name.source)
            symbol = self._enter(self._line(named, name, power))
            self.written[id(named)] = named, Piece(f"\x02{symbol}\x03", power=power)
            for proof in named.proofs:
                self.notation.write(proof)
        return self.written[id(named)][1]

    def _line(self, named: Term, name: Name, power: int) -> Line:
        (value,) = named.operands
        conditions = tuple(dict.fromkeys(filter(None, map(self.notation.comparison, named.reasons))))
        uses = [self._symbol(each).text for each in _named_in(value)] if name.source else []
        clause = (
            self.edition.defining(name.symbol) if self.edition and name.source not in (INPUT, SOLVED) else ""
        )
        formula = "" if name.source else self.notation.write(value).at(power).text
        return Line(
            name.symbol,
            name.meaning,
            0.0 if _cancels(value) else _finite(float(named) / 10**power),
            name.unit,
            _plain(formula),
            tuple(map(_plain, conditions)),
            name.source,
            tuple(dict.fromkeys(map(_plain, uses))),
            name.clause or clause,
            self._filled(formula),
        )

    def _filled(self, formula: str) -> str:
        """The formula with values in place of its symbols. It is empty where that would say nothing new."""
        values = {symbol: self.defined[symbol].value for symbol in _SYMBOL.findall(formula)}
        if not values or None in values.values() or _SYMBOL.sub("", formula) == "":
            return ""
        return _SYMBOL.sub(lambda symbol: in_figures(values[symbol[1]] or 0.0, FIGURES), formula)

    def _enter(self, line: Line) -> str:
        """A later check may give a symbol a new value. Any other second use of it gets a prime."""
        for primes in count():
            line = replace(line, symbol=line.symbol + "′" * bool(primes))
            before = self.defined.get(line.symbol)
            if before and replace(before, clause=line.clause) == line:
                break
            if not before or not (
                line.symbol in self.in_use
                or before.meaning != line.meaning
                or before.source in (INPUT, SOLVED)
            ):
                self.defined[line.symbol] = line
                (self.inputs if line.source == INPUT else self.lines).append(line)
                break
        self.in_use.add(line.symbol)
        return line.symbol


def _plain(formula: str) -> str:
    return _SYMBOL.sub(r"\1", formula)


def _named_in(value: Any) -> Iterator[Term]:
    """The nearest named terms that a value was made from."""
    pending, seen = [value], set()
    while pending:
        if not is_constant(value := pending.pop()) and id(value) not in seen:
            seen.add(id(value))
            if value.name:
                yield value
            else:
                pending += value.operands[::-1]


def _cancels(value: Any) -> bool:
    """Whether it is a sum of which only rounding is left, as in an equilibrium."""
    summed = not is_constant(value) and value.operation in ("add", "subtract")
    return summed and abs(float(value)) < 1e-9 * abs(float(value.operands[1]))


def _finite(value: Array) -> float | None:
    return float(value) if np.isfinite(float(value)) else None
