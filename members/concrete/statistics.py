"""The statistics that reinforced concrete members share."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from codes import Array
from members.probability.variable import Variable, constant
from reports.records.message import message

PIRES = message("As compiled by Pires (2023)")


def concrete_strength(fck: Array) -> Variable:
    """`fc` of the class fck. Its mean is fck/(1 − 1.645·CoV), also under a CoV that a study gives."""
    cov = np.where(fck <= 60, 8e-5 * fck**2 - 0.009 * fck + 0.3482, 0.10)[()]
    return Variable("normal", fractile=float(ndtr(-1.645)), cov=cov, unit="MPa", source=PIRES)


def lognormal_strength(fck: Array) -> Variable:
    """`fc` of the class fck, which is its 5 % fractile. Unlike a normal one, it has no tail near zero."""
    source = message("CoV as compiled by Pires (2023)")
    return replace(concrete_strength(fck), distribution="lognormal", fractile=0.05, source=source)


STRENGTHS: dict[str, str] = {"fc": message("concrete"), "fy": message("reinforcing steel")}

SECTION = {
    "fy": Variable("normal", bias=1.145, cov=0.05, unit="MPa", source=PIRES),
    "fc": concrete_strength(30.0),
    "b": Variable("normal", bias=1.01, cov=0.04, unit="mm", source=PIRES),
    "d": Variable("normal", bias=0.99, cov=0.04, unit="mm", source=PIRES),
}
"""`fc` stands here for C30: a member's `default_statistics` puts that of its own class in its place."""
BARS = {"As": constant("mm²", "normal"), "Es": constant("MPa")}

MODEL_ERRORS = {
    "resistance_error": Variable("normal", bias=1.02, cov=0.06, source=PIRES),
    "load_error": Variable("lognormal", bias=1.0, cov=0.05, source=PIRES),
}
