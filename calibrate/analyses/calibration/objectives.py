"""What a calibration minimises: the weighted mean of a penalty on each case's distance from its target."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import log_ndtr

from codes import Array

Objective = Literal["least-squares", "lind", "log-pf"]

_LIND = 4.35


@dataclass(frozen=True)
class Goal:
    """Each case's target and weight, and any `floor` on its β."""

    objective: Objective
    targets: Array
    weights: Array
    floor: float | None = None

    def residuals(self, betas: Array) -> Array:
        """The residual of each case. It keeps its sign, and the squares sum to the objective."""
        delta = betas - self.targets
        if self.objective == "lind":
            delta = np.sign(delta) * np.sqrt(np.maximum(_LIND * delta + np.expm1(-_LIND * delta), 0))
        elif self.objective == "log-pf":
            delta = (log_ndtr(-self.targets) - log_ndtr(-betas)) / np.log(10)
        return np.sqrt(self.weights / self.weights.sum()) * delta

    def slopes(self, betas: Array) -> Array:
        """The slopes of the residuals with respect to β."""
        return (self.residuals(betas + 1e-4) - self.residuals(betas - 1e-4)) / 2e-4

    def value(self, betas: Array) -> Array:
        return np.sum(self.residuals(betas) ** 2, axis=-1)

    def shortfall(self, betas: Array) -> Array:
        """How far the least β is below the floor."""
        return np.maximum((-np.inf if self.floor is None else self.floor) - np.min(betas, axis=-1), 0)
