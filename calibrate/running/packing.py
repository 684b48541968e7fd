"""Columns of cases as JSON that gives them back exactly, and is quick to write: numbers go as bytes."""

from base64 import b64decode, b64encode
from typing import Any

import numpy as np
from pydantic_core import from_json, to_json

from calibrate.cases import RECORDS, Block, Cases, fields_of, objects
from reports.records.message import Message
from reports.records.results import Histogram

_RECORDS = {each.__name__: each for each in (*RECORDS, Histogram)}
_CONTAINERS: dict[str, Any] = {"objects": objects, "list": list, "tuple": tuple, "dict": dict}
_PLAIN = {str, float, int, bool, type(None)}


def packed(cases: Cases) -> bytes:
    return to_json(_packed(cases.blocks), inf_nan_mode="constants", fallback=lambda number: number.item())


def unpacked(text: bytes) -> Cases:
    try:
        return Cases(tuple(Block(*each) for each in _unpacked(from_json(text))))
    except (AttributeError, LookupError, TypeError) as error:
        raise ValueError("These are no packed cases.") from error


def _packed(node: Any) -> Any:
    """Whatever has parts becomes [its kind, its parts]."""
    if isinstance(node, np.ndarray):
        if node.dtype == object:
            return ["objects", _parts(node.tolist())]
        return [node.dtype.str, b64encode(node.tobytes()).decode()]
    if isinstance(node, Message):
        return ["message", _parts([node.template, dict(node.values), node.plural])]
    if isinstance(node, list | tuple):
        return ["list" if isinstance(node, list) else "tuple", _parts(list(node))]
    if isinstance(node, dict):
        return ["dict", _parts(list(node.items()))]
    if type(node) in _RECORDS.values():
        return [type(node).__name__, _parts(list(fields_of(node).items()))]
    return node


def _parts(parts: list[Any]) -> list[Any]:
    return parts if _PLAIN.issuperset(map(type, parts)) else list(map(_packed, parts))


def _unpacked(node: Any) -> Any:
    if not isinstance(node, list):
        return node
    kind, parts = node
    if isinstance(parts, str):
        return np.frombuffer(b64decode(parts), kind)
    parts = list(map(_unpacked, parts))
    if kind == "message":
        return Message(*parts)
    if kind in _RECORDS:
        return _RECORDS[kind](**dict(parts))
    return _CONTAINERS[kind](parts)
