"""One analysis under several scenarios: code formats, editions, a draft, or rival assumptions."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from calibrate.analyses.plan import Rehearsed, Subject, groups_of
from calibrate.analyses.problems import turns
from calibrate.analyses.registry import ANALYSES
from calibrate.cases import Cases
from calibrate.options import Options, Progress
from calibrate.results import Results
from calibrate.running.checkpoint import discard, has_chunks, of_scenario
from calibrate.running.runner import Runner
from calibrate.space import MOST_CASES, Group, Template, too_many
from codes import editions
from codes.checks.edition import Edition
from members.core.progress import tracked
from members.input.errors import InputError, folded, some
from reports.records.message import message
from reports.records.results import AS_WRITTEN

Keywords = dict[str, Any]

MOST_SCENARIOS = 100
_EVEN = 0.6
"""The share of the workers that whole scenarios must keep busy."""
_WHERE = ("progress", "checkpoint", "resume", "jobs", "scheduler")


def compare(
    analysis: Callable[..., Results],
    subject: Subject,
    scenarios: Mapping[str, Mapping[str, Any]],
    *,
    name: str = AS_WRITTEN,
    **keywords: Any,
) -> Results:
    """`analysis(subject, **keywords)`, and the same again for each scenario, with the keywords that it
    replaces: `{"CC3": {"target": 4.3}, "draft": {"subject": drafted}}`. The first run is called `name`."""
    check_names([name, *scenarios])
    written: dict[str, Any] = {"subject": subject} | keywords
    runs = {name: written} | {key: written | dict(changes) for key, changes in scenarios.items()}
    groups = {key: groups_of(each["subject"], each.get("space")) for key, each in runs.items()}
    if size := too_many([group for each in groups.values() for group in each]):
        problem = (
            f"over all the scenarios, {size:,} cases are past the limit of {MOST_CASES:,} cases. Use fewer."
        )
        raise InputError("scenario", problem)
    options = Options(**{key: keywords[key] for key in _WHERE if key in keywords})
    with Runner(options) as runner:
        for key in tracked("Checking the scenarios", scenarios):
            try:
                _rehearse(analysis, runs[key])
            except InputError as error:
                raise error.at(f"scenario {key!r}") from None
        if options.checkpoint and not options.resume:
            discard(options.checkpoint)
        found = _run_all(analysis, runs, options, runner)
    first, *others = (each.changed(resistance_change=_resistance_change(each, found[0])) for each in found)
    return first.changed(
        scenarios=tuple(others),
        warnings=(*first.warnings, *_unlike_assumptions(groups), *_unequal_periods(found)),
    )


def check_names(names: list[str]) -> None:
    """Refuse too many scenarios, or two of one name. The first name is that of the study as written."""
    if len(names) - 1 > MOST_SCENARIOS:
        raise InputError("scenario", f"{len(names) - 1} are past the limit of {MOST_SCENARIOS}. Use fewer.")
    if twice := [name for name in names if [*map(folded, names)].count(folded(name)) > 1]:
        raise InputError("scenario.name", f"{twice[0]!r} is the name of two scenarios. Rename one.")


def _rehearse(analysis: Callable[..., Results], keywords: Keywords) -> None:
    """Build the cases of a scenario and their distributions, so that bad input is refused before any work."""
    try:
        analysis(**{key: value for key, value in keywords.items() if key not in _WHERE}, rehearsal=True)
    except Rehearsed as rehearsed:
        is_random = all(each.uses_statistics for each in ANALYSES.values() if each.run is analysis)
        with np.errstate(all="ignore"):
            for batch in rehearsed.batches:
                batch.member.marginals()
                if is_random:
                    list(turns(batch.member, batch.size))


def _run_all(
    analysis: Callable[..., Results], runs: Mapping[str, Keywords], options: Options, runner: Runner
) -> list[Results]:
    """Local workers get whole scenarios for as long as those go round. Then each in turn has them all."""
    left_over = len(runs) % options.jobs
    whole = 0 if options.jobs == 1 else len(runs) - (left_over if left_over < _EVEN * options.jobs else 0)
    tasks, found = {}, {}
    for number, (name, keywords) in enumerate(runs.items()):
        how: Keywords = {"compared": True, "jobs": 1, "scheduler": options.scheduler, "progress": None}
        if number >= whole:
            told = options.progress and partial(_report, options.progress, name)
            how |= {"jobs": options.jobs, "progress": told}
        tasks[number] = number, name, keywords | how | _resumption(options, number)
    if whole:
        runner.report("Scenarios", 0, len(runs))
    for number, answer in runner.workers.map(partial(_run, analysis), dict(islice(tasks.items(), whole))):
        found[number] = answer
        runner.report("Scenarios", len(found), len(runs))
    found |= {number: _run(analysis, tasks[number]) for number in range(whole, len(runs))}
    return [results.changed(cases=cases) for results, cases in map(found.pop, tasks)]


def _run(analysis: Callable[..., Results], task: tuple[int, str, Keywords]) -> tuple[Results, Cases]:
    """Run one scenario. Its cases are returned apart from its results, so that they travel as columns."""
    number, name, keywords = task
    try:
        results = analysis(**keywords)
    except InputError as error:
        raise error.at(f"scenario {name!r}" if number else "") from None
    return results.changed(name=name, cases=()), results.columns


def _report(progress: Progress, scenario: str, stage: str, done: int, total: int | None) -> None:
    progress(f"{scenario}: {stage}", done, total)


def _resumption(options: Options, number: int) -> Keywords:
    """Each run has a checkpoint of its own. If none has anything to resume, the first says so."""
    if not options.checkpoint:
        return {}
    own = of_scenario(options.checkpoint, number)
    says = not number and not any(options.checkpoint.rglob("chunk-*"))
    return {"checkpoint": own, "resume": options.resume and (says or has_chunks(own))}


def _resistance_change(results: Results, written: Results) -> float | None:
    """The change in required resistance from the present code as written: that of the format, and then
    that of any calibration."""
    if results.analysis not in ANALYSES or len(results.groups) != len(written.groups):
        return None
    ratios = []
    for group, first in zip(results.groups, written.groups, strict=True):
        calibrated = ANALYSES[results.analysis].resistance_change(group)
        if (group.type, group.material_note) != (first.type, first.material_note) or calibrated is None:
            return None
        if not (group.required_resistance and first.required_resistance):
            return None
        ratios.append(group.required_resistance / first.required_resistance * (1 + calibrated))
    return float(np.average(ratios, weights=[group.weight for group in results.groups])) - 1


def _unlike_assumptions(groups: Mapping[str, list[Group]]) -> Iterator[str]:
    """A member's reality follows its code unless it is named, so a change of code may change both sides."""
    (name, written), *others = groups.items()
    for scenario, own in others:
        for first, second in zip(written, own, strict=False):
            ours, theirs = _reality(first), _reality(second)
            named = Template.of(second.member).given.get("reality") is not None
            if ours and theirs and folded(ours) != folded(theirs) and not named:
                yield message(
                    "The scenarios are not on an equal footing: the real member follows {ours} in {name}, "
                    "but {theirs} in {scenario}, so their β cannot be compared. Give all of them one "
                    'reality, such as reality = "{ours}".',
                    ours=ours,
                    name=name,
                    theirs=theirs,
                    scenario=scenario,
                )
                break


def _unequal_periods(found: list[Results]) -> Iterator[str]:
    periods = {each.name: {group.years for group in each.groups} for each in found if each.summary}
    if others := [name for name, own in periods.items() if own != periods.get(found[0].name, own)]:
        yield message(
            "β is for another period in {others} than in {name}: they cannot be compared.",
            others=some(others),
            name=found[0].name,
        )


def _reality(group: Group) -> str | None:
    template = Template.of(group.member)
    code = template.given.get("code")
    if isinstance(code, Edition | type):
        code = editions.published(code() if isinstance(code, type) else code)
    real: Any = template.given.get("reality") or code
    return getattr(real, "name", real) if "reality" in template.cls.model_fields else None
