"""What a study file needs to know of an analysis. Each analysis declares this in its own module."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar, get_args, get_origin

from calibrate.results import Results
from members.input.errors import InputError
from members.records.record import Record, parameters
from reports.answers.answer import Presentation
from reports.records.results import GroupSummary


class StudyTable(Record):
    """A table of a study file. It says in the file's terms when a value has the wrong shape."""

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        fields, known = dict(given), parameters(cls)
        for key, value in given.items():
            wanted = known[key].types[0] if key in known and known[key].types else None
            if _is_table(wanted) and not isinstance(value, dict):
                raise InputError(key, f"it must be a table. Write [{key}], with its keys on the lines below.")
            if get_origin(wanted) is list and _is_table(get_args(wanted)[0]):
                fields[key] = entries = [value] if isinstance(value, dict) else value
                if not isinstance(entries, list) or not all(isinstance(each, dict) for each in entries):
                    raise InputError(key, f"it must be tables. Write [[{key}]] above the keys of each.")
            elif wanted is str and type(value) in (int, float):
                fields[key] = str(value)
        return super().read(fields)


def _is_table(annotation: Any) -> bool:
    kind = get_origin(annotation) or annotation
    return isinstance(kind, type) and issubclass(kind, dict | Record)


class AnalysisTable(StudyTable):
    """The table that an analysis needs. Its fields are keywords of the function that runs the analysis."""

    KEY: ClassVar[str]
    """The name of the table in a study file."""
    NEEDED: ClassVar[str]
    """The keys that must be given, in words."""
    IN_SCENARIOS: ClassVar[bool] = True
    """Whether a scenario may change the table."""


@dataclass(frozen=True, kw_only=True)
class Analysis:
    """One question that a study can ask. A study file finds it by its `name`, in `registry.ANALYSES`."""

    name: str
    run: Callable[..., Results]
    """Its keywords are `subject`, `space`, the `Options`, the fields of its `table` and any `target`."""
    presentation: Presentation
    table: type[AnalysisTable] | None = None
    takes_target: bool = False
    uses_statistics: bool = True
    """Whether the statistics and the correlations of the variables have any effect on it."""
    reads_tests: bool = False
    """Whether its space is a table of tests, and not a design space."""
    resistance_change: Callable[[GroupSummary], float | None] = lambda group: None
    """By how much it changes a group's required resistance; None where scenarios cannot compare that."""
