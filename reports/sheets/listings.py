"""The sheets with a row for each case or mode."""

from collections.abc import Sequence

from reports.language import message, plural, retell, say
from reports.records.results import Case, Mode
from reports.render.document import Column, Listing, Table, Tones
from reports.sheets import schedule, words
from reports.sheets.utilisation import code_column, governing_check_name, used, utilisation
from reports.sheets.verdicts import Verdicts
from reports.sheets.words import INDEX, Words, inline, joined, own

MOST_ROWS = 20_000
_MOST_COLUMNS = 24
"""For each kind of figure: inputs, values, modes or variables."""
_MOST_SENSITIVITIES = 2_000
_ALPHA = message(
    "α is positive for a resistance and negative for a load. Its size shows how much it matters."
)
_STATUSES = {"ok": message("ok"), "warning": message("warning"), "failed": message("failed")}


def cases(verdicts: Verdicts) -> Listing:
    rows, names = verdicts.listed, verdicts.names
    labels = [
        Column(names.name(key), [schedule.label(case, key) for case in rows], name=f"label_{n}")
        for n, key in enumerate(schedule.label_keys(verdicts), 1)
    ]
    inputs = [
        Column(names.heading(key), [names.option(key, case.inputs.get(key)) for case in rows])
        for key in words.keys(case.inputs for case in rows)
    ]
    found = [
        key
        for key in words.keys(case.values for case in rows)
        if any(case.values.get(key) not in (None, case.inputs.get(key), case.solution) for case in rows)
    ]
    values = [
        Column(
            names.heading(key, names.described(key)),
            [names.value(case.values.get(key)) for case in rows],
            INDEX if key.endswith("_share") else "",
        )
        for key in found[:_MOST_COLUMNS]
    ]
    weights = [case.weight for case in rows]
    first, later = (inputs, []) if len(inputs) <= 4 else ([], inputs)
    columns = [
        *identity(rows, verdicts, "case_group"),
        *labels,
        *first,
        *_answers(verdicts),
        *_modes(rows, names),
        *_utilisations(rows, names),
        *_precision(verdicts),
        *later,
        *values,
    ]
    if len(set(weights)) > 1:
        columns.append(Column(say("Weight"), weights))
    if any(case.status != "ok" for case in rows):
        marks: Tones = {say(_STATUSES["failed"]): "bad", say(_STATUSES["warning"]): "unsure"}
        columns.append(Column(say("Status"), [say(_STATUSES[case.status]) for case in rows], tones=marks))
        columns.append(Column(say("Remarks"), [retell(case.message) for case in rows]))
    notes, more = [verdicts.abridgement()], len(found) - _MOST_COLUMNS
    if any(x.beta_bound for x in rows) or any(x.beta_bound for case in rows for x in case.modes.values()):
        notes.append(say("A figure after > or < is a bound on β."))
    if more > 0:
        notes.append(
            plural(
                "{n} more figure of each case is in cases.csv.",
                "{n} more figures of each case are in cases.csv.",
                more,
            )
        )
    return Listing(say("Cases"), Table(say("Cases"), columns, joined(*notes)))


def _answers(verdicts: Verdicts) -> list[Column]:
    rows, names, columns = verdicts.listed, verdicts.names, []
    if key := verdicts.results.parameter:
        heading = names.heading(key, say("{what} found", what=names.name(key)))
        columns.append(Column(heading, [case.solution for case in rows]))
    if verdicts.judged:
        columns.append(Column(say("β at present"), [case.beta_before for case in rows], INDEX))
        columns += verdicts.columns(rows)
    return columns


def _modes(rows: list[Case], names: Words) -> list[Column]:
    modes = words.keys(case.modes for case in rows)
    if len(modes) < 2:
        return []
    if len(modes) > _MOST_COLUMNS // 2:
        return [Column(say("Weakest mode"), [schedule.weakest_mode(case, names) for case in rows])]
    return [
        Column(f"β, {names.inline(mode)}", [words.index(case.modes.get(mode, Mode())) for case in rows])
        for mode in modes
    ]


def _utilisations(rows: list[Case], names: Words) -> list[Column]:
    found = [{check.name: check.utilisation for check in case.checks} for case in rows]
    checks = words.keys(found)
    if 1 < len(checks) <= 4:
        columns = [
            Column(
                say("Utilisation, {check}", check=inline(names.check(x))),
                [used(each.get(x)) for each in found],
            )
            for x in checks
        ]
    else:
        columns = [Column(say("Code utilisation"), [used(utilisation(case)) for case in rows])]
    if len(checks) > 4:
        columns.append(Column(say("Governing check"), [governing_check_name(case, names) for case in rows]))
    return [*columns, code_column(say("Code check"), rows)]


def _precision(verdicts: Verdicts) -> list[Column]:
    rows = verdicts.listed
    columns = [] if verdicts.of_beta else [Column("β", [*map(words.index, rows)])]
    columns += [
        Column(say("Probability of failure"), [None if x.beta is None else x.pf for x in rows], "0.00E+00"),
        Column(say("Standard error of β"), [case.beta_error or None for case in rows], "0.000"),
    ]
    if any(case.beta_form != case.beta for case in rows):
        columns.append(Column(say("FORM β"), [case.beta_form for case in rows], INDEX))
    if len({case.method for case in rows} - {None}) > 1:
        columns.append(Column(say("Method"), [case.method for case in rows]))
    return columns


def modes(verdicts: Verdicts) -> list[Listing]:
    """The modes of a member that has too many of them for a column each."""
    if len(words.keys(case.modes for case in verdicts.listed)) <= _MOST_COLUMNS // 2:
        return []
    every = [(case, name, mode) for case in verdicts.listed for name, mode in case.modes.items()]
    rows = every[:MOST_ROWS]
    columns = [
        *identity([case for case, _, _ in rows], verdicts),
        Column(say("Mode"), [verdicts.names.name(name) for _, name, _ in rows]),
        Column("β", [words.index(mode) for _, _, mode in rows]),
        Column(say("FORM β"), [mode.beta_form for _, _, mode in rows], INDEX),
    ]
    note = verdicts.abridgement(len(rows), len(every))
    return [Listing(say("Modes"), Table(say("β by mode"), columns, note))]


def identity(rows: Sequence[Case], verdicts: Verdicts, group_name: str = "") -> list[Column]:
    """The columns that say which case a row is, with its name exactly as in `cases.csv`."""
    columns = [Column(say("Case"), [*map(verdicts.names.stored, rows)])]
    if len(verdicts.results.groups) > 1:
        columns.append(Column(say("Group"), [case.group for case in rows], name=group_name))
    return columns


def sensitivities(verdicts: Verdicts) -> list[Listing]:
    every = [case for case in verdicts.listed if case.alpha]
    if not every:
        return []
    alone = len(verdicts.results.cases) == 1
    table = _by_variable(every[0], verdicts.names) if alone else _by_case(every, verdicts)
    return [Listing(say("Sensitivities"), table)]


def _by_variable(case: Case, names: Words) -> Table:
    variables = sorted(case.alpha, key=lambda name: -abs(case.alpha[name] or 0))
    variables += [name for name in case.importance if name not in case.alpha]
    columns = [
        Column(say("Variable"), [*map(names.title, variables)]),
        Column(say("Sensitivity α"), [*map(case.alpha.get, variables)], "0.000"),
        Column(say("Importance"), [*map(case.importance.get, variables)], "0.0%"),
        Column(say("At the design point"), [own(case.design_point.get(name)) for name in variables]),
        Column(say("Unit"), [*map(names.unit, variables)]),
    ]
    return Table(say("Sensitivities"), columns, say(_ALPHA))


def _by_case(every: list[Case], verdicts: Verdicts) -> Table:
    rows, notes = every, [say(_ALPHA)]
    if len(every) > _MOST_SENSITIVITIES:
        rows = sorted(every, key=verdicts.margin)[:_MOST_SENSITIVITIES]
    found = words.keys(case.alpha for case in rows)
    variables = sorted(found, key=lambda name: -max(abs(x.alpha.get(name) or 0) for x in rows))[
        :_MOST_COLUMNS
    ]
    columns = identity(rows, verdicts)
    columns += [
        Column(verdicts.names.title(name), [x.alpha.get(name) for x in rows], INDEX) for name in variables
    ]
    if len(variables) < len(found):
        notes.append(
            say("These are the {n} largest of {total} variables.", n=len(variables), total=len(found))
        )
    return Table(say("Sensitivities α"), columns, joined(*notes, verdicts.abridgement(len(rows), len(every))))
