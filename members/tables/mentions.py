"""Units among words, as in the title "Loads in tf".

Pint takes "at", "grade" and "P1" for units, so it cannot be asked whether a word is one. A word is a unit
if it is in `units.SPELLINGS`.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from members.input.errors import InputError
from members.input.units import SPELLINGS, convert

_SCALE = "×1000"
"""Stands for any mention that the figures are scaled."""

_LETTERS = "".join(each for each in SPELLINGS if len(each) == 1)
_LONGER = "|".join(sorted((each for each in SPELLINGS if len(each) > 1), key=len, reverse=True))
_NAME = rf"(?:(?!Dan\b)(?i:{_LONGER}|[°º] ?[CFK]|per cent)|[{_LETTERS}TM]|n(?=[-/.·*][cm]?m(?![a-z])))"
"""A letter alone keeps its case, since most letters are symbols too. Dan is a person, and not a daN."""
_DOUBTFUL = (
    r"[mNtTshKWJ°]|Lb|Kg|C[Mm]|M[Mmn]|F[Tt]|mn|[Nn]M|nm|(?i:in|mins?|pa|pol|[km]p|oc|mk|mj|hr?s?|deg[CF]?|rad|sec|"
    r"met(?:re|er|ro)|foot|(?:second|segundo|minute|minuto|hour|hora|day|dia|year|ano|degree|grau)s?)(?<!MJ)"
)
"""The units that are also words, initials or symbols."""

_FACTOR = rf"{_NAME}(?:\^?-?[1-4]|⁻?[¹²³⁴])?"
_UNIT = rf"(?:1/)?{_FACTOR}(?:(?:[.·⋅*×-]| ?/ ?\(?){_FACTOR}(?:(?<=[·.*]K)\)|(?<=°C)\))?){{0,4}}"
_WHOLE = re.compile(rf"(?!M$){_UNIT}(?: {_FACTOR})?\.?")
_WITHIN = re.compile(rf"(?<![^\W_])(?:{_UNIT})(?![^\W_]|-\d)")
_IS_DOUBTFUL = re.compile(rf"(?:{_DOUBTFUL})|{_NAME}-?[14]|[MNtTshKWJ](?:\d|\W[MNtTshKWJ])")
_INTRODUCED = re.compile(r"(?:[(\[{<=:]|\b(?i:in|em|en)) ?$")
_APPENDED = re.compile(r"[,/–-] ?[mt]$")
_QUANTITY = re.compile(r"\d ?$")
_POWER_OF_TEN = r"(?:10\^-?\d|10⁻?[²³⁴-⁹]|10{1,6}|1[., ]000)(?![\d.,]?\d)"
_SCALED = re.compile(
    rf"(?<!\w)(?<!\d )[x×] ?{_POWER_OF_TEN}|(?:[(\[]|\b(?i:in|em|en) ){_POWER_OF_TEN} ?{_NAME}\b|"
    r"\b10(?:\^-?\d|⁻?[²³⁴-⁹])|(?i:thousands|milhares)"
)
UNIT_WORD = re.compile(
    r"(?<![^\W_])(?:units?|unidad(?:e|es)?|unid|und?|uom|einheit(?:en)?|unités?)(?![^\W_])", re.I
)
UNIT_HEADER = re.compile(rf"{UNIT_WORD.pattern}(?:\W*$| (?:of|d[aeo]s?) )", re.I)
"""The header of a column of units, unlike `unit weight`."""


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    """Whether a text is a unit and nothing more."""
    return len(text) <= 40 and _WHOLE.fullmatch(text) is not None


def is_list_of_units(text: str) -> bool:
    """Whether a text holds nothing but units, as "KN, m, C" and "kN and m" do."""
    words = re.split(r"\s*[,;]\s*|\s+(?:and\s+|e\s+)?", text)
    return is_unit(text) or all(is_unit(word) or word in ("M", "C", "F") for word in words)


def mentioned(text: str, of_units: bool = False) -> Iterator[str]:
    """The units that a text states. "A span of 6 m" states none, nor does "N. Souto". A doubtful unit counts
    where it is introduced, as in "(m)" or "in t", or in a text that is known to be `of_units`."""
    text = text[:2000]
    if _SCALED.search(text):
        yield _SCALE
    for found in _WITHIN.finditer(text):
        unit, before, after = found[0], text[: found.start()][-8:], text[found.end() :][:2]
        if (
            _QUANTITY.search(before)
            or (unit == "M" and not of_units)
            or (unit.lower() == "in" and re.match(r" \S", after))
        ):
            continue
        introduced = _INTRODUCED.search(before) or _APPENDED.search(before + unit + after)
        if not _IS_DOUBTFUL.fullmatch(unit) or introduced or of_units or UNIT_WORD.search(text):
            yield unit


@lru_cache(maxsize=4096)
def contradicts(mention: str, unit: str) -> bool:
    """Whether a number taken in `unit` would be another number if the mention were meant for it. People
    write t, kg and K for forces, and "loads in tf" speaks of kN/m and kN·m too."""
    if mention == _SCALE:
        return True
    as_force = re.sub(r"^(?:t|ton\w*|kgs?|[kq]u?ilogram\w*|k)\b", "tf", mention, flags=re.I)
    for written in (mention, mention.upper(), as_force):
        for wanted in (unit, "kN") if "kN" in unit else (unit,):
            try:
                return convert(1.0, written, wanted) != 1
            except InputError:
                continue
    return False
