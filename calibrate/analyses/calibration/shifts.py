"""How each case's β would move if one variable were stated otherwise, and the design stayed as it is.

To first order, it is the change of g at the design point over the gradient there.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from typing import NamedTuple

import numpy as np

from calibrate.analyses.batch import Batch
from calibrate.analyses.calibration.tracker import Tracker
from calibrate.running.workers import Workers
from codes import Array
from members.core.member import Member
from members.core.structural import StructuralMember
from members.input.errors import InputError
from members.probability.derived import Derived
from members.probability.marginal import Marginal
from members.probability.supplied import Supplied
from members.probability.variable import Variable


class Multipliers(NamedTuple):
    """What a variable's mean and deviation are multiplied by. Its nominal value stays."""

    mean: float
    std: float


_CHANGES = {"spread": Multipliers(1.0, 1.1), "mean": Multipliers(1.05, 1.05)}
Shifts = dict[str, dict[str, Array]]
"""For each variable and kind of change, the change in each case's β, or in its target."""


def shifts(stacks: Sequence[Batch], trackers: Sequence[Tracker], workers: Workers) -> Shifts:
    """The changes in FORM's β. Each tracker holds the design points of its stack. NaN is unknown."""
    size = sum(batch.size for batch in stacks)
    found: Shifts = {}
    spellings: dict[str, set[str]] = {}
    calls = [(batch.member, tracker) for batch, tracker in zip(stacks, trackers, strict=True)]
    for batch, by_name in zip(stacks, workers.each(_of_stack, calls), strict=True):
        member = batch.member
        for name, by_kind in by_name.items():
            common = common_name(member, name)
            spellings.setdefault(common, set()).add(name)
            own = found.setdefault(common, {kind: np.zeros(size) for kind in _CHANGES})
            for kind, shift in by_kind.items():
                own[kind][batch.rows] = shift
    return {min(names) if len(names) == 1 else common: found[common] for common, names in spellings.items()}


def common_name(member: Member, name: str) -> str:
    """The name that a variable has in every member: `dead` for a beam's `Mg`."""
    return member.EFFECT.aliases.get(name, name) if isinstance(member, StructuralMember) else name


def _of_stack(member: Member, tracker: Tracker) -> Shifts:
    unchanged = tracker.shifted(member, 1)[0].min(axis=0)

    def shift(name: str, change: Multipliers) -> Array:
        try:
            return tracker.shifted(_changed(member, name, change), 1)[0].min(axis=0) - unchanged
        except InputError:  # such as a correlation that the changed variable cannot have
            return np.nan

    return {name: {kind: shift(name, each) for kind, each in _CHANGES.items()} for name in _random(member)}


def _random(member: Member) -> Iterator[str]:
    return (name for name, marginal in member.marginals().items() if np.any(marginal.std > 0))


def _changed(member: Member, name: str, change: Multipliers) -> Member:
    """The same design, in a world where one variable is stated otherwise. A load at a point in time follows
    only if it is derived from that statement."""
    variable, nominal = member.statistics[name], member.nominal()[name]
    changed = _Restated.of(variable, change)
    if companion := variable.point_in_time:
        ours, theirs = variable.stated(nominal), companion.stated(nominal)
        if np.all(ours.mean == theirs.mean) and np.all(ours.std == theirs.std):
            changed = replace(changed, point_in_time=_Restated.of(companion, change))
    return member.restated({name: changed})


@dataclass(frozen=True)
class _Restated(Variable):
    """The change is to the moments as they are stated, before any cut and any change of period."""

    change: Multipliers = Multipliers(1.0, 1.0)  # noqa: RUF009

    @classmethod
    def of(cls, variable: Variable, change: Multipliers) -> "_Restated":
        return cls(**{each.name: getattr(variable, each.name) for each in fields(variable)}, change=change)

    def stated(self, nominal: Array = None) -> Marginal:
        """In the same family, within the same bounds; or, if that cannot be, moved and stretched."""
        old = super().stated(nominal)
        mean, std = old.mean * self.change.mean, old.std * self.change.std
        if not isinstance(family := self.distribution, Supplied):
            bounds = {} if family == "uniform" else {"lower": self.lower, "upper": self.upper}
            try:
                same = Variable(family, mean=mean, std=std, shift=self.shift, shape=self.shape, **bounds)
                return same.stated(old.nominal)
            except InputError:
                pass
        return _Stretched(old.distribution, mean, std, old.nominal, parent=old, change=self.change)


@dataclass(frozen=True, kw_only=True)
class _Stretched(Derived):
    change: Multipliers

    def from_normal(self, z: Array) -> Array:
        centre: Array = np.where(
            np.isfinite(self.parent.mean), self.parent.mean, self.parent.from_normal(0.0)
        )
        return self.change.mean * centre + self.change.std * (self._parent_at(z) - centre)
