"""Bars that fit. The figures are worked by hand from the gaps in docs/sizing.md."""

import pytest

from members.concrete.bars import bars_that_fit


def names(widths, diameters, code="NBR 6118:2014", is_column=False):
    return [bars.name for bars in bars_that_fit(widths, diameters, 25, code, is_column)]


def test_a_second_layer_starts_when_the_first_is_full():
    """Between stirrups there are 140 mm: 3·20 + 2·22.8 fit, and 4·20 + 3·22.8 = 148 do not."""
    assert names([200], [20]) == ["2 Ø20", "3 Ø20", "(3 + 1) Ø20", "(3 + 2) Ø20", "(3 + 3) Ø20"]
    assert bars_that_fit([200], [20], 25, "NBR 6118:2014", False)[-1].axis_distance == pytest.approx(40 + 20)


def test_the_least_area_comes_first_and_the_narrowest_member_decides():
    assert names([300, 120], [16, 10]) == [
        "2 Ø10",
        "(2 + 1) Ø10",
        "(2 + 2) Ø10",
        "2 Ø16",
        "(2 + 1) Ø16",
        "(2 + 2) Ø16",
    ]


def test_the_gaps_follow_the_code():
    """4·16 + 3·22.8 = 132.4 fit in 140 mm. Under ACI, 4·16 + 3·25.3 = 140 do not fit in 130 mm."""
    assert "4 Ø16" in names([200], [16])
    assert "4 Ø16" not in names([200], [16], "ACI 318-19")


def test_a_column_has_no_thin_bars_and_none_far_apart():
    """Two bars of 10 mm in a face of 600 mm would be 530 mm apart."""
    assert names([600], [8, 10], is_column=True)[0] == "2 × 3 Ø10"
