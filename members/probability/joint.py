"""All the variables of a member together: Nataf's model, from independent standard normals."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from scipy.optimize.elementwise import find_root
from scipy.special import roots_hermitenorm

from codes import Array
from members.input.errors import InputError, some
from members.input.parameters import parameter
from members.probability.marginal import Marginal
from members.probability.scores import about
from members.records.record import Record
from members.records.stack import take

_CASES_AT_ONCE = 100
"""A limit on the memory of Nataf's integral."""


class Correlation(Record):
    """One entry of `[[correlation]]`. A value of ±1 ties the two variables fractile to fractile."""

    between: tuple[str, str] = parameter("The two variables")
    pearson: float = parameter(
        "Linear correlation of the variables themselves", default=0.0, least=-1, most=1
    )
    spearman: float | None = parameter("Correlation of their ranks", default=None, least=-1, most=1)

    def model_post_init(self, _: Any) -> None:
        if self.between[0] == self.between[1]:
            raise InputError("between", "it names one variable twice. Name two different ones.")
        if "pearson" in self.model_fields_set and self.spearman is not None:
            raise InputError("spearman", "this conflicts with pearson. Give one of the two.")
        if "pearson" not in self.model_fields_set and self.spearman is None:
            raise InputError("pearson", "this key is missing. Give pearson or spearman.")


Pairs = Mapping[tuple[str, str], Array]


@dataclass(frozen=True)
class Joint:
    """Random variables in alphabetical order, so that no result depends on the order they were given in.

    The normal score of a variable is Σ mixing[name][axis]·u[axis]: a sparse Cholesky factor.
    """

    marginals: dict[str, Marginal]
    constants: dict[str, Array]
    mixing: dict[str, dict[int, Array]]
    dimension: int

    @classmethod
    def of(cls, variables: Mapping[str, Marginal], pearson: Pairs, spearman: Pairs | None = None) -> "Joint":
        """Join variables. Each must be random in all the cases of a stack, or in none."""
        random = {
            name: variables[name] for name in sorted(variables) if np.count_nonzero(variables[name].std > 0)
        }
        constants = {name: each.mean for name, each in variables.items() if name not in random}

        def acting(pairs: Pairs) -> list[tuple[str, str, Array]]:
            return [(a, b, x) for (a, b), x in pairs.items() if {a, b} <= random.keys() and np.any(x != 0)]

        rho = {(a, b): _from_pearson(random[a], random[b], x, f"{a} and {b}") for a, b, x in acting(pearson)}
        rho |= {(a, b): from_spearman(x) for a, b, x in acting(spearman or {})}
        return cls(random, constants, *_cholesky(list(random), rho))

    @cached_property
    def own_axes(self) -> dict[str, int]:
        """The variables whose score is one of the axes as it is, each with that axis."""
        return {name: next(iter(row)) for name, row in self.mixing.items() if _is_one_axis(row)}

    def scores(self, u: Array) -> list[Array]:
        """The correlated normal score of each random variable at the independent point u[axis, ...]."""
        return [
            u[self.own_axes[name]]
            if name in self.own_axes
            else sum(weight * u[axis] for axis, weight in row.items())
            for name, row in self.mixing.items()
        ]

    def physical(self, u: Array) -> dict[str, Array]:
        """Every variable, constants included, at the independent standard normal point u[axis, ...]."""
        pairs = zip(self.marginals.items(), self.scores(u), strict=True)
        return self.constants | {name: marginal.from_normal(z) for (name, marginal), z in pairs}

    def stepped(self, u: Array, step: float) -> dict[str, Array]:
        """Every variable[point, case]: at u[axis, case], and then a `step` from it along each axis."""
        x, steps = dict(self.constants), np.array([[0.0], [step]])
        for (name, marginal), row, z in zip(
            self.marginals.items(), self.mixing.values(), self.scores(u), strict=True
        ):
            moved = (
                z + steps if name in self.own_axes else np.stack([z, *(z + step * w for w in row.values())])
            )
            x[name] = marginal.from_normal(moved).take(_places(tuple(row), self.dimension), axis=0)
        return x

    def factor(self) -> Array:
        """The mixing as a matrix [..., variable, axis]."""
        shape = np.broadcast_shapes(*(np.shape(w) for row in self.mixing.values() for w in row.values()))
        matrix = np.zeros((*shape, len(self.mixing), self.dimension))
        for position, row in enumerate(self.mixing.values()):
            for axis, weight in row.items():
                matrix[..., position, axis] = weight
        return matrix

    def families(self) -> list[tuple[list[str], set[int]]]:
        """Sets of variables that are independent of all others, each with the axes that it spans."""
        found: list[tuple[list[str], set[int]]] = []
        for name, row in self.mixing.items():
            linked = [family for family in found if family[1] & row.keys()]
            names = sorted([name, *(each for family in linked for each in family[0])])
            found = [family for family in found if family not in linked]
            found.append((names, set(row).union(*(family[1] for family in linked))))
        return found


@lru_cache(maxsize=1024)
def _places(axes: tuple[int, ...], dimension: int) -> Array:
    """For a variable that depends on these axes, the index of its value at each point of `stepped`."""
    places = np.zeros(dimension + 1, np.intp)
    places[[axis + 1 for axis in axes]] = range(1, len(axes) + 1)
    return places


def _is_one_axis(row: dict[int, Array]) -> bool:
    return len(row) == 1 and isinstance(weight := next(iter(row.values())), float) and weight == 1


def from_spearman(spearman: Array) -> Array:
    """The normal copula's ρ that has this correlation of ranks."""
    return np.where(np.abs(spearman) == 1, spearman, 2 * np.sin(np.pi * spearman / 6))[()]


def to_pearson(first: Marginal, second: Marginal, rho: Array) -> Array:
    """The Pearson correlation[case] under a normal copula: Nataf's integral by Gauss–Hermite."""
    if second.plateau and not first.plateau:  # the outer rule can follow a jump whatever ρ is
        first, second = second, first
    nodes, weights = (each.reshape(-1, 1) for each in roots_hermitenorm(32))
    weights = weights / np.sqrt(2 * np.pi)
    z1, outer = about(first.plateau, nodes, weights)
    centre, spread = rho * z1, np.maximum(np.sqrt(1 - rho**2), 1e-12)
    ends = second.plateau
    plateau = ends and ((ends[0] - centre) / spread, (ends[1] - centre) / spread)
    z2, inner = about(plateau, nodes[:, None], weights[:, None])

    def mean(x: Array) -> Array:
        return (outer * (inner * x).sum(axis=0)).sum(axis=0)

    x, y = first.from_normal(z1), second.from_normal(centre + spread * z2)
    x, y = x - mean(x), y - mean(y)
    return mean(x * y) / np.sqrt(mean(x**2) * mean(y**2))


def has_pearson(marginal: Marginal) -> bool:
    """Whether `to_pearson` can integrate it: it needs a deviation, and to know where the steps are."""
    return bool(np.all(np.isfinite(marginal.std)) and (marginal.plateau or marginal.continuous))


def _from_pearson(first: Marginal, second: Marginal, pearson: Array, pair: str) -> Array:
    """The normal copula's ρ that gives this Pearson correlation."""
    normal = all(type(each) is Marginal and each.distribution == "normal" for each in (first, second))
    if normal or np.all(np.abs(pearson) == 1):
        return pearson
    if not (has_pearson(first) and has_pearson(second)):
        problem = f"one of {pair} is discrete or has no deviation. Give the correlation of ranks, spearman."
        raise InputError("correlation.pearson", problem)

    def excess(rho: Array, rows: Array) -> Array:
        found = []
        for part in np.array_split(np.arange(rows.size), 1 + rows.size // _CASES_AT_ONCE):
            a, b, wanted = take((first, second, pearson), rows[part].astype(int))
            with np.errstate(all="ignore"):
                found.append(to_pearson(a, b, rho[part]) - wanted)
        return np.concatenate(found)

    shape = np.broadcast(pearson, first.from_normal(0.0), second.from_normal(0.0)).shape
    rows = np.arange(shape[0] if shape else 1)
    root = find_root(excess, (-1.0, 1.0), args=(rows,), tolerances={"xatol": 1e-12})
    if np.any(impossible := root.status == -1):
        row = rows[impossible][:1]
        low, high = (excess(np.array([end]), row)[0] + take(pearson, row[0]) for end in (-1.0, 1.0))
        problem = f"the distributions of {pair} allow only {low:.3f} to {high:.3f}. Choose a value between."
        raise InputError("correlation.pearson", problem)
    return root.x.reshape(shape)[()]


def _cholesky(names: list[str], rho: Pairs) -> tuple[dict[str, dict[int, Array]], int]:
    """A sparse Cholesky factor, and its number of axes. A variable that others determine gets no axis."""
    rows: dict[str, dict[int, Array]] = {}
    axes: dict[str, int] = {}
    correlated = {name for pair in rho for name in pair}
    for name in names:
        row: dict[int, Array] = {}
        for earlier, above in rows.items() if name in correlated else ():
            wanted: Array = rho.get((earlier, name), rho.get((name, earlier), 0.0))
            left = wanted - sum(row[axis] * above[axis] for axis in row.keys() & above.keys())
            if np.any(np.abs(left) > 1e-9):
                if earlier not in axes:
                    raise _contradiction(rho)
                row[axes[earlier]] = left / np.maximum(above[axes[earlier]], 1e-9)
        own = 1.0 - sum(weight**2 for weight in row.values())
        if np.count_nonzero(own < -1e-9):
            raise _contradiction(rho)
        if np.count_nonzero(own > 1e-9):
            axes[name] = len(axes)
            row[axes[name]] = np.sqrt(np.maximum(own, 0))
        rows[name] = row
    return rows, len(axes)


def _contradiction(rho: Pairs) -> InputError:
    """The refusal, naming variables that still contradict each other when all the rest are left out."""
    names = sorted({name for pair in rho for name in pair})
    matrix = np.zeros((*np.broadcast_shapes(*map(np.shape, rho.values())), len(names), len(names)))
    for pair, value in rho.items():
        first, second = map(names.index, pair)
        matrix[..., first, second] = matrix[..., second, first] = value
    kept = list(range(len(names)))
    for place in range(len(names)):
        rest = [each for each in kept if each != place]
        if np.linalg.eigvalsh(matrix[..., rest, :][..., rest]).min() < -1 - 1e-9:
            kept = rest
    problem = f"the correlations among {some([names[each] for each in kept], 20)} contradict each other."
    return InputError("correlation", f"{problem} Check each pair of them: one that is not given is zero.")
