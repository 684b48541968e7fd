"""Finished chunks on disk, so that an interrupted run can go on.

Each chunk names its study, and carries a digest of that name, its place and its cases. So a chunk that
is damaged, or belongs elsewhere, is never used: it is computed again.
"""

import hashlib
import re
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from pydantic_core import to_json

from calibrate.cases import Cases
from calibrate.running.locks import is_link, locked, refuse_link
from calibrate.running.packing import packed, unpacked
from members.input.errors import InputError
from members.records.record import Record

_PATIENCE, _WORTH_SAVING = 15.0, 0.001
"""Chunks go to disk once a run has lasted so many seconds, or at once if a case takes longer than this.
A short run of quick cases is not worth the disk. An interrupt saves whatever is left."""
_CHUNK = re.compile(r"chunk-[0-9a-f]{16}-.+\.json")


class Checkpoint:
    """A JSON file for each finished chunk of the `study`, a fingerprint. The caller locks the folder."""

    def __init__(self, folder: Path, study: str, resume: bool) -> None:
        self._folder, self._study, self._started, self._count = folder, study, time.monotonic(), 0
        self._prefix = f"chunk-{study[:16]}-"
        self._unsaved: dict[str, Cases] = {}
        folder.mkdir(parents=True, exist_ok=True)
        for path in folder.glob(f"{self._prefix}*"):
            refuse_link(path)
        found = _chunks(folder)
        self.resumed = resume and any(each.name.startswith(self._prefix) for each in found)
        if resume and found and not self.resumed:
            problem = "the study has changed since the interrupted run. Undo that, or run without --resume."
            raise InputError("resume", problem, str(folder))
        if not self.resumed:
            for chunk in found:
                chunk.unlink()

    def load(self, key: str) -> Cases | None:
        with suppress(OSError, ValueError):
            if self.resumed and self._path(key).is_file():
                content = self._path(key).read_bytes()
                cases = content.partition(b"\n")[2].removesuffix(b"}")
                if content == self._sealed(key, cases):
                    return unpacked(cases)
        return None

    def keep(self, key: str, cases: Cases) -> None:
        self._unsaved[key] = cases
        self._count += len(cases)
        if time.monotonic() - self._started > min(_PATIENCE, 0.5 + _WORTH_SAVING * self._count):
            self.save()

    def save(self) -> None:
        while self._unsaved:
            key, cases = self._unsaved.popitem()
            self._path(key).unlink(missing_ok=True)
            with self._path(key).open("xb") as file:  # a new file, which can be no link to another
                file.write(self._sealed(key, packed(cases)))

    def _path(self, key: str) -> Path:
        return self._folder / f"{self._prefix}{key}.json"

    def _sealed(self, key: str, cases: bytes) -> bytes:
        digest = hashlib.sha256(f"{self._study} {key} ".encode() + cases).hexdigest()
        return f'{{"study": "{self._study}", "sha256": "{digest}", "cases":\n'.encode() + cases + b"}"


def _chunks(folder: Path) -> list[Path]:
    """The files in `folder` that are chunks, of any study."""
    named = (each for each in folder.glob("chunk-*") if _CHUNK.fullmatch(each.name))
    return [each for each in named if each.is_file() and not is_link(each)]


def of_scenario(folder: Path, number: int) -> Path:
    """The checkpoint of one scenario, within that of its study."""
    refuse_link(own := folder / f"scenario-{number}")
    return own


def has_chunks(folder: Path) -> bool:
    return bool(_chunks(folder))


def discard(folder: Path) -> None:
    """Delete the chunks, and those of any scenarios, unless another run is using them."""
    with suppress(OSError, InputError), locked(folder):
        for chunk in _chunks(folder):
            chunk.unlink()
        for own in folder.glob("scenario-[0-9]*"):
            if own.is_dir() and not is_link(own):
                discard(own)
                with suppress(OSError):
                    own.rmdir()  # only if nothing is left in it


def fingerprint(*things: Any) -> str:
    """A digest that changes with any number or name in these stacks, settings and functions."""
    digest = hashlib.sha256()
    for piece in _pieces(things):
        digest.update(piece + b"\0")
    return digest.hexdigest()


def _pieces(node: Any) -> Iterator[bytes]:
    if isinstance(node, Record):
        node = (type(node).__name__, {name: vars(node)[name] for name in type(node).model_fields})
    elif isinstance(node, partial):
        node = (node.func, node.args, node.keywords)
    elif is_dataclass(node):
        node = tuple(getattr(node, field.name) for field in fields(node))
    if isinstance(node, np.ndarray):
        yield to_json(node.tolist()) if node.dtype == object else node.tobytes()
    elif isinstance(node, list):  # plain data
        yield to_json(node)
    elif isinstance(node, dict | tuple):
        for item in node.items() if isinstance(node, dict) else node:
            yield from _pieces(item)
    else:
        yield (node.__qualname__ if callable(node) else repr(node)).encode()
