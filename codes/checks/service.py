"""A reinforced concrete section in service."""

from abc import abstractmethod

from codes import Array
from codes.checks.bending import ConcreteBending
from codes.combinations import Actions, Factors
from codes.mechanics.elastic_section import Concrete, Section


class Service(ConcreteBending):
    """Deflection and crack width, in mm under a moment in N·mm. The section must carry its loads too."""

    subject = "service"

    @abstractmethod
    def service_loads(self, factor: Factors, loads: Actions) -> dict[str, Array]:
        """The combined load under which "deflection" is checked, and that for "crack"."""

    @abstractmethod
    def service_concrete(self, fck: Array, aggregate: str) -> Concrete:
        """The moduli and the tensile strength of a class."""

    @abstractmethod
    def deflection(self, section: Section, M: Array, span: Array, coefficient: Array, t0: Array) -> Array:
        """In the long term, with δ = coefficient·M·L²/EI, for a load applied at t0 days."""

    @abstractmethod
    def crack_width(self, section: Section, M: Array, bar: Array) -> Array:
        """Zero where the section stays whole."""
