"""One key of a design space: a list of values or a range, perhaps with weights."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from math import ceil
from typing import Any

from calibrate.space.row import Rows, limit_cases
from members.input.errors import InputError, suggest
from members.input.parameters import Parameter
from members.input.units import bare_unit, convert, scan
from members.records.record import Record
from reports.records.message import message

WEIGHT = Parameter("weight", least=0, most=1e30)

_RANGE = ("from", "to", "step")
_KEYS = (*_RANGE, "count", "values", "weights")
_SLACK = Decimal("0.001")
"""A range that comes within this share of a step of its end has reached it."""


@dataclass(frozen=True)
class _Range(Sequence[float]):
    """Counted in decimals, so that 0.1 + 0.2 is 0.3, and never held in memory."""

    start: Decimal
    end: Decimal
    step: Decimal

    @property
    def steps(self) -> Decimal:
        return (self.end - self.start) / self.step

    @property
    def size(self) -> int:
        return max(ceil(self.steps - _SLACK), self.start != self.end) + 1

    @property
    def even(self) -> bool:
        return abs(self.steps - (self.size - 1)) <= _SLACK

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, index: Any) -> Any:
        index = range(self.size)[index]
        return float(self.end if index == self.size - 1 else self.start + index * self.step)


@dataclass(frozen=True)
class Axis:
    """The values of one key, as they were written."""

    key: str
    given: Mapping[str, Any]

    def size(self, unit: str | None = None) -> int:
        return len(self._values(unit))

    def rows(self, parameter: Parameter) -> Rows:
        """A part of a case for each value."""
        written = self._values(parameter.unit)
        values = [read_value(parameter, value) for value in written]
        names = [f"{parameter.name} = {_shown(value, position)}" for position, value in enumerate(values, 1)]
        return Rows.of(names, {parameter.name: values}, {}, self._weights(len(values)))

    def warnings(self, parameter: Parameter) -> Iterator[str]:
        values = self._values(parameter.unit)
        if isinstance(values, _Range) and not values.even:
            yield message(
                "The last step of {key}, from {start:g} to {end:g}, is a shorter one.",
                key=self.key,
                start=values[-2],
                end=values[-1],
            )

    def _values(self, unit: str | None) -> Sequence[Any]:
        try:
            return self.given["values"] if "values" in self.given else _range(self.given, unit)
        except InputError as error:
            raise error.under(self.key) from None

    def _weights(self, count: int) -> list[float]:
        key, given = f"{self.key}.weights", self.given.get("weights", [1.0] * count)
        if not _is_list(given) or len(given := list(given)) != count:
            raise InputError(key, f"there are {count} values. Give a list of as many weights.")
        try:
            weights = [WEIGHT.read("" if each is None else each) for each in given]
        except InputError as error:
            raise InputError(key, error.problem) from None
        if not any(weights):
            raise InputError(key, "all the weights are zero. Make at least one greater.")
        return weights


def read_axes(axes: Mapping[str, Any], prefix: str = "") -> Iterator[Axis]:
    """The axes in the order written. A "variable.field" may be left unquoted, which nests it."""
    for name, given in axes.items():
        key = f"{prefix}{name}"
        if not isinstance(given, Mapping):
            yield Axis(key, {"values": _listed(given, key)})
        elif given and not given.keys() & _KEYS and key.count(".") < 3:
            yield from read_axes(given, f"{key}.")
        elif unknown := [each for each in given if each not in _KEYS]:
            raise InputError(f"{key}.{unknown[0]}", f"this key is not known. {suggest(unknown[0], _KEYS)}")
        elif "values" not in given:
            yield Axis(key, given)
        elif given.keys() & {*_RANGE, "count"}:
            raise InputError(key, "values conflicts with a range. Give values, or from, to and step.")
        else:
            yield Axis(key, {**given, "values": _listed(given["values"], key)})


def read_value(parameter: Parameter, value: Any) -> Any:
    """A value as a member holds it, with a whole number where it counts something."""
    value = parameter.read(value)
    if type(value) is float and float not in parameter.types and value.is_integer():
        return int(value)
    return value


def _is_list(given: Any) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str | Mapping | Record)


def _listed(given: Any, key: str) -> list[Any]:
    if isinstance(given, range):
        limit_cases(len(given), key)
    given = given.tolist() if hasattr(given, "tolist") else given
    if not (values := list(given) if _is_list(given) else [given]):
        raise InputError(key, "the list is empty. Give at least one value.")
    return values


def _range(given: Mapping[str, Any], unit: str | None) -> _Range:
    counted = given.get("count") is not None
    if counted and given.get("step") is not None:
        raise InputError("count", "this conflicts with step. Give one of the two.")
    keys = _RANGE[:2] if counted else _RANGE
    if missing := [key for key in keys if given.get(key) is None]:
        raise InputError(missing[0], "this key is missing. A range has from, to and step, or count for step.")
    written = {key: each.unit for key in keys if (each := scan(str(given[key])[:200])) and each.unit}
    if unit is None:
        unit = bare_unit(next(iter(written.values()))) if written else ""
    start, end = (Parameter(key, unit=unit).read(given[key]) for key in _RANGE[:2])
    if counted:
        return _counted(Decimal(repr(start)), Decimal(repr(end)), Parameter("count").read(given["count"]))
    step = Parameter("step", unit=unit).read(given["step"])
    if "step" in written:  # a step of 10 K is one of 10 °C
        step = round(step - convert(0.0, written["step"], unit), 10)
    if step == 0 or (end - start) * step < 0:
        sign = "less" if end < start else "greater"
        raise InputError("step", f"{step:g} never leads from {start:g} to {end:g}. Make it {sign} than 0.")
    values = _Range(*(Decimal(repr(each)) for each in (start, end, step)))
    limit_cases(values.size, "")
    return values


def _counted(start: Decimal, end: Decimal, count: float) -> _Range:
    """So many values at equal steps, from one end to the other."""
    if start == end and count != 1:
        raise InputError(
            "count", f"from and to are the same, so there is one value, not {count:g}. Part them."
        )
    if not count.is_integer() or (start != end and count < 2):
        raise InputError("count", f"{count:g} values cannot span a range. Give a whole number, at least 2.")
    limit_cases(int(count), "")
    return _Range(start, end, (end - start) / (int(count) - 1) if count > 1 else Decimal(1))


def _shown(value: Any, position: int) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, Record | Mapping):
        return dict(value).get("name") or f"no. {position}"
    text = str(list(value) if isinstance(value, tuple) else value)
    return text if len(text) <= 40 else f"no. {position}"
