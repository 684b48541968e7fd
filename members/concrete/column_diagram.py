"""The interaction diagram of a concrete column. Forces arrive in N and N·mm, and are drawn in kN and kN·m."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from codes import Array
from codes.checks.column import ShortColumn
from codes.mechanics.concrete_section import Forces
from members.concrete.column_check import ColumnCheck
from reports.records.message import joined, message
from reports.records.plot import Curve, Plot


def rays(h: Array, tension: bool) -> Forces:
    """Loads in every direction, from a centred force to pure bending, and with `tension` on to a pull."""
    angles = np.radians(np.arange(181 if tension else 91))
    return Forces(np.cos(angles), np.sin(angles) * h / 5)


def curve(name: str, loads: Forces, utilisation: Array) -> Curve:
    """The loads, each scaled until it just fails the column."""
    return _drawn(name, loads.N / utilisation, loads.M / utilisation, "curve")


def points(name: str, N: Array, M: Array) -> Curve:
    return _drawn(name, N, M, "points")


def diagram(side: str, governing: ColumnCheck, every: ColumnCheck | None, real: Sequence[Curve]) -> Plot:
    """The code's curves of the section as it bends across one `side`, with the `governing` combination,
    `every` combination if they differ in more than size, and the curves of the `real` column."""
    column = governing.directions()[side]
    around = rays(column.h, tension=side == "h" and every is not None and bool(np.any(every.N < 0)))
    section = _of_section(governing, column, around)
    curves = [
        curve(message("Design resistance"), around, section.resistance().utilisation),
        _load(message("Design load"), governing, side),
        curve(
            message("Resistance with no partial factor"),
            around,
            section.unfactored().resistance().utilisation,
        ),
        *real,
    ]
    if every is not None:  # first, so that the governing point is drawn over its copy
        curves.insert(1, _load(message("Combinations"), every, side))
    notes = [
        message("The code's curves are level where its least eccentricity, or its cap on the force, governs.")
    ]
    if column.buckling is not None:
        notes.append(
            message("They are those of the section, and the design loads include second-order moments.")
        )
    if column.buckling is not None and real:
        notes.append(
            message("The real curve is that of the whole column, so its moments are of first order.")
        )
    title = message("Interaction diagram") if side == "h" else message("Interaction diagram across b")
    return Plot(
        title, message("Moment [kN·m]"), message("Axial force [kN]"), tuple(curves), note=joined(notes)
    )


def _of_section(check: ColumnCheck, column: ShortColumn, loads: Forces) -> ColumnCheck:
    return check._replace(column=column._replace(eccentricity=0.0, buckling=None), N=loads.N, M=loads.M)


def _load(name: str, check: ColumnCheck, side: str) -> Curve:
    """The design loads. Across b only those that compress the column are checked."""
    shown = np.ravel(check.compressed | (side == "h"))
    N, M = (
        np.ravel(x)[shown] for x in np.broadcast_arrays(check.N, check.total_moment(check.directions()[side]))
    )
    return points(name, N, M)


def _drawn(name: str, N: Array, M: Array, style: Literal["curve", "points"]) -> Curve:
    """A column that buckles under a load has no finite moment, and so no point."""
    forces, moments = np.atleast_1d(N / 1e3, abs(M) / 1e6)
    finite = np.isfinite(moments)
    return Curve(name, tuple(moments[finite].tolist()), tuple(forces[finite].tolist()), style)
