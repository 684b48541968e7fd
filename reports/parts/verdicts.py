"""Verdicts, as formulas on the target's cell together with the results that those formulas store."""

import math
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reports.language import say
from reports.parts.all_cases import AllCases, Numbers, Rows, rows_by_value
from reports.parts.utilisation import NOT_CHECKED, severity
from reports.parts.words import INDEX, Names, capital, index
from reports.records.message import message
from reports.records.results import Case, Results, beta_or_bound
from reports.render.document import Cell, Column, Fact, Level, OfBeta, Text, Tones
from reports.render.live import Live, banner, either, fixed, quoted, sentence

MOST_LISTED = 10_000
"""Cases on a sheet. A larger space is represented by its worst."""
SLACK = 0.005
"""A figure that rounds to the target meets it."""
SEARCH_SLACK = 0.03
"""A search stops at the target only as closely as β is sampled."""
SPREAD = 0.3
"""Calibrated factors aim at the mean, so a case may lie this far under the target and be near it."""
_MOST_LEVELS = 12

MEETS, NEAR, BELOW = message("Meets target"), message("Near target"), message("Below target")
OPEN, FAILED, NO_TARGET = message("Undecided"), message("Not solved"), message("No target")


def tones() -> Tones:
    return {
        say(MEETS): "good",
        say(NEAR): "neutral",
        say(BELOW): "bad",
        say(OPEN): "unsure",
        say(FAILED): "unsure",
        say(NOT_CHECKED): "unsure",
    }


def literal(verdict: str) -> str:
    """As it stands in a formula."""
    return quoted(say(verdict))


class TargetSet(NamedTuple):
    """Cases with one target: a group, or those of its cases that have the `options` of some choices."""

    group: str
    options: dict[str, str]
    target: float | None
    rule: str


def _set_name(group: str, options: Iterable[str]) -> str:
    return ", ".join(filter(None, (group, *options)))


def _target_sets(results: Results) -> dict[str, TargetSet]:
    sets = []
    for group in results.groups:
        sets += [TargetSet(group.name, x.options, x.target, x.target_rule) for x in group.option_targets]
        if not group.option_targets:
            target = results.target if group.target is None else group.target
            sets.append(TargetSet(group.name, {}, target, group.target_rule))
    named = {_set_name(each.group, each.options.values()): each for each in sets}
    return named or {"": TargetSet("", {}, results.target, "")}


class Verdicts:
    """The cases against their targets. Each `TargetSet` has a cell, unless all have the same target."""

    def __init__(self, results: Results) -> None:
        self.results, self.names = results, Names(results)
        self.all = AllCases(results)
        self.of_beta = results.target_quantity == "beta"
        self.judged = results.presentation.judged
        """Whether the cases have a figure to hold against a target."""
        self.symbol = "β" if self.of_beta else self.names.inline(results.target_quantity)
        self.solved_for_target = results.presentation.solved_for_target
        self.slack = SEARCH_SLACK if self.solved_for_target else SLACK
        self.sets = _target_sets(results)
        self.targets = {name: each.target for name, each in self.sets.items()}
        self._choices = {each.group: list(each.options) for each in self.sets.values()}
        self.by_option = any(self._choices.values())
        """Whether options of a choice set targets."""
        self.several = len(set(self.targets.values())) > 1
        self.aimed = any(target is not None for target in self.targets.values())
        self._cells = {name: f"target_{n}" for n, name in enumerate(self.sets, 1) if self.several}

    def set_of(self, case: Case) -> str:
        """The name of the case's set, by which its target is known."""
        return _set_name(case.group, (case.labels[label] for label in self._choices.get(case.group, ())))

    @cached_property
    def rows(self) -> dict[str, Rows]:
        """The rows of each set that has cases."""
        if not self.by_option:
            return self.all.groups
        labels = dict.fromkeys(label for each in self._choices.values() for label in each)
        columns = {label: self.all.label(label) for label in labels}
        found = {}
        for name, each in self.sets.items():
            rows = self.all.groups[each.group]
            for label, option in each.options.items():
                rows = rows[columns[label][rows] == option]
            found[name] = rows
        return found

    def target(self, name: str) -> float | None:
        return self.targets.get(name, self.results.target)

    @property
    def label(self) -> str:
        label = say("Target {symbol}", symbol=self.symbol)
        return label if self.of_beta else capital(label)

    def goal(self, figure: Live) -> Live:
        """The target inside a sentence."""
        template = "β = {figure}" if self.of_beta else say("a {share} of {figure}")
        return sentence(template, share=self.symbol, figure=figure)

    def cell(self, name: str) -> str:
        """The name of the cell that holds this set's target."""
        return self._cells.get(name, "target")

    def levels(self, group: str) -> list[Level]:
        """The lines of a group's targets in a chart."""
        return self._levels([name for name, each in self.sets.items() if each.group == group] or [group])

    def all_levels(self) -> list[Level]:
        return self._levels(self.sets)

    def _levels(self, sets: Iterable[str]) -> list[Level]:
        """One line for each different target, or for the least and the greatest of many."""
        levels = {}
        for name in sets:
            if (target := self.target(name)) is not None:
                label = say("Target, {group}", group=name) if self.several else self.label
                levels[target] = Level(label, target, self.cell(name))
        return (
            [*levels.values()] if len(levels) <= _MOST_LEVELS else [levels[min(levels)], levels[max(levels)]]
        )

    def floor(self, target: Level) -> Level:
        """Under which a figure is marked as short of this target."""
        if not self.results.presentation.proposes_factors:
            return Level(say("below the target"), target.value - SLACK, f"{target.follows}-{SLACK}")
        value, formula = target.value - SPREAD, f"{target.follows}-{SPREAD}"
        if (least := self.results.beta_floor) is None:
            return Level(say("more than {spread} below the target", spread=SPREAD), value, formula)
        label = say("below the floor, or more than {spread} below the target", spread=SPREAD)
        return Level(label, max(value, least - SLACK), f"MAX({formula},{least}-{SLACK})")

    def facts(self) -> list[Fact]:
        facts = []
        for name, (_, _, target, rule) in list(self.sets.items())[: None if self.several else 1]:
            rule = rule or (self.results.target_rule if target == self.results.target else "")
            hint = (
                say("Type one here and the verdicts follow.")
                if target is None
                else say("Change it and the verdicts follow.")
            )
            note = say(rule).rstrip(".") + "." if rule else ""
            label = self.label + (f", {name}" if self.several else "")
            facts.append(Fact(label, Cell(target, INDEX), note, self.cell(name), hint))
        return facts

    def achieved(self, case: Case) -> Cell:
        """The figure that is held against the target."""
        return index(case) if self.of_beta else Cell(case.values.get(self.results.target_quantity), INDEX)

    def margin(self, case: Case) -> float:
        """How far the case is above its target: the least governs, and one without an answer before it."""
        if not self.judged:
            return -severity(case)
        achieved = beta_or_bound(case) if self.of_beta else case.values.get(self.results.target_quantity)
        if achieved is None or case.status == "failed":
            return -math.inf
        return achieved - (self.target(self.set_of(case)) or 0.0)

    @cached_property
    def _achieved(self) -> Numbers:
        return self.all.beta_or_bound if self.of_beta else self.all.value(self.results.target_quantity)

    @cached_property
    def margins(self) -> Numbers:
        """The `margin` of every case."""
        if not self.judged:
            return -self.all.checks.severity
        margins = np.where(self.all.failed | np.isnan(self._achieved), -np.inf, self._achieved)
        for name, rows in self.rows.items():
            margins[rows] -= self.target(name) or 0.0
        return margins

    def outcome(self, case: Case) -> str:
        """The verdict on one case."""
        achieved = self.achieved(case).value
        lines, under = self._lines(case, self.target(self.set_of(case)))
        return next((verdict for line, verdict in lines if achieved >= line.value), under)  # type: ignore[operator]

    def tally(self, rows: Rows) -> Counter[str]:
        """How many of these cases have each verdict. Cases of one kind share their lines."""
        cases, achieved = self.all, self._achieved
        traits = (
            cases.failed,
            cases.not_checked,
            np.isnan(cases.beta),
            np.isnan(achieved),
            achieved > 0,
            np.isnan(cases.field("solution")),
        )
        kinds = np.packbits(traits, axis=0)[0].astype(int)
        for number, of_set in enumerate(self.rows.values()):
            kinds[of_set] += 256 * number
        alike = [rows[positions] for positions in rows_by_value(kinds[rows].tolist()).values()]
        tally = Counter[str]()
        for case, same in zip(self.results.pick(same[0] for same in alike), alike, strict=True):
            lines, under = self._lines(case, self.target(self.set_of(case)))
            left = achieved[same]
            for line, verdict in lines:
                tally[verdict] += int(np.count_nonzero(left >= line.value))
                left = left[left < line.value]
            tally[under] += len(left)
        return +tally

    def verdict(self, case: Case) -> Cell:
        """The outcome in the report's words, as a formula on the column named `achieved`."""
        lines, under = self._lines(case, self.target(self.set_of(case)) or 0.0)
        if not lines:
            return Cell(say(under))
        test = literal(under)
        for line, verdict in reversed(lines):
            test = f"IF({{achieved}}>={line.follows},{literal(verdict)},{test})"
        formula = f"IF(ISNUMBER({self.cell(self.set_of(case))}),{test},{literal(NO_TARGET)})"
        return Cell(say(self.outcome(case)), formula=formula)

    def _lines(self, case: Case, target: float | None) -> tuple[list[tuple[Level, str]], str]:
        """The one rule by which a case is judged: each line with the verdict on reaching it, the highest
        first, and the verdict under them all."""
        if case.status == "failed":
            return [], FAILED
        if not isinstance(self.achieved(case).value, int | float):
            return [], NOT_CHECKED if case.not_checked else OPEN
        if target is None:
            return [], NO_TARGET
        slack, cell = SLACK if case.solution is None else self.slack, self.cell(self.set_of(case))
        line = Level("", target - slack, f"{cell}-{slack}")
        meets, near = (NOT_CHECKED, NOT_CHECKED) if case.not_checked else (MEETS, NEAR)
        if self.of_beta and case.beta is None:
            return ([(line, meets)], OPEN) if (case.beta_bound or 0) > 0 else ([(line, OPEN)], BELOW)
        if self.results.presentation.proposes_factors:
            return [(line, meets), (self.floor(Level("", target, cell)), near)], BELOW
        return [(line, meets)], BELOW

    def columns(self, cases: list[Case]) -> list[Column]:
        """The figure, the target where cases differ in it, and the verdict."""
        heading = OfBeta("β") if self.of_beta else self.names.name(self.results.target_quantity)
        columns = [Column(heading, [self.achieved(case) for case in cases], name="achieved")]
        if self.several:
            columns.append(Column(say("Target"), [self.echo(self.set_of(case)) for case in cases], INDEX))
        return [*columns, Column(say("Verdict"), [*map(self.verdict, cases)], name="verdict", tones=tones())]

    def short_columns(self, cases: list[Case]) -> list[Column]:
        """The same without verdicts if there is no target, and with β if the target is of a share."""
        columns = self.columns(cases) if self.aimed else self.columns(cases)[:1]
        return columns if self.of_beta else [*columns, Column(OfBeta("β"), [*map(index, cases)])]

    def echo(self, name: str) -> Cell:
        """A cell that repeats this set's target."""
        cell, target, none = self.cell(name), self.target(name), say("none")
        return Cell(none if target is None else target, INDEX, f"IF(ISNUMBER({cell}),{cell},{quoted(none)})")

    @cached_property
    def listed_rows(self) -> Rows:
        """The cases that a sheet lists, in the study's order: all, or else the worst of each group."""
        if self.results.size <= MOST_LISTED:
            return np.arange(self.results.size)
        groups = self.all.groups.values()
        quota = max(1, MOST_LISTED // len(groups))
        return np.sort(np.concatenate([self.worst_first(rows)[:quota] for rows in groups]))

    def worst_first(self, rows: Rows) -> Rows:
        return rows[np.argsort(self.margins[rows], kind="stable")]

    @cached_property
    def listed(self) -> list[Case]:
        return self.results.pick(self.listed_rows)

    @property
    def abridged(self) -> bool:
        return len(self.listed_rows) < self.results.size

    def abridgement(self, rows: int = 0, of: int = 0) -> str:
        """What a sheet says when it cannot hold everything."""
        if not self.abridged and rows == of:
            return ""
        total = self.results.size
        held = say("{n} rows", n=rows) if rows < of else say("the worst {n}", n=len(self.listed_rows))
        return say(
            "The {total} cases are too many for a sheet: it holds {held}. "
            "All are in cases.csv and results.json.",
            total=total,
            held=held,
        )

    def banner(self) -> Text:
        """One line on all the cases, which counts the verdicts of their sheet."""
        total, tally = self.results.size, self.tally(self.listed_rows)
        cells = list(dict.fromkeys(map(self.cell, self.targets)))
        span = ":".join(dict.fromkeys((cells[0], cells[-1])))  # they stand in one column: see `facts`
        target = next((target for target in self.targets.values() if target is not None), None)
        below = Live(tally[BELOW], f"COUNTIF(verdict,{literal(BELOW)})")
        rest = Live(len(self.listed_rows) - tally[MEETS], f"ROWS(verdict)-COUNTIF(verdict,{literal(MEETS)})")
        own = say("the target of their option") if self.by_option else say("the target of their group")
        goal = own if self.several else self.goal(fixed(target, cells[0]))

        def said(alone: str, one: str, many: str, count: Live) -> Live:
            """Of the only case, or of a `count` that may come to be one or more."""
            if total == 1:
                return sentence(alone, goal=goal)
            n = sentence(say("at least {n}"), n=count) if self.abridged else count
            single, several = (sentence(each, n=n, total=total, goal=goal) for each in (one, many))
            return either(Live(count.value == 1, f"{count.formula}=1"), single, several)

        met = {
            1: say("Target met: the member reaches {goal}."),
            2: say("Target met: both cases reach {goal}."),
        }.get(total, say("Target met: all {total} cases reach {goal}."))
        missed = said(
            say("Target missed: the member is below {goal}."),
            say("Target missed: {n} of {total} cases is below {goal}."),
            say("Target missed: {n} of {total} cases are below {goal}."),
            below,
        )
        incomplete = said(
            say("Incomplete: the member is without a verdict."),
            say("Incomplete: {n} of {total} cases is without a verdict."),
            say("Incomplete: {n} of {total} cases are without a verdict."),
            rest,
        )
        unset = sentence(say("No target is set, so there is no verdict."))
        if self.all.checks.number.any():
            unset = sentence(say("No target is set, so there is no verdict on β."))
        return banner(
            (Live(target is None, f"COUNT({span})=0"), None, unset),
            (Live(rest.value == 0, f"{rest.formula}=0"), "good", sentence(met, total=total, goal=goal)),
            (Live(tally[BELOW] > 0, f"{below.formula}>0"), "bad", missed),
            otherwise=("unsure", incomplete),
        )
