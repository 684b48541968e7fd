"""The audit of the method auto, on systems whose probability follows from those of independent parts."""

import numpy as np
import pytest
from scipy import optimize

import calibrate
from calibrate.analyses.auditing import Auditor
from calibrate.methods.audit import AuditSamples
from calibrate.methods.regions import Histograms, Region
from calibrate.methods.sampling import Round
from reports.sheets.method import _audit
from tests.hard_problems import beta_of, standard, tail
from tests.systems import FAMILIES, system

EIGHT = "*".join(f"(x{number} > 0.6)" for number in range(2, 10))
CHANCE = tail(0.6) ** 8
"""Of all eight barriers failing: 3.2e-5."""


def barriers(**more):
    """A margin of z, which loses `loss` if all the barriers fail."""
    return standard(f"z - x1 - loss*{EIGHT}", 9, **more)


def exact(z, loss):
    return beta_of((1 - CHANCE) * tail(z) + CHANCE * tail(z - loss))


@pytest.mark.parametrize("family", FAMILIES)
def test_a_sample_of_the_benchmark(family):
    member, beta = system(family, 5)
    assert calibrate.reliability(member).case.beta == pytest.approx(beta, abs=0.04)


def test_fourteen_conditions_behind_a_flat_limit_state():
    all_ = "*".join(f"(x{number} > 0.27)" for number in range(2, 16))
    results = calibrate.reliability(standard(f"min(4.7 - x1, 1 - 2*{all_})", 15), seed=1)
    assert results.case.beta == pytest.approx(beta_of(tail(4.7) + tail(0.27) ** 14), abs=0.03)
    assert results.audit.found
    assert "The audit found" in results.case.message


def test_an_audit_that_finds_nothing_changes_nothing(monkeypatch):
    member = standard("min(3.5 - x1 - 0.1*x2**2, 5 - x3)", 3)
    audited = calibrate.reliability(member)
    monkeypatch.setattr(Auditor, "examine", lambda *_: False)
    assert audited.cases == calibrate.reliability(member).cases
    assert not audited.audit.found


@pytest.mark.parametrize("method", ["form", "importance"])
def test_a_system_is_never_safer_than_a_mode(method):
    """No search finds the barriers, but their mode's own simulation does."""
    ten = "*".join(f"(x{number} > 0.1)" for number in range(2, 12))
    member = standard({"a": "4.2 - x1", "b": f"1 - 2*{ten}"}, 11)
    case = calibrate.reliability(member, method=method, samples=20_000).case
    assert case.modes["b"].beta == pytest.approx(beta_of(tail(0.1) ** 10), abs=0.08)
    assert case.beta <= case.modes["b"].beta + 0.03


def test_a_region_of_some_cases_reaches_those_that_were_not_audited():
    results = calibrate.sweep(
        barriers(z=4.4, loss=0), {"z": [4.3, 4.4, 4.5, 4.6, 4.7], "loss": [0, 0.01, 0.02, 6]}
    )
    assert any(case.inputs["loss"] > 1 and case.name not in results.audit.cases for case in results.cases)
    assert [case.beta for case in results.cases] == pytest.approx(
        [exact(**case.inputs) for case in results.cases], abs=0.03
    )
    assert all(case.status == "ok" for case in results.cases if case.inputs["loss"] < 1)


def test_an_audited_study_resumes_to_the_same_numbers(tmp_path):
    def stop(stage, done, total):
        seen.append(done == total)
        if sum(seen) == 2:  # the cases have been solved again, over the regions found
            raise KeyboardInterrupt

    member, seen = barriers(z=4.4, loss=6), []
    with pytest.raises(KeyboardInterrupt):
        calibrate.reliability(member, checkpoint=tmp_path, progress=stop)
    assert calibrate.reliability(member, checkpoint=tmp_path, resume=True) == calibrate.reliability(member)


def test_an_audit_that_a_function_cuts_short_says_so():
    def margin(x1):
        if np.any(np.abs(x1) > 9.5):
            raise ValueError("too far out")
        return 1 - x1

    results = calibrate.reliability(standard(margin, 1))
    assert (results.case.beta, results.audit) == (pytest.approx(1, abs=0.03), None)
    assert "could not examine" in results.warnings[0]
    assert "too far out" in results.warnings[0]


def test_an_inverse_search_counts_the_region():
    case = calibrate.inverse(barriers(z=4, loss=4), "z", [4.2, 5.4], target=4.3).case
    assert exact(case.solution, 4) == pytest.approx(4.3, abs=0.03)
    assert "turns back" not in case.message


def test_a_calibration_follows_a_factor_that_only_the_region_feels():
    member = standard(f"4.6 - x1 - 6/gamma*{EIGHT}", 9, factors={"gamma": 1.1})
    results = calibrate.calibrate_factors(member, {"gamma": [1, 3]}, target=4.3)
    needed = optimize.brentq(lambda gamma: exact(4.6, 6 / gamma) - 4.3, 1, 3)
    assert results.factors["gamma"] == pytest.approx(needed, rel=0.04)
    assert results.case.beta_before == pytest.approx(exact(4.6, 6 / 1.1), abs=0.03)
    assert not results.warnings


@pytest.mark.parametrize("method", ["auto", "form"])
def test_an_index_that_turns_back_is_reported(method):
    case = calibrate.inverse(
        standard("4 - abs(z - 2) - x1", 1, z=0), "z", [0, 2.5], target=3, method=method
    ).case
    assert case.solution == pytest.approx(1, abs=0.02)
    assert "β turns back near z = 1.875" in case.message


def test_the_method_sheet_says_what_is_excluded():
    """An eighth of 65,536 samples is unscaled, and 1 − 0.05^(1/8192) = 3.7e-4."""
    results = calibrate.sweep(standard("z - x1 - 0*x2", 2, z=3), {"z": [2.5, 4, 8]})
    text = " ".join(_audit(results.audit, results.cases))
    assert "196,608 blind samples" in text
    assert "below 3.7 × 10⁻⁴, whatever its shape" in text
    assert "β is above 3.0 in 2 cases" in text
    assert "in 1 case: too high for the audit to vouch that no region of either kind" in text
    assert "vouch" not in " ".join(_audit(results.audit, results.cases[:1]))
    assert calibrate.reliability(standard("3 - x1", 1), method="form").audit is None


@pytest.mark.parametrize("conditions", [1, 4, 9])
def test_the_samples_hit_what_they_are_said_to_exclude(conditions):
    """Three hits are expected of the hardest such region, so 20 audits give 60 ± 8 or more."""
    blind, random = AuditSamples(2**13, 9), np.random.default_rng(0)
    threshold = beta_of(blind.threshold_region ** (1 / conditions))
    blocks = (u for _ in range(20) for u in blind.points(random))
    assert sum((u[:conditions] > threshold).all(axis=0).sum() for u in blocks) > 40


def test_histograms_draw_from_the_density_that_they_state():
    """Weighted by it, the points must give the standard normal probability of any event."""
    random = np.random.default_rng(0)
    region = Region.of(("a", "b"), np.abs(random.standard_normal((2, 500))) + np.array([[2], [0]]), 500)
    density = Histograms.over([region], np.array([[-3.0, 0]]))
    u = density.draw(Round(random.standard_normal((2, 50_000)), random.random(50_000), replicate=None))
    weight = 1 / np.exp(density.log_ratios(u)).sum(axis=0)
    assert np.mean(weight * (u[0] > 2.6) * (u[1] > 0.1)) == pytest.approx(tail(2.6) * tail(0.1), rel=0.04)
    assert np.mean(weight * (u[0] < -3.1)) == pytest.approx(tail(3.1), rel=0.04)
