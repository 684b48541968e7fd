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
    """A warning for the cases `where` it holds, such as an input that is unusual.

    With `not_checked`, those cases are outside the range of the model, and the text says why. Their figures
    are still computed, but they never pass the code, and their β has no verdict.
    """

    text: str
    where: Array = True
    not_checked: bool = False
