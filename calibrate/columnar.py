"""Results whose cases stay in columns until somebody asks for their records."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Self

from calibrate.cases import Cases, Getter
from codes import Array
from reports.records import results as records


class Columnar(records.Results):
    """`cases` may be given as columns. They become a tuple of records when somebody first reads the field."""

    __slots__ = ("_cases",)
    _cases: Cases | tuple[records.Case, ...]
    scenarios: tuple["Columnar", ...]

    @property
    def cases(self) -> tuple[records.Case, ...]:
        if isinstance(self._cases, Cases):
            object.__setattr__(self, "_cases", tuple(self._cases))
        return self._cases  # type: ignore[return-value]

    @cases.setter
    def cases(self, cases: Cases | tuple[records.Case, ...]) -> None:
        object.__setattr__(self, "_cases", cases)

    @property
    def columns(self) -> Cases:
        """The same cases, as a sequence that makes a record only for each one that is asked for."""
        return Cases.of(self._cases)

    @property
    def size(self) -> int:
        return len(self._cases)

    def pick(self, rows: Iterable[int]) -> list[records.Case]:
        return self._cases.pick(rows) if isinstance(self._cases, Cases) else super().pick(rows)

    def numbers(self, get: Getter) -> Array:
        return self._cases.numbers(get) if isinstance(self._cases, Cases) else super().numbers(get)

    def of_each(self, get: Getter) -> list[Any]:
        return self._cases.column(get).tolist() if isinstance(self._cases, Cases) else super().of_each(get)

    def changed(self, **changes: Any) -> Self:
        """`dataclasses.replace`, which leaves columns as they are."""
        changes.setdefault("cases", self._cases)
        return replace(self, **changes)
