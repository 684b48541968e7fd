"""The code's check of a column with moments, in tension, and with second-order effects."""

from typing import ClassVar

import numpy as np
import pytest
from pytest import approx

import calibrate
from codes.checks.column import Buckling, ConcreteColumn, ShortColumn
from codes.combinations import EN_6_10
from codes.editions import EN1992_1_1_2004, NBR6118_2023
from codes.en import en1992_1_1_slender
from codes.mechanics.concrete_section import Forces
from members import InputError, RcColumn
from members.core.calculation import calculation
from members.records.stack import stack
from tests.members.core.checker import recompute

NBR, EN, ACI = CODES = ["NBR 6118:2023", "EN 1992-1-1:2004", "ACI 318-19"]
CENTRED = RcColumn.EXAMPLE | {"eccentricity": 0, "dead": 0, "live": 0}
SLENDER = {"b": 600, "h": 300, "length": 6000, "dead": {"N": 800, "M": 40}, "live": {"N": 300, "M": 15}}


def column(**changes):
    return RcColumn(**CENTRED | changes)


def used(**changes):
    return column(**changes).check().checks[0].utilisation


def lines(member):
    """The last value of each symbol in the first check."""
    parts = calculation(member)
    assert recompute(parts)[0] == approx(member.check().checks[0].utilisation, rel=1e-4)
    return {line.symbol.rstrip("′"): line.value for line in parts[1].lines}


# Forces with signs


@pytest.mark.parametrize("code", CODES)
def test_a_moment_is_a_force_at_an_eccentricity_of_either_sign(code):
    plain = used(code=code, eccentricity=100, dead=1000)
    assert used(code=code, dead={"N": 1000, "M": -100}) == approx(plain)
    assert used(code=code, dead={"N": 1000, "M": 60}, eccentricity=40) == approx(plain)
    assert used(code=code, dead={"N": 1000, "M": -140}, eccentricity=40) == approx(plain)


@pytest.mark.parametrize(
    ("code", "by_hand"), [(NBR, 1.4 * 1.15), (EN, 1.35 * 1.15), (ACI, 1.4 / 0.9)]
)  # fmt: skip
def test_a_centred_pull_yields_all_the_steel(code, by_hand):
    member = column(code=code, dead=-500, length=9000)
    assert member.check().checks[0].utilisation == approx(by_hand * 500 / 1500)
    assert member.respond(member.nominal())["resistance"] == approx(1500)


def test_a_pull_between_the_layers_is_shared_by_the_lever_rule():
    """At 100 mm from the centre the near layer takes 3/4. Concrete at the far face can add a little."""
    lever_rule = 1.4 * 500 * 0.75 / (750 / 1.15)
    assert 0.9 * lever_rule < used(dead=-500, eccentricity=100) <= lever_rule


@pytest.mark.parametrize("code", CODES)
def test_pure_bending_lies_between_a_slight_push_and_a_slight_pull(code):
    push, bent, pull = (used(code=code, dead={"N": N, "M": 100}) for N in (0.01, 0, -0.01))
    assert push < bent < pull == approx(push, rel=1e-4)


def test_pure_bending_by_hand():
    """ACI: 6359.5·c + 1500·(600·(1 − 50/c) − 25.5) = 750,000 gives c = 75.1 mm and Mn = 308.4 kN·m."""
    assert used(code=ACI, dead={"M": 100}) == approx(140 / (0.9 * 308.4), rel=2e-3)


def test_a_dead_load_that_helps_takes_its_lower_factor_and_the_line_names_the_row():
    member = column(As=1500, dead=446, wind={"M": 179})
    assert member.check().checks[0].utilisation == approx(used(As=1500, dead={"N": 446 / 1.4, "M": 179}))
    assert any("Wk leads, dead load favourable" in line.clause for line in calculation(member)[1].lines)


def test_the_diagram_has_every_combination_and_the_governing_one_on_its_curve():
    member = column(**SLENDER, wind={"N": -1200, "M": 20}, at_limit=True)
    across_h, across_b = member.charts({})
    design, every, governing, _ = across_h.curves
    assert len(every.x) == len(member.loading.design.rows()) and min(every.y) < 0 < min(across_b.curves[1].y)
    assert np.interp(governing.y[0], design.y[::-1], design.x[::-1]) == approx(governing.x[0], rel=2e-3)


# Published examples


@pytest.mark.parametrize(
    ("b", "fck", "length", "Nd", "As", "curvature", "stiffness"),
    [
        (500, 20, 2800, 1100, 1249, 40.08, 35.05),
        (700, 20, 4600, 1554, 3634, 96.85, 94.66),
        (500, 30, 2800, 1400, 1084, 53.20, 44.61),
        (500, 30, 4800, 1400, 3103, 99.40, 92.08),
    ],
)
def test_the_columns_of_bastos(b, fck, length, Nd, As, curvature, stiffness):
    """P. S. Bastos' course notes (UNESP), whose steel was read from a chart. By the stiffness, 44.61 is from
    open6118, and the others are by hand."""
    given = {"b": b, "h": 200, "axis_distance": 40, "fck": fck, "As": As, "length": length, "dead": Nd / 1.4}
    assert column(**given).check().values["total_moment"] == approx(curvature, rel=2e-3)
    assert used(**given) == approx(1, abs=0.07)
    values = column(**given, second_order_method="stiffness").check().values
    assert values["total_moment"] == approx(stiffness, rel=2e-4)


def test_the_pile_of_cype():
    """A listing of CYPE, with φef = 1.75. Its e2 is for d = 327.5 mm, which is h/2 + is for two layers."""
    buckling = Buckling(6700.0, 1.0, 1.75, 620.06e3, 620.06e3, Forces(620.06e3, 0.0))
    pile = ShortColumn(400.0, 400.0, 327.5, 5891.0, 50.0, 500.0, 200_000.0, 0.0, buckling)
    edition = EN1992_1_1_2004()
    factor = edition.factors_for(ConcreteColumn)
    assert (pile.slenderness, en1992_1_1_slender.imperfection(6700)) == approx((58.02, 12.94), abs=0.005)
    assert edition.short_slenderness(pile, 620.06e3, factor) == approx(42.58, abs=0.01)
    assert edition.slender_eccentricity(pile, 620.06e3, factor) == approx(12.94 + 92.12, abs=0.05)


def test_the_column_of_structurepoint():
    """After Wang et al., example 13.17.3: Pc = 7871 kips, and Mc = 105 kip·ft. Ise is 360 in⁴."""
    kip, foot = 4.44822, 0.3048
    member = column(
        code=ACI, b="17 in", h="17 in", axis_distance="2.5 in", As="10 in2", fck="3 ksi", fyk="60 ksi",
        Es="29000 ksi", length="115.08 in", moment_ratio=0, second_order=True, dead=0.4 * 525 * kip / 1.2,
        live={"N": 0.6 * 525 * kip / 1.6, "M": 105 * kip * foot / 1.6},
    )  # fmt: skip
    sheet = lines(member)
    assert (sheet["Pc"] / kip, sheet["Cm"]) == approx((7871, 0.6), rel=3e-3)
    assert 525 * sheet["e2,min"] / 304.8 == approx(48.56, rel=0.01)
    assert member.check().values["total_moment"] == approx(105 * kip * foot)


# By hand


def test_en_by_hand_above_the_balanced_force_and_with_unequal_ends():
    N, ei = 1.35 * 2000, 2 / np.sqrt(6) * 15
    e02, e01 = 50 + ei, 25 + ei
    n, omega = N / 3600, 1500 / 1.15 / 3600
    Kr, K_phi = (1 + omega - n) / (0.6 + omega), 1 + (0.5 - 20 * np.sqrt(12) / 150) * 2 / 1.35
    e2 = Kr * K_phi * 0.0025 / 1.15 / (0.45 * 250) * (6000 / np.pi) ** 2
    member = column(**SLENDER | {"code": EN, "dead": {"N": 2000, "M": 100}, "live": 0, "moment_ratio": 0.5})
    assert member.check().values["total_moment"] == approx(N * (0.6 * e02 + 0.4 * e01 + e2) / 1e3)


def test_aci_by_hand_and_its_limit_on_the_magnifier():
    EI = (0.2 * 4700 * np.sqrt(30) * 600 * 300**3 / 12 + 200_000 * 3000 * 100**2) / (1 + 960 / 1440)
    delta = 0.8 / (1 - 1440e3 / (0.75 * np.pi**2 * EI / 6000**2))
    check = column(**SLENDER, code=ACI, moment_ratio=0.5).check()
    assert check.values["total_moment"] == approx(delta * 72)
    limit = check.checks[3]
    assert (limit.demand, limit.capacity, limit.passed) == (approx(delta), 1.4, False)


def test_beyond_the_critical_force_aci_has_no_moment_but_still_a_multiplier():
    check = column(**SLENDER | {"length": 12_000}, code=ACI).check()
    assert check.values["total_moment"] is None and not check.checks[3].passed
    assert 1 < check.checks[0].utilisation < 10


def test_nbr_takes_alpha_b_only_above_the_least_moment():
    def moment(M):
        given = SLENDER | {"dead": {"N": 1000, "M": M}, "live": 0, "moment_ratio": 0}
        return column(**given).check().values["total_moment"]

    e2 = 6000**2 / 10 * 0.005 / 300
    assert (moment(50), moment(10)) == approx((1.4 * (0.6 * 50 + e2), 1.4 * (24 + e2)))


def test_across_b_the_steel_is_spread_along_its_faces():
    """The design section, summed over fibres with 50 bars on each face, is in equilibrium with NRd."""
    member = column(dead=1000, length=6000)
    N = 1e3 * member.resistance
    e = 24 + 6000**2 / 10 * 0.005 / 300 / (N / (150_000 * 30 / 1.4) + 0.5)
    fibres, bars, x = np.arange(0.5, 300), np.arange(52, 250, 4), np.linspace(100, 300, 2001)[:, None]
    share = np.clip(1.75 * (1 - fibres / x), 0, 1)
    concrete = 0.85 * 30 / 1.4 * share * (2 - share) * 500
    steel = np.clip(735 * (1 - bars / x), -500 / 1.15, 500 / 1.15) * 60
    moment = concrete @ (150 - fibres) + steel @ (150 - bars)
    assert np.interp(N, concrete.sum(axis=1) + steel.sum(axis=1), moment) == approx(N * e, rel=3e-3)


# The multiplier


@pytest.mark.parametrize("code", CODES)
def test_the_utilisation_is_one_over_the_multiplier_and_at_limit_finds_it(code):
    given = SLENDER | {"code": code, "wind": {"N": -100, "M": 40}}
    check = column(**given, at_limit=True).check()
    assert (check.checks[0].utilisation, check.values["scale"]) == approx((1, 1 / used(**given)))
    by_ratio = {"dead": None, "live": None, "load_ratio": 0.4, "eccentricity": 50}
    assert used(**SLENDER | by_ratio, code=code) == approx(1)


def test_loads_that_grow_to_the_jump_of_the_eurocode_stop_there():
    """Just short of λlim the column has a reserve, and just past it none. So λ = λlim sets the loads."""
    given = {"code": EN, "b": 900, "h": 300, "length": 2400, "creep": 0, "eccentricity": 140}
    Nd = 5400 * (14 / (8 * np.sqrt(12))) ** 2 * (1 + 2 * 1500 / 1.15 / 5400)
    member = column(**given, dead=100, at_limit=True)
    check = member.check()
    assert check.checks[0].demand == approx(Nd) and check.passed
    assert check.values["total_moment"] == approx(Nd * (140 + 6) / 1e3)
    assert lines(member)["NR,tot"] > 1.01 * Nd
    assert used(**given, dead=1.01 * Nd / 1.35) == approx(1.01)


def test_second_order_can_be_forced_or_left_out():
    stocky = SLENDER | {"length": 2500}
    assert (
        used(**stocky)
        == approx(used(**stocky | {"length": None}))
        != approx(used(**stocky, second_order=True))
    )
    left_out, short = column(**SLENDER, second_order=False), column(**SLENDER | {"length": None})
    assert left_out.check().checks == short.check().checks and "left out" in left_out.check().warnings[0]
    assert left_out.limit_states(short.nominal()) == short.limit_states(short.nominal())


@pytest.mark.parametrize("code", CODES)
def test_a_stack_gives_what_its_cases_give(code):
    changes = [{}, {"length": 1500}, {"dead.N": -900}, {"dead.N": 0, "live.N": 0}]
    base = {"b": 600, "h": 300, "length": 6000, "dead.N": 800, "dead.M": 40, "live.N": 300, "live.M": 15}
    cases = [column(**base | each, code=code) for each in changes]
    for together, case in zip(stack(cases).cautioned_design().by_case(4), cases, strict=True):
        assert together.values == approx(case.check().values)
        assert together.checks[0].utilisation == approx(case.check().checks[0].utilisation)


# Scope, drafts and specimens


def test_nbr_does_not_check_beyond_a_slenderness_of_90():
    assert column(dead=100, length=7790).check().passed
    beyond = column(dead=100, length=7800).check()
    assert "above 90" in beyond.not_checked and not beyond.passed


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"second_order": True}, "length"),
        ({"code": EN, "length": 3000, "second_order_method": "stiffness"}, "second_order_method"),
        ({"length": 3000, "moment_ratio": 2}, "moment_ratio"),
        ({"length": 3000, "at_limit": True}, "at_limit"),
    ],
)
def test_keys_that_cannot_be_used_are_named(changes, key):
    with pytest.raises(InputError) as error:
        column(**changes)
    assert error.value.key == key


class Weaker(NBR6118_2023):
    def column_resistance(self, column, factor):
        resistance = super().column_resistance(column, factor)
        return resistance._replace(force=0.8 * resistance.force)


class Cautious(NBR6118_2023):
    def least_eccentricity(self, column):
        return column.h / 4


class Outside(ConcreteColumn):
    """An edition that has only the abstract methods."""

    combination, steel_modulus = EN_6_10, 200_000.0
    factors: ClassVar = {"column": {"gamma_c": 1.5, "gamma_s": 1.15, "alpha_cc": 1.0}}

    def column_section(self, column, factor):
        return EN1992_1_1_2004().column_section(column, factor)

    def column_steel(self, column, Nd, factor):
        return 0.0, column.Ac

    def short_slenderness(self, column, Nd, factor):
        return 30.0


@pytest.mark.parametrize("dead", [-500, {"M": 100}, {"N": -300, "M": 50}, {"N": 300, "M": 50}])
def test_a_drafts_resistance_holds_in_every_direction(dead):
    assert used(code=Weaker, dead=dead) == approx(used(dead=dead) / 0.8)


def test_a_draft_reaches_the_slender_column():
    assert used(**SLENDER, code=Weaker) > 1.15 * used(**SLENDER)
    assert column(**SLENDER, code=Cautious).check().values["total_moment"] == approx(1540 * (75 + 60) / 1e3)


@pytest.mark.parametrize("loads", [{}, {"at_limit": True}])
def test_an_edition_with_no_method_refuses_only_a_slender_column(loads):
    assert column(**SLENDER | {"length": 2500}, code=Outside, **loads).check().passed
    with pytest.raises(InputError, match="no method"):
        column(**SLENDER, code=Outside, **loads)


def test_a_specimen_with_a_length_is_a_model_column_that_does_not_creep(tmp_path):
    given = {"code": EN, "b": 600, "h": 300, "axis_distance": 50, "As": 3000, "fyk": 500, "fck": 30}
    members = [RcColumn(**given, eccentricity=50, length=length, creep=0, dead=1) for length in (3000, 7000)]
    rows = [f"{each.length},{1.1 * each.respond(each.nominal())['resistance']}" for each in members]
    (table := tmp_path / "tests.csv").write_text("\n".join(["length,measured", *rows]))
    results = calibrate.model_error(
        calibrate.Template(RcColumn, given | {"eccentricity": 50}), {"table": table}
    )
    assert [case.values["ratio_reality"] for case in results.cases] == approx([1.1, 1.1])
    assert results.cases[1].values["predicted_code"] < 0.7 * results.cases[0].values["predicted_code"]


def test_a_column_that_may_carry_less_load_needs_so_much_more_resistance():
    """At the limit the section is the same under any factors, so the two are in inverse proportion. A lower
    gamma_g_inf also turns the governing combination, which must not count as a saving."""
    frame = {"code": "NBR 6118:2023", "b": 300, "h": 400, "axis_distance": 45, "fck": 30, "fyk": 500}
    frame |= {"steel_ratio": 0.015, "dead": 700, "live": 300, "wind": {"M": 250}, "at_limit": True}
    present, stricter = (RcColumn(**frame, factors={"gamma_g_inf": each}) for each in (1.0, 0.6))
    less_load = stricter.check().values["scale"] / present.check().values["scale"]
    assert less_load < 0.9
    assert stricter.required_resistance() * less_load == approx(present.required_resistance())
