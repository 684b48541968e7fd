"""What a calibration is asked for, checked before anything is computed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self, get_args

import numpy as np

from calibrate.analyses.breakdown import spelt
from calibrate.analyses.calibration.objectives import Objective
from calibrate.analyses.calibration.optimum import multiples
from calibrate.analyses.roots import LARGEST_BOUND
from calibrate.space import Space, Template
from codes import Array
from members.input.errors import InputError, match, suggest
from members.input.parameters import Parameter

MOST_VALUES = 40
_KEYS = ("between", "by", "except")


@dataclass(frozen=True)
class Factor:
    """A free factor. Split `by` a label, it has a value for each of the label's but the `excepted`."""

    name: str
    bounds: tuple[float, float]
    by: str | None = None
    excepted: tuple[str, ...] = ()

    @classmethod
    def read(cls, name: str, given: Any) -> Self:
        key = f"calibration.factors.{name}"
        if not isinstance(given, Mapping):
            return cls(name, _bounds(key, given))
        if unknown := [each for each in given if each not in _KEYS]:
            raise InputError(f"{key}.{unknown[0]}", f"this key is not known. {suggest(unknown[0], _KEYS)}")
        by, excepted = given.get("by"), given.get("except", ())
        if not isinstance(by, str) and (by is not None or excepted):
            raise InputError(f"{key}.by", 'it takes the name of one label. Write one such as by = "group".')
        excepted = excepted if isinstance(excepted, list | tuple) else [excepted]
        return cls(name, _bounds(f"{key}.between", given.get("between")), by, tuple(map(spelt, excepted)))

    @property
    def key(self) -> str:
        return f"calibration.factors.{self.name}"


@dataclass(frozen=True)
class Request:
    factors: tuple[Factor, ...]
    objective: Objective
    round_to: Any
    floor: float | None

    @classmethod
    def read(
        cls,
        factors: Mapping[str, Any],
        objective: str = "least-squares",
        round_to: Any = None,
        beta_min: Any = None,
    ) -> Self:
        if not 0 < len(factors) <= MOST_VALUES:
            raise InputError(
                "calibration.factors", f"name from 1 to {MOST_VALUES} factors, as gamma_q = [1.0, 2.0]."
            )
        return cls(
            tuple(Factor.read(name, given) for name, given in factors.items()),
            match(objective, get_args(Objective), "calibration.objective"),  # type: ignore[arg-type]
            round_to,
            Parameter("calibration.beta_min").read(beta_min),
        )

    @property
    def factors_given(self) -> dict[str, Any]:
        """The factors in the form that `read` takes."""
        return {
            each.name: {"between": each.bounds, "by": each.by, "except": each.excepted}
            for each in self.factors
        }

    def stand_ins(self, template: Template, space: Space) -> dict[str, float]:
        """Mid-range values for the factors that a user's formulas mention and nothing defines."""
        if template.cls.factors_by_code(template.given):
            return {}
        given = template.given
        awaited = {*template.cls.factor_names(given), *template.cls.parameters(given)} - {
            *given,
            *given.get("factors", ()),
            *(key for choice in space.choices for key in choice.keys(template)),
        }
        listed = space.keys(template) if any(each.by for each in self.factors) else ()
        return {
            each.name: sum(each.bounds) / 2
            for each in self.factors
            if each.name in awaited and not (each.by and each.name in listed)
        }

    def steps(self, values: Mapping[str, Factor]) -> Array | None:
        """The rounding step of each of these values: its own, or else its factor's."""
        if self.round_to is None:
            return None
        key, names = "calibration.round_to", dict.fromkeys(each.name for each in self.factors)
        given = self.round_to if isinstance(self.round_to, Mapping) else dict.fromkeys(names, self.round_to)
        fix = f"give one step for all, or one for each of {', '.join(names)}."
        if unknown := [name for name in given if name not in names and name not in values]:
            raise InputError(
                key, f"{fix} {unknown[0]!r} is not free. {suggest(unknown[0], {**names, **values})}"
            )
        steps = []
        for name, factor in values.items():
            if (step := Parameter(key, least=1e-9).read(given.get(name, given.get(factor.name)))) is None:
                raise InputError(key, fix)
            if not multiples(step, *factor.bounds, factor.bounds[0]):
                raise InputError(
                    key, f"no multiple of {step:g} lies within the bounds of {name}. Use a finer step."
                )
            steps.append(step)
        return np.array(steps)


def _bounds(key: str, ends: Any) -> tuple[float, float]:
    if isinstance(ends, Sequence) and not isinstance(ends, str) and len(ends) == 2:
        low, high = (Parameter(key, least=-LARGEST_BOUND, most=LARGEST_BOUND).read(end) for end in ends)
        if low < high:
            return low, high
    raise InputError(
        key, "it takes [low, high], the lower bound first. To fix a factor, put it in [factors]."
    )
