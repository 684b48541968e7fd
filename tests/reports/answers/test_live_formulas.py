"""LibreOffice is the judge: what it computes from the formulas must be what a fresh report would store."""

import re
import shutil
import subprocess
from dataclasses import replace
from itertools import product

import pytest
from openpyxl import load_workbook

from reports import write_report
from reports.compose import compose
from reports.language import speaking
from reports.records.checks import Check
from reports.records.results import Case, Spread
from reports.render.workbook import write_workbook


def schedule(make, target):
    checks = [
        Check("bending", "1", 80.0, 100.0, "", 0.8, True),
        Check("bending", "1", 80.0, 0.0, "", None, False),
        Check("bending", "1", 0.0, 0.0, "", 0.0, True),
    ]
    figures = [{"beta": 1.0}, {"beta": 2.0}, {"beta": 3.0}, {"beta_bound": 2.2}, {"beta_bound": -3.0}]
    cases = [
        Case(name=f"={n}", labels={"floor": [">1", "A*", 2][n % 3]}, checks=(checks[n % 3],), **each)
        for n, each in enumerate([*figures, {"status": "failed"}])
    ]
    return make.results(cases, target=target)


def studies(make, target):
    """Reports with each kind of formula, in which only the (first) target is `target`."""
    spread = Spread(beta_min=2.0, beta_mean=2.5, beta_max=3.0, beta_std=0.5)
    groups = (make.group("A", target=target, after=spread), make.group("B", target=2.45, after=spread))
    pair = [
        Case(name=name, group=name, beta=beta, beta_before=2.0) for name, beta in (("A", 2.48), ("B", 4.0))
    ]
    calibrated = {"analysis": "calibration", "factors": {"phi": 0.8}, "after": spread}
    return {
        "schedule": schedule(make, target),
        "check": make.results(schedule(make, None).cases, "check"),
        "groups": make.results(pair, groups=groups),
        "calibration": make.results([replace(x, group="") for x in pair], target=target, **calibrated),
        "near": make.results(
            [Case(name=str(x), beta=x) for x in (2.1, 2.22, 2.4, 2.6)],
            target=target,
            beta_floor=2.25,
            **calibrated,
        ),
        "calibration-groups": make.results(pair, groups=groups, **calibrated),
        "many-groups": many_groups(make, 4, target),
    }


def many_groups(make, size, target, **fields):
    """Each with a target of its own, of which the first is `target`. Only the last has a low β."""
    betas = [*[4.0] * (size - 1), 2.0]
    groups, cases = [], []
    for n, beta in enumerate(betas):
        after = Spread(beta_min=beta, beta_mean=beta, beta_max=beta, beta_std=0.0)
        groups.append(make.group(f"G{n}", target=3 + n / 1000 if n else target, after=after))
        cases.append(Case(name="A", group=f"G{n}", beta=beta, beta_before=2.0))
    return make.results(cases, groups=tuple(groups), **fields)


def written(make, target, folder):
    """The workbook of each study, and of some in Portuguese too."""
    made = studies(make, target)
    for language, name in (*product(["en"], made), *product(["pt-BR"], ["schedule", "groups", "near"])):
        with speaking(language):
            write_workbook(compose(made[name]), path := folder / f"{name}-{language}.xlsx")
        yield path


def verdicts(path, values):
    """The results in `values` of the formulas of the workbook at `path`, sheet by sheet."""
    formulas, stored = load_workbook(path), load_workbook(values, data_only=True)
    return {
        sheet.title: [
            stored[sheet.title][cell.coordinate].value
            for row in sheet.iter_rows()
            for cell in row
            if cell.data_type == "f"
        ]
        for sheet in formulas
    }


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.slow
def test_changing_the_target_cell_gives_the_verdicts_of_a_report_for_that_target(make, tmp_path):
    for folder in ("edited", "fresh"):
        (tmp_path / folder).mkdir()
    for path in written(make, 1.5, tmp_path / "edited"):
        book = load_workbook(path)  # saving drops the stored results, so all must be computed
        for cell in {"target", "target_1"} & set(book.defined_names):
            sheet, place = next(book.defined_names[cell].destinations)
            book[sheet][place] = 2.5
        book.save(path)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "computed"]
    subprocess.run([*command, *(tmp_path / "edited").iterdir()], check=True, capture_output=True)

    for fresh in written(make, 2.5, tmp_path / "fresh"):
        computed = verdicts(tmp_path / "edited" / fresh.name, tmp_path / "computed" / fresh.name)
        expected = verdicts(fresh, fresh)
        assert next(iter(expected.values()))
        assert computed == expected, fresh.name


def test_a_report_has_its_sheets_native_charts_and_figures(make, tmp_path):
    write_report(schedule(make, 1.5), tmp_path / "new")
    book = load_workbook(tmp_path / "new" / "report.xlsx")
    assert book.sheetnames == ["Summary", "Inputs", "Code checks", "Cases", "Method", "Record", "Chart data"]
    assert len(book["Summary"]._charts) == 1
    assert [path.name for path in (tmp_path / "new" / "figures").iterdir()] == ["beta-by-case.png"]
    assert (book["Cases"]["A4"].value, book["Cases"]["A4"].data_type) == ("=0", "s")


@pytest.mark.filterwarnings("error")  # XlsxWriter only warns of a chart's 256th series
@pytest.mark.parametrize(("analysis", "verdict"), [("reliability", "missed"), ("calibration", "Below")])
def test_no_formula_grows_with_the_groups(make, tmp_path, analysis, verdict):
    """Excel takes 255 arguments and 8,192 characters."""
    after = Spread(beta_min=2.0, beta_mean=4.0, beta_max=4.0, beta_std=0.1)
    shapes = []
    for size in (14, 260):
        results = many_groups(make, size, 2.5, analysis=analysis, factors={"phi": 0.8}, after=after)
        document = compose(results)
        write_workbook(document, tmp_path / "report.xlsx")
        book = load_workbook(tmp_path / "report.xlsx", read_only=True)
        formulas = [x.value for sheet in book for row in sheet.iter_rows() for x in row if x.data_type == "f"]
        book.close()
        shapes.append(max(len(re.sub(r"[\d.]+", "0", each)) for each in formulas))
        assert verdict in document.sheets[0].blocks[1].text.value
    assert shapes[0] == shapes[1] < 1000
