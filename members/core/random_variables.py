"""The random variables of a member, with their nominal values and their correlations."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from codes import Array
from members.input.errors import InputError
from members.probability.joint import Joint
from members.probability.marginal import Marginal
from members.probability.variable import Variable

Sample = Mapping[str, Array]
"""A value, or an array of values, for each variable of a member."""
Pairs = dict[tuple[str, str], Array]


@dataclass(frozen=True)
class RandomVariables:
    """The statistics in force. `pearson` holds the linear correlations, and `spearman` those of ranks."""

    statistics: Mapping[str, Variable]
    nominal: Sample
    pearson: Pairs
    spearman: Pairs

    def marginals(self, leading: str | None = None) -> dict[str, Marginal]:
        """Each variable's distribution. While one load is `leading`, the others are at a point in time."""
        marginals = dict(self._marginals)
        for name, variable in self.statistics.items():
            if variable.point_in_time and leading not in (None, name):
                key = f"{name}.point_in_time"
                marginals[name] = _resolved(variable.point_in_time, marginals[name].nominal, key)
        return marginals

    def joint(self, leading: str | None = None) -> Joint:
        return Joint.of(self.marginals(leading), self.pearson, self.spearman)

    def leading_loads(self) -> list[str]:
        """The loads that lead in turn under Turkstra's rule. A load of zero never does."""
        loads = {name: self._marginals[name] for name, each in self.statistics.items() if each.point_in_time}
        return [name for name, load in loads.items() if np.any(load.mean != 0) or np.any(load.std > 0)]

    @cached_property
    def _marginals(self) -> dict[str, Marginal]:
        return {name: _resolved(each, self.nominal[name], name) for name, each in self.statistics.items()}


def _resolved(variable: Variable, nominal: Array, key: str) -> Marginal:
    try:
        return variable.resolve(nominal)
    except InputError as error:
        raise error.under(f"variables.{key}") from None
