"""Sentences reach the results as messages, so that a report can translate them."""

import pytest

import calibrate
from calibrate.running.packing import packed, unpacked
from calibrate.targets import _STANDARDS, Target
from reports.records.message import Message
from tests.hard_problems import standard

RIVAL = "A second design point, at β = {beta:.2f}, matters too."


def templates(text):
    """The templates of a message and of all the messages within it."""
    if not isinstance(text, Message):
        return set()
    return {text.template}.union(*map(templates, text.values.values()))


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_note_of_a_case_comes_back_from_a_worker_and_from_a_checkpoint(jobs):
    member = standard("min(3 - x1, z - x2)", 2, z=3.2)
    results = calibrate.sweep(member, {"z": [3.2, 3.3]}, method="form", samples=100, jobs=jobs)
    assert "samples has no effect on the method {method}." in templates(results.warnings[0])
    for cases in (results.columns, unpacked(packed(results.columns))):
        assert [RIVAL in templates(case.message) for case in cases] == [True, True]
        assert cases[1].message == RIVAL.format(beta=3.3)


def test_the_reason_why_a_method_failed_is_a_message():
    case = calibrate.reliability(standard("max(2 - x1, 3 - x2)", 2), method="sorm").case
    assert case.status == "failed"
    assert "The design point lies on a kink, which has no curvature for SORM. Use auto." in templates(
        case.message
    )


def test_every_level_of_a_standard_has_its_words():
    for rule, states in _STANDARDS.items():
        axes = states["ultimate"].axes
        first = {key: levels[0] for key, levels in axes.items()}
        for key, levels in axes.items():
            for level in levels:
                words = Target.of({"rule": rule, **first, key: level}).rule
                assert {f"{key} {level}", f"{key} {{name}}"} & templates(words)
