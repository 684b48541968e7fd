"""Keeping a folder to one run, and a run to its folder.

The lock is the operating system's, on an empty file. It ends with its process, however that ends, so
the file that a killed run leaves means nothing.
"""

import errno
import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from members.input.errors import InputError

LOCK = ".calibeta-lock"
ELSEWHERE = "Choose another output folder."

_held: set[tuple[int, Path]] = set()
"""Each thread with the folders that it has locked, and so may lock again."""


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Have `folder` to oneself, or be refused at once. If it is made here and left empty, it is removed."""
    claim = threading.get_ident(), Path(os.path.realpath(folder))
    with ExitStack() as stack:
        if claim not in _held:
            stack.enter_context(_made(folder))
            stack.enter_context(_lock(folder / LOCK))
            _held.add(claim)
            stack.callback(_held.remove, claim)
        yield


def is_link(path: Path) -> bool:
    """A symbolic link, or a junction on Windows."""
    return path.is_symlink() or (path.exists() and path.resolve() != path.parent.resolve() / path.name)


def refuse_link(path: Path) -> None:
    if is_link(path):
        problem = "this is a link, which a run will not follow. Remove it, or choose another output folder."
        raise InputError("", problem, str(path))


@contextmanager
def _made(folder: Path) -> Iterator[None]:
    places = (folder, *folder.absolute().parents)
    missing = [each for each in places if not os.path.lexists(each)]
    if not (existing := next((each for each in places if each not in missing), folder)).is_dir():
        raise InputError("", f"this is a file, not a folder. {ELSEWHERE}", str(existing))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        yield
    finally:
        with suppress(OSError):
            for each in missing:
                each.rmdir()


@contextmanager
def _lock(path: Path) -> Iterator[None]:
    from filelock import FileLock, Timeout

    refuse_link(path)
    if path.exists() and not path.is_file():
        raise InputError("", f"a lock belongs in place of this. {ELSEWHERE}", str(path))
    lock = FileLock(path, blocking=False, mode=0o666)  # so that a colleague's run can take it over
    try:
        lock.acquire()
    except Timeout:
        problem = "another run is using this folder. Wait for it to end, or choose another output folder."
        raise InputError("", problem, str(path.parent)) from None
    except OSError as error:
        if error.errno not in (errno.ENOLCK, errno.ENOTSUP):  # a network drive that has no locks
            raise
    try:
        yield
    finally:
        # While it is still held, so that no run locks a file that then goes. Windows does it on release.
        with suppress(OSError):
            if not path.stat().st_size:
                path.unlink()
        lock.release()
