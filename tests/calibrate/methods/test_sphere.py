"""Inverse FORM, judged by the full search for design points."""

import numpy as np
import pytest

from calibrate.analyses.problems import assess
from calibrate.analyses.sizing.remote import beyond
from calibrate.options import Options
from members import Expression, RcBeam, RcColumn, SteelBeam

FORM = Options(method="form")
NORMAL = {"distribution": "normal", "mean": 0.0, "std": 1.0}


@pytest.mark.parametrize(
    ("kind", "key", "ends"),
    [(RcBeam, "As", (600, 3500)), (RcColumn, "eccentricity", (20, 150)), (SteelBeam, "fy", (200, 400))],
)
def test_a_case_is_beyond_a_radius_only_if_its_index_is(kind, key, ends):
    """A heavily reinforced beam has a second design point, at which the concrete crushes."""
    member = kind(**kind.EXAMPLE).varied({key: np.linspace(*ends, 12)})
    betas = np.array([index.beta for index in assess(member, 12, FORM)])
    with np.errstate(all="ignore"):
        assert not beyond(member, betas + 0.3).any()
        assert beyond(member, betas - 0.3).mean() > 0.7


@pytest.mark.parametrize(("far", "searched"), [(3.2, True), (6.0, False)])
def test_only_a_mode_that_adds_nothing_is_left_out(far, searched):
    member = Expression(
        limit_state={"near": "3 - U", "far": f"{far} - V"}, variables={"U": NORMAL, "V": NORMAL}
    )
    [whole], [quick] = (assess(member, 1, FORM, remote_modes=each) for each in (True, False))
    assert quick.beta == pytest.approx(whole.beta, abs=1e-4)
    assert ("far" in quick.modes) == searched
