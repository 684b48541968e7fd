"""Reliability analysis and calibration of design codes.

The names load on first use, so that the command starts without the numerical libraries.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from calibrate.analyses.calibration.procedure import calibrate_factors
    from calibrate.analyses.calibration.surface import Surface
    from calibrate.analyses.design_values import design_values
    from calibrate.analyses.inverse import inverse
    from calibrate.analyses.least_cost import least_cost
    from calibrate.analyses.model_error import model_error
    from calibrate.analyses.response import response
    from calibrate.analyses.scenarios import compare
    from calibrate.analyses.sizing.procedure import size
    from calibrate.analyses.sweep import check, reliability, sweep
    from calibrate.results import Results
    from calibrate.space import Group, Space, Template
    from members.input.errors import InputError
    from reports.records.results import Case

__all__ = [
    "Case",
    "Group",
    "InputError",
    "Results",
    "Space",
    "Surface",
    "Template",
    "calibrate_factors",
    "check",
    "compare",
    "design_values",
    "inverse",
    "least_cost",
    "model_error",
    "reliability",
    "response",
    "size",
    "sweep",
]

_HOMES = {
    "calibrate.analyses.calibration.procedure": ("calibrate_factors",),
    "calibrate.analyses.calibration.surface": ("Surface",),
    "calibrate.analyses.least_cost": ("least_cost",),
    "calibrate.analyses.design_values": ("design_values",),
    "calibrate.analyses.inverse": ("inverse",),
    "calibrate.analyses.model_error": ("model_error",),
    "calibrate.analyses.response": ("response",),
    "calibrate.analyses.scenarios": ("compare",),
    "calibrate.analyses.sizing.procedure": ("size",),
    "calibrate.analyses.sweep": ("check", "reliability", "sweep"),
    "calibrate.results": ("Results",),
    "calibrate.space": ("Group", "Space", "Template"),
    "members.input.errors": ("InputError",),
    "reports.records.results": ("Case",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'calibrate' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
