"""A member that is not yet whole: a design space, a search or a table supplies the rest."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import Any

from members.core.member import Member
from members.input.errors import InputError, folded, match, suggest
from members.input.parameters import Parameter
from members.probability.supplied import is_distribution
from members.probability.variable import DIMENSIONED, TABLES, Override, in_unit
from members.records.record import Record, parameters

_WITHIN_TABLES = tuple(f"{table}." for table in TABLES)
_TRUSTED = ("members.", "pydantic.", "builtins")
_VALIDATION = {"__init__", "__new__", "read", "model_post_init"}
_RIVALS = {
    "mean": ("bias", "fractile"),
    "bias": ("mean", "fractile"),
    "fractile": ("mean", "bias"),
    "cov": ("std",),
    "std": ("cov",),
}


@dataclass(frozen=True)
class Template:
    """A member class with the keywords given so far.

    A key is the name of a parameter or of a factor, or a "variable.field" such as "live.cov".
    """

    cls: type[Member]
    given: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, subject: "Member | Template") -> "Template":
        if isinstance(subject, Template):
            return subject
        if not isinstance(subject, Member):
            raise InputError("member", f"{subject!r:.60} is not a member. Build one, such as a SteelColumn.")
        return cls(type(subject), subject.given())

    @cached_property
    def keys(self) -> dict[str, Parameter]:
        """Everything that can be changed, by key."""
        found = {name: Parameter(name, "Partial factor") for name in self.factor_names}
        found |= self._parameters
        for variable, unit in self.variable_units.items():
            found |= _keys_of(variable, unit)
        return found

    @cached_property
    def factor_names(self) -> frozenset[str]:
        return frozenset(self.cls.factor_names(self.given))

    @cached_property
    def variable_units(self) -> dict[str, str]:
        return self.cls.variable_units(self.given)

    @cached_property
    def numbers(self) -> frozenset[str]:
        """The parameters whose floats can be set in a stack, and validated there by the member's `refusals`.

        A class that validates in any other way has none, so each of its cases is built.
        """
        if _validates_otherwise(self.cls):
            return frozenset()
        return frozenset(self.cls.plain_numbers(self.given)).difference(self.factor_names)

    @cached_property
    def _parameters(self) -> dict[str, Parameter]:
        return self.cls.parameters(self.given)

    def is_field(self, key: str) -> bool:
        """Whether a key is a field of a variable, such as wind.cov, and no parameter, such as wind.M."""
        return "." in key and key not in self._parameters

    def parameter(self, key: str) -> Parameter:
        """What a key is. Its `name` is the key in its proper spelling."""
        if key in self.keys:
            return self.keys[key]
        if key in self.variable_units:
            near = suggest(key, (name for name in self.keys if "." not in name))
            problem = f'this is a variable, so name one of its fields, such as "{key}.mean" or "{key}.cov".'
            raise InputError(key, f"{problem} {near}" if near.startswith("Did") else problem)
        if any(folded(name) == folded(key) for name in self.keys):
            return self.keys[match(key, self.keys, key)]
        if inner := [name for name in self.keys if name.startswith(f"{key}.")]:
            raise InputError(key, f"this is a table, so name one of its fields. {suggest('', inner)}")
        table = key.rpartition(".")[0]
        alike = [name for name in self.keys if name.rpartition(".")[0] == table]
        alike = alike or [name for name in self.keys if min(name.count("."), 2) == min(key.count("."), 2)]
        raise InputError(key, f"this is no parameter, factor or variable field. {suggest(key, alike)}")

    def check_replaced(self, keys: Iterable[str]) -> None:
        """Refuse a bad value that these keys would replace, and so hide from the member. A parameter of
        zero is taken for a placeholder."""
        factors, variables = (self.given.get(table) or {} for table in ("factors", "variables"))
        for name in dict.fromkeys(key.partition(".")[0] for key in keys):
            if name in variables and name in self.variable_units:
                try:
                    _check_fields(Override, in_unit(variables[name], self.variable_units[name]))
                except InputError as error:
                    raise error.under(f"variables.{name}") from None
            if name in factors:
                Parameter(f"factors.{name}").read(factors[name])
            elif name in self.keys and (value := self.given.get(name)) is not None and value != 0:
                self.keys[name].read(value)

    def build(self, changes: Mapping[str, Any] | None = None) -> Member:
        """The member with these changes, validated."""
        member = self.cls(**self.keywords(changes or {}))
        if not self._adopted:
            self._adopt(member, changes or {})
        return member

    def keywords(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """What `build` gives to the class."""
        keywords = self._base.copy()
        statistics: dict[str, list[tuple[str, Any]]] = {}
        changes = {
            key if key in self.keys else self.parameter(key).name: value for key, value in changes.items()
        }
        for key, value in self.cls.flat_keys(changes).items():
            if key in self.factor_names:
                keywords["factors"] = {**keywords.get("factors", {}), key: value}
            elif self.is_field(key):
                name, _, rest = key.partition(".")
                statistics.setdefault(name, []).append((rest, value))
            else:
                keywords[key] = value
        if statistics:
            changed = {name: self._override(name, tuple(fields)) for name, fields in statistics.items()}
            keywords["variables"] = {**keywords.get("variables", {}), **changed}
        return keywords

    # A space may build a great many members, so whatever they share is converted and validated once.

    @cached_property
    def _base(self) -> dict[str, Any]:
        base = {
            "factors": {},
            "variables": {},
            **self.cls.flat_keys(self.given),
        }  # a default would be deep-copied each time
        for key, value in base.items():
            if key in self.keys and type(value) is int:
                with suppress(InputError):  # a case may replace it; if none does, the member says why
                    base[key] = self.keys[key].read(value)
        return base

    @cached_property
    def _adopted(self) -> list[bool]:
        return []

    def _adopt(self, member: Member, changes: Mapping[str, Any]) -> None:
        """Keep the records that the first member made of the given tables."""
        self._adopted.append(True)
        built = member.given()
        for key, value in self.given.items():
            made = built.get(key)
            parts = made if isinstance(made, tuple) else (made,)
            if key not in changes and isinstance(value, dict | list) and all(map(_is_record, parts)):
                self._base[key] = made
        if self._base["variables"]:
            changed = {self.parameter(key).name.partition(".")[0] for key in changes if self.is_field(key)}
            self._base["variables"] = {
                name: fields if name in changed else member.variables.get(name, fields)
                for name, fields in self._base["variables"].items()
            }

    @cached_property
    def _overrides(self) -> dict[Any, Override]:
        return {}

    def _override(self, name: str, changes: tuple[tuple[str, Any], ...]) -> Override:
        key = name, repr(changes)
        if key not in self._overrides:
            fields = self.given.get("variables", {}).get(name, {})
            try:
                merged = displace(fields, dict(changes), bool(self.cls.STATISTICS))
                self._overrides[key] = Override(**in_unit(merged, self.variable_units[name]))
            except InputError as error:
                raise error.under(f"variables.{name}") from None
        return self._overrides[key]


def _validates_otherwise(cls: type[Record]) -> bool:
    """Whether a user's class has pydantic's validators or constraints, or its own way to read or to start."""
    foreign = (each for each in cls.__mro__ if not each.__module__.startswith(_TRUSTED))
    validators = attrgetter("field_validators", "model_validators", "validators", "root_validators")
    constrained = any(field.metadata for field in cls.model_fields.values())
    return (
        constrained
        or any(validators(cls.__pydantic_decorators__))
        or any(vars(each).keys() & _VALIDATION for each in foreign)
    )


def _is_record(value: Any) -> bool:
    return isinstance(value, Record)


@lru_cache(maxsize=1024)
def _keys_of(variable: str, unit: str) -> dict[str, Parameter]:
    found = {}
    for path, each in _fields(Override):
        key = f"{variable}.{path}"
        of = f"accompanying {variable}" if path.startswith("point_in_time") else variable
        found[key] = replace(
            each,
            name=key,
            description=f"{each.description} of {of}",
            unit=unit if each.name in DIMENSIONED else "",
        )
    return found


def _fields(record: type[Record], within: str = "") -> Iterator[tuple[str, Parameter]]:
    """Each field of a variable that holds a single value, with its path."""
    for name, each in parameters(record).items():
        if name not in TABLES:
            yield name, each
        elif name != within:
            yield from ((f"{name}.{path}", inner) for path, inner in _fields(TABLES[name], name))


def _check_fields(record: type[Record], fields: Any) -> None:
    """Each value by itself, for the variable is not yet whole."""
    for key, value in fields.items() if isinstance(fields, dict) else ():
        record.read({key: value})
        try:
            if key in TABLES:
                _check_fields(TABLES[key], value)
        except InputError as error:
            raise error.under(key) from None


def displace(given: Any, changes: Mapping[str, Any], has_nominal: bool) -> dict[str, Any]:
    """The fields of a variable under some changes, each of which displaces its rivals."""
    given = {"distribution": given} if is_distribution(given) else given
    if not isinstance(given, Record | Mapping):
        raise InputError("", f"{given!r:.60} is not a table of fields. Write one such as {{ cov = 0.1 }}.")
    fields = given.given() if isinstance(given, Record) else dict(given)
    own = {key: value for key, value in changes.items() if not key.startswith(_WITHIN_TABLES)}
    has_nominal = has_nominal or (fields | own).get("nominal") is not None
    for key in own:
        for rival in _RIVALS.get(key, ()):
            if has_nominal or {key, rival} != {"mean", "fractile"}:  # else the two give the nominal value
                fields.pop(rival, None)
    for table in TABLES:
        if inner := {key.partition(".")[2]: x for key, x in changes.items() if key.startswith(f"{table}.")}:
            fields[table] = displace(fields.get(table) or {}, inner, has_nominal=True)
    return fields | own
