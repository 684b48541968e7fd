"""The curve that AISC 360 and NBR 8800 give each way in which a steel beam can buckle.

The moment is Mp up to the slenderness λp, falls in a straight line to Mr at λr, and is the elastic Mcr
beyond. The line and Mcr do not quite meet: mostly by rounded constants, but by far for AISC's rolled flange.
So the nominal beam decides which of the two holds as written, and the other is moved to meet it. A nominal
beam thus gets the standard's own figure, and a sample that crosses λr sees no step.
"""

from abc import abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from codes import Array
from codes.checks.steel_bending import Girder, Moments, SteelBending
from codes.steps import plainly, step


class BucklingCurve(NamedTuple):
    slenderness: Array
    plastic_limit: Array
    """λp"""
    elastic_limit: Array
    """λr"""
    Mr: Array
    Mcr: Callable[[Array], Array]
    """The elastic critical moment, as a function of the slenderness."""
    Cb: Array = 1.0
    """A factor on the whole curve, which still stays within Mp."""

    def moment(self, Mp: Array, elastic: Array, mode: str) -> Array:
        """The moment on this curve. `elastic` says whether the nominal beam is past λr.

        `mode` is the suffix of its symbols in a calculation.
        """
        slenderness, plastic_limit, elastic_limit, Mr, Mcr, Cb = self
        at_limit = Mcr(elastic_limit)
        along = (slenderness - plastic_limit) / np.maximum(elastic_limit - plastic_limit, 1e-9)
        line = Mp - (Mp - np.where(elastic, at_limit, Mr)) * np.clip(along, 0, 1)
        M = np.minimum(Mp, Cb * line * (Mcr(np.maximum(slenderness, elastic_limit)) / at_limit))
        return plainly(M, lambda: self._as_written(Mp, mode))

    def _as_written(self, Mp: Array, mode: str) -> Array:
        """The standard's three branches, which `moment` equals for a nominal beam."""
        slenderness = step(f"λ{mode}", "Slenderness", self.slenderness)
        plastic_limit = step(f"λp,{mode}", "Limit of plastic behaviour", self.plastic_limit)
        elastic_limit = step(f"λr,{mode}", "Limit of inelastic buckling", self.elastic_limit)
        Mr = step(f"Mr,{mode}", "Moment at first yield", self.Mr, "N·mm")
        Mcr = step(f"Mcr,{mode}", "Elastic critical moment", self.Mcr(slenderness), "N·mm")
        line = Mp - (Mp - Mr) * (slenderness - plastic_limit) / (elastic_limit - plastic_limit)
        buckled = np.minimum(Mp, self.Cb * np.where(slenderness > elastic_limit, Mcr, line))
        return np.where(slenderness <= plastic_limit, Mp, buckled)


def welded_flange(girder: Girder) -> BucklingCurve:
    """Local buckling of a welded flange (AISC 360-22, F3.2; NBR 8800:2008, table G.1)."""
    section, fy, E, _, _ = girder
    kc, W = section.kc, section.W
    limits = 0.38 * np.sqrt(E / fy), 0.95 * np.sqrt(kc * E / (0.7 * fy))
    return BucklingCurve(
        section.flange_ratio, *limits, 0.7 * fy * W, lambda ratio: 0.9 * E * kc * W / ratio**2
    )


class BendingByCurves(SteelBending):
    @abstractmethod
    def flange_curve(self, girder: Girder) -> BucklingCurve: ...

    @abstractmethod
    def lateral_curve(self, girder: Girder) -> BucklingCurve: ...

    def bending_classes(self, girder: Girder) -> tuple[Array, ...]:
        """Whether the flange, and whether the beam, buckles while elastic."""
        curves = self.flange_curve(girder), self.lateral_curve(girder)
        return tuple(curve.slenderness > curve.elastic_limit for curve in curves)

    def bending_moments(self, girder: Girder, classes: tuple[Array, ...]) -> Moments:
        """The moments of a girder whose web reaches Mp."""
        Mp = girder.Mp
        flange = self.flange_curve(girder).moment(Mp, classes[0], "f")
        return Moments(Mp, flange, Mp, self.lateral_curve(girder).moment(Mp, classes[1], "LT"))
