"""The room, and both members in it."""

from math import log, pi, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.special import ndtr, ndtri

import calibrate
from calibrate.analyses.problems import assess
from calibrate.options import Options
from codes.en.en1991_1_2 import DELTA_N
from members import InputError, RcFireBeam, SteelColumn

ROOM = {
    "fire": "parametric",
    "fire_load": 511,
    "opening_factor": 0.04,
    "floor_ratio": 0.3,
    "wall_inertia": 1160,
}
WINDOWS = {
    "opening_factor": None, "floor_ratio": None,
    "room_length": 10, "room_width": 5, "room_height": 3, "window_area": 8, "window_height": 1.44,
}  # fmt: skip
COLUMN = {
    "code": "EN 1993-1-2:2005",
    "section": "CS 350x175",
    "length": 3000,
    "fy": 250,
    "dead": 1500,
    "live": 2000,
}
BEAM = {
    "code": "NBR 15200:2012", "span": 5000, "b": 200, "h": 400, "cover": 25, "layers": [2], "bar": 16,
    "fck": 30, "dead": 9.5, "live": 4,
}  # fmt: skip
ALL_BROKEN = {"unbroken": {"distribution": "constant", "mean": 0}}


def sprayed(thickness):
    layer = {"conductivity": 0.12, "density": 300, "specific_heat": 1200, "thickness": thickness}
    return {f"protection_{name}": value for name, value in layer.items()}


def column(**changes):
    return SteelColumn(**COLUMN | ROOM | sprayed(10) | changes)


def beam(**changes):
    return RcFireBeam(**BEAM | ROOM | {"fire_load": 948} | changes)


# The room


def test_sizes_and_windows_give_the_factors():
    """At = 190 m², by hand."""
    stated = column(opening_factor=8 * 1.2 / 190, floor_ratio=50 / 190).check().values
    sized = column(**WINDOWS | {"room_length": "1000 cm"}).check().values
    assert sized["temperature"] == approx(stated["temperature"])
    assert sized["peak_time"] == approx(60 * 0.2e-3 * 0.8 * 511 * 50 / (8 * 1.2))


@pytest.mark.parametrize(("occupancy", "load"), [("office", 511), ("dwelling", 948), ("residential", 948)])
def test_the_occupancy_gives_the_80_percent_fractile_of_a_gumbel_load(occupancy, load):
    fuel = column(fire_load=None, occupancy=occupancy).marginals()["fire_load"]
    assert (fuel.from_normal(ndtri(0.8)), fuel.std / fuel.mean) == approx((load, 0.3))


def test_delta_fire_acts_on_the_design_side_alone():
    plain, factored = column(), column(factors={"delta_fire": 1.5})
    assert factored.check().values["temperature"] == column(fire_load=1.5 * 511).check().values["temperature"]
    x = plain.joint().physical(np.ones(plain.joint().dimension))
    assert factored.respond(x)["resistance"] == plain.respond(x)["resistance"]


def test_annex_e_gives_delta_fire_where_area_and_measures_are_given():
    assert column(room_area=250).factor["delta_fire"] == 1
    assert column(room_area=250, measures=[]).factor["delta_fire"] == approx(1.5)
    assert column(room_area=25, measures="sprinklers", fire_risk="low").factor["delta_fire"] == approx(
        1.1 * 0.61 * 0.78
    )
    assert column(room_area=250, measures=[], factors={"delta_fire": 2}).factor["delta_fire"] == 2
    assert "delta_fire" not in SteelColumn(**SteelColumn.EXAMPLE).factor


@given(st.sets(st.sampled_from(list(DELTA_N)[::2])), st.sampled_from([" + ", ", ", ";"]))
def test_measures_may_be_written_as_in_a_cell(names, separator):
    for written in (list(names), separator.join(names).upper() or "none", str(list(names))):
        assert set(column(room_area=100, measures=written).measures) == names


def test_a_sample_holds_the_opening_factor_in_its_range():
    member = column()
    fire = member.heated.exposure.curve(
        member.heated.fire.variables | {"unbroken": np.array([0.25, 0.5, 0.99])}
    )
    assert fire.gamma == approx([0.75**2, 0.25, 0.25])


@pytest.mark.parametrize(
    ("q", "Af", "Av", "H", "minutes"), [(525.48, 663, 15, 4.5, 96.23), (399.6, 1500, 45, 3, 79.44)]
)
def test_the_equivalent_times_of_two_worked_examples(q, Af, Av, H, minutes):
    room = {"fire_load": q / 0.8, "room_area": Af, "window_area": Av, "room_height": H, "window_height": 2}
    found = SteelColumn(**COLUMN | room | sprayed(20), required_time="equivalent").check()
    assert found.values["required_time"] == found.values["equivalent_time"] == approx(minutes, abs=0.01)
    assert "annex F" in found.checks[-1].clause and not found.warnings
    bare = SteelColumn(**COLUMN | room, required_time="equivalent")
    assert bare.heated.fire.rating == approx(
        minutes * 13.7 * bare.heated.exposure.room.enclosure[0], rel=1e-3
    )


def test_the_equivalent_time_of_nbr_15200_and_its_two_floors():
    room = {
        "fire_load": 700, "room_area": 820, "window_area": 139.4, "window_height": 1.5, "room_height": 3.2,
        "building_height": "30 m", "measures": ["works brigade"], "required_time": "equivalent",
    }  # fmt: skip
    assert RcFireBeam(**BEAM | room).in_fire.fire.rating == approx(58.99, abs=0.01)
    assert RcFireBeam(**BEAM | room, occupancy="office").in_fire.fire.rating == 90 - 30
    assert RcFireBeam(**BEAM | room | {"fire_load": 100}).in_fire.fire.rating == approx(
        58.99 * 300 / (700 * 0.9 * 1.2706), abs=0.01
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"room_area": 600}, "floor area"),
        (WINDOWS | {"room_height": 5}, "room_height"),
        ({"opening_factor": 0.25}, "opening factor"),
        ({"wall_inertia": 2500}, "wall_inertia"),
        ({"fire_load": 150}, "design fire load"),
        (WINDOWS | {"roof_openings": 2}, "roof"),
        ({"fire": "ISO 834", "time": 30}, "room plays no part"),
        ({"fire": "ISO 834", "required_time": "equivalent", "room_area": 200}, "only under 100"),
        ({"fire": "ISO 834", "required_time": "equivalent", "fire_load": 6000}, "past 360"),
        ({"time": "critical", **sprayed(40)}, "never reaches"),
    ],
)
def test_a_room_outside_the_method_says_so(changes, words):
    (warning,) = column(**changes).check().warnings
    assert words in warning


@pytest.mark.parametrize(
    ("member", "changes", "key"),
    [
        (column, {"fire_load": None}, "fire_load"),
        (column, {"fire_load": None, "occupancy": "I-1"}, "fire_load"),
        (column, {"wall_inertia": None}, "wall_inertia"),
        (column, {"floor_ratio": None}, "floor_ratio"),
        (column, {"window_area": 5}, "window_area"),
        (column, WINDOWS | {"room_width": None}, "room_width"),
        (column, WINDOWS | {"room_height": 3000}, "room_height"),
        (column, WINDOWS | {"window_height": 3.5}, "window_height"),
        (column, WINDOWS | {"window_area": 100}, "window_area"),
        (column, {"measures": ["sprinklers"]}, "room_area"),
        (column, {"room_area": 50, "measures": ["sprinkler"]}, "measures"),
        (column, {"room_area": 50, "measures": "heat detection + smoke detection"}, "measures"),
        (column, {"temperature": 500}, "temperature"),
        (column, {"code": "NBR 8800:2024"}, "fire_load"),
        (column, {"fire_load": "critical", "time": "critical"}, "time"),
        (column, {"fire_load": "critical", "fire": "ISO 834"}, "fire_load"),
        (column, {"cold_code": "NBR 14323:2013"}, "cold_code"),
        (beam, {"heating": "Wickström"}, "heating"),
        (beam, {"cold_code": "ACI 318-19"}, "cold_code"),
        (beam, {"rated_time": 60}, "rated_time"),
        (beam, {"fire": "ISO 834", "required_time": "equivalent", "room_area": 50}, "building_height"),
        (beam, {"supports": "end span"}, "support_bars"),
        (beam, {"supports": "end span", "support_bars": 14}, "b"),
    ],
)
def test_bad_input_names_its_key(member, changes, key):
    with pytest.raises(InputError) as error:
        member(**changes)
    assert error.value.key == key


# Through the cooling


@pytest.mark.parametrize("member", [column, beam])
def test_a_member_is_at_its_worst_after_the_gas_and_a_time_stops_it_sooner(member):
    whole = member().check()
    peak = whole.values["peak_time"]
    at_peak, late = (member(time=time).check().values["resistance"] for time in (peak, 360))
    assert at_peak > 1.1 * whole.values["resistance"]
    assert late == approx(whole.values["resistance"])
    assert not whole.warnings


@pytest.mark.parametrize("member", [column, beam])
@pytest.mark.parametrize("key", ["fire_load", "time"])
def test_at_the_critical_fire_load_or_time_the_check_is_just_met(member, key):
    found = member(**{"fire_load": 1200, "factors": {"delta_fire": 1.3}} | {key: "critical"}).check()
    assert found.checks[0].utilisation == approx(1, abs=1e-6)
    assert found.passed and not found.warnings


def test_a_critical_fire_load_on_the_jump_lies_on_its_safe_side():
    """tv = tlim where qt = 200."""
    found = column(fire_load="critical", opening_factor=0.12, **sprayed(3.5)).check()
    assert found.values["fire_load"] == approx(200 / (0.8 * 0.3))
    assert found.checks[0].utilisation < 0.95


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"dead": 9000}, "least of fires"), (sprayed(200) | {"opening_factor": 0.2}, "outlasts")],
)
def test_a_member_with_no_critical_fire_load_says_so(changes, words):
    assert words in column(fire_load="critical", **changes).check().warnings[1]


def test_the_chart_has_the_gas_and_the_member_within_their_bands():
    for member, name in ((column(), "temperature"), (beam(), "bar_temperatures")):
        (chart,), values = member.charts({}), member.check().values
        gas, own = chart.curves
        assert (max(gas.y), max(own.y)) == approx(
            (values["peak_gas_temperature"], np.max(values[name])), abs=2
        )
        hottest, band = np.argmax(own.y), chart.bands[1]
        assert band.low[hottest] < own.y[hottest] < band.high[hottest]


def test_the_drawing_is_of_the_section_at_its_worst():
    drawing, hottest = beam().drawing({}), beam().check().values["bar_temperatures"][0]
    label = next(shape.label for shape in drawing.shapes if shape.label)
    assert "at its worst" in drawing.title
    assert float(label.split()[0]) == approx(hottest, abs=3)


@pytest.mark.parametrize("member", [column(), beam(faces=2, supports="end span", support_bars=3)])
def test_g_is_finite_out_to_37_deviations(member):
    joint = member.joint()
    (g,) = member.limit_states(
        joint.physical(np.random.default_rng(0).uniform(-37, 37, (joint.dimension, 200)))
    ).values()
    assert np.isfinite(g).all()


# Reliability


@pytest.mark.parametrize(
    ("member", "by_ventilation"),
    [
        (
            SteelColumn(**COLUMN | ROOM | {"fire_load": 350, "opening_factor": 0.2}, variables=ALL_BROKEN),
            (0, 0.01),
        ),
        (column(), (0.99, 1)),
        (column(opening_factor=0.12, variables=ALL_BROKEN, **sprayed(2.5)), (0.1, 0.9)),
        (beam(opening_factor=0.1, fire_load=700, cover=15, dead=12), (0.6, 1)),
    ],
    ids=["the fuel controls", "the ventilation controls", "across the jump", "a beam across the jump"],
)
def test_auto_agrees_with_monte_carlo(member, by_ventilation):
    joint, samples = member.joint(), 30_000
    x = joint.physical(np.random.default_rng(1).standard_normal((joint.dimension, samples)))
    fails = next(iter(member.limit_states(x).values())) <= 0
    (index,) = assess(member, 1, Options())
    pf = ndtr(-index.beta)
    exposure = getattr(member, "steel_fire", member).exposure
    assert by_ventilation[0] <= np.mean(exposure.curve(x).peak_time[fails] > 20) <= by_ventilation[1]
    assert fails.mean() == approx(pf, abs=3 * sqrt(pf * (1 - pf) / samples) + 0.03 * pf)


def test_with_only_the_fuel_random_delta_fire_is_the_ratio_of_two_gumbel_fractiles():
    """The real column is then the nominal one, which fails at the design fire load."""
    fixed = {
        name: {"distribution": "constant", "bias": 1} for name in ("fy", "E", "d", "bf", "tw", "tf", "dead")
    }
    member = column(fire_load="critical", live=0, variables=fixed | ALL_BROKEN)
    target = {"rule": "ECSC 2001", "area": 250, "years": 55, "p1": 4e-7}
    results = calibrate.calibrate_factors(member, {"delta_fire": (1, 3)}, target=target, method="form")

    def fractile(p):
        return 1 - 0.3 * sqrt(6) / pi * (np.euler_gamma + log(-log(p)))

    expected = fractile(ndtr(results.groups[0].target)) / fractile(0.8)
    assert results.factors["delta_fire"] == approx(expected, abs=0.003)
