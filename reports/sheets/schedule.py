"""The schedule of the first sheet: a row for each member, with the verdicts of the code and of the target."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reports.language import say
from reports.parts import words
from reports.parts.all_cases import rows_by_value
from reports.parts.periods import period
from reports.parts.utilisation import (
    FAILS,
    NOT_CHECKED,
    PASSES,
    check_tones,
    code_verdict,
    governing_check_name,
    used,
    utilisation,
)
from reports.parts.verdicts import Verdicts
from reports.parts.words import Names, paragraph
from reports.records.results import Case, GroupSummary, ScheduleRow
from reports.render.document import Block, Cell, Column, Table
from reports.render.text import shown

MOST_MEMBERS = 2000
_MOST_REASONS = 10
_LEAST = {"critical_temperature": "θcr", "fire_resistance": "tcr"}
"""The figures of which a member has the least over its cases, with their symbols."""
_VERDICTS = {"passes": PASSES, "fails": FAILS, "not checked": NOT_CHECKED}


class _Member(NamedTuple):
    key: str
    row: ScheduleRow
    governing: Case
    judged: Case
    """The case that decides the verdict on the target."""
    most_utilised: Case


def blocks(verdicts: Verdicts, most: int = MOST_MEMBERS) -> list[Block]:
    """The members that do not pass, then a table for each group, then what the analysis adds.

    Of more than the `most` members, it lists those of most concern.
    """
    results = verdicts.results
    if not results.schedule:
        return []
    members = _members(verdicts, results.schedule, most)
    additions = results.presentation.schedule(results, [member.key for member in members])
    places = rows_by_value([member.governing.group for member in members])
    tables = []
    for group in (group for group in results.groups if group.name in places):
        own = places[group.name].tolist()
        added = [replace(each, values=[each.values[n] for n in own]) for each in additions.columns]
        tables.append(_table(verdicts, group, [members[n] for n in own], added))
    if len(members) < len(results.schedule):
        note = say(
            "These are the {n} of {total} members that are of most concern. All are in results.json.",
            n=len(members),
            total=len(results.schedule),
        )
        tables[-1] = replace(tables[-1], note=note)
    return [*_reasons(members, verdicts.names), *tables, *additions.below]


def _members(verdicts: Verdicts, schedule: dict[str, ScheduleRow], most: int) -> list[_Member]:
    results, cases, keys = verdicts.results, verdicts.all, list(schedule)
    margins = np.where(cases.not_checked & (verdicts.margins > -math.inf), -1e9, verdicts.margins)
    if len(keys) > most:
        concern = {
            key: (schedule[key].verdict == "passes", margins[cases.members[key]].min()) for key in keys
        }
        kept = set(sorted(keys, key=concern.__getitem__)[:most])
        keys = [key for key in keys if key in kept]
    rows = [cases.members[key] for key in keys]
    governing = results.pick(cases.governing(keys))
    judged = results.pick(own[margins[own].argmin()] for own in rows)
    most_utilised = results.pick(own[cases.checks.severity[own].argmax()] for own in rows)
    return list(map(_Member, keys, [schedule[key] for key in keys], governing, judged, most_utilised))


def _table(verdicts: Verdicts, group: GroupSummary, members: list[_Member], added: list[Column]) -> Table:
    names, cases = Names(verdicts.results, group), [member.governing for member in members]
    solved = verdicts.results.parameter or verdicts.results.sized  # the analysis adds its column
    columns = [Column(say("Member"), [names.member(case) for case in cases])]
    if solved != "section":
        columns.append(Column(say("Section"), [words.section(case, group) for case in cases]))
    for key in (key for key in group.scheduled if key != solved):
        if key in _LEAST:
            of_cases, rows = verdicts.all.value(key), verdicts.all.members
            least = [float(of_cases[rows[member.key]].min()) for member in members]
            figures = [None if math.isnan(each) else each for each in least]
        else:
            figures = [words.given(key, case, group) for case in cases]
        columns.append(Column(names.heading(key, _LEAST.get(key) or names.symbol(key)), figures))
    code = [say(_VERDICTS[member.row.verdict]) for member in members]
    columns += [
        *added,
        Column(say("Utilisation"), [_utilisation(member.row, member.most_utilised) for member in members]),
        Column(say("Code"), code, tones=check_tones()),
    ]
    if verdicts.judged:
        judged = [member.judged for member in members]
        valid = [replace(x, beta=None, beta_bound=None) if x.not_checked else x for x in judged]
        columns += verdicts.columns(valid)[: None if verdicts.aimed else 1]
    title = say("Schedule: {group}", group=group.name) if group.name else say("Schedule")
    return Table(title, columns, period=period(group) if verdicts.results.method else "")


def _utilisation(row: ScheduleRow, most_utilised: Case) -> Cell:
    has_none = code_verdict(most_utilised) == FAILS and utilisation(most_utilised) is None
    return Cell(say("no capacity")) if has_none else used(row.utilisation)


def _reasons(members: list[_Member], names: Names) -> list[Table]:
    """Why members do not pass, or have no option. It stands above the schedule, which may fill many pages."""
    at_fault = [x for x in members if x.row.verdict != "passes" or x.row.nearest is not None]
    if not at_fault:
        return []
    listed = sorted(at_fault, key=lambda member: -(member.row.utilisation or math.inf))[:_MOST_REASONS]
    cases = [x.most_utilised if x.row.verdict == "fails" else x.judged for x in listed]
    columns = [
        Column(say("Case"), [*map(names.place, cases)]),
        Column(say("Code"), [say(_VERDICTS[member.row.verdict]) for member in listed], tones=check_tones()),
        Column(say("Reason"), [_reason(x.row, case, names) for x, case in zip(listed, cases, strict=True)]),
    ]
    note = say("These are {n} of {total}.", n=len(listed), total=len(at_fault))
    return [Table(say("Members that need attention"), columns, note if len(listed) < len(at_fault) else "")]


def _reason(row: ScheduleRow, case: Case, names: Names) -> str:
    sentences = []
    if row.nearest is not None:
        sentences.append(say("No option will do; the nearest is {option}.", option=shown(row.nearest)))
    if code_verdict(case) == FAILS:
        figure = shown(used(utilisation(case))) or say("no capacity")
        sentences.append(f"{governing_check_name(case, names)}: {figure}.")
    elif row.verdict == "passes" and (beta := shown(words.index(case))):
        sentences.append(f"β: {beta}.")
    return paragraph(*sentences, say(case.not_checked))
