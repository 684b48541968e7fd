"""The analyses that a study file can ask for. Add an entry to `ANALYSES` to register another."""

from calibrate.analyses.analysis import Analysis, AnalysisTable
from calibrate.analyses.calibration.procedure import CALIBRATION
from calibrate.analyses.design_values import DESIGN_VALUES
from calibrate.analyses.inverse import INVERSE
from calibrate.analyses.least_cost import COST
from calibrate.analyses.model_error import MODEL_ERROR
from calibrate.analyses.response import RESPONSE
from calibrate.analyses.sizing.procedure import SIZING
from calibrate.analyses.sweep import CHECK, RELIABILITY

ANALYSES: dict[str, Analysis] = {
    each.name: each
    for each in (CHECK, RELIABILITY, RESPONSE, INVERSE, SIZING, DESIGN_VALUES, CALIBRATION, COST, MODEL_ERROR)
}
DEFAULT = RELIABILITY
"""The analysis of a study that names none, and has no table that belongs to one."""


def analysis_tables() -> dict[str, type[AnalysisTable]]:
    """The tables of all the analyses, by their names in a study file."""
    return {each.table.KEY: each.table for each in ANALYSES.values() if each.table}
