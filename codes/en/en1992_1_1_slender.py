"""EN 1992-1-1:2004, 5.2 and 5.8: the imperfection and the second-order moment of a slender column.

Moments are written as eccentricities M/NEd.
"""

import numpy as np

from codes import Array
from codes.checks.column import ShortColumn
from codes.steps import gives, step


@gives("ei", "Eccentricity of the imperfection", "mm")
def imperfection(length: Array) -> Array:
    """θi·l0/2 with θ0 = 1/200 (equations 5.1 and 5.2). The buckling length stands for the height too."""
    alpha_h = step("αh", "Reduction for the height", np.clip(2 / np.sqrt(length / 1000), 2 / 3, 1.0))
    return alpha_h * length / 400


def end_eccentricities(column: ShortColumn) -> tuple[Array, Array]:
    """M01/NEd and M02/NEd. The imperfection adds to both†."""
    e, ei = column.eccentricity, imperfection(column.buckling.length)
    return (
        step("e01", "Smaller end eccentricity", column.buckling.moment_ratio * e + ei, "mm"),
        step("e02", "Larger end eccentricity", e + ei, "mm"),
    )


@gives("φef", "Effective creep ratio")
def effective_creep(column: ShortColumn) -> Array:
    """φ∞·M0Eqp/M0Ed, where the dead load is the quasi-permanent load (equation 5.19)."""
    buckling = column.buckling
    lasting = abs(buckling.dead.M) + np.maximum(buckling.dead.N, 0.0) * imperfection(buckling.length)
    _, e02 = end_eccentricities(column)
    return buckling.creep * np.minimum(lasting / (buckling.force * e02), 1.0)


@gives("λlim", "Slenderness up to which the column is short")
def limit_slenderness(column: ShortColumn, n: Array, omega: Array) -> Array:
    """λlim (equation 5.13N)."""
    e01, e02 = end_eccentricities(column)
    A = step("A", "Factor for the creep", 1 / (1 + 0.2 * effective_creep(column)))
    B = step("B", "Factor for the steel", np.sqrt(1 + 2 * omega))
    C = step("C", "Factor for unequal end moments", 1.7 - e01 / e02)
    return 20 * A * B * C / np.sqrt(n)


@gives("e2", "Second-order eccentricity", "mm")
def deflection(column: ShortColumn, n: Array, omega: Array, fyd: Array) -> Array:
    """e2 by the nominal curvature, with c = π² (equations 5.33 to 5.37)."""
    Kr = step("Kr", "Correction for the axial force", np.clip((1 + omega - n) / (1 + omega - 0.4), 0.0, 1.0))
    beta = step("β", "Weight of the creep", 0.35 + column.fck / 200 - column.slenderness / 150)
    K_phi = step("Kφ", "Correction for the creep", np.maximum(1 + beta * effective_creep(column), 1.0))
    d = step("dκ", "Effective depth for the curvature", column.h / 2 + column.steel_radius, "mm")
    curvature = step(
        "κ", "Curvature at the critical section", Kr * K_phi * fyd / column.Es / (0.45 * d), "1/mm"
    )
    return curvature * (column.buckling.length / np.pi) ** 2


def by_curvature(column: ShortColumn, n: Array, omega: Array, fyd: Array) -> Array:
    """MEd/NEd: the equivalent eccentricity and e2, or else that of the end† (equations 5.31 and 5.32)."""
    e01, e02 = end_eccentricities(column)
    e0e = step("e0e", "Equivalent eccentricity", np.maximum(0.6 * e02 + 0.4 * e01, 0.4 * e02), "mm")
    return np.maximum(e0e + deflection(column, n, omega, fyd), e02)
