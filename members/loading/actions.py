"""The table of actions. Every member that takes the shared loads takes each of its rows."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

from codes.combinations import Situation, factor_name
from codes.editions import registered
from members.probability.variable import Variable
from members.records.symbols import Names, Symbol
from reports.records.message import message

ENTRY_POINTS = "calibeta.actions"
FACTOR_KINDS = {
    Situation.PERSISTENT: ("gamma", "psi"),
    Situation.SERVICE: ("gamma", "psi", "psi_1", "psi_2"),
    Situation.FIRE: ("gamma", "psi", "psi_fire"),
}
"""The factors that a variable action can have in each situation. A member in any is also designed cold."""


@dataclass(frozen=True, eq=False)
class Action:
    """One action. A package adds it to the table under the entry point "calibeta.actions".

    >>> TRAFFIC = Action(
    ...     "traffic", "T", "Traffic load", duration="short", renewal=1,
    ...     statistics=Variable("gumbel", bias=0.7, cov=0.15, years=50), factors={"gamma": 1.35, "psi": 0.75},
    ... )
    """

    name: str
    """Its key in a study. A member also takes `NAME_ratio`, and the variable `NAME_error`."""
    symbol: str
    title: str
    kind: Literal["permanent", "variable"] = "variable"
    """A permanent action takes the factors of the dead load."""
    duration: Literal["permanent", "long", "medium", "short", "instantaneous"] = "medium"
    """Its class of load duration."""
    renewal: float = 1.0
    """Years between independent values of a variable action. Its maximum over a shorter period is unknown."""
    climatic: bool = False
    """Whether it comes from the weather. Some rules take such an action at strength level."""
    statistics: Variable | None = None
    """Its statistics relative to its nominal value, where the load model has none."""
    factors: Mapping[str, float] = field(default_factory=dict)
    """Its "gamma", "psi", "psi_fire", "psi_1" and "psi_2", where the code has none."""
    names: Names = field(default_factory=dict)
    """The symbols and names of its ratio, its error and its factors."""

    @property
    def characteristic(self) -> str:
        """The symbol of its nominal value in a calculation."""
        return f"{self.symbol}k"

    @property
    def word(self) -> str:
        """Its name, as a sentence of a report uses it."""
        return message(self.name)


_WORDS = message("dead"), message("live"), message("wind"), message("snow")
"""The names of the rows below, marked for translation."""
_BUILT_IN = (
    Action(
        "dead", "G", message("Dead load"), kind="permanent", duration="permanent",
        names={"dead_error": Symbol("θG", "Dead-load error")},
    ),
    Action(
        "live", "Q", message("Live load"), renewal=5.0,
        names={
            "live_error": Symbol("θQ", "Live-load error"),
            "gamma_q": Symbol("γq", "Factor on the live load"),
            "psi_q": Symbol("ψq", "Combination factor of the live load"),
            "psi_1": Symbol("ψ1", "Frequent share of the live load"),
            "psi_2": Symbol("ψ2", "Quasi-permanent share of the live load"),
            "psi_fire": Symbol("ψfi", "Share of the live load in fire"),
        },
    ),
    Action(
        "wind", "W", message("Wind load"), duration="short", climatic=True,
        names={
            "wind_ratio": Symbol("rW", "Wind ratio"),
            "wind_error": Symbol("θW", "Wind error"),
            "gamma_w": Symbol("γw", "Factor on the wind load"),
            "psi_w": Symbol("ψw", "Combination factor of the wind load"),
            "psi_1_wind": Symbol("ψ1,w", "Frequent share of the wind load"),
            "psi_fire_wind": Symbol("ψfi,w", "Share of the wind load in fire"),
        },
    ),
    Action(
        "snow", "S", message("Snow load"), climatic=True,
        names={
            "snow_ratio": Symbol("rS", "Snow ratio"),
            "snow_error": Symbol("θS", "Snow error"),
            "gamma_snow": Symbol("γsn", "Factor on the snow load"),
            "psi_snow": Symbol("ψsn", "Combination factor of the snow load"),
            "psi_fire_snow": Symbol("ψfi,sn", "Share of the snow load in fire"),
        },
    ),
)  # fmt: skip


@cache
def actions() -> dict[str, Action]:
    """Our actions and then those of other packages, by name."""
    return registered(ENTRY_POINTS, Action, {action.name: action for action in _BUILT_IN})


def variable_actions() -> list[str]:
    return [name for name, action in actions().items() if action.kind == "variable"]


def errors() -> list[str]:
    """The error of each action, which does not vary in time, and then the error of the load effect."""
    return [*(f"{name}_error" for name in actions()), "load_error"]


def default_factors(situation: Situation) -> dict[str, float]:
    """The factors that the actions bring themselves. Those of a code come first, where it has them."""
    return {
        factor_name(kind, name): value
        for name, action in actions().items()
        for kind, value in action.factors.items()
        if kind in FACTOR_KINDS[situation]
    }


def key_names() -> Names:
    """The symbols and names of all the keys that come with the shared loads."""
    names: Names = {
        "load_ratio": Symbol("rQ", "Load ratio"),
        "action": Symbol("", "Variable action"),
        "load_error": Symbol("θE", "Load error"),
        "at_limit": Symbol("", "Loaded to the limit"),
        "scale": Symbol("kF", "Multiplier on the loads"),
    }
    for name, action in actions().items():
        names |= {name: Symbol(action.symbol, action.title), **action.names}
    return names
