"""The sheet that records the run: its seed, its versions and its study as TOML."""

import json
import re
from collections.abc import Iterator
from typing import Any

from reports.language import say
from reports.records.results import Results
from reports.render.document import Block, Fact, Facts, Page, Text

_MOST_LINES, _LONGEST_LINE = 400, 6000


def sheet(results: Results) -> Page:
    run = {say("Analysis"): results.analysis, say("Method"): results.method, say("Seed"): str(results.seed)}
    blocks: list[Block] = [
        Facts(say("Run"), [Fact(label, value) for label, value in run.items() if value]),
        Facts(say("Versions"), [Fact(name, version) for name, version in results.versions.items()]),
        Text(say("Study"), "heading"),
    ]
    lines = list(toml(results.study or {}))
    if not lines:
        blocks.append(Text(say("The analysis was called from Python, with no study file.")))
    blocks += [Text(line[:_LONGEST_LINE] or " ", "code") for line in lines[:_MOST_LINES]]
    if len(lines) > _MOST_LINES or any(len(line) > _LONGEST_LINE for line in lines):
        blocks.append(Text(say("The study is too long to show whole. It is in results.json."), "note"))
    return Page(say("Record"), say("Record of the run"), blocks)


def toml(table: dict[str, Any], path: str = "") -> Iterator[str]:
    """The lines of a study file that holds `table`."""
    sections = []
    for key, value in table.items():
        rows = isinstance(value, list | tuple) and value and all(isinstance(each, dict) for each in value)
        if rows and not path:
            sections += [(f"[[{_key(key)}]]", f"{_key(key)}[].", each) for each in value]
        elif isinstance(value, dict) and (not path or path.endswith("[].")):
            name = path.replace("[]", "") + _key(key)
            sections += [(f"[{name}]", f"{name}.", value)] if value else []
        elif value is not None:
            yield f"{_key(key)} = {_inline(value)}"
    for header, inner, section in sections:
        yield from ("", header)
        yield from toml(section, inner)


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _inline(key)


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (f"{_key(key)} = {_inline(each)}" for key, each in value.items() if each is not None)
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_inline, value))}]"
    return json.dumps(value, ensure_ascii=False, default=str).replace("\x7f", "\\u007f")
