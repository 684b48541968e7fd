"""OpenTURNS' algorithms and experiments, as a program of their own. `openturns_process` runs it.

It reads requests from its input and writes the answers. Where an algorithm needs g, it asks for that in turn.
Here g takes u[point, axis] and gives g[point, 1], which is negative at a failure.
"""

import math
import operator
import pickle
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import openturns as ot

_MOST_LEVELS = 100
_RAY_STEPS = 128


def uniform(size: int) -> np.ndarray:
    return np.array(ot.RandomGenerator.Generate(size))


def sobol(dimension: int, size: int) -> np.ndarray:
    return np.array(ot.SobolSequence(dimension).generate(size))


def latin_hypercube(dimension: int, size: int) -> np.ndarray:
    return np.array(ot.LHSExperiment(ot.Normal(dimension), size, True, True).generate())


def normal(dimension: int, size: int) -> np.ndarray:
    return np.array(ot.MonteCarloExperiment(ot.Normal(dimension), size).generate())


def directional(dimension: int, size: int, reach: float) -> float | None:
    """The probability by directional sampling along `size` lines, each out to `reach`."""
    event = _event(ot.PythonFunction(dimension, 1, _Rays(reach).at))
    roots = ot.SafeAndSlow(ot.Brent(1e-3, 0.0, 0.0, 100), reach, 0.75)
    return _run(ot.DirectionalSampling(event, roots, ot.RandomDirection()), size)


def by_levels(dimension: int, size: int, subset: bool) -> float | None:
    """The probability by subset simulation, or else by cross-entropy sampling, with `size` points a level."""
    levels = 0

    def counted(points: Any) -> np.ndarray:
        nonlocal levels
        levels += 1
        return _g(points)

    event = _event(ot.PythonFunction(dimension, 1, func_sample=counted))
    algorithm = (
        ot.SubsetSampling(event) if subset else ot.StandardSpaceCrossEntropyImportanceSampling(event, 0.25)
    )
    algorithm.setStopCallback(lambda: levels > _MOST_LEVELS)  # they never give up by themselves
    return _run(algorithm, size)


def breitung(point: np.ndarray, step: float) -> float:
    """Breitung's index at a design point, or NaN. `step` is that of the differences that give the slope."""
    function = ot.PythonFunction(len(point), 1, func_sample=_g)
    function.setGradient(ot.CenteredFiniteDifferenceGradient(step, function.getEvaluation()))
    wider = np.clip(10 * step, 0.01, 1.0).item()
    function.setHessian(ot.CenteredFiniteDifferenceHessian(wider, function.getEvaluation()))
    try:
        return float(ot.SORMResult(point, _event(function), False).getGeneralisedReliabilityIndexBreitung())
    except (RuntimeError, TypeError):
        return math.nan


def seed(number: int) -> None:
    ot.RandomGenerator.SetSeed(number)


@dataclass
class _Rays:
    """Directional sampling asks for one point at a time, line after line through the origin. Each line is
    computed here in one call, out to `reach` either way, and its points are read off that."""

    reach: float
    line: list[float] = field(default_factory=list)
    values: list[float] = field(default_factory=list)

    def at(self, point: Sequence[float]) -> list[float]:
        u = list(point)
        radius, along = math.hypot(*u), sum(map(operator.mul, u, self.line))
        if not self.line or abs(along) < radius * (1 - 1e-14):
            self.line, along = [each / (radius or 1.0) for each in u], radius
            grid = np.linspace(-self.reach, self.reach, 2 * _RAY_STEPS + 1)
            self.values = _g(np.outer(grid, self.line))[:, 0].tolist()
        place = (along / self.reach + 1) * _RAY_STEPS
        step = min(max(int(place), 0), 2 * _RAY_STEPS - 1)
        return [self.values[step] + (place - step) * (self.values[step + 1] - self.values[step])]


def _event(function: ot.Function) -> ot.ThresholdEvent:
    u = ot.RandomVector(ot.Normal(function.getInputDimension()))
    return ot.ThresholdEvent(ot.CompositeRandomVector(function, u), ot.LessOrEqual(), 0.0)


def _run(algorithm: ot.EventSimulation, size: int) -> float | None:
    """The probability by one run, or None if it did not reach the failure region."""
    algorithm.setMaximumOuterSampling(1)
    algorithm.setBlockSize(size)
    try:
        algorithm.run()
    except (RuntimeError, TypeError, InterruptedError) as error:
        if isinstance(algorithm, ot.SubsetSampling) and "variance estimate" in str(error):
            # Its own variance, which is not used here, came out negative after the last level.
            return float(algorithm.getProbabilityEstimatePerStep()[-1])
        return None
    return float(algorithm.getResult().getProbabilityEstimate())


def _g(points: Any) -> np.ndarray:
    _send(np.array(points), is_answer=False)
    return pickle.load(sys.stdin.buffer)


def _send(content: Any, is_answer: bool) -> None:
    pickle.dump((is_answer, content), sys.stdout.buffer, pickle.HIGHEST_PROTOCOL)
    sys.stdout.buffer.flush()


if __name__ == "__main__":
    ot.Log.Show(ot.Log.NONE)
    with suppress(EOFError):  # the process that asks has ended
        while True:
            name, arguments = pickle.load(sys.stdin.buffer)
            _send(globals()[name](*arguments), is_answer=True)
