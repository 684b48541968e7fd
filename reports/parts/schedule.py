"""Short tables that pick out or sum up the cases: the governing ones, and totals by label."""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from reports.language import say
from reports.parts import words
from reports.parts.utilisation import (
    FAILS,
    NOT_CHECKED,
    PASSES,
    check_tones,
    code_column,
    code_verdict,
    governing_check_name,
    greatest,
    severity,
    used,
    utilisation,
)
from reports.parts.verdicts import BELOW, MEETS, NO_TARGET, OPEN, Verdicts, literal, tones
from reports.parts.words import INDEX, Names, inline
from reports.records.results import Case, beta_or_bound
from reports.render.document import Cell, Column, OfBeta, Table, Value
from reports.render.text import shown

MOST_ROWS = 20_000
"""In a long table."""
MOST_COLUMNS = 24
"""In a long table, for each kind of figure: inputs, values, modes or variables."""
_MOST_LEVELS = 40
_MOST_LABELS = 4
_MOST_SHORT = 20


def label(case: Case, key: str) -> Value:
    return words.level(words.value(case.labels.get(key)))


def identity(cases: Sequence[Case], verdicts: Verdicts) -> list[Column]:
    """The columns that say which case a row of a short table is."""
    columns = [Column(say("Case"), [*map(verdicts.names.case, cases)])]
    if len(verdicts.results.groups) > 1:
        columns.append(Column(say("Group"), [case.group for case in cases], holds="groups"))
    return columns


def worst(verdicts: Verdicts, most: int) -> list[Case]:
    """The cases furthest below their target, among those that have an answer."""
    rows = np.flatnonzero((verdicts.margins > -math.inf) | (not verdicts.judged))
    return verdicts.results.pick(verdicts.worst_first(rows)[:most])


def short_list(
    verdicts: Verdicts, figures: Callable[[list[Case]], list[Column]], note: str = ""
) -> list[Table]:
    """A row for each of a few cases, or for those of most concern, with the answer's `figures` for them."""
    size, title = verdicts.results.size, say("Cases")
    if size == 1:
        return []
    rows = np.arange(size)
    if size > _MOST_SHORT:
        rows = verdicts.all.by_concern()[: _MOST_SHORT // 2]
        title = say("The {n} cases of most concern", n=len(rows))
    cases = verdicts.results.pick(rows)
    columns = [
        *identity(cases, verdicts),
        *figures(cases),
        Column(say("Utilisation"), [used(utilisation(case)) for case in cases]),
        code_column(say("Code"), cases),
        Column(say("Status"), [None if case.status == "ok" else say(case.status) for case in cases]),
    ]
    return [Table(title, columns, note)]


def governing(verdicts: Verdicts, heading: str = "", extra: str = "") -> list[Table]:
    """The five worst cases, or up to twelve that miss, and the worst others that fail the code."""
    judged, cases = verdicts.judged, worst(verdicts, 12)
    missed = sum((verdicts.outcome(x) if judged else code_verdict(x)) in (BELOW, FAILS) for x in cases)
    cases = cases[: 5 if extra else max(5, missed)]
    if judged and not extra and FAILS not in map(code_verdict, cases):
        failing = (x for x in verdicts.listed if code_verdict(x) == FAILS and x not in cases)
        cases += heapq.nlargest(3, failing, key=severity)
    if len(verdicts.results.cases) < 2 or not cases or (_are_scheduled(verdicts) and not extra):
        return []
    columns, names = identity(cases, verdicts), verdicts.names
    columns += [Column(names.name(key), [label(x, key) for x in cases]) for key in label_keys(verdicts)[:1]]
    if extra:
        columns.append(Column(extra, [case.beta_before for case in cases], INDEX))
    if judged:
        columns += verdicts.columns(cases)[: None if verdicts.aimed else 1]
    if any(len(case.modes) > 1 for case in cases):
        columns.append(Column(say("Weakest mode"), [weakest_mode(case, names) for case in cases]))
    if any(case.checks for case in cases) and not extra:
        if any(len(case.checks) > 1 for case in cases):
            columns.append(
                Column(say("Governing check"), [governing_check_name(case, names) for case in cases])
            )
        columns.append(Column(say("Utilisation"), [used(utilisation(case)) for case in cases]))
        columns.append(code_column(say("Code"), cases))
    return [Table(heading or say("Governing cases"), columns)]


def _are_scheduled(verdicts: Verdicts) -> bool:
    """Whether a short schedule on the same sheet lists every case already."""
    return len(verdicts.results.schedule or ()) == verdicts.results.size <= _MOST_SHORT


def weakest_mode(case: Case, names: Names) -> str | None:
    betas = {name: beta_or_bound(mode) for name, mode in case.modes.items()}
    known = {name: beta for name, beta in betas.items() if beta is not None}
    return names.name(min(known, key=lambda name: known[name])) if known else None


def label_keys(verdicts: Verdicts) -> list[str]:
    return words.keys(case.labels for case in verdicts.listed)


def by_label(verdicts: Verdicts) -> list[Table]:
    """A summary for each label that sorts the cases into a few sets, such as a floor, and by group."""
    cases, tables = verdicts.results.cases, []
    sortings = [
        (verdicts.names.name(key), f"label_{n}", [label(case, key) for case in cases])
        for n, key in enumerate(label_keys(verdicts), 1)
    ]
    if len(verdicts.results.groups) > 1:
        sortings.insert(0, (say("Group"), "case_group", [case.group for case in cases]))
    for heading, column, labels in sortings:
        sets = defaultdict(list)
        for each, case in zip(labels, cases, strict=True):
            sets[shown(each) if isinstance(each, bool) else each].append(case)
        if 1 < len(sets) <= _MOST_LEVELS and (len(sets) < len(cases) or column == "case_group"):
            tables.append(_summary(verdicts, heading, column, sets))
    return tables[:_MOST_LABELS]


def _summary(verdicts: Verdicts, heading: str, column: str, sets: dict[Value, list[Case]]) -> Table:
    judged = verdicts.judged
    # A case without an answer governs nothing, unless it is alone.
    ranked = [
        min(cases, key=lambda case: (judged and verdicts.margin(case) == -math.inf, verdicts.margin(case)))
        for cases in sets.values()
    ]
    columns = [
        Column(heading, list(sets), name="level", holds="groups" if column == "case_group" else ""),
        Column(say("Cases"), [*map(len, sets.values())]),
        Column(say("Governing case"), [*map(verdicts.names.case, ranked)]),
    ]
    if judged:
        least = [_least(verdicts, cases) for cases in sets.values()]
        name = say("Least {what}", what=verdicts.symbol)
        columns.append(Column(OfBeta(name) if verdicts.of_beta else name, least))
    if judged and verdicts.aimed:
        columns += _tallies(verdicts, column, [[verdicts.outcome(x) for x in each] for each in sets.values()])
    if any(case.checks for case in ranked):
        columns.append(Column(say("Greatest utilisation"), [*map(greatest, sets.values())]))
        columns.append(Column(say("Code"), [*map(_code_tally, sets.values())], tones=check_tones()))
    note = say("These verdicts do not follow the target's cell, as not every case is listed.")
    return Table(
        say("By {label}", label=inline(heading)), columns, note if judged and verdicts.abridged else ""
    )


def _least(verdicts: Verdicts, cases: list[Case]) -> Cell:
    """Where the targets differ, this need not be the figure of the governing case."""
    achieved = [verdicts.achieved(case) for case in cases if verdicts.margin(case) > -math.inf]
    return min(achieved, key=lambda cell: cell.value or 0.0, default=verdicts.achieved(cases[0]))


def _code_tally(cases: list[Case]) -> str | None:
    verdicts = [*map(code_verdict, cases)]
    for verdict in (FAILS, NOT_CHECKED):
        if verdict in verdicts:
            return say("{fails} in {n}", fails=say(verdict), n=verdicts.count(verdict))
    return say(PASSES) if PASSES in verdicts else None


def _tallies(verdicts: Verdicts, column: str, outcomes: list[list[str]]) -> list[Column]:
    same = f'EXACT({column}&"",{{level}}&"")'  # COUNTIFS would read a label such as ">2" or "A*" as a pattern

    def counted(verdict: str) -> str:
        return f"SUMPRODUCT({same}*(verdict={literal(verdict)}))"

    rest = f"IF({counted(NO_TARGET)}>0,{literal(NO_TARGET)},{literal(OPEN)})"
    all_meet = f"{counted(MEETS)}=SUMPRODUCT(1*{same})"
    overall = f"IF({{below}}>0,{literal(BELOW)},IF({all_meet},{literal(MEETS)},{rest}))"
    live = not verdicts.abridged
    below = [Cell(each.count(BELOW), "0", counted(BELOW) if live else "") for each in outcomes]
    said = [Cell(say(_overall(each)), formula=overall if live else "") for each in outcomes]
    return [Column(say(BELOW), below, name="below"), Column(say("Verdict"), said, tones=tones())]


def _overall(outcomes: list[str]) -> str:
    if BELOW in outcomes:
        return BELOW
    if set(outcomes) == {MEETS}:
        return MEETS
    return NO_TARGET if NO_TARGET in outcomes else OPEN


def stored_identity(rows: Sequence[Case], verdicts: Verdicts, group_name: str = "") -> list[Column]:
    """The columns that say which case a row of a long table is, with its name as in `cases.csv`."""
    columns = [Column(say("Case"), [*map(verdicts.names.stored, rows)])]
    if len(verdicts.results.groups) > 1:
        columns.append(Column(say("Group"), [case.group for case in rows], holds="groups", name=group_name))
    return columns
