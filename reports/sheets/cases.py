"""The sheet with a row for each case."""

from reports.language import plural, say
from reports.parts import schedule, words
from reports.parts.schedule import MOST_COLUMNS
from reports.parts.utilisation import code_column, governing_check_name, used, utilisation
from reports.parts.verdicts import Verdicts
from reports.parts.words import INDEX, Names, inline, paragraph
from reports.records.message import message
from reports.records.results import Case, Mode
from reports.render.document import Column, Listing, OfBeta, Table, Tones

_STATUSES = {"ok": message("ok"), "warning": message("warning"), "failed": message("failed")}


def sheet(verdicts: Verdicts) -> Listing:
    rows, names = verdicts.listed, verdicts.names
    labels = [
        Column(names.name(key), [schedule.label(case, key) for case in rows], name=f"label_{n}")
        for n, key in enumerate(schedule.label_keys(verdicts), 1)
    ]
    inputs = [
        Column(names.heading(key), [names.option(key, case.inputs.get(key)) for case in rows])
        for key in words.keys(case.inputs for case in rows)
    ]
    value_keys = [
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
        for key in value_keys[:MOST_COLUMNS]
    ]
    weights = [case.weight for case in rows]
    first, later = (inputs, []) if len(inputs) <= 4 else ([], inputs)
    columns = [
        *schedule.stored_identity(rows, verdicts, "case_group"),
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
        columns.append(Column(say("Remarks"), [say(case.message) for case in rows]))
    notes, more = [verdicts.abridgement()], len(value_keys) - MOST_COLUMNS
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
    return Listing(say("Cases"), Table(say("Cases"), columns, paragraph(*notes)))


def _answers(verdicts: Verdicts) -> list[Column]:
    rows, names, columns = verdicts.listed, verdicts.names, []
    if key := verdicts.results.parameter:
        heading = names.heading(key, say("{what} found", what=names.name(key)))
        columns.append(Column(heading, [case.solution for case in rows]))
    if verdicts.judged:
        columns.append(Column(OfBeta(say("β at present")), [case.beta_before for case in rows], INDEX))
        columns += verdicts.columns(rows)
    return columns


def _modes(rows: list[Case], names: Names) -> list[Column]:
    modes = words.keys(case.modes for case in rows)
    if len(modes) < 2:
        return []
    if len(modes) > MOST_COLUMNS // 2:
        return [Column(say("Weakest mode"), [schedule.weakest_mode(case, names) for case in rows])]
    return [
        Column(
            OfBeta(f"β, {names.inline(mode)}"), [words.index(case.modes.get(mode, Mode())) for case in rows]
        )
        for mode in modes
    ]


def _utilisations(rows: list[Case], names: Names) -> list[Column]:
    by_check = [{check.name: check.utilisation for check in case.checks} for case in rows]
    checks = words.keys(by_check)
    if 1 < len(checks) <= 4:
        columns = [
            Column(
                say("Utilisation, {check}", check=inline(names.check(x))),
                [used(each.get(x)) for each in by_check],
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
    columns = [] if verdicts.of_beta else [Column(OfBeta("β"), [*map(words.index, rows)])]
    columns += [
        Column(say("Probability of failure"), [None if x.beta is None else x.pf for x in rows], "0.00E+00"),
        Column(OfBeta(say("Standard error of β")), [case.beta_error or None for case in rows], "0.000"),
    ]
    if any(case.beta_form != case.beta for case in rows):
        columns.append(Column(OfBeta(say("FORM β")), [case.beta_form for case in rows], INDEX))
    if len({case.method for case in rows} - {None}) > 1:
        columns.append(Column(say("Method"), [case.method for case in rows]))
    return columns
