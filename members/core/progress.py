"""How long work, deep inside an analysis, tells whoever runs it how far it has come."""

from collections.abc import Callable, Collection, Iterator
from contextvars import ContextVar
from time import monotonic
from typing import TypeVar

Item = TypeVar("Item")

_SECONDS_BETWEEN_REPORTS = 1.0

listener: ContextVar[Callable[[str, int, int | None], None] | None] = ContextVar("listener", default=None)
"""An analysis puts its `progress` here while it runs."""


def report(stage: str, done: int, total: int | None = None) -> None:
    if told := listener.get():
        told(stage, done, total)


def tracked(stage: str, items: Collection[Item]) -> Iterator[Item]:
    """The items of a loop, with a report about once a second. A short loop reports nothing."""
    last = monotonic()
    for done, item in enumerate(items):
        if monotonic() - last > _SECONDS_BETWEEN_REPORTS:
            report(stage, done, len(items))
            last = monotonic()
        yield item
