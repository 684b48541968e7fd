"""The figures that several answers give: of β, of the code checks, and of the member."""

import numpy as np

from reports.language import plural, say
from reports.parts import words
from reports.parts.utilisation import governing_check_name, greatest
from reports.parts.verdicts import Verdicts
from reports.parts.words import INDEX, Names, number_cell, paragraph
from reports.records.results import Case
from reports.render.document import Cell, Column, Fact, OfBeta, Table


def index_facts(case: Case, names: Names) -> list[Fact]:
    """β of a single case, with what qualifies it."""
    error = say("Standard error {error:.3f}.", error=case.beta_error) if case.beta_error else ""
    facts = [
        Fact(
            OfBeta(say("Reliability index β")),
            words.index(case),
            say("A bound.") if case.beta is None else error,
        )
    ]
    if case.beta is not None and case.pf is not None:
        facts.append(Fact(say("Probability of failure"), number_cell(case.pf)))
    if case.beta_form is not None and case.beta_form != case.beta:
        facts.append(
            Fact(say("First-order index"), Cell(case.beta_form, INDEX), say("FORM, for comparison."))
        )
    shares = {key: share for key, share in case.values.items() if key.endswith("_share")}
    return facts + [Fact(names.name(key), Cell(share, INDEX)) for key, share in list(shares.items())[:1]]


def not_checked_sentence(verdicts: Verdicts) -> str:
    """How many cases are outside the range of their model. It is empty if none is."""
    count, total = int(np.count_nonzero(verdicts.all.not_checked)), verdicts.results.size
    if total == 1 or not count:
        return say("The member is not checked.") if count else ""
    return plural(
        "{n} of {total} cases is not checked.", "{n} of {total} cases are not checked.", count, total=total
    )


def code_facts(verdicts: Verdicts) -> list[Fact]:
    """The greatest utilisation, and whether the code is met."""
    checks, names = verdicts.all.checks, verdicts.names
    rows = np.flatnonzero(checks.number)
    if not len(rows):
        return []
    [worst] = verdicts.results.pick(rows[np.lexsort((-checks.utilisation[rows], -checks.severity[rows]))[:1]])
    figure, failing = greatest([worst]), np.count_nonzero(checks.failures)
    what = governing_check_name(worst, names) or ""
    unchecked = not_checked_sentence(verdicts)
    if verdicts.results.size == 1:
        outcome = (
            say("The member fails the code.") if failing else unchecked or say("The member meets the code.")
        )
        return [
            Fact(say("Code utilisation"), figure, paragraph(say("{check} governs.", check=what), outcome))
        ]
    outcome = (
        say("The code is not met in {n} of {total} cases.", n=failing, total=len(rows))
        if failing
        else unchecked or say("Every case meets the code.")
    )
    where = say("{check}, for {case}.", check=what, case=names.place(worst))
    return [Fact(say("Greatest code utilisation"), figure, paragraph(where, outcome))]


def member_values(case: Case, names: Names) -> list[Table]:
    keys = [
        key
        for key, value in case.values.items()
        if value not in (None, case.solution) and not (key.endswith("_share") and value == 0)
    ]
    columns = [
        Column(say("Figure"), [*map(names.description, keys)]),
        Column(say("Value"), [number_cell(names.value(case.values[key])) for key in keys]),
        Column(say("Unit"), [*map(names.unit, keys)]),
    ]
    return [Table(say("Figures of the member"), columns)] if keys else []
