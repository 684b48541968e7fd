"""The manual's Python runs, and its links lead somewhere."""

import json
import re
from pathlib import Path

import pytest

import calibrate
from members import InputError

ROOT = Path(__file__).parents[1]


def test_the_python_page_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.DOTALL)
    names = {"__name__": __name__}
    exec("\n".join(blocks), names)
    assert len(names["results"].cases) == 6
    assert (tmp_path / "column-results/report.xlsx").exists()


def test_the_page_that_adds_a_member_runs(tmp_path, monkeypatch, capsys):
    """By hand: NEd = 1.35·40 + 1.5·30 + 0.9·20 = 117 kN, and NRd = 500·250/1.1 = 113.6 kN."""
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/new-member.md").read_text("utf-8"), re.DOTALL)
    names = {"__name__": __name__}
    exec("\n".join(blocks), names)
    assert len(blocks[0].splitlines()) <= 60
    assert float(capsys.readouterr().out.split()[0]) == round(117 / 113.6, 2)
    [group] = json.loads((tmp_path / "hanger-results/results.json").read_bytes())["groups"]
    lines = {line["symbol"]: line for line in group["calculation"]["parts"][1]["lines"]}
    assert (lines["An"]["formula"], lines["NEd"]["clause"]) == ("Ag − Ah", "EN 1990 6.10: Qk leads")
    with pytest.raises(InputError, match="case holes = 600: holes: they leave no steel"):
        calibrate.check(names["hanger"], {"holes": [0, 100, 600]})


def test_the_draft_clause_has_the_effect_that_the_manual_shows(capsys):
    (block,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/codes.md").read_text("utf-8"), re.DOTALL)
    exec(block, {"__name__": __name__})
    short, drafted_short, long, drafted_long = found = json.loads(capsys.readouterr().out)
    assert found == pytest.approx(json.loads(block.rpartition("#")[2]), abs=0.02)
    assert short == drafted_short
    assert drafted_long > long + 0.3


def test_the_committee_page_runs(capsys):
    (block,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/committee.md").read_text("utf-8"), re.DOTALL)
    names = {"__name__": __name__}
    exec(block, names)
    assert float(capsys.readouterr().out) > names["results"].factors["gamma_q:store"]


def test_every_link_leads_to_a_file():
    pages = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
    links = [
        (page, link) for page in pages for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))
    ]
    assert len(links) > 30
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []


def test_every_anchor_leads_to_a_heading():
    def anchors(page):
        headings = re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))
        return {re.sub(r"\]\(.*?\)|[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}

    links = [
        (page.parent / file if file else page, anchor)
        for page in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md"))
        for file, anchor in re.findall(r"\]\(([^)#:]*)#([^)]+)\)", page.read_text("utf-8"))
    ]
    assert len(links) > 30
    assert [(page.name, anchor) for page, anchor in links if anchor not in anchors(page)] == []
