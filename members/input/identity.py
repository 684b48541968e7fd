"""A digest of a user's own Python object, so that a run is not resumed with a different one."""

import hashlib
import pickle
from collections.abc import Iterator
from functools import partial
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any


def digest(thing: Any) -> str:
    """It changes with a function's code, and with the data and the functions of its module that it uses."""
    home = getattr(getattr(thing, "func", thing), "__module__", None)
    return hashlib.sha256(b"\0".join(_pieces(thing, home, {}))).hexdigest()


def _pieces(node: Any, home: str | None, seen: dict[int, Any]) -> Iterator[bytes]:
    parts = _parts(node, home)
    if parts is None:
        yield _whole(node)
    elif id(node) not in seen:
        seen[id(node)] = node
        for part in parts:
            yield from _pieces(part, home, seen)


def _parts(node: Any, home: str | None) -> list[Any] | None:
    if isinstance(node, FunctionType) and node.__module__ == home:
        used = [node.__globals__.get(name) for name in _names(node.__code__)]
        held = [cell.cell_contents for cell in node.__closure__ or ()]
        return [node.__code__, node.__defaults__, node.__kwdefaults__, *held, *used]
    if isinstance(node, CodeType):
        return [node.co_code, node.co_names, node.co_varnames, *node.co_consts]
    if isinstance(node, MethodType):
        return [node.__func__, node.__self__]
    if isinstance(node, partial):
        return [node.func, node.args, node.keywords]
    if isinstance(node, dict | list | tuple):
        return list(node.items() if isinstance(node, dict) else node)
    if isinstance(node, set | frozenset):
        return sorted(node, key=repr)
    if type(node).__module__ == home and hasattr(node, "__dict__"):
        return [vars(node), *(each for each in vars(type(node)).values() if isinstance(each, FunctionType))]
    return None


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names(inner)


def _whole(node: Any) -> bytes:
    if isinstance(node, ModuleType | FunctionType | type):
        return node.__name__.encode()
    try:
        return pickle.dumps(node)
    except Exception:  # whatever holds a file, a lock or a connection
        return type(node).__name__.encode()
