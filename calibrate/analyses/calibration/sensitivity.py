"""The sensitivity of the optimal factors: how far each moves under a slightly different assumption.

An assumption shifts each case's β or its target. The optimum is then found again on the tangent of β to the
factors, with the same objective, bounds and floor, which takes no further search for a design point.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from calibrate.analyses.calibration.optimum import Optimiser
from calibrate.analyses.calibration.shifts import Shifts
from calibrate.running.workers import Workers
from codes import Array
from reports.records.results import Sensitivity

_HIGHER_TARGET = 0.1


@dataclass(frozen=True)
class Tangent:
    """β near x. It follows the logarithm of a factor more closely than the factor, where that has one."""

    x: Array
    betas: Array
    slopes: Array
    positive: Array

    def __call__(self, x: Array) -> Array:
        return self.betas + self.slopes @ np.where(self.positive, self.x * np.log(self._ratio(x)), x - self.x)

    def jacobian(self, x: Array) -> Array:
        return self.slopes / self._ratio(x)

    def _ratio(self, x: Array) -> Array:
        return np.divide(x, self.x, out=np.ones_like(x), where=self.positive)


def sensitivity(
    optimiser: Optimiser,
    x: Array,
    named: Callable[[Array], dict[str, float]],
    betas: Shifts,
    targets: Shifts,
    workers: Workers,
) -> Sensitivity:
    """The changes in the optimum x of an optimiser, under the shifts of `betas` and of any `targets`."""
    surface, goal = optimiser.surface, optimiser.goal
    tangent = Tangent(x, surface(x), surface.jacobian(x), optimiser.bounds[0] > 0)

    def call(beta: Array = 0.0, target: Array = 0.0) -> tuple[Optimiser, list[Array]]:
        moved = replace(tangent, betas=tangent.betas + beta)
        return replace(optimiser, surface=moved, goal=replace(goal, targets=goal.targets + target)), [x]

    calls = {
        (name, kind): call(shift, targets.get(name, {}).get(kind, 0.0))
        for name, own in betas.items()
        for kind, shift in own.items()
        if np.isfinite(shift).all()
    }
    unchanged, higher, *others = workers.each(
        Optimiser.solve, [call(), call(target=_HIGHER_TARGET), *calls.values()]
    )
    variables: dict[str, dict[str, dict[str, float]]] = {name: {} for name in betas}
    for (name, kind), optimum in zip(calls, others, strict=True):
        variables[name][kind] = named(optimum - unchanged)
    return Sensitivity(target=named(higher - unchanged), variables=variables)
