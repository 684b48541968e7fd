"""The reality side of a member's loads: load effect = load_error·Σ error·action.

The statistics of an action are the member's own or a model's, then `[loads]`, then `[variables]`, each
over the last. Several variable actions combine by Turkstra's rule: each leads in turn with its maximum
over the period, while the others are at a point in time. In a fire all of them are.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property, reduce
from operator import add
from typing import Any, ClassVar

import numpy as np

from codes import Array
from codes.checks.fire import InFire
from codes.checks.requirements import Caution
from codes.combinations import ACTIONS
from members.core.errors import InputError
from members.core.member import Sample
from members.core.record import parameters
from members.core.uncertain import POINT_IN_TIME
from members.loading.design import LoadedDesign
from members.loading.models import ELLINGWOOD, MODELS, RENEWAL, STATED_YEARS, YEARLY, LoadModel
from members.loading.table import ERROR_OF, ERRORS
from members.probability.joint import Joint
from members.probability.variable import Variable, constant

_CENTRE = {"mean", "bias", "fractile"}


class Loaded(LoadedDesign):
    """A member under the shared loads. Its `nominal` includes `load_variables`, and its g `load_effect`."""

    USUAL_LOADS: ClassVar[LoadModel] = ELLINGWOOD
    """Where no model is named, it gives each action that has no entry in `STATISTICS`."""
    TURKSTRA: ClassVar[bool] = True
    """False where the limit state has a combination of its own."""
    STRENGTHS: ClassVar[dict[str, str]] = {}
    """The variables that are strengths, each with its material, so that a study can compare members."""

    def own_statistics(self) -> Mapping[str, Variable]:
        """`STATISTICS`, adjusted where they depend on the parameters."""
        return self.STATISTICS

    @property
    def load_variables(self) -> dict[str, Array]:
        """The nominal actions, and their errors."""
        return self.load_values | dict.fromkeys(self._errors, 1.0)

    def real_actions(self, x: Sample) -> dict[str, Array]:
        """Each action of the sample, with its own error and that of the load effect."""
        return {action: x.get("load_error", 1.0) * each for action, each in self._with_errors(x).items()}

    def load_effect(self, x: Sample) -> Array:
        total = reduce(add, self._with_errors(x).values())
        return x["load_error"] * total if "load_error" in x else total

    def _with_errors(self, x: Sample) -> dict[str, Array]:
        return {
            action: x[ERROR_OF[action]] * x[name] if ERROR_OF[action] in x else x[name]
            for action, name in self.names.items()
            if name in x
        }

    # Statistics

    @property
    def in_fire(self) -> bool:
        return isinstance(self.edition, InFire)

    @property
    def named_model(self) -> LoadModel | None:
        return MODELS[self.loads.model] if self.loads and self.loads.model else None

    def default_statistics(self) -> Mapping[str, Variable]:
        own, unit = self.own_statistics(), parameters(type(self))["dead"].unit
        found = {name: variable for name, variable in own.items() if name not in ACTIONS}
        for error in self._errors:
            model = self.named_model.variables if self.named_model else own
            found[error] = self._under_loads(error, model.get(error, constant()))
        for action in self.carried:
            found[self.names[action]] = replace(self._action(action, own.get(action)), unit=unit)
        return found

    def _carried_statistics(self) -> dict[str, Variable]:
        found = super()._carried_statistics()
        for action in RENEWAL:
            if (name := self.names[action]) in found:
                found[name] = self._in_period(action, found[name])
        if self.named_model:
            self._refuse_unknown()
        return found

    def joint(self, leading: str | None = None) -> Joint:
        self._refuse_unknown()  # not sooner, since a code check needs no statistics
        return super().joint(leading)

    def stated_fields(self, variable: str) -> set[str]:
        """The fields of a variable that the study sets itself."""
        action = self.action_of(variable)
        overrides = [each for name, each in self.variables.items() if self.action_of(name) == action]
        overrides.append(getattr(self.loads, action, None))  # type: ignore[arg-type]
        return {field for each in overrides if each for field in each.model_fields_set} - {"source"}

    @classmethod
    def variable_units(cls, given: Mapping[str, Any]) -> dict[str, str]:
        loads = dict.fromkeys((*ACTIONS, *cls.ALIASES), parameters(cls)["dead"].unit)
        return super().variable_units(given) | loads | dict.fromkeys(ERRORS, "")

    @classmethod
    def borrowed_keys(cls, given: Mapping[str, Any]) -> set[str]:
        """What a member with loads of its own takes only as one of the common ones.

        It has none once it is `given` any of them, or `loads`.
        """
        if not (cls.ALIASES or "live" in cls.STATISTICS):
            return set()
        own = {*cls.STATISTICS, *(f"{action}_ratio" for action in cls.ALIASES.values())}
        keys = {*ACTIONS, *ERRORS, "action", "wind_ratio", "snow_ratio"} - own
        return set() if given.keys() & {*keys, "loads"} else keys

    @cached_property
    def _errors(self) -> list[str]:
        """Those that the model, or else the member, has, and those that the study adds."""
        known = self.named_model.variables if self.named_model else self.STATISTICS
        own = [ERROR_OF[action] for action in self.carried if self._keeps_its_own(action)]
        possible = [*(ERROR_OF[action] for action in self.carried), "load_error"]
        return [
            error for error in possible if (error in known and error not in own) or self.stated_fields(error)
        ]

    def _keeps_its_own(self, action: str) -> bool:
        """A member in fire does, where the model has no live load at a point in time."""
        model = self.named_model
        return bool(model and self.in_fire and action == "live" and not model.variables[action].point_in_time)

    def _action(self, action: str, own: Variable | None) -> Variable:
        usual = (self.named_model or self.USUAL_LOADS).variables.get(action)
        if own and (not self.named_model or self._keeps_its_own(action)):
            if usual and not self.in_fire:  # alone, a member's own load needs no companion
                own = replace(
                    own, years=usual.years, point_in_time=usual.point_in_time if self._several else None
                )
            return self._under_loads(action, own)
        if usual is None:
            usual = Variable(years=STATED_YEARS) if self.stated_fields(action) else Variable("constant")
        variable = self._under_loads(action, usual if self.TURKSTRA else replace(usual, point_in_time=None))
        return (variable.point_in_time or variable) if self.in_fire else variable

    @property
    def _several(self) -> bool:
        return len(self.carried) > 2

    def _under_loads(self, name: str, variable: Variable) -> Variable:
        override = getattr(self.loads, name, None)
        return variable if override is None else variable.overridden(override)

    def _refuse_unknown(self) -> None:
        model = self.named_model or self.USUAL_LOADS
        for action, nominal in self.actions.items():
            if action not in model.variables and not self.stated_fields(action) and np.any(nominal > 0):
                others = " or ".join(f'"{name}"' for name, each in MODELS.items() if action in each.variables)
                fix = f"In [loads], choose the model {others}, or give {action} a distribution, bias and cov."
                raise InputError("loads.model", f"{model.name} has no {action}. {fix}")

    # Periods

    @property
    def reference_period(self) -> float | None:
        return POINT_IN_TIME if self.in_fire else self._years

    def _in_period(self, action: str, variable: Variable) -> Variable:
        """A maximum, given its companion and carried no further than it can be."""
        renewal = RENEWAL[action]
        if variable.years is None:
            return variable
        over_a_renewal = replace(variable, over=np.minimum(renewal, variable.years), point_in_time=None)
        if self.in_fire:
            return over_a_renewal
        if self.TURKSTRA and (self.named_model or self._several):
            variable = replace(variable, point_in_time=variable.point_in_time or over_a_renewal)
        if np.any(self._years < over_a_renewal.over):
            if not np.any(self.actions[action] > 0):
                return replace(variable, over=None)
            shortest = float(np.max(over_a_renewal.over))
            raise InputError(
                "years",
                f"the {action} load is renewed only every {shortest:g} year{'s' * (shortest != 1)}, which is "
                "the shortest period that its maximum can be carried to. Lengthen the period and convert the "
                f"target to it, or give {action} statistics with years of their own.",
            )
        yearly = (self.named_model or self.USUAL_LOADS).variables.get(action, variable).point_in_time
        if action in YEARLY and yearly and np.all(self._years == 1) and not self.stated_fields(action):
            return replace(yearly, unit=variable.unit, years=1.0, point_in_time=variable.point_in_time)
        return variable

    def _input_cautions(self) -> Iterator[Caution]:
        """Those of the loads, which state their period, so that `years` is never idle."""
        model = self.named_model or self.USUAL_LOADS
        for action in (each for each in YEARLY if each in self.carried):
            stated, acts = self.stated_fields(action), self.actions[action] > 0
            if self.combination.strength_level and not stated & _CENTRE:
                yield Caution(
                    f"{self.combination.name} takes {action} at strength level, but the bias of "
                    f"{model.name} is for a nominal value at service level, so β is too low. Give {action} "
                    "the bias of your nominal value, or use ASCE 7-05.",
                    acts,
                )
            if not (self.named_model or stated) and "live" in self.STATISTICS and action in model.variables:
                yield Caution(
                    f"This member has no {action} statistics of its own, so those of {model.name} are used. "
                    "Choose a model in [loads].",
                    acts,
                )
        for action in RENEWAL.keys() & self.carried if self.in_fire and self.named_model else ():
            given, usual = getattr(self.loads, action), model.variables.get(action)
            if given and not given.point_in_time and usual and usual.point_in_time:
                yield Caution(
                    f"In a fire {action} is at a point in time, which the fields given for its maximum do "
                    f"not reach: give {action} = {{ point_in_time = … }}."
                )

    # For the report

    def load_assumptions(self) -> list[str]:
        model, rule = self.named_model, self.combination
        cold = "The cold design combines" if self.in_fire else "The design combines"
        found = [f"{cold} the loads by {rule.name}, which was not checked against the standard's text."]
        if "snow" in self.carried and rule.on_snow:
            found.append(rule.on_snow)
        if self.in_fire:
            found.append(
                "β is conditional on the fire, with the variable loads at an arbitrary point in time."
            )
        elif self.TURKSTRA and self._several:
            found.append(
                "The variable loads combine by Turkstra's rule: each leads in turn with its "
                f"{self._years:g}-year maximum, and the least β counts."
            )
        else:
            found.append(f"A variable load is its {self._years:g}-year maximum.")
        used = model or (self.USUAL_LOADS if self._several or "live" not in self.STATISTICS else None)
        if used and used.unchecked:
            found.append(
                f"Of the load model {used.name}, not checked against the publication (†): {used.unchecked}."
            )
        if self._keeps_its_own("live"):
            found.append("The load model has no live load at a point in time, so the member keeps its own.")
        return found
