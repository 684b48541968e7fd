"""`calibrate examples` and `calibrate new`."""

import tomllib
from pathlib import Path
from typing import Annotated

import typer

from calibrate.cli.console import say, show_table

FOLDER = Path(__file__).parents[1] / "examples"


def bundled() -> dict[str, Path]:
    return {path.stem: path for path in sorted(FOLDER.glob("*.toml"), key=lambda path: path.stem)}


def examples() -> None:
    """List the bundled studies."""
    studies = {name: tomllib.loads(path.read_text("utf-8")) for name, path in bundled().items()}
    rows = ((name, study.get("analysis"), study.get("title")) for name, study in studies.items())
    show_table(("Name", "Analysis", "Title"), rows)
    say("\nCopy one to edit with: calibrate new NAME")


def new(
    name: Annotated[str, typer.Argument(metavar="NAME", help="One of `calibrate examples`.")],
    to: Annotated[
        Path | None, typer.Argument(metavar="[PATH]", help="A .toml file or a folder; by default NAME.toml.")
    ] = None,
) -> None:
    """Copy a bundled study, with its tables, to edit."""
    from calibrate.study import Study
    from members.input.errors import InputError, match

    source = bundled()[match(name.removesuffix(".toml"), bundled(), "example")]
    study = to if to and to.suffix.lower() == ".toml" else (to or Path()) / source.name
    tables = {study.parent / written: path for written, path in Study.load(source).tables.items()}
    copies = {place: path.read_bytes() for place, path in ({study: source} | tables).items()}
    made: list[Path] = []
    try:
        for place, content in copies.items():
            if place != study and place.is_file() and place.read_bytes() == content:
                continue  # another example has brought the same table
            place.parent.mkdir(parents=True, exist_ok=True)
            with place.open("xb") as file:
                made.append(place)
                file.write(content)
    except OSError as error:
        for each in made:
            each.unlink()
        cause = "it exists already" if isinstance(error, FileExistsError) else error.strerror
        problem = (
            f"nothing was written: {cause}. Name another place, as in: calibrate new {source.stem} mine/"
        )
        raise InputError("", problem, str(error.filename or study)) from None
    say(f"Wrote {', '.join(map(str, made))}")
    say(
        f'Run it with: calibrate run "{study}"'
        if " " in str(study)
        else f"Run it with: calibrate run {study}"
    )
