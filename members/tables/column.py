"""One column of a table, and what its cells show of how it was written."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from members.input.units import Mark, scan
from members.tables.cells import DASHES, Cell, Formatted, Remark, is_figure

Mentions = dict[str, Remark]
"""Units, each with the first text that mentions it."""

SAMPLE = 200
"""The number of cells that are read to decide what a column holds."""


@dataclass(frozen=True, eq=False)
class InputColumn:
    """The header `Mg [kN.cm]` has the name `Mg` and the unit `kN.cm`."""

    header: str
    name: str
    unit: str
    cells: Sequence[Cell]
    mentions: Mentions
    """The units mentioned near the column. If it has its own unit, only those in a column of units."""

    @cached_property
    def texts(self) -> list[str]:
        """The different cells of text."""
        return [cell for cell in dict.fromkeys(self.cells) if isinstance(cell, str)]

    @cached_property
    def words(self) -> list[str]:
        """The different cells of text that are not figures."""
        return [text for text in self.texts if not is_figure(text)]

    @cached_property
    def marks(self) -> set[Mark]:
        """The decimal marks that its numbers prove: 2,5 proves the comma, and 1,234 proves nothing."""
        typed = (text for text in self.texts if ("," in text or "." in text) and type(text) is not Formatted)
        return {mark for text in typed if (written := scan(text)) and (mark := written.proves)}

    @cached_property
    def has_three_decimals(self) -> bool:
        """Whether a number such as 0.850 shows that the column's 1.200 is written to three decimals."""
        return any(re.match(r"-?(?:0|\d{4,})\.\d{3}(?!\d)", text) for text in self.texts)

    @cached_property
    def numeric(self) -> bool:
        """Whether most of its cells are figures, leaving out empty ones and dashes."""
        filled = list(islice((cell for cell in self.cells if cell not in (None, *DASHES)), SAMPLE))
        return 2 * sum(map(is_figure, filled)) > len(filled)
