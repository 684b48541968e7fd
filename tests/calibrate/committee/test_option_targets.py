"""Targets that the options of a choice set. With two lognormals, β = ln(2K) / ZETA exactly."""

import numpy as np
import pytest

from calibrate.study import Study
from calibrate.study.stored import read
from members.input.errors import InputError
from reports.parts.scenarios import distance
from reports.parts.verdicts import BELOW, MEETS, Verdicts

ZETA = np.sqrt(2 * np.log1p(0.15**2))
CLASSES = {"shed": 3.3, "office": 3.8, "stadium": 4.3}
"""EN 1990 for 50 years."""
MEMBER = """
member = { type = "expression", limit_state = "z*R - Q", design = { z = "2*K" } }
variables.R = { distribution = "lognormal", mean = 1, cov = 0.15 }
variables.Q = { distribution = "lognormal", mean = 1, cov = 0.15 }
"""
RULE = 'target = { rule = "EN 1990", class = "CC2" }\n'
USES = 'choices.use = { shed.target.class = "CC1", office = {}, stadium = { "target.class" = "CC3" } }\n'
SEARCH = 'inverse = { parameter = "K", between = [0.5, 2] }\n'


@pytest.fixture
def run(tmp_path):
    def run(text, member=MEMBER):
        path = tmp_path / "study.toml"
        path.write_text(f'method = "form"\nfactors.K = 1.12\n{member}{text}', encoding="utf-8")
        return Study.load(path).run()

    return run


def needed(betas):
    return pytest.approx([np.exp(beta * ZETA) / 2 for beta in betas], abs=1e-3)


def test_a_calibration_aims_each_option_at_its_own_target(run):
    results = run(RULE + USES + 'calibration.factors.K = { between = [0.5, 2], by = "use" }')
    assert list(results.factors.values()) == needed(CLASSES.values())
    assert not results.warnings
    assert results.presentation.answer(results).verdict.text.value.startswith(
        "On target: the mean β of every option"
    )


@pytest.mark.parametrize("analysis", ["inverse", "design-values"])
def test_a_search_meets_the_target_of_each_option(run, analysis):
    results = run(f'analysis = "{analysis}"\n' + RULE + USES + SEARCH)
    assert [case.solution for case in results.cases] == needed(CLASSES.values())


def test_each_case_is_judged_by_its_own_target_also_once_stored(run, tmp_path):
    """β is 3.82 in all three."""
    run(RULE + USES).write(tmp_path / "out", report=False)
    results = read(tmp_path / "out" / "results.json")
    verdicts = Verdicts(results)
    assert results.target is None
    assert verdicts.targets == CLASSES
    assert [verdicts.outcome(case) for case in results.cases] == [MEETS, MEETS, BELOW]
    assert verdicts.tally(np.arange(3)) == {MEETS: 2, BELOW: 1}
    gaps = np.log(2.24) / ZETA - np.array(list(CLASSES.values()))
    assert distance(results) == pytest.approx(np.sqrt(np.mean(gaps**2)), abs=1e-3)


def test_two_choices_complete_one_rule(run):
    """The JCSS table, by cost and by consequence."""
    results = run(
        'target.rule = "JCSS"\nchoices.a = { new.target.cost = "normal", old.target.cost = "high" }\n'
        'choices.b = { barn.target.consequence = "minor", hall.target.consequence = "large" }\n' + SEARCH
    )
    assert [case.solution for case in results.cases] == needed([3.7, 4.4, 3.1, 3.7])


def test_options_change_the_target_of_each_group(run):
    groups = '[[group]]\nname = "a"\n[[group]]\nname = "b"\n'
    groups += 'target = { rule = "EN 1990", class = "CC2", years = 1 }'
    results = run(RULE + USES + SEARCH + groups)
    assert [case.solution for case in results.cases] == needed([3.3, 3.8, 4.3, 4.2, 4.7, 5.2])


def test_the_rule_current_of_an_option_is_the_mean_of_its_own_cases(run):
    options = 'choices.use = { a = { K = 1.3, target.rule = "current" }, b = { K = 1 } }'
    targets = Verdicts(run("target = 3.0\n" + options)).targets
    assert targets == pytest.approx({"a": np.log(2.6) / ZETA, "b": 3.0}, abs=1e-3)


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ('a.class = "CC1", b.class = "CC3"', 'target.class = "CC1"'),
        ('a.target = "CC1", b.target = "CC3"', 'target.class = "CC1"'),
        ("CC1 = {}, CC3 = {}", 'target.class = "CC1"'),
        ("a.target = 3.3, b.target = 4.3", "target.beta = 3.3"),
        ('a.class = "C30", b.target = "roof"', None),
        ('a."#class" = "CC1", b."#class" = "CC3"', None),
    ],
)
def test_a_label_sets_no_target_and_is_named_if_it_looks_like_one(run, options, advice):
    results = run(RULE + f"choices.use = {{ {options} }}")
    assert set(Verdicts(results).targets.values()) == {3.8}
    assert advice in results.warnings[0] if advice else not results.warnings


def test_an_analysis_without_a_target_says_that_it_reads_none(run):
    assert "[target] has no effect" in run('analysis = "check"\nchoices.use.a.target.beta = 3').warnings[0]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ('choices.use.a.target.class = "CC9"', "choices.use.a.target.class"),
        ('choices.use.a.target.clas = "CC1"', "Did you mean 'class'"),
        (USES + 'choices.b.x.target.class = "CC1"', "another choice gives it too"),
        ("choices.use = { a.target.ductile_share = 0.9, b = {} }", "some of a share"),
    ],
)
def test_a_bad_target_of_an_option_is_refused(run, text, error):
    with pytest.raises(InputError, match=error):
        run(RULE + text)
