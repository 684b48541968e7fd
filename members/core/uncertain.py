"""The random variables of a member: its own statistics under the user's, in the period of β, and joined."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from codes import Array
from members.core.errors import InputError, suggest
from members.core.record import Record, parameter
from members.core.verification import Caution
from members.probability.joint import Correlation, Joint
from members.probability.marginal import Marginal
from members.probability.variable import Override, Variable

_RESISTANCE_ERRORS = ("resistance_error", "model_error")
DEFAULT_YEARS = 50.0
"""The period of β where none is given, and of the load statistics that state none."""
POINT_IN_TIME = 0.0
"""The `reference_period` of loads as they stand at the moment of a fire."""


class Uncertain(Record):
    """The part of `Member` that knows probability."""

    STATISTICS: ClassVar[dict[str, Variable]] = {}
    CORRELATIONS: ClassVar[dict[tuple[str, str], float]] = {}
    UNCOPIED = ("_resolved",)

    variables: dict[str, Override] = parameter("Statistics, over the member's own", default={})
    correlation: tuple[Correlation, ...] = parameter("Correlations between variables", default=())
    period_of_beta: float | None = parameter(
        "Period of β, which is given as `years`", default=None, least=1e-6, most=1e6
    )

    # What a subclass writes, or may change

    @abstractmethod
    def nominal(self) -> dict[str, Array]:
        """The nominal value of each variable that this member has."""

    def default_statistics(self) -> Mapping[str, Variable]:
        """`STATISTICS`, adjusted where they depend on the parameters."""
        return self.STATISTICS

    def own_name(self, variable: str) -> str:
        """The name in `nominal` of a variable that a study may call by another."""
        return variable

    @property
    def reference_period(self) -> float | None:
        """Years over which the load statistics are maxima; None where that is unknown."""
        return self._years if self._states_period else DEFAULT_YEARS

    def beta_ceiling(self) -> Array:
        """The β that no design can pass: a normal resistance error is zero that many deviations out."""
        errors = [
            each for name, each in self.marginals().items() if name in _RESISTANCE_ERRORS and self.STATISTICS
        ]
        normal = [each for each in errors if type(each) is Marginal and each.distribution == "normal"]
        with np.errstate(divide="ignore"):
            return np.divide(normal[0].mean, normal[0].std) if normal else np.inf

    # What follows from those

    @cached_property
    def statistics(self) -> dict[str, Variable]:
        """The statistics in force."""
        return self._carried_statistics()

    def _carried_statistics(self) -> dict[str, Variable]:
        """Those that state a period are carried to the period of β."""
        return {
            name: variable if variable.years is None else replace(variable, over=self._years)
            for name, variable in self._stated_statistics().items()
        }

    @property
    def _years(self) -> Array:
        return DEFAULT_YEARS if self.period_of_beta is None else self.period_of_beta

    @property
    def _states_period(self) -> bool:
        return any(variable.years is not None for variable in self.statistics.values())

    def _stated_statistics(self) -> dict[str, Variable]:
        """The member's own, under `variables`."""
        defaults, names = self.default_statistics(), self.nominal()
        if unused := [name for name in self.variables if self.own_name(name) not in names]:
            problem = f"this member, as it is given, has no such variable. {suggest(unused[0], names)}"
            raise InputError(f"variables.{unused[0]}", problem)
        found = {name: defaults[name] for name in names}
        for name, override in self.variables.items():
            found[self.own_name(name)] = found[self.own_name(name)].overridden(override)
        return found

    def marginals(self, leading: str | None = None) -> dict[str, Marginal]:
        """Each variable's distribution; while a load is `leading`, the others are at a point in time."""
        found = dict(self._resolved)
        for name, variable in self.statistics.items():
            if variable.point_in_time and leading not in (None, name):
                found[name] = _resolved(variable.point_in_time, found[name].nominal, f"{name}.point_in_time")
        return found

    @cached_property
    def _resolved(self) -> dict[str, Marginal]:
        nominal = self.nominal()
        return {name: _resolved(variable, nominal[name], name) for name, variable in self.statistics.items()}

    def restated(self, statistics: Mapping[str, Variable]) -> Self:
        """The same design, with other statistics in force for some variables."""
        clone = self.model_copy()
        vars(clone)["statistics"] = {**self.statistics, **statistics}
        return clone

    def leading_loads(self) -> list[str]:
        """The loads that lead in turn under Turkstra's rule. A load of zero never does."""
        names = [name for name, variable in self.statistics.items() if variable.point_in_time]
        marginals = self.marginals() if names else {}
        return [
            name for name in names if np.any(marginals[name].mean != 0) or np.any(marginals[name].std > 0)
        ]

    @property
    def pearson(self) -> dict[tuple[str, str], Array]:
        """The linear correlations in force."""
        pairs = [*self.CORRELATIONS.items(), *((each.between, each.pearson) for each in self.correlation)]
        by_rank = self.spearman
        return {pair: value for pair, value in self._by_pair(pairs).items() if pair not in by_rank}

    @property
    def spearman(self) -> dict[tuple[str, str], Array]:
        """The correlations of ranks in force."""
        return self._by_pair(
            [(each.between, each.spearman) for each in self.correlation if each.spearman is not None]
        )

    def _by_pair(self, pairs: list[tuple[tuple[str, str], Array]]) -> dict[tuple[str, str], Array]:
        named = [(sorted(map(self.own_name, pair)), value) for pair, value in pairs]
        return {(first, second): value for (first, second), value in named}

    def joint(self, leading: str | None = None) -> Joint:
        """The variables with their correlations."""
        return Joint.of(self.marginals(leading), self.pearson, self.spearman)

    def _input_cautions(self) -> Iterator[Caution]:
        if self.period_of_beta is not None and not self._states_period:
            text = (
                "No variable states the period of its maximum, so years converts nothing and β is not for "
                "that period. Give years to each load in [variables] that varies in time."
            )
            asked = np.asarray(self.period_of_beta)
            yield Caution(text, (asked != DEFAULT_YEARS) & (asked != self.reference_period))


def _resolved(variable: Variable, nominal: Array, key: str) -> Marginal:
    try:
        return variable.resolve(nominal)
    except InputError as error:
        raise error.under(f"variables.{key}") from None
