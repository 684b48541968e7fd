"""The fonts of a picture: Matplotlib's own, and installed ones for letters that it lacks, such as Chinese."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

from matplotlib import font_manager

_USUAL = "DejaVu Sans"
_BOXES = "Last Resort"
"""This font has every letter, but draws each as a box."""


@contextmanager
def quiet_search() -> Iterator[None]:
    """Keep Matplotlib from remarking on each font that lacks the weight asked for."""
    log = logging.getLogger(font_manager.__name__)
    level = log.level
    log.setLevel(logging.ERROR)
    try:
        yield
    finally:
        log.setLevel(level)


@quiet_search()
def fonts_for(text: str) -> tuple[list[str], str]:
    """The font families that together can draw the text, and the letters that none of them has."""
    families = [_USUAL]
    lacking = {ord(letter) for letter in set(text) if letter.isprintable()} - _letters(_USUAL)
    for family in _installed() if lacking else ():
        if lacking & _letters(family):
            families.append(family)
            lacking -= _letters(family)
        if not lacking:
            break
    return families, "".join(map(chr, sorted(lacking)))


@cache
def _installed() -> list[str]:
    """The families, those without serifs first. Matplotlib's own list lacks any font installed after it."""
    manager = font_manager.fontManager
    for path in set(font_manager.findSystemFonts()) - {font.fname for font in manager.ttflist}:
        with suppress(OSError, RuntimeError, ValueError):  # a font that Matplotlib cannot use
            manager.addfont(path)
    families = {
        font.name for font in manager.ttflist if not font.name.startswith((_BOXES, ".", "LastResort"))
    }
    return sorted(families, key=lambda name: ("Sans" not in name and "Hei" not in name, name))


@cache
def _letters(family: str) -> frozenset[int]:
    try:
        path = font_manager.findfont(font_manager.FontProperties(family=[family]), fallback_to_default=False)
        return frozenset(font_manager.get_font(path).get_charmap())
    except (OSError, RuntimeError, ValueError):
        return frozenset()
