"""The answer of the analysis `sizing`: the option of each member, and the material that the target costs."""

from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

from reports.answers.answer import Answer, Exhibits, Presentation, ScheduleAdditions
from reports.language import plural, say
from reports.parts.facts import code_facts
from reports.parts.groups import drawings
from reports.parts.scenarios import ScenarioFigure
from reports.parts.verdicts import Verdicts
from reports.parts.words import Names, paragraph
from reports.records.message import message
from reports.records.results import Results, ScheduleRow
from reports.render.document import Cell, Column, Fact, Table

_MOST_IN_TERMINAL = 30


class _Material(NamedTuple):
    """The material of those `members` that have both an adopted option and one by the code alone."""

    heading: str
    by_code: float
    adopted: float
    members: int


def _schedule(results: Results) -> dict[str, ScheduleRow]:
    return results.schedule or {}


def answer(results: Results) -> Answer:
    verdicts, schedule = Verdicts(results), _schedule(results)
    unsized = [name for name, row in schedule.items() if row.adopted is None]
    listed = list(dict.fromkeys([*unsized, *schedule]))[:_MOST_IN_TERMINAL]
    rest = len(schedule) - len(listed)
    note = plural("{n} more member is in the schedule.", "{n} more members are in the schedule.", rest)
    columns = [Column(say("Member"), listed), *_additions(results, listed).columns]
    if unsized:
        columns.append(Column(say("Reason"), [_reason(schedule[name]) for name in listed]))
    has_schedule = len(schedule) < results.size  # the terminal then prints the schedule itself
    return Answer(
        sentence=_sentence(verdicts, len(schedule), len(unsized)),
        verdict=verdicts.banner(),
        facts=[*verdicts.facts(), *_material_facts(verdicts), *code_facts(verdicts)],
        digest=[] if has_schedule else [Table(say("Options chosen"), columns, note if rest else "")],
    )


def _sentence(verdicts: Verdicts, total: int, unsized: int) -> str:
    goal = say("the code and the target") if verdicts.aimed else say("the code")
    if unsized:
        return plural(
            "No option meets {goal} for {unsized} of {n} member.",
            "No option meets {goal} for {unsized} of {n} members.",
            total,
            goal=goal,
            unsized=unsized,
        )
    rows = _schedule(verdicts.results).values()
    sized = plural(
        "{n} member is sized to meet {goal}.", "All {n} members are sized to meet {goal}.", total, goal=goal
    )
    if not (raised := sum(row.by_code not in (None, row.adopted) for row in rows)):
        return sized
    more = plural(
        "For {n} member the target asks for another option than the code does.",
        "For {n} members the target asks for another option than the code does.",
        raised,
    )
    return paragraph(sized, more)


def _material(results: Results) -> _Material | None:
    rows = _schedule(results).values()
    pairs = [(x.material_by_code, x.material) for x in rows if None not in (x.material_by_code, x.material)]
    if not pairs:
        return None
    unit, key = results.material_unit, results.sized or ""
    if unit == "kg":
        heading = say("Steel, in all (kg)")
    elif unit == "kg/m":
        heading = say("Steel, mean of the members (kg/m)")
    else:
        names = Names(results)
        heading = names.heading(key, say("{what}, mean of the members", what=names.name(key)))
    by_code, adopted = ((sum if unit == "kg" else fmean)(each) for each in zip(*pairs, strict=True))
    return _Material(heading, by_code, adopted, len(pairs))


def _material_facts(verdicts: Verdicts) -> list[Fact]:
    if not (material := _material(verdicts.results)):
        return []
    total, figures = len(_schedule(verdicts.results)), "#,##0" if material.adopted >= 1000 else "0.0"
    over = say("Over the {n} of {total} members that are sized.", n=material.members, total=total)
    over = over if material.members < total else ""
    facts = [Fact(say("{what}, by the code", what=material.heading), Cell(material.by_code, figures), over)]
    if verdicts.aimed:
        change = 100 * (material.adopted / material.by_code - 1) if material.by_code else None
        note = "" if change is None else say("{change:+.1f} % for the same members.", change=change)
        label = say("{what}, for the target", what=material.heading)
        facts.append(Fact(label, Cell(material.adopted, figures), note))
    return facts


def _additions(results: Results, members: Sequence[str]) -> ScheduleAdditions:
    rows, aimed = [_schedule(results)[name] for name in members], Verdicts(results).aimed
    names, key = Names(results), results.sized or ""

    def options(heading: str, found: list[str | float | None]) -> Column:
        is_number = any(isinstance(each, int | float) for each in found)
        cells = [say("none") if each is None else each for each in found]
        return Column(names.heading(key, heading) if is_number else heading, cells)

    columns = [options(say("Adopted"), [row.adopted for row in rows])]
    if aimed:
        columns.append(options(say("By the code"), [row.by_code for row in rows]))
    return ScheduleAdditions(columns=columns)


def _reason(row: ScheduleRow) -> str | None:
    """Why a member has no option."""
    if row.adopted is not None:
        return None
    if row.nearest is None:
        return say("No option fits the member.")
    if row.nearest in row.passed_over:
        return say("No option can be checked.")
    nearest = row.nearest if isinstance(row.nearest, str) else say("{value:g}", value=row.nearest)
    if row.by_code is None:
        return say("No option meets the code; {option} is the nearest.", option=nearest)
    return say(
        "No option that meets the code is shown to meet the target; {option} is the nearest.", option=nearest
    )


def exhibits(results: Results) -> Exhibits:
    verdicts = Verdicts(results)
    method = [
        say(
            "Each member takes the first option that meets every code check, and any target, in all its "
            "cases. No option is assumed to be safer than another. The checks and β are those of the "
            "adopted option, or of the nearest where there is none. Changing the target's cell does not "
            "size again."
        )
    ]
    if verdicts.aimed:
        method.append(
            say(
                "Options are screened by FORM. The choice, any option near the target and the nearest rival "
                "are confirmed with the study's method."
            )
        )
    if len(_schedule(results)) < results.size:
        method.append(
            say(
                "A case that FORM shows to be far safer than another of its member has only a lower bound "
                "on β."
            )
        )
    if results.material_unit == "kg":
        method.append(
            say("The mass of steel is for the length or span that is given, with no laps or joints.")
        )
    return Exhibits(details=drawings(verdicts), method=method)


def _scenario_figures(results: Results) -> Iterator[ScenarioFigure]:
    """The material is given only where every member is sized, so that scenarios compare like with like."""
    unsized = sum(row.adopted is None for row in _schedule(results).values())
    yield ScenarioFigure(say("Members with no option"), Cell(unsized, "0"))
    if (material := _material(results)) and not unsized:
        yield ScenarioFigure(material.heading, Cell(material.adopted, "#,##0.0"))


PRESENTATION = Presentation(
    title=message("Sizing"),
    answer=answer,
    exhibits=exhibits,
    schedule=_additions,
    scenario_figures=_scenario_figures,
)
