"""A single key of a record: its meaning, its unit and its range, and how its value is read."""

import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from types import UnionType
from typing import Any, Literal, Self, Union, get_args, get_origin

from pydantic import Field
from pydantic.fields import FieldInfo

from members.input.errors import InputError, folded, match
from members.input.units import to_number


def parameter(
    description: str,
    unit: str = "",
    *,
    default: Any = ...,
    above: float | None = None,
    least: float | None = None,
    most: float | None = None,
    usual: tuple[float, float] | None = None,
    if_unused: str = "",
) -> Any:
    """Declare a parameter of a member, in the `unit` in which a bare number is read.

    A number must be greater than `above`, and from `least` to `most`, or it is refused. One outside the
    `usual` range gives a warning, since its unit may be wrong. With no `default` the parameter is required.
    A study is warned if the parameter changes no result, and `if_unused` then names the likely cause.

    >>> area: float = parameter("Cross-section", "mm²", above=0, usual=(50, 50_000))
    """
    extra: dict[str, Any] = {"unit": unit, "above": above, "least": least, "most": most, "usual": usual}
    extra["if_unused"] = if_unused
    return Field(default, description=description, json_schema_extra=extra)


@dataclass(frozen=True)
class Parameter:
    """What a key means and accepts."""

    name: str
    description: str = ""
    unit: str = ""
    required: bool = False
    default: Any = None
    types: tuple[Any, ...] = (float,)
    choices: tuple[Any, ...] = ()
    above: float | None = None
    least: float | None = None
    most: float | None = None
    usual: tuple[float, float] | None = None
    if_unused: str = ""

    @classmethod
    def of_field(cls, name: str, field: FieldInfo) -> Self:
        options = list(_alternatives(field.annotation))
        limits: Any = field.json_schema_extra or {}
        return cls(
            name=name,
            description=field.description or "",
            required=field.is_required(),
            default=None if field.is_required() else field.get_default(call_default_factory=True),
            types=tuple(each for each in options if get_origin(each) is not Literal),
            choices=tuple(word for each in options if get_origin(each) is Literal for word in get_args(each)),
            **limits,
        )

    @cached_property
    def _span(self) -> tuple[float, float]:
        """The floats that pass as they are."""
        above = -sys.float_info.max if self.above is None else math.nextafter(self.above, math.inf)
        most = sys.float_info.max if self.most is None else self.most
        return (above if self.least is None else max(above, self.least)), most

    @cached_property
    def numeric(self) -> bool:
        return float in self.types or int in self.types

    def read(self, value: Any) -> Any:
        """The value as the field holds it: a choice in its proper spelling, a number in the bare unit."""
        if type(value) is float and float in self.types:
            low, high = self._span
            return value if low <= value <= high else self._in_range(value)
        if isinstance(value, str) and self.choices:
            if value in self.choices:
                return value
            words = {str(choice): choice for choice in self.choices}
            if not self.numeric or folded(value)[:1].isalpha():
                return words[match(value, words, self.name)]
        if not self.numeric or value is None:
            return value
        if isinstance(value, str):
            try:
                value = to_number(value, self.unit)
            except InputError as error:
                raise error.under(self.name) from None
        if isinstance(value, bool) or not isinstance(value, Real):
            if set(self.types) - {dict} <= {float, int, type(None)} and type(value) not in self.types:
                raise InputError(self.name, f"{value!r} is not a number. Write a single number.")
            return value
        return self._in_range(float(value) if abs(value) < 1e300 else math.inf)  # type: ignore[operator]

    def _in_range(self, value: float) -> float:
        if not math.isfinite(value):
            needed = "a finite number"
        elif self.above is not None and value <= self.above:
            needed = f"greater than {self.above:g}"
        elif self.least is not None and value < self.least:
            needed = f"at least {self.least:g}"
        elif self.most is not None and value > self.most:
            needed = f"at most {self.most:g}"
        else:
            return value
        raise InputError(self.name, f"{f'{value:g} {self.unit}'.strip()} is out of range. Make it {needed}.")


def _alternatives(annotation: Any) -> Iterator[Any]:
    if get_origin(annotation) in (Union, UnionType):
        for each in get_args(annotation):
            yield from _alternatives(each)
    else:
        yield annotation
