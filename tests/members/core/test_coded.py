"""Editions as objects: drafts, registered ones, and members that never ask which they have."""

import ast
import pickle
from dataclasses import dataclass
from importlib.metadata import EntryPoint
from pathlib import Path

import pytest
from pytest import approx

import calibrate
import members
from codes import editions
from codes.editions import NBR6118_2014, NBR8800_2008
from members import InputError, RcBeam, SteelColumn

COLUMN = {"section": "CS 300x76", "fy": 250, "slenderness": 80, "load_ratio": 0.4}


@dataclass(frozen=True)
class Lower(NBR8800_2008):
    share: float = 0.9

    def compression_resistance(self, column, slender):
        return self.share * super().compression_resistance(column, slender)


class Registered(NBR6118_2014):
    name = "House rules"


def betas(codes, **given):
    column = calibrate.Template(SteelColumn, COLUMN | given)
    return [case.beta for case in calibrate.sweep(column, {"code": codes}, method="form").cases]


def test_a_draft_changes_the_design_and_leaves_reality_alone():
    """A curve lower by a tenth is the same design as a γa1 greater by that much."""
    standard, lower, same = betas(["NBR 8800:2008", Lower(), Lower(1.0)])
    assert lower == approx(betas(["NBR 8800:2008"], factors={"gamma_a1": 1.1 / 0.9})[0], abs=1e-5)
    assert same == approx(standard)
    assert betas([Lower()], reality=Lower()) == approx([standard], abs=1e-5)


def test_a_draft_goes_by_its_own_name_and_travels_to_a_worker():
    column = pickle.loads(pickle.dumps(SteelColumn(code=Lower, **COLUMN)))
    assert column.check().checks[0].clause == "Lower, 5.3.2"
    assert SteelColumn(code=NBR8800_2008(), **COLUMN).code == "NBR 8800:2008"


def test_an_edition_is_frozen():
    with pytest.raises(AttributeError, match="frozen"):
        NBR6118_2014().steel_modulus = 1


def test_an_edition_that_does_not_fit_is_refused():
    with pytest.raises(InputError, match=r"code: Lower.* does not cover this member"):
        RcBeam(**RcBeam.EXAMPLE | {"code": Lower()})
    with pytest.raises(InputError, match="reality: NBR 8800:2008 is for room temperature"):
        SteelColumn(code="NBR 8800:2008", reality="NBR 14323:2013", **COLUMN)


def test_an_edition_of_its_own_needs_a_combination(monkeypatch):
    for each in NBR8800_2008.__mro__:
        if "combination" in vars(each):
            monkeypatch.delattr(each, "combination")
    with pytest.raises(InputError, match=r"code: Lower.* has no rule for its loads"):
        SteelColumn(code=Lower(), **COLUMN).check()


def test_another_package_adds_an_edition_and_a_broken_one_is_left_out(monkeypatch):
    class Entry(EntryPoint):
        def load(self):
            return globals()[self.value]

    entries = [Entry(name, name, editions.ENTRY_POINTS) for name in ("Registered", "Missing", "NBR6118_2014")]
    monkeypatch.setattr(editions, "entry_points", lambda group: entries)
    with pytest.warns(UserWarning, match="is left out") as said:
        found = editions.by_name.__wrapped__()
    assert found.keys() - editions.built_in().keys() == {"House rules"}
    assert len(said) == 2


def test_no_member_compares_its_code_with_anything():
    for path in Path(members.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Compare | ast.Subscript) or getattr(node, "attr", "") == "startswith":
                assert "self.code" not in ast.unparse(node), path
