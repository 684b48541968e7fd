"""A Dask cluster gives the numbers of a serial run, even if it loses a worker."""

import json
import subprocess
import sys

import pytest

import calibrate
from calibrate.running import cluster as running
from tests.calibrate.running.test_local import COLUMN, OPTIONS, SPACE

distributed = pytest.importorskip("distributed")


@pytest.fixture
def cluster(tmp_path):
    """A scheduler's address, its process and those of its two workers."""
    processes, card = [], tmp_path / "scheduler.json"

    def start(program, *arguments):
        command = [
            sys.executable,
            "-m",
            f"distributed.cli.dask_{program}",
            "--host=127.0.0.1",
            "--no-dashboard",
        ]
        command += ["--dashboard-address=127.0.0.1:0", f"--scheduler-file={card}", *arguments]
        processes.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))
        return processes[-1]

    try:
        scheduler = start("scheduler", "--port=0")
        workers = [start("worker", "--no-nanny", "--nthreads=1") for _ in range(2)]
        with distributed.Client(scheduler_file=str(card), timeout=60, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        yield json.loads(card.read_text())["address"], scheduler, workers
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_worker_killed_in_the_middle(cluster):
    address, _, workers = cluster
    killed_at = []

    def kill_one(stage, done, total):
        if stage == "Reliability" and done and not killed_at:
            workers[0].kill()
            killed_at.append(done / total)

    results = calibrate.sweep(COLUMN, SPACE, **OPTIONS, scheduler=address, progress=kill_one)
    assert killed_at[0] < 0.5
    assert [worker.poll() is None for worker in workers] == [False, True]
    assert results == calibrate.sweep(COLUMN, SPACE, **OPTIONS)


@pytest.mark.parametrize(
    ("lost", "says"), [("workers", "no worker for"), ("scheduler", "scheduler was lost")]
)
def test_a_lost_cluster_ends_the_run_and_it_can_be_resumed(cluster, tmp_path, monkeypatch, capfd, lost, says):
    address, scheduler, workers = cluster
    options = OPTIONS | {"checkpoint": tmp_path / "checkpoint"}

    def kill(stage, done, total):
        if stage == "Reliability" and done:
            monkeypatch.setattr(running, "_SECONDS_TO_RETURN", 1)
            for process in workers if lost == "workers" else [scheduler]:
                process.kill()

    with pytest.raises(calibrate.InputError, match=f"{says}.*--resume"):
        calibrate.sweep(COLUMN, SPACE, **options, scheduler=address, progress=kill)
    assert "Traceback" not in capfd.readouterr().err
    assert any(options["checkpoint"].glob("chunk-*"))
    assert calibrate.sweep(COLUMN, SPACE, **options, resume=True) == calibrate.sweep(COLUMN, SPACE, **OPTIONS)


def test_what_is_no_address_is_refused():
    with pytest.raises(calibrate.InputError, match="is not an address"):
        calibrate.reliability(COLUMN, scheduler="no address")
