"""What an analysis answers: the records of `results.json`, which can write themselves."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from calibrate.columnar import Columnar
from members.core.registry import built_in, member_class
from members.input.errors import match
from reports import main_chart, overview
from reports.language import languages
from reports.records import results as records

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


@dataclass(frozen=True, slots=True, kw_only=True)
class Results(Columnar):
    """The answer of one analysis over a design space."""

    scenarios: tuple["Results", ...] = ()

    def scenario(self, name: str) -> "Results":
        """The whole results of one scenario, or of the study as written, by its name."""
        named = {each.name: each for each in (self, *self.scenarios)}
        return named[match(name, named, "scenario")]

    def to_frame(self) -> "pd.DataFrame":
        """One row a case, as in `cases.csv`."""
        from calibrate.output.cases import to_frame

        return to_frame(self)

    def plot(self) -> "Figure":
        """The main chart of the report, as a Matplotlib figure."""
        if (figure := main_chart(self)) is None:
            raise ValueError("These results have no chart. Read them with to_frame().")
        return figure

    def _repr_html_(self) -> str:
        return overview(self)

    def write(self, folder: str | Path, *, report: bool = True, language: str | None = None) -> None:
        """Write `results.json`, `cases.csv` and, with `report`, the workbook and figures.

        A `language`, such as "pt-BR", takes the place of the study's. If the report fails, the other two are
        written before `InputError` is raised.
        """
        from calibrate.output import write

        write(for_report(self, language) if report or language else self, Path(folder), report=report)


def known_language(tag: str) -> str:
    """The tag as the catalogues spell it."""
    return match(tag.replace("_", "-"), languages(), "language")


def for_report(results: Results, language: str | None) -> Results:
    """The same results, in this language if one is given, and with the fields that older ones lack."""
    if language is not None or results.language not in languages():
        report = results.report | {"language": known_language(language or results.language)}
        results = results.changed(report=report)
    return results.changed(groups=tuple(_with_points_in_time(_named(group)) for group in results.groups))


def _named(group: records.GroupSummary) -> records.GroupSummary:
    if group.names or group.type not in built_in():
        return group
    given = {each.name: each.value for each in group.parameters}
    return replace(group, names=member_class(group.type).key_names(given))


def _with_points_in_time(group: records.GroupSummary) -> records.GroupSummary:
    """Earlier releases told a load at a point in time only by the end of its name."""

    def completed(variables: tuple[records.Statistic, ...]) -> tuple[records.Statistic, ...]:
        loads = [variable.name.rpartition(" at a point in time")[0] for variable in variables]
        return tuple(
            replace(x, point_in_time_of=x.point_in_time_of or load)
            for x, load in zip(variables, loads, strict=True)
        )

    choices = tuple(
        replace(choice, statistics={option: completed(rows) for option, rows in choice.statistics.items()})
        for choice in group.choices
    )
    return replace(group, variables=completed(group.variables), choices=choices)
