"""The reliability aimed at: a number, or a rule that gives one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from codes.combinations import Situation
from members.input.errors import InputError, folded, match, suggest
from members.input.parameters import Parameter
from reports.records.message import joined, message


@dataclass(frozen=True)
class Target:
    """The `value` that `quantity` should reach. It is None where there is no requirement, and where the
    target is the `current` mean β, which only an analysis can work out."""

    value: float | None
    rule: str = ""
    """In words, where the value comes from."""
    quantity: str = "beta"
    """Either "beta" or one of the member's shares of failure."""
    years: float | None = None
    """The reference period, if it is known."""
    current: bool = False
    in_fire: bool = False
    """Whether it is conditional on a fire, and so has no period."""
    keys: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)
    """The keys of `[target]` that it was read from."""

    @classmethod
    def of(cls, given: "float | Mapping[str, Any] | Target") -> "Target":
        """A target from a β, or from the keys of a study's `[target]`."""
        if isinstance(given, Target):
            return given
        try:
            return replace(_read(_keys(given)), keys=_keys(given))
        except InputError as error:
            raise error.under("target") from None

    @classmethod
    def changed(cls, given: "TargetLike", changes: Mapping[str, Any]) -> "Target":
        """A target with some keys replaced. The `given` one may lack the keys that the `changes` have."""
        return cls.of(merged_keys(_keys(given), dict(changes)))

    def warnings(self, reference_period: float | None, situation: Situation) -> list[str]:
        """What to say where a member's load statistics are for another period than the target."""
        member_in_fire = situation is Situation.FIRE
        if self.in_fire and reference_period is not None:
            warning = message(
                "The target is conditional on a fire, but the load statistics are maxima over "
                "{period}. Use a member in fire, or another target.",
                period=_period(reference_period),
            )
        elif member_in_fire and self.years is not None:
            warning = message(
                "The target is for {period}, but β is conditional on a fire, with the loads at "
                'a point in time. The rule "ECSC 2001" gives a target for that.',
                period=_period(self.years),
            )
        elif self.years is not None and reference_period is not None and reference_period != self.years:
            warning = message(
                "The target is for {period}, but the member's load statistics are for {of_loads}. "
                "Unless the study replaces them, convert the target to that period.",
                period=_period(self.years),
                of_loads=_period(reference_period),
            )
        else:
            return []
        return [warning]


TargetLike = Target | float | Mapping[str, Any] | None


def _keys(given: TargetLike) -> dict[str, Any]:
    if isinstance(given, Target):
        return dict(given.keys)
    if isinstance(given, Mapping):
        return dict(given)
    return {} if given is None else {"beta": given}


def merged_keys(old: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    """The keys of a target after a change. A target of another kind shares no key with the old one."""

    def kind(target: Mapping[str, Any]) -> str:
        stated = (key for key in target if key in ("beta", "pf") or key.endswith("_share"))
        return folded(str(target.get("rule", next(stated, ""))))

    within_rule = kind(new) == "beta" and kind(old).startswith("ecsc")  # which has a beta among its keys
    return old | new if within_rule or kind(new) in ("", kind(old)) else new


def key_meant_by(label: str, word: str) -> str | None:
    """The key of `[target]` that a label looks like: "class" for CC1, whatever the label is called."""
    if word.strip().upper() in _CLASS["class"]:
        return "class"
    key = label.lower()
    return key if f"{key} {word.lower()}" in _LEVELS else None


def convert(beta: float, from_years: float, years: float) -> float:
    """β over another period, with independent years: Φ(βₙ) = Φ(β₁)ⁿ. Logarithms keep both tails exact."""
    return float(ndtri_exp(log_ndtr(beta) * years / from_years))


@dataclass(frozen=True)
class _Tabulated:
    """The targets of a standard for one kind of limit state."""

    axes: Mapping[str, tuple[str, ...]]
    betas: dict[float | None, Any]
    """By reference period, the default one first; nested in the order of the axes."""


_CLASS = {"class": ("RC1", "RC2", "RC3", "CC1", "CC2", "CC3")}
"""Each consequence class has the target of the reliability class of its number."""
_JCSS_COST = {"cost": ("high", "normal", "low")}
_JCSS_ULTIMATE = _Tabulated(
    {**_JCSS_COST, "consequence": ("minor", "moderate", "large")},
    {1.0: ((3.1, 3.3, 3.7), (3.7, 4.2, 4.4), (4.2, 4.4, 4.7))},
)
_LIFETIME = 50.0

_STANDARDS: dict[str, dict[str, _Tabulated]] = {
    "EN 1990": {
        "ultimate": _Tabulated(_CLASS, {50.0: (3.3, 3.8, 4.3) * 2, 1.0: (4.2, 4.7, 5.2) * 2}),
        "irreversible": _Tabulated({}, {50.0: 1.5, 1.0: 2.9}),
    },
    "fib MC2010": {
        "ultimate": _Tabulated(
            {"consequence": ("low", "medium", "high")}, {50.0: (3.1, 3.8, 4.3), 1.0: (4.1, 4.7, 5.1)}
        ),
        "irreversible": _Tabulated({}, {50.0: 1.5, 1.0: 3.0}),
        "reversible": _Tabulated({}, {None: 0.0}),
    },
    "JCSS": {
        "ultimate": _JCSS_ULTIMATE,
        "irreversible": _Tabulated(_JCSS_COST, {1.0: (1.3, 1.7, 2.3)}),
    },
    "ISO 2394:1998": {
        "ultimate": _Tabulated(
            {"cost": ("high", "moderate", "low"), "consequence": ("small", "some", "moderate", "great")},
            {_LIFETIME: ((0.0, 1.5, 2.3, 3.1), (1.3, 2.3, 3.1, 3.8), (2.3, 3.1, 3.8, 4.3))},
        ),
    },
    "ISO 2394:2015": {"ultimate": _JCSS_ULTIMATE},
}
_STATES = {
    "ultimate": message("ultimate limit state"),
    "irreversible": message("irreversible service state"),
    "reversible": message("reversible service state"),
}
_LEVELS = {
    str(each): each
    for each in (
        *(message("cost low"), message("cost normal"), message("cost moderate"), message("cost high")),
        *(message("consequence small"), message("consequence minor"), message("consequence low")),
        *(message("consequence some"), message("consequence moderate"), message("consequence medium")),
        *(message("consequence large"), message("consequence high"), message("consequence great")),
    )
}
"""The words for each level of cost and of consequence."""
_SYNONYMS = {
    "iso2394": "ISO 2394:1998", "ecsc": "ECSC 2001", "mc2010": "fib MC2010", "uls": "ultimate",
    **dict.fromkeys(("service", "serviceability", "sls", "irreversibleservice"), "irreversible"),
    "reversibleservice": "reversible",
}  # fmt: skip

_NUMBERS = {
    each.name: each
    for each in (
        Parameter("beta", least=-30, most=30),
        Parameter("pf", least=1e-190, most=1 - 1e-12),
        Parameter("years", unit="year", least=1e-6, most=1e6),
        Parameter("from_years", unit="year", least=1e-6, most=1e6),
        Parameter("area", unit="m²", above=0),
        *(Parameter(name, above=0, most=1) for name in ("p1", "p2", "p3", "p4")),
    )
}


def _read(given: dict[str, Any]) -> Target:
    given = {key: value for key, value in given.items() if value is not None}
    if "rule" in given:
        rule = _choice(given, "rule", (*_STANDARDS, *_RULES))
        return _RULES[rule](given) if rule in _RULES else _tabulated(rule, given)
    if share := next((key for key in given if key.endswith("_share")), None):
        _allow(given, share)
        value = Parameter(share, above=0, most=1).read(given[share])
        return Target(
            value,
            message("{share} of {value:g}, as the study asks", share=share, value=value),
            quantity=share,
        )
    return _stated(given)


def _stated(given: dict[str, Any]) -> Target:
    _allow(given, "beta", "pf", "years", "from_years", "rule", "ductile_share")
    numbers = _numbers(given)
    if {"beta", "pf"} <= numbers.keys():
        raise InputError("pf", "this conflicts with beta. Give one of the two.")
    if "pf" in numbers:
        beta, rule = 0.0 - float(ndtri(numbers["pf"])), message("pf = {pf:g}", pf=numbers["pf"])
    elif "beta" in numbers:
        beta, rule = numbers["beta"], message("β = {beta:g}", beta=numbers["beta"])
    else:
        raise InputError("beta", "this key is missing. Give beta, pf or a rule.")
    if "years" not in numbers:
        if "from_years" in numbers:
            raise InputError("years", "this key is missing. Give the period to convert the target to.")
        return Target(beta, rule if "pf" in numbers else "")
    period = numbers.get("from_years", numbers["years"])
    rule = message("{target} in {period}", target=rule, period=_period(period))
    return _over(Target(beta, rule, years=period), numbers["years"])


def _tabulated(standard: str, given: dict[str, Any]) -> Target:
    tables = _STANDARDS[standard]
    _allow(given, "rule", "state", "years", *tables["ultimate"].axes)
    state = _choice({"state": "ultimate"} | given, "state", tuple(tables))
    table, years = tables[state], _numbers(given).get("years")
    for key in (tables["ultimate"].axes.keys() - table.axes.keys()) & given.keys():
        _choice(given, key, tables["ultimate"].axes[key])  # it has no say in service, but is spelt right

    if years is None:
        period = next(iter(table.betas))
    else:
        period = years if years in table.betas else list(table.betas)[-1]
    beta, words = table.betas[period], [standard, _STATES[state]]
    for key, options in table.axes.items():
        choice = _choice(given, key, options)
        beta = beta[options.index(choice)]
        words.append(message("class {name}", name=choice) if key in _CLASS else _LEVELS[f"{key} {choice}"])
    source = joined(words, ", ")
    if period is None:
        return Target(beta, source)
    life = _period(period)
    if standard == "ISO 2394:1998":
        life = message("a lifetime taken as {period}", period=life)
    rule = message("{source}: β = {beta:g} in {period}", source=source, beta=beta, period=life)
    return _over(Target(beta, rule, years=period), years or period)


def _natural_fire(given: dict[str, Any]) -> Target:
    """The ECSC natural fire safety concept: the pf allowed over the years, shared among their fires."""
    _allow(given, "rule", "beta", "area", "years", "p1", "p2", "p3", "p4")
    n = {"beta": 3.8, "years": _LIFETIME, "p2": 1.0, "p3": 1.0, "p4": 1.0} | _numbers(given)
    for key, meaning in (
        ("area", "the floor area in m²"),
        ("p1", "severe fires per m² and year, such as 4e-7"),
    ):
        if key not in n:
            raise InputError(key, f"this key is missing. Give {meaning}.")
    fires = n["p1"] * n["p2"] * n["p3"] * n["p4"] * n["area"] * n["years"]
    allowed = float(ndtr(-n["beta"]))
    rule = message(
        "ECSC 2001: overall β = {beta:g}, with {fires:.3g} severe fires expected on {area:g} m² in {period}",
        beta=n["beta"],
        fires=fires,
        area=n["area"],
        period=_period(n["years"]),
    )
    if fires <= allowed:
        rule = joined([rule, message("Fire is so rare that it sets no requirement")], ". ")
        return Target(None, rule, in_fire=True)
    return Target(-float(ndtri(allowed / fires)), rule, in_fire=True)


def _current(given: dict[str, Any]) -> Target:
    _allow(given, "rule")
    return Target(None, message("The mean β that the present factors give"), current=True)


_RULES: dict[str, Callable[[dict[str, Any]], Target]] = {"ECSC 2001": _natural_fire, "current": _current}


def _over(target: Target, years: float) -> Target:
    if target.value is None or target.years is None or years == target.years:
        return target
    beta = convert(target.value, target.years, years)
    rule = message("{stated}, converted to {period}", stated=target.rule, period=_period(years))
    return replace(target, value=beta, rule=rule, years=years)


def _allow(given: Mapping[str, Any], *keys: str) -> None:
    for key in given:
        if key not in keys:
            raise InputError(key, f"this kind of target has no such key. {suggest(key, keys)}")


def _numbers(given: Mapping[str, Any]) -> dict[str, float]:
    return {key: _NUMBERS[key].read(value) for key, value in given.items() if key in _NUMBERS}


def _choice(given: Mapping[str, Any], key: str, options: tuple[str, ...]) -> str:
    if key not in given:
        raise InputError(key, f"this key is missing. Choose from: {', '.join(options)}.")
    word = str(given[key])
    return match(_SYNONYMS.get(folded(word), word), options, key)


def _period(years: float) -> str:
    return message("one year") if years == 1 else message("{years:g} years", years=float(years))
