"""The interaction diagram of a steel column, with each combination of its loads as a point."""

import numpy as np

from codes import Array
from members.steel.interaction import InteractionCheck
from reports.records.message import message
from reports.records.plot import Curve, Plot

_TITLES = {
    "M": message("Interaction diagram about the strong axis"),
    "M_weak": message("Interaction diagram about the weak axis"),
}


def interaction_diagrams(check: InteractionCheck, temperature: Array) -> list[Plot]:
    """A diagram for each axis about which a single case is bent."""
    rows = {force: np.ravel(values) for force, values in check.loads.combinations().total.items()}
    moments = [force for force in _TITLES if np.any(rows.get(force, 0.0))]
    note = message("A combination inside the curve meets the check.")
    if len(moments) > 1:
        note = message("The curve leaves out the moment about the other axis, so a point inside it may fail.")
    axes = message("Moment before amplification, kN·m"), message("Force, kN")
    plots = []
    for moment in moments:
        M, N = check.boundary(moment, temperature)
        shown = (N > -1e-6) | np.any(rows["N"] < 0)
        points = np.unique([abs(rows[moment]), rows["N"]], axis=1)
        curves = (
            Curve(message("Design resistance"), M[shown], N[shown]),
            Curve(message("Combinations"), points[0], points[1], "points"),
        )
        plots.append(Plot(_TITLES[moment], *axes, curves, note=note))
    return plots
