"""Units among words, as in the title "Loads in tf".

Pint takes "at", "grade" and "P1" for units, so it cannot be asked whether a word is one. These are the
units that engineers write, some of which (t, pol) are only recognised so that they can be refused.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from members.core.errors import InputError
from members.input.units import convert

_SCALE = "×1000"
"""Stands for any mention that the figures are scaled."""

_PLAIN = (
    r"(?:[kK][nN]|MN|daN|[tT]f|[kK]gf|tonf|lbf?|kips?)(?:[cm]?m)?|N[cm]?m|[kKMG][pP]a|[MG]PA|[mg]pa|[kKM]J|kg|"
    r"[cdm]m|ft|[kp]s[if]|[kp]lf|[°º] ?[CF]|%|‰|(?i:lbs|(?:kilo|quilo|mega)?(?:newton|pascal)s?|ton(?:ne)?s?|"
    r"toneladas?(?:-força)?|(?:k|qu)ilogram(?:a|me)?s?|pounds|(?:mill?[ií]|cent[ií])(?:metre|meter|metro)s?|"
    r"metres|meters|metros|inch(?:es)?|polegadas|feet|per ?cent|fahrenheit|kelvin)"
)
_DOUBTFUL = (
    r"[mNtTshKWJ]|Pa|Kg|in|min|pol|Mp|deg[CF]?|rad|°|TF|KGF|KG|[CM]M|FT|KIPS?|[KP]SI|"
    r"(?i:met(?:re|er|ro)|(?:second|segundo|minute|minuto|hour|hora|day|dia|year|ano|degree|grau)s?)"
)
"""These are also words, initials or symbols."""

_FACTOR = rf"(?:{_PLAIN}|{_DOUBTFUL}|M)(?:\^?-?[1-4]|⁻?[¹²³⁴])?"
_UNIT = rf"(?:1/)?{_FACTOR}(?:(?:[.·⋅*×-]| ?/ ?\(?){_FACTOR}(?:(?<=[·.*]K)\))?){{0,4}}"
_WHOLE = re.compile(rf"(?!M$){_UNIT}(?: {_FACTOR})?\.?")
_WITHIN = re.compile(rf"(?<![^\W_])(?:{_UNIT})(?![^\W_]|-\d)")
_IS_DOUBTFUL = re.compile(
    rf"(?:{_DOUBTFUL})|(?:{_PLAIN}|{_DOUBTFUL}|M)-?[14]|[MNtTshKWJ](?:\d|\W[MNtTshKWJ])"
)
_INTRODUCED = re.compile(r"(?:[(\[{<=:]|\b(?i:in|em|en)) ?$")
_APPENDED = re.compile(r"[,/–-] ?[mt]$")
_QUANTITY = re.compile(r"\d ?$")
_POWER_OF_TEN = r"(?:10\^-?\d|10⁻?[²³⁴-⁹]|10{1,6}|1[., ]000)(?![\d.,]?\d)"
_SCALED = re.compile(
    rf"(?<!\w)(?<!\d )[x×] ?{_POWER_OF_TEN}|(?:[(\[]|\b(?i:in|em|en) ){_POWER_OF_TEN} ?(?:{_PLAIN}|N)\b|"
    r"\b10(?:\^-?\d|⁻?[²³⁴-⁹])|(?i:thousands|milhares)"
)
UNIT_WORD = re.compile(
    r"(?<![^\W_])(?:units?|unidad(?:e|es)?|unid|und?|uom|einheit(?:en)?|unités?)(?![^\W_])", re.I
)


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    return len(text) <= 40 and _WHOLE.fullmatch(text) is not None


def mentioned(text: str, of_units: bool = False) -> Iterator[str]:
    """The units that a text states. "A span of 6 m" states none, nor does "N. Souto". A doubtful one counts
    where it is introduced, as in "(m)" or "in t", or in a text that is known to speak `of_units`."""
    text = text[:2000]
    if _SCALED.search(text):
        yield _SCALE
    for found in _WITHIN.finditer(text):
        unit, before, after = found[0], text[: found.start()][-8:], text[found.end() :][:2]
        if _QUANTITY.search(before) or unit == "M" or (unit == "in" and re.match(r" \S", after)):
            continue
        introduced = _INTRODUCED.search(before) or _APPENDED.search(before + unit + after)
        if not _IS_DOUBTFUL.fullmatch(unit) or introduced or of_units or UNIT_WORD.search(text):
            yield unit


@lru_cache(maxsize=4096)
def contradicts(mention: str, unit: str) -> bool:
    """Whether a number taken in `unit` would be another number if the mention were meant for it. People
    write t and kg for forces, and "loads in tf" speaks of kN/m and kN·m too."""
    if mention == _SCALE:
        return True
    as_force = re.sub(
        r"^(?:t|ton\w*(?:-força)?|kg|[kq]u?ilogram\w*|lbs?|pounds|Mp)\b", "tf", mention, flags=re.I
    )
    for written in (mention, mention.lower(), as_force, re.sub(r"^pol\w*", "inch", mention, flags=re.I)):
        for wanted in (unit, "kN") if "kN" in unit else (unit,):
            try:
                return convert(1.0, written, wanted) != 1
            except InputError:
                continue
    return False
