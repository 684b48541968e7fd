"""The distribution of the next value, given a sample: it includes the uncertainty of the parameters.

The prior is flat in the location and in the logarithm of the scale. A predicted fractile p is then passed
by the next value with a probability of exactly p, on average over all samples, however small they are.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np
from scipy import optimize, special, stats

from codes import Array


class Prediction(Protocol):
    """Each method takes a number or an array, as those of a SciPy distribution do."""

    def cdf(self, x: Array) -> Array:
        """The probability of a value under x."""

    def sf(self, x: Array) -> Array:
        """The probability of a value over x."""

    def ppf(self, p: Array) -> Array:
        """The value with the probability p under it."""

    def isf(self, p: Array) -> Array:
        """The value with the probability p over it."""


def predict(family: str, values: Sequence[float]) -> Prediction:
    """The prediction within a family: normal, lognormal, gumbel, weibull, or gamma, which is as a lognormal.

    The values must not be all the same. For the lognormal, the Weibull and the gamma they must be positive.

        predict("lognormal", [31.2, 28.4, 35.0, 29.9]).ppf(0.05)
    """
    x = np.asarray(values, dtype=float)
    match family:
        case "normal":
            return student(x)
        case "lognormal" | "gamma":
            return FromLogarithm(student(np.log(x)))
        case "gumbel":
            return GumbelMixture.of(x)
        case "weibull":  # ln X is a Gumbel of minima
            return FromLogarithm(Mirrored(GumbelMixture.of(-np.log(x))))
    raise ValueError(f"There is no prediction for the family {family!r}.")


def student(x: Array) -> Prediction:
    """The next normal value: m + t·s·√(1 + 1/n), where Student's t has n − 1 degrees of freedom."""
    return stats.t(x.size - 1, x.mean(), x.std(ddof=1) * np.sqrt(1 + 1 / x.size))


@dataclass(frozen=True)
class GumbelMixture:
    """The next Gumbel value: the mean of the Gumbel distributions over the posterior of their parameters.

    For a scale b, the location can be integrated out. With S = Σ exp(−xᵢ/b), that leaves

        F(x | b) = (1 + exp(−x/b) / S)⁻ⁿ        p(ln b) ∝ b¹⁻ⁿ · exp(−Σ xᵢ/b) / Sⁿ

    The integral over ln b is a sum over the `scales`.
    """

    count: int
    scales: Array
    locations: Array
    """b·ln S, for each scale."""
    weights: Array

    @classmethod
    def of(cls, x: Array) -> Self:
        n, mean, std = x.size, x.mean(), x.std()
        z = (x - mean) / std  # its sum is zero
        # The steps are fine near the most likely scale and grow away from it, where few values leave a tail.
        steps = np.linspace(-5, 5, 501)
        scales = stats.gumbel_r.fit(z)[1] * np.exp(np.sinh(steps) / np.sqrt(n))
        log_sums = np.array([special.logsumexp(-z / scale) for scale in scales])
        weights = special.softmax((1 - n) * np.log(scales) - n * log_sums + np.log(np.cosh(steps)))
        return cls(n, std * scales, std * scales * log_sums - mean, weights)

    def cdf(self, x: Array) -> Array:
        return np.exp(self._log_cdfs(x)) @ self.weights

    def sf(self, x: Array) -> Array:
        return -np.expm1(self._log_cdfs(x)) @ self.weights

    def ppf(self, p: Array) -> Array:
        return np.vectorize(self._fractile)(p, np.subtract(1, p))[()]

    def isf(self, p: Array) -> Array:
        return np.vectorize(self._fractile)(np.subtract(1, p), p)[()]

    def _log_cdfs(self, x: Array) -> Array:
        """ln F(x | b), with a last axis for the scales."""
        return -self.count * np.logaddexp(0, -(np.expand_dims(x, -1) + self.locations) / self.scales)

    def _fractile(self, under: float, over: float) -> float:
        """The value with these probabilities on its two sides. The smaller one is the more exact."""
        if min(under, over) <= 0:
            return -np.inf if under <= 0 else np.inf
        likeliest = self.weights.argmax()

        def value(step: float) -> float:
            return float(self.scales[likeliest] * np.sinh(step) - self.locations[likeliest])

        def excess(step: float) -> float:
            return self.cdf(value(step)) - under if under < over else over - self.sf(value(step))

        return value(optimize.brentq(excess, -200, 200))


@dataclass(frozen=True)
class Mirrored:
    """−X, from the prediction of X."""

    parent: Prediction

    def cdf(self, x: Array) -> Array:
        return self.parent.sf(np.negative(x))

    def sf(self, x: Array) -> Array:
        return self.parent.cdf(np.negative(x))

    def ppf(self, p: Array) -> Array:
        return -self.parent.isf(p)

    def isf(self, p: Array) -> Array:
        return -self.parent.ppf(p)


@dataclass(frozen=True)
class FromLogarithm:
    """X, from the prediction of ln X."""

    parent: Prediction

    def cdf(self, x: Array) -> Array:
        return self.parent.cdf(_log(x))

    def sf(self, x: Array) -> Array:
        return self.parent.sf(_log(x))

    def ppf(self, p: Array) -> Array:
        return _exp(self.parent.ppf(p))

    def isf(self, p: Array) -> Array:
        return _exp(self.parent.isf(p))


def _log(x: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.log(np.maximum(x, 0))


def _exp(x: Array) -> Array:
    """It stays finite far out in a heavy tail."""
    return np.exp(np.minimum(x, 700))
