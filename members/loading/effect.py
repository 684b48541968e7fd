"""How the shared loads act on one kind of member."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from codes.combinations import FOR_CONCRETE, Combination
from members.loading.actions import Action
from members.loading.models import ELLINGWOOD, LoadModel
from members.records.symbols import Symbol
from reports.records.message import message

_MOMENTS = {
    "dead": message("Dead-load moment"),
    "live": message("Live-load moment"),
    "wind": message("Wind moment"),
    "snow": message("Snow moment"),
}


@dataclass(frozen=True, eq=False)
class LoadEffect:
    """The force or moment that each action causes in a member. Its design value has the `symbol` and the
    `meaning` in a calculation, and a study gives each action's share of it in the `unit`, with a sign.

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
    force: str = "N"
    """Its key in a table of effects, as in `wind = { N = -80, M = 150 }`."""
    others: tuple["LoadEffect", ...] = ()
    """The further forces that an action can have. Only their `force`, their names and their unit count."""

    @property
    def forces(self) -> dict[str, "LoadEffect"]:
        """All the forces by their keys. This one is the main force, and comes first."""
        return {each.force: each for each in (self, *self.others)}

    def key(self, action: str, force: str) -> str:
        """The key of one effect of an action: `wind` for the main force, and `wind.M` for another."""
        return action if force == self.force else f"{action}.{force}"

    def symbol_of(self, action: Action, force: str, symbol: str) -> Symbol:
        """The symbol and the name of one effect of an action that has this `symbol`."""
        is_moment = self.forces[force].unit == "kN·m" and action.name in _MOMENTS
        name = _MOMENTS[action.name] if is_moment else action.title
        if force == self.force:
            return Symbol(symbol, name)
        if not (is_moment and force == "M"):
            name = message("{load}, {force}", load=message(name), force=force)
        return Symbol(force.replace("_weak", "y") + "," + symbol, name)
