"""Cases, or parts of cases, before their members are built."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

import numpy as np

from calibrate.cases import objects
from codes import Array
from members.input.errors import InputError

MOST_CASES = 1_000_000


class Row(NamedTuple):
    """`changes` are in bare units, with None for an empty cell."""

    name: str
    changes: dict[str, Any]
    labels: dict[str, Any]
    weight: float = 1.0
    place: str = ""
    """The file and row that it comes from, if any."""
    error: InputError | None = None
    """The first of its cells that could not be read."""

    @property
    def given(self) -> dict[str, Any]:
        """The changes that are not empty."""
        return {key: value for key, value in self.changes.items() if value is not None}


@dataclass(frozen=True, eq=False)
class Rows(Sequence[Row]):
    """Columns of objects. `place` and `errors` are by line of a table, and a line gives `each` rows."""

    names: Array
    changes: dict[str, Array]
    labels: dict[str, Array]
    weights: Array
    place: Callable[[int], str] = lambda line: ""
    errors: Mapping[int, InputError] = field(default_factory=dict)
    each: int = 1
    members: Sequence[str] = ()
    """The name of the member on each line of a table."""

    @classmethod
    def of(
        cls,
        names: Sequence[str],
        changes: Mapping[str, Sequence[Any]],
        labels: Mapping[str, Sequence[Any]],
        weights: Sequence[float],
        **origin: Any,
    ) -> Self:
        inputs, words = ({key: objects(values) for key, values in each.items()} for each in (changes, labels))
        return cls(objects(names), inputs, words, np.array(weights, float), **origin)

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, row: int) -> Row:  # type: ignore[override]
        name, line = self.names[row], row % len(self) // self.each
        changes, labels = ({key: each[row] for key, each in x.items()} for x in (self.changes, self.labels))
        return Row(name, changes, labels, float(self.weights[row]), self.place(line), self.errors.get(line))

    @property
    def member(self) -> Any:
        """The member of each row, as a column of a block of cases."""
        return np.repeat(objects(self.members), self.each) if len(self.members) else ""

    def on_lines(self, lines: Array) -> Self:
        """The rows of these lines, which may be repeated."""
        rows = np.add.outer(lines * self.each, np.arange(self.each)).ravel()
        numbers = lines.tolist()
        return replace(
            self,
            names=self.names[rows],
            changes={key: values[rows] for key, values in self.changes.items()},
            labels={key: values[rows] for key, values in self.labels.items()},
            weights=self.weights[rows],
            place=lambda line: self.place(numbers[line]),
            errors={new: self.errors[old] for new, old in enumerate(numbers) if old in self.errors},
            members=[self.members[line] for line in numbers],
        )

    def crossed(self, part: "Rows") -> Self:
        """Each of these rows with each of the `part`, which changes fastest."""

        def both(slow: dict[str, Array], fast: dict[str, Array]) -> dict[str, Array]:
            repeated = {key: np.repeat(each, len(part)) for key, each in slow.items()}
            return repeated | {key: np.tile(each, len(self)) for key, each in fast.items()}

        prefixes = objects([name and f"{name}, " for name in self.names])
        return replace(
            self,
            names=np.add.outer(prefixes, part.names).ravel(),
            changes=both(self.changes, part.changes),
            labels=both(self.labels, part.labels),
            weights=np.outer(self.weights, part.weights).ravel(),
            each=self.each * len(part),
        )


def limit_cases(count: int, key: str) -> None:
    if count > MOST_CASES:
        many = f"{count:,}" if count < 10**15 else "so many"
        fix = "Use fewer values or a larger step."
        raise InputError(key, f"{many} cases are past the limit of {MOST_CASES:,} cases. {fix}")
