"""What a workbook's number format adds to a number: a unit, a per cent sign, a scale."""

import re
from functools import lru_cache
from typing import NamedTuple

from members.tables.cells import Cell, Formatted, Unreadable, is_number
from members.tables.mentions import is_unit
from members.tables.text import normalised

BUILT_IN = {"9": "0%", "10": "0.00%"}
"""Of the formats that a file only names by number, those that change what a number means."""

_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|General|[eE][-+]|.', re.IGNORECASE | re.DOTALL)
_ORNAMENTS = re.compile(r"R\$|[$€£¥Øø⌀φ]")


class _Section(NamedTuple):
    """One part of a format, such as that for negative numbers."""

    before: str
    digits: str
    after: str

    @property
    def words(self) -> str:
        return f"{self.before} {self.after}".strip(" ()[]+-–")

    @property
    def scaled(self) -> bool:
        """A comma after the last digit divides by 1000."""
        return re.search(r",(?![0#?,])", self.digits) is not None


def shown(value: float, code: str, cell: str) -> Cell:
    """A number as the format `code` shows it, but with all its digits."""
    sections = _sections(code)
    section = sections[1 if value < 0 and len(sections) > 1 else 0]
    conditional = re.search(r"\[[<>=]", code) and any(each.words or each.scaled for each in sections)
    if section.scaled or conditional or (value and not section.digits and not section.words):
        return Unreadable(
            f"the format {code} may show {cell} as other than its {value:.15g}. Clear the format."
        )
    if "%" in section.digits:
        return Formatted(f"{100 * value:.15g}%")
    if not section.words or not section.digits:
        return value
    if is_unit(section.words):
        return Formatted(f"{value:.15g} {section.words}")
    return Formatted(f"{section.before}{value:.15g}{section.after}".strip())


def shown_text(text: str, code: str) -> str:
    """Text as the format shows it, where @ stands for the text. A number stored as text keeps its unit."""
    first, last = _sections(code)[0], _sections(code)[-1]
    if "@" in last.digits and last.words:
        return f"{last.before}{text}{last.after}".strip()
    return f"{text} {first.words}" if is_unit(first.words) and is_number(text) else text


def words(code: str) -> str:
    """All that a format may add to a number."""
    return " ".join(each.words for each in _sections(code)).strip()


@lru_cache(maxsize=256)
def _sections(code: str) -> list[_Section]:
    sections = [["", "", ""]]
    for token in _TOKEN.findall(normalised(code)):
        parts = sections[-1]
        if token == ";":
            sections.append(["", "", ""])
        elif token.lower() in ("general", "e+", "e-", *"0#?.,%@") or (
            token == "/" and parts[1].endswith("?")
        ):
            parts[1] += token
        elif token[0] not in "_*[" or token.startswith("[$"):
            text = token[2:-1].partition("-")[0] if token[0] == "[" else token.strip('"').removeprefix("\\")
            parts[2 if parts[1] else 0] += text
    return [
        _Section(_ORNAMENTS.sub("", before), digits, _ORNAMENTS.sub("", after))
        for before, digits, after in sections
    ]
