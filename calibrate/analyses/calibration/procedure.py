"""The steps of a calibration: the present factors, the optimum, its rounding, and what it costs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from calibrate.analyses.analysis import Analysis, AnalysisTable
from calibrate.analyses.auditing import AuditCandidate
from calibrate.analyses.batch import with_note
from calibrate.analyses.breakdown import Indices
from calibrate.analyses.calibration.form import TrackedForm
from calibrate.analyses.calibration.material import Material
from calibrate.analyses.calibration.objectives import Goal, Objective
from calibrate.analyses.calibration.optimum import FLOOR_TOLERANCE, Optimiser, diagnose, rounded_sets
from calibrate.analyses.calibration.request import Request
from calibrate.analyses.calibration.sampled import SampledPlane
from calibrate.analyses.calibration.sensitivity import sensitivity
from calibrate.analyses.calibration.shifts import Shifts
from calibrate.analyses.calibration.surface import Surface
from calibrate.analyses.calibration.unknowns import Unknowns
from calibrate.analyses.plan import WHOLE_STACK, Plan, SpaceLike, Subject, TargetLike
from calibrate.analyses.sweep import assess_batch
from calibrate.analyses.turkstra import is_psi, psi_warnings
from calibrate.cases import Cases
from calibrate.results import Results
from calibrate.space import Space, Template
from codes import Array
from members.core.verification import rows as by_case
from members.input.errors import InputError
from members.input.parameters import parameter
from reports.answers.calibration import PRESENTATION
from reports.records.message import joined, message
from reports.records.results import GroupSummary, Sensitivity, Spread

_MOST_ROUNDS = 6


class CalibrationTable(AnalysisTable):
    KEY = "calibration"
    NEEDED = "factors"

    factors: dict[str, Any] = parameter("The free factors, each with [low, high] or a table")
    objective: str = parameter("What is minimised", default="least-squares")
    round_to: float | dict[str, Any] | None = parameter("Step of the proposed factors", default=None)
    beta_min: float | None = parameter("Floor on the β of every case", default=None)
    material: str | None = parameter("Formula for the amount of material in an expression", default=None)


def calibrate_factors(
    subject: Subject,
    factors: Mapping[str, Sequence[float] | Mapping[str, Any]],
    *,
    target: TargetLike = None,
    space: SpaceLike = None,
    objective: Objective = "least-squares",
    round_to: float | Mapping[str, float] | None = None,
    beta_min: float | None = None,
    material: str | None = None,
    **options: Any,
) -> Results:
    """The `factors`, each within its (low, high), that bring a weighted space nearest to its target.

    `{"between": (low, high), "by": label, "except": [...]}` gives a factor one value for each of a label's.
    `beta_min` is a floor on every case. With `round_to`, the best neighbouring set of multiples is
    proposed. The cases are reported under the proposed factors. For an `Expression`, `material` is a formula
    for the amount of material, such as "b*h".
    """
    request = Request.read(factors, objective, round_to, beta_min)
    with Plan(subject, space, options, target, request.stand_ins) as plan:
        if any(
            each is None or each.quantity != "beta" or not (each.value is not None or each.current)
            for each in plan.targets
        ):
            raise InputError(
                "target", "a calibration needs a β for every group to aim at. Give one in [target]."
            )
        for group in plan.groups:
            for name, value in request.stand_ins(Template.of(group.member), Space.of(group.space)).items():
                plan.warnings.append(
                    message(
                        '{name} has no present value, so "before" takes it as {value:g}.',
                        name=name,
                        value=value,
                    )
                )
        return plan.audited(partial(_Calibration, plan, request, material), _Calibration.designs).results()


CALIBRATION = Analysis(
    name="calibration",
    run=calibrate_factors,
    presentation=PRESENTATION,
    table=CalibrationTable,
    takes_target=True,
    resistance_change=lambda group: group.resistance_change,
)


class _Trial(NamedTuple):
    """The cases under one set of factors, by the study's own method. With no x, they are the present ones."""

    x: Array | None
    cases: Cases
    betas: Array

    @property
    def form(self) -> Array:
        return self.cases.numbers(lambda case: case.beta_form)


class _Stopped(Exception):
    """A case has no index, so nothing can be claimed for the factors."""

    def __init__(self, trial: _Trial, rows: Array, reason: str) -> None:
        cases = list(trial.cases)
        for row in rows:
            cases[row] = with_note(cases[row], "failed", reason)
        self.trial = trial._replace(cases=Cases.of(cases))


class _Calibration:
    """One calibration, carried out as it is made, with the failure regions that the study knows."""

    def __init__(self, plan: Plan, request: Request, material: str | None) -> None:
        self.plan, self.request = plan, request
        self.batches, self.stacks = plan.batches(), plan.batches(WHOLE_STACK)
        self.unknowns = Unknowns.of(request, plan, self.stacks)
        self.material = Material.of(material, self.stacks)
        self.surface = self._surface()
        self.warnings = list(self.unknowns.warnings)
        psi = [factor.name for factor in request.factors if is_psi(factor.name)]
        self.warnings += psi_warnings(x.member for x in self.stacks if x.member.factor.keys() & psi)
        self.stopped: _Trial | None = None
        try:
            self._solve()
        except _Stopped as stop:
            self.stopped = stop.trial
            values = self._named(stop.trial).items()
            factors = joined((message("{name} = {x:.3f}", name=name, x=x) for name, x in values), ", ")
            warning = message(
                "No factors are proposed, because some cases failed under {factors}.",
                factors=factors or message("the present ones"),
            )
            self.warnings.append(warning)

    def _surface(self) -> Surface | SampledPlane:
        plan, passes = self.plan, count(1)
        if plan.auditor.regions:
            return SampledPlane(lambda x: self._try("Optimising", x).betas, self.unknowns.bounds)
        form = TrackedForm(self.stacks, self.unknowns, plan.options.seed, plan.runner.workers)
        return Surface(plan, form, lambda: plan.runner.report("Optimising", next(passes), None))

    def _solve(self) -> None:
        plan, request, unknowns = self.plan, self.request, self.unknowns
        self.before = self._try("Present factors", None)
        plan.take_current_targets(self.before.cases)
        self.goal = goal = Goal(request.objective, plan.targets.values, plan.weights, request.floor)
        x, self.optimum = self._optimise(goal, self.before)
        self.warnings += diagnose(unknowns.names, x, unknowns.bounds, self.surface.jacobian(x), plan.weights)
        self.proposed = self.optimum if unknowns.steps is None else self._round(goal, x)
        if goal.shortfall(self.proposed.betas) > FLOOR_TOLERANCE:
            warning = message(
                "The floor beta_min = {floor:g} is not met: the least β is {beta:.3f}. "
                "Widen the bounds, round more finely or lower the floor.",
                floor=goal.floor,
                beta=float(self.proposed.betas.min()),
            )
            self.warnings.append(warning)

    def designs(self) -> list[list[AuditCandidate]]:
        """What an audit chooses from: the cases under the proposed factors, and under the present ones."""
        return [
            [
                AuditCandidate(row, trial.betas[row], changes)
                for batch in self.stacks
                for row, changes in zip(
                    batch.rows.tolist(),
                    by_case(self.unknowns.changes(batch.rows, trial.x), batch.size),
                    strict=True,
                )
            ]
            for trial in ([self.stopped] if self.stopped else [self.proposed, self.before])
        ]

    def results(self) -> Results:
        plan = self.plan
        plan.warnings += self.warnings
        if self.stopped:
            return self._results(self.stopped)
        before, optimum, proposed = self.before, self.optimum, self.proposed
        betas = before.cases.numbers(lambda case: case.beta)
        cases = proposed.cases.changed(lambda case, rows: replace(case, beta_before=betas[rows]))
        results = self._results(
            proposed._replace(cases=cases),
            factors=self._named(optimum),
            factors_rounded=None if self.unknowns.steps is None else self._named(proposed),
            before=self._spread(before),
            optimum=self._spread(optimum),
            after=self._spread(proposed),
            summary=self._spread(proposed),
            breakdown_before=Indices.of(before.cases, plan.weights).breakdown(plan.sortings),
            sensitivity=self._sensitivity(),
        )
        groups = [
            self._compared(number, each, before, proposed) for number, each in enumerate(results.groups)
        ]
        changes = np.array([each.resistance_change for each in groups], dtype=float)
        change = float(np.average(changes, weights=[each.weight for each in groups]))
        return results.changed(groups=tuple(groups), resistance_change=None if np.isnan(change) else change)

    def _named(self, trial: _Trial) -> dict[str, float]:
        return {} if trial.x is None else self.unknowns.named(trial.x)

    def _spread(self, trial: _Trial) -> Spread | None:
        return Indices.of(trial.cases, self.plan.weights).spread(
            objective=float(self.goal.value(trial.betas))
        )

    def _sensitivity(self) -> Sensitivity:
        """Failures that only the audit found have no design point to tell what a variable does to them."""
        x, betas, targets = self.optimum.x, Shifts(), Shifts()
        if isinstance(self.surface, Surface):
            betas = self.surface.shifts(x)
            if self.plan.targets.any_current:
                targets = self._of_targets(self.surface.form_shifts(None, self.before.form))
        return sensitivity(self.optimiser, x, self.unknowns.named, betas, targets, self.plan.runner.workers)

    def _of_targets(self, present: Shifts) -> Shifts:
        """A target that is the present mean β moves with the statistics."""

        def moved(shift: Array) -> Array:
            targets = self.plan.targets
            return np.nan_to_num(targets.current_means(shift, self.plan.weights))[targets.places]

        return {name: {kind: moved(each) for kind, each in own.items()} for name, own in present.items()}

    def _try(self, stage: str, x: Array | None) -> _Trial:
        batches = [self.unknowns.under(batch, x) for batch in self.batches]
        cases = self.plan.run(stage, assess_batch, batches, (self.request, x))
        trial = _Trial(x, cases, cases.levels)
        if (rows := np.flatnonzero(np.isnan(trial.betas))).size:
            raise _Stopped(trial, rows, "")
        return trial

    def _anchor(self, x: Array, trial: _Trial) -> None:
        if (rows := self.surface.anchor(x, trial.betas, trial.form)).size:
            raise _Stopped(trial, rows, message("It has no design point for a calibration to follow."))

    def _optimise(self, goal: Goal, before: _Trial) -> tuple[Array, _Trial]:
        """Optimise on the surface, run the method there, correct the surface, and repeat until it stands."""
        bounds, now = self.unknowns.bounds, self.unknowns.present().values()
        present = np.array([np.mean(values) for values in now])
        if all(len(values) == 1 for values in now):
            self._anchor(present, before)
        present = np.clip(present, *bounds)
        aim = goal
        x = Optimiser(self.surface, aim, present, bounds).solve([present, bounds.mean(axis=0)])
        for _ in range(_MOST_ROUNDS):
            tried, trial = x, self._try("Checking the optimum", x)
            reachable = aim.shortfall(self.surface(x)) <= FLOOR_TOLERANCE
            self._anchor(x, trial)
            if short := reachable and goal.shortfall(trial.betas) > FLOOR_TOLERANCE:
                noise = trial.cases[int(trial.betas.argmin())].beta_error or 0.0
                aim = replace(aim, floor=aim.floor + noise / 2)  # type: ignore[operator]
            self.optimiser = Optimiser(self.surface, aim, present, bounds)
            x = self.optimiser.solve([x])
            if (
                not short
                and np.average((self.surface(x) - trial.betas) ** 2, weights=goal.weights)
                < self.surface.SETTLED**2
            ):
                break
        else:
            self.warnings.append(
                message("The optimum did not settle: the factors are near the best, but not at it.")
            )
        return tried, self._with_indices(trial)

    def _round(self, goal: Goal, x: Array) -> _Trial:
        """The best rounded set, evaluated afresh; or the next best, should that one break the floor."""
        trials = []
        surface, unknowns = self.surface, self.unknowns
        for each in rounded_sets(surface, surface.at_each, goal, x, unknowns.steps, unknowns.bounds)[:3]:
            trials.append(self._try("Rounded factors", each))
            if goal.shortfall(trials[-1].betas) <= FLOOR_TOLERANCE:
                break
        return self._with_indices(min(trials, key=lambda trial: goal.shortfall(trial.betas)))

    def _with_indices(self, trial: _Trial) -> _Trial:
        if (rows := np.flatnonzero(np.isnan(trial.cases.numbers(lambda case: case.beta)))).size:
            raise _Stopped(trial, rows, message("A bound cannot stand for β in a calibration."))
        return trial

    def _results(self, trial: _Trial, **figures: Any) -> Results:
        request, unknowns = self.request, self.unknowns
        return self.plan.results(
            CALIBRATION,
            trial.cases,
            lambda row: unknowns.changes([row], trial.x),
            objective=request.objective,
            beta_floor=request.floor,
            bounds=unknowns.named_bounds,
            factors_present={
                name: min(each) if len(each) == 1 else None for name, each in unknowns.present().items()
            },
            **figures,
        )

    def _compared(self, number: int, group: GroupSummary, before: _Trial, after: _Trial) -> GroupSummary:
        span, weights = self.plan.spans[number], self.plan.weights
        rows = slice(span.start, span.stop)
        present = [each for each in self.stacks if each.group == number]
        proposed = [self.unknowns.under(each, after.x) for each in present]
        change, note = self.material.change(present, proposed, weights, after.betas - before.betas)
        if self.plan.options.compared and self.material.is_for(present[0].member):
            group = replace(group, required_resistance=self.material.geometric_mean(present, weights))
        return replace(
            group,
            factors_present={
                name: own[0] for name, own in self.unknowns.present(rows).items() if len(own) == 1
            },
            before=Indices.of(before.cases, weights).spread(rows),
            after=Indices.of(after.cases, weights).spread(rows),
            resistance_change=change,
            material_note=note,
        )
