"""How far the optimal factors would move under other assumptions: tornado charts, and their table."""

from reports.language import say
from reports.parts.words import Names
from reports.records.message import message
from reports.records.results import Results, Sensitivity
from reports.render.document import Bars, Block, Column, Page, Table, Text
from reports.render.text import shown

_KINDS = {"spread": message("{variable}: deviation + 10 %"), "mean": message("{variable}: mean + 5 %")}
_MOST_BARS, _MOST_CHARTS, _FACTORS_ACROSS = 12, 8, 6
_SHIFT = "+0.000;-0.000;0.000"
_LEAST_SHOWN = 0.0005
_MEANING = message(
    "Each figure is the change in an optimal factor if one assumption alone were different. A variable is "
    "changed as it is stated, and its nominal value stays. It is changed in every case, or in those of the "
    "material, option or group in brackets. A greater deviation keeps the mean, and a greater mean keeps the "
    "CoV. The figures come from the design points, to first order."
)
_TARGET_ALONE = message(
    "The variables are left out, since the audit found failures that no design point stands for. "
    "Try a change in a variable as a scenario."
)


def changes(sensitivity: Sensitivity, names: Names) -> dict[str, dict[str, float]]:
    """Each assumption in words, with the change in every factor; the greatest first."""
    rows = {say("Target + 0.1"): sensitivity.target}
    variables = sensitivity.variables
    split = {key.rpartition(":")[0] for key in variables}
    for key in (key for key in variables if key not in split):
        name, *cases = key.split(":")
        if cases and name not in variables:  # a material, which is in our words and not the user's
            cases[0] = say(cases[0])
        variable = f"{names.title(name)} ({', '.join(cases)})" if cases else names.title(name)
        rows |= {say(_KINDS[kind], variable=variable): shifts for kind, shifts in variables[key].items()}
    return dict(sorted(rows.items(), key=lambda row: -max(map(abs, row[1].values()))))


def short_columns(sensitivity: Sensitivity, factors: list[str], names: Names) -> list[Column]:
    """For each factor: its change under a higher target, and the variable that moves it most."""
    rows, most = changes(sensitivity, names), []
    of_target = rows.pop(say("Target + 0.1"))
    for factor in factors:
        shifts = {
            assumption: row[factor] for assumption, row in rows.items() if abs(row[factor]) >= _LEAST_SHOWN
        }
        assumption = max(shifts, key=lambda key: abs(shifts[key]), default="")
        most.append(assumption and f"{assumption} ({shown(shifts[assumption], _SHIFT)})")
    return [
        Column(say("Target + 0.1"), [*map(of_target.get, factors)], _SHIFT),
        Column(say("Moved most by"), most),
    ]


def tornadoes(results: Results) -> list[Bars]:
    """One for each factor that moves at all, the most sensitive first."""
    names = Names(results)
    rows = changes(results.sensitivity, names) if results.sensitivity else {}
    reach = {
        name: max((abs(row[name]) for row in rows.values()), default=0) for name in results.factors or ()
    }
    moving = sorted((name for name in reach if reach[name] >= _LEAST_SHOWN), key=lambda name: -reach[name])
    return [
        _tornado(names.name(name), {key: row[name] for key, row in rows.items()})
        for name in moving[:_MOST_CHARTS]
    ]


def _tornado(factor: str, shifts: dict[str, float]) -> Bars:
    largest = sorted(shifts, key=lambda key: -abs(shifts[key]))[:_MOST_BARS]
    note = say("The {n} largest of {total} changes.", n=len(largest), total=len(shifts))
    return Bars(
        name=f"tornado {factor}",
        title=say("What would move {factor}", factor=factor),
        categories=largest,
        series={factor: [round(shifts[key], 3) for key in largest]},
        y_title=say("Change in the optimal {factor}", factor=factor),
        horizontal=True,
        note=note if len(largest) < len(shifts) else "",
    )


def sheet(results: Results) -> list[Page]:
    """The first tornado is on the first sheet."""
    if not results.sensitivity:
        return []
    names = Names(results)
    rows, factors = changes(results.sensitivity, names), list(results.sensitivity.target)
    blocks: list[Block] = [Text(say(_MEANING if results.sensitivity.variables else _TARGET_ALONE))]
    for start in range(0, len(factors), _FACTORS_ACROSS):
        columns = [
            Column(names.name(name), [round(row[name], 3) + 0.0 for row in rows.values()], _SHIFT)
            for name in factors[start : start + _FACTORS_ACROSS]
        ]
        blocks.append(
            Table(say("Change in the optimal factors"), [Column(say("Assumption"), list(rows)), *columns])
        )
    return [Page(say("Firmness"), say("How firm the factors are"), [*blocks, *tornadoes(results)[1:]])]
