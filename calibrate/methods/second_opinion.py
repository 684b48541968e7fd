"""One case solved again, over the regions that an audit has found, and the judgement between the answers.

Importance sampling is unbiased, but only in the long run: where its density expects hardly a point, it
reports nothing, and its standard error does not show it. So the test of the first answer is the share of
pf, by the second sample, that lies where the first one expected only a few points.
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from calibrate.methods.estimate import Index
from calibrate.methods.limit_state import LimitState
from calibrate.methods.regions import Histograms, Region
from calibrate.methods.sampling import PRECISION, ImportanceSample, complete
from codes import Array

_LEARNING = (2, 2, 3)
"""The rounds drawn before each refit, until the density is trusted to judge its own error."""
_STAGES = (8, 12, 24, 48, 96)
_FEW_POINTS = 3
_NOTABLE_SHARE = 0.08
"""If this share of pf was unseen, the answers must differ by two standard errors, and otherwise by four."""


def is_settled(index: Index) -> bool:
    return index.method == "auto" and index.error is not None and index.error <= PRECISION


def second_opinion(
    index: Index,
    first: ImportanceSample | None,
    limit: LimitState,
    points: Array,
    regions: Sequence[Region],
    seed: int,
    shares: bool,
) -> ImportanceSample | None:
    """A sample over the regions and the design points[point, axis], if it overturns the `first` one."""
    judged = first if first and first.side > 0 and is_settled(index) else None
    level = special.log_ndtr(-np.clip(index.level, 0, 6)) if np.isfinite(index.level) else -10.0
    sample = ImportanceSample(Histograms.over(regions, points), 1.0, level)
    for stage, rounds in enumerate(_LEARNING):
        for _ in range(rounds):
            sample.draw(limit, (seed, len(_STAGES) + stage), shares=False)
        if not sample.failure or (judged and _unseen_share(sample, judged) < _NOTABLE_SHARE / 8):
            return None
        sample = ImportanceSample(sample.proposal.refitted(*sample.kept()), 1.0, level)
    for _ in range(_LEARNING[-1]):
        sample.draw(limit, (seed, 0), shares)
    sample = complete(sample, limit, seed, shares, _STAGES)
    if not sample.beta > 0:
        return None
    gap, error = index.level - sample.beta, min(sample.error, 0.05)
    if judged:
        needed = 2 if _unseen_share(sample, judged) > _NOTABLE_SHARE else 4
        return sample if gap > needed * np.hypot(judged.error, error) else None
    if index.beta is None:
        return sample if sample.error < 0.05 or gap > 0 else None
    differs = abs(gap) > 2.5 * np.hypot(min(index.error or 0.0, PRECISION), error)
    return sample if differs and (gap > 0 or sample.error < (index.error or np.inf)) else None


def _unseen_share(sample: ImportanceSample, first: ImportanceSample) -> float:
    """The greatest share of the failures on which the `first` sample could expect only a few points."""
    u, weight = sample.kept()
    density = np.exp(special.logsumexp(first.proposal.log_ratios(u), axis=0))
    order = np.argsort(density)
    share = weight[order] / weight.sum()
    expected = first.size * sample.probability * np.cumsum(share * density[order])
    return float(share[expected < _FEW_POINTS].sum())
