"""What a study says about a concrete beam in fire, and the geometry that follows from it alone."""

import re
from dataclasses import replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from codes import Array
from codes.en.en1992_1_2 import Aggregate, ConductivityLimit
from codes.steps import gives
from members.concrete.cage import Cage
from members.concrete.concrete_member import modulus_parameter
from members.core.coded import Code, reality_parameter
from members.core.errors import InputError, folded
from members.core.record import parameter
from members.fire.exposure import Exposed
from members.loading.design import load

MOST_BARS = 30
MOST_MINUTES = 360.0
FITS = ("diffusivity_ratio", "failure_time", "rated_time")


class FireBeamInput(Exposed):
    """The parameters of `RcFireBeam`, with their ranges."""

    reality: Code | None = reality_parameter()
    span: float = parameter("Span", "mm", above=0, usual=(500, 30_000))
    supports: Literal["simple", "end span", "inner span"] = parameter("Continuity", default="simple")
    b: float = parameter("Width", "mm", above=0, usual=(60, 3000))
    h: float = parameter("Height", "mm", above=0, usual=(100, 3000))
    cover: float = parameter("Cover to the stirrup", "mm", above=0, usual=(8, 120))
    stirrup: float = parameter("Diameter of the stirrup", "mm", default=5.0, least=0, usual=(3, 25))
    layers: tuple[int, ...] = parameter("Tension bars in each of up to three layers, the lowest first")
    bar: float = parameter("Diameter of a tension bar", "mm", above=0, usual=(4, 50))
    layer_gap: float = parameter("Clear gap between layers", "mm", default=20.0, least=0, usual=(8, 200))
    top_bars: int = parameter("Number of top bars", default=0, least=0, most=MOST_BARS)
    top_bar: float | None = parameter("Diameter of a top bar", "mm", default=None, above=0, usual=(4, 50))
    support_bars: tuple[int, ...] | None = parameter(
        "Top bars over a continuous support, in up to three layers, the highest first", default=None
    )
    support_bar: float | None = parameter(
        "Diameter of those; by default that of a tension bar", "mm", default=None, above=0, usual=(4, 50)
    )
    effective_depth: float | None = parameter(
        "Depth at which all tension steel acts; by default each bar's own",
        "mm",
        default=None,
        above=0,
        usual=(60, 3000),
    )
    fck: float = parameter("Characteristic concrete strength", "MPa", above=0, most=90, usual=(20, 90))
    aggregate: Aggregate = parameter("Aggregate", default="siliceous")
    steel: Literal["CA-50", "CA-60"] = parameter("Hot rolled (CA-50) or cold worked (CA-60)", default="CA-50")
    fyk: float | None = parameter(
        "Characteristic yield strength; by default 500 or 600", "MPa", default=None, above=0, usual=(200, 700)
    )
    Es: float | None = modulus_parameter()
    dead: float | None = load("dead", "kN/m", (0.1, 1000))
    live: float | None = load("live", "kN/m", (0.1, 1000))
    wind: float | None = load("wind", "kN/m", (0.1, 1000))
    snow: float | None = load("snow", "kN/m", (0.1, 1000))
    floor_area: float | None = parameter(
        "Loaded area; above 200 m² the live load varies less", "mm²", default=None, above=0, usual=(1e6, 1e11)
    )
    time: float | Literal["critical"] | None = parameter(
        "Time in the fire", "min", default=None, least=0, most=MOST_MINUTES
    )
    faces: int = parameter("Heated: 1 one side, 2 both sides, 3 and the soffit", default=3, least=1, most=3)
    heating: Literal["Wickström", "conduction"] | None = parameter(
        "Temperatures of the concrete; by default Wickström's in a standard fire", default=None
    )
    conductivity: ConductivityLimit = parameter("Limit of the conductivity of concrete", default="lower")
    moisture: float = parameter("Moisture of the concrete, by weight", "%", default=1.5, least=0, most=3)
    density: float = parameter(
        "Density of the concrete", "kg/m³", default=2300.0, least=1000, most=6000, usual=(2000, 2800)
    )
    diffusivity_ratio: float | None = parameter(
        "Diffusivity over 0.417e-6 m²/s, or conductivity over the code's; by default 1",
        default=None,
        above=0,
        usual=(0.3, 4),
    )
    failure_time: float | None = parameter(
        "Fit the diffusivity so that the beam fails at this time",
        "min",
        default=None,
        above=0,
        most=MOST_MINUTES,
    )
    rated_time: float | None = parameter(
        "Fit the diffusivity to this tabulated rating", "min", default=None, above=0, most=MOST_MINUTES
    )
    steel_reduction: Literal["table", "Eamon-Jensen"] = parameter("Strength of hot steel", default="table")
    section_method: Literal["isotherm", "zones"] = parameter("Reduction of the concrete", default="isotherm")
    strips: int = parameter("Strips of the zone method", default=5, least=3, most=50)
    tabular_check: bool = parameter("Whether the code's table is among the checks", default=True)

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        if "layers" in given:
            given = given | {"layers": _read_layers("layers", given["layers"])}
        if given.get("support_bars") is not None:
            given = given | {"support_bars": _read_layers("support_bars", given["support_bars"])}
        if isinstance(name := given.get("steel_reduction"), str):
            given = given | {"steel_reduction": "table" if folded(name) == "code" else name.replace("–", "-")}
        return super().read(given)

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        if any(getattr(self, name) is not None for name in FITS):
            self.one_of(*FITS)
        if self.top_bars and self.top_bar is None:
            raise InputError("top_bar", "this key is missing. Give the diameter of the top bars.")
        if self.effective_depth is not None and self.effective_depth >= self.h:
            raise InputError("effective_depth", "it lies outside the section. Make it less than h.")
        if self.natural and self.heating == "Wickström":
            raise InputError(
                "heating", "Wickström's formulas know no cooling. Remove it, or use a standard fire."
            )
        if self.natural and (self.failure_time or self.rated_time):
            key = "failure_time" if self.failure_time else "rated_time"
            raise InputError(
                key, "the fit is to a standard fire. Make it there, and give its diffusivity_ratio."
            )
        if self.continuous and self.support_bars is None:
            raise InputError(
                "support_bars", "this key is missing. Give the number of top bars over the support."
            )
        # A cage that is merely crowded by its cover gets a warning, so that it does not stop a whole sweep.
        for cage in self.cages:
            for name, has, core in zip("bh", (self.b, self.h), cage.least_size(), strict=True):
                if max(core, 2 * self.cover) > has:
                    problem = (
                        f"bars, stirrup and cover need {core + 2 * self.cover:g} mm, and there are {has:g}."
                    )
                    raise InputError(name, f"{problem} Enlarge it, or use less cover or fewer bars.")

    @property
    def conducts(self) -> bool:
        return self.natural or self.heating == "conduction"

    @property
    def continuous(self) -> bool:
        return self.supports != "simple"

    def shared_work(self) -> tuple[Array, ...] | None:
        """Each section has fields of its own to solve."""
        return (self.b, self.h, self.moisture, self.density) if self.conducts else None

    def idle_parameters(self) -> tuple[str, ...]:
        thermal = () if self.conducts else ("conductivity", "moisture", "density")
        return (*super().idle_parameters(), *thermal)

    @cached_property
    def cages(self) -> tuple[Cage, ...]:
        """That of the span, then any over the support, whose bars in compression are not counted."""
        if not self.continuous:
            return (self.cage,)
        bar = self.bar if self.support_bar is None else self.support_bar
        cage = replace(self.cage, layers=self.support_bars or (), bar=bar, top_bars=0, hogging=True)
        return self.cage, replace(cage, depths=tuple(y for _, _, y in cage.rows()))

    @cached_property
    def cage(self) -> Cage:
        cage = Cage(
            self.b, self.h, self.cover, self.stirrup,
            self.layers, self.bar, self.layer_gap, self.top_bars, self.top_bar, depths=(),
        )  # fmt: skip
        depths = [self.h - y for _, _, y in cage.rows()]
        if self.effective_depth is not None:
            depths[: len(self.layers)] = [self.effective_depth] * len(self.layers)
        return replace(cage, depths=tuple(depths))

    @cached_property
    @gives("d", "Effective depth", "mm")
    def d(self) -> Array:
        return self.cage.tension_depth

    @cached_property
    def steel_area(self) -> Array:
        return sum(bar.area for bar in self.cage.tension_bars())


def _read_layers(key: str, value: Any) -> tuple[int, ...]:
    """Counts from a list, a single number, or a table's cell such as "3+2" or "[3, 2]"."""
    if isinstance(value, str):
        words = re.split(r"[\s,;+]+", value.strip("[]() "))
    else:
        words = list(map(str, value if isinstance(value, list | tuple | np.ndarray) else [value]))
    counts = [int(found[1]) if (found := re.fullmatch(r"(\d{1,6})(\.0)?", word)) else -1 for word in words]
    while counts and counts[-1] == 0:
        counts.pop()
    if not 1 <= len(counts) <= 3 or not all(1 <= count <= MOST_BARS for count in counts):
        fix = f"Give one to three layers of 1 to {MOST_BARS} bars each, such as [3, 2]."
        raise InputError(key, f"{value!r:.80} cannot be used. {fix}")
    return tuple(counts)
