"""What each row of a sheet is: the header, a row of units, a case, or a remark such as a title.

Whatever a person sees is used or named. A unit that plainly belongs to a column becomes its unit. One
that only stands near, in a title, a footnote or another column, is kept as a mention, for which the
column is refused if it would change the numbers.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import compress, islice

from members.input.errors import InputError, some
from members.input.units import BARE_UNITS, bare_unit, convert
from members.tables.cells import (
    Cell,
    Remark,
    Rows,
    Sheet,
    Unreadable,
    as_text,
    in_column,
    in_row,
    is_figure,
    letters,
    note,
    place_of,
)
from members.tables.column import SAMPLE, InputColumn, Mentions
from members.tables.headers import spelling, split, unit_in
from members.tables.mentions import UNIT_HEADER, UNIT_WORD, is_list_of_units, is_unit, mentioned
from reports.records.message import message

_FOOTNOTE = re.compile(r"[*†¹²³]|# |(?:not[ae]s?|obs|source|fonte)\b", re.IGNORECASE)
_HEADING = re.compile(
    r"\b(?:floor|level|store?y|roof|basement|block|pavimento|pav|andar|piso|nível|térreo|cobertura|subsolo|"
    r"bloco)\b|:$",
    re.IGNORECASE,
)


class Layout:
    """The rows of a sheet whose header is in row `at`. `around` is other text that may mention a unit."""

    def __init__(self, sheet: Sheet, at: int, expected: Collection[str], around: Sequence[Remark]) -> None:
        self.sheet, self.at, self.expected = sheet, at, expected
        self.headers = [" ".join(as_text(cell).split()) for cell in sheet.rows[at]]
        below = {number: row for number, row in sheet.rows.items() if number > at}
        if all(cell is None or is_figure(cell) for cell in sheet.rows[at]):
            raise InputError("", "the table has no header. Add a first row of names.", str(sheet.path))
        self.figures = {
            position
            for row in islice(below.values(), SAMPLE)
            for position, cell in enumerate(row[: len(self.headers)])
            if is_figure(cell)
        }
        """The positions of the columns that hold figures."""
        self.last = next((number for number in reversed(below) if any(map(is_figure, below[number]))), 0)
        """The last row that holds figures."""
        self.names, self.units = self._split_headers()
        self.near: list[Mentions] = [{} for _ in self.headers]
        self.around, self.remarks = [*around, *sheet.comments], list(sheet.floating)
        self.body: Rows = {}
        self.struck_rows: list[int] = []
        for number, row in sheet.rows.items():
            self._sort(number, row)
        if not self.body:
            problem = "the table has a header but no rows. Add one for each case."
            raise InputError("", problem, str(sheet.path))

    def columns(self) -> list[InputColumn]:
        """The columns that have a header or any cell."""
        found: dict[str, InputColumn] = {}
        everywhere, unstated = _mentions(self.remarks + self.around), Mentions()
        for position in self._positions:
            cells = [row[position] if position < len(row) else None for row in self.body.values()]
            if self._is_headed(position):
                header, name, unit = self.headers[position], self.names[position], self.units[position]
            else:
                header = name = message("column {number}", number=position + 1)
                unit = None
            if header not in found:
                found[header] = InputColumn(header, name, unit or "", cells, {})
                self._check_known_units(found[header])
                within = self._mentions_in(found[header], position)
                everywhere = within | everywhere
                if _holds_units(found[header]):
                    unstated |= {unit: each for unit, each in within.items() if unit not in self.units}
            elif cells != found[header].cells and cells.count(None) < len(cells):
                raise InputError(header, "two columns have this header. Rename one.", self._place(self.at))
        for header, unit, near in zip(self.headers, self.units, self.near, strict=True):
            if header:
                found[header].mentions.update(everywhere | near if unit is None else unstated)
        return list(found.values())

    def notes(self) -> Iterator[str]:
        """Warnings on what is visible but was not read, and on what is hidden but was read."""
        sheet = self.sheet
        unseen = [at for at in self._positions if any(at in each for each in sheet.hidden_columns)]
        headless = [at for at in self._positions if not self._is_headed(at)]
        skipped = set(self.struck_rows)
        struck = [f"{letters(column)}{row}" for row, column in sorted(sheet.struck) if row not in skipped]
        hidden = sorted((sheet.rows.keys() & sheet.hidden_rows) - skipped)
        remarks = [each.quoted for each in self.remarks]
        for what, which in (
            (message("this text stands outside the table, and was skipped"), remarks),
            (message("these rows are struck out, and were skipped"), self.struck_rows),
            (message("these cells are struck out, but were read"), struck),
            (message("these rows are hidden, but were read"), hidden),
            (message("these columns are hidden, but were read"), [*map(self._described, unseen)]),
            (
                message("these columns have no header, and enter no calculation"),
                [*map(self._described, headless)],
            ),
        ):
            if which:
                yield note(sheet.path, what, which)

    def _split_headers(self) -> tuple[list[str], list[str | None]]:
        """The name and the unit of each header. Beside `bf`, the header `bf/tf` is a ratio with no unit."""
        taken = {spelling(split(header)[0]) for header in self.headers}
        free = {name for name in self.expected if name not in taken}
        parts = [split(each, () if spelling(each) in self.expected else free) for each in self.headers]
        return [name for name, _ in parts], [unit for _, unit in parts]

    def _sort(self, number: int, row: Sequence[Cell]) -> None:
        if number > self.at and self.sheet.separator is not None:
            self._check_width(number, row)
        if number > self.at and self._is_struck(number, row):
            self.struck_rows.append(number)
        elif number > self.at and self._is_setting(number, row):
            self._remark(number, self._words(row))
        elif number > self.at and any(map(is_figure, compress(row, self.headers))):
            self.body[number] = row
        elif words := self._words(row):
            if any(self._is_unit(text, number) for at, text in words.items() if at in self.figures):
                self._take_units(number, words)
            elif number < self.at or self._is_remark(number, row, words):
                self._remark(number, words)
            else:
                self._check_one_table(number, words)
                self.body[number] = row

    def _words(self, row: Sequence[Cell]) -> dict[int, str]:
        """The filled cells by position, but for those that repeat the header."""
        head = self.sheet.rows[self.at]
        return {
            at: as_text(cell)
            for at, cell in enumerate(row)
            if cell is not None and cell not in head[at : at + 1]
        }

    def _is_struck(self, number: int, row: Sequence[Cell]) -> bool:
        """Whether a row is struck out: by a line through every cell, or by `# ` before its name."""
        if isinstance(row[0], str) and re.match(r"# [^\W\d]", row[0]) and any(map(is_figure, row)):
            return True
        struck = self.sheet.struck
        filled = (at for at, cell in enumerate(row) if cell is not None)
        return bool(struck) and all((number, at) in struck for at in filled)

    def _is_setting(self, number: int, row: Sequence[Cell]) -> bool:
        """Whether a row stands apart from the cases and holds a name and a value, such as `length,9000`."""
        if not self.body or number - 1 in self.body:
            return False
        first, *values = (as_text(cell) for cell in row if cell is not None)
        name = spelling(split(first.rstrip(":= "), self.expected)[0])
        is_name = name in self.expected and (len(name) > 1 or first.islower())
        return is_name and bool(values) and all(map(is_unit, values[1:])) and row != self.sheet.rows[self.at]

    def _is_unit(self, text: str, number: int) -> bool:
        """Whether a cell is a unit. Next to the header, any unit that Pint knows counts."""
        if is_unit(unit := unit_in(text)):
            return True
        try:
            return number >= self.at - 1 and not self.body and len(unit) > 2 and bare_unit(unit) in BARE_UNITS
        except InputError:
            return False

    def _take_units(self, number: int, words: dict[int, str]) -> None:
        """Give the columns the units of a row.

        An empty cell after a unit may once have been merged with it, so there the unit is a mention.
        """
        others = {at: text for at, text in words.items() if at not in self.figures}
        if any(unit_in(each) and not is_unit(unit_in(each)) for each in others.values()):
            said = self.around if all(map(UNIT_WORD.search, others.values())) else self.remarks
            said.append(Remark(in_row(number), " ".join(others.values())))
        self.around += [
            Remark(in_row(number), f"[{text}]") for at, text in others.items() if self._is_aside(at)
        ]
        last: Mentions = {}
        for position, stated in enumerate(self.units):
            if position not in words:
                self.near[position] |= last
                continue
            unit = unit_in(words[position])
            last = {unit: Remark(in_row(number), words[position])} if is_unit(unit) else {}
            if position not in self.figures and not is_unit(unit):
                continue
            if stated is None and not (self.body and number < self.last and unit):
                self.units[position] = unit
                self.headers[position] += f" [{unit}]" if unit and self.headers[position] else ""
            elif unit and not _same(unit, stated or ""):
                problem = f"this row gives the unit {unit!r}, but those above give {stated or 'none'}."
                fix = "Give a column one unit, in its header."
                raise InputError(self.names[position], f"{problem} {fix}", self._place(number))

    def _is_headed(self, position: int) -> bool:
        return any(self.headers[position : position + 1])

    def _is_aside(self, position: int) -> bool:
        """Whether a unit in this column cannot be the column's own."""
        return not self._is_headed(position) or spelling(self.names[position]) == "name"

    def _is_remark(self, number: int, row: Sequence[Cell], words: dict[int, str]) -> bool:
        """Whether a row under the header is a heading or a footnote, and not a case with empty cells."""
        headed = [text for at, text in words.items() if self._is_headed(at)]
        if not any(map(unit_in, headed)):
            return not headed or not self.body
        if not self.last or any(type(cell) is Unreadable for cell in row):
            return False
        merged = len(headed) > 1 and len(set(headed)) == 1 and not self.figures.isdisjoint(words)
        set_apart = number > self.last and number - 1 not in self.body
        is_value = spelling(self.names[min(words)]) in set(self.expected) - {"name"} and len(headed[0]) < 20
        alone = len(headed) == 1 and not is_value and (set_apart or any(mentioned(headed[0])))
        heading = (
            len(headed) == 1 and not is_value and number < self.last and self._is_heading(row, headed[0])
        )
        return merged or alone or heading or bool(_FOOTNOTE.match(headed[0]))

    def _is_heading(self, row: Sequence[Cell], text: str) -> bool:
        """Whether a lone text between the cases names a floor or the like, or is a line with no separator."""
        return bool(_HEADING.search(text)) or (bool(self.sheet.separator) and len(row) == 1)

    def _remark(self, number: int, words: dict[int, str]) -> None:
        text = " ".join(dict.fromkeys(words.values()))
        quiet = text.startswith("# ") or not any(map(unit_in, words.values()))
        (self.around if quiet else self.remarks).append(Remark(in_row(number), text))
        self.around += [Remark(in_row(number), f"[{each}]") for each in words.values() if is_unit(each)]

    def _check_one_table(self, number: int, words: dict[int, str]) -> None:
        over_figures = [text for at, text in words.items() if at in self.figures]
        named = any(spelling(split(text, self.expected)[0]) in self.expected for text in over_figures)
        apart = number - 1 not in self.body and self.body and len(set(over_figures)) > 1
        if number < self.last and (named or apart):
            problem = f"{some(list(map(repr, words.values())))} looks like a second header."
            fix = "Give each table a sheet of its own, with its names in one row."
            raise InputError("", f"{problem} {fix}", self._place(number))

    def _check_width(self, number: int, row: Sequence[Cell]) -> None:
        width = len(self.headers)
        if (beyond := [cell for cell in row[width:] if cell is not None]) and any(map(is_figure, row)):
            fix = "Give each column a header."
            if self.sheet.separator == ",":
                fix = "If its numbers have decimal commas, separate the columns with semicolons."
            problem = (
                f"this row has {len(row)} cells, but the header has {width}: {beyond[0]!r:.60} has none."
            )
            raise InputError("", f"{problem} {fix}", self._place(number))

    def _check_known_units(self, column: InputColumn) -> None:
        """Refuse an unknown word under a header such as `unit` or `load unit`: it may change the numbers."""
        if column.header.startswith("#") or spelling(column.name) in self.expected:
            return
        if UNIT_HEADER.search(column.name):
            for text in column.words:
                if unit_in(text) and not is_list_of_units(unit_in(text)):
                    problem = f"{text!r:.60} is not a known unit. Give each column its unit, as in dead [kN]."
                    fix = "To keep this column as a label, start its header with #."
                    number = list(self.body)[column.cells.index(text)]
                    raise InputError(column.header, f"{problem} {fix}", self._place(number))

    def _mentions_in(self, column: InputColumn, position: int) -> Mentions:
        """The units in a column of words, such as one headed `unit` or `remarks`, and in its header."""
        if column.header.startswith("#"):
            return {}
        texts = [text for text in column.words if type(text) is not Unreadable]
        name = spelling(column.name)
        # A header such as "dead, tf" that is not in quotes leaves the rows a cell short.
        cut_off = is_unit(column.header) and len(next(iter(self.body.values()))) < len(self.headers)
        if name == "name" or (name not in self.expected and (cut_off or not _owns_its_unit(column))):
            texts.append(column.header)
        of_units = not self._is_headed(position) or _holds_units(column)
        place = in_column(position)
        return {unit: Remark(place, text) for text in texts[::-1] for unit in mentioned(text, of_units)}

    @cached_property
    def _positions(self) -> list[int]:
        """The positions of the columns that have a header or any cell."""
        headed = {at for at, header in enumerate(self.headers) if header}
        gaps = len(headed) < len(self.headers)
        rows = (row for row in self.body.values() if gaps or len(row) > len(headed))
        return sorted(headed | {at for row in rows for at, cell in enumerate(row) if cell is not None})

    def _described(self, position: int) -> str:
        """A column by its letter and the first thing in it."""
        cells = (
            row[position] for row in (self.sheet.rows[self.at], *self.body.values()) if position < len(row)
        )
        return Remark(in_column(position), next(as_text(c) for c in cells if c is not None)).quoted

    def _place(self, number: int) -> str:
        return place_of(self.sheet.path, self.sheet.name, number)


def _holds_units(column: InputColumn) -> bool:
    """Whether a column holds units. Capitals alone, such as N for north, need a header that says so."""
    by_cells = all(map(is_unit, column.texts)) and not all(map(str.isupper, column.texts))
    return by_cells or column.header.lower() == "u" or UNIT_WORD.search(column.header) is not None


def _owns_its_unit(column: InputColumn) -> bool:
    """Whether a unit in the header belongs to the column's own cells, as in `size [cm]` over 20x40."""
    return column.numeric or (is_unit(column.unit) and bool(column.texts))


def _mentions(remarks: Sequence[Remark]) -> Mentions:
    return {unit: remark for remark in remarks[::-1] for unit in mentioned(remark.text)}


def _same(unit: str, other: str) -> bool:
    try:
        return convert(1.0, unit, other) == 1
    except InputError:
        return False
