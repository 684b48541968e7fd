"""The sheet of the sensitivities α: by variable for one case, or else by case."""

from reports.language import say
from reports.parts import schedule, words
from reports.parts.schedule import MOST_COLUMNS
from reports.parts.verdicts import Verdicts
from reports.parts.words import INDEX, Names, number_cell, paragraph
from reports.records.message import message
from reports.records.results import Case
from reports.render.document import Column, Listing, Table

_MOST_SENSITIVITIES = 2_000
_ALPHA = message(
    "α is positive for a resistance and negative for a load. Its size shows how much it matters."
)


def sheet(verdicts: Verdicts) -> list[Listing]:
    every = [case for case in verdicts.listed if case.alpha]
    if not every:
        return []
    alone = len(verdicts.results.cases) == 1
    table = _by_variable(every[0], verdicts.names) if alone else _by_case(every, verdicts)
    return [Listing(say("Sensitivities"), table)]


def _by_variable(case: Case, names: Names) -> Table:
    variables = sorted(case.alpha, key=lambda name: -abs(case.alpha[name] or 0))
    variables += [name for name in case.importance if name not in case.alpha]
    columns = [
        Column(say("Variable"), [*map(names.title, variables)]),
        Column(say("Sensitivity α"), [*map(case.alpha.get, variables)], "0.000"),
        Column(say("Importance"), [*map(case.importance.get, variables)], "0.0%"),
        Column(say("At the design point"), [number_cell(case.design_point.get(name)) for name in variables]),
        Column(say("Unit"), [*map(names.unit, variables)]),
    ]
    return Table(say("Sensitivities"), columns, say(_ALPHA))


def _by_case(every: list[Case], verdicts: Verdicts) -> Table:
    rows, notes = every, [say(_ALPHA)]
    if len(every) > _MOST_SENSITIVITIES:
        rows = sorted(every, key=verdicts.margin)[:_MOST_SENSITIVITIES]
    every_variable = words.keys(case.alpha for case in rows)
    variables = sorted(every_variable, key=lambda name: -max(abs(x.alpha.get(name) or 0) for x in rows))[
        :MOST_COLUMNS
    ]
    columns = schedule.stored_identity(rows, verdicts)
    columns += [
        Column(verdicts.names.title(name), [x.alpha.get(name) for x in rows], INDEX) for name in variables
    ]
    if len(variables) < len(every_variable):
        notes.append(
            say(
                "These are the {n} largest of {total} variables.", n=len(variables), total=len(every_variable)
            )
        )
    return Table(
        say("Sensitivities α"), columns, paragraph(*notes, verdicts.abridgement(len(rows), len(every)))
    )
