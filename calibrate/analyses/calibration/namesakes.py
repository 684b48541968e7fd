"""Unlike variables that share a name, taken apart for the sensitivity of the factors.

`fy` is the strength of bars in one member and of sections in another. `Q` is wind under one option of a
choice and snow under the next. To change both at once answers no question, so each gets its own shifts.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from calibrate.analyses.batch import Batch
from calibrate.analyses.calibration.shifts import Shifts, common_name
from calibrate.analyses.plan import Plan
from calibrate.space import Space, Template
from codes import Array
from members.core.member import Member
from members.core.structural import StructuralMember
from members.loading.actions import actions

_MOST_OPTIONS = 24
"""A choice with more options is a population, and its variables are left whole."""
_Parts = dict[str, Array]
"""For each part of a variable's cases, by its name, whether each case of the study is in it."""


def with_namesakes_apart(shifts: Shifts, plan: Plan, stacks: Sequence[Batch]) -> Shifts:
    """The shifts by material where a name has several, and beside them the shifts by option or by group."""
    found: Shifts = {}
    for name, kinds in shifts.items():
        holders = [batch for batch in stacks if _own_name(batch.member, name)]
        for key, alike in _by_material(name, holders, plan).items():
            parts = {key: _among(alike, plan)}
            finer = _by_option(name, alike, plan) or _by_group(name, alike, plan)
            parts |= {f"{key}:{part}": cases for part, cases in finer.items()}
            for part, cases in parts.items():
                found[part] = {kind: np.where(cases, shift, 0.0) for kind, shift in kinds.items()}
    return found


def _own_name(member: Member, name: str) -> str | None:
    """What the member calls this variable, if it has it."""
    return next((own for own in member.statistics if name in (own, common_name(member, own))), None)


def _among(stacks: Sequence[Batch], plan: Plan) -> Array:
    cases = np.zeros(plan.size, bool)
    for batch in stacks:
        cases[batch.rows] = True
    return cases


def _by_material(name: str, stacks: Sequence[Batch], plan: Plan) -> dict[str, list[Batch]]:
    """The stacks of each material, by the key of its shifts. Where there is none, the group stands for it."""
    materials = [
        x.member.STRENGTHS.get(name) if isinstance(x.member, StructuralMember) else None for x in stacks
    ]
    if len(set(materials)) < 2:
        return {name: list(stacks)}
    found: dict[str, list[Batch]] = {}
    for batch, material in zip(stacks, materials, strict=True):
        found.setdefault(f"{name}:{material or plan.groups[batch.group].name}", []).append(batch)
    return found


def _by_option(name: str, stacks: Sequence[Batch], plan: Plan) -> _Parts:
    """The cases of each option of the choices that state this variable, and those of the groups with none."""
    members = {batch.group: batch.member for batch in stacks}
    labels = {group: list(_stating_choices(name, member, plan, group)) for group, member in members.items()}
    if not any(labels.values()):
        return {}
    parts = np.full(plan.size, "", object)
    for batch in stacks:
        options = [np.broadcast_to(batch.outline.labels[x], batch.size) for x in labels[batch.group]]
        parts[batch.rows] = [*map(", ".join, zip(*options, strict=True))] or plan.groups[batch.group].name
    names = [part for part in dict.fromkeys(parts) if part]
    return {part: parts == part for part in names} if 1 < len(names) <= _MOST_OPTIONS else {}


def _stating_choices(name: str, member: Member, plan: Plan, group: int) -> Iterator[str]:
    """The label of each of a group's choices that gives statistics to this variable."""
    template, common = Template.of(plan.groups[group].member), common_name(member, name)
    for choice in Space.of(plan.groups[group].space).choices:
        stated = (key.partition(".")[0] for key in choice.keys(template) if "." in key)
        if any(common_name(member, each) == common for each in stated):
            yield choice.label


def _meaning(name: str, member: Member, template: Template) -> object:
    """What a variable stands for. Unlike variables differ in it."""
    if not member.STATISTICS:  # a formula's variable is whatever its group states
        return template.given["variables"].get(name)
    if common_name(member, name) in actions():  # one load, whether its effect is a force or a moment
        return common_name(member, name)
    if name in ("resistance_error", "model_error"):
        return member.TYPE
    if isinstance(member, StructuralMember) and name in member.STRENGTHS:
        return member.STRENGTHS[name]
    return member.key_names({}).get(common_name(member, name))  # `d` is an effective or a whole depth


def _by_group(name: str, stacks: Sequence[Batch], plan: Plan) -> _Parts:
    """The cases of each group, if the name means something else in some of them."""
    meanings = {x.group: _meaning(name, x.member, Template.of(plan.groups[x.group].member)) for x in stacks}
    first, *others = meanings.values()
    if all(each == first for each in others) or len(meanings) > _MOST_OPTIONS:
        return {}
    return {plan.groups[at].name: _among([x for x in stacks if x.group == at], plan) for at in meanings}
