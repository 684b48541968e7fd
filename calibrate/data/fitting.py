"""The distribution that best describes a measured quantity.

The candidates are families that a study file gives by a mean and a spread alone. OpenTURNS fits each by
maximum likelihood and ranks them; SciPy tests each, allowing for the parameters having been estimated.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from threading import Lock
from typing import Any

import numpy as np
import openturns as ot
from scipy import stats

from codes import Array
from members.input.errors import InputError
from members.probability.prediction import predict
from reports.records.fits import Candidate, Family, Fit
from reports.records.message import counted, joined, message

_ONE_AT_A_TIME = Lock()  # OpenTURNS has one random generator for all the threads of a process
FAMILIES: dict[Family, str] = {
    "normal": message("normal"),
    "lognormal": message("lognormal"),
    "gumbel": message("gumbel"),
    "gamma": message("gamma"),
    "weibull": message("weibull"),
}
"""The candidates, each with its name in a sentence."""
LEAST_TO_FIT = 5
_FEW = 30
_ALIKE = 2.0
"""A difference in BIC below which the data favour neither of two families."""
_OUTLYING = 3.5
"""Robust standard deviations from the median, after Iglewicz and Hoaglin."""
_RESAMPLES, _LARGEST_RESAMPLE = 999, 500
"""Past this size the distribution of A² has reached its limit."""


def fit(
    values: Sequence[float], *, fractile: float = 0.05, seed: int = 0, known_cov: float | None = None
) -> Fit:
    """Fit, rank and test every family that can hold these values. A `known_cov` gives a lone one a spread."""
    x = np.sort(np.asarray(values, dtype=float))
    if not 0 < fractile < 1:
        raise InputError("fractile", f"{fractile:g} is not a probability. Give one between 0 and 1.")
    if x.size < (1 if known_cov else 2):
        raise InputError("", f"a spread needs two values, and there are {x.size}. Give more.")
    if not np.all(np.abs(x) < 1e150):
        raise InputError("", "a value is not a finite number of a size that can be squared. Correct it.")
    mean = float(x.mean())
    std = known_cov * abs(mean) if known_cov and x.size == 1 else float(x.std(ddof=1))
    sample: dict[str, Any] = {"count": x.size, "mean": mean, "std": std, "fractile": fractile}
    sample |= {"cov": std / abs(mean) if mean else None, "least": float(x[0]), "most": float(x[-1])}
    if std <= 1e-7 * abs(mean):
        return Fit(
            **sample, warnings=(message("The values are all the same, so no distribution was fitted."),)
        )
    if x.size < LEAST_TO_FIT:
        few = counted(
            "{n} value is too few to choose a distribution, which takes {least}.",
            "{n} values are too few to choose a distribution, which takes {least}.",
            x.size,
            least=LEAST_TO_FIT,
        )
        return Fit(
            **sample, warnings=(joined([few, message("The family in the line to paste is assumed.")]),)
        )

    families: Iterable[Family] = FAMILIES if x[0] > 0 else ("normal", "gumbel")
    with _quietly(seed):
        found = [_candidate(family, x, fractile, seed) for family in families]
    ranked = sorted(filter(None, found), key=lambda each: each.bic)
    return Fit(
        **sample,
        characteristic=ranked[0].characteristic,
        characteristic_predicted=_predicted(x, fractile, ranked[0]),
        distribution=ranked[0].distribution,
        candidates=tuple(ranked),
        warnings=tuple(_warnings(x, ranked)),
    )


def outliers(values: Sequence[float]) -> list[int]:
    """Positions of values so far from the rest that they may be slips. Positive ones are judged as ratios."""
    x = np.asarray(values, dtype=float)
    x = np.log(x) if np.all(x > 0) else x
    spread = stats.median_abs_deviation(x, scale="normal")
    if x.size < 2 * LEAST_TO_FIT or not spread > 1e-7 * np.abs(x).max():
        return []
    limit = max(_OUTLYING, stats.norm.isf(0.005 / x.size))  # a large sample reaches further by chance
    return np.flatnonzero(np.abs(x - np.median(x)) > limit * spread).tolist()


def _candidate(family: Family, x: Array, fractile: float, seed: int) -> Candidate | None:
    """None where the spread is so wild that the family's moments overflow."""
    try:
        fitted = _most_likely(family, x)
        mean, std = fitted.getMean()[0], fitted.getStandardDeviation()[0]
    except (RuntimeError, TypeError):
        return None
    if not (np.isfinite(mean) and np.isfinite(std)):
        return None
    below = np.asarray(fitted.computeCDF(x[:, None])).ravel()
    above = np.asarray(fitted.computeComplementaryCDF(x[:, None])).ravel()
    logs = np.log(np.maximum(below, 1e-300)) + np.log(np.maximum(above[::-1], 1e-300))
    statistic = float(-x.size - np.mean((2 * np.arange(x.size) + 1) * logs))
    shape = float(f"{(mean / std) ** 2:.1e}") if family == "gamma" else None  # A² hardly depends on it
    null = _null_distribution(_STANDARD[family], shape, min(x.size, _LARGEST_RESAMPLE), seed)
    return Candidate(
        distribution=family,
        mean=mean,
        std=std,
        bic=x.size * ot.FittingTest.BIC(x[:, None], fitted, 2),  # OpenTURNS gives it for each value
        anderson_darling=statistic,
        p_value=float((1 + np.sum(null >= statistic)) / (1 + null.size)),
        characteristic=fitted.computeQuantile(fractile)[0],
    )


def _most_likely(family: Family, x: Array) -> ot.Distribution:
    """By maximum likelihood, with the usual n − 1 in a normal variance.

    OpenTURNS' other factories would add a third parameter, a shift, which a study file cannot state.
    """
    match family:
        case "normal":
            return ot.NormalFactory().build(x[:, None])
        case "lognormal":
            return ot.LogNormal(*_most_likely("normal", np.log(x)).getParameter())
        case "gumbel":
            scale, mode = _search(ot.GumbelMuSigma(0, 1), (x - x.mean()) / x.std()).getParameter()
            return ot.Gumbel(scale * x.std(), x.mean() + mode * x.std())
        case "gamma":
            shape = _search(ot.GammaMuSigma(1, x.std() / x.mean()), x / x.mean()).getParameter()[0]
            return ot.Gamma(shape, shape / x.mean())
    scale, mode = _most_likely("gumbel", -np.log(x)).getParameter()
    return ot.WeibullMin(np.exp(-mode), 1 / scale)


def _search(start: ot.DistributionParameters, x: Array) -> ot.Distribution:
    """The greatest likelihood, from the moments of values that are scaled to be near one."""
    factory = ot.MaximumLikelihoodFactory(ot.ParametrizedDistribution(start))
    if len(start.getValues()) == 3:
        factory.setKnownParameter([2], [0.0])
    start.setValues(factory.build(x[:, None]).getParameter())
    return start.getDistribution()


_STANDARD = {
    "normal": "norm", "lognormal": "norm", "gumbel": "gumbel_r", "weibull": "gumbel_r", "gamma": "gamma",
}  # fmt: skip
"""A² is unchanged by taking logarithms, and by a shift or a scale, so families share its distribution."""


@lru_cache(maxsize=16)
def _null_distribution(standard: str, shape: float | None, size: int, seed: int) -> Array:
    """A² of samples that do come from the family, each fitted afresh."""
    if shape is not None and shape > 1e4:  # as good as normal, and too flat a likelihood for SciPy
        return _null_distribution("norm", None, size, seed)
    family, known = getattr(stats, standard), {} if shape is None else {"loc": 0.0}
    typical = family.ppf((np.arange(size) + 0.5) / size, *([] if shape is None else [max(shape, 0.1)]))
    rng = np.random.default_rng(seed)
    test = stats.goodness_of_fit(family, typical, known_params=known, n_mc_samples=_RESAMPLES, rng=rng)
    return test.null_distribution


def _predicted(x: Array, fractile: float, best: Candidate) -> float:
    """The fractile of the next value, within the family of the best fit.

    A gamma is predicted as a lognormal, whose lower tail is thinner. That must not move its fractile inwards.
    """
    value = float(predict(best.distribution, x).ppf(fractile))
    if best.distribution != "gamma":
        return value
    return min(value, best.characteristic) if fractile < 0.5 else max(value, best.characteristic)


def _warnings(x: Array, ranked: list[Candidate]) -> Iterator[str]:
    best, family = ranked[0], FAMILIES[ranked[0].distribution]
    if x.size < _FEW:
        yield message("{count} values say little about the spread, and less about the tails.", count=x.size)
    if best.rejected:
        rejection = message("The test rejects the {family} fit (p = {p:.3f}).", family=family, p=best.p_value)
        if accepted := [FAMILIES[each.distribution] for each in ranked if not each.rejected]:
            advice = message("It accepts {families}.", families=joined(accepted, ", "))
        else:
            advice = message("Look for outliers or mixed populations.")
        yield joined([rejection, advice])
    if rivals := [FAMILIES[each.distribution] for each in ranked[1:] if each.bic - best.bic < _ALIKE]:
        either = rivals[0]
        for rival in rivals[1:]:
            either = message("{first} or {second}", first=either, second=rival)
        yield message(
            "The values hardly tell {family} from {rivals}, "
            "though their tails differ: see whether the choice moves β.",
            family=family,
            rivals=either,
        )


@contextmanager
def _quietly(seed: int) -> Iterator[None]:
    """Seed and silence the OpenTURNS of this process, then leave it as the caller had it."""
    with _ONE_AT_A_TIME:
        state, flags = ot.RandomGenerator.GetState(), ot.Log.Flags()
        ot.RandomGenerator.SetSeed(seed)
        ot.Log.Show(ot.Log.NONE)
        try:
            yield
        finally:
            ot.RandomGenerator.SetState(state)
            ot.Log.Show(flags)
