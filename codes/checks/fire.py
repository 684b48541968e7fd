"""Members in fire."""

from abc import abstractmethod
from collections.abc import Collection, Mapping, Sequence
from copy import copy
from typing import ClassVar, NamedTuple, Self

from codes import Array
from codes.checks.beam_column import SteelBeamColumn
from codes.checks.bending import ConcreteBending
from codes.checks.compression import Column, SteelCompression
from codes.checks.edition import Edition
from codes.combinations import Factors, Situation
from codes.mechanics.beam_table import BeamTable
from codes.mechanics.tabulated import Tabulated
from reports.records.message import message


def fire_loads(dead: float, live: float, snow: float = 0.0, relieving: float = 1.0) -> dict[str, float]:
    """The factors of `combinations.in_fire`. No wind† is taken to blow during a fire."""
    return {
        "gamma_g_fire": dead,
        "psi_fire": live,
        "psi_fire_wind": 0.0,
        "psi_fire_snow": snow,
        "gamma_g_inf": relieving,
    }


class Compartment(NamedTuple):
    """A room, as the formulas of equivalent time need it. A value that the study does not give is NaN."""

    fire_load: Array
    """qf,k."""
    design_fire_load: Array
    """qf,d = m·δ·qf,k."""
    wf: Array
    O: Array
    area: Array
    storey_height: Array
    """In m above the ground, or below it."""
    risk: str
    """The danger of a fire starting, from "low" to "very high"."""
    measures: Collection[str]


class InFire(Edition):
    """A fire code, which leaves the member's design at room temperature to a `cold` one."""

    cold: ClassVar[Edition]
    cold_check: ClassVar[type[Edition]]
    clauses: ClassVar[Mapping[str, str]] = {"equivalent time": message("with annex F of EN 1991-1-2")}

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "cold" in vars(cls) and "combination" not in vars(cls):
            cls.combination = cls.cold.combination

    def factors_for(self, check: type[Edition]) -> dict[str, float]:
        """Those of the cold design and of the fire, with δ on the fire load."""
        cold = self.cold.factors_for(check if isinstance(self.cold, check) else self.cold_check)
        return {"delta_fire": 1.0} | cold | super().factors_for(check)

    def pairs_with(self, cold: Edition) -> bool:
        """Whether that edition can design this one's members at room temperature."""
        return isinstance(cold, self.cold_check) and not isinstance(cold, InFire)

    def with_cold(self, cold: Edition) -> Self:
        """This edition, for a member that another one has designed at room temperature."""
        paired = copy(self)
        vars(paired).update(cold=cold, combination=cold.combination)
        return paired

    def equivalent_time(self, room: Compartment, bare_steel: bool, tabulated: Array) -> Array:
        """The minutes of standard fire that stand for the room's own, where a table asks for `tabulated`.

        By default this is te,d of EN 1991-1-2 (F.1, table F.1).
        """
        kb = 0.07
        kc = 13.7 * room.O if bare_steel else 1.0
        return room.design_fire_load * kb * room.wf * kc


class SteelInFire(InFire, SteelCompression):
    cold: ClassVar[SteelCompression]
    cold_check = SteelCompression
    situations: ClassVar = {"compression": Situation.FIRE}
    on_wind: ClassVar[str] = ""
    """A warning for a member that carries wind, while `psi_fire_wind` is zero."""

    @abstractmethod
    def protected_rise(self, conducted: Array, xi: Array, gas_rise: Array) -> Array:
        """Rise of protected steel in one step.

        `conducted` is the rise behind a protection that stores no heat, and ξ the heat that the
        protection stores over the heat that the steel does.
        """

    def compression_factor(self, factor: Factors) -> Array:
        return 1 / factor["gamma_m_fire"]


class BeamColumnInFire(SteelInFire, SteelBeamColumn):
    """A fire code that covers bending too, alone and with a force."""

    cold: ClassVar[SteelBeamColumn]
    situations: ClassVar = {"bending": Situation.FIRE}

    @abstractmethod
    def yield_left(self, temperature: Array) -> Array:
        """ky, the share of the yield strength that is left."""

    def tension_resistance(self, column: Column) -> Array:
        return self.yield_left(column.temperature) * super().tension_resistance(column)

    def bending_factor(self, factor: Factors) -> Array:
        return 1 / factor["gamma_m_fire"]


class HotBars(NamedTuple):
    """What is left of a bar's strength and modulus, against its temperature."""

    tension: Tabulated
    compression: Tabulated
    modulus: Tabulated


class ConcreteInFire(InFire):
    subject = "fire"
    cold: ClassVar[ConcreteBending]
    cold_check = ConcreteBending
    situations: ClassVar = {"fire": Situation.FIRE}
    bars: ClassVar[Mapping[str, HotBars]]
    """Of "hot rolled" and of "cold worked" steel."""
    beams: ClassVar[BeamTable]
    full_strength_strain: ClassVar[float] = 0.0
    """Bars in tension that are strained less than this have only their strength in compression."""
    caveat: ClassVar[str] = ""
    """What a report should say of the edition itself."""

    def pairs_with(self, cold: Edition) -> bool:
        """The cold beam is bent bar by bar on design strengths, so a code that factors the moment cannot."""
        return super().pairs_with(cold) and "gamma_s" in cold.factors_for(self.cold_check)

    @abstractmethod
    def mean_axis_distance(self, to_side: Sequence[Array], to_soffit: Sequence[Array]) -> Array:
        """What the table of `beams` takes as the axis distance of equal bars."""
