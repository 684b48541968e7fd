"""What a run holds while it lasts: its workers, its checkpoint and the lock on that."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from typing import Any, Protocol, Self, TypeVar

from calibrate.cases import Cases
from calibrate.options import Options
from calibrate.running.checkpoint import Checkpoint, fingerprint
from calibrate.running.locks import locked
from calibrate.running.workers import workers_for
from codes import Array
from members.core import progress
from reports.records.message import message


class HasRows(Protocol):
    @property
    def rows(self) -> Array:
        """The places of a chunk's cases in the whole study."""


Chunk = TypeVar("Chunk", bound=HasRows)


class Runner:
    """Computes chunks of cases where the `options` say, and keeps finished ones. Use it in a `with`."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._checkpoint: Checkpoint | None = None
        self.warnings: list[str] = []

    def __enter__(self) -> Self:
        with ExitStack() as held:
            held.callback(progress.listener.reset, progress.listener.set(self._options.progress))
            if self._options.checkpoint:
                held.enter_context(locked(self._options.checkpoint))
            self.workers = held.enter_context(workers_for(self._options))
            self._held = held.pop_all()
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        """The finished chunks are saved if the run was stopped, or if other scenarios are still to come."""
        with self._held:
            unfinished = not issubclass(kind, OSError) if kind else self._options.compared
            if unfinished and self._checkpoint:
                self._checkpoint.save()

    def report(self, stage: str, done: int, total: int | None) -> None:
        """Tell the user how the work advances."""
        if self._options.progress:
            self._options.progress(stage, done, total)

    def run(
        self, stage: str, task: Callable[[Chunk], Cases], chunks: Sequence[Chunk], settings: Any, study: Any
    ) -> Cases:
        """The cases that the `task` gives for all the chunks, in order.

        `settings` tell this task from any other of the run. The first task, its chunks and the `study` tell
        this run from any other, so that a checkpoint is never resumed by a changed study.
        """
        if self._options.checkpoint and not self._checkpoint:
            identity = fingerprint(tuple(chunks), task, settings, study)
            self._checkpoint = Checkpoint(self._options.checkpoint, identity, self._options.resume)
            if self._options.resume and not self._checkpoint.resumed:
                self.warnings.append(
                    message("There was no interrupted run to resume, so this one started afresh.")
                )
        checkpoint, name = self._checkpoint, fingerprint(task, settings)[:16]
        kept = {n: checkpoint.load(f"{name}-{n}") if checkpoint else None for n in range(len(chunks))}
        finished = {number: cases for number, cases in kept.items() if cases}
        waiting = {number: chunk for number, chunk in enumerate(chunks) if number not in finished}
        done, total = sum(map(len, finished.values())), sum(len(chunk.rows) for chunk in chunks)
        self.report(stage, done, total)
        for number, cases in self.workers.map(task, waiting):
            finished[number] = cases
            if checkpoint:
                checkpoint.keep(f"{name}-{number}", cases)
            done += len(cases)
            self.report(stage, done, total)
        return Cases.merged((cases, chunks[number].rows) for number, cases in finished.items())
