"""Replacing the files of an output folder: all of them or none, and never a user's own.

The workbook and the figures carry a mark in their last bytes. A program that saves them again drops
it, which tells a file that can be made afresh from one that holds somebody's work.
"""

import os
import re
import secrets
import shutil
import signal
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from calibrate.running.interrupts import ignoring
from calibrate.running.locks import ELSEWHERE, is_link, locked, refuse_link
from members.input.errors import InputError

DATA = ("results.json", "cases.csv")
REPORT = ("report.xlsx", "figures")

_MARK = b"Written by Calibeta"
_RESULTS = re.compile(rb'"format": *\d+,.*"analysis": *"[\w-]+"', re.DOTALL)
_HELD = "it is open in another program, or read-only. Close it or make it writable."
_STAGE = ".calibeta-staging-"


def check_folder(folder: Path, names: Sequence[str], inputs: Iterable[Path] = ()) -> None:
    """Refuse now whatever would stop these files from being written later."""
    with _explained(folder), locked(folder), _scratch(folder):
        _check_files(folder, names, inputs)


@contextmanager
def staged(
    folder: Path, names: Sequence[str] = REPORT, inputs: Iterable[Path] = (), notes: list[str] | None = None
) -> Iterator[Path]:
    """A place to write the `names`, which move into `folder` together once the block has finished.

    An earlier workbook and its figures never stay beside newer results. `notes` is told of that.
    """
    inputs, notes = list(inputs), [] if notes is None else notes
    with _explained(folder), locked(folder):
        _check_files(folder, names, inputs)
        with _scratch(folder) as scratch:
            (stage := scratch / "new").mkdir()
            yield stage
            files = [each for each in sorted(stage.rglob("*")) if each.is_file()]
            for file in files:
                _seal(file)
            _check_files(folder, names, inputs)
            moves = _moves({folder / file.relative_to(stage): file for file in files}, folder, notes)
            # The swap takes a moment and ends the work, so an interrupt during it comes too late.
            with ignoring(signal.SIGINT, signal.SIGTERM):
                _swap(moves, scratch)
        if any(place.parent != folder for place in moves):
            with suppress(OSError):
                (folder / "figures").rmdir()  # only if nothing is left in it


@contextmanager
def _scratch(folder: Path) -> Iterator[Path]:
    """A folder for the moment, in the locked `folder`, where any other was left by a killed run.

    Not `tempfile`'s: on Windows that is private to its owner, and so are the files moved out of it; and
    where writing is denied, it tries one name after another almost for ever.
    """
    for old in folder.glob(_STAGE + "[0-9a-f]" * 16):
        shutil.rmtree(old, ignore_errors=True)  # which follows no link
    (scratch := folder / f"{_STAGE}{secrets.token_hex(8)}").mkdir()
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _check_files(folder: Path, names: Sequence[str], inputs: Iterable[Path]) -> None:
    inputs = [each for each in inputs if each.exists()]
    for name in dict.fromkeys((*names, "report.xlsx")):
        path = folder / name
        if name in names or _is_marked(path):
            refuse_link(path)
            if path.exists() and (problem := _obstacle(path, inputs)):
                raise InputError("", problem, str(path))
    for picture in _pictures(folder):
        if _is_held(picture):
            raise InputError("", _HELD, str(picture))


def _pictures(folder: Path) -> list[Path]:
    return [] if is_link(folder / "figures") else sorted(folder.glob("figures/*.png"))


def _is_held(picture: Path) -> bool:
    """Whether an earlier figure cannot be replaced. Windows refuses to rename a file that is open."""
    try:
        if _is_marked(picture):
            picture.open("r+b").close()
            picture.rename(picture)
    except PermissionError:
        return True
    return False


def _obstacle(path: Path, inputs: Sequence[Path]) -> str:
    if path.name == "figures":
        return "" if path.is_dir() else f"a folder of figures belongs in place of this file. {ELSEWHERE}"
    if any(map(path.samefile, inputs)):
        return f"this is an input of the study, and the results would overwrite it. {ELSEWHERE}"
    for lock in (f"~${path.name}", f"~${path.name[2:]}", f".~lock.{path.name}#"):
        if path.with_name(lock).exists():
            return f"it is open in another program. Close it, or delete {lock} if it is not open."
    if not path.is_file() or not (_is_marked(path) or _is_among_results(path)):
        return f"Calibeta did not write this, and will not overwrite it. {ELSEWHERE}"
    try:
        path.open("r+b").close()
    except PermissionError:
        return _HELD
    return ""


def _is_among_results(path: Path) -> bool:
    """Whether the folder holds the results of a run, to which this file then belongs."""
    if not _RESULTS.search(_start(path.with_name("results.json"))):
        return False
    return path.name != "cases.csv" or bool(re.search(rb"weight.{1,3}status", _start(path)))


def _start(path: Path) -> bytes:
    if is_link(path) or not path.is_file():
        return b""
    with path.open("rb") as file:
        return file.read(65536)


def _is_marked(path: Path) -> bool:
    if path.suffix not in (".xlsx", ".png") or is_link(path) or not path.is_file():
        return False
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 64))
        return _MARK in file.read()


def _seal(path: Path) -> None:
    """Mark a finished file, in a comment as its format allows, and see it onto the disk."""
    if path.suffix == ".xlsx":
        with zipfile.ZipFile(path, "a") as archive:
            archive.comment = _MARK
    with path.open("r+b") as file:
        if path.suffix == ".png":
            file.seek(-12, os.SEEK_END)
            end, chunk = file.read(), b"tEXtComment\0" + _MARK
            file.seek(-12, os.SEEK_END)
            file.write((len(chunk) - 4).to_bytes(4) + chunk + zlib.crc32(chunk).to_bytes(4) + end)
            file.flush()
        os.fsync(file.fileno())


def _moves(new: dict[Path, Path], folder: Path, notes: list[str]) -> dict[Path, Path | None]:
    """In order, each place with the file that goes there, or None where it is to be emptied."""
    moves: dict[Path, Path | None] = {}
    workbook = folder / "report.xlsx"
    for path in (workbook, *_pictures(folder)):
        if _is_marked(path):
            if path not in new:
                moves[path] = None
        elif path in new and os.path.lexists(path):
            refuse_link(path)
            names = (path.with_stem(f"{path.stem}-kept-{number}") for number in count(1))
            kept = next(name for name in names if not os.path.lexists(name))
            moves[kept] = path
            notes.append(f"{path.name} was saved by another program, so it is kept as {kept.name}.")
    if workbook in moves:
        notes.append("The workbook and figures of the earlier run were removed, as they are out of date.")
    elif workbook.exists() and workbook not in new:
        notes.append(f"{workbook} was left as it is. It does not show these results.")
    return moves | dict(sorted(new.items(), key=lambda item: item[0].name == "results.json"))


def _swap(moves: dict[Path, Path | None], scratch: Path) -> None:
    """Make the moves, or else undo them. A file that is replaced is whole at every moment."""
    undo: list[tuple[Path, Path]] = []
    try:
        for number, (place, source) in enumerate(moves.items()):
            place.parent.mkdir(exist_ok=True)
            spare = scratch / str(number)
            if source is None:
                place.replace(spare)
                undo.append((spare, place))
            elif place.exists():
                try:
                    spare.hardlink_to(place)
                except OSError:  # a file system without links
                    shutil.copy2(place, spare)
                source.replace(place)
                undo.append((spare, place))
            else:
                source.replace(place)
                undo.append((place, source))
    except BaseException:
        for source, place in reversed(undo):
            source.replace(place)
        raise


@contextmanager
def _explained(folder: Path) -> Iterator[None]:
    """Turns the system's refusals into a message."""
    try:
        yield
    except Exception as error:
        if cause := refusal(error):
            raise unwritable(folder, cause) from None
        raise


def refusal(error: Exception) -> OSError | None:
    """The system's refusal, if this is one, even as XlsxWriter wraps it in its own errors."""
    return next((each for each in (error, *error.args) if isinstance(each, OSError)), None)


def unwritable(folder: Path, error: OSError) -> InputError:
    fix = "Close its files in other programs, free some space, or choose another output folder."
    problem = f"the results cannot be written ({error.strerror or error}). Earlier ones are untouched. {fix}"
    named = (each for each in (error.filename, error.filename2) if each and _STAGE not in str(each))
    return InputError("", problem, str(next(filter(os.path.isfile, named), folder)))
