"""Some lots under each of their options: the members that can be built, their code checks and their β."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from calibrate.analyses.batch import WHOLE_STACK
from calibrate.analyses.problems import assess
from calibrate.analyses.sizing import remote
from calibrate.analyses.sizing.lists import Option
from calibrate.analyses.sizing.lots import Unsized
from calibrate.cases import Cases, alike
from calibrate.methods.audit import Audit
from calibrate.methods.estimate import Index
from calibrate.options import Options
from calibrate.space import Situations
from codes import Array
from members.core.member import Member
from members.core.progress import tracked
from members.input.errors import InputError
from members.records.record import refused_cases

_CHECKED_AT_ONCE = 20_000


@dataclass(frozen=True)
class Chunk:
    """Whole lots that have one list of options. `rows` are their places among the lots of the study."""

    rows: Array
    options: tuple[Option, ...]
    cases: tuple[Unsized, ...]
    lots: Array
    """The lot of each case, counted within the chunk. The cases of a lot follow each other."""
    targets: Array
    """The target of each case, or NaN."""
    overturned: Array
    """[lot, option]: whether the option is already known to miss the target."""


class Trials:
    """The code checks of every lot under every option, in arrays[lot, option], and β when it is asked for.

    As in a space, one member is built for all the cases that differ only in plain numbers.
    """

    def __init__(self, chunk: Chunk) -> None:
        self.chunk, shape = chunk, chunk.overturned.shape
        self.reasons: dict[tuple[int, int], str] = {}
        """Why a lot passes an option over."""
        self.built = np.ones(shape, bool)
        self.checked = np.ones(shape, bool)
        self.passes = np.ones(shape, bool)
        self.utilisation = np.full(shape, np.inf)
        self.critical = np.zeros(shape, np.intp)
        """The case that is likely to have the least β: the most utilised in its first check."""
        own = [
            {key: x for key, x in case.given.items() if type(x) is float and key in case.template.numbers}
            for case in chunk.cases
        ]
        keys = dict.fromkeys(key for each in own for key in each)
        self._numbers = {key: np.array([each.get(key, np.nan) for each in own]) for key in keys}
        kinds = alike(
            (case.group, *((key, None if key in numbers else repr(x)) for key, x in case.given.items()))
            for case, numbers in zip(chunk.cases, own, strict=True)
        )
        self._members: list[Member] = []
        self._member_of = np.zeros((len(chunk.cases), len(chunk.options)), np.intp)
        for option in tracked("Building the options", range(len(chunk.options))):
            for cases in kinds:
                self._build(np.array(cases), option)
        self._check()

    def indices(self, cases: Array, options: Array, how: Options, audit: Audit) -> list[Index]:
        """The index of each of these cases, under the option beside it."""
        found = np.empty(len(cases), object)
        for places, member in self._stacks(cases, options, WHOLE_STACK):
            found[places] = assess(
                member, len(places), how, audit, modes=False, shares=False, remote_modes=False
            )
        return found.tolist()

    def beyond(self, cases: Array, options: Array, margin: float) -> Array:
        """Whether FORM puts each of these cases above its target by the `margin`, or it has no target."""
        targets = self.chunk.targets[cases]
        found = np.isnan(targets)
        for places, member in self._stacks(cases, options, WHOLE_STACK):
            found[places] |= remote.beyond(member, targets[places] + margin)
        return found

    def _build(self, cases: Array, option: int) -> None:
        """Build one member for cases of one kind, and find those of them that refuse the option."""
        member = next(filter(None, (self._member(case, option) for case in cases.tolist())), None)
        if member is None:
            return
        self._member_of[cases, option] = len(self._members)
        self._members.append(member)
        changes = self.chunk.options[option].changes
        numbers = {
            key: each[cases]
            for key, each in self._numbers.items()
            if key not in changes and not np.isnan(each[cases[0]])
        }
        if numbers:
            for case in cases[np.broadcast_to(refused_cases(member.varied(numbers)), len(cases))].tolist():
                self._member(case, option)

    def _member(self, case: int, option: int) -> Member | None:
        """The member of one case. It is None, and the reason is kept, if its lot refuses the option."""
        lot = int(self.chunk.lots[case])
        try:
            return (
                self.chunk.cases[case].build(self.chunk.options[option]) if self.built[lot, option] else None
            )
        except InputError as error:
            self.built[lot, option], self.reasons[lot, option] = False, str(error)
            return None

    def _check(self) -> None:
        lots = self.chunk.lots
        cases, options = np.nonzero(self.built[lots])
        first, greatest = np.zeros(self._member_of.shape), np.full(self._member_of.shape, np.inf)
        for places, member in self._stacks(cases, options, _CHECKED_AT_ONCE):
            design, case, option = member.cautioned_design(), cases[places], options[places]
            used = np.zeros((len(design.requirements) or 1, len(places)))
            for row, (requirement, check) in enumerate(
                zip(design.requirements, design.checks(), strict=True)
            ):
                used[row] = np.where(
                    requirement.applies, np.nan_to_num(requirement.utilisation, nan=np.inf), 0.0
                )
                fails = np.broadcast_to(requirement.applies & ~np.asarray(check.passed), len(places))
                self.passes[lots[case[fails]], option[fails]] = False
            first[case, option], greatest[case, option] = used[0], used.max(axis=0)
            for place, reason in enumerate(design.not_checked(len(places))):
                if reason:
                    pair = int(lots[case[place]]), int(option[place])
                    self.checked[pair], self.reasons[pair] = False, reason
        self.checked &= self.built
        for lot, own in enumerate(map(np.array, alike(lots.tolist()))):
            self.utilisation[lot], self.critical[lot] = (
                greatest[own].max(axis=0),
                own[first[own].argmax(axis=0)],
            )

    def _stacks(self, cases: Array, options: Array, most: int) -> Iterator[tuple[Array, Member]]:
        """These pairs of a case and an option in stacks, each with the places of its pairs."""
        if not len(cases):
            return
        numbers = {}
        for key, each in self._numbers.items():
            chosen = np.array([key in option.changes for option in self.chunk.options])
            numbers[key] = np.where(chosen[options], np.nan, each[cases])
        used, kinds = np.unique(self._member_of[cases, options], return_inverse=True)
        situations = Situations(Cases(()), [self._members[each] for each in used], kinds, numbers)
        parts = [
            own for rows in situations.stackable() for own in np.array_split(rows, -(-len(rows) // most))
        ]
        for places in tracked("Trying the options", parts):
            yield places, situations.stack(places)
