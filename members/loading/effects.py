"""The nominal effects of the actions on one member: a signed value for each action and each force."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import product
from typing import NamedTuple, Self

import numpy as np

from codes import Array
from codes.combinations import Actions, Row
from codes.steps import step
from codes.trace.terms import untraced
from members.loading.actions import actions
from members.loading.effect import LoadEffect


class Forces(NamedTuple):
    """Forces that act together, by their keys, such as N and M. A force that no action has is left out."""

    total: dict[str, Array]
    permanent: dict[str, Array]
    """The part of each that the permanent actions cause."""

    def scaled(self, scale: Array) -> "Forces":
        return Forces(*({force: scale * value for force, value in part.items()} for part in self))


@dataclass(frozen=True)
class Effects:
    kind: LoadEffect
    by_force: dict[str, dict[str, Array]]
    """For each force that some action has, the effect of every action. The main force comes first."""
    names: Mapping[str, str]
    """The name in the results of each action that the member carries."""

    @property
    def main(self) -> dict[str, Array]:
        """The effect of each action on the member's main force."""
        return self.by_force[self.kind.force]

    @property
    def permanent(self) -> list[str]:
        return [name for name in self.names if actions()[name].kind == "permanent"]

    @cached_property
    def sizes(self) -> dict[str, Array]:
        """The size of each action, which is the nominal value of its variable: its first effect that is not
        zero, without the sign."""
        sizes = {}
        for name in self.names:
            size, *others = (abs(untraced(loads[name])) for loads in self.by_force.values())
            for other in others:
                size = np.where(size == 0, other, size)[()]
            sizes[name] = size
        return sizes

    @cached_property
    def directions(self) -> dict[str, dict[str, Array]]:
        """Each effect for one unit of its action's size. An action of zero acts as a positive main force."""
        directions: dict[str, dict[str, Array]] = {force: {} for force in self.by_force}
        for force, loads in self.by_force.items():
            for name, size in self.sizes.items():
                share = untraced(loads[name]) / np.where(size == 0, 1.0, size)
                directions[force][name] = np.where(size == 0, float(force == self.kind.force), share)[()]
        return directions

    @cached_property
    def reverses(self) -> Array:
        """For each case, whether some action has a negative main force."""
        return reduce(np.logical_or, (np.less(untraced(load), 0) for load in self.main.values()))

    @property
    def is_plain(self) -> bool:
        """Whether the member has only its main force, and no action reverses that in any case."""
        return len(self.by_force) == 1 and not self.reverses.any()

    @property
    def dead_may_help(self) -> bool:
        """Whether a permanent action can lessen the danger from another action in some case."""
        opposed = (self.main[name] * load < 0 for name in self.permanent for load in self.main.values())
        return len(self.by_force) > 1 or (not self.is_plain and any(map(np.any, opposed)))

    def signs(self) -> list[Array]:
        """Masks of the effects below and above zero. Cases that differ in them differ in their modes.

        With several forces, it only matters whether some action has each force in each sense.
        """
        if len(self.by_force) > 1:
            senses = product(self.by_force.values(), (np.less, np.greater))
            return [reduce(np.logical_or, (has(x, 0) for x in loads.values())) for loads, has in senses]
        loads = [] if self.is_plain else self.main.values()
        return [compare(load, 0) for load in loads for compare in (np.less, np.greater)]

    @property
    def values(self) -> dict[str, Array]:
        """The effects, under their keys in the results."""
        return {
            self.kind.key(self.names[action], force): load
            for force, loads in self.by_force.items()
            for action, load in loads.items()
        }

    def scaled(self, scale: Array) -> Self:
        by_force = {
            force: {action: scale * load for action, load in loads.items()}
            for force, loads in self.by_force.items()
        }
        return replace(self, by_force=by_force)

    def as_steps(self, source: str) -> Self:
        """The same effects as lines of the calculation, which were found as the `source` says."""
        by_force: dict[str, dict[str, Array]] = {force: {} for force in self.by_force}
        for force, loads in self.by_force.items():
            for name, load in loads.items():
                symbol, meaning = self.kind.symbol_of(actions()[name], force, actions()[name].characteristic)
                by_force[force][name] = step(
                    symbol, meaning, untraced(load), self.kind.forces[force].unit, source=source
                )
        return replace(self, by_force=by_force)

    def combined(self, row: Row, by_force: Mapping[str, Actions]) -> Forces:
        """The forces of one combination of these effects, or of others in their place."""
        lasting = Row({action: row.factors[action] for action in self.permanent})
        return Forces(
            *({force: part.combine(loads) for force, loads in by_force.items()} for part in (row, lasting))
        )
