"""Every parameter that a user gives changes some result, or is named in a warning."""

from math import sqrt

import pytest

import calibrate
from calibrate import Group, InputError
from calibrate.analyses.plan import Plan
from calibrate.analyses.unused import unused_inputs
from members import FrpBeam, RcBeam, RcFireBeam, RcShear, SteelColumn
from members.core.registry import member_class, member_types

SHEAR = RcShear.EXAMPLE | {"code": "EN 1992-1-1:2004"}
COLD = SteelColumn.EXAMPLE | {"code": "NBR 8800:2024", "time": None}
ROOM = {"fire_load": 500, "opening_factor": 0.06, "floor_ratio": 0.25, "wall_inertia": 1160}
NATURAL = SteelColumn.EXAMPLE | ROOM | {"fire": "parametric", "time": None}


def unused(subject, space=None):
    warnings = calibrate.check(subject, space).warnings
    return {text.values["part0"].values["key"]: text for text in warnings if "changes no result" in text}


@pytest.mark.parametrize(
    ("cls", "given", "key", "likely", "cure"),
    [
        (RcShear, SHEAR | {"fyk": 250}, "fyk", "fywk", {"code": "EN 1992-1-1:2023", "stirrups": 0}),
        (RcShear, SHEAR | {"fywk": 600, "stirrups": 0}, "fywk", "stirrups", {"stirrups": 0.5}),
        (
            RcBeam,
            RcBeam.EXAMPLE | {"top_axis_distance": 40},
            "top_axis_distance",
            "top_steel",
            {"top_steel": 300},
        ),
        (SteelColumn, COLD | {"emissivity": 0.5}, "emissivity", "fire code", SteelColumn.EXAMPLE),
        (SteelColumn, COLD | {"factors": {"gamma_w": 1.6}}, "gamma_w", "load", {"wind": 500}),
        (FrpBeam, FrpBeam.EXAMPLE | {"CE": 0.7, "exposure": "exterior"}, "exposure", "CE", {"CE": None}),
        (RcFireBeam, RcFireBeam.EXAMPLE | {"strips": 8}, "strips", "zones", {"section_method": "zones"}),
        (
            RcFireBeam,
            RcFireBeam.EXAMPLE | {"moisture": 3},
            "moisture",
            "conduction",
            {"heating": "conduction"},
        ),
        (
            RcFireBeam,
            RcFireBeam.EXAMPLE | {"aggregate": "calcareous"},
            "aggregate",
            "zones",
            {"section_method": "zones"},
        ),
        (
            SteelColumn,
            NATURAL | {"required_time": 60},
            "required_time",
            "standard fire",
            {"fire": "ISO 834", "wall_inertia": None},
        ),
    ],
)
def test_an_unused_key_is_named_with_its_likely_cause_and_a_used_one_is_not(cls, given, key, likely, cure):
    assert likely in unused(cls(**given))[key]
    assert unused(cls(**given | cure)) == {}


def test_a_key_that_one_case_or_another_group_uses_is_not_named():
    slab = RcShear(**SHEAR | {"fywk": 600, "stirrups": 0})
    assert unused(slab, {"stirrups": [0, 0, 0.5]}) == {}
    beam = Group(RcShear(**SHEAR | {"fywk": 600}), name="beams")
    assert unused([Group(slab, name="slabs"), beam]) == {}
    other = Group(RcShear(**SHEAR | {"fywk": 550, "stirrups": 0}), name="slabs")
    assert "group slabs" in unused([other, beam])["fywk"]


def two_values(cls, parameter):
    """Two values of a key that differ clearly, of which the first is not its default."""
    if parameter.types == (bool,):
        return not parameter.default, parameter.default
    if parameter.numeric:
        usual = sqrt(max(parameter.usual[0], 1) * parameter.usual[1]) if parameter.usual else 1
        size = cls.EXAMPLE.get(parameter.name) or parameter.default or usual
        return (0.9 * size, 0.6 * size) if float in parameter.types else (size - 1, size)
    others = [each for each in parameter.choices if each != parameter.default]
    return (others[0], parameter.default) if others and parameter.default else None


def differ(first, second):
    checks = [(each.check().values, each.check().checks) for each in (first, second)]
    betas = (calibrate.reliability(each, method="form").case.beta for each in (first, second))
    return checks[0] != checks[1] or next(betas) != next(betas)


@pytest.mark.parametrize("name", [name for name in member_types() if member_class(name).STATISTICS])
def test_over_the_registry_a_key_is_named_only_if_it_changes_nothing(name):
    """The judge builds the member twice and compares whole results. A key that leaves them alone and is
    not named must be listed here, with the reason why it matters at other values."""
    dormant = {
        ("rc-beam", "Es"): "it matters once the steel no longer yields",
        ("service-beam", "cement"): "CP I hardens as CP II does, but the others do not",
    }
    cls, tried = member_class(name), 0
    for key, parameter in cls.parameters(cls.EXAMPLE).items():
        if parameter.required or not (values := two_values(cls, parameter)):
            continue
        try:
            members = [cls(**cls.EXAMPLE | {key: value}) for value in values]
        except InputError:
            continue
        tried += 1
        warnings = unused_inputs(Plan(members[0], None, {}).batches())
        named, changes = any(text.startswith(f"{key} is given") for text in warnings), differ(*members)
        assert named != changes or (name, key) in dormant, f"{key}: named {named}, changes {changes}"
    assert tried
