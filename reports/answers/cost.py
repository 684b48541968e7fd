"""The answer of the analysis `cost`: the design that pays, and whether society accepts it."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from reports.answers.answer import Answer, Exhibits, Presentation
from reports.answers.inverse import search_curves
from reports.language import plural, say
from reports.parts import breakdown, insight, scenarios, schedule, words
from reports.parts.all_cases import AllCases, Numbers, Rows
from reports.parts.charts import Charts
from reports.parts.facts import code_facts
from reports.parts.groups import drawings, per_group
from reports.parts.series import Quantity, spaced
from reports.parts.space_shape import SpaceShape
from reports.parts.verdicts import Verdicts
from reports.parts.words import INDEX, Names, number_cell, paragraph
from reports.records.message import message
from reports.records.results import Case, Results
from reports.render.document import Block, Cell, Chart, Column, Fact, Level, OfBeta, Series, Table, Text
from reports.render.live import opening
from reports.render.text import shown

_MOST_CURVES, _MOST_SOLUTIONS = 4, 25
_HEADROOM = 1.6
"""The cost curve is drawn up to this multiple of the costs that matter: an unsafe design costs far more."""
_VALUE_NAMES = {
    "life_safety_limit": message("Life-safety limit"),
    "life_safety_beta": message("β at the limit"),
    "life_safety_cost": message("Expected cost at the limit"),
    "expected_cost": message("Expected cost"),
    "construction_cost": message("Cost of construction"),
    "governs": message("Governs"),
}
_COST = message(
    "The expected cost is C + (C + A)·ω/interest + (C + H)·pf/interest, with the yearly pf, for a "
    "structure that is rebuilt whenever it fails or is obsolete (Rackwitz 2000)."
)
_LIFE_SAFETY = message(
    "By the life quality index, society accepts a design once one more unit of cost would save too few "
    "lives: the limit is where −dpf/dp = (dC/dp)·(society's interest + ω)/(value of a life·fatalities)."
)


def answer(results: Results) -> Answer:
    verdicts, key = Verdicts(results), results.parameter or ""
    solved = np.flatnonzero(~np.isnan(verdicts.all.field("solution")))
    if not len(solved):
        return Answer(
            sentence=say("No least cost could be found: the warnings say why."), facts=verdicts.facts()
        )
    facts = _facts(results.pick(solved)[0], key, verdicts.names) if results.size == 1 else []
    return Answer(
        sentence=_sentence(verdicts, solved),
        verdict=_banner(results, solved),
        facts=[*facts, *verdicts.facts(), *code_facts(verdicts)],
        digest=_tables(verdicts),
    )


def exhibits(results: Results) -> Exhibits:
    verdicts, names, key = Verdicts(results), Names(results), results.parameter or ""
    solved = [case for case in results.cases if case.solution is not None]
    if not solved:
        return Exhibits()
    curves = [_curve(solved[n], key, names, results.size > 1) for n in spaced(len(solved), _MOST_CURVES)]
    figures = per_group(verdicts, partial(_figures, verdicts))
    return Exhibits(
        main=[curves[0], *_tables(verdicts)],
        details=[*curves[1:], *figures, *drawings(verdicts)],
        method=[say(_COST), say(_LIFE_SAFETY)] if "governs" in solved[0].values else [say(_COST)],
    )


def _sentence(verdicts: Verdicts, solved: Rows) -> str:
    results, names, key = verdicts.results, verdicts.names, verdicts.results.parameter or ""

    def span(figures: Numbers) -> str:
        return words.span(*(names.amount(key, float(end(figures))) for end in (np.nanmin, np.nanmax)))

    betas = np.nan_to_num(verdicts.all.beta_or_bound[solved])
    ends = results.pick(solved[[betas.argmin(), betas.argmax()]])
    said = {
        "what": names.inline(key),
        "value": span(verdicts.all.field("solution")[solved]),
        "beta": words.span(*(shown(words.index(case)) for case in ends)),
    }
    text = say("The expected cost is least at {what} = {value}, where β is {beta}.", **said)
    if results.size > 1:
        text = plural(
            "The expected cost is least at {what} = {value} over {n} case, where β is {beta}.",
            "The expected cost is least at {what} = {value} over {n} cases, where β is {beta}.",
            len(solved),
            **said,
        )
    limits = verdicts.all.value("life_safety_limit")[solved]
    if np.nan_to_num(limits).any():
        text = paragraph(text, say("The life-safety limit is {value}.", value=span(limits)))
    return text


def _banner(results: Results, solved: Rows) -> Text | None:
    """Whether cost or life safety governs."""
    of_cases = results.of_each(lambda case: case.values.get("governs"))
    governing = [of_cases[row] for row in solved if of_cases[row]]
    if not governing:
        return None
    if not (unsafe := governing.count("life safety")):
        line = say("Cost governs: the design that pays is safe enough for society.")
    else:
        line = plural(
            "Life safety governs: the design that pays is less safe than society accepts.",
            "Life safety governs in {unsafe} of {n} cases: the design that pays is less safe than society "
            "accepts.",
            len(governing),
            unsafe=unsafe,
        )
    return Text(line, "banner", {opening(line): "unsure" if unsafe else "good"})


def _facts(case: Case, key: str, names: Names) -> list[Fact]:
    values = case.values
    facts = [
        Fact(
            names.heading(key, say("{what} of least cost", what=names.name(key))), number_cell(case.solution)
        ),
        Fact(OfBeta(say("β there")), words.index(case), say("The target that pays.")),
        Fact(
            say("Expected cost there"),
            number_cell(values["expected_cost"]),
            say("{cost} to build.", cost=shown(values["construction_cost"])),
        ),
    ]
    if (limit := values.get("life_safety_limit")) is not None:
        facts += [
            Fact(
                names.heading(key, say("Life-safety limit")),
                number_cell(limit),
                say("The least safe that society accepts."),
            ),
            Fact(OfBeta(say("β at the limit")), Cell(values["life_safety_beta"], INDEX)),
            Fact(say("Expected cost at the limit"), number_cell(values["life_safety_cost"])),
        ]
    return facts


def _tables(verdicts: Verdicts) -> list[Block]:
    """The least cost of each of several cases, and their β by label."""
    results = verdicts.results
    if results.size == 1:
        return []
    cases = results.pick(spaced(results.size, _MOST_SOLUTIONS))
    names, key = verdicts.names, results.parameter or ""

    def values(name: str) -> list[float | str | None]:
        return [case.values.get(name) for case in cases]

    columns = [
        *schedule.identity(cases, verdicts),
        Column(names.heading(key), [case.solution for case in cases]),
        Column(OfBeta("β"), [*map(words.index, cases)]),
        Column(say("Expected cost"), values("expected_cost")),
        Column(names.heading(key, say("Life-safety limit")), values("life_safety_limit")),
        Column(OfBeta(say("β at the limit")), values("life_safety_beta"), INDEX),
        Column(say("Governs"), [*map(names.value, values("governs"))]),
    ]
    return [
        Table(say("The least cost"), columns, words.some_of(len(cases), results.size)),
        *breakdown.main_maps(verdicts),
    ]


def _curve(case: Case, key: str, names: Names, several: bool) -> Chart:
    values, x = case.values, case.solution or 0.0
    marks = {say("Least cost"): (x, values["expected_cost"])}
    if (limit := values.get("life_safety_limit")) is not None and values["life_safety_cost"] is not None:
        marks[say("At the life-safety limit")] = limit, values["life_safety_cost"]
    top = _HEADROOM * max(y for _, y in marks.values())
    expected = sorted({at: total for at, _, total in case.cost_curve}.items() | set(marks.values()))
    along = [at for at, _, _ in case.cost_curve]
    series = [
        Series(
            say("Expected cost"),
            [at for at, _ in expected],
            [y if y <= top else None for _, y in expected],
            "curve",
        ),
        Series(say("Construction"), along, [y if y <= top else None for _, y, _ in case.cost_curve], "curve"),
        *(Series(name, [at], [y], "points") for name, (at, y) in marks.items()),
    ]
    note = say("For {case}.", case=names.place(case)) if several else ""
    if any(y > top for _, y in expected):
        note = paragraph(note, say("Costs above {cost} are not drawn.", cost=shown(float(top))))
    return Chart(
        name=say("cost curve"),
        title=say("Cost against {x}", x=names.inline(key)),
        x_title=names.heading(key),
        y_title=say("Cost, at present value"),
        series=series,
        levels=[] if limit is None else [Level(say("Life-safety limit"), limit, vertical=True)],
        note=note,
    )


def _figures(verdicts: Verdicts, cases: list[Case]) -> list[Block]:
    names, key = verdicts.names, verdicts.results.parameter or ""
    space, figures = SpaceShape(cases, names, without=key), list[Block]()
    if len(cases) > 1:
        betas = Quantity.beta(cases)
        solutions = Quantity.of(
            say("{what} of least cost", what=names.name(key)), names.heading(key), [x.solution for x in cases]
        )
        figures += [*Charts(space, betas, verdicts).all()[:2], *Charts(space, solutions, verdicts).all()[:2]]
    return [
        *figures,
        *search_curves(verdicts, space),
        *insight.sensitivities(space, names, cases[0]),
    ]


def _scenario_figures(results: Results) -> Iterator[scenarios.ScenarioFigure]:
    for key in ("expected_cost", "life_safety_limit"):
        yield from scenarios.extremes(say(_VALUE_NAMES[key]), AllCases(results).value(key))


PRESENTATION = Presentation(
    title=message("Design of least cost"),
    answer=answer,
    exhibits=exhibits,
    scenario_figures=_scenario_figures,
    reported_name=message("{what} of least cost"),
    value_names=_VALUE_NAMES,
)
