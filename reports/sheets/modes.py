"""The sheet with a row for each failure mode of each case."""

from reports.language import say
from reports.parts import schedule, words
from reports.parts.schedule import MOST_COLUMNS, MOST_ROWS
from reports.parts.verdicts import Verdicts
from reports.parts.words import INDEX
from reports.render.document import Column, Listing, OfBeta, Table


def sheet(verdicts: Verdicts) -> list[Listing]:
    """The modes of a member that has too many of them for a column each."""
    if len(words.keys(case.modes for case in verdicts.listed)) <= MOST_COLUMNS // 2:
        return []
    every = [(case, name, mode) for case in verdicts.listed for name, mode in case.modes.items()]
    rows = every[:MOST_ROWS]
    columns = [
        *schedule.stored_identity([case for case, _, _ in rows], verdicts),
        Column(say("Mode"), [verdicts.names.name(name) for _, name, _ in rows]),
        Column(OfBeta("β"), [words.index(mode) for _, _, mode in rows]),
        Column(OfBeta(say("FORM β")), [mode.beta_form for _, _, mode in rows], INDEX),
    ]
    note = verdicts.abridgement(len(rows), len(every))
    return [Listing(say("Modes"), Table(say("β by mode"), columns, note))]
