"""A user's own OpenTURNS distribution, standing for a variable."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import ndtr, ndtri

from codes import Array
from members.input.errors import InputError
from members.input.identity import digest
from members.probability.marginal import REACH, Marginal

if TYPE_CHECKING:
    import openturns as ot


def is_distribution(value: Any) -> bool:
    """Whether this is one of OpenTURNS' distributions, told without loading OpenTURNS."""
    return hasattr(value, "computeCDF")


class Supplied:
    """A user's distribution as a field of a record. Its `repr` identifies it in a checkpoint."""

    def __init__(self, given: Any) -> None:
        import openturns as ot

        try:
            self.law = ot.Distribution(given)
        except (AttributeError, RuntimeError, TypeError):
            problem = f"{given!r:.60} is not a distribution. Build one, such as ot.LogNormal(5.7, 0.1)."
            raise InputError("distribution", problem) from None
        if (dimension := self.law.getDimension()) != 1:
            problem = (
                f"it has {dimension} dimensions. Give each variable its own, and join them by correlation."
            )
            raise InputError("distribution", problem)

    def __str__(self) -> str:
        text = " ".join(str(self.law).split())
        return text if len(text) <= 100 else self.law.getName()

    def __repr__(self) -> str:
        return self._identity

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Supplied) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    @cached_property
    def _identity(self) -> str:
        return f"{self} {digest(self.marginal.from_normal(np.linspace(-7, 7, 141)))}"

    @cached_property
    def marginal(self) -> "External":
        """The distribution as a marginal. Too heavy a tail gives a mean of NaN and an infinite deviation."""
        mean, std = _moment(self.law.getMean, np.nan), _moment(self.law.getStandardDeviation, np.inf)
        name: Any = self.law.getName()
        if self.law.isDiscrete():
            return Discrete(name, mean, std, law=self.law)
        return External(
            name, mean, std, law=self.law, reach=(_reach(self.law, False), _reach(self.law, True))
        )


def _moment(compute: Callable[[], Any], undefined: float) -> float:
    try:
        value = compute()[0]
    except (RuntimeError, TypeError):
        return undefined
    return value if abs(value) < 1e150 else undefined


def _reach(law: "ot.Distribution", upper: bool) -> float:
    """The last normal score with a sound quantile. Some of OpenTURNS' overflow or turn back beyond 8."""
    sound, last = 0.0, -np.inf
    for z in np.arange(0, REACH, 0.5):
        try:
            outward = law.computeQuantile(ndtr(-z), upper)[0] * (1 if upper else -1)
        except (RuntimeError, TypeError):
            break
        if not max(last - 1e-9 * abs(last), -1e150) <= outward < 1e150:
            break
        sound, last = z, outward
    return sound


@dataclass(frozen=True, kw_only=True)
class External(Marginal):
    """A marginal that uses the quantiles of OpenTURNS. It ends at the scores in `reach`, where they fail."""

    law: "ot.Distribution"
    reach: tuple[float, float] = (REACH, REACH)

    @property
    def continuous(self) -> bool:
        return self.law.isContinuous()

    def from_normal(self, z: Array) -> Array:
        z = np.asarray(z, dtype=float)
        x = np.full(z.shape, np.nan)
        for upper, part in ((False, z <= 0), (True, z > 0)):
            if part.any():
                tail = ndtr(-np.minimum(np.abs(z[part]), self.reach[upper]))
                x[part] = np.ravel(self.law.computeQuantile(tail, upper))
        return x[()]

    def to_normal(self, x: Array) -> Array:
        points = np.clip(np.reshape(x, (-1, 1)), -1e150, 1e150)
        below, above = (
            np.ravel(self.law.computeCDF(points)),
            np.ravel(self.law.computeComplementaryCDF(points)),
        )
        z = np.where(below < above, ndtri(below), -ndtri(above)).reshape(np.shape(x))
        return np.where(np.isinf(x), x, z)[()]

    def to_openturns(self) -> "ot.Distribution":
        return self.law


class Discrete(External):
    """A discrete marginal, built from its probabilities: OpenTURNS' quantiles fail in its upper tail."""

    @cached_property
    def _steps(self) -> tuple[list[float], list[float]]:
        """The values, and the normal scores at which each gives way to the next."""
        values = np.sort(np.ravel(self.law.getSupport()))
        chances = np.ravel(self.law.computePDF(values[:, None]))
        below, above = np.cumsum(chances)[:-1], np.cumsum(chances[::-1])[::-1][1:]
        return values.tolist(), np.where(below < above, ndtri(below), -ndtri(above)).tolist()

    def from_normal(self, z: Array) -> Array:
        values, scores = self._steps
        return np.take(values, np.searchsorted(scores, z))
