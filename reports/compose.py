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
    first, listing = summary.sheet(verdicts, exhibits.main), cases.sheet(verdicts)
    details = [Page(say("Details"), say("Details"), exhibits.details)] if exhibits.details else []
    sheets: list[Page | Listing] = [
        first,
        *scenarios.sheet(results),
        *details,
        *breakdown.sheet(verdicts),
        *exhibits.sheets,
        inputs.sheet(results, verdicts.names),
        *statistics.sheet(results),
        *checks.sheet(verdicts),
        *calculation.sheet(results),
        listing,
        *modes.sheet(verdicts),
        *sensitivities.sheet(verdicts),
        method.sheet(verdicts, exhibits.method),
        record.sheet(results),
    ]
    footer = " · ".join(filter(None, (results.report.get("project"), first.title)))
    return Document(
        first.title, sheets, results.report.get("author", ""), footer, [*first.blocks, listing.table]
    )
