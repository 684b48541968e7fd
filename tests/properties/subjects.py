"""The members on which the properties are tried: every member of the registry, under each of its editions.

A new member is here as soon as it is registered, with its `EXAMPLE`. If it can stand in a fire, it also
meets a natural one, and if it can be protected, it is. `VARIANTS` reaches the keys that an example omits.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pytest

import calibrate
from members import InputError, Member
from members.core.registry import member_class, member_types

ROOM = {
    "fire": "parametric", "time": None, "fire_load": 600, "opening_factor": 0.06, "floor_ratio": 0.3,
    "wall_inertia": 1160,
}  # fmt: skip
BOARD = {
    "protection_thickness": 14, "protection_conductivity": 0.2, "protection_density": 800,
    "protection_specific_heat": 1700,
}  # fmt: skip
_FIELD_SIZES = ("b", "h", "moisture", "density", "wall_inertia", "opening_factor", "floor_ratio")

_MOMENTS = {
    "dead.M": 60, "live": 1200, "live.M": 50, "live.M_weak": 20, "wind.M": 90, "length": 6000,
    "length_weak": 4000, "unbraced_length": 5000, "moment_ratio": 0.5,
}  # fmt: skip

IN_STANDARD_FIRE = {"steel-beam": {"temperature": 450}}
"""What keeps a cold example from its critical temperature under a fire code."""
FOR_OTHER_EDITIONS = {
    "steel-beam": {"temperature": None},
    "steel-column": {"time": None},
    "rc-shear": {"stirrups": 0, "modulus": 50_000, "dead": 20, "live": 12},
}
"""What an example needs under the editions that refuse it as it is."""
IN_FIRE = {"steel-beam": {"code": "EN 1993-1-2:2005", "dead": 90, "live": 65}}
"""What puts a cold example in a fire."""
VARIANTS: dict[str, dict[str, dict[str, Any]]] = {
    "frp-beam": {
        "by area": {"bars": None, "Af": 400, "effective_depth": 250},
        "by ratio": {"bars": None, "balance_ratio": 0.6, "CE": 0.8, "dead": 5, "live": 5},
    },
    "rc-beam": {
        "tee": {"flange_width": 600, "flange_depth": 40, "top_steel": 200, "Es": 200_000},
        "by ratio": {
            "As": None, "steel_ratio": 0.01, "Mg": None, "Mq": None, "Mw": None,
            "dead": 50, "live": 25, "wind": 20, "snow": 20, "loads": {"model": "Ellingwood 1980"},
        },
    },
    "rc-column": {
        "by ratio": {"As": None, "steel_ratio": 0.02},
        "slender": {"b": 500, "h": 300, "length": 6000, "moment_ratio": 0.5, "dead": 700, "live": 400},
        "with moments": {"dead": 900, "live": 400, "live.M": 15, "wind.M": 150},
    },
    "rc-fire-beam": {
        "each bar at its depth": {"effective_depth": None},
        "continuous": {
            "supports": "end span", "support_bars": [3], "support_bar": 10, "effective_depth": None,
        },
    },
    "rc-shear": {"by ratio": {"As": None, "steel_ratio": 0.015, "shear_span": 1500}},
    "service-beam": {"crack": {"limit_state": "crack"}, "deflection": {"limit_state": "deflection"}},
    "steel-beam": {
        "lifted": {"wind": -500, "unbraced_length_reversed": 7000, "loads": {"model": "Ellingwood 1980"}},
        "under a slab": {"code": "NBR 14323:2013", "time": 12, "unbraced_length": 0, "slab": True},
        "at a temperature": {"code": "EN 1993-1-2:2005", "temperature": 450, "continuous": True},
    },
    "steel-column": {
        "at a temperature": {"time": None, "temperature": 550, "length": None, "slenderness": 40},
        "shaded": {"section_factor": 100, "shadow": 0.8},
        "with moments": _MOMENTS | {"code": "NBR 8800:2024", "time": None},
        "with moments by annex B": _MOMENTS | {"code": "EN 1993-1-1:2005", "time": None},
        "with moments in fire": _MOMENTS | {"code": "EN 1993-1-2:2005", "time": 15},
    },
    "strut-and-tie": {"two loads": {"shear_span": 1200, "As": None, "steel_ratio": 0.003}},
}  # fmt: skip


class Subject(NamedTuple):
    name: str
    kind: type[Member]
    given: dict[str, Any]

    def changed(self, name: str = "", **changes: Any) -> "Subject":
        given = {key: value for key, value in (self.given | changes).items() if value is not None}
        return Subject(f"{self.name}, {name}" if name else self.name, self.kind, given)

    def build(self) -> Member:
        return self.kind(**self.given)

    @property
    def keys(self) -> dict[str, Any]:
        return self.kind.parameters(self.given)

    @property
    def numbers(self) -> dict[str, float]:
        """The real numbers in force that are not zero, whether given or by default."""
        member = self.build()
        real = self.kind.plain_numbers(self.given)
        return {
            each.name: value
            for each, value in member.parameters_in_force()
            if each.name in real and isinstance(value, float) and value
        }

    @property
    def natural(self) -> bool:
        return self.given.get("fire") == "parametric"

    @property
    def cheap_numbers(self) -> dict[str, float]:
        """The `numbers`, without those for which heat must be conducted through concrete anew."""
        costly = _FIELD_SIZES if self.natural and "heating" in self.keys else ()
        return {key: value for key, value in self.numbers.items() if key not in costly}

    def scaled(self, key: str, value: float, factor: float) -> dict[str, float] | None:
        """The change that multiplies one number, or None if the member refuses it."""
        try:
            self.changed(**{key: value * factor}).build()
        except InputError:
            return None
        return {key: value * factor}

    def run(self, analysis: Any, changes: list[dict[str, Any]], *arguments: Any, **options: Any) -> list[Any]:
        """The cases of one analysis, with a case for each of the `changes`."""
        choice = {f"case {number}": dict(each) for number, each in enumerate(changes)}
        space = calibrate.Space(choices={"variant": choice})
        template = calibrate.Template(self.kind, self.given)
        return list(analysis(template, *arguments, space=space, **options).cases)


def _under_each_edition(example: Subject) -> Iterator[Subject]:
    for code in example.kind.factors_by_code(example.given):
        if code != example.given.get("code"):
            subject = example.changed(code, code=code, **IN_STANDARD_FIRE.get(example.name, {}))
            try:
                subject.build()
            except InputError:
                subject = subject.changed(**FOR_OTHER_EDITIONS.get(example.name, {}))
            yield subject


def _in_other_fires(example: Subject) -> Iterator[Subject]:
    example = example.changed(**IN_FIRE.get(example.name, {}))
    if "fire" in example.keys:
        yield example.changed("natural fire", **ROOM)
    if BOARD.keys() <= example.keys.keys():
        yield example.changed("protected", **BOARD, time=120)
        yield example.changed("protected, natural fire", **BOARD, **ROOM | {"fire_load": 900})


EXAMPLES = [Subject(name, member_class(name), member_class(name).EXAMPLE) for name in member_types()]
EDITIONS = [each for example in EXAMPLES for each in _under_each_edition(example)]
FIRES = [each for example in EXAMPLES for each in _in_other_fires(example)]
OTHERS = [
    example.changed(name, **changes)
    for example in EXAMPLES
    for name, changes in VARIANTS.get(example.name, {}).items()
]
ALL = [*EXAMPLES, *EDITIONS, *FIRES, *OTHERS]


WITH_BETA = [each for each in ALL if not each.natural or "protection_thickness" in each.given]
WITH_MARGINS = [each for each in ALL if each not in WITH_BETA]
"""In these natural fires β takes many seconds, so `margins` stands in for it."""


def margins(member: Member, cases: int = 1) -> Any:
    """The least g[point, case] at a few seeded points of the standard normal space."""
    joint = member.joint()
    u = 0.5 * np.random.default_rng(0).standard_normal((joint.dimension, 3, 1)).repeat(cases, axis=2)
    return np.min(list(member.limit_states(joint.physical(u)).values()), axis=0)


def for_each(subjects: list[Subject]) -> Any:
    return pytest.mark.parametrize("subject", subjects, ids=[each.name for each in subjects])
