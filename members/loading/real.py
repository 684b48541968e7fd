"""The reality side of a loading: load effect = load_error·Σ error·action.

An action is one random variable, so all its effects rise and fall together. A variable action that helps is
absent, as it is in the code's check.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce
from operator import add

import numpy as np

from codes import Array
from codes.combinations import Actions, Row, subsets
from members.loading.actions import actions
from members.loading.effects import Effects, Forces

REVERSED = "reversed"
"""The failure mode of a member under loads that act against their usual sense."""
Sample = Mapping[str, Array]


@dataclass(frozen=True)
class RealLoads:
    """A member that takes one force gets g from `margins`. One that takes several uses `least_margin`."""

    effects: Effects

    def effect(self, x: Sample, influence: Actions | None = None) -> Array:
        """The main force in a sample, with all its errors. Given the `influence` of each action on some other
        effect, such as the force in a bar, it is that effect."""
        total = reduce(add, self._adverse(x, influence).values())
        return x["load_error"] * total if "load_error" in x else total

    def actions(self, x: Sample) -> dict[str, Array]:
        """Each action's part of `effect`."""
        return {action: x.get("load_error", 1.0) * load for action, load in self._adverse(x).items()}

    def margins(
        self,
        mode: str,
        x: Sample,
        resistance: Array,
        reversed_resistance: Callable[[], Array] = lambda: 0.0,
        per_unit: Array = 1.0,
    ) -> dict[str, Array]:
        """g = resistance − load effect, for each sense in which some action acts. The reverse is a mode
        of its own, which by default nothing resists. A resistance in another unit than the loads needs the
        effect `per_unit` of load."""
        effects, margins = self.effects, {}
        if not effects.reverses.all() or any(np.any(load > 0) for load in effects.main.values()):
            margins[mode] = resistance - per_unit * self.effect(x)
        if effects.reverses.any():
            margins[REVERSED] = reversed_resistance() - per_unit * self.effect(
                x, dict.fromkeys(effects.names, -1.0)
            )
        return margins

    def combinations(self, x: Sample) -> list[Forces]:
        """The forces in a sample, with each variable action present or absent, unless they are plain."""
        effects, error = self.effects, x.get("load_error", 1.0)
        loads = {action: error * load for action, load in self._with_errors(x).items()}
        by_force = {
            force: {action: load * directions[action] for action, load in loads.items()}
            for force, directions in effects.directions.items()
        }
        variable = [
            name for name in loads if name not in effects.permanent and np.any(effects.sizes[name] > 0)
        ]
        return [
            effects.combined(Row({action: 1.0 for action in loads if action not in absent}), by_force)
            for absent in subsets([] if effects.is_plain else variable)
        ]

    def least_margin(self, x: Sample, margin: Callable[[Forces], Array]) -> Array:
        """The least of a member's `margin` under the `combinations` of a sample."""
        return reduce(np.minimum, map(margin, self.combinations(x)))

    def _adverse(self, x: Sample, influence: Actions | None = None) -> dict[str, Array]:
        """The effect of each action, which is zero for a variable action that helps."""
        loads = self._with_errors(x)
        if influence is None and self.effects.is_plain:
            return loads
        for action, load in loads.items():
            share = self.effects.directions[self.effects.kind.force][action] * (
                influence[action] if influence else 1.0
            )
            loads[action] = (
                share if actions()[action].kind == "permanent" else np.maximum(share, 0.0)
            ) * load
        return loads

    def _with_errors(self, x: Sample) -> dict[str, Array]:
        return {
            action: x[f"{action}_error"] * x[name] if f"{action}_error" in x else x[name]
            for action, name in self.effects.names.items()
            if name in x
        }
