"""Design standards, one module each: its clauses as pure functions on arrays, then its editions.

`editions` lists them, `checks` says what a member may ask of one, and `combinations` has the load rules.
`evidence` says what each check was validated against.

Inside this package forces are in N, lengths in mm, stresses in MPa, temperatures in °C and fire
times in minutes, unless a docstring says otherwise. A † marks a clause that was checked neither
against a published figure nor against the standard's own text.
"""

from typing import Any, TypeAlias

__all__ = ["Array"]

Array: TypeAlias = Any
"""A float or a NumPy array. NumPy's own types cannot say "whatever shape the arguments broadcast to"."""
