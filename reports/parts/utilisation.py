"""A case against its code: the check that governs, how far it is used, and the verdict."""

import math
from collections.abc import Sequence

from reports.language import say
from reports.parts.all_cases import DECIMALS
from reports.parts.words import Names
from reports.records.checks import Check
from reports.records.message import message
from reports.records.results import Case
from reports.render.document import Cell, Column, Level, Tones

PASSES, FAILS, NOT_CHECKED = message("Passes"), message("Fails"), message("Not checked")


def _severity(check: Check) -> float:
    if check.utilisation is None:
        return 0.0 if check.passed else math.inf
    return round(check.utilisation, DECIMALS)


def severity(case: Case) -> float:
    """Its greatest utilisation, which is infinite where no capacity is left."""
    return max(map(_severity, case.checks), default=0.0)


def governing_check(case: Case) -> Check | None:
    return max(case.checks, key=_severity, default=None)


def governing_check_name(case: Case, names: Names) -> str | None:
    return names.check(check.name) if (check := governing_check(case)) else None


def utilisation(case: Case) -> float | None:
    return check.utilisation if (check := governing_check(case)) else None


def used(figure: float | None) -> Cell:
    """A utilisation, with as many decimals as it takes to show that it is over 1."""
    decimals = next((n for n in range(2, 7) if round(figure or 0, n) != 1), 2) if (figure or 0) > 1 else 2
    return Cell(figure, f"0.{'0' * decimals}")


def _most_utilised(cases: Sequence[Case]) -> Case:
    return max(cases, key=lambda case: (severity(case), utilisation(case) or 0.0))


def greatest(cases: Sequence[Case]) -> Cell:
    """The greatest utilisation of the cases, which is empty if they have no checks."""
    worst = _most_utilised(cases)
    return Cell(say("no capacity")) if severity(worst) == math.inf else used(utilisation(worst))


def code_verdict(case: Case) -> str | None:
    if not all(check.passed for check in case.checks):
        return FAILS
    if case.not_checked:
        return NOT_CHECKED
    return PASSES if case.checks else None


def code_limit() -> Level:
    return Level(say("Code limit"), 1.0)


def check_tones() -> Tones:
    return {say(PASSES): "good", say(FAILS): "bad", say(NOT_CHECKED): "unsure"}


def code_column(heading: str, cases: Sequence[Case]) -> Column:
    verdicts = map(code_verdict, cases)
    return Column(heading, [verdict and say(verdict) for verdict in verdicts], tones=check_tones())
