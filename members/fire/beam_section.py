"""The section and the material of a concrete beam in fire, as a study gives them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from codes import Array
from codes.en.en1992_1_2 import Aggregate
from codes.steps import gives
from members.concrete.cage import Cage
from members.concrete.parts import modulus_parameter
from members.input.errors import InputError, Refusal, folded
from members.input.parameters import parameter
from members.records.record import Record
from members.records.symbols import Names, Symbol
from reports.records.message import message

MOST_BARS = 30
SECTION_NAMES: Names = {
    "supports": Symbol("", "Supports"),
    "layers": Symbol("", "Bars by layer"),
    "layer_gap": Symbol("av", "Gap between layers"),
    "top_bars": Symbol("ntop", "Number of top bars"),
    "top_bar": Symbol("Øtop", "Top bar diameter"),
    "support_bars": Symbol("", "Support bars by layer"),
    "support_bar": Symbol("Øsup", "Support bar diameter"),
    "steel": Symbol("", "Grade of steel"),
    "steel_reduction": Symbol("", "Steel reduction"),
}
_WORDS = message("simple"), message("end span"), message("inner span"), message("table")
"""The options below, marked for translation."""
_NEEDS_CONTINUITY = message("It needs supports of an end span or an inner span.")


class BarSection(Record):
    """A rectangle with each of its bars, in the span and over any continuous support."""

    supports: Literal["simple", "end span", "inner span"] = parameter("Continuity", default="simple")
    b: float = parameter("Width", "mm", above=0, usual=(60, 3000))
    h: float = parameter("Height", "mm", above=0, usual=(100, 3000))
    cover: float = parameter("Cover to the stirrup", "mm", above=0, usual=(8, 120))
    stirrup: float = parameter("Diameter of the stirrup", "mm", default=5.0, least=0, usual=(3, 25))
    layers: tuple[int, ...] = parameter("Tension bars in each of up to three layers, the lowest first")
    bar: float = parameter("Diameter of a tension bar", "mm", above=0, usual=(4, 50))
    layer_gap: float = parameter(
        "Clear gap between layers",
        "mm",
        default=20.0,
        least=0,
        usual=(8, 200),
        if_unused=message("It needs more than one entry in layers."),
    )
    top_bars: int = parameter("Number of top bars", default=0, least=0, most=MOST_BARS)
    top_bar: float | None = parameter(
        "Diameter of a top bar",
        "mm",
        default=None,
        above=0,
        usual=(4, 50),
        if_unused=message("It needs top_bars."),
    )
    support_bars: tuple[int, ...] | None = parameter(
        "Top bars over a continuous support, in up to three layers, the highest first",
        default=None,
        if_unused=_NEEDS_CONTINUITY,
    )
    support_bar: float | None = parameter(
        "Diameter of those; by default that of a tension bar",
        "mm",
        default=None,
        above=0,
        usual=(4, 50),
        if_unused=_NEEDS_CONTINUITY,
    )
    effective_depth: float | None = parameter(
        "Depth at which all tension steel acts; by default each bar's own",
        "mm",
        default=None,
        above=0,
        usual=(60, 3000),
    )

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        if "layers" in given:
            given = given | {"layers": _read_layers("layers", given["layers"])}
        if given.get("support_bars") is not None:
            given = given | {"support_bars": _read_layers("support_bars", given["support_bars"])}
        return super().read(given)

    def refusals(self) -> Iterator[Refusal]:
        problem = "this key is missing. Give the diameter of the top bars."
        yield Refusal("top_bar", problem, self.top_bars > 0 and self.top_bar is None)
        if self.effective_depth is not None:
            problem = "it lies outside the section. Make it less than h."
            yield Refusal("effective_depth", problem, self.effective_depth >= self.h)
        problem = "this key is missing. Give the number of top bars over the support."
        yield Refusal("support_bars", problem, self.continuous and self.support_bars is None)
        # A cage that is merely crowded by its cover gets a warning, so that it does not stop a whole sweep.
        problem = (
            "bars, stirrup and cover need {need:g} mm, and there are {size:g}. "
            "Enlarge it, or use less cover or fewer bars."
        )
        for cage in self.cages:
            for key, size, core in zip("bh", (self.b, self.h), cage.least_size(), strict=True):
                values = {"need": core + 2 * self.cover, "size": size}
                yield Refusal(key, problem, np.maximum(core, 2 * self.cover) > size, values)

    @property
    def continuous(self) -> bool:
        return self.supports != "simple"

    @property
    def crowded(self) -> Array:
        """Whether the bars, the stirrup and the cover on both sides need more room than there is."""
        crowded = False
        for width, height in (cage.least_size() for cage in self.cages):
            crowded = crowded | (2 * self.cover > np.minimum(self.b - width, self.h - height))
        return crowded

    @cached_property
    def cages(self) -> tuple[Cage, ...]:
        """The cage of the span, then any over the support. Its bars in compression are not counted."""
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


class HotConcrete(Record):
    """The concrete and the steel, with what decides how much strength each loses in a fire."""

    fck: float = parameter("Characteristic concrete strength", "MPa", above=0, most=90, usual=(20, 90))
    aggregate: Aggregate = parameter(
        "Aggregate",
        default="siliceous",
        if_unused=message('It needs section_method = "zones", or a rated_time.'),
    )
    steel: Literal["CA-50", "CA-60"] = parameter("Hot rolled (CA-50) or cold worked (CA-60)", default="CA-50")
    fyk: float | None = parameter(
        "Characteristic yield strength; by default 500 or 600", "MPa", default=None, above=0, usual=(200, 700)
    )
    Es: float | None = modulus_parameter()
    steel_reduction: Literal["table", "Eamon-Jensen"] = parameter("Strength of hot steel", default="table")

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        if isinstance(name := given.get("steel_reduction"), str):
            given = given | {"steel_reduction": "table" if folded(name) == "code" else name.replace("–", "-")}
        return super().read(given)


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
