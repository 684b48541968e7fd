"""The change in material. With two lognormals, the margin that a β needs has a closed form."""

import numpy as np
import pytest

from calibrate import calibrate_factors, compare, sweep
from calibrate.space import Group
from members import Expression, SteelBeam
from members.input.errors import InputError

LOGNORMAL = {"distribution": "lognormal", "mean": 1, "cov": 0.15}
RATIO = np.exp(3.8 * np.sqrt(2 * np.log1p(0.15**2))) / 1.5
"""The factor that gives β = 3.8, over the present one."""


def member(limit_state, gamma=1.5, **design):
    variables = {"R": LOGNORMAL, "Q": LOGNORMAL}
    return Expression(limit_state=limit_state, design=design, variables=variables, factors={"gamma": gamma})


def calibrated(subject, **keywords):
    return calibrate_factors(subject, {"gamma": (1, 4)}, target=3.8, method="form", **keywords)


@pytest.mark.parametrize(
    "subject",
    [
        member("z*R - Q", z="gamma"),
        member("R - S*Q", S="R/gamma"),
        member("z*R - Q", Rd="R/gamma", z="Q/Rd"),
        member("z*R - Q", Sd="gamma*Q", z="Sd/R"),
        member({"idle": "50*R - Q", "load": "R - S*Q"}, S="R/gamma"),
    ],
)
def test_material_rises_with_beta_however_the_design_is_written(subject):
    assert calibrated(subject).resistance_change == pytest.approx(RATIO - 1, abs=1e-3)


def test_a_scenario_with_a_smaller_allowed_load_asks_for_more():
    stricter = {"subject": member("R - S*Q", 1.8, S="R/gamma")}
    results = compare(sweep, member("R - S*Q", S="R/gamma"), {"stricter": stricter}, method="form")
    assert results.scenarios[0].resistance_change == pytest.approx(0.2)


def test_a_study_may_give_its_own_measure_to_the_groups_that_have_its_names():
    groups = [Group(member("h**2*R - Q", W="gamma", h="sqrt(W)")), Group(member("z*R - Q", z="gamma"))]
    changes = [each.resistance_change for each in calibrated(groups, material="h").groups]
    assert changes == pytest.approx([np.sqrt(RATIO) - 1, RATIO - 1], abs=1e-3)


def test_scenarios_are_compared_by_that_measure():
    """Both end at the same design, whatever factor they start from."""
    other = {"other": {"subject": member("h**2*R - Q", 2.0, W="gamma", h="sqrt(W)")}}
    keywords = {"factors": {"gamma": (1, 4)}, "target": 3.8, "method": "form", "material": "h"}
    results = compare(calibrate_factors, member("h**2*R - Q", W="gamma", h="sqrt(W)"), other, **keywords)
    assert results.scenarios[0].resistance_change == pytest.approx(np.sqrt(RATIO) - 1, abs=1e-3)
    unlike = {"unlike": {"material": "W"}}
    results = compare(calibrate_factors, other["other"]["subject"], unlike, **keywords)
    assert results.scenarios[0].resistance_change is None


@pytest.mark.parametrize(
    ("subject", "cause"),
    [
        (member("gamma*R - Q"), "No design equation"),
        (member("z*R - Q", b="2", z="gamma"), "b does not follow β"),
        (member("(z + 2)*R - Q", z="gamma - 2"), "changes its sign"),
    ],
)
def test_the_report_says_why_there_is_no_figure(subject, cause):
    results = calibrated(subject)
    note = results.presentation.answer(results).facts[-1].note
    assert results.resistance_change is None
    assert cause in note and "material =" in note


@pytest.mark.parametrize(
    ("material", "error"),
    [("zz", "'zz' is not defined"), ("z *", ""), ("-z", "above zero"), (2, "a formula")],
)
def test_a_bad_measure_is_refused(material, error):
    with pytest.raises(InputError, match=f"calibration.material.*{error}"):
        calibrated(member("z*R - Q", z="gamma"), material=material)


def test_a_built_in_member_keeps_its_own_measure():
    with pytest.raises(InputError, match="of type expression"):
        calibrate_factors(SteelBeam(**SteelBeam.EXAMPLE), {"gamma_q": (1, 2)}, target=3, material="fy")
