"""The answer of the analysis `check`: whether the cases meet the code, and by how much."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from reports.answers.answer import Answer, Exhibits, Presentation
from reports.language import say
from reports.parts import scenarios, schedule
from reports.parts.all_cases import AllCases
from reports.parts.charts import Charts
from reports.parts.facts import code_facts, member_values, not_checked_sentence
from reports.parts.groups import drawings, per_group
from reports.parts.series import Quantity, named_bars
from reports.parts.space_shape import SpaceShape
from reports.parts.utilisation import (
    code_limit,
    governing_check,
    used,
    utilisation,
)
from reports.parts.verdicts import Verdicts
from reports.parts.words import INDEX, Names, inline
from reports.records.checks import Check
from reports.records.message import message
from reports.records.results import Case, Results
from reports.render.document import Cell, Column, Figure
from reports.render.text import shown

_MOST_CHECKS = 16


def answer(results: Results) -> Answer:
    verdicts, names = Verdicts(results), Names(results)
    [worst] = schedule.worst(verdicts, 1)
    if (governing := governing_check(worst)) is None:
        return Answer(sentence=say("This member has no code checks."), digest=member_values(worst, names))
    return Answer(
        sentence=_sentence(verdicts, _governs(governing, names), names.place(worst)),
        facts=code_facts(verdicts),
        digest=schedule.short_list(verdicts, partial(_values, names)) or member_values(worst, names),
    )


def _values(names: Names, cases: list[Case]) -> list[Column]:
    """The first few of the member's figures."""
    keys = [key for key, value in cases[0].values.items() if isinstance(value, float)][:3]
    return [
        Column(names.heading(key, names.described(key)), [x.values.get(key) for x in cases]) for key in keys
    ]


def exhibits(results: Results) -> Exhibits:
    verdicts, names = Verdicts(results), Names(results)
    [worst] = schedule.worst(verdicts, 1)
    if not worst.checks:
        return Exhibits(main=member_values(worst, names))

    def charts(cases: list[Case]) -> list[Figure]:
        return Charts(SpaceShape(cases, names), _quantity([*map(utilisation, cases)]), verdicts).all()

    several = len(results.cases) > 1
    figures = per_group(verdicts, charts) if several else []
    by_check = _quantity([x.utilisation for x in worst.checks])
    if len(rows := np.argsort(-by_check.values, kind="stable")[: min(_MOST_CHECKS, by_check.known.sum())]):
        labels = [names.check(worst.checks[row].name) for row in rows]
        note = say("For {case}.", case=names.place(worst)) if several else ""
        figures.append(named_bars(say("Utilisation by check"), labels, by_check, rows, note))
    tables = [*schedule.governing(verdicts), *schedule.by_label(verdicts)] or member_values(worst, names)
    return Exhibits(main=[*figures[:1], *tables], details=[*figures[1:], *drawings(verdicts)])


def _quantity(utilisations: list[float | None]) -> Quantity:
    return Quantity.of(say("Utilisation"), say("Demand over capacity"), utilisations, [code_limit()])


def _governs(governing: Check, names: Names) -> str:
    name = inline(names.check(governing.name))
    if figure := shown(used(governing.utilisation)):
        return say("{check} governs, with a utilisation of {figure}", check=name, figure=figure)
    return say("{check} governs, with no capacity left", check=name)


def _sentence(verdicts: Verdicts, what: str, worst: str) -> str:
    total, failing = verdicts.results.size, np.count_nonzero(verdicts.all.checks.failures)
    unchecked = verdicts.all.not_checked.any()
    if total == 1 and failing:
        text = say("The member fails the code: {what}.")
    elif unchecked and not failing:
        return not_checked_sentence(verdicts)
    elif total == 1:
        text = say("The member meets the code: {what}.")
    elif failing:
        text = say("The code is not met in {n} of {total} cases. In the worst, {case}, {what}.")
    else:
        text = say("All {total} cases meet the code. In the closest, {case}, {what}.")
    return text.format(n=failing, total=total, case=worst, what=what)


def _scenario_figures(results: Results) -> Iterator[scenarios.ScenarioFigure]:
    checks = AllCases(results).checks
    ratios = np.where(np.isinf(checks.severity), np.inf, checks.utilisation)
    for figure in scenarios.extremes(say("Utilisation"), np.where(checks.number > 0, ratios, np.nan), INDEX):
        yield figure._replace(cell=Cell(say("no capacity"))) if figure.cell.value == np.inf else figure
    yield scenarios.ScenarioFigure(say("Cases that fail"), Cell(int(np.count_nonzero(checks.failures)), "0"))


PRESENTATION = Presentation(
    title=message("Code checks"),
    answer=answer,
    exhibits=exhibits,
    judged=False,
    scenario_figures=_scenario_figures,
)
