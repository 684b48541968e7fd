"""What is promised for ever: the files of the first release open, and the manual's studies run."""

import json
import re
from pathlib import Path

import openpyxl
import pytest

from calibrate import output
from calibrate.study import Study, stored

STORED = Path(__file__).parent / "format-1"
MANUAL = Path(__file__).parents[2] / "docs"


def fields(node, prefix=""):
    if isinstance(node, list):
        return {name for each in node for name in fields(each, prefix)}
    items = node.items() if isinstance(node, dict) else ()
    return {name for key, each in items for name in (prefix + key, *fields(each, f"{prefix}{key}."))}


def test_the_stored_study_gives_the_stored_answer_and_every_stored_field(tmp_path):
    """The numbers are those of the first release: this guards the meaning of the keys, not the methods."""
    Study.load(STORED / "study.toml").run().write(tmp_path, report=False)
    stored, fresh = (json.loads((folder / "results.json").read_bytes()) for folder in (STORED, tmp_path))
    assert fields(stored) <= fields(fresh)
    assert fresh["factors_rounded"] == pytest.approx(stored["factors_rounded"])
    for old, new in zip(stored["cases"], fresh["cases"], strict=True):
        assert (new["name"], new["inputs"]) == (old["name"], old["inputs"])
        assert (new["weight"], new["beta"]) == pytest.approx((old["weight"], old["beta"]), abs=1e-3)


def test_the_stored_results_make_a_workbook(tmp_path):
    output.rebuild(stored.read(STORED / "results.json"), tmp_path)
    first = openpyxl.load_workbook(tmp_path / "report.xlsx").worksheets[0]
    assert {"A study of format 1", "Stored study"} <= {cell for row in first.values for cell in row}


def test_the_manual_names_every_field_of_the_results():
    stored, manual = (
        json.loads((STORED / "results.json").read_bytes()),
        (MANUAL / "results.md").read_text("utf-8"),
    )
    assert [
        key for key in (*stored, *stored["groups"][0], *stored["cases"][0]) if f"`{key}`" not in manual
    ] == []


@pytest.mark.parametrize(("mark", "cases"), [("[inverse]", 3), ("[[group]]", 15)])
def test_the_studies_of_the_manual_run(tmp_path, mark, cases):
    blocks = re.findall(r"```toml\n(.*?)```", (MANUAL / "study-file.md").read_text("utf-8"), re.DOTALL)
    [text] = [block for block in blocks if mark in block]
    (path := tmp_path / "study.toml").write_text(text, "utf-8")
    results = Study.load(path).run(method="form")
    assert [case.status != "failed" for case in results.cases] == [True] * cases
