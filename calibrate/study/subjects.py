"""From the tables of a study to members, spaces and groups."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from calibrate.space import Group, Space, Template
from calibrate.space.axis import read_axes
from calibrate.space.choice import Choice
from calibrate.space.export import FORCES
from calibrate.space.source import is_headers
from calibrate.space.template import displace
from calibrate.study.schema import GroupEntry, StudyFile, Subject, Table
from calibrate.targets import Target, TargetLike
from members.core.member import Member
from members.core.overrides import MOST_VARIABLES
from members.core.registry import member_class, member_types
from members.core.structural import StructuralMember, borrowed_keys
from members.input.errors import InputError, folded, some, suggest
from members.loading.table import with_errors_apart
from reports.records.message import message

_SOURCE = ("table", "sheet")
_WHOLE_EXPORT = {"table", "member", "case"}
"""A group that gives these keys of `[forces]` takes none from the top of the study."""
_NO_LOADS = message("a formula, or a member of your own, takes its loads from [variables]")
_ELSEWHERE = {"years": "Move it to the top of the file.", "loads": "Move it out, as a table [loads]."}


@dataclass
class _Shared:
    """What has become of the keys at the top of a study, each with its table."""

    unused: dict[tuple[str, str], None]
    lent: Collection[tuple[str, str]] = ()
    """Those that a member may take although it only borrows them."""
    withheld: dict[tuple[str, str], list[str]] = field(default_factory=dict)
    """From which groups."""
    idle: Collection[str] = ()
    """The keys of choices that no member takes, such as weights and labels. Each space deals with them."""

    def take(
        self,
        table: str,
        given: Mapping[str, Any],
        usable: Collection[str],
        borrowed: Collection[str] = (),
        group: str = "",
    ) -> Table:
        found = {}
        for key in (key for key in given if key in usable):
            if (table, key) not in self.lent and any(name in borrowed for name in re.findall(r"\w+", key)):
                self.withheld.setdefault((table, key), []).append(group)
            else:
                found[key] = given[key]
                self.unused.pop((table, key), None)
        return found


@dataclass
class Subjects:
    """Builds what a study is about. Files are relative to its `folder`."""

    folder: Path
    files: dict[str, Path] = field(default_factory=dict)
    """The tables that were named so far, as they were written."""
    years: float | None = None
    warnings: list[str] = field(default_factory=list)
    spare: Collection[str] = ()
    """The names that only other scenarios use."""

    def single(self, subject: Subject) -> Group:
        template = self._template(subject)
        if subject.loads and not issubclass(template.cls, StructuralMember):
            raise InputError("loads", f"{_NO_LOADS}. Remove the table.")
        return Group(template, self._space(subject, template))

    def groups(self, study: StudyFile) -> list[Group]:
        """Each group takes, from the top of the study, whatever its member has a use for.

        A load that a member only borrows (see `borrowed_keys`) goes to it where no group has that
        load of its own. Otherwise it is meant for that group, and the study is warned.
        """
        shared = _Shared(dict.fromkeys(_shared_keys(study)))
        groups = self._groups(study, shared)
        lent = shared.withheld.keys() & shared.unused.keys()
        idle = [key for table, key in shared.unused.keys() - lent if table == "choices"]
        if lent or idle:
            shared = _Shared(dict.fromkeys(_shared_keys(study)), lent, idle=idle)
            groups = self._groups(study, shared)
        for table, key in (each for each in shared.unused if each[0] != "choices"):
            if table == "forces":
                fix = "Remove it, or add a group whose member takes it."
                raise InputError(f"forces.{key}", f"no group has a use for it. {fix}")
            known = [name for each in groups for name in usable_names(Template.of(each.member), table)]
            hint = f"That is because {_NO_LOADS}." if table == "loads" else suggest(key, known)
            raise InputError(f"{table}.{key}", f"no group has a use for it. {hint}")
        self.warnings += [
            message(
                "{key} does not reach {groups}, since each member keeps its own loads. To share them, "
                "choose a model in [loads].",
                key=f"{table}.{key}",
                groups=some(names),
            )
            for (table, key), names in shared.withheld.items()
        ]
        if study.loads and (
            apart := [
                each.name for each in groups if not issubclass(Template.of(each.member).cls, StructuralMember)
            ]
        ):
            self.warnings.append(
                message("[loads] does not reach {groups}: {cause}.", groups=some(apart), cause=_NO_LOADS)
            )
        return groups

    def _groups(self, study: StudyFile, shared: "_Shared") -> list[Group]:
        groups = []
        for number, entry in enumerate(study.group, 1):
            name = entry.name or f"group {number}"
            try:
                merged = self._inherit(study, entry.model_copy(update={"name": name}), shared)
                group = self.single(merged)
                target: TargetLike = entry.target
                if target is not None and not group.has_option_targets:
                    target = Target.of(target)
            except InputError as error:
                raise error.at(f"group {entry.name!r}" if entry.name else name) from None
            groups.append(Group(group.member, group.space, name, entry.weight, target))
        return groups

    def _inherit(self, study: StudyFile, entry: GroupEntry, shared: "_Shared") -> Subject:
        kinds = {folded(str(each["type"])) for each in (study.member, entry.member) if "type" in each}
        cls = member_of(study.member | entry.member)
        loads, forces, borrowed = entry.loads, entry.forces, set()
        if issubclass(cls, StructuralMember):
            forces = shared.take("forces", study.forces, _inherited_forces(study, entry, cls)) | forces
            top = shared.take("loads", study.loads, study.loads)
            loads = merged_fields(with_errors_apart(top), with_errors_apart(entry.loads))
            spoken = (
                entry.member,
                entry.variables,
                forces,
                _axes(entry.space),
                _chosen(entry.choices),
                ["loads"] if loads else [],
            )
            borrowed = borrowed_keys(cls, {key.partition(".")[0] for keys in spoken for key in keys})

        member = shared.take("member", study.member, study.member if len(kinds) < 2 else ()) | entry.member
        entry = entry.model_copy(update={"member": member, "loads": loads, "forces": forces})
        own = self._template(entry)
        varied = [*forces, *(key for x in (study, entry) for key in (*_axes(x.space), *_chosen(x.choices)))]
        dormant = cls.dormant_keys(own.given, varied)

        def taken(table: str, given: Mapping[str, Any], usable: Collection[str]) -> Table:
            usable = [key for key in usable if key.partition(".")[0] not in dormant]
            return shared.take(table, given, usable, borrowed, entry.name)

        factors = taken("factors", study.factors, usable_names(own, "factors")) | entry.factors
        variables = taken("variables", study.variables, usable_names(own, "variables"))
        variables = merged_fields(variables, entry.variables, bool(cls.STATISTICS))
        merged = entry.model_copy(update={"factors": factors, "variables": variables})

        whole = self._template(merged)
        pairs = {_pair(each): each for each in study.correlation}
        usable = [key for key in pairs if set(key.split(" and ")) <= whole.variable_units.keys()]
        pairs = taken("correlation", pairs, usable)
        replaced = set(map(_pair, entry.correlation))
        correlation = [each for key, each in pairs.items() if key not in replaced] + entry.correlation
        axes = _axes(study.space)
        keys = {*map(folded, whole.keys), *(() if "table" in entry.space else _SOURCE)}
        if "table" not in entry.space or "table" not in study.space:
            keys.add("columns")
        space = taken("space", axes, [key for key in axes if folded(key) in keys]) | _axes(entry.space)
        inputs = keys | set(map(folded, whole.variable_units))
        choices = {}
        for label, options in study.choices.items():
            chosen = _chosen({label: options})
            kept = taken(
                "choices", chosen, [key for key in chosen if folded(key.partition(".")[0]) in inputs]
            )
            sets_targets = Choice(label, options).targets(whole)
            if kept or sets_targets or chosen.keys() <= set(shared.idle):
                choices[label] = {
                    name: {key: value for key, value in option.items() if key in kept or key in shared.idle}
                    for name, option in options.items()
                }
        choices |= entry.choices
        return merged.model_copy(update={"correlation": correlation, "choices": choices, "space": space})

    def _template(self, subject: Subject) -> Template:
        cls, given = member_of(subject.member), {k: v for k, v in subject.member.items() if k != "type"}
        if (count := len(subject.variables)) > MOST_VARIABLES:
            problem = f"{count} variables are past the limit of {MOST_VARIABLES}. Use fewer."
            raise InputError("variables", problem)
        tables = {key: getattr(subject, key) for key in ("factors", "variables", "correlation")}
        given |= {key: table for key, table in tables.items() if table}
        known = cls.parameters(given)
        for key in (key for key in subject.member if key != "type"):
            if key not in known:
                factor = key in cls.factor_names(given)
                fix = (
                    "It is a factor: move it to [factors]."
                    if factor
                    else _ELSEWHERE.get(key) or suggest(key, known)
                )
                raise InputError(f"member.{key}", f"this key is not known. {fix}")
            if Path in known[key].types and isinstance(given[key], str):
                given[key] = self._path(given[key], f"member.{key}")
        if subject.loads and issubclass(cls, StructuralMember):
            given["loads"] = subject.loads
        return Template(cls, given if self.years is None else given | {"period_of_beta": self.years})

    def _space(self, subject: Subject, template: Template) -> Space:
        def located(key: str, value: Any) -> Any:
            is_file = isinstance(value, str) and key in template.keys and Path in template.keys[key].types
            return self._path(value, f"choices.{key}") if is_file else value

        given = subject.space
        choices = {
            label: {name: {key: located(key, x) for key, x in each.items()} for name, each in options.items()}
            for label, options in subject.choices.items()
        }
        if isinstance(table := given.get("table"), str) and table:
            given = given | {"table": self._path(table, "space.table")}
        forces = subject.forces
        if isinstance(table := forces.get("table"), str) and table:
            forces = forces | {"table": self._path(table, "forces.table")}
        return Space(given, choices=choices, forces=forces or None, spare=self.spare)

    def _path(self, written: str, key: str) -> Path:
        if not written.isprintable():
            raise InputError(key, f"{written!r} has a backslash that TOML reads as a code. Write / instead.")
        path = self.folder / written.strip().replace("\\", "/")
        return self.files.setdefault(written, path)


def member_of(member: Table) -> type[Member]:
    if not isinstance(kind := member.get("type"), str):
        key = "member.type" if member else "member"
        raise InputError(key, f"[member] needs a type. Choose from: {', '.join(member_types())}.")
    try:
        return member_class(kind)
    except InputError as error:
        raise error.under("member") from None


def merged_fields(shared: Table, own: Table, has_nominal: bool = True) -> Table:
    """Variables, or loads, of which the group's own fields displace those of the study."""
    both = (name for name in own if name in shared and isinstance(own[name], dict))
    return shared | own | {name: displace(shared[name], own[name], has_nominal) for name in both}


def _inherited_forces(study: StudyFile, entry: GroupEntry, cls: type[StructuralMember]) -> list[str]:
    """The keys that a group takes from the study's `[forces]`. A force that its member lacks is not among
    them, and so is named as a column that is not read."""
    if entry.forces.keys() >= _WHOLE_EXPORT:
        return []
    barred = [force for force in FORCES if force not in cls.EFFECT.forces]
    if "table" in entry.forces:
        barred.append("sheet")
    return [key for key in study.forces if key not in barred]


def _axes(space: Table) -> Table:
    """A space with each "variable.field" as one key, however it was written."""
    source = (*_SOURCE, "columns") if is_headers(space.get("columns")) else _SOURCE
    try:
        axes = read_axes({key: value for key, value in space.items() if key not in source})
        return {key: space[key] for key in source if key in space} | {each.key: each.given for each in axes}
    except InputError as error:
        raise error.under("space") from None


def _chosen(choices: Table) -> Table:
    """Every key that an option of these choices sets."""
    return {key: None for options in choices.values() for option in options.values() for key in option}


def _pair(correlation: Table) -> str:
    between = correlation.get("between")
    if not isinstance(between, list):
        raise InputError("correlation.between", 'it takes two variables. Write between = ["R", "S"].')
    return " and ".join(sorted(map(str, between)))


def _shared_keys(study: StudyFile) -> Iterator[tuple[str, str]]:
    for table in ("member", "factors", "variables", "loads", "forces"):
        yield from ((table, key) for key in getattr(study, table))
    yield from (("correlation", _pair(each)) for each in study.correlation)
    yield from (("choices", key) for key in _chosen(study.choices))
    yield from (("space", key) for key in _axes(study.space))


def usable_names(template: Template, table: str) -> list[str]:
    """The names that this member can take in one table of a study."""
    cls, given = template.cls, template.given
    if table not in ("factors", "variables"):
        return [key for key in template.keys if key.count(".") < 2]
    if not cls.STATISTICS:  # a formula takes whatever name it mentions and is not given
        return [*given.get(table, ()), *(key for key in template.keys if "." not in key and key not in given)]
    if table == "variables":
        return list(template.variable_units)
    codes = {folded(code): factors for code, factors in cls.factors_by_code(given).items()}
    return list(codes.get(folded(str(given.get("code"))), template.factor_names))
