"""A chunk of a design space that is computed in one go."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from operator import attrgetter
from typing import Any

import numpy as np
from scipy.special import ndtr

from calibrate.cases import Block, Cases, alike, fields_of, floats, from_stack, gathered, part, unstack
from calibrate.methods.audit import Audit
from calibrate.methods.estimate import Index
from calibrate.options import Options
from codes import Array
from members.core.member import Member
from members.expression import Expression
from reports.records.checks import Check
from reports.records.message import joined
from reports.records.results import Case, Mode, Status

_OF_MODE = {"beta": "beta", "beta_form": "beta_form", "beta_bound": "bound"}
_OF_CASE = _OF_MODE | {"beta_error": "error", "method": "method"}
"""The fields of a record, each with its name in an `Index`."""

WHOLE_STACK = 2500
"""Cases in a batch that is searched but not sampled: enough to hide Python's overhead."""
_CASES_IN_CHUNK, _SIMULATED_CASES = {"form": WHOLE_STACK, "auto": 500}, 4
"""The cases in a chunk by each method, of a member with one quick limit state."""
_NATURAL_FIRE = {"form": 25, "auto": 50}
"""How many times fewer those are in a natural fire, where each call of g follows the whole of the fire."""
_FEW_MODES = 4
_SAMPLES_IN_CHUNK = 4 * 10**7


@dataclass(frozen=True)
class Batch:
    """A stack of cases of one group. `rows` are their places in the whole study."""

    member: Member
    outline: Case
    """What is known of the cases before they are computed, as one block: their names, inputs and weights."""
    rows: Array
    group: int
    audit: Audit = Audit()  # noqa: RUF009
    """The failure regions that the study has found."""

    @property
    def size(self) -> int:
        return len(self.rows)

    def name(self, row: int) -> str:
        return unstack(part(self.outline.name, np.array([row])), 1)[0]

    def varied(self, changes: Mapping[str, Array]) -> "Batch":
        return replace(self, member=self.member.varied(changes))

    def cases(self, member: Member, indices: Sequence[Index] | None = None) -> Cases:
        """The code checks of `member`, which is this stack or a variation of it, with any indices."""
        design = member.cautioned_design()
        checks = tuple(Check(**_columns(fields_of(each))) for each in design.checks())
        not_checked = gathered(design.not_checked(self.size))
        whole = replace(self.outline, values=_columns(design.values), checks=checks, not_checked=not_checked)
        applying, warnings = design.applying(self.size), design.warnings(self.size)
        shapes = zip(applying, map(_shape, indices), strict=True) if indices else applying
        blocks = []
        for rows in alike(shapes):
            case, notes = part(whole, np.array(rows)), [warnings[row] for row in rows]
            status = ["warning" if each else "ok" for each in notes]
            if indices:
                case = _with_indices(case, own := [indices[row] for row in rows])
                notes = [each + index.notes for each, index in zip(notes, own, strict=True)]
                status = [
                    "failed" if index.failed else "warning" if index.notes else each
                    for each, index in zip(status, own, strict=True)
                ]
            messages = {each: joined(each) if each else "" for each in set(notes)}
            case = replace(
                case,
                checks=tuple(compress(case.checks, applying[rows[0]])),
                status=gathered(status),
                message=gathered([messages[each] for each in notes]),
            )
            blocks.append(Block(case, np.array(rows)))
        return Cases(tuple(blocks))


def chunk_size(member: Member, options: Options) -> int:
    """So many cases of this member take some seconds. That is judged from the study and never timed, so that
    the chunks are the same in every run."""
    size = _CASES_IN_CHUNK.get(options.method, _SIMULATED_CASES)
    if options.samples and options.method not in ("form", "auto", "sorm"):
        size = min(size, _SAMPLES_IN_CHUNK // options.samples)
    if "fire_load" in member.statistics and "fire_load" in member.STATISTICS:
        size //= _NATURAL_FIRE.get(options.method, size or 1)
    if isinstance(member, Expression) and len(member.modes) > _FEW_MODES:
        size = size * _FEW_MODES // len(member.modes)
    return max(size, 1)


def with_note(case: Case, status: Status, note: str) -> Case:
    """The case with this status, and with a note added to its message."""
    return replace(case, status=status, message=joined([case.message, note]))


def to_mode(index: Index) -> Mode:
    return Mode(**{field: getattr(index, name) for field, name in _OF_MODE.items()})


def _columns(figures: Mapping[str, Any]) -> dict[str, Any]:
    return {name: from_stack(value) for name, value in figures.items()}


def _shape(index: Index) -> tuple[Any, ...]:
    return id(index.point[0]), *index.modes, None, *index.shares


def _figures(indices: Sequence[Index], names: Mapping[str, str]) -> dict[str, Any]:
    return {field: gathered(list(map(attrgetter(name), indices))) for field, name in names.items()}


def _with_indices(case: Case, indices: Sequence[Index]) -> Case:
    """A block with the indices of its cases, which are of one shape."""
    first, figures = indices[0], _figures(indices, _OF_CASE)
    at_points = part(first.point[0]._asdict(), np.array([index.point[1] for index in indices]))
    return replace(
        case,
        values=case.values
        | {name: gathered([each.shares[name] for each in indices]) for name in first.shares},
        modes={
            name: Mode(**_figures([each.modes[name] for each in indices], _OF_MODE)) for name in first.modes
        },
        pf=None if figures["beta"] is None else ndtr(-floats(figures["beta"])),
        **figures,
        **at_points,
    )
