"""The tables and keys of a study file. Members, spaces and targets check their own."""

from typing import Any, get_origin

from calibrate.options import Method, Sampling
from calibrate.results import known_language
from calibrate.space.choice import read_choices
from members.core.errors import InputError, suggest
from members.core.record import Record, parameter, parameters
from reports.records.results import AS_WRITTEN, FORMAT, Analysis

Table = dict[str, Any]


class _Section(Record):
    """A table of the file, which says in the file's terms when a value has the wrong shape."""

    @classmethod
    def read(cls, given: Table) -> Table:
        for key, value in given.items():
            kind = parameters(cls)[key].types[:1] if key in parameters(cls) else ()
            wanted = kind and (get_origin(kind[0]) or kind[0])
            if isinstance(wanted, type) and issubclass(wanted, dict | Record) and not isinstance(value, dict):
                raise InputError(key, f"it must be a table. Write [{key}], with its keys on the lines below.")
            if key in ("group", "correlation", "scenario"):
                entries = [value] if isinstance(value, dict) else value
                if not isinstance(entries, list) or not all(isinstance(each, dict) for each in entries):
                    raise InputError(key, f"it must be tables. Write [[{key}]] above the keys of each.")
                given = given | {key: entries}
            elif wanted is str and type(value) in (int, float):
                given = given | {key: str(value)}
        return super().read(given)


class Report(_Section):
    project: str = parameter("Shown on the first sheet", default="")
    client: str = parameter("Shown on the first sheet", default="")
    author: str = parameter("Shown on the first sheet", default="")
    language: str = parameter("Of the workbook and its figures; by default en", default="")

    @classmethod
    def read(cls, given: Table) -> Table:
        if isinstance(tag := given.get("language"), str):
            given = given | {"language": known_language(tag)}
        return super().read(given)


class Inverse(_Section):
    parameter: str = parameter("What is searched for")
    between: Any = None

    def model_post_init(self, _: Any) -> None:
        if not isinstance(self.between, list) or len(self.between) != 2:
            raise InputError("between", "it takes two values. Write between = [low, high].")


class Cost(Inverse):
    construction: float | str = parameter("Cost of building, as a formula")
    failure: float | str = parameter("Cost of a failure, beyond rebuilding")
    demolition: float | str = parameter("Cost of demolition", default=0.0)
    interest: float = parameter("Yearly rate of interest")
    obsolescence: float = parameter("Yearly rate of obsolescence", default=0.0)
    fires: float | None = parameter("Severe fires a year, for a member in fire", default=None)
    life_safety: Table | None = parameter("Value of a life, fatalities and society's interest", default=None)

    @classmethod
    def read(cls, given: Table) -> Table:
        formulas = {key: given[key] for key in ("construction", "failure", "demolition") if key in given}
        return super().read({key: value for key, value in given.items() if key not in formulas}) | formulas


class Calibration(_Section):
    factors: Table = parameter("The free factors, each with [low, high] or a table")
    objective: str = parameter("What is minimised", default="least-squares")
    round_to: float | Table | None = parameter("Step of the proposed factors", default=None)
    beta_min: float | None = parameter("Floor on the β of every case", default=None)


class _Changeable(_Section):
    """What the study, each of its groups and each scenario may give."""

    member: Table = parameter("The member's type and parameters", default={})
    factors: Table = parameter("Partial factors, over the code's own", default={})
    variables: Table = parameter("Statistics, over the member's own", default={})
    loads: Table = parameter("Load model and combination, over the member's own", default={})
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
    calibration: Table = parameter("Changes to the calibration", default={})
    cost: Table = parameter("Changes to the costs", default={})
    group: list[GroupChanges] = parameter("Changes to single groups", default=[])

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        if not self.name.strip():
            raise InputError("name", "it is empty. Give the scenario a name.")


class GroupEntry(Subject):
    name: str = parameter("Name of the group", default="")
    weight: float = parameter("Weight, shared among its cases", default=1.0, least=0)


class StudyFile(Subject):
    format: int = parameter("Version of the file format", default=FORMAT, least=1, most=FORMAT)
    title: str = parameter("Title of the report", default="")
    name: str = parameter("Name of the study as written, beside its scenarios", default=AS_WRITTEN)
    analysis: Analysis = parameter("The question asked", default="reliability")
    method: Method = parameter("Reliability method", default="auto")
    sampling: Sampling = parameter("How the points of a simulation are drawn", default="random")
    samples: int | None = parameter("Size of a simulation", default=None)
    seed: int = parameter("Seed of every random number", default=0)
    years: float | None = parameter("Period of β; by default 50", "year", default=None, least=1e-6, most=1e6)
    group: list[GroupEntry] = parameter("Members that share factors", default=[])
    inverse: Inverse | None = parameter("The inverse search", default=None)
    calibration: Calibration | None = parameter("The calibration", default=None)
    cost: Cost | None = parameter("The search for the least cost", default=None)
    scenario: list[Scenario] = parameter("The study again, with some tables changed", default=[])
    report: Report | None = parameter("Who the report is for and from, and its language", default=None)

    @classmethod
    def read(cls, given: Table) -> Table:
        check_format(given.get("format", FORMAT))
        if "analysis" not in given and len(asked := given.keys() & {"inverse", "calibration", "cost"}) == 1:
            given = given | {"analysis": asked.pop()}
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
            "target",
            "inverse",
            "calibration",
            "cost",
            "report",
        ):
            for key in ("analysis", "method", "sampling", "title"):
                if isinstance(given.get(table), dict) and isinstance(given[table].get(key), str):
                    fix = "Move it to the top of the file, above the first table."
                    raise InputError(f"{table}.{key}", f"this key belongs to the study as a whole. {fix}")
        return super().read(given)


def check_format(format: Any) -> None:
    """Comes before all else, since a newer file may hold keys that this release does not know."""
    if type(format) in (int, float) and format > FORMAT:
        problem = f"{format} is past this release's limit of format {FORMAT}. Upgrade Calibeta to open it."
        raise InputError("format", problem)
