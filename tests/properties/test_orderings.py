"""More material, a stronger material, a smaller load or a milder fire never lowers β."""

import numpy as np
import pytest

import calibrate
from codes.editions import built_in
from codes.en.en1991_1_2 import parametric_fire
from codes.en.en1993_1_2_heating import Heating, NaturalHeating, Protection
from codes.mechanics.fire_curves import iso_834
from tests.properties.subjects import ALL, EXAMPLES, WITH_BETA, WITH_MARGINS, for_each, margins

HELPS = {
    "b", "h", "d", "effective_depth", "flange_width", "flange_depth", "cover",
    "As", "Af", "steel_ratio", "balance_ratio", "bars", "bar", "top_steel", "top_bar", "support_bar",
    "stirrups", "fc", "fck", "fy", "fyk", "fywk", "strength", "modulus", "E", "Es", "Cb",
    "load_plate", "support_plate", "crack_limit", "humidity", "loading_age",
    "protection_thickness", "protection_density", "protection_specific_heat", "wall_inertia",
    "moisture", "density",
}  # fmt: skip
HARMS = {
    "dead", "live", "wind", "snow", "Mg", "Mq", "Mw", "length_weak", "unbraced_length_reversed",
    "span", "shear_span", "length", "slenderness", "unbraced_length", "eccentricity", "axis_distance",
    "deflection_ratio", "deflection_coefficient", "moment_ratio",
    "time", "temperature", "section_factor", "emissivity", "shadow", "protection_conductivity",
    "diffusivity_ratio", "fire_load", "floor_ratio", "combustion_factor",
}  # fmt: skip
NEITHER = {
    "it moves the load from one action to another": ("load_ratio", "wind_ratio", "snow_ratio"),
    "one effect of an action may help or harm, by the signs of the others": tuple(
        f"{action}.{force}" for action in ("dead", "live", "wind", "snow") for force in ("N", "M", "M_weak")
    ),
    "only the code reads it": ("CE", "strut_angle", "aggregate_size"),
    "it softens the concrete, but lets the bars reach their yield strength": ("creep",),
    "it has a meaning only in the user's formula": ("a",),
    "it moves the bars from the heat, and shortens their lever": ("stirrup", "layer_gap"),
    "top steel may lie on either side of the neutral axis": ("top_axis_distance",),
    "it enlarges a node, and shortens the lever": ("tie_height", "top_depth"),
    "it hastens both the hardening and the creep or shrinkage": ("ambient_temperature", "drying_age"),
    "more air makes a fire hotter, but shorter": (
        "opening_factor", "room_area", "room_length", "room_width", "room_height", "window_area",
        "window_height", "roof_openings",
    ),
    "it chooses a time or a statistic from a table": (
        "required_time", "building_height", "basement_depth", "floor_area",
    ),
    "the diffusivity is fitted to it": ("failure_time", "rated_time"),
}  # fmt: skip
"""The parameters that have no direction, by their reason."""
EXCEPTIONS = {
    ("frp-beam", "cover"): "at a fixed h, cover shortens the lever",
    ("frp-beam, by area", "h"): "at a fixed effective depth, the error of the cover grows with h",
    ("frp-beam, by ratio", "strength"): "at a fixed ρ/ρb, stronger bars are fewer",
    ("frp-beam, by ratio", "bar"): "at a fixed ρ/ρb, thicker bars only shorten the lever",
    ("rc-column, with moments", "dead"): "the dead load steadies the column against the wind's moment",
    ("rc-fire-beam, natural fire", "top_bar"): "a thicker top bar lies nearer the neutral axis",
    ("steel-beam, lifted", "dead"): "the dead load holds the beam down",
    ("service-beam", "cover"): "cover widens the cracks",
    ("service-beam", "bar"): "at a fixed As, thicker bars widen the cracks",
    ("service-beam", "b"): "at a fixed As, more concrete around the bars widens the cracks",
}
"""Where a parameter of `HELPS` or `HARMS` really goes the other way, by the start of the subject's name."""

STEP, TOLERANCE = 1.15, 2e-3


@for_each(EXAMPLES)
def test_every_parameter_has_a_direction_or_a_reason(subject):
    classified = HELPS | HARMS | {key for keys in NEITHER.values() for key in keys}
    unknown = [key for key in subject.kind.plain_numbers(subject.given) if key not in classified]
    assert not unknown, (
        f"Say in {__file__} what a greater {' or '.join(unknown)} does to β of {subject.name}: add each to "
        "HELPS or HARMS, or to NEITHER with its reason."
    )


def test_every_direction_is_tried():
    untried = (HELPS | HARMS) - {key for subject in ALL for key in subject.numbers}
    assert not untried, f"No member has a value for {untried}. Add one to VARIANTS in subjects.py."


def steps(subject):
    """For each number with a direction, the change that should help, and its name."""
    excepted = {key for name, key in EXCEPTIONS if subject.name.startswith(name)}
    found = {}
    for key, value in subject.cheap_numbers.items():
        factor = STEP if key in HELPS else 1 / STEP
        if key in (HELPS | HARMS) - excepted and (change := subject.scaled(key, value, factor)):
            found[f"{key} × {factor:.2f}"] = change
    return found


@for_each(WITH_BETA)
def test_beta_moves_as_physics_says(subject):
    changes = steps(subject)
    base, *cases = subject.run(calibrate.sweep, [{}, *changes.values()], method="form")
    betas = {name: case.beta for name, case in zip(changes, cases, strict=True)}
    wrong = {name: beta for name, beta in betas.items() if beta is None or beta < base.beta - TOLERANCE}
    assert not wrong, f"β is {base.beta:.3f}, but {wrong}. Mend it, or add it to EXCEPTIONS with its reason."


@for_each(WITH_MARGINS)
def test_the_margin_moves_as_physics_says(subject):
    base = margins(subject.build())
    changed = {name: margins(subject.changed(**each).build()) for name, each in steps(subject).items()}
    wrong = [name for name, margin in changed.items() if np.any(margin < base - 1e-6)]
    assert not wrong, f"{wrong} lower g. Mend it, or add it to EXCEPTIONS with its reason."


RISES = {name: each.protected_rise for name, each in built_in().items() if hasattr(each, "protected_rise")}
THICKNESSES = np.geomspace(2, 200, 30)


def protections(rise, count=20):
    """Seeded rooms within annex A, and seeded layers from light spray to concrete, at each thickness."""
    random = np.random.default_rng(0)

    def between(low, high):
        return np.exp(random.uniform(np.log(low), np.log(high), (count, 1)))

    fire = parametric_fire(between(50, 1000), between(0.02, 0.2), between(400, 2200), 20.0)
    layer = Protection(THICKNESSES, between(0.05, 1.6), between(100, 2400), between(800, 1800), rise)
    return fire, between(40, 400), layer


@pytest.mark.parametrize("edition", RISES)
def test_steel_is_never_hotter_than_the_hottest_gas(edition):
    fire, section_factor, layer = protections(RISES[edition])
    for protection in (layer, None):
        hottest = NaturalHeating(fire, section_factor, 0.7, 1.0, protection).temperature_at(np.inf)
        assert np.all(hottest <= fire(fire.peak_time) + 1e-9)
        assert np.all(
            Heating(iso_834, section_factor, 0.7, 1.0, protection).temperature_at(30) <= iso_834(30)
        )


@pytest.mark.parametrize("edition", RISES)
def test_more_protection_never_heats_the_steel(edition):
    """The allowances are the error of the time steps, which is greatest past the peak of ca at 735 °C."""
    fire, section_factor, layer = protections(RISES[edition])
    standard = Heating(iso_834, section_factor, 0.7, 1.0, layer).temperature_at(90)
    assert np.diff(standard).max() <= 0.5
    natural = NaturalHeating(fire, section_factor, 0.7, 1.0, layer).temperature_at(np.inf)
    coolest = np.minimum.accumulate(natural, axis=1)
    assert np.all(natural - coolest <= np.where(coolest < 730, 2, 25))
