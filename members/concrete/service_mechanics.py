"""Best estimates of what a reinforced rectangle does in service. Lengths in mm, moments in N·mm."""

import numpy as np

from codes import Array
from codes.mechanics.elastic_section import Section
from reports.records.message import message

LIMIT_STATES = {
    "deflection": message(
        "Deflection: failure is deflection error × δ above limit error × limit, with δ from "
        "EN 1992-1-1, 7.4.3, under the quasi-permanent moment: with creep, without curvature due to "
        "shrinkage."
    ),
    "crack": message(
        "Crack width: failure needs a crack under the frequent moment and, as well, crack error × w "
        "above the limit, with w from the fib Model Code 2010, shrinkage included."
    ),
}
ASSUMPTIONS = (
    message(
        "The limit states keep the ψ values of dwellings (0.4, 0.3 and 0.3 for wind), which turn a 50-year "
        "maximum into a service load. No factor of the study enters them: factors act on the code checks "
        "alone."
    ),
    message(
        "The section is a rectangle with tension steel only: a slab or top bars would stiffen it. Creep and "
        "shrinkage come from annex A, for the nominal section drying on all four faces."
    ),
    message("Bending is checked by the code, and has no part in β."),
    message(
        "Of the real beam, the creep, the shrinkage and the cracking moment were validated against published "
        "figures. The Model Code's crack width† was not."
    ),
)


def curvature(section: Section, M: Array, creep: Array) -> Array:
    """The mean of the whole and the cracked state under sustained load (EN 1992-1-1, 7.4.3)."""
    Eef, Mcr = section.concrete.Ecs / (1 + creep), section.cracking_moment
    zeta = np.maximum(1 - 0.5 * (Mcr / np.maximum(M, 0.5 * Mcr)) ** 2, 0.0)
    return M / Eef * (zeta / section.cracked(section.Es / Eef).I2 + (1 - zeta) / section.I1)


def crack_width(section: Section, M: Array, cover: Array, bar: Array, shrinkage: Array) -> Array:
    """w† = 2·ls,max·(εsm − εcm − εcs) in the long term, given a crack (fib Model Code 2010, 7.6.4.4)."""
    b, h, d, As, Es = section.b, section.h, section.d, section.As, section.Es
    x, z, _ = section.cracked(Es / section.concrete.Eci)
    rho_inverse = b * np.minimum(2.5 * (h - d), (h - x) / 3) / As
    transfer_length = cover + bar * rho_inverse / 7.2
    strain = (M - 0.4 * section.cracking_moment) / (As * z * Es)  # σs/Es·(1 − 0.4·Mcr/M)
    return 2 * transfer_length * (strain - shrinkage)
