"""A hint mends a slip of the hand, and never leads to another problem."""

from typing import get_args

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calibrate.space import Template
from members import SteelColumn
from members.input.errors import InputError, suggest
from members.input.formula import parse
from members.probability.marginal import Family

NAMES = [
    *get_args(Family),
    "gamma_g",
    "gamma_q",
    "Mq",
    "R1",
    "ACI 318-14",
    "load_ratio",
    "protected",
    "maximum",
]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("gumbel min", "gumbel-min"),
        ("GumbelMin", "gumbel-min"),
        ("min gumbel", "gumbel-min"),
        ("gumbel-max", "gumbel"),
        ("weibull_min", "weibull"),
        ("gumble", "gumbel"),
        ("Fréchet", "frechet"),
        ("log-normal", "lognormal"),
        ("load ratoi", "load_ratio"),
    ],
)
def test_a_slip_is_mended(written, meant):
    assert suggest(written, NAMES) == f"Did you mean {meant!r}?"


@pytest.mark.parametrize(
    "written",
    ["gumbel_l", "loguniform", "weibull3", "gamma_w", "Mw", "R2", "ACI 318-19", "unprotected", "minimum"],
)
def test_another_thing_is_not_taken_for_a_slip(written):
    assert "Did you mean" not in suggest(written, NAMES)


@pytest.mark.parametrize("name", ["atanh", "asinh", "log2", "erfc", "cot", "sinc", "exp2", "cosec"])
def test_nor_is_another_function(name):
    with pytest.raises(InputError, match="Choose from"):
        parse(f"{name}(x)")


@given(st.text(max_size=12))
def test_any_text_gets_a_sentence(written):
    assert suggest(written, NAMES)[-1] in ".?"


def test_a_field_is_sought_among_those_of_its_own_table():
    with pytest.raises(InputError, match=r"Choose from: fy\.truncate\.lower, fy\.truncate\.upper\.$"):
        Template(SteelColumn).parameter("fy.truncate.max")
