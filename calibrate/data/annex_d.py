"""Characteristic and design values of a resistance from a few tests, by EN 1990, annex D (D7.2† and D7.3†).

Each is m − k·s, of the values or of their logarithms. The factor k is a fractile of the next test's
result: t·√(1 + 1/n), with Student's t for a spread that comes from the tests, or the normal for a known one.
"""

from collections.abc import Sequence

import numpy as np
from scipy import stats

from members.input.parameters import Parameter
from reports.records.fits import Assessed, Assessment

LEAST_TESTS = 3
CHARACTERISTIC, _DESIGN = 0.05, 0.001
_SIZES = (1, 3, 5, 10, 30)
_TABLES: dict[tuple[float, bool], tuple[float | None, ...]] = {
    (CHARACTERISTIC, True): (2.31, 1.89, 1.80, 1.72, 1.67),
    (CHARACTERISTIC, False): (None, 3.37, 2.33, 1.92, 1.73),
    (_DESIGN, True): (4.36, 3.56, 3.37, 3.23, 3.13),
    (_DESIGN, False): (None, None, 7.85, 4.51, 3.44),
}
"""kn and kd,n at these sizes, by the fractile and by whether the CoV is known."""
KNOWN_COV = Parameter("known-cov", above=0, most=1)


def assess(values: Sequence[float], known_cov: float | None = None) -> Assessment | None:
    """None for too few tests, and for values that are not all above zero, as those of a resistance are."""
    x, known_cov = np.asarray(values, dtype=float), KNOWN_COV.read(known_cov)
    if x.size < (1 if known_cov else LEAST_TESTS) or x.min() <= 0:
        return None
    cov = known_cov or float(x.std(ddof=1) / x.mean())
    sy = np.sqrt(np.log1p(cov**2)) if known_cov else np.log(x).std(ddof=1)

    def assessed(fractile: float) -> Assessed:
        t = stats.norm.isf(fractile) if known_cov else stats.t.isf(fractile, x.size - 1)
        formula = float(t * np.sqrt(1 + 1 / x.size))
        k = dict(zip(_SIZES, _TABLES[fractile, bool(known_cov)], strict=True)).get(x.size, formula)
        if k is None:
            return Assessed(None, formula, None, None)
        normal = float(x.mean() * (1 - k * cov))
        return Assessed(k, formula, normal if normal > 0 else None, float(np.exp(np.log(x).mean() - k * sy)))

    return Assessment(x.size, cov, bool(known_cov), assessed(CHARACTERISTIC), assessed(_DESIGN))
