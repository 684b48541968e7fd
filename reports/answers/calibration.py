"""The answer of a calibration: the factors, and what they do to β and to the material needed."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from reports.answers.answer import Answer, Exhibits, Presentation
from reports.language import number, plural, say
from reports.parts import before_after, breakdown, factor_sensitivity, schedule
from reports.parts.before_after import PRESENT
from reports.parts.facts import code_facts
from reports.parts.groups import MOST_GROUPS, drawings, per_group
from reports.parts.space_shape import SpaceShape, by_group
from reports.parts.verdicts import SPREAD, Verdicts
from reports.parts.words import CHANGE, INDEX, Names, factor_format
from reports.records.message import message
from reports.records.results import Results, Spread
from reports.render.document import Bars, Block, Cell, Column, Fact, Listing, OfBeta, Table, Text
from reports.render.live import Live, banner, fixed, opening, sentence

_NEAR = 0.1
"""A mean β this close to the target is on it."""
_MOST_CHANGES = 3
_OPTIMAL, _ROUNDED = message("Optimal"), message("Rounded")
_OBJECTIVES = {
    "least-squares": message("the weighted mean of (β − target)²"),
    "lind": message("Lind's measure, which punishes a shortfall in β more than an excess"),
    "log-pf": message("the weighted mean square difference between the logarithms of pf and of its target"),
}


def answer(results: Results) -> Answer:
    verdicts, names = Verdicts(results), Names(results)
    proposed, before, after = results.factors_rounded or results.factors, results.before, results.after
    failing = code_facts(verdicts) if verdicts.all.checks.failures.any() else []
    if not proposed or after is None:
        incomplete = say("Incomplete: the warnings name the cases at fault.")
        return Answer(
            sentence=say(
                "No factors are proposed: not every case could be solved, and none may be left out."
            ),
            verdict=Text(incomplete, "banner", {opening(incomplete): "unsure"}),
            facts=[*verdicts.facts(), *failing],
        )
    with_proposed = plural(
        "With {factors}, β over the {n} case lies {range}",
        "With {factors}, β over the {n} cases lies {range}",
        results.size,
        factors=names.factors(proposed),
        range=_range(after),
    )
    lead = (
        say("{found}; the present factors leave it {range}.", found=with_proposed, range=_range(before))
        if before
        else f"{with_proposed}."
    )
    return Answer(
        sentence=lead,
        verdict=_banner(verdicts, after),
        facts=[*verdicts.facts(), *_index_facts(before, after), *_resistance_facts(results), *failing],
        digest=[_short_factors(results), _spreads(verdicts), *breakdown.main_maps(verdicts)[-1:]],
    )


def exhibits(results: Results) -> Exhibits:
    verdicts, names, after = Verdicts(results), Names(results), results.after
    if not results.factors or after is None:
        return Exhibits(main=[_factors(results)] if results.bounds else [])
    spaces = {
        name: SpaceShape(cases, names, ["load_ratio"]) for name, cases in by_group(results.cases).items()
    }
    figures = before_after.overview(verdicts, spaces)
    if len(results.cases) >= 10:
        figures.append(before_after.spread_chart(verdicts))
    figures.append(_factor_bars(results))
    worst = schedule.governing(
        verdicts, say("Worst cases under the proposed factors"), OfBeta(say("β at present"))
    )
    main: list[Block] = [_factors(results), figures[0]]
    details: list[Block] = [*worst, *figures[1:]]
    if len(spaces) == 1:
        main.append(_spreads(verdicts))
    else:
        details.insert(0, _spreads(verdicts))
    details += per_group(verdicts, lambda cases: before_after.group_figures(verdicts, spaces[cases[0].group]))
    return Exhibits(
        main=[*main, *breakdown.main_maps(verdicts), *factor_sensitivity.tornadoes(results)[:1]],
        details=[*details, *drawings(verdicts)],
        sheets=[
            *factor_sensitivity.sheet(results),
            *([_groups(verdicts, after)] if verdicts.several else []),
        ],
        method=_method(results),
    )


def _index_facts(before: Spread | None, after: Spread) -> Iterator[Fact]:
    labels = {
        "beta_mean": OfBeta(say("Weighted mean β")),
        "beta_min": OfBeta(say("Least β")),
        "beta_std": OfBeta(say("Deviation of β")),
    }
    for field, label in labels.items():
        note = say("{beta:.2f} at present.", beta=getattr(before, field)) if before else ""
        yield Fact(label, Cell(getattr(after, field), INDEX), note)


def _resistance_facts(results: Results) -> Iterator[Fact]:
    """For each of a few groups, or else for all together."""
    changes = {group.name: (group.resistance_change, group.material_note) for group in results.groups}
    if len(changes) > _MOST_CHANGES and results.resistance_change is not None:
        changes = {"": (results.resistance_change, "")}
    for name, (change, note) in list(changes.items())[:MOST_GROUPS]:
        label = say("Required resistance") + (f", {name}" if name else "")
        if change is not None:
            usual = say("Mean change, a measure of the material needed.")
            yield Fact(label, Cell(change, CHANGE), say(note) if note else usual)
        elif note:
            yield Fact(label, Cell("–"), say(note))


def _range(spread: Spread) -> str:
    low, high = number(spread.beta_min, ".2f"), number(spread.beta_max, ".2f")
    return say("at {beta}", beta=low) if low == high else say("between {low} and {high}", low=low, high=high)


def _means(verdicts: Verdicts, after: Spread) -> dict[str, float]:
    """The mean β that is held against each target's cell."""
    if verdicts.several and verdicts.by_option:
        betas, weights = verdicts.all.beta, verdicts.all.field("weight")
        return {
            name: float(np.average(betas[rows], weights=weights[rows] if weights[rows].any() else None))
            for name, rows in verdicts.rows.items()
        }
    groups = verdicts.results.groups
    means = {group.name: group.after.beta_mean for group in groups if group.after and verdicts.several}
    return means or {next(iter(verdicts.targets)): after.beta_mean}


def _gaps(verdicts: Verdicts, after: Spread) -> list[Cell]:
    return [
        Cell(round(mean - (verdicts.target(group) or 0), 9), "", f"ROUND({mean!r}-{verdicts.cell(group)},9)")
        for group, mean in _means(verdicts, after).items()
    ]


def _groups(verdicts: Verdicts, after: Spread) -> Listing:
    """What the banner reads, so that its formula does not grow with the groups."""
    means = _means(verdicts, after)
    if verdicts.by_option:
        sheet, heading, title = say("Targets"), say("Option"), say("Each option against its target")
    else:
        sheet, heading, title = say("Groups"), say("Group"), say("Each group against its target")
    columns = [
        Column(heading, list(means), holds="groups"),
        Column(OfBeta(say("Weighted mean β")), list(means.values()), INDEX),
        Column(say("Target"), [*map(verdicts.echo, means)], INDEX),
        Column(say("Mean less target"), _gaps(verdicts, after), INDEX, "group_gap"),
    ]
    return Listing(sheet, Table(title, columns, say("Under the proposed factors.")))


def _banner(verdicts: Verdicts, after: Spread) -> Text:
    """Judges the mean, since a fitted set of factors leaves cases on both sides of the target."""
    cells = _gaps(verdicts, after)
    gaps = np.array([cell.value for cell in cells])
    live = "group_gap" if verdicts.several else cells[0].formula
    if verdicts.several and verdicts.by_option:
        under = say("Below target: the mean β of an option is more than {near} under its target.")
        over = say("Above target: no option falls short, and one is more than {near} over its target.")
        on = say("On target: the mean β of every option is within {near} of its target.")
    elif verdicts.several:
        under = say("Below target: the mean β of a group is more than {near} under its target.")
        over = say("Above target: no group falls short, and one is more than {near} over its target.")
        on = say("On target: the mean β of every group is within {near} of its target.")
    else:
        under = say("Below target: the weighted mean β is {mean} against a target of {target}.")
        over = say("Above target: the weighted mean β is {mean} against a target of {target}.")
        on = say("On target: the weighted mean β is {mean} against a target of {target}.")
    target = fixed(verdicts.target(next(iter(verdicts.targets))), "target")
    said = partial(sentence, near=_NEAR, mean=fixed(after.beta_mean), target=target)
    return banner(
        (Live(min(gaps) < -_NEAR, f"MIN({live})<-{_NEAR}"), "bad", said(under)),
        (Live(max(gaps) > _NEAR, f"MAX({live})>{_NEAR}"), "good", said(over)),
        otherwise=("good", said(on)),
    )


def _sets(results: Results) -> dict[str, list[float | None]]:
    """The present, optimal and rounded values of the free factors, as far as there are any."""
    sets: dict[str, Mapping[str, float | None] | None] = {say(PRESENT): results.factors_present}
    if None in (results.factors_present or {}).values() and len(results.groups) <= 3:
        sets = {f"{say(PRESENT)}, {group.name}": group.factors_present for group in results.groups}
    sets |= {say(_OPTIMAL): results.factors, say(_ROUNDED): results.factors_rounded}
    return {name: [*map(each.get, _free(results))] for name, each in sets.items() if each}


def _free(results: Results) -> list[str]:
    return list(results.factors or results.bounds or {})


def _factors(results: Results) -> Table:
    free, bounds, names = _free(results), results.bounds or {}, Names(results)
    meanings = [names.meaning(each.partition(":")[0]) for each in free]
    columns = [
        Column(say("Factor"), [*map(names.name, free)]),
        Column(say("Meaning"), meanings) if all(meanings) else Column(say("Name in the study"), free),
    ]
    for heading, values in _sets(results).items():
        lacking = say("see Inputs") if heading == say(PRESENT) else "–"
        shown_values = [lacking if value is None else value for value in values]
        columns.append(
            Column(heading, shown_values, "0.000" if heading == say(_OPTIMAL) else factor_format(values))
        )
    for end, heading in enumerate((say("Lower bound"), say("Upper bound")) if bounds else ()):
        ends = [bounds[name][end] for name in free]
        columns.append(Column(heading, ends, factor_format(ends)))
    return Table(say("Partial factors"), columns)


def _short_factors(results: Results) -> Table:
    """The factors by their keys, with the assumptions that would move them."""
    free, names = _free(results), Names(results)
    present = [
        [group.factors_present[key] for group in results.groups if key in group.factors_present]
        for key in free
    ]
    columns = [
        Column(say("Factor"), free),
        Column(
            say(PRESENT),
            [
                " / ".join(dict.fromkeys(number(x, ".3f") for x in values)) or say("varies")
                for values in present
            ],
        ),
        Column(say(_OPTIMAL), [*map((results.factors or {}).get, free)], "0.000"),
        Column(say(_ROUNDED), [*map((results.factors_rounded or {}).get, free)], "0.000"),
    ]
    if results.sensitivity:
        columns += factor_sensitivity.short_columns(results.sensitivity, free, names)
    return Table(say("Partial factors"), columns)


def _factor_bars(results: Results) -> Bars:
    names = [*map(Names(results).name, _free(results))]
    return Bars(
        name=say("factors"),
        title=say("Partial factors"),
        categories=names,
        series=_sets(results),
        y_title=say("Factor"),
    )


def _spreads(verdicts: Verdicts) -> Table:
    results = verdicts.results
    several, proposed = len(results.groups) > 1, _ROUNDED if results.factors_rounded else _OPTIMAL
    change = None if several or not results.groups else results.groups[0].resistance_change
    rows: list[tuple[str, str, Spread | None, float | None]] = [(say("All"), PRESENT, results.before, None)]
    if results.factors_rounded:
        rows.append((say("All"), _OPTIMAL, results.optimum, None))
    rows.append((say("All"), proposed, results.after, change))
    for group in results.groups if several else ():
        rows.append((group.name, PRESENT, group.before, None))
        rows.append((group.name, proposed, group.after, group.resistance_change))
    groups, states, spreads, changes = zip(*(row for row in rows if row[2]), strict=True)
    fields = {
        say("Least"): "beta_min",
        say("Mean"): "beta_mean",
        say("Greatest"): "beta_max",
        say("Deviation"): "beta_std",
    }
    columns = [
        Column(say("Factors"), [*map(say, states)]),
        *(Column(heading, [getattr(x, field) for x in spreads], INDEX) for heading, field in fields.items()),
        Column(say("Objective"), [x.objective for x in spreads], "0.0000"),
        Column(say("Required resistance"), changes, CHANGE),
    ]
    if several:
        columns.insert(0, Column(say("Group"), groups, holds="groups"))
    return Table(OfBeta(say("Spread of β")), columns, say("The mean and the deviation are weighted."))


def _method(results: Results) -> list[str]:
    objective = (
        say(_OBJECTIVES[results.objective]) if results.objective in _OBJECTIVES else say("the objective")
    )
    sentences = [
        say(
            "Each case is designed so that it just meets the code under the factors on trial. Within their "
            "bounds, the free factors minimise {objective}; the others keep their values.",
            objective=objective,
        )
    ]
    if results.beta_floor is not None:
        sentences.append(say("No case may fall below β = {beta:.2f}.", beta=results.beta_floor))
    if results.factors_rounded:
        sentences.append(
            say("The rounded factors are the best of the rounded sets next to the optimum, solved afresh.")
        )
    verdict = say(
        "Fitted factors leave cases on both sides of the target, so the verdict on the first sheet is on the "
        "weighted mean β: within {near} of the target is on it. A single case is near the target down to "
        "{spread} under it, but never under a floor. Changing the target's cell does not calibrate again.",
        near=_NEAR,
        spread=SPREAD,
    )
    return [*sentences, verdict]


PRESENTATION = Presentation(
    title=message("Calibration of partial factors"),
    answer=answer,
    exhibits=exhibits,
    beta_scatters=True,
    proposes_factors=True,
)
