"""Running one function over many chunks: in this process, on local workers or on a cluster."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from contextvars import ContextVar
from functools import cached_property, partial
from itertools import chain, islice
from operator import call
from typing import TYPE_CHECKING, Any, BinaryIO, TypeVar

from calibrate.options import Options

if TYPE_CHECKING:
    from calibrate.running.cluster import Cluster
    from calibrate.running.local import Pool

Chunk = TypeVar("Chunk")
Answer = TypeVar("Answer")

_SECONDS_TO_SEND = 0.01
_FEW_TEXTS = 2
_current: ContextVar["Workers | None"] = ContextVar("workers", default=None)


@contextmanager
def workers_for(options: Options) -> Iterator["Workers"]:
    """Those of an enclosing block that asked for the same, or else new ones, let go of at the end."""
    if (shared := _current.get()) and shared.where == (options.jobs, options.scheduler):
        yield shared
        return
    with Workers(options.jobs, options.scheduler) as workers:
        workers.callback(_current.reset, _current.set(workers))
        yield workers


class Workers(ExitStack):
    """Connects, or starts local workers, when it is first needed."""

    def __init__(self, jobs: int, scheduler: str | None) -> None:
        super().__init__()
        self._jobs, self._scheduler = self.where = jobs, scheduler
        self._slow: set[Callable[..., Any]] = set()

    def map(self, work: Callable[[Chunk], Answer], chunks: dict[int, Chunk]) -> Iterator[tuple[int, Answer]]:
        """Each chunk's number and answer, as it is finished."""
        if chunks and (self._jobs > 1 or self._scheduler):
            return self._others.map(work, chunks.items())
        return ((number, work(chunk)) for number, chunk in chunks.items())

    def each(self, work: Callable[..., Answer], calls: Sequence[tuple[Any, ...]]) -> list[Answer]:
        """`work` for each of the `calls`. It stays here until one takes longer than sending it would."""
        found: dict[int, Answer] = {}
        waiting = dict(enumerate(calls))
        while waiting and (work not in self._slow or len(waiting) == 1):
            start = time.monotonic()
            number = len(found)
            found[number] = work(*waiting.pop(number))
            if time.monotonic() - start > _SECONDS_TO_SEND:
                self._slow.add(work)
        found.update(self.map(partial(_called, work), waiting))
        return [found[number] for number in range(len(calls))]

    def append(self, file: BinaryIO, texts: Iterable[Callable[[], bytes]]) -> None:
        """Make the texts, and write them in order. They are too large to send to a cluster and back."""
        texts = iter(texts)
        first = list(islice(texts, _FEW_TEXTS + 1))
        if self._jobs == 1 or len(first) <= _FEW_TEXTS:
            return file.writelines(map(call, chain(first, texts)))
        early, due = {}, 0
        for number, text in self._others.map(call, enumerate(chain(first, texts))):
            early[number] = text
            while due in early:
                file.write(early.pop(due))
                due += 1

    @cached_property
    def _others(self) -> "Cluster | Pool":
        if self._scheduler:
            from calibrate.running.cluster import Cluster

            return self.enter_context(closing(Cluster(self._scheduler)))
        from calibrate.running.local import Pool

        return self.enter_context(closing(Pool(self._jobs)))


def _called(work: Callable[..., Answer], arguments: tuple[Any, ...]) -> Answer:
    return work(*arguments)
