"""The limit state of a problem in standard normal space. Every call of g passes here, and is counted.

The methods see only g(u), with u independent standard normals; Nataf's model (Liu and Der Kiureghian
1986) maps them to the variables. Points are arrays u[axis, ..., case]: the case is always the last index.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from math import prod

import numpy as np

from calibrate.methods.problem import Failure, Problem
from codes import Array
from members.probability.joint import Joint
from members.records.stack import take, taker

FINE_STEP = 1e-5
"""The step of the finite differences, in standard deviations."""
POINTS_AT_ONCE = 2**14
"""The most points in one call of g. Larger arrays outgrow a processor's cache."""


def _keep_freed_memory() -> None:
    """Stop Linux's allocator from giving the arrays of each call of g back to the system.

    glibc keeps freed blocks up to the size of the largest that it has freed (M_MMAP_THRESHOLD in mallopt(3)),
    so one large block is made and freed here, untouched. Without it, a large sweep by FORM can take a third
    longer, all of it in page faults.
    """
    np.empty(30_000_000, np.uint8)


_keep_freed_memory()


@dataclass(frozen=True)
class _Whole:
    """The whole problem, of which a limit state may hold only some cases, with its calls[case] of g."""

    problem: Problem
    calls: Array

    @cached_property
    def margins(self) -> dict[str, Array]:
        """g of each mode at the medians."""
        joint, size = self.problem.joint, self.problem.size
        self.calls[:] += 1
        return self.problem.failure.limit_states(joint.physical(np.zeros((joint.dimension, size))))

    @cached_property
    def take(self) -> Callable[[Array], tuple[Failure, Joint]]:
        """A function that gives some of the cases. They share whatever the failure event has cached."""
        _ = self.margins  # the first call of g fills those caches
        return taker((self.problem.failure, self.problem.joint))


@dataclass(frozen=True)
class LimitState:
    """g of one `mode`, or the least of them all, times `side`. A negative side swaps safety and failure."""

    failure: Failure
    joint: Joint
    size: int
    whole: _Whole
    rows: Array
    """The places of these cases in the `whole`."""
    mode: str | None = None
    side: Array = 1.0
    step: Array = FINE_STEP
    """The step of the finite differences. It is wider where g is rounded."""

    @classmethod
    def of(cls, problem: Problem, calls: Array = None) -> "LimitState":
        """All the cases of a problem. Its calls of g are added to calls[case], or else counted from zero."""
        whole = _Whole(problem, np.zeros(problem.size, int) if calls is None else calls)
        return cls(problem.failure, problem.joint, problem.size, whole, np.arange(problem.size))

    @property
    def calls(self) -> Array:
        """For each case, the number of points at which g has been evaluated."""
        return self.whole.calls[self.rows]

    @property
    def variables(self) -> list[str]:
        """The names of the random variables, in the order in which an index lists them."""
        random = self.joint.marginals
        return [name for name in self.whole.problem.variable_order or random if name in random]

    @property
    def dimension(self) -> int:
        return self.joint.dimension

    @property
    def axes(self) -> tuple[str, ...]:
        """The name of each axis: that of the first variable that depends on it."""
        mixing = self.joint.mixing
        return tuple(next(name for name in mixing if axis in mixing[name]) for axis in range(self.dimension))

    def __call__(self, u: Array) -> Array:
        return self.at(self.joint.physical(u), u.shape[1:])

    def at(self, x: dict[str, Array], shape: tuple[int, ...]) -> Array:
        """g at the variables x, which broadcast to this shape."""
        self.whole.calls[self.rows] += prod(shape) // self.size
        return self._of(self.failure.limit_states(x), shape)

    def at_medians(self) -> Array:
        """g[case] at the origin."""
        size = self.whole.problem.size
        margins = {name: np.broadcast_to(g, size)[self.rows] for name, g in self.whole.margins.items()}
        return self._of(margins, (self.size,))

    def _of(self, margins: dict[str, Array], shape: tuple[int, ...]) -> Array:
        g = margins[self.mode] if self.mode else reduce(np.minimum, margins.values())
        g = self.side * g
        return g if np.shape(g) == shape else np.broadcast_to(g, shape)

    def along(self, rays: Array, radius: Array) -> Array:
        """g[ray, case] at rays[axis, ray] × radius[case]."""
        step = max(POINTS_AT_ONCE // self.size, 1)
        parts = (rays[:, start : start + step, None] for start in range(0, rays.shape[1], step))
        return np.concatenate([self(part * radius) for part in parts])

    def crossed(self, g: Array) -> Array:
        """Whether g is beyond the surface. Zero, and what is not a number, belong to failure."""
        return np.where(self.side > 0, ~(g > 0), g < 0)

    def linearise(self, u: Array) -> tuple[Array, Array]:
        """g[case] and its gradient[axis, case], from one call with all the points."""
        if np.ndim(self.step):
            g = self(u[:, None] + self.step * np.eye(self.dimension, self.dimension + 1, 1)[..., None])
        else:
            g = self.at(self.joint.stepped(u, self.step), (self.dimension + 1, self.size))
        return g[0], (g[1:] - g[0]) / self.step

    def take(self, rows: Array) -> "LimitState":
        """Some of the cases, in rising order; a single row gives plain floats."""
        if np.ndim(rows) and len(rows) == self.size:
            return self
        own, (side, step) = self.rows[rows], take((self.side, self.step), rows)
        return LimitState(
            *self.whole.take(own), np.size(own), self.whole, np.atleast_1d(own), self.mode, side, step
        )

    def modes(self) -> dict[str, "LimitState"]:
        """The limit state of each mode, for all the cases of the problem."""
        modes = {}
        for name in self.whole.margins:
            alone, failure = self, self.failure.for_mode(name)
            if failure is not self.failure:
                alone = LimitState.of(replace(self.whole.problem, failure=failure), self.whole.calls)
            modes[name] = replace(alone, mode=name, side=self.side)
        return modes
