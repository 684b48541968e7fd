"""A fitted distribution on paper: the report of `calibrate fit`, and the parts that a model error shares."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtri

from reports.language import number, plural, say
from reports.parts.remarks import translation_note, warning_blocks
from reports.parts.words import family, number_cell, paragraph
from reports.records.fits import SIGNIFICANCE, Assessment, Fit, Measurements
from reports.records.message import message
from reports.render.document import (
    Block,
    Cell,
    Chart,
    Column,
    Document,
    Fact,
    Facts,
    Listing,
    Page,
    Series,
    Table,
    Text,
)
from reports.render.text import shown

RATIO = "0.000"
METHOD = (
    message(
        "Normal, lognormal, Gumbel, gamma and Weibull distributions of two parameters are fitted by maximum "
        "likelihood and ranked by the Bayesian information criterion, BIC. A difference under 2 is no "
        "evidence."
    ),
    message(
        "Each is tested by Anderson and Darling's A². Its p-value comes from simulated samples that are "
        "fitted afresh, which allows for the parameters having been estimated from the same values."
    ),
    message(
        "No sample reaches as far into the tail as a design point does, so the choice of family remains a "
        "judgement."
    ),
)
_PREDICTED = message(
    "The predicted characteristic value is a fractile of the next value, within the family that fits best. "
    "For a normal or a lognormal it is mean + t·√(1 + 1/n)·s, with Student's t, on the values or on their "
    "logarithms. That follows EN 1990, D7.2, and was not checked against the standard's text. A Gumbel or a "
    "Weibull is averaged over the uncertainty of its two parameters. A gamma is predicted as a lognormal, "
    "unless its own fractile lies further out."
)
_ANNEX_D = message(
    "The values of EN 1990, annex D, are m − k·s of the tests, or of their logarithms, with no conversion "
    "factor ηd. k comes from the annex's table for 1, 3, 5, 10 and 30 tests, and otherwise from "
    "t·√(1 + 1/n) at 5 % and 0.1 %. They were not checked against the standard's text."
)
_LEAST_COV = 0.10
_MOST_POINTS = 600
_MOST_ROWS = 100_000
_CURVES = 3


def percent(fractile: float) -> str:
    return f"{number(100 * fractile)} %"


def candidates(fitted: Fit, title: str) -> list[Table]:
    """The ranking, if there is one."""
    ranked = fitted.candidates
    if not ranked:
        return []
    columns = [
        Column(say("Distribution"), [family(each.distribution) for each in ranked]),
        Column(say("Mean"), [each.mean for each in ranked]),
        Column(say("Deviation"), [each.std for each in ranked]),
        Column(
            say("{share} fractile", share=percent(fitted.fractile)), [each.characteristic for each in ranked]
        ),
        Column(say("BIC over best"), [each.bic - ranked[0].bic for each in ranked], "0.0"),
        Column("A²", [each.anderson_darling for each in ranked], "0.00"),
        Column(say("p-value"), [each.p_value for each in ranked], RATIO),
        Column(
            say("Test"),
            [say("Rejected") if each.rejected else say("Accepted") for each in ranked],
            tones={say("Accepted"): "good", say("Rejected"): "bad"},
        ),
    ]
    note = say("The best comes first. A p-value under {level} rejects a family.", level=SIGNIFICANCE)
    return [Table(title, columns, note)]


def annex_d(assessed: Assessment | None, unit: str) -> list[Table]:
    """The characteristic and design values, if there are any, and where the annex leaves its formula."""
    if assessed is None:
        return []
    rows, unit = {"kn": assessed.characteristic, "kd,n": assessed.design}, f" [{unit}]" if unit else ""
    formula = (
        say("the normal distribution, which is Student's t for a known CoV,")
        if assessed.known
        else say("Student's t")
    )
    notes = [
        plural(
            "For {n} test, with the CoV known: {cov:.3f}.",
            "For {n} tests, with the CoV known: {cov:.3f}.",
            assessed.count,
            cov=assessed.cov,
        )
        if assessed.known
        else say("For {n} tests, with the CoV unknown: {cov:.3f}.", n=assessed.count, cov=assessed.cov)
    ]
    for symbol, each in rows.items():
        values = {"symbol": symbol, "formula": formula, "k": each.k, "exact": each.k_formula}
        if each.k is None:
            notes.append(
                say("The table has no {symbol} for so few tests; {formula} gives {exact:.2f}.", **values)
            )
        elif f"{each.k:.2f}" != f"{each.k_formula:.2f}":
            notes.append(say("The table's {symbol} is {k:.2f}, where {formula} gives {exact:.2f}.", **values))
        if each.k and each.normal is None:
            notes.append(say("With {symbol}, a normal distribution gives no value above zero.", **values))
    if not assessed.known and assessed.cov < _LEAST_COV:
        option = f"--known-cov {_LEAST_COV}"
        notes.append(say("Few tests may understate the CoV: see what {option} gives.", option=option))
    columns = [
        Column(say("Value"), [say("Characteristic (kn)"), say("Design (kd,n)")]),
        Column("k", [each.k or "–" for each in rows.values()], "0.00"),
        Column(say("If normal") + unit, [number_cell(each.normal or "–") for each in rows.values()]),
        Column(say("If lognormal") + unit, [number_cell(each.lognormal or "–") for each in rows.values()]),
    ]
    return [Table(say("By EN 1990, annex D"), columns, " ".join(notes))]


def probability_plot(fitted: Fit, values: Sequence[float], name: str, title: str, axis: str) -> Chart:
    """The values on normal paper, at Blom's positions, with the best candidates."""
    x = np.sort(values)
    z = ndtri((np.arange(1, x.size + 1) - 0.375) / (x.size + 0.25))
    kept = np.arange(x.size)
    if x.size > _MOST_POINTS:  # evenly along the paper, so that the tails keep all their points
        kept = np.unique(np.searchsorted(z, np.linspace(z[0], z[-1], _MOST_POINTS)))
    paper = np.linspace(z[0] - 0.3, z[-1] + 0.3, 41)
    curves = [
        Series(family(each.distribution), each.at(paper).tolist(), paper.tolist(), "curve", rank)
        for rank, each in enumerate(fitted.candidates[:_CURVES])
    ]
    return Chart(
        name=name,
        title=title,
        x_title=axis,
        y_title=say("Standard normal score"),
        series=[Series(say("Measured"), x[kept].tolist(), z[kept].tolist(), "points", 0), *curves],
        note=say(
            "A normal distribution is a straight line. For a resistance it is the lower end that matters."
        ),
    )


def _sentence(data: Measurements, fitted: Fit) -> str:
    """The answer of `calibrate fit`."""

    def amount(value: float | None) -> str:
        return f"{shown(number_cell(value))} {data.unit}".strip()

    if fitted.count == 1:
        return say(
            "The one value of {name} is {mean}, with a known CoV of {cov:g}.",
            name=data.name,
            mean=amount(fitted.mean),
            cov=fitted.cov,
        )
    cov = "" if fitted.cov is None or fitted.least <= 0 else " " + say("(CoV {cov:.3f})", cov=fitted.cov)
    text = say(
        "{n} values of {name} have a mean of {mean} and a deviation of {std}.",
        n=fitted.count,
        name=data.name,
        mean=amount(fitted.mean),
        std=amount(fitted.std) + cov,
    )
    if not fitted.distribution:
        return text
    best = say(
        "The best fit is {family}, with a characteristic value ({share}) of {value}.",
        family=say(fitted.distribution),
        share=percent(fitted.fractile),
        value=amount(fitted.characteristic),
    )
    return paragraph(text, best)


def summary(data: Measurements, fitted: Fit, assessed: Assessment | None) -> Page:
    """The first sheet of `calibrate fit`, which the terminal shows too."""
    title, unit = say("Distribution of {name}", name=data.name), data.unit
    facts = [
        Fact(say("Values used"), fitted.count),
        Fact(say("Mean"), number_cell(fitted.mean), unit),
        Fact(say("Standard deviation"), number_cell(fitted.std), unit),
        Fact(say("CoV"), Cell(fitted.cov, RATIO)),
        Fact(say("Least"), number_cell(fitted.least), unit),
        Fact(say("Greatest"), number_cell(fitted.most), unit),
    ]
    if fitted.distribution:
        best = say(
            "The {share} fractile of the {family} fit.",
            share=percent(fitted.fractile),
            family=say(fitted.distribution),
        )
        allowance = say("With allowance for the size of the sample; see Method.")
        facts += [
            Fact(say("Characteristic value"), number_cell(fitted.characteristic), best),
            Fact(say("The same, predicted"), number_cell(fitted.characteristic_predicted), allowance),
        ]
    blocks: list[Block] = [
        Text(_sentence(data, fitted), "lead"),
        Facts("", facts),
        *annex_d(assessed, unit),
        probability_plot(
            fitted, data.values, say("probability plot"), say("Probability plot"), _heading(data)
        ),
        *candidates(fitted, say("Candidates")),
        Text(say("For the table [variables] of a study"), "heading"),
        Text(fitted.line(data.name, data.study_unit), "code"),
        *warning_blocks([*map(say, (*data.warnings, *fitted.warnings))]),
        *translation_note(),
    ]
    return Page(say("Summary"), title, blocks)


def document(data: Measurements, fitted: Fit, seed: int, assessed: Assessment | None = None) -> Document:
    """The whole report of `calibrate fit`."""
    first = summary(data, fitted, assessed)
    return Document(first.title, [first, _values(data), _method(data, seed, assessed is not None)])


def _heading(data: Measurements) -> str:
    return f"{data.name} [{data.unit}]" if data.unit else data.name


def _method(data: Measurements, seed: int, assessed: bool) -> Page:
    sentences = [*METHOD, _PREDICTED, _ANNEX_D] if assessed else [*METHOD, _PREDICTED]
    record = [
        Fact(say("Table"), data.path.name),
        Fact(say("Column"), data.name),
        Fact(say("Seed"), Cell(seed, "0")),
    ]
    blocks: list[Block] = [*(Text(say(each)) for each in sentences), Facts(say("Record"), record)]
    return Page(say("Method"), say("Method"), blocks)


def _values(data: Measurements) -> Listing:
    rows = sorted([*data.excluded, *data.rows])[:_MOST_ROWS]
    values = dict(zip(data.rows, data.values, strict=True))
    columns = [
        Column(say("Row"), rows, "0"),
        Column(_heading(data), [values.get(row) for row in rows]),
        Column(say("Why it was left out"), [say(data.excluded.get(row, "")) or None for row in rows]),
    ]
    cut = len(values) + len(data.excluded) > _MOST_ROWS
    note = say("Only the first {n:,} rows are listed.", n=_MOST_ROWS) if cut else ""
    return Listing(say("Values"), Table(say("Values"), columns, note))
