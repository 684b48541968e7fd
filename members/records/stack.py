"""Many cases as one member whose numbers are arrays.

Floats that differ between the cases become arrays with one entry a case; floats that agree stay
floats. Anything else (a code's name, a count of bars, a missing value) decides which formulas apply,
so cases that differ in it go into separate stacks. Records, dataclasses, dicts and tuples are
followed inward.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from copy import copy
from dataclasses import is_dataclass
from functools import cache
from typing import Any, TypeVar

import numpy as np
from scipy.optimize.elementwise import find_root

from codes import Array
from members.records.record import Record, assign

T = TypeVar("T")

_SINGLE = {type(None), float, str, np.float64}


def stackable(records: Sequence[Record]) -> list[list[int]]:
    """The positions of the records, in groups that `stack` can join."""
    groups = defaultdict(list)
    for position, record in enumerate(records):
        groups[_outline(record), record.shared_work()].append(position)
    return list(groups.values())


def stack(nodes: Sequence[T]) -> T:
    """One record that stands for all of a stackable group."""
    first: Any = nodes[0]
    if isinstance(first, float):
        return first if nodes.count(first) == len(nodes) else np.array(nodes)  # type: ignore[return-value]
    if isinstance(first, Record):
        fields = [vars(node) for node in nodes]
        return assign(first, {name: stack([each[name] for each in fields]) for name in _fields(type(first))})
    if isinstance(first, dict):
        return {key: stack([node[key] for node in nodes]) for key in first}  # type: ignore
    if isinstance(first, tuple):
        return tuple(stack(column) for column in zip(*nodes, strict=True))  # type: ignore[return-value]
    return first


def take(node: T, rows: Any) -> T:
    """Some cases of a stack, with whatever it has cached. One row gives a plain, single case."""
    return taker(node)(rows)


def taker(node: T) -> Callable[[Any], T]:
    """`take` for a stack that is taken from again and again: the way to its arrays is found once."""
    return _taker(node) or (lambda _: node)


def _taker(node: Any) -> Callable[[Any], Any] | None:
    """None for what holds no array, and so is shared."""
    if isinstance(node, np.ndarray):
        if node.ndim > 1:
            raise TypeError("A stack holds one number a case; keep further axes in a tuple.")
        return node.__getitem__ if node.ndim else None
    parts = _contents(node)
    takers = {
        key: found for key, part in parts.items() if type(part) not in _SINGLE and (found := _taker(part))
    }
    if not takers:
        return None

    def taken(rows: Any) -> Any:
        changed = parts | {key: each(rows) for key, each in takers.items()}
        if isinstance(node, dict):
            return changed
        if isinstance(node, tuple):
            return getattr(node, "_make", tuple)(changed.values())
        clone = copy(node) if isinstance(node, Record) else object.__new__(type(node))
        object.__setattr__(clone, "__dict__", changed)
        return clone

    return taken


def _contents(node: Any) -> dict[Any, Any]:
    """What a record, a dataclass, a dict or a tuple holds. Anything else holds nothing."""
    if isinstance(node, dict | tuple):
        return dict(enumerate(node) if isinstance(node, tuple) else node)
    if isinstance(node, Record):
        return {key: part for key, part in vars(node).items() if key not in node.UNCOPIED}
    return dict(vars(node)) if is_dataclass(node) and hasattr(node, "__dict__") else {}


def shape_of(node: Any) -> tuple[int, ...]:
    """The shape of the arrays in a stack, which is () where its cases do not differ."""
    if isinstance(node, np.ndarray):
        return node.shape
    return np.broadcast_shapes(*map(shape_of, _contents(node).values()))


def solve(function: Callable[[T, Array], Array], cases: T, low: Array, high: Array) -> Array:
    """For each case, the x between `low` and `high` at which `function(case, x)` is zero, or NaN."""
    shape = np.broadcast(function(cases, low), low, high).shape  # also fills the caches that `take` keeps
    rows, some = np.arange(shape[0] if shape else 1), taker(cases)
    root = find_root(
        lambda x, rows: function(some(rows.astype(int)), x),
        (low, high),
        args=(rows,),
        tolerances={"xrtol": 1e-11},
    )
    return np.where(root.success, root.x, np.nan).reshape(shape)[()]


@cache
def _fields(record: type[Record]) -> tuple[str, ...]:
    return tuple(name for name in record.model_fields if name not in record.LABELS)


def _outline(node: Any) -> Hashable:
    """All of a record but its floats."""
    if isinstance(node, Record):
        fields = vars(node)
        kind, items = type(node), [fields[name] for name in _fields(type(node))]
    elif isinstance(node, dict):
        kind, items = tuple(node), node.values()  # type: ignore[assignment]
    elif isinstance(node, tuple):
        kind, items = tuple, node  # type: ignore[assignment]
    else:
        return float if isinstance(node, float) else node
    return kind, *[
        item if item is None else float if type(item) is float else _outline(item) for item in items
    ]
