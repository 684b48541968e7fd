"""The design side of a member's loads: the nominal actions, given or found, and their combination.

A member that is given ratios in place of loads is loaded to its limit: its actions keep those proportions
and grow until the code is just met under the factors in force. That is how a factor reaches β.
"""

from collections.abc import Collection, Mapping
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

from codes import Array
from codes.checks.edition import Edition
from codes.combinations import ACTIONS, FOR_CONCRETE, Actions, Combination
from codes.steps import INPUT, step
from codes.trace.terms import untraced
from members.core.coded import Coded
from members.core.errors import InputError, match
from members.core.member import Label
from members.core.record import Parameter, parameter, parameters
from members.core.stack import assign
from members.loading.table import Loads

TITLES = {"dead": "Dead load", "live": "Live load", "wind": "Wind load", "snow": "Snow load"}
SYMBOLS = {"dead": "Gk", "live": "Qk", "wind": "Wk", "snow": "Sk"}
AT_THE_LIMIT = "Scaled until the code is just met"
RATIOS = ("load_ratio", "wind_ratio", "snow_ratio")


def load(action: str, unit: str, usual: tuple[float, float]) -> Any:
    """Declare the parameter of an action, in the unit that suits the member."""
    return parameter(TITLES[action], unit, default=None, least=0, usual=usual)


def load_labels(unit: str) -> dict[str, Label]:
    return {action: Label(title, unit) for action, title in TITLES.items()}


def _ratio(description: str) -> Any:
    return parameter(f"{description}, at the limit", default=None, least=0, most=1)


class LoadedDesign(Coded):
    """A subclass declares `dead`, `live`, `wind` and `snow` with `load`, and writes `capacity`."""

    LOADS = ACTIONS
    COMBINATIONS: ClassVar[Mapping[str, Combination]] = FOR_CONCRETE
    """The named rules, with the factors that they give this material."""
    ALIASES: ClassVar[dict[str, str]] = {}
    """Further names of actions, such as Mq for live, each with a parameter of its own."""
    ZERO_IF_LEFT_OUT: ClassVar[bool] = False
    """Whether one load alone will do. Otherwise there must be a dead load and a variable one."""
    DESIGN_LOAD: ClassVar[tuple[str, str]] = ("Fd", "Design load")
    """The symbol and the meaning of the combined load in a calculation."""

    loads: Loads | None = parameter("Load model and combination, over the member's own", default=None)
    load_ratio: float | None = _ratio("variable/(dead + variable)")
    action: Literal["live", "wind", "snow"] | None = parameter(
        "The variable action of load_ratio; by default live", default=None
    )
    wind_ratio: float | None = _ratio("Share of a further wind load in the whole")
    snow_ratio: float | None = _ratio("Share of a further snow load in the whole")

    # What a subclass writes

    @property
    def capacity(self) -> Array:
        """The greatest combined load that the code allows, in the unit of the loads."""
        raise NotImplementedError(f"{type(self).__name__} needs capacity, or reserve.")

    def reserve(self, loads: Actions) -> Array:
        """By how much all these loads can be multiplied before the code is no longer met."""
        return self.capacity / self.combined(loads)

    def given_loads(self) -> dict[str, Array]:
        """The actions that are given outright."""
        own = vars(self)
        found = {
            self.action_of(name): own[name] for name in (*ACTIONS, *self.ALIASES) if own[name] is not None
        }
        return {action: found[action] for action in ACTIONS if action in found}

    # The actions

    @cached_property
    def actions(self) -> dict[str, Array]:
        """The nominal value of each action that the member carries."""
        if not self.at_limit:
            return self._named(dict.fromkeys(self.carried, 0.0) | self.given_loads(), INPUT)
        total = self.reserve(shares := self.shares())
        return self._named({action: share * total for action, share in shares.items()}, AT_THE_LIMIT)

    @property
    def total_load(self) -> Array:
        return sum(self.actions.values())

    def scaled(self, scale: Array) -> Self:
        """The same member under so many times its loads."""
        clone = assign(self, {})
        vars(clone)["actions"] = {action: scale * each for action, each in self.actions.items()}
        return clone

    def _named(self, loads: Actions, source: str) -> dict[str, Array]:
        return {
            action: step(SYMBOLS[action], TITLES[action], untraced(value), self.load_unit, source=source)
            for action, value in loads.items()
        }

    @property
    def load_unit(self) -> str:
        return parameters(type(self))["dead"].unit

    @property
    def at_limit(self) -> bool:
        return self.load_ratio is not None or self.wind_ratio is not None or self.snow_ratio is not None

    def shares(self) -> dict[str, Array]:
        """Each action's part of their sum, by the ratios."""
        ratio, wind, snow = (0.0 if (each := getattr(self, name)) is None else each for name in RATIOS)
        rest = abs(1 - wind - snow)  # rounding may leave it just below zero
        found = {"dead": (1 - ratio) * rest, "live": 0.0, "wind": wind, "snow": snow}
        found[self.action or "live"] = found[self.action or "live"] + ratio * rest
        return {action: found[action] for action in self.carried}

    @cached_property
    def carried(self) -> tuple[str, ...]:
        """Dead and live load always; wind and snow where the study speaks of them."""
        spoken = {name.removesuffix("_error").removesuffix("_ratio") for name in self._mentioned()}
        spoken |= {"dead", "live", self.action or "live", *(self.ALIASES if self._speaks_aliases() else ())}
        there = {*map(self.action_of, spoken), *(() if self.at_limit else self.given_loads())}
        return tuple(action for action in ACTIONS if action in there)

    def required_resistance(self) -> Array:
        return self.design().requirements[0].utilisation * self.predict() / self.total_load

    # Their names

    @classmethod
    def action_of(cls, name: str) -> str:
        return cls.ALIASES.get(name, name)

    @cached_property
    def names(self) -> dict[str, str]:
        """For each action, the name that results give it: the one that the study does."""
        names = {action: action for action in ACTIONS}
        if self.ALIASES and self._speaks_aliases():
            names |= {action: alias for alias, action in self.ALIASES.items()}
        return names | {
            self.action_of(name): name for name in self._mentioned() if self.action_of(name) in names
        }

    @property
    def load_values(self) -> dict[str, Array]:
        """The nominal actions, as the results name them."""
        return {self.names[action]: value for action, value in self.actions.items()}

    def own_name(self, variable: str) -> str:
        return self.names.get(self.action_of(variable), variable)

    def _mentioned(self) -> list[str]:
        """The names that the study uses; those of parameters last, since they settle a doubt."""
        paired = (name for each in self.correlation for name in each.between)
        given = (name for name in (*ACTIONS, *self.ALIASES, *RATIOS) if vars(self)[name] is not None)
        return [*paired, *self.variables, *given]

    def _speaks_aliases(self) -> bool:
        """They hold if the study uses one, or uses nothing that only the common names go with."""
        mentioned = set(self._mentioned())
        common = mentioned & {*ACTIONS, "snow_ratio"} or self.action or self.loads
        return bool(mentioned & self.ALIASES.keys() or not common)

    # Their combination

    @cached_property
    def combination(self) -> Combination:
        return self._combination(self.edition, self.loads)

    def combined(self, loads: Actions | None = None) -> Array:
        """The design value at the ultimate limit state of these loads, or of the member's own."""
        load = self.combination(self.factor, self.actions if loads is None else loads)
        return step(*self.DESIGN_LOAD, load, self.load_unit, self.combination.name)

    @cached_property
    def factor(self) -> dict[str, Array]:
        """The partial factors in force, without those of actions that the member does not carry."""
        idle = self.combination.idle_factors(self.carried)
        return {
            name: value for name, value in self._code_factors().items() if name not in idle
        } | self.factors

    @classmethod
    def _combination(cls, edition: Edition, loads: Any) -> Combination:
        name = loads.get("combination") if isinstance(loads, Mapping) else getattr(loads, "combination", None)
        if name is None:
            if not hasattr(edition, "combination"):
                problem = f"{edition.name} has no rule for its loads. Give its class a combination."
                raise InputError("code", problem)
            return edition.combination
        return cls.COMBINATIONS[match(str(name), cls.COMBINATIONS, "loads.combination")]

    @classmethod
    def _factors_of(cls, edition: Edition, given: Mapping[str, Any]) -> Mapping[str, float]:
        return {
            **super()._factors_of(edition, given),
            **cls._combination(edition, given.get("loads")).factors,
        }

    # Input

    @classmethod
    def parameters(cls, given: Mapping[str, Any]) -> dict[str, Parameter]:
        """The loads come last, and `loads` is a table of its own."""
        own = super().parameters(given)
        last = (*ACTIONS, *cls.ALIASES, "load_ratio", "action", "wind_ratio", "snow_ratio")
        order = [name for name in own if name not in (*last, "loads")]
        return {name: own[name] for name in (*order, *last)}

    @classmethod
    def specimen(cls, given: dict[str, Any]) -> Self:
        loaded = given.keys() & {*ACTIONS, *cls.ALIASES, *RATIOS}
        return cls(**(given if loaded else given | {"dead": 1.0, "live": 1.0}))

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        own = vars(self)
        given = [name for name in (*ACTIONS, *self.ALIASES) if own[name] is not None]
        if self.at_limit:
            self._check_ratios(given)
        else:
            self._check_loads(given)
        if self.action is not None and self.load_ratio is None:
            raise InputError("action", "it says which action load_ratio is of. Add load_ratio, or remove it.")

    def _check_ratios(self, given: Collection[str]) -> None:
        if given:
            ratio = next(name for name in RATIOS if getattr(self, name) is not None)
            raise InputError(ratio, f"this conflicts with {next(iter(given))}. {self._options()}")
        if self.wind_ratio and self.snow_ratio and self.wind_ratio + self.snow_ratio > 1 + 1e-9:
            raise InputError("snow_ratio", "with wind_ratio it is more than the whole load. Reduce one.")

    def _check_loads(self, given: Collection[str]) -> None:
        for alias, action in self.ALIASES.items():
            if alias in given and action in given:
                raise InputError(action, f"{alias} is the same load. Remove one.")
        if not given:
            raise InputError(next(iter(self.ALIASES), "dead"), f"the loads are missing. {self._options()}")
        if not self.ZERO_IF_LEFT_OUT and (len(given) < 2 or "dead" not in given):
            raise InputError("live" if "dead" in given else "dead", f"this key is missing. {self._options()}")

    def _options(self) -> str:
        also = f" ({', '.join(self.ALIASES)})" if self.ALIASES else ""
        return f"Give dead and live{also}, with any wind or snow; or load_ratio, with any further ratio."
