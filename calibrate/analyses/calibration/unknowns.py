"""The values that a calibration looks for, and the cases that each of them is for.

A factor is one value, or one for each material or load if it is split: gamma_Q:wind, gamma_Q:snow. So a case
depends on at most one value of each factor.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from calibrate.analyses.batch import Batch
from calibrate.analyses.breakdown import Sorting
from calibrate.analyses.calibration.request import MOST_VALUES, Factor, Request
from calibrate.analyses.plan import Plan
from calibrate.space import Space, Template
from codes import Array
from members.input.errors import InputError, match, suggest
from reports.records.message import joined, message

_MOST_LISTED = 8


@dataclass(frozen=True)
class Unknowns:
    """Each value has its name, its factor, bounds[low or high, value] and any rounding step."""

    request: Request
    names: list[str]
    factors: list[Factor]
    steps: Array | None
    places: dict[str, Array]
    """For each factor, the place of each case's value among the unknowns; −1 where it is not free."""
    now: dict[str, Array]
    """For each factor, its present value in each case; NaN where the member lacks it."""
    warnings: list[str]

    @classmethod
    def of(cls, request: Request, plan: Plan, stacks: Sequence[Batch]) -> Self:
        names, factors, places, now, warnings = list[str](), list[Factor](), {}, {}, list[str]()
        for factor in request.factors:
            now[factor.name] = present = _present(factor, plan, stacks)
            own, codes = _split(factor, plan, ~np.isnan(present), warnings)
            places[factor.name] = np.where(codes < 0, -1, codes + len(names))
            names += own
            factors += [factor] * len(own)
            warnings += _merging_warnings(factor, plan, present)
        if len(names) > MOST_VALUES:
            problem = (
                f"{len(names)} free values are past the limit of {MOST_VALUES}. Split fewer, or use except."
            )
            raise InputError("calibration.factors", problem)
        steps = request.steps(dict(zip(names, factors, strict=True)))
        return cls(request, names, factors, steps, places, now, warnings)

    @property
    def bounds(self) -> Array:
        return np.array([factor.bounds for factor in self.factors]).T

    @property
    def named_bounds(self) -> dict[str, tuple[float, float]]:
        return {name: factor.bounds for name, factor in zip(self.names, self.factors, strict=True)}

    def named(self, x: Array) -> dict[str, float]:
        return dict(zip(self.names, x.tolist(), strict=True))

    def present(self, rows: Any = slice(None)) -> dict[str, list[float]]:
        """The different values that each unknown has now in these cases, if it has any."""
        found = {
            name: np.unique(self.now[factor.name][rows][self.places[factor.name][rows] == place]).tolist()
            for place, (name, factor) in enumerate(zip(self.names, self.factors, strict=True))
        }
        return {name: values for name, values in found.items() if values}

    def changes(self, rows: Sequence[int], x: Array | None) -> dict[str, Array]:
        """The factors of a stack under x, or of one copy of it for each row of x.

        None stands for the present factors, and NaN for the present value of one unknown.
        """
        found = {}
        for factor, places in self.places.items():
            if x is not None and ((own := places[rows]) >= 0).any():
                free = x.take(own, axis=-1)
                values = np.where((own >= 0) & ~np.isnan(free), free, self.now[factor][rows]).ravel()
                found[factor] = float(values[0]) if (values == values[0]).all() else values
        return found

    def under(self, batch: Batch, x: Array | None) -> Batch:
        return batch if x is None else batch.varied(self.changes(batch.rows, x))


def _present(factor: Factor, plan: Plan, stacks: Sequence[Batch]) -> Array:
    name, present = factor.name, np.full(plan.size, np.nan)
    known: dict[str, None] = {}
    for batch in stacks:
        member, group = batch.member, plan.groups[batch.group]
        known |= dict.fromkeys(member.factor)
        if name not in (own := member.given() | member.factor):
            continue
        space, template = Space.of(group.space), Template.of(group.member)
        chosen = factor.by or any(name in choice.keys(template) for choice in space.choices)
        if name in space.swept(template) or (name in batch.outline.inputs and not chosen):
            raise InputError(factor.key, "it is in [space] too. Remove it from there.")
        if not isinstance(own[name], float | np.ndarray):
            raise InputError(factor.key, f"only a number can be calibrated. {suggest(name, member.factor)}")
        present[batch.rows] = own[name]
        for end in factor.bounds:
            try:
                Template.of(plan.member(batch.rows[0])).build({name: end})
            except InputError as error:
                raise InputError(factor.key, error.problem) from None
    if np.isnan(present).all():
        raise InputError(factor.key, f"no member has this factor. {suggest(name, known)}")
    return present


def _split(factor: Factor, plan: Plan, has: Array, warnings: list[str]) -> tuple[list[str], Array]:
    """The names of a factor's values, and each case's place among them."""
    if factor.by is None:
        return [factor.name], np.where(has, 0, -1)
    label, (levels, codes) = _sorting(plan, factor)
    if lacking := np.count_nonzero(has & (codes < 0)):
        warnings.append(
            message(
                "{name} keeps its present value in the {count:,} cases that have no {label}.",
                name=factor.name,
                count=int(lacking),
                label=label,
            )
        )
    excepted = [levels.index(match(each, levels, f"{factor.key}.except")) for each in factor.excepted]
    free = has & (codes >= 0) & ~np.isin(codes, excepted)
    if not free.any():
        raise InputError(factor.key, "no case is left in which it is free. To fix it, put it in [factors].")
    used = np.unique(codes[free])
    return [f"{factor.name}:{levels[code]}" for code in used], np.where(
        free, np.searchsorted(used, codes), -1
    )


def _sorting(plan: Plan, factor: Factor) -> tuple[str, Sorting]:
    """By a label, or by an input that is swept in some group and may be the member's own in another."""
    inputs = dict.fromkeys(plan.outlines.keys(lambda case: case.inputs))
    label = match(factor.by or "", plan.sortings | inputs, f"{factor.key}.by")
    return label, plan.sortings.get(label) or plan.sorting_by(label)


def _merging_warnings(factor: Factor, plan: Plan, present: Array) -> Iterator[str]:
    """One value in place of several is sometimes meant, and sometimes sweeps a code's distinctions away."""
    has = ~np.isnan(present)
    if factor.by is None and len(values := np.unique(present[has])) > 1:
        telling = (
            label
            for label, (_, codes) in plan.sortings.items()
            if len(set(zip(codes[has], present[has], strict=True))) == len(set(codes[has]))
        )
        label, (low, high) = next(telling, "group"), factor.bounds
        line = f'{factor.name} = {{ between = [{low:g}, {high:g}], by = "{label}" }}'
        listed = [message("{value:g}", value=value) for value in values[:_MOST_LISTED].tolist()]
        yield message(
            "{name} now differs by {label} ({values}), and one value will replace them all. "
            "To keep them apart, write {line}.",
            name=factor.name,
            label=label,
            values=joined([*listed, "…"] if len(values) > _MOST_LISTED else listed, ", "),
            line=line,
        )
