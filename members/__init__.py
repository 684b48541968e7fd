"""Structural members: code checks on the design side, OpenTURNS models on the reality side.

A member loads on first use, so that a study waits only for its own.
"""

import re
from importlib import import_module
from typing import TYPE_CHECKING, Any

from codes.checks.edition import Edition
from codes.steps import step
from members.core.member import Member
from members.core.structural import StructuralMember
from members.core.verification import Caution, Design, Requirement
from members.input.errors import InputError, Refusal
from members.input.parameters import parameter
from members.loading.actions import Action
from members.loading.effect import LoadEffect
from members.probability.variable import Variable
from members.records.symbols import Label

if TYPE_CHECKING:
    from members.expression import Expression
    from members.frp_beam import FrpBeam
    from members.rc_beam import RcBeam
    from members.rc_column import RcColumn
    from members.rc_fire_beam import RcFireBeam
    from members.rc_shear import RcShear
    from members.service_beam import ServiceBeam
    from members.steel_beam import SteelBeam
    from members.steel_column import SteelColumn
    from members.strut_and_tie import StrutAndTie

__all__ = [
    "Action",
    "Caution",
    "Design",
    "Edition",
    "Expression",
    "FrpBeam",
    "InputError",
    "Label",
    "LoadEffect",
    "Member",
    "RcBeam",
    "RcColumn",
    "RcFireBeam",
    "RcShear",
    "Refusal",
    "Requirement",
    "ServiceBeam",
    "SteelBeam",
    "SteelColumn",
    "StructuralMember",
    "StrutAndTie",
    "Variable",
    "parameter",
    "step",
]


def __getattr__(name: str) -> Any:
    """`SteelColumn` lives in the module members.steel_column."""
    if name not in __all__:
        raise AttributeError(f"module 'members' has no attribute {name!r}")
    return getattr(import_module("members." + "_".join(re.findall("[A-Z][a-z]*", name)).lower()), name)


def __dir__() -> list[str]:
    return __all__
