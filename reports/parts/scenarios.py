"""Scenarios side by side: their factors, their spread of β and the material that they need."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from reports.language import number, say
from reports.parts import breakdown, words
from reports.parts.all_cases import Numbers
from reports.parts.charts import MOST_CURVES
from reports.parts.periods import Periods
from reports.parts.series import Quantity, caveats
from reports.parts.verdicts import Verdicts
from reports.parts.words import CHANGE, INDEX, Names, inline, number_cell, paragraph, scenario
from reports.records.results import Results
from reports.render.document import Bars, Block, Cell, Chart, Column, Figure, OfBeta, Series, Table
from reports.render.text import shown

_ACROSS = 5
_ALIKE = 0.005
"""Scenarios whose distances from the target differ by less than this do equally well."""
_SHARES = np.linspace(0, 1, 101)


class ScenarioFigure(NamedTuple):
    """One figure of a scenario, in the table that sets the scenarios side by side."""

    heading: str
    cell: Cell
    quantity: str = ""
    """What it is an extreme of, which titles the axis of a chart."""


def every(results: Results) -> list[Results]:
    return [results, *results.scenarios]


def proposed(results: Results) -> dict[str, float]:
    return results.factors_rounded or results.factors or {}


def distance(results: Results) -> float | None:
    """The weighted root mean square of β less its target, if every case has both."""
    verdicts = Verdicts(results)
    judged = results.presentation.beta_scatters and (
        results.factors or not results.presentation.proposes_factors
    )
    gaps = verdicts.all.beta.copy()
    for name, rows in verdicts.rows.items():
        target = verdicts.target(name)
        gaps[rows] -= np.nan if target is None else target
    if not (judged and verdicts.of_beta) or np.isnan(gaps).any():
        return None
    return math.sqrt(np.average(gaps**2, weights=results.of_each(attrgetter("weight"))))


def best(results: Results) -> Results | None:
    """The scenario nearest its target, or the first of those that are as near. Rival statistics are not for
    a committee to choose from, so among them there is none."""
    distances = [gap for gap in map(distance, every(results)) if gap is not None]
    if len(distances) <= len(results.scenarios) or any(
        _statistics(each) != _statistics(results) for each in results.scenarios
    ):
        return None
    return next(x for x, gap in zip(every(results), distances, strict=True) if gap < min(distances) + _ALIKE)


def _statistics(results: Results) -> list[object]:
    """What its study says of reality, at the top and in each group."""
    study = results.study or {}
    return [
        (part.get("variables"), {k: v for k, v in part.get("loads", {}).items() if k != "combination"})
        for part in (study, *study.get("group", ()))
    ]


def sentence(results: Results) -> str:
    n = len(every(results))
    if (chosen := best(results)) is None:
        return say("The study has {n} scenarios, set side by side below.", n=n)
    nearest, others = distance(chosen) or 0.0, [distance(x) or 0.0 for x in every(results) if x is not chosen]
    if max(others) < nearest + _ALIKE:
        return say(
            "Of the {n} scenarios, all keep β as near to its target, with a root mean square gap of "
            "{gap:.2f}.",
            n=n,
            gap=nearest,
        )
    text = say(
        "Of the {n} scenarios, “{name}” keeps β nearest to its target. The root mean square of the gap is "
        "{gap:.2f}, against {others} otherwise.",
        n=n,
        name=scenario(chosen.name),
        gap=nearest,
        others=words.span(number(min(others), ".2f"), number(max(others), ".2f")),
    )
    factors = Names(chosen).factors(proposed(chosen))
    return paragraph(text, say("Its factors are {factors}.", factors=factors) if factors else "")


def tables(results: Results) -> list[Table]:
    return [_figures(results), *_factors(every(results))]


def _figures(results: Results) -> Table:
    runs = every(results)
    columns = [Column(say("Scenario"), [scenario(each.name) for each in runs], holds="scenarios")]
    if len({each.target for each in runs}) > 1:
        columns.append(Column(say("Target"), [each.target for each in runs], INDEX))
    columns.append(
        Column(
            OfBeta(say("Mean β at present")), [x.before.beta_mean if x.before else None for x in runs], INDEX
        )
    )
    cells = [_cells(each) for each in runs]
    headings = words.keys(cells)
    columns += [Column(heading, [each.get(heading) for each in cells]) for heading in headings]
    notes = []
    if results.presentation.proposes_factors:
        notes.append(say("The other figures are under the proposed factors."))
    if say("Off target") in headings:
        notes.append(say("Off target is the weighted root mean square of β less its target."))
    if say("Material") in headings:
        text = say("Material is the change in required resistance from “{name}” as it stands.")
        notes.append(text.format(name=scenario(results.name)))
    notes.append(breakdown.caveat(*(each.summary for each in runs if each.summary)))
    return Table(
        say("The scenarios side by side"),
        columns,
        paragraph(*notes),
        period=Periods(results).of_all_scenarios,
    )


def _answers(results: Results) -> Iterator[ScenarioFigure]:
    """The few figures that sum up any analysis."""
    key, summary = results.parameter, results.summary
    if key:
        yield from extremes(Names(results).heading(key), results.numbers(attrgetter("solution")))
    yield from results.presentation.scenario_figures(results)
    if summary and (key or results.size == 1):
        yield from extremes(
            OfBeta("β"), np.array([summary.beta_min, summary.beta_max])[: results.size], INDEX
        )
    elif summary:
        for heading, field in breakdown.FIELDS.items():
            yield ScenarioFigure(OfBeta(say(heading)), Cell(getattr(summary, field), INDEX), OfBeta("β"))
    if (gap := distance(results)) is not None:
        yield ScenarioFigure(say("Off target"), Cell(gap, INDEX))
    if results.resistance_change is not None:
        yield ScenarioFigure(say("Material"), Cell(results.resistance_change, CHANGE))


def _cells(results: Results) -> dict[str, Cell]:
    return {figure.heading: figure.cell for figure in _answers(results)}


def extremes(heading: str, values: Numbers, format: str = "") -> Iterator[ScenarioFigure]:
    """The least and the greatest of the values that are known, or the value of the only case."""
    known = values[~np.isnan(values)].tolist()
    if not known:
        return
    marked = OfBeta if isinstance(heading, OfBeta) else str
    what = inline(heading) if len(values) > 1 else heading
    ends = {say("Least {what}", what=what): min(known), say("Greatest {what}", what=what): max(known)}
    for name, value in (ends if len(values) > 1 else {heading: known[0]}).items():
        yield ScenarioFigure(
            marked(name), Cell(value, format) if format else number_cell(value), marked(what)
        )


def _factors(runs: list[Results]) -> Iterator[Table]:
    """Those that are calibrated anywhere, and the fixed ones in which the scenarios differ."""
    fixed, free = [*map(_fixed_factors, runs)], [*map(proposed, runs)]
    differing = [name for name in words.keys(fixed) if len({each.get(name) for each in fixed}) > 1]
    calibrated = words.keys(free)
    stems = list(dict.fromkeys(name.partition(":")[0] for name in calibrated))
    names = sorted(calibrated, key=lambda name: stems.index(name.partition(":")[0]))
    names += [name for name in differing if name not in stems]
    format = words.factor_format([value for each in free for value in each.values()])
    suffix, columns = " (" + say("fixed") + ")" if calibrated else "", []
    for run, proposal, kept in zip(runs, free, fixed, strict=True):
        marked = {name: text if text == say("varies") else text + suffix for name, text in kept.items()}
        columns.append(
            Column(scenario(run.name), [proposal.get(x, marked.get(x, "–")) for x in names], format)
        )
    for start in range(0, len(runs) if names else 0, _ACROSS):
        heading = say("Proposed factors") if calibrated else say("Factors that differ")
        yield Table(
            heading,
            [Column(say("Factor"), [*map(Names(runs[0]).name, names)]), *columns[start : start + _ACROSS]],
        )


def _fixed_factors(results: Results) -> dict[str, str]:
    settings: dict[str, dict[str, None]] = {}
    free = {name.partition(":")[0] for name in results.bounds or ()}
    inputs = set(results.of_each(lambda case: (case.group, *case.inputs)))
    for group in results.groups:
        varied = {key for name, *keys in inputs if name == group.name for key in keys}
        for each in (each for each in group.factors if each.name not in free):
            text = (
                say("varies") if each.name in varied else shown(each.value, words.factor_format([each.value]))
            )
            settings.setdefault(each.name, {})[text] = None
    return {name: " / ".join(texts) if len(texts) <= 3 else say("varies") for name, texts in settings.items()}


def chart(results: Results) -> list[Figure]:
    """The distribution of β under each; or bars of the first figure, where there is no spread to draw."""
    runs, verdicts = every(results), Verdicts(results)
    same_targets = len({x.target for x in runs}) == 1
    if any(group.option_targets for run in runs for group in run.groups):
        same_targets = all(Verdicts(run).targets == verdicts.targets for run in runs)
    levels = verdicts.all_levels() if verdicts.of_beta and same_targets else []
    spread = results.presentation.beta_scatters and all(each.summary for each in runs)
    if spread and len(results.cases) > 1 and len(runs) <= MOST_CURVES:
        quantities = [Quantity.beta(each.cases, levels) for each in runs]
        figure: Figure = Chart(
            name=say("scenarios"),
            period=Periods(results).of_all_scenarios,
            title=say("Spread of β in each scenario"),
            x_title=quantities[0].heading,
            y_title=say("Share of cases with a lower index"),
            series=[*map(_cumulative, runs, quantities)],
            levels=[replace(each, vertical=True) for each in levels],
            note=paragraph(
                say("The steeper a curve, the more even the safety."), max(map(caveats, quantities))
            ),
        )
        return [figure]
    cells = [_cells(each) for each in runs]
    # One figure of a single case; or else the least and the greatest, with the mean if it is of β.
    headings = words.keys(cells)[: 1 if len(results.cases) == 1 else 3 if spread else 2]
    series = {name: [_height(each.get(name)) for each in cells] for name in headings}
    if not series:
        return []
    first = next(figure for run in runs for figure in _answers(run))
    y_title = OfBeta(say("Reliability index β")) if spread else first.quantity or first.heading
    return [
        Bars(
            name=say("scenarios"),
            period=Periods(results).of_all_scenarios,
            title=say("The scenarios compared"),
            categories=[scenario(each.name) for each in runs],
            series=series,
            y_title=y_title,
            levels=levels if spread else (),
        )
    ]


def _height(cell: Cell | None) -> float | None:
    return cell.value if cell and isinstance(cell.value, int | float) else None


def _cumulative(results: Results, quantity: Quantity) -> Series:
    weights = np.array([case.weight for case in results.cases])[quantity.known]
    betas = np.minimum(quantity.values[quantity.known], quantity.cap)
    x = np.quantile(betas, _SHARES, weights=weights if weights.any() else None, method="inverted_cdf")
    return Series(scenario(results.name), x.tolist(), _SHARES.tolist(), "curve")


def heat_map(results: Results, run: Results) -> list[Block]:
    """A scenario's main table. It is marked against the target's cell only if that is its target too."""
    verdicts = Verdicts(results)
    maps = breakdown.heat_maps(verdicts, run.breakdown, f": {scenario(run.name)}")
    same = Verdicts(run).targets == verdicts.targets
    period = Periods(run).common
    return [replace(x, floor=x.floor if same else None, period=period) for x in islice(maps, 1)]
