"""The first option that meets the target, without β for every case under every option.

No option is assumed to be safer than another. One case below the target rules an option out, so each option
is screened by FORM on its critical case alone. The first that is left is confirmed with the study's method,
and so is its nearest rival among those that were screened out. If either is overturned, the search goes on.
"""

from enum import IntEnum

import numpy as np

from calibrate.analyses.sizing.trials import Chunk, Trials
from calibrate.cases import Cases
from calibrate.methods.audit import Audit
from calibrate.options import Options
from codes import Array
from reports.records.results import Case

NONE = -1
"""The place of an option where there is none."""
_SHORTFALL = 0.4
"""FORM screens an option out if it is this share of the margin below the target. An error on this side costs
only material, and the rival's confirmation shows it."""
_SCREENED_AT_ONCE = 16


class State(IntEnum):
    UNTRIED = 0
    PLAUSIBLE = 1
    SCREENED_OUT = 2
    MISSED = 3
    MET = 4


def meets(beta: Array, bound: Array, target: Array) -> Array:
    """Whether an index is known to meet its target. What is absent is NaN, and only a lower bound counts."""
    return np.isnan(target) | (beta >= target) | ((bound > 0) & (bound >= target))


def choose(options: Options, margin: float, audit: Audit, chunk: Chunk) -> Cases:
    """A record for each lot, which travels as a case. Its values are places in the list of options, and its
    labels give the reason for each option that was passed over."""
    with np.errstate(all="ignore"):
        trials = Trials(chunk)
        search, allowed = _Search(trials, options, margin, audit), trials.checked & trials.passes
        by_beta, adopted = search.first(trials.checked), search.first(allowed)
    records = []
    for lot, place in enumerate(adopted.tolist()):
        values = {
            "adopted": place,
            "by_code": int(_first(allowed[lot])),
            "by_beta": int(by_beta[lot]) if search.aimed[lot] else NONE,
            "shown": search.nearest(lot) if place == NONE else place,
        }
        skipped = np.flatnonzero(~trials.checked[lot, : None if place == NONE else place]).tolist()
        reasons = {str(option): trials.reasons[lot, option] for option in skipped}
        records.append(Case(name="", values=values, labels=reasons))
    return Cases.of(records)


def _first(found: Array) -> Array:
    """The place of the first true value along the last axis, or `NONE`."""
    places = np.where(found, np.arange(found.shape[-1]), found.shape[-1]).min(
        axis=-1, initial=found.shape[-1]
    )
    return np.where(places < found.shape[-1], places, NONE)


class _Search:
    """What is known of β under each option, in arrays[lot, option]."""

    def __init__(self, trials: Trials, options: Options, margin: float, audit: Audit) -> None:
        self.trials, self.options, self.margin, self.audit = trials, options, margin, audit
        chunk = trials.chunk
        self.aimed = np.bincount(chunk.lots, ~np.isnan(chunk.targets)) > 0
        self.state = np.where(chunk.overturned, State.MISSED, State.UNTRIED)
        self.state[~self.aimed] = State.MET
        self.excess = np.full(self.state.shape, -np.inf)
        """The least β that FORM has found, less its target."""

    def first(self, allowed: Array) -> Array:
        """For each lot, the first of the `allowed` options that meets the target, or `NONE`."""
        while True:
            met = allowed & (self.state == State.MET)
            earlier = allowed & (met.cumsum(axis=1) == 0)
            untried = earlier & (self.state == State.UNTRIED)
            waiting = untried | (earlier & (self.state == State.PLAUSIBLE))
            turn = waiting.cumsum(axis=1)
            next_up = waiting & (turn == 1)
            if (lots := (next_up & untried).any(axis=1, keepdims=True)).any():
                self._screen(lots & untried & (turn <= _SCREENED_AT_ONCE))
            elif next_up.any():
                self._confirm(next_up)
            elif (rivals := self._rivals(earlier)).any():
                self._confirm(rivals)
            else:
                return _first(met)

    def nearest(self, lot: int) -> int:
        """The option to show if none will do: the safest that meets the code, or else the least utilised."""
        trials = self.trials
        passing = trials.checked[lot] & trials.passes[lot]
        safety = np.where(passing, self.excess[lot], -np.inf)
        order = np.lexsort(
            (trials.utilisation[lot], -safety, ~passing, ~trials.checked[lot], ~trials.built[lot])
        )
        return int(order[0]) if trials.built[lot].any() else NONE

    def _rivals(self, earlier: Array) -> Array:
        """Of the `earlier` options, the one that came nearest to the target, if only FORM has judged it."""
        excess = np.where(earlier, self.excess, -np.inf)
        nearest = earlier & (excess == excess.max(axis=1, keepdims=True, initial=-np.inf))
        return nearest & (nearest.cumsum(axis=1) == 1) & (self.state == State.SCREENED_OUT)

    def _screen(self, pairs: Array) -> None:
        excess = self._by_form(self.trials.critical[pairs], np.nonzero(pairs)[1])
        self.excess[pairs] = np.where(np.isnan(excess), -np.inf, excess)
        self.state[pairs] = np.where(excess < -_SHORTFALL * self.margin, State.SCREENED_OUT, State.PLAUSIBLE)

    def _confirm(self, pairs: Array) -> None:
        """Judge by the study's method the critical case, and then any other that FORM leaves in doubt."""
        lots, critical = self.trials.chunk.lots, self.trials.critical
        met = self._by_method(critical[pairs], np.nonzero(pairs)[1])
        self.state[pairs] = np.where(met, State.MET, State.MISSED)
        cases, options = np.nonzero((pairs & (self.state == State.MET))[lots])
        others = cases != critical[lots[cases], options]
        cases, options = cases[others], options[others]
        doubtful = np.flatnonzero(~self.trials.beyond(cases, options, self.margin))
        missed = doubtful[~self._by_method(cases[doubtful], options[doubtful])]
        self.state[lots[cases[missed]], options[missed]] = State.MISSED
        critical[lots[cases[missed]]] = cases[missed, None]  # it is likely to rule out the next options too

    def _by_form(self, cases: Array, options: Array) -> Array:
        """β less the target. It is NaN where FORM failed, or has a doubt about a β above zero."""
        found = self.trials.indices(cases, options, Options(method="form", seed=self.options.seed), Audit())
        betas = np.array([np.nan if each.notes and each.level > 0 else each.level for each in found])
        return betas - np.nan_to_num(self.trials.chunk.targets[cases], nan=-np.inf)

    def _by_method(self, cases: Array, options: Array) -> Array:
        """Whether each case meets its target."""
        found = self.trials.indices(cases, options, self.options, self.audit)
        betas, bounds = np.array([(each.beta, each.bound) for each in found], float).reshape(-1, 2).T
        return meets(betas, bounds, self.trials.chunk.targets[cases])
