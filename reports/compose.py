"""The whole report, from results alone."""

from collections import ChainMap

from reports.language import recalling, say
from reports.parts.periods import Periods
from reports.parts.verdicts import Verdicts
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
    """Every sheet of the report, in the language that is being spoken."""
    with recalling(ChainMap(*(run.messages for run in (results, *results.scenarios)))):
        return Periods(results).document(_document(results))


def _document(results: Results) -> Document:
    verdicts, exhibits = Verdicts(results), results.presentation.exhibits(results)
    first = summary.sheet(verdicts, exhibits.main)
    given: list[Page | Listing] = [inputs.sheet(results, verdicts.names), *statistics.sheet(results)]
    calculated, explained = calculation.sheet(results), method.sheet(verdicts, exhibits.method)
    author = results.report.get("author", "")
    footer = " · ".join(filter(None, (results.report.get("project"), first.title)))
    if results.for_client:
        pages = [first, *given, *calculated, explained]
        return Document(first.title, pages, author, footer, first.blocks, is_live=False)
    listing = cases.sheet(verdicts)
    details = [Page(say("Details"), say("Details"), exhibits.details)] if exhibits.details else []
    sheets: list[Page | Listing] = [
        first,
        *scenarios.sheet(results),
        *details,
        *breakdown.sheet(verdicts),
        *exhibits.sheets,
        *given,
        *checks.sheet(verdicts),
        *calculated,
        listing,
        *modes.sheet(verdicts),
        *sensitivities.sheet(verdicts),
        explained,
        record.sheet(results),
    ]
    return Document(first.title, sheets, author, footer, [*first.blocks, listing.table])
