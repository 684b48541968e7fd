"""What each column of a user's table means for a member, and its rows as cases."""

import json
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any, get_origin

from calibrate.space.axis import WEIGHT, read_value
from calibrate.space.export import Export
from calibrate.space.row import Rows
from calibrate.space.source import TableSource
from calibrate.space.table_warnings import (
    ONE_ROW_FOR_EACH_MEMBER,
    in_study,
    is_load,
    names_loads,
    table_warnings,
)
from calibrate.space.template import Template
from members.core.structural import borrowed_keys
from members.input.errors import InputError, folded, some, suggest
from members.input.parameters import Parameter
from members.input.units import bare_unit, convert, scan
from members.tables.cells import DASHES, Unreadable, as_text, in_row, is_figure, is_number
from members.tables.column import InputColumn
from members.tables.headers import spelling
from members.tables.table import InputTable

_NAME = Parameter("name", types=(str,))
_TRUTH = dict.fromkeys(("true", "yes", "1", "verdadeiro", "sim", "verdadero", "wahr", "vrai", "vero"), True)
_TRUTH |= dict.fromkeys(("false", "no", "0", "falso", "não", "nao", "falsch", "faux"), False)
_NEAR = 0.75
_IDENTIFIERS = {"id", "no", "number", "name", "ref"}
"""Words that make a header such as span_id a label, not a misspelt span."""
_ORDINARY_WORDS = {
    "height",
    "heights",
    "length",
    "line",
    "lane",
    "life",
    "limit",
    "plan",
    "node",
    "mode",
    "kind",
    "head",
}
"""Headers that are near a key, such as `weight` or `live`, and are not slips for it."""


@dataclass(frozen=True)
class Columns:
    """A table whose columns are sorted into inputs of the member, those of the analysis, and labels."""

    table: InputTable
    inputs: dict[str, tuple[InputColumn, Parameter]]
    own: dict[str, tuple[InputColumn, Parameter]]
    labels: list[InputColumn]
    template: Template

    @classmethod
    def of(
        cls,
        source: TableSource,
        template: Template,
        extra: Sequence[Parameter],
        export: Export | None,
        varied: Collection[str],
    ) -> "Columns":
        """`varied` are the keys that the rest of the space sets."""
        own = {each.name: each for each in (_NAME, WEIGHT, *extra) if each.name not in template.keys}
        known = template.keys | own
        table = source.table(known, export)
        headers = [column.name.casefold() for column in table.columns]
        dormant = template.cls.dormant_keys(template.given, [*varied, *headers]) - own.keys()
        known = {key: each for key, each in known.items() if key.partition(".")[0] not in dormant}
        try:
            found = _identify(table, known, template)
        except InputError as error:
            raise error.at(str(table.path)) from None
        labels = [column for column in table.columns if column not in found.values()]
        used = {key: (column, known[key]) for key, column in found.items()}
        columns = cls(
            table,
            {key: pair for key, pair in used.items() if key not in own},
            {key: pair for key, pair in used.items() if key in own},
            labels,
            template,
        )
        columns._check(extra, needs_inputs=not (extra or export))
        return columns

    def rows(self) -> Rows:
        """A case for each row. One that cannot be read carries its error."""
        table, errors = self.table, dict[int, InputError]()
        inputs = {key: self._read(*pair, errors) for key, pair in self.inputs.items()}
        own = {key: self._read(*pair, errors) for key, pair in self.own.items()}
        names = own.pop("name", [None] * len(table))
        weights = own.pop("weight", [None])
        if weights.count(None) == len(weights):
            weights = [1.0] * len(table)
        elif not any(weights):
            raise InputError("weight", "all are zero. Make at least one greater.", str(table.path))
        for index in (index for index, weight in enumerate(weights) if weight is None):
            empty = InputError("weight", "this cell is empty. Give every row a weight.", table.place(index))
            errors.setdefault(index, empty)
        labels = {each.header.lstrip("# ") or "#": self._label(each) for each in self.labels} | own
        names = [name or in_row(number) for name, number in zip(names, table.rows, strict=True)]
        weights = [weight or 0.0 for weight in weights]
        return Rows.of(names, inputs, labels, weights, place=table.place, errors=errors, members=names)

    def warnings(self) -> Iterator[str]:
        table = self.table
        yield from table.notes
        for column, parameter in (*self.inputs.values(), *self.own.values()):
            if parameter.numeric:
                yield from table.doubts(column, self._unit(column, parameter))
        inputs = {key: column for key, (column, _) in self.inputs.items()}
        yield from table_warnings(table, inputs, self.labels, self.template)

    def _check(self, extra: Sequence[Parameter], needs_inputs: bool) -> None:
        place = str(self.table.path)
        for each in extra:
            if each.required and each.name not in self.own:
                raise InputError(each.name, "there is no such column. Add it.", place)
        if needs_inputs and not self.inputs:
            headers = some([repr(each.header) for each in self.table.columns])
            choices = suggest("", (key for key in self.template.keys if "." not in key))
            if any(names_loads(each, self.template) for each in self.labels):
                choices = ONE_ROW_FOR_EACH_MEMBER
            raise InputError("", f"none of its columns ({headers}) is an input. {choices}", place)
        for column, parameter in (*self.inputs.values(), *self.own.values()):
            if parameter.numeric:
                try:
                    unit = self._unit(column, parameter)
                except InputError as error:
                    raise error.under(column.header).at(place) from None
                self.table.check_unit(column, unit)

    def _unit(self, column: InputColumn, parameter: Parameter) -> str:
        """A formula's number may be headed with a unit, so long as nothing would have to be converted."""
        if not self.template.cls.STATISTICS and column.unit and not parameter.unit:
            bare = bare_unit(column.unit)
            if convert(1.0, column.unit, bare) != 1 and bare:
                problem = "a formula's numbers are never converted. Remove the unit, and keep all consistent."
                raise InputError("", problem)
            return bare
        return parameter.unit

    def _read(self, column: InputColumn, parameter: Parameter, errors: dict[int, InputError]) -> list[Any]:
        """The values of a column; each different cell is read once."""
        unit = self._unit(column, parameter) if parameter.numeric else ""
        seen: dict[Any, Any] = {(type(None), None): None}
        values = []
        for index, cell in enumerate(column.cells):
            if (key := (type(cell), cell)) not in seen:
                try:
                    seen[key] = read_value(parameter, self._cell(column, index, parameter, unit))
                except InputError as error:
                    errors.setdefault(
                        index, InputError(column.header, error.problem, self.table.place(index))
                    )
            values.append(seen.get(key))
        return values

    def _cell(self, column: InputColumn, index: int, parameter: Parameter, unit: str) -> Any:
        text, types = as_text(column.cells[index]), parameter.types
        if isinstance(column.cells[index], Unreadable):
            raise InputError("", text)
        if bool in types:
            if folded(text) not in _TRUTH:
                raise InputError("", f"{text!r:.60} is neither true nor false. Write one of the two.")
            return _TRUTH[folded(text)]
        if text in DASHES and is_load(parameter):
            return 0.0
        if text in DASHES and parameter.numeric:
            raise InputError(
                "", f"{text!r} is not a number. For the member's own value, leave the cell empty."
            )
        if parameter.numeric and not ((parameter.choices or str in types) and text[0].isalpha()):
            return self.table.number(column, index, unit)
        if any(get_origin(each) in (tuple, list) for each in types) and re.fullmatch(r"[][()\d ,;+]+", text):
            return [int(each) for each in re.findall(r"\d{1,9}", text)]
        if text[0] in "[{" and str not in types:
            with suppress(ValueError, RecursionError):
                return json.loads(text)
        if Path in types:
            return self.table.path.parent / text
        return as_text(self.table.number(column, index)) if parameter.choices and is_number(text) else text

    def _label(self, column: InputColumn) -> list[Any]:
        """Numbers if all of them are, unless they are codes such as 007; or else text."""
        if all(
            cell is None or (is_number(cell) and not re.match(r"0\d", str(cell))) for cell in column.cells
        ):
            with suppress(InputError):
                numbers = [self.table.number(column, index) for index in range(len(self.table))]
                if len(set(numbers)) == len(set(column.cells)):  # 1.1 and 1.10 are two labels
                    return [
                        int(x) if x is not None and x.is_integer() and abs(x) < 1e15 else x for x in numbers
                    ]
        return [None if cell is None else as_text(cell) for cell in column.cells]


def _identify(
    table: InputTable, known: Mapping[str, Parameter], template: Template
) -> dict[str, InputColumn]:
    """The column of each key that has one. A column that only resembles a key is refused."""
    found: dict[str, InputColumn] = {}
    others = []
    # A header that is only near a borrowed load, or whose cells do not suit it, is some label of the user's.
    borrowed = borrowed_keys(template.cls, template.given)
    for column in table.columns:
        name = column.name
        keys = [name] if name in known else [key for key in known if spelling(key) == spelling(name)]
        keys = [key for key in keys if key not in borrowed or _may_be(column, known[key])]
        if name not in known and name in template.variable_units and not template.cls.STATISTICS:
            template.parameter(name)  # which says how to name a field of a variable
        if len(keys) > 1:
            raise InputError(column.header, f"it could be {' or '.join(keys)}. Use the same letter case.")
        if keys and keys[0] != name and len(name) <= 2:
            in_table = any(each.name == keys[0] for each in table.columns)
            if len(name) == 1 and (in_table or in_study(keys[0], template)):
                problem = f"{keys[0]} is given too, and {name} may be another quantity."
                fix = f"Write {keys[0]} if it is meant, or start the header with # to keep it as a label."
                raise InputError(column.header, f"{problem} {fix}")
            if in_table:
                continue
        if not keys:
            others.append(column)
        elif found.setdefault(keys[0], column) is not column:
            raise InputError(column.header, f"{found[keys[0]].header!r} gives {keys[0]} too. Remove one.")
    free = {key: each for key, each in known.items() if key not in found and key not in borrowed}
    for column in others:
        if near := _nearest(column, free, template):
            fix = f"Did you mean {near!r}? To keep it as a label, start its header with #."
            raise InputError(column.header, f"this column is not known. {fix}")
    return found


def _nearest(column: InputColumn, free: Mapping[str, Parameter], template: Template) -> str | None:
    """The key of which the header may be a misspelling, among those that its cells would suit."""
    if column.header.startswith("#") or column.name.casefold() in _ORDINARY_WORDS:
        return None
    name = spelling(column.name)
    words = set(re.split(r"[\W_]+", column.name.casefold()))
    variable, dot, _ = name.partition(".")
    if dot and variable in map(spelling, template.variable_units):
        return max(free, key=lambda key: SequenceMatcher(None, name, spelling(key)).ratio())

    def likeness(key: str) -> float:
        spelt, numeric = spelling(key), free[key].numeric
        if "." in key:  # "live cov", or the right field of a misspelt variable
            if not name.endswith(spelling(key.rpartition(".")[2])) or not numeric:
                return 0.0
        elif sorted(spelt) == sorted(name):
            return 0.95
        ratio = SequenceMatcher(None, name, spelt).ratio()
        within = numeric and len(key) > 2 and key.casefold() in words and not words & _IDENTIFIERS
        return max(ratio, _NEAR) if within else ratio

    near = sorted((key for key in free if likeness(key) >= _NEAR), key=likeness, reverse=True)
    return next((key for key in near if _suits(column, free[key])), None)


def _may_be(column: InputColumn, parameter: Parameter) -> bool:
    return any(map(is_figure, column.cells)) if parameter.numeric else _suits(column, parameter)


def _suits(column: InputColumn, parameter: Parameter) -> bool:
    cells = [as_text(cell) for cell in column.cells[:200] if cell is not None]
    choices = {*map(str, parameter.choices), *(_TRUTH if bool in parameter.types else ())}
    if set(map(folded, choices)).intersection(map(folded, cells)):
        return True
    numeric = column.numeric or all(map(scan, cells))
    return numeric if parameter.numeric else not choices and not column.numeric
