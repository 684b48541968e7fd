"""The fire that a member meets: a standard one, or that of its room, nominal and random.

The design side burns `delta_fire` times the characteristic fire load with every window broken. In reality
the fuel is random, and so is the share of the windows that stays shut.
"""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from codes import Array
from codes.checks.requirements import Caution
from codes.en import en1991_1_2
from codes.mechanics.fire_curves import StandardFire
from codes.steps import ITERATION, step
from codes.trace.terms import untraced
from members.core.errors import InputError
from members.core.member import Label, Sample, positive
from members.core.stack import solve
from members.fire.rating import FireRated
from members.probability.variable import Variable, constant
from reports.records.plot import Band, Curve, Plot

SEARCHED_LOADS = (1.0, 3000.0)
"""The qt, in MJ/m² of enclosure, among which the critical fire load is sought."""
_BAND_SAMPLES = 400


ROOM_STATISTICS = {
    "fire_load": Variable("gumbel", fractile=0.8, cov=0.30, unit="MJ/m²", source="EN 1991-1-2, table E.4"),
    "unbroken": Variable("lognormal", mean=0.2, std=0.2, truncate={"upper": 1.0}, source="JCSS model code"),
    "severity": constant(),
    "combustion_factor": constant(),
    "wall_inertia": constant(),
}
ROOM_VALUES = {
    "fire_load": Label("Characteristic fire load", "MJ/m²"),
    "peak_gas_temperature": Label("Peak of the gas", "°C"),
    "peak_time": Label("Time of that peak", "min"),
    "equivalent_time": Label("Equivalent time of standard fire", "min"),
}


class Exposed(FireRated):
    """A subclass has a `time`, and includes `ROOM_STATISTICS`, `fire_variables` and `fire_values`."""

    @abstractmethod
    def reserve_in(self, fire: Sample) -> Array:
        """Design resistance less design demand, at the worst of the fire of these variables."""

    @abstractmethod
    def course(self, x: Sample, minutes: Array) -> Array:
        """The temperature[minute, sample] that the chart shows of the member."""

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        if isinstance(self.fire_load, str) and isinstance(vars(self)["time"], str):
            raise InputError(
                "time", "it and fire_load cannot both be critical. Give one a number, or remove time."
            )

    def fire_of(self, x: Sample) -> Any:
        """The fire of a sample, or of `design_fire`."""
        if not self.natural:
            return StandardFire(self.fire, x.get("severity", 1.0))
        O, floor_ratio = self.enclosure
        if "unbroken" in x:
            O = np.clip(O * (1 - x["unbroken"]), *en1991_1_2.OPENING_FACTORS)
        qt = positive(x["combustion_factor"]) * positive(x["fire_load"]) * floor_ratio
        fire = en1991_1_2.parametric_fire(
            qt, O, positive(x["wall_inertia"]), en1991_1_2.LIMITING_TIME[self.growth]
        )
        return replace(fire, severity=x["severity"])

    def fire_data(self, x: Sample) -> list[Array]:
        """What a calculation gives of that fire, for a temperature that has no formula."""
        fire = self.fire_of(x)
        return [fire.gamma, fire.peak_time, fire.cooling] if self.natural else []

    # Design side

    def burning(self, fire_load: Array) -> dict[str, Array]:
        """The nominal room with this fire load."""
        room = {"combustion_factor": self.combustion_factor, "wall_inertia": self.wall_inertia}
        return {"fire_load": fire_load, "severity": 1.0} | room

    @property
    def design_fire(self) -> dict[str, Array]:
        return self.burning(self.factor["delta_fire"] * self.nominal_fire_load) if self.natural else {}

    @property
    def nominal_fire_load(self) -> Array:
        if isinstance(self.fire_load, str):
            load = untraced(self._greatest_fire_load / self.factor["delta_fire"])
            return step("qf,k", "Critical fire load", load, "MJ/m²", source=ITERATION)
        return self.given_fire_load

    @property
    def _searched(self) -> list[Array]:
        return [qt / (self.combustion_factor * self.enclosure[1]) for qt in SEARCHED_LOADS]

    @cached_property
    def _greatest_fire_load(self) -> Array:
        """The design fire load that the member just outlasts; an end of the search if it has none."""

        def reserve(member: Self, log_load: Array) -> Array:
            return member.reserve_in(member.burning(np.exp(log_load)))

        low, high = self._searched
        root = np.exp(solve(reserve, self, np.log(low), np.log(high)) - 1e-9)  # short of a jump, not on it
        return np.where(np.isnan(root), np.where(self.reserve_in(self.burning(low)) > 0, high, low), root)[()]

    @property
    def fire_values(self) -> dict[str, Array]:
        if not self.has_room:
            return {}
        values = {"fire_load": self.nominal_fire_load, "equivalent_time": self.equivalent_time}
        if self.natural:
            fire = self.fire_of(self.design_fire)
            values |= {"peak_gas_temperature": fire(fire.peak_time), "peak_time": fire.peak_time}
        return values

    def _input_cautions(self) -> Iterator[Caution]:
        yield from super()._input_cautions()
        if self.natural:
            yield from self._scope_cautions()
        elif isinstance(self.required_time, str):
            yield Caution(
                "Without the room's windows, annex F gives an equivalent time only under 100 m². Give "
                "window_area, window_height and room_height in place of opening_factor and floor_ratio.",
                (self.window_area is None) & np.greater_equal(self.Af, 100),
            )
        elif self.has_room:
            yield Caution(
                f'The room plays no part in the {self.fire} fire. Set fire = "parametric", or '
                'required_time = "equivalent".'
            )

    def _scope_cautions(self) -> Iterator[Caution]:
        (O, floor_ratio), annex = self.enclosure, en1991_1_2
        qt = self.combustion_factor * self.design_fire["fire_load"] * floor_ratio
        height = np.nan if self.room_height is None else self.room_height
        scope: list[tuple[str, Array, tuple[float, float]]] = [
            ("a floor area in m²", self.Af, (0, annex.MOST_AREA)),
            ("a room_height in m", height, (0, annex.MOST_HEIGHT)),
            ("an opening factor", O, annex.OPENING_FACTORS),
            ("a wall_inertia", self.wall_inertia, annex.WALL_INERTIAS),
            ("a design fire load in MJ/m² of enclosure", qt, annex.ENCLOSURE_LOADS),
        ]
        for name, value, (low, high) in scope:
            text = f"This room is outside the scope of the parametric fire: {name} from {low:g} to {high:g}."
            yield Caution(text, np.less(value, low) | np.greater(value, high))
        if self.roof_openings is not None:
            yield Caution(
                "The parametric fire is for rooms with no opening in the roof.", self.roof_openings > 0
            )
        if not isinstance(self.required_time, str | None):
            yield Caution(
                "required_time is for a standard fire, and plays no part here: the member has to outlast the "
                "parametric one. Remove it, or give time to stop the fire sooner."
            )
        if isinstance(self.fire_load, str):
            low, high = self._searched
            yield Caution(
                "The member fails its check in the least of fires, so it has no critical fire load; "
                f"{SEARCHED_LOADS[0]:g} MJ/m² of enclosure stands in for it.",
                self._greatest_fire_load == low,
            )
            yield Caution(
                f"The member outlasts {SEARCHED_LOADS[1]:g} MJ/m² of enclosure, which stands in for its "
                "critical fire load.",
                self._greatest_fire_load == high,
            )

    # Reality side

    @property
    def fire_variables(self) -> dict[str, Array]:
        return self.burning(self.nominal_fire_load) | {"unbroken": 0.0} if self.natural else {}

    # For the report

    def idle_parameters(self) -> tuple[str, ...]:
        if self.natural:
            return ()
        return ("growth",) if self.has_room else ("growth", "combustion_factor")

    def fire_assumptions(self) -> list[str]:
        if not self.natural:
            return []
        return [
            "The fire is the parametric one of EN 1991-1-2, annex A, fully developed and followed through "
            "its cooling. Its curve jumps where the control passes from the fuel to the ventilation.",
            "delta_fire acts on the design side alone. In a sample the unbroken windows reduce the opening "
            "factor, which is held from 0.02 to 0.20.",
        ]

    def heating_chart(self, name: str, design: Sample) -> list[Plot]:
        """The gas and the member, called `name`, for the variables of the `design` and for samples."""
        fire = self.fire_of(design)
        heating, cooling = np.linspace(0, 1, 21) ** 2, np.linspace(0, 1.25, 41)[1:]
        minutes: Array = np.append(
            heating * fire.peak_time, fire.peak_time + cooling * max(fire.cooling_time, 60)
        )

        def both(x: Sample) -> dict[str, Array]:
            return {"Gas": self.fire_of(x)(minutes[:, None]), name: self.course(x, minutes)}

        curves = [Curve(f"{key}, design fire", minutes, T[:, 0]) for key, T in both(design).items()]
        chart = Plot("Temperatures through the fire", "Time, min", "Temperature, °C", tuple(curves))
        try:
            joint = self.joint()
        except InputError:  # a code check needs no statistics
            return [chart]
        x = joint.physical(np.random.default_rng(0).standard_normal((joint.dimension, _BAND_SAMPLES)))
        edges = {key: np.percentile(T, (5, 95), axis=1) for key, T in both(x).items()}
        bands = [Band(f"{key}, 5 to 95 %", minutes, low, high) for key, (low, high) in edges.items()]
        note = f"At each time a band holds nine in ten of {_BAND_SAMPLES} samples."
        return [replace(chart, bands=tuple(bands), note=note)]
