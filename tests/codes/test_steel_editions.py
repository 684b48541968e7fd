"""What no outside figure shows of the steel editions in compression, by closed forms and invariants."""

import numpy as np
import pytest

from codes.checks.compression import Column
from codes.editions import (
    AISC360_05,
    AISC360_22,
    EN1993_1_1_2005,
    NBR8800_2008,
    NBR8800_2024,
    AISC360_22_Fire,
)
from codes.en.en1993_1_1 import column_imperfections
from codes.mechanics.i_section import ISection
from members import SteelColumn
from members.records.stack import stack, take

STOCKY, SLENDER = ISection(350, 350, 16, 25, 0, welded=True), ISection(640, 400, 8, 12, 0, welded=True)
GIVEN = {"section": "CS 350x175", "fy": 250, "length": 3000, "load_ratio": 0.5}


def column(section=STOCKY, fy=345.0, temperature=20.0, length=4000.0):
    return Column(section, fy, 200e3, length, True, temperature)


def resistance(edition, column):
    return edition.compression_resistance(column, edition.is_slender(column))


def warnings(edition, column):
    return [each.text for each in edition.compression_cautions(column) if each.where]


def test_nbr_2024_is_aisc_with_its_own_factor_and_differs_from_2008_only_for_slender_plates():
    old, new = NBR8800_2008(), NBR8800_2024()
    assert resistance(new, column()) == pytest.approx(resistance(old, column()))
    assert resistance(new, column(SLENDER)) > 1.05 * resistance(old, column(SLENDER))
    design = new.design_compression(column(SLENDER), {"gamma_a1": 1.1})
    assert design == pytest.approx(resistance(AISC360_22(), column(SLENDER)) / 1.1)


def test_effective_widths_set_in_without_a_step():
    N = resistance(AISC360_22(), column(SLENDER, fy=np.geomspace(20, 400, 5000)))
    assert 0 < np.diff(np.log(N)).min() <= np.diff(np.log(N)).max() < np.log(20) / 4999


def test_aisc_in_fire_is_cold_up_to_200_degrees_and_then_drops():
    fire, cold = AISC360_22_Fire(), resistance(AISC360_22(), column())
    hot = 0.42 ** np.sqrt(345 * STOCKY.A / (0.9 * column().Ne)) * 345 * STOCKY.A
    found = resistance(fire, column(temperature=np.array([20, 200, 204])))
    assert found == pytest.approx([cold, cold, hot])


def test_a_column_whose_load_lies_within_that_drop_just_meets_its_check():
    given = GIVEN | {"code": "AISC 360-22 fire", "load_ratio": 0.0, "temperature": "critical"}
    found = SteelColumn(**given).check()
    assert found.values["critical_temperature"] == pytest.approx(200, abs=0.1)
    assert found.checks[0].utilisation == pytest.approx(1, abs=1e-7)


def test_aisc_in_fire_is_designed_cold_by_asce_7_22_with_the_same_phi():
    hot = SteelColumn(**GIVEN, code="AISC 360-22 fire", temperature=500, factors={"phi": 0.8}).check().values
    cold = SteelColumn(**GIVEN, code="AISC 360-22").check().values
    assert 1.2 * hot["dead"] + 1.6 * hot["live"] == pytest.approx(0.8 * cold["nominal_resistance"])
    assert hot["resistance"] == pytest.approx(0.8 * hot["nominal_resistance"])


def test_each_edition_warns_of_its_own_and_is_otherwise_quiet():
    assert "AISC 360-22 fire" in warnings(AISC360_05(), column())[0]
    assert "not slender" in warnings(AISC360_22_Fire(), column(SLENDER, temperature=500))[0]
    assert "up to fy = 460" in warnings(EN1993_1_1_2005(), column(fy=690))[0]
    assert warnings(AISC360_22_Fire(), column(temperature=700)) == []
    for edition in (AISC360_22(), NBR8800_2008(), NBR8800_2024(), EN1993_1_1_2005()):
        assert warnings(edition, column(SLENDER)) == []


@pytest.mark.parametrize(
    ("d", "tf", "welded", "fy", "alphas"),
    [  # table 6.2
        (400, 40, False, 420, (0.21, 0.34)),
        (400, 41, False, 420, (0.34, 0.49)),
        (360, 20, False, 420, (0.34, 0.49)),
        (360, 110, False, 355, (0.76, 0.76)),
        (400, 40, False, 460, (0.13, 0.13)),
        (400, 41, False, 460, (0.21, 0.21)),
        (400, 40, True, 460, (0.34, 0.49)),
        (400, 41, True, 235, (0.49, 0.76)),
    ],
)
def test_the_eurocodes_buckling_curves(d, tf, welded, fy, alphas):
    assert column_imperfections(ISection(d, 300, 20, tf, 0, welded), fy) == alphas


def test_a_sample_keeps_the_buckling_curve_of_its_nominal_column():
    section = {"d": 360, "bf": 300, "tw": 21, "tf": 40, "r": 27, "fabrication": "rolled"}
    member = SteelColumn(**GIVEN | {"code": "EN 1993-1-1:2005", "section": section, "fy": 460})
    for name in ("d", "tf", "fy"):
        x = member.nominal() | {name: member.nominal()[name] * np.array([1 - 1e-6, 1 + 1e-6])}
        below, above = member.respond(x)["resistance"]
        assert below == pytest.approx(above, rel=1e-5)


def test_a_class_4_stub_carries_its_effective_area_and_only_a_column_that_buckles_takes_gamma_m1():
    en, factor = EN1993_1_1_2005(), {"gamma_m0": 1.05, "gamma_m1": 1.2}
    section, plate = ISection(640, 200, 8, 20, 0, welded=True), 75 / (28.4 * 2)
    Aeff = 8000 + 4800 * (plate - 0.22) / plate**2
    assert en.design_compression(column(section, 235, length=300), factor) == pytest.approx(Aeff * 235 / 1.05)
    assert en.design_compression(column(), factor) == pytest.approx(resistance(en, column()) / 1.2)


@pytest.mark.parametrize("code", ["AISC 360-22", "AISC 360-22 fire", "NBR 8800:2024", "EN 1993-1-1:2005"])
def test_a_stack_of_stocky_and_slender_columns_gives_what_each_does_even_far_out_in_the_tails(code):
    given = GIVEN | {"code": code, "temperature": 500 if "fire" in code else None}
    sections = [
        {"d": 500, "bf": bf, "tw": tw, "tf": tf, "r": 20} for bf, tw, tf in ((300, 20, 45), (500, 6, 9))
    ]
    cases = [SteelColumn(**given | {"section": each | {"fabrication": "rolled"}}) for each in sections]
    columns, u = stack(cases), np.random.default_rng(0).choice([-37.0, 0.0, 37.0], size=(8, 300, 2))
    g = columns.limit_states(columns.joint().physical(u))["compression"]
    assert np.isfinite(g).all()
    for row, case in enumerate(cases):
        for single in (case, take(columns, row)):
            assert g[:, row] == pytest.approx(
                single.limit_states(single.joint().physical(u[..., row]))["compression"]
            )
