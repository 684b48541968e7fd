"""The statistics of a concrete beam in service, as Nunes (2022) compiled them."""

import numpy as np

from codes import Array
from members.concrete.statistics import concrete_strength
from members.probability.variable import Variable
from reports.records.message import message

NUNES = message("As compiled by Nunes (2022)")

MODEL_ERRORS = {
    "limit_error": Variable("lognormal", bias=1.0, cov=0.10, source=NUNES),
    "deflection_error": Variable("lognormal", bias=1.0, cov=0.10, source=NUNES),
    "crack_error": Variable("lognormal", bias=1.0, cov=0.38, source=NUNES),
}


def statistics(fck: Array, b: Array, h: Array) -> dict[str, Variable]:
    """Every variable but the loads."""
    return {
        "fc": _strength(fck),
        "Es": Variable("normal", bias=1.0, cov=0.04, unit="MPa", source=NUNES),
        "b": _dimension(b),
        "h": _dimension(h),
        "axis_distance": Variable("lognormal", bias=1.0, cov=0.27, unit="mm", source=NUNES),
        "As": Variable("normal", bias=1.0, cov=0.02, unit="mm²", source=NUNES),
        **MODEL_ERRORS,
    }


def _dimension(nominal: Array) -> Variable:
    return Variable("normal", bias=1.0, std=4 + 0.006 * nominal, unit="mm", source=NUNES)


def _strength(fck: Array) -> Variable:
    """C30 has the house's own statistics, and any other class those of the other concrete members."""
    c30, general = np.abs(fck - 30) < 1e-9, concrete_strength(fck).resolve(fck)
    bias = np.where(c30, 1.22, general.mean / fck)[()]
    cov = np.where(c30, 0.15, general.std / general.mean)[()]
    source = message("C30: as compiled by Nunes (2022). Other classes: as compiled by Pires (2023)")
    return Variable("normal", bias=bias, cov=cov, unit="MPa", source=source)
