"""What the reliability methods are given: a joint distribution and a failure event, for a stack of cases.

Any number in either may be an array with one entry a case (see `members.records.stack`).
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Protocol, Self

from codes import Array
from members.probability.joint import Joint

Sample = Mapping[str, Array]
"""The values[..., case] of each variable."""


class Failure(Protocol):
    """The failure of a series system, which fails when the g of any of its modes is zero or less.

    The methods `take` some cases of it at a time, so it is a record or a dataclass that holds its numbers.
    """

    def limit_states(self, x: Sample) -> dict[str, Array]:
        """g of each mode, by the name of the mode."""

    def for_mode(self, name: str) -> "Failure":
        """A failure event that has this mode. It leaves out the other modes if that saves work."""

    def failure_shares(self, x: Sample) -> dict[str, Array]:
        """Other events, by name. The methods find the probability of each, given failure."""


@dataclass(frozen=True)
class Problem:
    """The reliability problem of `size` cases."""

    joint: Joint
    failure: Failure
    size: int = 1
    variable_order: tuple[str, ...] = ()
    """The order in which an index lists the variables. By default it is alphabetical."""
    named_modes: tuple[str, ...] = ()
    """Modes that an index lists by name even when the system has no other mode."""

    @classmethod
    def of(
        cls, g: Callable[..., Array | dict[str, Array]], joint: Joint, size: int = 1, **parameters: Array
    ) -> Self:
        """The problem of a plain function, which returns g, or a dict with the g of each mode.

        The function takes the variables and the `parameters` by name, as arrays. For example:
        `Problem.of(lambda R, S, area: area * R - S, joint, size=2, area=np.array([1.0, 1.2]))`.
        """
        return cls(joint, _FunctionFailure(g, parameters), size)


@dataclass(frozen=True)
class _FunctionFailure:
    g: Callable[..., Array | dict[str, Array]]
    parameters: dict[str, Array]

    def limit_states(self, x: Sample) -> dict[str, Array]:
        g = self.g(**x, **self.parameters)
        return g if isinstance(g, dict) else {"g": g}

    def for_mode(self, name: str) -> Self:
        return self

    def failure_shares(self, x: Sample) -> dict[str, Array]:
        return {}
