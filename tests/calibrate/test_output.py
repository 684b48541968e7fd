import csv
import errno
import json
import math
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from matplotlib.image import imread, imsave
from xlsxwriter.exceptions import FileCreateError

import calibrate
from calibrate import InputError, output
from calibrate.running.locks import locked
from calibrate.study import stored
from members import SteelColumn


@pytest.fixture(scope="module")
def results():
    space = {"fy": [250, 345], "dead": [900, 1200]}
    return calibrate.sweep(SteelColumn(**SteelColumn.EXAMPLE), space, target=1, method="form")


@pytest.fixture(autouse=True)
def small_report(monkeypatch):
    """What the report holds is tested with the report. Here it is only files to put in place."""

    def write(results, folder):
        book = openpyxl.Workbook()
        book.active["A1"] = results.title
        book.save(folder / "report.xlsx")
        (folder / "figures").mkdir()
        imsave(folder / "figures" / f"{results.title or 'beta'}.png", np.eye(2))

    monkeypatch.setattr(output, "write_report", write)


@pytest.fixture
def earlier(results, tmp_path):
    results.write(tmp_path)
    return files(tmp_path)


def files(folder):
    return {
        each.relative_to(folder).as_posix(): each.read_bytes() for each in folder.rglob("*") if each.is_file()
    }


def rows(folder):
    with (folder / "cases.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_results_come_back_as_they_were_written(results, earlier, tmp_path):
    assert earlier.keys() == {"results.json", "cases.csv", "report.xlsx", "figures/beta.png"}
    assert stored.read(tmp_path / "results.json") == results
    assert imread(tmp_path / "figures/beta.png").shape[:2] == (2, 2)


def test_json_is_strict_whatever_the_numbers(results, tmp_path):
    values = {"a": math.nan, "b": np.float32(2), "c": np.array([1, np.inf]), "d": np.True_}
    replace(results, cases=(replace(results.cases[0], beta=math.inf, values=values),)).write(tmp_path)
    [case] = json.loads((tmp_path / "results.json").read_bytes(), parse_constant=pytest.fail)["cases"]
    assert (case["beta"], case["values"]) == (None, {"a": None, "b": 2, "c": [1, None], "d": True})
    assert [rows(tmp_path)[0][key] for key in ("beta", "a", "b", "c")] == ["", "", "2.0", "[1.0,null]"]


def test_the_frame_is_the_csv_across_chunks(results, tmp_path):
    many = replace(results, cases=results.cases * 501)
    many.write(tmp_path, report=False)
    frame, read = many.to_frame(), pd.read_csv(tmp_path / "cases.csv")
    assert list(frame) == list(read)
    assert list(frame)[:6] == ["name", "fy", "dead", "weight", "status", "beta"]
    assert list(frame["beta"]) == [case.beta for case in many.cases] == pytest.approx(list(read["beta"]))
    assert list(read["values.dead"]) == [case.values["dead"] for case in many.cases]
    assert len(json.loads((tmp_path / "results.json").read_bytes())["cases"]) == 2004


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.text('=+-@\t\r\n ,;"1ã', min_size=1, max_size=6))
def test_users_text_stays_text_in_the_csv(results, tmp_path, text):
    case = replace(results.cases[0], name=text, labels={text: text}, beta=-1.5)
    replace(results, cases=(case,)).write(tmp_path, report=False)
    [row] = rows(tmp_path)
    for cell in (row["name"], list(row)[1], list(row.values())[1]):
        assert cell.replace("'", "") == text
        assert not cell.lstrip().startswith(tuple("=+-@"))
    assert row["beta"] == "-1.5"


def test_a_new_run_replaces_its_own_files_and_no_others(results, earlier, tmp_path):
    for name in ("notes.txt", "figures/mine.png"):
        (tmp_path / name).write_text("mine")
    replace(results, title="new").write(tmp_path)
    assert files(tmp_path).keys() == earlier.keys() - {"figures/beta.png"} | {
        "figures/new.png",
        "figures/mine.png",
        "notes.txt",
    }


def test_no_stale_workbook_stays_beside_newer_results(results, earlier, tmp_path):
    [note] = output.write(results, tmp_path, report=False)
    assert "removed" in note
    assert {each.name for each in tmp_path.iterdir()} == {"results.json", "cases.csv"}


def test_a_workbook_that_was_edited_is_kept(results, earlier, tmp_path):
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    book.active["B1"] = "my remarks"
    book.save(tmp_path / "report.xlsx")
    assert "does not show these results" in output.write(results, tmp_path, report=False)[0]
    assert "report-kept-1.xlsx" in output.write(results, tmp_path)[0]
    assert openpyxl.load_workbook(tmp_path / "report-kept-1.xlsx").active["B1"].value == "my remarks"
    assert openpyxl.load_workbook(tmp_path / "report.xlsx").active["B1"].value is None


@pytest.mark.parametrize("name", ["cases.csv", "results.json", "report.xlsx", "figures"])
def test_a_users_own_file_is_never_overwritten(results, tmp_path, name):
    (tmp_path / name).write_text("name,load\n")
    with pytest.raises(InputError, match=f"{name}: .*nother output folder"):
        results.write(tmp_path)
    assert files(tmp_path) == {name: b"name,load\n"}


def test_earlier_results_that_are_now_an_input_are_not_overwritten(results, earlier, tmp_path):
    with pytest.raises(InputError, match="an input of the study"):
        output.write(results, tmp_path, inputs=[tmp_path / "cases.csv"])


@pytest.mark.parametrize("lock", ["~$report.xlsx", ".~lock.report.xlsx#", ".~lock.cases.csv#"])
def test_a_file_open_elsewhere(results, earlier, tmp_path, lock):
    (tmp_path / lock).touch()
    with pytest.raises(InputError, match="open in another program"):
        replace(results, title="new").write(tmp_path)
    assert files(tmp_path) == earlier | {lock: b""}


FULL = OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize(
    ("fault", "raised"),
    [(FULL, InputError), (FileCreateError(FULL), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_full_disk_or_an_interrupt_while_writing(results, earlier, tmp_path, monkeypatch, fault, raised):
    def fail(_, folder):
        (folder / "report.xlsx").write_text("half")
        raise fault

    monkeypatch.setattr(output, "write_report", fail)
    with pytest.raises(raised, match="No space left" if raised is InputError else None):
        replace(results, title="new").write(tmp_path)
    assert files(tmp_path) == earlier


@pytest.mark.parametrize("name", ["cases.csv", "new.png", "report.xlsx", "results.json"])
def test_a_refusal_during_the_swap_is_undone(results, earlier, tmp_path, monkeypatch, name):
    move = Path.replace

    def refuse(source, place):
        if place.name == name:
            raise PermissionError(errno.EACCES, "Access is denied")
        return move(source, place)

    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(InputError, match="Earlier ones are untouched"):
        replace(results, title="new").write(tmp_path)
    assert files(tmp_path) == earlier


@pytest.mark.parametrize(
    ("spoil", "says"),
    [
        (lambda text: text[:2000], "not a whole results.json"),
        (lambda text: "[1, 2]", "not a whole results.json"),
        (lambda text: "[" * 10_000, "not a whole results.json"),
        (lambda text: '{"analysis": "check"}', "cases: .*there are none"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "format: 2 is past"),
        (lambda text: text.replace('"status":"ok"', '"status":3'), r"cases\.1\.status"),
        (lambda text: text.replace('"group":""', '"group":"B"'), "groups: .*'B' has cases"),
    ],
)
def test_spoilt_results_get_a_message(earlier, tmp_path, spoil, says):
    (path := tmp_path / "results.json").write_text(spoil(earlier["results.json"].decode()), "utf-8")
    with pytest.raises(InputError, match=says):
        stored.read(path)


@pytest.mark.parametrize("end", [b"\n", b"\r\n"])
def test_a_large_file_is_read_a_case_at_a_time(results, tmp_path, monkeypatch, end):
    many = replace(results, cases=results.cases * 20)
    many.write(tmp_path, report=False)
    content = (path := tmp_path / "results.json").read_bytes().replace(b"\n", end)
    monkeypatch.setattr(stored, "_MOST_AT_ONCE", len(content) // 2)
    path.write_bytes(content)
    assert stored.read(path) == many
    for spoilt, says in [
        (content[: content.rindex(b"\n    {")], "cut short"),
        (content[:-100], r"cases\.80: this is not a whole"),
        (json.dumps(json.loads(content)).encode(), "past the limit"),
    ]:
        path.write_bytes(spoilt)
        with pytest.raises(InputError, match=says):
            stored.read(path)


@pytest.mark.parametrize("size", [4 * 10**9, 6 * 10**9])
def test_a_file_of_gigabytes_is_refused_without_being_held(tmp_path, monkeypatch, size):
    monkeypatch.setattr(stored, "_MOST_AT_ONCE", 10**6)
    (path := tmp_path / "results.json").touch()
    os.truncate(path, size)  # sparse, so it takes no room
    with pytest.raises(InputError, match="MB is past the limit"):
        stored.read(path)
    path.unlink()


def test_writing_is_refused_while_another_has_the_folder(results, tmp_path):
    with locked(tmp_path), ThreadPoolExecutor() as pool, pytest.raises(InputError, match="another run"):
        pool.submit(results.write, tmp_path).result()
    assert not files(tmp_path)


@pytest.mark.parametrize("there", [True, False])
@pytest.mark.parametrize(
    "name", ["results.json", "cases.csv", "report.xlsx", "figures", "figures/beta.png", ".calibeta-lock"]
)
def test_no_link_is_followed_or_replaced(results, tmp_path, name, there):
    out, outside = tmp_path / "out", tmp_path / "outside"
    results.write(outside)
    before, link = files(outside), out / name
    link.parent.mkdir(parents=True)
    link.symlink_to(outside / (name if there else "absent"))
    with pytest.raises(InputError, match=f"{link.name}: this is a link"):
        results.write(out)
    assert link.is_symlink()
    assert files(outside) == before


def test_earlier_figures_are_not_removed_through_a_link(results, earlier, tmp_path):
    (out := tmp_path / "out").mkdir()
    (out / "figures").symlink_to(tmp_path / "figures")
    results.write(out, report=False)
    assert (out / "figures/beta.png").read_bytes() == earlier["figures/beta.png"]


def test_only_the_staging_folder_of_a_killed_run_is_cleared(results, tmp_path):
    for name in (".calibeta-staging-0123456789abcdef", ".calibeta-staging-notes", "figures"):
        (tmp_path / name).mkdir()
    results.write(tmp_path, report=False)
    assert {each.name for each in tmp_path.iterdir() if each.is_dir()} == {
        ".calibeta-staging-notes",
        "figures",
    }


def test_files_are_staged_in_a_folder_with_ordinary_rights(results, tmp_path, monkeypatch):
    """On Windows, files keep the rights of the folder that they were made in."""
    modes = []
    monkeypatch.setattr(output, "write_report", lambda _, stage: modes.append(stage.parent.stat().st_mode))
    monkeypatch.setattr(tempfile, "TemporaryFile", pytest.fail)
    results.write(tmp_path / "out")
    assert modes == [(tmp_path / "out").stat().st_mode]


@pytest.mark.parametrize(
    ("fault", "after"), [(OverflowError("no"), True), (MemoryError(), True), (FULL, False)]
)
def test_the_numbers_outlive_their_report(results, tmp_path, monkeypatch, fault, after):
    def fail(_, folder):
        (folder / "report.xlsx").write_text("half")
        raise fault

    if after:
        results.write(tmp_path)
    monkeypatch.setattr(output, "write_report", fail)
    with pytest.raises(InputError, match="numbers are all in results"):
        replace(results, title="new").write(tmp_path)
    assert files(tmp_path).keys() == {"results.json", "cases.csv"}
    assert stored.read(tmp_path / "results.json") == replace(results, title="new")
