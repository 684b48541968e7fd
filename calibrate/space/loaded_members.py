"""The members of a table under the forces of an export: a case for each station and alternative."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product
from math import prod
from typing import Any

import numpy as np

from calibrate.cases import objects
from calibrate.space.columns import Columns
from calibrate.space.export import Export, may_be_force
from calibrate.space.row import Rows, limit_cases
from calibrate.space.situations import Situations
from calibrate.space.stations import Stations
from calibrate.space.sums import Terms, read_sum
from calibrate.space.template import Template
from codes import Array
from codes.combinations import Situation
from members.core.member import Member
from members.core.structural import StructuralMember
from members.input.errors import InputError, some, suggest
from members.loading.actions import actions
from members.loading.effect import LoadEffect
from members.tables.cells import as_text, note
from members.tables.headers import spelling
from reports.records.message import message

_NEGLIGIBLE = 0.05
"""Compression below this share of the greatest tension does not show that the sign of N is right."""


def load_effect(template: Template, forces: Collection[str] = ()) -> LoadEffect:
    """How loads act on the member. Any of the `forces` that it cannot take is refused."""
    if not issubclass(template.cls, StructuralMember):
        problem = "a formula, or a member of your own, takes its loads from [variables]. Remove the table."
        raise InputError("forces", problem)
    effect = template.cls.EFFECT
    for force in forces:
        if force not in effect.forces:
            problem = f"{template.cls.TYPE} cannot take that force. It takes {' and '.join(effect.forces)}."
            raise InputError(f"forces.{force}", problem)
    return effect


class LoadedMembers:
    """The lines of the cases go by member, then by station, and then by alternative."""

    def __init__(self, export: Export, columns: Columns) -> None:
        self.export, self.columns = export, columns
        effect = load_effect(columns.template, export.forces)
        self.units = {force: effect.forces[force].unit for force in export.forces}
        self.keys = [effect.key(action, force) for action in export.sums for force in export.forces]
        """The keys of the member that the export gives, such as dead and dead.M."""

    @cached_property
    def members(self) -> list[str]:
        """The export's name for each row of the table of members."""
        table, file = self.columns.table, self.export.path.name
        if not table.name_column:
            fix = 'Head their column name, or give columns = { name = "Header" } in [space].'
            raise InputError("name", f"[forces] needs the names of the members. {fix}", table.source)
        names = list(map(as_text, table.name_column.cells))
        members = self.export.members_called(names)
        if lacking := [row for row, member in enumerate(members) if member is None]:
            problem = f"{file} has no forces for {some([repr(names[row]) for row in lacking])}."
            hint = suggest(names[lacking[0]], self.export.rows_of, slips=False)
            fix = f"Remove the row, or correct its name. {hint}"
            raise InputError(table.name_column.header, f"{problem} {fix}", table.place(lacking[0]))
        return [member for member in members if member]

    @cached_property
    def _terms(self) -> dict[str, dict[str, Terms]]:
        """For each action, the terms of each of its alternatives."""
        names, terms = dict.fromkeys(filter(None, self.export.load_cases)), {}
        for action, sums in self.export.sums.items():
            try:
                terms[action] = {text: read_sum(text, names) for text in sums}
            except InputError as error:
                raise error.under(f"forces.{action}").at(self.export.table.source) from None
        return terms

    @cached_property
    def _stations(self) -> Stations:
        names = (name for sums in self._terms.values() for terms in sums.values() for _, name in terms)
        return Stations(self.export, self.members, list(dict.fromkeys(names)))

    @cached_property
    def _alternatives(self) -> tuple[list[str], Array]:
        """The name of each choice among the alternatives, and the factors[choice, action, load case]."""
        load_cases, names, factors = self._stations.load_cases, [], []
        for texts in product(*self._terms.values()):
            chosen = dict(zip(self._terms, texts, strict=True))
            names.append([text for key, text in chosen.items() if len(self._terms[key]) > 1])
            sums = ({name: size for size, name in self._terms[key][text]} for key, text in chosen.items())
            factors.append([[terms.get(name, 0.0) for name in load_cases] for terms in sums])
        return [", ".join(parts) for parts in names], np.array(factors)

    @cached_property
    def _lines(self) -> tuple[Array, Array, Array, Array]:
        """For each line: its row in the table of members, its first row in the export, its name after that of
        the member, and its loads under the `keys`."""
        by_member = [self._stations.of_member[member] for member in self.members]
        stations = [station for own in by_member for station in own]
        limit_cases(len(stations) * prod(map(len, self._terms.values())), "forces")
        choices, factors = self._alternatives
        loads = np.einsum("slf,cal->scaf", self._stations.forces(stations, self.units), factors)
        names = [
            ", ".join(filter(None, (station.name, choice))) for station in stations for choice in choices
        ]
        return (
            np.repeat(range(len(by_member)), [len(own) * len(choices) for own in by_member]),
            np.repeat([min(station.rows) for station in stations], len(choices)),
            objects([name and f", {name}" for name in names]),
            loads.reshape(len(names), -1).round(10) + 0.0,  # a sum that cancels is zero, and never -0.0
        )

    def rows(self, members: Rows) -> Rows:
        """The rows of the `members`, each repeated with the forces of its lines."""
        owners, export_rows, names, loads = self._lines
        rows = members.on_lines(owners)

        def place(line: int) -> str:
            return ", with ".join(
                dict.fromkeys((rows.place(line), self.export.table.place(export_rows[line])))
            )

        return replace(
            rows,
            names=rows.names + names,
            changes=rows.changes | dict(zip(self.keys, loads.T.astype(object), strict=True)),
            place=place,
        )

    def situations(self, rows: Rows, fixed: Mapping[str, Any]) -> Situations:
        """The cases of the `rows`, less those that cannot govern. A member's cases share its weight."""
        template, (owners, _, _, loads) = self.columns.template, self._lines

        def built(kept: Array) -> Situations:
            some = rows.on_lines(lines := np.flatnonzero(kept))
            counts = np.bincount(owners[lines])[owners[lines]]
            return Situations.built(
                template, replace(some, weights=some.weights / counts.repeat(rows.each)), fixed
            )

        kept = np.zeros(len(owners), bool)
        kept[np.unique(np.column_stack([owners, loads]), axis=0, return_index=True)[1]] = True
        others = {*template.cls.flat_keys(template.given), *rows.changes}.difference(self.keys).union(fixed)
        if others & template.cls.action_keys().keys():
            return built(kept)  # a further load may act against those of the export
        is_loaded = loads.any(axis=1)
        kept &= is_loaded | (np.bincount(owners, is_loaded) == 0)[owners]
        situations = built(kept)
        if not all(map(_is_worse_with_load, situations.members)):
            return situations
        for lines in np.split(np.flatnonzero(kept), np.flatnonzero(np.diff(owners[kept])) + 1):
            kept[lines] = ~_exceeded(loads[lines])
        return built(kept)

    def warnings(self) -> Iterator[str]:
        export, loads = self.export, self._lines[-1]
        if "N" in export.forces and "dead" in export.sums:
            dead = loads[:, self.keys.index("dead")]
            if dead.max() < -_NEGLIGIBLE * dead.min():
                yield message(
                    "{file}: every member is in tension under dead load. Compression is positive here, so if "
                    'they are columns, write N = "{header}".',
                    file=export.path.name,
                    header=("-" if export.sign("N") > 0 else "") + export.columns["N"].name,
                )
        for action, sums in export.sums.items():
            if len(sums) > 1 and actions()[action].kind == "permanent":
                yield message(
                    'forces.{action} is a list, so each is tried alone. To add them, write "{sum}".',
                    action=action,
                    sum=" + ".join(sums),
                )
        yield from export.table.notes
        for force, unit in self.units.items():
            yield from export.table.doubts(export.columns[force], unit)
        yield from self._stations.warnings()

    def left_out(self, groups: Sequence["LoadedMembers"]) -> Iterator[str]:
        """Sentences on the load cases, the columns and the members that are not read. Another of the
        `groups` may read other members of the same export, or other forces of the same members."""
        export = self.export
        readers = [group for group in groups if export.is_same(group.export.table)]
        given = dict.fromkeys(export.load_cases[row] for name in self.members for row in export.rows_of[name])
        if untaken := [name for name in given if name not in self._stations.load_cases]:
            yield note(export.path, message("no action takes these load cases"), untaken, most=40)
        alike = [group.export for group in readers if set(self.members) <= set(group.members)]
        read = {column.header for other in alike for column in other.columns.values()}
        if export.is_same(self.columns.table):
            read |= {column.header for column in self.columns.table.columns}
        unread = [column for column in export.table.columns if column.header not in read]
        if forces := [column.header for column in unread if may_be_force(column)]:
            yield note(export.path, message("these columns of forces are not read"), forces, most=40)
        keys = set(map(spelling, self.columns.template.keys))
        inputs = [column.header for column in unread if spelling(column.name) in keys]
        if inputs and export.is_same(self.columns.table):
            yield note(export.path, message("these columns are read only if [space] names the table"), inputs)
        listed = {member for group in readers for member in group.members}
        if self is readers[0] and (unlisted := [name for name in export.rows_of if name not in listed]):
            what = message("these members are in no table of members, and are not checked")
            yield note(export.path, what, unlisted, most=40)


def _exceeded(loads: Array) -> Array:
    """For different sets of loads[case, action], whether all of a case's act in one sense, and another case
    has at least as much of each in that sense."""
    exceeded = np.zeros(len(loads), bool)
    for signed in (loads, -loads):
        for case in np.flatnonzero((signed >= 0).all(axis=1)):
            exceeded[case] |= (signed >= signed[case]).all(axis=1).sum() > 1
    return exceeded


def _is_worse_with_load(member: Member) -> bool:
    """Whether more load can only make the member less safe. That needs loads that are taken as given, and
    statistics that are relative to them."""
    assert isinstance(member, StructuralMember)
    stated = {field for action in actions() for field in member.stated_fields(action)}
    return (
        member.WORSE_WITH_LOAD
        and member.design_situation is Situation.PERSISTENT
        and not member.at_limit
        and stated <= {"distribution", "bias", "cov", "fractile", "years"}
    )
