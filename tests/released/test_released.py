"""What users wrote and stored with each release still works. `make released` compares the figures."""

import re
from pathlib import Path

import openpyxl
import pytest

from calibrate.study import stored

HERE = Path(__file__).parent
PAGES = {
    f"{path.parent.name} {page.partition(chr(10))[0]}": re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    for path in sorted(HERE.glob("*/manual.md"))
    for page in path.read_text("utf-8").split("\n## ")[1:]
}


@pytest.mark.parametrize("page", PAGES)
def test_the_python_of_a_released_manual_runs(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(PAGES[page]), {"__name__": __name__})
    assert re.search(r"\d\.\d", capsys.readouterr().out)


@pytest.mark.parametrize(("language", "period"), [("en", "conditional on a fire"), ("pt-BR", "incêndio")])
def test_stored_results_of_a_fire_open_in_both_languages(language, period, tmp_path, monkeypatch):
    monkeypatch.setattr("reports.render.files.save", lambda *_: None)
    stored.read(HERE / "993208a/results.json").write(tmp_path, language=language)
    first = openpyxl.load_workbook(tmp_path / "report.xlsx").worksheets[0]
    assert any(period in str(cell) and "β" in str(cell) for row in first.values for cell in row)
