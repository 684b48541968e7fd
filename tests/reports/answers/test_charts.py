"""Which charts a design space gets. β is a made-up linear function, so each point is known."""

from dataclasses import replace

from pytest import approx

from reports.parts import verdicts
from reports.records.results import Case, Mode
from reports.render.document import value_of


def test_one_key_gives_a_curve_in_order_with_the_target_line(make):
    report = make.report(make.grid(lambda time: 5 - time / 30, time=[60, 0, 30]), target=3.5)
    chart = report.figures["β against time"]
    assert report.curves("β against time") == {"β": ([0, 30, 60], [5, 4, 3])}
    assert (chart.x_title, [(x.value, x.follows) for x in chart.levels]) == ("Time [min]", [(3.5, "target")])


def test_two_keys_give_a_family_and_a_heat_map(make):
    report = make.report(make.grid(lambda time, b: b - time / 30, time=[0, 30, 60], b=[4, 5, 6, 7]))
    assert report.curves("β against time")["b = 5"] == ([0, 30, 60], [5, 4, 3])
    heat = report.figures["β by time and b"]
    assert (heat.x, heat.y, [*map(value_of, heat.values[3])]) == ([0, 30, 60], [4, 5, 6, 7], [7, 6, 5])


def test_three_keys_give_an_envelope_and_a_family_through_the_middle_for_each(make):
    cases = make.grid(lambda time, b, h: b + 10 * h - time, time=[0, 1, 2], b=[1, 2, 3], h=[1, 2, 3])
    report = make.report(cases)
    whole = report.curves("β against time")
    assert [whole[each][1][0] for each in ("Least", "Weighted mean", "Greatest")] == [11, 22, 33]
    assert report.curves("β against time, by b")["b = 3"][1] == [23, 22, 21]
    assert report.figures["β against time, by b"].note == "At h = 2."
    assert report.curves("β against time, by h")["h = 1"][1] == [12, 11, 10]


def test_a_table_that_varies_one_thing_at_a_time_gives_a_family_for_each(make):
    rows = [(0, 0)] + [(b, 0) for b in range(1, 6)] + [(0, h) for h in range(1, 6)]
    cases = [
        x for b, h in rows for x in make.grid(lambda b, h, time: b + h - time, b=[b], h=[h], time=[0, 1])
    ]
    family = make.report(cases).curves("β against time, by h")
    assert list(family) == [f"h = {h}" for h in range(6)]
    assert family["h = 4"][1] == [4, 3]


def test_the_labels_of_a_table_give_families_of_means(make):
    cases = make.grid(lambda b, time: b / 2 - time, b=range(10), time=[0, 1])
    cases = [
        replace(x, inputs=x.inputs | {"h": -x.inputs["b"]}, labels={"kind": "AB"[x.inputs["b"] // 5]})
        for x in cases
    ]
    assert make.report(cases).curves("β against time, by kind") == {
        "A": ([0, 1], [1, 0]),
        "B": ([0, 1], [3.5, 2.5]),
    }


def test_a_schedule_gets_a_bar_for_each_row(make):
    cases = [Case(name=f"V{n}", inputs={"span": n, "Mg": n * n}, beta=n) for n in (3, 1, 2)]
    bars = make.report(cases).figures["β by case"]
    assert (bars.categories, bars.series) == (["V3", "V1", "V2"], {"β": [3, 1, 2]})


def test_bounds_and_very_high_indices_are_marked_and_a_failed_case_leaves_a_gap(make):
    high, bound, failed, low = make.grid(lambda time: 30 - 9 * time, time=[0, 1, 2, 3])
    cases = [
        high,
        replace(bound, beta=None, beta_bound=4.2),
        replace(failed, beta=None, status="failed"),
        low,
    ]
    curves = make.report(cases).curves("β against time")
    assert curves == {"β": ([0, 1, 2, 3], [None, None, None, 3]), "β is higher still": ([0, 1], [8, 4.2])}


def test_the_bars_by_group_own_up_to_a_bound(make):
    first, second = make.grid(lambda time: 4 - time, time=[0, 1])
    for changes, note in (({}, ""), ({"beta": None, "beta_bound": 4.2}, "A bound counts as its value.")):
        cases = [replace(first, group="A", **changes), replace(second, group="B")]
        assert make.report(cases).figures["β by group"].note == note


def test_sensitivities_modes_and_shares_follow_the_swept_key(make):
    cases = [
        replace(
            case,
            alpha={"fy": 1 - t, "cover": t, "b": 0.001},
            modes={"tie": Mode(beta=4.0), "strut": Mode(beta=3 + 2 * t)},
            values={"ductile_share": t, "strut_share": 1 - t},
        )
        for t, case in enumerate(make.grid(lambda time: 3 + time, time=[0, 1]))
    ]
    report = make.report(cases)
    assert report.curves("Sensitivities against time") == {"fy": ([0, 1], [1, 0]), "Cover": ([0, 1], [0, 1])}
    assert report.curves("β by mode against time")["Strut"][1] == [3, 5]
    assert report.curves("Shares of failure against time")["Strut share"][1] == [1, 0]
    assert report.columns("Cases")["β, tie"] == [4, 4]


def test_a_large_space_is_summarised_and_says_so(make, monkeypatch):
    monkeypatch.setattr(verdicts, "MOST_LISTED", 100)
    report = make.report(
        make.grid(lambda time, b: 6 - time / 100 + b, time=range(300), b=range(30)), target=5
    )
    assert all(len(x) <= 200 for x, _ in report.curves("β against time").values())
    assert "8 of 30" in report.figures["β against time"].note
    assert "too large" in report.figures["β by b and time"].note
    assert "holds the worst 100" in report.tables["Cases"].note
    assert sorted(report.columns("Cases")["β"]) == approx([3.01 + n / 100 for n in range(100)])
    assert report.texts("banner") == ["Target missed: at least 100 of 9000 cases are below β = 5.00."]
    assert report.facts["Cases below the target"] == 199 + 99


def test_many_groups_get_one_chart_each_and_the_worst_gets_all(make):
    cases = [
        replace(case, group=f"G{n}", importance={"fy": 1.0})
        for n in range(5)
        for case in make.grid(lambda time, n=n: abs(n - 3) - time, time=[0, 1])
    ]
    titles = list(make.report(cases, groups=tuple(make.group(f"G{n}") for n in range(5))).figures)
    assert titles[:5] == [f"G{n}: β against time" for n in range(5)]
    assert [each for each in titles if "drives" in each] == ["G3: what drives the risk of failure"]
