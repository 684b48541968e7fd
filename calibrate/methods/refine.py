"""From the design points of one case to its index by the method asked for.

`auto` samples about the points, and searches again from any failure that they do not account for. If
that does not settle, subset simulation (Au and Beck 2001) takes over; with no point, crude Monte Carlo.
What an audit finds may then overturn the answer.
"""

from dataclasses import replace

import numpy as np

from calibrate.methods import sampling, simulation
from calibrate.methods.audit import Audit, AuditSamples, unknown_regions
from calibrate.methods.descent import Outcome, Point
from calibrate.methods.estimate import Estimate, Index, Unsolved
from calibrate.methods.first_order import first_order, system_index
from calibrate.methods.limit_state import LimitState
from calibrate.methods.regions import Region, offered
from calibrate.methods.sampling import PRECISION, UNDEFINED, ImportanceSample
from calibrate.methods.search import DesignPoints, clearance, horizon, point_from
from calibrate.methods.second_opinion import is_settled, second_opinion
from calibrate.options import Method, Options
from codes import Array
from reports.records.message import joined, message

DEEPEST = 37.0
"""Beyond this index the probability of failure underflows."""
_DISAGREEMENT = 0.2
_CRUDE_SAMPLES = 10**6
_OWN_AUDIT = 2**18


def refine(
    index: Index,
    limit: LimitState,
    found: dict[str, DesignPoints],
    options: Options,
    shares: bool,
    audit: Audit,
) -> None:
    """Take a first-order `index` further. `limit` is one case; `found` holds the points of its modes."""
    try:
        if any(each.never_defined[0] for each in found.values()):
            raise Unsolved(message("g is not a number anywhere. Check the inputs of this case."))
        if options.method == "auto":
            _auto(index, limit, found, options, shares, audit)
        elif is_usable(index):
            if shares or any(each.undefined[0] for each in found.values()):
                _record_shares(index, sampling.first_round(limit, *_points(found), options.seed, shares))
            if options.method != "form":
                index.adopt(_by_openturns(limit, found, options))
        else:
            _without_point(index, limit, options)
    except Unsolved as error:
        index.fail(error.reason)
    _note_doubts(index)


def _auto(
    index: Index,
    limit: LimitState,
    found: dict[str, DesignPoints],
    options: Options,
    shares: bool,
    audit: Audit,
) -> None:
    """Sample about the design points, then over the study's regions, and then audit the answer.

    A case that has not settled is audited whether or not the study chose it.
    """
    seed, regions = options.seed, offered(audit.regions, limit.axes) if audit.regions else []
    sample = _first_sample(index, limit, found, seed, shares) if is_usable(index) else None

    def solve_again(over: list[Region]) -> bool:
        nonlocal sample
        second = second_opinion(index, sample, limit, _failure_points(limit, found), over, seed, shares)
        if second:
            sample = second
            _overturn(index, second, limit, found, seed)
        return second is not None

    if regions and sample:  # only briefly, since the regions may spare a long struggle
        sample = _completed(index, sample, limit, seed, shares, sampling.STAGES[:2])
    if not (regions and solve_again(regions)) and not is_settled(index):
        if not sample:
            _without_point(index, limit, options)
        elif audit.samples:  # the study has had its longest struggle with this case already
            sample = _completed(index, sample, limit, seed, shares, sampling.STAGES[:-1])
        else:
            sample = _completed(index, sample, limit, seed, shares, sampling.STAGES)
            _fall_back(index, sample, limit, found, options)
    unsettled = not is_settled(index) and abs(index.level) < DEEPEST
    if index.level > 0 and (audit.samples or unsettled):
        index.audit_samples = AuditSamples.within(audit.samples or _OWN_AUDIT, limit.dimension)
        random = np.random.default_rng([seed, *audit.key])
        beta, points = min(index.level, DEEPEST), _failure_points(limit, found)
        new = unknown_regions(limit, beta, points, regions, index.audit_samples, random)
        if new and solve_again(offered([*regions, *new], limit.axes)):
            index.regions = (*sample.proposal.regions(limit.axes), *new)  # type: ignore[union-attr]


def is_usable(index: Index) -> bool:
    """Whether the first-order index rests on a design point that can be sampled about."""
    return index.beta is not None and abs(index.beta) <= DEEPEST


def _first_sample(
    index: Index, limit: LimitState, found: dict[str, DesignPoints], seed: int, shares: bool
) -> ImportanceSample:
    for _ in range(4):
        sample = sampling.first_round(limit, *_points(found), seed, shares)
        if not _search_from_strays(index, sample, limit, found, seed):
            break
    return sample


def _completed(
    index: Index,
    sample: ImportanceSample,
    limit: LimitState,
    seed: int,
    shares: bool,
    stages: tuple[int, ...],
) -> ImportanceSample:
    sample = sampling.complete(sample, limit, seed, shares, stages)
    _adopt_sample(index, sample)
    return sample


def _fall_back(
    index: Index,
    sample: ImportanceSample,
    limit: LimitState,
    found: dict[str, DesignPoints],
    options: Options,
) -> None:
    """A simulation takes over from a sample that has not settled, if it does better."""
    if sample.error > PRECISION:
        try:
            other = _simulate(limit, _points(found)[0], sample.side, "subset", options)
            if other.error < sample.error:
                note = message("Sampling did not settle, so subset simulation took over.")
                index.adopt(other._replace(note=note))
        except Unsolved:
            if np.isinf(sample.error):
                _by_monte_carlo(index, limit, options)


def _adopt_sample(index: Index, sample: ImportanceSample) -> None:
    _record_shares(index, sample)
    index.adopt(Estimate("auto", sample.beta, sample.error))


def _overturn(
    index: Index, sample: ImportanceSample, limit: LimitState, found: dict[str, DesignPoints], seed: int
) -> None:
    """Put a second opinion in the place of the first answer, and of all that was said of that."""
    _search_from_strays(index, sample, limit, found, seed)
    name, nearest = min(found.items(), key=lambda item: item[1].beta[0])
    index.notes = first_order(replace(limit, mode=name), nearest)[0].notes
    _adopt_sample(index, sample)
    index.note(
        message("The audit found failures that sampling about the design points misses. β counts them.")
    )
    if np.isinf(sample.error):
        index.note(message("Sampling over them did not settle, so β is rough."))


def _search_from_strays(
    index: Index, sample: ImportanceSample, limit: LimitState, found: dict[str, DesignPoints], seed: int
) -> bool:
    """Search again from a sampled failure that the known points do not account for. True if it paid."""
    u, weight = sample.kept()
    known = [point for each in found.values() if each.side[0] == sample.side for point in each.points]
    stray = weight * (clearance(known, u[..., None])[:, 0] > 0)
    if not stray.sum() > 0.02 * weight.sum():
        return False
    start = u[:, [stray.argmax()]]
    for name, each in found.items():
        mode = replace(limit, mode=name, side=sample.side, step=each.step)
        if each.side[0] == sample.side and mode.crossed(mode(start))[0]:
            reach = horizon(each.nearest.distance[0])
            points = [
                point for point in point_from(mode, start, each.points, seed) if point.distance[0] < reach
            ]
            if not sum(each.add(np.array([0]), point)[0] for point in points):
                return False
            news = first_order(mode, each)[0]
            if each.beta[0] == min(other.beta[0] for other in found.values()):
                index.point, index.notes = news.point, news.notes
            index.beta_form = float(system_index(list(found.values()))[0])
            return True
    return False


def _by_openturns(limit: LimitState, found: dict[str, DesignPoints], options: Options) -> Estimate:
    if options.method == "cornell":
        return simulation.cornell(limit, options)
    if options.method != "sorm":
        return simulation.simulate(limit, *_points(found), options)
    least, betas = min(each.nearest.distance[0] for each in found.values()), []
    for name, each in found.items():
        beta, point, mode = each.beta[0], each.nearest, replace(limit, mode=name, step=each.step)
        if point.distance[0] < horizon(least):
            if point.outcome[0] != Outcome.SMOOTH and _kinked(mode, point):
                raise Unsolved(
                    message("The design point lies on a kink, which has no curvature for SORM. Use auto.")
                )
            if point.distance[0] > 1e-6:
                beta = simulation.second_order(mode, point.u[:, 0], each.side[0], options.seed)
        betas.append([beta])
    return Estimate("sorm", float(system_index(list(found.values()), np.array(betas))[0]))


def _kinked(limit: LimitState, point: Point) -> bool:
    gradient = limit.linearise(point.u)[1]
    return not abs(gradient[:, 0] @ point.direction[:, 0]) > 0.999 * np.linalg.norm(gradient)


def _without_point(index: Index, limit: LimitState, options: Options) -> None:
    if index.beta is None:
        return _by_monte_carlo(index, limit, options)
    bound = np.copysign(DEEPEST, index.beta).item()
    note = message("The design point is so far out that β is given as beyond {bound:g}.", bound=bound)
    index.adopt(Estimate("form", bound=bound, note=note))


def _by_monte_carlo(index: Index, limit: LimitState, options: Options) -> None:
    """With no design point to sample around, crude Monte Carlo gives the index or a bound on it."""
    if options.method == "cornell":
        return index.adopt(_by_openturns(limit, {}, options))
    samples = (
        options.samples if options.method == "monte-carlo" else _CRUDE_SAMPLES // (10 if limit.mode else 1)
    )
    index.adopt(_simulate(limit, np.zeros((1, limit.dimension)), 1.0, "monte-carlo", options, samples))
    if index.beta is not None and options.method != "monte-carlo":
        index.note(message("No usable design point was found, so Monte Carlo simulation took over."))


def _simulate(
    limit: LimitState,
    points: Array,
    side: float,
    method: Method,
    options: Options,
    samples: int | None = None,
) -> Estimate:
    own = options.model_copy(update={"method": method, "samples": samples})
    return simulation.simulate(limit, points, side, own)


def _points(found: dict[str, DesignPoints]) -> tuple[Array, float]:
    """The design points[point, axis] worth sampling around, and the side that they are seen from."""
    side = min(each.side[0] for each in found.values())
    points = [point for each in found.values() if each.side[0] == side for point in each.points]
    reach = horizon(min(point.distance[0] for point in points)) + 1
    return np.array([point.u[:, 0] for point in points if point.distance[0] < reach]), float(side)


def _failure_points(limit: LimitState, found: dict[str, DesignPoints]) -> Array:
    """The design points[point, axis] of the modes that are safe at the medians, if any."""
    safe = {name: each for name, each in found.items() if 0 <= each.beta[0] <= DEEPEST and each.side[0] > 0}
    if not safe:
        return np.empty((0, limit.dimension))
    return np.vstack([_points({name: each})[0] for name, each in safe.items()])


def _record_shares(index: Index, sample: ImportanceSample) -> None:
    index.shares = sample.shares()
    index.undefined_share = float(index.shares.pop(UNDEFINED, 0.0))


def _note_doubts(index: Index) -> None:
    """Add a note for each reason to doubt the index."""
    percent = 100 * index.undefined_share
    if percent >= 0.1:
        index.note(
            message(
                "Where g is not a number it counts as failure: that is {percent:.3g} % of pf.",
                percent=percent,
            )
        )
    elif percent > 0:
        index.note(message("Where g is not a number it counts as failure: that is less than 0.1 % of pf."))
    if index.beta is None or index.method == "cornell":
        return
    if index.error is not None and index.error > PRECISION:
        note = message(
            "The standard error of β is {error:.3f}, above the usual {usual}.",
            error=float(index.error),
            usual=PRECISION,
        )
        index.note(note)
    if index.beta_form is not None and abs(index.beta - index.beta_form) > _DISAGREEMENT:
        doubt = message(
            "g is far from linear: FORM gives {form:.2f}, {method} {beta:.2f}.",
            form=index.beta_form,
            method=index.method,
            beta=float(index.beta),
        )
        if index.error:
            advice = message("The sampled index is the one reported.")
        else:
            advice = message("Check it with the method auto.")
        index.note(joined([doubt, advice]))
