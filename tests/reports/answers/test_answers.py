"""What the first sheet says, for results made by hand."""

import tomllib
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from reports.records.checks import Check
from reports.records.results import Case, Histogram, Mode, Spread, Statistic
from reports.sheets.record import toml


def bending(demand):
    return (Check("bending", "17.2", demand, 100.0, "kN·m", demand / 100, demand <= 100),)


def test_one_member_is_answered_with_its_parties_and_warnings(make):
    case = Case(name="B", beta=3.09, pf=1e-3, status="warning", message="Check the cover.")
    report = make.report([case], target=3.8, warnings=("Periods differ.",), report={"client": "ACME"})
    assert report.texts("lead") == [
        "The reliability index β is 3.09, a probability of failure of 1.0 × 10⁻³."
    ]
    assert report.texts("banner") == ["Target missed: the member is below β = 3.80."]
    assert report.texts("warning") == ["Periods differ.", "Check the cover."]
    assert report.facts["Client"] == "ACME"


@pytest.mark.parametrize(
    ("figures", "verdict", "banner"),
    [
        ({"beta": 3.796}, "Meets target", "Target met"),
        ({"beta": 3.794}, "Below target", "Target missed"),
        ({"beta_bound": 4.0}, "Meets target", "Target met"),
        ({"beta_bound": 3.0}, "Undecided", "Incomplete"),
        ({"beta_bound": -3.0}, "Below target", "Target missed"),
        ({"status": "failed", "beta": 5.0}, "Not solved", "Incomplete"),
    ],
)
def test_a_verdict_claims_only_what_is_known(make, figures, verdict, banner):
    report = make.report([Case(name="safe", beta=5.0), Case(name="other", **figures)], target=3.8)
    assert report.columns("Cases")["Verdict"] == ["Meets target", verdict]
    assert report.texts("banner")[0].startswith(banner)


def test_no_target_gives_no_verdict_and_no_line(make):
    report = make.report(make.grid(lambda time: 3 - time, time=[0, 1]))
    assert report.texts("banner") == ["No target is set, so there is no verdict."]
    assert not report.figures["β against time"].levels


def test_every_case_failing_is_said(make):
    report = make.report([Case(name=name, status="failed", message="No point.") for name in "AB"], target=3)
    assert report.texts("lead")[0].startswith("No reliability index could be found")
    assert report.texts("warning") == ["Every case: Not solved. No point."]


def test_a_share_can_be_the_target(make):
    cases = [Case(name=f"{x}", inputs={"b": x}, beta=9.0, values={"ductile_share": x}) for x in (0.5, 0.95)]
    report = make.report(cases, target=0.9, target_quantity="ductile_share")
    assert report.texts("banner") == ["Target missed: 1 of 2 cases is below a ductile share of 0.90."]
    assert [level.value for level in report.figures["Ductile share against b"].levels] == [0.9]
    assert not report.figures["β against b"].levels


def test_groups_are_held_to_their_own_targets(make):
    groups = (make.group("steel", target=3.0), make.group("concrete", target=4.0))
    report = make.report([Case(name="A", group=each.name, beta=3.5) for each in groups], groups=groups)
    assert report.columns("Cases")["Verdict"] == ["Meets target", "Below target"]
    assert (report.facts["Target β, steel"], report.facts["Target β, concrete"]) == (3, 4)


def test_a_schedule_names_its_governing_spans_and_sums_up_each_floor(make):
    rows = [("V1", 1, 2.5, 90), ("V2", 1, 1.1, 60), ("V3", 2, 3.0, 100.3), ("V4", 2, 4.0, 20)]
    cases = [Case(name=n, labels={"floor": f}, beta=beta, checks=bending(M)) for n, f, beta, M in rows]
    report = make.report(cases, target=1.5)
    assert report.columns("Governing cases")["Case"][0] == "V2"
    assert report.columns("By floor") == {
        "Floor": [1, 2],
        "Cases": [2, 2],
        "Governing case": ["V2", "V3"],
        "Least β": [1.1, 3.0],
        "Below target": [1, 0],
        "Verdict": ["Below target", "Meets target"],
        "Greatest utilisation": approx([0.9, 1.003]),
        "Code": ["Passes", "Fails in 1"],
    }


def test_a_case_with_no_capacity_left_is_the_most_utilised(make):
    spent = (Check("bending", "17.2", 80.0, 0.0, "kN·m", None, False),)
    rows = [("A", 1, bending(120)), ("B", 1, spent), ("C", 2, bending(50))]
    cases = [Case(name=name, labels={"floor": floor}, checks=checks) for name, floor, checks in rows]
    other = make.results([cases[0], cases[2]], "check", name="Other")
    report = make.report(cases, "check", scenarios=(other,))
    assert report.facts["Greatest code utilisation"] == "no capacity"
    assert report.columns("By floor")["Greatest utilisation"] == ["no capacity", 0.5]
    assert report.columns("The scenarios side by side")["Greatest utilisation"] == ["no capacity", 1.2]
    assert report.figures["The scenarios compared"].series["Greatest utilisation"] == [None, 1.2]


def test_a_group_without_code_checks_does_not_pass_them(make):
    cases = [
        Case(name="A", group="beam", beta=3.0, checks=bending(50)),
        Case(name="B", group="own", beta=3.0),
    ]
    table = make.report(cases, groups=(make.group("beam"), make.group("own"))).columns("By group")
    assert (table["Greatest utilisation"], table["Code"]) == ([0.5, None], ["Passes", None])


def test_the_least_beta_of_a_floor_need_not_be_that_of_its_governing_case(make):
    groups = (make.group("steel", target=3.0), make.group("concrete", target=4.0))
    rows = [("A", "steel", 1, 3.2), ("B", "concrete", 1, 3.9), ("C", "steel", 2, 3.5)]
    cases = [Case(name=name, group=group, labels={"floor": n}, beta=beta) for name, group, n, beta in rows]
    table = make.report(cases, groups=groups).columns("By floor")
    assert (table["Governing case"], table["Least β"]) == (["B", "C"], [3.2, 3.5])


def test_checks_alone_have_no_index_and_a_narrow_failure_shows(make):
    report = make.report([Case(name="A", checks=bending(50)), Case(name="B", checks=bending(100.3))], "check")
    assert report.texts("lead")[0].endswith("In the worst, B, bending governs, with a utilisation of 1.003.")
    assert report.texts("banner") == ["Code not met: a failure in 1 of 2 checks."]
    assert "β" not in report.columns("Cases")
    assert report.columns("Code checks")["Clause"] == ["17.2", "17.2"]


def test_an_inverse_search_tells_out_of_reach_from_always_safe(make):
    found = [(30.0, 2.99), (45.0, 3.0), (None, 4.0), (None, 2.0)]
    cases = [Case(name=f"{n}", inputs={"b": n}, solution=x, beta=beta) for n, (x, beta) in enumerate(found)]
    report = make.report(cases, "inverse", parameter="time", target=3.0)
    assert report.texts("lead") == [
        "The time that gives β = 3.00 runs from 30 min to 45 min over 2 cases. In 1 case every value in "
        "the range exceeds the target. In 1 case the target is out of reach."
    ]
    assert report.columns("Solutions")["Verdict"] == ["Meets target"] * 3 + ["Below target"]


def test_one_search_is_drawn_across_its_range_with_the_solution_marked(make):
    case = Case(name="A", solution=45.0, beta=3.0, curve=((0.0, 5.0), (30.0, 4.0), (60.0, 2.0)))
    curves = make.report([case], "inverse", parameter="time", target=3.0).curves("β against time")
    assert curves == {"β": ([0, 30, 45, 60], [5, 4, 3, 2]), "Solution": ([45], [3])}


def test_design_values_show_factors_and_psi_for_each_leading_load(make):
    modes = {
        "live": Mode(factors={"R": 0.8, "live": 1.5, "wind": 0.7}, psi={"wind": 0.5}),
        "wind": Mode(factors={"R": 0.85, "live": 0.9, "wind": 1.4}, psi={"live": 0.6}),
    }
    case = Case(name="A", solution=2.0, beta=3.8, modes=modes)
    report = make.report([case], "design-values", parameter="z", target=3.8)
    assert "1.50 on live, 1.40 on wind and 0.80 on R" in report.texts("lead")[0]
    assert report.columns("Partial factors")["ψ, live leading"] == [None, 0.5, None]
    assert report.columns("Design values")["Factor on wind"] == [0.7, 1.4]


def test_a_calibration_shows_its_factors_and_each_group_before_and_after(make):
    before = Spread(beta_min=2.0, beta_mean=3.0, beta_max=4.0, beta_std=1.0)
    after = Spread(beta_min=3.4, beta_mean=3.5, beta_max=3.6, beta_std=0.1)
    groups = tuple(make.group(name, before=before, after=after, resistance_change=0.04) for name in "AB")
    cases = [
        replace(case, group=name, beta_before=4 - 2 * case.inputs["load_ratio"])
        for name in "AB"
        for case in make.grid(lambda load_ratio: 3.6 - load_ratio / 5, load_ratio=[0, 1])
    ]
    factors = {
        "factors_present": {"gamma_q": 1.4},
        "factors": {"gamma_q": 1.6123},
        "factors_rounded": {"gamma_q": 1.6},
    }
    report = make.report(
        cases, "calibration", target=3.5, groups=groups, before=before, after=after, **factors
    )
    assert report.texts("lead")[0].startswith("With γq = 1.60, β over the 4 cases lies between 3.40 and 3.60")
    assert report.texts("banner") == ["On target: the weighted mean β is 3.50 against a target of 3.50."]
    table = report.columns("Partial factors")
    assert [table[each] for each in ("Present", "Optimal", "Rounded")] == [[1.4], [1.6123], [1.6]]
    curves = report.curves("β against load ratio, under the present and the proposed factors")
    assert (curves["B, present"][1], curves["B, proposed"][1]) == ([4, 2], approx([3.6, 3.4]))
    assert report.facts["Required resistance, B"] == 0.04
    assert report.columns("Worst cases under the proposed factors")["β at present"][0] == 2


@pytest.mark.parametrize(("floor", "third"), [(None, "Near target"), (3.65, "Below target")])
def test_a_calibrated_case_just_under_the_target_is_near_it(make, floor, third):
    cases = [Case(name=str(beta), beta=beta) for beta in (3.9, 3.7, 3.6, 3.4)]
    after = Spread(beta_min=3.4, beta_mean=3.8, beta_max=3.9, beta_std=0.2)
    report = make.report(
        cases, "calibration", target=3.8, factors={"phi": 0.8}, after=after, beta_floor=floor
    )
    assert report.columns("Cases")["Verdict"] == ["Meets target", "Near target", third, "Below target"]
    assert make.report(cases, target=3.8).columns("Cases")["Verdict"][1] == "Below target"


def test_present_factors_that_differ_are_shown_for_each_group(make):
    after = Spread(beta_min=3.0, beta_mean=3.0, beta_max=3.0, beta_std=0.0)
    groups = tuple(make.group(name, factors_present={"phi": x}) for name, x in (("A", 0.9), ("B", 0.7)))
    cases = [Case(name="one", group=each.name, beta=3.0) for each in groups]
    factors = {"factors_present": {"phi": None}, "factors": {"phi": 0.8}}
    report = make.report(cases, "calibration", target=3.0, groups=groups, after=after, **factors)
    table = report.columns("Partial factors")
    assert (table["Present, A"], table["Present, B"]) == ([0.9], [0.7])


def test_a_calibration_with_a_failed_case_claims_nothing(make):
    report = make.report(
        [Case(name="A", status="failed")], "calibration", target=3.5, bounds={"phi": (0.5, 1)}
    )
    assert report.texts("lead")[0].startswith("No factors are proposed")
    assert report.texts("banner")[0].startswith("Incomplete")


def test_a_response_draws_its_histogram_beside_the_nominal_value(make):
    histogram = Histogram("resistance", 100.0, (90.0, 110.0, 130.0), (0.25, 0.75))
    case = Case(name="A", values={"resistance_mean": 115.0, "resistance_std": 11.5}, histogram=histogram)
    report = make.report([case], "response")
    chart = report.figures["Simulated resistance"]
    assert (max(chart.series[0].y), chart.levels[0].value, chart.levels[0].vertical) == (75, 100, True)
    assert (report.facts["Mean over nominal"], report.facts["CoV"]) == approx((1.15, 0.1))


def test_statistics_show_bias_cov_and_source(make):
    fy = Statistic(
        name="fy",
        distribution="lognormal",
        nominal=250,
        mean=275,
        std=27.5,
        bias=1.1,
        cov=0.1,
        source="Mill tests",
    )
    table = make.report([Case(name="A", beta=3)], groups=(make.group(variables=(fy,)),))
    columns = table.columns("Statistics of the variables")
    assert [columns[each][0] for each in ("Bias", "CoV", "Source")] == [
        approx(1.1),
        approx(0.1),
        "Mill tests",
    ]


KEYS = st.text(max_size=6)
LEAVES = st.text(max_size=8) | st.booleans() | st.integers(-9, 9) | st.floats(-1e9, 1e9)
TABLES = st.recursive(
    st.dictionaries(KEYS, LEAVES | st.lists(LEAVES, max_size=3), min_size=1, max_size=3),
    lambda inner: st.dictionaries(KEYS, inner | LEAVES | st.lists(inner, max_size=2), min_size=1, max_size=3),
    max_leaves=5,
)


@given(TABLES)
def test_the_recorded_study_reads_back_as_itself(study):
    assert tomllib.loads("\n".join(toml(study))) == study
