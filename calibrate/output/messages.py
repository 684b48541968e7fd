"""The table `messages` of `results.json`, by which a report translates stored results."""

from collections.abc import Iterator
from dataclasses import is_dataclass
from operator import attrgetter
from typing import Any

import numpy as np

from calibrate.cases import Cases
from reports.parts.all_cases import AllCases
from reports.records.message import Message
from reports.records.results import Results

MOST_REMARKS = 20_000
"""The different remarks on cases that the table holds. A workbook lists only half as many cases."""


def message_table(results: Results, head: dict[str, Any], cases: Cases) -> dict[str, Any]:
    """The record of each message that has values, by its English text. `head` is all but the cases."""
    checks = [(block.case.checks, block.case.not_checked) for block in cases.blocks]
    messages = dict.fromkeys(_messages([head | {"schedule": None}, checks, _remarks(results)]))
    return results.messages | {message: message.record() for message in messages if message.values}


def _remarks(results: Results) -> list[str]:
    """The different remarks on the cases. Of very many, those on the cases of most concern."""
    remarks = results.of_each(attrgetter("message"))
    if len(set(remarks)) > MOST_REMARKS:
        remarks = [remarks[row] for row in AllCases(results).by_concern()]
    return list(dict.fromkeys(remarks))[:MOST_REMARKS]


def _messages(node: Any) -> Iterator[Message]:
    """Every message in a record, or in anything within one."""
    if isinstance(node, Message):
        yield node
    elif isinstance(node, dict):
        yield from _messages(list(node.items()))
    elif is_dataclass(node):
        yield from _messages([getattr(node, name) for name in node.__dataclass_fields__])
    elif isinstance(node, list | tuple) or (isinstance(node, np.ndarray) and node.dtype == object):
        for part in node:
            yield from _messages(part)
