"""What the steel members share: an I-section, its steel, and the statistics of both."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

from codes import Array
from codes.combinations import FOR_STEEL
from codes.mechanics.i_section import ISection
from members.core.coded import Code, reality_parameter
from members.core.member import Sample, positive
from members.core.record import parameter
from members.core.verification import Caution
from members.loading.reality import Loaded
from members.probability.variable import Variable
from members.steel.sections import PLATES, Section, catalogue_warnings, find_section

HAMILTON = "Hamilton (2011), as tabulated by Souto (2015)"
STEEL = {
    "fy": Variable("lognormal", bias=1.03, cov=0.063, unit="MPa", source=HAMILTON),
    "E": Variable("normal", bias=1.04, cov=0.05, unit="MPa", source=HAMILTON),
    **dict.fromkeys(PLATES, Variable("lognormal", bias=1.0, cov=0.02, unit="mm", source=HAMILTON)),
}


class SteelMember(Loaded):
    """Its `STATISTICS` include `STEEL`, and its `nominal` includes `steel_variables`."""

    NAMES: ClassVar = Loaded.NAMES | {"d": ("d", "Depth")}
    COMBINATIONS = FOR_STEEL
    STRENGTHS: ClassVar = {"fy": "structural steel"}

    reality: Code | None = reality_parameter()
    section: Section = parameter("A name, or a table of d, bf, tw, tf, r and fabrication")
    catalogue: Path | None = parameter("A table of your own named sections", default=None)
    fy: float = parameter("Yield strength", "MPa", above=0, usual=(150, 1000))
    E: float = parameter("Young's modulus", "MPa", default=200_000.0, above=0, usual=(150_000, 250_000))

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        if isinstance(name := given.get("section"), str):
            given = given | {"section": find_section(name, given.get("catalogue"))}
        return super().read(given)

    def _input_cautions(self) -> Iterator[Caution]:
        yield from super()._input_cautions()
        yield from map(Caution, catalogue_warnings(self.catalogue))

    @cached_property
    def shape(self) -> ISection:
        s = self.section
        return ISection(s.d, s.bf, s.tw, s.tf, s.r, s.fabrication == "welded")

    @property
    def steel_variables(self) -> dict[str, Array]:
        return {"fy": self.fy, "E": self.E} | {name: getattr(self.section, name) for name in PLATES}

    def real_steel(self, x: Sample) -> tuple[ISection, Array, Array]:
        """The section, fy and E of a sample."""
        fy, E, d, bf, tw, tf = (positive(x[name]) for name in STEEL)
        return ISection(d, bf, tw, tf, self.section.r, self.shape.welded), fy, E
