"""The sampling check of one case: importance sampling about all of its design points.

The points are drawn from a mixture of normal clouds: one on each design point, one wide about the
origin, which sees what the search may have missed, and the variables' own distribution. A round is
32 independent replicates, each stratified along the way to failure, and their scatter is the error.
Every case uses the same random numbers, so β is smooth across a design space and in a calibration.
The mixture is defensive in the sense of Hesterberg (1995), and is refitted as by Cappé and others (2008).
"""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise, starmap
from typing import Protocol

import numpy as np
from scipy import special

from calibrate.methods.limit_state import LimitState
from codes import Array

PRECISION = 0.01
"""The standard error of β that is promised."""
AIM = 0.008
_REPLICATES, _STRATA = 32, 96
_WIDE, _PLAIN = 0.15, 0.05
STAGES = (8, 12, 32, 128, 640)
"""The rounds that each proposal is given before it is fitted anew to the failures it has seen."""
_MOST_KEPT = 20_000
_LEAST_DENSITY = 1e-130
"""This floor on a density caps the weights, so that sums of their squares do not overflow."""


@dataclass(frozen=True, eq=False)
class Round:
    """Normal numbers[axis, point], uniform `strata` in rising order, and the replicate of each point."""

    normal: Array
    strata: Array
    replicate: Array


class Density(Protocol):
    """A mixture that points are drawn from."""

    def draw(self, numbers: Round) -> Array: ...
    def log_ratios(self, u: Array) -> Array: ...
    def refitted(self, u: Array, weight: Array) -> "Density": ...


@dataclass(frozen=True)
class Proposal:
    """Normal clouds of centre[cloud, axis], scale[cloud] and weight[cloud]."""

    centre: Array
    scale: Array
    weight: Array

    @classmethod
    def around(cls, points: Array) -> "Proposal":
        """For the design points[point, axis], each in proportion to the root of its density."""
        count, dimension = points.shape
        squares = np.einsum("pi,pi->p", points, points)
        share = np.exp(((least := squares.min()) - squares) / 4)
        return cls(
            np.concatenate([points, np.zeros((2, dimension))]),
            np.array([*[1.0] * count, np.sqrt(1 + (least + 1) / dimension), 1.0]),
            np.array([*(1 - _WIDE - _PLAIN) * share / share.sum(), _WIDE, _PLAIN]),
        )

    def draw(self, numbers: Round) -> Array:
        """u[axis, point]. A point's stratum picks its cloud and its place along the line to that cloud."""
        u = numbers.normal.copy()
        shares = _shared_out(numbers, tuple(self.weight.tolist()))
        for centre, scale, (part, place) in zip(self.centre, self.scale.tolist(), shares, strict=True):
            z = u[:, part]
            if scale != 1:
                z *= scale
            if length := np.sqrt(centre @ centre):
                line = centre / length
                z += line[:, None] * (length + scale * place - line @ z)
        return u

    def log_ratios(self, u: Array) -> Array:
        """[cloud, point]: each cloud's weighted density over the standard normal density."""
        offset, slope, bend = self._quadratics
        ratios = slope @ u
        ratios += offset
        ratios += bend * np.einsum("ik,ik->k", u, u)
        return ratios

    @cached_property
    def _quadratics(self) -> tuple[Array, Array, Array]:
        variance = self.scale[:, None] ** 2
        constant = np.log(self.weight) - self.centre.shape[1] * np.log(self.scale)
        offset = constant[:, None] - (self.centre**2).sum(axis=1, keepdims=True) / (2 * variance)
        return offset, self.centre / variance, (1 - 1 / variance) / 2

    def refitted(self, u: Array, weight: Array) -> "Proposal":
        """One step of expectation–maximisation towards the weighted failures, with this proposal kept as
        a guard. Among many variables the failures are too few to place a centre freely, so it moves along
        its line from the origin, and off that only along the axes where the move is significant."""
        while weight.sum() ** 2 < min(50, weight.size / 2) * (weight @ weight):
            weight = (weight / weight.max()) ** 0.8 + 1e-12  # or a handful of points would decide
        shares = special.softmax(self.log_ratios(u), axis=0) * weight / weight.sum()
        clouds = []
        for centre, share in zip(self.centre, shares, strict=True):
            if (total := share.sum()) > min(0.01, 0.1 / len(shares)):
                mean, size = u @ share / total, total**2 / (share @ share)
                line = centre if centre.any() else self.weight @ self.centre
                along = line * (line @ mean) / (line @ line or 1.0)
                moved = np.where(np.abs(mean - along) * np.sqrt(size) > 3, mean, along)
                variance = np.mean((u - moved[:, None]) ** 2 @ share) / total
                clouds.append((moved, np.sqrt(max(variance, 0.01)), total))
        centres, scales, weights = map(np.array, zip(*clouds, strict=True))
        return Proposal(
            np.vstack([centres, self.centre]),
            np.concatenate([scales, self.scale]),
            np.concatenate([0.7 * weights / weights.sum(), 0.3 * self.weight]),
        )


@dataclass
class ImportanceSample:
    """The rounds drawn from one proposal. With `side` = −1 it is survival that is counted, being rarer.

    Weights are held over exp(`level`), so that their squares do not underflow.
    """

    proposal: Density
    side: float
    level: float
    means: list[Array] = field(default_factory=list)
    hits: list[tuple[Array, Array]] = field(default_factory=list)
    mean: float = 0.0
    beta: float = np.nan
    error: float = np.inf
    """The standard error of β; infinite while a single point carries much of the estimate."""
    other_side: float = 0.0
    heaviest: float = 0.0
    failure: float = 0.0
    failure_squared: float = 0.0
    events: dict[str, float] = field(default_factory=lambda: defaultdict(float))

    @property
    def size(self) -> int:
        return len(self.means) * _REPLICATES * _STRATA

    @property
    def probability(self) -> float:
        return float(self.mean * np.exp(self.level))

    @property
    def effective_failures(self) -> float:
        return self.failure**2 / self.failure_squared if self.failure_squared else 0.0

    def shares(self) -> dict[str, float]:
        """The probability of each event, given failure."""
        return {name: total / self.failure for name, total in self.events.items() if self.failure}

    def kept(self) -> tuple[Array, Array]:
        """The points[axis, point] that were counted, with their weights."""
        if len(self.hits) > 1:
            points, weights = zip(*self.hits, strict=True)
            self.hits = [(np.hstack(points), np.concatenate(weights))]
        return self.hits[0]

    def draw(self, limit: LimitState, key: tuple[int, ...], shares: bool) -> None:
        """Add one round."""
        numbers = _round(limit.dimension, *key, len(self.means))
        u = self.proposal.draw(numbers)
        x = limit.joint.physical(u)
        g = limit.at(x, u.shape[1:])
        density = np.exp(self.proposal.log_ratios(u) + self.level).sum(axis=0)
        weight = 1 / np.maximum(density, _LEAST_DENSITY)
        fails = ~(g > 0)
        counted = fails if self.side > 0 else ~fails
        scores = weight * counted
        self.means.append(np.bincount(numbers.replicate, scores) / _STRATA)
        self.heaviest = max(self.heaviest, scores.max())
        self._estimate()
        other = (weight - scores).sum() / g.size * np.exp(self.level)
        self.other_side += (other - self.other_side) / len(self.means)
        if sum(each.size for _, each in self.hits) < _MOST_KEPT:
            rows = np.flatnonzero(counted)
            self.hits.append((u.take(rows, axis=1), weight.take(rows)))
        failing = scores if self.side > 0 else weight * fails
        self.failure += failing.sum()
        self.failure_squared += failing @ failing
        events = {UNDEFINED: np.isnan(g)} | (limit.failure.failure_shares(x) if shares else {})
        for name, event in events.items():
            self.events[name] += (failing * event).sum()

    def _estimate(self) -> None:
        means = np.concatenate(self.means)
        self.mean = (total := means.sum()) / means.size
        self.beta = float(-self.side * special.ndtri_exp(np.log(self.mean) + self.level))
        scatter = means / self.mean - 1
        cov = np.sqrt(scatter @ scatter / (means.size - 1) / means.size)
        sound = np.isfinite(self.beta) and self.heaviest < 0.05 * total * _STRATA
        self.error = beta_error(self.beta, cov, self.side) if sound else np.inf


UNDEFINED = "undefined"
"""The event that, at a failure, g is not a number."""


def first_round(limit: LimitState, points: Array, side: float, seed: int, shares: bool) -> ImportanceSample:
    """One round about the design points[point, axis]."""
    nearest = np.linalg.norm(points, axis=1).min()
    sample = ImportanceSample(Proposal.around(points), side, special.log_ndtr(-nearest))
    sample.draw(limit, (seed, 0), shares)
    return sample


def complete(
    sample: ImportanceSample, limit: LimitState, seed: int, shares: bool, stages: tuple[int, ...] = STAGES
) -> ImportanceSample:
    """Go on from the first round until the error is small enough, or the rounds run out."""
    if sample.probability > 0.5 and sample.other_side < 0.25:  # the medians lie on the rare side
        sample = ImportanceSample(
            Proposal(np.zeros((1, limit.dimension)), np.ones(1), np.ones(1)), -sample.side, 0.0
        )
    for stage, rounds in enumerate(stages):
        if stage and (kept := sample.kept())[1].size >= 10:
            sample = ImportanceSample(sample.proposal.refitted(*kept), sample.side, sample.level)
        if not sample.means:
            sample.draw(limit, (seed, stage), shares)
        # Rounds are planned ahead in batches: stopping at the first small error would favour luck.
        while (error := sample.error) > AIM and len(sample.means) < rounds:
            done = len(sample.means)
            for _ in range(int(min(np.ceil(1.2 * done * min(error / AIM, 2) ** 2), rounds)) - done):
                sample.draw(limit, (seed, stage), shares)
        if error <= AIM:
            break
    while len(sample.events) > 1 and sample.effective_failures < 10_000 and len(sample.means) < 64:
        sample.draw(limit, (seed, stage), shares)
    return sample


def beta_error(beta: float, cov: float, side: float) -> float:
    """The standard error of β, from the coefficient of variation of the probability that was counted."""
    return float(cov * np.exp(special.log_ndtr(-side * beta) + beta**2 / 2) * np.sqrt(2 * np.pi))


@lru_cache(maxsize=16)
def _round(dimension: int, *key: int) -> Round:
    random = np.random.default_rng([dimension, *key])
    strata = ((np.arange(_STRATA)[:, None] + random.random((_STRATA, _REPLICATES))) / _STRATA).ravel()
    order = np.argsort(strata)
    return Round(random.standard_normal((dimension, strata.size)), strata[order], order % _REPLICATES)


@lru_cache(maxsize=16)
def _shared_out(numbers: Round, weights: tuple[float, ...]) -> list[tuple[slice, Array]]:
    """The points that fall to each cloud, with their strata as normal scores within it."""
    edges = np.concatenate([[0.0], np.cumsum(weights)[:-1], [1.0]])
    parts = starmap(slice, pairwise(np.searchsorted(numbers.strata, edges)))
    return [
        (part, special.ndtri(((numbers.strata[part] - edge) / weight).clip(1e-16, 1 - 1e-16)))
        for part, edge, weight in zip(parts, edges, weights, strict=False)
    ]
