"""The table `[loads]` of a study, which is `loads=` on a member."""

from collections.abc import Mapping
from typing import Any, Literal

from codes.combinations import FOR_CONCRETE
from members.input.errors import InputError
from members.input.parameters import Parameter, parameter
from members.loading.actions import actions, errors
from members.loading.models import MODELS
from members.probability.variable import DIMENSIONED, Override
from members.records.record import Record

ModelName: Any = Literal[tuple(MODELS)]
CombinationName: Any = Literal[tuple(FOR_CONCRETE)]


class Loads(Record):
    """A load model, a rule, and fields that replace the model's for any action or error.

    The table knows no member, so it states each action relative to its nominal value.
    """

    model: ModelName | None = parameter("Statistics of the actions; by default the member's", default=None)
    combination: CombinationName | None = parameter("Rule; by default that of the code", default=None)
    by_action: dict[str, Override]

    @classmethod
    def action_keys(cls) -> dict[str, Parameter]:
        return {name: Parameter(name, types=(Override,)) for name in (*actions(), *errors())}

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        return super().read(with_errors_apart(given))

    def model_post_init(self, _: Any) -> None:
        for action in actions():
            key, fields = action, self.by_action.get(action)
            while fields:
                if sized := [name for name in DIMENSIONED if getattr(fields, name) is not None]:
                    fix = "Give bias and cov here, or move this field to [variables]."
                    raise InputError(
                        f"{key}.{sized[0]}", f"it has a unit, which differs between members. {fix}"
                    )
                key, fields = f"{key}.point_in_time", fields.point_in_time


def with_errors_apart(given: Mapping[str, Any]) -> dict[str, Any]:
    """The same table, with `wind_error = …` in place of `wind = { error = … }`, and so on."""
    table = dict(given)
    for action in actions():
        if isinstance(fields := given.get(action), Mapping) and "error" in fields:
            if f"{action}_error" in given:
                raise InputError(f"{action}_error", f"{action}.error gives it too. Remove one.")
            table[action] = {key: value for key, value in fields.items() if key != "error"}
            table[f"{action}_error"] = fields["error"]
    return table
