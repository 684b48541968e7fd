"""`StructuralMember`: the base of a member that an edition of a code designs for the shared loads."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, reduce
from typing import Any, ClassVar, Self

import numpy as np
from pydantic import ConfigDict

from codes import Array, editions
from codes.checks.edition import Edition
from codes.combinations import Combination, Situation, factor_name
from codes.trace.terms import untraced
from members.core import codes
from members.core.member import Member
from members.core.verification import Caution
from members.input.errors import Refusal
from members.input.parameters import Parameter, parameter
from members.loading import actions, given, spellings
from members.loading.effect import LoadEffect
from members.loading.effects import Effects
from members.loading.loading import Loading, idle_factors
from members.loading.statistics import LoadStatistics
from members.loading.table import Loads
from members.probability.joint import Joint
from members.probability.variable import Variable
from members.records import symbols
from members.records.record import assign
from members.records.symbols import Label, Names


class StructuralMember(Member):
    """A member that holds its `edition` and its `loading`, and knows only its own mechanics.

    It takes the keys of every action, the ratios that load it to its limit, and the table `[loads]`.
    A subclass states `CHECK` and `EFFECT`, and writes `capacity` beside the five methods of `Member`:

    - `design` gets its check from `self.loading.design`.
    - `nominal` includes `self.loading.variables`.
    - `limit_states` gets g from `self.loading.real`.
    """

    model_config = ConfigDict(arbitrary_types_allowed=True)

    CHECK: ClassVar[type[Edition]]
    """What the member asks of an edition. Any edition that derives from this class can be its `code`."""
    EFFECT: ClassVar[LoadEffect]
    STRENGTHS: ClassVar[dict[str, str]] = {}
    """The variables that are strengths, each with its material, so that a study can compare members."""
    WORSE_WITH_LOAD: ClassVar[bool] = False
    """Whether the member takes one force, and has resistances that do not depend on its loads. Under
    `[forces]`, a station whose loads are all exceeded at another is then skipped."""

    code: codes.Code = parameter("Standard")
    loads: Loads | None = parameter("Load model and combination that replace the member's own", default=None)
    by_action: dict[str, float]
    action: str | None = parameter("The variable action of load_ratio; by default live", default=None)
    at_limit: bool | None = parameter(
        "Whether the given loads are scaled together until the check is just met", default=None
    )

    # What a subclass writes, or may change

    def capacity(self) -> Array:
        """The greatest design load that the code allows at room temperature, in the unit of `EFFECT`."""
        raise NotImplementedError(f"{type(self).__name__} needs capacity, or reserve.")

    def reversed_capacity(self) -> Array:
        """The same for a load of the opposite sign. By default the member can carry none."""
        return 0.0

    def reserve(self, loading: Loading) -> Array:
        """By how much all these loads can be multiplied before the code is no longer met."""
        return loading.persistent.reserve(
            self.capacity(), 0.0 if loading.effects.is_plain else self.reversed_capacity()
        )

    def loads_of_parts(self) -> dict[str, Array] | None:
        """The effect of each action that other parameters give, such as the nodes of a truss; or None."""
        return None

    def dead_may_help(self) -> bool:
        """Whether the dead load can lessen the danger from another action, so that `gamma_g_inf` matters."""
        return self.given_effects.dead_may_help

    def assumptions(self) -> list[str]:
        return self.loading.assumptions()

    # The editions

    @cached_property
    def edition(self) -> Any:
        """The `CHECK` under which the member is designed."""
        return codes.edition_of(self.CHECK, self.code, vars(self).get("cold_code"))

    @cached_property
    def real_edition(self) -> Any:
        """The `CHECK` that the real member follows. A draft changes the design, and leaves reality alone."""
        reality = vars(self).get("reality")
        return editions.published(self.edition) if reality is None else codes.edition_of(self.CHECK, reality)

    @property
    def cold_edition(self) -> Any:
        """The edition that designs the member at room temperature."""
        return self.edition.cold if self.design_situation is Situation.FIRE else self.edition

    @cached_property
    def design_situation(self) -> Situation:
        return self.edition.situation_of(self.CHECK)

    @cached_property
    def factor(self) -> dict[str, Array]:
        """The partial factors in force, without those of actions that the member does not carry."""
        idle = idle_factors(self._combination, self.given_effects.names, self.dead_may_help())
        return {
            name: value for name, value in self._code_factors().items() if name not in idle
        } | self.factors

    def _code_factors(self) -> Mapping[str, float]:
        return codes.factors_of(self.edition, self.CHECK, self._combination)

    @property
    def _combination(self) -> Combination:
        return codes.combination_of(self.edition, self.EFFECT, self.loads)

    # The loading

    @cached_property
    def loading(self) -> Loading:
        """The loads that the member carries. Those that give only proportions are scaled to its limit."""
        loading = self.given_loading
        return (loading.scaled(self._scale()) if loading.at_limit else loading).as_steps()

    def _scale(self) -> Array:
        """The multiplier that loads the member to its limit. It is NaN where none does."""
        scale = untraced(self.reserve(self.given_loading))
        return np.where(np.isfinite(scale) & (scale > 0), scale, np.nan)[()] if self.at_limit else scale

    @cached_property
    def given_loading(self) -> Loading:
        """The loads as the study gives them. Those that are given as ratios add up to 1."""
        effects, situation = self.given_effects, self.design_situation
        acting = {action: np.greater(size, 0) for action, size in effects.sizes.items()}
        own = tuple(self.STATISTICS)
        statistics = LoadStatistics(
            self.EFFECT, situation, self.loads, effects.names, acting, own, self._stated, self._years
        )
        at_limit, scale = (
            bool(self.at_limit or given.ratios_in(self.by_action)),
            1.0 if self.at_limit else None,
        )
        return Loading(effects, at_limit, situation, self._combination, self.factor, statistics, scale)

    @cached_property
    def given_effects(self) -> Effects:
        mentioned = [*(name for each in self.correlation for name in each.between), *self.variables]
        of_parts = self.loads_of_parts() or {}
        return given.given_effects(
            self.EFFECT, self.by_action, self.action, mentioned, bool(self.loads), of_parts
        )

    def case_traits(self) -> list[Array]:
        return self.given_effects.signs()

    def scaled(self, scale: Array) -> Self:
        """The same member under so many times its loads."""
        clone = assign(self, {})
        vars(clone)["loading"] = self.loading.scaled(scale)
        return clone

    def required_resistance(self) -> Array:
        return self.design().requirements[0].utilisation * self.predict() / self.loading.total

    def _may_be_small(self) -> dict[str, Array]:
        """An analysis gives signed effects of any size. A small one is no slip beside one of usual size."""
        effects, least = self.given_effects, (self.EFFECT.usual or (0, 0))[0]
        has_usual = reduce(np.logical_or, (size >= least for size in effects.sizes.values()))
        return dict.fromkeys(self.by_action, has_usual & (effects.reverses | (len(effects.by_force) > 1)))

    def _input_cautions(self) -> Iterator[Caution]:
        return self.loading.cautions()

    # The statistics

    def stated_fields(self, variable: str) -> set[str]:
        """The fields of a variable that the study sets itself."""
        return self._stated.get(self.EFFECT.aliases.get(variable, variable), set())

    @cached_property
    def _stated(self) -> dict[str, set[str]]:
        stated: dict[str, set[str]] = {}
        for name, override in (
            *self.variables.items(),
            *(self.loads.by_action.items() if self.loads else ()),
        ):
            fields = stated.setdefault(self.EFFECT.aliases.get(name, name), set())
            fields |= override.model_fields_set - {"source"}
        return stated

    def _statistics(self, defaults: Mapping[str, Variable]) -> dict[str, Variable]:
        loads = self.given_loading.statistics
        return loads.in_situation(super()._statistics(loads.defaults(defaults)))

    def _result_name(self, variable: str) -> str:
        return self.given_effects.names.get(self.EFFECT.aliases.get(variable, variable), variable)

    def joint(self, leading: str | None = None) -> Joint:
        self.given_loading.statistics.refuse_unknown()  # not sooner, since a code check needs no statistics
        return super().joint(leading)

    @property
    def reference_period(self) -> float | None:
        return None if self.design_situation is Situation.FIRE else self._years

    # Input

    @classmethod
    def action_keys(cls) -> dict[str, Parameter]:
        return given.load_keys(cls.EFFECT)

    @classmethod
    def flat_keys(cls, keywords: Mapping[str, Any]) -> dict[str, Any]:
        return given.flat_keys(cls.EFFECT, keywords)

    @classmethod
    def parameters(cls, given: Mapping[str, Any]) -> dict[str, Parameter]:
        """The loads come last, and `loads` is a table of its own."""
        keys = super().parameters(given)
        del keys["loads"]
        for key, choices in cls._choices().items():
            keys[key] = replace(keys[key], types=(), choices=tuple(choices))
        last = {*cls.action_keys(), "action", "at_limit"}
        return dict(sorted(keys.items(), key=lambda item: item[0] in last))

    @classmethod
    def _choices(cls) -> dict[str, list[str]]:
        choices = {"action": actions.variable_actions()}
        choices |= {
            key: [*codes.covering(cls.CHECK)] for key in ("code", "reality") if key in cls.model_fields
        }
        return choices | (
            {"cold_code": codes.cold_codes(cls.CHECK)} if "cold_code" in cls.model_fields else {}
        )

    @classmethod
    def factors_by_code(cls, given: Mapping[str, Any]) -> Mapping[str, Mapping[str, float]]:
        known: dict[str, codes.Code] = dict(codes.covering(cls.CHECK))
        if isinstance(given.get("code"), Edition | type):
            draft = codes.edition_of(cls.CHECK, codes.read_code(cls.CHECK, "code", given["code"]))
            known[draft.name] = draft
        cold_code, factors = cls._read_codes({"cold_code": given.get("cold_code")})["cold_code"], {}
        for name, code in known.items():
            edition = codes.edition_of(cls.CHECK, code, cold_code)
            combination = codes.combination_of(edition, cls.EFFECT, given.get("loads"))
            factors[name] = codes.factors_of(edition, cls.CHECK, combination)
        return factors

    @classmethod
    def variable_units(cls, given: Mapping[str, Any]) -> dict[str, str]:
        loads = dict.fromkeys((*actions.actions(), *cls.EFFECT.aliases), cls.EFFECT.unit)
        return super().variable_units(given) | loads | dict.fromkeys(actions.errors(), "")

    @classmethod
    def value_labels(cls) -> dict[str, Label]:
        names, keys = cls.all_names(), cls.action_keys()
        loads = {key: Label(names[key][1], each.unit) for key, each in keys.items() if each.unit}
        return cls.VALUES | loads | {"scale": Label("Multiplier that brings the given loads to the limit")}

    @classmethod
    def all_names(cls) -> Names:
        effects = {
            key: cls.EFFECT.symbol_of(action, force, action.symbol)
            for name, action in actions.actions().items()
            for force in cls.EFFECT.forces
            for key in (f"{name}.{force}", cls.EFFECT.key(name, force))
        }
        shared = symbols.COMMON | symbols.FACTORS | actions.key_names() | spellings.ALIAS_NAMES
        return shared | effects | cls.NAMES

    @classmethod
    def key_names(cls, given: Mapping[str, Any]) -> Names:
        return super().key_names(given) | symbols.MODES

    @classmethod
    def specimen(cls, given: dict[str, Any]) -> Self:
        loaded = given.keys() & cls.action_keys().keys()
        return cls(**(given if loaded else given | {"dead": 1.0, "live": 1.0}))

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        if given.get("action") is not None:
            action = Parameter("action", types=(), choices=tuple(actions.variable_actions()))
            given = given | {"action": action.read(str(given["action"]))}
        return super().read(cls._read_codes(cls.flat_keys(given)))

    @classmethod
    def _read_codes(cls, given: dict[str, Any]) -> dict[str, Any]:
        given = dict(given)
        for key in ("code", "reality", "cold_code"):
            if given.get(key) is not None and key in cls.model_fields:
                cold = key == "cold_code"
                given[key] = (
                    codes.read_cold_code(cls.CHECK, given[key])
                    if cold
                    else codes.read_code(cls.CHECK, key, given[key])
                )
        return given

    def all_refusals(self) -> Iterator[Refusal]:
        yield from given.load_refusals(
            self.EFFECT, self.by_action, self.action, self.loads_of_parts() is None
        )
        if vars(self).get("cold_code") is not None and self.design_situation is not Situation.FIRE:
            yield Refusal(
                "cold_code", f"{self.code} is a cold code itself. Remove it, or choose a fire code."
            )
        if vars(self).get("reality") is not None:
            kind = "for fire" if self.design_situation is Situation.FIRE else "for room temperature"
            problem = f"{self.code} is {kind}, and {self.real_edition} is not. Choose one that is."
            yield Refusal(
                "reality", problem, self.real_edition.situation_of(self.CHECK) is not self.design_situation
            )
        for action in self.given_effects.names:
            yield from self._without_factors(action)
        yield from super().all_refusals()
        yield from self._signed_refusals()

    def _signed_refusals(self) -> Iterator[Refusal]:
        if self.at_limit is not None and (ratios := given.ratios_in(self.by_action)):
            yield Refusal("at_limit", f"{ratios[0]} loads the member to its limit already. Remove one.")
        if self.at_limit:
            with np.errstate(all="ignore"):
                unreachable = np.isnan(self._scale())
            problem = (
                "no multiple of these loads just meets the check: they are zero, or they act in a sense in "
                "which the member has no resistance. Check their signs, or remove at_limit."
            )
            yield Refusal("at_limit", problem, unreachable)
        for name, override in self.variables.items():
            if self.EFFECT.aliases.get(name, name) in actions.actions() and override.mean is not None:
                problem = "the variable is the size of the action, and the load has the sign. Drop this sign."
                reversed_load = self.given_effects.main.get(self.EFFECT.aliases.get(name, name), 0.0) < 0
                yield Refusal(f"variables.{name}.mean", problem, reversed_load & (override.mean < 0))

    def _without_factors(self, action: str) -> Iterator[Refusal]:
        """Refuse an action that the rules of the member's situation do not cover."""
        variable, factors = action in actions.variable_actions(), self._code_factors()
        keys = [key for key in (action, f"{action}_ratio") if key in self.by_action] or ["action"]
        for kind in ("gamma", "psi", "psi_fire") if variable else ():
            if (
                kind in actions.FACTOR_KINDS[self.design_situation]
                and factor_name(kind, action) not in factors
            ):
                yield Refusal(
                    keys[0], f"{self.code} has no {kind} for {action}. Give that action one in its factors."
                )


def borrowed_keys(member: type[Member], given: Collection[str]) -> set[str]:
    """The keys of the shared loads that a member has only borrowed, when it is `given` these keys."""
    if not issubclass(member, StructuralMember):
        return set()
    return spellings.borrowed_keys(member.EFFECT.aliases, member.STATISTICS, given)
