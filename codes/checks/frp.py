"""A concrete section with FRP bars in bending."""

from abc import abstractmethod
from typing import ClassVar, NamedTuple

from codes import Array
from codes.checks.edition import Edition
from codes.combinations import Factors


class FrpSection(NamedTuple):
    """A rectangle whose bars have the area Af, the design strength ffu and the modulus Ef."""

    b: Array
    d: Array
    Af: Array
    fc: Array
    ffu: Array
    Ef: Array


class FrpBending(Edition):
    subject = "frp"
    fibres: ClassVar[tuple[str, ...]]
    """The fibres that the edition covers."""

    @abstractmethod
    def environment_reduction(self, fibre: str, exposure: str) -> float:
        """CE, which turns the guaranteed strength into ffu."""

    @abstractmethod
    def balanced_ratio(self, fc: Array, ffu: Array, Ef: Array) -> Array:
        """ρb, at which the bars break just as the concrete crushes."""

    @abstractmethod
    def frp_moment(self, section: FrpSection) -> Array:
        """The nominal moment Mn."""

    @abstractmethod
    def frp_reduction(self, section: FrpSection, factor: Factors) -> Array:
        """The strength reduction factor φ."""

    @abstractmethod
    def least_bars(self, section: FrpSection) -> Array:
        """Af,min of a section that fails by rupture."""
