"""What the real member does, by simulation: its resistance beside the code's figure, and how it fails."""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np

from calibrate.analyses.analysis import Analysis
from calibrate.analyses.batch import Batch, with_note
from calibrate.analyses.plan import Plan, SpaceLike, Subject
from calibrate.methods.openturns_process import openturns
from calibrate.methods.simulation import normal_points
from calibrate.options import Options, Sampling
from calibrate.results import Results
from codes import Array
from members.core.member import Member
from members.core.progress import tracked
from members.core.verification import column
from members.input.function import FunctionFailed
from members.records.stack import take
from reports.answers.response import PRESENTATION
from reports.records.message import message
from reports.records.results import Case, GroupSummary, Histogram

SAMPLES = 2**15
"""Points for each case unless `samples` says otherwise, and the most that are held at a time."""
_BINS = 30
_SAMPLES_IN_BATCH = 16 * SAMPLES
_QUANTITIES = {
    "resistance": message("resistance"),
    "deflection": message("deflection"),
    "crack_width": message("crack width"),
    "ultimate_strain": message("ultimate strain"),
}
"""The words for the usual responses. Any other is written as it is typed."""


def response(subject: Subject, space: SpaceLike = None, **options: Any) -> Results:
    """The mean, deviation and histogram of each case's resistance, and the share of each way of failing.

    Every case meets the same points, which are Sobol' points unless `sampling` says otherwise.
    """
    with Plan(subject, space, {"sampling": "sobol", **options, "method": "monte-carlo"}) as plan:
        size = _SAMPLES_IN_BATCH // max(plan.options.samples or 0, SAMPLES)
        cases = plan.run("Simulation", _respond_batch, plan.batches(max(size, 1)))
        given = {name for span in plan.spans for name in plan.member(span[0]).variables}
        if errors := sorted(name for name in given if name.endswith("_error")):
            plan.warnings.append(
                message("The response is before model error: {names} has no effect.", names=", ".join(errors))
            )
        results = plan.results(RESPONSE, cases)
    simulated = set(cases.keys(lambda case: case.values))
    return results.changed(groups=tuple(_labelled(group, simulated) for group in results.groups))


RESPONSE = Analysis(name="response", run=response, presentation=PRESENTATION)


@dataclass
class _RunningSums:
    """Running sums of one quantity. The first block sets the origin of the sums and the histogram's bins."""

    count: int = 0
    origin: float = 0.0
    total: float = 0.0
    squares: float = 0.0
    edges: Array = None
    counts: Array = field(default_factory=lambda: np.zeros(_BINS))

    def add(self, values: Array, binned: bool) -> None:
        values = values[np.isfinite(values)].astype(float)
        if not values.size:
            return
        if not self.count:
            self.origin = float(values[0])
            self.edges = _edges(values) if binned else None
        self.count += values.size
        self.total += np.sum(values - self.origin)
        self.squares += np.sum((values - self.origin) ** 2)
        if binned:
            self.counts += np.histogram(np.clip(values, self.edges[0], self.edges[-1]), self.edges)[0]

    @property
    def mean(self) -> float | None:
        return float(self.origin + self.total / self.count) if self.count else None

    @property
    def std(self) -> float | None:
        if self.count < 2:
            return None
        return float(np.sqrt(max(self.squares - self.total**2 / self.count, 0) / (self.count - 1)))


def _edges(values: Array) -> Array:
    """Bins over all but the outermost points, which join the end bins so that a long tail hides nothing."""
    low, high = np.quantile(np.clip(values, -8e307, 8e307), [1e-4, 1 - 1e-4])  # so that the span is a float
    if high - low <= 1e-9 * abs(high):
        step = 0.01 * abs(high) or 0.01
        return high + step * (np.arange(_BINS + 1) - _BINS // 2 - 0.5)
    return np.linspace(low, high, _BINS + 1)


def _respond_batch(batch: Batch, options: Options) -> list[Case]:
    cases = list(batch.cases(batch.member))
    for row, case in enumerate(cases):
        member = take(batch.member, row)
        try:
            cases[row] = _simulated(case, member, column(member.predict(), 1)[0], options)
        except FunctionFailed as error:
            cases[row] = with_note(case, "failed", str(error))
    return cases


def _simulated(case: Case, member: Member, nominal: float | None, options: Options) -> Case:
    joint, samples = member.joint(), options.samples or SAMPLES
    sums: dict[str, _RunningSums] = {}
    for start in tracked("Blocks of samples", range(0, samples, SAMPLES)):
        size = min(SAMPLES, samples - start)
        u = _points(max(joint.dimension, 1), size, options.sampling, options.seed, start)
        for position, (name, values) in enumerate(member.respond(joint.physical(u)).items()):
            sums.setdefault(name, _RunningSums()).add(np.broadcast_to(values, size), binned=position == 0)

    figures: dict[str, float | None] = {}
    for name, each in sums.items():
        shared = name.endswith("_share")
        figures |= {name: each.mean} if shared else {f"{name}_mean": each.mean, f"{name}_std": each.std}
    case = replace(case, values=case.values | figures)
    quantity, first = next(iter(sums.items()))
    if not first.count:
        problem = message(
            "The {quantity} is not a number at any point. Check the member's parameters.", quantity=quantity
        )
        return with_note(case, "failed", problem)
    if first.count < samples:
        share = 100 * (1 - first.count / samples)
        problem = message(
            "The {quantity} is not a number at {share:.2g} % of the points, which are left out.",
            quantity=quantity,
            share=share,
        )
        case = with_note(case, "warning", problem)
    shares = first.counts / first.count
    histogram = Histogram(quantity, nominal, tuple(first.edges.tolist()), tuple(shares.tolist()))
    return replace(case, histogram=histogram)


@lru_cache(maxsize=2)
def _points(dimension: int, size: int, sampling: Sampling, seed: int, start: int) -> Array:
    """u[axis, point] of the block that begins at the point `start`."""
    with openturns(int(np.random.SeedSequence([seed, start]).generate_state(1)[0])) as ot:
        return normal_points(ot, dimension, size, sampling).T.copy()


def _labelled(group: GroupSummary, keys: set[str]) -> GroupSummary:
    """The group, with a unit and a description for each mean and deviation."""
    units, descriptions = dict(group.units), dict(group.descriptions)
    for name in group.descriptions:
        words = _QUANTITIES.get(name, name.replace("_", " "))
        figures = {
            f"{name}_mean": message("Simulated {name}, mean", name=words),
            f"{name}_std": message("Simulated {name}, standard deviation", name=words),
        }
        for key, description in figures.items():
            if key in keys:
                units[key], descriptions[key] = units.get(name, ""), description
    return replace(group, units=units, descriptions=descriptions)
