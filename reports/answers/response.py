"""The answer of the analysis `response`: what the real member carries, beside the code's figure."""

import math
from collections.abc import Iterator
from operator import attrgetter
from typing import Any

from reports.answers.answer import Answer, Exhibits, Presentation
from reports.language import plural, say
from reports.parts import insight, scenarios, schedule
from reports.parts.all_cases import AllCases
from reports.parts.charts import Charts
from reports.parts.facts import code_facts, member_values
from reports.parts.groups import drawings, per_group
from reports.parts.series import Quantity, outline
from reports.parts.space_shape import SpaceShape
from reports.parts.verdicts import Verdicts
from reports.parts.words import INDEX, Names, number_cell
from reports.records.message import message
from reports.records.results import Case, Histogram, Results
from reports.render.document import Cell, Chart, Column, Fact, Facts, Figure, Level, Table

_MOST_HISTOGRAMS = 4
_MOST_ROWS = 20


def answer(results: Results) -> Answer:
    verdicts, names = Verdicts(results), Names(results)
    # Each case was simulated by itself, beside which its record costs nothing.
    cases = results.pick(
        row for row, histogram in enumerate(results.of_each(attrgetter("histogram"))) if histogram
    )
    if not cases:
        return Answer(sentence=say("No response could be simulated: the warnings say why."))
    first, histogram = cases[0], cases[0].histogram
    assert histogram
    key, what = histogram.quantity, names.inline(histogram.quantity)
    ratios = [ratio for ratio in map(_bias, cases) if ratio is not None]
    if results.size > 1:
        done = plural(
            "The {what} was simulated for {n} case",
            "The {what} was simulated for {n} cases",
            len(cases),
            what=what,
        )
        sentence = (
            say(
                "{done}: its mean is {low:.2f} to {high:.2f} times the nominal value.",
                done=done,
                low=min(ratios),
                high=max(ratios),
            )
            if ratios
            else f"{done}."
        )
        facts = [
            Fact(end.format(what=label), Cell(pick(values), "0.000"))
            for label, values in (
                (say("mean over nominal"), ratios),
                (say("CoV"), [x for x in map(_cov, cases) if x]),
            )
            for end, pick in ((say("Least {what}"), min), (say("Greatest {what}"), max))
            if values
        ]
    else:
        mean, std = (names.amount(key, _moment(first, each)) for each in ("mean", "std"))
        done = say("The {what} has a mean of {mean} and a deviation of {std}", what=what, mean=mean, std=std)
        nominal = names.amount(key, histogram.nominal)
        sentence = (
            say(
                "{done}; the mean is {ratio:.2f} times the nominal {nominal}.",
                done=done,
                ratio=ratios[0],
                nominal=nominal,
            )
            if ratios
            else f"{done}."
        )
        facts = [Fact(column.heading, column.values[0]) for column in _columns(cases, names, key)]
    digest = schedule.short_list(verdicts, lambda some: _columns(some, names, key)) or member_values(
        first, names
    )
    return Answer(sentence=sentence, facts=facts, digest=[*digest, Facts("", code_facts(verdicts))])


def exhibits(results: Results) -> Exhibits:
    verdicts, names = Verdicts(results), Names(results)
    simulated = [(case, case.histogram) for case in results.cases if case.histogram]
    if not simulated:
        return Exhibits()
    cases, key, several = [case for case, _ in simulated], simulated[0][1].quantity, results.size > 1
    what = names.inline(key)
    step = math.ceil(len(simulated) / _MOST_HISTOGRAMS)
    histograms = [_histogram(case, each, names, several) for case, each in simulated[::step]]

    def charts(of_group: list[Case]) -> list[Figure]:
        space = SpaceShape(of_group, names)
        bias = Quantity.of(
            say("Mean over nominal"),
            say("Mean {what} over its nominal value", what=what),
            [*map(_bias, of_group)],
        )
        return [*Charts(space, bias, verdicts).all(), *insight.shares(space, verdicts)]

    figures = per_group(verdicts, charts) if several else []
    tables = [] if several else member_values(cases[0], names)
    if several and len(cases) <= _MOST_ROWS:
        tables.append(
            Table(names.name(key), [*schedule.identity(cases, verdicts), *_columns(cases, names, key)])
        )
    return Exhibits(
        main=[histograms[0], *tables],
        details=[*figures, *histograms[1:], *drawings(verdicts)],
        method=[
            say(
                "The {what} is simulated from the statistics of the variables with the member's "
                "best-estimate mechanics, before model error. The nominal value is the code's, with no "
                "partial factor.",
                what=what,
            )
        ],
    )


def _moment(case: Case, which: str) -> Any:
    return case.histogram and case.values.get(f"{case.histogram.quantity}_{which}")


def _ratio(top: float | None, bottom: float | None) -> float | None:
    return top / bottom if top is not None and bottom else None


def _bias(case: Case) -> float | None:
    return _ratio(_moment(case, "mean"), case.histogram.nominal if case.histogram else None)


def _cov(case: Case) -> float | None:
    return _ratio(_moment(case, "std"), _moment(case, "mean"))


def _columns(cases: list[Case], names: Names, key: str) -> list[Column]:
    def amounts(values: list[Any]) -> list[Any]:
        return values if len(values) > 1 else [number_cell(values[0])]

    shares = [name for name in cases[0].values if name.endswith("_share")][:2]
    return [
        Column(
            names.heading(key, say("Nominal")),
            amounts([case.histogram and case.histogram.nominal for case in cases]),
        ),
        Column(names.heading(key, say("Mean")), amounts([_moment(case, "mean") for case in cases])),
        Column(names.heading(key, say("Deviation")), amounts([_moment(case, "std") for case in cases])),
        Column(say("CoV"), [Cell(_cov(case), "0.000") for case in cases]),
        Column(say("Mean over nominal"), [Cell(_bias(case), "0.000") for case in cases]),
        *(
            Column(names.name(name), [Cell(case.values.get(name), INDEX) for case in cases])
            for name in shares
        ),
    ]


def _histogram(case: Case, histogram: Histogram, names: Names, several: bool) -> Chart:
    key, nominal = histogram.quantity, histogram.nominal
    return Chart(
        name=say("{what} histogram", what=names.name(key)),
        title=say("Simulated {what}", what=names.inline(key)) + (f": {names.case(case)}" if several else ""),
        x_title=names.heading(key),
        y_title=say("Share of the samples [%]"),
        series=[outline(say("Simulated"), histogram.edges, histogram.shares, filled=True)],
        levels=[]
        if nominal is None
        else [Level(say("Nominal, {value}", value=names.amount(key, nominal)), nominal, vertical=True)],
    )


def _scenario_figures(results: Results) -> Iterator[scenarios.ScenarioFigure]:
    if histogram := results.pick([0])[0].histogram:
        key, names = f"{histogram.quantity}_mean", Names(results)
        yield from scenarios.extremes(names.heading(key, names.described(key)), AllCases(results).value(key))


PRESENTATION = Presentation(
    title=message("Simulated response"),
    answer=answer,
    exhibits=exhibits,
    judged=False,
    scenario_figures=_scenario_figures,
)
