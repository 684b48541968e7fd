"""A member outside the range of its model never passes. Each limit is the one that its warning states."""

import pytest

import members

SHEAR = {"code": "NBR 6118:2014", "b": 1000, "d": 150, "As": 900, "fck": 30, "dead": 5, "live": 5}
COLUMN = {"code": "NBR 6118:2014", "b": 300, "h": 300, "axis_distance": 40, "steel_ratio": 0.02, "fck": 30}
COLUMN |= {"fyk": 500, "dead": 50, "live": 50}
STEEL = {"code": "NBR 8800:2008", "section": "CS 300x76", "fy": 250, "dead": 10, "live": 10}


@pytest.mark.parametrize(
    ("kind", "inside", "outside", "reason"),
    [
        ("RcShear", SHEAR, {"b": 500}, "asks for stirrups"),
        ("RcShear", SHEAR, {"fck": 95}, "up to C90"),
        ("RcShear", SHEAR, {"shear_span": 200}, "direct strut"),
        ("RcColumn", COLUMN, {"b": 130}, "side under 140"),
        ("RcColumn", COLUMN, {"h": 1600}, "as a wall"),
        ("RcColumn", COLUMN, {"length": 6000, "second_order": False}, "second-order effects"),
        ("SteelBeam", STEEL, {"fy": 460}, "covers steel up to"),
        ("SteelBeam", STEEL, {"Cb": 3.5, "unbraced_length": 3000}, "Cb of 3"),
        ("SteelColumn", STEEL | {"length": 3000}, {"fy": 460}, "covers steel up to"),
    ],
)
def test_a_member_outside_its_range_is_not_checked(kind, inside, outside, reason):
    within, beyond = (getattr(members, kind)(**given).check() for given in (inside, inside | outside))
    assert within.passed
    assert all(check.passed for check in beyond.checks)
    assert not beyond.passed
    assert reason in beyond.not_checked
