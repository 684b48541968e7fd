"""The sheet with a row for each code check, and the line that sums it up."""

from dataclasses import replace

from reports.language import say
from reports.parts.schedule import MOST_ROWS, stored_identity
from reports.parts.utilisation import FAILS, NOT_CHECKED, PASSES, check_tones, used
from reports.parts.verdicts import Verdicts, literal
from reports.parts.words import INDEX, number_cell, paragraph
from reports.records.checks import Check
from reports.records.results import Case
from reports.render.document import Cell, Column, Listing, Table
from reports.render.live import quoted

_AT_LIMIT = 1.0000001
"""The utilisation up to which a check passes, whichever way its last digit falls."""


def _rows(verdicts: Verdicts) -> tuple[list[tuple[Case, Check]], int]:
    """The checks that have a row, the worst cases' if not all fit, and how many there are in all."""
    rows = [(case, check) for case in verdicts.listed for check in case.checks]
    if len(rows) > MOST_ROWS:
        rows = sorted(rows, key=lambda row: (row[1].passed, -(row[1].utilisation or 0)))[:MOST_ROWS]
    return rows, sum(len(case.checks) for case in verdicts.results.cases)


def _verdict(case: Case, check: Check, is_live: bool) -> Cell:
    within, fails = NOT_CHECKED if case.not_checked else PASSES, literal(FAILS)
    test = f"IF(ISNUMBER({{utilisation}}),IF({{utilisation}}<={_AT_LIMIT},{literal(within)},{fails}),{fails})"
    return Cell(say(within if check.passed else FAILS), formula=test if is_live else "")


def sheet(verdicts: Verdicts) -> list[Listing]:
    rows, total = _rows(verdicts)
    if not rows:
        return []
    checks, evidence = [check for _, check in rows], verdicts.results.evidence
    spent = say("no capacity")
    ratio = f"IF({{demand}}=0,0,IF({{capacity}}>0,{{demand}}/{{capacity}},{quoted(spent)}))"
    live = [check.demand is not None and check.capacity is not None for check in checks]
    ratios = [
        Cell(spent, formula=ratio)
        if is_live and x.utilisation is None
        else replace(used(x.utilisation), formula=ratio if is_live else "")
        for x, is_live in zip(checks, live, strict=True)
    ]
    passed = [_verdict(*row, is_live) for row, is_live in zip(rows, live, strict=True)]
    columns = [
        *stored_identity([case for case, _ in rows], verdicts),
        Column(say("Check"), [verdicts.names.check(check.name) for check in checks]),
        Column(say("Clause"), [say(check.clause) for check in checks]),
        Column(say("Demand"), [number_cell(check.demand) for check in checks], name="demand"),
        Column(say("Capacity"), [number_cell(check.capacity) for check in checks], name="capacity"),
        Column(say("Unit"), [say(check.unit) for check in checks]),
        Column(say("Utilisation"), ratios, INDEX, "utilisation"),
        Column(say("Verdict"), passed, name="check_verdict", tones=check_tones()),
        Column(say("Validated against"), [say(evidence.get(check.clause, [""])[0]) for check in checks]),
    ]
    note = paragraph(
        say("Utilisation is demand over capacity, and passes up to 1."),
        verdicts.abridgement(len(rows), total),
    )
    return [Listing(say("Code checks"), Table(say("Code checks"), columns, note))]
