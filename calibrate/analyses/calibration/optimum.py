"""The best factors on a surface, the best rounded ones, and whether the cases can tell them apart."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import compress, product
from typing import Protocol

import numpy as np
from scipy import optimize

from calibrate.analyses.calibration.objectives import Goal
from codes import Array
from reports.records.message import message

_PULL = 3e-3
"""A pull towards the present factors. It is too weak to move an optimum, but chooses among equal ones."""
FLOOR_TOLERANCE = 1e-4
_STATIONARY = 1e-4
"""A steeper slope where Gauss–Newton ends shows that it has stalled on a kink."""
_SLSQP = {"method": "SLSQP", "options": {"ftol": 1e-7, "maxiter": 50}}
_STUCK = 3
"""SLSQP has learnt nothing of the curvature if it stops within so many iterations."""
_MOST_ROUNDED_SETS = 64
_MOST_ENUMERATED = 16
"""With more values, the rounded sets are too many to rank, and are searched."""
_WIDEST = 20
_ALIKE = 0.01
"""Below this ratio of singular values, a combination of factors is taken to have no effect."""


class Smooth(Protocol):
    """β of every case as a smooth function of the free values, such as a `Surface` or its tangent."""

    def __call__(self, x: Array) -> Array: ...

    def jacobian(self, x: Array) -> Array: ...


@dataclass(frozen=True)
class Optimiser:
    """The search for the best values for a goal on a surface, within bounds[low or high, factor]."""

    surface: Smooth
    goal: Goal
    present: Array
    bounds: Array

    def solve(self, starts: Sequence[Array]) -> Array:
        """The optimum; or, if the floor is out of reach, the factors that come nearest to it.

        Gauss–Newton settles most problems in a few steps. Where a change of the governing combination puts
        a kink in its way, or the floor is broken, SLSQP takes over.
        """
        fit = min(map(self._gauss_newton, starts), key=lambda fit: round(fit.cost, 6))
        x = fit.x
        if too_low := self._too_low(x):
            x = self._raise_least(x)
        if (too_low or not fit.success or fit.optimality > _STATIONARY) and not self._too_low(x):
            x = self._polish(x, starts[0])
        on_bound = np.abs(x - self.bounds) < 1e-4 * self._ranges
        return np.select(on_bound, self.bounds, x)

    @property
    def _ranges(self) -> Array:
        """The scale of each factor: its range, unless that is too wide to say anything of the factor."""
        return np.minimum(np.ptp(self.bounds, axis=0), _WIDEST * np.maximum(np.abs(self.present), 1))

    def _too_low(self, x: Array) -> bool:
        return bool(self.goal.shortfall(self.surface(x)) > FLOOR_TOLERANCE)

    def _residuals(self, x: Array) -> Array:
        return np.concatenate([self.goal.residuals(self.surface(x)), self._pull * (x - self.present)])

    def _jacobian(self, x: Array) -> Array:
        slopes = self.goal.slopes(self.surface(x))[:, None]
        return np.vstack([slopes * self.surface.jacobian(x), np.diag(self._pull)])

    @property
    def _pull(self) -> Array:
        return _PULL / np.maximum(np.abs(self.present), 0.1)

    def _gauss_newton(self, x: Array) -> optimize.OptimizeResult:
        settings = {"x_scale": self._ranges, "ftol": 1e-7, "xtol": 1e-5, "max_nfev": 14}
        return optimize.least_squares(self._residuals, x, self._jacobian, self.bounds, **settings)

    def _raise_least(self, x: Array) -> Array:
        """Raise the least β, which is the last unknown here, until it meets the floor."""
        surface, rise = self.surface, -np.eye(x.size + 1)[-1]
        return optimize.minimize(
            lambda y: -y[-1],
            np.append(x, surface(x).min()),
            jac=lambda _: rise,
            bounds=[*self.bounds.T, (None, self.goal.floor)],
            constraints={
                "type": "ineq",
                "fun": lambda y: surface(y[:-1]) - y[-1],
                "jac": lambda y: np.column_stack(
                    [surface.jacobian(y[:-1]), -np.ones_like(self.goal.targets)]
                ),
            },
            **_SLSQP,
        ).x[:-1]

    def _polish(self, x: Array, start: Array) -> Array:
        """SLSQP follows a kink that it has come upon, but cannot always set out from one. Then it is given
        the `start` instead."""

        def cost(x: Array) -> float:
            return np.sum(self._residuals(x) ** 2)

        floor = {
            "type": "ineq",
            "fun": lambda x: self.surface(x) - self.goal.floor,
            "jac": self.surface.jacobian,
        }
        minimum_from = partial(
            optimize.minimize,
            cost,
            jac=lambda x: 2 * self._residuals(x) @ self._jacobian(x),
            bounds=self.bounds.T,
            constraints=() if self.goal.floor is None else floor,
            **_SLSQP,
        )
        best = minimum_from(x)
        if best.nit <= _STUCK and not np.allclose(x, start, rtol=1e-3):
            best = min(best, minimum_from(start), key=lambda each: (self._too_low(each.x), each.fun))
        return x if cost(x) < cost(best.x) or self._too_low(best.x) else best.x


def rounded_sets(
    surface: Smooth, at_each: Callable[[Array], Array], goal: Goal, x: Array, steps: Array, bounds: Array
) -> list[Array]:
    """The sets of multiples of `steps` next to x, best first. If none of them keeps to the floor, the
    multiples next to those are tried too. `at_each` gives β[set, case] under several sets."""
    betas, jacobian = surface(x), surface.jacobian(x)

    def merit(found: Array) -> tuple[float, float]:
        return max(goal.shortfall(found) - FLOOR_TOLERANCE, 0), goal.value(found)

    def estimate(values: Array) -> tuple[float, float]:
        return merit(betas + jacobian @ (values - x))

    for reach in (0, 1) if x.size <= 7 else (0,):
        choices = [
            multiples(step, low, high, near, reach)
            for step, low, high, near in zip(steps, *bounds, x, strict=True)
        ]
        near = product(*choices) if x.size <= _MOST_ENUMERATED else _descent(choices, x, estimate)
        sets = np.array(sorted(map(np.array, near), key=estimate)[:_MOST_ROUNDED_SETS])
        ranked = sorted(zip(map(merit, at_each(sets)), sets, strict=True), key=lambda pair: pair[0])
        if ranked[0][0][0] == 0:
            break
    return [each for _, each in ranked]


def _descent(
    choices: list[list[float]], x: Array, merit: Callable[[Array], tuple[float, float]]
) -> list[tuple[float, ...]]:
    """From the nearest set, change one value, or else two, for as long as that helps. The best set found
    comes with its neighbours."""

    def neighbours(values: tuple[float, ...]) -> list[tuple[float, ...]]:
        return [
            (*values[:at], each, *values[at + 1 :])
            for at, own in enumerate(choices)
            for each in own
            if each != values[at]
        ]

    def rank(values: tuple[float, ...]) -> tuple[float, float]:
        return merit(np.array(values))

    best = tuple(own[np.abs(np.array(own) - near).argmin()] for own, near in zip(choices, x, strict=True))
    while True:
        near = neighbours(best)
        better = min([best, *near], key=rank)
        if better == best:
            better = min([best, *(far for each in near for far in neighbours(each))], key=rank)
        if better == best:
            return [best, *near]
        best = better


def multiples(step: float, low: float, high: float, near: float, reach: int = 0) -> list[float]:
    """The multiples of `step` on either side of `near`, and `reach` more each way, within the bounds."""
    first, last = int(np.floor(near / step + 1e-6)) - reach, int(np.ceil(near / step - 1e-6)) + reach
    values = (round(count * step, 12) for count in range(first, last + 1))
    return [value for value in values if low - 1e-9 <= value <= high + 1e-9]


def diagnose(names: list[str], x: Array, bounds: Array, jacobian: Array, weights: Array) -> Iterator[str]:
    """Warnings about factors that the cases do not determine."""
    effect = np.sqrt(weights / weights.sum())[:, None] * jacobian * np.maximum(np.abs(x), 0.1)
    size = np.linalg.norm(effect, axis=0)
    idle = size < 1e-3
    for name in compress(names, idle):
        yield message(
            "{name} has no effect on β here, so its value means nothing. A factor reaches β only through a "
            "member designed at its limit (load_ratio), in a combination that governs.",
            name=name,
        )
    for name, value, low, high in compress(zip(names, x.tolist(), *bounds, strict=True), ~idle):
        if value in (low, high):
            yield message(
                "{name} rests on its {end} bound, {value:g}: the optimum lies beyond it. "
                "Widen the bound, or fix the factor.",
                name=name,
                end=message("lower") if value == low else message("upper"),
                value=value,
            )
    columns = effect[:, ~idle] / size[~idle]
    squares, vectors = np.linalg.eigh(columns.T @ columns)
    alike = np.linalg.norm(vectors[:, squares < _ALIKE**2 * squares.max(initial=0)], axis=1) > 0.03
    if alike.any():
        yield message(
            "{names} cannot be told apart: only a product or combination of them matters, and other sets "
            "do as well. Fix one of them, or add cases that separate them.",
            names=", ".join(np.array(names)[~idle][alike]),
        )
