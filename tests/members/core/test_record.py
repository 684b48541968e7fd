"""Records, stacks of them, and the checks that they answer with."""

from functools import cached_property
from typing import Literal

import numpy as np
import pytest

from members import InputError
from members.core.verification import Caution, Design, Requirement
from members.input.parameters import parameter
from members.records.record import Record, assign
from members.records.stack import solve, stack, stackable, take


class Bar(Record):
    LABELS = ("name",)

    diameter: float = parameter("Diameter", "mm", above=0, most=50)
    count: int = parameter("Bars", default=1, least=1)
    steel: Literal["CA 50", "CA 60"] = parameter("Steel", default="CA 50")
    name: str = parameter("Name", default="")

    @cached_property
    def area(self):
        return self.count * np.pi * self.diameter**2 / 4


class Tie(Record):
    bars: tuple[Bar, ...] = parameter("Bars")


def test_units_and_spellings_are_read_and_the_record_is_frozen():
    bar = Bar(diameter="1,6 cm", steel=" ca60")
    assert bar.given() == {"diameter": pytest.approx(16), "steel": "CA 60"}
    with pytest.raises(ValueError, match="frozen"):
        bar.diameter = 20


@pytest.mark.parametrize(
    ("fields", "key", "says"),
    [
        ({}, "diameter", "missing"),
        ({"diametre": 10}, "diametre", "Did you mean 'diameter'"),
        ({"diameter": 0}, "diameter", "greater than 0"),
        ({"diameter": "1 m"}, "diameter", "at most 50"),
        ({"diameter": "3 kN"}, "diameter", "wrong kind of unit"),
        ({"diameter": float("nan")}, "diameter", "finite"),
        ({"diameter": 10**400}, "diameter", "finite"),
        ({"diameter": True}, "diameter", "not a number"),
        ({"diameter": 10, "count": 1.5}, "count", "integer"),
        ({"diameter": 10, "steel": "CA 25"}, "steel", "not known"),
    ],
)
def test_a_mistake_is_placed_by_its_whole_key(fields, key, says):
    with pytest.raises(InputError) as refusal:
        Tie(bars=[{"diameter": 10}, fields])
    assert refusal.value.key == f"bars.2.{key}"
    assert says in refusal.value.problem


def test_only_floats_and_labels_may_differ_within_a_stack():
    bars = [
        Bar(diameter=8, name="a"),
        Bar(diameter=8, count=2),
        Bar(diameter=9),
        Bar(diameter=8, steel="CA 60"),
    ]
    assert stackable(bars) == [[0, 2], [1], [3]]


def test_a_stack_follows_tuples_inward_and_gives_its_cases_back():
    ties = [Tie(bars=[{"diameter": 8}, {"diameter": d}]) for d in (10, 12, 16)]
    stacked = stack(ties)
    assert stacked.bars[0].diameter == 8
    assert stacked.bars[1].area == pytest.approx([tie.bars[1].area for tie in ties])
    assert take(stacked, [2, 0]).bars[1].area == pytest.approx([64 * np.pi, 25 * np.pi])
    assert take(stacked, 1).bars[1].diameter == 12


def test_assigning_forgets_what_was_cached_and_leaves_the_original():
    bar = Bar(diameter=2)
    assert (bar.area, assign(bar, {"diameter": 4.0}).area, bar.area) == (np.pi, 4 * np.pi, np.pi)


def test_solve_finds_each_cases_root_or_nan():
    def excess(bar, side):
        return side**2 - bar.area

    bars = stack([Bar(diameter=d) for d in (2, 10, 50)])
    assert solve(excess, bars, 0.0, 20.0) == pytest.approx([np.pi**0.5, 5 * np.pi**0.5, np.nan], nan_ok=True)
    assert solve(excess, Bar(diameter=2), 0.0, 20.0) == pytest.approx(np.pi**0.5)


def test_checks_are_split_by_case_and_an_undefined_one_does_not_pass():
    demand = np.array([1.0, 2 + 1e-12, 3.0, np.nan])
    requirements = [
        Requirement("Always", "", demand, 2.0),
        Requirement("Some", "", 1.0, -1.0, applies=demand > 2.5),
    ]
    cases = Design({"demand": demand}, requirements, [Caution("Light", demand < 2)]).by_case(4)
    assert [[check.passed for check in case.checks] for case in cases] == [
        [True],
        [True],
        [False, False],
        [False],
    ]
    assert [case.warnings for case in cases] == [("Light",), (), (), ()]
    assert cases[3].values == {"demand": None}
