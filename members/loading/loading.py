"""`Loading`: the actions on one member, with their rule, their design situation and their statistics.

On the design side, the rule gives rows of factors and the worst row governs. On the reality side the load
effect is load_error·Σ error·action.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from operator import add
from typing import Self

import numpy as np

from codes import Array
from codes.checks.requirements import Caution
from codes.combinations import Actions, Combination, Factors, Row, Situation, factor_name, governing, in_fire
from codes.steps import INPUT, step
from codes.trace.terms import untraced
from members.loading.actions import FACTOR_KINDS, actions, variable_actions
from members.loading.effect import LoadEffect
from members.loading.statistics import LoadStatistics
from reports.records.message import joined, message

AT_THE_LIMIT = message("Scaled until the code is just met")


@dataclass(frozen=True)
class Loading:
    """A member's `loading`. All its loads are in the unit of the member's `EFFECT`."""

    effect: LoadEffect
    nominal: dict[str, Array]
    """The nominal effect of each action that the member carries."""
    names: Mapping[str, str]
    """The name of each of those actions in the results."""
    at_limit: bool
    """Whether the study gives only their proportions."""
    situation: Situation
    combination: Combination
    """The rule of the persistent situation. A member in service or in fire must meet that one too."""
    factor: Factors
    statistics: LoadStatistics

    @property
    def total(self) -> Array:
        return sum(self.nominal.values())

    @property
    def values(self) -> dict[str, Array]:
        """The nominal actions, for the values of `design`."""
        return {self.names[action]: load for action, load in self.nominal.items()}

    def scaled(self, scale: Array) -> Self:
        return replace(self, nominal={action: scale * load for action, load in self.nominal.items()})

    def as_steps(self) -> Self:
        """The same loading, whose nominal actions are lines of the calculation."""
        source, nominal = AT_THE_LIMIT if self.at_limit else INPUT, {}
        for name, load in self.nominal.items():
            action = actions()[name]
            nominal[name] = step(
                action.characteristic, action.title, untraced(load), self.effect.unit, source=source
            )
        return replace(self, nominal=nominal)

    @property
    def only_scaled_by_factors(self) -> bool:
        """Whether the partial factors reach β only through the size of these loads.

        In a fire they may also set the temperature, the time or the fire load.
        """
        return self.at_limit and self.situation is not Situation.FIRE

    # The design side

    def combined(self, loads: Actions | None = None) -> Array:
        """The design value in the persistent situation, of the nominal actions or of other `loads`."""
        loads = self.nominal if loads is None else loads
        load, row = self.combination.governing(self.factor, loads, self._permanent)
        clause = joined([self.combination.name, _row_name(row)], ": ") if row else self.combination.name
        return step(self.effect.symbol, self.effect.meaning, load, self.effect.unit, clause)

    def design_load(self) -> Array:
        """The design value of the nominal actions in a fire, or else in the persistent situation."""
        if self.situation is not Situation.FIRE:
            return self.combined()
        load, _ = governing(in_fire.rows(self.factor, self.nominal, permanent=self._permanent), self.nominal)
        return step("Ffi", "Design load in fire", load, self.effect.unit)

    @property
    def _permanent(self) -> list[str]:
        return [name for name in self.nominal if actions()[name].kind == "permanent"]

    # The reality side

    @property
    def variables(self) -> dict[str, Array]:
        """The nominal actions and their errors, for the member's `nominal`."""
        return self.values | dict.fromkeys(self.statistics.errors, 1.0)

    def real_effect(self, x: Mapping[str, Array]) -> Array:
        """The load effect of a sample, with all its errors."""
        total = reduce(add, self._with_errors(x).values())
        return x["load_error"] * total if "load_error" in x else total

    def real_actions(self, x: Mapping[str, Array]) -> dict[str, Array]:
        """Each action's part of `real_effect`."""
        return {action: x.get("load_error", 1.0) * load for action, load in self._with_errors(x).items()}

    def _with_errors(self, x: Mapping[str, Array]) -> dict[str, Array]:
        return {
            action: x[f"{action}_error"] * x[name] if f"{action}_error" in x else x[name]
            for action, name in self.names.items()
            if name in x
        }

    # For the report

    def cautions(self) -> Iterator[Caution]:
        for name in self.nominal:
            if (
                actions()[name].climatic
                and self.combination.strength_level
                and not self.statistics.placed(name)
            ):
                text = message(
                    "{rule} takes {action} at strength level, but the bias of {model} is for a nominal "
                    "value at service level, so β is too low. Give {key} the bias of your nominal value, or "
                    "use ASCE 7-05.",
                    rule=self.combination.name, action=actions()[name].word,
                    model=self.statistics.model.name, key=name,
                )  # fmt: skip
                yield Caution(text, np.greater(self.nominal[name], 0))
        yield from self.statistics.cautions()

    def assumptions(self) -> list[str]:
        if self.situation is Situation.FIRE:
            rule = message(
                "The cold design combines the loads by {rule}, which was not checked against the standard's "
                "text.",
                rule=self.combination.name,
            )
        else:
            rule = message(
                "The design combines the loads by {rule}, which was not checked against the standard's text.",
                rule=self.combination.name,
            )
        return [rule, *self.combination.departures(self.nominal), *self.statistics.assumptions()]


def idle_factors(combination: Combination, carried: Mapping[str, str]) -> set[str]:
    """The load factors that play no part for a member that carries these actions alone."""
    variable = variable_actions()
    absent = [name for name in variable if name not in carried]
    idle = {factor_name(kind, name) for name in absent for kind in FACTOR_KINDS[Situation.FIRE]}
    if not combination.uses_psi([name for name in variable if name in carried]):
        idle |= {factor_name("psi", name) for name in variable}
    return idle


def _row_name(row: Row) -> str:
    if row.leading:
        name = message("{load} leads", load=actions()[row.leading].characteristic)
    elif any(actions()[each].kind == "variable" for each in row.factors):
        name = message("no load leads")
    else:
        name = message("dead load alone")
    return joined([row.equation, name], ", ")
