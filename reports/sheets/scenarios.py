"""The sheet with the answer of each scenario."""

from collections.abc import Sequence

from reports.language import say
from reports.parts.scenarios import best, heat_map
from reports.records.results import Results
from reports.render.document import Block, Page, Text


def sheet(results: Results, answers: Sequence[str]) -> list[Page]:
    """Each scenario's own answer, and its main table."""
    blocks: list[Block] = []
    on_first_sheet = best(results) if results.scenarios else None
    for each, answer in zip(results.scenarios, answers, strict=True):
        blocks += [Text(each.name, "heading"), Text(answer)]
        if each is not on_first_sheet:
            blocks += heat_map(results, each)
    whole = say("The whole workbook of a scenario comes from: calibrate report results.json --scenario NAME")
    return [Page(say("Scenarios"), say("Scenarios"), [*blocks, Text(whole, "note")])] if blocks else []
