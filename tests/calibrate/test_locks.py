"""A folder is one run's at a time, and a run harms nothing but its own files."""

import errno
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import filelock
import pytest

from calibrate import InputError
from calibrate.running.locks import LOCK, locked

HOLDER = """
import pathlib, sys
from calibrate.running.locks import locked
with locked(pathlib.Path(sys.argv[1])):
    print("held", flush=True)
    sys.stdin.read()
"""


def take(folder):
    with locked(folder):
        return {each.name for each in folder.iterdir()}


def test_another_process_is_refused_until_it_is_killed(tmp_path):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", HOLDER, tmp_path], **pipes) as holder:
        assert holder.stdout.readline().strip() == b"held"
        for _ in range(2):  # a refused run leaves the lock in place
            with pytest.raises(InputError, match="another run is using"):
                take(tmp_path)
        holder.kill()
    assert (tmp_path / LOCK).exists()
    assert take(tmp_path) == {LOCK}
    assert not any(tmp_path.iterdir())


def test_the_holder_may_lock_again_and_another_thread_may_not(tmp_path):
    with locked(tmp_path), ThreadPoolExecutor() as pool:
        assert take(tmp_path) == {LOCK}
        with pytest.raises(InputError, match="another run is using"):
            pool.submit(take, tmp_path).result()


def test_only_the_folders_that_it_made_are_removed(tmp_path):
    (tmp_path / "mine").mkdir()
    take(tmp_path / "mine/deep/out")
    assert list(tmp_path.rglob("*")) == [tmp_path / "mine"]


def test_a_drive_without_locks_can_still_be_written(tmp_path, monkeypatch):
    def refuse(_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(filelock.FileLock, "acquire", refuse)
    assert take(tmp_path) == set()
