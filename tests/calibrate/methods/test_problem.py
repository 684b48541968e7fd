"""The methods solve a problem that has no member, and count their calls of g."""

import re
from pathlib import Path
from typing import get_args

import numpy as np
import pytest
from scipy.special import ndtr, ndtri

from calibrate.analyses.problems import assess, turns
from calibrate.methods.problem import Problem
from calibrate.methods.solve import solve
from calibrate.options import Method, Options
from members import SteelColumn
from members.probability.joint import Joint
from members.probability.variable import Variable

JOINT = Joint.of(
    {"R": Variable("normal", mean=50, std=4).resolve(), "S": Variable("normal", mean=35, std=3).resolve()}, {}
)
EXTRA = np.array([0.0, 2.5, 5.0])


@pytest.mark.parametrize("method", get_args(Method))
def test_each_method_gives_the_closed_form_and_counts_its_calls(method):
    """R − S − extra is normal, with a mean of 15 − extra and a deviation of 5."""
    counted = np.zeros(EXTRA.size, int)

    def g(R, S, extra, case):
        margin = R - S - extra
        np.add.at(counted, np.broadcast_to(case, margin.shape), 1)
        return margin

    problem = Problem.of(g, JOINT, EXTRA.size, extra=EXTRA, case=np.arange(EXTRA.size))
    indices = solve(problem, Options(method=method))
    for index, exact in zip(indices, (15 - EXTRA) / 5, strict=True):
        assert index.method == method
        assert index.beta == pytest.approx(exact, abs=1e-4 + 4 * (index.error or 0))
    assert [index.calls for index in indices] == counted.tolist()


def test_the_modes_of_a_function_are_a_series_system():
    """The modes are independent, each with β = 2.5 or 3, so the system survives with Φ(2.5)·Φ(3)."""
    points = []

    def g(R, S):
        points.append(np.size(R))
        return {"weak": R - 40, "overloaded": 44 - S}

    (index,) = solve(Problem.of(g, JOINT), Options())
    assert index.beta == pytest.approx(ndtri(ndtr(2.5) * ndtr(3)), abs=4 * index.error)
    assert [mode.beta_form for mode in index.modes.values()] == pytest.approx([2.5, 3], abs=1e-4)
    assert index.calls == sum(points)


def test_a_case_makes_as_many_calls_alone_as_in_a_stack():
    def calls(extra):
        problem = Problem.of(lambda R, S, extra: R**2 / 50 - S - extra, JOINT, extra.size, extra=extra)
        return [index.calls for index in solve(problem, Options(method="form"))]

    assert calls(EXTRA) == [calls(EXTRA[[row]])[0] for row in range(EXTRA.size)]


@pytest.mark.parametrize("method", ["sorm", "subset", "directional"])
def test_an_error_of_g_comes_out_of_openturns_as_it_was_raised(method):
    searched = []

    def g(R, S):
        searched.append(np.ndim(R) == 1 and np.size(R) == 2 * JOINT.dimension)  # the call that sets g's scale
        if any(searched[:-1]):
            raise ZeroDivisionError("far out")
        return R - S

    with pytest.raises(ZeroDivisionError, match="far out"):
        solve(Problem.of(g, JOINT), Options(method=method))


def test_a_member_takes_the_least_index_of_its_turns_and_the_calls_of_them_all():
    column = SteelColumn(
        code="NBR 8800:2008", section="CS 300x76", fy=250, slenderness=80, load_ratio=0.4, wind_ratio=0.3
    )
    options = Options(method="form")
    of_turns = {turn.leading: solve(turn.problem, options)[0] for turn in turns(column, 1)}
    (index,) = assess(column, 1, options)
    assert len(of_turns) == 2
    assert index.beta == min(each.beta for each in of_turns.values())
    assert index.calls == sum(each.calls for each in of_turns.values())


def test_the_example_of_the_manual_prints_what_it_shows(capsys):
    page = (Path(__file__).parents[3] / "docs/methods.md").read_text("utf-8")
    (block,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    exec(block, {"__name__": __name__})
    assert capsys.readouterr().out.strip() == block.rpartition("#")[2].strip()
