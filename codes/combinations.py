"""Design situations, and the rules that combine nominal actions into design loads†.

A rule gives each of its combinations as a row of factors, one for each action. Each variable action leads in
turn with its γ, while the others accompany it with γ·ψ. The row that gives the greatest load governs.

The rules know no list of actions. "dead" is permanent, and any other name is a variable action, whose factors
are called after it: see `factor_name`.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from itertools import combinations
from typing import NamedTuple

import numpy as np

from codes import Array
from codes.trace.terms import untraced
from reports.records.message import message

DEAD = "dead"
RELIEVING = "gamma_g_inf"
Factors = Mapping[str, Array]
Actions = Mapping[str, Array]
"""The effect of each action that a member carries, by the action's name. A negative effect helps."""

_SHORT_NAMES = {
    "gamma_live": "gamma_q", "psi_live": "psi_q", "gamma_wind": "gamma_w", "psi_wind": "psi_w",
    "psi_fire_live": "psi_fire", "psi_1_live": "psi_1", "psi_2_live": "psi_2",
}  # fmt: skip


def factor_name(kind: str, action: str) -> str:
    """The name of an action's factor of one kind: "gamma", "psi", "psi_fire", "psi_1" or "psi_2".

    >>> factor_name("gamma", "snow"), factor_name("gamma", "live")
    ('gamma_snow', 'gamma_q')
    """
    return _SHORT_NAMES.get(f"{kind}_{action}", f"{kind}_{action}")


class Situation(Enum):
    """A design situation. It chooses the rule for the loads, and the statistics that they have in reality."""

    PERSISTENT = "persistent"
    """The ultimate limit state. Each variable action leads in turn with its maximum over the period of β."""
    SERVICE = "service"
    """Everyday use. All variable actions are at their maxima, which the service rules then reduce."""
    FIRE = "fire"
    """The accidental rule applies, and the variable actions are at an arbitrary point in time."""


class Row(NamedTuple):
    """One combination: the factor on each action. An action that has no factor is absent."""

    factors: Mapping[str, Array]
    leading: str | None = None
    """The variable action that leads, if one does."""
    equation: str = ""
    """Its number in the standard, where the rule has several equations."""
    or_zero: bool = False
    """Whether the row counts even where its leading action is zero."""
    helping: tuple[str, ...] = ()
    """The actions that help in it: a permanent one has its lower factor, and a variable one is absent."""

    def combine(self, loads: Actions) -> Array:
        first, *others = (factor * loads[action] for action, factor in self.factors.items())
        return first + sum(others)

    def counts(self, loads: Actions) -> Array:
        """Whether the row is a combination of these loads. An action that does no harm cannot lead."""
        return self.leading is None or self.or_zero or ~np.less_equal(untraced(loads[self.leading]), 0)


def governing(rows: Sequence[Row], loads: Actions) -> tuple[Array, Row | None]:
    """The greatest combined load, and for a single case its row."""
    combined = [row.combine(loads) for row in rows]
    candidates = [
        np.where(row.counts(loads), untraced(load), -np.inf) for row, load in zip(rows, combined, strict=True)
    ]
    table = np.array(np.broadcast_arrays(*candidates))
    if table.ndim > 1:
        return table.max(axis=0), None
    worst = int(table.argmax())
    return combined[worst], rows[worst]


@dataclass(frozen=True)
class Rule:
    """A way to combine actions. Called with factors and loads, it gives the governing design load."""

    adverse: Callable[[Factors, Sequence[str]], Iterable[Row]]
    """The rows in which every action does harm, given the factors and the names of the variable actions."""

    def rows(
        self,
        factor: Factors,
        actions: Collection[str],
        helping: Collection[str] = (),
        relieving: Array = 1.0,
        permanent: Collection[str] = (DEAD,),
    ) -> list[Row]:
        """Every combination of the `actions`. Those that are `permanent` take the dead load's factor.

        Each row is repeated for every set of the actions that may be `helping`. In the repeats a permanent
        action takes the `relieving` factor, and a variable action is absent.
        """
        rows = []
        for row in self.adverse(factor, [action for action in actions if action not in permanent]):
            adverse = {action: row.factors[DEAD] for action in permanent if action in actions} | {
                **row.factors
            }
            for helpers in subsets([each for each in adverse if each in helping and each != row.leading]):
                factors = {action: adverse[action] for action in adverse if action not in helpers}
                relieved = {
                    each: np.minimum(relieving, adverse[each]) for each in helpers if each in permanent
                }
                rows.append(row._replace(factors=relieved | factors, helping=helpers))
        return rows

    def __call__(self, factor: Factors, loads: Actions) -> Array:
        return governing(self.rows(factor, loads), loads)[0]


def subsets(actions: Sequence[str]) -> Iterator[tuple[str, ...]]:
    """Every choice among the actions, starting with none of them."""
    for size in range(len(actions) + 1):
        yield from combinations(actions, size)


def helping_actions(loads: Actions) -> list[str]:
    """The actions whose effect is negative in some case."""
    return [action for action, load in loads.items() if np.any(untraced(load) < 0)]


# The rules


def _row(factor: Factors, dead: Array, leading: str | None, others: Iterable[str], equation: str = "") -> Row:
    """dead·G + γ·Q of the leading action + Σ ψ·γ·Q of the others."""
    factors = {DEAD: dead}
    if leading:
        factors[leading] = factor[factor_name("gamma", leading)]
    for action in others:
        if action != leading:
            factors[action] = factor[factor_name("psi", action)] * factor[factor_name("gamma", action)]
    return Row(factors, leading, equation)


def _turns(factor: Factors, dead: Array, variable: Sequence[str], equation: str = "") -> Iterator[Row]:
    """The dead load alone, and then each variable action leading in turn."""
    yield _row(factor, dead, None, (), equation)
    for leading in variable:
        yield _row(factor, dead, leading, variable, equation)


def _fundamental(factor: Factors, variable: Sequence[str]) -> Iterator[Row]:
    """γg·G + leading + the others (EN 1990, 6.10; NBR 8681, 5.1.3.1)."""
    return _turns(factor, factor["gamma_g"], variable)


def _en_pair(factor: Factors, variable: Sequence[str]) -> Iterator[Row]:
    """γg·G + all with ψ (6.10a), and ξ·γg·G + leading + the others (6.10b)."""
    yield _row(factor, factor["gamma_g"], None, variable, "6.10a")
    yield from _turns(factor, factor["xi"] * factor["gamma_g"], variable, "6.10b")


def _en_dead_alone(factor: Factors, variable: Sequence[str]) -> Iterator[Row]:
    """γg·G, and ξ·γg·G + leading + the others (EN 1990:2023, 8.14)."""
    yield _row(factor, factor["gamma_g"], None, ())
    yield from _turns(factor, factor["xi"] * factor["gamma_g"], variable)


def _asce_2005(factor: Factors, variable: Sequence[str]) -> Iterator[Row]:
    """1.4·D, and 1.2·D + leading + the others (2.3.2; ACI 318-19, table 5.3.1)."""
    yield _row(factor, factor["gamma_g_alone"], None, ())
    yield from _fundamental(factor, variable)


def _asce_2022(factor: Factors, variable: Sequence[str]) -> Iterator[Row]:
    """1.4·D; 1.2·D + 1.6·L + 0.3·S; 1.2·D + S + (L or 0.5·W); 1.2·D + W + L + 0.3·S (2.3.1)."""
    left_out = {"live": ["wind"], "snow": ["wind", "live"]}
    yield _row(factor, factor["gamma_g_alone"], None, ())
    yield _row(factor, factor["gamma_g"], None, ())
    for leading in variable:
        for absent in left_out.get(leading, [""]):
            yield _row(factor, factor["gamma_g"], leading, [each for each in variable if each != absent])


def _in_fire(factor: Factors, variable: Sequence[str]) -> Iterator[Row]:
    """The accidental combination of a fire: γg,fi·G + Σ ψfi·Q."""
    yield Row(
        {DEAD: factor["gamma_g_fire"]} | {each: factor[factor_name("psi_fire", each)] for each in variable}
    )


def _quasi_permanent(factor: Factors, variable: Sequence[str]) -> Iterator[Row]:
    """G + Σ ψ2·Q. An action with no ψ2, such as wind, has no part in it."""
    names = {action: factor_name("psi_2", action) for action in variable}
    yield Row({DEAD: 1.0} | {action: factor[name] for action, name in names.items() if name in factor})


def _frequent(factor: Factors, variable: Sequence[str]) -> Iterator[Row]:
    """G + ψ1·Q of the leading action + Σ ψ2·Q of the others. An action with no ψ1 never leads."""
    leaders = [action for action in variable if factor_name("psi_1", action) in factor]
    for lasting in _quasi_permanent(factor, variable):
        for leading in leaders:
            yield Row(
                {**lasting.factors, leading: factor[factor_name("psi_1", leading)]}, leading, or_zero=True
            )
        if len(leaders) < 2:
            yield lasting


fundamental, en_pair, en_dead_alone = Rule(_fundamental), Rule(_en_pair), Rule(_en_dead_alone)
asce_2005, asce_2022 = Rule(_asce_2005), Rule(_asce_2022)
in_fire, quasi_permanent, frequent = Rule(_in_fire), Rule(_quasi_permanent), Rule(_frequent)


@dataclass(frozen=True, eq=False)
class Combination:
    """A standard's rule, with the load factors that it brings."""

    name: str
    rule: Rule | Callable[[Factors, Actions], Array]
    """A plain function may stand for it. That gives the design load itself, and names no row."""
    factors: Mapping[str, float]
    relieving: float = 1.0
    """The default of `gamma_g_inf`, the factor on a dead load that helps. That factor is never taken above
    the one on a dead load that does harm."""
    strength_level: bool = False
    """Whether nominal wind and snow are at strength level, far rarer than once in 50 years."""
    on_snow: str = ""
    """Where it departs from its standard for a member that carries snow."""

    def rows(
        self, factor: Factors, actions: Collection[str], helping: Collection[str], permanent: Collection[str]
    ) -> list[Row]:
        """The rows of its rule. A factor that is not in `factor` has the combination's own value."""
        assert isinstance(self.rule, Rule)
        relieving = factor.get(RELIEVING, self.relieving)
        return self.rule.rows({**self.factors, **factor}, actions, helping, relieving, permanent)

    def governing(
        self, factor: Factors, loads: Actions, permanent: Collection[str] = (DEAD,)
    ) -> tuple[Array, Row | None]:
        """The design value of one force, and for a single case its row."""
        if isinstance(self.rule, Rule):
            return governing(self.rows(factor, loads, helping_actions(loads), permanent), loads)
        adverse = {action: np.maximum(load, 0.0) for action, load in loads.items()}
        relief = factor.get(RELIEVING, self.relieving) * np.minimum(loads[DEAD], 0.0)
        return self.rule({**self.factors, **factor}, adverse) + relief, None

    def __call__(self, factor: Factors, loads: Actions) -> Array:
        return self.governing(factor, loads)[0]

    def departures(self, actions: Collection[str]) -> list[str]:
        """Sentences on where this rule departs from its standard, for a member that carries these actions."""
        return [self.on_snow] if self.on_snow and "snow" in actions else []

    def uses_psi(self, variable: Collection[str]) -> bool:
        """Whether any of these variable actions ever accompanies another, or the dead load."""
        return len(variable) > 1 or self.rule == en_pair


def _factors(
    dead: float, gammas: tuple[float, ...], psis: tuple[float, ...], **more: float
) -> dict[str, float]:
    """γg, then γ and ψ of live load, wind and snow."""
    names = [factor_name(kind, action) for kind in ("gamma", "psi") for action in ("live", "wind", "snow")]
    return {"gamma_g": dead} | dict(zip(names, (*gammas, *psis), strict=True)) | more


_EN = _factors(1.35, (1.5, 1.5, 1.5), (0.7, 0.6, 0.5))

NBR_8681 = Combination(
    "NBR 8681",
    fundamental,
    _factors(1.4, (1.4, 1.4, 1.4), (0.5, 0.6, 0.5)),
    on_snow=message("NBR 8681 knows no snow, which here takes the factors of the live load."),
)
"""As NBR 6118 applies it."""
NBR_8681_STEEL = replace(NBR_8681, factors=_factors(1.35, (1.5, 1.4, 1.5), (0.5, 0.6, 0.5)))
"""As NBR 8800 applies it."""
EN_6_10 = Combination("EN 1990 6.10", fundamental, _EN)
EN_6_10AB = Combination("EN 1990 6.10ab", en_pair, _EN | {"xi": 0.85})
EN_8_14 = Combination("EN 1990 8.14", en_dead_alone, _EN | {"xi": 0.85})
ASCE_7_05 = Combination(
    "ASCE 7-05",
    asce_2005,
    _factors(1.2, (1.6, 1.6, 1.6), (0.625, 0.0, 0.3125), gamma_g_alone=1.4),
    relieving=0.9,
    on_snow=message(
        "While snow leads, wind accompanies with ψw. The 0.8·W that ASCE 7-05 offers there is left out."
    ),
)
"""Wind is at service level. While they accompany, live load takes 1.6·0.625 = 1.0, and snow 0.5."""
ASCE_7_22 = Combination(
    "ASCE 7-22",
    asce_2022,
    _factors(1.2, (1.6, 1.0, 1.0), (0.625, 0.5, 0.3), gamma_g_alone=1.4),
    relieving=0.9,
    strength_level=True,
)
IN_FIRE = Combination("", in_fire, {})
"""Each fire code brings the factors of this rule, so it has none of its own."""

FOR_CONCRETE = {each.name: each for each in (NBR_8681, EN_6_10, EN_6_10AB, EN_8_14, ASCE_7_05, ASCE_7_22)}
FOR_STEEL = FOR_CONCRETE | {NBR_8681_STEEL.name: NBR_8681_STEEL}
