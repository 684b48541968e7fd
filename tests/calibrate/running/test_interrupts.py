"""Ctrl-C, sent to a real process and its workers as a terminal sends it, ends every method cleanly."""

import os
import signal
import subprocess
import sys
from typing import get_args

import pytest

from calibrate.options import Method

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it needs process groups")

METHODS = get_args(Method)
STUDY = """
format = 1
method = "{method}"
[member]
type = "expression"
limit_state = "a*R - S"
[variables]
R = {{ distribution = "lognormal", mean = 2, cov = 0.15 }}
S = {{ distribution = "gumbel", mean = 1, cov = 0.2 }}
[space]
a = {{ from = 1, to = 1.1, step = 0.0002 }}
"""
# One process runs the command for each study that it is given, with a case in each chunk. It says when a
# chunk is finished. Should it finish them all before the signal is sent, it waits for that.
COMMAND = """
import contextlib, signal, sys, time
import calibrate.analyses.plan as plan, calibrate.cli, calibrate.cli.console

def tell(stage, done, total):
    if stage == "Reliability" and done == 1:
        print("begun", flush=True)
    while stage == "Reliability" and done == total:
        time.sleep(0.01)

signal.signal(signal.SIGINT, signal.default_int_handler)
plan.chunk_size = lambda *_: 1
calibrate.cli.console._log = lambda: contextlib.nullcontext(tell)
for study in sys.stdin:
    try:
        calibrate.cli.main(["run", study.strip(), "--no-report", *sys.argv[1:]])
    except SystemExit as end:
        print(end.code, flush=True)
"""


@pytest.mark.parametrize(
    ("jobs", "methods"),
    [(1, METHODS), (2, ["subset"]), pytest.param(2, METHODS, marks=pytest.mark.slow)],
    ids=["here", "workers", "workers under every method"],
)
def test_the_status_is_130_and_the_finished_chunks_are_kept(tmp_path, jobs, methods):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [sys.executable, "-c", COMMAND, "--jobs", str(jobs)]
    with subprocess.Popen(command, **pipes, text=True, start_new_session=True) as run:
        for method in methods:
            (study := tmp_path / f"{method}.toml").write_text(STUDY.format(method=method))
            print(study, file=run.stdin, flush=True)
            assert run.stdout.readline() == "begun\n", method
            os.killpg(run.pid, signal.SIGINT)
            assert run.stdout.readline() == "130\n", method
            chunks = [each.read_text() for each in tmp_path.glob(f"{method}-results/.checkpoint/chunk-*")]
            assert chunks and not any("failed" in each for each in chunks), method
        said = run.communicate()[1].splitlines()
    assert [line.partition(":")[0] for line in said] == ["Interrupted"] * len(methods)


# The signal comes from within g, while one of OpenTURNS' algorithms waits for it.
IN_PYTHON = """
import os, signal, traceback
import numpy as np
import calibrate, members

def g(R, S):
    if any(frame.name == "call" for frame in traceback.extract_stack()):
        os.killpg(0, signal.SIGINT)
    return R - S

signal.signal(signal.SIGINT, signal.default_int_handler)
variables = {name: {"distribution": "normal", "mean": mean, "std": 1} for name, mean in [("R", 9), ("S", 5)]}
for method in ("sorm", "adaptive", "subset", "directional"):
    try:
        calibrate.reliability(members.Expression(limit_state=g, variables=variables), method=method)
    except KeyboardInterrupt:
        print(method)
"""


def test_python_gets_a_keyboard_interrupt_from_within_an_algorithm():
    run = subprocess.run(
        [sys.executable, "-c", IN_PYTHON], capture_output=True, text=True, start_new_session=True, check=False
    )
    assert (run.stdout.split(), run.stderr) == (["sorm", "adaptive", "subset", "directional"], "")
