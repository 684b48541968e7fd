"""The warning for a ψ that is found under Turkstra's rule, which errs on the unsafe side."""

from collections.abc import Iterable

from members.core.member import Member
from reports.records.message import message

_PSI = ("psi", "ψ")


def is_psi(factor: str) -> bool:
    return factor.startswith(_PSI)


def psi_warnings(members: Iterable[Member]) -> list[str]:
    """The warning, if loads take turns to lead in any of these members."""
    if not any(len(member.random_variables.leading_loads()) > 1 for member in members):
        return []
    warning = message(
        "ψ is found under Turkstra's rule, which takes only one load at its maximum at a time. That is "
        "unsafe where two loads are of like size: β can then be too high by 0.1 or more, and ψ too low."
    )
    return [warning]
