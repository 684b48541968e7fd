"""The cases of a space with their members, of which as few as possible are built.

Cases are of one kind if they differ in plain numbers alone (see `Template.numbers`). The first of each kind
is built. The others are that member with their own numbers, which its `refusals` validate all at once.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from calibrate.cases import Block, Cases, gathered
from calibrate.space.row import Row, Rows
from calibrate.space.template import Template
from codes import Array
from members.core.member import Member
from members.input.errors import InputError, UnknownName
from members.records.record import Record, refused_cases
from members.records.stack import stack, stackable, take
from reports.records.results import Case

_PLAIN = {float, int, str, bool}


class Situation(NamedTuple):
    """One case of a space. `inputs` are what the space set, as plain data in bare units."""

    name: str
    inputs: dict[str, Any]
    labels: dict[str, Any]
    weight: float
    member: Member


@dataclass(frozen=True, eq=False)
class Situations(Sequence[Situation]):
    """The member of a case is `members[kinds[row]]` with its `numbers`, where those are not NaN."""

    outlines: Cases
    """What is known of the cases before they are computed. They are one block."""
    members: list[Member]
    kinds: Array
    numbers: dict[str, Array]

    @classmethod
    def of(cls, cases: Sequence[Case], members: list[Member]) -> Self:
        """From members that are built already."""
        return cls(Cases.of(cases), members, np.arange(len(members)), {})

    @classmethod
    def built(cls, template: Template, rows: Rows, fixed: Mapping[str, Any]) -> Self:
        """Every case is validated. The error is that of the first one that is refused."""
        changes = {key: each for key, each in rows.changes.items() if key not in fixed}
        numbers = {key: _floats(each) for key, each in changes.items() if key in template.numbers}
        members, kinds = list[Member](), np.empty(len(rows), np.intp)

        def build(row: int) -> Member:
            return _built(template, rows[row], fixed)

        refused = min(rows.errors, default=len(rows)) * rows.each
        for alike in _of_one_kind(changes, numbers, len(rows)):
            if (first := alike[0]) >= refused:
                break
            kinds[alike] = len(members)
            members.append(build(first))
            own = {key: each[alike[1:]] for key, each in numbers.items() if not np.isnan(each[first])}
            refused = min([refused, *_refused_rows(members[-1], own, alike[1:])])
        if refused < len(rows):
            build(refused)  # which raises, in the words that the case would get by itself
            raise AssertionError(f"{template.cls.__name__} is validated differently in a space.")

        found = cls(Cases(()), members, kinds, numbers)
        inputs = {key: found._inputs(key, each, key in fixed) for key, each in rows.changes.items()}
        case = Case(
            name=rows.names, member=rows.member, inputs=inputs, labels=rows.labels, weight=rows.weights
        )
        return replace(found, outlines=Cases((Block(case, np.arange(len(rows))),)))

    def __len__(self) -> int:
        return len(self.kinds)

    def __getitem__(self, row: int) -> Situation:  # type: ignore[override]
        case = self.outlines[row]
        return Situation(case.name, case.inputs, case.labels, case.weight, self.member(row))

    @property
    def outline(self) -> Case:
        """The block of all the cases."""
        return self.outlines.blocks[0].case

    def member(self, row: int) -> Member:
        own = {key: float(each[row]) for key, each in self.numbers.items() if not np.isnan(each[row])}
        return self.members[self.kinds[row]].varied(own) if own else self.members[self.kinds[row]]

    def stackable(self) -> list[Array]:
        """The rows, in groups that `stack` can join."""
        groups = np.empty(len(self.members), np.intp)
        for number, kinds in enumerate(stackable(self.members)):
            groups[kinds] = number
        return _parted(groups[self.kinds])

    def stack(self, rows: Array) -> Member:
        kinds, places = np.unique(self.kinds[rows], return_inverse=True)
        member, own = take(stack([self.members[kind] for kind in kinds]), places), {}
        for key, each in self.numbers.items():
            if not (empty := np.isnan(each[rows])).all():
                values = np.where(empty, getattr(member, key), each[rows])
                own[key] = float(values[0]) if (values == values[0]).all() else values
        return member.varied(own)

    def _inputs(self, key: str, values: Array, fixed: bool) -> Any:
        """As JSON can hold them, with what an empty cell stands for."""
        if _PLAIN.issuperset(map(type, values)):
            return gathered(values)
        return gathered(
            [
                plain(_own(self.member(row), key) if value is None and not fixed else value)
                for row, value in enumerate(values)
            ]
        )


def plain(value: Any) -> Any:
    """A value as JSON can hold it."""
    if isinstance(value, Record):
        value = value.given()
    if isinstance(value, Mapping):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    return value if value is None or isinstance(value, float | int | str) else str(value)


def _refused_rows(member: Member, numbers: Mapping[str, Array], rows: Array) -> list[int]:
    """The `rows` at which a valid member is refused once it has that row's numbers."""
    if not (numbers and len(rows)):
        return []
    with np.errstate(all="ignore"):
        refused = np.broadcast_to(refused_cases(member.varied(numbers)), len(rows))
    return rows[refused].tolist()


def _floats(values: Array) -> Array:
    """With NaN for whatever else there is."""
    return np.array([value if type(value) is float else np.nan for value in values])


def _of_one_kind(changes: dict[str, Array], numbers: dict[str, Array], size: int) -> list[Array]:
    """A value of an axis or a table is read once, so the cases that share it hold the very same object."""
    kinds = np.zeros(size, np.intp)
    for key, values in changes.items():
        marks = np.fromiter(map(id, values), np.uint64, size)
        if key in numbers:
            marks[~np.isnan(numbers[key])] = 0
        kinds = np.unique(kinds * size + np.unique(marks, return_inverse=True)[1], return_inverse=True)[1]
    return _parted(kinds)


def _parted(codes: Array) -> list[Array]:
    """The rows that have each code, in the order in which the codes are met."""
    order = np.argsort(codes, kind="stable")
    return sorted(np.split(order, np.flatnonzero(np.diff(codes[order])) + 1), key=lambda rows: rows[0])


def _built(template: Template, row: Row, fixed: Mapping[str, Any]) -> Member:
    """An error names the row or the case, unless the fault is plainly in what all the cases share."""
    if row.error:
        raise row.error
    try:
        return template.build({**row.given, **fixed})
    except InputError as error:
        shared = isinstance(error, UnknownName) and error.key not in row.changes
        raise (error if shared or not row.changes else error.at(row.place or f"case {row.name}")) from None


def _own(member: Member, key: str) -> Any:
    """What an empty cell stands for."""
    if "." in key and key not in member.parameters({}):
        name, *path = key.split(".")
        value: Any = member.statistics.get(name)
        for field in path:
            value = value.get(field) if isinstance(value, Mapping) else getattr(value, field, None)
        return value
    return member.factor[key] if key in member.factor else member.given().get(key, getattr(member, key, None))
