"""`Loading`: the actions on one member, with their rule, their design situation and their statistics."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from codes import Array
from codes.checks.requirements import Caution
from codes.combinations import IN_FIRE, RELIEVING, Combination, Factors, Situation, factor_name
from codes.steps import INPUT
from members.loading.actions import FACTOR_KINDS, actions, variable_actions
from members.loading.design import DesignLoads
from members.loading.effects import Effects
from members.loading.real import RealLoads
from members.loading.statistics import LoadStatistics
from reports.records.message import message

AT_THE_LIMIT = message("Scaled until the code is just met")


@dataclass(frozen=True)
class Loading:
    """A member asks `design` for the loads of its checks, and `real` for those of its limit states."""

    effects: Effects
    at_limit: bool
    """Whether the study gives only the proportions of the loads."""
    situation: Situation
    combination: Combination
    """The rule of the persistent situation. A member in service or in fire must meet that one too."""
    factor: Factors
    statistics: LoadStatistics
    scale: Array | None = None
    """The multiplier on loads that were given with `at_limit`."""

    @property
    def design(self) -> DesignLoads:
        """The design loads in a fire, or else those of the ultimate limit state."""
        if self.situation is Situation.FIRE:
            return DesignLoads(self.effects, IN_FIRE, self.factor)
        return self.persistent

    @property
    def persistent(self) -> DesignLoads:
        """The design loads of the ultimate limit state at room temperature."""
        return DesignLoads(self.effects, self.combination, self.factor)

    @property
    def real(self) -> RealLoads:
        return RealLoads(self.effects)

    @property
    def nominal(self) -> dict[str, Array]:
        """The nominal effect of each action on the member's main force."""
        return self.effects.main

    @property
    def total(self) -> Array:
        """The sum of the sizes of the actions."""
        return sum(self.effects.sizes.values())

    @property
    def values(self) -> dict[str, Array]:
        """The nominal effects, for the values of the member's `design`."""
        return self.effects.values | ({} if self.scale is None else {"scale": self.scale})

    @property
    def variables(self) -> dict[str, Array]:
        """The sizes of the actions and their errors, for the member's `nominal`."""
        sizes = {self.effects.names[action]: size for action, size in self.effects.sizes.items()}
        return sizes | dict.fromkeys(self.statistics.errors, 1.0)

    def scaled(self, scale: Array) -> Self:
        return replace(
            self, effects=self.effects.scaled(scale), scale=None if self.scale is None else scale * self.scale
        )

    def as_steps(self) -> Self:
        """The same loading, whose nominal effects are lines of the calculation."""
        return replace(self, effects=self.effects.as_steps(AT_THE_LIMIT if self.at_limit else INPUT))

    @property
    def only_scaled_by_factors(self) -> bool:
        """Whether the partial factors reach β only through the size of these loads.

        In a fire they may also set the temperature, the time or the fire load.
        """
        return self.at_limit and self.situation is not Situation.FIRE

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
                yield Caution(text, np.greater(self.effects.sizes[name], 0))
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
        signs = message(
            "Each action is one random variable: the size of its force, or of its moment if it has no force. "
            "All its effects vary together. A variable action is absent where it helps."
        )
        sentences = [rule, *self.combination.departures(self.nominal), *self.statistics.assumptions()]
        return sentences if self.effects.is_plain else [*sentences, signs]


def idle_factors(
    combination: Combination, carried: Mapping[str, str], dead_may_help: bool = False
) -> set[str]:
    """The load factors that play no part for a member that carries these actions alone."""
    variable = variable_actions()
    absent = [name for name in variable if name not in carried]
    idle = {factor_name(kind, name) for name in absent for kind in FACTOR_KINDS[Situation.FIRE]}
    if not combination.uses_psi([name for name in variable if name in carried]):
        idle |= {factor_name("psi", name) for name in variable}
    return idle if dead_may_help else idle | {RELIEVING}
