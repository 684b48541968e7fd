import pickle

import numpy as np
import pytest
from scipy import stats

from members import Expression, InputError
from members.records.stack import stack, stackable, take
from tests.judge import form_beta

NORMAL = {"distribution": "normal", "std": 1}
R_S = {"limit_state": "R - S", "variables": {"R": NORMAL | {"mean": 10}, "S": NORMAL | {"mean": 4}}}


def designed(**changes):
    return Expression(**Expression.EXAMPLE | changes)


def test_openturns_form_gives_the_closed_form_of_a_linear_margin():
    model = Expression(**R_S | {"limit_state": "R - S - load"}, load=1.5).model()
    assert form_beta(model.event) == pytest.approx(4.5 / np.sqrt(2), abs=1e-5)


def test_design_equations_see_nominal_values_and_earlier_equations():
    member = designed(design={"demand": "gamma_g*G*(1-a) + gamma_q*Q*a", "z": "demand/(phi*R)"})
    assert member.check().values == pytest.approx({"demand": 1.425, "z": 1.425 / 0.9})
    assert member.required_resistance() == pytest.approx(1.425)
    assert member.limit_states({"R": 1.8, "G": 1.0, "Q": 3.0}) == pytest.approx({"g": 2.85 - 2})


def test_the_nominal_value_is_as_given_or_the_fractile_or_the_mean():
    variables = {
        "A": NORMAL | {"nominal": 5, "bias": 1.2},
        "B": NORMAL | {"mean": 5, "fractile": 0.05, "point_in_time": {"std": 2}},
        "C": NORMAL | {"mean": 7},
        "D": NORMAL | {"nominal": 5, "fractile": 0.05},
    }
    member, k = Expression(limit_state="A + B + C + D", variables=variables), stats.norm.ppf(0.95)
    assert member.nominal() == pytest.approx({"A": 5, "B": 5 - k, "C": 7, "D": 5})
    assert [each.mean for each in member.marginals("C").values()] == pytest.approx([6, 5, 7, 5 + k])
    assert member.marginals("C")["B"].std == 2


def test_named_modes_and_the_response():
    modes = R_S | {"limit_state": {"bending": "R - S", "shear": "2*R - 5*S"}}
    assert Expression(**modes).limit_states({"R": 3, "S": 1}) == {"bending": 2, "shear": 1}
    assert Expression(**modes).respond({"R": 3, "S": 1}) == {"g": 1}
    measured = Expression(**modes, resistance="2*R")
    assert measured.respond({"R": 3, "S": 1}) == {"resistance": 6}
    assert measured.predict() == measured.check().values["nominal_resistance"] == 20


def test_a_stack_and_a_varied_member_give_what_single_cases_give():
    cases = [designed(a=a) for a in (0.1, 0.5, 0.9)]
    assert stackable(cases) == [[0, 1, 2]]
    stacked = pickle.loads(pickle.dumps(stack(cases)))
    varied = cases[0].varied({"a": np.array([0.1, 0.5, 0.9])})
    assert (
        stacked.cautioned_design().by_case(3)
        == varied.cautioned_design().by_case(3)
        == [case.check() for case in cases]
    )
    assert take(stacked, 2).a == 0.9


def test_varying_a_factor_or_a_statistic_designs_the_member_again():
    member = designed()
    z = member.check().values["z"]
    assert member.varied({"phi": 0.45, "R.nominal": 4.0}).check().values["z"] == pytest.approx(z / 2)


def test_it_can_be_built_again_from_what_was_given():
    member = designed(resistance="z*R", numbers=2, equations=3, check=4, code=5)
    assert Expression(**member.given()) == member
    assert member.check().warnings == ("No formula uses numbers, equations, check, code.",)


def test_names_that_only_a_formula_mentions_can_be_supplied_later():
    partial = R_S | {"limit_state": "z*R - gamma_s*S - k - resistance", "k": 1}
    numeric = [name for name, each in Expression.parameters(partial).items() if each.numeric]
    assert sorted(numeric) == ["k", "resistance", "z"]
    assert Expression.factor_names(partial) == ["gamma_s"]
    member = Expression(**partial, z=2, resistance=3, factors={"gamma_s": 1.5})
    assert member.predict() == 20 - 6 - 1 - 3


def test_two_hundred_variables_is_the_limit():
    def summed(count):
        variables = {f"x{i}": NORMAL | {"mean": 1} for i in range(count)}
        return Expression(limit_state=" + ".join(variables), variables=variables)

    assert summed(200).predict() == 200
    with pytest.raises(InputError, match="limit of 200"):
        summed(201)


def test_a_design_equation_with_no_answer_is_reported():
    found = designed(design={"z": "sqrt(-phi*gamma_g*gamma_q)"}).check()
    assert found.values == {"z": None}
    assert found.warnings == ("The design equation for z gives no finite number.",)


@pytest.mark.parametrize(
    ("changes", "key", "says"),
    [
        ({"limit_state": "r - S"}, "limit_state", "Did you mean 'R'"),
        ({"limit_state": {"shear": "R - T"}}, "limit_state.shear", "'T' is not defined"),
        ({"limit_state": {"shear": "R^2"}}, "limit_state.shear", "x**2"),
        ({"limit_state": {"shear": {"web": "R"}}}, "limit_state.shear", "not a formula"),
        ({"limit_state": "R < S"}, "limit_state", "not a margin"),
        ({"limit_state": ["R - S"]}, "limit_state", "not a formula"),
        ({"limit_state": {}}, "limit_state", "empty"),
        ({"limit_state": None}, "limit_state", "missing"),
        ({"limit_sate": "R - S"}, "limit_sate", "Did you mean 'limit_state'"),
        ({"design": "S/R"}, "design", "needs a name"),
        ({"design": {"y": "2*z", "z": "S"}}, "design.y", "only those before"),
        ({"design": {"z": "z + 1"}}, "design.z", "only those before"),
        ({"design": {"z": "S"}, "z": 2}, "z", "already a design equation"),
        ({"resistance": "2*T"}, "resistance", "'T' is not defined"),
        ({"R": 2}, "R", "already a variable"),
        ({"pi": 3}, "pi", "already a constant"),
        ({"factors": {"S": 1}}, "factors.S", "already a variable"),
        ({"f y": 1}, "f y", "cannot spell"),
        ({"a": float("nan")}, "a", "finite number"),
        ({"a": True}, "a", "finite number"),
        ({"variables": {}}, "variables", "none"),
        ({"variables": {"R": {"mean": 1}, "S": NORMAL}}, "variables.R.distribution", "missing"),
    ],
)
def test_mistakes_name_their_key(changes, key, says):
    with pytest.raises(InputError) as refusal:
        Expression(**R_S | changes).check()
    assert refusal.value.key == key
    assert says in refusal.value.problem
