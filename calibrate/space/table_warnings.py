"""Warnings on a table that can be read, but may not mean what its author thinks."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from calibrate.space.source import PORTUGUESE
from calibrate.space.template import Template
from members.input.errors import InputError, folded
from members.input.parameters import Parameter
from members.probability.variable import DIMENSIONED
from members.steel.sections import find_section
from members.tables.cells import DASHES, Cell, as_text, note
from members.tables.column import InputColumn
from members.tables.headers import spelling, split
from members.tables.table import InputTable
from reports.records.message import Message, joined, message

Inputs = Mapping[str, InputColumn]
"""The columns that are inputs of the member, by key."""

ONE_ROW_FOR_EACH_MEMBER = message(
    "Give each member one row, with a column for each load. A table with a row for each load case "
    "belongs under [forces], and not under [space]."
)
_CONCRETE = r"c(?:[2-9][05]|100|\d+/\d+)"
_BARS = r"ca-?(?:25|50|60)[ab]?|b[45][05]0[abc]?|(?:astm)?a(?:615|706).*|gr(?:ade|\.)?(?:40|60|75|80)"
_SECTIONS = (
    r"s(?:235|275|355|420|450|460)[a-z]*\d?|(?:astm)?-?a-?(?:36|572|588|913|992)(?!\d).*|(?:mr|ar)-?[234]\d\d|"
    r"gr(?:ade|\.)?(?:36|50|65)"
)
_GRADES = {"fck": _CONCRETE, "fc": _CONCRETE, "fyk": _BARS, "fy": _SECTIONS}
"""The usual names of grades, under the key of the strength that they stand for."""
_SAMPLE = 20
"""The number of different values that are read to decide what a label holds."""


def table_warnings(
    table: InputTable, inputs: Inputs, labels: Sequence[InputColumn], template: Template
) -> Iterator[Message]:
    """The warnings on the headers, on the labels and then on the rows."""
    labels = [each for each in labels if not each.header.startswith("#")]
    yield from _letter_case(table, inputs, template)
    yield from _portuguese_headers(table, inputs, template)
    if figures := [repr(each.header) for each in labels if each.numeric or each.unit]:
        yield message(
            "{file}: the member has no input called {headers}, so that is kept as a label and enters no "
            "calculation.",
            file=table.path.name,
            headers=", ".join(figures),
        )
    name = table.name_column
    for column in dict.fromkeys([*labels, name] if name else labels):
        if found := _unused_input(column, inputs, template):
            key, value = found
            yield message(
                "{file}: {header} holds values such as {value}, but is only a label and enters no "
                "calculation. To use them, give a column called {key}. If not, start the header with #.",
                file=table.path.name,
                header=repr(column.header),
                value=repr(value),
                key=key,
            )
    yield from _missing_cells(table, inputs, labels, template)
    counts = Counter(name.cells if name else ())
    if twice := [as_text(cell) for cell, count in counts.items() if cell and count > 1]:
        yield note(table.path, message("several rows have the same name"), twice)


def in_study(key: str, template: Template) -> bool:
    """Whether the study itself gives this parameter or factor."""
    return key in template.given or key in (template.given.get("factors") or {})


def is_load(parameter: Parameter) -> bool:
    """Whether a parameter is a force, a moment or a force on a length, and not a field of a variable."""
    return parameter.unit.startswith("kN") and parameter.name.rpartition(".")[2] not in DIMENSIONED


def names_loads(label: InputColumn, template: Template) -> bool:
    """Whether the values of a label name several loads, as DEAD and LIVE do."""
    loads = {folded(key) for key, each in template.keys.items() if is_load(each)}
    return len(loads.intersection(map(folded, label.words))) > 1


def _letter_case(table: InputTable, inputs: Inputs, template: Template) -> Iterator[Message]:
    """A header of two letters, such as Fy, may be another quantity than the key fy."""
    for key, used in inputs.items():
        for column in table.columns:
            if len(key) != 2 or column.name == key or column.name.lower() != key.lower():
                continue
            names = {"file": table.path.name, "header": repr(column.header), "key": key}
            if column is not used and used.name == key and column.name not in template.keys:
                yield message("{file}: {key} is read from its own column, and not from {header}.", **names)
            elif column is used and in_study(key, template):
                yield _replaces_the_study(table, column, key)


def _portuguese_headers(table: InputTable, inputs: Inputs, template: Template) -> Iterator[Message]:
    """A study that gives the key itself may have meant such a column as a label."""
    for key, header in PORTUGUESE:
        if (
            key in inputs
            and in_study(key, template)
            and spelling(split(inputs[key].header)[0]) == spelling(header)
        ):
            yield _replaces_the_study(table, inputs[key], key)


def _replaces_the_study(table: InputTable, column: InputColumn, key: str) -> Message:
    return message(
        "{file}: {header} was read as {key}, and replaces the value in the study. If it is another quantity, "
        "start its header with #.",
        file=table.path.name,
        header=repr(column.header),
        key=key,
    )


def _unused_input(label: InputColumn, inputs: Inputs, template: Template) -> tuple[str, str] | None:
    """A key that the table does not give but that a label seems to hold, with one of its values.

    One section or code is enough. A grade such as C20 may be a member's name, so most values must be grades.
    """
    values = label.words[:_SAMPLE]
    for key, parameter in template.keys.items():
        if values and key not in inputs and "." not in key:
            valid = [value for value in values if _is_valid(value, parameter, template)]
            if valid and (key in ("section", "code") or 2 * len(valid) > len(values)):
                return key, valid[0]
    return None


def _is_valid(value: str, parameter: Parameter, template: Template) -> bool:
    """Whether a text is a section, a grade, a code, or an option of a key that the study gives."""
    key = parameter.name
    if key in _GRADES:
        return re.fullmatch(_GRADES[key], folded(value)) is not None
    if key == "section":
        return _is_section(value, template)
    is_option = folded(value) in (folded(str(each)) for each in parameter.choices)
    return is_option and (key == "code" or in_study(key, template)) and not parameter.numeric


def _is_section(value: str, template: Template) -> bool:
    """Whether a text is written like W 310x97 or IPE 300, or is in the study's catalogue."""
    if re.fullmatch(r"[a-z]{1,4}-?\d+(?:[x×*][\d.,]+)+|(?:ipe|ipn|he[abm]?)-?\d{2,4}[abm]?", folded(value)):
        return True
    catalogue = template.given.get("catalogue")
    try:
        return catalogue is not None and bool(find_section(value, catalogue))
    except InputError:
        return False


def _missing_cells(
    table: InputTable, inputs: Inputs, labels: Sequence[InputColumn], template: Template
) -> Iterator[Message]:
    """An empty cell takes the member's value. These are the rows in which that may not be meant."""
    loads = {key: column for key, column in inputs.items() if is_load(template.keys[key])}
    split = _load_cases(table, loads)
    if (
        not split
        and any(names_loads(each, template) for each in labels)
        and len(set(table.names)) < len(table)
    ):
        split = list(range(len(table)))
    if split:
        what = message("these rows seem to hold one load case each, but each was read as a member of its own")
        yield joined([note(table.path, what, [*map(table.described, split)]), ONE_ROW_FOR_EACH_MEMBER])
    rows = zip(*(column.cells for column in inputs.values()), strict=True)
    empty = [index for index, cells in enumerate(rows) if cells.count(None) == len(cells)]
    if empty:
        what = message("the member is taken unchanged where a row has no input")
        yield note(table.path, what, [*map(table.described, empty)])
    for column in inputs.values():
        if short := sorted(_cut_short(table, column).difference(split, empty)):
            what = message(
                "these rows may be cut short, and take {header} from the member", header=repr(column.header)
            )
            yield note(table.path, what, [*map(table.described, short)])


def _load_cases(table: InputTable, loads: Inputs) -> list[int]:
    """The rows of each member whose loads are spread over several rows, one load in each.

    Rows are of one member if they have the same name, apart from the name of a load, or continue with none.
    A table with no `name` may give its members in any column, so it is also tried as a whole.
    """
    if len(loads) < 2:
        return []
    of_load = re.compile("|".join(loads), re.IGNORECASE)
    members, member = defaultdict(list), ""
    for index, name in enumerate(table.names):
        member = of_load.sub("", name) or member
        members[member].append(index)

    def given(index: int) -> tuple[str, ...]:
        return tuple(key for key, column in loads.items() if not _is_no_load(column.cells[index]))

    groups = list(members.values())
    if table.name_column is None:
        groups.append(list(range(len(table))))
    found: set[int] = set()
    for indexes in groups:
        patterns = set(map(given, indexes)) if len(indexes) > 1 else set()
        if len(patterns) > 1 and all(len(keys) == 1 for keys in patterns):
            found.update(indexes)
    return sorted(found)


def _is_no_load(cell: Cell) -> bool:
    return not as_text(cell).strip("0.,") or cell in DASHES


def _cut_short(table: InputTable, column: InputColumn) -> set[int]:
    """The rows that lack this cell because their line ends before it. If no other row lacks it, the last row
    and any row after a gap count too."""
    empty = {index for index, cell in enumerate(column.cells) if cell is None}
    if not empty:
        return empty
    apart = {index for index, (above, row) in enumerate(pairwise(table.rows), 1) if row > above + 1}
    if empty <= apart | {len(table) - 1} and len(empty) < len(table):
        return empty
    return {index for index in empty if table.rows[index] in table.short_rows}
