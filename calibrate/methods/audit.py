"""A second opinion that owes nothing to the design points: blind samples, and where their failures lead.

Points are drawn about the medians at several scales, as in scaled-sigma sampling (Sun and others 2015),
and in the corners of the space, where every variable is off its median at once. A failure that no design
point accounts for is cloned into Markov chains that may not leave the failure domain. They sink towards
its likeliest part, and then spread over it (Papaioannou and others 2015). Only the sign of g is used, so
g may be flat or stepped, and its modes may have any scales.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from calibrate.methods.descent import norm
from calibrate.methods.limit_state import LimitState
from calibrate.methods.regions import Region
from calibrate.methods.search import horizon, tangent_offset
from codes import Array

_LAYERS = ((0, 1), (0, 1.5), (0, 2), (0, 3), (0.4, 0.6), (0.9, 0.8), (1.5, 1), (2.5, 1))
"""The gap and the scale of each equal share of the samples: a coordinate is ±(gap + scale·|normal|)."""
_BLOCK = 2**13
_MOST_NUMBERS = 2**23
_MOST_CORNERS = 2**18
_ROUNDS, _PATIENCE = 6, 2
"""The most rounds of following failures: in all, and without finding a region that matters."""
_STARTS, _CLONES = 12, 32
_SINKING_STEPS, _SPREADING_STEPS = 14, 20
_FARTHEST = 7.0
"""A region with a higher index than this is not followed."""


class Audit(NamedTuple):
    """The `regions` that a study knows, and the most blind `samples` that each case is given.

    Audits with another `key` draw other samples, so that those of a study add up.
    """

    regions: tuple[Region, ...] = ()
    samples: int = 0
    key: tuple[int, ...] = ()


class AuditSamples(NamedTuple):
    """`size` blind samples of `dimension` variables, and what they would hit with 95 % confidence."""

    size: int
    dimension: int

    @classmethod
    def within(cls, most: int, dimension: int) -> "AuditSamples":
        """Enough to visit each of the 2^dimension corners several times, if `most` allows it."""
        wanted = min(2 ** min(max(dimension + 4, 16), 19), most, _MOST_NUMBERS // dimension)
        return cls(max(wanted // len(_LAYERS), 1) * len(_LAYERS), dimension)

    @property
    def any_region(self) -> float:
        """The greatest probability of a missed region of any shape: only the unscaled share is counted."""
        return float(-np.expm1(np.log(0.05) * len(_LAYERS) / self.size))

    @property
    def threshold_region(self) -> float:
        """The same, of a region in which some variables are each past a threshold in one of their tails.

        The hardest to hit is sought among those with some equal thresholds, and any others at the medians.
        """
        counts = np.arange(min(self.dimension, 50) + 1)
        far, median = (each[..., None] for each in np.meshgrid(counts[1:], counts))
        pf = np.geomspace(self.any_region, special.ndtr(-_FARTHEST), 200)
        each = (pf * 2.0**median) ** (1 / far)
        threshold = -special.ndtri(np.minimum(each, 0.5))
        chance = sum(special.ndtr(-np.maximum(threshold - gap, 0) / scale) ** far for gap, scale in _LAYERS)
        hits = chance / 2.0**median * self.size / len(_LAYERS)
        missed = ((hits < -np.log(0.05)) & (each <= 0.5) & (far + median <= self.dimension)).any(axis=(0, 1))
        return float(pf[max(missed.argmax() - 1, 0) if missed.any() else -1])

    def points(self, random: np.random.Generator) -> Iterator[Array]:
        """Blocks of u[axis, point]. The layers with a gap visit the corners in turn, if those are few."""
        per_layer, corners = self.size // len(_LAYERS), 2**self.dimension
        order = random.permutation(corners) if corners <= _MOST_CORNERS else None
        visited = 0
        for gap, scale in _LAYERS:
            for start in range(0, per_layer, _BLOCK):
                u = scale * random.standard_normal((self.dimension, min(_BLOCK, per_layer - start)))
                if gap and order is not None:
                    corner = order[(visited + np.arange(u.shape[1])) % corners]
                    u = np.copysign(u, (corner >> np.arange(self.dimension)[:, None] & 1) - 0.5)
                    visited += u.shape[1]
                yield u + np.copysign(gap, u) if gap else u


def unknown_regions(
    limit: LimitState,
    beta: float,
    points: Array,
    known: Sequence[Region],
    samples: AuditSamples,
    random: np.random.Generator,
) -> list[Region]:
    """The regions that may matter to one case of index `beta`, other than its design points[point, axis]
    and the `known` ones. A point far nearer than β is a corner, which accounts for little."""
    points = points[np.linalg.norm(points, axis=1) > 0]
    distance = np.linalg.norm(points, axis=1)
    normals, offsets = points / distance[:, None], tangent_offset(np.maximum(distance, beta))

    def unexplained(u: Array) -> Array:
        return (normals @ u < offsets[:, None]).all(axis=0)

    failures = np.hstack([u[:, ~(limit(u) > 0) & unexplained(u)] for u in samples.points(random)])
    failures = failures[:, np.argsort(norm(failures))]
    centres, reach = [region.centre for region in known], horizon(min(beta, _FARTHEST))
    regions: list[Region] = []
    patience = _PATIENCE
    for _ in range(_ROUNDS):
        for centre in centres:
            failures = failures[:, centre @ failures < norm(centre) * tangent_offset(max(norm(centre), beta))]
        if not (failures.size and patience):
            break
        # Most starts are among the likeliest. The others clear far regions, which would hide a rare failure.
        ranks = np.unique(np.geomspace(1, failures.shape[1], _STARTS).astype(int)) - 1
        chains = _Chains(limit, failures[:, ranks], normals, offsets, random)
        failures = np.delete(failures, ranks, axis=1)
        centres, clouds = chains.follow(reach)
        regions += [Region.of(limit.axes, cloud, 2 * _CLONES) for cloud in clouds]
        patience -= not clouds
    return regions


class _Chains:
    """Failures u[axis, start, clone], kept on the near side of the planes of the design points."""

    def __init__(
        self, limit: LimitState, starts: Array, normals: Array, offsets: Array, random: np.random.Generator
    ) -> None:
        self._limit, self._normals, self._offsets, self._random = limit, normals, offsets, random
        rays = starts[..., None] * np.linspace(1, 0.1, _CLONES)
        self._u = np.where(self._allowed(rays), rays, starts[..., None])

    def follow(self, reach: float) -> tuple[list[Array], list[Array]]:
        """The centre to which each start leads, and the failures[axis, point] about those within `reach`."""
        for _ in range(_SINKING_STEPS):
            nearest = np.argsort(norm(self._u), axis=1)[:, : _CLONES // 4]
            self._u = np.take_along_axis(self._u, np.tile(nearest, 4)[None], axis=2)
            self._step(0.5)
        near = norm(self._u).min(axis=1) < reach + 1
        centres = list(self._u[:, ~near].mean(axis=2).T)
        if not near.any():
            return centres, []
        self._u = self._u[:, near]
        steps = max(_SPREADING_STEPS, min(2 * len(self._u), 64))
        visited = [self._renew(step) if step % 3 else self._step(1.0) for step in range(steps * 3 // 2)]
        clouds = list(np.concatenate(visited[steps // 2 :: 2], axis=2).swapaxes(0, 1))
        centres += [cloud.mean(axis=1) for cloud in clouds]
        return centres, [cloud for cloud in clouds if norm(cloud.mean(axis=1)) < reach]

    def _step(self, scale: float) -> Array:
        """Renew some coordinates in part. The move leaves a normal law of this scale as it is, so it is
        accepted wherever it still fails. Each chain draws its own boldness, and none needs tuning."""
        u, random = self._u, self._random
        boldness = random.random(u.shape[1:])
        moved = random.random(u.shape) < (1 / len(u)) ** boldness
        renewed = moved * np.minimum(0.2 + 1.3 * boldness * random.random(u.shape[1:]) ** 0.5, 1)
        tried = np.sqrt(1 - renewed**2) * u + renewed * scale * random.standard_normal(u.shape)
        self._u = np.where(self._allowed(tried), tried, u)
        return self._u

    def _renew(self, step: int) -> Array:
        """Draw one coordinate afresh, each in its turn. This leaps gaps, and leaves a corner quickly."""
        u = self._u
        turn = np.arange(len(u))[:, None, None] == (step - step // 3 + np.arange(_CLONES)) % len(u)
        fresh = self._random.standard_normal(u.shape[1:])
        # Half the chains stay on their side of the median, which doubles their chance in a corner.
        tried = np.where(
            turn, np.where(self._random.random(fresh.shape) < 0.5, np.copysign(fresh, u), fresh), u
        )
        self._u = np.where(self._allowed(tried), tried, u)
        return self._u

    def _allowed(self, u: Array) -> Array:
        flat = u.reshape(len(u), -1)
        inside = (self._normals @ flat < self._offsets[:, None]).all(axis=0)
        return (inside & ~(self._limit(flat) > 0)).reshape(u.shape[1:])
