"""The answer of the analysis `model-error`: tests beside what the code and the reality model predict."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from reports.answers import fit
from reports.answers.answer import Answer, Exhibits, Presentation
from reports.answers.fit import RATIO
from reports.language import say
from reports.parts import scenarios
from reports.parts.all_cases import AllCases
from reports.parts.words import INDEX, Names, family
from reports.records.fits import Fit
from reports.records.message import message
from reports.records.results import Case, Results
from reports.render.document import Block, Cell, Chart, Column, Level, Page, Series, Table, Text
from reports.render.text import is_number

_MODELS = {"code": message("Code's formula"), "reality": message("Reality model")}
_RATIO = message("Measured over predicted")
_MOST_POINTS = 2000
_MOST_TRENDS = 16
_MOST_EXCLUDED = 200


def answer(results: Results) -> Answer:
    record = results.model_error or {}
    code, reality = record["code"], record["reality"]
    sentence = say(
        "Over {n} tests, the measured {what} is on average {code_mean:.2f} times the code's formula, with a "
        "CoV of {code_cov:.2f}, and {real_mean:.2f} times the reality model, with a CoV of {real_cov:.2f}.",
        n=np.count_nonzero(~AllCases(results).failed),
        what=Names(results).inline(record["quantity"]),
        code_mean=code["mean"],
        code_cov=code["cov"],
        real_mean=reality["mean"],
        real_cov=reality["cov"],
    )
    return Answer(sentence=sentence, digest=_findings(record))


def _findings(record: dict[str, Any]) -> list[Block]:
    """The statistics of both ratios, and the line that puts the model error in a study."""
    return [
        _comparison({model: Fit.read(record[model]) for model in _MODELS}),
        Text(say("For the table [variables] of a study"), "heading"),
        Text(record["line"], "code"),
        Text(say("It is the error of the reality model, which is what the limit state multiplies."), "note"),
    ]


def exhibits(results: Results) -> Exhibits:
    record, names = results.model_error or {}, Names(results)
    used = [case for case in results.cases if case.status != "failed"]
    drawn = used[:: math.ceil(len(used) / _MOST_POINTS)]
    details: list[Block] = []
    for model in reversed(_MODELS):
        fitted, ratios, heading = (
            Fit.read(record[model]),
            _values(used, f"ratio_{model}"),
            say(_MODELS[model]),
        )
        title = say("{model}: probability plot", model=heading)
        details.append(fit.probability_plot(fitted, ratios, title, title, say(_RATIO)))
        details += fit.candidates(fitted, say("{model}: candidates", model=heading))
    return Exhibits(
        main=[_against_tests(drawn, names, names.inline(record["quantity"])), *_findings(record)],
        details=details,
        sheets=[*_trends(record, drawn, names), *_excluded(record)],
        method=[
            say(
                "Each test is predicted from its own measured properties, with no bias, no partial factor "
                "and no allowance for ageing: once by the code's formula, once by the mechanics of the "
                "reality side."
            ),
            say(
                "The scatter includes that of the tests themselves, and tests from one laboratory are seldom "
                "independent, so the p-values overstate the evidence."
            ),
            *map(say, fit.METHOD),
            say("A trend is Spearman's rank correlation between the ratio and one input."),
        ],
    )


def _values(cases: Sequence[Case], key: str) -> list[float]:
    return [case.values[key] for case in cases]


def _against_tests(cases: Sequence[Case], names: Names, what: str) -> Chart:
    measured = _values(cases, "measured")
    series = [
        Series(say(heading), _values(cases, f"predicted_{model}"), measured, "points")
        for model, heading in _MODELS.items()
    ]
    ends = [0.0, min(max(measured), max(max(each.x) for each in series))]
    return Chart(
        name=say("measured against predicted"),
        title=say("Measured against predicted {what}", what=what),
        x_title=names.heading("measured", say("Predicted")),
        y_title=names.heading("measured", say("Measured")),
        series=[*series, Series(say("Equal"), ends, ends, "curve", muted=True)],
    )


def _comparison(fits: dict[str, Fit]) -> Table:
    rows = {
        say("Mean"): "mean", say("CoV"): "cov", say("Least"): "least", say("Greatest"): "most",
        say("5 % fractile of the best fit"): "characteristic",
    }  # fmt: skip
    columns = [Column(say("Figure"), [*rows, say("Best fit")])]
    for model, fitted in fits.items():
        figures = [Cell(getattr(fitted, key), RATIO) for key in rows.values()]
        columns.append(Column(say(_MODELS[model]), [*figures, family(fitted.distribution or say("none"))]))
    return Table(say(_RATIO), columns)


def _trends(record: dict[str, Any], cases: Sequence[Case], names: Names) -> list[Page]:
    by_input = {model: {each["input"]: each for each in record[model]["trends"]} for model in _MODELS}
    keys = [key for key in by_input["reality"] if key in by_input["code"]]
    blocks: list[Block] = []
    if keys:
        columns = [
            Column(
                say("Against"), [say("Predicted") if key == "predicted" else names.title(key) for key in keys]
            )
        ]
        for model, heading in _MODELS.items():
            columns += [
                Column(f"{say(heading)}: ρ", [by_input[model][key]["correlation"] for key in keys], INDEX),
                Column(say("p-value"), [by_input[model][key]["p_value"] for key in keys], RATIO),
            ]
        note = say(
            "ρ is Spearman's rank correlation. A small p-value says that the error drifts with the input."
        )
        blocks.append(Table(say("Trends, the strongest first"), columns, note))
    blocks += [_trend(key, by_input, cases, names) for key in keys[:_MOST_TRENDS]]
    sortings = dict.fromkeys(each["by"] for each in record["reality"]["subsets"])
    blocks += [_subsets(by, record, names) for by in sortings]
    return [Page(say("Trends"), say("How the error changes with the inputs"), blocks)] if blocks else []


def _subsets(by: str, record: dict[str, Any], names: Names) -> Table:
    sets = {model: [each for each in record[model]["subsets"] if each["by"] == by] for model in _MODELS}
    levels = [names.option(by, each["value"]) if each["value"] != "" else "–" for each in sets["reality"]]
    columns = [
        Column(names.name(by), levels),
        Column(say("Tests"), [x["count"] for x in sets["reality"]], "0"),
    ]
    for model, heading in _MODELS.items():
        columns += [
            Column(say("{model}: mean", model=say(heading)), [x["mean"] for x in sets[model]], RATIO),
            Column(say("CoV"), [x["cov"] for x in sets[model]], RATIO),
        ]
    return Table(say("By {label}", label=names.inline(by)), columns)


def _trend(key: str, by_input: dict[str, dict[str, Any]], cases: Sequence[Case], names: Names) -> Chart:
    series = []
    for colour, (model, heading) in enumerate(_MODELS.items()):
        plotted = [case for case in cases if key == "predicted" or is_number(case.inputs[key])]
        x = (
            _values(plotted, f"predicted_{model}")
            if key == "predicted"
            else [case.inputs[key] for case in plotted]
        )
        ends, trend = [min(x, default=0), max(x, default=0)], by_input[model][key]
        line = [trend["intercept"] + trend["slope"] * end for end in ends]
        series += [
            Series(say(heading), x, _values(plotted, f"ratio_{model}"), "points", colour),
            Series(say("{model}, trend", model=say(heading)), ends, line, "curve", colour),
        ]
    x_name = say("the prediction") if key == "predicted" else names.inline(key)
    return Chart(
        name=say("ratio against {x}", x=x_name),
        title=say("Measured over predicted, against {x}", x=x_name),
        x_title=names.heading("measured", say("Predicted")) if key == "predicted" else names.heading(key),
        y_title=say(_RATIO),
        series=series,
        levels=[Level(say("No error"), 1.0)],
    )


def _excluded(record: dict[str, Any]) -> list[Page]:
    if not (rows := record["excluded"][:_MOST_EXCLUDED]):
        return []
    columns = [
        Column(say("Name"), [each["name"] for each in rows]),
        Column(say("Reason"), [say(each["reason"]) for each in rows]),
    ]
    note = say("The rest are in the sheet Cases.") if len(record["excluded"]) > len(rows) else ""
    return [Page(say("Not used"), say("Rows that could not be used"), [Table("", columns, note)])]


def _scenario_figures(results: Results) -> Iterator[scenarios.ScenarioFigure]:
    if error := results.model_error:
        yield scenarios.ScenarioFigure(
            say("Measured over the code's, mean"), Cell(error["code"]["mean"], RATIO)
        )
        yield scenarios.ScenarioFigure(say("CoV"), Cell(error["code"]["cov"], RATIO))


PRESENTATION = Presentation(
    title=message("Model error"),
    answer=answer,
    exhibits=exhibits,
    judged=False,
    scenario_figures=_scenario_figures,
)
