import io
import json
import os
import subprocess
import sys
import tomllib
import warnings

import filelock
import openpyxl
import pytest

from calibrate.cli import main
from calibrate.cli.examples import bundled
from calibrate.running import checkpoint
from calibrate.running.locks import LOCK
from calibrate.study import Study
from calibrate.study.stored import read
from members.core.registry import member_class, member_types
from tests.translation import english

STUDY = """\
method = "form"
[member]
type = "expression"
limit_state = "R - load"
[variables]
R = { distribution = "normal", mean = 10, std = 2 }
[space]
table = "loads.csv"
"""


@pytest.fixture
def command(capsys, monkeypatch, tmp_path):
    """Runs the command in an empty folder, and gives its exit status and all that it printed."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        with pytest.raises(SystemExit) as exit:
            main(arguments)
        return exit.value.code, "".join(capsys.readouterr())

    return command


@pytest.fixture
def study(tmp_path):
    (tmp_path / "loads.csv").write_text("name;load\n[red]V1[/];2,5\n=1+1;4\n")
    (tmp_path / "study.toml").write_text(STUDY)
    return tmp_path / "study.toml"


def names(folder):
    return {each.name for each in folder.iterdir()}


def test_run_then_report(command, study, tmp_path):
    status, said = command("run", "study.toml", "--no-report")
    out = tmp_path / "study-results"
    assert (status, names(out)) == (0, {"results.json", "cases.csv"})
    assert "[red]V1[/]" in said
    assert "β runs from 3.00 to 3.75" in said  # (10 − load)/2

    study.unlink()
    before = (out / "results.json").read_bytes()
    status, said = command("report", "study-results/results.json")
    assert (status, names(out)) == (0, {"results.json", "cases.csv", "report.xlsx", "figures"})
    assert str(out / "report.xlsx") in said
    assert (out / "results.json").read_bytes() == before
    cells = [cell for sheet in openpyxl.load_workbook(out / "report.xlsx") for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}


def test_bad_input_exits_with_2_on_one_line_and_leaves_nothing(command, study, tmp_path):
    (tmp_path / "loads.csv").write_text("name;Laod [kN]\nV1;2\n")
    status, said = command("run", "study.toml", "--out", "deep/out")
    assert status == 2
    assert said.startswith("Error: study.toml: loads.csv: Laod [kN]: ")
    assert said.count("\n") == 1
    assert names(tmp_path) == {"study.toml", "loads.csv"}


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (("run", "."), "this is a folder"),
        (("run", "stduy.toml"), "Did you mean 'study.toml'"),
        (("run", "study.toml", "--out", "loads.csv/out"), "a file, not a folder"),
        (("run", "study.toml", "--jobs", "0"), "--jobs"),
        (("report", "study.toml"), "not a whole results.json"),
        (("new", "steel-load-factor"), "Did you mean 'steel-load-factors'"),
        (("describe", "steel-colum"), "Did you mean 'steel-column'"),
    ],
)
def test_bad_arguments(command, study, monkeypatch, arguments, says):
    monkeypatch.setattr(Study, "run", pytest.fail)
    status, said = command(*arguments)
    assert status == 2
    assert says in said


def test_an_input_named_like_a_result_is_safe(command, study, tmp_path):
    table = (tmp_path / "loads.csv").rename(tmp_path / "cases.csv")
    study.write_text(STUDY.replace("loads.csv", "cases.csv"))
    status, said = command("run", "study.toml", "--out", ".")
    assert (status, table.read_text()[:9]) == (2, "name;load")
    assert "an input of the study" in said


def test_failed_cases_exit_with_3_and_the_rest_are_written(command, study, tmp_path):
    study.write_text(STUDY.replace('"form"', '"form"\nanalysis = "model-error"').replace("- load", "* load"))
    (tmp_path / "loads.csv").write_text("name;load;measured\nA;1;11\nB;2;19\nC;3;33\nD;?;40\n")
    status, said = command("run", "study.toml", "--out", "out", "--no-report")
    cases = json.loads((tmp_path / "out/results.json").read_bytes())["cases"]
    assert (status, [case["status"] == "failed" for case in cases]) == (3, [False, False, False, True])
    assert "D: load: '?' is not a number" in said


def test_an_interrupted_run_keeps_its_chunks_until_it_is_resumed(command, study, tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(checkpoint, "_PATIENCE", -1)
        patch.setattr("calibrate.output.write_csv", interrupt)
        status, said = command("run", "study.toml", "--out", "out", "--no-report")
    assert (status, names(tmp_path / "out")) == (130, {".checkpoint"})
    assert "--resume" in said
    status, said = command("run", "study.toml", "--out", "out", "--no-report", "--resume")
    assert (status, names(tmp_path / "out")) == (0, {"results.json", "cases.csv"})
    assert "afresh" not in said


@pytest.mark.parametrize(
    "arguments", [("run", "study.toml"), ("report", "out"), ("fit", "loads.csv", "--column", "load")]
)
def test_a_folder_in_use_is_refused_before_any_work(command, study, tmp_path, monkeypatch, arguments):
    monkeypatch.setattr(Study, "run", pytest.fail)
    with filelock.FileLock(tmp_path / "out" / LOCK):
        status, said = command(*arguments, "--out", "out")
        assert (status, names(tmp_path / "out")) == (2, {LOCK})
    assert "another run is using this folder" in said


def test_a_users_files_in_the_checkpoint_stay(command, study, tmp_path, monkeypatch):
    monkeypatch.setattr(checkpoint, "_PATIENCE", -1)
    (folder := tmp_path / "out/.checkpoint").mkdir(parents=True)
    (folder / "chunk-notes.json").write_text("mine")
    (folder / "study.sha256").symlink_to(study)
    assert command("run", "study.toml", "--out", "out", "--no-report")[0] == 0
    assert names(folder) == {"chunk-notes.json", "study.sha256"}
    assert study.read_text() == STUDY


def test_a_checkpoint_that_is_a_link_is_refused(command, study, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/.checkpoint").symlink_to(tmp_path)
    status, said = command("run", "study.toml", "--out", "out")
    assert (status, "is a link" in said) == (2, True)


def test_a_failed_report_leaves_the_numbers_and_the_summary(command, study, tmp_path, monkeypatch):
    monkeypatch.setattr("calibrate.output.write_report", lambda *_: 1 / 0)
    status, said = command("run", "study.toml", "--out", "out")
    assert (status, names(tmp_path / "out")) == (2, {"results.json", "cases.csv"})
    assert "β runs from 3.00 to 3.75" in said
    assert "could not be made (ZeroDivisionError" in said
    status, said = command("report", "out")
    assert (status, "Nothing was changed" in said) == (2, True)


def test_a_response_past_the_range_of_a_float_gets_its_workbook(command, study, tmp_path):
    text = STUDY.replace('method = "form"', 'analysis = "response"').partition("[space]")[0]
    study.write_text(text.replace("R - load", "exp(60*R) - 1"))
    assert command("run", "study.toml", "--out", "out")[0] == 0
    assert "report.xlsx" in names(tmp_path / "out")


@pytest.mark.parametrize("analysis", ["check", "inverse", "calibration", "model-error"])
def test_results_with_another_analysis_are_refused(command, study, tmp_path, analysis):
    command("run", "study.toml", "--out", "out", "--no-report")
    path = tmp_path / "out/results.json"
    path.write_text(json.dumps(json.loads(path.read_bytes()) | {"analysis": analysis}))
    status, said = command("report", "out")
    assert (status, "analysis: this is not a whole results.json" in said) == (2, True)


@pytest.mark.parametrize(("table", "outside"), [("own.csv", 0), ("../loads.csv", 1), ("link.csv", 1)])
def test_the_summary_names_files_from_outside(command, study, tmp_path, table, outside):
    (folder := tmp_path / "job").mkdir()
    (folder / "own.csv").write_bytes((tmp_path / "loads.csv").read_bytes())
    (folder / "link.csv").symlink_to(tmp_path / "loads.csv")
    (folder / "study.toml").write_text(STUDY.replace("loads.csv", table))
    said = command("run", "job/study.toml", "--no-report")[1]
    lines = [line for line in said.splitlines() if "outside the" in line]
    assert lines == [f"Read from outside the study's folder: {tmp_path / 'loads.csv'}"] * outside


@pytest.mark.parametrize(("target", "below"), [(3.004, 0), (3.006, 1)])
def test_the_terminal_counts_as_the_workbook_does(command, study, target, below):
    study.write_text(f"target = {target}\n{STUDY}")  # the lower β is 3, and 0.005 short still meets it
    assert f"Below the target: {below} of 2." in command("run", "study.toml", "--no-report")[1]


def test_a_console_in_windows_1252_gets_words_for_the_letters_that_it_lacks(study, tmp_path, monkeypatch):
    (tmp_path / "loads.csv").write_text("name;load\nSão γ₁ ≤ ő;2,5\nV2;4\n", "utf-8")
    monkeypatch.setattr(sys, "stdout", console := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    with pytest.raises(SystemExit):
        main(["run", str(study), "--no-report"])
    console.seek(0)
    lines = console.read().splitlines()
    header, _, row = lines[lines.index("Cases") + 1 :][:3]
    assert row.startswith("São gamma1 <= o")
    assert header.index("beta") == row.index("3.75")
    assert "beta runs from 3.00 to 3.75;" in lines[3]


def test_new_brings_the_tables_and_never_overwrites(command, tmp_path):
    assert command("new", "service-house")[0] == 0
    assert names(tmp_path) == {"service-house.toml", "service-house.csv"}
    assert command("new", "service-house", "again.toml")[0] == 0
    (tmp_path / "service-house.csv").write_text("mine")
    for arguments in (("service-house",), ("service-house", "third.toml")):
        status, said = command("new", *arguments)
        assert (status, "exists already" in said) == (2, True)
    assert names(tmp_path) == {"service-house.toml", "again.toml", "service-house.csv"}
    assert (tmp_path / "service-house.csv").read_text() == "mine"


SLOW = (
    "committee", "concrete-column", "concrete-frame", "eurocode", "fire-beam-cover", "fire-beam-factors",
    "fire-beam-parametric", "frame-columns", "natural-fire", "service-house", "service-steel", "steel-office",
)  # fmt: skip


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * name.startswith(SLOW)) for name in bundled()]
)
def test_every_bundled_example_is_listed_and_runs_where_it_is_copied(command, tmp_path, name):
    assert name in command("examples")[1]
    assert command("new", name, "mine")[0] == 0
    status, said = command("run", f"mine/{name}.toml", "--out", "out", "--no-report")
    assert status == 0, said
    results = json.loads((tmp_path / "out/results.json").read_bytes(), parse_constant=pytest.fail)
    assert results["title"] == tomllib.loads(bundled()[name].read_text("utf-8"))["title"]
    assert "changes no result" not in str(results["warnings"])
    assert english(read(tmp_path / "out/results.json")) == {}, "its report in Portuguese has English left"


@pytest.mark.parametrize("member", member_types())
def test_describe_lists_everything_and_its_example_is_a_study(command, tmp_path, member):
    status, said = command("describe", member)
    cls, first_words = member_class(member), {line.split()[0] for line in said.splitlines() if line}
    assert status == 0
    assert {*cls.parameters({}), *cls.factor_names({}), *cls.STATISTICS} <= first_words
    (path := tmp_path / "study.toml").write_text(said.partition("An example\n")[2], "utf-8")
    assert Study.load(path).groups[0].member.build() == cls(**cls.EXAMPLE)


def test_version(command):
    assert command("--version")[1].startswith("Calibeta 0.")


def python(*arguments, **environment):
    """The modules that a new process loads, and what it prints."""
    call = [sys.executable, "-X", "importtime", "-m", "calibrate", *arguments]
    done = subprocess.run(call, capture_output=True, text=True, check=True, env=os.environ | environment)
    return {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}, done.stdout


def test_help_loads_no_numerical_library():
    modules, said = python("--help")
    assert all(word in said for word in ("run", "report", "examples", "new", "describe", "fit"))
    assert "typer" in modules
    assert not modules & {"numpy", "scipy", "pandas", "openturns", "matplotlib", "pint"}


def test_a_plain_run_loads_only_what_it_needs_and_suits_any_console(study):
    modules, said = python("run", str(study), "--no-report", PYTHONIOENCODING="ascii")
    assert "3.75" in said
    assert "numpy" in modules
    assert not modules & {"pandas", "matplotlib", "pint", "xlsxwriter", "openturns"}


def with_scenarios(study, changes):
    entries = (f'[[scenario]]\nname = "{name}"\n{change}\n' for name, change in changes.items())
    study.write_text(STUDY + "".join(entries), encoding="utf-8")


def test_scenarios_with_the_same_letters_get_distinct_folders(command, study, tmp_path, monkeypatch):
    monkeypatch.setattr("reports.render.files.save", lambda *_: None)
    changes = {
        "R +10 %": "variables.R.mean = 11",
        "R -10 %": "variables.R.mean = 9",
        "wide": "variables.R.std = 3",
    }
    with_scenarios(study, changes)
    command("run", "study.toml", "--out", "out", "--no-report")
    assert [command("report", "out", "--scenario", name)[0] for name in changes] == [0, 0, 0]
    folders = {each.parent.name for each in tmp_path.glob("out/*/report.xlsx")}
    assert folders == {"scenario-r-10_1", "scenario-r-10_2", "scenario-wide"}


@pytest.mark.parametrize(
    "change",
    [
        "variables.R.std = -1",
        'variables.R = { distribution = "lognormal", mean = -5 }',
        'member.limit_state = "R - load - other"',
    ],
)
def test_a_bad_scenario_is_refused_before_any_work(command, study, monkeypatch, change):
    monkeypatch.setattr("calibrate.running.runner.Runner.run", lambda *_: pytest.fail("work began"))
    with_scenarios(study, {"sound": "variables.R.mean = 11", "bad": change})
    status, said = command("run", "study.toml", "--no-report")
    assert (status, "scenario 'bad'" in said) == (2, True)


def test_a_figure_that_is_held_open_is_refused_by_name_before_any_work(command, study, tmp_path, monkeypatch):
    def as_on_windows(path, _):
        raise PermissionError(13, "The file is being used by another process")

    (figure := tmp_path / "out/figures/beta.png").parent.mkdir(parents=True)
    figure.write_bytes(b"Written by Calibeta")
    monkeypatch.setattr(type(figure), "rename", as_on_windows)
    monkeypatch.setattr(Study, "run", pytest.fail)
    status, said = command("run", "study.toml", "--out", "out")
    assert (status, "beta.png: it is open in another program" in said) == (2, True)


@pytest.mark.parametrize(("before", "line"), [("", 1), ("Here is your study:\n\n", 3)])
def test_a_markdown_fence_is_named(command, study, before, line):
    study.write_text(f"{before}```toml\n{STUDY}```\n")
    status, said = command("run", "study.toml")
    assert (status, f"line {line}: the study is inside a Markdown code fence" in said) == (2, True)


def test_letters_that_no_font_has_give_one_warning(command, study, tmp_path, monkeypatch):
    monkeypatch.setattr("reports.render.fonts._installed", list)
    (tmp_path / "loads.csv").write_text("name,load\n梁,2\n柱,4\n", encoding="utf-8")
    with warnings.catch_warnings(action="default"):
        status, said = command("run", "study.toml")
    assert (status, said.count("Warning: No installed font has the letters 柱梁")) == (0, 1)
