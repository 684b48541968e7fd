"""The figures of docs/validation/eurocode.md, which credits each."""

import re
from dataclasses import replace

import pytest

import calibrate
from calibrate import Group, Template
from calibrate.cli import main
from calibrate.cli.examples import bundled
from calibrate.data import annex_d
from calibrate.study import Study
from calibrate.targets import Target
from members import Expression


@pytest.fixture(scope="module")
def eurocode():
    return Study.load(bundled()["eurocode"])


@pytest.fixture(scope="module")
def calibrated(eurocode):
    return replace(eurocode, scenarios={}).run()


def test_the_eurocodes_as_they_stand(eurocode, calibrated):
    others = [calibrate.sweep(eurocode.scenarios[x].groups, method="form") for x in ("6.10a and b", "8.14")]
    assert len(calibrated.cases) == 810
    assert calibrated.before.beta_mean == pytest.approx(3.7415, abs=5e-4)
    assert [each.summary.beta_mean for each in others] == pytest.approx([3.44, 3.38], abs=0.006)
    assert calibrated.before.beta_std == pytest.approx(0.431, abs=1e-3)  # by two separate calculations
    assert [each.warnings for each in (calibrated, *others)] == [(), (), ()]


def test_the_optimal_factors_of_the_eurocodes(calibrated):
    assert calibrated.factors == pytest.approx({"gamma_G": 1.2156, "gamma_Q": 1.7497}, abs=1e-3)


@pytest.mark.slow
def test_the_optimal_factors_by_sorm(eurocode):
    found = replace(eurocode, scenarios={}).run(method="sorm").factors
    assert found == pytest.approx({"gamma_G": 1.228, "gamma_Q": 1.761}, abs=2e-3)


def test_the_factors_for_belarus():
    def variable(family, cov, **more):
        return {"distribution": family, "cov": cov, **({"nominal": 1} if "mean" not in more else {}), **more}

    shared = {
        "R": variable("lognormal", 0.065, fractile=0.02),
        "KR": variable("lognormal", 0.075, mean=1),
        "KE": variable("lognormal", 0.1, mean=1),
        "G": variable("normal", 0.085, mean=1),
    }
    climatic = [5, 10, 10, 10, 10, 15, 20, 15, 5]
    loads = {
        "snow": (0.55, 0.98, 1, 1, 0.15, climatic),
        "imposed": (1.1, 0.995, 5, 1, 0.1, [0, 1.4, 26.4, 72.2, 0, 0, 0, 0, 0]),
        "wind": (0.4, 0.98, 1, 0.8, 0.3, climatic),
    }
    groups = []
    for name, (cov, fractile, years, bias, model_cov, weights) in loads.items():
        own = {
            "Q": variable("gumbel", cov, fractile=fractile, years=years),
            "C": variable("normal", model_cov, bias=bias),
        }
        given = {
            "limit_state": "z*KR*R - KE*((1-chi)*G + chi*C*Q)",
            "design": {"z": "gamma_G*(1-chi) + gamma_Q*chi"},
            "variables": shared | own,
        }
        space = {"chi": {"from": 0.1, "to": 0.9, "count": 9, "weights": weights}}
        groups.append(Group(Template(Expression, given), space, name))
    free = {"gamma_G": (0.8, 3.2), "gamma_Q": {"between": (0.8, 3.2), "by": "group"}}
    found = calibrate.calibrate_factors(groups, free, target=3.8, method="form").factors
    assert list(found.values()) == pytest.approx([1.3792, 2.8366, 1.824, 2.5327], abs=0.005)


def test_the_resistance_factor_of_nchrp_651():
    statistics = {"R": (1.41, 0.4), "D": (1.05, 0.1), "L": (1.15, 0.2)}
    member = Expression(
        limit_state="z*R - 2*D - L",
        design={"z": "(1.25*2*D + 1.75*L)/(phi*R)"},
        factors={"phi": 0.5},
        variables={
            name: {"distribution": "lognormal", "nominal": 1, "bias": bias, "cov": cov}
            for name, (bias, cov) in statistics.items()
        },
    )
    assert calibrate.inverse(member, "phi", (0.3, 0.9), target=3).case.solution == pytest.approx(
        0.522, abs=0.005
    )


def test_the_pile_of_least_cost():
    statistics = {
        "tip": ("normal", 1.12, 0.32), "shaft": ("normal", 1.1, 0.2), "N1": ("lognormal", 40, 0.3),
        "N2": ("lognormal", 60, 0.2), "G": ("gumbel", 4e5, 0.1), "Q": ("gumbel", 5e5, 0.35),
    }  # fmt: skip
    resistance = "tip*pi/4*d**2*0.05*N2 + shaft*pi*d*0.4*(50*N1 + 0.005*N2*(h - 5000))"
    pile = Expression(
        limit_state=f"{resistance} - G - 25e-6*pi/4*d**2*h - Q",
        variables={
            name: dict(zip(("distribution", "mean", "cov"), x, strict=True)) for name, x in statistics.items()
        },
        d=700,
        h=6000,
        years=1,
    )
    costs = {"failure": 1e6, "demolition": 1e5, "interest": 0.03, "obsolescence": 0.02}
    costs["life_safety"] = {"value": 32.1e6, "fatalities": 5, "interest": 0.025}
    case = calibrate.least_cost(
        pile, "h", (5000, 14000), construction="5e4 + 1e-5*pi/4*d**2*h", method="form", **costs
    ).case
    assert (case.solution, case.values["life_safety_limit"]) == pytest.approx((5801, 12233), rel=0.006)
    assert case.values["expected_cost"] == pytest.approx(193677, abs=100)


def test_the_tables_of_annex_d_follow_their_formula():
    """The one exception, kd,n of 3 tests with no known CoV, has no entry."""
    for count, cov in [*((n, 0.1) for n in (1, 3, 5, 10, 30)), (5, None), (10, None), (30, None)]:
        found = annex_d.assess(range(100, 100 + count), cov)
        for each in (found.characteristic, found.design):
            assert each.k == pytest.approx(each.k_formula, abs=0.02)
    assert annex_d.assess([9, 10]) is None


@pytest.mark.parametrize(
    ("values", "more", "rows"),
    [
        # m = 100 and s = 10: 100 − 3.37·10, and exp(4.6018 − 3.37·0.10038)
        ("90\n100\n110", [], [r"3\.37 +66\.3 +71\.06", r"– +– +–", "Student's t gives 25.78"]),
        # 100·(1 − 2.31·0.1) and 100·(1 − 4.36·0.1), and the same with sy = 0.09975
        ("100", ["--known-cov", "0.1"], [r"2\.31 +76\.9 +79\.42", r"4\.36 +56\.4 +64\.73", "gives 2.33"]),
    ],
)
def test_a_fit_gives_the_values_of_annex_d(tmp_path, capsys, values, more, rows):
    (tmp_path / "tests.csv").write_text(f"force\n{values}")
    with pytest.raises(SystemExit, match="0"):
        main(["fit", str(tmp_path / "tests.csv"), "--column", "force", *more, *["--no-report"] * (not more)])
    said = capsys.readouterr().out
    assert [row for row in rows if not re.search(row, said)] == []


def test_consequence_classes_and_iso_2394():
    assert [Target.of({"rule": "EN 1990", "class": f"CC{n}"}).value for n in (1, 2, 3)] == [3.3, 3.8, 4.3]
    annual = Target.of({"rule": "ISO 2394:2015", "cost": "normal", "consequence": "moderate"})
    assert (annual.value, annual.years, "lifetime" in annual.rule) == (4.2, 1, False)
    assert Target.of({"rule": "ISO 2394", "cost": "moderate", "consequence": "moderate"}).value == 3.1
