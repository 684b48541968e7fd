"""The answer of the analysis `inverse`: the value of a parameter that meets the target."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reports.answers.answer import Answer, Exhibits, Presentation, ScheduleAdditions
from reports.language import plural, say
from reports.parts import insight, schedule
from reports.parts.all_cases import Rows
from reports.parts.charts import MOST_BARS, MOST_CURVES, Charts
from reports.parts.facts import code_facts, index_facts, member_values
from reports.parts.groups import drawings, per_group
from reports.parts.series import Quantity, lines, spaced
from reports.parts.space_shape import SpaceShape
from reports.parts.verdicts import BELOW, FAILED, MEETS, NO_TARGET, OPEN, Verdicts
from reports.parts.words import Names, against, number_cell, paragraph, some_of
from reports.records.message import message
from reports.records.results import Case, Mode, Results
from reports.render.document import Bars, Block, Chart, Column, Fact, Series, Table
from reports.render.live import fixed

_MOST_SOLUTIONS = 25


def answer(results: Results) -> Answer:
    verdicts, names, key = Verdicts(results), Names(results), results.parameter or ""
    solutions = verdicts.all.field("solution")
    solved = np.argsort(solutions, kind="stable")[: np.count_nonzero(~np.isnan(solutions))]
    ends = results.pick([*solved[:1], *solved[-1:]])
    what, goal = names.inline(key), _goal(verdicts)
    subject = what if what != names.name(key) else say("value of {symbol}", symbol=what)
    said, facts = {"subject": subject, "goal": goal}, []
    if not ends:
        sentence = say("No {subject} in the range searched gives exactly {goal}.", **said)
    elif results.size == 1:
        sentence = say(
            "The {subject} that gives {goal} is {value}.", value=names.amount(key, ends[0].solution), **said
        )
        facts = [Fact(names.heading(key), number_cell(ends[0].solution)), *index_facts(ends[0], names)]
        if (critical := ends[0].values.get(f"critical_{key}")) is not None:
            label = names.heading(key, names.name(f"critical_{key}"))
            facts.insert(1, Fact(label, number_cell(critical), say("By the code's check.")))
    else:
        low, high = (names.amount(key, case.solution) for case in ends)
        sentence = (
            plural(
                "The {subject} that gives {goal} is {low} in {n} case.",
                "The {subject} that gives {goal} is {low} in {n} cases.",
                len(solved),
                low=low,
                **said,
            )
            if low == high
            else say(
                "The {subject} that gives {goal} runs from {low} to {high} over {n} cases.",
                low=low,
                high=high,
                n=len(solved),
                **said,
            )
        )
        extremes = (say("Least {what}", what=what), ends[0]), (say("Greatest {what}", what=what), ends[1])
        facts = [
            Fact(names.heading(key, end), number_cell(x.solution), names.place(x))
            for end, x in extremes
            if low != high
        ]
    return Answer(
        sentence=paragraph(sentence, *_unsolved(verdicts, np.flatnonzero(np.isnan(solutions)))),
        verdict=verdicts.banner(),
        facts=[*verdicts.facts(), *facts, *code_facts(verdicts)],
        digest=schedule.short_list(
            verdicts, lambda cases: [*_solution_columns(verdicts, cases), *verdicts.short_columns(cases)]
        ),
    )


def _goal(verdicts: Verdicts) -> str:
    """The target inside a sentence."""
    target = next(iter(verdicts.targets.values()))
    return (
        say("the target") if verdicts.several or target is None else str(verdicts.goal(fixed(target)).value)
    )


def exhibits(results: Results, *, with_modes: bool = True) -> Exhibits:
    """`with_modes` adds the charts of the modes, which suit a search for all of them together."""
    verdicts, names, cases = Verdicts(results), Names(results), results.cases
    figures = per_group(verdicts, lambda of_group: _figures(verdicts, of_group, _goal(verdicts), with_modes))
    pictures = drawings(verdicts)
    figures = [*figures[:1], *pictures, *figures[1:]] if len(cases) == 1 else [*figures, *pictures]
    figured = member_values(cases[0], names) if len(cases) == 1 else []
    return Exhibits(
        main=[*figures[:1], *_solutions(verdicts), *figured],
        details=figures[1:],
        method=[
            say(
                "For each case, {parameter} is varied until the case just meets its target. The checks, β "
                "and sensitivities are those at the value found. Changing the target's cell does not search "
                "again.",
                parameter=names.inline(results.parameter or ""),
            )
        ],
    )


def _unsolved(verdicts: Verdicts, rows: Rows) -> list[str]:
    """Why cases have no solution, which may be good news."""
    tally = verdicts.tally(rows)
    reasons = {
        MEETS: say("every value in the range exceeds the target"),
        BELOW: say("the target is out of reach"),
        NO_TARGET: say("the target sets no requirement"),
        OPEN: say("the answer is undecided"),
        FAILED: say("the search failed"),
    }
    return [
        say("Here {reason}.", reason=reason)
        if verdicts.results.size == 1
        else plural("In {n} case {reason}.", "In {n} cases {reason}.", tally[verdict], reason=reason)
        for verdict, reason in reasons.items()
        if tally[verdict]
    ]


def _figures(verdicts: Verdicts, cases: list[Case], goal: str, with_modes: bool) -> list[Block]:
    names, key = verdicts.names, verdicts.results.parameter or ""
    space = SpaceShape(cases, names, without=key)
    quantity = Quantity.of(
        say("{what} for {goal}", what=names.name(key), goal=goal),
        names.heading(key),
        [case.solution for case in cases],
    )
    figures: list[Block] = []
    changed = [case for case in cases if key in case.inputs and case.solution is not None]
    if 0 < len(changed) <= MOST_BARS and not space.x:
        figures.append(_given_and_found(changed, key, names, quantity.name))
    elif len(cases) > 1:
        figures += [
            replace(each, name=each.name.replace(quantity.name, names.name(key)))
            for each in Charts(space, quantity, verdicts).all()
        ]
    figures += search_curves(verdicts, space)
    first = next((case for case in cases if case.solution is not None), cases[0])
    if with_modes:
        levels = verdicts.levels(first.group) if verdicts.of_beta else []
        figures += insight.modes(space, names, first, levels)
        figures += insight.shares(space, verdicts, verdicts.results.target_quantity)
    return [*figures, *insight.sensitivities(space, names, first)]


def search_curves(verdicts: Verdicts, space: SpaceShape) -> list[Chart]:
    """How β, or the share aimed at, runs across the range searched, and where it meets the target."""
    names, key = verdicts.names, verdicts.results.parameter or ""
    levels = verdicts.levels(space.cases[0].group)
    every = [case for case in space.cases if case.curve]
    cases = [every[n] for n in spaced(len(every), MOST_CURVES)]
    if not cases:
        return []
    curves, solutions = [], []
    for case in cases:
        points = dict(case.curve)
        if case.solution is not None and isinstance(y := verdicts.achieved(case).value, float):
            points[case.solution] = y
            solutions.append((case.solution, y))
        x = sorted(points)
        if verdicts.of_beta:
            quantity = Quantity.beta([Mode(beta=points[each]) for each in x], levels)
        else:
            quantity = Quantity.share(names, verdicts.results.target_quantity, [points[each] for each in x])
        curves.append((names.case(case) if len(cases) > 1 else quantity.name, x, quantity, np.arange(len(x))))
    series = [replace(x, style="curve") if x.style == "line" else x for x in lines(curves)]
    if solutions:
        series.append(
            Series(say("Solution"), [x for x, _ in solutions], [y for _, y in solutions], "points", colour=0)
        )
    note = some_of(len(cases), len(space.cases))
    if verdicts.results.method == "monte-carlo":
        note = paragraph(
            note, say("Far from the target, where the samples all agree, a point is only a bound.")
        )
    title = against(quantity.name, names.inline(key))
    chart = Chart(
        name=title,
        title=title,
        x_title=names.heading(key),
        y_title=quantity.heading,
        series=series,
        levels=levels,
        note=note,
    )
    return [chart]


def _given_and_found(cases: list[Case], key: str, names: Names, heading: str) -> Bars:
    return Bars(
        name=say("{what} by case", what=names.name(key)),
        title=heading,
        categories=[*map(names.case, cases)],
        series={
            say("Given"): [case.inputs[key] for case in cases],
            say("Found"): [case.solution for case in cases],
        },
        y_title=names.heading(key),
    )


def _solutions(verdicts: Verdicts) -> list[Table]:
    cases = list(verdicts.results.cases)
    if not 1 < len(cases) <= _MOST_SOLUTIONS or len(verdicts.results.schedule or ()) == len(cases):
        return []
    columns = [
        *schedule.identity(cases, verdicts),
        *_solution_columns(verdicts, cases),
        *verdicts.columns(cases),
    ]
    all_solved = all(case.solution is not None for case in cases)
    note = "" if all_solved else say("Without a solution, the figures are those nearest the target.")
    return [Table(say("Solutions"), columns, note)]


def _solution_columns(verdicts: Verdicts, cases: list[Case]) -> list[Column]:
    """The value of the parameter that each case was given, if any, and the value that was found."""
    names, key, columns = verdicts.names, verdicts.results.parameter or "", []
    if any(key in case.inputs for case in cases):
        heading = names.heading(key, say("{what} given", what=names.name(key)))
        columns.append(Column(heading, [case.inputs.get(key) for case in cases]))
    solutions = [say("none") if case.solution is None else case.solution for case in cases]
    return [*columns, Column(names.heading(key, say("{what} found", what=names.name(key))), solutions)]


def _in_schedule(results: Results, members: Sequence[str]) -> ScheduleAdditions:
    """The most demanding solution of each member."""
    verdicts = Verdicts(results)
    return ScheduleAdditions(
        columns=_solution_columns(verdicts, results.pick(verdicts.all.governing(members)))
    )


PRESENTATION = Presentation(
    title=message("Design for a target"),
    answer=answer,
    exhibits=exhibits,
    schedule=_in_schedule,
    solved_for_target=True,
)
