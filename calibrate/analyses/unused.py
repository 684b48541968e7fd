"""The parameters and factors that a study gives, but that change none of its results.

No member has to declare them. Each given key is changed in turn, and the code checks and the limit states are
worked out again. One trial on a single case clears most keys at once. Only the others are tried on every
case, and over a wide range.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from calibrate.analyses.batch import Batch
from codes import Array
from members.core.member import Member
from members.input.errors import InputError
from members.input.parameters import Parameter
from members.records.record import refused_cases
from members.records.stack import take
from reports.records.message import joined, message

_SCALES = (0.5, 2.0, 0.1, 10.0)
"""A number is used if any of these multiples of it changes a result."""
_FACTOR = message("The member does not carry the load, or have the check, that this factor is for.")


def unused_inputs(stacks: Sequence[Batch]) -> list[str]:
    """A warning for each key that changes no result of its group.

    A key is passed over where another group uses the same value, since it may stand at the top of the study.
    """
    groups: dict[str, list[Member]] = {}
    for stack in stacks:
        if stack.member.STATISTICS:  # a formula finds its own unused names, and may be slow to call
            groups.setdefault(stack.outline.group, []).append(stack.member)
    with np.errstate(all="ignore"):
        unused = {name: _unused(members) for name, members in groups.items()}
    used = [
        (key, value)
        for name, members in groups.items()
        for key, value in _given(members[0]).items()
        if key not in unused[name]
    ]
    return [
        _warning(name, key, parameter)
        for name, members in groups.items()
        for key, parameter in unused[name].items()
        if not any(key == other and _equal(value, _given(members[0]).get(key)) for other, value in used)
    ]


def _warning(group: str, key: str, parameter: Parameter) -> str:
    if group:
        text = message("{key} is given, but changes no result of the group {group}.", key=key, group=group)
    else:
        text = message("{key} is given, but changes no result.", key=key)
    return joined([text, parameter.if_unused])


def _unused(members: list[Member]) -> dict[str, Parameter]:
    """The given keys that change nothing in any of these stacks."""
    cleared, unused = _used_at_first_sight(take(members[0], 0)), {}
    for member in members:
        known = member.parameters(member.given())
        for key, value in _given(member).items():
            if key in cleared:
                continue
            unused[key] = known.get(key) or Parameter(key, above=0, if_unused=_FACTOR)
            if _is_used(member, key, _other_values(unused[key], value)):
                cleared.add(key)
    return {key: parameter for key, parameter in unused.items() if key not in cleared}


def _given(member: Member) -> dict[str, Any]:
    """The optional parameters and the factors that are given. One at its default can mislead nobody."""
    given = member.given()
    optional = {key: each for key, each in member.parameters(given).items() if not each.required}
    keys = [key for key in optional if given.get(key) is not None]
    return {key: given[key] for key in keys if not _equal(given[key], optional[key].default)} | member.factors


def _used_at_first_sight(case: Member) -> set[str]:
    """The numbers of one case that change its code checks when they change by 1 %, all tried in one stack."""
    numbers = {key: value for key, value in _given(case).items() if isinstance(value, float)}
    costly = {
        key for key in numbers if case.varied({key: 0.99 * numbers[key]}).shared_work() != case.shared_work()
    }
    keys = [key for key in numbers if key not in costly]
    rows = np.arange(len(keys) + 1)
    stack = case.varied(
        {key: np.where(rows == row, 0.99, 1) * numbers[key] for row, key in enumerate(keys, 1)}
    )
    try:
        figures = [np.broadcast_to(figure, len(rows)) for figure in _design_figures(stack)]
    except (InputError, ValueError):  # a member of one's own may need that key to be a single number
        return costly
    return costly | {key for row, key in enumerate(keys, 1) if any(not _equal(x[row], x[0]) for x in figures)}


def _other_values(parameter: Parameter, value: Any) -> list[Any]:
    """Values to try in place of this one. There are none for a table, a list or a file."""
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, int):
        return [value + 1, max(value - 1, int(parameter.least or 0))]
    if isinstance(value, float | np.ndarray):
        size = np.where(value == 0, 1.0, value)
        return [np.clip(scale * size, parameter.least, parameter.most or np.inf)[()] for scale in _SCALES]
    return [] if parameter.numeric else [x for x in parameter.choices if x != value]


def _is_used(member: Member, key: str, others: list[Any]) -> bool:
    """Whether any of the `others` changes a figure. A key with no valid other value counts as used."""
    trials = list(_valid_trials(member, key, others))
    for figures in (_design_figures, _real_figures):
        try:
            before = figures(member)
            if any(not _equal(figures(trial), before) for trial in trials):
                return True
        except InputError:  # a code check needs no statistics, so they may be wrong
            return True
    return not trials


def _valid_trials(member: Member, key: str, others: list[Any]) -> Iterator[Member]:
    for other in others:
        trial = member.varied({key: other})
        try:
            if not np.all(refused_cases(trial)):
                yield trial
        except InputError:
            continue


def _design_figures(member: Member) -> list[Any]:
    design = member.design()
    values = [x for value in design.values.values() for x in (value if isinstance(value, tuple) else [value])]
    for check in design.requirements:
        values += [np.where(check.applies, side, 0) for side in (check.demand, check.capacity)]
        values.append(check.clause)
    return [*values, *(caution.where for caution in design.cautions)]


def _real_figures(member: Member) -> list[Array]:
    """g of each mode, with every variable a little above its mean, and then well below it."""
    marginals, margins = member.marginals().items(), list[Array]()
    for deviations in (0.3, -1.5):
        x = {name: each.mean + deviations * np.nan_to_num(each.std, posinf=0.0) for name, each in marginals}
        margins += member.limit_states(x).values()
    return margins


def _equal(first: Any, second: Any) -> bool:
    """Whether two values, or lists of them, agree in every case. NaN equals NaN."""
    if isinstance(first, list):
        return isinstance(second, list) and len(first) == len(second) and all(map(_equal, first, second))
    if len({getattr(each, "shape", ()) for each in (first, second)} - {()}) > 1:
        return False
    return bool(np.all((first == second) | ((first != first) & (second != second))))
