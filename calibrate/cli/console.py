"""What the command prints. Users' text is never read as markup, and messages are never wrapped."""

import codecs
import re
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from threading import Event, Thread
from time import monotonic

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_QUIET = 5.0
"""Seconds between lines of progress, where they go to a log and not to a terminal."""
_SIGNS = {
    "−": "-", "–": "-", "—": "-", "≤": "<=", "≥": ">=", "≈": "~", "≠": "!=", "±": "+/-", "×": "x", "·": "*",
    "√": "sqrt", "∞": "inf", "→": "->", "°": "deg", "‰": "per mille", "†": "+", "′": "'", "’": "'",
    "λ": "lambda",
}  # fmt: skip

SPELLED = "calibeta.spelled"
"""The `errors` of a stream that spells out what its encoding lacks: β as beta, and ≤ as <=."""


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spelling, error.object[error.start : error.end])), error.end


def _spelling(letter: str) -> str:
    if letter.isascii() or letter in _SIGNS:
        return _SIGNS.get(letter, letter)
    if (parts := unicodedata.normalize("NFKD", letter)) != letter:  # an accent, or a raised figure
        return "".join(map(_spelling, parts))
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].capitalize()
    return "" if unicodedata.combining(letter) else letter.encode("ascii", "backslashreplace").decode()


codecs.register_error(SPELLED, _spell)


def say(text: str = "") -> None:
    print(_CONTROL.sub(" ", text))


def warn(text: str, kind: str = "Warning") -> None:
    sys.stdout.flush()
    print(f"{kind}: {_CONTROL.sub(' ', text)}", file=sys.stderr)


def shown(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.0f}" if 1e4 <= abs(value) < 1e9 else f"{value:.4g}"
    text, encoding = "" if value is None else _CONTROL.sub(" ", str(value)), sys.stdout.encoding or "utf-8"
    return text.encode(encoding, SPELLED).decode(encoding)  # spelled now, so that columns stay in line


def show_table(headers: Sequence[str], rows: Iterable[Sequence[object]], title: str = "") -> None:
    """Columns that hold nothing are left out, and those of numbers are aligned to the right."""
    from rich import box
    from rich.console import Console
    from rich.table import Table

    cells = [[shown(value) for value in row] for row in rows]
    filled = [at for at in range(len(headers)) if any(row[at] for row in cells)]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, show_header=any(headers))
    for at in filled:
        figures = at > 0 and all(re.fullmatch(r"(?:[<>] )?[-+–\d.eE]*(?: ?%)?", row[at]) for row in cells)
        table.add_column(shown(headers[at]), justify="right" if figures else "left", overflow="fold")
    for row in cells:
        table.add_row(*(row[at] for at in filled))
    if cells:
        say(f"\n{title}" if title else "")
        console = Console(
            markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 150
        )
        with console.capture() as drawn:
            console.print(table)
        print(re.sub(r"(?m) +$", "", drawn.get()), end="")


@contextmanager
def progress() -> Iterator[Callable[[str, int, int | None], None]]:
    """A bar on a terminal; elsewhere a line now and then, once the work has proved long."""
    if not sys.stderr.isatty():
        with _log() as log:
            yield log
        return
    from rich.console import Console
    from rich.progress import Progress, TimeElapsedColumn

    columns = (*Progress.get_default_columns(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        stages = {"": bar.add_task("Reading", total=None)}

        def advance(stage: str, done: int, total: int | None) -> None:
            if stage not in stages:
                bar.remove_task(stages.popitem()[1])
                stages[stage] = bar.add_task(stage, total=total)
            bar.update(stages[stage], completed=done, total=total)

        yield advance


@contextmanager
def _log() -> Iterator[Callable[[str, int, int | None], None]]:
    """A thread writes the lines, so that they also come during one long step, or a wait for the workers."""
    latest, started, ended = "", monotonic(), Event()

    def write() -> None:
        pause = _QUIET / 5
        while not ended.wait(pause):
            print(f"{latest}, after {monotonic() - started:.0f} s", file=sys.stderr, flush=True)
            pause = _QUIET

    def advance(stage: str, done: int, total: int | None) -> None:
        nonlocal latest
        count = f": {done:,} of {total:,} ({done / total:.0%})" if total else f": {done:,}" if done else ""
        latest = stage + count
        if writer.ident is None:
            writer.start()

    writer = Thread(target=write, daemon=True)
    try:
        yield advance
    finally:
        ended.set()
        if writer.is_alive():
            writer.join()
