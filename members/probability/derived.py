"""Distributions made from another: cut, sometimes absent, or a maximum over a different period.

Each is a rising map from its own normal score to its parent's, worked in logarithms of probabilities,
so it is as exact in the tails as the parent is.
"""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from codes import Array
from members.input.errors import InputError
from members.probability.marginal import REACH, Marginal
from members.probability.scores import about, confined, log_share

if TYPE_CHECKING:
    import openturns as ot

_NODES = np.linspace(-12, 12, 97)
_WEIGHTS = np.exp(-(_NODES**2) / 2) / np.exp(-(_NODES**2) / 2).sum()
"""The trapezoidal rule, whose error falls exponentially for a smooth function of a normal score."""
_LEAST_KEPT = 1e-200


@dataclass(frozen=True, kw_only=True)
class Derived(Marginal):
    """A distribution made from a `parent`. It keeps the parent's family name and nominal value."""

    parent: Marginal

    @classmethod
    def of(cls, parent: Marginal, **fields: Array) -> Self:
        draft = cls(parent.distribution, parent.mean, parent.std, parent.nominal, parent=parent, **fields)
        median = draft.from_normal(0.0)
        shape = (-1, *[1] * np.ndim(median))
        z, weight = about(draft.plateau, _NODES.reshape(shape), _WEIGHTS.reshape(shape))
        # About the median, a variable that does not vary has no deviation, whatever the rounding.
        x = np.where(weight > 1e-250, draft.from_normal(z) - median, 0.0)
        offset = (weight * x).sum(axis=0)
        std = np.sqrt((weight * (x - offset) ** 2).sum(axis=0))
        if np.any(np.isinf(parent.std)) and np.any(std > 0):  # a tail too heavy for the rule
            return draft
        return replace(draft, mean=median + offset, std=std)

    @property
    def continuous(self) -> Array:
        return self.parent.continuous

    def _parent_at(self, z: Array) -> Array:
        """The parent's value at the score z. In a stack, the parent may be a constant in some cases."""
        x: Array = self.parent.from_normal(z)
        return np.where(self.parent.std > 0, x, np.asarray(self.parent.mean))[()]


@dataclass(frozen=True, kw_only=True)
class Truncated(Derived):
    """The parent between `lower` and `upper`, whose normal scores are `low` and `high`."""

    low: Array
    high: Array

    def from_normal(self, z: Array) -> Array:
        x = self._parent_at(confined(z, self.low, self.high))
        return np.where(self.parent.std > 0, np.clip(x, self.lower, self.upper), x)[()]

    def to_openturns(self) -> "ot.Distribution":
        from members.probability.bridge import truncated

        return truncated(self, self.parent.to_openturns(), self.low, self.high)


@dataclass(frozen=True, kw_only=True)
class Intermittent(Derived):
    """The parent with the probability `present`, and otherwise zero, which is the parent's score `zero`."""

    present: Array
    zero: Array

    @property
    def plateau(self) -> tuple[Array, Array]:
        share = np.log(self.present)
        return ndtri_exp(log_ndtr(self.zero) + share), -ndtri_exp(log_ndtr(-self.zero) + share)

    @property
    def continuous(self) -> Array:
        return np.equal(self.present, 1)

    def from_normal(self, z: Array) -> Array:
        with np.errstate(all="ignore"):
            low, high = self.plateau
            side = np.where(z < low, 1, -1)
            score = side * ndtri_exp(np.minimum(log_ndtr(side * z) - np.log(self.present), -1e-300))
            return np.where((z < low) | (z > high), self._parent_at(score), 0.0)[()]

    def to_openturns(self) -> "ot.Distribution":
        from members.probability.bridge import intermittent

        return intermittent(self, self.parent.to_openturns(), float(self.present))


@dataclass(frozen=True, kw_only=True)
class Maximum(Derived):
    """F to the power `count`: the greatest of so many independent values, for any real count."""

    count: Array

    @property
    def plateau(self) -> tuple[Array, Array] | None:
        ends = self.parent.plateau
        return ends and (_powered(ends[0], self.count), _powered(ends[1], self.count))

    def from_normal(self, z: Array) -> Array:
        return self._parent_at(_powered(np.minimum(z, REACH), 1 / self.count))

    def to_openturns(self) -> "ot.Distribution":
        from members.probability.bridge import maximum

        return maximum(self, self.parent.to_openturns(), float(self.count))


def _powered(z: Array, power: Array) -> Array:
    """The normal score of Φ(z) to a power."""
    return ndtri_exp(log_ndtr(z) * power)


def truncated(marginal: Marginal, lower: Array = -np.inf, upper: Array = np.inf) -> Marginal:
    """The distribution, given that it lies between two values. A load of zero stays as it is."""
    if np.any(lower >= upper):
        raise InputError("upper", "it is not above the lower end. Check the two.")
    random, mean = np.greater(marginal.std, 0), marginal.mean
    low = np.where(random, marginal.to_normal(lower), -np.inf)[()]
    high = np.where(random, marginal.to_normal(upper), np.inf)[()]
    excluded = ~random & (mean != 0) & ((mean < lower) | (mean > upper))
    if np.any(excluded | (log_share(low, high) < np.log(_LEAST_KEPT))):
        raise InputError(
            "", "the variable never lies there, so nothing is left. Check the ends and their unit."
        )
    return Truncated.of(marginal, lower=lower, upper=upper, low=low, high=high)


def intermittent(marginal: Marginal, present: Array) -> Marginal:
    """The variable with the probability `present`, and otherwise zero."""
    if np.all(present == 1):
        return marginal
    zero = np.where(marginal.std > 0, marginal.to_normal(0.0), np.copysign(np.inf, -marginal.mean))[()]
    return Intermittent.of(marginal, present=present, zero=zero)


def over_period(marginal: Marginal, count: Array) -> Marginal:
    """The maximum over `count` times the period of `marginal`."""
    if np.all(count == 1) or not np.any(marginal.std > 0):
        return marginal
    if type(marginal) is Marginal and marginal.distribution == "gumbel":
        return replace(marginal, mean=marginal.mean + marginal.native[0] * np.log(count))
    return Maximum.of(marginal, count=count)
