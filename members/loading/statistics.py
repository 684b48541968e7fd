"""The statistics of the actions on one member.

They come from the member or from a load model, then from `[loads]`, then from `[variables]`, and each
replaces the last. Several variable actions combine by Turkstra's rule: each leads in turn with its maximum
over the period of β, while the others are at a point in time. In a fire all of them are at a point in time.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from codes import Array
from codes.checks.requirements import Caution
from codes.combinations import Situation
from members.input.errors import InputError
from members.loading.actions import actions
from members.loading.effect import LoadEffect
from members.loading.models import MODELS, STATED_YEARS, LoadModel
from members.loading.table import Loads
from members.probability.variable import Variable, constant
from reports.records.message import message


@dataclass(frozen=True)
class LoadStatistics:
    effect: LoadEffect
    situation: Situation
    table: Loads | None
    names: Mapping[str, str]
    """The name in the results of each action that the member carries."""
    acting: Mapping[str, Array]
    """For each of those actions, whether it is above zero."""
    own: Collection[str]
    """The variables that the member has statistics for."""
    stated: Mapping[str, Collection[str]]
    """For each variable, the fields that the study sets itself."""
    years: Array
    """The period of β."""

    @property
    def named_model(self) -> LoadModel | None:
        """The model that `[loads]` names."""
        return MODELS[self.table.model] if self.table and self.table.model else None

    @property
    def model(self) -> LoadModel:
        return self.named_model or self.effect.model

    @property
    def in_fire(self) -> bool:
        return self.situation is Situation.FIRE

    @cached_property
    def errors(self) -> list[str]:
        """The errors that the named model has, or else the member, and those that the study adds."""
        known = self.named_model.variables if self.named_model else self.own
        errors = [f"{name}_error" for name in self.names if not self._keeps_default(name)]
        possible = [*(f"{name}_error" for name in self.names), "load_error"]
        return [
            name
            for name in possible
            if self.stated.get(name) or (name in known and name in (*errors, "load_error"))
        ]

    def placed(self, action: str) -> bool:
        """Whether the study says itself where the action lies beside its nominal value."""
        return any(field in self.stated.get(action, ()) for field in ("mean", "bias", "fractile"))

    def defaults(self, member: Mapping[str, Variable]) -> dict[str, Variable]:
        """The `member`'s default statistics, with those of its loads as they stand before `[variables]`."""
        defaults = {name: variable for name, variable in member.items() if name not in actions()}
        for error in self.errors:
            source = self.named_model.variables if self.named_model else member
            defaults[error] = self._under_table(error, source.get(error, constant()))
        for action, name in self.names.items():
            defaults[name] = replace(self._default(action, member.get(action)), unit=self.effect.unit)
        return defaults

    def in_situation(self, statistics: Mapping[str, Variable]) -> dict[str, Variable]:
        """The `statistics`, in which each variable action has what the situation and the period ask of it."""
        found = dict(statistics)
        for action in self._variable:
            if (name := self.names[action]) in found:
                found[name] = self._in_period(action, found[name])
        if self.named_model:
            self.refuse_unknown()
        return found

    def refuse_unknown(self) -> None:
        """Refuse an action that acts and has no statistics."""
        for action, acts in self.acting.items():
            if self._of_model(action) is None and not self.stated.get(action) and np.any(acts):
                others = " or ".join(f'"{name}"' for name, each in MODELS.items() if action in each.variables)
                choose = f"choose the model {others}, or " if others else ""
                fix = f"In [loads], {choose}give {action} a distribution, bias and cov."
                raise InputError("loads.model", f"{self.model.name} has no {action}. {fix}")

    @property
    def _variable(self) -> list[str]:
        return [name for name in self.names if actions()[name].kind == "variable"]

    @property
    def _take_turns(self) -> bool:
        return self.situation is Situation.PERSISTENT and len(self._variable) > 1

    def _of_model(self, action: str) -> Variable | None:
        return self.model.variables.get(action, actions()[action].statistics)

    def _keeps_default(self, action: str) -> bool:
        """Whether the member keeps its default live load under a named model. It does in a fire, if the
        model has no value at a point in time."""
        model = self.named_model
        if not (model and self.in_fire and action == "live" and action in self.own):
            return False
        return not model.variables[action].point_in_time

    def _default(self, action: str, own: Variable | None) -> Variable:
        usual = self._of_model(action)
        if own and (not self.named_model or self._keeps_default(action)):
            if usual and not self.in_fire:  # a load that never accompanies another needs no companion
                own = replace(
                    own, years=usual.years, point_in_time=usual.point_in_time if self._take_turns else None
                )
            return self._under_table(action, own)
        if usual is None:
            varies = action in self._variable
            usual = (
                Variable(years=STATED_YEARS if varies else None)
                if self.stated.get(action)
                else Variable("constant")
            )
        if self.situation is Situation.SERVICE:
            usual = replace(usual, point_in_time=None)
        variable = self._under_table(action, usual)
        return (variable.point_in_time or variable) if self.in_fire else variable

    def _under_table(self, name: str, variable: Variable) -> Variable:
        override = self.table.by_action.get(name) if self.table else None
        return variable if override is None else variable.overridden(override)

    def _in_period(self, action: str, variable: Variable) -> Variable:
        """Give a load's maximum its companion. Refuse a period shorter than the load's renewal time."""
        if variable.years is None:
            return variable
        shortest = np.minimum(actions()[action].renewal, variable.years)
        over_a_renewal = replace(variable, over=shortest, point_in_time=None)
        if self.in_fire:
            return over_a_renewal
        if self._take_turns or (self.named_model and self.situation is Situation.PERSISTENT):
            variable = replace(variable, point_in_time=variable.point_in_time or over_a_renewal)
        if np.any(self.years < shortest):
            if not np.any(self.acting[action]):
                return replace(variable, over=None)
            years = float(np.max(shortest))
            raise InputError(
                "years",
                f"the {action} load is renewed only every {years:g} {'year' if years == 1 else 'years'}, "
                "which is the shortest period that its maximum can be converted to. Lengthen the period and "
                f"convert the target to it, or give {action} statistics with years of their own.",
            )
        return variable

    # For the report

    def cautions(self) -> Iterator[Caution]:
        for action in self._variable:
            word, usual = actions()[action].word, self.model.variables.get(action)
            borrowed = "live" in self.own and action not in self.own and usual
            if borrowed and not (self.named_model or self.stated.get(action)):
                text = message(
                    "This member has no {action} statistics of its own, so those of {model} are used. "
                    "Choose a model in [loads].",
                    action=word, model=self.model.name,
                )  # fmt: skip
                yield Caution(text, self.acting[action])
            given = self.table.by_action.get(action) if self.table and self.named_model else None
            if self.in_fire and given and not given.point_in_time and usual and usual.point_in_time:
                text = message(
                    "In a fire {action} is at a point in time, which the fields given for its maximum do not "
                    "reach: give {key} = {{ point_in_time = … }}.",
                    action=word, key=action,
                )  # fmt: skip
                yield Caution(text)

    def assumptions(self) -> list[str]:
        if self.in_fire:
            period = message(
                "β is conditional on the fire, with the variable loads at an arbitrary point in time."
            )
        elif self._take_turns:
            period = message(
                "The variable loads combine by Turkstra's rule: each leads in turn with its {years:g}-year "
                "maximum, and the least β counts.",
                years=float(self.years),
            )
        else:
            period = message("A variable load is its {years:g}-year maximum.", years=float(self.years))
        sentences: list[str] = [period]
        if self.model.unchecked and (self.named_model or len(self._variable) > 1 or "live" not in self.own):
            text = message(
                "Of the load model {model}, not checked against the publication (†): {unchecked}.",
                model=self.model.name, unchecked=self.model.unchecked,
            )  # fmt: skip
            sentences.append(text)
        if self._keeps_default("live"):
            sentences.append(
                message("The load model has no live load at a point in time, so the member keeps its own.")
            )
        return sentences
