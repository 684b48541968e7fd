"""The tables and keys of a study file. Members, spaces, targets and analyses check their own."""

import datetime
from functools import cache
from typing import Any, Literal

from pydantic import create_model

from calibrate.analyses.analysis import AnalysisTable, StudyTable
from calibrate.analyses.registry import ANALYSES, DEFAULT, analysis_tables
from calibrate.options import Method, Sampling
from calibrate.results import known_language
from calibrate.space.choice import read_choices
from members.input.errors import InputError, suggest
from members.input.parameters import parameter
from reports.records.results import AS_WRITTEN, FORMAT

Table = dict[str, Any]


class Report(StudyTable):
    project: str = parameter("Shown on the first sheet", default="")
    client: str = parameter("Shown on the first sheet", default="")
    author: str = parameter("Shown on the first sheet", default="")
    registration: str = parameter("The author's registration, such as CREA and ART", default="")
    checked_by: str = parameter("Shown on the first sheet", default="")
    date: str = parameter("Shown on the first sheet", default="")
    revision: str = parameter("Shown on the first sheet", default="")
    detail: Literal["full", "client"] | None = parameter("How much the workbook holds", default=None)
    calculations: list[str] | Literal["all"] = parameter("Members whose calculation is shown", default=[])
    language: str = parameter("Of the workbook and its figures; by default en", default="")

    @classmethod
    def read(cls, given: Table) -> Table:
        if isinstance(tag := given.get("language"), str):
            given = given | {"language": known_language(tag)}
        if isinstance(given.get("date"), datetime.date):
            given = given | {"date": given["date"].isoformat()}
        if (names := given.get("calculations", "all")) != "all":  # a name may be a number, or stand alone
            given = given | {"calculations": list(map(str, names if isinstance(names, list) else [names]))}
        return super().read(given)


class _Changeable(StudyTable):
    """What the study, each of its groups and each scenario may give."""

    member: Table = parameter("The member's type and parameters", default={})
    factors: Table = parameter("Partial factors, over the code's own", default={})
    variables: Table = parameter("Statistics, over the member's own", default={})
    loads: Table = parameter("Load model and combination, over the member's own", default={})
    forces: Table = parameter("The forces that an analysis program has exported", default={})
    target: Table | float | None = parameter("The reliability aimed at", default=None)

    @classmethod
    def read(cls, given: Table) -> Table:
        if type(given.get("target")) in (int, float):
            given = given | {"target": {"beta": given["target"]}}
        return super().read(given)

    def model_post_init(self, _: Any) -> None:
        for key in ("factors", "variables", "correlation"):
            if key in self.member:
                raise InputError(f"member.{key}", f"this is no parameter. Move it out, as a table [{key}].")


class Subject(_Changeable):
    """What the study as a whole and each of its groups may give."""

    correlation: list[Table] = parameter("Correlations between variables", default=[])
    choices: Table = parameter("Axes of named options", default={})
    space: Table = parameter("The design space", default={})

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        read_choices(self.choices)


class GroupChanges(_Changeable):
    name: str = parameter("Name of the group that is changed")


class Scenario(_Changeable):
    name: str = parameter("Name of the scenario")
    group: list[GroupChanges] = parameter("Changes to single groups", default=[])

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        if not self.name.strip():
            raise InputError("name", "it is empty. Give the scenario a name.")


class GroupEntry(Subject):
    name: str = parameter("Name of the group", default="")
    weight: float = parameter("Weight, shared among its cases", default=1.0, least=0)


class StudyFile(Subject):
    """The keys that every study has. `read_study` adds the tables of the analyses."""

    format: int = parameter("Version of the file format", default=FORMAT, least=1, most=FORMAT)
    title: str = parameter("Title of the report", default="")
    name: str = parameter("Name of the study as written, beside its scenarios", default=AS_WRITTEN)
    analysis: str = parameter("The question asked", default=DEFAULT.name)
    method: Method = parameter("Reliability method", default="auto")
    sampling: Sampling = parameter("How the points of a simulation are drawn", default="random")
    samples: int | None = parameter("Size of a simulation", default=None)
    seed: int = parameter("Seed of every random number", default=0)
    years: float | None = parameter("Period of β; by default 50", "year", default=None, least=1e-6, most=1e6)
    group: list[GroupEntry] = parameter("Members that share factors", default=[])
    scenario: list[Scenario] = parameter("The study again, with some tables changed", default=[])
    report: Report | None = parameter("Who the report is for and from, and its language", default=None)

    @classmethod
    def read(cls, given: Table) -> Table:
        check_format(given.get("format", FORMAT))
        tables = analysis_tables()
        asked = [table for key, table in tables.items() if key in given]
        if "analysis" not in given and len(asked) == 1:
            given = given | {"analysis": next(name for name, each in ANALYSES.items() if each.table in asked)}
        for key, value in given.items():
            if not isinstance(value, dict) and not (hint := suggest(key, cls.model_fields)).startswith("Did"):
                fix = "If it is a parameter, move it under [member]."
                raise InputError(key, f"this key is not known. {fix} {hint}")
        for table in (
            "member",
            "factors",
            "variables",
            "loads",
            "space",
            "forces",
            "target",
            *tables,
            "report",
        ):
            for key in ("analysis", "method", "sampling", "title"):
                if isinstance(given.get(table), dict) and isinstance(given[table].get(key), str):
                    fix = "Move it to the top of the file, above the first table."
                    raise InputError(f"{table}.{key}", f"this key belongs to the study as a whole. {fix}")
        return super().read(given)


def read_study(data: Table) -> StudyFile:
    """The checked tables of a study file, which may ask for any analysis that is registered."""
    return _schema(tuple(ANALYSES), tuple(analysis_tables().values()))(**data)


@cache
def _schema(names: tuple[str, ...], tables: tuple[type[AnalysisTable], ...]) -> type[StudyFile]:
    """`StudyFile` for the analyses of these names, with a field for each of their tables."""
    changes: Table = {table.KEY: (Table, {}) for table in tables if table.IN_SCENARIOS}
    scenario: Any = create_model("Scenario", __base__=Scenario, **changes)
    fields: Table = {table.KEY: (table | None, None) for table in tables}
    fields |= {"analysis": (Literal[names], DEFAULT.name), "scenario": (list[scenario], [])}
    return create_model("StudyFile", __base__=StudyFile, **fields)


def check_format(format: Any) -> None:
    """Comes before all else, since a newer file may hold keys that this release does not know."""
    if type(format) in (int, float) and format > FORMAT:
        problem = f"{format} is past this release's limit of format {FORMAT}. Upgrade Calibeta to open it."
        raise InputError("format", problem)
