"""The banner of the first sheet, which holds the verdict of the code beside that of the target."""

import numpy as np

from reports.language import plural, say
from reports.parts.schedule import MOST_ROWS
from reports.parts.utilisation import FAILS
from reports.parts.verdicts import Verdicts, literal
from reports.render.document import Cell, Text, Tone
from reports.render.live import Live, either, opening, quoted, sentence


def both_verdicts(verdicts: Verdicts, on_target: Text | None) -> Text | None:
    """The analysis' own banner with the code's verdict. That comes first, and so gives the banner its
    colour, unless the code is met."""
    checks = verdicts.all.checks
    if not (total := int(checks.number.sum())):
        return on_target
    failures = int(checks.failures.sum())
    are_listed = total <= MOST_ROWS and not verdicts.abridged
    failing = Live(failures, f"COUNTIF(check_verdict,{literal(FAILS)})" if are_listed else str(failures))
    missed = plural(
        "Code not met: a failure in {failing} of {n} check.",
        "Code not met: a failure in {failing} of {n} checks.",
        total,
        failing="{failing}",
    )
    met = {1: say("Code met: the check passes."), 2: say("Code met: both checks pass.")}.get(
        total, say("Code met: all {total} checks pass.", total=total)
    )
    unchecked = _not_checked(verdicts)
    target = _live(on_target.text if on_target else "")
    bad = _in_turn(sentence(missed, failing=failing), _live(unchecked), target)
    otherwise = _in_turn(_live(unchecked), target) if unchecked else _in_turn(target, _live(met))
    line = either(Live(failures > 0, f"{failing.formula}>0"), bad, otherwise)
    tones: dict[str, Tone] = {opening(missed): "bad"}
    tones |= {opening(unchecked): "unsure"} if unchecked else {opening(met): "good"}
    tones |= on_target.tones if on_target else {}
    return Text(Cell(line.value, formula=line.formula), "banner", tones)


def _not_checked(verdicts: Verdicts) -> str:
    count, total = int(np.count_nonzero(verdicts.all.not_checked)), verdicts.results.size
    if not count:
        return ""
    if total == 1:
        return say("Not checked: the member is outside the range of its model, so its figures are not valid.")
    return plural(
        "Not checked: {n} of {total} cases is outside the range of its model, so its figures are not valid.",
        "Not checked: {n} of {total} cases are outside the range of their model, so their figures are not "
        "valid.",
        count,
        total=total,
    )


def _live(text: str | Cell) -> Live:
    cell = text if isinstance(text, Cell) else Cell(text)
    return Live(str(cell.value), cell.formula or quoted(str(cell.value)))


def _in_turn(*sentences: Live) -> Live:
    said = [each for each in sentences if each.value]
    return Live(" ".join(str(each.value) for each in said), '&" "&'.join(each.formula for each in said))
