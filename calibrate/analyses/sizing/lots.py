"""A lot is the cases that must take one option: those of a member, or of all the members with one label."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from calibrate.analyses.sizing.lists import Option, SizingTable, Source, options_of, source_of
from calibrate.space import Group, Space, Template
from calibrate.space.row import Rows
from codes import Array
from members.core.member import Member
from members.core.structural import StructuralMember
from members.input.errors import InputError, match


class Unsized(NamedTuple):
    """A case before it has its option. `given` are the keys that its row of the space sets."""

    group: int
    member: str
    template: Template
    given: dict[str, Any]

    def value(self, key: str) -> Any:
        return self.given.get(key, self.template.given.get(key))

    def build(self, option: Option) -> Member:
        return self.template.build(self.given | option.changes)


class Lot(NamedTuple):
    rows: Array
    """The places of its cases in the whole study."""
    options: tuple[Option, ...]


class Accepted(NamedTuple):
    """A member with the first option that it accepts."""

    member: Member
    option: Option


@dataclass(frozen=True)
class Building:
    """The cases of a study that is to be sized, and their lots. Each group has its `rows`."""

    groups: Sequence[Group]
    table: SizingTable
    templates: list[Template]
    rows: list[Rows]

    @classmethod
    def of(cls, groups: Sequence[Group], table: SizingTable) -> "Building":
        """Bad input is refused, and the cases of an export that cannot govern are left out."""
        templates, rows = [Template.of(each.member) for each in groups], []
        for group, template in zip(groups, templates, strict=True):
            with _in_group(group):
                rows.append(own := Space.of(group.space).rows(template))
                if own.errors:
                    raise own.errors[min(own.errors)]
        whole = cls(groups, table, templates, rows)
        return replace(whole, rows=[whole._governing(group) for group in range(len(groups))])

    @cached_property
    def cases(self) -> list[Unsized]:
        cases = []
        for group, (template, rows) in enumerate(zip(self.templates, self.rows, strict=True)):
            members = rows.member if len(rows.members) else rows.names
            cases += [Unsized(group, members[n], template, row.given) for n, row in enumerate(rows)]
        return cases

    @cached_property
    def lots(self) -> list[Lot]:
        return _lots(self.groups, self.table, self.cases, _labels(self.table.by, self.rows))

    @cached_property
    def lot_of(self) -> list[int]:
        """The lot of each case."""
        lots = np.empty(len(self.cases), int)
        for number, lot in enumerate(self.lots):
            lots[lot.rows] = number
        return lots.tolist()

    def span(self, group: int) -> range:
        """The places of a group's cases in the whole study."""
        start = sum(map(len, self.rows[:group]))
        return range(start, start + len(self.rows[group]))

    def accepted(self, group: int) -> Iterator[Accepted]:
        """The members of a group that accept some option. Input that no option can mend is refused.

        A member that refuses only its options is no error, unless all the members of the group do.
        """
        span, refusals = self.span(group), []
        firsts = {self.cases[row].member: row for row in reversed(span)}
        for row in sorted(firsts.values()):
            options = self.lots[self.lot_of[row]].options
            found = _first_accepted(self.cases[row], options)
            if isinstance(found, Accepted):
                yield found
                continue
            refusals.append(found.at(self.rows[group][row - span.start].place))
            if options and not any(found.key.split(".")[0] in each.changes for each in options):
                raise refusals[-1]
        if len(refusals) == len(firsts):
            raise refusals[0]

    def _governing(self, group: int) -> Rows:
        """The rows of a group, less those that its space leaves out under any option that all accept."""
        space, rows, lots = Space.of(self.groups[group].space), self.rows[group], self.lots
        with _in_group(self.groups[group]):
            options = {each.option.name: each.option for each in self.accepted(group)}
        keys = {
            tuple(each.changes) for lot in {id(x.options): x for x in lots}.values() for each in lot.options
        }
        if not space.export or len(keys) > 1 or "code" in keys.pop():  # what governs may depend on the option
            return rows
        for option in options.values():
            with suppress(InputError):
                kept: Any = space.situations(self.templates[group], option.changes).outline
                lines = np.flatnonzero(np.isin(rows.names[:: rows.each].astype(str), kept.name.astype(str)))
                return replace(rows.on_lines(lines), weights=kept.weight)
        return rows


@contextmanager
def _in_group(group: Group) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.at(group.name and f"group {group.name!r}") from None


def _first_accepted(case: Unsized, options: Sequence[Option]) -> Accepted | InputError:
    """The member with the first option that it accepts, or else why it refuses the last."""
    refusal = InputError("sizing.bar_diameters", "no two of these bars fit the width. Give thinner ones.")
    for option in options:
        try:
            member = case.build(option)
        except InputError as error:
            refusal = error
            continue
        if isinstance(member, StructuralMember) and member.given_loading.at_limit:
            problem = (
                "these loads grow until each option is at its limit, so there is nothing to choose. "
                "Give the loads themselves, with no ratio and no at_limit."
            )
            raise InputError("at_limit" if member.at_limit else "load_ratio", problem)
        return Accepted(member, option)
    return refusal


def _labels(by: str | None, groups: Sequence[Rows]) -> list[Any]:
    """The label of each case, from a column of labels or of inputs. It is None where there is none."""
    if by is None:
        return [None] * sum(map(len, groups))
    columns = [rows.changes | rows.labels for rows in groups]
    key = match(by, dict.fromkeys(key for each in columns for key in each), "sizing.by")
    return [
        None if label in (None, "") else str(label).removesuffix(".0")
        for rows, own in zip(groups, columns, strict=True)
        for label in own.get(key, [None] * len(rows))
    ]


def _lots(
    groups: Sequence[Group], table: SizingTable, cases: Sequence[Unsized], labels: list[Any]
) -> list[Lot]:
    """Members that choose from different sources never share a lot."""
    rows, widths = defaultdict[Any, list[int]](list), defaultdict[Any, set[Any]](set)
    of_members: dict[tuple[int, str], Any] = {}
    for row, (case, label) in enumerate(zip(cases, labels, strict=True)):
        source, width = source_of(table, case.template, {**case.template.given, **case.given})
        member = case.group, case.member
        lot = member if label is None else label, source
        if of_members.setdefault(member, lot) != lot:
            what = table.by if of_members[member][1] == source else "their catalogue or code"
            problem = f"the cases of {case.member!r} differ in {what}. Give each member only one."
            raise InputError("sizing", problem)
        rows[lot].append(row)
        widths[lot].add(width)

    templates = {case.group: case.template for case in cases}

    @cache
    def options(group: int, source: Source, sizes: frozenset[Any]) -> tuple[Option, ...]:
        template, name = templates[group], groups[group].name
        try:
            found = options_of(table, template, source, list(sizes))
            _refuse_swept(found, Space.of(groups[group].space).swept(template))
        except InputError as error:
            raise error.under("sizing").at(name and f"group {name!r}") from None
        return tuple(found)

    lots = []
    for lot, own in rows.items():  # each group in a lot must accept the list
        lists = [options(group, lot[1], frozenset(widths[lot])) for group in {cases[x].group for x in own}]
        lots.append(Lot(np.array(own), lists[0]))
    return lots


def _refuse_swept(options: Sequence[Option], swept: Sequence[str]) -> None:
    for key in swept:
        if any(key in each.changes for each in options):
            raise InputError(
                "", f"it chooses {key}, which is also an axis of [space]. Remove it from the space."
            )
