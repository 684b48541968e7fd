"""A reinforced concrete section in service."""

from abc import abstractmethod
from typing import ClassVar

from codes import Array
from codes.checks.bending import ConcreteBending
from codes.combinations import Actions, Factors, Situation, frequent, governing, quasi_permanent
from codes.mechanics.elastic_section import Concrete, Section
from codes.steps import step
from reports.records.message import message


def service_loads(factor: Factors, loads: Actions) -> dict[str, Array]:
    """Deflection is checked under the quasi-permanent moment, and cracks under the frequent one."""
    cracking, row = governing(frequent.rows(factor, loads), loads)
    if row and row.leading:
        meaning = message("Frequent moment, led by the {action} load", action=message(row.leading))
    else:
        meaning = message("Frequent moment")
    return {
        "deflection": step("Mqp", "Quasi-permanent moment", quasi_permanent(factor, loads), "kN·m"),
        "crack": step("Mfr", meaning, cracking, "kN·m"),
    }


class Service(ConcreteBending):
    """Deflection and crack width, in mm under a moment in N·mm. The section must carry its loads too."""

    subject = "service"
    situations: ClassVar = {"service": Situation.SERVICE}

    def service_loads(self, factor: Factors, loads: Actions) -> dict[str, Array]:
        """The combined moment in kN·m under which "deflection" is checked, and that for "crack"."""
        return service_loads(factor, loads)

    @abstractmethod
    def service_concrete(self, fck: Array, aggregate: str) -> Concrete:
        """The moduli and the tensile strength of a class."""

    @abstractmethod
    def deflection(self, section: Section, M: Array, span: Array, coefficient: Array, t0: Array) -> Array:
        """In the long term, with δ = coefficient·M·L²/EI, for a load applied at t0 days."""

    @abstractmethod
    def crack_width(self, section: Section, M: Array, bar: Array) -> Array:
        """Zero where the section stays whole."""
