"""An axis of named options, each of which sets several inputs at once, as a row of a table does."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import chain
from typing import Any

from calibrate.space.axis import WEIGHT, read_value
from calibrate.space.row import Row, Rows
from calibrate.space.template import Template
from calibrate.targets import key_meant_by
from members.input.errors import InputError, folded, some, suggest
from reports.records.message import message

_NEAR = 0.75
_TARGET = "target."
_EXAMPLE = 'wind = { weight = 0.4, "Q.cov" = 0.14 }'


@dataclass(frozen=True)
class Choice:
    """Each case gets the `label`, with the name of its option for a value.

    A word that is no input is a further label. A number that is none is left out, with a warning.
    A table under `target` changes the target of the option's cases.
    """

    label: str
    options: Mapping[str, Mapping[str, Any]]

    def rows(self, template: Template) -> Rows:
        """A part of a case for each option. What only other options set is an empty cell in it."""
        rows = [self._row(name, template) for name in self.options]
        if not any(row.weight for row in rows):
            raise InputError(f"choices.{self.label}", "all the weights are zero. Make at least one greater.")
        names, changes, labels, weights, *_ = zip(*rows, strict=True)
        return Rows.of(names, _columns(changes), _columns(labels), weights)

    def keys(self, template: Template) -> list[str]:
        return list(self.rows(template).changes)

    def targets(self, template: Template) -> dict[str, dict[str, Any]]:
        """The keys of `[target]` that each option gives. It is empty if no option gives any."""
        found = {
            name: {
                key.removeprefix(_TARGET): value
                for key, value in _flattened(option, template)
                if _is_target(key, template)
            }
            for name, option in self.options.items()
        }
        return found if any(found.values()) else {}

    def warnings(self, template: Template) -> Iterator[str]:
        if not self.targets(template):
            yield from self._target_warning(template)
        idle = {
            key: None
            for option in self.options.values()
            for key, value in _flattened(option, template)
            if key != "weight" and not _is_input(key, template) and not _is_label(key, value)
        }
        if idle:
            yield message(
                "choices.{label}: the member has no input called {keys}, so that enters no calculation.",
                label=self.label,
                keys=some([*map(repr, idle)]),
            )

    def _target_warning(self, template: Template) -> list[str]:
        """A warning for the first label or number that looks like a target, and sets none."""
        for name, option in self.options.items():
            for key, value in [*_flattened(option, template), (self.label, name)]:
                if key.startswith("#") or _is_input(key, template):
                    continue
                if isinstance(value, str):
                    meant, written = key_meant_by(key, value), f'"{value}"'
                else:
                    meant, written = {"target": "beta", "beta": "beta", "pf": "pf"}.get(key), str(value)
                if meant:
                    warning = message(
                        "choices.{label}: {key} = {value} sets no target, so all its options have the same "
                        "one. To give an option its own, write target.{meant} = {value} in it.",
                        label=self.label,
                        key=key,
                        value=written,
                        meant=meant,
                    )
                    return [warning]
        return []

    def _row(self, name: str, template: Template) -> Row:
        changes, labels, weight = {}, {self.label: name}, 1.0
        try:
            for key, value in _flattened(self.options[name], template):
                if key == "weight":
                    weight = WEIGHT.read(value)
                elif _is_target(key, template):
                    continue
                elif _is_input(key, template):
                    parameter = template.parameter(key)
                    if parameter.name in changes:
                        raise InputError(key, "it is given twice. Remove one.")
                    changes[parameter.name] = read_value(parameter, value)
                elif not key.startswith("#") and (near := _nearest(key, template)):
                    fix = f'Did you mean {near!r}? To keep it as a label, write "#{key}".'
                    raise InputError(key, f"this key is not known. {fix}")
                elif _is_label(key, value):
                    labels.setdefault(key.lstrip("# ") or "#", value)
        except InputError as error:
            raise error.under(f"choices.{self.label}.{name}") from None
        return Row(name, changes, labels, weight)


def read_choices(given: Any) -> list[Choice]:
    """The choices in the order written."""
    if not isinstance(given, Mapping):
        raise InputError("choices", "it must be tables. Write [choices.load], with an option on each line.")
    for label, options in given.items():
        key = f"choices.{label}"
        if label == "group":
            raise InputError(key, "this name is taken by the study's groups. Choose another.")
        if not isinstance(options, Mapping) or not options:
            raise InputError(key, f"it needs options, each a table. Write one such as {_EXAMPLE}.")
        for name, option in options.items():
            if not isinstance(option, Mapping):
                problem = f"an option is a table. Under [choices.NAME], write one such as {_EXAMPLE}."
                raise InputError(f"{key}.{name}", problem)
        if 0 < sum("weight" in option for option in options.values()) < len(options):
            name = next(name for name, option in options.items() if "weight" not in option)
            raise InputError(
                f"{key}.{name}.weight", "this key is missing. Give every option a weight, or none."
            )
    return [
        Choice(str(label), {str(name): option for name, option in options.items()})
        for label, options in given.items()
    ]


def _columns(options: Sequence[Mapping[str, Any]]) -> dict[str, list[Any]]:
    return {key: [each.get(key) for each in options] for key in dict.fromkeys(chain(*options))}


def _flattened(option: Mapping[str, Any], template: Template, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """A "variable.field" may be left unquoted, which nests it."""
    for name, value in option.items():
        key = f"{prefix}{name}"
        if isinstance(value, Mapping) and key not in template.keys:
            yield from _flattened(value, template, f"{key}.")
        else:
            yield key, value


def _is_input(key: str, template: Template) -> bool:
    """Whether it is meant for one, rightly spelt or not."""
    if key in template.keys or key in template.variable_units:
        return True
    return not key.startswith("#") and ("." in key or folded(key) in map(folded, template.keys))


def _is_target(key: str, template: Template) -> bool:
    """Whether it is a key of the target. A formula may have a variable of that name, which it keeps."""
    return key.startswith(_TARGET) and "target" not in template.variable_units


def _is_label(key: str, value: Any) -> bool:
    return isinstance(value, str) or key.startswith("#")


def _nearest(key: str, template: Template) -> str | None:
    known = [WEIGHT.name, *(name for name in template.keys if "." not in name)]
    slips = (name for name in known if suggest(key, [name]).startswith("Did"))
    return next(slips, None) or next(iter(get_close_matches(key[:100], known, 1, _NEAR)), None)
