"""Sums of load cases, such as "DEAD + 0.5*SDL".

The name of a load case may hold spaces, signs and digits, so a sum is read against the names that the export
has. A sum that can be read in two ways is refused.
"""

import re
from collections.abc import Collection, Iterator

from members.input.errors import InputError, some, suggest

Terms = tuple[tuple[float, str], ...]
"""Load cases, each after its factor."""

_LONGEST = 2000
_SIGN = re.compile(r" *([-+−–]?) *")
_FACTOR = re.compile(r"(\d+(?:[.,]\d+)?|\.\d+) *(?:[*×·] *|(?=[^\d.,]))")


def read_sum(text: str, names: Collection[str]) -> Terms:
    """The terms of a sum of the load cases of these `names`. A text that is just one name is that case.

    >>> read_sum("Dead-1 - 0.5*Wind +X", ["Dead-1", "Wind +X"])
    ((1.0, 'Dead-1'), (-0.5, 'Wind +X'))
    """
    text = text.strip()
    if text in names:
        return ((1.0, text),)
    if len(text) > _LONGEST:
        raise InputError("", f"the sum is past the limit of {_LONGEST} characters. Shorten it.")
    readings = _readings(text, names, any_case=False) or _readings(text, names, any_case=True)
    if not readings:
        raise InputError("", _unknown(text, names))
    if len(readings) > 1:
        first, second = map(_written, readings)
        raise InputError(
            "", f"{text!r} could be {first}, or {second}. Write one of the two, with its quotes."
        )
    if len({name for _, name in readings[0]}) < len(readings[0]):
        raise InputError("", f"{text!r} has a load case twice. Write it once, with a factor such as 2*.")
    return readings[0]


def _readings(text: str, names: Collection[str], any_case: bool) -> list[Terms]:
    """Up to two ways to read the text. Those of each of its endings are found in turn, the shortest first."""
    readings: dict[int, list[Terms]] = {len(text): [()]}
    for start in reversed(range(len(text))):
        found = (
            (term, *rest)
            for term, end in _terms_at(text, start, names, any_case)
            for rest in readings.get(end, ())
        )
        readings[start] = list(dict.fromkeys(found))[:2]
    return readings[0] if text else []


def _terms_at(
    text: str, start: int, names: Collection[str], any_case: bool
) -> Iterator[tuple[tuple[float, str], int]]:
    """Each term that may stand at `start`, and where it ends. Every term but the first needs a sign."""
    signed = _SIGN.match(text, start)
    if not signed or (start and not signed[1]):
        return
    sign = 1.0 if signed[1] in ("", "+") else -1.0
    beginnings = [(sign, signed.end())]
    if not (start or signed[1] == ""):  # a name may start with a sign, as -WX does
        beginnings.append((1.0, 0))
    if factor := _FACTOR.match(text, signed.end()):
        beginnings.append((sign * float(factor[1].replace(",", ".")), factor.end()))
    for size, at in beginnings:
        for name in names:
            for spelt in (name, f"'{name}'"):
                written = text[at : at + len(spelt)]
                if written == spelt or (any_case and written.casefold() == spelt.casefold()):
                    yield (size, name), at + len(spelt)


def _written(terms: Terms) -> str:
    return " ".join(f"{'-' if size < 0 else '+'} {abs(size):g}*'{name}'" for size, name in terms).lstrip("+ ")


def _unknown(text: str, names: Collection[str]) -> str:
    """The cause and the fix for a sum that cannot be read."""
    known = {name.casefold() for name in names}
    for part in re.split(r"(?:^| )[-−–]|\+", text):
        name = part.rpartition("*")[2].strip(" '")
        if name and name.casefold() not in known:
            return f"the table has no load case {name!r:.60}. {suggest(name, names)}"
    return f'{text!r:.60} is not a sum. Write one such as "A + 0.5*B", from: {some(list(names), 40)}.'
