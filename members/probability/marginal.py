"""The distribution of one variable, stated by its moments, for one case or for a stack."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Literal

import numpy as np
from scipy import special
from scipy.optimize.elementwise import find_root

from codes import Array
from reports.records.message import message

if TYPE_CHECKING:
    import openturns as ot

Family = Literal[
    "normal", "lognormal", "gumbel", "gumbel-min", "frechet", "gev", "gamma", "beta", "weibull",
    "weibull-max", "uniform", "exponential", "constant",
]  # fmt: skip
_FAMILY_WORDS = (  # for the translators: a Literal cannot hold a message
    message("normal"), message("lognormal"), message("gumbel"), message("gumbel-min"), message("frechet"),
    message("gev"), message("gamma"), message("beta"), message("weibull"), message("weibull-max"),
    message("uniform"), message("exponential"), message("constant"),
)  # fmt: skip

REACH = 37.5
"""Standard deviations beyond which a normal tail probability underflows."""
_GUMBEL_SHAPE = 1e-5
"""A smaller `shape` is lost in the rounding of the gamma function, and counts as none."""
_IN_OPENTURNS = {
    "lognormal": "LogNormal",
    "weibull": "WeibullMin",
    "weibull-max": "WeibullMax",
    "gev": "GeneralizedExtremeValue",
}


@dataclass(frozen=True)
class Marginal:
    """A resolved random variable. Its bounds, `shift` and `shape` matter to the families that have them."""

    distribution: Family
    mean: Array
    std: Array
    nominal: Array = None
    lower: Array = None
    upper: Array = None
    shift: Array = 0.0
    shape: Array = None

    @property
    def plateau(self) -> tuple[Array, Array] | None:
        """The normal scores between which the variable is absent, if it ever is."""
        return None

    @property
    def continuous(self) -> Array:
        """Whether no single value has a probability of its own."""
        return True

    @cached_property
    def native(self) -> tuple[Array, ...]:
        """The family's own parameters, in the order OpenTURNS takes them."""
        mean, std = self.mean - self.shift, self.std
        match self.distribution:
            case "lognormal":
                variance = np.log1p((std / mean) ** 2)
                return np.log(mean) - variance / 2, np.sqrt(variance), self.shift
            case "gumbel" | "gumbel-min":  # the least of some values is minus the greatest of their negatives
                scale = std * np.sqrt(6) / np.pi
                return scale, (mean if self.distribution == "gumbel" else -mean) - np.euler_gamma * scale
            case "frechet":
                shape = _frechet_shape(std / mean)
                return mean / special.gamma(1 - 1 / shape), shape
            case "gev":
                return _gev(mean, std, self.shape)
            case "gamma":
                return (mean / std) ** 2, mean / std**2, self.shift
            case "beta":
                width = self.upper - self.lower
                centre = (mean - self.lower) / width
                size = centre * (1 - centre) * (width / std) ** 2 - 1
                return centre * size, (1 - centre) * size, self.lower, self.upper
            case "weibull":
                return *_weibull(mean, std), self.shift
            case "weibull-max":
                return *_weibull(self.upper - mean, std), self.upper
            case "uniform":
                return mean - np.sqrt(3) * std, mean + np.sqrt(3) * std
            case "exponential":
                return 1 / std, mean - std
        return mean, std

    def from_normal(self, z: Array) -> Array:
        """The value that is as likely to be exceeded as the standard normal value z, exact in both tails."""
        if self.distribution in ("normal", "constant"):
            return self.mean + self.std * z
        a, b, *rest = self.native
        match self.distribution:
            case "lognormal":
                return self.shift + np.exp(a + b * z)
            case "gumbel":
                return b + a * _gumbel(z)
            case "gumbel-min":
                return -b - a * _gumbel(-z)
            case "frechet":
                return a * np.exp(_gumbel(z) / b)
            case "gev":
                return a + b * (y := _gumbel(z)) * special.exprel(rest[0] * y)
            case "weibull-max":
                return self.upper - a * np.exp(-_gumbel(z) / b)
        z = np.clip(z, -REACH, REACH)
        match self.distribution:
            case "gamma":
                return self.shift + _quantile(_gamma, z, a) / b
            case "beta":
                return self.lower + (self.upper - self.lower) * _quantile(_beta, z, a, b)
            case "weibull":
                return self.shift + a * (-special.log_ndtr(-z)) ** (1 / b)
            case "uniform":
                return a + (b - a) * special.ndtr(z)
        return b - special.log_ndtr(-z) / a

    def to_normal(self, x: Array) -> Array:
        """The inverse of `from_normal`, by bisection: infinite for a value that is never reached."""
        if np.all(np.isinf(x)):
            return x
        low, high = np.array(-REACH), np.array(REACH)
        never_below, never_above = self.from_normal(low) >= x, self.from_normal(high) <= x
        for _ in range(56):
            below = self.from_normal(middle := (low + high) / 2) < x
            low, high = np.where(below, middle, low), np.where(below, high, middle)
        return np.select([never_below, never_above], [-np.inf, np.inf], high)[()]

    def to_openturns(self) -> "ot.Distribution":
        """The same distribution in OpenTURNS, for a single case."""
        import openturns as ot

        if not self.std > 0:
            return ot.Dirac(float(self.mean))
        native = map(float, self.native)
        if self.distribution == "gumbel-min":
            return ot.Gumbel(*native) * -1.0
        return getattr(ot, _IN_OPENTURNS.get(self.distribution, self.distribution.title()))(*native)


def _gumbel(z: Array) -> Array:
    """Gumbel's reduced variate, −log(−log Φ(z)). Far up, −log Φ(z) is Φ(−z), which would underflow."""
    if not np.count_nonzero(far := z > REACH):
        return -np.log(-special.log_ndtr(z))
    return np.where(far, -special.log_ndtr(-z), -np.log(-special.log_ndtr(np.minimum(z, REACH))))


def _log_spread(shape: Array) -> Array:
    """log(1 + CoV²) of an exponential variable raised to the power −`shape`."""
    return special.gammaln(1 - 2 * shape) - 2 * special.gammaln(1 - shape)


def _weibull(mean: Array, std: Array) -> tuple[Array, Array]:
    def excess(shape: Array, cov: Array) -> Array:
        return _log_spread(-1 / shape) - np.log1p(cov**2)

    cov = std / mean
    shape = find_root(excess, (0.5 / (1 + cov), 2 / cov + 2), args=(cov,)).x[()]
    return mean / special.gamma(1 + 1 / shape), shape


def _frechet_shape(cov: Array) -> Array:
    def excess(shape: Array, cov: Array) -> Array:
        return _log_spread(1 / shape) - np.log1p(cov**2)

    return find_root(excess, (2 + 1e-12, 2 / cov + 3), args=(cov,)).x[()]


def _gev(mean: Array, std: Array, shape: Array) -> tuple[Array, Array, Array]:
    """The location, the scale and the shape."""
    gumbel = np.abs(shape) < _GUMBEL_SHAPE
    xi = np.where(gumbel, 0.1, shape)
    first = special.gamma(1 - xi)
    scale = std / np.where(
        gumbel, np.pi / np.sqrt(6), first * np.sqrt(np.expm1(_log_spread(xi))) / np.abs(xi)
    )
    location = mean - scale * np.where(gumbel, np.euler_gamma, (first - 1) / xi)
    return location[()], scale[()], np.where(gumbel, 0.0, shape)[()]


def _gamma(z: Array, shape: Array) -> Array:
    tail = special.ndtr(-np.abs(z))
    return np.where(z < 0, special.gammaincinv(shape, tail), special.gammainccinv(shape, tail))


def _beta(z: Array, a: Array, b: Array) -> Array:
    tail = special.ndtr(-np.abs(z))
    x = special.betaincinv(np.where(z < 0, a, b), np.where(z < 0, b, a), tail)
    x = np.nan_to_num(x)  # SciPy gives up in the last few decades before underflow, where x is nil
    return np.where(z < 0, x, 1 - x)


_TABLE_REACH, _TABLE_DENSITY = 12, 128


def _quantile(exact: Callable[..., Array], z: Array, *shapes: Array) -> Array:
    """`exact`, or a spline of it where all the cases share one shape: a hundred times faster."""
    ranges = [(shape, shape) if isinstance(shape, float) else (shape.min(), shape.max()) for shape in shapes]
    if not all(least >= 0.5 and most - least <= 1e-11 * most for least, most in ranges):
        return exact(z, *shapes)
    rounded = [float(f"{most:.11g}") for _, most in ranges]
    place = (np.minimum(np.maximum(z, -_TABLE_REACH), _TABLE_REACH) + _TABLE_REACH) * _TABLE_DENSITY
    piece = np.fmax(place, 0).astype(np.intp)
    cubic, square, linear, constant = _spline(exact, *rounded).take(piece, axis=1)
    t = place - piece
    x = np.exp(((cubic * t + square) * t + linear) * t + constant)
    if np.count_nonzero(beyond := np.abs(z) > _TABLE_REACH):
        x = np.array(x)
        x[beyond] = exact(np.asarray(z)[beyond], *rounded)
    return x


@lru_cache(maxsize=256)
def _spline(exact: Callable[..., Array], *shapes: float) -> Array:
    from scipy.interpolate import CubicSpline

    places = np.arange(2 * _TABLE_REACH * _TABLE_DENSITY + 2)
    return CubicSpline(places, np.log(exact(places / _TABLE_DENSITY - _TABLE_REACH, *shapes))).c
