"""General trusses. Forces are worked by joint equilibrium or by a closed form, apart from the solver."""

import math
import tomllib
from importlib.resources import files

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from members import InputError, StrutAndTie
from members.records.stack import stack, stackable

MATERIALS = {"code": "ACI 318-19", "b": 300, "fck": 30, "fyk": 500}
ZONE = {"plate": 200, "height": 100}


def bars(*names, **fields):
    return {name: {"start": name[0], "end": name[1], **fields} for name in names}


def triangle(**changes):
    """A 3-4-5 triangle on each side of the load. A change to a table is merged, and None removes."""
    given = MATERIALS | {
        "As": 1000,
        "nodes": {
            "A": {"x": 0, "y": 0, "support": "pin", **ZONE},
            "B": {"x": 1600, "y": 0, "support": "roller", **ZONE},
            "C": {"x": 800, "y": 600, "dead": 120, "live": 60, **ZONE},
        },
        "ties": bars("AB"),
        "struts": bars("AC", "BC"),
    }
    return StrutAndTie(**merged(given, changes))


def merged(table, changes):
    found = dict(table)
    for key, value in changes.items():
        found[key] = merged(table[key], value) if isinstance(value, dict) and key in table else value
    return {key: value for key, value in found.items() if value is not None}


def forces(member):
    return {mode: each.force.under(member.loading.nominal) for mode, each in member.elements.items()}


def checks(member):
    return {check.name: check for check in member.check().checks}


@pytest.fixture
def corbel():
    study = tomllib.loads((files("calibrate") / "examples/strut-tie-corbel.toml").read_text("utf-8"))
    del study["member"]["type"]
    return StrutAndTie(**study["member"], factors=study["factors"])


def test_the_corbel_agrees_with_joint_equilibrium(corbel):
    V, H = 120 + 140, 30
    outer = V * math.hypot(280, 450) / 450  # node L, vertically
    top = V * 280 / 450 + H  # node L, horizontally
    inner = top * math.hypot(250, 450) / 250  # node T, horizontally
    column = top * 450 / 250  # node T, vertically
    found = {
        mode: each.force.under({"dead": 120, "live": math.hypot(140, 30)})
        for mode, each in corbel.elements.items()
    }
    assert found == pytest.approx(forces(corbel))
    expected = {"top": top, "column": column, "outer": outer, "inner": inner}
    expected |= {"L_bearing": V, "L_outer": outer, "L_top": top}
    expected |= {"T_inner": inner, "T_top": top, "T_column": column}
    expected |= {"N_bearing": V + column, "N_outer": outer, "N_inner": inner}
    assert found == pytest.approx(expected)


def test_the_corbel_has_a_node_of_each_class(corbel):
    found, unit = checks(corbel), 0.86 * 25 * 400 / 1000  # αv2·fcd·b, in kN for each mm of face
    assert found["N_bearing"].capacity == pytest.approx(0.85 * unit * 160)
    assert found["L_top"].capacity == pytest.approx(0.72 * unit * 100)
    assert found["T_column"].capacity == pytest.approx(0.60 * unit * 140)
    assert found["top"].demand == pytest.approx(1.1 * 1.4 * (260 * 280 / 450 + 30))
    assert found["Greatest slope of inner"].demand == pytest.approx(450 / 250)
    assert corbel.check().passed


def test_a_strut_is_as_strong_as_its_narrower_end():
    found = checks(triangle(struts={"AC": {"end_width": 90}, "BC": {"web_steel": False}}))
    derived = 200 * 0.6 + 100 * 0.8
    per_mm = 0.75 * 0.85 * 30 * 300 / 1000
    assert found["AC"].capacity == pytest.approx(per_mm * 0.75 * 90)
    assert found["BC"].capacity == pytest.approx(per_mm * 0.4 * derived)
    assert found["A_AC"].capacity == pytest.approx(per_mm * 0.8 * derived)
    assert found["C_AC"].capacity == pytest.approx(per_mm * 90)


def test_an_indeterminate_truss_shares_its_load_by_stiffness():
    """The three-bar truss: the middle bar takes P/(1 + 2·cos³α·k), k being the ratio of E·A."""
    nodes = {
        name: {"x": x, "y": 0, "support": "pin", **ZONE}
        for name, x in zip("ABC", (-750, 0, 750), strict=True)
    }
    nodes["D"] = {"x": 0, "y": 1000, "dead": 100, **ZONE}
    member = StrutAndTie(**MATERIALS, nodes=nodes, struts=bars("AD", "CD", width=100) | bars("BD", width=200))
    middle = 100 / (1 + 2 * 0.8**3 * 0.5)
    assert [forces(member)[name] for name in ("BD", "AD")] == pytest.approx([middle, (100 - middle) / 1.6])


def test_steel_and_concrete_share_a_load_by_their_moduli():
    """A node hung from a tie and propped by a strut of the same length: springs in parallel."""
    nodes = {"A": {"x": 0, "y": 0, "support": "pin", **ZONE}, "C": {"x": 0, "y": 2000, "support": "pin"}}
    nodes["B"] = {"x": 0, "y": 1000, "live": 100, **ZONE}
    member = StrutAndTie(**MATERIALS, As=2000, nodes=nodes, struts=bars("AB"), ties=bars("BC"))
    steel, concrete = 200_000 * 2000, 4700 * 30**0.5 * 300 * 200
    assert forces(member)["BC"] == pytest.approx(100 * steel / (steel + concrete))
    assert not any(name.startswith("Angle") for name in checks(member))


def trapezoid(**right):
    nodes = {
        "A": {"x": 0, "y": 0, "support": "pin", **ZONE},
        "B": {"x": 800, "y": 600, "dead": 60, "live": 30, **ZONE},
        "C": {"x": 1600, "y": 600, "dead": 60, "live": 30, **ZONE} | right,
        "D": {"x": 2400, "y": 0, "support": "roller", **ZONE},
    }
    return StrutAndTie(**MATERIALS, As=1000, nodes=nodes, ties=bars("AD"), struts=bars("AB", "BC", "CD"))


def test_a_mechanism_that_balances_its_loads_is_valid_even_with_rounded_coordinates():
    assert forces(trapezoid())["AD"] == pytest.approx(120)
    assert forces(trapezoid(x=1600.4))["AD"] == pytest.approx(120, rel=1e-3)


def test_a_mechanism_must_balance_dead_and_live_load_each():
    with pytest.raises(InputError, match=r"cannot carry its dead load: node [BC] is out of balance"):
        trapezoid(dead=30, live=60)


def test_a_tie_that_runs_through_a_node_counts_once_and_bears_with_its_change_of_force():
    nodes = {
        name: {"x": x, "y": y, **ZONE}
        for name, x, y in zip("ABCDE", (0, 800, 1600, 800, 2400), (0, 0, 600, 600, 0), strict=True)
    }
    nodes = merged(nodes, {"A": {"support": "pin"}, "E": {"support": "roller"}, "C": {"dead": 90}})
    member = StrutAndTie(
        **MATERIALS, As=900, nodes=nodes, ties=bars("AB", "BE", "BD"), struts=bars("AD", "DC", "BC", "CE")
    )
    found = forces(member)  # the reactions are 30 and 60 kN
    assert [found[name] for name in ("AB", "BE", "BD", "B_BE")] == pytest.approx([40, 80, 30, 40])
    assert [member.elements[name].ties for name in ("A_AB", "B_BE", "C_BC")] == [1, 2, 0]
    assert checks(member)["B_AB"].demand == 0


@given(st.floats(-180, 180), st.floats(300, 1300), st.floats(300, 2000))
def test_turning_a_whole_truss_changes_nothing(turn, x, y):
    upright = triangle(nodes={"C": {"x": x, "y": y}})
    cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
    nodes = {
        name: {"x": node.x * cos - node.y * sin, "y": node.x * sin + node.y * cos, "plate_angle": turn}
        for name, node in upright.nodes.items()
    }
    nodes["C"] |= {"dead": 120 * cos, "dead_x": 120 * sin, "live": 60 * cos, "live_x": 60 * sin}
    turned = checks(triangle(nodes=nodes))
    assert forces(upright)["AB"] == pytest.approx(180 * x * (1600 - x) / 1600 / y)  # M/z
    for name, check in checks(upright).items():
        assert turned[name].utilisation == pytest.approx(check.utilisation)


def test_the_members_loads_scale_those_of_the_nodes():
    assert forces(triangle())["AB"] == pytest.approx(120)
    assert forces(triangle(live=240))["AB"] == pytest.approx(240)
    at_limit = triangle(load_ratio=0.6, nodes={"C": {"live": None}})
    assert max(
        each.utilisation for name, each in checks(at_limit).items() if name in at_limit.elements
    ) == pytest.approx(1)
    assert at_limit.loading.nominal["live"] / at_limit.loading.nominal["dead"] == pytest.approx(1.5)


def test_a_stack_of_trusses_gives_what_its_cases_give():
    cases = [
        triangle(nodes={"C": {"x": x, "live_x": x / 50}}, ties={"AB": {"ratio": x / 800}})
        for x in (500.0, 800.0, 1100.0)
    ]
    assert stackable(cases) == [[0, 1, 2]]
    whole = stack(cases)
    for row, (together, case) in enumerate(zip(whole.cautioned_design().by_case(3), cases, strict=True)):
        alone = [each.utilisation for each in case.check().checks]
        assert [each.utilisation for each in together.checks] == pytest.approx(alone)
        for mode, g in case.limit_states(case.nominal()).items():
            assert np.broadcast_to(whole.limit_states(whole.nominal())[mode], 3)[row] == pytest.approx(g)


def test_a_search_can_vary_the_ties_and_the_thickness(corbel):
    wider = corbel.varied({"As": np.array([950.0, 1900.0]), "b": np.array([400.0, 1200.0])})
    before, after = (
        {each.name: each.capacity for each in case.checks} for case in wider.cautioned_design().by_case(2)
    )
    assert [after[name] / before[name] for name in ("top", "column", "inner")] == pytest.approx([2, 1, 3])


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"struts": {"BC": None}}, "nodes.C", "cannot carry its dead load: node C"),
        ({"ties": bars("AC"), "struts": {"AC": None}}, "ties.AC", "tie AC is in compression"),
        ({"ties": None, "As": None, "struts": bars("AB")}, "struts.AB", "strut AB is in tension"),
        ({"nodes": {"A": {"plate": None}}}, "nodes.A.plate", "node A bears a load or a support"),
        ({"nodes": {"B": {"height": None}}}, "nodes.B.height", "node B has no geometry for the end of BC"),
        ({"nodes": {"C": {"y": None}}}, "nodes.C.y", "missing"),
        ({"nodes": {"C": {"plate": "2 kN"}}}, "nodes.C.plate", "wrong kind of unit"),
        ({"nodes": {"C": {"hieght": 5}}}, "nodes.C.hieght", "Did you mean 'height'"),
        ({"nodes": {"D": {"x": 5, "y": 5}}}, "nodes.D", "no strut or tie reaches"),
        ({"nodes": {"B": {"x": 0}}}, "ties.AB", "at one point"),
        ({"nodes": {"A": {"support": None}, "B": {"support": None}}}, "nodes", "no node is supported"),
        ({"nodes": {"C": {"dead": None, "live": None}}}, "nodes", "no node is loaded"),
        ({"nodes": {f"N{i}": {"x": i, "y": 9} for i in range(60)}}, "nodes", "limit of 50"),
        ({"struts": {"AC": {"end": "Z"}}}, "struts.AC.end", "there is no node 'Z'"),
        ({"struts": bars("AB")}, "struts.AB", "a tie has this name too"),
        ({"struts": {"A_AB": {"start": "A", "end": "C"}}}, "nodes.A", "already stands for"),
        ({"struts": None}, "struts", "missing"),
        ({"As": None}, "ties.AB.As", "missing"),
        ({"ties": {"AB": {"As": 500}}}, "As", "no tie uses it"),
        ({"ties": {"AB": {"As": 500, "ratio": 2}}}, "ties.AB.ratio", "conflicts with As"),
        ({"span": 3000}, "span", "does not use it"),
    ],
)
def test_a_faulty_truss_is_refused_by_name(changes, key, words):
    with pytest.raises(InputError) as raised:
        triangle(**changes)
    assert (raised.value.key, words in raised.value.problem) == (key, True), raised.value


def test_what_the_elements_do_not_cover_is_warned_of():
    assert triangle().check().warnings == ()
    warnings = triangle(nodes={"C": {"live": None, "live_x": 130}}).check().warnings
    assert any("act on AC in opposite senses" in text for text in warnings)
    assert any("node C is mostly along its plate" in text for text in warnings)


def test_the_drawing_has_struts_to_their_widths_and_each_element_by_its_beta():
    member = triangle(struts={"AC": {"start_width": 150, "end_width": 90}})
    betas = {mode: 3 + i / 10 for i, mode in enumerate(member.elements)}
    shapes = member.drawing(betas).shapes
    strut = next(shape for shape in shapes if shape.label.startswith("AC"))
    assert [math.dist(*strut.points[:2]), math.dist(*strut.points[2:])] == pytest.approx([150, 90])
    valued = [shape.value for shape in shapes if shape.value is not None]
    assert valued == [betas[mode] for mode in ("AC", "BC", "AB", "A_bearing", "B_bearing", "C_bearing")]
    (arrow,) = (shape for shape in shapes if shape.kind == "arrow")
    assert (arrow.label, arrow.points[1]) == ("180 kN", (800, 650))
    assert arrow.points[0][1] > 650
    assert [shape.points for shape in shapes if shape.kind == "support"] == [((0, -50),), ((1600, -50),)]
