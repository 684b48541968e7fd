"""The analysis `sizing`: choose an option for each lot, and then analyse the building as it was sized."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import starmap
from operator import attrgetter
from typing import Any

import numpy as np

from calibrate.analyses.analysis import Analysis
from calibrate.analyses.auditing import AuditCandidate
from calibrate.analyses.batch import chunk_size
from calibrate.analyses.plan import Plan, Rehearsed, SpaceLike, Subject, TargetLike, groups_of
from calibrate.analyses.schedule import named_members
from calibrate.analyses.sizing import remote, search
from calibrate.analyses.sizing.lists import SizingTable
from calibrate.analyses.sizing.lots import Building
from calibrate.analyses.sizing.outcome import Outcome
from calibrate.analyses.sizing.trials import Chunk
from calibrate.analyses.target_sets import Targets
from calibrate.cases import Cases
from calibrate.methods.audit import Audit
from calibrate.options import Options
from calibrate.results import Results
from calibrate.running.runner import Runner
from codes import Array
from members.input.errors import InputError
from reports.answers.sizing import PRESENTATION
from reports.records.results import Case

_SOLVED_IN_MEMBER = 2
"""About so many cases of a member need the study's method. It serves only to size the chunks."""
_MOST_TRIALS = 500_000
"""Pairs of a case and an option in one chunk."""


def size(
    subject: Subject,
    parameter: str = "",
    options: Any = None,
    *,
    by: str | None = None,
    bar_diameters: Sequence[float | str] | None = None,
    cover: Any = None,
    target: TargetLike = None,
    space: SpaceLike = None,
    **settings: Any,
) -> Results:
    """For each member, the first of the `options` that meets every code check and any `target`.

    The options are values of the `parameter`, or tables that have a `name`. For "section" they are by default
    the whole catalogue. For "As", `bar_diameters` and `cover`, in mm, give real bars. Members with the same
    label `by` get the same option.

    >>> size(beam, "section", "W 310*", target=3.8, space=Space(table="beams.csv")).schedule["V1"].adopted
    """
    try:
        table = SizingTable(
            parameter=parameter, options=options, by=by, bar_diameters=bar_diameters, cover=cover
        )
    except InputError as error:
        raise error.under("sizing") from None
    how, groups = Options(**settings), groups_of(subject, space)
    with Runner(how) as runner:
        runner.report("Building the cases", 0, None)
        building = Building.of(groups, table)
        named_members(((groups[x.group].name, x.member) for x in building.cases), how.calculations)
        most = min(chunk_size(next(building.accepted(n)).member, how) for n in range(len(groups)))
        targets = _targets(target, building)
        if how.rehearsal:
            raise Rehearsed([])
        overturned = [np.zeros(len(lot.options), bool) for lot in building.lots]
        lots, choices = list(range(len(building.lots))), dict[int, Case]()
        margin, audit = remote.MARGIN, Audit()
        while lots:
            chunks = list(_chunks(building, lots, targets, overturned, most))
            task = partial(search.choose, how.numerical, margin, audit)
            found = runner.run("Sizing", task, chunks, (lots, tuple(overturned)), ())
            choices.update(zip(lots, found, strict=True))
            outcome = Outcome(building, list(choices.values()))
            built, labels = outcome.situations(), [by] if by else []
            plan = Plan(subject, space, settings, target, built=built, runner=runner, labels=labels)
            cases = outcome.without_stand_ins(_assessed(plan, audit, outcome, targets, most))
            lots = outcome.overturned(cases, targets)
            for lot in lots:
                overturned[lot][outcome.place(lot, "adopted")] = True
            # FORM misled those lots, so it decides no more.
            margin, audit = np.inf, Audit(plan.auditor.regions)
        return outcome.recorded(plan.results(SIZING, cases, sized=_proper(table.parameter, building)))


SIZING = Analysis(name="sizing", run=size, presentation=PRESENTATION, table=SizingTable, takes_target=True)


def _proper(parameter: str, building: Building) -> str | None:
    """The parameter as the member spells it. Options that are all tables need none."""
    with suppress(InputError):
        return building.templates[0].parameter(parameter).name
    return None


def _targets(target: TargetLike, building: Building) -> Array:
    """The target β of each case, or NaN."""
    outlines = [
        (Case(name="", labels=rows.labels), np.array(building.span(group)))
        for group, rows in enumerate(building.rows)
    ]
    targets = Targets.of(target, building.groups, outlines)
    if targets.any_current:
        raise InputError("target.rule", "members that are not yet sized have no current β. Give a β.")
    if any(each and each.quantity != "beta" for each in targets):
        raise InputError("target", "sizing aims at a β, and not at a share. Give a β.")
    return targets.values


def _chunks(
    building: Building, lots: Sequence[int], targets: Array, overturned: Sequence[Array], most: int
) -> Iterator[Chunk]:
    """The `lots` in chunks that solve about `most` cases at once. A chunk's rows are places among them."""
    with_one_list = defaultdict(list)
    for place, lot in enumerate(lots):
        with_one_list[id(building.lots[lot].options)].append(place)
    for places in map(np.array, with_one_list.values()):
        sizes = np.array([len(building.lots[lots[place]].rows) for place in places])
        trials = sizes * len(building.lots[lots[places[0]]].options)
        shares = np.maximum(_SOLVED_IN_MEMBER / most, trials / _MOST_TRIALS)
        numbers = np.floor(shares.cumsum() - shares + 1e-9)
        for number in np.unique(numbers):
            own = [lots[place] for place in places[numbers == number]]
            rows = np.concatenate([building.lots[lot].rows for lot in own])
            yield Chunk(
                rows=places[numbers == number],
                options=building.lots[own[0]].options,
                cases=tuple(building.cases[row] for row in rows),
                lots=np.repeat(range(len(own)), sizes[numbers == number]),
                targets=targets[rows],
                overturned=np.array([overturned[lot] for lot in own]),
            )


def _assessed(plan: Plan, audit: Audit, outcome: Outcome, targets: Array, most: int) -> Cases:
    """Every case with its option, by the study's method and with its audit. Only a few cases of each member
    are solved, so a batch may hold more than the `most` that it otherwise would."""
    plan.auditor.regions, cases = audit.regions, outcome.building.cases
    shown = [outcome.place(lot, "shown") for lot in range(len(outcome.choices))]
    each = len(cases) // len({(case.group, case.member) for case in cases})
    batches = plan.batches(most * max(each // _SOLVED_IN_MEMBER, 1))
    return plan.audited(
        partial(plan.run, "Confirming", partial(remote.assess_members, targets), batches, shown),
        lambda cases: [list(starmap(AuditCandidate, enumerate(cases.numbers(attrgetter("beta")).tolist())))],
    )
