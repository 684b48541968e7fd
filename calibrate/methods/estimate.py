"""What the methods answer for one case.

β is the generalised index −Φ⁻¹(pf) of Ditlevsen (1979), or an approximation to it. Where no sample
fails, the binomial law gives a bound in its place: pf < 1 − 0.05^(1/n), or about 3/n.
"""

from dataclasses import dataclass, field
from math import isfinite
from operator import attrgetter
from typing import NamedTuple

from scipy import special

from calibrate.methods.audit import AuditSamples
from calibrate.methods.regions import Region
from codes import Array
from reports.records.message import message


class Unsolved(Exception):
    """A method cannot give an index for this case. The message says why and what to do."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


class Estimate(NamedTuple):
    """β with its standard error, or a bound in its place."""

    method: str
    beta: float | None = None
    error: float = 0.0
    bound: float | None = None
    note: str = ""

    @classmethod
    def unseen(cls, samples: int, side: float, method: str) -> "Estimate":
        """No failure (or, with `side` = −1, no survival) in so many samples: a 95 % bound."""
        bound = float(-side * special.ndtri(-special.expm1(special.log1p(-0.95) / samples)))
        if side > 0:
            note = message(
                "No failure in {samples:,} samples: β is above {bound:.2f}.", samples=samples, bound=bound
            )
        else:
            note = message(
                "No survival in {samples:,} samples: β is below {bound:.2f}.", samples=samples, bound=bound
            )
        return cls(method, bound=bound, note=note)


class Sensitivities(NamedTuple):
    """α, the importance factors and the design point, each by name, for all the cases of a stack."""

    alpha: dict[str, Array]
    importance: dict[str, Array]
    design_point: dict[str, Array]


NO_POINT = Sensitivities({}, {}, {}), 0


@dataclass(slots=True)
class Index:
    """Everything known of the reliability of one case, or of one of its modes."""

    method: str
    beta: float | None = None
    beta_form: float | None = None
    error: float | None = None
    bound: float | None = None
    failed: bool = False
    notes: tuple[str, ...] = ()
    point: tuple[Sensitivities, int] = NO_POINT
    """The figures at the design points of a stack, and the row of this case among them."""
    shares: dict[str, float] = field(default_factory=dict)
    modes: dict[str, "Index"] = field(default_factory=dict)
    regions: tuple[Region, ...] = ()
    """What an audit of this case found, where that changed its index."""
    audit_samples: AuditSamples | None = None
    """The samples of that audit."""
    undefined_share: float = 0.0
    """The share of pf in which g is not a number."""
    calls: int = 0
    """The number of points at which g was evaluated for this case. It is not kept for single modes."""

    @property
    def level(self) -> float:
        """β, or else its bound; NaN for a case that failed."""
        return self.beta if self.beta is not None else float("nan") if self.bound is None else self.bound

    @property
    def design_point(self) -> dict[str, float | None]:
        figures, row = self.point
        point = {name: float(values[row]) for name, values in figures.design_point.items()}
        return {name: value if isfinite(value) else None for name, value in point.items()}

    def copy(self) -> "Index":
        return Index(*_FIELDS(self))

    def note(self, text: str) -> None:
        if text and text not in self.notes:
            self.notes += (text,)

    def adopt(self, estimate: Estimate) -> None:
        self.method, self.beta, self.bound = estimate.method, estimate.beta, estimate.bound
        self.error = estimate.error if 0 < estimate.error < float("inf") else None
        self.note(estimate.note)

    def fail(self, reason: str) -> None:
        self.beta, self.bound, self.error, self.failed = None, None, None, True
        self.note(reason)


_FIELDS = attrgetter(*Index.__slots__)
