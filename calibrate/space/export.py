"""`[forces]`: an analysis program's export, with a row for each member, station and load case."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from members.input.errors import InputError, folded, suggest
from members.input.units import bare_unit
from members.loading.actions import actions
from members.tables.cells import as_text
from members.tables.column import InputColumn
from members.tables.headers import spelling, split
from members.tables.sheets import read_sheets
from members.tables.table import InputTable, whole_table

FORCES = ("N", "M", "M_weak", "V")
_TEXTS = ("table", "sheet", "member", "station", "case", *FORCES)
_SIGNS = "+-−– "
_NO_FORCE = re.compile(r"station|step|elem|name|label|joint|stor[ey]|floor|^(?:id|no|n[óo]|node)$", re.I)
"""Headers of numbers that have no unit and are no forces."""


@dataclass(frozen=True)
class Export:
    """The keys of `[forces]`, and their table. `member`, `station` and `case` are headers."""

    path: Path
    sheet: str | None
    member: str
    station: str | None
    case: str
    forces: dict[str, str]
    """The header of each force, after any sign."""
    sums: dict[str, list[str]]
    """The alternatives of each action, each a sum of load cases."""

    @classmethod
    def of(cls, given: Mapping[str, Any], table: Path | None, sheet: str | None) -> Self:
        """From the keys of `[forces]`. With no table of its own, it reads this one of the space."""
        if not isinstance(given, Mapping):
            raise InputError("", f"{given!r:.60} is not a table of keys. Give table, member, case and so on.")
        given = given if "table" in given or not table else {"table": table, "sheet": sheet, **given}
        for key, value in given.items():
            if key not in (*_TEXTS, *actions()):
                raise InputError(key, f"this key is not known. {suggest(key, (*_TEXTS, *actions()))}")
            is_text = isinstance(value, str) or (key == "table" and isinstance(value, Path))
            if key in _TEXTS and value is not None and not (is_text and str(value).strip(_SIGNS)):
                raise InputError(key, f"{value!r:.60} is not a name. Write one in quotes.")
        for key, what in (
            ("table", "file"),
            ("member", "header of its column"),
            ("case", "header of its column"),
        ):
            if not given.get(key):
                raise InputError(key, f"this key is missing. Give the {what}.")
        forces = {force: given[force] for force in FORCES if given.get(force)}
        sums = {action: _alternatives(action, given[action]) for action in actions() if action in given}
        if not forces:
            raise InputError("", 'no force is named. Give the header of N, M or V, as in M = "M3".')
        if not sums:
            raise InputError("", 'no action is named. Give its load cases, as in dead = "DEAD + SDL".')
        headers = given["member"], given.get("station"), given["case"]
        return cls(Path(given["table"]), given.get("sheet"), *headers, forces, sums)

    @cached_property
    def table(self) -> InputTable:
        """No row is taken for a total, since the forces of one load case may well sum those of others."""
        expected = [split(header)[0] for key, header in self._headers.items() if key != "member"]
        return whole_table(read_sheets(self.path), expected, self.sheet, [split(self.member)[0]])

    @cached_property
    def columns(self) -> dict[str, InputColumn]:
        """The column that each key names."""
        columns: dict[str, InputColumn] = {}
        for key, header in self._headers.items():
            try:
                column = self.table.column(header)
            except InputError as error:
                raise error.at(f"forces.{key}") from None
            if twin := next((other for other, taken in columns.items() if taken is column), None):
                raise InputError(f"forces.{key}", f"{twin} is read from {header!r} too. Name another column.")
            columns[key] = column
        return columns

    @property
    def _headers(self) -> dict[str, str]:
        headers = {"member": self.member, "station": self.station, "case": self.case}
        headers |= {force: header.lstrip(_SIGNS) for force, header in self.forces.items()}
        return {key: header for key, header in headers.items() if header}

    def sign(self, force: str) -> float:
        return -1.0 if self.forces[force].lstrip().startswith(("-", "−", "–")) else 1.0

    @cached_property
    def rows_of(self) -> dict[str, list[int]]:
        """The rows of each member."""
        return _rows_by_member(self.table, self.columns["member"])

    @cached_property
    def load_cases(self) -> list[str]:
        """The load case of each row."""
        return list(map(as_text, self.columns["case"].cells))

    def members_called(self, names: Sequence[str]) -> list[str | None]:
        """Each name as the export spells it, whatever its letter case and spaces; None if it is absent."""
        spellings = defaultdict(list)
        for member in self.rows_of:
            spellings[folded(member)].append(member)
        alike = {key: members[0] for key, members in spellings.items() if len(members) == 1}
        return [name if name in self.rows_of else alike.get(folded(name)) for name in names]

    def is_same(self, table: InputTable) -> bool:
        return (table.path.resolve(), table.sheet) == (self.path.resolve(), self.table.sheet)

    def names_only(self) -> InputTable:
        """A table of the members, for a study that has none."""
        names = replace(self.columns["member"], name="name")
        return replace(self.table, columns=(names,)).picked([rows[0] for rows in self.rows_of.values()])

    def one_row_each(self, table: InputTable, keys: Collection[str]) -> InputTable:
        """The table of members within an export that serves as both. It has the columns of these `keys`, and
        the labels that never change within a member. A value may stand in any one of a member's rows."""
        assert table.name_column
        members, inputs = _rows_by_member(table, table.name_column).values(), set(map(spelling, keys))
        taken = [column.header for key, column in self.columns.items() if key != "member"]
        columns = []
        for column in (column for column in table.columns if column.header not in taken):
            filled = [[row for row in rows if column.cells[row] is not None] or rows for rows in members]
            changes = [row for rows in filled for row in rows if column.cells[row] != column.cells[rows[0]]]
            is_input = spelling(column.name) in inputs
            if changes and is_input and column is not table.name_column:
                problem = "an earlier row of this member has another value. Give a member one value."
                raise InputError(column.header, problem, table.place(changes[0]))
            if is_input or not (changes or (column.unit and may_be_force(column))):
                columns.append(replace(column, cells=[column.cells[rows[0]] for rows in filled]))
        return replace(table, columns=tuple(columns), rows=[table.rows[rows[0]] for rows in members])


def _alternatives(action: str, given: Any) -> list[str]:
    """The sums of one action as text. A load case that has a number for a name may be given as a number."""
    sums = list(given) if isinstance(given, list | tuple) else [given]
    if not sums or any(type(each) not in (str, int) for each in sums):
        raise InputError(
            action, 'it takes load cases. Write a sum such as "A + B", or a list of alternatives.'
        )
    return list(dict.fromkeys(str(each).strip() for each in sums))


def _rows_by_member(table: InputTable, names: InputColumn) -> dict[str, list[int]]:
    """An empty cell repeats the name above it."""
    rows, member = defaultdict(list), ""
    for row, cell in enumerate(names.cells):
        member = as_text(cell) or member
        if not member:
            raise InputError(names.header, "this cell is empty. Give the member's name.", table.place(row))
        rows[member].append(row)
    return dict(rows)


def may_be_force(column: InputColumn) -> bool:
    """Whether a column holds numbers, unless its unit or its header shows that they are something else."""
    if not column.numeric or column.header.startswith("#"):
        return False
    try:
        return bare_unit(column.unit).startswith("kN") if column.unit else not _NO_FORCE.search(column.name)
    except InputError:
        return True
