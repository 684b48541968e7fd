"""The reality side of one member, as OpenTURNS objects."""

from collections.abc import Callable, Mapping
from functools import reduce
from typing import NamedTuple

import numpy as np
import openturns as ot
from scipy.special import ndtri

from codes import Array
from members.input.errors import InputError, match
from members.probability.joint import Joint
from members.probability.marginal import Marginal

LimitStates = Callable[[Mapping[str, Array]], dict[str, Array]]


class Model(NamedTuple):
    """g as a function of the random variables, their joint distribution, and the event g ≤ 0.

    Constants are left out, and so is a variable that another determines. Each mode's g is divided by
    its own first-order deviation, because OpenTURNS' solvers depend on the scale of g.
    """

    function: ot.Function
    distribution: ot.Distribution
    event: ot.ThresholdEvent

    @classmethod
    def of(cls, limit_states: LimitStates, joint: Joint, mode: str | None) -> "Model":
        if not joint.dimension:
            raise InputError("variables", "nothing is random. Give at least one variable a spread.")
        inputs = _independent(joint)
        distribution = _distribution(joint, inputs)
        scales = _scales(limit_states, joint)
        modes = [match(mode, scales, "mode")] if mode else list(scales)

        def margin(points: Array) -> Array:
            x = np.asarray(points).T
            with np.errstate(all="ignore"):
                g = limit_states(_complete(joint, dict(zip(inputs, x, strict=True))))
                least = reduce(np.minimum, (g[name] / scales[name] for name in modes))
            return np.nan_to_num(np.broadcast_to(least, x.shape[1:]), nan=-1.0)[:, None]

        function = ot.PythonFunction(len(inputs), 1, func_sample=margin)
        function.setInputDescription(inputs)
        function.setOutputDescription(["g"])
        spread = np.array([_spread(joint.marginals[name]) for name in inputs])
        function.setGradient(ot.CenteredFiniteDifferenceGradient(1e-5 * spread, function.getEvaluation()))
        function.setHessian(ot.CenteredFiniteDifferenceHessian(1e-3 * spread, function.getEvaluation()))
        output = ot.CompositeRandomVector(function, ot.RandomVector(distribution))
        return cls(function, distribution, ot.ThresholdEvent(output, ot.LessOrEqual(), 0.0))


def _spread(marginal: Marginal) -> float:
    """The deviation, or for a variable that has none the width of its middle."""
    return float(
        marginal.std if np.isfinite(marginal.std) else np.ptp(marginal.from_normal(np.array([-0.5, 0.5])))
    )


def _independent(joint: Joint) -> list[str]:
    """The variables that each add an axis of their own."""
    names: list[str] = []
    for name, row in joint.mixing.items():
        if len(names) in row:
            names.append(name)
    return names


def _distribution(joint: Joint, inputs: list[str]) -> ot.Distribution:
    marginals = [joint.marginals[name].to_openturns() for name in inputs]
    factor = joint.factor()[[list(joint.marginals).index(name) for name in inputs]]
    if np.count_nonzero(factor) == len(inputs):
        distribution = ot.JointDistribution(marginals)
    else:
        rho = factor @ factor.T
        np.fill_diagonal(rho, 1.0)
        distribution = ot.JointDistribution(marginals, ot.NormalCopula(ot.CorrelationMatrix(rho)))
    distribution.setDescription(inputs)
    return distribution


def _complete(joint: Joint, x: dict[str, Array]) -> dict[str, Array]:
    """Add the constants, and the variables that those of `x` determine."""
    if len(x) == len(joint.marginals):
        return joint.constants | x
    scores = []
    for name, values in x.items():
        marginal, points = joint.marginals[name].to_openturns(), values[:, None]
        below, above = (
            np.ravel(marginal.computeCDF(points)),
            np.ravel(marginal.computeComplementaryCDF(points)),
        )
        scores.append(np.where(below < 0.5, 1, -1) * ndtri(np.maximum(np.minimum(below, above), 1e-300)))
    factor = joint.factor()[[list(joint.marginals).index(name) for name in x]]
    return joint.physical(np.linalg.solve(factor, scores)) | x


def _scales(limit_states: LimitStates, joint: Joint) -> dict[str, float]:
    """How much each mode's g changes over one standard deviation from the medians."""
    u = np.hstack([np.zeros((joint.dimension, 1)), np.eye(joint.dimension)])
    with np.errstate(all="ignore"):
        margins = limit_states(joint.physical(u))
    scales = {}
    for name, margin in margins.items():
        g = np.nan_to_num(np.broadcast_to(margin, u.shape[1:]), posinf=0.0, neginf=0.0)
        scales[name] = float(np.linalg.norm(g[1:] - g[0]) or abs(g[0]) or 1.0)
    return scales
