"""The value of one parameter with the least expected cost, and the least safe that society accepts.

Both are the minimum of a cost. β is far smoother than either, so it is computed at a few values, the cost is
minimised on a curve through them, and the range closes in. A sampled β is fitted, over a range that is
kept wide enough for its slope to stand out from its noise.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from calibrate.analyses.analysis import Analysis
from calibrate.analyses.batch import Batch
from calibrate.analyses.costs import Costs, Sums
from calibrate.analyses.inverse import InverseTable, audit_designs, reported, search_range
from calibrate.analyses.plan import Plan, SpaceLike, Subject
from calibrate.analyses.problems import assess
from calibrate.methods.estimate import Index
from calibrate.options import Options
from calibrate.results import Results
from codes import Array
from members.core.verification import rows as by_case
from members.input.errors import InputError
from members.input.parameters import parameter
from members.records.stack import take
from reports.answers.cost import PRESENTATION
from reports.records.message import message
from reports.records.results import Case

_FIRST, _CLOSER, _FINE = (np.linspace(0, 1, count) for count in (17, 7, 961))
_MOST_ZOOMS = 8
_EXACT_SPAN, _SAMPLED_SPAN = 0.02, 0.8
"""The search ends once β varies by less than this over what is left of the range."""


class CostTable(InverseTable):
    KEY = "cost"
    NEEDED = "parameter, between, construction, failure and interest"
    IN_SCENARIOS = True

    construction: float | str = parameter("Cost of building, as a formula")
    failure: float | str = parameter("Cost of a failure, beyond rebuilding")
    demolition: float | str = parameter("Cost of demolition", default=0.0)
    interest: float = parameter("Yearly rate of interest")
    obsolescence: float = parameter("Yearly rate of obsolescence", default=0.0)
    fires: float | None = parameter("Severe fires a year, for a member in fire", default=None)
    life_safety: dict[str, Any] | None = parameter(
        "Value of a life, fatalities and society's interest", default=None
    )

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        formulas = {key: given[key] for key in Sums._fields if key in given}
        return super().read({key: value for key, value in given.items() if key not in formulas}) | formulas


def least_cost(
    subject: Subject,
    parameter: str,
    between: Sequence[float | str],
    *,
    construction: str | float,
    failure: str | float,
    interest: float,
    demolition: str | float = 0.0,
    obsolescence: float = 0.0,
    fires: float | None = None,
    life_safety: Mapping[str, float] | None = None,
    space: SpaceLike = None,
    **options: Any,
) -> Results:
    """For each case, the value of a parameter or factor, `between` two, with the least expected cost.

    The three costs are numbers, or formulas of the member's parameters and values. The rates are yearly, and
    so is the member's β. `life_safety` has the `value` of a life, the `fatalities` and society's `interest`.
    """
    try:
        costs = Costs.read(
            Sums(construction, failure, demolition), interest, obsolescence, fires, life_safety
        )
    except InputError as error:
        raise error.under("cost") from None
    parameter, low, high = search_range(subject, space, parameter, between, "cost")
    with Plan(subject, space, options, fixed=lambda *_: {parameter: low}) as plan:
        years = tuple(costs.years(plan.member(span[0])) for span in plan.spans)
        work = partial(_solve_batch, _CostQuestion(parameter, low, high, costs, years))
        cases = plan.audited(
            partial(plan.run, "Searching", work, plan.batches()), partial(audit_designs, parameter, True)
        )
        results = plan.results(
            COST,
            cases,
            lambda row: {parameter: cases[row].values[reported(parameter)]},
            parameter=parameter,
        )
    groups = (
        replace(group, assumptions=(*costs.assumptions(period), *group.assumptions))
        for group, period in zip(results.groups, years, strict=True)
    )
    return results.changed(groups=tuple(groups))


COST = Analysis(name="cost", run=least_cost, presentation=PRESENTATION, table=CostTable)


@dataclass(frozen=True)
class _CostQuestion:
    parameter: str
    low: float
    high: float
    costs: Costs
    years: tuple[float, ...]
    """The period of β in each group."""


class _Scan(NamedTuple):
    """Figures[point, case] at even steps of the parameter x."""

    x: Array
    beta: Array
    sums: Sums


@dataclass(frozen=True)
class _Search:
    question: _CostQuestion
    batch: Batch
    options: Options

    def scan(self, x: Array, rows: Array) -> _Scan:
        every = take(self.batch.member, np.tile(rows, len(x)))
        member = every.varied({self.question.parameter: x.ravel()})
        sums = self.question.costs.sums(member, x.size)
        indices = assess(member, x.size, self.options, self.batch.audit, modes=False, shares=False)
        beta = np.reshape([index.level for index in indices], x.shape)
        return _Scan(x, beta, Sums(*(each.reshape(x.shape) for each in sums)))

    def cost(self, measure: Callable[[Sums, Array], Array], beta: Array, sums: Sums) -> Array:
        return measure(sums, self.question.costs.yearly(beta, self.question.years[self.batch.group]))

    def least(self, measure: Callable[[Sums, Array], Array], scan: _Scan) -> Array:
        """Where this cost is least in each case. It is NaN if a figure along the way is no number."""
        exact = self.options.method in ("form", "sorm")
        best, rows = np.full(self.batch.size, np.nan), np.arange(self.batch.size)
        for zoom in range(_MOST_ZOOMS):
            known = np.isfinite([scan.beta, *scan.sums]).all(axis=(0, 1))
            beta, sums = np.where(known, scan.beta, 0), (np.where(known, each, 0) for each in scan.sums)
            close = (np.ptp(beta, axis=0) < (_EXACT_SPAN if exact else _SAMPLED_SPAN)) & (zoom > 0)
            curve = np.where(close & (not exact), _fitted(beta), _through(beta))
            at = _FINE[self.cost(measure, curve, Sums(*map(_through, sums))).argmin(axis=0)]
            x = scan.x[0] * (1 - at) + scan.x[-1] * at
            best[rows] = np.where(known, x, np.nan)
            if not (going := known & ~close).any():
                break
            reach = scan.x[1] - scan.x[0]
            if not exact:
                slope = np.abs(np.gradient(curve, _FINE, axis=0))[
                    np.searchsorted(_FINE, at), np.arange(x.size)
                ]
                reach = np.maximum(
                    reach, np.minimum(0.4 * _SAMPLED_SPAN / slope, 0.3) * np.ptp(scan.x, axis=0)
                )
            left, right = (
                np.clip(x + side * reach, self.question.low, self.question.high) for side in (-1, 1)
            )
            rows = rows[going]
            scan = self.scan(_steps(left[going], right[going], _CLOSER), rows)
        return best

    def points(self, scan: _Scan) -> list[list[list[float]]]:
        """For each case, the parameter, β, the cost of construction and the expected cost, where known."""
        expected = self.cost(self.question.costs.expected, scan.beta, scan.sums)
        figures = np.stack([scan.x, scan.beta, scan.sums.construction, expected]).T
        return [each[np.isfinite(each).all(axis=1)].tolist() for each in figures]

    def designs(self, x: Array) -> tuple[list[Index], dict[str, Array]]:
        """The index of each case at its own x, with its costs."""
        member, costs = self.batch.member.varied({self.question.parameter: x}), self.question.costs
        indices, sums = assess(member, x.size, self.options, self.batch.audit), costs.sums(member, x.size)
        beta = np.array([index.level for index in indices])
        expected = self.cost(costs.expected, beta, sums)
        return indices, {"beta": beta, "expected": expected, "construction": sums.construction}


def _steps(left: Array, right: Array, shares: Array) -> Array:
    return left * (1 - shares[:, None]) + right * shares[:, None]


def _through(y: Array) -> Array:
    from scipy.interpolate import PchipInterpolator  # slow to load

    return PchipInterpolator(np.linspace(0, 1, len(y)), y)(_FINE)


def _fitted(y: Array) -> Array:
    return polynomial.polyval(_FINE, polynomial.polyfit(np.linspace(0, 1, len(y)), y, 2)).T


def _solve_batch(question: _CostQuestion, batch: Batch, options: Options) -> list[Case]:
    search, costs, name = _Search(question, batch, options), question.costs, question.parameter
    ends = np.full(batch.size, question.low), np.full(batch.size, question.high)
    scan = search.scan(_steps(*ends, _FIRST), np.arange(batch.size))
    best = search.least(costs.expected, scan)
    indices, there = search.designs(shown := np.nan_to_num(best, nan=question.high))
    values = {
        reported(name): shown,
        "expected_cost": there["expected"],
        "construction_cost": there["construction"],
    }
    for index, x in zip(indices, best, strict=True):
        _remark_on_optimum(question, index, x)
    if costs.life_safety:
        values |= _life_safety(search, scan, indices, best)
    left, right = (np.clip(shown + side * 2 * (scan.x[1] - scan.x[0]), *ends) for side in (-1, 1))
    closer = search.scan(_steps(left, right, _CLOSER), np.arange(batch.size))  # where the curve bends
    cases = batch.cases(costs.mentioned_in(batch.member.varied({name: shown})), indices)
    return [
        replace(
            case,
            solution=None if case.status == "failed" else own[reported(name)],
            values=case.values | own,
            curve=tuple((x, beta) for x, beta, _, _ in wide),
            cost_curve=tuple(sorted({x: (x, built, cost) for x, _, built, cost in near + wide}.values())),
        )
        for case, own, wide, near in zip(
            cases, by_case(values, batch.size), search.points(scan), search.points(closer), strict=True
        )
    ]


def _remark_on_optimum(question: _CostQuestion, index: Index, x: float) -> None:
    name = question.parameter
    if np.isnan(x):
        index.fail(
            message(
                "β or a cost is not a number for some {name} in the range. Narrow it, or check the formulas.",
                name=name,
            )
        )
    elif x in (question.low, question.high):
        index.note(
            message(
                "The cost is least at the end of the range, {name} = {x:g}: "
                "the optimum lies beyond. Widen it.",
                name=name,
                x=float(x),
            )
        )
    if index.beta is None and not index.failed:
        index.note(
            message("The costs rest on a bound for β, so the optimum is uncertain. Use the method auto.")
        )


def _life_safety(search: _Search, scan: _Scan, indices: list[Index], best: Array) -> dict[str, Array]:
    """The limit with its β and cost, if it lies within the range, and whether it governs."""
    question, name = search.question, search.question.parameter
    limit = search.least(question.costs.to_society, scan)
    safer = np.where(scan.beta[-1] >= scan.beta[0], 1, -1)
    within = (limit > question.low) & (limit < question.high)
    beyond = limit == np.where(safer > 0, question.high, question.low)
    at_limit, there = search.designs(np.where(within, limit, question.high))
    for row, index in enumerate(indices):
        if beyond[row]:
            index.note(
                message(
                    "Life safety asks for more than any {name} in the range gives. Widen the range.",
                    name=name,
                )
            )
        elif np.isnan(limit[row]) and not index.failed:
            index.fail(
                message(
                    "β is not a number for some {name} near the life-safety limit. Narrow the range.",
                    name=name,
                )
            )
        elif within[row] and at_limit[row].beta is None:
            index.note(
                message(
                    "The life-safety limit rests on a bound for β, so it is uncertain. Use the method auto."
                )
            )
    return {
        "life_safety_limit": np.where(within, limit, np.nan),
        "life_safety_beta": np.where(within, there["beta"], np.nan),
        "life_safety_cost": np.where(within, there["expected"], np.nan),
        "governs": np.where(beyond | (safer * (limit - best) > 0), message("life safety"), message("cost")),
    }
