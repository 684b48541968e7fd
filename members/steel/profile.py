"""What the steel members are made of: an I-section and its steel, with the statistics of both."""

from functools import cached_property
from pathlib import Path
from typing import Any

from codes import Array
from codes.checks.requirements import Caution
from codes.mechanics.i_section import ISection
from members.core.member import Sample, positive
from members.input.parameters import parameter
from members.probability.variable import Variable
from members.records.record import Record
from members.records.symbols import Names, Symbol
from members.steel.sections import PLATES, Section, catalogue_warnings, find_section
from reports.records.message import message

HAMILTON = message("Hamilton (2011), as tabulated by Souto (2015)")
STEEL_STATISTICS = {
    "fy": Variable("lognormal", bias=1.03, cov=0.063, unit="MPa", source=HAMILTON),
    "E": Variable("normal", bias=1.04, cov=0.05, unit="MPa", source=HAMILTON),
    **dict.fromkeys(PLATES, Variable("lognormal", bias=1.0, cov=0.02, unit="mm", source=HAMILTON)),
}
STEEL_STRENGTHS: dict[str, str] = {"fy": message("structural steel")}
STEEL_NAMES: Names = {
    "section": Symbol("", "Section"),
    "catalogue": Symbol("", "Catalogue"),
    "fabrication": Symbol("", "Fabrication"),
    "d": Symbol("d", "Depth"),
    "bf": Symbol("bf", "Flange width"),
    "tf": Symbol("tf", "Flange thickness"),
    "tw": Symbol("tw", "Web thickness"),
    "r": Symbol("r", "Root radius"),
    "fy": Symbol("fy", "Yield strength"),
    "E": Symbol("E", "Young's modulus"),
}
_WORDS = message("welded"), message("rolled")
"""The options of a section, marked for translation."""


class Profile(Record):
    """The section and the material of a steel member."""

    section: Section = parameter("A name, or a table of d, bf, tw, tf, r and fabrication")
    catalogue: Path | None = parameter("A table of your own named sections", default=None)
    fy: float = parameter("Yield strength", "MPa", above=0, usual=(150, 1000))
    E: float = parameter("Young's modulus", "MPa", default=200_000.0, above=0, usual=(150_000, 250_000))

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        if isinstance(name := given.get("section"), str):
            given = given | {"section": find_section(name, given.get("catalogue"))}
        return super().read(given)

    @cached_property
    def shape(self) -> ISection:
        return self.section.shape

    @property
    def variables(self) -> dict[str, Array]:
        """The nominal values of `STEEL_STATISTICS`."""
        return {"fy": self.fy, "E": self.E} | {name: getattr(self.section, name) for name in PLATES}

    def real(self, x: Sample) -> tuple[ISection, Array, Array]:
        """The section, fy and E of a sample."""
        fy, E, d, bf, tw, tf = (positive(x[name]) for name in STEEL_STATISTICS)
        return ISection(d, bf, tw, tf, self.section.r, self.shape.welded), fy, E

    def cautions(self) -> list[Caution]:
        fillets = Caution(
            "The section has a root radius, but is taken as welded. If it is rolled, give fabrication = "
            '"rolled".',
            self.shape.welded and self.section.r > 0,
        )
        return [*(Caution(text) for text in catalogue_warnings(self.catalogue)), fillets]
