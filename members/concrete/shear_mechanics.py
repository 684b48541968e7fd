"""What a slender concrete web really carries in shear, whichever code designed it, and the error of that.

With no stirrups it is the regression behind EN 1992-1-1:2004, freed of its caps and its floor. With
stirrups it is the compression chord capacity model† of Cladera, Marí, Bairán, Ribas, Oller and Duarte
(2016, Structural Concrete). Each error belongs to its own model, and holds all of that model's bias.
"""

from dataclasses import replace

import numpy as np

from codes import Array
from codes.aci.aci440 import cracked_depth_ratio
from codes.checks.shear import Truss
from members.probability.variable import Variable
from reports.records.message import joined, message

ES = 200_000.0
LEAST_SPAN_RATIO = 2.4
"""The shear span over d below which a direct strut takes over, and the tests stop."""
USUAL_SPAN_RATIO = 4.0
"""Stands for a shear span that is not given."""
DEEP, THIN = 800.0, 150.0
"""With no stirrups, tests fall short of the model where d is over the first; with FRP bars, also up to
the second."""

STEEL_ERROR = Variable(
    "lognormal",
    bias=1.03,
    cov=0.15,
    source=message("Fitted on 391 tests with no stirrups, from Sarkhosh (2014)"),
)
FRP_ERROR = Variable(
    "lognormal", bias=1.02, cov=0.24, source=message("Fitted on 396 tests with FRP bars, from Liang et al.")
)
STIRRUP_ERROR = Variable(
    "lognormal", bias=1.16, cov=0.14, source=message("Cladera et al. (2016)†, with stirrups")
)
NO_WEAKER = STEEL_ERROR.bias / STIRRUP_ERROR.bias
"""Stirrups weaken no web. This share of its strength with none has the same mean under the other error."""


def steel_error(stirrups: Array) -> Variable:
    """The error of the model that each web follows."""
    reinforced = np.greater(stirrups, 0)
    if reinforced.all() or not reinforced.any():
        return STIRRUP_ERROR if reinforced.all() else STEEL_ERROR
    return replace(
        STEEL_ERROR,
        bias=np.where(reinforced, STIRRUP_ERROR.bias, STEEL_ERROR.bias),
        cov=np.where(reinforced, STIRRUP_ERROR.cov, STEEL_ERROR.cov),
        source=joined([STEEL_ERROR.source, STIRRUP_ERROR.source], "; "),
    )


def without_stirrups(b: Array, d: Array, As: Array, fc: Array, modulus: Array = ES) -> Array:
    """Bars count by their stiffness, as so much steel."""
    rho = As / (b * d) * modulus / ES
    return 0.18 * (1 + np.sqrt(200 / d)) * np.cbrt(100 * rho * fc) * b * d


def with_stirrups(b: Array, d: Array, As: Array, fc: Array, fck: Array, pull: Array, a: Array) -> Truss:
    """`pull` is Asw/s·fy, and `a` the shear span. The class fck, not the sample, decides ν."""
    Ec = np.minimum(22_000 * (fc / 10) ** 0.3, 39_000)
    x_d, d0 = cracked_depth_ratio(As / (b * d) * ES / Ec), np.maximum(d, 100.0)
    zeta = np.maximum(2 / np.sqrt(1 + d0 / 200) * (d / a) ** 0.2, 0.45)
    share = np.maximum(0.3 * zeta * x_d, 0.25 * (zeta * np.minimum(x_d, 0.2) + 20 / d0))
    Vcu = share * np.minimum(fc, 60.0) ** (2 / 3) * b * d
    cot_theta = 0.85 / np.maximum(1 - x_d, 0.85 / 2.5)
    Vsu = 1.4 * pull * d * np.maximum(1 - x_d, 0) * cot_theta
    nu = 0.6 * (1 - fck / 250)
    return Truss(Vcu + Vsu, b * 0.9 * d * nu * fc / (cot_theta + 1 / cot_theta), cot_theta)
