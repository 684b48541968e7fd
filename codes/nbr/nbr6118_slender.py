"""ABNT NBR 6118, 15.8: the second-order moment of a slender column, as an eccentricity M/Nd."""

import numpy as np

from codes import Array
from codes.steps import gives, step

MOST_SLENDERNESS = 90.0  # of both approximate methods (15.8.3.3.2 and 15.8.3.3.3)


@gives("αb", "Factor for unequal end moments")
def moment_factor(moment_ratio: Array, e1: Array, least: Array) -> Array:
    """αb of a braced column. It is 1 where the moment is below the least one (15.8.2)."""
    return np.where(e1 < least, 1.0, np.maximum(0.6 + 0.4 * moment_ratio, 0.4))


@gives("λ1", "Slenderness up to which the column is short")
def limit_slenderness(e1: Array, h: Array, alpha_b: Array) -> Array:
    """λ1 (15.8.2)."""
    return np.clip((25 + 12.5 * e1 / h) / alpha_b, 35, 90)


def by_curvature(e1: Array, h: Array, length: Array, nu: Array) -> Array:
    """Md,tot/Nd by the approximate curvature, where `e1` is αb·M1d,A/Nd (15.8.3.3.2)."""
    curvature = step(
        "κ", "Curvature at the critical section", 0.005 / (h * np.maximum(nu + 0.5, 1.0)), "1/mm"
    )
    return e1 + step("e2", "Second-order eccentricity", length**2 / 10 * curvature, "mm")


def by_stiffness(e1: Array, h: Array, length: Array) -> Array:
    """Md,tot/Nd by the approximate stiffness, where `e1` is αb·M1d,A/Nd (15.8.3.3.3).

    It is the positive root of 5h·e² + B·e − h²·e1 = 0.
    """
    B = step("B", "Coefficient of the stiffness equation", h**2 - length**2 / 320 - 5 * h * e1, "mm²")
    return (np.sqrt(B**2 + 20 * h**3 * e1) - B) / (10 * h)
