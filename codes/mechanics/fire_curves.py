"""The standard fires: gas temperature in °C against time in minutes."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from codes import Array


def iso_834(minutes: Array) -> Array:
    return 20 + 345 * np.log10(8 * minutes + 1)


def astm_e119(minutes: Array) -> Array:
    """Lie's fit to the tabulated curve."""
    root = np.sqrt(minutes / 60)
    return 20 + 750 * (1 - np.exp(-3.79553 * root)) + 170.41 * root


GAS_TEMPERATURE = {"ISO 834": iso_834, "ASTM E119": astm_e119}


@dataclass(frozen=True)
class StandardFire:
    """A curve of `GAS_TEMPERATURE`, with a factor on its temperature."""

    convection: ClassVar[float] = 25.0  # W/(m²·K)

    name: str
    severity: Array = 1.0

    def __call__(self, minutes: Array) -> Array:
        return np.maximum(self.severity * GAS_TEMPERATURE[self.name](minutes), 20)
