"""How the shared loads act on one kind of member."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from codes.combinations import FOR_CONCRETE, Combination
from members.loading.models import ELLINGWOOD, LoadModel


@dataclass(frozen=True, eq=False)
class LoadEffect:
    """The force or moment that each action causes in a member. Its design value has the `symbol` and the
    `meaning` in a calculation, and a study gives each action's share of it in the `unit`.

    >>> EFFECT = LoadEffect("NEd", "Design force", "kN", usual=(1, 100_000))
    """

    symbol: str
    meaning: str
    unit: str
    usual: tuple[float, float] | None = None
    """A load outside this range gives a warning, since its unit may be wrong."""
    model: LoadModel = ELLINGWOOD
    """The statistics of each action that neither the study nor the member's `STATISTICS` gives."""
    combinations: Mapping[str, Combination] = field(default_factory=lambda: FOR_CONCRETE)
    """The rules that a study can name, with the factors that they have for the member's material."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    """Other keys for actions, such as Mq for live."""
    needs_two_loads: bool = False
    """Whether a dead load and a variable load must both be given. Otherwise a missing load is zero."""
    if_negative: str = ""
    """What to tell a user who gives a negative load, where there is more to say than its range."""
