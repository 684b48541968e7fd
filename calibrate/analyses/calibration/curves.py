"""β of each case as a curve of the scale on its loads: known at nodes 5 % apart, and cubic between them."""

import numpy as np

from codes import Array

_STEP = 0.05
"""The distance between two nodes, in the logarithm of the scale."""
_FARTHEST = 100
"""In steps. Under 150 times its load, or a 150th of it, a member's β tells an optimiser nothing."""
_REACH = 2
"""In steps: the nodes of a cubic are those so near."""
_CHEAP, _MOST_AHEAD = 500, 12
"""Up to so many cases cost little more than one, so a small study solves up to so many nodes at a time."""


class Curves:
    """β[node, case, leading load], where it is known so far. Node 0 is at the scale 1.

    Each leading load has a curve of its own, since the least of them has kinks.
    """

    def __init__(self, cases: int, loads: int) -> None:
        self._nodes, self._betas = np.zeros(1, int), np.full((1, cases, loads), np.nan)

    def lacking(self, scales: Array) -> Array:
        """The scales[copy, case] at which β must be known before it can be read at scales[set, case].

        A case that lacks fewer than another is given the next that it may come to need.
        """
        places, ahead = _places(scales), min(_CHEAP // scales.shape[1], _MOST_AHEAD)
        low, high = places.min(axis=0), places.max(axis=0)
        self._widen(int(low.min()) - 2 * _REACH - ahead, int(high.max()) + 2 * _REACH + ahead)
        nodes = self._nodes[:, None]
        distance = np.where(np.isnan(self._betas[..., 0]), np.maximum(low - nodes, nodes - high), np.inf)
        if not (needed := np.count_nonzero(distance <= _REACH, axis=0).max()):
            return scales[:0]
        nearest = np.argsort(distance, axis=0, kind="stable")[: max(needed, ahead)]
        return np.exp(_STEP * self._nodes[nearest])

    def learn(self, scales: Array, betas: Array) -> None:
        """Keep betas[copy, leading load, case] at the scales that were `lacking`."""
        at = np.rint(np.log(scales) / _STEP).astype(int) - self._nodes[0], np.arange(scales.shape[1])
        self._betas[at] = np.where(np.isnan(self._betas[at]), betas.swapaxes(1, 2), self._betas[at])

    def __call__(self, scales: Array) -> Array:
        """The least β[set, case], each by Lagrange's cubic through the four nearest nodes."""
        places, (_, cases, loads) = _places(scales), self._betas.shape
        below = np.floor(places)
        at, t = (below.astype(int) - self._nodes[0]) * cases + np.arange(cases), (places - below)[..., None]
        a, b, c, d = (
            self._betas.reshape(-1, loads).take(at + step * cases, axis=0) for step in (-1, 0, 1, 2)
        )
        bend = (2 - t) * (a - 2 * b + c) + (1 + t) * (b - 2 * c + d)
        return (b + t * (c - b) - t * (1 - t) * bend / 6).min(axis=-1)

    def _widen(self, first: int, last: int) -> None:
        before, after = max(self._nodes[0] - first, 0), max(last - self._nodes[-1], 0)
        if before or after:
            self._nodes = np.arange(self._nodes[0] - before, self._nodes[-1] + after + 1)
            self._betas = np.pad(self._betas, ((before, after), (0, 0), (0, 0)), constant_values=np.nan)


def _places(scales: Array) -> Array:
    """The scales, in steps from node 0. A scale that is not a number is taken as the greatest."""
    with np.errstate(all="ignore"):
        return np.fmin(np.log(scales) / _STEP, _FARTHEST).clip(-_FARTHEST)
