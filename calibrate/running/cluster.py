"""The workers of a Dask cluster."""

import logging
import re
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, suppress
from queue import Empty, SimpleQueue
from typing import Any

from members.input.errors import InputError

_SECONDS_TO_CONNECT = 15
_SECONDS_TO_RETURN = 30
"""How long a cluster may be without a worker, or its scheduler silent, before the run ends."""
_SECONDS_BETWEEN_LOOKS = 1
_ADDRESS = re.compile(r"((tcp|tls|ws|wss)://)?([\w.-]+|\[[\da-fA-F:]+\]):\d{1,5}")


class Cluster:
    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
            from distributed.utils import silence_logging_cmgr
        except ImportError:
            problem = 'this needs Dask. From Calibeta\'s folder, run: pip install ".[dask]"'
            raise InputError("scheduler", problem) from None
        if not _ADDRESS.fullmatch(address):
            problem = f"{address!r} is not an address. Write one such as tcp://host:8786."
            raise InputError("scheduler", problem)
        with ExitStack() as held:
            held.enter_context(silence_logging_cmgr(logging.CRITICAL))  # or a lost one prints tracebacks
            try:
                client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
                self._client = held.enter_context(client)
                client.wait_for_workers(1, timeout=4 * _SECONDS_TO_CONNECT)
            except (OSError, ValueError) as error:
                fix = "Check the address, and that workers run."
                raise InputError("scheduler", f"no workers answer at {address} ({error}). {fix}") from None
            self.close = held.pop_all().close

    def map(self, work: Callable[[Any], Any], chunks: Iterable[tuple[int, Any]]) -> Iterator[tuple[int, Any]]:
        """Each number with its answer, as it is finished. Dask repeats the work of a lost worker."""
        from distributed import KilledWorker

        finished: SimpleQueue[Any] = SimpleQueue()
        try:
            numbers = {self._client.submit(work, chunk, pure=False): number for number, chunk in chunks}
            for future in numbers:
                future.add_done_callback(finished.put)
            while numbers:
                future = self._watching(lambda: finished.get(timeout=_SECONDS_BETWEEN_LOOKS))
                yield numbers.pop(future), self._answer(future)
                future.release()
        except Exception as error:
            if self._client.status != "running":
                raise _lost("the scheduler was lost") from None
            if isinstance(error, KilledWorker | OSError | CancelledError):
                raise _lost(f"the workers were lost ({error})") from None
            raise

    def _answer(self, future: Any) -> Any:
        """It is still on its worker, which may be lost before it is fetched."""
        if future.status == "error":
            return future.result()
        return self._watching(lambda: future.result(timeout=_SECONDS_TO_RETURN))

    def _watching(self, wait: Callable[[], Any]) -> Any:
        """Repeat a `wait` that times out, for as long as the cluster lives. Dask would wait for ever."""
        seen = time.monotonic()
        while True:
            with suppress(Empty, TimeoutError):
                return wait()
            try:
                if self._client.nthreads(callback_timeout=_SECONDS_TO_RETURN):
                    seen = time.monotonic()
            except OSError:
                raise _lost("the scheduler was lost") from None
            if time.monotonic() - seen > _SECONDS_TO_RETURN:
                raise _lost(f"the cluster has had no worker for {_SECONDS_TO_RETURN} s")


def _lost(cause: str) -> InputError:
    return InputError("scheduler", f"{cause}. Restore the cluster, and run again with --resume.")
