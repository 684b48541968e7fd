"""A user's Python function as a limit state, whether it was written for arrays or for single numbers.

It is tried on arrays first. One written for single numbers may run on arrays and yet be wrong, as
`np.min([R1, R2]) - S` is, so some points of each call are worked out alone and must agree.
"""

import inspect
import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from codes import Array
from members.input.errors import InputError, some
from members.input.identity import digest

_CHECKED = 8


class FunctionFailed(InputError):
    """The user's function raised an exception, or gave no number. That fails one case, and not the study."""


class Function:
    """A user's function as a field of a record. Its `repr` identifies it in a checkpoint."""

    is_comparison = False

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function, self._on_arrays = function, True
        try:
            signature = list(inspect.signature(function).parameters.values())
        except (TypeError, ValueError):
            signature = []
        named = [each for each in signature if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)]
        self.names = tuple(each.name for each in named if each.default is each.empty)
        self.arguments = {each.name for each in named}
        self._takes_all = any(each.kind is each.VAR_KEYWORD for each in signature)
        if not (named or self._takes_all) or signature[0].kind is inspect.Parameter.POSITIONAL_ONLY:
            raise InputError("", "the function must take the variables by name, as in lambda R, S: R - S.")

    def __str__(self) -> str:
        name = getattr(self.function, "__name__", type(self.function).__name__)
        return f"the Python function {name.strip('<>')}({', '.join(self.names) or '…'})"

    def __repr__(self) -> str:
        return f"{self} {digest(self.function)}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Function) and self.function is other.function

    def __hash__(self) -> int:
        return id(self.function)

    def takes(self, name: str) -> bool:
        return self._takes_all or name in self.arguments

    def at(self, values: Mapping[str, Array]) -> Array:
        """The value, element by element."""
        given = {name: np.asarray(value, dtype=float) for name, value in values.items() if self.takes(name)}
        shape = np.broadcast_shapes(*(each.shape for each in given.values()))
        fixed = {name: each.item() for name, each in given.items() if not each.ndim}
        points = {name: np.broadcast_to(each, shape).ravel() for name, each in given.items() if each.ndim}
        size, complaint = math.prod(shape), ""
        with np.errstate(all="ignore"):
            if self._on_arrays and points:
                try:
                    g = self._together(fixed, points, np.arange(size))
                    if self._agrees(g, fixed, points):
                        return g.reshape(shape)
                    self._on_arrays = False
                except Exception as error:
                    complaint = "" if "array" in str(error) else _described(error)
            rows = zip(*(each.tolist() for each in points.values()), strict=True) if points else [()]
            g = [self._alone(fixed | dict(zip(points, row, strict=True)), complaint) for row in rows]
        return np.reshape(g, shape)[()]

    def _together(self, fixed: dict[str, float], points: dict[str, Array], rows: Array) -> Array:
        g = self.function(**fixed, **{name: each[rows] for name, each in points.items()})  # on copies
        return _margin(g).reshape(rows.size)

    def _agrees(self, g: Array, fixed: dict[str, float], points: dict[str, Array]) -> bool:
        rows = np.linspace(0, g.size - 1, min(g.size, _CHECKED)).astype(int)
        alone = np.concatenate([self._together(fixed, points, row) for row in rows[:, None]])
        rounding = 1e-6 * np.ptp(np.nan_to_num(alone, posinf=0.0, neginf=0.0))
        return np.allclose(alone, g[rows], rtol=1e-10, atol=rounding, equal_nan=True)

    def _alone(self, point: dict[str, float], complaint: str) -> float:
        try:
            return _margin(self.function(**point)).item()
        except Exception as error:
            where = some([f"{name} = {value:.6g}" for name, value in point.items()])
            also = f" On arrays: {complaint}." if complaint not in ("", _described(error)) else ""
            raise FunctionFailed("", f"At {where}, {self} raised {_described(error)}.{also}") from error


def _margin(g: Any) -> Array:
    margin = np.asarray(g)
    if margin.dtype.kind not in "fiu":
        advice = "Return a margin, such as R - S" if margin.dtype.kind == "b" else "Return one real number"
        raise TypeError(f"it returned {g!r:.40}. {advice}")
    return margin.astype(float)


def _described(error: Exception) -> str:
    return f"{type(error).__name__}: {str(error).rstrip('.'):.300}".removesuffix(": ")
