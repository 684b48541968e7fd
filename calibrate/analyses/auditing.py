"""A study's audit: which of its cases are examined, and what may then be said of the answer.

Blind samples cost as much as a hundred cases, so they are spent on a few that span the study, chosen by
farthest-point traversal (Gonzalez 1985) from the least safe. Every region found is offered to all the
cases. The choice rests on the answer alone, so neither workers nor an interruption have a bearing on it.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtri

from calibrate.analyses.problems import assess
from calibrate.cases import Cases
from calibrate.methods.audit import Audit, AuditSamples
from calibrate.methods.estimate import Index
from calibrate.methods.regions import Region
from calibrate.options import Options
from calibrate.running.workers import Workers
from codes import Array
from members.core import progress
from members.core.member import Member
from members.input.errors import some
from members.records.stack import stack, stackable
from reports.records.message import joined, message
from reports.records.results import AuditSummary

_CASES, _MOST_GROUPS = 10, 40
_SAMPLES = 1_500_000
"""Blind samples for all the cases of one audit."""
_TOLERATED = 0.25
"""A missed region of this share of pf moves β by 0.08 or less, from β = 2.5 up."""


class AuditCandidate(NamedTuple):
    """A case that an audit may choose: its `row`, and its index with these `changes` to its member."""

    row: int
    beta: float
    changes: Mapping[str, float] = {}


@dataclass
class Auditor:
    """What the audits of one study have examined and found."""

    outlines: Cases
    member: Callable[[int], Member]
    """A function that gives the member of a row, as it was built."""
    options: Options
    regions: tuple[Region, ...] = ()
    stopped: dict[str, str] = field(default_factory=dict)
    """Why the audit of a case could not be finished, as where a user's function raises far out."""
    _examined: set[tuple[Any, ...]] = field(default_factory=set)
    _drawn: list[tuple[str, AuditSamples]] = field(default_factory=list)

    def examine(self, kinds: Sequence[Sequence[AuditCandidate]], workers: Workers) -> bool:
        """Audit some designs of each kind in an answer. True if that found regions, which void the answer."""
        kinds = [[each for each in kind if each.beta > 0] for kind in kinds]
        kinds = [kind for kind in kinds if kind]
        chosen = {
            (each.row, *each.changes.items()): each
            for kind in kinds
            for each in _spanning(kind, self.outlines, -(-_CASES // len(kinds)))
        }
        new = [each for key, each in chosen.items() if key not in self._examined]
        self._examined |= chosen.keys()
        members = [self.member(each.row).varied(each.changes) for each in new]
        calls, names, known = [], list[str](), len(self.regions)
        for places in stackable(members):
            member = stack([members[place] for place in places])
            samples = _SAMPLES // len(chosen) // (len(member.random_variables.leading_loads()) or 1)
            audit = Audit(self.regions, samples, (len(self._drawn) + len(names),))
            calls.append((member, len(places), self.options.numerical, audit))
            names += [self.outlines[new[place].row].name for place in places]
        progress.report("Auditing", 0)
        found = dict(workers.map(_assess, dict(enumerate(calls))))
        for name, index in zip(names, chain(*map(found.pop, range(len(calls)))), strict=True):
            self.regions += tuple(region for each in _family(index) for region in each.regions)
            if index.failed:
                self.stopped[name] = joined(index.notes)
            elif index.audit_samples:
                self._drawn.append((name, index.audit_samples))
        return len(self.regions) > known

    def warnings(self) -> list[str]:
        if not self.stopped:
            return []
        names, cause = some(list(self.stopped), 3), next(iter(self.stopped.values()))
        warning = message(
            "The audit could not examine {names}, so a way of failing may have been missed.", names=names
        )
        return [joined([warning, cause])]

    def summary(self) -> AuditSummary | None:
        """What the samples exclude, in the case that had the fewest for its number of variables."""
        if not self._drawn:
            return None
        names, drawn = zip(*self._drawn, strict=True)
        any_region = max(each.any_region for each in set(drawn))
        threshold_region = max(each.threshold_region for each in set(drawn))
        return AuditSummary(
            cases=tuple(dict.fromkeys(names)),
            samples=sum(each.size for each in drawn),
            found=bool(self.regions),
            any_region=any_region,
            threshold_region=threshold_region,
            beta_any=float(-ndtri(min(any_region / _TOLERATED, 0.5))),
            beta_threshold=float(-ndtri(min(threshold_region / _TOLERATED, 0.5))),
        )


def _assess(call: tuple[Member, int, Options, Audit]) -> list[Index]:
    return assess(*call, shares=False)


def _family(index: Index) -> Iterator[Index]:
    yield index
    for mode in index.modes.values():
        yield from _family(mode)


def _spanning(designs: Sequence[AuditCandidate], outlines: Cases, count: int) -> list[AuditCandidate]:
    """The least safe design, the safest, and then each time the one least like all that are chosen."""
    rows = [each.row for each in designs]
    groups = outlines.column(lambda case: case.group)[rows].tolist()
    count = max(count, min(len(set(groups)), _MOST_GROUPS))
    betas = np.array([each.beta for each in designs])
    if len(designs) <= count:
        return [designs[place] for place in np.argsort(betas, kind="stable")]

    def settings(name: str) -> list[Any]:
        inputs = outlines.column(lambda case: case.inputs.get(name))[rows]
        return [each.changes.get(name, given) for each, given in zip(designs, inputs, strict=True)]

    names = [*outlines.keys(lambda case: case.inputs if case.group in groups else ())]
    names += [name for each in designs for name in each.changes]
    columns = [_ranks(betas.tolist()), *(_ranks(settings(name)) for name in dict.fromkeys(names))]
    group = _ranks(groups)
    chosen = [int(betas.argmin())]
    distance = np.full(len(designs), np.inf)
    while len(chosen) < count:
        last = chosen[-1]
        apart = sum(np.minimum((column - column[last]) ** 2, 1) for column in columns)
        distance = np.minimum(distance, apart + (len(columns) + 1) * (group != group[last]))
        distance[last] = -1
        second = len(chosen) == 1 and betas.max() > betas.min()
        chosen.append(int(betas.argmax() if second else distance.argmax()))
    return [designs[place] for place in chosen]


def _ranks(values: list[Any]) -> Array:
    """Numbers by their rank, from 0 to 1. Anything else is a whole step from whatever differs from it."""
    if all(isinstance(value, int | float) for value in values):
        ranks = np.unique(values, return_inverse=True)[1]
        return ranks / max(ranks.max(), 1)
    codes: dict[str, int] = {}
    return np.array([codes.setdefault(str(value), len(codes)) for value in values])
