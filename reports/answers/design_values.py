"""The answer of the analysis `design-values`: the factors and ψ that the design points imply."""

from collections import defaultdict
from dataclasses import replace
from operator import attrgetter

import numpy as np

from reports.answers import inverse
from reports.answers.answer import Answer, Exhibits, Presentation
from reports.language import say
from reports.parts import insight, words
from reports.parts.groups import per_group
from reports.parts.schedule import MOST_ROWS, stored_identity
from reports.parts.space_shape import SpaceShape
from reports.parts.verdicts import Verdicts
from reports.parts.words import INDEX, Names, paragraph
from reports.records.message import message
from reports.records.results import Case, Mode, Results
from reports.render.document import Bars, Block, Column, Listing, OfBeta, Table

_ByMode = dict[str, dict[str, float]]
"""A figure for each mode, and then for each variable."""
_MEANING = message("A factor is the design value over the nominal value.")


def answer(results: Results) -> Answer:
    """The inverse search's answer, led by the factors that its design points imply."""
    searched, names, factors = inverse.answer(results), Names(results), _means(results, "factors")
    if not factors:
        return searched
    said = [
        say("{factor:.2f} on {variable}", factor=_headline(name, factors), variable=names.inline(name))
        for name in _variables(factors)[:4]
    ]
    if results.size == 1:
        lead = say("The design point gives partial factors of {factors}.", factors=words.listed(said))
    else:
        lead = say(
            "On average the design points give partial factors of {factors}.", factors=words.listed(said)
        )
    digest = [_table(results, factors), *searched.digest]
    return replace(searched, sentence=paragraph(lead, searched.sentence), digest=digest)


def _variables(factors: _ByMode) -> list[str]:
    """The variables, those whose factors are furthest from 1 first."""
    return sorted(words.keys(factors.values()), key=lambda name: -_departure(_headline(name, factors) or 1.0))


def _mean_note(results: Results) -> str:
    if results.size == 1:
        return ""
    return say(
        "Each is the weighted mean over the {n} cases, which are on the sheet Design values.", n=results.size
    )


def _table(results: Results, factors: _ByMode) -> Table:
    names, variables = Names(results), _variables(factors)
    columns = [Column(say("Variable"), [*map(names.title, variables)])]
    for what, by_mode in ((say("Factor"), factors), ("ψ", _means(results, "psi"))):
        for mode, by_variable in list(by_mode.items())[:4]:
            heading = _mode_heading(what, mode, factors, names)
            columns.append(Column(heading, [*map(by_variable.get, variables)], "0.000"))
    return Table(say("Partial factors"), columns, paragraph(say(_MEANING), _mean_note(results)))


def exhibits(results: Results) -> Exhibits:
    searched, factors = inverse.exhibits(results, with_modes=False), _means(results, "factors")
    if not factors:
        return searched
    verdicts, names, variables = Verdicts(results), Names(results), _variables(factors)
    bars = Bars(
        name=say("design values"),
        title=say("Design value over nominal value"),
        categories=[*map(names.title, variables[:12])],
        series={
            _mode_heading(say("Factor"), m, factors, names): [*map(x.get, variables[:12])]
            for m, x in factors.items()
        },
        y_title=say("Partial factor"),
        note=_mean_note(results),
    )

    def charts(cases: list[Case]) -> list[Block]:
        space, blocks = SpaceShape(cases, names, ["load_ratio"]), list[Block]()
        for mode in list(factors)[:4]:
            figures = [
                each.factors
                | {say("ψ of {load}", load=names.inline(name)): x for name, x in each.psi.items()}
                for each in (case.modes.get(mode, Mode()) for case in cases)
            ]
            heading = _mode_heading(say("Factors"), mode, factors, names)
            blocks += insight.along(space, names, heading, say("Partial factor"), figures)
        return blocks

    return Exhibits(
        main=[_table(results, factors), bars],
        details=[*per_group(verdicts, charts), *searched.main, *searched.details],
        sheets=[_listing(verdicts, variables)],
        method=[
            say(
                "For each load combination, {parameter} is varied until β meets the target. A variable's "
                "factor is then its value at the design point over its nominal value, so that of a strength "
                "is below 1. ψ is a load's factor where it accompanies over its factor where it leads.",
                parameter=names.inline(results.parameter or ""),
            )
        ],
    )


def _headline(variable: str, factors: _ByMode) -> float:
    """The factor that a code would print: a load's where it leads, and any other's furthest from 1."""
    in_modes = [each[variable] for each in factors.values() if variable in each]
    return factors.get(variable, {}).get(variable) or max(in_modes, key=_departure)


def _departure(factor: float) -> float:
    return abs(factor - 1)


def _mode_heading(what: str, mode: str, modes: _ByMode, names: Names) -> str:
    if len(modes) == 1:
        return what
    name = names.inline(mode)
    return (
        say("{what}, {load} leading", what=what, load=name)
        if mode in modes.get(mode, {})
        else f"{what}, {name}"
    )


def _means(results: Results, field: str) -> _ByMode:
    """By mode and variable, the weighted mean over the cases of a mode's `factors` or `psi`."""
    weighted: dict[str, dict[str, list[tuple[float, float]]]] = defaultdict(lambda: defaultdict(list))
    for modes, weight in zip(
        results.of_each(attrgetter("modes")), results.of_each(attrgetter("weight")), strict=True
    ):
        for name, mode in modes.items():
            for variable, factor in getattr(mode, field).items():
                if factor is not None and weight > 0:
                    weighted[name][variable].append((factor, weight))
    return {
        mode: {
            name: float(np.average([x for x, _ in each], weights=[w for _, w in each]))
            for name, each in by.items()
        }
        for mode, by in weighted.items()
    }


def _listing(verdicts: Verdicts, variables: list[str]) -> Listing:
    names = verdicts.names
    every = [(case, name, mode) for case in verdicts.listed for name, mode in case.modes.items()]
    rows = every[:MOST_ROWS]
    modes = [mode for _, _, mode in rows]
    columns = [
        *stored_identity([case for case, _, _ in rows], verdicts),
        Column(say("Mode or leading load"), [names.name(name) for _, name, _ in rows]),
        Column(names.heading(verdicts.results.parameter or ""), [mode.solution for mode in modes]),
        Column(OfBeta("β"), [*map(words.index, modes)], INDEX),
    ]
    for name in variables[:30]:
        heading = say("Factor on {variable}", variable=names.inline(name))
        columns.append(Column(heading, [mode.factors.get(name) for mode in modes], "0.000"))
    for name in words.keys(mode.psi for mode in modes):
        heading = say("ψ of {load}", load=names.inline(name))
        columns.append(Column(heading, [mode.psi.get(name) for mode in modes], "0.000"))
    note = paragraph(say(_MEANING), verdicts.abridgement(len(rows), len(every)))
    return Listing(say("Design values"), Table(say("Design values"), columns, note))


PRESENTATION = Presentation(
    title=message("Partial factors from design values"),
    answer=answer,
    exhibits=exhibits,
    solved_for_target=True,
)
