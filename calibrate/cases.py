"""The cases of a study as columns. A record for one of them is made when somebody asks for it.

A block is one `Case` that stands for many, as a stack does for members. Its dicts, lists, checks and modes
are those of each of its cases, and end in columns: an array with an entry a case, or else a value that all
of them share. In an array of floats, what is not finite stands for None.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import chain
from typing import Any, NamedTuple, Self, TypeVar, overload

import numpy as np

from codes import Array
from members.core.verification import column
from reports.records.checks import Check
from reports.records.message import Message
from reports.records.results import Case, Mode

T = TypeVar("T")
Getter = Callable[[Case], Any]
"""It picks a column from a block."""

RECORDS = (Case, Check, Mode)
TEXTS = {str, Message, type(None)}
_AT_ONCE = 5000


class Block(NamedTuple):
    """Cases of one shape. Their `rows` are in rising order."""

    case: Case
    rows: Array


@dataclass(frozen=True, eq=False, repr=False)
class Cases(Sequence[Case]):
    """Blocks, in the order of their first rows, which together have each row once."""

    blocks: tuple[Block, ...]

    @classmethod
    def of(cls, cases: Sequence[Case]) -> "Cases":
        if isinstance(cases, Cases):
            return cases
        parts = alike(map(_shape, cases))
        return cls(tuple(Block(_joined([cases[row] for row in rows]), np.array(rows)) for rows in parts))

    @classmethod
    def merged(cls, parts: Iterable[tuple["Cases", Array]]) -> Self:
        """From parts, each with the rows that it has in the whole."""
        blocks = [Block(case, rows[of_block]) for cases, rows in parts for case, of_block in cases.blocks]
        return cls(tuple(sorted(blocks, key=lambda block: block.rows[0])))

    def __len__(self) -> int:
        return len(self._homes)

    @overload
    def __getitem__(self, index: int) -> Case: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Case]: ...
    def __getitem__(self, index: int | slice) -> Case | Sequence[Case]:
        rows = range(len(self))[index]
        if isinstance(rows, range):
            return self.pick(rows)
        return self[rows : rows + 1][0]

    def __iter__(self) -> Iterator[Case]:
        return chain.from_iterable(chunk.per_case(unstack) for chunk in self.chunks())

    def pick(self, rows: Iterable[int]) -> list[Case]:
        """The records of some of the cases."""
        return self._some(np.fromiter(rows, int)).per_case(unstack)

    def per_case(self, function: Callable[[Case, int], Sequence[T]]) -> list[T]:
        """What a `function` of a block and its size gives for each case."""
        return self._filled(lambda case, size: objects(function(case, size)), object).tolist()

    def chunks(self) -> Iterator["Cases"]:
        """The cases, a few thousand at a time."""
        for start in range(0, len(self), _AT_ONCE):
            yield self._some(np.arange(start, min(start + _AT_ONCE, len(self))))

    def _some(self, rows: Array) -> "Cases":
        homes, blocks = self._homes[rows], []
        for home in np.unique(homes):
            (case, of_block), places = self.blocks[home], np.flatnonzero(homes == home)
            blocks.append(Block(part(case, np.searchsorted(of_block, rows[places])), places))
        return Cases(tuple(blocks))

    def _filled(self, function: Callable[[Case, int], Array], kind: type) -> Array:
        filled: Array = np.empty(len(self), kind)
        for case, rows in self.blocks:
            filled[rows] = function(case, len(rows))
        return filled

    def column(self, get: Getter) -> Array:
        """One figure of every case, as the Python objects that its record would hold."""
        return self._filled(lambda case, size: objects(unstack(get(case), size)), object)

    def numbers(self, get: Getter) -> Array:
        """The same as floats, with NaN for None."""
        return self._filled(lambda case, _: floats(get(case)), float)

    def has(self, get: Getter) -> bool:
        """Whether any case has something there."""
        columns = (get(case) for case, _ in self.blocks)
        return any(each not in (None, "") for cells in columns for each in unstack(cells, np.size(cells)))

    def keys(self, get: Callable[[Case], Iterable[T]]) -> list[T]:
        """Those of a dict of the cases, as they are met."""
        return list(dict.fromkeys(key for case, _ in self.blocks for key in get(case)))

    def changed(self, change: Callable[[Case, Array], Case]) -> "Cases":
        """With each block made anew from itself and its rows."""
        return Cases(tuple(Block(change(case, rows), rows) for case, rows in self.blocks))

    @cached_property
    def levels(self) -> Array:
        """β, or else its bound; NaN for a case that has neither."""
        betas = self.numbers(lambda case: case.beta)
        return np.where(np.isnan(betas), self.numbers(lambda case: case.beta_bound), betas)

    @property
    def failed(self) -> Array:
        return self.numbers(lambda case: case.status == "failed") > 0

    @cached_property
    def _homes(self) -> Array:
        """The block of each row."""
        homes = np.empty(sum(len(rows) for _, rows in self.blocks), np.int32)
        for home, (_, rows) in enumerate(self.blocks):
            homes[rows] = home
        return homes


def utilisation(case: Case) -> Any:
    """Of a case or a block: that of the governing check, and none where a check has no capacity at all."""
    if not case.checks:
        return None
    return _as_column(reduce(np.maximum, (floats(check.utilisation) for check in case.checks)))


def passed(case: Case) -> Any:
    """Of a case or a block: whether it was checked and passes, and None if it has no checks."""
    if not case.checks:
        return None
    passes = (np.asarray(check.passed, bool) for check in case.checks)
    return _as_column(reduce(np.logical_and, passes, np.asarray(case.not_checked == "")))


def _as_column(values: Array) -> Any:
    return values if np.ndim(values) else unstack(np.asarray(values), 1)[0]


def alike(shapes: Iterable[Hashable]) -> list[list[int]]:
    """The positions of each different shape, in the order in which they are met."""
    positions = defaultdict(list)
    for position, shape in enumerate(shapes):
        positions[shape].append(position)
    return list(positions.values())


def objects(values: Sequence[Any]) -> Array:
    """An array that holds the values as they are, even lists."""
    return np.fromiter(values, object, len(values))


def floats(values: Any) -> Array:
    """A column of numbers, with NaN for None."""
    if isinstance(values, np.ndarray) and values.dtype.kind == "f":
        return np.where(np.isfinite(values), values, np.nan)
    return np.asarray(values, float)


def gathered(values: Sequence[Any]) -> Any:
    """One value a case, as the smallest column that gives them back."""
    kinds = set(map(type, values))
    if kinds <= TEXTS and len(set(values)) == 1:
        return values[0]
    if kinds <= {float, np.float64, type(None)}:
        numbers = np.array(values, float)
        if all(values[row] is None for row in np.flatnonzero(~np.isfinite(numbers)).tolist()):
            return numbers
    return objects(values)


def from_stack(value: Any) -> Any:
    """A figure of a stack of members as a column. A tuple of them becomes a list."""
    if isinstance(value, Message):
        return value
    if isinstance(value, tuple):
        return list(map(from_stack, value))
    return column(value, 1)[0] if np.size(value) == 1 else np.asarray(value)


def part(node: Any, rows: Array) -> Any:
    """Some of the cases of a block, or of anything within it."""
    if isinstance(node, np.ndarray):
        return node[rows]
    if isinstance(node, dict):
        return {key: part(each, rows) for key, each in node.items()}
    if isinstance(node, list | tuple):
        return type(node)(part(each, rows) for each in node)
    return type(node)(**part(fields_of(node), rows)) if isinstance(node, RECORDS) else node


def unstack(node: Any, size: int) -> list[Any]:
    """A block, or anything within it, as one plain value a case."""
    if isinstance(node, np.ndarray):
        return column(node, size)
    if isinstance(node, dict):
        return [dict(zip(node, row, strict=False)) for row in unstack(tuple(node.values()), size)]
    if isinstance(node, list | tuple):
        rows = zip(*(unstack(each, size) for each in node), strict=True) if node else [()] * size
        return list(map(type(node), rows))
    if isinstance(node, RECORDS):
        return [type(node)(**each) for each in unstack(fields_of(node), size)]
    return [node] * size


def fields_of(record: Any) -> dict[str, Any]:
    return {name: getattr(record, name) for name in record.__slots__}


def _shape(case: Case) -> Hashable:
    tables = (case.inputs, case.labels, case.values, case.alpha, case.importance, case.design_point)
    modes = tuple((name, tuple(mode.factors), tuple(mode.psi)) for name, mode in case.modes.items())
    return *map(tuple, tables), modes, tuple(check.name for check in case.checks)


def _joined(records: Sequence[Any]) -> Any:
    """Records of one shape as a block."""

    def field(name: str, values: list[Any]) -> Any:
        if name == "checks":
            return tuple(map(_joined, zip(*values, strict=True)))
        if not isinstance(values[0], dict):
            return gathered(values)
        join = _joined if name == "modes" else gathered
        return {key: join([each[key] for each in values]) for key in values[0]}

    kind = next(each for each in RECORDS if isinstance(records[0], each))
    return kind(**{name: field(name, [getattr(each, name) for each in records]) for name in kind.__slots__})
