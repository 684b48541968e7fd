"""The sheet that explains the method, its assumptions and its validation."""

from collections.abc import Sequence

from reports.language import plural, say
from reports.parts import remarks, words
from reports.parts.verdicts import Verdicts
from reports.parts.words import inline
from reports.records.message import message
from reports.records.results import AuditSummary, Case, Results, beta_or_bound
from reports.render.document import Block, Column, Page, Table, Text

_METHODS = {
    "auto": message(
        "β is the generalised index −Φ⁻¹(pf). Design points are searched from several starts, "
        "and pf is then sampled around all of them. Where that does not settle, a simulation takes over."
    ),
    "form": message(
        "β is the first-order index (FORM) at the nearest design point, searched from several starts. "
        "It is not checked by sampling."
    ),
    "sorm": message(
        "β is the second-order index (SORM), which allows for the curvature at the design point."
    ),
    "monte-carlo": message("β is −Φ⁻¹(pf), with pf from Monte Carlo simulation."),
    "importance": message("β is −Φ⁻¹(pf), with pf from importance sampling around the design points."),
    "adaptive": message("β is −Φ⁻¹(pf), with pf from adaptive importance sampling."),
    "subset": message("β is −Φ⁻¹(pf), with pf from subset simulation."),
    "directional": message("β is −Φ⁻¹(pf), with pf from directional simulation."),
    "cornell": message(
        "β is Cornell's index, the mean of the safety margin over its deviation. It ignores the shape "
        "of the distributions, and serves for comparison with older calibrations."
    ),
}


def sheet(verdicts: Verdicts, sentences: Sequence[str]) -> Page:
    results = verdicts.results
    blocks: list[Block] = [Text(say("Method"), "heading"), *map(Text, sentences)]
    if any(case.checks for case in verdicts.listed):
        blocks.append(
            Text(say("The code checks use nominal values, the partial factors and the code's own formulas."))
        )
    if verdicts.judged:
        general = [
            say(
                "The probability of failure pf comes from random variables and best-estimate mechanics, "
                "with no partial factor. It is a notional figure for comparing designs: it leaves out gross "
                "error."
            ),
            say(_METHODS.get(results.method or "", "")),
            say(
                "A case meets its target if its {symbol} falls short by no more than {slack}. Where β is "
                "known only as a bound, the verdict is left undecided unless the bound settles it.",
                symbol=verdicts.symbol,
                slack=verdicts.slack,
            ),
        ]
        blocks += [Text(each) for each in general if each]
    if results.audit:
        blocks += [
            Text(say("What the audit excludes"), "heading"),
            *map(Text, _audit(results.audit, results.cases)),
        ]
    for group in results.groups:
        if group.assumptions:
            blocks.append(Text(say("Assumptions for {member}", member=inline(words.group(group))), "heading"))
            blocks += [Text(say(each)) for each in group.assumptions]
    if results.for_client:
        blocks += remarks.warning_blocks(remarks.warnings(verdicts))
    blocks += [*_evidence(results), *remarks.translation_note()]
    return Page(say("Method"), say("Method and assumptions"), blocks)


def _evidence(results: Results) -> list[Block]:
    if not results.evidence:
        return []
    sources, gaps = zip(*results.evidence.values(), strict=True)
    columns = [
        Column(say("Clause"), [*map(say, results.evidence)]),
        Column(say("Validated against"), [*map(say, sources)]),
        Column(say("Except for (†)"), [say(each) or None for each in gaps]),
    ]
    note = say("A † marks what was compared with neither an outside figure nor the standard's text.")
    return [Table(say("Validation of the checks"), columns, note)]


def _audit(audit: AuditSummary, cases: Sequence[Case]) -> list[str]:
    searched = plural(
        "{samples:,} blind samples at several scales, on the one case, looked for failures that the design "
        "points do not account for.",
        "{samples:,} blind samples at several scales, on {audited} of the {n:,} cases, looked for failures "
        "that the design points do not account for.",
        len(cases),
        samples=audit.samples,
        audited=len(audit.cases),
    )
    outcome = (
        say("They found some, and every β counts them.")
        if audit.found
        else say("They found none that matters.")
    )
    sentences = [
        words.paragraph(searched, outcome),
        say(
            "With 95 % confidence, a failure region that no sample hit in an audited case has a probability "
            "below {any}, whatever its shape. It is below {threshold} if it is one where some "
            "variables each pass a threshold, as in a parallel system or an event tree. Such a region would "
            "lower β by less than 0.08 up to β = {beta_any:.1f} and {beta_threshold:.1f} respectively.",
            any=words.chance(audit.any_region),
            threshold=words.chance(audit.threshold_region),
            beta_any=audit.beta_any,
            beta_threshold=audit.beta_threshold,
        ),
    ]
    betas = [beta for beta in map(beta_or_bound, cases) if beta is not None]
    for limit, region in (
        (audit.beta_any, say("of arbitrary shape")),
        (audit.beta_threshold, say("of either kind")),
    ):
        if above := sum(beta > limit for beta in betas):
            sentences.append(
                plural(
                    "β is above {limit:.1f} in {n} case: too high for the audit to vouch that no region "
                    "{kind} was missed.",
                    "β is above {limit:.1f} in {n} cases: too high for the audit to vouch that no region "
                    "{kind} was missed.",
                    above,
                    limit=limit,
                    kind=region,
                )
            )
    if len(audit.cases) < len(cases):
        sentences.append(
            say(
                "The audited cases span the study and include its least safe. A region that exists only in "
                "other cases is not excluded."
            )
        )
    return sentences
