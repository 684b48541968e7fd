"""One measured quantity, from a column of a user's table."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from calibrate.data.fitting import outliers
from members.input.errors import InputError
from members.input.units import BARE_UNITS, bare_unit, convert, scan
from members.tables.cells import is_figure
from members.tables.column import InputColumn
from members.tables.table import InputTable, read_table
from reports.records.fits import Measurements
from reports.records.message import joined, message

_MOST_NAMED = 8


def read_measurements(path: Path, name: str, sheet: str | None = None, least: int = 2) -> Measurements:
    table = read_table(path, [name], sheet)
    column = table.column(name)
    unit = column.unit or _unit_of_cells(table, column)
    values: dict[int, float] = {}
    excluded: dict[int, str] = {}
    for index, row in enumerate(table.rows):
        try:
            if (value := table.number(column, index, unit)) is None:
                excluded[row] = message("the cell is empty.")
            else:
                values[row] = value
        except InputError as error:
            excluded[row] = error.problem
    if len(values) < least:
        first = "".join(f" In row {row}, {why}" for row, why in list(excluded.items())[:1])
        problem = f"{len(values)} of its cells are numbers, and a spread needs two. Give more.{first}"
        raise InputError(column.header, problem, str(path))
    warnings = (*table.notes, *table.doubts(column, unit), *_doubts(values, excluded))
    figures, rows = list(values.values()), list(values)
    return Measurements(path, column.name, unit, figures, rows, excluded, _study_unit(unit), warnings)


def _unit_of_cells(table: InputTable, column: InputColumn) -> str:
    """The first cell's unit, if every figure has one. If not, the kind of quantity is unknown, so the column
    is refused for any unit near it that a study would have to convert."""
    units = [written.unit for text in column.texts if is_figure(text) and (written := scan(text))]
    if units and all(units) and units[0] != "%" and float not in map(type, column.cells):
        return units[0]
    for mention in column.mentions:
        table.check_unit(column, _kind(mention))
    return ""


def _kind(mention: str) -> str:
    """The unit in which a study would take a quantity of this kind; a force, if there is none."""
    with suppress(InputError):
        if (unit := bare_unit(mention)) in ("", *BARE_UNITS):
            return unit
    return "kN"


def _study_unit(unit: str) -> str:
    try:
        return unit if unit and convert(1.0, unit, bare_unit(unit)) != 1 else ""
    except InputError:
        return ""


def _doubts(values: dict[int, float], excluded: dict[int, str]) -> Iterator[str]:
    """Warnings about the rows that were left out, and about those that look like slips."""
    for row, why in list(excluded.items())[:_MOST_NAMED]:
        yield message("Row {row} was left out: {why}", row=row, why=why)
    if len(excluded) > _MOST_NAMED:
        yield message(
            "{count} more rows were left out; the report lists them.", count=len(excluded) - _MOST_NAMED
        )
    rows, figures = list(values), list(values.values())
    if far := [
        message("{value:g} in row {row}", value=figures[at], row=rows[at]) for at in outliers(figures)
    ]:
        named = [*far[:_MOST_NAMED], "…"] if len(far) > _MOST_NAMED else far
        yield message("These lie far from the rest, and were kept: {values}.", values=joined(named, ", "))
