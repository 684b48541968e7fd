"""The file of a design space's table, and our keys for its headers."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from calibrate.space.export import Export
from members.input.errors import InputError, match
from members.tables.cells import Sheet
from members.tables.column import InputColumn
from members.tables.headers import spelling, split
from members.tables.sheets import read_sheets
from members.tables.table import InputTable, whole_table

PORTUGUESE = (("name", "Nome"), ("section", "Perfil"), ("length", "Comprimento"))


def is_headers(given: Any) -> bool:
    """Whether the value of `columns` gives headers. A formula may sweep a number of that name instead."""
    is_table = isinstance(given, Mapping) and not given.keys() & {"from", "values"}
    return is_table and all(isinstance(header, str) for header in given.values())


@dataclass(frozen=True)
class TableSource:
    path: Path | None
    sheet: str | None
    headers: Mapping[str, str]
    """The user's header for some of our keys."""

    @cached_property
    def sheets(self) -> list[Sheet]:
        return read_sheets(self.path) if self.path else []

    def table(self, keys: Collection[str], export: Export | None) -> InputTable:
        """The table with a row for each member, whose columns are named by our `keys` where they can be."""
        if export and not self.path:
            return export.names_only()
        given = {match(key, keys, f"space.columns.{key}"): header for key, header in self.headers.items()}
        usual = [("name", export.member), *PORTUGUESE] if export else PORTUGUESE
        pairs = [(key, split(header)[0]) for key, header in (*given.items(), *usual) if key in keys]
        inputs, of_names = (
            [x for key, x in pairs if (key == "name") == is_name] for is_name in (False, True)
        )
        table = whole_table(self.sheets, [*keys, *inputs], self.sheet, of_names)
        if export and export.is_same(table):
            return export.one_row_each(_renamed(table, given | {"name": export.member}, pairs, keys), keys)
        return _renamed(table, given, pairs, keys).without_totals()


def _renamed(
    table: InputTable, given: Mapping[str, str], usual: list[tuple[str, str]], keys: Collection[str]
) -> InputTable:
    """The column of a `given` header takes its key, and any other column of that name becomes a label.
    The column of a `usual` header takes its key only if no other column has it."""
    names: dict[InputColumn, str] = {}
    for key, header in given.items():
        try:
            column = table.column(header)
        except InputError as error:
            raise error.at(f"space.columns.{key}") from None
        if names.setdefault(column, key) != key:
            raise InputError(f"space.columns.{key}", f"{names[column]} has this header too. Name another.")
    columns = []
    for column in table.columns:
        if column in names:
            column = replace(column, name=names[column])
        elif column.name in given or (
            column.name not in keys and spelling(column.name) in map(spelling, given)
        ):
            column = replace(column, name=f"#{column.name}", header=f"#{column.header}")
        columns.append(column)
    for key, header in usual:
        spellings = [spelling(column.name) for column in columns]
        if spelling(key) not in spellings and spelling(header) in spellings and header not in keys:
            at = spellings.index(spelling(header))
            columns[at] = replace(columns[at], name=key)
    return replace(table, columns=tuple(columns))
