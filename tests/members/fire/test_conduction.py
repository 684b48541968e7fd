"""The solver against published cases and scikit-fem, and the lattice against the solver."""

import numpy as np
import pytest
from pytest import approx

import calibrate
from codes.en.en1991_1_2 import parametric_fire
from codes.mechanics.fire_curves import StandardFire, iso_834
from members import RcFireBeam
from members.fire import fields
from members.fire.conducted import Conducted
from members.fire.conduction import Material, conduct, graded
from members.fire.fields import Concrete, Fields
from members.records.stack import stack, stackable
from tests.fire_judges import by_finite_elements, solved_directly

BEAM = {
    "code": "NBR 15200:2012", "span": 5000, "b": 200, "h": 400, "cover": 25, "layers": [2], "bar": 16,
    "fck": 30, "dead": 9.5, "live": 4,
}  # fmt: skip
ROOM = {
    "fire": "parametric",
    "fire_load": 948,
    "opening_factor": 0.04,
    "floor_ratio": 0.3,
    "wall_inertia": 1160,
}
SLAB = Concrete(b=200, h=1000, moisture=1.5, density=2400, conductivity="lower", faces=1)
DEPTHS = np.array([10.0, 30, 50])


@pytest.mark.parametrize(
    ("conductivity", "published"),
    [
        ((1, 1, 1), [(9, 721, 809), (127, 873, 921), (315, 952, 984), (492, 1005, 1028), (757, 1077, 1089)]),
        (
            (1.5, 0.7, 0.5),
            [(18, 743, 815), (99, 884, 923), (190, 958, 985), (300, 1008, 1028), (512, 1077, 1089)],
        ),
    ],
)
def test_the_square_columns_of_the_sfpe_standard(conductivity, published):
    """Centre, mid-side and corner, as NIST's verification guide for FDS has them."""
    material = Material(
        lambda T: np.interp(T, (0, 200, 1000), conductivity), lambda T: 2.4e6 + 0 * T, 0.8, 0.0
    )
    minutes = np.linspace(0, 180, 361)[:, None]
    T = conduct(material, graded(100), graded(100), minutes, iso_834(minutes) - 20, 10, every=60)[0]
    assert T[[1, 2, 3, 4, 6]][:, [-1, -1, 0], [-1, 0, 0]] == approx(np.array(published), abs=1.5)


def test_the_slab_of_magnelpy_in_the_standard_fire():
    heat = Conducted.at(SLAB, StandardFire("ISO 834"), np.ones(3), np.array([[30.0], [60], [120]]))
    assert heat.temperature(DEPTHS) == approx(
        np.array([[502, 224, 102], [676, 386, 220], [838, 562, 378]]), abs=4
    )


def test_the_slab_of_magnelpy_peaks_long_after_its_fire():
    fire, minutes = parametric_fire(600 * 0.3125, 0.04, 1450, 20), np.arange(200.0)
    T = Conducted.at(SLAB, fire, np.ones(3), minutes[:, None]).temperature(DEPTHS)
    assert fire.peak_time == approx(56, abs=0.5)
    assert T.max(axis=0) == approx([622, 411, 299], abs=4)
    assert minutes[T.argmax(axis=0)] == approx([63, 92, 121], abs=6)


def test_a_beam_with_wet_concrete_as_scikit_fem_solves_it():
    concrete, fire = Concrete(150, 300, 3, 2300, "upper", 3), parametric_fire(230, 0.06, 1160, 20)
    shares = np.linspace(0, 1, 49) ** 2
    minutes = np.append(shares * fire.peak_time, fire.peak_time + shares[1:] * 200)
    problem = (concrete.material(), *concrete.grid())
    ours = conduct(*problem, minutes[:, None], fire(minutes)[:, None], 35)[0]
    theirs = by_finite_elements(*problem, minutes, fire(minutes), 35)
    assert ours.max(axis=0) == approx(theirs.max(axis=0), abs=2)
    assert ours[theirs > 200] == approx(theirs[theirs > 200], abs=5)


@pytest.mark.parametrize(
    "changes",
    [
        ROOM,
        ROOM | {"opening_factor": 0.12, "fire_load": 700, "cover": 15},  # on both sides of the jump
        ROOM | {"time": 80, "faces": 2, "variables": {"severity": {"cov": 0.1}}},
        {"heating": "conduction", "time": 60, "variables": {"diffusivity_ratio": {"cov": 0.1}}},
    ],
)
def test_interpolated_fields_give_the_resistance_of_direct_solutions(changes):
    beam = RcFireBeam(**BEAM | changes)
    joint = beam.joint()
    x = joint.physical(np.random.default_rng(0).standard_normal((joint.dimension, 24)))
    with solved_directly():
        direct = beam.respond(x)["resistance"]
    assert np.ptp(direct) > 20
    assert beam.respond(x)["resistance"] == approx(direct, abs=0.5)


def test_a_sweep_of_cover_and_load_solves_each_fire_once_and_says_so(monkeypatch):
    monkeypatch.setattr(Fields, "_kept", type(Fields._kept)())
    told, template = [], calibrate.Template(RcFireBeam, BEAM | ROOM)
    calibrate.check(
        template, {"cover": [20, 30, 40], "dead": [8, 10]}, progress=lambda *news: told.append(news)
    )
    (solved,) = (len(each.solved) for each in Fields._kept.values())
    assert [done for stage, done, _ in told if "heat" in stage][-1] == solved < 150


def test_no_result_depends_on_what_was_solved_before_or_has_been_dropped(monkeypatch):
    beam = RcFireBeam(**BEAM | ROOM | {"faces": 2})
    beam.varied({"fire_load": np.array([500.0, 900, 1500])}).predict()
    after_others = beam.predict()
    monkeypatch.setattr(Fields, "_kept", type(Fields._kept)())
    monkeypatch.setattr(fields, "_MOST_BYTES", 0)
    assert beam.predict() == approx(after_others, rel=1e-12)
    beam.varied({"b": 180.0}).predict()
    assert len(Fields._kept) == 1


def test_sections_are_run_apart_but_a_stack_of_them_gives_what_its_cases_give():
    sizes = [(200, 25), (160, 30), (200, 35)]
    cases = [RcFireBeam(**BEAM | ROOM | {"faces": 2, "b": b, "cover": cover}) for b, cover in sizes]
    assert stackable(cases) == [[0, 2], [1]]
    assert stack(cases).predict() == approx([case.predict() for case in cases])
