"""Design spaces: the cases that a code has to cover, each with its weight."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from math import prod
from pathlib import Path
from typing import Any, NamedTuple

from calibrate.space.axis import WEIGHT, read_axes
from calibrate.space.choice import read_choices
from calibrate.space.columns import Columns
from calibrate.space.export import Export
from calibrate.space.loaded_members import LoadedMembers, load_effect
from calibrate.space.row import MOST_CASES as MOST_CASES
from calibrate.space.row import Rows, limit_cases
from calibrate.space.situations import Situation as Situation
from calibrate.space.situations import Situations as Situations
from calibrate.space.situations import plain as plain
from calibrate.space.source import TableSource, is_headers
from calibrate.space.template import Template as Template
from members.core.member import Member
from members.input.errors import InputError
from members.input.parameters import Parameter
from members.tables.table import table_in

_NO_HEADERS = 'it names headers of the table. Give the table, and headers as in columns = { name = "Barra" }.'


class Named(NamedTuple):
    """A choice, or with no `label` the rows of a table. Its option changes once in `stride` cases."""

    label: str
    names: list[str]
    keys: list[str]
    stride: int


class Space:
    """A case for each row of a `table`, each option of the `choices` and each combination of the `axes`,
    the last changing fastest.

    An axis is a list, `{"from", "to", "step" or "count"}` or `{"values", "weights"}`, under the name of a
    parameter, of a factor or of a "variable.field". The table is a CSV file, or a `sheet` of a workbook.
    A choice is `{"load": {"wind": {"weight": 0.4, "Q.cov": 0.14}, ...}}`. The `spare` columns of the table
    are for another scenario, and are passed over. `columns` gives the table's own header for some keys.

    `forces` has the keys of a study's `[forces]`. A member has a case for each station and alternative.

    >>> forces = {"table": "export.csv", "member": "Frame", "case": "OutputCase", "M": "M3", "dead": "DEAD"}
    >>> space = Space(table="beams.csv", columns={"name": "Barra"}, forces=forces | {"live": "LIVE"})
    """

    def __init__(
        self,
        axes: Mapping[str, Any] | None = None,
        table: str | Path | None = None,
        sheet: str | None = None,
        *,
        choices: Mapping[str, Mapping[str, Mapping[str, Any]]] | None = None,
        columns: Mapping[str, str] | None = None,
        forces: Mapping[str, Any] | None = None,
        spare: Collection[str] = (),
    ) -> None:
        self.choices, self._spare = read_choices(choices or {}), spare
        self.axes = dict(axes or {})
        table, self.sheet = self.axes.pop("table", table), self.axes.pop("sheet", sheet)
        if not isinstance(table, str | Path | None) or table == "":
            raise InputError("space.table", f'{table!r:.60} is not a file. Write one such as "beams.csv".')
        if self.sheet is not None and (table is None or not isinstance(self.sheet, str)):
            raise InputError("space.sheet", "it names a sheet of the table. Give both, in quotes.")
        self.table = None if table is None else Path(table)
        if is_headers(self.axes.get("columns")):
            columns = self.axes.pop("columns")
        if columns and (table is None or not is_headers(columns)):
            raise InputError("space.columns", _NO_HEADERS)
        self.source = TableSource(self.table, self.sheet, columns or {})
        try:
            self.export = None if forces is None else Export.of(forces, self.table, self.sheet)
        except InputError as error:
            raise error.under("forces") from None
        self._loaded: LoadedMembers | None = None
        self._read: tuple[Template, tuple[Parameter, ...], Columns] | None = None
        with _under_space():
            self._axes = list(read_axes(self.axes))

    @classmethod
    def of(cls, given: "Space | Mapping[str, Any] | None") -> "Space":
        """A space from the keys of a study's `[space]`. None is the space of one case."""
        if not isinstance(given, Space | Mapping | None):
            raise InputError("space", f'{given!r:.60} is not a space. Give one such as {{"fy": [250, 345]}}.')
        return given if isinstance(given, Space) else cls(given)

    def __repr__(self) -> str:
        return f"Space({self.axes!r}, table={self.table and str(self.table)!r})"

    @cached_property
    def combinations(self) -> int:
        """The number of cases that the axes and the choices make of each row of the table."""
        with _under_space():
            size = prod(axis.size() for axis in self._axes) * self._options
            limit_cases(size, "")
        return size

    @property
    def most(self) -> int:
        """A bound on `size`, for which a table need not be laid out."""
        return self.combinations * max((len(each.rows) for each in self.source.sheets), default=1)

    @cached_property
    def size(self) -> int:
        """The number of cases, found without making any. Stations and alternatives are not counted."""
        size = self.most
        if self.table:
            with suppress(InputError):  # a member's names may yet find the header; if not, `rows` says why
                size = self.combinations * len(table_in(self.source.sheets, sheet=self.sheet))
        limit_cases(size, "space")
        return size

    def keys(self, template: Template, extra: Sequence[Parameter] = ()) -> list[str]:
        """What the space sets, in proper spelling."""
        if "columns" in self.axes and "columns" not in (*template.keys, *template.variable_units):
            raise InputError("space.columns", _NO_HEADERS)
        keys = list(self._columns(template, extra).inputs) if self.table else []
        if loaded := self._loaded_members(template):
            if both := [key for key in loaded.keys if key in keys]:
                raise InputError(f"forces.{both[0]}", "the table of members gives it too. Remove one.")
            keys += loaded.keys
        for choice in self.choices:
            if both := [key for key in choice.keys(template) if key in keys]:
                problem = f"the table or another choice gives {both[0]} too. Remove one."
                raise InputError(f"choices.{choice.label}", problem)
            keys += choice.keys(template)
        for key in self.swept(template):
            if key in keys:
                raise InputError(
                    f"space.{key}", "the table, a choice or another key gives it too. Remove one."
                )
            keys.append(key)
        template.check_replaced(keys)
        return keys

    def swept(self, template: Template) -> list[str]:
        """What the axes set, in proper spelling."""
        with _under_space():
            return [template.parameter(axis.key).name for axis in self._axes]

    def targets(self, template: Template) -> dict[str, dict[str, dict[str, Any]]]:
        """For each choice that sets targets, the keys of `[target]` that each of its options gives."""
        found = {choice.label: choice.targets(template) for choice in self.choices}
        return {label: tables for label, tables in found.items() if tables}

    def named(self, template: Template) -> list[Named]:
        """The axes whose values have names: the choices, and a table with a name for each row."""
        stride = prod(axis.size(template.parameter(axis.key).unit) for axis in self._axes)
        found: list[Named] = []
        for choice in reversed(self.choices):
            found.insert(0, Named(choice.label, list(choice.options), choice.keys(template), stride))
            stride *= len(choice.options)
        columns = self._columns(template, ()) if self.table and not self.export else None
        if columns and "name" in columns.own and len(columns.table) <= _MOST_NAMED_ROWS:
            names = columns.rows().names.tolist()
            if len(set(names)) == len(names):
                found.insert(0, Named("", names, list(columns.inputs), stride))
        return found

    def rows(self, template: Template, extra: Sequence[Parameter] = ()) -> Rows:
        """The cases, with no member built. `extra` columns, such as `measured`, join the labels."""
        self.keys(template, extra)
        with _under_space():
            axes = [(axis, template.parameter(axis.key)) for axis in self._axes]
            size = prod(axis.size(parameter.unit) for axis, parameter in axes) * self._options
            limit_cases(size, "")
        columns = self._columns(template, extra) if self.table or self.export else None
        limit_cases(size * (len(columns.table) if columns else 1), "space")
        with _under_space():
            parts = [axis.rows(parameter) for axis, parameter in axes]
        parts[:0] = [choice.rows(template) for choice in self.choices]
        firsts = columns.rows() if columns else Rows.of(["" if parts else template.cls.TITLE], {}, {}, [1.0])
        if loaded := self._loaded_members(template):
            firsts = loaded.rows(firsts)
            limit_cases(size * len(firsts), "space")
        firsts = replace(
            firsts, labels={key: x for key, x in firsts.labels.items() if key not in self._spare}
        )
        labels = [key for part in (firsts, *parts) for key in part.labels]
        if twice := [key for key in labels if labels.count(key) > 1]:
            raise InputError(
                "choices", f"the table or another choice has the label {twice[0]} too. Rename one."
            )
        return reduce(Rows.crossed, parts, firsts)

    def situations(self, template: Template, fixed: Mapping[str, Any] | None = None) -> Situations:
        """The cases with their members. `fixed` changes hold in all of them, over any column of the table,
        and are not among the inputs."""
        fixed = {template.parameter(key).name: value for key, value in (fixed or {}).items()}
        self.keys(template)
        template.check_replaced(fixed)
        if both := [axis.key for axis in self._axes if template.parameter(axis.key).name in fixed]:
            raise InputError(f"space.{both[0]}", "the analysis searches for it. Remove it from the space.")
        if loaded := self._loaded_members(template):
            return loaded.situations(self.rows(template), fixed)
        return Situations.built(template, self.rows(template), fixed)

    def warnings(self, template: Template, extra: Sequence[Parameter] = ()) -> list[str]:
        """What was read in a way that the user may not expect."""
        found = list(self._columns(template, extra).warnings()) if self.table else []
        if loaded := self._loaded_members(template):
            found += loaded.warnings()
        found += [text for choice in self.choices for text in choice.warnings(template)]
        with _under_space():
            return found + [
                text for axis in self._axes for text in axis.warnings(template.parameter(axis.key))
            ]

    @property
    def _options(self) -> int:
        return prod(len(choice.options) for choice in self.choices)

    def _loaded_members(self, template: Template) -> LoadedMembers | None:
        if self.export and not (self._loaded and self._loaded.columns.template is template):
            load_effect(template, self.export.forces)
            self._loaded = LoadedMembers(self.export, self._columns(template, ()))
        return self._loaded

    def _columns(self, template: Template, extra: Sequence[Parameter]) -> Columns:
        if not (self._read and self._read[0] is template and self._read[1] == tuple(extra)):
            spare = [Parameter(name, types=(str,)) for name in self._spare]
            varied = [*self.axes, *(key for choice in self.choices for key in choice.keys(template))]
            varied += self.export.forces if self.export else ()
            columns = Columns.of(self.source, template, [*extra, *spare], self.export, varied)
            self._read = template, tuple(extra), columns
        return self._read[2]


@dataclass(frozen=True)
class Group:
    """A member with its space. The group's `weight` is shared among its cases in proportion to theirs."""

    member: Member | Template
    space: Space | Mapping[str, Any] | None = None
    name: str = ""
    weight: float = 1.0
    target: Any = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "space", Space.of(self.space))
        object.__setattr__(self, "weight", WEIGHT.read(self.weight))

    @property
    def has_option_targets(self) -> bool:
        """Whether options of its choices set targets. They may then complete the study's target."""
        return bool(Space.of(self.space).targets(Template.of(self.member)))


_MOST_NAMED_ROWS = 45
"""A longer table is a population, which its columns describe better than its names."""


def left_out(groups: Sequence[Group]) -> list[list[str]]:
    """For each group, sentences on what its export holds and the study does not read."""
    loaded = [Space.of(group.space)._loaded_members(Template.of(group.member)) for group in groups]
    return [list(own.left_out([other for other in loaded if other])) if own else [] for own in loaded]


def too_many(groups: Sequence[Group]) -> int:
    """The number of all their cases, if that is past the limit; or else zero."""
    spaces = [Space.of(group.space) for group in groups]
    if sum(space.most for space in spaces) <= MOST_CASES:
        return 0
    return size if (size := sum(space.size for space in spaces)) > MOST_CASES else 0


@contextmanager
def _under_space() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.under("space") from None
