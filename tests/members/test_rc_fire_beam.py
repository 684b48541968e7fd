"""The reference beam is that of R. M. Pires (2023), master's dissertation, UFRGS."""

from math import exp, log, log10, pi, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from codes.en import en1992_1_2
from members import InputError, RcBeam, RcFireBeam
from members.records.stack import stack, take

EN = "EN 1992-1-2:2004"
NO_LOADS = {"dead": None, "live": None}
VARIANTS = [
    {},
    {"faces": 1, "layers": [3, 2, 1], "effective_depth": None, "steel": "CA-60", "fire": "ASTM E119"},
    {"faces": 2, "section_method": "zones", "code": EN, "load_ratio": 0.4, **NO_LOADS},
    {"time": "critical", "steel_reduction": "Eamon-Jensen", "diffusivity_ratio": None, "rated_time": 60},
]


def beam(**changes):
    return RcFireBeam(**RcFireBeam.EXAMPLE | changes)


def values(**changes):
    return beam(**changes).check().values


def other_warnings(verification):
    """The reference beam is narrow, and is told so from about an hour on."""
    return [text for text in verification.warnings if "conduction" not in text]


def test_the_published_design_check_lies_between_two_diffusivities():
    """Pires has 37.6 kN·m after 60 minutes and fails at 70, with a ratio that is not printed."""
    slow, fast = values(diffusivity_ratio=1.2), values()
    assert fast["resistance"] < 37.6 < slow["resistance"]
    assert fast["fire_resistance"] < 70 < slow["fire_resistance"]


@pytest.mark.parametrize(
    ("changes", "strength", "depth_ratio", "km"),
    [
        ({}, lambda T: 0.78 - 0.0031 * (T - 500), 0.8, 1),
        ({"steel": "CA-60", "fyk": None}, lambda T: 1.2 * (0.67 - 0.0027 * (T - 500)), 0.8, 1),
        ({"steel_reduction": "Eamon–Jensen"}, lambda T: (700 - T) / 470, 0.8, 1),
        ({"fck": 70}, lambda T: 0.78 - 0.0031 * (T - 500), 0.75, 0.95),
    ],
)
def test_one_layer_after_an_hour_by_hand(changes, strength, depth_ratio, km):
    member = beam(layers=[2], top_bars=0, **changes)
    nw, rise, n = 1 - 0.0616, 345 * log10(481), 0.18 * log(1.33 / 0.04**2) - 0.81
    T = 20 + (nw * (2 * n - 2 * n * n) + n * n) * rise
    x500 = 1000 * sqrt(1.33 / exp(4.5 + 480 / (0.18 * nw * rise)))
    force = 50 * pi * 500 * strength(T)
    x = force / (depth_ratio * member.fck * (150 - 2 * x500))
    found = member.check().values
    assert found["bar_temperatures"] == approx([T, T])
    assert found["isotherm_depth"] == approx(x500)
    assert found["resistance"] == approx(km * force * (360 - depth_ratio * x / 2) / 1e6)


@pytest.mark.parametrize(("faces", "w"), [(2, 75), (1, 150)])
def test_the_zone_method_by_hand(faces, w):
    found = values(
        layers=[1], top_bars=0, faces=faces, section_method="zones", strips=3, aggregate="calcareous"
    )
    n = np.maximum(0.03, 0.18 * np.log(1.33 / (w * np.array([1, 3, 5, 6]) / 6000) ** 2) - 0.81)
    *strips, centre = en1992_1_2.kc(20 + 0.9384 * n * 345 * log10(481), 25, "calcareous")
    lost = w * (1 - (1 - 0.2 / 3) * np.mean(strips) / centre)
    force = 25 * pi * 500  # the bar in the middle is below 400 °C
    assert found["damaged_depth"] == approx(lost)
    assert found["resistance"] == approx(
        force * (360 - force / (2 * centre * 25 * (150 - faces * lost))) / 1e6
    )


def test_each_bar_has_the_temperature_of_its_place():
    three, two, one = (values(layers=[3, 2], faces=faces)["bar_temperatures"] for faces in (3, 2, 1))
    assert three[0] == approx(three[2]) and three[0] > three[3] > three[1] > three[5]
    assert two[0] == approx(two[2]) == two[3] and two[0] > two[1]
    assert one[0] == approx(two[0]) and one[0] > one[1] > one[2]


def test_without_an_effective_depth_each_layer_acts_at_its_own():
    force = 150 * pi * 500
    found = values(layers=[3, 2, 1], top_bars=0, effective_depth=None, time=0)
    d = (3 * 360 + 2 * 330 + 300) / 6
    assert found["resistance"] == approx(force * (d - force / (2 * 25 * 150)) / 1e6)


def test_top_bars_carry_tension_once_the_lower_ones_are_spent():
    late = {"time": 180, "b": 400, "layers": [2], "cover": 15, "top_bar": 20}
    assert values(**late)["resistance"] > 1.05 * values(**late, top_bars=0)["resistance"]


@pytest.mark.parametrize("factors", [{}, {"gamma_g_fire": 1.4, "psi_fire": 0.5, "gamma_s_fire": 1.1}])
def test_at_the_critical_time_resistance_meets_demand(factors):
    verification = beam(time="critical", factors=factors).check()
    demand = 2 * (12.5 * factors.get("gamma_g_fire", 1.2) + 3 * factors.get("psi_fire", 0.21))
    assert verification.values["resistance"] == approx(demand, rel=1e-9)
    assert all(check.passed for check in verification.checks) and not other_warnings(verification)


def test_the_diffusivity_is_fitted_to_a_failure_time_whatever_the_factors():
    fit = {"diffusivity_ratio": None, "failure_time": 70}
    assert values(**fit)["fire_resistance"] == approx(70)
    assert (
        values(**fit, factors={"gamma_g_fire": 1.5})["diffusivity_ratio"]
        == values(**fit)["diffusivity_ratio"]
    )


@pytest.mark.parametrize(
    ("changes", "phi"), [({}, 1), ({"aggregate": "calcareous"}, 1.2), ({"fck": 60}, 0.8)]
)
def test_a_rated_time_gives_the_failure_time_of_kodur_and_dwaikat(changes, phi):
    load_level = 31.26 / values(time=0, **changes)["resistance"]
    phi_st = 1.4 - load_level - 0.02 * 0.5 / (0.95 / 0.06 * 100 * pi / (150 * 360))
    verification = beam(diffusivity_ratio=None, rated_time=60, **changes).check()
    assert verification.values["fire_resistance"] == approx(1.38 * phi_st * phi * 60)
    assert not other_warnings(verification)


def test_a_fit_that_cannot_be_met_gives_no_number():
    member = beam(diffusivity_ratio=None, failure_time=60, dead=40, required_time=30)
    assert np.isnan(member.limit_states(member.nominal())["bending"])
    assert not any(check.passed for check in member.check().checks[:2])
    assert "No diffusivity_ratio" in member.check().warnings[0]
    assert member.drawing({}) is None


@pytest.mark.parametrize(("code", "cold"), [("NBR 15200:2012", "NBR 6118:2014"), (EN, "EN 1992-1-1:2004")])
def test_a_load_ratio_gives_the_loads_of_the_cold_beam(code, cold):
    found = values(code=code, top_bars=0, load_ratio=0.3, **NO_LOADS)
    moments = RcBeam(
        code=cold, b=150, h=400, axis_distance=40, As=100 * pi, fck=25, fyk=500, load_ratio=0.3
    ).loading.values
    assert (2 * found["dead"], 2 * found["live"]) == approx((moments["Mg"], moments["Mq"]))


def test_the_required_time_sets_the_fire_and_the_tabular_check():
    verification = beam(time=None, occupancy="office", building_height="25 m").check()
    checks = {check.name: (check.demand, check.capacity, check.passed) for check in verification.checks}
    assert (verification.values["time"], verification.values["tabulated_resistance"]) == (90, 60)
    assert checks["Fire resistance"] == (90, verification.values["fire_resistance"], False)
    assert checks["Tabular width"] == (140, 150, True)
    assert checks["Tabular axis distance"] == (57, 40, False)


def test_a_beam_that_fails_the_table_can_pass_by_calculation_alone():
    assert not beam(time=65).check().passed
    calculated = beam(time=65, tabular_check=False).check()
    assert all(check.passed for check in calculated.checks)
    assert "Wickström" in calculated.not_checked and not calculated.passed


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"time": 120}, "narrower"),
        ({"fck": 90}, "stops at C80"),
        ({"dead": 40, "time": "critical"}, "before it is heated"),
        ({"time": None}, "Neither time"),
        ({"time": 200, "b": 300}, "ends at 180"),
        ({"time": "critical", "b": 600, "cover": 100, "dead": 5}, "outlasts 360"),
        ({"layers": [9]}, "do not fit"),
        ({"span": 4}, "check its unit"),
    ],
)
def test_a_case_outside_the_method_says_so(changes, words):
    (warning,) = other_warnings(beam(**changes).check())
    assert words in warning


def test_the_statistics_follow_cover_and_floor_area():
    found = beam(cover=25, floor_area="250 m2").marginals()
    assert (found["cover"].mean, found["cover"].upper, found["live"].std) == approx((26.5, 75, 0.6 * 0.6))
    assert beam(floor_area="200 m2").marginals()["live"].std == approx(0.6 * 0.95)


def test_cover_moves_the_heat_and_d_the_lever_arm():
    cold, hot = beam(time=0, top_bars=0), beam(top_bars=0)
    x = cold.nominal()

    def gain(member, **changes):
        return member.respond(x | changes)["resistance"] - member.respond(x)["resistance"]

    assert gain(cold, cover=40.0) == approx(0)
    assert gain(cold, d=370.0) == approx(100 * pi * 500 * 10 / 1e6)
    assert gain(hot, cover=40.0) > 5


@pytest.mark.parametrize("variant", VARIANTS)
def test_g_is_finite_and_continuous_out_to_37_deviations(variant):
    member, rng = beam(**variant), np.random.default_rng(0)
    joint = member.joint()
    assert np.isfinite(
        member.limit_states(joint.physical(rng.uniform(-37, 37, (joint.dimension, 5000))))["bending"]
    ).all()
    rays = rng.normal(size=(joint.dimension, 12, 1))
    coarse, fine = (
        np.abs(np.diff(member.respond(joint.physical(rays * np.linspace(0, 12, steps)))["resistance"])).max(
            axis=1
        )
        for steps in (500, 5000)
    )
    assert (fine < 0.7 * coarse).all()  # a jump would not shrink with the step


@pytest.mark.parametrize("variant", VARIANTS)
def test_differences_over_a_millionth_of_a_deviation_are_free_of_noise(variant):
    member = beam(**variant)
    joint = member.joint()
    u = np.random.default_rng(0).normal(size=(joint.dimension, 500))
    g = [member.limit_states(joint.physical(u + step))["bending"] for step in (-1e-6, 0, 1e-6)]
    assert np.abs(g[0] - 2 * g[1] + g[2]).max() < 1e-9


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_stack_gives_what_its_cases_give(variant):
    cases = [beam(**variant, cover=cover, fck=fck, b=b) for cover, fck, b in [(20, 25, 150), (45, 70, 200)]]
    together = stack(cases)
    for row, (verification, case) in enumerate(
        zip(together.cautioned_design().by_case(2), cases, strict=True)
    ):
        for name, value in case.check().values.items():
            assert verification.values[name] == approx(value)
        g = case.limit_states(case.nominal())["bending"]
        assert together.limit_states(together.nominal())["bending"][row] == approx(g)
        assert take(together, row).limit_states(case.nominal())["bending"] == approx(g)


@given(
    st.floats(10, 55), st.floats(20, 90), st.sampled_from([1, 2, 3]), st.sampled_from(["isotherm", "zones"])
)
def test_resistance_never_rises_with_time(cover, fck, faces, method):
    member = beam(cover=cover, fck=fck, faces=faces, section_method=method)
    assert (np.diff(member.varied({"time": np.linspace(0, 360, 200)}).predict()) < 1e-9).all()


def test_the_drawing_shows_the_field_the_bars_and_the_isotherm():
    drawing = beam().drawing({})
    bars = [shape for shape in drawing.shapes if shape.kind == "circle"]
    assert [bar.points[0] for bar in bars] == [
        (40, 40),
        (110, 40),
        (40, 70),
        (110, 70),
        (39, 361),
        (111, 361),
    ]
    field = drawing.field
    at_corner_bar = field.values[field.y.index(40)][field.x.index(40)]
    assert at_corner_bar == approx(values()["bar_temperatures"][0])
    assert (field.contour, bars[0].label) == (500, f"{at_corner_bar:.0f} °C")


@given(st.lists(st.integers(1, 5), min_size=1, max_size=3), st.sampled_from(["+", " ", ", ", ";"]))
def test_layers_may_be_written_as_in_a_cell(counts, separator):
    for written in (separator.join(map(str, counts)), str(counts), [*map(float, counts), 0]):
        assert beam(layers=written).layers == tuple(counts)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        *(
            ({"layers": layers}, "layers")
            for layers in ([], [2, 2, 2, 2], [0, 2], [2.5], "two", True, [99], None)
        ),
        ({"layers": [15]}, "b"),
        ({"cover": 80}, "b"),
        ({"h": 55, "effective_depth": None}, "h"),
        ({"effective_depth": 400}, "effective_depth"),
        ({"top_bar": None}, "top_bar"),
        ({"faces": 4}, "faces"),
        ({"faces": 2.5}, "faces"),
        ({"failure_time": 70}, "failure_time"),
        ({"load_ratio": 0.3}, "load_ratio"),
        ({"time": "critcal"}, "time"),
        ({"fck": 100}, "fck"),
    ],
)
def test_bad_input_names_its_key(changes, key):
    with pytest.raises(InputError) as error:
        beam(**changes)
    assert error.value.key == key


@pytest.mark.parametrize(
    ("changes", "rating", "needed"),
    [({}, 60, 55), ({"cover": 42}, 90, 55), ({"layers": [2, 2]}, 90, None), ({"b": 301}, 90, None)],
)
def test_the_corner_bars_of_one_layer_need_10_mm_more_up_to_the_third_width(changes, rating, needed):
    """Table 5.5 asks for 45 mm at a width of 200 for R90, and its third width is 300."""
    one_layer = {"code": EN, "b": 200, "cover": 32, "bar": 16, "layers": [2], "time": 90}
    verification = beam(**one_layer | changes).check()
    checks = {check.name: check.demand for check in verification.checks}
    assert (verification.values["tabulated_resistance"], checks.get("Tabular corner distance")) == (
        rating,
        needed,
    )


@pytest.mark.parametrize(
    ("changes", "warns"),
    [
        ({}, True),
        ({"b": 250}, False),
        ({"time": 20}, False),
        ({"faces": 1}, False),
        ({"heating": "conduction"}, False),
    ],
)
def test_a_narrow_beam_is_pointed_to_conduction(changes, warns):
    found = beam(**{"b": 120, "cover": 35, "time": 90, "diffusivity_ratio": 1} | changes).check().warnings
    assert any('heating = "conduction"' in text for text in found) == warns


def test_wickstrom_leaves_a_narrow_beam_too_cool_and_a_wide_one_about_right():
    def missed(b):
        both = (
            values(b=b, cover=35, time=120, diffusivity_ratio=1, heating=each)
            for each in ("conduction", "Wickström")
        )
        return np.subtract(*(found["bar_temperatures"][0] for found in both))

    assert missed(120) > 80 and abs(missed(300)) < 40


def test_conduction_keeps_the_diffusivity_constant_and_can_be_fitted():
    member = beam(heating="conduction", diffusivity_ratio=None, failure_time=70)
    assert member.check().values["fire_resistance"] == approx(70)
    assert member.marginals()["diffusivity_ratio"].std == 0


@pytest.mark.parametrize("supports", ["inner span", "end span"])
def test_a_continuous_beam_by_hand(supports):
    """The three support bars stay below 400 °C, and the sides and the soffit each lose x500."""
    found = values(b=250, layers=[2], top_bars=0, supports=supports, support_bars=3, support_bar=12)
    lost, force = found["isotherm_depth"], 108 * pi * 500
    block = force / (25 * (250 - 2 * lost))
    span, support = found["span_resistance"], force * (359 - lost - block / 2) / 1e6
    assert span == approx(values(b=250, layers=[2], top_bars=0)["resistance"])
    assert found["support_resistance"] == approx(support)
    assert found["support_axis_ratio"] == approx(block / 0.8 / (359 - lost))
    w = 8 * found["resistance"] / 4**2
    assert span == approx(
        w * 4**2 / 8 - support if supports == "inner span" else (2 * w - support / 4) ** 2 / (2 * w)
    )


def test_conduction_takes_more_from_the_soffit_than_from_the_side():
    """The corners heat it from two faces."""
    found = values(
        b=200, heating="conduction", time=90, supports="inner span", support_bars=1, support_bar=12
    )
    block = 36 * pi * 500 / (25 * (200 - 2 * found["isotherm_depth"]))
    lost = 359 - block / 0.8 / found["support_axis_ratio"]
    assert found["isotherm_depth"] + 2 < lost < 2 * found["isotherm_depth"]


def test_a_support_with_no_rotation_left_says_so():
    def warnings(bar):
        return beam(b=250, supports="inner span", support_bars=4, support_bar=bar).check().warnings

    assert not warnings(12) and "rotate" in warnings(25)[0]


def test_under_en_bars_strained_less_than_2_percent_have_their_strength_in_compression():
    """4.2.4.3, by hand. The bars of the light beam strain further, and the real beam never minds."""
    for bar, curve in ((8, en1992_1_2.HOT_ROLLED.tension), (25, en1992_1_2.HOT_ROLLED.compression)):
        member = beam(code=EN, b=200, layers=[2], top_bars=0, bar=bar)
        found, real = member.check().values, member.respond(member.nominal())["resistance"]
        force = pi / 2 * bar**2 * 500 * curve(found["bar_temperatures"][0])
        block = force / (25 * (200 - 2 * found["isotherm_depth"]))
        assert found["resistance"] == approx(force * (360 - block / 2) / 1e6)
        assert real == approx(beam(b=200, layers=[2], top_bars=0, bar=bar).predict())
    moments = member.varied({"bar": np.linspace(8, 25, 400)}).predict()
    assert -0.01 < np.diff(moments).min() <= np.diff(moments).max() < 0.5


def test_another_cold_code_changes_the_loads_of_a_ratio_and_nothing_else():
    changes = {"fck": 60, "top_bars": 0, "load_ratio": 0.3, **NO_LOADS}
    old, new = beam(**changes), beam(**changes, cold_code="NBR 6118:2023")
    cold = RcBeam(
        code="NBR 6118:2023", b=150, h=400, axis_distance=40, As=100 * pi, fck=60, fyk=500, load_ratio=0.3
    )
    assert (
        2 * new.loading.nominal["dead"]
        == approx(cold.loading.values["Mg"])
        != 2 * old.loading.nominal["dead"]
    )
    assert new.check().checks[-1].clause.startswith("NBR 6118:2023")
    assert new.predict() == old.predict()


def test_the_report_doubts_the_severity_of_the_standard_fire_until_the_study_states_it():
    def doubts(**changes):
        return any("no support" in text for text in beam(**changes).assumptions())

    assert doubts() and not doubts(variables={"severity": {"cov": 0.2}})
    assert any("2024 edition" in text for text in beam().assumptions())
