"""The answer of the analysis `cost`: the design that pays, and whether society accepts it."""

from collections.abc import Iterator, Sequence
from functools import partial

from reports.answers.answer import Answer, Presentation
from reports.answers.inverse import search_curves
from reports.language import message, plural, say
from reports.parts import breakdown, insight, scenarios, schedule, words
from reports.parts.charts import Charts
from reports.parts.facts import code_facts
from reports.parts.groups import drawings, per_group
from reports.parts.layout import Layout
from reports.parts.series import Quantity, spaced
from reports.parts.verdicts import Verdicts
from reports.parts.words import INDEX, Names, number_cell, paragraph
from reports.records.results import Case, Results, beta_or_bound
from reports.render.document import Block, Cell, Chart, Column, Fact, Level, Series, Table, Text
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


def cost(results: Results) -> Answer:
    verdicts, names, key = Verdicts(results), Names(results), results.parameter or ""
    solved = [case for case in results.cases if case.solution is not None]
    if not solved:
        return Answer(sentence=sentence(results), facts=verdicts.facts())
    several = len(results.cases) > 1
    curves = [_curve(solved[n], key, names, several) for n in spaced(len(solved), _MOST_CURVES)]
    facts = [] if several else _facts(solved[0], key, names)
    figures = per_group(verdicts, partial(_figures, verdicts))
    return Answer(
        sentence=sentence(results),
        verdict=banner(results),
        facts=[*facts, *verdicts.facts(), *code_facts(results)],
        main=[curves[0], *(solutions(verdicts) if several else ()), *breakdown.main_maps(verdicts)],
        details=[*curves[1:], *figures, *drawings(verdicts)],
        method=[say(_COST), say(_LIFE_SAFETY)] if "governs" in solved[0].values else [say(_COST)],
    )


def sentence(results: Results) -> str:
    names, key = Names(results), results.parameter or ""
    solved = [case for case in results.cases if case.solution is not None]
    if not solved:
        return say("No least cost could be found: the warnings say why.")

    def span(figures: Sequence[float | None], unit: str) -> str:
        known = [each for each in figures if each is not None]
        return words.span(names.amount(unit, min(known)), names.amount(unit, max(known)))

    betas = words.span(*(shown(words.index(end(solved, key=_beta))) for end in (min, max)))
    said = {"what": names.inline(key), "value": span([x.solution for x in solved], key), "beta": betas}
    text = say("The expected cost is least at {what} = {value}, where β is {beta}.", **said)
    if len(results.cases) > 1:
        text = plural(
            "The expected cost is least at {what} = {value} over {n} case, where β is {beta}.",
            "The expected cost is least at {what} = {value} over {n} cases, where β is {beta}.",
            len(solved),
            **said,
        )
    if any(limits := [case.values.get("life_safety_limit") for case in solved]):
        text = paragraph(text, say("The life-safety limit is {value}.", value=span(limits, key)))
    return text


def _beta(case: Case) -> float:
    return beta_or_bound(case) or 0.0


def banner(results: Results) -> Text | None:
    """Which of the two governs."""
    found = [
        case.values["governs"]
        for case in results.cases
        if case.solution is not None and "governs" in case.values
    ]
    if not found:
        return None
    if not (unsafe := found.count("life safety")):
        line = say("Cost governs: the design that pays is safe enough for society.")
    else:
        line = plural(
            "Life safety governs: the design that pays is less safe than society accepts.",
            "Life safety governs in {unsafe} of {n} cases: the design that pays is less safe than society "
            "accepts.",
            len(found),
            unsafe=unsafe,
        )
    return Text(line, "banner", {opening(line): "unsure" if unsafe else "good"})


def _facts(case: Case, key: str, names: Names) -> list[Fact]:
    values = case.values
    facts = [
        Fact(
            names.heading(key, say("{what} of least cost", what=names.name(key))), number_cell(case.solution)
        ),
        Fact(say("β there"), words.index(case), say("The target that pays.")),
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
            Fact(say("β at the limit"), Cell(values["life_safety_beta"], INDEX)),
            Fact(say("Expected cost at the limit"), number_cell(values["life_safety_cost"])),
        ]
    return facts


def solutions(verdicts: Verdicts) -> list[Table]:
    results = verdicts.results
    cases = [results.cases[n] for n in spaced(len(results.cases), _MOST_SOLUTIONS)]
    names, key = verdicts.names, results.parameter or ""

    def values(name: str) -> list[float | str | None]:
        return [case.values.get(name) for case in cases]

    columns = [
        *schedule.identity(cases, verdicts),
        Column(names.heading(key), [case.solution for case in cases]),
        Column("β", [*map(words.index, cases)]),
        Column(say("Expected cost"), values("expected_cost")),
        Column(names.heading(key, say("Life-safety limit")), values("life_safety_limit")),
        Column(say("β at the limit"), values("life_safety_beta"), INDEX),
        Column(say("Governs"), [*map(names.value, values("governs"))]),
    ]
    return [Table(say("The least cost"), columns, words.some_of(len(cases), len(results.cases)))]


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
    layout, figures = Layout(cases, names, without=key), list[Block]()
    if len(cases) > 1:
        betas = Quantity.beta(cases)
        found = Quantity.of(
            say("{what} of least cost", what=names.name(key)), names.heading(key), [x.solution for x in cases]
        )
        figures += [*Charts(layout, betas, verdicts).all()[:2], *Charts(layout, found, verdicts).all()[:2]]
    return [
        *figures,
        *search_curves(verdicts, layout),
        *insight.sensitivities(layout, names, cases[0]),
    ]


def _scenario_figures(results: Results) -> Iterator[tuple[str, Cell]]:
    for key in ("expected_cost", "life_safety_limit"):
        values = results.of_each(lambda case, key=key: case.values.get(key))  # type: ignore[misc]
        yield from scenarios.extremes(say(_VALUE_NAMES[key]), values)


PRESENTATION = Presentation(
    title=message("Design of least cost"),
    answer=cost,
    scenario_figures=_scenario_figures,
    reported_name=message("{what} of least cost"),
    value_names=_VALUE_NAMES,
)
