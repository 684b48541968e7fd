"""Published figures are those of N. A. O. Souto (2015), master's dissertation, UFAL."""

import pickle

import numpy as np
import openturns as ot
import pytest
from scipy.stats import norm

from members import InputError, SteelColumn
from members.records.stack import stack, stackable, take
from tests.judge import form_beta

COLD, NBR, EN, AISC = "NBR 8800:2008", "NBR 14323:2013", "EN 1993-1-2:2005", "AISC 360-05"
SOUTO = {
    "code": NBR, "section": "CS 350x175", "length": 3000, "torsional_buckling": False,
    "fy": 250, "E": 205_000, "dead": 1200, "live": 2000,
}  # fmt: skip
AT_THE_LIMIT = {"length": None, "dead": None, "live": None, "slenderness": 80, "load_ratio": 0.5}
SPRAYED = {
    "protection_thickness": 12, "protection_conductivity": 0.12,
    "protection_density": 300, "protection_specific_heat": 1200,
}  # fmt: skip


def column(**changes):
    return SteelColumn(**SOUTO | changes)


def values(**changes):
    return column(**changes).check().values


def test_the_worked_example_of_section_6_3_1():
    assert values(code=COLD)["resistance"] == pytest.approx(4782.26, abs=0.01)
    hot = values(temperature=500, factors={"gamma_g_fire": 1.1})
    assert hot["critical_temperature"] == pytest.approx(623.77, abs=0.03)


@pytest.mark.parametrize(
    ("code", "published"), [(NBR, [5109.05, 3985.06, 1175.08]), (EN, [5305.44, 4023.87, 1140.53])]
)
def test_the_heb_500_of_tables_3_3_and_3_4(code, published):
    plates = {"d": 500, "bf": 300, "tw": 14.5, "tf": 28, "fabrication": "rolled"}
    given = {"code": code, "section": plates, "length": 2000, "fy": 275, "E": 210_000}
    found = [values(**given, temperature=T)["resistance"] for T in (20, 500, 700)]
    assert found == pytest.approx(published, rel=1e-4)


def test_the_slender_plates_of_table_3_4_come_out_under_one_percent_higher():
    found = [values(section="CS 500x172", temperature=T)["resistance"] for T in (20, 400, 600)]
    assert np.divide(found, [4359.47, 2833.66, 1307.84]) == pytest.approx(1.007, abs=0.001)


def test_the_critical_temperatures_of_table_6_2():
    given = {"section": "CS 300x76", "temperature": "critical", "factors": {"gamma_g_fire": 1.1}}
    columns = stack([column(**AT_THE_LIMIT | given | {"slenderness": s}) for s in range(20, 201, 20)])
    published = [596.47, 576.77, 554.65, 531.67, 514.10, 508.12, 516.90, 528.80, 537.21, 543.46]
    assert columns.heated.critical_temperature == pytest.approx(published, abs=0.02)
    assert all(case.passed for case in columns.cautioned_design().by_case(10))


def test_a_column_designed_at_the_limit_uses_all_its_resistance():
    found = column(**AT_THE_LIMIT | {"load_ratio": 0.3}, code=COLD, factors={"gamma_q": 2}).check()
    dead, live = found.values["dead"], found.values["live"]
    assert live / (dead + live) == pytest.approx(0.3)
    assert 1.35 * dead + 2 * live == pytest.approx(found.values["resistance"])
    assert found.passed


@pytest.mark.parametrize(("code", "demand", "phi"), [(NBR, 1860, 1), (EN, 1800, 1), (AISC, 2440, 0.9)])
def test_each_code_has_its_own_factors(code, demand, phi):
    found = column(code=code, temperature=500).check()
    assert found.checks[0].demand == pytest.approx(demand)
    assert found.checks[0].capacity == pytest.approx(phi * found.values["nominal_resistance"])


def test_the_slenderness_limit_is_that_of_the_brazilian_codes():
    checks = {code: column(code=code, length=20_000, temperature=20).check().checks for code in (COLD, EN)}
    assert (checks[COLD][1].name, checks[COLD][1].passed) == ("Slenderness", False)
    assert [check.name for check in checks[EN]] == ["Compression"]


def test_at_the_critical_time_the_steel_is_at_the_critical_temperature():
    found = values(time="critical")
    assert found["temperature"] == pytest.approx(found["critical_temperature"])
    assert values(time=found["critical_time"])["temperature"] == pytest.approx(found["temperature"])


def test_protection_gives_an_office_column_its_required_time():
    office = {"occupancy": "office", "building_height": "20 m"}
    bare, sprayed = column(**office).check(), column(**office, **SPRAYED).check()
    assert bare.values["required_time"] == 60
    assert bare.values["temperature"] == values(time=60)["temperature"]
    assert [check.passed for check in bare.checks] == [False, True, False]
    assert sprayed.passed


def test_a_column_too_weak_to_have_a_critical_temperature_says_so():
    found = column(dead=6000, temperature="critical", required_time=30).check()
    assert (found.values["critical_temperature"], found.values["temperature"]) == (None, 20)
    assert [check.passed for check in found.checks] == [False, True, False]
    assert "no critical temperature" in found.warnings[0]


@pytest.mark.parametrize("code", [NBR, EN, AISC])
def test_an_unloaded_column_lasts_until_its_strength_is_gone(code):
    assert values(code=code, dead=0, live=0, temperature=20)["critical_temperature"] == pytest.approx(
        1202, abs=2.1
    )


def test_a_length_in_metres_without_its_unit_gives_a_warning():
    assert "length is outside its usual range" in column(code=COLD, length=3).check().warnings[0]


def test_openturns_form_and_monte_carlo_agree_on_the_model():
    model = column(temperature=600).model()
    assert sorted(model.function.getInputDescription()) == ["E", "bf", "d", "dead", "fy", "live", "tf", "tw"]
    ot.RandomGenerator.SetSeed(1)
    simulation = ot.ProbabilitySimulationAlgorithm(model.event, ot.MonteCarloExperiment())
    simulation.setBlockSize(20_000)
    simulation.setMaximumOuterSampling(1)
    simulation.run()
    assert norm.isf(simulation.getResult().getProbabilityEstimate()) == pytest.approx(
        form_beta(model.event), abs=0.06
    )


@pytest.mark.parametrize(
    ("given", "beta"),
    [
        ({"temperature": 605.93}, 0.81),
        ({"temperature": 552.19}, 2.22),
        (AT_THE_LIMIT | {"section": "CS 300x76", "slenderness": 20, "temperature": 596.48}, 0.424),
        (AT_THE_LIMIT | {"section": "CS 300x76", "slenderness": 200, "code": COLD}, 2.776),
    ],
)
def test_openturns_form_confirms_the_indices_of_the_validation_page(given, beta):
    assert form_beta(column(**given).model().event) == pytest.approx(beta, abs=1e-3)


def test_with_only_the_dead_load_random_beta_has_a_closed_form():
    constant = {name: {"bias": 1, "cov": 0} for name in ("fy", "E", "d", "bf", "tw", "tf", "live")}
    member = column(code=COLD, dead=2500, variables=constant)
    assert form_beta(member.model().event) == pytest.approx((1.1 * 4782.26 - 2000 - 2625) / 262.5, abs=1e-3)


def test_no_partial_factor_reaches_the_reality_side():
    plain, factored = column(time=20), column(time=20, factors={"gamma_m_fire": 2, "psi_fire": 1})
    assert plain.limit_states(plain.nominal()) == factored.limit_states(plain.nominal())


def test_a_random_heating_input_acts_as_the_parameter_would():
    member = column(time=60, **SPRAYED, variables={"protection_thickness": {"cov": 0.2}})
    found = member.respond(member.nominal() | {"protection_thickness": np.array([8.0, 12.0])})["resistance"]
    expected = [column(time=60, **SPRAYED | {"protection_thickness": t}).predict() for t in (8, 12)]
    assert found == pytest.approx(expected)


@pytest.mark.parametrize(
    "given",
    [
        {"code": COLD},
        {"code": NBR, "temperature": "critical"},
        {"code": EN, "time": 15, "required_time": 30},
        {"code": AISC, "time": "critical", "torsional_buckling": True},
    ],
)
def test_a_stack_gives_what_its_single_cases_give(given):
    shapes = [("CS 300x62", 350, 30), ("CS 350x175", 250, 90), ("CS 500x172", 300, 210)]
    cases = [
        column(**AT_THE_LIMIT | given | {"section": s, "fy": fy, "slenderness": k}) for s, fy, k in shapes
    ]
    assert stackable(cases) == [[0, 1, 2]]
    columns = pickle.loads(pickle.dumps(stack(cases)))
    u = np.random.default_rng(0).normal(size=(8, 5, 3))
    g = columns.limit_states(columns.joint().physical(u))["compression"]
    for row, (case, together) in enumerate(zip(cases, columns.cautioned_design().by_case(3), strict=True)):
        assert together.values == pytest.approx(case.check().values)
        assert (together.passed, together.warnings) == (case.check().passed, case.check().warnings)
        for single in (case, take(columns, row)):
            alone = single.limit_states(single.joint().physical(u[..., row]))["compression"]
            assert g[:, row] == pytest.approx(alone)


@pytest.mark.parametrize("code", [COLD, NBR, EN, AISC])
def test_far_out_in_the_tails_g_is_finite_and_a_vanished_column_fails(code):
    member = column(code=code, section="CS 500x172", temperature=20, torsional_buckling=True)
    u = np.random.default_rng(0).choice([-37.0, 0.0, 37.0], size=(8, 500))
    assert np.isfinite(member.limit_states(member.joint().physical(u))["compression"]).all()
    for name in ("fy", "E", "d", "bf", "tw", "tf"):
        g = member.limit_states(member.nominal() | {name: -1.0})["compression"]
        assert -3200 <= g < member.limit_states(member.nominal())["compression"]


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"slenderness": 80}, "slenderness"),
        ({"load_ratio": 0.5}, "load_ratio"),
        ({"live": None}, "live"),
        ({"temperature": 500, "time": 30}, "time"),
        ({"temperature": "hot"}, "temperature"),
        ({"code": COLD, "temperature": 500}, "temperature"),
        ({"code": COLD, "factors": {"psi_fire": 0.2}}, "factors.psi_fire"),
        ({"protection_thickness": 10}, "protection_conductivity"),
        ({"occupancy": "office"}, "building_height"),
        ({"building_height": 9000}, "occupancy"),
        ({"section": "CS 350x176"}, "section"),
        ({"section": {"d": 100, "bf": 100, "tw": 5, "tf": 60}}, "section.tf"),
    ],
)
def test_mistakes_name_their_key(changes, key):
    with pytest.raises(InputError) as refusal:
        column(**changes)
    assert refusal.value.key == key


def test_the_shadow_factor_and_time_of_a_dutch_calculation_sheet():
    """HEB 200 under 300 kN: 0.609 on a perimeter rounded otherwise, and 20.58 minutes."""
    section = {"d": 200, "bf": 200, "tw": 9, "tf": 15, "r": 18, "fabrication": "rolled"}
    given = {"code": "EN 1993-1-2:2005", "section": section, "length": 3000, "fy": 235, "E": 210_000}
    member = SteelColumn(**given, dead=300, live=0, time=30, section_factor=151.4, shadow="code")
    assert member.nominal()["shadow"] == pytest.approx(0.9 * 800 / 1151.1, abs=1e-4)
    assert member.check().values["critical_time"] == pytest.approx(20.58, abs=0.4)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"occupancy": "office", "building_height": "20 m"}, "0.28"),
        ({"occupancy": "shops", "building_height": "20 m"}, "0.28"),
        ({"occupancy": "office", "building_height": "20 m", "factors": {"psi_fire": 0.28}}, None),
        ({"occupancy": "office", "building_height": "20 m", "code": "EN 1993-1-2:2005"}, None),
        ({"occupancy": "residential", "building_height": "20 m"}, None),
        ({"code": "AISC 360-05"}, "withdrawn"),
        ({"reality": "AISC 360-05"}, "withdrawn"),
        ({"code": "AISC 360-22 fire"}, None),
        ({"code": "NBR 8800:2024", "time": None, "fy": 500}, "450"),
    ],
)
def test_a_misleading_default_or_edition_gives_a_warning(changes, words):
    warnings = SteelColumn(**SteelColumn.EXAMPLE | changes).check().warnings
    assert [words in text for text in warnings] == ([True] if words else [])


def test_the_report_says_that_steel_has_no_model_error_until_it_is_given_one():
    def says(**changes):
        return any(
            "no model error" in text for text in SteelColumn(**SteelColumn.EXAMPLE | changes).assumptions()
        )

    assert says() and not says(variables={"model_error": {"cov": 0.05}})


def test_a_cold_code_gives_the_loads_at_the_limit_and_leaves_the_fire_alone():
    given = {"section": "CS 350x175", "length": 4000, "fy": 250, "load_ratio": 0.4}
    hot = SteelColumn(**given, code="EN 1993-1-2:2005", cold_code="EN 1993-1-1:2005", temperature=500)
    assert hot.loading.nominal == pytest.approx(SteelColumn(**given, code="EN 1993-1-1:2005").loading.nominal)
    assert "gamma_m1" in hot.factor and "gamma_a1" not in hot.factor
    assert hot.predict() == SteelColumn(**given, code="EN 1993-1-2:2005", temperature=500).predict()


@pytest.mark.parametrize(("tf", "slender"), [(20, False), (8, True)])
def test_the_appendix_warns_by_its_own_plate_limits_under_any_cold_code(tf, slender):
    # Table B4.1: b/t of 7.5 or 18.75, against 0.64·√(kc·E/fy) ≤ 16.0.
    section = {"d": 300, "bf": 300, "tw": 10, "tf": tf}
    hot = column(
        section=section, code="AISC 360-22 fire", cold_code="EN 1993-1-1:2005", reality=EN, temperature=500
    )
    assert any("not slender" in text for text in hot.check().warnings) is slender
