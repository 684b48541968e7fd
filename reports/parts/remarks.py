"""The warnings of the first sheet: the study's own, and the remarks on its cases."""

from collections.abc import Hashable
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from reports.language import plural, recalled, say, spoken
from reports.parts import words
from reports.parts.all_cases import rows_by_value
from reports.parts.verdicts import Verdicts
from reports.parts.words import paragraph
from reports.records.message import Message, joined
from reports.records.results import ENGLISH, Results
from reports.render.document import Text

_MOST_REMARKS, _MOST_BRIEF_REMARKS = 30, 8


def warnings(verdicts: Verdicts, *, brief: bool = False) -> list[str]:
    """The study's warnings, a remark on each set of like cases, and what the scenarios add.

    `brief` ones are for the terminal: they are fewer, and refer to no sheet. A workbook lists what was left
    out under a heading of its own.
    """
    results, most = verdicts.results, _MOST_BRIEF_REMARKS if brief else _MOST_REMARKS
    sets = [alike for alike in _alike(verdicts) if not _is_told(alike, results)]
    remarks = [_remark(alike, verdicts, brief) for alike in sets[:most]]
    if (more := len(sets) - most) > 0:
        remarks.append(
            plural(
                "{n} more remark on a single case is in cases.csv.",
                "{n} more remarks on single cases are in cases.csv.",
                more,
            )
        )
    apart = [] if brief else _not_read(results)
    own = [say(text) for text in results.warnings if text not in apart]
    return list(dict.fromkeys([*own, *remarks, *_of_scenarios(results)]))


class _Alike(NamedTuple):
    """Cases whose remarks differ only in their numbers."""

    failed: bool
    texts: list[str]
    rows: list[int]


def _alike(verdicts: Verdicts) -> list[_Alike]:
    """The sets of cases with a remark, the failed ones first."""
    texts = verdicts.results.of_each(attrgetter("message"))
    sets: dict[Hashable, _Alike] = {}
    for text, rows in rows_by_value(texts).items():
        failed = verdicts.all.failed[rows]
        for has_failed, some in ((True, rows[failed]), (False, rows[~failed])):
            if len(some) and (text or has_failed):
                alike = sets.setdefault((has_failed, _wording(recalled(text))), _Alike(has_failed, [], []))
                alike.texts.append(text)
                alike.rows.extend(some.tolist())
    return sorted(sets.values(), key=lambda alike: (not alike.failed, min(alike.rows)))


def _wording(value: object) -> Hashable:
    """All of a message but its numbers."""
    if isinstance(value, Message):
        return value.template, *map(_wording, value.values.values())
    return value if isinstance(value, str) else None


def _is_told(alike: _Alike, results: Results) -> bool:
    """Whether it is one case, which a warning of the study quotes already."""
    text = alike.texts[0]
    return len(alike.rows) == 1 and bool(text) and any(text in warning for warning in results.warnings)


def _remark(alike: _Alike, verdicts: Verdicts, brief: bool) -> str:
    results, names, rows = verdicts.results, verdicts.names, np.sort(alike.rows)
    [first] = results.pick([rows[np.nan_to_num(verdicts.all.beta[rows], nan=np.inf).argmin()]])
    text = say(first.message)
    if alike.failed and not (brief and text):
        text = paragraph(say("Not solved."), text)
    if results.size == 1:
        return text
    if len(alike.texts) > 1:
        others = plural(
            "Likewise in {n} more case; see the sheet Cases.",
            "Likewise in {n} more cases; see the sheet Cases.",
            len(rows) - 1,
        )
        if brief or results.for_client:
            others = plural("Likewise in {n:,} more case.", "Likewise in {n:,} more cases.", len(rows) - 1)
        return f"{names.place(first)}: {text} {others}"
    who = "; ".join(map(names.place, results.pick(rows[:3])))
    if len(rows) == results.size:
        who = say("Every case")
    elif len(rows) > 3:
        who = say("{first} and {n} more", first=who, n=len(rows) - 3)
    return f"{who}: {text}"


def warning_blocks(texts: list[str]) -> list[Text]:
    """The warnings under their heading, if there are any."""
    return [Text(say("Warnings"), "heading"), *(Text(text, "warning") for text in texts)] if texts else []


def _not_read(results: Results) -> list[str]:
    return [joined([group.name, recalled(text)], ": ") for group in results.groups for text in group.left_out]


def left_out(verdicts: Verdicts) -> list[Text]:
    """What was given and not read, and the checks that each kind of member lacks, under their heading."""
    texts = [say(text) for text in _not_read(verdicts.results)]
    for group in verdicts.results.groups if verdicts.all.checks.number.any() else ():
        if group.checks_left_out:
            texts.append(f"{say(group.title)}. {say(group.checks_left_out)}")
    return [Text(say("Left out"), "heading"), *map(Text, dict.fromkeys(texts))] if texts else []


def translation_note() -> list[Text]:
    """Who translated the report, if it is not in English."""
    text = say(
        "This report was translated from English by a language model, and no engineer has reviewed the "
        "translation. The study's keys and its own text are not translated."
    )
    return [] if spoken().tag == ENGLISH else [Text(text, "note")]


def _of_scenarios(results: Results) -> list[str]:
    """What the scenarios say and the study as written does not. One that several share is said once."""
    said = {*results.warnings, *results.of_each(attrgetter("message")), ""}
    scenarios_of: dict[str, list[str]] = {}
    for each in results.scenarios:
        known = said | set(each.warnings)
        remarks = [text for text in each.of_each(attrgetter("message")) if text not in known]
        texts = [say(x) for x in each.warnings if x not in said]
        if remarks:
            n = len(remarks) - 1
            more = plural(
                "A remark on {n} more case is in cases.csv.", "Remarks on {n} more cases are in cases.csv.", n
            )
            texts.append(paragraph(say(remarks[0]), more if n else ""))
        for text in texts:
            scenarios_of.setdefault(text, []).append(f"“{each.name}”")
    return [
        say("In {scenarios}: {text}", scenarios=words.listed(names), text=text)
        for text, names in scenarios_of.items()
    ]
