"""Variables, definitions and Python functions from end to end, against closed forms and quadrature."""

import math
from functools import partial

import numpy as np
import openturns as ot
import pytest
from scipy import integrate, special, stats

from calibrate import Space, check, inverse, reliability, response, sweep
from calibrate.running.checkpoint import fingerprint
from calibrate.space import Template
from members import Expression, InputError, SteelColumn
from members.input.formula import parse
from members.input.function import FunctionFailed

R = {"distribution": "normal", "mean": 10, "std": 1}
S = {"distribution": "normal", "mean": 5, "std": 1}
LOAD = {"distribution": "lognormal", "mean": 6, "std": 1.5, "shift": 2, "truncate": {"upper": 14}}
LOAD |= {"present": 0.05, "years": 10}


def margin(limit_state="R - S", load=S, resistance=R, **keywords):
    return Expression(limit_state=limit_state, variables={"R": resistance, "S": load}, **keywords)


def beta(member, method="form", **options):
    return reliability(member, method=method, **options).cases[0].beta


def exact(present=0.05, upper=14.0, count=5.0):
    variance = np.log1p((1.5 / 4) ** 2)
    load = stats.lognorm(np.sqrt(variance), 2, 4 * np.exp(-variance / 2))

    def failing(r):
        return stats.norm.pdf(r, 10) * (1 - (1 - present * (1 - load.cdf(r) / load.cdf(upper))) ** count)

    return -special.ndtri(integrate.quad(failing, 2, upper)[0])


@pytest.mark.parametrize("method", ["auto", "monte-carlo", "importance", "subset", "adaptive", "directional"])
def test_every_simulation_takes_a_shifted_cut_and_mostly_absent_maximum(method):
    samples = {"auto": None, "monte-carlo": 200_000, "directional": 1000}.get(method, 40_000)
    case = reliability(margin(load=LOAD), method=method, samples=samples).cases[0]
    assert case.beta == pytest.approx(exact(), abs=4 * case.beta_error + 0.005)


def test_openturns_samples_the_same_model():
    ot.RandomGenerator.SetSeed(1)
    failed = np.array(margin(load=LOAD).model().event.getSample(100_000))
    assert -special.ndtri(failed.mean()) == pytest.approx(exact(), abs=0.05)


def test_the_fields_vary_in_a_space_and_a_table(tmp_path):
    (tmp_path / "cases.csv").write_text("name,S.truncate.upper\ncut,11\nas stated,\n")
    space = Space({"S": {"present": [0.05, 1]}}, table=tmp_path / "cases.csv")
    cases = sweep(margin(load=LOAD), space).cases
    assert [case.beta for case in cases] == pytest.approx(
        [exact(present, upper) for upper in (11, 14) for present in (0.05, 1)], abs=0.03
    )
    assert cases[2].inputs == {"S.truncate.upper": 14, "S.present": 0.05}


def test_an_inverse_search_finds_the_proof_load_and_the_presence():
    constant = {"distribution": "constant", "mean": 8}
    found = inverse(margin(load=constant), "R.truncate.lower", [5, 7.999], target=3, method="form")
    pf = special.ndtr(-3)  # = (Φ(−2) − Φ(a)) / (1 − Φ(a))
    assert found.cases[0].solution == pytest.approx(
        10 + special.ndtri((special.ndtr(-2) - pf) / (1 - pf)), 1e-5
    )
    found = inverse(margin(load=LOAD), "S.present", [0, 0.1], target=3)
    assert exact(found.cases[0].solution) == pytest.approx(3, abs=0.03)


def test_the_results_say_all_that_was_done_to_a_variable():
    correlation = [{"between": ["S", "R"], "spearman": 0.5}]
    assert check(margin(load=LOAD)).groups[0].variables[1].source == (
        "Shifted by 2. Cut above 14. Present with probability 0.05. Maximum over 10 years, converted to 50 "
        "years. Stated with mean 6 and deviation 1.5. The study"
    )
    group = check(margin(correlation=correlation)).groups[0]
    assert group.variables[0].source == "The study"
    assert group.correlations == (("R", "S", pytest.approx(2 * math.sin(math.pi / 12))),)
    assert "Spearman's rank correlation 0.5" in group.assumptions[-1]


@pytest.mark.parametrize("spearman", [-1, 0.5])
def test_spearman_between_two_normals(spearman):
    member = margin(correlation=[{"between": ["R", "S"], "spearman": spearman}])
    assert beta(member) == pytest.approx(5 / math.sqrt(2 - 4 * math.sin(math.pi * spearman / 6)))


def test_a_definition_stays_random_and_is_nominal_in_a_design_equation():
    member = margin("M - S", define={"r": "R/2", "M": "z*r"}, design={"z": "2*S/r"})
    assert member.check().values == {"z": 2}
    assert beta(member) == pytest.approx(5 / math.sqrt(2))
    assert not member.check().warnings


def test_a_variable_frozen_by_design_is_pointed_to_define():
    (warning,) = margin("M - S", design={"M": "R"}).check().warnings
    assert warning.startswith("R is random") and "define" in warning
    assert not margin("M - S", design={"M": "R"}, resistance=R | {"std": 0}).check().warnings


def test_define_and_the_names_of_functions_may_still_name_numbers():
    member = margin("define*R - erf*S + sign(floor)", define=1, erf=1, floor=0)
    assert beta(member) == pytest.approx(5 / math.sqrt(2))
    awaited = Template(Expression, {"limit_state": "define*R - S", "variables": {"R": R, "S": S}})
    assert sweep(awaited, {"define": [1]}, method="form").cases[0].beta == pytest.approx(5 / math.sqrt(2))


@pytest.mark.parametrize(
    ("keywords", "says"),
    [
        ({"define": "R"}, "define: each definition needs a name"),
        ({"define": {"a": "b", "b": "R"}}, "define.a: 'b' is not worked out yet"),
        ({"define": {"a": "a"}}, "define.a: 'a' is not worked out yet"),
        ({"define": {"a": "z"}, "design": {"z": "a"}}, "design.z: 'z' is not worked out yet"),
        ({"define": {"R": "S"}}, "define.R: 'R' is already a variable"),
        ({"define": {"ok": "R > S"}, "limit_state": "ok"}, "a comparison is not a margin"),
        ({"limit_state": {f"m{n}": "(" for n in range(201)}}, "201 modes are past the limit of 200"),
        ({"limit_state": lambda R, T: R}, "limit_state: 'T' is not defined"),
        ({"limit_state": lambda *x: 0}, "by name"),
        ({"correlation": [{"between": ["R", "S"]}]}, "Give pearson or spearman"),
        ({"correlation": [{"between": ["R", "S"], "pearson": 0, "spearman": 0}]}, "conflicts"),
    ],
)
def test_mistakes_are_refused(keywords, says):
    with pytest.raises(InputError, match=says):
        margin(**keywords)


@pytest.mark.parametrize(
    "name", ["asin", "acos", "atan", "sinh", "cosh", "tanh", "log1p", "expm1", "floor", "ceil", "erf"]
)
def test_the_further_functions_are_those_of_python(name):
    assert parse(f"{name}(x)")({"x": -0.3}) == pytest.approx(getattr(math, name)(-0.3))


def test_sign_and_atan2():
    assert parse("sign(x)*atan2(x, -1)")({"x": -0.3}) == pytest.approx(-math.atan2(-0.3, -1))


def in_place(R, S):
    R -= S
    return R


@pytest.mark.parametrize(
    "function",
    [
        lambda R, S: R - S,
        lambda S, R, k=1.0: math.fsum([k * R, -S]),
        lambda R, S: np.min([R, R + 1]) - S,  # runs on arrays, but mixes the points up
        lambda R, S: np.stack([R, S], axis=1) @ [1, -1],
        lambda **x: x["R"] - x["S"],
        in_place,
    ],
)
def test_a_python_function_on_arrays_or_on_single_numbers(function):
    cases = sweep(margin(function), {"R.mean": [9, 10]}, method="form").cases
    assert [case.beta for case in cases] == pytest.approx(np.array([4, 5]) / math.sqrt(2))
    assert {case.status for case in cases} == {"ok"}


@pytest.mark.parametrize(
    ("function", "says"),
    [
        (
            lambda R, S: math.log(S - R),
            "At R = 10, S = 5, the Python function lambda.* ValueError: math domain",
        ),
        (lambda R, S: R > S, "Return a margin"),
        (lambda R, S: None, "returned None"),
    ],
)
def test_a_function_that_gives_no_margin_says_where_and_why(function, says):
    with pytest.raises(FunctionFailed, match=says):
        margin(function).predict()


def test_a_fingerprint_tells_functions_and_distributions_apart():
    def scaled(k):
        return lambda R, S: k * R - S

    def members():
        functions = (scaled(1), scaled(2), lambda R, S: R - S, lambda R, S: R + S, partial(in_place))
        return [*map(margin, functions), margin(load=ot.Normal(5, 1)), margin(load=ot.Normal(5, 1 + 1e-9))]

    first = list(map(fingerprint, members()))
    assert len(set(first)) == len(first)
    assert first == list(map(fingerprint, members()))


def test_openturns_distributions_stand_for_variables():
    assert beta(margin(load=ot.Normal(5, 1), resistance=ot.Normal(10, 1))) == pytest.approx(5 / math.sqrt(2))
    constant = {"distribution": "constant", "mean": 50}
    for load in (ot.Student(1, 0, 0.1), ot.Poisson(30)):  # one has no moments, the other no density
        pf = load.computeComplementaryCDF(49.5)
        assert beta(margin("R - 0.5 - S", load, constant), "auto") == pytest.approx(
            -special.ndtri(pf), abs=0.02
        )
    column = SteelColumn(**SteelColumn.EXAMPLE)
    own = SteelColumn(**SteelColumn.EXAMPLE, variables={"fy": column.marginals()["fy"].to_openturns()})
    assert beta(own) == pytest.approx(beta(column), abs=1e-5)


@pytest.mark.parametrize(
    ("given", "key", "says"),
    [
        ({"variables": {"R": R, "S": {"distribution": "normal", "mean": 5, "cov": "x"}}}, "S.cov", "S.cov: "),
        ({"variables": {"R": R, "S": S | {"std": -1}}}, "S.cov", "variables.S.std: -1 is out of range"),
        (
            {"variables": {"R": R, "S": S | {"truncate": {"lower": True}}}},
            "S.truncate.lower",
            "truncate.lower",
        ),
        ({"factors": {"phi": "x"}}, "phi", "factors.phi: "),
        ({"a": "x"}, "a", "^a: "),
    ],
)
def test_a_bad_value_is_refused_though_a_table_replaces_it(tmp_path, given, key, says):
    (tmp_path / "cases.csv").write_text(f"name,{key}\nA,0.1\n")
    template = Template(Expression, {"limit_state": "R - S", "variables": {"R": R, "S": S}} | given)
    with pytest.raises(InputError, match=says):
        check(template, Space(table=tmp_path / "cases.csv"))
    with pytest.raises(InputError, match=says):
        inverse(template, key, [0.1, 0.2], target=3)


def test_zero_may_hold_the_place_of_a_parameter():
    assert check(Template(SteelColumn, SteelColumn.EXAMPLE | {"length": 0}), {"length": [3000]}).cases


@pytest.mark.parametrize("method", ["form", "sorm", "auto"])
def test_a_method_that_cannot_follow_an_absent_load_says_so(method):
    absent, there = sweep(margin(), {"S.present": [0.6, 1]}, method=method).cases
    assert ("S is sometimes absent" in absent.message) == (method != "auto")
    assert there.status == "ok"


def brittle(R, S, k):
    if np.any(k == 2):
        raise RuntimeError("the mesh did not converge")
    return k * R - S


@pytest.mark.parametrize("analysis", [sweep, partial(sweep, method="form"), response])
def test_an_exception_in_a_function_fails_its_own_case_alone(analysis):
    cases = analysis(margin(brittle, k=1), {"k": [1, 2, 0.9]}).cases
    assert [case.status for case in cases] == ["ok", "failed", "ok"]
    assert "RuntimeError: the mesh did not converge" in cases[1].message


def test_its_message_survives_openturns():
    def batched(R, S):
        calls.append(np.size(R))
        if 2000 in calls:  # from the first level of subset simulation on
            raise RuntimeError("out of licences")
        return R - S

    calls = []
    (case,) = reliability(margin(batched), method="subset").cases
    assert (case.status, case.message[-30:]) == ("failed", "RuntimeError: out of licences.")
