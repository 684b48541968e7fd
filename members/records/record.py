"""Frozen, validated records, which are built from the keys of a study or from keywords in Python.

A record may hold other records as its parts. The keys of a part are written beside the holder's own, so
`SteelColumn(fy=250, fire_load=500)` builds the column's material and its room.
"""

from collections.abc import Hashable, Iterator, Mapping
from copy import copy
from functools import cache, reduce
from typing import TYPE_CHECKING, Any, ClassVar, Self, get_args

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from members.input.errors import InputError, Refusal, UnknownName, suggest
from members.input.parameters import Parameter

BY_ACTION = "by_action"
"""The field that holds the values of a record's `action_keys`."""
_MISSING = "this key is missing. Add it."
_PART: Any = {"part": True}


def part() -> Any:
    """Declare a field that holds a part. One that may be None is None until one of its keys is given."""
    return Field(None, json_schema_extra=_PART)


class Record(BaseModel):
    """A table of a study file, or the same keywords in Python. Bad input raises `InputError`."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    LABELS: ClassVar[tuple[str, ...]] = ()
    """Fields that name the record and enter no formula. Cases that differ in them still stack."""
    UNCOPIED: ClassVar[tuple[str, ...]] = ()
    """Cached properties that neither a copy nor a part of a stack keeps."""

    def __init__(self, /, **given: Any) -> None:
        try:
            super().__init__(**self.read(given))
        except ValidationError as error:
            raise explain(error) from None

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        """Convert keys to fields. Override it to accept more, such as the name of a section."""
        known = parameters(cls)
        if not given.keys() <= known.keys():
            unknown = next(key for key in given if key not in known)
            raise UnknownName(unknown, f"this key is not known. {suggest(unknown, known)}")
        fields = {key: known[key].read(value) for key, value in given.items() if key in _own_keys(cls)}
        if parts(cls) and (
            missing := [key for key, each in known.items() if each.required and key not in given]
        ):
            raise InputError(missing[0], _MISSING)
        if by_action := _action_keys(cls):
            fields[BY_ACTION] = {
                key: each.read(given[key]) for key, each in by_action.items() if given.get(key) is not None
            }
        for name, (kind, optional) in parts(cls).items():
            keys = {key: value for key, value in given.items() if key in parameters(kind)}
            if not optional or any(value is not None for value in keys.values()):
                fields[name] = kind(**keys)
        return fields

    @classmethod
    def action_keys(cls) -> Mapping[str, Parameter]:
        """Keys that follow from the table of actions, such as `wind`. They need a field `by_action`."""
        return {}

    def refusals(self) -> Iterator[Refusal]:
        """What is wrong with the parameters together. The first refusal that holds becomes the error.

        Any float may be an array with an entry for each case. What is the same in every case, such as a
        missing key, may be raised as an `InputError` instead.
        """
        return iter(())

    def all_refusals(self) -> Iterator[Refusal]:
        """`refusals`, after those that a base class adds for all its subclasses."""
        return self.refusals()

    def model_post_init(self, context: Any) -> None:
        for refusal in self.all_refusals():
            if refusal.where:
                raise refusal.error()

    def given(self) -> dict[str, Any]:
        """The keys that were set, from which the record can be built again."""
        fields = vars(self)
        given = {key: fields[key] for key in self.model_fields_set if key in _own_keys(type(self))}
        given |= fields.get(BY_ACTION, {})
        for each in self.held_parts():
            given |= each.given()
        return {key: given[key] for key in parameters(type(self)) if key in given}

    def held_parts(self) -> list["Record"]:
        return [getattr(self, name) for name in parts(type(self)) if getattr(self, name) is not None]

    def shared_work(self) -> Hashable:
        """The numbers that call for costly work of their own. Cases that differ in them do not stack."""
        return None

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        clone = super().model_copy(update=update, deep=deep)
        if update and update.keys() - type(self).model_fields.keys():  # keys that a part holds
            clone = with_keys(clone, update)
        for name in self.UNCOPIED:
            vars(clone).pop(name, None)
        return clone

    def one_of(self, *alternatives: str | tuple[str, ...]) -> None:
        """Insist on exactly one alternative. A tuple is a set of keys that are given together."""
        sets = [(each,) if isinstance(each, str) else each for each in alternatives]
        used = [keys for keys in sets if any(getattr(self, key) is not None for key in keys)]
        missing = [key for key in (used or sets)[0] if getattr(self, key) is None]
        options = ", or ".join(" and ".join(keys) for keys in sets)
        if len(used) > 1:
            raise InputError(used[1][0], f"this conflicts with {used[0][0]}. Give {options}.")
        if missing:
            raise InputError(missing[0], f"this key is missing. Give {options}.")

    if not TYPE_CHECKING:  # a type checker would take any misspelt attribute for a key

        def __getattr__(self, key: str) -> Any:
            """Every key reads as an attribute, wherever it is held."""
            if key in _action_keys(type(self)):
                return vars(self)[BY_ACTION].get(key)
            for name, (kind, _) in parts(type(self)).items():
                if key in parameters(kind):
                    held = vars(self)[name]
                    return parameters(kind)[key].default if held is None else getattr(held, key)
            return super().__getattr__(key)


@cache
def parts(record: type[Record]) -> Mapping[str, tuple[type[Record], bool]]:
    """The class of each part, and whether the part may be None."""
    found: dict[str, Any] = {}
    for name, field in record.model_fields.items():
        if field.json_schema_extra == _PART:
            options = get_args(field.annotation)
            found[name] = (options[0], True) if options else (field.annotation, False)
    return found


@cache
def _own_keys(record: type[Record]) -> Mapping[str, Parameter]:
    plain = (name for name in record.model_fields if name != BY_ACTION and name not in parts(record))
    return {name: Parameter.of_field(name, record.model_fields[name]) for name in plain}


@cache
def _action_keys(record: type[Record]) -> Mapping[str, Parameter]:
    """An action never takes a key away from the record or its parts."""
    taken = {*record.model_fields, *(key for kind, _ in parts(record).values() for key in parameters(kind))}
    return {key: each for key, each in record.action_keys().items() if key not in taken}


@cache
def parameters(record: type[Record]) -> Mapping[str, Parameter]:
    """All the keys of a record class, in the order of its fields."""
    found: dict[str, Parameter] = {}
    for name in record.model_fields:
        if name in parts(record):
            found |= parameters(parts(record)[name][0])
        else:
            found |= _action_keys(record) if name == BY_ACTION else {name: _own_keys(record)[name]}
    return found


def refused_cases(record: Record) -> Any:
    """Where a stack, or any of its parts, is refused. Its cases differ from a valid one in floats alone."""
    masks = [refused_cases(held) for held in record.held_parts()]
    return reduce(np.logical_or, [*masks, *(refusal.where for refusal in record.all_refusals())], False)


def assign(record: Record, fields: Mapping[str, Any]) -> Any:
    """A copy with some fields changed. It is not validated, and has nothing cached."""
    clone, old = copy(record), vars(record)
    object.__setattr__(
        clone, "__dict__", {name: old[name] for name in _field_names(type(record))} | {**fields}
    )
    return clone


def with_keys(record: Record, keys: Mapping[str, Any]) -> Any:
    """`assign` for keys, wherever each is held."""
    kind = type(record)
    fields = {key: value for key, value in keys.items() if key in _own_keys(kind)}
    if by_action := {key: value for key, value in keys.items() if key in _action_keys(kind)}:
        fields[BY_ACTION] = vars(record)[BY_ACTION] | by_action
    for name, (held, _) in parts(kind).items():
        if own := {key: value for key, value in keys.items() if key in parameters(held)}:
            fields[name] = with_keys(getattr(record, name) or held.model_construct(), own)
    return assign(record, fields)


@cache
def _field_names(record: type[Record]) -> tuple[str, ...]:
    return tuple(record.model_fields)


def explain(error: ValidationError) -> InputError:
    """Pydantic's first complaint, in a user's words."""
    complaints = error.errors()
    first = next((each for each in complaints if each["type"] == "value_error"), complaints[0])
    path = (str(step + 1) if isinstance(step, int) else step for step in first["loc"] if step != BY_ACTION)
    key, cause = ".".join(path), first.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return cause.under(key)
    if first["type"] == "missing":
        return InputError(key, _MISSING)
    return InputError(key, f"{first['input']!r:.80} cannot be used. {first['msg']}.")
