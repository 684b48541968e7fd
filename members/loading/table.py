"""The table `[loads]` of a study, which is `loads=` on a member."""

from collections.abc import Mapping
from typing import Any, Literal

from codes.combinations import ACTIONS, FOR_CONCRETE
from members.core.errors import InputError
from members.core.record import Record, parameter
from members.loading.models import MODELS
from members.probability.variable import DIMENSIONED, Override

ERROR_OF = {action: f"{action}_error" for action in ACTIONS}
ERRORS = (*ERROR_OF.values(), "load_error")

ModelName: Any = Literal[tuple(MODELS)]
CombinationName: Any = Literal[tuple(FOR_CONCRETE)]


def _over_the_model(what: str) -> Any:
    return parameter(f"Fields of {what}, over the model's", default=None)


class Loads(Record):
    """It knows no member, so it states each action relative to its nominal value."""

    model: ModelName | None = parameter("Statistics of the actions; by default the member's", default=None)
    combination: CombinationName | None = parameter("Rule; by default that of the code", default=None)
    dead: Override | None = _over_the_model("the dead load")
    live: Override | None = _over_the_model("the live load")
    wind: Override | None = _over_the_model("the wind")
    snow: Override | None = _over_the_model("the snow")
    dead_error: Override | None = _over_the_model("the dead load's error")
    live_error: Override | None = _over_the_model("the live load's error")
    wind_error: Override | None = _over_the_model("the wind's error")
    snow_error: Override | None = _over_the_model("the snow's error")
    load_error: Override | None = _over_the_model("the error of the load effect")

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        return super().read(with_errors_apart(given))

    def model_post_init(self, _: Any) -> None:
        for action in ACTIONS:
            key, fields = action, getattr(self, action)
            while fields:
                if sized := [name for name in DIMENSIONED if getattr(fields, name) is not None]:
                    fix = "Give bias and cov here, or move this field to [variables]."
                    raise InputError(
                        f"{key}.{sized[0]}", f"it has a unit, which differs between members. {fix}"
                    )
                key, fields = f"{key}.point_in_time", fields.point_in_time


def with_errors_apart(given: Mapping[str, Any]) -> dict[str, Any]:
    """`wind = { error = … }` is another way to write `wind_error = …`."""
    found = dict(given)
    for action, error in ERROR_OF.items():
        if isinstance(fields := given.get(action), Mapping) and "error" in fields:
            if error in given:
                raise InputError(error, f"{action}.error gives it too. Remove one.")
            found[action] = {key: value for key, value in fields.items() if key != "error"}
            found[error] = fields["error"]
    return found
