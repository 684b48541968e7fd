"""The first sheet: the answer, its verdict and key facts, the main chart and the warnings."""

from reports.answers.answer import Answer
from reports.language import message, say
from reports.parts import remarks, scenarios
from reports.parts.periods import Periods
from reports.parts.words import paragraph
from reports.records.results import AS_WRITTEN, Results
from reports.render.document import Block, Fact, Facts, Figure, Text

_PARTIES = {"project": message("Project"), "client": message("Client"), "author": message("Author")}


def headline(results: Results, answer: Answer) -> str:
    return paragraph(answer.sentence, Periods(results).sentence())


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
        Text(paragraph(scenarios.sentence(results), period), "lead"),
        *scenarios.tables(results),
        *scenarios.chart(results),
        *(scenarios.heat_map(results, best) if best and best is not results else ()),
        Text(heading, "heading"),
    ]


def blocks(results: Results, answer: Answer, warnings: list[str]) -> list[Block]:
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
        Text(headline(results, answer), "lead"),
        *([answer.verdict] if answer.verdict else []),
        *[Facts("", facts)] * bool(facts),
        *answer.main[:split],
        *[Text(say("Warnings"), "heading")] * bool(warnings),
        *(Text(each, "warning") for each in warnings),
        *answer.main[split:],
        *remarks.translation_note(),
    ]
