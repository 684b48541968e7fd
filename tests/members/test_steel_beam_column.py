"""The steel column with moments, in tension, and with a length for each axis."""

from typing import ClassVar

import numpy as np
import pytest
from pytest import approx
from scipy.special import ndtri

import calibrate
from codes.checks.beam_column import Demand, Resistances
from codes.checks.compression import SteelCompression
from codes.combinations import EN_6_10
from codes.editions import EN1993_1_1_2005, NBR8800_2008
from codes.en import en1993_1_1
from codes.mechanics.i_section import ISection
from members import InputError, SteelColumn
from members.core.calculation import calculation
from tests.members.core.checker import recompute
from tests.members.test_steel_figures import GRADE_50, IPE_300, KIP, KIP_FT, inches, plates

NBR, EN, AISC = "NBR 8800:2024", "EN 1993-1-1:2005", "AISC 360-22"
FIRE_CODES = ["NBR 14323:2013", "EN 1993-1-2:2005", "AISC 360-22 fire"]
STOCKY = {"d": 300, "bf": 300, "tw": 14, "tf": 22}
A, Z, ZY = 2 * 300 * 22 + 256 * 14, 300 * 22 * 278 + 14 * 256**2 / 4, 22 * 300**2 / 2 + 256 * 14**2 / 4
IX, IY = (300 * 300**3 - 286 * 256**3) / 12, (44 * 300**3 + 256 * 14**3) / 12
FRAME = {"dead": {"N": 500, "M": 60}, "live": {"N": 200, "M": 30}, "wind": {"N": -80, "M": -170}}


def column(code=NBR, **changes):
    return SteelColumn(**{"code": code, "section": STOCKY, "fy": 345, "length": 5000} | changes)


def factored(code, forces, factors=None, **changes):
    """A column under design forces that are given as they are."""
    ones = {"gamma_g": 1} | ({"gamma_g_alone": 1} if code == AISC else {}) | (factors or {})
    return column(code, dead=forces, live=0, factors=ones, **changes)


def lines_of(member):
    parts = calculation(member)
    assert recompute(parts) == approx([each.utilisation for each in member.check().checks], rel=1e-4)
    return {line.symbol: line for line in parts[1].lines}


def interaction(member):
    return member.check().values["interaction"]


# Published figures


def test_aisc_design_example_h4():
    forces = {"N": "30 kips", "M": "90 kip-ft", "M_weak": "12 kip-ft"}
    W10X33 = {"section": inches(9.73, 7.96, 0.29, 0.435, 0.5), "length": "14 ft", "Cb": 1.14}
    member = factored(forces=forces, **GRADE_50, **W10X33)
    values, lines = member.check().values, lines_of(member)
    assert values["resistance"] / KIP == approx(253, rel=0.005)
    moments = [values[key] / KIP_FT for key in ("moment_resistance", "weak_moment_resistance")]
    assert moments == approx([137, 52.5], rel=0.005)
    assert (lines["B1,x"].value, lines["B1,y"].value) == approx((1.02, 1.09), abs=0.005)
    assert values["interaction"] == approx(0.979, abs=0.004)


def test_aisc_design_example_h1b_whose_flange_is_not_compact():
    """Its moments are amplified already, so a ratio of −1 keeps B1 at 1. The example reduces Mcy to 311
    kip·ft for the flange, a rule that is not built here."""
    W14X99 = {"section": inches(14.2, 14.6, 0.485, 0.78, 0.6), "length": "14 ft", "moment_ratio": -1}
    checked = factored(forces={"N": "400 kips", "M": "250 kip-ft"}, **GRADE_50, **W14X99).check()
    assert checked.values["interaction"] == approx(400 / 1130 + 8 / 9 * 250 / 642, rel=0.005)
    assert checked.passed
    biaxial = factored(forces={"N": "400 kips", "M_weak": "80 kip-ft"}, **GRADE_50, **W14X99).check()
    assert "not compact" in biaxial.not_checked
    assert not biaxial.passed


def test_nbr_8800_as_newstructura_computes_it():
    """Fyllipy/newStructura, on its own resistances: NRd 1841 kN, MRd 346.3 kN·m, and B1 = 1."""
    member = factored(NBR, {"N": 900, "M": 120}, length=4000, moment_ratio=-0.5).code_check.member
    R = Resistances(1841e3, 1841e3, np.inf, 346.3e6, np.inf, np.inf, np.inf)
    found = NBR8800_2008().interaction(member, None, R, Demand(900e3, 120e6, 0.0, False))
    assert found == approx(0.797, abs=5e-4)


@pytest.mark.parametrize(("weak", "sums"), [(0, (0.4510, 0.6607)), (10, (0.7518, 1.1621))])
def test_annex_b_as_circular_steel_reuse_checks_it_by_hand(weak, sums):
    given = {"section": IPE_300, "fy": 275, "E": 210_000, "length": 4000, "torsional_buckling": False}
    member = factored(EN, {"N": 300, "M": 40, "M_weak": weak}, unbraced_length=0, **given)
    lines = lines_of(member)
    assert (lines["ηy"].value, lines["ηz"].value) == approx(sums, abs=0.003)
    assert interaction(member) == approx(sums[1], abs=0.003)


def test_annex_b_in_schneiders_bautabellen():
    """Page 8-41, an HEA 200. The book takes χLT = 0.88 from 6.3.2.3, Cmy = 0.95 and CmLT = 0.80."""

    class RolledSections(EN1993_1_1_2005):
        def bending_moments(self, girder, classes):
            return super().bending_moments(girder, classes)._replace(lateral=0.882 * girder.Mp)

    given = {"section": plates(190, 200, 6.5, 10, 18), "fy": 235, "E": 210_000, "length": 8000}
    given |= {"length_weak": 4000, "factors": {"gamma_m1": 1.1}}
    strong, weak = (
        lines_of(factored(RolledSections, {"N": 300, "M": 32}, moment_ratio=(Cm - 0.6) / 0.4, **given))
        for Cm in (0.95, 0.80)
    )
    assert (strong["kyy"].value, weak["kzy"].value) == approx((1.292, 0.936), abs=0.002)
    assert (strong["ηy"].value, weak["ηz"].value) == approx((0.96, 0.79), abs=0.005)


def test_the_section_check_of_the_designers_guide():
    """Example 6.6: UB 457×191×98, of A = 12,500 mm² and Wpl = 2232 cm³, keeps 342.2 kN·m under 1400 kN."""
    section = ISection(467.2, 192.8, (12_500 - 2 * 192.8 * 19.6) / 428, 19.6, 0.0, False)
    R = Resistances(1, 1, 12_500 * 235, 1, 1, 2232e3 * 235, 1)
    assert en1993_1_1.section_interaction(section, False, R, Demand(1400e3, 342.2e6, 0.0, False)) == approx(
        1, abs=5e-4
    )


# By hand


def test_the_end_section_governs_a_short_column_in_double_curvature():
    n, a = 2000e3 / (A * 345), 256 * 14 / A
    member = factored(EN, {"N": 2000, "M": 450}, length=1000, moment_ratio=-1, unbraced_length=0)
    assert interaction(member) == approx(450e6 / (Z * 345 * (1 - n) / (1 - a / 2)))


@pytest.mark.parametrize(
    ("force", "is_elastic", "is_covered"), [(100, False, True), (600, True, True), (1850, True, False)]
)
def test_the_class_of_a_web_follows_the_force(force, is_elastic, is_covered):
    """c/t = 43.0·ε here: class 2 up to α = 0.89, which is 491 kN, and class 3 up to 1820 kN (table 5.2)."""
    member = factored(EN, {"N": force, "M": 10}, section=IPE_300, fy=355, length=1000, unbraced_length=0)
    checked, shape = member.check(), member.profile.shape
    assert checked.values["moment_resistance"] == approx((shape.W if is_elastic else shape.Z) * 355e-6)
    assert ("web" not in checked.not_checked) is is_covered


def test_the_utilisation_is_never_below_that_of_the_force_alone():
    checked = factored(NBR, {"N": 400, "M": 1}).check()
    alone = 400 / checked.values["resistance"]
    assert checked.values["interaction"] == approx(alone / 2, rel=0.05)
    assert checked.checks[0].utilisation == approx(alone)


@pytest.mark.parametrize(("code", "factor"), [(NBR, 1 / 1.1), (AISC, 0.9), (EN, 1.0)])
def test_in_net_tension_the_gross_section_yields_and_nothing_is_amplified(code, factor):
    n, m = 2000e3 / (factor * A * 345), 100e6 / (factor * Z * 345)
    bent = factored(code, {"N": -2000, "M": 100}, length=12_000, unbraced_length=0).check()
    assert bent.values["interaction"] == approx(n + (m if code == EN else 8 * m / 9))
    pulled = factored(code, -2000).check()
    assert (pulled.checks[0].name, pulled.checks[0].utilisation) == ("Tension", approx(n))
    assert all("connections" in " ".join(each.warnings) for each in (bent, pulled))
    assert "connections" not in " ".join(column(code, dead=1000, wind=-100).check().warnings)


@pytest.mark.parametrize("code", [NBR, EN])
def test_each_axis_buckles_over_its_own_length(code):
    def resistance(**lengths):
        return column(code, dead=1, live=1, **lengths).check().values["resistance"]

    assert resistance(length=5000, length_weak=4000) == approx(resistance(length=4000))
    slenderness = np.sqrt(A * 345 / (np.pi**2 * 200e3 * IX / 9000**2))
    phi = (1 + 0.34 * (slenderness - 0.2) + slenderness**2) / 2
    chi = 1 / (phi + np.sqrt(phi**2 - slenderness**2)) if code == EN else 0.658**slenderness**2 / 1.1
    assert resistance(length=9000, length_weak=2000) == approx(chi * A * 0.345)


def test_the_interaction_in_a_eurocode_fire():
    """4.21a at 500 °C, where ky = 0.78 and kE = 0.6, under a uniform moment: βM = 1.1."""
    forces = {"N": 800, "M": 80, "M_weak": 15}
    member = column("EN 1993-1-2:2005", dead=forces, live=0, temperature=500, unbraced_length=0, fy=235)
    ly, lz = (np.sqrt(A * 235 * 5000**2 / (np.pi**2 * 200e3 * I) * 0.78 / 0.6) for I in (IX, IY))

    def n(slenderness):
        phi = (1 + 0.65 * slenderness + slenderness**2) / 2
        return 800e3 * (phi + np.sqrt(phi**2 - slenderness**2)) / (0.78 * A * 235)

    ky, kz = 1 - (-2.8 * ly + 0.774) * n(ly), 1 - (-1.68 * lz + 0.491) * n(lz)
    assert interaction(member) == approx(n(lz) + (ky * 80e6 / Z + kz * 15e6 / ZY) / (0.78 * 235))
    assert any("μy" in each and "†" in each for each in member.check().warnings)
    assert column("EN 1993-1-2:2005", dead=800, live=0, temperature=500).check().warnings == ()


# Loads, fire and reality


@pytest.mark.parametrize("code", [NBR, EN, AISC])
def test_at_the_limit_the_check_is_just_met_and_the_calculation_names_its_combination(code):
    member = column(code, **FRAME, at_limit=True, length_weak=3000)
    assert member.check().checks[0].utilisation == approx(1, abs=1e-8)
    assert "leads" in lines_of(member)["MEd"].clause
    curve, points = member.charts({})[0].curves
    assert max(np.array(points.x) / np.interp(points.y, curve.y, curve.x)) == approx(1, abs=0.005)


@pytest.mark.parametrize("code", FIRE_CODES)
def test_a_moment_lowers_the_critical_temperature_at_which_the_check_is_just_met(code):
    straight, bent = (column(code, dead={"N": 900, "M": M}, live=400, time="critical") for M in (0, 90))
    plain = column(code, dead=900, live=400, time="critical").check().values["critical_temperature"]
    assert straight.check().values["critical_temperature"] == approx(plain)
    assert bent.check().values["critical_temperature"] < plain - 30
    assert lines_of(bent)["η"].value == approx(1, abs=1e-3)


@pytest.mark.parametrize("code", [NBR, EN])
def test_a_moment_of_zero_changes_neither_the_check_nor_beta(code):
    plain = calibrate.reliability(column(code, dead=1200, live=900), method="form").case
    bent = column(code, dead={"N": 1200, "M": 1}, live=900)
    zero = calibrate.sweep(bent, {"dead.M": [0, 80, -80]}, method="form").cases
    assert (zero[0].beta, zero[0].checks[0].utilisation) == approx(
        (plain.beta, plain.checks[0].utilisation), abs=1e-3
    )
    assert zero[1].beta == approx(zero[2].beta, abs=1e-6)


def test_beta_agrees_with_a_simulation_by_hand_where_the_wind_reverses_the_moment():
    """At its mean the wind helps, so a search from there alone would find failure under the dead load."""
    constant = {name: {"cov": 0} for name in ("d", "bf", "tw", "tf", "E")}
    wind = {"distribution": "gumbel", "bias": 0.4, "cov": 0.9}
    loads = {"dead": {"N": 1500, "M": 200}, "live": 0, "wind": {"N": -100, "M": -500}}
    member = column(**loads, unbraced_length=0, variables=constant | {"wind": wind})
    random, size, E = np.random.default_rng(0), 10**6, 1.04 * 200e3
    fy = 1.03 * 345 * random.lognormal(-np.log1p(0.063**2) / 2, np.sqrt(np.log1p(0.063**2)), size)
    dead, scale = random.normal(1.05, 0.105, size), 0.36 * np.sqrt(6) / np.pi
    blowing = random.gumbel(0.4 - np.euler_gamma * scale, scale, size)
    NR, fails = 0.658 ** (A * fy * 5000**2 / (np.pi**2 * E * IY)) * A * fy, False
    for wind in (blowing, 0):
        N, M = 1500e3 * dead - 100e3 * wind, abs(200e6 * dead - 500e6 * wind)
        fails |= N / NR + 8 / 9 * M / (1 - N * 5000**2 / (np.pi**2 * E * IX)) / (Z * fy) > 1
    for method in ("form", "auto"):
        assert calibrate.reliability(member, method=method).case.beta == approx(
            -ndtri(fails.mean()), abs=0.03
        )


def test_a_specimen_with_a_moment_is_predicted_at_its_eccentricity():
    specimen = SteelColumn.specimen(
        {"code": NBR, "section": STOCKY, "fy": 345, "length": 5000, "dead": {"N": 10, "M": 1}}
    )
    N = specimen.predict()
    assert interaction(factored(NBR, {"N": N, "M": N / 10}, {"gamma_a1": 1})) == approx(1)
    assert specimen.respond(specimen.nominal())["resistance"] == approx(N)


# Other editions


class Squash(SteelCompression):
    combination = EN_6_10

    def is_slender(self, column):
        return False

    def compression_resistance(self, column, slender):
        section, fy, E, length, _, _ = column
        return np.minimum(section.A * fy, np.pi**2 * E * section.Iy / length**2)

    def compression_factor(self, factor):
        return 1.0


def test_an_edition_of_compression_alone_takes_a_length_for_each_axis():
    member = column(Squash, dead=500, live=500, length=20_000, length_weak=3000)
    assert member.check().values["resistance"] == approx(np.pi**2 * 200 * IX / 20_000**2)


def test_a_draft_of_compression_or_of_bending_acts_in_the_interaction():
    class Draft(NBR8800_2008):
        factors: ClassVar = {"bending": {"gamma_a1": 2.2}}

        def compression_resistance(self, column, slender):
            return super().compression_resistance(column, slender) / 2

        def bending_moments(self, girder, classes):
            _, fy, _, _, _ = girder
            return super().bending_moments(girder._replace(fy=fy / 2), classes)

    forces = {"N": 1500, "M": 50}
    sums = [interaction(factored(code, forces, unbraced_length=0)) for code in ("NBR 8800:2008", Draft)]
    n = 1500 / column(dead=1, live=1).check().values["resistance"]
    assert sums[1] == approx(2 * n + 4 * (sums[0] - n))


@pytest.mark.parametrize(
    ("given", "says"),
    [
        ({"code": Squash, "dead": {"N": 500, "M": 5}}, "dead.M: Squash has no rule"),
        ({"reality": Squash, "wind": {"M_weak": 5}}, "wind.M_weak: Squash has no rule"),
        ({"code": "AISC 360-05", "wind": {"M": 5}}, "wind.M: AISC 360-05 has no rule"),
        ({"code": Squash, "wind": -900}, "wind: a negative force pulls"),
        ({"length": None, "slenderness": 50, "length_weak": 2000}, "length_weak: slenderness gives"),
        ({"moment_ratio": -1.5}, "moment_ratio"),
    ],
)
def test_what_cannot_be_checked_is_refused_by_name(given, says):
    with pytest.raises(InputError, match=says):
        column(**{"dead": 500, "live": 300} | given)
