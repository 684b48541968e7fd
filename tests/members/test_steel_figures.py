"""The steel members beside other people's figures, as the two validation pages list them.

"Examples" are AISC's Design Examples for AISC 360-22, which print three digits. The other figures were
computed by the public programs named: pyaisc360 0.1.1, metku 0.1.35, magnelPy 0.3.4 and FreeCad_Automatic.
"""

import pytest

from codes.mechanics.i_section import ISection
from members import SteelBeam, SteelColumn

KIP, KIP_FT = 4.448222, 1.355818  # in kN and kN·m
GRADE_50 = {"code": "AISC 360-22", "fy": "50 ksi", "E": "29000 ksi"}
EN = {"code": "EN 1993-1-1:2005", "E": 210_000}


def plates(*sizes, unit="mm"):
    """d, bf, tw and tf; and r, for a rolled section."""
    given = {key: f"{size} {unit}" for key, size in zip(("d", "bf", "tw", "tf", "r"), sizes, strict=False)}
    return given | {"fabrication": "rolled" if "r" in given else "welded"}


def inches(*sizes):
    return plates(*sizes, unit="in")


E_2, E_3 = inches(17, 8, 0.25, 1), inches(8, 10.5, 0.25, 0.375)
W16X31, W18X50 = inches(15.9, 5.53, 0.275, 0.44, 0.402), inches(18, 7.5, 0.355, 0.57, 0.402)
IPE_300, IPE_600 = plates(300, 150, 7.1, 10.7, 15), plates(600, 220, 12, 19, 24)
HEA_300, HEB_300 = plates(290, 300, 8.5, 14, 27), plates(300, 300, 11, 19, 27)


def values(member, **given):
    return member(**{"dead": 10, "live": 10} | given).check().values


def test_a_slender_welded_section_under_nbr_8800_2024():
    """Case BR-8800-07 of manoeleng/portico-core: effective widths, and a flange that buckles in bending."""
    given = {"code": "NBR 8800:2024", "section": {"d": 500, "bf": 300, "tw": 6.3, "tf": 12.5}, "fy": 345}
    assert values(SteelColumn, **given, length=4000)["resistance"] == pytest.approx(2325, abs=0.5)
    assert values(SteelBeam, **given, unbraced_length=4000)["resistance"] == pytest.approx(610.9, abs=0.05)


@pytest.mark.parametrize(
    ("section", "J"), [((300, 150, 7.1, 10.7, 15), 199_187), ((300, 300, 11, 19, 27), 1_891_784)]
)
def test_the_torsion_constant_counts_the_fillets_as_metku_does(section, J):
    assert pytest.approx(J, abs=1) == ISection(*section, welded=False).J


@pytest.mark.parametrize(("section", "Fe"), [((17, 8, 0.25, 1), 92.2), ((8, 10.5, 0.25, 0.375), 71.2)])
def test_the_torsional_buckling_stress_of_examples_e2_and_e3(section, Fe):
    shape = ISection(*section, 0, welded=True)
    assert shape.torsional_load(29_000, 180) / shape.A == pytest.approx(Fe, rel=0.003)


@pytest.mark.parametrize(
    ("section", "feet", "kips"),
    [(W16X31, 5, 314), (W16X31, 10, 189), (W16X31, 15, 87.1), (E_2, 15, 500), (E_3, 15, 318)],
)
def test_the_columns_of_examples_e1e_e2_and_e3(section, feet, kips):
    found = values(SteelColumn, **GRADE_50, section=section, length=f"{feet} ft")
    assert found["resistance"] / KIP == pytest.approx(kips, rel=0.006)


def test_slender_flanges_and_web_lose_the_width_that_pyaisc360_takes():
    given = {"section": inches(12, 16, 0.25, 0.375), "length": "10 ft", "torsional_buckling": False}
    assert values(SteelColumn, **GRADE_50, **given)["resistance"] / KIP == pytest.approx(456.715, rel=1e-5)


@pytest.mark.parametrize(
    ("section", "feet", "kN"), [(inches(14.7, 14.7, 0.645, 1.03, 0.6), 30, 3968), (E_2, 15, 2246)]
)
def test_aisc_360_05_on_e1c_and_the_slender_web_of_e2_in_version_13_of_the_examples(section, feet, kN):
    given = GRADE_50 | {"code": "AISC 360-05", "temperature": 20}
    found = values(SteelColumn, **given, section=section, length=f"{feet} ft")
    assert found["resistance"] == pytest.approx(kN, rel=0.005)


def test_a_w14x90_at_1000_fahrenheit_as_by_pyaisc360():
    given = GRADE_50 | {"code": "AISC 360-22 fire", "temperature": "1000 °F", "torsional_buckling": False}
    given["section"] = inches(14, 14.5, 0.44, 0.71, 0.6)
    found = [values(SteelColumn, **given, slenderness=s)["nominal_resistance"] for s in (20, 60, 100)]
    assert found == pytest.approx([2973.85, 1746.21, 1025.38], rel=0.006)


@pytest.mark.parametrize(
    ("section", "fy", "length", "kN"),
    [
        (HEB_300, 355, 6000, 2748.1),  # curve c
        (HEB_300, 460, 6000, 3724.5),  # a
        (IPE_300, 235, 3000, 792.4),  # b
        (plates(360, 300, 12.5, 22.5, 27), 235, 4000, 3412.6),  # c, at h/b = 1.2 exactly
        (plates(400, 300, 20, 45), 355, 6000, 5475.5),  # d
    ],
)
def test_eurocode_columns_as_by_metku(section, fy, length, kN):
    found = values(SteelColumn, **EN, section=section, fy=fy, length=length)
    assert found["resistance"] == pytest.approx(kN, rel=2e-4)


def test_a_hot_and_a_protected_heb_300_as_by_magnelpy():
    given = EN | {"code": "EN 1993-1-2:2005", "section": HEB_300, "fy": 235, "length": 3000}
    hot = [values(SteelColumn, **given, dead=1380, live=0, temperature=T) for T in (400, 500, 600, 700)]
    assert [each["resistance"] for each in hot] == pytest.approx([2502.4, 1986.7, 1162.4, 550.4], rel=0.002)
    assert hot[0]["critical_temperature"] == pytest.approx(573.7, abs=0.3)
    given |= {"section_factor": 128, "protection_thickness": 20, "protection_conductivity": 0.2}
    given |= {"protection_density": 800, "protection_specific_heat": 1700}
    found = [values(SteelColumn, **given, time=time)["temperature"] for time in (30, 60, 90, 120)]
    assert found == pytest.approx([237.6, 450.2, 602.6, 708.5], abs=1)


@pytest.mark.parametrize(
    ("section", "feet", "Cb", "kip_ft", "governs"),
    [
        (W18X50, 0, 1, 379, "yielding"),
        (W18X50, 11.7, 1.01, 304, "lateral-torsional buckling"),
        (W18X50, 17.5, 1.3, 288, "lateral-torsional buckling"),
        (inches(20.6, 8.14, 0.35, 0.43, 0.5), 0, 1, 398, "flange buckling"),
    ],
)
def test_the_beams_of_examples_f1_and_f3(section, feet, Cb, kip_ft, governs):
    found = values(SteelBeam, **GRADE_50, section=section, unbraced_length=f"{feet} ft", Cb=Cb)
    assert (found["resistance"] / KIP_FT, found["governs"]) == (pytest.approx(kip_ft, rel=0.01), governs)


@pytest.mark.parametrize(("tf", "kip_ft"), [(0.5, 638.880), (0.375, 332.743)])
def test_a_noncompact_and_a_slender_welded_flange_as_by_pyaisc360(tf, kip_ft):
    found = values(SteelBeam, **GRADE_50, section=inches(24, 16, 0.3125, tf))
    assert found["resistance"] / KIP_FT == pytest.approx(kip_ft, rel=1e-5)


@pytest.mark.parametrize(("length", "kNm"), [(0, 518.4), (5000, 453.8), (10_000, 265.57)])
def test_example_6_5_1_of_pfeil_and_the_same_beam_unbraced_as_by_freecad_automatic(length, kNm):
    given = {"code": "NBR 8800:2008", "section": plates(500, 250, 6.3, 16), "fy": 250}
    assert values(SteelBeam, **given, unbraced_length=length)["resistance"] == pytest.approx(kNm, rel=0.003)


@pytest.mark.parametrize(
    ("section", "fy", "length", "kNm"),
    [
        (IPE_300, 235, 4000, 102.11),  # curve a, at h/b = 2 exactly
        (IPE_600, 355, 6000, 544.88),  # b
        (HEA_300, 355, 0, 447.14),  # class 3
        (HEA_300, 355, 8000, 306.56),
    ],
)
def test_eurocode_beams_as_by_metku(section, fy, length, kNm):
    found = values(SteelBeam, **EN, section=section, fy=fy, unbraced_length=length)
    assert found["resistance"] == pytest.approx(kNm, rel=0.001)
