"""What a clause asks of a member, and what it warns of."""

from typing import NamedTuple

import numpy as np

from codes import Array


class Requirement(NamedTuple):
    """The requirement that demand ≤ capacity, in the cases where it `applies`."""

    name: str
    clause: str
    demand: Array
    capacity: Array
    unit: str = ""
    applies: Array = True

    @property
    def utilisation(self) -> Array:
        with np.errstate(all="ignore"):
            ratio = np.divide(self.demand, np.maximum(self.capacity, 0.0))
        return np.where(np.equal(self.demand, 0), 0.0, ratio)[()]


class Caution(NamedTuple):
    """A warning for the cases `where` it holds, such as a clause used outside its scope."""

    text: str
    where: Array = True
