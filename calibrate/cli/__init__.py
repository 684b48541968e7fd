"""The `calibrate` command. Each command loads the numerical libraries itself, so that help is instant."""

import atexit
import gc
import io
import signal
import sys
from collections.abc import Sequence
from typing import Annotated, NoReturn

import typer

from calibrate.cli.console import SPELLED, say, warn
from calibrate.cli.describe import describe
from calibrate.cli.examples import examples, new
from calibrate.cli.fit import fit
from calibrate.cli.run import report, run

BAD_INPUT = 2

app = typer.Typer(no_args_is_help=True, add_completion=False, rich_markup_mode=None)
for command in (run, report, examples, new, describe, fit):
    app.command()(command)


def _version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"Calibeta {version('calibeta')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version and exit.", callback=_version, is_eager=True)
    ] = False,
) -> None:
    """Calibeta: how safe a design code is, and which factors make it as safe as you want.

    Start with `calibrate examples`, copy one with `calibrate new NAME`, and `calibrate run NAME.toml`.
    """


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELLED)
    atexit.register(gc.freeze)  # or Python looks for cycles in all the libraries as it ends
    earlier = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        typer.main.get_command(app)(arguments, prog_name="calibrate")
    except ValueError as error:
        from members.input.errors import InputError

        if not isinstance(error, InputError):
            raise
        warn(str(error), "Error")
        sys.exit(BAD_INPUT)
    finally:
        signal.signal(signal.SIGTERM, earlier)
    sys.exit(0)
