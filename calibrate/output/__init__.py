"""The files of a run: `results.json`, `cases.csv`, the workbook and the figures."""

import shutil
from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path
from typing import BinaryIO

from calibrate.columnar import Columnar
from calibrate.output.cases import write_csv
from calibrate.output.folder import DATA, REPORT, refusal, staged
from calibrate.output.lines import Append, append, as_json, json_lines, texts
from calibrate.output.messages import message_table
from members.input.errors import InputError
from reports import write_report


class ReportError(InputError):
    """The workbook and figures could not be made, though the numbers are safe."""


def write(
    results: Columnar,
    folder: Path,
    *,
    report: bool = True,
    inputs: Iterable[Path] = (),
    notes: list[str] | None = None,
    append: Append = append,
) -> list[str]:
    """Put the results in place of any earlier ones, and say what became of files not simply replaced.

    If the report fails, the numbers are put in place without it, and then `ReportError` is raised. Only
    a disk that fails under earlier results stops both, so that those stay whole.
    """
    notes, failure = [] if notes is None else notes, None
    with staged(folder, DATA + REPORT if report else DATA, inputs, notes) as stage:
        with (stage / "results.json").open("wb") as file:
            write_json(results, file, append)
        with (stage / "cases.csv").open("wb") as file:
            write_csv(results, file, append)
        try:
            if report:
                write_report(results, stage)
        except Exception as error:
            if refusal(error) and (folder / "results.json").exists():
                raise
            failure = error
            (stage / "report.xlsx").unlink(missing_ok=True)
            shutil.rmtree(stage / "figures", ignore_errors=True)
    if failure:
        raise _failed(failure, folder, "The numbers are all in results.json and cases.csv.") from failure
    return notes


def rebuild(results: Columnar, folder: Path) -> list[str]:
    """The same, for the workbook and the figures alone."""
    notes: list[str] = []
    with staged(folder, REPORT, notes=notes) as stage:
        try:
            write_report(results, stage)
        except Exception as error:
            if refusal(error):
                raise
            fix = "Nothing was changed. If results.json was edited, run the study again."
            raise _failed(error, folder, fix) from error
    return notes


def _failed(error: Exception, folder: Path, fix: str) -> ReportError:
    cause = " ".join(f"{type(error).__name__}: {error}".split())[:200]
    return ReportError("", f"the workbook and figures could not be made ({cause}). {fix}", str(folder))


def write_json(results: Columnar, file: BinaryIO, append: Append = append) -> None:
    """Strict JSON, a case a line, so that no copy of a large space is held in memory."""
    _write_results(results, file, b"\n", append)
    file.write(b"\n")


def _write_results(results: Columnar, file: BinaryIO, line: bytes, append: Append) -> None:
    """`line` starts a new one, at the depth of these results."""
    names = [each.name for each in fields(results) if each.name not in ("presentation", "scenarios", "cases")]
    head, entry = {name: getattr(results, name) for name in names}, line + b"    "
    cases = results.columns
    head["messages"] = message_table(results, head, cases)
    file.write(as_json(head, indent=2).removesuffix(b"\n}").replace(b"\n", line))
    file.write(b"," + line + b'  "scenarios": [')
    for number, each in enumerate(results.scenarios):
        file.write(b"," + entry if number else entry)
        _write_results(each, file, entry, append)
    file.write(line + b"  ]," if results.scenarios else b"],")
    file.write(line + b'  "cases": [' + entry)
    append(file, texts(cases, json_lines, b"," + entry))
    file.write(line + b"  ]" + line + b"}")
