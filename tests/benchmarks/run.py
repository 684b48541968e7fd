"""Calibeta's command beside loops of OpenTURNS' FORM on the same models, with the answers compared.

    python -m tests.benchmarks.run [scale] [peer] [members] [calibration] [jobs] [sizing]     (default: all)

Times are CPU seconds, but for `jobs`, which needs a quiet machine. The cost of one more case is the time of
the whole command on a large space, less its time on a small one, over the difference in cases.
`calibration` takes the first release from the history of the clone.
"""

import json
import os
import platform
import subprocess
import sys
import tempfile
import time
import tomllib
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
import openturns as ot
from rich.console import Console
from rich.table import Table

from members.core.registry import member_class
from tests.benchmarks import peer
from tests.benchmarks.building import write_building

ROOT = Path(__file__).parents[2]
FIRST_RELEASE = "1f0adfa3d06334ba45813af887f3decb00d70865"
LOOP_CASES, REPEATS, PEER_REPEATS = 50, 3, 9
STEEL = {"code": "NBR 8800:2008", "section": "CS 300x76", "fy": 250}
STEEL_AXES = {"slenderness": (30, 180), "load_ratio": (0.1, 0.8)}


class Bench(NamedTuple):
    title: str
    type: str
    axes: dict
    cases: int
    member: dict | None = None
    method: str = "form"

    def given(self):
        given = self.member or member_class(self.type).EXAMPLE
        return {key: value for key, value in given.items() if key not in self.axes}


HOT = STEEL | {"code": "NBR 14323:2013", "temperature": 550}
BENT = STEEL | {"dead": {"N": 400, "M": 15}, "live": {"N": 250, "M": 10}, "wind": {"N": 30}}
BENCHES = [
    Bench("steel-column, cold", "steel-column", STEEL_AXES, 20_000, STEEL),
    Bench("steel-column, 550 °C", "steel-column", STEEL_AXES, 20_000, HOT),
    Bench("steel-column, cold", "steel-column", STEEL_AXES, 2000, STEEL, "auto"),
    Bench("steel-column, 550 °C", "steel-column", STEEL_AXES, 2000, HOT, "auto"),
    Bench("steel-column, moments", "steel-column", {"length": (2000, 6000), "wind.M": (10, 90)}, 5000, BENT),
    Bench("steel-beam", "steel-beam", {"unbraced_length": (0, 12_000), "fy": (235, 350)}, 10_000),
    Bench("rc-beam", "rc-beam", {"As": (600, 1200), "fck": (20, 50)}, 10_000),
    Bench("rc-shear", "rc-shear", {"stirrups": (0.3, 1.5), "fck": (20, 50)}, 10_000),
    Bench("rc-column", "rc-column", {"eccentricity": (30, 150), "fck": (25, 50)}, 10_000),
    Bench("rc-column, slender", "rc-column", {"length": (3000, 7500), "fck": (25, 50)}, 2000),
    Bench("rc-fire-beam", "rc-fire-beam", {"time": (15, 120), "cover": (20, 40)}, 5000),
    Bench("frp-beam", "frp-beam", {"fc": (25, 70), "b": (180, 300)}, 5000),
    Bench("service-beam", "service-beam", {"As": (160, 400), "Mg": (6, 14)}, 5000),
    Bench("strut-and-tie", "strut-and-tie", {"As": (1200, 2400), "b": (250, 400)}, 2000),
    Bench("expression", "expression", {"a": (0.1, 0.9), "R.cov": (0.08, 0.2)}, 20_000),
]


class Run(NamedTuple):
    seconds: float
    wall: float
    megabytes: float
    results: dict


def toml(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{json.dumps(key)} = {toml(each)}" for key, each in value.items()) + " }"
    return "[" + ", ".join(map(toml, value)) + "]" if isinstance(value, list) else json.dumps(value)


def study(bench, cases, **more):
    """A grid of about so many cases, over the bench's two axes."""
    counts = (cases // 20, 20)
    space = {
        key: np.linspace(*ends, n).tolist() for (key, ends), n in zip(bench.axes.items(), counts, strict=True)
    }
    member = {"type": bench.type} | bench.given()
    tables = {key: member.pop(key) for key in ("factors", "variables") if key in member}
    head = {"format": 1, "analysis": "reliability", "method": bench.method, "target": {"beta": 3.0}}
    return head | tables | {"member": member, "space": space} | more


def command(tables, read=True, jobs=1, source=ROOT):
    """Run `calibrate run --no-report` on a study, with the packages in the folder `source`."""
    with tempfile.TemporaryDirectory() as folder:
        path, out = Path(folder, "study.toml"), Path(folder, "out")
        path.write_text("\n".join(f"{key} = {toml(value)}" for key, value in tables.items()), "utf-8")
        run = timed(path, out, ["--no-report", f"--jobs={jobs}"], source)
        return run._replace(results=json.loads((out / "results.json").read_text())) if read else run


def timed(path, out, flags=(), source=ROOT):
    arguments = [sys.executable, "-m", "calibrate", "run", path, "--out", out, *flags]
    start = time.monotonic()
    process = subprocess.Popen(arguments, cwd=source, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    wall = time.monotonic() - start
    if status:
        sys.exit(f"The command failed on:\n{path.read_text()[:2000]}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Run(usage.ru_utime + usage.ru_stime, wall, megabytes, {})


def one_more(bench, read=True):
    """The seconds for one more case, and the large run."""
    small, large = command(study(bench, 40), read=False), command(study(bench, bench.cases), read)
    return (large.seconds - small.seconds) / (bench.cases - 40), large


def peer_loop(cases):
    """Seconds a case, and the peer's β less ours. The time that it loses where it gives up is not counted."""
    seconds, differences = [], []
    for case in cases:
        start = time.process_time()
        beta = peer.beta(case["inputs"]["slenderness"], case["values"]["dead"], case["values"]["live"])
        seconds.append(time.process_time() - start)
        differences.append(beta - case["beta_form"])
    return np.mean(seconds, where=np.isfinite(differences)), np.array(differences)


def lean_peer():
    """The peer and the commands take turns, so a busy machine slows both alike. The middle time counts."""
    table = Table("Method", "Cases", "Peer, ms", "Calibeta, ms", "Ratio", "By turns", "Design points")
    benches = [BENCHES[0]._replace(cases=100_000), BENCHES[2]._replace(cases=4000)]
    cases, times = command(study(BENCHES[0], 200)).results["cases"], []
    for _ in range(PEER_REPEATS):
        seconds, differences = peer_loop(cases)
        times.append([seconds, *(one_more(bench, read=False)[0] for bench in benches)])
    if not np.mean(np.abs(differences) <= 1e-3) > 0.95:
        sys.exit(f"The peer solves another problem: {compared(differences)}.")
    for place, bench in enumerate(benches, 1):
        figures = by_turns(1e3 * np.array(times)[:, [0, place]])
        table.add_row(bench.method, f"{bench.cases:,}", *figures, compared(differences))
    return table


def loop(bench, cases):
    """OpenTURNS' β less ours, for each mode or load combination of some of the cases."""
    from calibrate import Template

    template, differences = Template(member_class(bench.type), bench.given()), []
    for row in np.random.default_rng(0).choice(len(cases), LOOP_CASES, replace=False):
        case = cases[row]
        member = template.build(case["inputs"])
        key = "leading" if member.random_variables.leading_loads() else "mode"
        for name, ours in (case["modes"] or {None: case}).items():
            model = member.model(**{key: name})
            differences.append(peer.form(model.distribution, model.event) - ours["beta_form"])
    return np.array(differences)


def compared(differences):
    counts = {
        "same": np.abs(differences) <= 1e-3,
        "ours nearer": differences > 1e-3,
        "ours farther": differences < -1e-3,
        "loop gave up": np.isnan(differences),
    }
    return ", ".join(f"{name} {mask.sum()}" for name, mask in counts.items() if mask.any())


def members():
    table = Table("Member", "Method", "Cases", "One more case, ms", "Design points")
    for bench in BENCHES:
        seconds, large = one_more(bench)
        points = compared(loop(bench, large.results["cases"]))
        table.add_row(bench.title, bench.method, f"{bench.cases:,}", f"{1e3 * seconds:.3f}", points)
    return table


def calibrated(cases, method):
    factors = {"gamma_g": [1.0, 1.6], "gamma_q": [1.0, 2.5], "gamma_a1": [1.0, 1.3]}
    settings = {"analysis": "calibration", "calibration": {"factors": factors}}
    return study(BENCHES[0], cases, method=method, **settings)


def example(path):
    return tomllib.loads((ROOT / path).read_text("utf-8"))


def eurocodes(**more):
    """Under expression 6.10 alone."""
    tables = example("calibrate/examples/eurocode.toml")
    del tables["scenario"], tables["factors"]["xi"]
    return tables | more


def calibration():
    """The first release and this one take turns, and the middle time of each counts."""
    table = Table("Calibration", "First release, s", "Now, s", "Ratio", "By turns")
    runs = {f"Three factors over 5,000 columns, {each}": calibrated(5000, each) for each in ("form", "auto")}
    runs["The released committee, 36 cases"] = example("tests/released/1f0adfa/examples/committee.toml")
    with tempfile.TemporaryDirectory() as released:
        archive = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", released], input=archive, check=True)
        for title, tables in runs.items():
            times = [
                [command(tables, read=False, source=source).seconds for source in (released, ROOT)]
                for _ in range(REPEATS)
            ]
            table.add_row(title, *by_turns(times))
    seconds = np.median([command(eurocodes(), read=False).seconds for _ in range(REPEATS)])
    table.add_row("The Eurocodes, 810 cases", "", f"{seconds:.1f}")
    return table


def by_turns(times):
    """From times[turn, first or second]: the middle time of each, their ratio, and its range by turns."""
    first, second = np.median(times, axis=0)
    turns = [a / b for a, b in times]
    return f"{first:.3g}", f"{second:.3g}", f"{first / second:.3g}", f"{min(turns):.3g} to {max(turns):.3g}"


def jobs():
    """Runs of about half a minute. One process and two take turns, and the middle time of each counts."""
    table = Table("Run", "One process, s", "--jobs 2, s", "Ratio", "By turns")
    targets = [{"name": f"β = {2.5 + n / 20:.2f}", "target": {"beta": 2.5 + n / 20}} for n in range(13)]
    committee = example("tests/released/993208a/examples/committee.toml")
    committee["space"]["load_ratio"] = {"from": 0.1, "to": 0.7, "count": 40}
    runs = {
        "16,000 columns, auto": study(BENCHES[2], 16_000),
        "400,000 columns, form": study(BENCHES[0], 400_000),
        "Three factors over 7,000 columns, auto": calibrated(7000, "auto"),
        "Three factors over 70,000 columns, form": calibrated(70_000, "form"),
        "Five groups of a committee, over 800 cases": committee,
        "The Eurocodes in 14 scenarios": eurocodes(scenario=targets),
    }
    for title, tables in runs.items():
        times = [[command(tables, read=False, jobs=jobs).wall for jobs in (1, 2)] for _ in range(REPEATS)]
        table.add_row(title, *by_turns(times))
    return table


def scale():
    table = Table("Run", "Time, s", "Peak memory, MB")
    bench = BENCHES[1]
    runs = {f"{cases:,} columns, form": study(bench, cases) for cases in (40, 10_000, 100_000, 1_000_000)}
    one = {"slenderness": [80], "load_ratio": [0.5]}
    runs["10⁸ Monte Carlo samples"] = study(bench, 20, space=one, method="monte-carlo", samples=10**8)
    for title, tables in runs.items():
        run = command(tables, read=False)
        table.add_row(title, f"{run.seconds:.1f}", f"{run.megabytes:.0f}")
    return table


def sizing():
    """The whole command under `auto`, with its workbook."""
    table = Table("Members", "Cases kept", "Solved in full", "Time, s", "Peak memory, MB")
    for kind, count in product(("steel-beam", "steel-column"), (50, 500)):
        with tempfile.TemporaryDirectory() as folder:
            run = timed(write_building(Path(folder), kind, count), out := Path(folder, "out"))
            results = json.loads((out / "results.json").read_text())
        solved = sum(case["beta"] is not None for case in results["cases"])
        figures = f"{len(results['cases']):,}", f"{solved:,}", f"{run.seconds:.1f}", f"{run.megabytes:.0f}"
        table.add_row(f"{count} of {kind}", *figures)
    return table


if __name__ == "__main__":
    ot.Log.Show(ot.Log.NONE)
    console = Console(width=140)
    versions = f"Python {platform.python_version()}, OpenTURNS {ot.__version__}, NumPy {np.__version__}"
    console.print(f"{platform.machine()}, {os.cpu_count()} cores; {versions}")
    parts = {"scale": scale, "peer": lean_peer, "members": members, "calibration": calibration, "jobs": jobs}
    parts["sizing"] = sizing
    # Scale goes first: a child's peak memory counts that of this process when it was started.
    for name, part in parts.items():
        if name in (sys.argv[1:] or parts):
            console.print(part())
