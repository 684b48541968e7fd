"""Every line of every member's calculation is worked out again from its text, and the last is held to the
utilisation of `check()`, which runs on plain numbers."""

import math
import re
import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import calibrate
import members
from codes.editions import NBR6118_2014
from codes.steps import followed, step
from members import Design, Member, Requirement, parameter
from members.core.calculation import calculation
from members.core.codes import covering
from members.core.registry import built_in, member_class
from members.core.structural import StructuralMember
from tests.members.core.checker import recompute

LOADS = ("dead", "live", "wind", "snow", "Mg", "Mq", "Mw")
AT_THE_LIMIT = dict.fromkeys(LOADS) | {"load_ratio": 0.4}
SLENDER = {"d": 500, "bf": 300, "tw": 6.3, "tf": 8}
ROLLED = {"d": 400, "bf": 200, "tw": 9, "tf": 9, "r": 12, "fabrication": "rolled"}
PROTECTED = {
    "protection_thickness": 15, "protection_conductivity": 0.15, "protection_density": 300,
    "protection_specific_heat": 1100, "time": 60,
}  # fmt: skip
VARIANTS = {
    members.RcBeam: [
        {"As": 4500},
        {"fck": 70, "As": None, "steel_ratio": 0.01},
        {"flange_width": 600, "flange_depth": 40, "top_steel": 200, "As": 2500},
        {"flange_width": 900, "flange_depth": 120},
    ],
    members.RcColumn: [
        {"eccentricity": 0},
        {"eccentricity": 3000, "As": 900},
        {"fck": 80, "b": 150},
        {"wind": {"N": -80, "M": -150}},
        {"dead": {"M": 50}, "live": 0},
        {"dead": 100, "live": 0, "wind": {"N": -500, "M": 20}},
        {"dead": -300, "live": 0, "eccentricity": 0, "length": 5000},
        {"length": 1000},
        {
            "length": 6000,
            "b": 500,
            "h": 300,
            "moment_ratio": 0.5,
            "dead": 700,
            "wind": {"M": 30},
            "at_limit": True,
        },
    ],
    members.RcShear: [{"stirrups": 0}, {"stirrups": 0.1}, {"stirrups": 4, "strut_angle": 35, "fck": 70}],
    members.ServiceBeam: [{"Mg": 2, "Mq": 1}, {"fck": 60, "aggregate": "basalt"}],
    members.FrpBeam: [{"bars": 1}, {"bars": None, "balance_ratio": 1.2, "effective_depth": 250}],
    members.StrutAndTie: [{"shear_span": 1200, "As": None, "steel_ratio": 0.004, "web_steel": False}],
    members.SteelBeam: [
        {"unbraced_length": 0},
        {"section": ROLLED, "unbraced_length": 12_000, "Cb": 1.3, "fy": 345},
        {"section": ROLLED, "unbraced_length": 3000, "Cb": 1.1},
    ],
    members.SteelColumn: [{"section": SLENDER}, {"section": ROLLED, "length": None, "slenderness": 160}],
    members.RcFireBeam: [
        {"section_method": "zones", "required_time": 90, "layers": [3], "effective_depth": None},
        {"time": "critical", "supports": "end span", "support_bars": [3], "bar": 20},
    ],
}
IN_FIRE = [PROTECTED | {"required_time": 30}, {"time": None, "temperature": 150}, {"time": "critical"}]
ROOM = {"room_area": 40, "room_height": 3, "window_area": 8, "window_height": 1.5, "wall_inertia": 1500}
NATURAL = ROOM | {"fire": "parametric", "occupancy": "office", "time": None}
EQUIVALENT = ROOM | {"required_time": "equivalent", "occupancy": "office", "building_height": 20_000}


def build(kind, code=None, **changes):
    fields = kind.EXAMPLE | ({"code": code} if code else {}) | changes
    edition = covering(kind.CHECK).get(fields["code"]) if isinstance(fields["code"], str) else None
    if kind is members.SteelColumn and not hasattr(edition, "cold"):
        fields["time"] = None
    if kind is members.SteelBeam and code == "AISC 360-22 fire" and fields["section"] is ROLLED:
        fields["section"] = ROLLED | {"tf": 12}  # it covers only compact flanges
    if getattr(edition, "frp_bars", False) and kind is members.RcShear:
        fields |= {"stirrups": 0, "modulus": 50_000}
    return kind(**{key: value for key, value in fields.items() if value is not None})


def verify(member):
    parts, checks = calculation(member), member.check().checks
    assert [(part.title, part.clause) for part in parts[1:]] == [(each.name, each.clause) for each in checks]
    assert recompute(parts) == pytest.approx([each.utilisation for each in checks], rel=1e-4)
    lines = [line for part in parts for line in part.lines]
    assert not [
        line for line in lines if re.search(r"\d", line.meaning) or line.source.startswith("Too long")
    ]
    assert not stray_numbers(lines)
    return {line.symbol: line for line in lines}


def stray_numbers(lines):
    """A number of many figures in a formula is a value whose own line is missing."""
    formulas = " ".join(line.formula for line in lines)
    of_the_fillets_and_of_k_sigma = {"0.858407", "1.71681", "0.223368", "0.655744"}
    return set(re.findall(r"(?<![\d.])(?:0\.0*[1-9]\d{4,}|[1-9](?=[\d.]{5})\d*\.\d+)", formulas)) - (
        of_the_fillets_and_of_k_sigma
    )


def test_every_built_in_member_is_tested_here():
    kinds = {each for each in map(member_class, built_in()) if issubclass(each, StructuralMember)}
    assert kinds == VARIANTS.keys()


@pytest.mark.parametrize(
    ("kind", "code"), [(kind, code) for kind in VARIANTS for code in covering(kind.CHECK)]
)
def test_every_line_follows_from_those_above(kind, code):
    is_steel = kind in (members.SteelColumn, members.SteelBeam)
    hot = IN_FIRE if is_steel and hasattr(covering(kind.CHECK)[code], "cold") else []
    for changes in [{}, AT_THE_LIMIT, *VARIANTS[kind], *hot]:
        verify(build(kind, code, **changes))


@pytest.mark.parametrize(
    ("kind", "code", "changes", "symbol"),
    [
        (members.SteelColumn, "EN 1993-1-2:2005", PROTECTED | NATURAL, "tmax"),
        (members.SteelColumn, "NBR 14323:2013", EQUIVALENT | {"shadow": "code"}, "te"),
        (members.RcFireBeam, "NBR 15200:2012", EQUIVALENT | {"time": None}, "te"),
        (members.RcFireBeam, "NBR 15200:2012", {"diffusivity_ratio": None, "failure_time": 90}, "ka"),
        (members.RcFireBeam, "EN 1992-1-2:2004", {"heating": "conduction"}, "θ,1"),
    ],
)
def test_other_fires(kind, code, changes, symbol):
    assert symbol in verify(build(kind, code, **changes))


@pytest.mark.parametrize(
    "changes", [{"dead": 0, "live": 0, "faces": 1}, {"failure_time": 1, "diffusivity_ratio": None}]
)
def test_a_figure_that_is_no_number_stays_a_symbol(changes):
    lines = [
        line for part in calculation(build(members.RcFireBeam, time=None, **changes)) for line in part.lines
    ]
    assert [line for line in lines if line.value is None]
    assert not [line for line in lines if "nan" in " ".join((line.formula, *line.conditions))]


@pytest.mark.parametrize("combination", members.RcBeam.EFFECT.combinations)
@pytest.mark.parametrize("kind", [members.RcShear, members.SteelBeam])
def test_every_combination(kind, combination):
    lines = verify(build(kind, loads={"combination": combination}, wind=90, snow=60))
    assert {"Gk", "Qk", "Wk", "Sk"} <= lines.keys()
    assert any(line.clause.startswith(f"{combination}: ") for line in lines.values())


@settings(max_examples=10, deadline=None, derandomize=True)
@given(
    st.sampled_from(list(covering(members.RcColumn.CHECK))),
    st.floats(15, 90),
    st.floats(0.002, 0.06),
    st.floats(0, 2000),
)
def test_any_column(code, fck, steel_ratio, eccentricity):
    verify(
        build(members.RcColumn, code, fck=fck, As=None, steel_ratio=steel_ratio, eccentricity=eccentricity)
    )


def test_a_truss_given_by_its_nodes():
    study = tomllib.loads(
        (Path(calibrate.__file__).parent / "examples/strut-tie-corbel.toml").read_text("utf-8")
    )
    given = {key: value for key, value in study["member"].items() if key != "type"}
    assert verify(members.StrutAndTie(**given))["nG"].source == "By statics"


def test_a_beam_by_hand():
    """x = 800·434.78/(0.85·21.429·0.8·200) and MRd = 800·434.78·(450 − 0.4·x)."""
    lines = verify(build(members.RcBeam, "NBR 6118:2014"))
    assert (lines["x"].formula, lines["x"].value) == ("As·fyd/(σc·λ·b)", pytest.approx(119.35, abs=0.01))
    assert (lines["MRd"].value, lines["MRd"].unit) == (pytest.approx(139.92, abs=0.01), "kN·m")
    assert (lines["fctm"].formula, lines["fctm"].conditions) == ("0.3·fck^(2/3)", ("fck ≤ 50",))
    assert lines["fctm"].clause == "8.2.5"


def test_a_lightly_reinforced_beam_stops_at_the_greatest_strain_of_its_code():
    """NBR 6118 allows 10 ‰ (17.2.2). The Eurocode has no limit, so there it is 3.5 ‰·(d − x)/x."""
    assert verify(build(members.RcBeam, "NBR 6118:2014", As=400))["εs"].value == pytest.approx(0.010)
    assert verify(build(members.RcBeam, "EN 1992-1-1:2004", As=400))["εs"].value > 0.02


def test_the_checker_notices_a_wrong_line():
    inputs, bending, *_ = calculation(build(members.RcBeam))
    wrong = [replace(line, formula=line.formula.replace("/2", "/3")) for line in bending.lines]
    with pytest.raises(AssertionError):
        recompute([inputs, replace(bending, lines=wrong)])


def test_a_root_has_one_line_and_then_its_equilibrium():
    lines = calculation(build(members.RcColumn))[1].lines
    assert [line.source for line in lines if line.symbol.startswith("x") and line.source] == ["By iteration"]
    assert [line.value for line in lines if line.symbol == "ΣM"] == [0]


def test_a_draft_shows_its_own_formula():
    class Draft(NBR6118_2014):
        def stress_block(self, fck, factor):
            return super().stress_block(fck, factor)._replace(stress=0.7 * fck / factor["gamma_c"])

        def tensile_strength(self, fck):
            return 0.9 * super().tensile_strength(fck)

    lines = verify(build(members.RcBeam, Draft))
    assert lines["σc"].formula == "0.7·fck/γc"
    assert "0.9·fctm" in lines["Md,min"].formula or "0.9·W0·fctm" in lines["Md,min"].formula
    assert "αc" not in lines


def test_the_design_equations_of_an_expression():
    member = members.Expression(
        **members.Expression.EXAMPLE
        | {
            "define": {"S": "(1-a)*gamma_g*G + a*gamma_q*Q"},
            "design": {"k": "where(a > 0.3, sqrt(a), 2**-a)", "z": "max(S, 1.1*G)*k/(phi*R)"},
        }
    )
    parts = calculation(member)
    assert [(line.symbol, line.conditions) for line in parts[1].lines] == [
        ("k", ("a > 0.3",)),
        ("S", ()),
        ("z", ()),
    ]
    assert recompute(parts) == pytest.approx([member.check().values["z"]])


class Rod(Member):
    area: float = parameter("Cross-section", "mm²", default=500.0)
    turns: int = parameter("Turns of a loop", default=0)
    nominal = limit_states = respond = predict = lambda *_: {}

    def design(self):
        force = 250 * self.area
        for _ in range(int(self.turns)):
            force = (force + np.sqrt(force * force)) / 2
        return Design({}, [Requirement("Tension", "1.1", 100.0, self.named(force) / 1000, "kN")])

    def named(self, force):
        return step("N", "Resistance", force, "N")


def test_a_member_that_names_nothing_has_no_calculation():
    class Silent(Rod):
        def named(self, force):
            return {force: force}[force]  # an array has no hash

    assert calculation(Silent()) == []
    assert verify(Rod())["N"].formula == "250·area/10³"


def test_a_long_loop_is_not_written_out():
    line = calculation(Rod(turns=200))[-1].lines[1]
    assert (line.symbol, line.source, line.value) == ("N", "Too long to write out", 125)


def test_nothing_is_kept_unless_a_case_is_followed():
    with followed():
        assert step("x", "Length", 2.0).name.symbol == "x"
    value = math.pi
    assert step("x", "Length", value) is value
    member = build(members.RcBeam)
    calculation(member)
    assert type(member.section.d) is float


@pytest.mark.parametrize("code", ["NBR 14323:2013", "EN 1993-1-2:2005"])
@pytest.mark.parametrize("thickness", [None, 15])
def test_the_step_of_heating_that_is_shown_is_the_one_that_was_taken(code, thickness):
    board = {"protection_conductivity": 0.12, "protection_density": 300, "protection_specific_heat": 1200}
    given = {"code": code, "section": "CS 300x76", "fy": 250, "length": 3000, "dead": 300, "live": 200}
    given |= board | {"protection_thickness": thickness} if thickness else {}

    def lines(minutes):
        parts = calculation(members.SteelColumn(**given, time=minutes))
        recompute(parts)
        return {line.symbol: line.value for part in parts for line in part.lines}

    shown = lines(20)
    assert shown["θa,10"] == pytest.approx(lines(10)["θa"])
    assert shown["θa,10"] + shown["Δθa"] == pytest.approx(lines(10 + shown["Δt"] / 60)["θa"])
