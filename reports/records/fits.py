"""The records of a measured quantity, and of the distributions fitted to it."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Self

import numpy as np
from scipy.special import gammaln, ndtr

Family = Literal["normal", "lognormal", "gumbel", "gamma", "weibull"]
SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Measurements:
    """The `values` in the unit of their header, each with the number of its row as the user sees it."""

    path: Path
    name: str
    unit: str
    values: list[float]
    rows: list[int]
    excluded: dict[int, str]
    """Why a row has no value."""
    study_unit: str
    """The unit to write in a study: none where a bare number means the same, or it is no unit."""
    warnings: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Assessed:
    """One value by EN 1990, annex D, for either family. None where the annex gives none above zero."""

    k: float | None
    k_formula: float
    """By Student's t or, with a known CoV, by the normal distribution. The annex's table may differ."""
    normal: float | None
    lognormal: float | None


@dataclass(frozen=True, slots=True)
class Assessment:
    """A resistance from `count` tests, whose `cov` is either `known` beforehand or their own."""

    count: int
    cov: float
    known: bool
    characteristic: Assessed
    design: Assessed


@dataclass(frozen=True, slots=True, kw_only=True)
class Candidate:
    """One family, fitted. The lower its `bic`, the better; a low `p_value` rejects it."""

    distribution: Family
    mean: float
    std: float
    bic: float
    anderson_darling: float
    p_value: float
    characteristic: float

    @property
    def rejected(self) -> bool:
        return self.p_value < SIGNIFICANCE

    def at(self, z: Any) -> Any:
        """The value that is as likely to be exceeded as the standard normal value z."""
        standard = _standard(self.distribution, self.std / self.mean if self.mean else np.inf)
        return self.mean + self.std * (standard.ppf(ndtr(z)) - standard.mean()) / standard.std()


def _standard(family: Family, cov: float) -> Any:
    """The family in SciPy, with the shape that this coefficient of variation gives it."""
    from scipy import optimize, stats  # slow to load, and only a probability plot needs them

    match family:
        case "lognormal":
            return stats.lognorm(np.sqrt(np.log1p(cov**2)))
        case "gamma":
            return stats.gamma(cov**-2)
        case "weibull":

            def excess(shape: float) -> float:
                return gammaln(1 + 2 / shape) - 2 * gammaln(1 + 1 / shape) - np.log1p(cov**2)

            return stats.weibull_min(optimize.brentq(excess, 0.5 / (1 + cov), 2 / cov + 2))
    return stats.gumbel_r() if family == "gumbel" else stats.norm()


@dataclass(frozen=True, slots=True, kw_only=True)
class Fit:
    """A sample's own statistics, and the candidates from best to worst. A very small sample has none."""

    count: int
    mean: float
    std: float
    cov: float | None
    least: float
    most: float
    fractile: float
    characteristic: float | None = None
    """The best candidate's value at the `fractile`."""
    characteristic_predicted: float | None = None
    """The same with allowance for the size of the sample, by the better of normal and lognormal."""
    distribution: Family | None = None
    candidates: tuple[Candidate, ...] = ()
    warnings: tuple[str, ...] = ()

    @classmethod
    def read(cls, record: dict[str, Any]) -> Self:
        """A fit from the plain form in which results hold it."""
        given = {name: record[name] for name in cls.__slots__}
        given["candidates"] = tuple(Candidate(**each) for each in record["candidates"])
        return cls(**given)

    def line(self, name: str, unit: str = "") -> str:
        """An entry for `[variables]` that gives the best candidate, or else the sample's moments."""
        best = self.candidates[0] if self.candidates else self
        family = self.distribution or ("lognormal" if self.least > 0 else "normal")
        digits = 4 if best.std > 0.02 * abs(best.mean) else 8

        def number(value: float) -> str:
            rounded = float(f"{value:.{digits}g}")
            return f'"{rounded} {unit}"' if unit else str(rounded)

        spread = f"cov = {best.std / best.mean:.3g}" if self.least > 0 else f"std = {number(best.std)}"
        key = re.sub(r"[^A-Za-z0-9_]+", "_", name).strip("_") or "X"
        return f'{key} = {{ distribution = "{family}", mean = {number(best.mean)}, {spread} }}'
