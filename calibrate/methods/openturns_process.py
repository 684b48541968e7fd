"""OpenTURNS in a process of its own, which Ctrl-C does not reach.

During each of its calls, OpenTURNS replaces Python's handler of Ctrl-C with one that throws a C++ exception
from wherever the process happens to be. That aborts the process, or passes for a failure of the algorithm.
So `algorithms` runs apart, while g is computed here, where Ctrl-C is an ordinary `KeyboardInterrupt`.
"""

import atexit
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, cast

from codes import Array
from members.input.errors import InputError

_PROGRAM = Path(__file__).with_name("algorithms.py")
_KEEP_FREED_MEMORY = {"MALLOC_MMAP_THRESHOLD_": "30000000", "MALLOC_TRIM_THRESHOLD_": "60000000"}
"""Linux's allocator then uses the memory of one block of points for the next. See mallopt(3)."""
_idle: dict[int, list["OpenTurns"]] = {}
"""The processes that await more work, by the process that started them. A fork cannot use its parent's."""


class OpenTurns:
    """A process that runs the functions of `algorithms`. It ends when this one does, however that ends."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", _PROGRAM],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=_KEEP_FREED_MEMORY | os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),  # the same, on Windows
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies = cast(IO[bytes], self._process.stdout)
        atexit.register(self.close)

    def call(self, function: str, *arguments: Any, g: Callable[[Array], Array] | None = None) -> Any:
        """The answer of a function of `algorithms`. `g` is the limit state, if the function needs one."""
        is_answer, content = self._exchange((function, arguments))
        while g and not is_answer:
            is_answer, content = self._exchange(g(content))
        return content

    def _exchange(self, request: Any) -> tuple[bool, Any]:
        try:
            pickle.dump(request, self._requests, pickle.HIGHEST_PROTOCOL)
            self._requests.flush()
            return pickle.load(self._replies)
        except (EOFError, OSError, pickle.UnpicklingError):
            problem = "OpenTURNS has stopped. See that it is installed, and that there is memory enough."
            raise InputError("method", problem) from None

    def close(self) -> None:
        atexit.unregister(self.close)
        with suppress(OSError), self._process:
            self._process.kill()


@contextmanager
def openturns(seed: int) -> Iterator[OpenTurns]:
    """OpenTURNS with its random numbers seeded. The process is used again, unless it was left in mid-work."""
    idle = _idle.setdefault(os.getpid(), [])
    try:
        process = idle.pop()
    except IndexError:
        process = OpenTurns()
    try:
        process.call("seed", seed)
        yield process
    except BaseException:
        process.close()
        raise
    idle.append(process)
