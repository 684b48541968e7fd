"""Cases as lines of JSON, written a column at a time."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, BinaryIO

import numpy as np
from pydantic_core import to_json

from calibrate.cases import RECORDS, TEXTS, Cases, fields_of, unstack
from codes import Array
from reports.records.results import Case

Append = Callable[[BinaryIO, Iterable[Callable[[], bytes]]], None]
"""`append`, or workers that do the same."""

as_json = partial(to_json, inf_nan_mode="null", fallback=lambda array: array.tolist())


def append(file: BinaryIO, texts: Iterable[Callable[[], bytes]]) -> None:
    file.writelines(text() for text in texts)


def texts(
    cases: Cases, lines: Callable[[Case, int], list[bytes]], separator: bytes
) -> Iterator[Callable[[], bytes]]:
    """The `lines` of all the cases with a separator between them, in parts that are yet to be made."""
    for number, chunk in enumerate(cases.chunks()):
        yield partial(_text, chunk, lines, separator, number > 0)


def _text(cases: Cases, lines: Callable[[Case, int], list[bytes]], separator: bytes, goes_on: bool) -> bytes:
    of_cases = cases.per_case(lines)
    return separator.join([b"", *of_cases] if goes_on else of_cases)


def json_lines(block: Case, size: int) -> list[bytes]:
    """What `as_json` gives for the record of each case."""
    pieces = list(_pieces(block, size))
    line = b"".join(each.replace(b"%", b"%%") if isinstance(each, bytes) else b"%b" for each in pieces)
    columns = [each for each in pieces if isinstance(each, list)]
    return [line % row for row in (zip(*columns, strict=True) if columns else [()] * size)]


def is_numeric(column: Any) -> bool:
    return isinstance(column, np.ndarray) and column.ndim == 1 and column.dtype.kind in "fiub"


def numbers_as_json(column: Array) -> list[bytes]:
    """Ten times as fast as Python's own formatting, and with as few digits."""
    return as_json(column.tolist())[1:-1].split(b",")


def _each_as_json(values: list[Any]) -> list[bytes]:
    if TEXTS.issuperset(map(type, values)):  # each is then on a line of its own
        return as_json(values, indent=0)[2:-2].split(b",\n")
    return list(map(as_json, values))


def _pieces(node: Any, size: int) -> Iterator[bytes | list[bytes]]:
    """The text that all the cases share, with a list wherever each has its own."""
    node = fields_of(node) if isinstance(node, RECORDS) else node
    if isinstance(node, np.ndarray):
        yield numbers_as_json(node) if is_numeric(node) else _each_as_json(unstack(node, size))
    elif isinstance(node, dict):
        yield b"{"
        for number, (key, each) in enumerate(node.items()):
            yield (b"," if number else b"") + as_json({key: 0})[1:-2]
            yield from _pieces(each, size)
        yield b"}"
    elif isinstance(node, list | tuple):
        yield b"["
        for number, each in enumerate(node):
            yield b"," if number else b""
            yield from _pieces(each, size)
        yield b"]"
    else:
        yield as_json(node)
