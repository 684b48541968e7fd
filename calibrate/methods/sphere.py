"""Whether a first-order index is beyond a given figure, which is far quicker to tell than what it is.

β exceeds a radius if g is positive all over the sphere of that radius in standard normal space. This is
inverse FORM (Tu, Choi and Park 1999). The least g is sought by a few steps along its gradient, from the
medians and from the two axes on which g is least.
"""

import numpy as np

from calibrate.methods.descent import dot, norm
from calibrate.methods.limit_state import LimitState
from codes import Array
from members.probability.marginal import REACH

_STEPS, _STARTS_ON_AXES = 4, 2


def is_beyond(mode: LimitState, radius: Array) -> Array:
    """For each case, whether one mode is safe out to its `radius`. Any doubt gives False."""
    beyond = np.full(mode.size, mode.dimension > 0) & (radius > 0) & (radius < REACH)
    for marginal in mode.joint.marginals.values():
        beyond &= marginal.continuous
    if not beyond.any():
        return beyond
    radius = np.where(beyond, radius, 0.0)
    axes = np.hstack([np.eye(mode.dimension), -np.eye(mode.dimension)])
    on_axes = mode.along(axes, radius)
    beyond &= (on_axes > 0).all(axis=0)
    lowest = np.argsort(on_axes, axis=0)[:_STARTS_ON_AXES]
    for start in (np.zeros((mode.dimension, mode.size)), *(axes[:, each] * radius for each in lowest)):
        beyond &= _stays_safe(mode, start, radius)
    return beyond


def _stays_safe(mode: LimitState, u: Array, radius: Array) -> Array:
    """Whether g is positive at each step, and the last tangent plane lies outside the sphere."""
    safe = np.ones(mode.size, bool)
    for _ in range(_STEPS):
        g, gradient = mode.linearise(u)
        safe &= g > 0
        distance = (g - dot(gradient, u)) / norm(gradient)
        u = np.nan_to_num(gradient * (-radius / norm(gradient)))
    return safe & (distance > radius)
