"""What a report is made from: frozen records that are, field for field, `results.json`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from reports.records.checks import Check, Part
from reports.records.drawing import Drawing
from reports.records.plot import Plot

FORMAT = 1
ENGLISH = "en"

Status = Literal["ok", "warning", "failed"]
AS_WRITTEN = "As written"
BY, NO_LABEL = " × ", "(none)"
"""What joins a pair of labels or of their values, and what stands for an empty cell."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Mode:
    """A failure mode, or a load combination named after its leading load."""

    beta: float | None = None
    beta_form: float | None = None
    beta_bound: float | None = None
    solution: float | None = None
    factors: dict[str, float | None] = field(default_factory=dict)
    """Design values: each variable at the design point over its nominal value."""
    psi: dict[str, float | None] = field(default_factory=dict)
    """Design values: each accompanying load's factor here over its factor where it leads."""


@dataclass(frozen=True, slots=True)
class Histogram:
    """The simulated `quantity`, one of the member's values, beside the code's `nominal` figure."""

    quantity: str
    nominal: float | None
    edges: tuple[float, ...]
    shares: tuple[float, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Case:
    """One member of a design space. A figure that the analysis does not give is None or empty."""

    name: str
    group: str = ""
    member: str = ""
    """The name of its row in the table of members, which other cases may share. Empty with no table."""
    inputs: dict[str, Any] = field(default_factory=dict)
    """What the design space set, in bare units."""
    labels: dict[str, Any] = field(default_factory=dict)
    """Columns of the user's table that are not inputs, such as a floor."""
    weight: float = 1.0
    status: Status = "ok"
    message: str = ""
    values: dict[str, Any] = field(default_factory=dict)
    checks: tuple[Check, ...] = ()
    not_checked: str = ""
    """Why the case is outside the range of its model, if it is. Its figures then prove nothing."""
    beta: float | None = None
    pf: float | None = None
    beta_form: float | None = None
    beta_error: float | None = None
    """The standard error of a sampled β."""
    beta_bound: float | None = None
    """In place of β: it is above a positive bound, or below a negative one, with 95 % confidence."""
    method: str | None = None
    alpha: dict[str, float | None] = field(default_factory=dict)
    importance: dict[str, float | None] = field(default_factory=dict)
    """Shares of the variance of g. Correlated variables have one share, named "R + S"."""
    design_point: dict[str, float | None] = field(default_factory=dict)
    modes: dict[str, Mode] = field(default_factory=dict)
    solution: float | None = None
    curve: tuple[tuple[float, float], ...] = ()
    """Inverse: values of the parameter across its range, each with its β or whatever the target is of."""
    cost_curve: tuple[tuple[float, float, float], ...] = ()
    """Cost: values of the parameter, each with the cost of construction and the expected cost."""
    beta_before: float | None = None
    """Calibration: β under the present factors. The other figures are under the proposed ones."""
    histogram: Histogram | None = None


def beta_or_bound(result: Case | Mode) -> float | None:
    return result.beta_bound if result.beta is None else result.beta


@dataclass(frozen=True, slots=True, kw_only=True)
class ScheduleRow:
    """One member of a table, over all its cases. A figure is None if any of those cases lacks a valid one."""

    utilisation: float | None = None
    """The greatest."""
    beta: float | None = None
    """The least."""
    beta_bound: float | None = None
    """In place of β, where the least safe case has only a bound."""
    case: str
    """The name of the governing case."""
    verdict: Literal["passes", "fails", "not checked"]
    """For the code."""
    adopted: str | float | None = None
    """Sizing: the first option that meets both the code and the target."""
    by_code: str | float | None = None
    by_beta: str | float | None = None
    """Sizing: the first option that meets the code alone, and the first that meets the target alone."""
    nearest: str | float | None = None
    """Sizing: where none is adopted, the option that the figures are for."""
    passed_over: tuple[str | float, ...] = ()
    """Sizing: the earlier options that the member refuses, or with which it is not checked."""
    material: float | None = None
    material_by_code: float | None = None
    """Sizing: what the adopted option takes, and what that `by_code` takes, in the `material_unit`."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Spread:
    """β over a weighted set of cases."""

    beta_min: float
    beta_mean: float
    beta_max: float
    beta_std: float
    objective: float | None = None
    bounded: int = 0
    """How many of the cases have only a bound, which counts as their β."""
    unsolved: int = 0
    """How many more have no β, and are left out."""


Breakdown = dict[str, dict[str, Spread]]
"""By label or pair of labels, and then by value or pair of values."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Sensitivity:
    """The change in each optimal factor under another assumption."""

    target: dict[str, float]
    """For a target higher by 0.1."""
    variables: dict[str, dict[str, dict[str, float]]] = field(default_factory=dict)
    """By variable, and then for its "spread" 10 % greater and its "mean" 5 % greater.

    "Q:wind" is Q in the cases of one option or group alone, and "Q" is that variable in all cases. A strength
    of several materials is only given by material, as "fy:structural steel".
    """


@dataclass(frozen=True, slots=True, kw_only=True)
class Entry:
    """A parameter or a factor of a member."""

    name: str
    value: Any
    unit: str = ""
    description: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Statistic:
    """A variable of a member. A load at a point in time has a row of its own."""

    name: str
    distribution: str
    nominal: float | None
    mean: float | None
    std: float | None
    bias: float | None = None
    cov: float | None = None
    unit: str = ""
    source: str = ""
    point_in_time_of: str = ""
    """The load whose value at a point in time this row gives."""


@dataclass(frozen=True, slots=True)
class ChoiceSummary:
    """An axis of named options, which set the inputs `keys`. With no `label`, it is the rows of a table."""

    label: str
    names: tuple[str, ...]
    keys: tuple[str, ...]
    statistics: dict[str, tuple[Statistic, ...]] = field(default_factory=dict)
    """For each option, the variables that depend on it."""


@dataclass(frozen=True, slots=True)
class OptionTarget:
    """The target of those cases of a group that have these `options`, by the label of each choice."""

    options: dict[str, str]
    target: float | None
    target_rule: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Calculation:
    """One case, taken through its code checks."""

    case: str
    chosen_by: Literal["beta", "solution", "utilisation", "order"]
    combination: str = ""
    """The load combination that governs the first check."""
    parts: tuple[Part, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class GroupSummary:
    """A member with its design space. Its parameters and statistics are those of the case it `shows`."""

    name: str
    type: str
    title: str
    shows: str
    weight: float = 1.0
    target: float | None = None
    target_rule: str = ""
    option_targets: tuple[OptionTarget, ...] = ()
    """Where options of a choice set targets, each case has one of these."""
    situation: str | None = None
    """The design situation: "persistent", "service" or "fire". Early releases stored none."""
    years: float | None = None
    """The period of β: 0 where it is conditional on a fire, and None where it is not known."""
    years_assumed: bool = False
    """Whether that period is only the study's statement, since no variable was converted to it."""
    parameters: tuple[Entry, ...] = ()
    factors: tuple[Entry, ...] = ()
    variables: tuple[Statistic, ...] = ()
    choices: tuple[ChoiceSummary, ...] = ()
    correlations: tuple[tuple[str, str, float], ...] = ()
    units: dict[str, str] = field(default_factory=dict)
    """By the name of any input, value or variable."""
    descriptions: dict[str, str] = field(default_factory=dict)
    names: dict[str, tuple[str, str]] = field(default_factory=dict)
    """The symbol and the name of each key that has its own."""
    assumptions: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()
    """Sentences on the load cases and the columns of forces that were given, but not read."""
    drawing: Drawing | None = None
    charts: tuple[Plot, ...] = ()
    calculation: Calculation | None = None
    calculations: tuple[Calculation, ...] = ()
    """Of the members that the study names, each in its most utilised case or its most demanding solution."""
    checks_left_out: str = ""
    """A sentence on the checks that this kind of member does not make."""
    scheduled: tuple[str, ...] = ()
    """The keys of the few inputs and values that the schedule shows."""
    factors_present: dict[str, float] = field(default_factory=dict)
    """Calibration: the free factors that this group has, at their present values."""
    before: Spread | None = None
    after: Spread | None = None
    resistance_change: float | None = None
    """Calibration: the weighted mean change in required resistance; 0.03 is 3 % more."""
    material_note: str = ""
    """Calibration of a formula: what that change measures, or why there is none."""
    required_resistance: float | None = None
    """Among scenarios: its weighted geometric mean under the present factors, for each unit of load."""


@dataclass(frozen=True, slots=True, kw_only=True)
class AuditSummary:
    """The blind samples that checked the method auto, and what they exclude with 95 % confidence."""

    cases: tuple[str, ...]
    samples: int
    found: bool
    """Whether they led to failure regions that changed an index."""
    any_region: float
    """The greatest probability of a region of any shape that they can have missed, in one of the cases."""
    threshold_region: float
    """The same, of a region in which some variables are each past a threshold."""
    beta_any: float
    beta_threshold: float
    """The indices up to which those regions would move β by no more than 0.08."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Results:
    """The answer of one analysis over a design space."""

    format: int = FORMAT
    title: str = ""
    name: str = AS_WRITTEN
    """Among scenarios."""
    analysis: str
    presentation: Any = field(default=None, compare=False, repr=False)
    """The analysis' `reports.answers.answer.Presentation`. It is the one field that is not stored."""
    method: str | None = None
    seed: int = 0
    target: float | None = None
    target_rule: str = ""
    """In words, where the target comes from."""
    target_quantity: str = "beta"
    """What the target is of: "beta", or one of the member's shares of failure."""
    warnings: tuple[str, ...] = ()
    parameter: str | None = None
    """Inverse and design values: what `solution` is a value of."""
    objective: str | None = None
    beta_floor: float | None = None
    bounds: dict[str, tuple[float, float]] | None = None
    factors_present: dict[str, float | None] | None = None
    """None for a factor whose present value differs between groups."""
    factors: dict[str, float] | None = None
    """The optimum; None where a failed case stopped the calibration."""
    factors_rounded: dict[str, float] | None = None
    before: Spread | None = None
    optimum: Spread | None = None
    after: Spread | None = None
    """Under the proposed factors: the rounded ones if there are any, or else the optimum."""
    sensitivity: Sensitivity | None = None
    resistance_change: float | None = None
    """Over all groups, from the present factors of the study as written."""
    summary: Spread | None = None
    breakdown: Breakdown | None = None
    """Like the summary, it is of the cases as they are reported."""
    breakdown_before: Breakdown | None = None
    schedule: dict[str, ScheduleRow] | None = None
    """By the name of each member of a table, or by "group: name" where two groups use a name."""
    sized: str | None = None
    """Sizing: the parameter that the options are values of."""
    material_unit: str | None = None
    """Sizing: "kg" of a whole member, "kg/m", or the unit of that parameter. None if there is no measure."""
    audit: AuditSummary | None = None
    evidence: dict[str, tuple[str, str]] = field(default_factory=dict)
    """For each clause that a check cites: what it was validated against, and what that leaves open."""
    model_error: dict[str, Any] | None = None
    report: dict[str, str] = field(default_factory=dict)
    """The texts of the table [report], such as the project, the author and the language."""
    groups: tuple[GroupSummary, ...] = ()
    study: dict[str, Any] | None = None
    versions: dict[str, str] = field(default_factory=dict)
    messages: dict[str, Any] = field(default_factory=dict, compare=False, repr=False)
    """In results that were read from a file: the template and the values of each text that has values."""
    scenarios: tuple["Results", ...] = ()
    cases: tuple[Case, ...] = ()

    @property
    def language(self) -> str:
        return self.report.get("language", ENGLISH)

    @property
    def for_client(self) -> bool:
        """Whether the workbook is the short one."""
        return self.report.get("detail") == "client"

    # A subclass keeps its cases as columns, and answers the next four without a record for every case.

    @property
    def size(self) -> int:
        return len(self.cases)

    def pick(self, rows: Iterable[int]) -> list[Case]:
        return [self.cases[row] for row in rows]

    def of_each(self, get: Callable[[Case], Any]) -> list[Any]:
        """One field of every case. `get` picks it out, and computes nothing."""
        return [get(case) for case in self.cases]

    def numbers(self, get: Callable[[Case], Any]) -> NDArray[np.float64]:
        """The same as floats, with NaN for None."""
        return np.array(self.of_each(get), dtype=float)

    @property
    def case(self) -> Case:
        """The only case, where a single member was analysed."""
        if len(self.cases) != 1:
            raise ValueError(f"These results hold {len(self.cases)} cases: choose one from `cases`.")
        return self.cases[0]
