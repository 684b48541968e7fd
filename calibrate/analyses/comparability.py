"""Whether the cases of a study are compared like with like.

Members come with the statistics of the studies that they were taken from, and some follow a code's curve
in reality too. A difference in β may then be one of assumptions, not of design. What the study sets itself
is taken to be meant; what it leaves to differing defaults is said.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from calibrate.analyses.batch import Batch
from codes import editions
from codes.combinations import Situation
from members.core.structural import StructuralMember
from members.loading.actions import actions
from members.records.stack import take
from reports.records.message import message

_SETS = {"distribution": {"distribution"}, "bias": {"mean", "bias", "fractile"}, "CoV": {"cov", "std"}}
"""The fields by which a study takes charge of each figure."""
_ALIKE = 0.005


class _Assumption(NamedTuple):
    """What one case takes an action or a strength to be."""

    case: str
    group: int
    grade: float | None
    """The nominal value of a strength, on which its statistics may depend."""
    figures: dict[str, str | float]
    stated: set[str]

    def differs(self, other: "_Assumption") -> bool:
        comparable = _SETS if self.grade == other.grade else ["distribution"]
        return any(
            not _alike(self.figures[name], other.figures[name])
            for name in comparable
            if not _SETS[name] & (self.stated | other.stated)
        )

    def in_words(self) -> str:
        family, bias, cov = self.figures.values()
        return message(
            "{family} with a bias of {bias:.3g} and a CoV of {cov:.2g} in {case}",
            family=message(str(family)),
            bias=float(bias),
            cov=float(cov),
            case=self.case,
        )


def unlike_assumptions(batches: Sequence[Batch]) -> list[str]:
    """A warning for each action, material and kind of member in which two cases differ by default."""
    loaded = [batch for batch in batches if isinstance(batch.member, StructuralMember)]
    several = len({batch.group for batch in loaded}) > 1
    return [*(_statistics(loaded) if several else ()), *_realities(loaded)]


def _statistics(batches: Sequence[Batch]) -> Iterator[str]:
    found: dict[tuple[str, str, bool], dict[str, _Assumption]] = {}
    for batch in batches:
        for subject, each in _assumptions(batch):
            found.setdefault(subject, {}).setdefault(repr(each[1:]), each)
    for (what, cure, _), assumptions in found.items():
        pairs = (pair for pair in combinations(assumptions.values(), 2) if pair[0].group != pair[1].group)
        if pair := next((pair for pair in pairs if pair[0].differs(pair[1])), None):
            yield message(
                "The groups are not on an equal footing: {what} is {first}, but {second}. {cure}",
                what=what,
                first=pair[0].in_words(),
                second=pair[1].in_words(),
                cure=cure,
            )


def _assumptions(batch: Batch) -> Iterator[tuple[tuple[str, str, bool], _Assumption]]:
    """Each with what it is about, its cure, and whether it is a load during a fire."""
    member: StructuralMember = batch.member  # type: ignore[assignment]
    marginals = member.marginals()
    for name, marginal in marginals.items():
        material, action = member.STRENGTHS.get(name), member.EFFECT.aliases.get(name, name)
        nominal = np.broadcast_to(marginal.nominal, batch.size)
        if material:
            subject = (
                message("the strength of {material}", material=material),
                message("Give {name} one set of statistics in [variables].", name=name),
                False,
            )
            rows = np.unique(nominal, return_index=True)[1][:20]
        elif action in member.loading.nominal:
            what = message("the {action} load", action=actions()[action].word)
            subject = what, message("Choose one model for all in [loads], at the top."), _in_fire(member)
            rows = np.flatnonzero(nominal > 0)[:1]
        else:
            continue
        for row in rows:
            one = take(marginal, row)
            figures = {
                "distribution": one.distribution,
                "bias": one.mean / one.nominal,
                "CoV": one.std / one.mean,
            }
            case, grade = (
                f"{batch.outline.group} ({batch.name(row)})",
                float(one.nominal) if material else None,
            )
            yield subject, _Assumption(case, batch.group, grade, figures, member.stated_fields(name))


def _realities(batches: Sequence[Batch]) -> Iterator[str]:
    found: dict[tuple[str, bool], dict[tuple[str, str], str]] = {}
    for batch in batches:
        member: StructuralMember = batch.member  # type: ignore[assignment]
        if "reality" in type(member).model_fields:
            group, name = batch.outline.group, batch.name(0)
            case = f"{group} ({name})" if group else name
            kind = found.setdefault((member.TYPE, _in_fire(member)), {})
            kind.setdefault((member.edition.name, member.real_edition.name), case)
    for cases in found.values():
        for first, second in combinations(cases, 2):
            comparable = (second[0], first[1]) in cases or (first[0], second[1]) in cases
            if not comparable:
                real = second[1] if second[1] in editions.built_in() else first[1]
                yield message(
                    "The codes are not on an equal footing: the real member follows {first} in "
                    "{first_case}, but {second} in {second_case}, so their β cannot be compared. Give all "
                    'of them one reality, such as reality = "{reality}".',
                    first=first[1],
                    first_case=cases[first],
                    second=second[1],
                    second_case=cases[second],
                    reality=real,
                )
                break


def _in_fire(member: StructuralMember) -> bool:
    return member.design_situation is Situation.FIRE


def _alike(first: str | float, second: str | float) -> bool:
    return first == second if isinstance(first, str) else bool(abs(first - second) < _ALIKE)  # type: ignore[operator]
