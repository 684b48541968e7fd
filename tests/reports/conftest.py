"""Results made by hand, so that every figure of a report is known beforehand."""

from itertools import product
from types import SimpleNamespace

import pytest

from calibrate.analyses.registry import ANALYSES
from calibrate.results import Results
from reports.compose import compose
from reports.records.results import Case, GroupSummary
from reports.render.document import Facts, Listing, Page, Table, Text, value_of


def group(name="", **fields):
    return GroupSummary(name=name, type="beam", title="Beam", shows="", units={"time": "min"}, **fields)


def results(cases, analysis="reliability", **fields):
    fields["presentation"] = ANALYSES[analysis].presentation
    return Results(analysis=analysis, cases=tuple(cases), **{"groups": (group(),)} | fields)


def grid(beta, **axes):
    """A case for each combination, with β a function of the keys."""
    combinations = (dict(zip(axes, values, strict=True)) for values in product(*axes.values()))
    return [
        Case(name=", ".join(f"{key} = {x}" for key, x in inputs.items()), inputs=inputs, beta=beta(**inputs))
        for inputs in combinations
    ]


class Report:
    """A composed document, by the names of its parts."""

    def __init__(self, results):
        self.document = compose(results)
        sheets = self.document.sheets
        blocks = [x for sheet in sheets for x in (sheet.blocks if isinstance(sheet, Page) else [sheet.table])]
        self.figures = {figure.title: figure for figure in self.document.figures}
        self.tables = {block.title: block for block in reversed(blocks) if isinstance(block, Table)}
        self.listings = [sheet.name for sheet in sheets if isinstance(sheet, Listing)]
        first = sheets[0].blocks
        self.facts = {
            x.label: value_of(x.value) for each in first if isinstance(each, Facts) for x in each.facts
        }
        self._texts = [block for block in first if isinstance(block, Text)]

    def texts(self, style):
        return [value_of(each.text) for each in self._texts if each.style == style]

    def columns(self, table):
        return {column.heading: [*map(value_of, column.values)] for column in self.tables[table].filled}

    def curves(self, figure):
        return {each.name: (list(each.x), list(each.y)) for each in self.figures[figure].series}


@pytest.fixture
def make():
    def report(*arguments, **fields):
        return Report(results(*arguments, **fields))

    return SimpleNamespace(group=group, results=results, grid=grid, report=report)
