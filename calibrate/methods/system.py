"""System FORM: the index of a union of half-spaces, for many cases at once.

Each mode is the plane at its design point (Hohenbichler and Rackwitz 1983). The union is cut into
disjoint parts, each integrated along lines as in line sampling (Koutsourelakis and others 2004).
"""

from functools import lru_cache

import numpy as np
from scipy import special

from codes import Array

_POINTS = 256
_NEGLIGIBLE = np.log(1e-5)


def series_index(beta: Array, normal: Array) -> Array:
    """β[case] of a series system of the linear modes beta[mode, case] with normal[mode, axis, case].

    pf is the sum, over the modes from the likeliest on, of the chance that this one fails and no earlier
    one does. Each term is exact along its mode's normal, and averaged over fixed points across it.
    """
    order = np.argsort(beta, axis=0)
    beta = np.take_along_axis(beta, order, axis=0)
    normal = np.take_along_axis(normal, order[:, None], axis=0)
    across = _across(normal.shape[1])
    first = special.log_ndtr(-beta[0])
    added = np.zeros_like(first)  # over the probability of the first mode
    for mode in range(1, len(beta)):
        rows = np.flatnonzero((special.log_ndtr(-beta[mode]) - first > _NEGLIGIBLE) & (beta[0] >= 0))
        own = normal[mode][:, rows]
        low, high = _safe_stretch(beta[:mode, rows], normal[:mode, :, rows], own, across)
        low = np.maximum(low, beta[mode, rows])
        chance = np.maximum(special.ndtr(-low) - special.ndtr(-high), 0).mean(axis=0)
        added[rows] += chance / np.maximum(np.exp(first[rows]), 1e-300)
    index = -special.ndtri_exp(np.minimum(first + np.log1p(added), 0))
    for row in np.flatnonzero((beta[0] < 0) & np.isfinite(beta[0])):
        index[row] = _survival_index(beta[:, row], normal[..., row])
    return np.where(np.isfinite(beta[0]), np.minimum(index, beta[0]), beta[0])


def _safe_stretch(beta: Array, normal: Array, line: Array, across: Array) -> tuple[Array, Array]:
    """Along each line of direction `line`, from where to where all the modes are safe."""
    offset = across @ line
    low, high = np.full(offset.shape, -np.inf), np.full(offset.shape, np.inf)
    for distance, other in zip(beta, normal, strict=True):
        cosine = np.einsum("in,in->n", other, line)
        end = (distance - across @ other + offset * cosine) / np.where(np.abs(cosine) < 1e-12, 1e-12, cosine)
        rising = cosine > -1e-12
        low, high = np.where(rising, low, np.maximum(low, end)), np.where(rising, np.minimum(high, end), high)
    return low, high


def _survival_index(beta: Array, normal: Array) -> float:
    """Where the medians fail it is survival that is rare, and Genz's method gives it accurately."""
    from scipy.stats import multivariate_normal

    beta, normal = beta[beta < 8], normal[beta < 8]
    correlation = (normal @ normal.T + 1e-8 * np.eye(len(beta))) / (1 + 1e-8)
    joint = multivariate_normal(cov=correlation, allow_singular=True, seed=0)
    return float(np.clip(special.ndtri(max(joint.cdf(beta), 0.0)), -1e3, beta[0]))


@lru_cache(maxsize=8)
def _across(dimension: int) -> Array:
    from scipy.stats import qmc

    return special.ndtri(qmc.Sobol(dimension, rng=0).random(_POINTS))
