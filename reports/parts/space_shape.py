"""The shape of a design space, read from its cases: what varies, and which cases make a curve."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from reports.language import say
from reports.parts import words
from reports.parts.all_cases import Rows
from reports.records.results import Case, ChoiceSummary
from reports.render.document import Value
from reports.render.text import is_number


def by_group(cases: Sequence[Case]) -> dict[str, list[Case]]:
    groups = defaultdict(list)
    for case in cases:
        groups[case.group].append(case)
    return dict(groups)


def _by_name(cases: Sequence[Case], choices: Sequence[ChoiceSummary]) -> list[dict[str, Any]]:
    """Each case's inputs, with the name of its row or option in place of the numbers that this sets."""
    if not choices:
        return [case.inputs for case in cases]
    hidden = {key for choice in choices for key in choice.keys}
    by_case = [{key: x for key, x in case.inputs.items() if key not in hidden} for case in cases]
    for choice in reversed(choices):
        longest_first = sorted(choice.names, key=len, reverse=True)
        row = re.compile(f"(?:{'|'.join(map(re.escape, longest_first))})(?=, |$)|")
        by_case = [
            {choice.label or words.ROW: case.labels.get(choice.label) or row.findall(case.name)[0], **inputs}
            for case, inputs in zip(cases, by_case, strict=True)
        ]
    return by_case


class SpaceShape:
    """A grid, a table and a table crossed with a grid are all read alike: cases that differ in one
    key alone make a curve along that key. A choice, or a table of named rows, is one key."""

    def __init__(
        self,
        cases: Sequence[Case],
        names: words.Names,
        preferred: Sequence[str] = ("time", "temperature"),
        without: str = "",
    ) -> None:
        self.cases, self._preferred = cases, preferred
        self.inputs = _by_name(cases, names.choices.get(cases[0].group, ()))
        self.levels: dict[str, list[Value]] = {}
        """The values of each key that varies: ascending if they are numbers, or else as met."""
        codes = {}
        for key in words.keys(self.inputs):
            values = [words.value(inputs.get(key)) for inputs in self.inputs]
            levels = list(dict.fromkeys(values))
            if len(levels) > 1 and key != without:
                self.levels[key] = sorted(levels) if all(map(is_number, levels)) else levels  # type: ignore[type-var]
                position = {level: n for n, level in enumerate(self.levels[key])}
                codes[key] = np.array([position[each] for each in values])
        self.codes: dict[str, Rows] = codes
        """For each key, each case's position among its levels."""
        self.keys = list(codes)
        self.numeric = [key for key in codes if all(map(is_number, self.levels[key]))]
        self.weights = np.array([case.weight for case in cases], dtype=float)

    def _alike(self, ignoring: Sequence[str]) -> Rows:
        """A number for each case, shared by those that differ only in these keys."""
        import pandas as pd  # slow to load, and only charts need it

        others = {key: codes for key, codes in self.codes.items() if key not in ignoring}
        if not others:
            return np.zeros(len(self.cases), dtype=np.intp)
        return pd.DataFrame(others).groupby(list(others)).ngroup().to_numpy()

    @cached_property
    def swept(self) -> list[str]:
        """The keys along which curves hold two cases or more on average, the best for an axis first."""
        distinct = self._alike([]).max(initial=0) + 1
        length = {key: distinct / (self._alike([key]).max() + 1) for key in self.keys}
        return sorted(
            (key for key in reversed(self.keys) if length[key] >= 2),
            key=lambda key: (
                key not in self.numeric,
                key not in self._preferred or length[key] < 3,
                -length[key],
            ),
        )

    @property
    def x(self) -> str | None:
        """The swept number that charts are drawn against."""
        return next((key for key in self.swept if key in self.numeric), None)

    def along(self, key: str, rows: Rows) -> list[float]:
        return [float(self.inputs[row][key]) for row in rows]

    def curves(self, key: str, rows: Rows | None = None) -> list[Rows]:
        """The cases, or those of `rows`, split into curves along `key`."""
        rows = np.arange(len(self.cases)) if rows is None else rows
        curve = self._alike([key])[rows]
        order = np.lexsort((self.codes[key][rows], curve))
        return np.split(rows[order], np.flatnonzero(np.diff(curve[order])) + 1)

    def sortings(self, most: int) -> dict[str, dict[Value, Rows]]:
        """The labels of a table, or else its columns, that sort the cases into a few sets of like size."""
        labels = words.keys(case.labels for case in self.cases)
        sortings = {}
        for key in labels or [key for key in self.keys if key not in self.swept]:
            sets = defaultdict(list)
            for row, case in enumerate(self.cases):
                sets[words.value((case.labels if labels else self.inputs[row]).get(key))].append(row)
            sizes = [*map(len, sets.values())]
            if 1 < len(sets) <= most and 2 * min(sizes) >= max(sizes):
                sortings[key] = {level: np.array(rows) for level, rows in sets.items()}
        return sortings

    @cached_property
    def base(self) -> int:
        """The most typical case: at the commonest value of each key, or the middle one of a grid."""
        matches = np.zeros(len(self.cases))
        for codes in self.codes.values():
            counts = np.bincount(codes)
            commonest = np.flatnonzero(counts == counts.max())
            matches += codes == commonest[(len(commonest) - 1) // 2]
        return int(matches.argmax())

    def through_base(self, *free: str) -> Rows:
        """The cases that differ from the base in no key but these, ascending in the first."""
        alike = self._alike(free)
        rows = np.flatnonzero(alike == alike[self.base])
        return rows[np.argsort(self.codes[free[0]][rows], kind="stable")]

    def held(self, names: words.Names, *free: str) -> str:
        """A note of where the other keys stand in `through_base`."""
        inputs = self.inputs[self.base]
        settings = [names.setting(key, inputs.get(key)) for key in self.keys if key not in free]
        return say("At {settings}.", settings=words.listed(settings, 8)) if settings else ""

    def curve_names(self, curves: Sequence[Rows], key: str, names: words.Names) -> list[str]:
        """What tells each curve from the others, or else from the base."""
        firsts = [int(curve[0]) for curve in curves]
        differing = [each for each in self.keys if each != key and len(set(self.codes[each][firsts])) > 1]
        labels = []
        for row in firsts:
            telling = differing
            if len(differing) > 3:
                telling = [each for each in differing if self.codes[each][row] != self.codes[each][self.base]]
            case = self.cases[row]
            values = {each: self.inputs[row].get(each) for each in telling}
            parts = [
                names.option(k, x) if isinstance(x, str) else names.setting(k, x) for k, x in values.items()
            ]
            labels.append(
                words.comma(parts).join(parts) if 0 < len(telling) <= 3 else case.name.split(",")[0]
            )
        return labels
