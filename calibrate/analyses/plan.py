"""What every analysis shares: from members and spaces to batches, and from their cases to results."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial
from importlib.metadata import version
from operator import attrgetter
from platform import python_version
from typing import Any, Self, TypeVar

import numpy as np

from calibrate.analyses.analysis import Analysis
from calibrate.analyses.auditing import AuditCandidate, Auditor
from calibrate.analyses.batch import WHOLE_STACK as WHOLE_STACK
from calibrate.analyses.batch import Batch, chunk_size
from calibrate.analyses.breakdown import ABSENT, Indices, Sorting
from calibrate.analyses.comparability import unlike_assumptions
from calibrate.analyses.schedule import governing_ranks, named_members, schedule
from calibrate.analyses.summary import calculated, choices, governing, required_resistance, summarise
from calibrate.analyses.target_sets import Targets
from calibrate.analyses.unused import unused_inputs
from calibrate.cases import Block, Cases, objects, part
from calibrate.methods.audit import Audit
from calibrate.options import Options
from calibrate.results import Results
from calibrate.running.runner import Runner
from calibrate.space import MOST_CASES, Group, Situations, Space, Template, left_out, too_many
from calibrate.targets import Target
from calibrate.targets import TargetLike as TargetLike
from codes import Array, evidence
from members.core.member import Member
from members.input.errors import InputError, some
from members.input.parameters import Parameter
from reports.parts.all_cases import AllCases
from reports.records.message import joined, message
from reports.records.results import Calculation, Case, GroupSummary

Subject = Member | Template | Sequence[Group]
SpaceLike = Space | Mapping[str, Any] | None
Work = Callable[[Batch, Options], Sequence[Case]]
"""The work on one batch. It may go to a worker, so it is a module's function or a `partial` of one."""
Answer = TypeVar("Answer")

_MOST_AUDITS = 4


class Rehearsed(Exception):
    """An analysis has accepted its input, and would now compute these batches."""

    def __init__(self, batches: Sequence[Batch]) -> None:
        super().__init__()
        self.batches = batches


class Plan:
    """The cases of a study, in order. To compute them, use it in a `with`, which starts its `runner`.

    `fixed(template, space)` gives changes for every case of a group, such as a parameter yet to be searched.
    An analysis that has `built` the cases of each group itself gives them, with the `runner` that it started.
    `labels` are the columns of a table that the analysis itself reads.
    """

    def __init__(
        self,
        subject: Subject,
        space: SpaceLike,
        options: Mapping[str, Any],
        target: TargetLike = None,
        fixed: Callable[[Template, Space], Mapping[str, Any]] = lambda *_: {},
        *,
        built: Sequence[Situations] = (),
        runner: Runner | None = None,
        labels: Sequence[str] = (),
    ) -> None:
        self.options = Options(**options)
        self.runner = runner or Runner(self.options)
        self.groups = groups_of(subject, space)
        self.warnings = list(self.options.warnings())
        self.situations: list[Situations] = []
        """The cases of each group, with their members."""
        self.size = 0
        self.spans: list[range] = []
        """The places of each group's cases."""
        weights = []
        for number, group in enumerate(self.groups):
            self.runner.report("Building the cases", self.size, None)
            template, own = Template.of(group.member), Space.of(group.space)
            try:
                situations = built[number] if built else own.situations(template, fixed(template, own))
            except InputError as error:
                raise error.at(group.name and f"group {group.name!r}") from None
            self.warnings += own.warnings(template, [Parameter(each, types=(str,)) for each in labels])
            self.spans.append(range(self.size, self.size + len(situations)))
            self.situations.append(situations)
            self.size += len(situations)
            shares = situations.outlines.numbers(attrgetter("weight"))
            if not shares.sum() * group.weight > 0:
                raise InputError(
                    "weight", "every case weighs nothing. Give one a weight above zero.", group.name
                )
            weights.append(shares * group.weight / shares.sum() if isinstance(subject, Sequence) else shares)
        self._left_out = left_out(self.groups)
        for group, sentences in zip(self.groups, self._left_out, strict=True):
            self.warnings += [joined([group.name, text], ": ") for text in sentences]
        self.weights: Array = np.concatenate(weights)
        self.outlines = Cases(tuple(map(self._outline, self.groups, self.situations, self.spans)))
        """What is known of the cases before they are computed, a block for each group."""
        self.targets = Targets.of(target, self.groups, self.outlines.blocks)
        self.calculated = named_members(self._members(), self.options.calculations)
        """The rows of each member whose calculation is asked for."""
        self.auditor = Auditor(self.outlines, self.member, self.options)
        self._stacks: list[Batch] = []

    def __enter__(self) -> Self:
        self.runner.__enter__()
        return self

    def __exit__(self, *failure: Any) -> None:
        self.runner.__exit__(*failure)

    def _outline(self, group: Group, situations: Situations, span: range) -> Block:
        rows = np.arange(span.start, span.stop)
        return Block(replace(situations.outline, group=group.name, weight=self.weights[rows]), rows)

    def _members(self) -> Iterator[tuple[str, str]]:
        """The group and the member of each case. With no table, a case counts as a member."""
        for case in self.outlines:
            yield case.group, case.member or case.name

    def member(self, row: int) -> Member:
        group = bisect_right(self.spans, row, key=attrgetter("start")) - 1
        return self.situations[group].member(row - self.spans[group].start)

    @cached_property
    def sortings(self) -> dict[str, Sorting]:
        """The cases by group, by each label, and by each word that is swept."""
        found = {}
        if self.groups[0].name:
            codes = np.repeat(range(len(self.spans)), [*map(len, self.spans)])
            found["group"] = Sorting([group.name for group in self.groups], codes)
        for key in self.outlines.keys(attrgetter("labels")):
            labels = self.outlines.column(lambda case: case.labels.get(key, ABSENT))  # noqa: B023
            found[f"labels.{key}" if key in found else key] = Sorting.of(labels)
        for group, situations in zip(self.groups, self.situations, strict=True):
            inputs = situations.outlines[0].inputs
            for key in Space.of(group.space).swept(Template.of(group.member)):
                if isinstance(inputs[key], str) and key not in found:
                    found[key] = self.sorting_by(key)
        return found

    def sorting_by(self, key: str) -> Sorting:
        """The cases by an input, which the space sets in some groups and the member may give in others."""
        values = self.outlines.column(lambda case: case.inputs.get(key, ABSENT))
        for group, situations, span in zip(self.groups, self.situations, self.spans, strict=True):
            given = Template.of(group.member).given.get(key, ABSENT)
            if key not in situations.outline.inputs and given is not ABSENT:
                own = objects([getattr(member, key, given) for member in situations.members])
                values[span.start : span.stop] = own[situations.kinds]
        return Sorting.of(values)

    def batches(self, size: int | None = None) -> list[Batch]:
        """The cases in stacks of at most `size`. They never depend on the number of workers."""
        batches = []
        for number, (situations, (outline, rows)) in enumerate(
            zip(self.situations, self.outlines.blocks, strict=True)
        ):
            first = situations.members[0]
            # A search holds a square of numbers for each case, so many variables call for fewer cases.
            variables = len(first.nominal())
            most = min(size or chunk_size(first, self.options), 2_000_000 // (variables + 8) ** 2)
            for alike in self.targets.apart(situations.stackable(), rows[0]):
                for own in np.array_split(alike, -(-len(alike) // most)):
                    batches.append(Batch(situations.stack(own), part(outline, own), rows[own], number))
        self._stacks = batches
        return batches

    def run(self, stage: str, work: Work, batches: Sequence[Batch], settings: Any = None) -> Cases:
        """All the cases, in order. `settings` is whatever else tells this work from any other."""
        if self.options.rehearsal:
            raise Rehearsed(batches)
        task = partial(_perform, work, self.options.numerical, Audit(self.auditor.regions))
        return self.runner.run(stage, task, batches, settings, (tuple(self.targets), _versions()))

    def audited(
        self, solve: Callable[[], Answer], designs: Callable[[Answer], list[list[AuditCandidate]]]
    ) -> Answer:
        """An answer that has passed its audit. Each time that one finds a region, all is solved again."""
        for _ in range(_MOST_AUDITS):
            answer = solve()
            if self.options.method != "auto" or not self.auditor.examine(
                designs(answer), self.runner.workers
            ):
                return answer
        warning = message(
            "Each of {count} audits found further failure regions, so there may be more, and β may "
            "be too high. Check the least safe cases with the method monte-carlo.",
            count=_MOST_AUDITS,
        )
        self.warnings.append(warning)
        return solve()

    def take_current_targets(self, cases: Cases) -> None:
        """Give the rule "current" its value: the weighted mean β of the cases that the rule is for."""
        self.targets = self.targets.with_current(cases.levels, self.weights)

    def results(
        self,
        analysis: Analysis,
        cases: Cases,
        changes: Callable[[int], Mapping[str, Any]] = lambda row: {},
        ranks: Array | None = None,
        **figures: Any,
    ) -> Results:
        """The answer. `changes` turns a row's member, as it was built, into the one that was reported.

        The case with the least β governs. After a search, all β are equal, and the least of `ranks` governs.
        """

        def calculate(row: int, chosen_by: str) -> Calculation | None:
            solved = [*changes(row), *filter(None, [figures.get("sized")])]
            return calculated(self.member(row).varied(changes(row)), solved, cases[row], chosen_by)

        groups = [
            self._summary(number, cases, changes, ranks, calculate) for number in range(len(self.groups))
        ]
        if not analysis.reads_tests:  # a specimen is given loads and sizes that it has no use for
            self.warnings += unused_inputs(self._stacks)
        if assessed := cases.has(attrgetter("method")):
            self.warnings += unlike_assumptions(self._stacks)
            indices = Indices.of(cases, self.weights)
            figures = {"summary": indices.spread(), "breakdown": indices.breakdown(self.sortings)} | figures
        self.warnings += [*self.runner.warnings, *self.auditor.warnings()]
        if failed := cases.column(attrgetter("name"))[cases.failed].tolist():
            self.warnings.append(
                message(
                    "{count} of {total} cases could not be solved: {names}.",
                    count=len(failed),
                    total=len(cases),
                    names=some(failed, 3),
                )
            )
        target = self.targets.overall()
        cited = cases.keys(
            lambda case: (x for check in case.checks for x in np.unique(check.clause).tolist())
        )
        results = Results(
            analysis=analysis.name,
            presentation=analysis.presentation,
            method=self.options.method if assessed else None,
            seed=self.options.seed,
            target=target.value,
            target_rule=target.rule,
            target_quantity=target.quantity,
            warnings=tuple(dict.fromkeys(self.warnings)),
            groups=tuple(groups),
            audit=self.auditor.summary(),
            evidence={clause: evidence.of(clause)[:] for clause in sorted(cited)},
            versions=_versions(),
            cases=cases,  # type: ignore[arg-type]
            **figures,
        )
        if analysis.reads_tests or not (self.calculated or cases.has(attrgetter("member"))):
            return results
        order = -AllCases(results).checks.severity if ranks is None else ranks
        rows = [int(own[order[own].argmin()]) for own in self.calculated]
        chosen_by = "utilisation" if ranks is None else "solution"
        for number, span in enumerate(self.spans):
            named = (calculate(row, chosen_by) for row in rows if row in span)
            groups[number] = replace(groups[number], calculations=tuple(filter(None, named)))
        return results.changed(
            groups=tuple(groups), schedule=schedule(results, governing_ranks(results, ranks))
        )

    def _summary(
        self,
        number: int,
        cases: Cases,
        changes: Callable[..., Any],
        ranks: Array | None,
        calculate: Callable[[int, str], Calculation | None],
    ) -> GroupSummary:
        """The summary of one group, which is shown by its least safe case."""
        span, target = self.spans[number], self.targets.of_group(number)
        place, chosen_by = governing(cases, span, ranks)
        row = span[place if chosen_by in ("beta", "solution") else 0]
        member, case = self.member(row), cases[row]
        changed = changes(row)
        member = member.varied(changed)
        for each in self.targets.in_group(number):
            if each.target:
                self._warn_of_target(each.target, member)
        with np.errstate(all="ignore"):
            summary = summarise(self.groups[number], member, case, [*case.inputs, *changed])
            options = choices(self.groups[number], self.situations[number], row - span.start, changed)
            stacks = [each for each in self._stacks if each.group == number]
            required = required_resistance(stacks, self.weights) if self.options.compared else None
        return replace(
            summary,
            calculation=calculate(span[place], chosen_by),
            target=target.value,
            target_rule=target.rule,
            option_targets=self.targets.by_option(number),
            choices=options,
            left_out=tuple(self._left_out[number]),
            required_resistance=required,
        )

    def _warn_of_target(self, target: Target, member: Member) -> None:
        self.warnings += target.warnings(member.reference_period, member.design_situation)
        ceiling = float(member.beta_ceiling())
        if target.quantity == "beta" and target.value is not None and target.value >= ceiling:
            warning = message(
                "The target {target:.2f} is out of reach: "
                "the normal model error caps β at {ceiling:.2f}, whatever the design.",
                target=target.value,
                ceiling=ceiling,
            )
            self.warnings.insert(0, warning)


def groups_of(subject: Subject, space: SpaceLike) -> list[Group]:
    """The subject of an analysis as groups, of which a single member is one with no name."""
    if not isinstance(subject, Sequence):
        groups = [Group(subject, space)]
    elif space is not None or not subject:
        raise InputError("group", "give at least one group, and each group its own space.")
    else:
        groups = [
            replace(each, name=each.name or f"group {number}") for number, each in enumerate(subject, 1)
        ]
    if len({group.name for group in groups}) < len(groups):
        raise InputError("group.name", "two groups have the same name. Rename one.")
    if size := too_many(groups):
        raise InputError("space", f"{size:,} cases are past the limit of {MOST_CASES:,} cases. Use fewer.")
    return groups


def _perform(work: Work, options: Options, audit: Audit, batch: Batch) -> Cases:
    with np.errstate(all="ignore"):
        return Cases.of(work(replace(batch, audit=audit), options))


@cache
def _versions() -> dict[str, str]:
    return {name: version(name) for name in ("calibeta", "openturns", "numpy", "scipy")} | {
        "python": python_version()
    }
