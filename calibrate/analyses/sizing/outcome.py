"""The building with the options that were chosen: its members, and what the results record of them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any

import numpy as np

from calibrate.analyses.sizing.lists import KG_PER_METRE, Option
from calibrate.analyses.sizing.lots import Building
from calibrate.analyses.sizing.search import NONE, meets
from calibrate.cases import Block, Cases, objects
from calibrate.results import Results
from calibrate.space import Situations
from codes import Array
from members.input.errors import InputError, some
from members.steel.sections import Section, is_named
from reports.parts.all_cases import AllCases
from reports.records.message import counted, joined, message
from reports.records.results import Case, ScheduleRow


@dataclass(frozen=True)
class Outcome:
    """`choices` has the record that `search.choose` made of each lot."""

    building: Building
    choices: list[Case]

    def place(self, lot: int, which: str) -> int:
        return self.choices[lot].values[which]

    def option(self, lot: int, which: str) -> Option | None:
        place = self.place(lot, which)
        return None if place == NONE else self.building.lots[lot].options[place]

    def situations(self) -> list[Situations]:
        """The cases of each group, with the option that is shown for each.

        Where a lot refuses every option, another case of the group stands in until `without_stand_ins`.
        """
        found = []
        for group, (template, rows) in enumerate(
            zip(self.building.templates, self.building.rows, strict=True)
        ):
            places = self.building.span(group)
            keys = [self._keys(row) for row in places]
            if (stand_in := next(filter(None, keys), None)) is None:
                raise InputError("sizing", self._refusal(self.building.lot_of[places[0]]))
            names = dict.fromkeys([*rows.changes, *(key for each in keys for key in each)])
            changes = {key: objects([(each or stand_in).get(key) for each in keys]) for key in names}
            built = Situations.built(template, replace(rows, changes=changes), {})
            members = objects([self.building.cases[row].member for row in places])
            outline = Block(replace(built.outline, member=members), np.arange(len(rows)))
            found.append(replace(built, outlines=Cases((outline,))))
        return found

    def _keys(self, row: int) -> dict[str, Any]:
        """What a case sets once it has its option. A section of a catalogue goes by its name."""
        case, option = self.building.cases[row], self.option(self.building.lot_of[row], "shown")
        if option is None:
            return {}
        section = option.changes.get("section")
        if isinstance(section, Section) and is_named(section, case.value("catalogue")):
            return case.given | option.changes | {"section": section.name}
        return case.given | option.changes

    def without_stand_ins(self, cases: Cases) -> Cases:
        """The same cases, with only a name and a reason for those that refuse every option."""
        if all(self.option(lot, "shown") for lot in range(len(self.choices))):
            return cases
        records = list(cases)
        for row, (case, lot) in enumerate(zip(records, self.building.lot_of, strict=True)):
            if not self.option(lot, "shown"):
                reason = self._refusal(lot)
                kept = {key: getattr(case, key) for key in ("name", "group", "member", "labels", "weight")}
                records[row] = Case(**kept, status="failed", message=reason, not_checked=reason)
        return Cases.of(records)

    def _refusal(self, lot: int) -> str:
        if not (reasons := list(self.choices[lot].labels.values())):
            return message("No two of the bars fit the width.")
        return message("Every option is refused. For the last: {reason}", reason=reasons[-1])

    def overturned(self, cases: Cases, targets: Array) -> list[int]:
        """The lots whose adopted option misses the target in one of these cases."""
        met = meets(cases.numbers(attrgetter("beta")), cases.numbers(attrgetter("beta_bound")), targets)
        missed = {self.building.lot_of[row] for row in np.flatnonzero(~met)}
        return sorted(lot for lot in missed if self.option(lot, "adopted"))

    def recorded(self, results: Results) -> Results:
        """The results, with each member's options and material in the schedule, and with the warnings."""
        members = {name: int(rows[0]) for name, rows in AllCases(results).members.items()}
        units = {each.unit for lot in self.building.lots for each in lot.options}
        unit = units.pop() if len(units) == 1 else None
        lengths = {name: self._length(row) for name, row in members.items()}
        if unit == KG_PER_METRE and all(lengths.values()):
            unit = "kg"
        else:
            lengths = dict.fromkeys(members, 1.0)
        analysed, schedule = results.schedule or _without_checks(results), {}
        for name, row in members.items():
            schedule[name] = self._sized(
                analysed[name], self.building.lot_of[row], None if unit is None else lengths[name]
            )
        warnings = (*_unsized(schedule), *self._passed_over(members), *self._held(), *results.warnings)
        return results.changed(schedule=schedule, material_unit=unit, warnings=warnings)

    def _length(self, row: int) -> float | None:
        """The length of a member in metres, if it has one."""
        case = self.building.cases[row]
        for key in ("span", "length"):
            if key in case.template.keys and case.value(key) is not None:
                return case.template.keys[key].read(case.value(key)) / 1000
        return None

    def _sized(self, row: ScheduleRow, lot: int, length: float | None) -> ScheduleRow:
        def name(which: str) -> str | float | None:
            return option.name if (option := self.option(lot, which)) else None

        def material(which: str) -> float | None:
            option = self.option(lot, which)
            return option.material * length if option and option.material is not None and length else None

        options = self.building.lots[lot].options
        return replace(
            row,
            adopted=name("adopted"),
            by_code=name("by_code"),
            by_beta=name("by_beta"),
            nearest=None if self.option(lot, "adopted") else name("shown"),
            passed_over=tuple(options[int(place)].name for place in self.choices[lot].labels),
            material=material("adopted"),
            material_by_code=material("by_code"),
        )

    def _passed_over(self, members: dict[str, int]) -> Iterator[str]:
        """One warning that names the options that were passed over, and gives the reason for the first."""
        found = defaultdict(list)
        for member, row in members.items():
            lot = self.building.lot_of[row]
            for place, reason in self.choices[lot].labels.items():
                name = self.building.lots[lot].options[int(place)].name
                found[name if isinstance(name, str) else f"{name:g}"].append((member, reason))
        if found:
            option, [(member, reason), *_] = next(iter(found.items()))
            listed = counted(
                "{n} option was passed over, since a member refuses it or is not checked with it: {names}.",
                "{n} options were passed over, since a member refuses them or is not checked with them: "
                "{names}.",
                len(found),
                names=some(list(found), 12),
            )
            yield joined(
                [
                    listed,
                    message(
                        "For {member} with {option}: {reason}", member=member, option=option, reason=reason
                    ),
                ]
            )

    def _held(self) -> Iterator[str]:
        """A warning for each key that should follow from the section, but is given."""
        for key in ("slenderness", "section_factor"):
            cases = zip(self.building.cases, self.building.lot_of, strict=True)
            options = (self.option(lot, "shown") for case, lot in cases if case.value(key) is not None)
            if any(each and "section" in each.changes and key not in each.changes for each in options):
                yield message(
                    "{key} is given, so it is the same for every section that was tried. Leave it to follow "
                    "from the section.",
                    key=key,
                )


def _without_checks(results: Results) -> dict[str, ScheduleRow]:
    """The schedule of members that have no code check, such as a formula with no design equation."""
    rows = {}
    for name, own in AllCases(results).members.items():
        least = results.columns[int(own[results.columns.levels[own].argmin()])]
        rows[name] = ScheduleRow(
            beta=least.beta, beta_bound=least.beta_bound, case=least.name, verdict="not checked"
        )
    return rows


def _unsized(schedule: dict[str, ScheduleRow]) -> Iterator[str]:
    if names := [name for name, row in schedule.items() if row.adopted is None]:
        yield counted(
            "No option satisfies {n} member: {names}.",
            "No option satisfies {n} members: {names}.",
            len(names),
            names=some(names),
        )
