"""The index of every case of a problem, by the method asked for.

The modes form a series system, which fails when any of them does. The design points of each mode are
searched for all the cases at once. Each case is then refined alone, unless FORM is all that is needed.
"""

from math import isfinite

import numpy as np
from scipy import special

from calibrate.methods.audit import Audit
from calibrate.methods.estimate import Estimate, Index
from calibrate.methods.first_order import first_order, system_index
from calibrate.methods.limit_state import LimitState
from calibrate.methods.problem import Problem
from calibrate.methods.refine import DEEPEST, is_usable, refine
from calibrate.methods.search import DesignPoints, Probing, horizon, search
from calibrate.methods.sphere import is_beyond
from calibrate.options import Options
from members.core.progress import tracked
from reports.records.message import joined, message

_AUDITED_MODES = 6
"""Besides the system, an audit examines so many of its least safe modes, in the first case of a stack."""
_SLACK = 0.005
_DOMINANT = 0.1
"""A mode whose first-order index is this near to the system's may come out below it by chance."""


def solve(
    problem: Problem,
    options: Options,
    audit: Audit = Audit(),  # noqa: B008
    *,
    modes: bool = True,
    shares: bool = True,
    remote_modes: bool = True,
) -> list[Index]:
    """The index of each case, by the method of the `options`.

    `audit` holds any failure regions that are known already, and any samples that may look for more.
    Without `modes` and `shares`, the indices of single modes and the shares of failure are left out.
    Without `remote_modes`, no design point is sought for a mode that adds under a thousandth to every pf.
    """
    limit = LimitState.of(problem)
    with np.errstate(all="ignore"):
        if limit.dimension:
            indices = _series(limit, options, audit, modes, shares, remote_modes)
        else:
            indices = [_deterministic(g) for g in limit.at_medians()]
    _note_steps(indices, limit)
    for index, calls in zip(indices, limit.calls.tolist(), strict=True):
        index.calls = calls
    return indices


def _note_steps(indices: list[Index], limit: LimitState) -> None:
    """A variable that is sometimes absent puts a corner in the surface, which a design point cannot see."""
    for name, marginal in limit.joint.marginals.items():
        for row in np.flatnonzero(~np.broadcast_to(marginal.continuous, limit.size)):
            index = indices[row]
            if index.method in ("form", "sorm") and index.beta is not None:
                note = message(
                    "{name} is sometimes absent, or discrete, so {method} can be far out. "
                    "Check it with the method auto.",
                    name=name,
                    method=index.method.upper(),
                )
                index.note(note)


def _note_hidden_axes(indices: list[Index], limit: LimitState, found: DesignPoints) -> None:
    """Warn of each variable that a mode reads, but that has no part in a first-order index."""
    for axis, row in np.argwhere(found.hidden).tolist():
        index, name = indices[row], limit.axes[axis]
        continuous = np.broadcast_to(limit.joint.marginals[name].continuous, limit.size)[row]
        matters = found.nearest.distance[row] < horizon(index.level)
        if index.method in ("form", "sorm") and continuous and matters:
            note = message(
                "g changes with {name} only in steps, and has no slope in it at the design point, so "
                "{method} can be far out. Round less, or use the method auto.",
                name=name,
                method=index.method.upper(),
            )
            index.note(note)


def _series(
    limit: LimitState, options: Options, audit: Audit, with_modes: bool, shares: bool, remote_modes: bool
) -> list[Index]:
    """The index of a series system of one or more modes."""
    modes = limit.modes()
    probing = Probing.quick(options.seed) if options.method == "form" else Probing.thorough(options.seed)
    found: dict[str, DesignPoints] = {}
    for name, mode in tracked("Design points of the modes", modes.items()):
        if remote_modes or not _is_remote(mode, found):
            found[name] = search(mode, probing)
    modes = {name: modes[name] for name in found}
    by_mode = {name: first_order(mode, found[name]) for name, mode in modes.items()}
    indices = next(iter(by_mode.values())) if len(modes) == 1 else _system(found, by_mode)
    shares = shares and bool(
        limit.failure.failure_shares(limit.joint.physical(np.zeros((limit.dimension, limit.size))))
    )
    simulated = options.method not in ("form", "sorm", "cornell")
    of_modes = Options(seed=options.seed) if simulated else options
    audited = sorted(found, key=lambda name: found[name].beta[0])[:_AUDITED_MODES]
    undefined = np.any([each.undefined for each in found.values()], axis=0).tolist()
    for row, index in enumerate(tracked("Cases of one chunk", indices)):
        own = audit._replace(key=(*audit.key, row)) if audit.samples else audit
        solved, wanted = {}, with_modes and not (audit.samples and row)
        for name, mode in tracked("Modes of one case", modes.items()) if len(modes) > 1 else ():
            part = by_mode[name][row]
            if wanted or part.beta is None or (not with_modes and _may_undercut(part, index, options)):
                solved[name] = part
                if of_modes.method != "form" or found[name].undefined[row] or not is_usable(part):
                    samples = own.samples // len(audited) if wanted and name in audited else 0
                    _refine_row(
                        part, mode, {name: found[name]}, row, of_modes, False, own._replace(samples=samples)
                    )
        if options.method != "form" or shares or undefined[row] or not is_usable(index):
            regions = (region for each in solved.values() for region in each.regions)
            _refine_row(
                index, limit, found, row, options, shares, own._replace(regions=(*own.regions, *regions))
            )
        if solved:
            _respect_modes(index, solved)
            index.modes = solved if with_modes else {}
    for name, mode in modes.items():
        _note_hidden_axes(indices, mode, found[name])
    if with_modes and len(modes) == 1 and modes.keys() <= set(limit.whole.problem.named_modes):
        for index in indices:
            index.modes = dict.fromkeys(modes, index.copy())
    return indices


def _is_remote(mode: LimitState, found: dict[str, DesignPoints]) -> bool:
    """Whether a mode lies beyond the horizon of those that were searched, in every case."""
    if not found:
        return False
    least = np.min([each.beta for each in found.values()], axis=0)
    return bool(is_beyond(mode, horizon(np.maximum(least, 0.0))).all())


def _may_undercut(mode: Index, system: Index, options: Options) -> bool:
    """Whether a mode's index may come out below the system's, judged by FORM. A search for a design then
    needs it, to meet the index that is reported."""
    if options.method == "cornell":
        return True
    return options.method != "form" and mode.level < system.level + _DOMINANT


def _refine_row(
    index: Index,
    limit: LimitState,
    found: dict[str, DesignPoints],
    row: int,
    options: Options,
    shares: bool,
    audit: Audit,
) -> None:
    own = {name: each.take(np.array([row])) for name, each in found.items()}
    refine(index, limit.take(row), own, options, shares, audit)


def _respect_modes(index: Index, modes: dict[str, Index]) -> None:
    """A system is never safer than one of its modes. Where it comes out so, it takes that mode's index."""
    if index.failed:
        return
    for name, mode in modes.items():
        if index.beta_form is not None and mode.beta_form is not None:
            index.beta_form = min(index.beta_form, mode.beta_form)
        if mode.beta is None:
            if mode.level < min(index.level, 0):  # nothing survived, so its bound is one from above
                index.adopt(Estimate(mode.method, bound=mode.bound, note=joined(mode.notes)))
        elif index.method in ("form", "sorm") and index.beta is not None and mode.beta_form is None:
            safe = special.log_ndtr(index.beta) + special.log_ndtr(mode.beta)
            note = message(
                "The mode {name} has no design point, so it was simulated and counted as independent.",
                name=name,
            )
            beta = min(float(special.ndtri_exp(safe)), index.beta, mode.beta)
            index.adopt(Estimate(index.method, beta, mode.error or 0.0, note=note))
        elif mode.beta < index.level:
            index.adopt(_of_mode(index, name, mode))


def _of_mode(index: Index, name: str, mode: Index) -> Estimate:
    """A mode's index in place of its system's, with a note if sampling does not explain the gap."""
    error = mode.error or 0.0
    missed = index.level - mode.level > _SLACK + 3 * np.hypot(index.error or 0.0, error)
    if index.method in ("sorm", "cornell") or not missed:
        return Estimate(index.method, mode.beta, max(index.error or 0.0, error))
    note = message(
        "Simulation of the system missed failures of the mode {name}. "
        "β is that mode's, and the system's may be lower.",
        name=name,
    )
    return Estimate(mode.method, mode.beta, error, note=note)


def _system(found: dict[str, DesignPoints], by_mode: dict[str, list[Index]]) -> list[Index]:
    """System FORM, with the sensitivities of the mode that governs."""
    governing = np.argmin([each.beta for each in found.values()], axis=0)
    betas = system_index(list(found.values())).tolist()
    modes = list(by_mode.values())
    indices = [modes[mode][row].copy() for row, mode in enumerate(governing.tolist())]
    for index, beta in zip(indices, betas, strict=True):
        index.beta = index.beta_form = beta if isfinite(beta) else None
    return indices


def _deterministic(g: float) -> Index:
    """The index of a case in which nothing is random."""
    index = Index("form")
    if np.isnan(g):
        index.fail(message("g is not a number. Check the inputs of this case."))
    elif g > 0:
        note = message("Nothing is random, and the member never fails.")
        index.adopt(Estimate("form", bound=DEEPEST, note=note))
    else:
        note = message("Nothing is random, and the member always fails.")
        index.adopt(Estimate("form", bound=-DEEPEST, note=note))
    return index
