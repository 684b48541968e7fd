"""OpenTURNS' algorithms on one case, in standard normal space.

A simulation is run many times over and the scatter of the runs is its error. That holds for Latin
hypercubes, Sobol' points and Markov chains too, where the algorithms' own estimates do not. The algorithms
and their sources are in the chapter on reliability of OpenTURNS' theory guide.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from calibrate.methods.estimate import Estimate, Unsolved
from calibrate.methods.limit_state import LimitState
from calibrate.methods.openturns_process import OpenTurns, openturns
from calibrate.methods.sampling import AIM, beta_error
from calibrate.options import LEAST_SAMPLES, Options, Sampling
from codes import Array
from members.core.progress import tracked
from reports.records.message import message

_LEAST_RUNS = 20
_MOST_NUMBERS = 2**20
"""In one block of points, which bounds the memory of a simulation of any size."""
_ATTEMPTS = 8
"""A small run can stall by chance, and is then made again."""
_SIZES = {  # of one run, and of all the runs unless `samples` says otherwise
    "monte-carlo": (2**13, 10**7),
    "importance": (2**10, 10**6),
    "adaptive": (2000, 4 * 10**5),
    "subset": (2000, 4 * 10**5),
    "directional": (100, 2 * 10**4),
}


@dataclass
class _Margin:
    """g over a typical size of it, as a function of u[point, axis] that counts the failures it sees."""

    limit: LimitState
    scale: float = 1.0
    failures: int = 0

    def __post_init__(self) -> None:
        g = self.limit(np.hstack([np.eye(self.limit.dimension), -np.eye(self.limit.dimension)]))
        self.scale = float(np.abs(g[np.isfinite(g)]).max(initial=0.0)) or 1.0

    def __call__(self, points: Array) -> Array:
        g = self.limit(np.ascontiguousarray(points.T)) / self.scale
        crossed = self.limit.crossed(g)
        self.failures += int(crossed.sum())
        size = np.clip(np.nan_to_num(np.abs(g), nan=1.0), 1e-300, 1e100)
        return np.where(crossed, -size, size)[:, None]


def simulate(limit: LimitState, points: Array, side: float, options: Options) -> Estimate:
    """β by `options.method`, given points[point, axis]. With `side` = −1 it counts survivals."""
    method, margin = options.method, _Margin(replace(limit, side=side))
    estimates: list[float] = []
    sizes = _run_sizes(options, limit.dimension)
    with openturns(options.seed) as ot:
        for size in tracked("Runs of one simulation", sizes):
            estimate = _run(ot, margin, points, size, options)
            if estimate is None:
                break
            estimates.append(estimate)
            due = len(estimates) % _LEAST_RUNS == 0 and margin.failures >= 100 and not options.samples
            if due and _summary(estimates, sizes, side, method).error <= AIM:
                break
    if estimate is None:
        raise Unsolved(
            message("The method {method} did not reach the failure region. Use auto.", method=method)
        )
    if method == "monte-carlo" and np.mean(estimates) in (0, 1):
        return Estimate.unseen(sum(sizes), side if np.mean(estimates) == 0 else -side, method)
    if not 0 < np.mean(estimates) < 1:
        raise Unsolved(
            message("The method {method} gave no usable probability. Use auto or monte-carlo.", method=method)
        )
    return _summary(estimates, sizes, side, method)


def _run_sizes(options: Options, dimension: int) -> list[int]:
    """The points of each run, should all of them be needed."""
    if not options.samples:
        size, budget = _SIZES[options.method]
        return [size] * -(-budget // size)
    samples = max(options.samples, LEAST_SAMPLES.get(options.method, 0))
    return _shared_out(samples, _LEAST_RUNS * -(-(samples // _LEAST_RUNS) // (_MOST_NUMBERS // dimension)))


def _shared_out(samples: int, runs: int) -> list[int]:
    size, left = divmod(samples, runs)
    return [size + 1] * left + [size] * (runs - left)


def _summary(estimates: list[float], sizes: list[int], side: float, method: str) -> Estimate:
    mean = np.average(estimates, weights=np.divide(sizes[: len(estimates)], sizes[0]))
    beta = float(-side * special.ndtri(mean))
    cov = np.std(np.divide(estimates, mean), ddof=1) / np.sqrt(len(estimates))
    return Estimate(method, beta, beta_error(beta, cov, side))


def _run(ot: OpenTurns, margin: _Margin, points: Array, size: int, options: Options) -> float | None:
    """The probability by one run, or None if it did not reach the failure region."""
    dimension = margin.limit.dimension
    if options.method in ("monte-carlo", "importance"):
        return _count(ot, margin, points, size, options)
    if options.method == "directional":
        reach = np.linalg.norm(points, axis=1).min().item() + dimension**0.5 + 3
        return ot.call("directional", dimension, size, reach, g=margin)
    for _ in range(_ATTEMPTS if options.samples else 1):
        probability = ot.call("by_levels", dimension, size, options.method == "subset", g=margin)
        if probability is not None:
            break
    return probability


def _count(ot: OpenTurns, margin: _Margin, points: Array, size: int, options: Options) -> float:
    """The weighted share of an experiment's points that fail. OpenTURNS' own counting would hand each
    point to Python as a tuple, which takes several times as long as the limit state."""
    u, weight = normal_points(ot, margin.limit.dimension, size, options.sampling), 1.0
    if options.method == "importance":
        share = special.softmax(special.log_ndtr(-np.linalg.norm(points, axis=1)) / 2)
        u = u + points[np.searchsorted(np.cumsum(share)[:-1], ot.call("uniform", size))]
        weight = np.exp(-special.logsumexp(u @ points.T - (points**2).sum(axis=1) / 2, b=share, axis=1))
    return float(np.mean(weight * (margin(u)[:, 0] < 0)))


def normal_points(ot: OpenTurns, dimension: int, size: int, sampling: Sampling) -> Array:
    """u[point, axis] from one of OpenTURNS' experiments."""
    if sampling == "lhs":
        return ot.call("latin_hypercube", dimension, size)
    if sampling == "sobol":  # one sequence under a new random shift each time
        shifted = ot.call("sobol", dimension, size) + ot.call("uniform", dimension)
        return special.ndtri(np.clip(shifted % 1, 1e-16, 1 - 1e-16))
    if sampling == "antithetic":
        half = ot.call("normal", dimension, -(-size // 2))
        return np.vstack([half, -half])[:size]
    return ot.call("normal", dimension, size)


def second_order(limit: LimitState, point: Array, side: float, seed: int) -> float:
    """Breitung's index at a design point."""
    with openturns(seed) as ot:
        beta = ot.call("breitung", point, np.ravel(limit.step).item(), g=_Margin(replace(limit, side=side)))
    if not np.isfinite(beta):
        raise Unsolved(message("The limit state is too curved at the design point for SORM. Use auto."))
    return side * beta


def cornell(limit: LimitState, options: Options) -> Estimate:
    """The mean of g over its standard deviation, both by simulation."""
    samples = options.samples or 20 * 2**13
    runs = _LEAST_RUNS * -(-samples * limit.dimension // (_LEAST_RUNS * _MOST_NUMBERS))
    moments = np.empty((runs, 2))
    with openturns(options.seed) as ot:
        sizes = tracked("Runs of one simulation", _shared_out(samples, runs))
        for run, size in zip(moments, sizes, strict=True):
            g = limit(normal_points(ot, limit.dimension, size, options.sampling).T)
            run[:] = g.mean(), g.var()
    means, variances = moments.T
    beta = means.mean() / np.sqrt(variances.mean() + means.var())
    if not np.isfinite(beta):
        raise Unsolved(message("Cornell's index needs a g that varies and is a number everywhere. Use auto."))
    return Estimate("cornell", float(beta), float(np.std(means / np.sqrt(variances), ddof=1) / np.sqrt(runs)))
