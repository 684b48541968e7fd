"""What the optimiser follows in place of the surface, where FORM does not see some of the failures."""

from collections.abc import Callable

import numpy as np

from calibrate.methods.sampling import PRECISION
from codes import Array


class SampledPlane:
    """A plane through the indices of the study's own method, with slopes from differences of them.

    It serves where an audit has found failures that FORM does not see, and so cannot give the slopes of.
    """

    SETTLED = PRECISION
    STEP = 0.05
    """The differences must stand out from the noise of sampling."""

    def __init__(self, betas: Callable[[Array], Array], bounds: Array) -> None:
        self._run, self._bounds = betas, bounds
        self._at: Array = None
        self._measured: Array = None

    def __call__(self, x: Array) -> Array:
        slopes = self.jacobian(x)
        return self._betas + slopes @ (x - self._at)

    def at_each(self, sets: Array) -> Array:
        return np.array([self(x) for x in sets])

    def jacobian(self, x: Array) -> Array:
        """∂β[case]/∂x[factor]."""
        if self._at is None:
            self.anchor(x, self._run(x))
        return self._slopes

    def anchor(self, x: Array, betas: Array, form: Array = None) -> Array:
        """Make the surface give `betas` at x. Every case can be followed, so none is returned."""
        steps, inside = self.STEP * np.maximum(np.abs(x), 0.1), np.clip(x, *self._bounds)
        if self._at is None or (np.abs(x - self._measured) > steps / 2).any():
            above, below = (np.clip(inside + sign * np.diag(steps), *self._bounds) for sign in (1, -1))
            rises = [self._run(high) - self._run(low) for high, low in zip(above, below, strict=True)]
            self._slopes, self._measured = np.transpose(rises) / np.diag(above - below), x.copy()
        self._at, self._betas = x.copy(), betas
        return np.empty(0, int)
