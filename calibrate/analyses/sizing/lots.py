"""A lot is the cases that must take one option: those of a member, or of all the members with one label."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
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


@dataclass(frozen=True)
class Building:
    """The cases of a study that is to be sized, and their lots. Each group has its template and its rows."""

    templates: list[Template]
    rows: list[Rows]
    cases: list[Unsized]
    lots: list[Lot]

    @classmethod
    def of(cls, groups: Sequence[Group], table: SizingTable) -> "Building":
        templates, rows, cases = [Template.of(each.member) for each in groups], [], list[Unsized]()
        for number, (group, template) in enumerate(zip(groups, templates, strict=True)):
            try:
                rows.append(own := Space.of(group.space).rows(template))
                if own.errors:
                    raise own.errors[min(own.errors)]
            except InputError as error:
                raise error.at(group.name and f"group {group.name!r}") from None
            members = own.member if len(own.members) else own.names
            cases += [Unsized(number, members[n], template, row.given) for n, row in enumerate(own)]
        return cls(templates, rows, cases, _lots(groups, table, cases, _labels(table.by, rows)))

    def start(self, group: int) -> int:
        """The place of a group's first case in the whole study."""
        return sum(map(len, self.rows[:group]))

    def validated(self, groups: Sequence[Group]) -> list[Member]:
        """One member of each group, with an option. Input that no option can mend is refused.

        A member that refuses only its options is no error, unless all the members of its group do.
        """
        built, refused, seen = dict[int, Member](), dict[int, InputError](), set()
        for lot in self.lots:
            for row in lot.rows.tolist():
                case = self.cases[row]
                if (case.group, case.member) in seen:
                    continue
                seen.add((case.group, case.member))
                found = _first_built(case, lot.options)
                if isinstance(found, Member):
                    built.setdefault(case.group, found)
                    continue
                name, place = (
                    groups[case.group].name,
                    self.rows[case.group][row - self.start(case.group)].place,
                )
                error = found.at(place).at(name and f"group {name!r}")
                if lot.options and not any(error.key.split(".")[0] in each.changes for each in lot.options):
                    raise error
                refused.setdefault(case.group, error)
        if lacking := refused.keys() - built.keys():
            raise refused[min(lacking)]
        return list(built.values())


NO_BARS = "no two of these bars fit the width. Give thinner bars, or a wider member."


def _first_built(case: Unsized, options: Sequence[Option]) -> Member | InputError:
    """The member with the first option that it accepts, or else why it refuses the last."""
    refusal = InputError("sizing.bar_diameters", NO_BARS)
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
        return member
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
