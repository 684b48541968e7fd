"""The answer of the analysis `check`: whether the cases meet the code, and by how much."""

import math
from collections.abc import Iterator

import numpy as np

from reports.answers.answer import Answer, Presentation
from reports.language import message, say
from reports.parts import scenarios, schedule
from reports.parts.charts import Charts
from reports.parts.facts import code_facts, member_values
from reports.parts.groups import drawings, per_group
from reports.parts.layout import Layout
from reports.parts.series import Quantity, named_bars
from reports.parts.utilisation import (
    FAILS,
    code_limit,
    code_verdict,
    governing_check,
    severity,
    used,
    utilisation,
)
from reports.parts.verdicts import Verdicts
from reports.parts.words import INDEX, Names, inline
from reports.records.checks import Check
from reports.records.results import Case, Results
from reports.render.document import Cell, Figure
from reports.render.text import shown
from reports.sheets.checks import checks_banner

_MOST_CHECKS = 16


def check(results: Results) -> Answer:
    verdicts, names = Verdicts(results), Names(results)
    worst = schedule.worst(verdicts, 1)[0]
    if (governing := governing_check(worst)) is None:
        return Answer(sentence=say("This member has no code checks."), main=member_values(worst, names))

    def charts(cases: list[Case]) -> list[Figure]:
        return Charts(Layout(cases, names), _quantity([*map(utilisation, cases)]), verdicts).all()

    several = len(results.cases) > 1
    figures = per_group(verdicts, charts) if several else []
    each = _quantity([x.utilisation for x in worst.checks])
    if len(rows := np.argsort(-each.values, kind="stable")[: min(_MOST_CHECKS, each.known.sum())]):
        labels = [names.check(worst.checks[row].name) for row in rows]
        note = say("For {case}.", case=names.place(worst)) if several else ""
        figures.append(named_bars(say("Utilisation by check"), labels, each, rows, note))
    tables = [*schedule.governing(verdicts), *schedule.by_label(verdicts)] or member_values(worst, names)
    return Answer(
        sentence=_sentence(results, _governs(governing, names), names.place(worst)),
        verdict=checks_banner(verdicts),
        facts=code_facts(results),
        main=[*figures[:1], *tables],
        details=[*figures[1:], *drawings(verdicts)],
    )


def _quantity(utilisations: list[float | None]) -> Quantity:
    return Quantity.of(say("Utilisation"), say("Demand over capacity"), utilisations, [code_limit()])


def _governs(governing: Check, names: Names) -> str:
    name = inline(names.check(governing.name))
    if figure := shown(used(governing.utilisation)):
        return say("{check} governs, with a utilisation of {figure}", check=name, figure=figure)
    return say("{check} governs, with no capacity left", check=name)


def _sentence(results: Results, what: str, worst: str) -> str:
    total, failing = len(results.cases), sum(code_verdict(case) == FAILS for case in results.cases)
    if total == 1 and failing:
        text = say("The member fails the code: {what}.")
    elif total == 1:
        text = say("The member meets the code: {what}.")
    elif failing:
        text = say("The code is not met in {n} of {total} cases. In the worst, {case}, {what}.")
    else:
        text = say("All {total} cases meet the code. In the closest, {case}, {what}.")
    return text.format(n=failing, total=total, case=worst, what=what)


def _scenario_figures(results: Results) -> Iterator[tuple[str, Cell]]:
    used = [math.inf if severity(case) == math.inf else utilisation(case) for case in results.cases]
    for heading, cell in scenarios.extremes(say("Utilisation"), used, INDEX):
        yield heading, Cell(say("no capacity")) if cell.value == math.inf else cell
    yield say("Cases that fail"), Cell(sum(code_verdict(case) == FAILS for case in results.cases), "0")


PRESENTATION = Presentation(
    title=message("Code checks"), answer=check, judged=False, scenario_figures=_scenario_figures
)
