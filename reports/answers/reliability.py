"""The answer of the analysis `reliability`: β of each case, and why it is what it is."""

from dataclasses import replace
from functools import partial

import numpy as np

from reports.answers.answer import Answer, Exhibits, Presentation
from reports.language import plural, say
from reports.parts import breakdown, insight, schedule, words
from reports.parts.all_cases import AllCases, Rows
from reports.parts.charts import Charts
from reports.parts.facts import code_facts, index_facts, member_values
from reports.parts.groups import MOST_GROUPS, drawings, per_group
from reports.parts.series import HIGH_BETA, MOST_POINTS, Quantity
from reports.parts.space_shape import SpaceShape, by_group
from reports.parts.utilisation import code_limit, utilisation
from reports.parts.verdicts import BELOW, OPEN, Verdicts
from reports.parts.words import INDEX, Names, paragraph
from reports.records.message import message
from reports.records.results import Case, Results, beta_or_bound
from reports.render.document import Bars, Block, Cell, Chart, Column, Fact, Figure, OfBeta, Series
from reports.render.text import shown


def answer(results: Results) -> Answer:
    verdicts, names, size = Verdicts(results), Names(results), results.size
    solved = np.flatnonzero(~verdicts.all.failed & ~np.isnan(verdicts.all.beta_or_bound))
    digest: list[Block] = [
        *schedule.short_list(verdicts, partial(_columns, verdicts), _totals(verdicts)),
        *breakdown.main_maps(verdicts),
    ]
    if not len(solved):
        sentence = say("No reliability index could be found: the warnings say why.")
        facts = [*verdicts.facts(), *code_facts(verdicts)]
        return Answer(sentence=sentence, verdict=verdicts.banner(), facts=facts, digest=digest)
    least, greatest = results.pick(_extreme(verdicts.all, solved, end) for end in (-1, 1))
    if size == 1:
        sentence = (
            say("The reliability index β is {beta}.", beta=_said(least))
            if least.beta is None
            else say(
                "The reliability index β is {beta}, a probability of failure of {pf}.",
                beta=_said(least),
                pf=words.chance(least.pf or 0),
            )
        )
        facts = index_facts(least, names)
    else:
        sentence = plural(
            "Over {n} case, the reliability index β runs from {low} to {high}; it is least for {case}.",
            "Over {n} cases, the reliability index β runs from {low} to {high}; it is least for {case}.",
            len(solved),
            low=_said(least),
            high=_said(greatest),
            case=names.place(least),
        )
        if unsolved := size - len(solved):
            more = plural(
                "{n} more case could not be solved.", "{n} more cases could not be solved.", unsolved
            )
            sentence = paragraph(sentence, more)
        facts = [
            Fact(OfBeta(say("Least β")), words.index(least), names.place(least)),
            *_mean_fact(verdicts.all, solved),
        ]
        facts.append(Fact(OfBeta(say("Greatest β")), words.index(greatest), names.place(greatest)))
    if verdicts.abridged and (results.target is not None or verdicts.by_option):
        below = verdicts.tally(np.arange(size))[BELOW]
        note = say("Of all {n}, at the study's own target.", n=size)
        facts.append(Fact(say("Cases below the target"), below, note))
    facts = [*verdicts.facts(), *facts, *code_facts(verdicts)]
    return Answer(sentence=sentence, verdict=verdicts.banner(), facts=facts, digest=digest)


def exhibits(results: Results) -> Exhibits:
    verdicts, cases = Verdicts(results), results.cases
    solved = [case for case in cases if case.status != "failed" and beta_or_bound(case) is not None]
    if not solved:
        return Exhibits(details=drawings(verdicts))
    figures, overview = per_group(verdicts, partial(_figures, verdicts)), _by_group(verdicts, solved)
    figures = [*figures, *overview] if figures and isinstance(figures[0], Chart) else [*overview, *figures]
    pictures = drawings(verdicts)
    figures = [*pictures, *figures] if len(cases) == 1 else [*figures, *pictures]
    tables = [*schedule.governing(verdicts), *schedule.by_label(verdicts)]
    return Exhibits(
        main=[*figures[:1], *breakdown.main_maps(verdicts), *tables],
        details=[*figures[1:], *(member_values(cases[0], verdicts.names) if len(cases) == 1 else ())],
    )


def _extreme(cases: AllCases, rows: Rows, end: int) -> int:
    """The row of the least β, for an `end` of -1, or of the greatest. A bound that is open towards that end
    may lie beyond every number, so it comes first."""
    towards = end * cases.beta_or_bound[rows]
    is_open = np.isnan(cases.beta[rows]) & (towards > 0)
    return rows[np.argmax(np.where(is_open, towards, -np.inf) if is_open.any() else towards)]


def _said(case: Case) -> str:
    """β, or its bound, inside a sentence."""
    if case.beta is not None:
        return shown(case.beta, INDEX)
    bound = shown(case.beta_bound, INDEX)
    return paragraph(say("more than") if (case.beta_bound or 0) > 0 else say("less than"), bound)


def _mean_fact(cases: AllCases, solved: Rows) -> list[Fact]:
    """The mean of cases that were given weights, unless bounds or very high indices would void it."""
    betas, weights = cases.beta[solved], cases.field("weight")[solved]
    if not (betas < 2 * HIGH_BETA).all() or np.ptp(weights) == 0:
        return []
    return [Fact(OfBeta(say("Weighted mean β")), Cell(float(np.average(betas, weights=weights)), INDEX))]


def _columns(verdicts: Verdicts, cases: list[Case]) -> list[Column]:
    chances = Column("pf", [None if case.beta is None else case.pf for case in cases], "0.00E+00")
    return [*verdicts.short_columns(cases), chances]


def _totals(verdicts: Verdicts) -> str:
    """The mean β of all the cases, and how many do not meet their target."""
    notes, size, spread = [], verdicts.results.size, verdicts.results.summary
    if spread and not (spread.bounded or spread.unsolved):
        text = say(
            "The weighted mean of β is {mean:z.2f}, with a deviation of {std:.2f}.",
            mean=spread.beta_mean,
            std=spread.beta_std,
        )
        notes.append(text)
    if verdicts.aimed:
        tally = verdicts.tally(np.arange(size))
        notes.append(say("Below the target: {n:,} of {total:,}.", n=tally[BELOW], total=size))
        if tally[OPEN]:
            notes.append(say("Undecided against the target: {n:,} of {total:,}.", n=tally[OPEN], total=size))
    return paragraph(*notes)


def _by_group(verdicts: Verdicts, solved: list[Case]) -> list[Bars]:
    groups = {name: Quantity.beta(cases).values for name, cases in by_group(solved).items()}
    if not 1 < len(groups) <= MOST_GROUPS:
        return []
    series: dict[str, list[float | None]] = {
        name: [float(np.quantile(each, share)) for each in groups.values()]
        for name, share in ((say("Least"), 0), (say("Median"), 0.5), (say("Greatest"), 1))
    }
    by_group_alone = verdicts.several and not verdicts.by_option
    if verdicts.of_beta and by_group_alone:
        series[say("Target of the study")] = [*map(verdicts.target, groups)]
    bars = Bars(
        name=say("β by group"),
        title=say("β by group"),
        categories=list(groups),
        series=series,
        y_title=OfBeta(say("Reliability index β")),
        levels=verdicts.all_levels() if verdicts.of_beta and not by_group_alone else (),
        note=say("A bound counts as its value.") if any(case.beta is None for case in solved) else "",
    )
    return [bars]


def _figures(verdicts: Verdicts, cases: list[Case]) -> list[Block]:
    names = verdicts.names
    space, levels = SpaceShape(cases, names), verdicts.levels(cases[0].group)
    quantity = Quantity.beta(cases, levels if verdicts.of_beta else ())
    if not quantity.known.any():
        return []
    worst = cases[int(np.nanargmin(quantity.values))]
    modes = insight.modes(space, names, worst, quantity.levels)
    figures: list[Figure] = [] if len(cases) == 1 else Charts(space, quantity, verdicts).all()
    share = "" if verdicts.of_beta else verdicts.results.target_quantity
    if share:
        aimed = Quantity.share(names, share, [x.values.get(share) for x in cases], levels)
        figures = [*Charts(space, aimed, verdicts).all()[:2], *figures]
    if space.x is None:
        figures += _against_utilisation(cases, quantity)
    blocks = [
        *figures,
        *modes,
        *insight.shares(space, verdicts, share),
        *insight.sensitivities(space, names, worst),
    ]
    if any(isinstance(each, Figure) for each in blocks):
        return blocks
    return [Charts(space, quantity, verdicts).bars()]


def _against_utilisation(cases: list[Case], quantity: Quantity) -> list[Chart]:
    """For a schedule: whether the code's check ranks the members as their reliability does."""
    ratios = np.array([*map(utilisation, cases)], dtype=float)
    rows = np.flatnonzero(np.isfinite(ratios) & quantity.known)
    if not 5 <= len(rows) <= 5 * MOST_POINTS or np.ptp(ratios[rows]) < 0.01:
        return []
    drawn = np.minimum(quantity.values, quantity.cap)
    exact = np.array([case.beta is not None for case in cases]) & (quantity.values <= quantity.cap)
    points = Series(say("Cases"), [], [], "points")
    kinds = [
        (points, exact),
        (replace(points, name=say("β is higher still"), style="above"), ~exact & (drawn > 0)),
        (replace(points, name=say("β is lower still"), style="below"), ~exact & (drawn <= 0)),
    ]
    picked = [(series, rows[where[rows]]) for series, where in kinds]
    chart = Chart(
        name=say("β against utilisation"),
        title=say("β against the code's utilisation"),
        x_title=say("Code utilisation"),
        y_title=quantity.heading,
        series=[replace(each, x=ratios[at].tolist(), y=drawn[at].tolist()) for each, at in picked if len(at)],
        levels=[*quantity.levels, replace(code_limit(), vertical=True)],
    )
    return [chart]


PRESENTATION = Presentation(
    title=message("Reliability"), answer=answer, exhibits=exhibits, beta_scatters=True
)
