"""Cases as columns. The judge is always the same thing done a case at a time."""

import copy
import pickle
from collections import Counter
from dataclasses import asdict, replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import Field, field_validator
from pydantic_core import to_json, to_jsonable_python

from calibrate import Group, InputError, Space, Template, sweep
from calibrate import cases as columns
from calibrate.cases import Cases
from calibrate.cli.summary import summarise
from calibrate.output.lines import json_lines
from calibrate.running.checkpoint import fingerprint
from calibrate.running.packing import packed, unpacked
from members import Expression, RcBeam, SteelColumn
from members.core.member import Member
from members.core.registry import built_in, member_class
from members.input.parameters import parameter
from members.records.stack import stack
from reports.parts.verdicts import BELOW, OPEN, Verdicts
from reports.records.checks import Check
from reports.records.results import Case, Histogram, Mode

COLUMN = {"code": "NBR 8800:2008", "section": "CS 300x76", "fy": 250, "slenderness": 80, "load_ratio": 0.5}
BEAM = {"code": "NBR 6118:2014", "b": 200, "fck": 30, "fyk": 500, "As": 600, "load_ratio": 0.5}

TEXT = st.text('a%",\n\\β', max_size=3)
FIGURE = st.none() | st.floats(allow_nan=False)
VALUE = FIGURE | st.integers(-5, 5) | st.booleans() | TEXT | st.lists(FIGURE, max_size=2)
CASES = st.builds(
    Case,
    name=TEXT,
    beta=FIGURE,
    values=st.dictionaries(st.sampled_from(["a", "%b"]), VALUE),
    checks=st.lists(st.builds(Check, st.just("M"), TEXT, FIGURE, FIGURE, TEXT, FIGURE), max_size=2).map(
        tuple
    ),
    modes=st.dictionaries(st.just("wind"), st.builds(Mode, beta=FIGURE)),
    curve=st.sampled_from([(), ((1.0, 2.0),)]),
    histogram=st.sampled_from([None, Histogram("R", None, (0.0, 1.0), (1.0,))]),
)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(CASES, min_size=1, max_size=8))
def test_columns_give_back_their_records_and_the_same_json(records):
    cases = Cases.of(records)
    assert repr(list(cases)) == repr(records)  # which tells 1 from 1.0 and True
    assert (cases[-1], cases[::-2]) == (records[-1], records[::-2])
    assert cases.per_case(json_lines) == [to_json(each, inf_nan_mode="null") for each in records]
    assert repr(list(unpacked(packed(cases)))) == repr(records)


@pytest.fixture
def results():
    """Its stacks are interleaved, and some of its cases have no live load."""
    space = {"slenderness": [60, 120], "load_ratio": [0, 0.5], "torsional_buckling": [True, False]}
    return sweep(SteelColumn(**COLUMN), space, method="form", target=3)


def test_the_cases_of_results_are_a_tuple(results):
    unread = pickle.loads(pickle.dumps(results.changed()))
    cases = results.cases
    assert type(cases) is tuple and results.cases is cases and cases == tuple(results.columns)
    assert results == unread == copy.deepcopy(results) == replace(results)
    assert replace(results, cases=cases[:1]).case is cases[0]
    assert (
        asdict(results)["cases"][3]["beta"]
        == to_jsonable_python(results, exclude={"presentation"})["cases"][3]["beta"]
        == cases[3].beta
    )


def test_the_files_are_the_same_from_columns_as_from_records(results, tmp_path, monkeypatch):
    monkeypatch.setattr(columns, "_AT_ONCE", 3)
    results.write(tmp_path / "columns", report=False)
    frame = results.to_frame()
    summarise(results)
    assert results.columns is results.columns  # so no tuple of records has been made
    replace(results).write(tmp_path / "records", report=False)
    for name in ("results.json", "cases.csv"):
        assert (tmp_path / "columns" / name).read_bytes() == (tmp_path / "records" / name).read_bytes()
    assert frame.equals(results.to_frame())
    assert frame["beta"].tolist() == [case.beta for case in results.cases]


@pytest.mark.parametrize("target", [-1, 2.2, 3, 3.1, 20])
def test_the_terminal_counts_the_verdicts_of_the_workbook(capsys, target):
    """It judges a few cases and infers the rest. Here each is judged: with β, either bound, or no answer."""
    variables = {"x": {"distribution": "uniform", "lower": -4, "upper": 4}}
    member = Expression(limit_state="a - x + 0*sqrt(7 - a)", variables=variables, a=0)
    spaces = {"one": [-5, 0, 3.9, 3.99, 3.995, 3.999, 5, 6, 8], "two": [3.999, -6, 3.5, 3.99]}
    groups = [
        Group(member, {"a": a}, name, target=2 if name == "two" else None) for name, a in spaces.items()
    ]
    summarise(results := sweep(groups, method="form", target=target))
    said, tally = capsys.readouterr().out, Counter(map(Verdicts(results).outcome, results.cases))
    assert f"Below the target: {tally[BELOW]} of 13." in said
    assert (f"Undecided against the target: {tally[OPEN]} of 13." in said) == (target == 20)


@pytest.mark.parametrize("name", ["a", "years", "numbers", "resistance"])
def test_a_formulas_parameter_may_have_any_name_in_a_space(name):
    """β = (10 − load)/2."""
    variables = {"R": {"distribution": "normal", "mean": 10, "std": 2}}
    member = Expression(limit_state=f"R - {name}", variables=variables, **{name: 1})
    assert [case.beta for case in sweep(member, {name: [2, 4]}, method="form").cases] == pytest.approx([4, 3])
    assert len(Space({name: [2, 4]}).situations(Template.of(member)).members) == (1 if name == "a" else 2)


def test_a_case_in_a_space_is_the_case_by_itself(results):
    for case in results.cases[1::2]:
        alone = sweep(SteelColumn(**COLUMN | case.inputs), method="form").case
        assert (alone.values, alone.checks) == (pytest.approx(case.values), case.checks)
        assert alone.alpha == pytest.approx(case.alpha, abs=1e-6)


OURS = [member_class(name) for name in built_in()]


@pytest.mark.parametrize("kind", OURS)
def test_a_plain_number_is_taken_or_refused_as_if_its_member_were_built(kind):
    """`Template.numbers` rests on this, for every parameter of every member of ours."""
    template = Template(kind, kind.EXAMPLE)
    first = template.build()
    for key in sorted(template.numbers):
        if not isinstance(value := getattr(first, key), float):
            continue
        values = [value, 0.9 * value, 0.01 * value, 50 * value]
        built = []
        for each in values:
            try:
                built.append(template.build({key: each}))
            except InputError as error:
                with pytest.raises(InputError) as refusal:
                    Space({key: [value, each]}).situations(template)
                assert refusal.value.problem == error.problem
        found = Space({key: [getattr(each, key) for each in built]}).situations(template)
        assert [fingerprint(each.member) for each in found] == list(map(fingerprint, built))
        assert fingerprint(found.stack(np.arange(len(found)))) == fingerprint(stack(built))


def test_the_first_case_that_is_refused_is_named_whatever_its_kind():
    space = Space(
        {"h": [500, 400, 45], "axis_distance": [40, 50, 450], "fyk": [500, 600], "fc.cov": [0.1, 0.2]}
    )
    with pytest.raises(InputError, match="no effective depth") as error:
        space.situations(Template(RcBeam, BEAM))
    assert error.value.place == "case h = 400, axis_distance = 450, fyk = 500, fc.cov = 0.1"


@pytest.mark.parametrize(("second", "third", "key"), [("40", "x", "axis_distance"), ("x", "40", "h")])
def test_a_refused_row_and_an_unreadable_one_are_met_in_their_order(tmp_path, second, third, key):
    (path := tmp_path / "beams.csv").write_text(f"h,axis_distance\n500,50\n{second},50\n{third},50\n")
    with pytest.raises(InputError, match="row 3") as error:
        Space(table=path).situations(Template(RcBeam, BEAM))
    assert error.value.key == key


def test_an_empty_cell_keeps_the_members_own_number_within_a_stack(tmp_path):
    (path := tmp_path / "columns.csv").write_text("fy,E\n250,190000\n300,\n350,210000\n")
    found = Space(table=path).situations(Template(SteelColumn, COLUMN))
    [rows] = found.stackable()
    assert found.stack(rows).E.tolist() == [each.inputs["E"] for each in found] == [190e3, 200e3, 210e3]


class WithHook(SteelColumn):
    def model_post_init(self, context):
        super().model_post_init(context)
        if type(self.fy) is float and self.fy > 400:
            raise InputError("fy", "too strong.")


class WithValidator(SteelColumn):
    fy: float

    @field_validator("fy")
    @classmethod
    def weak(cls, fy):
        assert fy <= 400
        return fy


class WithConstraint(SteelColumn):
    fy: float = Field(le=400)


class WithRead(SteelColumn):
    fy: float = parameter("Yield strength", "MPa")

    @classmethod
    def read(cls, given):
        if given["fy"] > 400:
            raise InputError("fy", "too strong.")
        return super().read(given)


@pytest.mark.parametrize("kind", [WithHook, WithValidator, WithConstraint, WithRead])
def test_a_users_own_validation_sees_every_case(kind):
    with pytest.raises(InputError, match="case fy = 450"):
        Space({"fy": [250, 300, 450]}).situations(Template(kind, COLUMN))


def test_a_copy_of_a_member_resolves_its_variables_afresh():
    class Tie(Member):
        STATISTICS = {"fy": SteelColumn.STATISTICS["fy"]}  # noqa: RUF012
        fy: float = parameter("Yield strength")
        design = limit_states = respond = predict = lambda *_: None

        def nominal(self):
            return {"fy": self.fy}

    tie = Tie(fy=100)
    assert tie.marginals()["fy"].mean == pytest.approx(103)
    assert tie.model_copy(update={"fy": 200.0}).marginals()["fy"].mean == pytest.approx(206)
