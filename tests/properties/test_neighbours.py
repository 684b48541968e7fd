"""A case gives the same result alone, in any batch and in any order."""

import numpy as np
import pytest

import calibrate
from members import InputError
from members.records.stack import stack
from tests.properties.subjects import ALL, EXAMPLES, FIRES, WITH_BETA, for_each, margins


def neighbours(subject, count, spread):
    """Seeded cases that the member accepts, in which every number may lie `spread` times higher or lower."""
    random, found = np.random.default_rng(0), []
    numbers = subject.cheap_numbers
    while len(found) < count:
        changes = dict(numbers)
        for key in random.permutation(list(numbers)):
            trial = changes | {str(key): float(numbers[key] * spread ** random.uniform(-1, 1))}
            try:
                subject.changed(**trial).build()
            except InputError:
                continue
            changes = trial
        found.append(changes)
    return found


def figures(case):
    found = {"status": case.status, "message": case.message, "beta": case.beta, "solution": case.solution}
    found |= {f"check {each.name}": each.utilisation for each in case.checks}
    found |= {f"mode {name}": each.beta for name, each in case.modes.items()}
    return found | {name: value for name, value in case.values.items() if np.ndim(value) == 0}


def assert_independent(subject, analysis, changes, *arguments, tolerance, both_ways=False, **options):
    """The first case is the same alone as before the others. With `both_ways`, so is the last after them."""

    def run(some):
        return [figures(case) for case in subject.run(analysis, some, *arguments, **options)]

    def near(expected):
        return {
            name: pytest.approx(x, rel=tolerance, abs=tolerance) if isinstance(x, float) else x
            for name, x in expected.items()
        }

    together = run(changes)
    assert any(each["status"] != "failed" for each in together), together[0]["message"]
    assert run(changes[:1]) == [near(together[0])]
    if both_ways:
        assert run(changes[-1:]) == [near(together[-1])]


@for_each(ALL)
def test_a_code_check(subject):
    changes = neighbours(subject, 3, spread=2)
    assert_independent(subject, calibrate.check, changes, tolerance=1e-8, both_ways=subject in EXAMPLES)


@for_each(EXAMPLES)
def test_the_order_of_the_cases(subject):
    changes = neighbours(subject, 3, spread=1.2)
    forwards, backwards = (
        subject.run(calibrate.sweep, each, method="form") for each in (changes, changes[::-1])
    )
    assert [case.beta for case in backwards[::-1]] == pytest.approx(
        [case.beta for case in forwards], abs=1e-6
    )


@for_each([each for each in FIRES if "protection_thickness" in each.given])
def test_protection_from_a_film_to_a_wall(subject):
    """The thin one fails early, the middle one peaks late, and the thick one is beyond the formula."""
    changes = [{"protection_thickness": each} for each in (5.0, 40.0, 150.0)]
    assert_independent(subject, calibrate.check, changes, tolerance=1e-8, both_ways=True)


@for_each(EXAMPLES + FIRES)
def test_the_limit_states(subject):
    members = [subject.changed(**each).build() for each in neighbours(subject, 3, spread=1.3)]
    alone = np.hstack([margins(each) for each in members])
    assert margins(stack(members), cases=3) == pytest.approx(alone, rel=1e-7)


@for_each([each for each in EXAMPLES + FIRES if each in WITH_BETA])
def test_beta(subject):
    """The neighbour lacks all that it may, such as a live load or stirrups, and so takes other branches."""
    optional = subject.numbers.keys() - {"dead", "Mg", "time"}
    lacking = {key: 0.0 for key in sorted(optional) if subject.keys[key].least == 0}
    changes = [*neighbours(subject, 1, spread=1.2), lacking]
    assert_independent(subject, calibrate.sweep, changes, method="form", tolerance=1e-3, both_ways=True)


@for_each(EXAMPLES)
def test_a_sampled_beta_within_its_error(subject):
    changes, options = neighbours(subject, 2, spread=1.1), {"method": "importance", "samples": 1000}
    together = subject.run(calibrate.sweep, changes, **options)[1]
    alone = subject.run(calibrate.sweep, changes[1:], **options)[0]
    assert alone.beta == pytest.approx(together.beta, abs=4 * np.hypot(alone.beta_error, together.beta_error))


@for_each([each for each in EXAMPLES if each.kind.STATISTICS])
def test_a_simulated_response(subject):
    assert_independent(subject, calibrate.response, neighbours(subject, 2, 1.2), samples=256, tolerance=1e-6)


def search(subject):
    """A load to search for, its range, two cases, and a β that lies within the range."""
    key = next(key for key in ("dead", "Mg", "gamma_g") if key in subject.given | subject.build().factor)
    value = (subject.build().factor | subject.numbers)[key]
    changes = [{name: x for name, x in each.items() if name != key} for each in neighbours(subject, 2, 1.03)]
    beta = subject.run(calibrate.sweep, changes[:1], method="form")[0].beta
    return key, (0.5 * value, 1.5 * value), changes, beta


@for_each(EXAMPLES)
def test_an_inverse_search(subject):
    key, between, changes, beta = search(subject)
    options = {"target": beta + 0.1, "method": "form", "tolerance": 5e-3}
    assert_independent(subject, calibrate.inverse, changes, key, between, **options)


@for_each(EXAMPLES[:1])
def test_design_values_and_least_cost(subject):
    """These are built on the inverse search and on β, so one member shows that they add no dependence."""
    key, between, changes, beta = search(subject)
    options = {"method": "form", "tolerance": 5e-3}
    assert_independent(subject, calibrate.design_values, changes, key, between, target=beta, **options)
    costs = {"construction": f"1 + 0.1*{key}", "failure": 100, "interest": 0.03}
    yearly = subject.changed(years=1)
    assert_independent(yearly, calibrate.least_cost, changes, key, between, **costs, **options)
