"""How a report writes a key: its symbol and its name. Each member names its own keys in `NAMES`.

A parameter and the variable that scatters about it share a symbol. What is no quantity, such as a choice of
words, has none. The partial factors are named here, because any member can meet them in some edition.
"""

import re
from typing import NamedTuple

from reports.records.message import message


class Symbol(NamedTuple):
    """The symbol and the name of a key."""

    symbol: str
    name: str


class Label(NamedTuple):
    """The description and the unit of one of a member's own figures."""

    description: str
    unit: str = ""


Names = dict[str, tuple[str, str]]

FACTORS: Names = {
    "gamma_g": Symbol("γg", "Factor on the dead load"),
    "gamma_g_alone": Symbol("γg0", "Factor on the dead load alone"),
    "gamma_g_inf": Symbol("γg,inf", "Factor on a dead load that helps"),
    "gamma_g_fire": Symbol("γg,fi", "Factor on the dead load in fire"),
    "xi": Symbol("ξ", "Reduction of the dead load"),
    "gamma_c": Symbol("γc", "Factor on the concrete"),
    "gamma_s": Symbol("γs", "Factor on the reinforcement"),
    "gamma_v": Symbol("γV", "Factor on the shear resistance"),
    "alpha_cc": Symbol("αcc", "Long-term factor of the concrete"),
    "gamma_n": Symbol("γn", "Further factor on the forces"),
    "gamma_a1": Symbol("γa1", "Factor on the steel"),
    "gamma_m0": Symbol("γM0", "Factor on the resistance of the section"),
    "gamma_m1": Symbol("γM1", "Factor on the buckling resistance"),
    "gamma_m_fire": Symbol("γM,fi", "Factor on the steel in fire"),
    "gamma_c_fire": Symbol("γc,fi", "Factor on the concrete in fire"),
    "gamma_s_fire": Symbol("γs,fi", "Factor on the reinforcement in fire"),
    "delta_fire": Symbol("δfi", "Factor on the fire load"),
    "gamma_deflection": Symbol("γδ", "Factor on the deflection"),
    "gamma_crack": Symbol("γwk", "Factor on the crack width"),
    "phi": Symbol("φ", "Strength reduction factor"),
    "phi_tension": Symbol("φt", "Strength reduction factor in tension"),
    "phi_rupture": Symbol("φr", "Strength reduction factor for rupture"),
    "phi_crushing": Symbol("φc", "Strength reduction factor for crushing"),
}
COMMON: Names = {
    "code": Symbol("", "Code"),
    "cold_code": Symbol("", "Cold code"),
    "reality": Symbol("", "Reality"),
    "resistance": Symbol("", "Resistance"),
    "resistance_error": Symbol("θR", "Resistance error"),
    "model_error": Symbol("θR", "Model error"),
    "span": Symbol("L", "Span"),
    "length": Symbol("L", "Buckling length"),
    "slenderness": Symbol("λ", "Slenderness"),
}
"""Keys that mean the same in members of every material."""
MODES: Names = {
    "bending": Symbol("", "Bending"),
    "compression": Symbol("", "Compression"),
    "shear": Symbol("", "Shear"),
    "reversed": Symbol("", "Reversed load"),
}
"""The failure modes that a report names once a member's loads can act in both senses."""
_GREEK = {"alpha": "α", "delta": "δ", "gamma": "γ", "phi": "φ", "psi": "ψ", "theta": "θ", "xi": "ξ"}


def factor_symbol(name: str) -> Symbol:
    """The symbol of a factor that nobody has named: `gamma_m_fire` is γm,fire."""
    greek = re.match(f"({'|'.join(_GREEK)})(?![a-z])_?", name)
    symbol = _GREEK[greek[1]] + name[greek.end() :].replace("_", ",") if greek else name
    return Symbol(symbol, message("Partial factor"))
