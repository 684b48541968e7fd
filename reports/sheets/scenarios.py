"""The sheet with the answer of each scenario."""

from reports.language import say
from reports.parts.scenarios import best, heat_map
from reports.records.results import Results
from reports.render.document import Block, Page, Text
from reports.sheets.summary import headline


def sheet(results: Results) -> list[Page]:
    """Each scenario's own answer, and its main table."""
    blocks: list[Block] = []
    on_first_sheet = best(results) if results.scenarios else None
    for each in results.scenarios:
        blocks += [Text(each.name, "heading"), Text(headline(each, each.presentation.answer(each)))]
        if each is not on_first_sheet:
            blocks += heat_map(results, each)
    whole = say("The whole workbook of a scenario comes from: calibrate report results.json --scenario NAME")
    return [Page(say("Scenarios"), say("Scenarios"), [*blocks, Text(whole, "note")])] if blocks else []
