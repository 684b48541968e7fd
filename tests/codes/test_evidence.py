"""The one record of validation, and those that speak from it."""

import runpy
from pathlib import Path

import openpyxl

import calibrate
from codes import editions, evidence
from members import SteelColumn

PAGES = Path(__file__).parents[2] / "docs/validation"


def test_each_topic_of_an_edition_gets_its_own_evidence_by_its_clause():
    """Two topics that cite one clause could otherwise borrow each other's."""
    for name, edition in editions.built_in().items():
        for topic in edition.topics():
            assert evidence.of(edition.clause(topic)) == evidence.by_topic().get((name, topic), evidence.NONE)


def test_the_record_names_only_topics_that_exist():
    assert [key for key in evidence.by_topic() if key[1] not in editions.built_in()[key[0]].topics()] == []


def test_the_manuals_table_is_that_of_the_record():
    assert (PAGES / "checks.md").read_text("utf-8") == runpy.run_path(str(PAGES / "checks_table.py"))[
        "page"
    ]()


def test_a_workbook_says_it_beside_each_check_and_a_draft_borrows_none(tmp_path):
    class Draft(editions.NBR8800_2008):
        pass

    column = calibrate.Template(
        SteelColumn, {"section": "CS 300x76", "fy": 250, "length": 3000, "load_ratio": 0.4}
    )
    calibrate.check(column, {"code": ["NBR 8800:2008", Draft()]}).write(tmp_path)
    rows = list(openpyxl.load_workbook(tmp_path / "report.xlsx")["Code checks"].values)
    said = {cell: row[-1] for row in rows for cell in row if ", 5.3" in str(cell)}
    assert said["NBR 8800:2008, 5.3.2"] == "Souto (2015)"
    assert said["NBR 8800:2008, 5.3.4.1"] == said["Draft, 5.3.2"] == "No outside figure†"
