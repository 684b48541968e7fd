"""The cases as a flat table, for `cases.csv` and for pandas."""

import codecs
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import chain, groupby, repeat
from operator import attrgetter
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np

from calibrate.cases import Cases, Getter, passed, unstack, utilisation
from calibrate.columnar import Columnar
from calibrate.output.lines import Append, append, as_json, is_numeric, numbers_as_json, texts
from reports.records.results import Case, Mode

if TYPE_CHECKING:
    import pandas as pd

_FIGURES = ("solution", "beta", "pf", "beta_form", "beta_error", "beta_bound", "beta_before", "method")
_FIXED = ("name", "group", "weight", "status", "message", "utilisation", "passed", "not_checked", *_FIGURES)
_FORMULA = re.compile(r"^(?=\s*[-=+@]|[\t\r])|(?<=[;\t])(?=[=@])")
"""Where a spreadsheet would start a formula, even one that splits its rows at semicolons."""
_SPECIAL = re.compile(r'[",;\t\r\n]')


def to_frame(results: Columnar) -> "pd.DataFrame":
    import pandas as pd

    runs = _runs(results)
    names = {"scenario": [name for name, cases in runs for _ in range(len(cases))]} if len(runs) > 1 else {}
    return pd.DataFrame(
        names
        | {
            name: pd.Series(np.concatenate([cases.column(get) for _, cases in runs]).tolist())
            for name, get in _columns([cases for _, cases in runs])
        }
    )


def write_csv(results: Columnar, file: BinaryIO, append: Append = append) -> None:
    """UTF-8 with the mark that Excel needs to know it."""
    runs = _runs(results)
    columns, compared = dict(_columns([cases for _, cases in runs])), len(runs) > 1
    headings = ["scenario", *columns] if compared else columns
    file.write(codecs.BOM_UTF8 + b",".join(map(_text, headings)) + b"\r\n")
    for name, cases in runs:
        lines = partial(_lines, [name] if compared else [], list(columns.values()))
        append(file, texts(cases, lines, b"\r\n"))
        file.write(b"\r\n" if cases else b"")


def _lines(first: list[str], columns: list[Getter], case: Case, size: int) -> list[bytes]:
    values = [*first, *(get(case) for get in columns)]
    return list(map(b",".join, zip(*_cells(values, size), strict=True)))


def _runs(results: Columnar) -> list[tuple[str, Cases]]:
    return [(each.name, each.columns) for each in (results, *results.scenarios)]


def _columns(runs: Sequence[Cases]) -> Iterator[tuple[str, Getter]]:
    """The columns that hold anything. A name that is taken gets its field as a prefix: `values.dead`."""
    taken = {*_FIXED, "scenario"} if len(runs) > 1 else set(_FIXED)

    def keys(get: Getter) -> list[str]:
        return list(dict.fromkeys(key for cases in runs for key in cases.keys(get)))

    def filled(columns: dict[str, Getter]) -> Iterator[tuple[str, Getter]]:
        return ((name, get) for name, get in columns.items() if any(cases.has(get) for cases in runs))

    def entries(field: str, prefixed: bool = False) -> Iterator[tuple[str, Getter]]:
        for key in keys(attrgetter(field)):
            name = f"{field}.{key}" if prefixed else key
            while name in taken:
                name = f"{field}.{name}"
            taken.add(name)
            yield name, partial(_entry, attrgetter(field), key)

    inputs = list(entries("inputs"))
    yield "name", attrgetter("name")
    yield from chain(filled({"group": attrgetter("group")}), entries("labels"), inputs)
    yield from filled({name: attrgetter(name) for name in ("weight", "status", *_FIGURES)})
    if checks := keys(_utilisations):
        yield from (("utilisation", utilisation), ("passed", passed))
    yield from filled({"not_checked": attrgetter("not_checked")})
    for name in checks if len(checks) > 1 else ():
        yield f"utilisation.{name}", partial(_entry, _utilisations, name)
    yield from entries("values")
    for mode in keys(attrgetter("modes")):
        figures = ("beta", "beta_bound", "solution")
        yield from filled({f"modes.{mode}.{field}": partial(_of_mode, mode, field) for field in figures})
        for field in ("factors", "psi"):
            for key in keys(table := partial(_of_mode, mode, field)):
                yield f"modes.{mode}.{field}.{key}", partial(_entry, table, key)
    yield from chain(entries("alpha", True), entries("design_point", True))
    if "member" not in taken and any(cases.has(_member_of_several) for cases in runs):
        yield "member", attrgetter("member")
    yield "message", attrgetter("message")


def _member_of_several(case: Case) -> Any:
    """The member of each case of a block, where that is not just the case's name."""
    return "" if np.all(case.member == case.name) else case.member


def _entry(table: Getter, key: str, case: Case) -> Any:
    return table(case).get(key)


def _utilisations(case: Case) -> dict[str, Any]:
    return {check.name: check.utilisation for check in case.checks}


def _of_mode(name: str, field: str, case: Case) -> Any:
    return getattr(case.modes.get(name) or Mode(), field)


def _cells(columns: list[Any], size: int) -> Iterator[Iterable[bytes]]:
    """The text of each column. Neighbouring columns of floats are written as one, which is quicker."""
    for are_floats, run in groupby(columns, lambda each: is_numeric(each) and each.dtype.kind == "f"):
        if are_floats:
            yield as_json(np.column_stack(list(run)).tolist())[2:-2].replace(b"null", b"").split(b"],[")
            continue
        for each in run:
            if is_numeric(each):
                yield numbers_as_json(each)
            elif isinstance(each, np.ndarray | list):
                yield map(_cell, unstack(each, size))
            else:
                yield repeat(_cell(each), size)


def _cell(value: Any) -> bytes:
    if isinstance(value, str):
        return _text(value)
    text = as_json(value)
    return b"" if text == b"null" else _text(text.decode()) if text[:1] in b'[{"' else text


@lru_cache(maxsize=1024)
def _text(text: str) -> bytes:
    """An apostrophe keeps a spreadsheet from taking a user's text for a formula."""
    if not text[:1].isalnum() or ";" in text or "\t" in text:
        text = _FORMULA.sub("'", text)
    return ('"' + text.replace('"', '""') + '"' if _SPECIAL.search(text) else text).encode()
