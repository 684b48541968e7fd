"""The elements of a strut-and-tie model."""

from abc import abstractmethod
from math import inf
from typing import ClassVar, NamedTuple

from codes import Array
from codes.checks.edition import Edition
from codes.checks.requirements import Requirement
from codes.combinations import Factors


class StrutAxis(NamedTuple):
    """The direction of a strut that meets a tie."""

    name: str
    slope: Array
    inclined: Array
    """Whether it is neither level nor upright."""
    angle: Array
    """The least angle to a tie, in degrees; 180 where a chord merely changes from strut to tie."""


class StrutsAndTies(Edition):
    """The limits of a strut-and-tie model. Stresses are design values under `factor`."""

    subject = "strut-and-tie"
    most_fck: ClassVar[float] = inf

    @abstractmethod
    def tie_stress(self, fy: Array, factor: Factors) -> Array: ...

    @abstractmethod
    def strut_stress(self, fc: Array, kind: str, web_steel: bool, factor: Factors) -> Array: ...

    @abstractmethod
    def node_stress(self, fc: Array, ties: Array, factor: Factors) -> Array:
        """The strength of a node that anchors this number of `ties`."""

    @abstractmethod
    def angle_limits(self, strut: StrutAxis) -> list[Requirement]: ...

    def force_factor(self, factor: Factors) -> Array:
        """The factor on every combined force."""
        return 1.0

    def deep_beam_shear(self, fc: Array, b: Array, d: Array, factor: Factors) -> Array | None:
        """The most design shear of a deep beam, whatever its truss, if there is such a limit."""
        return None
