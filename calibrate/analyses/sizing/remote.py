"""Cases that are far safer than another of their member, and so need only a bound on their β.

A member has many stations and alternatives, of which few can govern. The others are the slowest to solve,
since their design points lie far out in the tails.
"""

from contextlib import suppress

import numpy as np

from calibrate.analyses.batch import Batch
from calibrate.analyses.problems import assess, turns
from calibrate.cases import Cases, alike, unstack
from calibrate.methods.estimate import Index
from calibrate.methods.limit_state import LimitState
from calibrate.methods.sphere import is_beyond
from calibrate.options import Options
from codes import Array
from members.core.member import Member
from members.input.function import FunctionFailed
from members.records.stack import take

MARGIN = 0.5
"""FORM clears a case only if it is this far above a figure. At β = 3.8 that is a factor of 8 in pf, and it is
two and a half times the gap at which a case is warned that its g is far from linear."""


def beyond(member: Member, betas: Array) -> Array:
    """For each case of a stack, whether FORM puts it above its figure among the `betas`."""
    found = np.isfinite(betas)
    if found.any():
        with suppress(FunctionFailed):
            for rows, _, problem in turns(member, len(betas)):
                for mode in LimitState.of(problem).modes().values():
                    found[rows] &= is_beyond(mode, betas[rows])
            return found
    return np.zeros(len(betas), bool)


def assess_members(targets: Array, batch: Batch, options: Options) -> Cases:
    """The checks of every case, and β of those that may govern their member. `targets` are the study's.

    The most utilised case of each member is solved first. Another gets a bound just above both that β and
    its own target, if FORM puts it above the bound by the `MARGIN`.
    """
    indices, bounds = np.empty(batch.size, object), np.full(batch.size, np.nan)

    def solve(rows: Array) -> None:
        if len(rows):
            member = take(batch.member, rows)
            indices[rows] = assess(member, len(rows), options, batch.audit, modes=False, remote_modes=False)

    requirements = batch.member.design().requirements
    used = np.broadcast_to(requirements[0].utilisation if requirements else 0.0, batch.size)
    members = [np.array(rows) for rows in alike(unstack(batch.outline.member, batch.size))]
    critical = np.array([rows[used[rows].argmax()] for rows in members])
    solve(np.sort(critical))
    if not batch.audit.regions:  # FORM does not see the regions that an audit has found
        for rows, index in zip(members, indices[critical], strict=True):
            least = np.nan if index.beta is None else max(index.beta, 0.0)
            bounds[rows] = np.maximum(least, np.nan_to_num(targets[batch.rows[rows]]))
    bounds[critical] = np.nan
    bounds = np.floor(10 * bounds + 1) / 10
    remote = beyond(batch.member, bounds + MARGIN)
    indices[remote] = [Index("form", bound=bound) for bound in bounds[remote].tolist()]
    solve(np.setdiff1d(np.flatnonzero(~remote), critical))
    return batch.cases(batch.member, indices.tolist())
