"""Worker processes on this machine.

They are loky's. A Dask cluster here would take a second longer to start, and a fifth longer to do the work.
"""

import gc
import os
import signal
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from itertools import chain, islice
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from threading import Thread
from typing import Any

from loky import ProcessPoolExecutor

from calibrate.running.interrupts import postponed
from members.input.errors import InputError

_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}
_MOST_DEATHS = 3
_SECONDS_BETWEEN_LOOKS = 1
"""On Windows, Ctrl-C does not break into a wait."""


class Pool:
    def __init__(self, jobs: int) -> None:
        self._jobs, self._deaths = jobs, 0
        self._lifeline = Pipe(duplex=False)
        self._start()

    def _start(self) -> None:
        self._executor = ProcessPoolExecutor(
            self._jobs, initializer=_prepare, initargs=self._lifeline[:1], env=_ONE_THREAD
        )

    def close(self) -> None:
        self._executor.shutdown(kill_workers=True)
        for end in self._lifeline:
            end.close()

    def map(self, work: Callable[[Any], Any], chunks: Iterable[tuple[int, Any]]) -> Iterator[tuple[int, Any]]:
        """Each number with its answer, as it is finished. If a worker dies, new ones take over."""
        waiting, running = iter(chunks), dict[Future[Any], int]()
        unfinished: dict[int, Any] = {}
        while True:
            try:
                for number, chunk in islice(waiting, 3 * self._jobs - len(running)):
                    unfinished[number] = chunk
                    with postponed():  # this may start the workers, which this process alone must stop
                        running[self._executor.submit(work, chunk)] = number
                if not running:
                    return
                for future in wait(running, _SECONDS_BETWEEN_LOOKS, FIRST_COMPLETED).done:
                    answer = future.result()
                    del unfinished[number := running.pop(future)]
                    yield number, answer
            except BrokenExecutor as error:
                self._restart(error)
                waiting, running, unfinished = chain(unfinished.items(), waiting), {}, {}

    def _restart(self, error: BrokenExecutor) -> None:
        self._executor.shutdown(kill_workers=True)
        self._deaths += 1
        if self._deaths > _MOST_DEATHS:
            problem = "the workers keep dying, perhaps for want of memory. Use fewer, and add --resume."
            raise InputError("jobs", problem) from error
        self._start()


def _prepare(lifeline: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_end_with, args=[lifeline], daemon=True).start()
    gc.set_threshold(200_000, 20, 100)  # cases hold no cycles, and looking for them is slow


def _end_with(lifeline: Connection) -> None:
    """Nothing is ever sent. The line breaks when the run's own process is killed."""
    try:
        lifeline.recv()
    finally:
        os._exit(1)
