"""Every edition: ours, and those that other packages register under `calibeta.codes`."""

import warnings
from collections.abc import Mapping
from functools import cache
from importlib.metadata import entry_points
from typing import Any

from codes.aci.aci318 import ACI318_05, ACI318_14, ACI318_19
from codes.aci.aci440 import ACI440_1R_06, ACI440_1R_15, ACI440_11_22
from codes.aisc.aisc360 import AISC360_05, AISC360_22, AISC360_22_Fire
from codes.checks.edition import Edition
from codes.en.en1992_1_1 import EN1992_1_1_2004, EN1992_1_1_2023
from codes.en.en1992_1_2 import EN1992_1_2_2004
from codes.en.en1993_1_1 import EN1993_1_1_2005
from codes.en.en1993_1_2 import EurocodeSteelInFire
from codes.nbr.nbr6118 import NBR6118_2014, NBR6118_2023
from codes.nbr.nbr8800 import NBR8800_2008, NBR8800_2024
from codes.nbr.nbr14323 import NBR14323_2013
from codes.nbr.nbr15200 import NBR15200_2012

__all__ = [
    "ACI318_05",
    "ACI318_14",
    "ACI318_19",
    "ACI440_1R_06",
    "ACI440_1R_15",
    "ACI440_11_22",
    "AISC360_05",
    "AISC360_22",
    "EN1992_1_1_2004",
    "EN1992_1_1_2023",
    "EN1992_1_2_2004",
    "EN1993_1_1_2005",
    "EN1993_1_2_2005",
    "NBR6118_2014",
    "NBR6118_2023",
    "NBR8800_2008",
    "NBR8800_2024",
    "NBR14323_2013",
    "NBR15200_2012",
    "AISC360_22_Fire",
]

ENTRY_POINTS = "calibeta.codes"


class EN1993_1_2_2005(EurocodeSteelInFire):
    """It is defined here because it joins two families: NBR 8800 designs its columns at room temperature."""

    name = "EN 1993-1-2:2005"
    cold = NBR8800_2008()


@cache
def built_in() -> dict[str, Edition]:
    return {edition.name: edition for edition in (globals()[each]() for each in __all__)}


@cache
def by_name() -> dict[str, Edition]:
    """Our editions and those of other packages. One that is broken, or has a taken name, is left out."""
    return registered(ENTRY_POINTS, Edition, built_in())


def registered(group: str, kind: type, ours: Mapping[str, Any]) -> dict[str, Any]:
    """`ours`, and then the objects of a `kind` that other packages register under a group of entry points."""
    found = dict(ours)
    for entry in entry_points(group=group):
        try:
            loaded = entry.load()
            loaded = loaded() if isinstance(loaded, type) else loaded
            if not isinstance(loaded, kind) or loaded.name in found:  # type: ignore[attr-defined]
                raise TypeError(f"it is no {kind.__name__.lower()} with a name of its own")
        except Exception as error:
            warnings.warn(f"{entry.value} is left out: {error}.", stacklevel=2)
        else:
            found[loaded.name] = loaded  # type: ignore[attr-defined]
    return found


def published(edition: Edition) -> Edition:
    """The edition itself; for a draft that no package registers, the one that it derives from."""
    known = {type(each): each for each in by_name().values()}
    return next((known[cls] for cls in type(edition).__mro__ if cls in known), edition)
