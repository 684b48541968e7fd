"""What the checks of structural steel have in common."""

from typing import ClassVar

from codes import Array
from codes.checks.edition import Edition
from codes.checks.requirements import Caution
from reports.records.message import message


class Steel(Edition):
    strongest_steel: ClassVar[float | None] = None
    """The greatest fy that the standard covers†."""

    def grade_cautions(self, fy: Array) -> list[Caution]:
        if (most := self.strongest_steel) is None:
            return []
        text = message(
            "{code} covers steel up to fy = {most:g} MPa, so its formulas are outside their scope.",
            code=self.name,
            most=most,
        )
        return [Caution(text, fy > most, not_checked=True)]
