"""First-order indices and sensitivities, from the design points.

FORM puts a plane in place of the surface g = 0 at its nearest point to the origin of standard normal
space. β is that point's distance, and α the plane's normal (Hasofer and Lind 1974).
"""

from collections.abc import Iterator
from math import isfinite

import numpy as np
from scipy import special

from calibrate.methods.descent import Outcome, Point, dot
from calibrate.methods.estimate import Index, Sensitivities
from calibrate.methods.limit_state import LimitState
from calibrate.methods.search import DesignPoints
from calibrate.methods.system import series_index
from codes import Array
from members.probability.marginal import Marginal
from reports.records.message import message

_RIVAL_SHARE, _RIVAL_COSINE = 0.05, 0.9
"""A second point matters if it has this share of the first's probability, in a different direction."""
_THIN_TAIL, _WIDEST_RESISTANCE = 0.4, 0.35
"""A normal variable is in its thin tail below this share of its mean, and is no resistance above this CoV."""
_ABOVE_ANY_TARGET = 6.0


def first_order(limit: LimitState, found: DesignPoints) -> list[Index]:
    """The index at the nearest design point of each case."""
    figures = _sensitivities(limit, found)
    indices = [
        Index("form", beta, beta, point=(figures, row)) if isfinite(beta) else Index("form")
        for row, beta in enumerate(found.beta.tolist())
    ]
    rival = _rival(found)
    for row in np.flatnonzero(np.isfinite(rival)):
        beta = float(found.side[row] * rival[row])
        indices[row].note(message("A second design point, at β = {beta:.2f}, matters too.", beta=beta))
    for row in np.flatnonzero(found.nearest.outcome == Outcome.ROUGH):
        indices[row].note(
            message("g is not continuous at the design point, so that point and α are approximate.")
        )
    for name, share in _normal_tails(limit, found):
        for row in np.flatnonzero(share < _THIN_TAIL):
            note = message(
                "{name} is normal, and only {percent:.0f} % of its mean at a design point that "
                "matters. β thus rests on a tail that no real resistance has: make it lognormal.",
                name=name,
                percent=100 * float(share[row]),
            )
            indices[row].note(note)
    return indices


def system_index(found: list[DesignPoints], betas: Array = None) -> Array:
    """System FORM over the modes, at their first-order indices or at betas[mode, case]."""
    betas = np.array([each.beta for each in found]) if betas is None else betas
    if len(found) == 1:
        return betas[0]
    return series_index(betas, np.array([each.side * each.nearest.direction for each in found]))


def _sensitivities(limit: LimitState, found: DesignPoints) -> Sensitivities:
    """α, the importance factors and the design point, by variable.

    α is the unit gradient of g with respect to the variables' own normal scores (Der Kiureghian's γ).
    Among correlated variables α² is no share of the variance, so they get one importance factor.
    """
    joint, normal = limit.joint, -found.side * found.nearest.direction
    alpha = normal
    if len(families := joint.families()) < len(joint.marginals):
        unmixing = np.linalg.pinv(joint.factor())
        alpha = np.einsum(
            "...av,a...->v...", np.broadcast_to(unmixing, (limit.size, *unmixing.shape[-2:])), normal
        )
        alpha = alpha / np.sqrt(dot(alpha, alpha))
    order = limit.variables
    alphas, x = dict(zip(joint.marginals, alpha + 0.0, strict=True)), joint.physical(found.nearest.u)
    families.sort(key=lambda family: order.index(family[0][0]))
    return Sensitivities(
        {name: alphas[name] for name in order},
        {" + ".join(names): sum(normal[axis] ** 2 for axis in axes) for names, axes in families},
        {name: x[name] for name in order},
    )


def _rival(found: DesignPoints) -> Array:
    """The distance of the nearest other design point that matters; infinite where there is none."""
    first, distance = found.nearest, np.full(found.side.shape, np.inf)
    for point in found.points[1:]:
        matters = _matters(point, first) & (dot(point.direction, first.direction) < _RIVAL_COSINE)
        distance = np.where(matters, np.minimum(distance, point.distance), distance)
    return distance


def _matters(point: Point, first: Point) -> Array:
    likely = special.log_ndtr(-point.distance) - special.log_ndtr(-first.distance) > np.log(_RIVAL_SHARE)
    return likely & (point.outcome != Outcome.FOOTHOLD)


def _normal_tails(limit: LimitState, found: DesignPoints) -> Iterator[tuple[str, Array]]:
    """For each normal variable, the least share of its mean that it keeps at a point that matters."""
    points = [
        (limit.joint.scores(point.u), _matters(point, found.nearest) & (point.distance < _ABOVE_ANY_TARGET))
        for point in found.points
    ]
    for place, (name, marginal) in enumerate(limit.joint.marginals.items()):
        if type(marginal) is Marginal and marginal.distribution == "normal":
            cov = np.divide(marginal.std, marginal.mean)
            z = np.min([np.where(matters, scores[place], 0.0) for scores, matters in points], axis=0)
            yield name, np.where((found.side > 0) & (cov > 0) & (cov <= _WIDEST_RESISTANCE), 1 + cov * z, 1.0)
