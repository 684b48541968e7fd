"""A study file as plain data, forgiving what word processors and habits do to TOML."""

import math
import re
import tomllib
from datetime import date, time
from pathlib import Path
from typing import Any

from members.input.errors import InputError
from members.tables.text import decode, read_bytes

_MOST_LEVELS = 20
_MOST_REPAIRS = 500

_FENCE = re.compile(r"\s*(?:```|~~~)")
_WHERE = re.compile(r"(.*) \(at (?:line (\d+), column \d+|end of document)\)", re.DOTALL)
_LONG_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+){100}""")
_TEXT = r""""[^"\n]*"|'[^'\n]*'|#.*"""
_SLIP = re.compile(
    rf"{_TEXT}|(?<==)\s*(?:(?P<comma>[-+]?\d+,\d+(?:[eE][-+]?\d+)?)|(?P<truth>(?i:true|false)))"
    r"(?=\s*(?:$|[#}]|,\s*[^\s\d]))|(?P<quoted>[“”„][^“”\"]*[“”\"])|(?P<minus>[−–](?=\d))"
)
_PAIR = r"[-+]?\d[\d._]*+(?:,\d++)?(?:[eE][-+]?\d++)?"
_SPACE = r"(?:\s|#.*+)"
_PAIRED_LIST = re.compile(
    rf"{_TEXT}|(\[{_SPACE}*+(?:{_PAIR}(?:{_SPACE}++,|,(?={_SPACE})){_SPACE}*+)+{_PAIR}(?:{_SPACE}|,)*+\])"
)


def read_toml(path: Path) -> dict[str, Any]:
    data = read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        problem = 'this is a workbook, not a study. Name it in a study, as table = "..." under [space].'
        raise InputError("", problem, str(path))
    text = decode(data, path)
    try:
        _check_lists(text)
        return _checked(_parse(text), "", 0)
    except InputError as error:
        raise error.at(str(path)) from None


def _parse(text: str) -> dict[str, Any]:
    """Only a line that TOML refuses is ever repaired, so a valid file means what TOML says."""
    too_deep = InputError("", f"it nests past the limit of {_MOST_LEVELS} levels. Flatten it.")
    if _LONG_KEY.search(text):
        raise too_deep
    repairs = min(_MOST_REPAIRS, 5_000_000 // (len(text) + 1))
    while True:
        try:
            return tomllib.loads(text)
        except RecursionError:
            raise too_deep from None
        except tomllib.TOMLDecodeError as error:
            where, lines = _WHERE.fullmatch(str(error)), text.rstrip("\n").split("\n")
            cause, number = where.groups() if where else (str(error), None)
            at = min(int(number or len(lines)), len(lines)) - 1
        except ValueError:
            raise InputError("", "a number in it has thousands of digits. Shorten it.") from None
        line = lines[at]
        if repairs == 0 or len(line) > 10_000 or (repaired := _SLIP.sub(_repair, line)) == line:
            fences = [place for place, each in enumerate(lines) if _FENCE.match(each)]
            if fences and (at in fences or (at < fences[0] and "=" not in line)):
                fix = "Delete this line, the closing fence and any text outside them."
                problem = f"the study is inside a Markdown code fence. {fix}"
                raise InputError("", problem, f"line {fences[0] + 1}")
            problem = f"{line.strip()!r:.90} is not valid TOML ({cause:.90}). {_fix(line, cause)}"
            raise InputError("", problem, f"line {at + 1}")
        lines[at], repairs = repaired, repairs - 1
        text = "\n".join(lines)


def _repair(slip: re.Match[str]) -> str:
    if number := slip["comma"]:
        ambiguous = re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", number)
        return f' "{number}"' if ambiguous else f" {number.replace(',', '.')}"  # as text, its key refuses it
    if slip["quoted"]:
        return f'"{slip["quoted"][1:-1]}"'
    return "-" if slip["minus"] else slip[0].lower() if slip["truth"] else slip[0]


def _fix(line: str, cause: str) -> str:
    if "\\" in line:
        return "Write a path with forward slashes."
    if "twice" in cause or "overwrite" in cause:
        return "It is given twice: remove one."
    if re.search(r"\d; *\d", line):
        return "Separate values with commas, and write decimals with a point."
    if re.search(r"= *(?:[^\W\d]|[\d.,]+ *[^\W\d_eE])", line):
        return 'Put words, and numbers with a unit, in quotes: "3 m".'
    return "Write key = value, with decimals as 0.5, and close every quote and bracket."


def _check_lists(text: str) -> None:
    """[0,2, 0,4] is valid TOML for four numbers, but whoever spaced it so meant two."""
    for found in _PAIRED_LIST.finditer(text) if re.search(r"\d,\d", text) else ():
        if found[1] and re.search(r"\d,\d", listed := " ".join(re.sub("#.*", "", found[1]).split())):
            fix = "Write decimals with a point, and put a space after every comma between values."
            line = text.count("\n", 0, found.start()) + 1
            raise InputError("", f"the commas of {listed:.60} are ambiguous. {fix}", f"line {line}")


def _checked(node: Any, key: str, level: int) -> Any:
    """The same data with dates as text, or an error for what no study can mean."""
    if level > _MOST_LEVELS:
        raise InputError(f"{key:.60}", f"it nests past the limit of {_MOST_LEVELS} levels. Flatten it.")
    if isinstance(node, dict):
        return {name: _checked(each, f"{key}.{name}".lstrip("."), level + 1) for name, each in node.items()}
    if isinstance(node, list):
        return [_checked(each, key, level + 1) for each in node]
    if isinstance(node, int) and abs(node) >= 2**63:
        raise InputError(key, "this whole number is too large. Write it with an exponent, such as 1e20.")
    if isinstance(node, float) and not math.isfinite(node):
        raise InputError(key, f"{node} is out of range. Make it a finite number.")
    return node.isoformat() if isinstance(node, date | time) else node
