"""A scenario as a study of its own: the study as written, with some tables changed key by key."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from calibrate.space import Group, Space, Template
from calibrate.space.template import displace
from calibrate.study.schema import Table
from calibrate.study.subjects import member_of, merged_fields, usable_names
from calibrate.targets import merged_keys
from members.input.errors import InputError, folded, match, some
from members.loading.table import with_errors_apart
from reports.records.message import message

_NAMED = ("member", "factors", "variables", "space")
"""The tables whose keys are names that a member may or may not have."""


def changed(study: Table, changes: Table) -> Table:
    """A study, or one of its groups, under the changes of a scenario."""
    found = dict(study)
    for table, new in changes.items():
        old = study.get(table) or {}
        try:
            if table == "group":
                found[table] = _groups(study, new)
            elif table == "variables":
                found[table] = _variables(old, new, _has_nominal(study | changes))
            elif table != "name":
                found[table] = _MERGERS.get(table, _merged)(old, new)
        except InputError as error:
            raise error.under(table) from None
    return found


def _merged(old: Any, new: Any) -> Any:
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return new
    return old | {key: _merged(old.get(key), value) for key, value in new.items()}


def _member(old: Table, new: Table) -> Table:
    another = "type" in old and folded(str(new.get("type", old["type"]))) != folded(str(old["type"]))
    return new if another else _merged(old, new)


def _variables(old: Table, new: Table, has_nominal: bool) -> Table:
    """Field by field, down to those of `point_in_time` and `truncate`."""
    found = old | new
    for name in old.keys() & new.keys():
        if isinstance(new[name], dict):
            found[name] = displace(old[name], dict(_flattened(new[name])), has_nominal)
    return found


def _has_nominal(study: Table) -> bool:
    kind = study.get("member", {}).get("type")
    return kind is not None and bool(member_of({"type": kind}).STATISTICS)


def _loads(old: Table, new: Table) -> Table:
    return merged_fields(with_errors_apart(old), with_errors_apart(new))


def _calibration(old: Table, new: Table) -> Table:
    """A factor that is `false` is no longer free, and one that gains `by` keeps its bounds."""
    found = _merged(old, new)
    if isinstance(before := old.get("factors"), dict) and isinstance(new.get("factors"), dict):
        for name, value in new["factors"].items():
            if value is False:
                del found["factors"][name]
                found["factors"].pop(match(name, before, f"factors.{name}"), None)
            elif isinstance(value, dict) and isinstance(before.get(name), list):
                found["factors"][name] = {"between": before[name]} | value
        if isinstance(steps := found.get("round_to"), dict):
            found["round_to"] = {k: v for k, v in steps.items() if new["factors"].get(k) is not False}
    return found


_MERGERS = {"member": _member, "loads": _loads, "target": merged_keys, "calibration": _calibration}


def _groups(study: Table, changes: list[Table]) -> list[Table]:
    groups = list(study.get("group", []))
    names = [each.get("name") or f"group {number}" for number, each in enumerate(groups, 1)]
    for each in changes:
        place = names.index(match(each.get("name", ""), names, "name"))
        groups[place] = changed(groups[place], each)
    return groups


def used_names(study: Table) -> set[str]:
    """The parameters, factors and variables that any member of the study has a use for."""
    found = set()
    for group in study.get("group") or [{}]:
        given = _member(study.get("member", {}), group.get("member", {}))
        cls = member_of(given)
        given = {key: value for key, value in given.items() if key != "type"}
        if not cls.STATISTICS:  # a formula then awaits every name that it mentions
            given = {key: value for key, value in given.items() if isinstance(value, str | dict)}
        elif loads := study.get("loads", {}) | group.get("loads", {}):
            given["loads"] = loads
        template = Template(cls, given)
        found |= {*cls.parameters(given), *usable_names(template, "factors"), *template.variable_units}
    return found


def without(study: Table, spare: Collection[str]) -> Table:
    """A study, or one of its groups, less the names that only other scenarios use."""

    def kept(table: Any) -> Any:
        if not isinstance(table, dict):
            return table
        return {key: value for key, value in table.items() if key.partition(".")[0] not in spare}

    found = study | {table: kept(study[table]) for table in _NAMED if table in study}
    if choices := study.get("choices"):
        found["choices"] = {
            label: {name: kept(option) for name, option in options.items()}
            for label, options in choices.items()
        }
    if pairs := study.get("correlation"):
        found["correlation"] = [x for x in pairs if not any(name in x.get("between", ()) for name in spare)]
    if calibration := study.get("calibration"):
        found["calibration"] = {key: kept(value) for key, value in calibration.items()}
    if groups := study.get("group"):
        found["group"] = [without(each, spare) for each in groups]
    return found


def overruled(changes: Table, study: Table, groups: list[Group], spare: Collection[str]) -> Iterator[str]:
    """A warning for each change that a group's own key, or the design space, keeps from some cases."""
    tables: Table = {
        key: changes[key] for key in ("member", "factors", "variables", "loads", "forces") if key in changes
    }
    entries = study.get("group") or [{}]
    own = [{*dict(_flattened(entry)), *entry} for entry in entries]
    for key in [*dict(_flattened(tables)), *changes.keys() & {"target"}]:
        if names := [group.name for group, keys in zip(groups, own, strict=True) if key in keys]:
            yield message(
                "{key} does not reach {groups}, whose own comes first. Change it in [[scenario.group]].",
                key=key,
                groups=some(names),
            )
        table, _, name = key.partition(".")
        if table == "forces":
            continue
        if name.partition(".")[0] in spare:
            yield message(
                "{key} changes nothing, since it belongs to another scenario's code or formulas.", key=key
            )
        if any(name in Space.of(each.space).keys(Template.of(each.member)) for each in groups):
            yield message(
                "{key} has no effect where the design space or a choice sets {name}.", key=key, name=name
            )


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value
