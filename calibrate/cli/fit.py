"""`calibrate fit`."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from calibrate.cli.run import Language, guarded, written


def fit(
    table: Annotated[Path, typer.Argument(metavar="TABLE", help="A CSV or xlsx file.", readable=False)],
    column: Annotated[str, typer.Option("--column", "-c", metavar="NAME", help="The measured quantity.")],
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The sheet of a workbook.")] = None,
    fractile: Annotated[
        float,
        typer.Option(metavar="P", help="Of the characteristic value: low for a strength, high for a load."),
    ] = 0.05,
    known_cov: Annotated[
        float | None,
        typer.Option(metavar="V", help="The CoV, such as 0.1, if it is known: for EN 1990, annex D."),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", min=0, max=2**32 - 1, help="Seed of the test.")] = 0,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out", "-o", metavar="DIR", help="Output folder; by default TABLE-NAME-fit beside it."
        ),
    ] = None,
    no_report: Annotated[bool, typer.Option("--no-report", help="Print the fit, and write nothing.")] = False,
    language: Language = None,
) -> None:
    """Fit, rank and test distributions for a column of measurements."""
    from calibrate.cli.summary import show_page
    from calibrate.data import annex_d, fitting
    from calibrate.data.measurements import read_measurements
    from calibrate.output.folder import staged
    from calibrate.results import known_language
    from calibrate.running.locks import locked
    from members.input.errors import InputError
    from reports.answers import fit as report
    from reports.language import speaking
    from reports.records.results import ENGLISH
    from reports.render.files import write
    from reports.render.text import file_stem

    out = out or table.parent / f"{table.stem}-{file_stem(column)}-fit"
    notes: list[str] = []
    language = known_language(language or ENGLISH)
    with guarded(out):
        data = read_measurements(table, column, sheet, least=1 if annex_d.KNOWN_COV.read(known_cov) else 2)
        with nullcontext() if no_report else locked(out):
            fitted = fitting.fit(data.values, fractile=fractile, seed=seed, known_cov=known_cov)
            of_resistance = fractile == annex_d.CHARACTERISTIC
            assessed = annex_d.assess(data.values, known_cov) if of_resistance else None
            if known_cov and not assessed:
                problem = "annex D is for the 5 % fractile of values above zero. Leave this option out."
                raise InputError("known-cov", problem)
            if not no_report:
                _keep_studies_apart(out)
                with staged(out, inputs=[table], notes=notes) as stage, speaking(language):
                    write(report.document(data, fitted, seed, assessed), stage)
    show_page(report.summary(data, fitted, assessed))
    if not no_report:
        written(out / "report.xlsx", notes)


def _keep_studies_apart(out: Path) -> None:
    from members.input.errors import InputError

    if (out / "results.json").exists():
        problem = "this folder holds a study's results, whose workbook would be lost. Choose another."
        raise InputError("", problem, str(out))
