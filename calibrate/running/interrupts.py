"""Holding off interrupts for a moment."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def ignoring(*signals: signal.Signals) -> Iterator[None]:
    """Ignore these signals within the block. Only the main thread receives any, so others do nothing."""
    in_main = threading.current_thread() is threading.main_thread()
    handlers = {each: signal.signal(each, signal.SIG_IGN) for each in signals if in_main}
    try:
        yield
    finally:
        for each, handler in handlers.items():
            signal.signal(each, handler)
