"""References to a standard, and the modules that the released manual names."""

from importlib import import_module

from codes import editions
from codes.checks.clauses import table


def test_a_clause_keeps_its_edition_and_its_number_apart():
    clause = editions.NBR15200_2012().clause("table")
    assert (clause, clause.edition, clause.number) == ("NBR 15200:2012, table 4", "NBR 15200:2012", "table 4")
    assert table("4").template in [getattr(part, "template", "") for part in clause.values.values()]


def test_a_draft_gives_its_clauses_as_plain_text():
    class Draft(editions.NBR8800_2008):
        clauses = {"compression": "5.3.3 {new}"}  # noqa: RUF012

    assert Draft().clause("compression") == "Draft, 5.3.3 {new}"
    assert Draft().clause("no such topic") == "Draft"


def test_the_edition_to_copy_is_where_the_released_manual_says():
    assert import_module("codes.nbr8800").NBR8800_2008 is editions.NBR8800_2008
