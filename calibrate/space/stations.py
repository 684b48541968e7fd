"""The forces of each load case at the stations of some members, from the rows of an export."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from calibrate.space.export import Export
from codes import Array
from members.input.errors import InputError
from members.input.units import scan
from members.tables.cells import DASHES, Cell, Formatted, as_text, in_row, is_figure, note
from members.tables.column import InputColumn
from reports.records.message import message

_ENVELOPE = re.compile(r"(?:m[áa]x|m[íi]n)(?:imum|im[ao])?\.?|envelope|envoltória", re.IGNORECASE)
_COMBINATION = re.compile(r"combination|combo|combinação", re.IGNORECASE)
_NOISE = 1e-9
"""A force below this share of the largest in its column is the program's rounding, and counts as zero."""


class Station(NamedTuple):
    """A place on a member. It has one of the export's `rows` for each load case."""

    member: str
    name: str
    rows: list[int]


class Stations:
    """The stations of the `members`, with the rows of the `load_cases`. No other row is read."""

    def __init__(self, export: Export, members: Sequence[str], load_cases: Sequence[str]) -> None:
        self.export, self.table, self.load_cases = export, export.table, load_cases
        self._repeated: list[int] = []
        self._two_sided: list[int] = []
        self._refuse_envelopes(members)
        self.of_member = {member: list(self._stations(member)) for member in dict.fromkeys(members)}

    def forces(self, stations: Sequence[Station], units: Mapping[str, str]) -> Array:
        """The forces as an array[station, load case, force], with our signs and in these `units`."""
        rows = np.array([station.rows for station in stations])
        read, places = np.unique(rows, return_inverse=True)
        columns = []
        for force, unit in units.items():
            self.table.check_unit(self.export.columns[force], unit)
            values = np.array([self._force(self.export.columns[force], row, unit) for row in read.tolist()])
            values[np.abs(values) < _NOISE * np.abs(values).max()] = 0.0
            columns.append(self.export.sign(force) * values[places].reshape(rows.shape))
        return np.stack(columns, axis=-1)

    def warnings(self) -> Iterator[str]:
        used = [row for stations in self.of_member.values() for station in stations for row in station.rows]
        for what, rows in (
            (message("these rows repeat earlier ones, and were read once"), self._repeated),
            (
                message("these rows repeat a station, and were read as the far side of a point load"),
                self._two_sided,
            ),
            (
                message("these rows are combinations, so make sure that their forces have no load factors"),
                self._rows_that_say(_COMBINATION, used),
            ),
        ):
            if rows:
                yield note(self.table.path, what, [in_row(self.table.rows[row]) for row in sorted(rows)[:9]])

    def _stations(self, member: str) -> Iterator[Station]:
        """A station at a point load becomes two. A load case that has one row there serves both sides."""
        by_case: dict[str, list[int]] = {name: [] for name in self.load_cases}
        for row in self.export.rows_of[member]:
            if not (load_case := self.export.load_cases[row]):
                raise self._fault("case", row, "this cell is empty. Give the row its load case.")
            if load_case in by_case:
                by_case[load_case].append(row)
        tables = [self._rows_by_place(rows) for rows in by_case.values()]
        places = {place: rows[0] for table in tables for place, rows in table.items()}
        for load_case, table in zip(self.load_cases, tables, strict=True):
            if not table or len(table) < len(places):
                lacking = [row for place, row in places.items() if place not in table]
                row = lacking[0] if table else self.export.rows_of[member][0]
                where = f" at {self._name(row)}" if table else ""
                problem = f"the member {member!r} lacks the load case {load_case!r}{where}."
                raise self._fault("case", row, f"{problem} Add that row, with zeros if it has no forces.")
        for place, first in places.items():
            near, far = ([table[place][side] for table in tables] for side in (0, -1))
            yield Station(member, self._name(first), near)
            if far != near:
                yield Station(member, f"{self._name(first)} (2)", far)

    def _rows_by_place(self, rows: list[int]) -> dict[Cell, list[int]]:
        """The rows of one member and load case by their station. A point load gives two rows in succession,
        between other stations. Any other row that repeats a station must repeat its forces too."""
        turns = defaultdict(list)
        for turn, row in enumerate(rows):
            turns[self._place(row)].append(turn)
        by_place = {}
        for place, (first, *later) in turns.items():
            by_place[place] = [rows[first]]
            if later == [first + 1] and first > 0 and first + 2 < len(rows):
                by_place[place].append(rows[first + 1])
                self._two_sided.append(rows[first + 1])
                continue
            for turn in later:
                self._check_repeat(rows[first], rows[turn])
                self._repeated.append(rows[turn])
        return by_place

    def _check_repeat(self, first: int, row: int) -> None:
        differing = [column for column in self.table.columns if column.cells[first] != column.cells[row]]
        if not any(self.export.columns[force] in differing for force in self.export.forces):
            return
        others = [column for column in differing if column not in self.export.columns.values()]
        problem = f"this row repeats the member, station and load case of row {self.table.rows[first]}"
        fix = "Remove one." if self.export.station else "If they are stations, give forces.station."
        if words := [repr(column.header) for column in others if not column.numeric]:
            fix = f"They differ in {' and '.join(words)}: give each member and load case a name of its own."
        raise InputError("", f"{problem}, with other forces. {fix}", self.table.place(row))

    def _refuse_envelopes(self, members: Sequence[str]) -> None:
        rows = (row for member in members for row in self.export.rows_of[member])
        used = [row for row in rows if self.export.load_cases[row] in self.load_cases]
        for row in self._rows_that_say(_ENVELOPE, used)[:1]:
            problem = (
                f"{self.export.load_cases[row]!r} is an envelope (Max or Min), whose forces do not act "
                "together. Export its load cases one by one, and list them as alternatives."
            )
            raise self._fault("case", row, problem)

    def _rows_that_say(self, words: re.Pattern[str], rows: Sequence[int]) -> list[int]:
        """The `rows` that have one of these words in a column that is not read, such as StepType."""
        found = set[int]()
        for column in self.table.columns:
            if not column.numeric and column not in self.export.columns.values():
                said = set(filter(words.fullmatch, column.words))
                found.update(row for row in (rows if said else ()) if column.cells[row] in said)
        return sorted(found)

    def _place(self, row: int) -> Cell:
        """The station of a row, as a number if it is one, so that 2 and 2.0 are the same."""
        if not self.export.station:
            return None
        column = self.export.columns["station"]
        if (cell := column.cells[row]) is None:
            raise self._fault("station", row, "this cell is empty. Give the row its station.")
        if column.numeric and not is_figure(cell):
            raise self._fault("station", row, f"{cell!r:.60} is not a number like the others. Correct it.")
        return self._positions.get(cell, cell)

    @cached_property
    def _positions(self) -> dict[Cell, Cell]:
        column = self.export.columns["station"]
        figures = {text: scan(text) for text in column.texts if is_figure(text)}
        return {
            text: written.value("." if type(text) is Formatted else self.table.mark(column))
            for text, written in figures.items()
            if written and (not written.unit or type(text) is Formatted)
        }

    def _name(self, row: int) -> str:
        """A station in the export's own words, such as "Station = 4 m"."""
        if not (column := self.export.columns.get("station")):
            return ""
        place = self._place(row)
        text = f"{place:g} {column.unit}".strip() if type(place) is float else as_text(place)
        return f"{column.name} = {text}"

    def _force(self, column: InputColumn, row: int, unit: str) -> float:
        value = 0.0 if column.cells[row] in DASHES else self.table.number(column, row, unit)
        if value is None:
            raise InputError(
                column.header, "this cell is empty. Write 0 for no force.", self.table.place(row)
            )
        return value

    def _fault(self, key: str, row: int, problem: str) -> InputError:
        return InputError(self.export.columns[key].header, problem, self.table.place(row))
