"""Loads with signs, and actions with several effects."""

from typing import ClassVar

import numpy as np
import pytest
from pytest import approx
from scipy.special import ndtri

import calibrate
from calibrate import Space, Template
from codes.combinations import EN_6_10
from members import (
    Design,
    Edition,
    FrpBeam,
    InputError,
    LoadEffect,
    RcBeam,
    RcFireBeam,
    RcShear,
    Requirement,
    ServiceBeam,
    SteelBeam,
    StructuralMember,
    StrutAndTie,
    Variable,
    parameter,
)  # fmt: skip
from members.core.calculation import calculation
from tests.members.core.checker import recompute

ROOF = {"code": "NBR 8800:2008", "section": {"d": 400, "bf": 200, "tw": 8, "tf": 16}, "fy": 345}
SLAB = {"code": "NBR 6118:2023", "b": 200, "h": 500, "axis_distance": 50, "As": 800, "fck": 30, "fyk": 500}


def unloaded(cls):
    return {key: x for key, x in cls.EXAMPLE.items() if key not in ("dead", "live", "Mg", "Mq", "Mw")}


def form(member):
    return calibrate.reliability(member, method="form").case


def lines_of(member):
    parts = calculation(member)
    recompute(parts)
    return {line.symbol: line for line in parts[1].lines}


# One force


@pytest.mark.parametrize(
    ("given", "demand"),
    [
        ({}, 1.4 * 380 - 150),
        ({"factors": {"gamma_g_inf": 0.9}}, 1.4 * 380 - 0.9 * 150),
        ({"factors": {"gamma_g_inf": 1.6}}, 1.4 * 380 - 1.35 * 150),
        ({"live": 100}, 1.4 * 380 - 150),
        ({"loads": {"combination": "ASCE 7-05"}}, 1.6 * 380 - 0.9 * 150),
        ({"wind": -100, "live": 100}, 1.35 * 150 + 1.5 * 100),
    ],
)
def test_a_dead_load_that_helps_has_its_lower_factor_and_a_variable_one_is_absent(given, demand):
    """By hand, from the factors of NBR 8800 and ASCE 7-05."""
    beam = SteelBeam(**ROOF | {"dead": 150, "wind": -380} | given)
    assert beam.check().checks[0].demand == approx(demand)
    assert lines_of(beam)["MEd"].value == approx(demand)


def test_the_calculation_names_the_reversed_combination():
    line = lines_of(SteelBeam(**ROOF, dead=150, live=50, wind=-380))["MEd"]
    assert line.meaning == "Design moment, reversed"
    assert line.clause == "NBR 8681: Wk leads, dead load favourable, without Qk"


def test_gamma_g_inf_is_listed_only_where_it_can_matter():
    assert SteelBeam(**ROOF, dead=150, wind=-380).factor["gamma_g_inf"] == 1
    assert "gamma_g_inf" not in SteelBeam(**ROOF, dead=150, wind=380).factor
    assert "gamma_g_inf" not in SteelBeam(**ROOF, dead=-150, wind=-380).factor


@pytest.mark.parametrize("cls", [SteelBeam, RcShear])
def test_a_symmetric_member_is_as_safe_under_the_opposite_loads(cls):
    forward, reverse = (form(cls(**unloaded(cls), dead=70 * sign, live=45 * sign)) for sign in (1, -1))
    assert reverse.checks == forward.checks
    assert reverse.beta == approx(forward.beta, abs=1e-6)


@pytest.mark.parametrize("cls", [SteelBeam, RcBeam, RcShear, FrpBeam, ServiceBeam, StrutAndTie, RcFireBeam])
def test_a_small_wind_that_helps_changes_neither_the_check_nor_beta(cls):
    loads = (
        {"dead": 12, "live": 3} if cls in (FrpBeam, ServiceBeam, RcFireBeam) else {"dead": 100, "live": 60}
    )
    calm, helped = (form(cls(**unloaded(cls), **loads, wind=wind)) for wind in (0, -0.01))
    assert helped.checks[0].utilisation == approx(calm.checks[0].utilisation)
    assert helped.beta == approx(calm.beta, abs=2e-3)


def test_uplift_agrees_with_a_simulation_by_hand():
    """g = θ·Z·fy + θE·(G − W), from the statistics of Santiago 2020, with the sizes constant."""
    fixed = {name: {"cov": 0} for name in ("d", "bf", "tw", "tf")}
    beam, random, n = SteelBeam(**ROOF, dead=150, wind=-380, variables=fixed), np.random.default_rng(1), 10**6

    def lognormal(mean, cov):
        return mean * random.lognormal(-np.log1p(cov**2) / 2, np.sqrt(np.log1p(cov**2)), n)

    scale = 0.9 * 380 * 0.34 * 6**0.5 / np.pi
    wind = random.gumbel(0.9 * 380 - np.euler_gamma * scale, scale, n)
    resistance = lognormal(1, 0.05) * lognormal(1.03, 0.063) * beam.check().values["plastic_moment"]
    g = resistance + lognormal(1, 0.05) * (random.normal(1.06 * 150, 0.12 * 1.06 * 150, n) - wind)
    assert calibrate.reliability(beam).case.beta == approx(-ndtri(np.mean(g < 0)), abs=0.02)


def test_the_other_flange_has_its_own_unbraced_length():
    def resistance(**given):
        return SteelBeam(**ROOF | given).check().values["resistance"]

    free = resistance(dead=100, unbraced_length=8000)
    assert resistance(dead=50, wind=-200, unbraced_length_reversed=8000) == free < resistance(dead=100)
    assert resistance(dead=50, wind=-200, unbraced_length=8000) == free
    one, both = (
        form(SteelBeam(**ROOF, dead=50, wind=-200, **{key: 8000}))
        for key in ("unbraced_length_reversed", "unbraced_length")
    )
    assert one.beta == approx(both.beta, abs=1e-3)
    assert one.beta < form(SteelBeam(**ROOF, dead=50, wind=-200)).beta - 1


def test_a_concrete_beam_resists_a_reversed_moment_as_it_would_upside_down():
    hogging = RcBeam(**SLAB, top_steel=400, dead=-30, live=-15)
    turned = RcBeam(**SLAB | {"As": 400}, top_steel=800, dead=30, live=15)
    assert hogging.check().checks[0] == turned.check().checks[0]
    assert lines_of(hogging)["MEd"].value == approx(63)
    assert form(hogging).beta == approx(form(turned).beta, abs=0.03)  # the depth scatters from the other face
    slight = RcBeam(**SLAB, top_steel=60, dead=-3, live=-1).check()
    assert [check.name for check in slight.checks if not check.passed] == ["Least steel, reversed"]


@pytest.mark.parametrize("cls", [RcBeam, FrpBeam, ServiceBeam, RcFireBeam, StrutAndTie])
def test_a_member_that_cannot_resist_a_reversal_fails_its_check(cls):
    assert (
        cls(**unloaded(cls), dead=3, live=2, wind=-1.5).check().passed
        == cls(**unloaded(cls), dead=3, live=2).check().passed
    )
    failed = [
        each for each in cls(**unloaded(cls), dead=3, live=2, wind=-3).check().checks if each.capacity == 0
    ]
    assert failed
    assert not any(each.passed for each in failed)


def test_a_truss_loses_the_help_of_its_wind():
    """The wind to the right relieves the strut AC, which is then as safe as with no wind at all."""
    zone = {"plate": 200, "height": 200}
    supports = {
        "A": {"x": 0, "y": 0, "support": "pin", **zone},
        "B": {"x": 2000, "y": 0, "support": "pin", **zone},
    }
    struts = {"AC": {"start": "A", "end": "C"}, "BC": {"start": "B", "end": "C"}}

    def margin(wind):
        apex = {"x": 1000, "y": 1000, "dead": 100, "wind_x": wind, **zone}
        truss = StrutAndTie(
            code="NBR 6118:2014", b=200, fck=30, fyk=500, nodes=supports | {"C": apex}, struts=struts
        )
        return truss.limit_states(truss.nominal())

    assert margin(20)["AC"] == approx(margin(0)["AC"])
    assert margin(20)["BC"] == approx(margin(0)["BC"] - 20 / 2**0.5)


def test_signs_in_a_space_give_each_case_its_own_result():
    winds = [-380.0, 0.0, 100.0, -50.0]
    together = calibrate.sweep(SteelBeam(**ROOF, dead=150, wind=1), {"wind": winds}, method="form").cases
    for wind, case in zip(winds, together, strict=True):
        alone = form(SteelBeam(**ROOF, dead=150, wind=wind))
        assert (case.beta, case.checks[0].demand) == approx((alone.beta, alone.checks[0].demand))
        assert case.modes.keys() == alone.modes.keys()


# At the limit


def test_at_limit_scales_the_given_loads_until_the_check_is_just_met():
    checked = SteelBeam(**ROOF, dead=25, wind=-100, at_limit=True).check()
    scale = checked.values["resistance"] / (1.4 * 100 - 25)
    assert [checked.values[key] for key in ("scale", "dead", "wind")] == approx(
        [scale, 25 * scale, -100 * scale]
    )
    assert checked.checks[0].utilisation == approx(1)
    assert "scale" not in SteelBeam(**ROOF, load_ratio=0.5).check().values


def test_the_factor_on_a_helping_dead_load_is_calibrated_like_any_other():
    beams, space = Template(SteelBeam, ROOF | {"wind": -100, "at_limit": True}), {"dead": [0, 40, 60]}
    results = calibrate.calibrate_factors(
        beams, {"gamma_g_inf": (0.1, 1.3)}, target=2.0, space=space, method="form"
    )
    assert results.factors["gamma_g_inf"] < results.factors_present["gamma_g_inf"] == 1
    again = calibrate.sweep(
        Template(SteelBeam, beams.given | {"factors": results.factors}), space, method="form"
    )
    assert [case.beta for case in again.cases] == approx([case.beta for case in results.cases])


@pytest.mark.parametrize(
    ("cls", "given", "says"),
    [
        (RcBeam, SLAB | {"dead": 10, "wind": -50, "at_limit": True}, "at_limit: no multiple"),
        (SteelBeam, ROOF | {"dead": 0, "at_limit": True}, "at_limit: no multiple"),
        (SteelBeam, ROOF | {"load_ratio": 0.5, "at_limit": False}, "at_limit: load_ratio loads"),
        (SteelBeam, ROOF | {"dead": {"M": 10, "N": 5}}, "dead.N: this member cannot take that force"),
        (SteelBeam, ROOF | {"dead": {}}, "dead: the table is empty"),
        (
            SteelBeam,
            ROOF | {"wind": -9, "variables": {"wind": {"mean": -9}}},
            "wind.mean: the variable is the size",
        ),
    ],
)
def test_loads_that_have_no_meaning_are_refused(cls, given, says):
    with pytest.raises(InputError, match=says):
        cls(**given)


# Several forces


class Linear(Edition):
    subject, combination = "post", EN_6_10


class Post(StructuralMember):
    """An unreinforced post, which tips over when |M| passes 0.1·N + R."""

    TYPE, TITLE, CHECK = "post", "Post", Linear
    EFFECT = LoadEffect(
        "NEd", "Design force", "kN", others=(LoadEffect("MEd", "Design moment", "kN·m", force="M"),)
    )
    STATISTICS: ClassVar = {"R": Variable("normal", bias=1, cov=0.1)}

    R: float = parameter("Resistance", "kN·m")

    def design(self):
        def used(forces):
            return abs(forces.total["M"]) / (0.1 * forces.total["N"] + self.R)

        N, M = self.loading.design.governing(used).total.values()
        return Design(self.loading.values, [Requirement("Tipping", "", abs(M), 0.1 * N + self.R, "kN·m")])

    def nominal(self):
        return {"R": self.R, **self.loading.variables}

    def limit_states(self, x):
        def margin(forces):
            return x["R"] + 0.1 * forces.total["N"] - abs(forces.total["M"])

        return {"tipping": self.loading.real.least_margin(x, margin)}

    def respond(self, x):
        return {"resistance": x["R"]}

    def predict(self):
        return self.R


POST = {"code": "Linear", "R": 100, "dead": {"N": 500, "M": 5}, "live": 300, "wind": {"M": -60}}


def test_the_worst_row_of_several_forces_governs_and_is_named():
    """By hand: the wind leads, the live load is absent, and the dead load has the factor 1."""
    [check] = Post(**POST).check().checks
    assert (check.demand, check.capacity) == approx((1.5 * 60 - 5, 0.1 * 500 + 100))
    assert lines_of(Post(**POST))["MEd"].clause == "EN 1990 6.10: Wk leads, dead load favourable, without Qk"


def test_all_the_effects_of_an_action_follow_its_one_variable():
    post = Post(**POST)
    assert (post.nominal()["dead"], post.nominal()["wind"]) == (500, 60)
    x = post.nominal() | {"dead": 1000, "wind": 120}
    assert post.limit_states(x)["tipping"] == approx(100 + 0.1 * 1000 - (120 - 10))


def test_a_space_and_a_table_set_single_effects(tmp_path):
    (path := tmp_path / "posts.csv").write_text("wind.M,dead.N\n-80,400\n-60,\n")
    spaces = Space(table=path), {"wind.M": [-80], "dead": [400]}, {"wind": [{"M": -80}], "dead.N": [400]}
    expected = Post(**POST | {"dead": {"N": 400, "M": 5}, "wind": {"M": -80}})
    for space in spaces:
        case = calibrate.sweep(Template(Post, POST), space, method="form").cases[0]
        assert (case.checks, case.beta) == (form(expected).checks, approx(form(expected).beta))
        assert (case.values["dead.M"], case.values["wind.M"]) == (5, -80)
    assert calibrate.check(Post(**POST), Space(table=path)).cases[1].checks == form(Post(**POST)).checks
    path.write_text("wind.M_weak\n10\n")
    with pytest.raises(InputError, match="M_weak"):
        calibrate.check(Post(**POST), Space(table=path))


def test_a_remote_mode_does_not_disturb_the_sensitivity_of_the_factors():
    """Sagging has β near 20, where E is almost zero. E has little of the variance in uplift, so a
    greater scatter of it can hardly move a factor."""
    given = ROOF | {"section": {"d": 300, "bf": 150, "tw": 6.3, "tf": 9.5}, "wind": -100, "at_limit": True}
    results = calibrate.calibrate_factors(
        Template(SteelBeam, given | {"unbraced_length": 0, "loads": {"model": "Santiago 2020"}}),
        space={"dead": [0, 15, 30, 45], "unbraced_length_reversed": [1500, 4000]},
        factors={"gamma_w": (1.2, 2.6), "gamma_g_inf": (0.5, 1.2)},
        target=3.0,
        method="form",
    )
    assert max(map(abs, results.sensitivity.variables["E"]["spread"].values())) < 0.01


def test_a_beam_in_service_is_not_checked_under_a_reversed_dead_load():
    def check(**loads):
        return ServiceBeam(**unloaded(ServiceBeam), **loads).check()

    assert "reverses the moment" in check(dead=-8, live=3).not_checked
    assert not check(dead=8, live=3, wind=-2).not_checked
