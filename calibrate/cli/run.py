"""`calibrate run` and `calibrate report`."""

import gc
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Annotated

import typer

from calibrate.cli.console import progress, say, warn

SOME_FAILED, INTERRUPTED = 3, 130
_CHECKPOINT = ".checkpoint"
Language = Annotated[str | None, typer.Option(metavar="TAG", help="Of the workbook, such as en or pt-BR.")]


def run(
    study: Annotated[Path, typer.Argument(metavar="STUDY.toml", help="The study file.", readable=False)],
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="DIR", help="Output folder; by default STUDY-results beside it."),
    ] = None,
    no_report: Annotated[
        bool, typer.Option("--no-report", help="Leave out the workbook and figures.")
    ] = False,
    jobs: Annotated[int, typer.Option(metavar="N", min=1, max=1024, help="Local worker processes.")] = 1,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on a Dask cluster.")] = None,
    resume: Annotated[bool, typer.Option("--resume", help="Go on from where a run was interrupted.")] = False,
) -> None:
    """Run a study and write its workbook and results.

    Exit status: 0 done; 2 bad input, or the results cannot be written; 3 some cases failed.
    """
    out = out or study.parent / f"{study.stem}-results"
    notes: list[str] = []
    failure = None
    with guarded(out), progress() as advance:
        from calibrate.cli.summary import summarise
        from calibrate.options import Options
        from calibrate.output import ReportError, write
        from calibrate.output.folder import DATA, REPORT, check_folder
        from calibrate.running.workers import workers_for
        from calibrate.study import Study
        from members.input.errors import InputError

        loaded = Study.load(study)
        inputs = [study, *loaded.tables.values()]
        with _resumable(out) as checkpoint, workers_for(Options(jobs=jobs, scheduler=scheduler)) as workers:
            check_folder(out, DATA if no_report else DATA + REPORT, inputs)
            results = loaded.run(
                progress=advance, jobs=jobs, scheduler=scheduler, checkpoint=checkpoint, resume=resume
            )
            advance("Writing the results", 0, None)
            try:
                write(results, out, report=not no_report, inputs=inputs, notes=notes, append=workers.append)
            except ReportError as error:
                failure = error
            except InputError as error:
                raise InputError(error.key, error.problem + _how_to_resume(out), error.place) from None
    summarise(results)
    notes[:0] = [
        f"Read from outside the study's folder: {path}"
        for path in _outside(study.parent, loaded.tables.values())
    ]
    written(out / ("results.json" if no_report or failure else "report.xlsx"), notes)
    if failure:
        raise failure
    if any(each.columns.failed.any() for each in (results, *results.scenarios)):
        raise typer.Exit(SOME_FAILED)


def report(
    results: Annotated[Path, typer.Argument(metavar="results.json", help="The file, or its folder.")],
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="DIR", help="Output folder; by default the same.")
    ] = None,
    scenario: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="The whole workbook of one scenario, by default in a folder of its own."
        ),
    ] = None,
    language: Language = None,
) -> None:
    """Rebuild the workbook and figures without computing again."""
    results = results / "results.json" if results.is_dir() else results
    folder = out or results.parent
    with guarded(folder), progress() as advance:
        from calibrate.output import rebuild
        from calibrate.results import for_report
        from calibrate.running.locks import locked
        from calibrate.study.stored import read

        in_place = folder.is_dir() and (out or not scenario)
        with locked(folder) if in_place else nullcontext():  # so that no run replaces what is read
            stored = read(results)
            if scenario:
                names = [each.name for each in (stored, *stored.scenarios)]
                stored = stored.scenario(scenario).changed(scenarios=(), report=stored.report)
                folder = out or folder / _scenario_folder(stored.name, names)
            advance("Writing the workbook", 0, None)
            notes = rebuild(for_report(stored, language), folder)
    written(folder / "report.xlsx", notes)


def _scenario_folder(name: str, names: list[str]) -> str:
    """Names such as "fy +10 %" and "fy -10 %" have the same letters, so they also get their numbers."""
    from reports.render.text import file_stem

    stem = file_stem(name)
    is_shared = [*map(file_stem, names)].count(stem) > 1
    return f"scenario-{stem}_{names.index(name)}" if is_shared else f"scenario-{stem}"


def written(main: Path, notes: list[str]) -> None:
    say()
    for note in notes:
        say(note)
    say(f"{'Workbook' if main.suffix == '.xlsx' else 'Results'}: {main.absolute()}")


def _outside(folder: Path, tables: Iterable[Path]) -> list[Path]:
    """Where those of the tables really are that lie outside the folder, or are linked to from it."""
    places = dict.fromkeys(each.resolve() for each in tables if each.is_file())
    return [each for each in places if not each.is_relative_to(folder.resolve())]


@contextmanager
def _resumable(out: Path) -> Iterator[Path]:
    """Lock `out`, and give its checkpoint, which stays only if the block fails with chunks in it."""
    from calibrate.running.checkpoint import discard
    from calibrate.running.locks import locked, refuse_link

    checkpoint = out / _CHECKPOINT
    with locked(out):
        refuse_link(checkpoint)
        try:
            yield checkpoint
            discard(checkpoint)
        finally:
            with suppress(OSError):
                checkpoint.rmdir()  # only if nothing is left in it


def _how_to_resume(out: Path) -> str:
    return " Add --resume to go on from here." if any((out / _CHECKPOINT).rglob("chunk-*")) else ""


@contextmanager
def guarded(out: Path) -> Iterator[None]:
    """However the work ends, say what is left."""
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000, 20, 100)  # cases hold no cycles, and scanning them doubles a large run
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda text, *_: warn(str(text))
            yield
    except KeyboardInterrupt:
        warn(
            f"nothing was written, and any earlier results are untouched.{_how_to_resume(out)}", "Interrupted"
        )
        raise typer.Exit(INTERRUPTED) from None
    except OSError as error:
        from calibrate.output.folder import unwritable

        raise unwritable(out, error) from None
    finally:
        gc.set_threshold(*thresholds)
