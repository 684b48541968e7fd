"""What the checks of structural steel have in common."""

from typing import ClassVar

from codes import Array
from codes.checks.edition import Edition
from codes.checks.requirements import Caution


class Steel(Edition):
    strongest_steel: ClassVar[float | None] = None
    """The greatest fy that the standard covers†."""

    def grade_cautions(self, fy: Array) -> list[Caution]:
        if (most := self.strongest_steel) is None:
            return []
        text = f"{self.name} covers steel up to fy = {most:g} MPa, so its formulas are outside their scope."
        return [Caution(text, fy > most)]
