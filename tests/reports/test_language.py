"""A workbook in Portuguese, as a user asks for it. The examples are read for English where they are run."""

import json
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from openpyxl import load_workbook

import calibrate
from calibrate.cli import main
from calibrate.results import for_report
from calibrate.study.stored import read
from members import RcBeam
from reports.compose import compose
from reports.language import speaking
from reports.records.checks import Check
from reports.records.message import message
from reports.records.results import Case, Entry
from reports.render.document import Chart, Series
from reports.render.figures import draw
from tests.translation import english, texts

STUDY = """\
title = "Shear 1.5"
method = "form"
[member]
type = "steel-column"
code = "NBR 8800:2008"
section = "CS 300x76"
fy = 250
slenderness = 60
load_ratio = 0.5
[target]
beta = 2.5
[report]
client = "Bending"
"""


@pytest.fixture
def command(capsys, monkeypatch, tmp_path):
    """Gives the exit status and all that was printed. The pictures are left undrawn."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("reports.render.files.save", lambda *_: None)

    def command(*arguments):
        with pytest.raises(SystemExit) as exit:
            main(arguments)
        return exit.value.code, "".join(capsys.readouterr())

    return command


def sheets(path):
    book = load_workbook(path, data_only=True)
    return {
        each.title: [x for row in each.iter_rows(values_only=True) for x in row if x is not None]
        for each in book
    }


def test_a_study_asks_for_portuguese_and_the_command_for_english_again(command):
    Path("study.toml").write_text(STUDY + 'language = "pt_br"\n')
    assert command("run", "study.toml", "--out", "out")[0] == 0
    found, stored = sheets("out/report.xlsx"), Path("out/results.json").read_bytes()
    assert list(found)[:1] + list(found)[-3:] == ["Resumo", "Método", "Registro", "Dados dos gráficos"]
    beta = f"{json.loads(stored)['cases'][0]['beta']:.2f}".replace(".", ",")
    assert found["Resumo"][:3] == ["Shear 1.5", "Cliente", "Bending"]
    assert found["Resumo"][3].startswith(f"O índice de confiabilidade β é {beta}, ")
    assert "modelo de linguagem" in found["Método"][-1]
    assert "NBR 8800:2008, 5.3.2" in found["Verificações"]
    assert "load_ratio = 0.5" in found["Registro"]
    assert not re.search("[ãçõ]", stored.decode() + Path("out/cases.csv").read_text("utf-8"))

    assert command("report", "out", "--out", "again")[0] == 0
    assert sheets("again/report.xlsx") == found
    assert command("report", "out", "--language", "en")[0] == 0
    original = sheets("out/report.xlsx")
    assert Path("out/results.json").read_bytes() == stored
    assert "language model" not in str(original)
    for ours, theirs in zip(found.values(), original.values(), strict=True):
        assert [x for x in ours if not isinstance(x, str)] == [x for x in theirs if not isinstance(x, str)]


def test_an_unknown_language_is_refused_with_the_choices(command):
    Path("study.toml").write_text(STUDY + 'language = "fr"\n')
    status, said = command("run", "study.toml")
    assert (status, "report.language" in said, "pt-BR" in said) == (2, True, True)
    with pytest.raises(calibrate.InputError, match="pt-BR"):
        calibrate.check(RcBeam(**RcBeam.EXAMPLE)).write("out", language="fr")
    assert not Path("out").exists()


def test_python_asks_for_portuguese(command):
    calibrate.check(RcBeam(**RcBeam.EXAMPLE)).write("out", language="pt-BR")
    assert "Memória de cálculo" in sheets("out/report.xlsx")


def test_a_fit_in_portuguese(command):
    Path("fc.csv").write_text(
        "fc [MPa],note\n" + "".join(f"{30 + n * 7 % 11}.5,a\n" for n in range(12)) + ",b\n"
    )
    assert command("fit", "fc.csv", "-c", "fc", "--out", "out", "--language", "pt-BR")[0] == 0
    found = sheets("out/report.xlsx")
    assert found["Resumo"][1].startswith("Os 12 valores de fc têm média de 35,08 MPa")
    assert "a célula está vazia." in found["Valores"]
    assert not re.search(r"\b(the|of|is|and)\b", str(found))


def test_results_of_the_first_release_open_in_portuguese(command):
    shutil.copy(Path(__file__).parents[1] / "calibrate/format-1/results.json", ".")
    assert command("report", "results.json", "--language", "pt-BR")[0] == 0
    assert "Resumo" in sheets("report.xlsx")
    # The file has no table of messages, so its own sentences may stay in English, and nothing else.
    stored = list(texts(json.loads(Path("results.json").read_bytes())))
    left = english(for_report(read("results.json"), None))
    assert [text for text in left if not any(text in sentence for sentence in stored)] == []


def test_english_that_is_left_is_found_and_a_users_own_member_keeps_its_text(make):
    results = make.results([Case(name="A", beta=3.0)], warnings=("My member creeps by 0.5 mm.",))
    assert "My member creeps by 0.5 mm." in english(results)
    with speaking("pt-BR"):
        assert "My member creeps by 0.5 mm." in texts(compose(replace(results, title="Own")))


def test_a_name_that_the_study_gave_is_never_translated(make):
    ties = Entry(name="ties", value={"lower": {"start": "A", "end": "B"}})
    checks = tuple(Check(name, "1", 1.0, 2.0, "kN", 0.5, True) for name in ("lower", "Bending"))
    with speaking("pt-BR"):
        report = make.report(
            [Case(name="Shear", checks=checks)], "check", groups=(make.group(parameters=(ties,)),)
        )
    columns = report.columns("Verificações")
    assert (columns["Caso"], columns["Verificação"]) == (["Shear"] * 2, ["Lower", "Flexão"])


def sampled(make, *betas):
    """Results whose warning and remarks have values, and in which the user's case is named like a sheet."""
    remarks = [message("Standard error {error:.3f}.", error=beta / 10) for beta in betas]
    cases = [
        Case(name=f"V{beta}", beta=beta, message=text) for beta, text in zip(betas, remarks, strict=True)
    ]
    return make.results(cases, warnings=(message("For {case}.", case="Summary"),))


def warnings(results):
    with speaking("pt-BR"):
        return [x.text for x in compose(results).sheets[0].blocks if getattr(x, "style", "") == "warning"]


def test_stored_results_are_translated_as_fresh_ones_even_when_they_are_written_again(make, tmp_path):
    fresh = sampled(make, 3.0, 2.0, 4.0)
    first, remark = warnings(fresh)
    assert first == "Para Summary."
    assert remark.startswith("V2.0: Erro-padrão de 0,200. ")  # the three are one remark, on the least safe
    fresh.write(tmp_path / "once", report=False)
    read(tmp_path / "once/results.json").write(tmp_path / "twice", report=False)
    for folder in ("once", "twice"):
        assert warnings(read(tmp_path / folder / "results.json")) == [first, remark]


def test_of_very_many_remarks_those_of_the_least_safe_cases_are_stored(make, tmp_path, monkeypatch):
    monkeypatch.setattr("calibrate.output.messages.MOST_REMARKS", 2)
    sampled(make, 4.0, 2.0, 3.0).write(tmp_path, report=False)
    stored = json.loads((tmp_path / "results.json").read_bytes())["messages"]
    assert list(stored) == ["For Summary.", "Standard error 0.200.", "Standard error 0.300."]
    assert stored["For Summary."] == {"template": "For {case}.", "values": {"case": "Summary"}}


def test_the_axes_of_a_figure_have_decimal_commas():
    with speaking("pt-BR"):
        canvas = draw(Chart(name="", title="", x_title="", y_title="", series=[Series("", [0, 1], [2, 3])]))
    canvas.draw_without_rendering()
    ticks = [
        each.get_text()
        for axis in (canvas.axes[0].xaxis, canvas.axes[0].yaxis)
        for each in axis.get_ticklabels()
    ]
    assert "0,5" in ticks
    assert "." not in "".join(ticks)
