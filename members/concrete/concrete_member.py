"""What the reinforced concrete members declare alike."""

from typing import Any, ClassVar

from members.concrete.statistics import STRENGTHS
from members.core.record import parameter
from members.loading.models import SANTIAGO
from members.loading.reality import Loaded


def modulus_parameter() -> Any:
    """Declare `Es`."""
    return parameter(
        "Modulus of the steel; by default the code's", "MPa", default=None, above=0, usual=(150_000, 250_000)
    )


class ConcreteMember(Loaded):
    """A subclass declares `As` and `steel_ratio` among its own parameters."""

    ZERO_IF_LEFT_OUT = True
    USUAL_LOADS = SANTIAGO
    STRENGTHS: ClassVar = STRENGTHS

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        self.one_of("As", "steel_ratio")
