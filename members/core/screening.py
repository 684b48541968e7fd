"""The refusals of `model_post_init`, for many cases that differ in numbers alone.

It sees one case at a time, and mostly asks which parameters are given rather than how great they are. So it
is first shown a stand-in that cannot be read. Cases that differ only in what it never reads get one verdict.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NoReturn

import numpy as np

from codes import Array
from members.core.member import Member


class _Unreadable:
    """A float to `isinstance`, with which nothing can be computed, compared or printed."""

    def _refuse(self, *_: Any) -> NoReturn:
        raise TypeError("The value of this number is needed.")

    __bool__ = __eq__ = __hash__ = __repr__ = _refuse
    __class__ = float  # type: ignore[assignment]


def first_refused(member: Member, numbers: Mapping[str, Array]) -> int | None:
    """The first case to be refused, of this valid member with each case's numbers in turn."""
    if not any(map(len, numbers.values())):
        return None
    unread = {key: _Unreadable() for key in numbers if _passes(member, {key: _Unreadable()})}
    read = {key: values for key, values in numbers.items() if key not in unread}
    different = np.unique(list(read.values()), axis=1).T.tolist() if read else [[]]
    if all(_passes(member, unread | dict(zip(read, case, strict=True))) for case in different):
        return None
    return next((row for row, case in enumerate(_cases(numbers)) if not _passes(member, case)), None)


def _cases(numbers: Mapping[str, Array]) -> Iterator[dict[str, float]]:
    for case in zip(*(each.tolist() for each in numbers.values()), strict=True):
        yield dict(zip(numbers, case, strict=True))


def _passes(member: Member, changes: Mapping[str, Any]) -> bool:
    try:
        member.varied(changes).model_post_init(None)
    except Exception:  # whoever builds that case is told why
        return False
    return True
