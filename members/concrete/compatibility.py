"""Bending of a rectangle whose bars each have their own strength and modulus, in closed form.

At failure the strain profile turns about a pivot: the deepest bar at its strain limit, or the top
fibre at the crushing strain. The net force rises with the depth x of the neutral axis, and between two
depths at which a bar starts to yield, equilibrium is a quadratic in x. So the root is bracketed between
two such depths and then solved exactly, which keeps the moment smooth enough for finite differences.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from codes import Array
from codes.mechanics.stress_block import Bending, Block, neutral_axis, out_of_balance, peak_stress
from codes.nbr.nbr6118 import MOST_STEEL_STRAIN
from codes.steps import plainly, proved, step
from codes.trace.terms import untraced
from reports.records.message import message


class Rebar(NamedTuple):
    """Elastic-plastic steel at a `depth` below the top: its E·A, and its yield forces, both positive."""

    depth: Array
    stiffness: Array
    tension: Array
    compression: Array


class _Pivot(NamedTuple):
    depth: Array
    strain: Array

    def curvature(self, x: Array) -> Array:
        return self.strain / (self.depth - x)

    def axis(self, depth: Array, strain: Array) -> Array:
        """The x at which the profile has this strain at this depth."""
        return np.divide(strain * self.depth - self.strain * depth, strain - self.strain)


def bend_bars(block: Block, b: Array, bars: Sequence[Rebar]) -> Bending:
    """The sagging moment of resistance, and the neutral axis."""
    push = peak_stress(block.stress) * block.depth_ratio * b  # the concrete's force for each mm of x
    with np.errstate(divide="ignore", invalid="ignore"):
        pivot, low, high = _bracket(push, block.crushing_strain, bars)
        x = np.clip(_root(push, bars, pivot, (low + high) / 2), low, high)
    x = neutral_axis(untraced(x), message("From the equilibrium below"))
    curvature = plainly(
        pivot.curvature(x),
        lambda: block.crushing_strain / x,
        lambda: MOST_STEEL_STRAIN / (reduce(np.maximum, (bar.depth for bar in bars)) - x),
    )
    each = enumerate(_forces(bars, step("κ", "Curvature", curvature, "1/mm"), x), 1)
    forces = [step(f"Fs,{i}", "Force of the bars, tension positive", force, "N") for i, force in each]
    centre = block.depth_ratio * x / 2
    moment = sum(force * (bar.depth - centre) for bar, force in zip(bars, forces, strict=True))
    moment = step("MR", "Moment of the section", moment, "N·mm")
    return Bending(proved(moment, lambda: out_of_balance(push * x - sum(forces))), x)


def _forces(bars: Sequence[Rebar], curvature: Array, x: Array) -> Iterator[Array]:
    for bar in bars:
        elastic = bar.stiffness * curvature * (bar.depth - x)
        yield np.maximum(np.minimum(elastic, bar.tension), -bar.compression)


def _bracket(push: Array, crushing_strain: Array, bars: Sequence[Rebar]) -> tuple[_Pivot, Array, Array]:
    """The pivot, and two depths around the neutral axis between which no bar starts to yield."""
    deepest = reduce(np.maximum, (bar.depth for bar in bars))
    balanced = deepest * crushing_strain / (crushing_strain + MOST_STEEL_STRAIN)
    crushes = push * balanced < sum(_forces(bars, crushing_strain / balanced, balanced))
    pivot = _Pivot(np.where(crushes, 0.0, deepest), np.where(crushes, -crushing_strain, MOST_STEEL_STRAIN))
    low = np.where(crushes, balanced, 0.0)
    high = np.minimum(np.where(crushes, deepest, balanced), sum(bar.tension for bar in bars) / push)
    for bar in bars:
        for force in (bar.tension, -bar.compression):
            x = pivot.axis(bar.depth, np.divide(force, bar.stiffness))
            if np.any(inside := (low < x) & (x < high)):
                too_deep = push * x > sum(_forces(bars, pivot.curvature(x), x))
                low, high = np.where(inside & ~too_deep, x, low), np.where(inside & too_deep, x, high)
    return pivot, low, high


def _root(push: Array, bars: Sequence[Rebar], pivot: _Pivot, near: Array) -> Array:
    """The x of equilibrium, with each bar elastic or yielded as it is where the axis lies at `near`."""
    yielded = stiffness = first_moment = 0.0
    for bar, force in zip(bars, _forces(bars, pivot.curvature(near), near), strict=True):
        elastic = (-bar.compression < force) & (force < bar.tension)
        yielded = yielded + force * ~elastic
        stiffness = stiffness + bar.stiffness * elastic
        first_moment = first_moment + bar.stiffness * elastic * bar.depth
    # push·x = yielded + curvature(x)·(first_moment − stiffness·x), that is push·x² − B·x + C = 0
    B = push * pivot.depth + yielded + pivot.strain * stiffness
    C = yielded * pivot.depth + pivot.strain * first_moment
    q = (B + np.copysign(np.sqrt(np.maximum(B**2 - 4 * push * C, 0)), B)) / 2
    return np.where((pivot.strain < 0) & (q > 0), q / push, C / q)
