"""Which target each case has: that of the study, of its group, or of its option of a choice."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, Self

import numpy as np

from calibrate.space import Group, Space, Template
from calibrate.targets import Target, TargetLike
from codes import Array
from members.input.errors import InputError
from reports.records.results import Case, OptionTarget

_OF_STUDY = "study"


@dataclass(frozen=True)
class TargetSet:
    """The cases of one group that have one target. `rows` are their places in the whole study."""

    group: int
    options: dict[str, str]
    """The option of each choice that sets targets. Where no choice does, the set is the whole group."""
    rows: Array
    target: Target | None
    stated_by: Hashable
    """The study, the group or the options that state the target."""


@dataclass(frozen=True)
class Targets:
    """The target of every case of a study."""

    sets: list[TargetSet]
    places: Array
    """The place of each case's set among the `sets`."""
    of_study: Target | None
    """It is None also where choices change it."""

    @classmethod
    def of(cls, given: TargetLike, groups: Sequence[Group], outlines: Sequence[tuple[Case, Array]]) -> Self:
        """`outlines` has the cases of each group as one block, with their rows."""
        sets: list[TargetSet] = []
        for number, (group, (outline, rows)) in enumerate(zip(groups, outlines, strict=True)):
            sets += _sets(given, number, group, outline, rows)
        places = np.empty(sum(len(each.rows) for each in sets), np.intp)
        for place, each in enumerate(sets):
            places[each.rows] = place
        if not any(each.options for each in sets):
            return cls(sets, places, None if given is None else Target.of(given))
        if len({each.target.quantity for each in sets if each.target}) > 1:
            raise InputError(
                "choices", "some targets are of β and some of a share. Make them all of one kind."
            )
        return cls(sets, places, None)

    def __iter__(self) -> Iterator[Target | None]:
        """The target of each set."""
        return (each.target for each in self.sets)

    @property
    def values(self) -> Array:
        """The target value of each case, or NaN."""
        return np.array([each and each.value for each in self], float)[self.places]

    @property
    def any_current(self) -> bool:
        return any(each and each.current for each in self)

    def apart(self, parts: Sequence[Array], start: int) -> Iterator[Array]:
        """Split these parts of a group until each has one target. Their rows count from its `start`."""
        for rows in parts:
            places = self.places[start + rows]
            yield from (rows[places == place] for place in np.unique(places))

    def overall(self) -> Target:
        """What the results give as the target of the study."""
        return self.of_study or _common(self.sets)

    def of_group(self, group: int) -> Target:
        return _common(self.in_group(group))

    def in_group(self, group: int) -> list[TargetSet]:
        return [each for each in self.sets if each.group == group]

    def by_option(self, group: int) -> tuple[OptionTarget, ...]:
        """The record of a group's targets, if its choices set any."""
        found = [(each.options, each.target or Target(None)) for each in self.in_group(group) if each.options]
        return tuple(OptionTarget(options, target.value, target.rule) for options, target in found)

    def current_means(self, values: Array, weights: Array) -> Array:
        """For each set under the rule "current", the weighted mean over all the cases that its rule is for.
        It is NaN for the other sets."""
        means = np.full(len(self.sets), np.nan)
        for place, each in enumerate(self.sets):
            if each.target and each.target.current:
                rows = np.concatenate(
                    [other.rows for other in self.sets if other.stated_by == each.stated_by]
                )
                means[place] = np.average(
                    values[rows], weights=weights[rows] if weights[rows].any() else None
                )
        return means

    def with_current(self, betas: Array, weights: Array) -> Self:
        """Give the rule "current" its value, from the β of each case under the present factors."""
        sets = list(self.sets)
        for place, mean in enumerate(self.current_means(betas, weights).tolist()):
            if (target := sets[place].target) and not np.isnan(mean):
                sets[place] = replace(sets[place], target=replace(target, value=mean))
        shared = (each.target for each in sets if each.stated_by == _OF_STUDY)
        return replace(self, sets=sets, of_study=self.of_study and next(shared, self.of_study))


def _sets(of_study: TargetLike, number: int, group: Group, outline: Case, rows: Array) -> Iterator[TargetSet]:
    """One set for each combination of the options of those choices that set targets."""
    given, owner = (of_study, _OF_STUDY) if group.target is None else (group.target, number)
    tables = Space.of(group.space).targets(Template.of(group.member))
    for names in product(*tables.values()):
        options = dict(zip(tables, names, strict=True))
        chosen = np.ones(len(rows), bool)
        for label, name in options.items():
            chosen &= outline.labels[label] == name
        changes = {
            f"choices.{label}.{name}": tables[label][name]
            for label, name in options.items()
            if tables[label][name]
        }
        yield TargetSet(number, options, rows[chosen], _changed(given, changes), tuple(changes) or owner)


def _changed(given: TargetLike, changes: Mapping[str, Mapping[str, Any]]) -> Target | None:
    """A target with the keys that options give. `changes` has them by the place of each option."""
    if not changes:
        return None if given is None else Target.of(given)
    keys: dict[str, Any] = {}
    for place, table in changes.items():
        if twice := sorted(keys.keys() & table.keys()):
            raise InputError(f"{place}.target.{twice[0]}", "another choice gives it too. Remove one.")
        keys |= table
    try:
        return Target.changed(given, keys)
    except InputError as error:
        key = error.key.removeprefix("target.")
        raise error.under(next((each for each in changes if key in changes[each]), place)) from None


def _common(sets: Sequence[TargetSet]) -> Target:
    """The one target of these sets. If they have several, it has no value."""
    targets = {each.target for each in sets}
    if len(targets) == 1:
        return targets.pop() or Target(None)
    quantities = {each.quantity for each in targets if each}
    return Target(None, quantity=quantities.pop()) if len(quantities) == 1 else Target(None)
