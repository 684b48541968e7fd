"""Study files: a thin layer over the Python calls."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from calibrate.analyses.analysis import Analysis
from calibrate.analyses.registry import ANALYSES, analysis_tables
from calibrate.analyses.scenarios import check_names, compare
from calibrate.options import Options
from calibrate.results import Results
from calibrate.space import Group, Template
from calibrate.study.scenarios import changed, overruled, used_names, without
from calibrate.study.schema import StudyFile, Table, read_study
from calibrate.study.subjects import Subjects
from calibrate.study.toml import read_toml
from calibrate.targets import Target
from members.input.errors import InputError
from reports.records.message import message

_SETTINGS = ("method", "sampling", "samples", "seed")


@dataclass(frozen=True)
class Study:
    """A study file, read and checked as far as that can be done without building its cases."""

    path: Path
    file: StudyFile
    groups: list[Group]
    tables: dict[str, Path]
    """The other files that it reads, by the name that it gives them."""
    warnings: tuple[str, ...] = ()
    scenarios: dict[str, "Study"] = field(default_factory=dict)
    written: StudyFile | None = None
    """Of a study with scenarios, whose `file` lacks them and whatever only they use."""

    @classmethod
    def load(cls, path: str | Path) -> Self:
        path = Path(path)
        data = read_toml(path)
        with _at(str(path)):
            file = read_study(data)
            Options(**file.model_dump(include=set(_SETTINGS)))
            return cls._with_scenarios(path, file) if file.scenario else cls._of(path, file)

    @classmethod
    def _of(cls, path: Path, file: StudyFile, spare: frozenset[str] = frozenset()) -> Self:
        subjects = Subjects(path.parent, years=file.years, spare=spare)
        groups = subjects.groups(file) if file.group else [subjects.single(file)]
        _check_tables(file, groups)
        return cls(path, file, groups, subjects.files, tuple(subjects.warnings))

    @classmethod
    def _with_scenarios(cls, path: Path, file: StudyFile) -> Self:
        check_names([file.name, *(each.name for each in file.scenario)])
        written = file.model_dump(exclude_unset=True, exclude={"scenario"})
        changes = {file.name: Table()} | {
            each.name: each.model_dump(exclude_unset=True) for each in file.scenario
        }
        places = {name: f"scenario {name!r}" if own else "" for name, own in changes.items()}
        whole, used, studies = {}, {}, {}
        for name, own in changes.items():
            with _at(places[name]):
                whole[name] = changed(written, own) | {"name": name}
                used[name] = used_names(whole[name])
        for name, own in changes.items():
            with _at(places[name]):
                spare = frozenset().union(*used.values()) - used[name]
                study = cls._of(path, read_study(without(whole[name], spare)), spare)
                reached = () if study.analysis.reads_tests else overruled(own, written, study.groups, spare)
                studies[name] = replace(study, warnings=(*study.warnings, *reached))
        tables = {name: table for each in studies.values() for name, table in each.tables.items()}
        first = studies.pop(file.name)
        return replace(first, tables=tables, scenarios=dict(studies), written=file)

    @property
    def analysis(self) -> Analysis:
        return ANALYSES[self.file.analysis]

    def run(self, **options: Any) -> Results:
        """Do the analysis. The `options` say where and how, such as `jobs` or `progress`."""
        keywords = self._keywords() | options
        with _at(str(self.path)):
            if self.scenarios:
                scenarios = {name: each._keywords() for name, each in self.scenarios.items()}
                results = compare(self.analysis.run, scenarios=scenarios, name=self.file.name, **keywords)
            else:
                results = self.analysis.run(**keywords)
        title = self.file.title or self.path.stem
        others = tuple(
            self.scenarios[each.name]._recorded(each, f"{title}: {each.name}") for each in results.scenarios
        )
        return self._recorded(results, title).changed(scenarios=others)

    def _keywords(self) -> dict[str, Any]:
        file, first = self.file, self.groups[0]
        keywords = file.model_dump(include=set(_SETTINGS), exclude_unset=True)
        if file.report and file.report.calculations:
            keywords["calculations"] = file.report.calculations
        if self.analysis.takes_target:
            keywords["target"] = file.target
        if self.analysis.table:
            keywords |= dict(getattr(file, self.analysis.table.KEY))
        return keywords | (
            {"subject": self.groups} if file.group else {"subject": first.member, "space": first.space}
        )

    def _recorded(self, results: Results, title: str) -> Results:
        file = self.file
        ignored = [
            message(
                "[{table}] has no effect on the analysis {analysis}.", table=table, analysis=file.analysis
            )
            for table in self._ignored()
        ]
        digests = {name: _digest(path) for name, path in self.tables.items() if path.is_file()}
        return results.changed(
            name=file.name,
            title=title,
            warnings=(*results.warnings, *self.warnings, *ignored),
            report={key: text for key, text in file.report or () if text and key != "calculations"},
            study=self.resolved(),
            versions=results.versions | digests,
        )

    def resolved(self) -> dict[str, Any]:
        """The study with the defaults that decide its numbers written out. It is a valid study itself."""
        file = self.written or self.file
        head = {key: getattr(file, key) for key in ("format", "title", "analysis", "method", "seed")}
        data = head | file.model_dump(exclude_unset=True)
        return {key: value for key, value in data.items() if value not in (None, "")}

    def _ignored(self) -> list[str]:
        """The tables that are given, and that the analysis does not read."""
        file, analysis = self.file, self.analysis
        unread = [] if analysis.takes_target else ["target"]
        unread += [key for key, table in analysis_tables().items() if table is not analysis.table]
        if not analysis.uses_statistics:
            unread.append("correlation")
            if all(Template.of(each.member).cls.STATISTICS for each in self.groups):
                unread.append("variables")  # a formula, though, takes its nominal values from there
        given = {key for key in unread for each in (file, *file.group) if getattr(each, key, None)}
        if any(each.has_option_targets for each in self.groups):
            given.add("target")
        return [key for key in unread if key in given]


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.at(place) from None


def _check_tables(file: StudyFile, groups: list[Group]) -> None:
    table = ANALYSES[file.analysis].table
    if table and getattr(file, table.KEY) is None:
        raise InputError(
            table.KEY, f"the analysis {file.analysis} needs this table. Add it, with {table.NEEDED}."
        )
    if file.target is not None and not any(each.has_option_targets for each in groups):
        Target.of(file.target)


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return f"SHA-256 {hashlib.file_digest(file, 'sha256').hexdigest()}"
