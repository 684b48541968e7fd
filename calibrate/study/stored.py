"""Reading a stored `results.json`.

Parsing takes several times the size of the text. So a large file is read a case at a time, which needs
it as it was written: a case a line.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any, BinaryIO

from pydantic import TypeAdapter, ValidationError

from calibrate.analyses.registry import ANALYSES
from calibrate.results import Results
from calibrate.space import MOST_CASES
from members.input.errors import InputError
from members.records.record import explain
from members.tables.text import decode, read_bytes
from reports.records.results import FORMAT, Case, GroupSummary

_MOST_BYTES = 5_000_000_000
"""Room for the results of the largest space."""
_MOST_AT_ONCE = 200_000_000
_CASE = re.compile(rb' {4,8}\{"name":"')


def read(path: str | Path) -> Results:
    """The results that a `results.json` holds."""
    path = Path(path)
    try:
        if path.is_file() and path.stat().st_size > _MOST_AT_ONCE:
            with path.open("rb") as file:
                results = _large(file, path)
        else:
            results = _parsed(read_bytes(path, _MOST_AT_ONCE), path)
    except MemoryError:
        problem = "there is not enough memory to open it. Use a larger machine, or read cases.csv."
        raise InputError("", problem, str(path)) from None
    except OSError as error:
        problem = f"it cannot be read ({error.strerror}). Check its name and rights."
        raise InputError("", problem, str(path)) from None
    for each in (results, *results.scenarios):
        _check(each, path)
    return _presented(results)


def _presented(results: Results) -> Results:
    """The results with the presentation of their analysis, which is not stored, and with every situation."""
    groups, scenarios = tuple(map(_situated, results.groups)), tuple(map(_presented, results.scenarios))
    return results.changed(
        presentation=ANALYSES[results.analysis].presentation, groups=groups, scenarios=scenarios
    )


def _situated(group: GroupSummary) -> GroupSummary:
    """Early releases stored no situation, and marked a fire by a period of 0."""
    return replace(group, situation="fire") if group.situation is None and group.years == 0 else group


def _parsed(data: bytes, path: Path) -> Results:
    if not data.startswith((b"{\n", b'{"')):
        data = decode(data, path).encode()
    _check_format(data, path)
    with _explained(path):
        return _reader(Results).validate_json(data)


def _check_format(data: bytes, path: Path) -> None:
    if (format := re.search(rb'"format"\s*:\s*(\d{1,9})', data)) and int(format[1]) > FORMAT:
        problem = f"{int(format[1])} is past this release's limit of format {FORMAT}. Upgrade Calibeta."
        raise InputError("format", problem, str(path))


def _large(file: BinaryIO, path: Path) -> Results:
    """Each run of lines of cases is read by itself, and then the little that is left."""
    size = path.stat().st_size
    rest, runs, count, within = bytearray(), list[list[Case]](), 0, False
    for line in iter(partial(file.readline, _MOST_AT_ONCE), b""):
        if size > _MOST_BYTES or len(rest) >= _MOST_AT_ONCE:
            problem = (
                f"a file of {size / 1e6:,.0f} MB is past the limit: {_MOST_BYTES / 1e6:,.0f} MB as Calibeta "
                f"writes it, or else {_MOST_AT_ONCE / 1e6:,.0f} MB. Run the study again to make one."
            )
            raise InputError("", problem, str(path))
        began, within = within, bool(_CASE.match(line))
        if not within:
            rest += line
            continue
        if not began:
            _check_format(bytes(rest), path)
            runs.append([])
        if (count := count + 1) > MOST_CASES:
            raise _spoilt("cases", f"they are past the limit of {MOST_CASES:,}", path)
        with _explained(path, f"cases.{len(runs[-1]) + 1}"):
            runs[-1].append(_reader(Case).validate_json(line.rstrip(b",\r\n")))
    if within:
        raise _spoilt("cases", "it is cut short", path)
    results = _parsed(bytes(rest), path)
    if len(runs) != len(results.scenarios) + 1:
        raise _spoilt("cases", "they are not as they were written", path)
    scenarios = (replace(each, cases=tuple(run)) for each, run in zip(results.scenarios, runs, strict=False))
    return replace(results, scenarios=tuple(scenarios), cases=tuple(runs[-1]))


def _check(results: Results, path: Path) -> None:
    """Refuse parts that do not belong together, from which a report could mislead."""
    if results.analysis not in ANALYSES:
        raise _spoilt("analysis", f"there is no analysis {results.analysis!r}", path)
    if not (results.cases and results.groups):
        raise _spoilt("groups" if results.cases else "cases", "there are none", path)
    if (asked := (results.study or {}).get("analysis", results.analysis)) != results.analysis:
        raise _spoilt("analysis", f"its study asks for {asked!r}, not {results.analysis!r}", path)
    if strays := {case.group for case in results.cases} - {group.name for group in results.groups}:
        raise _spoilt("groups", f"the group {min(strays)!r} has cases but is not among them", path)


@contextmanager
def _explained(path: Path, under: str = "") -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        first = error.errors(include_input=False)[0]
        raise _spoilt(explain(error).key if first["loc"] else "", first["msg"], path).under(under) from None


def _spoilt(key: str, cause: str, path: Path) -> InputError:
    problem = f"this is not a whole results.json ({cause}). Run the study again to make one."
    return InputError(key, problem, str(path))


@cache
def _reader(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)
