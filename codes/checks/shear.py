"""A concrete web in shear, with no axial force."""

from abc import abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from codes import Array
from codes.checks.edition import Edition
from codes.checks.requirements import Caution
from codes.combinations import Factors
from codes.steps import gives


class Web(NamedTuple):
    """A rectangle with tension bars at the depth d, on its characteristic strengths."""

    b: Array
    d: Array
    As: Array
    fck: Array
    fyk: Array
    """The yield strength of the tension bars, if they are of steel."""
    Ef: Array | None
    """The modulus of the tension bars, if they are of FRP."""
    aggregate: Array
    stirrups: Array
    """Asw/s of vertical stirrups, in mm²/mm."""
    fywk: Array
    theta: Array | None
    """The angle of the struts in degrees, if the designer chooses it."""

    @property
    @gives("ρl", "Ratio of the tension bars")
    def rho(self) -> Array:
        return self.As / (self.b * self.d)


class Truss(NamedTuple):
    """The shears at which the stirrups yield, with any share of the concrete, and the struts crush."""

    yielding: Array
    crushing: Array
    cot_theta: Array = 1.0


class ConcreteShear(Edition):
    """Shear of a web with no stirrups. Forces are design values under `factor`."""

    subject = "shear"
    frp_bars: ClassVar[bool] = False
    """Whether its tension bars are of FRP. Otherwise they are of steel."""

    @abstractmethod
    def shear_without_stirrups(self, web: Web, factor: Factors) -> Array: ...

    def shear_resistance(self, web: Web, factor: Factors) -> Array:
        return self.shear_without_stirrups(web, factor)

    def nominal_shear(self, web: Web, factor: Factors) -> Array:
        """The shear resistance with no partial factor."""
        return self.shear_resistance(web, unfactored(factor))

    def shear_cautions(self, web: Web, factor: Factors) -> list[Caution]:
        """Warnings for a web outside the scope of the clauses."""
        return []


class ShearWithStirrups(ConcreteShear):
    @abstractmethod
    def shear_truss(self, web: Web, factor: Factors) -> Truss:
        """The limits of the truss. They must be finite for a web with no stirrups too."""

    @abstractmethod
    def least_stirrups(self, web: Web) -> Array:
        """The least Asw/s, in mm²/mm."""

    def shear_resistance(self, web: Web, factor: Factors) -> Array:
        yielding, crushing, _ = self.shear_truss(web, factor)
        return np.where(
            web.stirrups > 0, np.minimum(yielding, crushing), self.shear_without_stirrups(web, factor)
        )


def unfactored(factor: Factors) -> Factors:
    return {**factor, **dict.fromkeys(("gamma_c", "gamma_s", "gamma_v", "phi"), 1.0)}


@gives("cotθ", "Slope of the struts")
def cot(degrees: Array) -> Array:
    return 1 / np.tan(np.radians(degrees))


def angle_outside(web: Web, least: float, most: float) -> Array:
    """Whether a web with stirrups has been given an angle outside this range."""
    return web.theta is not None and (web.stirrups > 0) & ((web.theta < least) | (web.theta > most))
