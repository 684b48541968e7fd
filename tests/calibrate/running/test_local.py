"""Local workers give the numbers and the files of a serial run, and end with it."""

import os
import signal
import subprocess
import sys
import time
from multiprocessing import active_children

import psutil
import pytest

import calibrate
from calibrate.options import Options
from calibrate.output import write
from calibrate.running.workers import workers_for
from members import Expression, SteelColumn

COLUMN = SteelColumn(
    code="NBR 14323:2013", section="CS 300x76", fy=250, slenderness=60, load_ratio=0.4, time=10
)
SPACE = {"slenderness": {"from": 30, "to": 186, "step": 4}}
OPTIONS = {"method": "importance", "samples": 4000}


def test_whole_scenarios_and_one_that_is_left_over(tmp_path):
    def compared(**how):
        scenarios = {
            f"{time} min": {"subject": COLUMN.model_copy(update={"time": time})} for time in (12.0, 15.0)
        }
        return calibrate.compare(calibrate.sweep, COLUMN, scenarios, space=SPACE, method="form", **how)

    assert compared(jobs=2, checkpoint=tmp_path) == compared() == compared(checkpoint=tmp_path, resume=True)


@pytest.mark.parametrize("change", [{}, {"code": "NBR 8800:2008", "time": None}], ids=["hot", "cold"])
@pytest.mark.slow
def test_a_calibration_with_its_audit(monkeypatch, change):
    monkeypatch.setattr("calibrate.running.workers._SECONDS_TO_SEND", 0)

    def calibrated(**how):
        space = {"torsional_buckling": [True, False], "load_ratio": [0.2, 0.6]}
        column, settings = SteelColumn(**COLUMN.given() | change), {"target": 3.0, "round_to": 0.05}
        return calibrate.calibrate_factors(column, {"gamma_g": (1, 2)}, space=space, **settings, **how)

    assert calibrated(jobs=2) == calibrated()


def test_the_files_are_the_same(tmp_path, monkeypatch):
    monkeypatch.setattr("calibrate.cases._AT_ONCE", 3)
    results = calibrate.sweep(COLUMN, SPACE, method="form")
    write(results, tmp_path / "one", report=False)
    with workers_for(Options(jobs=2)) as workers:
        write(results, tmp_path / "two", report=False, append=workers.append)
        assert len(active_children()) == 2
    assert not active_children()
    for name in ("results.json", "cases.csv"):
        assert (tmp_path / "one" / name).read_bytes() == (tmp_path / "two" / name).read_bytes()


def test_a_function_of_the_users_reaches_them_and_its_error_comes_back():
    """β = (10 − load)/2."""
    variables = {"R": {"distribution": "normal", "mean": 10, "std": 2}}
    member = Expression(limit_state=lambda R, load: R - load, variables=variables, load=4)
    with workers_for(Options(jobs=2)):
        assert calibrate.reliability(member, method="form", jobs=2).case.beta == pytest.approx(3)
        with pytest.raises(calibrate.InputError, match="no such share"):
            calibrate.inverse(member, "load", (1, 5), target={"odd_share": 0.5}, jobs=2)


def test_a_worker_killed_in_the_middle():
    killed_at = []

    def kill_one(stage, done, total):
        if stage == "Reliability" and done and not killed_at:
            os.kill(active_children()[0].pid, signal.SIGTERM)
            killed_at.append(done / total)

    results = calibrate.sweep(COLUMN, SPACE, **OPTIONS, jobs=2, progress=kill_one)
    assert killed_at[0] < 0.5
    assert results == calibrate.sweep(COLUMN, SPACE, **OPTIONS)


def test_workers_that_keep_dying_end_the_run(monkeypatch):
    monkeypatch.setattr("calibrate.running.local._MOST_DEATHS", 1)
    with workers_for(Options(jobs=2)) as workers, pytest.raises(calibrate.InputError, match="keep dying"):
        list(workers.map(os._exit, {0: 1}))


RUN = """
import time
from multiprocessing import active_children
from calibrate.running.local import Pool
pool = Pool(2)
for _ in pool.map(time.sleep, enumerate([0, 60, 60])):
    print(*(each.pid for each in active_children()), flush=True)
"""


def test_workers_end_when_their_run_is_killed():
    with subprocess.Popen(
        [sys.executable, "-c", RUN], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as run:
        workers = [psutil.Process(int(pid)) for pid in run.stdout.readline().split()]
        run.kill()

    def is_alive(worker):
        try:
            return worker.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    for _ in range(300):
        if not any(map(is_alive, workers)):
            break
        time.sleep(0.1)
    assert list(map(is_alive, workers)) == [False, False]
