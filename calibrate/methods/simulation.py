"""OpenTURNS' algorithms on one case, in standard normal space.

A simulation is run many times over and the scatter of the runs is its error. That holds for Latin
hypercubes, Sobol' points and Markov chains too, where the algorithms' own estimates do not. The algorithms
and their sources are in the chapter on reliability of OpenTURNS' theory guide.
"""

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from threading import Lock

import numpy as np
import openturns as ot
from scipy import special

from calibrate.methods.estimate import Estimate, Unsolved
from calibrate.methods.limit_state import LimitState
from calibrate.methods.sampling import AIM, beta_error
from calibrate.options import LEAST_SAMPLES, Options, Sampling
from codes import Array
from reports.records.message import message

_LEAST_RUNS = 20
_MOST_NUMBERS = 2**20
"""In one block of points, which bounds the memory of a simulation of any size."""
_MOST_LEVELS = 100
_ATTEMPTS = 8
"""A small run can stall by chance, and is then made again."""
_RAY_STEPS = 128
_ONE_AT_A_TIME = Lock()  # OpenTURNS has one random generator for all the threads of a worker
_SIZES = {  # of one run, and of all the runs unless `samples` says otherwise
    "monte-carlo": (2**13, 10**7),
    "importance": (2**10, 10**6),
    "adaptive": (2000, 4 * 10**5),
    "subset": (2000, 4 * 10**5),
    "directional": (100, 2 * 10**4),
}


@dataclass
class _Margin:
    """g over a typical size of it, as an OpenTURNS function of u that counts what it sees."""

    limit: LimitState
    scale: float = 1.0
    blocks: int = 0
    failures: int = 0
    raised: Exception | None = None
    """What g last raised. OpenTURNS keeps only its text, so it is kept here to be raised again."""

    def __post_init__(self) -> None:
        g = self.limit(np.hstack([np.eye(self.limit.dimension), -np.eye(self.limit.dimension)]))
        self.scale = float(np.abs(g[np.isfinite(g)]).max(initial=0.0)) or 1.0

    def __call__(self, points: Array) -> Array:
        try:
            g = self.limit(np.ascontiguousarray(np.asarray(points).T)) / self.scale
        except Exception as error:
            self.raised = error
            raise
        crossed = self.limit.crossed(g)
        self.blocks, self.failures = self.blocks + 1, self.failures + int(crossed.sum())
        size = np.clip(np.nan_to_num(np.abs(g), nan=1.0), 1e-300, 1e100)
        return np.where(crossed, -size, size)[:, None]

    def function(self) -> ot.Function:
        return ot.PythonFunction(self.limit.dimension, 1, func_sample=self.__call__)

    def event(self) -> ot.ThresholdEvent:
        function = self.function()
        function.setGradient(ot.CenteredFiniteDifferenceGradient(1e-5, function.getEvaluation()))
        function.setHessian(ot.CenteredFiniteDifferenceHessian(1e-2, function.getEvaluation()))
        output = ot.CompositeRandomVector(function, ot.RandomVector(ot.Normal(self.limit.dimension)))
        return ot.ThresholdEvent(output, ot.LessOrEqual(), 0.0)


@dataclass
class _Rays(_Margin):
    """Directional sampling asks for one point at a time, line after line through the origin. Each line is
    computed here in one call, out to `reach` either way, and its points are read off that."""

    reach: float = 8.0
    line: list[float] = field(default_factory=list)
    values: list[float] = field(default_factory=list)

    def function(self) -> ot.Function:
        return ot.PythonFunction(self.limit.dimension, 1, self._at)

    def _at(self, point: Sequence[float]) -> list[float]:
        u = list(point)
        radius, along = math.hypot(*u), sum(map(operator.mul, u, self.line))
        if not self.line or abs(along) < radius * (1 - 1e-14):
            self.line, along = [each / (radius or 1.0) for each in u], radius
            grid = np.linspace(-self.reach, self.reach, 2 * _RAY_STEPS + 1)
            self.values = self(np.outer(grid, self.line))[:, 0].tolist()
        place = (along / self.reach + 1) * _RAY_STEPS
        step = min(max(int(place), 0), 2 * _RAY_STEPS - 1)
        return [self.values[step] + (place - step) * (self.values[step + 1] - self.values[step])]


def simulate(limit: LimitState, points: Array, side: float, options: Options) -> Estimate:
    """β by `options.method`, given points[point, axis]. With `side` = −1 it counts survivals."""
    method, margin = options.method, _Margin(replace(limit, side=side))
    if method == "directional":
        margin = _Rays(
            margin.limit, reach=np.linalg.norm(points, axis=1).min().item() + limit.dimension**0.5 + 3
        )
    estimates: list[float] = []
    sizes = _run_sizes(options, limit.dimension)
    with quietly(options.seed):
        run = _runner(margin, points, options)
        for size in sizes:
            estimates.append(run(size))
            due = len(estimates) % _LEAST_RUNS == 0 and margin.failures >= 100 and not options.samples
            if due and _summary(estimates, sizes, side, method).error <= AIM:
                break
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


def _runner(margin: _Margin, points: Array, options: Options) -> Callable[[int], float]:
    """What makes one run of a given size, and gives its probability."""
    if options.method in ("monte-carlo", "importance"):
        return lambda size: _count(margin, points, size, options)
    event = margin.event()
    if isinstance(margin, _Rays):
        roots = ot.SafeAndSlow(ot.Brent(1e-3, 0.0, 0.0, 100), margin.reach, 0.75)
        return lambda size: _run(
            ot.DirectionalSampling(event, roots, ot.RandomDirection()), margin, size, options.method
        )

    def by_levels(size: int, attempts: int = _ATTEMPTS) -> float:
        subset = options.method == "subset"
        algorithm = (
            ot.SubsetSampling(event)
            if subset
            else ot.StandardSpaceCrossEntropyImportanceSampling(event, 0.25)
        )
        margin.blocks = 0
        algorithm.setStopCallback(lambda: margin.blocks > _MOST_LEVELS)  # they never give up by themselves
        try:
            return _run(algorithm, margin, size, options.method)
        except Unsolved:
            if attempts == 1 or not options.samples:
                raise
            return by_levels(size, attempts - 1)

    return by_levels


def _count(margin: _Margin, points: Array, size: int, options: Options) -> float:
    """The weighted share of an experiment's points that fail. OpenTURNS' own counting would hand each
    point to Python as a tuple, which takes several times as long as the limit state."""
    u, weight = normal_points(margin.limit.dimension, size, options.sampling), 1.0
    if options.method == "importance":
        share = special.softmax(special.log_ndtr(-np.linalg.norm(points, axis=1)) / 2)
        u = u + points[np.searchsorted(np.cumsum(share)[:-1], ot.RandomGenerator.Generate(size))]
        weight = np.exp(-special.logsumexp(u @ points.T - (points**2).sum(axis=1) / 2, b=share, axis=1))
    return float(np.mean(weight * (margin(u)[:, 0] < 0)))


def _run(algorithm: ot.EventSimulation, margin: _Margin, size: int, method: str) -> float:
    algorithm.setMaximumOuterSampling(1)
    algorithm.setBlockSize(size)
    try:
        algorithm.run()
    except (RuntimeError, TypeError, InterruptedError) as error:
        if "KeyboardInterrupt" in str(error):
            raise KeyboardInterrupt from None
        if margin.raised:
            raise margin.raised from None
        if isinstance(algorithm, ot.SubsetSampling) and "variance estimate" in str(error):
            # Its own variance, which is not used here, came out negative after the last level.
            return float(algorithm.getProbabilityEstimatePerStep()[-1])
        raise Unsolved(
            message("The method {method} did not reach the failure region. Use auto.", method=method)
        ) from None
    return float(algorithm.getResult().getProbabilityEstimate())


def normal_points(dimension: int, size: int, sampling: Sampling) -> Array:
    """u[point, axis] from one of OpenTURNS' experiments."""
    normal = ot.Normal(dimension)
    if sampling == "lhs":
        return np.array(ot.LHSExperiment(normal, size, True, True).generate())
    if sampling == "sobol":  # one sequence under a new random shift each time
        shifted = np.array(ot.SobolSequence(dimension).generate(size)) + ot.RandomGenerator.Generate(
            dimension
        )
        return special.ndtri(np.clip(shifted % 1, 1e-16, 1 - 1e-16))
    if sampling == "antithetic":
        half = np.array(ot.MonteCarloExperiment(normal, -(-size // 2)).generate())
        return np.vstack([half, -half])[:size]
    return np.array(ot.MonteCarloExperiment(normal, size).generate())


def second_order(limit: LimitState, point: Array, side: float, seed: int) -> float:
    """Breitung's index at a design point."""
    margin = _Margin(replace(limit, side=side))
    with quietly(seed):
        try:
            result = ot.SORMResult(point, margin.event(), False)
            beta = result.getGeneralisedReliabilityIndexBreitung()
        except (RuntimeError, TypeError):
            if margin.raised:
                raise margin.raised from None
            beta = np.nan
    if not np.isfinite(beta):
        raise Unsolved(message("The limit state is too curved at the design point for SORM. Use auto."))
    return side * beta


def cornell(limit: LimitState, options: Options) -> Estimate:
    """The mean of g over its standard deviation, both by simulation."""
    samples = options.samples or 20 * 2**13
    runs = _LEAST_RUNS * -(-samples * limit.dimension // (_LEAST_RUNS * _MOST_NUMBERS))
    moments = np.empty((runs, 2))
    with quietly(options.seed):
        for run, size in zip(moments, _shared_out(samples, runs), strict=True):
            g = limit(normal_points(limit.dimension, size, options.sampling).T)
            run[:] = g.mean(), g.var()
    means, variances = moments.T
    beta = means.mean() / np.sqrt(variances.mean() + means.var())
    if not np.isfinite(beta):
        raise Unsolved(message("Cornell's index needs a g that varies and is a number everywhere. Use auto."))
    return Estimate("cornell", float(beta), float(np.std(means / np.sqrt(variances), ddof=1) / np.sqrt(runs)))


@contextmanager
def quietly(seed: int) -> Iterator[None]:
    """Seed and silence OpenTURNS, then leave it as the caller had it."""
    with _ONE_AT_A_TIME:
        state, flags = ot.RandomGenerator.GetState(), ot.Log.Flags()
        ot.RandomGenerator.SetSeed(seed)
        ot.Log.Show(ot.Log.NONE)
        try:
            yield
        finally:
            ot.RandomGenerator.SetState(state)
            ot.Log.Show(flags)
