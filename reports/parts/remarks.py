"""The warnings of the first sheet: the study's own, and the remarks on its cases."""

import math
import re
from collections import defaultdict
from operator import attrgetter

from reports.language import ENGLISH, plural, retell, say, spoken
from reports.parts import words
from reports.parts.words import Names, paragraph
from reports.records.results import Case, Results
from reports.render.document import Text

_MOST_REMARKS = 30
_NUMBER = re.compile(r"[-−]?\d[\d.]*(e[-+]?\d+)?")


def warnings(results: Results, names: Names) -> list[str]:
    remarks = [
        _remark(cases, len(results.cases), names) for cases in _alike(results) if not _is_told(cases, results)
    ]
    if (more := len(remarks) - _MOST_REMARKS) > 0:
        remarks[_MOST_REMARKS:] = [
            plural(
                "{n} more remark on a single case is in cases.csv.",
                "{n} more remarks on single cases are in cases.csv.",
                more,
            )
        ]
    return list(dict.fromkeys([*map(retell, results.warnings), *remarks, *_of_scenarios(results)]))


def _alike(results: Results) -> list[list[Case]]:
    """The cases whose remarks differ only in their numbers, with the failed ones first."""
    found = defaultdict(list)
    for case in results.cases:
        if case.message or case.status == "failed":
            found[case.status == "failed", _NUMBER.sub("", case.message)].append(case)
    return sorted(found.values(), key=lambda cases: cases[0].status != "failed")


def _is_told(cases: list[Case], results: Results) -> bool:
    """Whether it is one case, which a warning of the study quotes already."""
    text = cases[0].message
    return len(cases) == 1 and bool(text) and any(text in warning for warning in results.warnings)


def _remark(cases: list[Case], total: int, names: Names) -> str:
    first = min(cases, key=lambda case: math.inf if case.beta is None else case.beta)
    text = paragraph(say("Not solved.") if first.status == "failed" else "", retell(first.message))
    if total == 1:
        return text
    if any(case.message != first.message for case in cases):
        others = plural(
            "Likewise in {n} more case; see the sheet Cases.",
            "Likewise in {n} more cases; see the sheet Cases.",
            len(cases) - 1,
        )
        return f"{names.place(first)}: {text} {others}"
    who = "; ".join(map(names.place, cases[:3]))
    if len(cases) == total:
        who = say("Every case")
    elif len(cases) > 3:
        who = say("{first} and {n} more", first=who, n=len(cases) - 3)
    return f"{who}: {text}"


def translation_note() -> list[Text]:
    """Who translated the report, if it is not in English."""
    text = say(
        "This report was translated from English by a language model, and no engineer has reviewed the "
        "translation. Where they differ, the English holds. The study's keys and its own text are not "
        "translated."
    )
    return [] if spoken().tag == ENGLISH else [Text(text, "note")]


def _of_scenarios(results: Results) -> list[str]:
    """What the scenarios say and the study as written does not. One that several share is said once."""
    said = {*results.warnings, *results.of_each(attrgetter("message")), ""}
    found: dict[str, list[str]] = {}
    for each in results.scenarios:
        known = said | set(each.warnings)
        remarks = [text for text in each.of_each(attrgetter("message")) if text not in known]
        texts = [retell(x) for x in each.warnings if x not in said]
        if remarks:
            n = len(remarks) - 1
            more = plural(
                "A remark on {n} more case is in cases.csv.", "Remarks on {n} more cases are in cases.csv.", n
            )
            texts.append(paragraph(retell(remarks[0]), more if n else ""))
        for text in texts:
            found.setdefault(text, []).append(f"“{each.name}”")
    return [
        say("In {scenarios}: {text}", scenarios=words.listed(names), text=text)
        for text, names in found.items()
    ]
