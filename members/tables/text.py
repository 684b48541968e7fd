"""A user's file as text, however it was saved."""

import codecs
import re
import unicodedata
from pathlib import Path

from members.input.errors import InputError, suggest

MOST_BYTES = 100_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_MAC_ROMAN = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|[a-zA-Z][\x87-\x8b\x8e\x9b\x9f]|\xa1[CF]\b")
"""Accents and degree signs of Mac Roman that would be nothing, or nonsense, in Windows-1252."""


def read_bytes(path: Path, most: int = MOST_BYTES) -> bytes:
    """The content of a file, which is refused unread if it is past the limit."""
    try:
        if path.is_dir():
            problem = "this is a folder. Name a file."
        elif not path.exists():
            problem = f"there is no such file. {_nearest_file(path)}"
        elif not path.is_file():
            problem = "this is not an ordinary file. Name one that is."
        elif (size := path.stat().st_size) > most:
            problem = f"a file of {size / 1e6:,.0f} MB is past the limit of {most / 1e6:,.0f} MB. Split it."
        else:
            return path.read_bytes()
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        problem = f"it cannot be read ({cause}). Check its name and rights, and close it in other programs."
    raise InputError("", problem, str(path))


def _nearest_file(path: Path) -> str:
    beside = (each.name for each in path.parent.glob("*") if each.suffix.lower() == path.suffix.lower())
    hint = suggest(path.name, beside)
    return hint if hint.startswith("Did") else "Check its name and folder."


def decode(data: bytes, path: Path) -> str:
    """UTF-8, UTF-16, Windows-1252 or Mac Roman as normalised text, with plain line ends."""
    try:
        text = data.decode(encoding) if (encoding := _encoding(data)) else _unmarked(data)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        problem = "this is not text in UTF-8, UTF-16 or Windows-1252. Save the file as UTF-8."
        raise InputError("", problem, f"{path}, line {line}") from None
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        problem = f"this is not text: it holds the control character {control[0]!r}. Save the file as UTF-8."
        raise InputError("", problem, f"{path}, line {line}")
    return normalised(text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a"))


def normalised(text: str) -> str:
    """Text with plain spaces and composed accents, and without invisible characters."""
    if text.isascii():
        return text
    text = re.sub("[\ufeff\u200b\u200e\u200f\u2060]", "", text)
    return unicodedata.normalize("NFC", re.sub("[\u00a0\u2007\u2009\u202f\u3000]", " ", text))


def _encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    for high_bytes, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if high_bytes.count(0) > len(start) / 4:
            return encoding
    return None


def _unmarked(data: bytes) -> str:
    """UTF-8, even with a few letters pasted in from Windows-1252; or else a code page throughout."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        text = data.decode(errors="surrogateescape")
    stray = re.compile("[\udc80-\udcff]")
    if 2 * len(stray.findall(text)) > len(text) - len(text.encode("ascii", "ignore")):
        return data.decode("mac_roman" if _MAC_ROMAN.search(data) else "cp1252")
    return stray.sub(lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), text)
