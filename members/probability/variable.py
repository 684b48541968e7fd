"""Statistics as members and users state them, and how a user's fields replace a member's."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, get_args

import numpy as np
from pydantic import InstanceOf
from scipy import optimize, special

from codes import Array
from members.input.errors import InputError, suggest
from members.input.parameters import parameter
from members.input.units import to_number
from members.probability.derived import intermittent, over_period, truncated
from members.probability.marginal import Family, Marginal
from members.probability.supplied import Supplied, is_distribution
from members.records.record import Record
from reports.records.message import message

_CENTRE, _SPREAD, _BOUNDS = ("mean", "bias", "fractile"), ("cov", "std"), ("lower", "upper")
_FAMILIES_WITH = {
    "lower": ("beta", "uniform"),
    "upper": ("beta", "uniform", "weibull-max"),
    "shift": ("lognormal", "gamma", "weibull"),
    "shape": ("gev",),
}
_INSTEAD = {
    "lower": "To cut it there, write truncate = { lower = … }. To make it start there, give shift.",
    "upper": "To cut it there, write truncate = { upper = … }.",
    "shift": "The mean places any other; to cut it, write truncate = { lower = … }.",
    "shape": "The shape of any other follows from its mean and spread: give those that have this shape.",
}
"""What to write instead of a field that the family lacks. To remove the field would change the problem."""


class Truncation(Record):
    """The `truncate` of a variable."""

    lower: float | None = parameter("Lower end of the cut", default=None)
    upper: float | None = parameter("Upper end of the cut", default=None)


class Override(Record):
    """One entry of `[variables]`."""

    distribution: Family | InstanceOf[Supplied] | None = parameter("Family of the distribution", default=None)
    nominal: float | None = parameter("Nominal value of a variable of an expression", default=None)
    mean: float | None = parameter("Mean", default=None)
    bias: float | None = parameter("Mean over nominal value", default=None, least=0)
    fractile: float | None = parameter("Fractile of the nominal value", default=None, above=0, most=1 - 1e-12)
    cov: float | None = parameter("Coefficient of variation", default=None, least=0, most=100, usual=(0, 2))
    std: float | None = parameter("Standard deviation", default=None, least=0)
    lower: float | None = parameter("Lower bound", default=None)
    upper: float | None = parameter("Upper bound", default=None)
    shift: float | None = parameter("Least value", default=None)
    shape: float | None = parameter("Shape of the tail", default=None, least=-10)
    truncate: Truncation | None = parameter("Ends at which the distribution is cut", default=None)
    present: float | None = parameter("Probability of the presence", default=None, least=0, most=1)
    years: float | None = parameter("Years of the maximum", default=None, least=1e-6, most=1e6)
    source: str | None = parameter("Where the statistics come from, for the report", default=None)
    point_in_time: "Override | None" = parameter("Distribution while another load leads", default=None)

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        fields = super().read(given)
        family, cut = fields.get("distribution"), fields.get("truncate")
        if is_distribution(family):
            fields["distribution"] = Supplied(family)
        elif not isinstance(family, str | Supplied | None):
            raise InputError("distribution", f"{family!r:.60} is no family. {suggest('', get_args(Family))}")
        if not isinstance(cut, dict | Truncation | None) or cut == {}:
            problem = (
                f"{cut!r:.60} names no end. Write truncate = {{ lower = …, upper = … }}, or one of them."
            )
            raise InputError("truncate", problem)
        return fields

    @property
    def placed(self) -> bool:
        """Whether these fields give the variable a mean, a bias, a fractile or a whole distribution."""
        return isinstance(self.distribution, Supplied) or any(
            getattr(self, key) is not None for key in _CENTRE
        )

    def model_post_init(self, _: Any) -> None:
        for first, second in (("mean", "bias"), ("bias", "fractile"), ("cov", "std")):
            if getattr(self, first) is not None and getattr(self, second) is not None:
                raise InputError(second, f"this conflicts with {first}. Give one of the two.")
        if companion := self.point_in_time:
            if companion.point_in_time:
                problem = "one level is all that has a meaning. Remove it."
                raise InputError("point_in_time.point_in_time", problem)
            if companion.years and not companion.placed:
                problem = "a load at a point in time is carried to no period. Give its own mean or bias."
                raise InputError("point_in_time.years", problem)


TABLES: dict[str, type[Record]] = {"truncate": Truncation, "point_in_time": Override}
"""The fields of an `Override` that have fields of their own."""
DIMENSIONED = ("nominal", "mean", "std", "shift", *_BOUNDS)
"""The fields that are in the variable's own unit."""


def in_unit(fields: Any, unit: str) -> Any:
    """An entry of `[variables]` with its written units converted to the variable's own."""
    if is_distribution(fields):
        return {"distribution": fields}
    if not isinstance(fields, dict):
        return fields
    converted = dict(fields)
    for key, value in fields.items():
        try:
            if key in DIMENSIONED and isinstance(value, str):
                converted[key] = to_number(value, unit)
            elif key in TABLES:
                converted[key] = in_unit(value, unit)
        except InputError as error:
            raise error.under(key) from None
    return converted


@dataclass(frozen=True)
class Variable:
    """A member's statistics for one variable. With `cov=0` it is constant until a user gives it a spread."""

    distribution: Family | Supplied | None = None
    bias: Array = None
    cov: Array = None
    mean: Array = None
    fractile: Array = None
    std: Array = None
    lower: Array = None
    upper: Array = None
    nominal: Array = None
    point_in_time: "Variable | None" = None
    unit: str = ""
    source: str = ""
    years: Array = None
    """The period over which the variable, as it is stated, is a maximum."""
    over: Array = None
    """The period to which the maximum is converted, by F^(over/years). None leaves it as it is stated."""
    shift: Array = None
    shape: Array = None
    truncate: Mapping[str, Array] | None = None
    """The `lower` end, the `upper` end or both."""
    present: Array = None

    def __post_init__(self) -> None:
        if is_distribution(self.distribution):
            object.__setattr__(self, "distribution", Supplied(self.distribution))

    def overridden(self, override: Override) -> "Variable":
        """These statistics with a user's fields. A field removes its alternatives, as `std` removes `cov`."""
        given = _set_in(override)
        companion = given.pop("point_in_time", None)
        family = given.get("distribution", self.distribution)
        displaced = [key for rivals in (_CENTRE, _SPREAD) if given.keys() & rivals for key in rivals]
        if family != self.distribution:
            displaced += (*_BOUNDS, "shape") if family in _FAMILIES_WITH["shift"] else _FAMILIES_WITH
            if family in ("constant", "exponential") or np.all(self.cov == 0):
                displaced += _SPREAD
        if isinstance(given.get("distribution"), Supplied) or (
            family == "uniform" and given.keys() & _BOUNDS
        ):
            displaced += _CENTRE + _SPREAD
        if "truncate" in given:
            given["truncate"] = {**(self.truncate or {}), **_set_in(given["truncate"])}
        if given and "source" not in given:
            over = message("The study, over {source}", source=self.source)
            given["source"] = over if self.source else message("The study")
        changes: dict[str, Any] = dict.fromkeys(displaced) | given
        merged = replace(self, **changes)
        if companion is None:
            return merged
        own = self.point_in_time or merged
        if companion.placed:  # the user's figures are then not a maximum, and need no conversion
            own = replace(own, years=None, over=None)
        return replace(merged, point_in_time=own.overridden(companion))

    def resolve(self, nominal: Array = None) -> Marginal:
        """The distribution, given the member's nominal value if it has one: the stated one, then cut,
        then sometimes absent, then converted to its period."""
        marginal = self.stated(nominal)
        with np.errstate(all="ignore"):
            if self.truncate:
                try:
                    marginal = truncated(marginal, **self.truncate)
                except InputError as error:
                    raise error.under("truncate") from None
            if self.present is not None:
                marginal = intermittent(marginal, self.present)
            if self.years is not None and self.over is not None:
                marginal = over_period(marginal, self.over / self.years)
        return marginal

    def stated(self, nominal: Array = None) -> Marginal:
        """The distribution that the moments, the bias and the fractile describe."""
        family = self.distribution
        if family is None:
            raise InputError("distribution", 'this key is missing. Add one, such as distribution = "normal".')
        nominal = self.nominal if nominal is None else nominal
        self._check_fields()
        if isinstance(family, Supplied):
            marginal: Marginal = self._supplied(family, nominal)
        elif family == "uniform" and self.lower is not None:
            centre, spread = (self.lower + self.upper) / 2, (self.upper - self.lower) / np.sqrt(12)
            marginal = Marginal(family, centre, spread, None, self.lower, self.upper)
        else:
            marginal = self._about(self._mean(family, nominal), family)
            _check_moments(marginal)
        if nominal is None:
            nominal = marginal.mean if self.fractile is None else self._fractile_of(marginal)
        return replace(marginal, nominal=nominal)

    def _supplied(self, supplied: Supplied, nominal: Array) -> Marginal:
        for key in ("mean", "bias", *_SPREAD, *(() if nominal is None else ("fractile",))):
            if getattr(self, key) is not None:
                problem = "the OpenTURNS distribution fixes it. Build that with this value, or name a family."
                raise InputError(key, problem)
        for key in ("truncate", "present", "years"):
            if getattr(self, key) is not None and not supplied.marginal.continuous:
                raise InputError(key, "this needs a continuous distribution. Build it into the one you give.")
        return supplied.marginal

    def _about(self, mean: Array, family: Family) -> Marginal:
        shift = 0.0 if self.shift is None else self.shift
        if self.cov is not None:
            if self.mean is not None and np.any((np.asarray(self.mean) == 0) & (np.asarray(self.cov) > 0)):
                raise InputError("cov", "a mean of zero has no coefficient of variation. Give std instead.")
            std = self.cov * np.abs(mean)
        elif self.std is not None:
            std = self.std
        elif family in ("constant", "exponential"):
            std = 0.0 if family == "constant" else mean
        else:
            raise InputError("cov", "the spread is missing. Give cov or std.")
        return Marginal(family, mean, std, None, self.lower, self.upper, shift, self.shape)

    def _mean(self, family: Family, nominal: Array) -> Array:
        if self.mean is not None:
            if self.fractile is not None and nominal is not None:
                raise InputError("fractile", "the mean and the nominal value already fix it. Remove one.")
            return self.mean
        if nominal is None:
            raise InputError("mean", "the centre is missing. Give mean, or nominal with bias or fractile.")
        if self.fractile is None:
            return nominal if self.bias is None else self.bias * nominal
        with np.errstate(all="ignore"):
            if self.std is self.upper is self.shift is None:  # the fractile is in proportion to the mean
                sign = np.where(np.asarray(nominal) < 0, -1.0, 1.0)
                mean = sign * nominal / self._fractile_of(self._about(sign, family))
                mean = np.where(mean * sign < 0, np.nan, mean)[()]
            else:
                mean = self._search_mean(family, nominal)
        if np.any(np.isnan(mean) & np.isfinite(nominal)):
            raise InputError(
                "fractile", "no mean puts the nominal value there. Reduce the spread or give mean."
            )
        return mean

    def _search_mean(self, family: Family, nominal: Array) -> Array:
        def excess(mean: Array) -> Array:
            return self._fractile_of(self._about(mean, family)) - nominal

        start = nominal + np.zeros(np.shape(excess(nominal)))
        try:
            mean = optimize.newton(excess, start[()], tol=1e-10 * (np.max(np.abs(nominal)) or 1.0))
        except RuntimeError:
            return np.nan
        return np.where(np.abs(excess(mean)) <= 1e-6 * (np.abs(mean) + np.abs(nominal)), mean, np.nan)[()]

    def _fractile_of(self, marginal: Marginal) -> Array:
        random = np.asarray(marginal.std) > 0
        stand_in = replace(marginal, std=np.where(random, marginal.std, 1e-3 * np.abs(marginal.mean) + 1e-9))
        fractile: Array = stand_in.from_normal(special.ndtri(self.fractile))
        return np.where(random, fractile, np.asarray(marginal.mean))[()]

    def _check_fields(self) -> None:
        family = self.distribution
        for key, families in _FAMILIES_WITH.items():
            if getattr(self, key) is not None and family not in families:
                raise InputError(key, f"only a {' or '.join(families)} variable has it. {_INSTEAD[key]}")
        given = [key for key in _BOUNDS if getattr(self, key) is not None]
        if family == "gev":
            if self.shape is None:
                raise InputError("shape", "this key is missing. Give it, above zero for a heavy upper tail.")
            if np.any(self.shape >= 0.5):
                problem = (
                    "from 0.5 on there is no deviation to state. In Python, give OpenTURNS' distribution."
                )
                raise InputError("shape", problem)
        elif family == "weibull-max":
            if not given:
                raise InputError("upper", "this key is missing. Give the value that is never exceeded.")
        elif len(given) == 1 or (family == "beta" and not given):
            raise InputError("upper" if "lower" in given else "lower", "a bound is missing. Give both.")
        elif given and np.any(self.lower > self.upper):
            raise InputError("upper", "it is below the lower bound. Swap the two.")
        elif given and family == "uniform":
            for key in ("mean", "bias", *_SPREAD):
                if getattr(self, key) is not None:
                    raise InputError(key, "the bounds of a uniform variable fix it. Give bounds or moments.")


def constant(unit: str = "", family: Family = "lognormal") -> Variable:
    """A variable that is constant until a study gives it a spread."""
    return Variable(family, bias=1.0, cov=0.0, unit=unit)


def _set_in(record: Record) -> dict[str, Any]:
    return {key: value for key, value in record.given().items() if value is not None}


def _check_moments(marginal: Marginal) -> None:
    family, mean, std = marginal.distribution, np.asarray(marginal.mean), np.asarray(marginal.std)
    if family == "constant" and np.count_nonzero(std > 0):
        raise InputError("distribution", "a constant has no spread. Name the family that has this one.")
    bounded_below = family in (*_FAMILIES_WITH["shift"], "frechet")
    if (bounded_below and np.count_nonzero((mean <= marginal.shift) & (std > 0))) or np.count_nonzero(
        std < 0
    ):
        if np.count_nonzero(marginal.shift != 0):
            raise InputError("shift", "it is the least value, so it lies below the mean. Check the two.")
        fix = "For a variable that is below zero, state its negative and change its sign in the formulas."
        raise InputError("mean", f"a {family} variable needs a mean above zero. {fix}")
    if family == "weibull-max" and np.count_nonzero((mean >= marginal.upper) & (std > 0)):
        raise InputError("upper", "it is the greatest value, so it lies above the mean. Check the two.")
    if family == "beta" and np.count_nonzero(
        (std > 0) & (std**2 >= (mean - marginal.lower) * (marginal.upper - mean))
    ):
        raise InputError("upper", "this mean and spread do not fit between the bounds. Check all four.")
