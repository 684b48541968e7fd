"""A package outside Calibeta adds the action of the manual, and the command finds it everywhere."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import calibrate
from members import RcBeam

ROOT = Path(__file__).parents[3]
BEAM = {"code": "NBR 6118:2014", "b": 200, "h": 500, "axis_distance": 50, "As": 800, "fck": 30, "fyk": 500}
EARTH = 'EARTH = Action("earth", "H", "Earth load", "permanent", statistics=Variable("normal", 1.06, 0.12))'
ZONE = "plate = 200, height = 200"
STUDY = f"""\
method = "form"
[[group]]
name = "bridge"
member = {{ type = "rc-beam", {", ".join(f"{key} = {json.dumps(x)}" for key, x in BEAM.items())} }}
choices.loads.traffic = {{ dead = 50, traffic = 40 }}
choices.loads.both = {{ dead = 50, live = 10, traffic = 40 }}
choices.loads.earth = {{ earth = 50, live = 40 }}
choices.loads.limit = {{ load_ratio = 0.5, action = "traffic" }}
[[group]]
name = "truss"
[group.member]
type = "strut-and-tie"
code = "NBR 6118:2014"
b = 200
fck = 30
fyk = 500
nodes.A = {{ x = 0, y = 0, support = "pin", {ZONE} }}
nodes.B = {{ x = 2000, y = 0, support = "pin", {ZONE} }}
nodes.C = {{ x = 1000, y = 1000, dead = 100, traffic_x = 20, {ZONE} }}
struts = {{ AC = {{ start = "A", end = "C" }}, BC = {{ start = "B", end = "C" }} }}
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bridges")
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/new-member.md").read_text("utf-8"), re.DOTALL)
    (folder / "bridges.py").write_text(blocks[-1] + EARTH)
    (record := folder / "bridges-1.0.dist-info").mkdir()
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: bridges\nVersion: 1.0\n")
    entries = "[calibeta.actions]\ntraffic = bridges:TRAFFIC\nearth = bridges:EARTH\n"
    (record / "entry_points.txt").write_text(entries)

    def run(study):
        (folder / "study.toml").write_text(study)
        command = [sys.executable, "-m", "calibrate", "run", "study.toml", "--out", "out"]
        paths = {"PYTHONPATH": os.pathsep.join([str(folder), str(ROOT)])}
        done = subprocess.run(command, cwd=folder, env=os.environ | paths, capture_output=True, text=True)
        return done, folder / "out"

    return run


@pytest.fixture(scope="module")
def out(run):
    done, folder = run(STUDY)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture(scope="module")
def cases(out):
    return json.loads((out / "results.json").read_bytes())["cases"]


def test_it_is_in_the_check(cases):
    """By hand: γg = γq = 1.4 and ψq = 0.5, and traffic has γ = 1.35. The struts are at 45°."""
    alone, both, earth, limit, truss = (case["checks"] for case in cases)
    assert alone[0]["demand"] == approx(1.4 * 50 + 1.35 * 40)
    assert both[0]["demand"] == approx(1.4 * 50 + 1.35 * 40 + 0.5 * 1.4 * 10)
    assert earth[0]["demand"] == approx(1.4 * 50 + 1.4 * 40)
    assert cases[3]["values"]["traffic"] * (1.4 + 1.35) == approx(limit[0]["capacity"])
    demands = {check["name"]: check["demand"] for check in truss}
    assert (demands["AC"], demands["BC"]) == approx((140 / 2**0.5, (140 + 27) / 2**0.5))


def test_it_is_in_beta(cases):
    """Alone, it gives the β of a live load with the same statistics. So does earth in place of dead load."""
    as_live = RcBeam(**BEAM, dead=50, live=40, loads={"live": {"bias": 0.7, "cov": 0.15}})
    assert cases[0]["beta"] == approx(calibrate.reliability(as_live, method="form").case.beta, abs=1e-4)
    as_dead = RcBeam(**BEAM, dead=50, live=40)
    assert cases[2]["beta"] == approx(calibrate.reliability(as_dead, method="form").case.beta, abs=1e-4)
    assert cases[1]["modes"].keys() == {"live", "traffic"}
    assert cases[1]["beta"] < cases[0]["beta"]


def test_it_is_in_the_workbook(out):
    book = openpyxl.load_workbook(out / "report.xlsx")
    cells = {sheet.title: {str(cell) for row in sheet.values for cell in row} for sheet in book}
    calculations = set().union(*(texts for title, texts in cells.items() if "Calculation" in title))
    assert {"Tk", "Traffic load", "NBR 8681: Tk leads"} <= calculations
    assert any("Traffic load" in text for text in cells["Inputs"])


@pytest.mark.parametrize(
    ("member", "says"),
    [
        ('type = "service-beam"\nlimit_state = "deflection"\nspan = 4000', "have no traffic"),
        (
            'type = "steel-column"\ncode = "NBR 14323:2013"\nsection = "CS 300x76"\nfy = 250\nlength = 3000',
            "psi_fire",
        ),
    ],
)
def test_a_situation_for_which_it_has_no_factor_refuses_it(run, member, says):
    section = "b = 200\nh = 500\naxis_distance = 50\nAs = 800\nfck = 30" if "service" in member else ""
    done, _ = run(f"[member]\n{member}\n{section}\ndead = 20\ntraffic = 10\n")
    assert (done.returncode, says in " ".join(done.stderr.split())) == (2, True), done.stderr
