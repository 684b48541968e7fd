"""The period stands beside every β, where it is known."""

from dataclasses import replace

from calibrate import reliability
from members import Expression
from reports.parts.periods import Periods
from reports.records.results import Case, Spread


def cases(make, group=""):
    return [replace(x, group=group) for x in make.grid(lambda time: 4 - time / 60, time=[30, 60])]


def test_one_period(make):
    report = make.report(
        cases(make), groups=(make.group(years=0, situation="fire"),), target=3.0, method="form"
    )
    assert report.texts("lead")[0].endswith("β is conditional on a fire.")
    assert {"Least β (given a fire)", "Target β"} <= report.facts.keys()
    assert report.columns("Cases")["β (given a fire)"] == [3.5, 3]
    assert report.figures["β against time"].y_title == "Reliability index β (given a fire)"


def test_a_period_for_each_group(make):
    groups = (make.group("cold", years=50), make.group("hot", years=0, situation="fire"))
    report = make.report(cases(make, "cold") + cases(make, "hot"), groups=groups, method="form")
    assert "cold, 50 years; hot, given a fire" in report.texts("lead")[0]
    assert report.columns("Cases")["Period of β"][::2] == ["50 years", "given a fire"]
    assert report.figures["cold: β against time"].y_title == "Reliability index β (50 years)"


def test_the_breakdown_by_group_gives_the_period_of_each(make):
    groups = (make.group("cold", years=50), make.group("hot", years=0, situation="fire"))
    spread = Spread(beta_min=3, beta_mean=3.25, beta_max=3.5, beta_std=0.25)
    breakdown = {"group": {"cold": spread, "hot": spread}}
    report = make.report(
        cases(make, "cold") + cases(make, "hot"), groups=groups, method="form", breakdown=breakdown
    )
    [table] = next(sheet for sheet in report.document.sheets if sheet.name == "Breakdown").blocks
    assert (table.columns[1].heading, table.columns[1].values) == (
        "Period of β",
        ["50 years", "given a fire"],
    )


def test_a_period_for_each_scenario(make):
    summary = Spread(beta_min=3, beta_mean=3.25, beta_max=3.5, beta_std=0.25)
    other = make.results(
        cases(make),
        groups=(make.group(years=0, situation="fire"),),
        name="hot",
        summary=summary,
        method="form",
    )
    report = make.report(cases(make), groups=(make.group(years=50),), scenarios=(other,), method="form")
    assert report.columns("The scenarios side by side")["Period of β"] == ["50 years", "given a fire"]


def test_an_unknown_period_is_not_made_up(make):
    report = make.report([Case(name="a", beta=3.0, pf=1e-3)], method="form")
    assert "Reliability index β" in report.facts
    assert "year" not in report.texts("lead")[0]


def test_a_period_to_which_nothing_was_converted_is_called_assumed():
    def headline(**load):
        variables = {"Q": {"distribution": "gumbel", "mean": 1, "cov": 0.2} | load}
        results = reliability(Expression(limit_state="3 - Q", variables=variables, years=50), method="form")
        in_method = any("nothing was converted" in each for each in results.groups[0].assumptions)
        return Periods(results).sentence(), in_method

    assumed, in_method = headline()
    assert in_method and "assumed to be for 50 years" in assumed and "nothing was converted" in assumed
    assert headline(years=1) == ("β is for 50 years.", False)
