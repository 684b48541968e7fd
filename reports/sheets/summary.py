"""The first sheet: the answer, its verdict and key facts, the schedule, the main chart and the warnings."""

from collections.abc import Sequence
from dataclasses import replace

from reports.answers.answer import Answer
from reports.language import plural, say
from reports.parts import remarks, scenarios, words
from reports.parts.banner import both_verdicts
from reports.parts.periods import Periods
from reports.parts.verdicts import Verdicts
from reports.parts.words import paragraph
from reports.records.message import message
from reports.records.results import AS_WRITTEN, Results
from reports.render.document import Block, Column, Fact, Facts, Figure, Page, Table, Text
from reports.sheets import schedule

_PARTIES = {
    "project": message("Project"),
    "client": message("Client"),
    "author": message("Author"),
    "registration": message("Registration"),
    "checked_by": message("Checked by"),
    "date": message("Date"),
    "revision": message("Revision"),
}
_MOST_BRIEF_MEMBERS = 20


def headline(results: Results, answer: Answer) -> str:
    return paragraph(answer.sentence, Periods(results).sentence())


def sheet(verdicts: Verdicts, main: Sequence[Block]) -> Page:
    """`main` are the first exhibits of the answer. A client's report has the schedule in their place."""
    results, warnings = verdicts.results, remarks.warnings(verdicts)
    answer, blocks = results.presentation.answer(results), _parties(results)
    if results.scenarios:
        best = scenarios.best(results)
        maps = scenarios.heat_map(results, best) if best and best is not results else []
        blocks += _comparison(results, [*scenarios.chart(results), *maps])
    if warnings:
        where = say("Listed on the sheet Method.") if results.for_client else say("Listed below.")
        if answer.facts or results.for_client:
            answer = replace(answer, facts=[*answer.facts, Fact(say("Warnings"), len(warnings), where)])
    members, left_out = schedule.blocks(verdicts), remarks.left_out(verdicts)
    if results.for_client:
        body = [*(main if results.presentation.proposes_factors or not members else ()), *members, *left_out]
    else:
        # The warnings follow the first chart, so that no further table pushes them out of sight.
        split = next((n + 1 for n, block in enumerate(main) if isinstance(block, Figure)), 0)
        body = [*main[:split], *remarks.warning_blocks(warnings), *left_out, *main[split:]]
        body = [*body, *members] if results.presentation.proposes_factors else [*members, *body]
    blocks += [*_opening(verdicts, answer), *body, *_signatures(results)]
    return Page(say("Summary"), _title(results), blocks)


def _parties(results: Results) -> list[Block]:
    facts = [
        Fact(say(label), results.report[key]) for key, label in _PARTIES.items() if results.report.get(key)
    ]
    return [Facts("", facts)] if facts else []


def _signatures(results: Results) -> list[Table]:
    """Room to sign, in a report that names its parties or is for a client."""
    if not (results.for_client or _parties(results)):
        return []
    author = "\n".join(filter(None, map(results.report.get, ("author", "registration"))))
    columns = [
        Column(say("Role"), [say("Author"), say("Checked by")]),
        Column(say("Name"), [author, results.report.get("checked_by")]),
        Column(say("Signature"), ["\n\n"] * 2),
        Column(say("Date"), [None] * 2),
    ]
    return [Table(say("Signatures"), columns, widths=(8, 16, 17, 7))]


def brief(results: Results) -> Page:
    """The same answer and warnings with no chart, which is quick to make for any number of cases."""
    verdicts, answer = Verdicts(results), results.presentation.answer(results)
    # The digest lists the cases, so a schedule adds something only where it joins several of them.
    joins_cases = len(results.schedule or ()) < results.size and not results.presentation.proposes_factors
    blocks = [
        Text(_extent(results), "note"),
        *(_comparison(results, []) if results.scenarios else ()),
        *_opening(verdicts, answer),
        *(schedule.blocks(verdicts, _MOST_BRIEF_MEMBERS) if joins_cases else ()),
        *answer.digest,
        *remarks.warning_blocks(remarks.warnings(verdicts, brief=True)),
    ]
    return Periods(results).page(Page(say("Summary"), _title(results), blocks))


def _title(results: Results) -> str:
    members = words.listed(list(dict.fromkeys(words.inline(say(group.title)) for group in results.groups)))
    kind = say(results.presentation.title)
    return results.title or (f"{kind}: {members}" if members else kind)


def _extent(results: Results) -> str:
    """What was run, on how many cases, and by which method."""
    parts = [plural("{n:,} case", "{n:,} cases", results.size)]
    if results.scenarios:
        parts.append(say("in each of {n} scenarios", n=len(results.scenarios) + 1))
    if results.method:
        parts.append(say("method {method}", method=results.method))
    return say(results.presentation.title) + ": " + ", ".join(parts)


def _opening(verdicts: Verdicts, answer: Answer) -> list[Block]:
    blocks: list[Block] = [Text(headline(verdicts.results, answer), "lead")]
    if banner := both_verdicts(verdicts, answer.verdict):
        blocks.append(banner)
    if answer.facts:
        blocks.append(Facts("", answer.facts))
    return blocks


def _comparison(results: Results, figures: Sequence[Block]) -> list[Block]:
    """The scenarios side by side, which come before the answer of the study as written."""
    periods = Periods(results)
    period = (
        periods.sentence() if len(set(periods.scenarios.values())) == 1 else say("The periods of β differ.")
    )
    as_written = results.name == AS_WRITTEN
    heading = say("The study as written") if as_written else say("{name}, in full", name=results.name)
    lead = Text(paragraph(scenarios.sentence(results), period), "lead")
    return [lead, *scenarios.tables(results), *figures, Text(heading, "heading")]
