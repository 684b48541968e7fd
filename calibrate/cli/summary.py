"""The answer of a run in a few lines of the terminal."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations, islice
from operator import attrgetter
from pathlib import Path
from typing import Any

import numpy as np

from calibrate.cases import Cases, alike, passed, utilisation
from calibrate.cli.console import say, show_report_table, show_table, warn
from calibrate.results import Results
from codes import Array
from reports.parts import remarks
from reports.parts.periods import Periods
from reports.parts.verdicts import BELOW, OPEN, Verdicts
from reports.records.results import BY, Case

_MOST_ROWS, _MOST_COLUMNS = 20, 8
_MOST_MESSAGES = 5


def summarise(results: Results, outside: Sequence[Path] = ()) -> None:
    """`outside` are the files that were read from outside the study's folder."""
    cases = results.columns
    method = f", method {results.method}" if results.method else ""
    say(results.title)
    scenarios = f", in each of {len(results.scenarios) + 1} scenarios" * bool(results.scenarios)
    say(f"{results.analysis.capitalize()}: {len(cases):,} case{'s' * (len(cases) > 1)}{scenarios}{method}")
    for path in outside:
        say(f"Read from outside the study's folder: {path}")
    if results.target is not None:
        quantity = "β" if results.target_quantity == "beta" else results.target_quantity
        say(f"Target {quantity} = {results.target:.3g}{results.target_rule and f' ({results.target_rule})'}")
    elif results.target_rule:
        say(f"No target: {results.target_rule}.")
    if period := Periods(results).sentence():
        say(period)
    if results.scenarios:
        say(f"\n{results.name}")
    if results.analysis == "calibration":
        _calibration(results)
    elif results.analysis == "cost":
        _cost(results)
    elif results.model_error is not None:
        _model_error(results.model_error)
    else:
        _cases(results)
    if results.analysis == "design-values" and len(cases) == 1:
        _design_values(cases[0], results.parameter or "")
    if not Verdicts(results).solved_for_target:
        _breakdown(results)
    _warnings(results, _scenarios(results) if results.scenarios else [])


def _cost(results: Results) -> None:
    from reports.answers import cost

    for table in cost.solutions(Verdicts(results)):
        show_report_table(Periods(results).table(table))
    say(f"\n{cost.sentence(results)}")
    if banner := cost.banner(results):
        say(str(banner.text))


def _breakdown(results: Results) -> None:
    """The first pair of labels, if it fits."""
    found = results.breakdown or {}
    for first, second in islice((pair for pair in combinations(found, 2) if BY.join(pair) in found), 1):
        cells, rows, columns = found[first + BY + second], found[first], found[second]
        if (
            max(len(rows), len(columns)) < len(cells)
            and len(rows) <= _MOST_ROWS
            and len(columns) <= _MOST_COLUMNS
        ):
            state = ", under the proposed factors" * bool(results.breakdown_before)
            means = {key: _fixed(each.beta_mean, 2) for key, each in cells.items()}
            show_table(
                ("", *columns),
                ((row, *(means.get(row + BY + column) for column in columns)) for row in rows),
                Periods(results).heading(f"Mean β by {first} and {second}") + state,
            )


def _scenarios(results: Results) -> list[str]:
    """Set them side by side, and give their warnings."""
    from reports.parts import scenarios

    for table in scenarios.tables(results):
        show_report_table(Periods(results).table(table))
    if scenarios.best(results):
        say(f"\n{scenarios.sentence(results)}")
    return remarks._of_scenarios(results)


def _cases(results: Results) -> None:
    every, title = results.columns, ""
    cases = (
        every if len(every) <= _MOST_ROWS else [every[row] for row in _by_concern(every)[: _MOST_ROWS // 2]]
    )
    if len(cases) < len(every):
        title = f"The {len(cases)} cases of most concern"
    unit = results.groups[0].units.get(results.parameter or "") if results.groups else ""
    solution = f"{results.parameter} [{unit}]" if unit else results.parameter or ""
    figures = _figures(results, every[0])
    show_table(
        (
            "Case",
            "Group",
            solution,
            Periods(results).heading("β"),
            "pf",
            *figures,
            "Utilisation",
            "Code check",
            "Status",
        ),
        (
            (
                case.name,
                case.group,
                results.parameter and ("none" if case.solution is None else f"{case.solution:.5g}"),
                _beta(case),
                None if case.pf is None else f"{case.pf:.2e}",
                *(case.values.get(name) for name in figures),
                _fixed(utilisation(case), 3),
                ("passes" if passed(case) else "fails") if case.checks else "",
                "" if case.status == "ok" else case.status,
            )
            for case in cases
        ),
        title,
    )
    if len(every) > 1:
        say()
        _totals(results, every)


def _figures(results: Results, first: Case) -> list[str]:
    """The member's own values that are the answer."""
    names = list(first.values)
    if results.analysis == "response":
        return [name for name in names if name.endswith(("_mean", "_std", "_share"))][:5]
    if results.analysis == "check":
        return [name for name in names if isinstance(first.values[name], float)][:3]
    return [name for name in names if name == results.target_quantity]


def _totals(results: Results, cases: Cases) -> None:
    if not np.isnan(levels := cases.levels).all():
        least, greatest = cases[int(np.nanargmin(levels))], cases[int(np.nanargmax(levels))]
        say(f"β runs from {_beta(least)} to {_beta(greatest)}.")
    if (summary := results.summary) and not (summary.bounded or summary.unsolved or results.parameter):
        say(f"Its weighted mean is {summary.beta_mean:z.2f}, with a deviation of {summary.beta_std:.2f}.")
    if results.analysis == "reliability" and (verdicts := Verdicts(results)).aimed:
        tally = _tally(cases, verdicts)
        say(f"Below the target: {tally[BELOW]:,} of {len(cases):,}.")
        if tally[OPEN]:
            say(f"Undecided against the target: {tally[OPEN]:,} of {len(cases):,}.")
    if failing := np.count_nonzero(cases.numbers(passed) == 0):
        say(f"Failing a code check: {failing:,} of {len(cases):,}.")


def _tally(cases: Cases, verdicts: Verdicts) -> Counter[str]:
    """Among like cases a verdict changes just once as the figure rises, so that few need a record."""
    quantity = verdicts.results.target_quantity
    figures = cases.levels if verdicts.of_beta else cases.numbers(lambda case: case.values.get(quantity))
    traits = (cases.failed, np.isnan(cases.numbers(attrgetter("beta"))), np.isnan(figures), figures > 0)
    tally = Counter[str]()
    for rows in alike(zip(cases.column(attrgetter("group")), *(x.tolist() for x in traits), strict=True)):
        rising = np.take(rows, np.argsort(figures[rows])).tolist()
        low, high = (verdicts.outcome(cases[row]) for row in (rising[0], rising[-1]))
        turn = bisect_left(rising, True, key=lambda row: verdicts.outcome(cases[row]) == high)
        tally[low] += turn
        tally[high] += len(rows) - turn
    return tally


def _calibration(results: Results) -> None:
    if results.factors is None:
        say("\nNo factors are proposed.")
        return
    rounded = results.factors_rounded or {}

    def present(name: str) -> str:
        values = (group.factors_present[name] for group in results.groups if name in group.factors_present)
        return " / ".join(dict.fromkeys(_fixed(value, 3) for value in values)) or "varies"

    def firmness(name: str) -> tuple[str, str]:
        """The change under a higher target, and the greatest under any change in a variable."""
        if not (found := results.sensitivity):
            return "", ""
        shifts = {f"{key} {kind}": x[name] for key, own in found.variables.items() for kind, x in own.items()}
        most, shift = max(shifts.items(), key=lambda item: abs(item[1]), default=("", 0.0))
        return f"{found.target[name]:+z.3f}", f"{most} ({shift:+z.3f})" if round(shift, 3) else ""

    show_table(
        ("Factor", "Present", "Optimum", "Rounded", "Target + 0.1", "Moved most by"),
        (
            (name, present(name), _fixed(value, 3), _fixed(rounded.get(name), 3), *firmness(name))
            for name, value in results.factors.items()
        ),
    )
    parts: list[Any] = [results, *(results.groups if len(results.groups) > 1 else ())]
    show_table(
        ("Factors", "Group", *map(Periods(results).heading, ("Least β", "Mean β", "Greatest β"))),
        (
            (
                when,
                "" if part is results else part.name,
                *(_fixed(x, 2) for x in (b.beta_min, b.beta_mean, b.beta_max)),
            )
            for part in parts
            for when, b in (("present", part.before), ("proposed", part.after))
            if b
        ),
    )
    if changes := [
        f"{group.name} {group.resistance_change:+.1%}".strip()
        for group in results.groups
        if group.resistance_change is not None
    ]:
        say(f"\nChange in required resistance: {', '.join(changes)}")


def _design_values(case: Case, parameter: str) -> None:
    names = list({name: None for mode in case.modes.values() for name in mode.factors})
    loads = list({name: None for mode in case.modes.values() for name in mode.psi})
    show_table(
        ("Mode", parameter, *names, *(f"ψ {name}" for name in loads)),
        (
            (name, mode.solution, *map(mode.factors.get, names), *map(mode.psi.get, loads))
            for name, mode in case.modes.items()
        ),
        "Design value over nominal value",
    )


def _model_error(found: Mapping[str, Any]) -> None:
    models = {"the code's formula": found["code"], "the reality model": found["reality"]}
    rows = ((title, _fixed(each["mean"], 3), _fixed(each["cov"], 3)) for title, each in models.items())
    show_table((f"Measured {found['quantity']} over", "Mean", "CoV"), rows)
    say(f"\nFor [variables]: {found['line']}")


def _warnings(results: Results, of_scenarios: list[str]) -> None:
    """Those of the study, then the messages of the cases of most concern, each once."""
    texts, said = list(results.warnings), "".join(results.warnings)
    cases, names = results.columns, defaultdict(list)
    order = _by_concern(cases)
    for name, message in zip(
        *(cases.column(attrgetter(key))[order] for key in ("name", "message")), strict=True
    ):
        if message not in said:
            names[message].append(name)
    for text, (first, *others) in islice(names.items(), _MOST_MESSAGES):
        who = f"{first} and {len(others):,} more" if others else first
        texts.append(f"{who}: {text}" if len(cases) > 1 else text)
    if rest := sum(map(len, islice(names.values(), _MOST_MESSAGES, None))):
        texts.append(f"{rest:,} more cases have a message in cases.csv.")
    texts += of_scenarios
    if texts:
        say()
    for text in texts:
        warn(text)


def _by_concern(cases: Cases) -> Array:
    """The rows: those that failed first, then the least safe, then the most utilised."""
    return np.lexsort(
        (-np.nan_to_num(cases.numbers(utilisation)), np.nan_to_num(cases.levels), ~cases.failed)
    )


def _beta(case: Case) -> str:
    if case.beta is None and case.beta_bound is not None:
        return f"{'>' if case.beta_bound > 0 else '<'} {case.beta_bound:.2f}"
    return _fixed(case.beta, 2)


def _fixed(value: float | None, decimals: int) -> str:
    return "" if value is None else f"{value:z.{decimals}f}"
