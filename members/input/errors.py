"""The one error that bad input raises, and hints that mend a name without changing its meaning."""

import re
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import Any, NamedTuple, Self

_MOST_LISTED = 40
_SYNONYMS = {
    "ln": "log", "arcsin": "asin", "arccos": "acos", "arctan": "atan", "arctan2": "atan2", "sgn": "sign",
    "ceiling": "ceil", "gauss": "normal", "gaussian": "normal", "gumbelmax": "gumbel",
    "weibullmin": "weibull", "deterministic": "constant", "stdev": "std", "sd": "std",
    "truncated": "truncate", "truncation": "truncate", "definitions": "define",
}  # fmt: skip
"""What other programs call the very same thing."""


class InputError(ValueError):
    """Input that cannot be used. `problem` gives the cause and the fix; `key` and `place` say where."""

    def __init__(self, key: str, problem: str, place: str = "") -> None:
        super().__init__(key, problem, place)
        self.key, self.problem, self.place = key, problem, place

    def __str__(self) -> str:
        return ": ".join(part for part in (self.place, self.key, self.problem) if part)

    def under(self, table: str) -> Self:
        """The same error, seen from the table that holds its key."""
        return type(self)(".".join(filter(None, (table, self.key))), self.problem, self.place)

    def at(self, place: str) -> Self:
        """The same error, seen from a file, a row or a case."""
        return type(self)(self.key, self.problem, ": ".join(filter(None, (place, self.place))))


class UnknownName(InputError):
    """A key, or the name of an option, that does not exist."""


class Refusal(NamedTuple):
    """An error in the parameter `key`, for the cases `where` it holds. `problem` gives the cause and the fix.

    >>> Refusal("cover", "it leaves no effective depth. Make it less than {h:g} mm.", cover >= h, {"h": h})
    """

    key: str
    problem: str
    where: Any = True
    values: Mapping[str, Any] | None = None
    """They fill the places of `problem` once a single case is refused."""

    def error(self) -> InputError:
        return InputError(self.key, self.problem.format(**self.values) if self.values else self.problem)


def folded(name: str) -> str:
    """A name without what people vary freely: letter case and spaces."""
    return "".join(name.casefold().split())


def suggest(name: str, valid: Iterable[str], *, slips: bool = True) -> str:
    """A sentence that offers the one valid name that was plainly meant, or else lists the names.

    A name that is merely near may mean something else, as gamma_w does beside gamma_q. Without `slips`
    not even a letter more or less is forgiven, for names among which asinh is no slip for asin.
    """
    names, bare = list(valid), _bare(name)
    for alike in (
        lambda each: each == name,
        lambda each: _bare(each) == bare or each == _SYNONYMS.get(bare),
        lambda each: _is_slip(name, each, slips),
    ):
        if len(meant := set(filter(alike, names))) == 1:
            return f"Did you mean {meant.pop()!r}?"
    if not names:
        return "There are none to choose from."
    by_folded = {folded(each): each for each in names}
    near = [by_folded[each] for each in get_close_matches(folded(name[:100]), by_folded, n=8)]
    if len(names) > _MOST_LISTED:
        names = list(dict.fromkeys(near + names))
    choices = f"Choose from: {some(names, _MOST_LISTED)}{'' if len(names) > _MOST_LISTED else '.'}"
    if near and slips and re.search(r"\d{3}", name):  # a standard or a section
        return f"{near[0]!r} is near it in name only. {choices}"
    return choices


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", name.casefold())


def _bare(name: str) -> str:
    return re.sub(r"[-_]", "", folded(name))


def _is_slip(written: str, valid: str, slips: bool) -> bool:
    """Whether one key was mistyped in a word: never in a number, nor in a subscript."""
    ours, theirs = _words(written), _words(valid)
    if len(ours) != len(theirs) or not ours:
        return False
    differing = [pair for pair in zip(ours, theirs, strict=True) if pair[0] != pair[1]]
    if len(differing) != 1:
        return not differing or sorted(ours) == sorted(theirs)
    short, long = sorted(differing[0], key=len)
    if not (short + long).isalpha() or len(long) < 3:
        return False
    at = next((at for at, letter in enumerate(short) if letter != long[at]), len(short))
    swapped = short == long[:at] + long[at : at + 2][::-1] + long[at + 2 :]
    dropped, changed = short[at:] == long[at + 1 :], short[at + 1 :] == long[at + 1 :]
    return swapped or (slips and (dropped or (changed and len(short) == len(long) > 3)))


def some(names: Sequence[str], most: int = 8) -> str:
    """The first of a list of names, for a message."""
    return ", ".join(names[:most]) + (", …" if len(names) > most else "")


def match(name: str, valid: Iterable[str], key: str = "") -> str:
    """The valid name that `name` stands for, whatever its letter case and spaces."""
    names = list(valid)
    if name in names:
        return name
    found = [each for each in names if folded(each) == folded(name)]
    if len(found) > 1:
        raise InputError(key, f"{name!r} could be {' or '.join(found)}. Write it in the same letter case.")
    if not found:
        raise UnknownName(key, f"{name!r} is not known. {suggest(name, names)}")
    return found[0]
