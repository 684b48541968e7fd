"""ACI 318-19, 6.2.5 and 6.6.4: the moment magnifier of a column that does not sway.

Here a `moment_ratio` is positive in single curvature, so it is the standard's −M1/M2.
"""

import numpy as np

from codes import Array
from codes.checks.column import ShortColumn
from codes.steps import gives, step

MOST_MAGNIFICATION = 1.4  # 6.2.5.3


@gives("λlim", "Slenderness up to which the column is short")
def limit_slenderness(moment_ratio: Array) -> Array:
    """The limit on k·lu/r (6.2.5.1)."""
    return np.minimum(34 - 12 * moment_ratio, 40.0)


@gives("e2,min", "Least eccentricity of a slender column", "mm")
def least_eccentricity(h: Array) -> Array:
    """M2,min/Pu (6.6.4.5.4)."""
    return 15 + 0.03 * h


@gives("Pc", "Critical force", "N")
def critical_force(column: ShortColumn) -> Array:
    """Pc, with the stiffness of equation 6.6.4.4.4b (6.6.4.4.2)."""
    buckling = column.buckling
    Ec = step("Ec", "Modulus of the concrete", 4700 * np.sqrt(column.fck), "MPa")
    Ig = step("Ig", "Second moment of the concrete", column.b * column.h**3 / 12, "mm⁴")
    Ise = step("Ise", "Second moment of the steel", column.As * column.steel_radius**2, "mm⁴")
    beta_dns = step(
        "βdns", "Sustained share of the force", np.clip(buckling.sustained / buckling.force, 0, 1)
    )
    return (np.pi / buckling.length) ** 2 * (0.2 * Ec * Ig + column.Es * Ise) / (1 + beta_dns)


@gives("δ", "Moment magnifier")
def magnifier(column: ShortColumn, Pu: Array) -> Array:
    """δ, which is infinite from 0.75·Pc on (6.6.4.5.2). Under the least moment Cm is 1 (6.6.4.5.4)."""
    least_governs = column.eccentricity < least_eccentricity(column.h)
    Cm = np.where(least_governs, 1.0, 0.6 + 0.4 * column.buckling.moment_ratio)
    Cm = step("Cm", "Factor for unequal end moments", Cm)
    with np.errstate(divide="ignore"):
        return np.maximum(Cm / np.maximum(1 - Pu / (0.75 * critical_force(column)), 0.0), 1.0)
