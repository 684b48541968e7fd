"""What the results record of a group's member, so that a report can be built from them alone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import ndtri

from calibrate.analyses.batch import Batch
from calibrate.cases import Cases, utilisation
from calibrate.space import Group, Named, Situations, Space, Template, plain
from codes import Array
from codes.combinations import Situation
from members.core.calculation import calculation
from members.core.member import Member
from members.core.verification import column
from members.expression import Expression
from members.probability.joint import from_spearman, has_pearson, to_pearson
from members.probability.marginal import Marginal
from members.probability.supplied import Supplied
from members.probability.variable import DIMENSIONED, Variable
from members.records.record import Record
from members.records.record import parameters as fields_of
from reports.records.checks import CombinationName
from reports.records.message import joined, message
from reports.records.plot import Band, Curve, Plot
from reports.records.results import (
    Calculation,
    Case,
    ChoiceSummary,
    Entry,
    GroupSummary,
    Statistic,
    beta_or_bound,
)

_MOST_DESCRIBED = 1000
"""Options of a choice whose statistics are listed."""


def level(case: Case) -> float:
    """β, or else its bound; NaN for a case that has neither."""
    return np.nan if (found := beta_or_bound(case)) is None else found


def summarise(group: Group, member: Member, case: Case, keys: Sequence[str]) -> GroupSummary:
    """The group, as its `member` of `case` shows it. `keys` are all the inputs that vary in it."""
    given = member.given()
    parameters, variables = member.parameters(given), member.variable_units(given)
    units = _nested_units(member) | variables | {name: each.unit for name, each in parameters.items()}
    units |= {name: label.unit for name, label in member.value_labels().items()}
    units |= {key: variables.get(key.split(".")[0], "") for key in keys if key.split(".")[-1] in DIMENSIONED}
    descriptions = {name: each.description for name, each in parameters.items()}
    entries = [
        Entry(name=each.name, value=plain(value), unit=each.unit, description=each.description)
        for each, value in member.parameters_in_force()
    ]
    statistics = _statistics(member)
    assumptions = member.assumptions()
    if member.STATISTICS and not any(each.name.endswith("_error") and each.std for each in statistics):
        assumptions.append(
            message("The model has no model error: β holds only as far as its mechanics are exact.")
        )
    assumptions += [
        message(
            "{a} and {b} have Spearman's rank correlation {value:g}, in a normal copula.",
            a=a,
            b=b,
            value=float(value),
        )
        for (a, b), value in member.random_variables.spearman.items()
    ]
    betas = {name: mode.beta for name, mode in case.modes.items() if mode.beta is not None}
    point = {name: value for name, value in case.design_point.items() if value is not None}
    return GroupSummary(
        name=group.name,
        type=member.TYPE,
        situation=member.design_situation.value,
        years=0.0 if member.design_situation is Situation.FIRE else member.reference_period,
        years_assumed=isinstance(member, Expression) and member.period_is_assumed,
        title=member.TITLE,
        shows=case.name,
        weight=group.weight,
        parameters=tuple(each for each in entries if each.value not in (None, [], {})),
        factors=tuple(Entry(name=name, value=_number(value)) for name, value in member.factor.items()),
        variables=tuple(statistics),
        correlations=tuple(_correlations(member)),
        units=units,
        descriptions=descriptions
        | {name: label.description for name, label in member.value_labels().items()},
        names=member.key_names({each.name: each.value for each in entries}),
        assumptions=tuple(assumptions),
        checks_left_out=member.CHECKS_LEFT_OUT,
        scheduled=member.SCHEDULED,
        drawing=None if case.status == "failed" else member.drawing(betas),
        charts=() if case.status == "failed" else tuple(map(_plot, member.charts(point))),
    )


def _nested_units(member: Member) -> dict[str, str]:
    """The units of the fields of a member's records, such as its section or the nodes of a truss."""
    given = member.given().values()
    values = [x for value in given for x in (value.values() if isinstance(value, dict) else [value])]
    kinds = dict.fromkeys(type(each) for each in values if isinstance(each, Record))
    return {name: each.unit for kind in kinds for name, each in fields_of(kind).items() if each.unit}


def governing(cases: Cases, span: range, ranks: Array | None) -> tuple[int, str]:
    """The position in the `span` of the case that governs, and what chose it: the `ranks` of a search, or
    else the least β, or else the greatest utilisation."""
    if ranks is not None:
        place = int(ranks[span.start : span.stop].argmin())
        if cases[span[place]].solution is not None:
            return place, "solution"
    if not np.isnan(levels := cases.levels[span.start : span.stop]).all():
        return int(np.nanargmin(levels)), "beta"
    used = cases.numbers(lambda case: utilisation(case) if case.checks else -1.0)[span.start : span.stop]
    used = np.nan_to_num(used, nan=np.inf)
    return int(np.argmax(used)), "utilisation" if used.max() >= 0 else "order"


def calculated(member: Member, solved: Sequence[str], case: Case, chosen_by: Any) -> Calculation | None:
    """The calculation of one case, in which the analysis found the keys that are `solved`.

    It is left empty if it cannot be traced to the case's own checks.
    """
    try:
        if case.status == "failed" or not (parts := calculation(member, solved)):
            return None
    except Exception:
        parts = []
    used = np.array([part.lines[-1].value for part in parts if part.is_check], dtype=float)
    reported = np.array([check.utilisation for check in case.checks], dtype=float)
    if used.size and not reported.size:  # a specimen, whose loads are no design
        return None
    if used.shape != reported.shape or not np.allclose(used, reported, equal_nan=True):
        parts = []
    clauses = [line.clause for part in parts for line in part.lines]
    combination = next((each for each in clauses if isinstance(each, CombinationName)), "")
    return Calculation(case=case.name, chosen_by=chosen_by, combination=combination, parts=tuple(parts))


def choices(
    group: Group, situations: Situations, shown: int, changes: Mapping[str, Any]
) -> tuple[ChoiceSummary, ...]:
    """Each option is described by the case that differs from the one `shown` in nothing else."""
    found = []
    for named in Space.of(group.space).named(Template.of(group.member)):
        first = shown - shown // named.stride % len(named.names) * named.stride
        rows = range(first, len(situations), named.stride)[: min(len(named.names), _MOST_DESCRIBED)]
        found.append(_choice(named, [situations.member(row).varied(changes) for row in rows]))
    return tuple(found)


def _choice(named: Named, members: Sequence[Member]) -> ChoiceSummary:
    """A choice, with the statistics that its options change. The `members` differ in their option alone."""
    each = [{row.name: row for row in _statistics(member)} for member in members]
    stated = {
        key.partition(".")[0] for key in named.keys if "." in key and key not in members[0].parameters({})
    }

    def shape(row: Statistic | None) -> tuple[Any, ...] | None:
        return (row.distribution, *(x and float(f"{x:.6g}") for x in (row.bias, row.cov))) if row else None

    def differs(name: str) -> bool:
        return name in stated or len({shape(rows.get(name)) for rows in each}) > 1

    statistics = {
        option: tuple(row for name, row in rows.items() if differs(name))
        for option, rows in zip(named.names, each, strict=False)
    }
    return ChoiceSummary(
        named.label, tuple(named.names), tuple(named.keys), {k: x for k, x in statistics.items() if x}
    )


def required_resistance(stacks: Sequence[Batch], weights: Array) -> float | None:
    """The weighted geometric mean of the real resistance that the code requires for each unit of load."""
    logarithms = []
    for batch in stacks:
        member = batch.member
        try:
            required = member.required_resistance()
        except LookupError:  # it has no code check
            return None
        if member.STATISTICS:
            required = required * next(iter(member.respond(member.nominal()).values())) / member.predict()
        logarithms.append(np.broadcast_to(np.log(required), batch.size))
    mean = np.average(np.concatenate(logarithms), weights=np.concatenate([weights[x.rows] for x in stacks]))
    return float(np.exp(mean)) if np.isfinite(mean) else None


def _plot(chart: Plot) -> Plot:
    """The same chart, with plain numbers in place of its arrays."""

    def numbers(values: Array) -> tuple[Any, ...]:
        return tuple(map(_number, np.asarray(values, dtype=float)))

    curves = tuple(Curve(each.name, numbers(each.x), numbers(each.y), each.style) for each in chart.curves)
    bands = tuple(Band(each.name, *map(numbers, (each.x, each.low, each.high))) for each in chart.bands)
    return Plot(chart.title, chart.x_title, chart.y_title, curves, bands, chart.note)


def _correlations(member: Member) -> Iterator[tuple[str, str, float]]:
    """Pearson's correlation of each pair, also where it follows from a correlation of ranks."""
    yield from ((a, b, value) for (a, b), value in member.random_variables.pearson.items())
    marginals = member.marginals() if member.random_variables.spearman else {}
    for (a, b), value in member.random_variables.spearman.items():
        if all(
            name in marginals and marginals[name].std > 0 and has_pearson(marginals[name]) for name in (a, b)
        ):
            yield a, b, to_pearson(marginals[a], marginals[b], from_spearman(value)).item()


def _statistics(member: Member) -> list[Statistic]:
    found = []
    for name, marginal in member.marginals().items():
        variable = member.statistics[name]
        found.append(_statistic(name, variable, marginal))
        if companion := variable.point_in_time:
            companion = replace(companion, unit=variable.unit, source=companion.source or variable.source)
            title = message("{name} at a point in time", name=name)
            row = _statistic(title, companion, companion.resolve(marginal.nominal))
            found.append(replace(row, point_in_time_of=name))
    return found


def _statistic(name: str, variable: Variable, marginal: Marginal) -> Statistic:
    """A load that is zero in this case keeps the statistics that it has in the others."""
    nominal, mean, std = (_number(each) for each in (marginal.nominal, marginal.mean, marginal.std))
    cov = std / abs(mean) if mean and std is not None else _number(variable.cov)
    row = Statistic(
        name=name,
        distribution=marginal.distribution if marginal.std > 0 or cov else "constant",
        nominal=nominal,
        mean=mean,
        std=std,
        bias=mean / nominal if nominal and mean is not None else _number(variable.bias),
        cov=cov,
        unit=variable.unit,
        source=joined([*_particulars(variable, marginal), variable.source], ". "),
    )
    return replace(row, bias=None, cov=None) if _tail_only(variable, marginal) and marginal.mean <= 0 else row


def _tail_only(variable: Variable, marginal: Marginal) -> bool:
    """Whether a maximum was converted to so short a period that one value in twenty falls below zero."""
    if variable.years is None or variable.over is None or variable.over >= variable.years:
        return False
    return bool(marginal.from_normal(ndtri(0.05)) < 0 < variable.stated(marginal.nominal).mean)


def _particulars(variable: Variable, marginal: Marginal) -> Iterator[str]:
    """All that the family and the moments leave unsaid, in the order in which it is applied."""
    stated, cut = variable.stated(marginal.nominal), variable.truncate or {}
    if isinstance(variable.distribution, Supplied):
        yield str(variable.distribution)
    if variable.lower is not None:
        yield message("Least value {value:g}", value=_number(variable.lower))
    if variable.upper is not None:
        yield message("Greatest value {value:g}", value=_number(variable.upper))
    if variable.shift is not None:
        yield message("Shifted by {value:g}", value=_number(variable.shift))
    if variable.shape is not None:
        yield message("Shape {value:g}", value=_number(variable.shape))
    if cut.get("lower") is not None:
        yield message("Cut below {value:g}", value=_number(cut["lower"]))
    if cut.get("upper") is not None:
        yield message("Cut above {value:g}", value=_number(cut["upper"]))
    if variable.present is not None:
        yield message("Present with probability {value:g}", value=_number(variable.present))
    if years := _number(variable.years):
        over = _number(variable.over) or years
        maximum = message("Maximum over {period}", period=_period(years))
        yield (
            maximum
            if over == years
            else message("{stated}, converted to {period}", stated=maximum, period=_period(over))
        )
    if _tail_only(variable, marginal):
        value = _number(marginal.from_normal(ndtri(0.98)))
        yield message("Only its upper tail has a meaning: its 98 % value is {value:.4g}", value=value)
    mean, std = _number(stated.mean), _number(stated.std)
    if None not in (mean, std) and (mean, std) != (_number(marginal.mean), _number(marginal.std)):
        yield message("Stated with mean {mean:.6g} and deviation {std:.6g}", mean=mean, std=std)


def _period(years: float) -> str:
    return message("1 year") if years == 1 else message("{years:g} years", years=years)


def _number(value: Array) -> float | None:
    return column(value, 1)[0]
