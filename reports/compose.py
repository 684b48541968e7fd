"""The whole report, from results alone."""

from reports.answers.answer import Answer
from reports.language import message, retell, say
from reports.records.results import AS_WRITTEN, Results
from reports.render.document import Block, Document, Fact, Facts, Figure, Listing, Page, Text
from reports.sheets import background, breakdown, checks, inputs, listings, record, remarks, scenarios, words
from reports.sheets.calculation import calculation
from reports.sheets.periods import Periods
from reports.sheets.verdicts import Verdicts
from reports.sheets.words import Words, joined

_PARTIES = {"project": message("Project"), "client": message("Client"), "author": message("Author")}


def compose(results: Results) -> Document:
    kind, answer_of = results.presentation.title, results.presentation.answer
    answer, verdicts, names = answer_of(results), Verdicts(results), Words(results)
    members = words.listed(list(dict.fromkeys(words.inline(retell(group.title)) for group in results.groups)))
    title = results.title or (f"{say(kind)}: {members}" if members else say(kind))
    summary, cases = _summary(results, answer, remarks.warnings(results, names)), listings.cases(verdicts)
    sheets: list[Page | Listing] = [
        Page(say("Summary"), title, summary),
        *scenarios.sheet(results, [_headline(each, answer_of(each)) for each in results.scenarios]),
        *[Page(say("Details"), say("Details"), answer.details)] * bool(answer.details),
        *breakdown.sheet(verdicts),
        *answer.sheets,
        inputs.inputs(results, names),
        *inputs.statistics(results),
        *checks.sheet(verdicts),
        *calculation(results, names),
        cases,
        *listings.modes(verdicts),
        *listings.sensitivities(verdicts),
        background.method(verdicts, answer.method),
        record.sheet(results),
    ]
    footer = " · ".join(filter(None, (results.report.get("project"), title)))
    document = Document(title, sheets, results.report.get("author", ""), footer, [*summary, cases.table])
    return Periods(results).document(document)


def _headline(results: Results, answer: Answer) -> str:
    return joined(answer.sentence, Periods(results).sentence())


def _comparison(results: Results) -> list[Block]:
    """What comes before the answer of the study as written, if it has scenarios."""
    if not results.scenarios:
        return []
    best, periods = scenarios.best(results), Periods(results)
    period = (
        periods.sentence() if len(set(periods.scenarios.values())) == 1 else say("The periods of β differ.")
    )
    as_written = results.name == AS_WRITTEN
    heading = say("The study as written") if as_written else say("{name}, in full", name=results.name)
    return [
        Text(joined(scenarios.sentence(results), period), "lead"),
        *scenarios.tables(results),
        *scenarios.chart(results),
        *(scenarios.heat_map(results, best) if best and best is not results else ()),
        Text(heading, "heading"),
    ]


def _summary(results: Results, answer: Answer, warnings: list[str]) -> list[Block]:
    given = {key: text for key, text in results.report.items() if text and key != "language"}
    parties = [Fact(say(_PARTIES.get(key, key.capitalize())), text) for key, text in given.items()]
    facts = list(answer.facts)
    if warnings and facts:
        facts.append(Fact(say("Warnings"), len(warnings), say("Listed below.")))
    # The warnings follow the first chart, so that no table pushes them out of sight.
    split = next((n + 1 for n, block in enumerate(answer.main) if isinstance(block, Figure)), 0)
    return [
        *[Facts("", parties)] * bool(parties),
        *_comparison(results),
        Text(_headline(results, answer), "lead"),
        *([answer.verdict] if answer.verdict else []),
        *[Facts("", facts)] * bool(facts),
        *answer.main[:split],
        *[Text(say("Warnings"), "heading")] * bool(warnings),
        *(Text(each, "warning") for each in warnings),
        *answer.main[split:],
        *background.translation(),
    ]
