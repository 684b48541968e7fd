"""The whole report, from results alone."""

from reports.language import retell, say
from reports.parts import remarks, words
from reports.parts.periods import Periods
from reports.parts.verdicts import Verdicts
from reports.parts.words import Names
from reports.records.results import Results
from reports.render.document import Document, Listing, Page
from reports.sheets import (
    breakdown,
    calculation,
    cases,
    checks,
    inputs,
    method,
    modes,
    record,
    scenarios,
    sensitivities,
    statistics,
    summary,
)


def compose(results: Results) -> Document:
    kind, answer_of = results.presentation.title, results.presentation.answer
    answer, verdicts, names = answer_of(results), Verdicts(results), Names(results)
    members = words.listed(list(dict.fromkeys(words.inline(retell(group.title)) for group in results.groups)))
    title = results.title or (f"{say(kind)}: {members}" if members else say(kind))
    first, listing = summary.blocks(results, answer, remarks.warnings(results, names)), cases.sheet(verdicts)
    sheets: list[Page | Listing] = [
        Page(say("Summary"), title, first),
        *scenarios.sheet(results, [summary.headline(each, answer_of(each)) for each in results.scenarios]),
        *[Page(say("Details"), say("Details"), answer.details)] * bool(answer.details),
        *breakdown.sheet(verdicts),
        *answer.sheets,
        inputs.sheet(results, names),
        *statistics.sheet(results),
        *checks.sheet(verdicts),
        *calculation.sheet(results, names),
        listing,
        *modes.sheet(verdicts),
        *sensitivities.sheet(verdicts),
        method.sheet(verdicts, answer.method),
        record.sheet(results),
    ]
    footer = " · ".join(filter(None, (results.report.get("project"), title)))
    document = Document(title, sheets, results.report.get("author", ""), footer, [*first, listing.table])
    return Periods(results).document(document)
