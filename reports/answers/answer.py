"""What each analysis contributes to a report."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from reports.parts.scenarios import ScenarioFigure
from reports.records.message import message
from reports.records.results import Results
from reports.render.document import Block, Column, Fact, Listing, Page, Text


@dataclass(frozen=True, kw_only=True)
class Answer:
    """The answer in words and a few figures. The terminal, the notebook and the workbook all open with it.

    It is quick to make for a million cases: it draws nothing, and takes the records of only a few cases.
    """

    sentence: str
    verdict: Text | None = None
    """A `banner` on the target. The first sheet adds the verdict of the code to it."""
    facts: Sequence[Fact] = ()
    digest: Sequence[Block] = ()
    """Short tables that stand for the exhibits in the terminal, where there are no charts or sheets."""


@dataclass(frozen=True, kw_only=True)
class Exhibits:
    """The charts, tables and sheets that support the answer in a workbook."""

    main: Sequence[Block] = ()
    """For the first sheet: the main chart, and any short table that belongs beside it."""
    details: Sequence[Block] = ()
    """Further charts and tables, for the second sheet."""
    sheets: Sequence[Page | Listing] = ()
    method: Sequence[str] = ()
    """Sentences on how the answer was reached."""


@dataclass(frozen=True, kw_only=True)
class ScheduleAdditions:
    """What an analysis adds to the schedule on the first sheet."""

    columns: Sequence[Column] = ()
    """They follow the member's name and section, and have a value for each member that was asked for."""
    below: Sequence[Block] = ()
    """What stands under the table, such as the quantities of material."""


def _no_additions(results: Results, members: Sequence[str]) -> ScheduleAdditions:
    return ScheduleAdditions()


def _no_exhibits(results: Results) -> Exhibits:
    return Exhibits()


def _no_figures(results: Results) -> Iterable[ScenarioFigure]:
    return ()


@dataclass(frozen=True, kw_only=True)
class Presentation:
    """How the results of one analysis are reported. The shared sheets read this, and never its name."""

    title: str
    answer: Callable[[Results], Answer]
    exhibits: Callable[[Results], Exhibits] = _no_exhibits
    schedule: Callable[[Results, Sequence[str]], ScheduleAdditions] = _no_additions
    """Its additions to the schedule, given the keys of the members that the table lists."""
    judged: bool = True
    """Whether each case has a figure to hold against a target."""
    solved_for_target: bool = False
    """Whether each case was changed until it met its target."""
    beta_scatters: bool = False
    """Whether the scatter of β around its target is the answer, by which scenarios are ranked."""
    proposes_factors: bool = False
    """Whether factors were fitted to the mean β, so that a case somewhat under the target is near it."""
    scenario_figures: Callable[[Results], Iterable[ScenarioFigure]] = _no_figures
    """The headings and figures that the analysis adds to the table of scenarios."""
    reported_name: str = message("{what} nearest the target")
    """The name of the value of the searched parameter at which a case is reported."""
    value_names: Mapping[str, str] = field(default_factory=dict)
    """The names of the values that the analysis adds to the member's, by key."""
