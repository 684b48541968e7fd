"""The fire of one member under its code: the design fire, the real one, and the time that is required.

The design side burns `delta_fire` times the characteristic fire load, with every window broken. In reality
the fuel is random, and so is the share of the windows that stays shut.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol, Self

import numpy as np

from codes import Array
from codes.checks.fire import InFire
from codes.checks.requirements import Caution
from codes.combinations import Factors
from codes.en import en1991_1_2
from codes.nbr import nbr14432
from codes.steps import ITERATION, gives, step
from codes.trace.terms import untraced
from members.core.member import Sample
from members.fire.exposure import LONGEST_REQUIRED, Exposure
from members.input.errors import InputError
from members.probability.joint import Joint
from members.probability.variable import Variable, constant
from members.records.stack import solve
from members.records.symbols import Label
from reports.records.message import message
from reports.records.plot import Band, Curve, Plot

SEARCHED_LOADS = (1.0, 3000.0)
"""The qt, in MJ/m² of enclosure, among which the critical fire load is sought."""
_BAND_SAMPLES = 400
ROOM_STATISTICS = {
    "fire_load": Variable(
        "gumbel", fractile=0.8, cov=0.30, unit="MJ/m²", source=message("EN 1991-1-2, table E.4")
    ),
    "unbroken": Variable(
        "lognormal", mean=0.2, std=0.2, truncate={"upper": 1.0}, source=message("JCSS model code")
    ),
    "severity": constant(),
    "combustion_factor": constant(),
    "wall_inertia": constant(),
}
ROOM_VALUES = {
    "required_time": Label("Required fire resistance", "min"),
    "fire_load": Label("Characteristic fire load", "MJ/m²"),
    "peak_gas_temperature": Label("Peak of the gas", "°C"),
    "peak_time": Label("Time of that peak", "min"),
    "equivalent_time": Label("Equivalent time of standard fire", "min"),
}


class FireCheck(Protocol):
    def reserve_in(self, fire: Sample) -> Array:
        """The design resistance less the design demand, at the worst of the fire of these variables."""


@dataclass(frozen=True)
class DesignFire:
    """A member includes its `variables` among its own, with `ROOM_STATISTICS`, and its `values` too."""

    exposure: Exposure
    edition: InFire
    factor: Factors
    bare_steel: bool
    greatest_load: Array | None
    """The design fire load that the member just outlasts, where the study asks for the critical one."""

    @classmethod
    def of(
        cls, exposure: Exposure, edition: InFire, factor: Factors, check: FireCheck, bare_steel: bool = False
    ) -> Self:
        greatest = _greatest_fire_load(exposure, check) if exposure.critical_load else None
        return cls(exposure, edition, factor, bare_steel, greatest)

    @property
    def fire_load(self) -> Array:
        """The characteristic fire load of the room."""
        if self.greatest_load is None:
            return self.exposure.given_fire_load
        load = untraced(self.greatest_load / self.factor["delta_fire"])
        return step("qf,k", "Critical fire load", load, "MJ/m²", source=ITERATION)

    @property
    def design_values(self) -> dict[str, Array]:
        """The variables of a natural fire at their design values. A standard fire has none."""
        return (
            self.exposure.burning(self.factor["delta_fire"] * self.fire_load) if self.exposure.natural else {}
        )

    @property
    def variables(self) -> dict[str, Array]:
        """The nominal values of the variables of a natural fire."""
        return self.exposure.burning(self.fire_load) | {"unbroken": 0.0} if self.exposure.natural else {}

    @property
    def values(self) -> dict[str, Array]:
        if not self.exposure.room:
            return {}
        values = {"fire_load": self.fire_load, "equivalent_time": self.equivalent_time}
        if self.exposure.natural:
            fire = self.exposure.curve(self.design_values)
            values |= {"peak_gas_temperature": fire(fire.peak_time), "peak_time": fire.peak_time}
        return values

    # The required time

    @cached_property
    @gives("te", "Equivalent time of standard fire", "min")
    def equivalent_time(self) -> Array:
        return self.exposure.equivalent_time(
            self.edition, self.fire_load, self.factor["delta_fire"], self.bare_steel
        )

    @property
    def rating(self) -> Array | None:
        """The minutes of standard fire that are required, if any. A natural fire must be outlasted."""
        exposure = self.exposure
        if exposure.natural:
            return None
        if exposure.equivalent:
            return self.equivalent_time
        return exposure.tabulated_time if exposure.required_time is None else exposure.required_time

    @property
    def rating_clause(self) -> str:
        if self.exposure.equivalent:
            return self.edition.clause("equivalent time")
        required = self.exposure.required_time is not None
        return message("As the study requires") if required else nbr14432.REQUIRED_TIME_CLAUSE

    # For the report

    def cautions(self, live: Array) -> Iterator[Caution]:
        """Warnings for a member that carries this nominal `live` load."""
        exposure = self.exposure
        if exposure.group in ("office", "retail"):
            yield Caution(
                "psi_fire is 0.21, which is for dwellings and the like. For an office or a shop other "
                "programs take 0.28: set psi_fire = 0.28 in [factors].",
                np.isclose(self.factor["psi_fire"], 0.21) & (live > 0),
            )
        if self.rating is not None:
            text = message(
                "The equivalent time is past {minutes:g} minutes, where the standard fire's methods end. "
                'Set fire = "parametric".',
                minutes=LONGEST_REQUIRED,
            )
            yield Caution(text, self.rating > LONGEST_REQUIRED, not_checked=True)
        if exposure.natural:
            yield from self._scope_cautions()
            yield from self._critical_load_cautions()
        elif exposure.equivalent:
            yield Caution(
                "Without the room's windows, annex F gives an equivalent time only under 100 m². Give "
                "window_area, window_height and room_height in place of opening_factor and floor_ratio.",
                (exposure.compartment.window_area is None) & np.greater_equal(exposure.compartment.Af, 100),
                not_checked=True,
            )
        elif exposure.room:
            text = message(
                'The room plays no part in the {fire} fire. Set fire = "parametric", or required_time = '
                '"equivalent".',
                fire=exposure.fire,
            )
            yield Caution(text)

    def _scope_cautions(self) -> Iterator[Caution]:
        room, annex = self.exposure.compartment, en1991_1_2
        O, floor_ratio = room.enclosure
        qt = self.exposure.combustion_factor * self.design_values["fire_load"] * floor_ratio
        height = np.nan if room.room_height is None else room.room_height
        scope: list[tuple[str, Array, tuple[float, float]]] = [
            (message("a floor area in m²"), room.Af, (0, annex.MOST_AREA)),
            (message("a room_height in m"), height, (0, annex.MOST_HEIGHT)),
            (message("an opening factor"), O, annex.OPENING_FACTORS),
            (message("a wall_inertia"), room.wall_inertia, annex.WALL_INERTIAS),
            (message("a design fire load in MJ/m² of enclosure"), qt, annex.ENCLOSURE_LOADS),
        ]
        for name, value, (low, high) in scope:
            text = message(
                "This room is outside the scope of the parametric fire: {name} from {low:g} to {high:g}.",
                name=name, low=low, high=high,
            )  # fmt: skip
            yield Caution(text, np.less(value, low) | np.greater(value, high), not_checked=True)
        if room.roof_openings is not None:
            yield Caution(
                "The parametric fire is for rooms with no opening in the roof.",
                room.roof_openings > 0,
                not_checked=True,
            )

    def _critical_load_cautions(self) -> Iterator[Caution]:
        if self.greatest_load is None:
            return
        low, high = _searched(self.exposure)
        text = message(
            "The member fails its check in the least of fires, so it has no critical fire load; "
            "{load:g} MJ/m² of enclosure stands in for it.",
            load=SEARCHED_LOADS[0],
        )
        yield Caution(text, self.greatest_load == low)
        text = message(
            "The member outlasts {load:g} MJ/m² of enclosure, which stands in for its critical fire load.",
            load=SEARCHED_LOADS[1],
        )
        yield Caution(text, self.greatest_load == high)

    def assumptions(self) -> list[str]:
        if not self.exposure.natural:
            return []
        return [
            message(
                "The fire is the parametric one of EN 1991-1-2, annex A, fully developed and followed "
                "through its cooling. Its curve jumps where the control passes from the fuel to the "
                "ventilation."
            ),
            message(
                "delta_fire acts on the design side alone. In a sample the unbroken windows reduce the "
                "opening factor, which is held from 0.02 to 0.20."
            ),
        ]


def heating_chart(
    exposure: Exposure,
    name: str,
    design: Sample,
    course: Callable[[Sample, Array], Array],
    joint: Callable[[], Joint],
) -> Plot:
    """The gas and a member called `name` in a natural fire, for the `design` values and for samples.

    `course(x, minutes)` gives the member's temperature[minute, sample].
    """
    fire = exposure.curve(design)
    heating, cooling = np.linspace(0, 1, 21) ** 2, np.linspace(0, 1.25, 41)[1:]
    minutes: Array = np.append(
        heating * fire.peak_time, fire.peak_time + cooling * max(fire.cooling_time, 60)
    )

    def both(x: Sample) -> dict[str, Array]:
        return {message("Gas"): exposure.curve(x)(minutes[:, None]), name: course(x, minutes)}

    curves = [
        Curve(message("{name}, design fire", name=key), minutes, T[:, 0]) for key, T in both(design).items()
    ]
    titles = message("Temperatures through the fire"), message("Time, min"), message("Temperature, °C")
    chart = Plot(*titles, tuple(curves))
    try:
        variables = joint()
    except InputError:  # a code check needs no statistics
        return chart
    x = variables.physical(np.random.default_rng(0).standard_normal((variables.dimension, _BAND_SAMPLES)))
    edges = {key: np.percentile(T, (5, 95), axis=1) for key, T in both(x).items()}
    bands = [
        Band(message("{name}, 5 to 95 %", name=key), minutes, low, high) for key, (low, high) in edges.items()
    ]
    note = message("At each time a band holds nine in ten of {count} samples.", count=_BAND_SAMPLES)
    return replace(chart, bands=tuple(bands), note=note)


def _searched(exposure: Exposure) -> list[Array]:
    """The ends of the search, as fire loads on the floor."""
    return [qt / (exposure.combustion_factor * exposure.compartment.enclosure[1]) for qt in SEARCHED_LOADS]


def _greatest_fire_load(exposure: Exposure, check: FireCheck) -> Array:
    """The design fire load that a member just outlasts, or an end of the search if it has none."""

    def reserve(cases: tuple[Exposure, FireCheck], log_load: Array) -> Array:
        return cases[1].reserve_in(cases[0].burning(np.exp(log_load)))

    low, high = _searched(exposure)
    root = np.exp(
        solve(reserve, (exposure, check), np.log(low), np.log(high)) - 1e-9
    )  # short of a jump, not on it
    return np.where(np.isnan(root), np.where(check.reserve_in(exposure.burning(low)) > 0, high, low), root)[
        ()
    ]
