"""Measured over predicted resistance, from a table of tests."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from calibrate.analyses.analysis import Analysis
from calibrate.analyses.batch import Batch
from calibrate.analyses.plan import WHOLE_STACK, Plan, SpaceLike, Subject, groups_of
from calibrate.options import Options
from calibrate.results import Results
from calibrate.space import Named, Situations, Space, Template, plain
from calibrate.space.row import Row
from members.core.member import Member
from members.core.verification import rows
from members.input.errors import InputError, some
from members.input.parameters import Parameter
from reports.answers.model_error import PRESENTATION
from reports.records.fits import SIGNIFICANCE
from reports.records.message import joined, message
from reports.records.results import Case, GroupSummary

MODELS = {"code": message("the code's formula"), "reality": message("the reality model")}
_PLAUSIBLE = (0.4, 2.5)
"""A mean ratio outside this range is more likely a slip of units than a finding."""


def model_error(subject: Subject, space: SpaceLike = None, **options: Any) -> Results:
    """Statistics of each test's `measured` result over what the code and the reality model predict.

    The space is a table with a test in each row. Its properties are taken as measured, so no bias and no
    partial factor enters. A row that cannot be used is a failed case that says why.
    """
    from calibrate.analyses.trends import subsets, trends  # these two modules are slow to load
    from calibrate.data.fitting import fit, outliers

    group, *others = groups_of(subject, space)
    if others:
        raise InputError("group", "a model error belongs to one member. Give each group its own study.")
    template = Template.of(group.member)
    tests = _Tests(template, Space.of(group.space))
    with Plan(template, tests, options) as plan:
        results = plan.results(MODEL_ERROR, plan.run("Predictions", _predict, plan.batches(WHOLE_STACK)))
    solved = iter(results.cases)
    size = len(results.cases) + len(tests.refused)
    cases = [tests.refused.get(number) or _compared(next(solved)) for number in range(size)]
    used = [case for case in cases if case.status != "failed"]
    if len(used) < 2:
        reasons = "".join(f" {case.name}: {case.message}" for case in cases[:3] if case.status == "failed")
        problem = f"{len(used)} of its rows can be used, and a spread needs two. Give more.{reasons}"
        raise InputError("", problem, str(tests.table))

    record: dict[str, Any] = {"quantity": tests.quantity, "unit": tests.unit, "tests": len(cases)}
    record["excluded"] = [{"name": c.name, "reason": c.message} for c in cases if c.status == "failed"]
    record["variable"] = _variable(template, tests.quantity)
    for model in MODELS:
        ratios = [case.values[f"ratio_{model}"] for case in used]
        columns = {key: [case.inputs[key] for case in used] for key in used[0].inputs}
        labels = {key: [case.labels[key] for case in used] for key in used[0].labels}
        fitted = fit(ratios, seed=results.seed)
        record[model] = plain(asdict(fitted)) | {
            "trends": trends(ratios, columns | {"predicted": [c.values[f"predicted_{model}"] for c in used]}),
            "subsets": subsets(ratios, columns | labels),
            "outliers": [used[position].name for position in outliers(ratios)],
        }
    record["line"] = fitted.line(record["variable"])  # the variable multiplies the reality model, the last
    return replace(
        results,
        cases=tuple(cases),
        model_error=record,
        warnings=(*results.warnings, *_warnings(record, used)),
        groups=(_described(results.groups[0], {*template.given, *used[0].inputs}, tests.unit),),
    )


MODEL_ERROR = Analysis(
    name="model-error", run=model_error, presentation=PRESENTATION, uses_statistics=False, reads_tests=True
)


class _Tests(Space):
    """A table whose rows are specimens. Those that are `refused` stay out of the plan, by their position."""

    def __init__(self, template: Template, space: Space) -> None:
        if space.table is None:
            raise InputError("space.table", "this key is missing. Give a table of tests.")
        if space.export:
            raise InputError(
                "forces", "a test has its measured result, and takes no forces. Remove the table."
            )
        if space.combinations > 1:
            problem = "a list of values would count each test more than once. Give the table alone."
            raise InputError("space", problem)
        choices = {choice.label: choice.options for choice in space.choices}
        super().__init__(space.axes, space.table, space.sheet, choices=choices, columns=space.source.headers)
        self.quantity, self.unit = self._measured_quantity(template)
        self._measured = [Parameter("measured", unit=self.unit, required=True, above=0)]
        self.refused: dict[int, Case] = {}

    def _measured_quantity(self, template: Template) -> tuple[str, str]:
        """What the first good specimen responds with. If there is none, the first row's fault is raised."""
        faults = []
        for row in self.rows(template, [Parameter("measured", required=True, types=(str,))]):
            try:
                specimen = _specimen(template, row)
            except InputError as error:
                faults.append(error if error.place else error.at(row.place))
            else:
                quantity = _quantity(specimen)
                return quantity, specimen.value_labels()[quantity].unit
        raise faults[0]

    def situations(self, template: Template, fixed: Mapping[str, Any] | None = None) -> Situations:
        found, specimens = [], []
        for number, row in enumerate(self.rows(template, self._measured)):
            try:
                specimen = _specimen(template, row)
                if row.labels["measured"] is None:
                    raise InputError("measured", "this cell is empty. Give the result of the test.")
                if (quantity := _quantity(specimen)) != self.quantity:
                    raise InputError("measured", f"it is a {quantity} among tests of {self.quantity}.")
            except InputError as error:
                reason = str(InputError(error.key, error.problem))
                self.refused[number] = _failed(Case(name=row.name, inputs=plain(row.changes)), row, reason)
            else:
                found.append(
                    Case(name=row.name, inputs=plain(row.changes), labels=row.labels, weight=row.weight)
                )
                specimens.append(specimen)
        if not found:
            raise InputError("", f"no row can be used. The first: {self.refused[0].message}", str(self.table))
        return Situations.of(found, specimens)

    def named(self, template: Template) -> list[Named]:
        return []  # a row that is refused has no member to describe

    def warnings(self, template: Template, extra: Sequence[Parameter] = ()) -> list[str]:
        return super().warnings(template, self._measured)


def _specimen(template: Template, row: Row) -> Member:
    if row.error:
        raise row.error
    return template.cls.specimen(template.keywords(row.given))


def _quantity(specimen: Member) -> str:
    with np.errstate(all="ignore"):
        return next(iter(specimen.respond(specimen.nominal())))


def _failed(case: Case, row: Row, reason: str) -> Case:
    labels = dict(row.labels)
    values = {"measured": labels.pop("measured")}
    return replace(case, labels=labels, values=values, status="failed", message=reason)


def _predict(batch: Batch, _: Options) -> list[Case]:
    """Of the design side only the words remain, such as the mode expected: a specimen has no design loads."""
    member, found = batch.member, []
    first, *others = member.respond(member.nominal()).items()
    figures = {"predicted_code": member.predict(), "predicted_reality": first[1]}
    figures |= {name: np.asarray(value, dtype=float) for name, value in others}
    for case, values in zip(batch.cases(member), rows(figures, batch.size), strict=True):
        labels = dict(case.labels)
        words = {name: value for name, value in case.values.items() if isinstance(value, str)}
        values = {"measured": labels.pop("measured"), **values, **words}
        found.append(replace(case, labels=labels, values=values, checks=()))
    return found


def _compared(case: Case) -> Case:
    values = {"measured": case.values["measured"]}
    for model, title in MODELS.items():
        predicted = case.values[f"predicted_{model}"]
        if predicted is None or not 1e-12 < predicted / values["measured"] < 1e12:
            figure = message("nothing") if predicted is None else predicted
            reason = message("There is no ratio: {model} predicts {figure}.", model=title, figure=figure)
            return replace(case, status="failed", message=joined([reason, case.message]))
        values |= {f"predicted_{model}": predicted, f"ratio_{model}": values["measured"] / predicted}
    return replace(case, values=values | case.values)


def _variable(template: Template, quantity: str) -> str:
    """The variable that multiplies the quantity in the member's limit state."""
    own = f"{quantity.partition('_')[0]}_error"
    return own if own in template.variable_units else "model_error"


def _warnings(record: dict[str, Any], used: Sequence[Case]) -> Iterator[str]:
    reality = record["reality"]
    if excluded := [each["name"] for each in record["excluded"]]:
        yield message(
            "{count} of {total} rows could not be used: {names}.",
            count=len(excluded),
            total=record["tests"],
            names=some(excluded),
        )
    if len({case.weight for case in used}) > 1:
        yield message("Every test counts once: the weights have no effect.")
    if not _PLAUSIBLE[0] < reality["mean"] < _PLAUSIBLE[1]:
        what, unit = record["quantity"], record["unit"]
        if unit:
            what = message("{what}, in {unit} unless its header says otherwise", what=what, unit=unit)
        yield message("The tests are far from the model: check that measured is the {what}.", what=what)
    if reality["outliers"]:
        yield message(
            "These tests lie far from the rest, and were kept: {names}.", names=some(reality["outliers"])
        )
    level = SIGNIFICANCE / max(len(reality["trends"]), 1)  # Bonferroni's, since many inputs are tried
    if drifting := [each["input"] for each in reality["trends"] if each["p_value"] < level]:
        yield message(
            "The error of the reality model has a trend against {inputs}, "
            "so one distribution suits some members better than others.",
            inputs=some(drifting),
        )
    yield from reality["warnings"]


def _described(group: GroupSummary, given: set[str], unit: str) -> GroupSummary:
    """The group without its factors, statistics and stand-in loads, none of which bears on a test."""
    units, descriptions = {"measured": unit}, {"measured": message("Measured in the test")}
    for model, title in MODELS.items():
        units |= {f"predicted_{model}": unit, f"ratio_{model}": ""}
        descriptions[f"predicted_{model}"] = message("By {model}", model=title)
        descriptions[f"ratio_{model}"] = message("Measured over {model}", model=title)
    return replace(
        group,
        parameters=tuple(each for each in group.parameters if each.name in given),
        factors=(),
        variables=(),
        correlations=(),
        assumptions=(),
        drawing=None,
        charts=(),
        units=group.units | units,
        descriptions=group.descriptions | descriptions,
    )
