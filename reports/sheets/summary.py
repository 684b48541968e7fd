"""The first sheet: the answer, its verdict and key facts, the main chart and the warnings."""

from collections.abc import Sequence
from dataclasses import replace

from reports.answers.answer import Answer
from reports.language import plural, say
from reports.parts import remarks, scenarios, words
from reports.parts.periods import Periods
from reports.parts.verdicts import Verdicts
from reports.parts.words import paragraph
from reports.records.message import message
from reports.records.results import AS_WRITTEN, Results
from reports.render.document import Block, Fact, Facts, Figure, Page, Text

_PARTIES = {"project": message("Project"), "client": message("Client"), "author": message("Author")}


def headline(results: Results, answer: Answer) -> str:
    return paragraph(answer.sentence, Periods(results).sentence())


def sheet(verdicts: Verdicts, main: Sequence[Block]) -> Page:
    """`main` are the first exhibits of the answer."""
    results, warnings = verdicts.results, remarks.warnings(verdicts)
    answer, blocks = results.presentation.answer(results), list[Block]()
    given = {key: text for key, text in results.report.items() if text and key != "language"}
    if given:
        blocks.append(
            Facts("", [Fact(say(_PARTIES.get(key, key.capitalize())), x) for key, x in given.items()])
        )
    if results.scenarios:
        best = scenarios.best(results)
        maps = scenarios.heat_map(results, best) if best and best is not results else []
        blocks += _comparison(results, [*scenarios.chart(results), *maps])
    if warnings and answer.facts:
        count = Fact(say("Warnings"), len(warnings), say("Listed below."))
        answer = replace(answer, facts=[*answer.facts, count])
    # The warnings follow the first chart, so that no table pushes them out of sight.
    split = next((n + 1 for n, block in enumerate(main) if isinstance(block, Figure)), 0)
    blocks += [*_opening(results, answer), *main[:split], *remarks.warning_blocks(warnings), *main[split:]]
    return Page(say("Summary"), _title(results), [*blocks, *remarks.translation_note()])


def brief(results: Results) -> Page:
    """The same answer and warnings with no chart, which is quick to make for any number of cases."""
    answer = results.presentation.answer(results)
    blocks = [
        Text(_extent(results), "note"),
        *(_comparison(results, []) if results.scenarios else ()),
        *_opening(results, answer),
        *answer.digest,
        *remarks.warning_blocks(remarks.warnings(Verdicts(results), brief=True)),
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


def _opening(results: Results, answer: Answer) -> list[Block]:
    blocks: list[Block] = [Text(headline(results, answer), "lead")]
    if answer.verdict:
        blocks.append(answer.verdict)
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
