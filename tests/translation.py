"""Finding the English that is left in a translated report."""

import re
from dataclasses import fields, is_dataclass, replace
from functools import cache

from babel.messages.pofile import read_po

from reports.compose import compose
from reports.language import catalogues, say, speaking
from reports.render.document import Cell, Column, Fact, Figure, Level, Shape, Text

_WORD = re.compile(r"(?<![\w′.])(?<![^\s\d],)[A-Za-zÀ-ÿ][a-zà-ÿ]{2,}(?![\w*])")
_UNSEEN = {Cell: "format formula", Column: "format name holds", Fact: "name", Level: "follows", Shape: "kind"}
_PROGRAMS = {"blue", "prints", "fsetools", "metku", "portico", "core", "newstructura", "structuralcodes"}
"""The words in the names of programs that a report cites as evidence."""
_NOTATION = {"min", "max", "abs", "exp", "sin", "cos", "tan", "cot", "arctan", "json", "csv", "group"}


def texts(node):
    """Every piece of text that a reader sees in a document, or in a part of one."""
    if isinstance(node, str):
        yield node
    elif isinstance(node, dict):
        yield from (text for key, each in node.items() for text in (key, *texts(each)))
    elif isinstance(node, list | tuple):
        yield from (text for each in node for text in texts(each))
    elif is_dataclass(node) and not (isinstance(node, Text) and node.style == "code"):
        unseen = {
            "style",
            "tones",
            *_UNSEEN.get(type(node), "name" if isinstance(node, Figure) else "").split(),
        }
        yield from (
            text
            for each in fields(node)
            if each.name not in unseen
            for text in texts(getattr(node, each.name))
        )


def words(node):
    return {word.lower() for text in texts(node) for word in _WORD.findall(text)}


@cache
def vocabulary(language):
    with catalogues()[language].open("rb") as file:
        catalogue = read_po(file)
    said = [text for each in catalogue if each.id for text in texts(each.string)]
    return words([re.sub(r"\{[\w.!:,]+\}", " ", text) for text in said]) | _NOTATION | _PROGRAMS


def own_words(results):
    """The user's: in the study's titles, names, labels and formulas, and the keys that have no name."""
    found = [results.title, list(results.report.values())]
    for run in (results, *results.scenarios):
        found += [
            run.name,
            list(map(str, ((run.study or {}).get("forces") or {}).values())),
            [(case.group, case.labels, *re.split(r"\w+ = [^,]*", case.name)) for case in run.cases],
        ]
        for group in run.groups:
            keys = [
                *group.units,
                *(each.name for each in group.factors),
                *(key for case in run.cases[:1] for key in case.modes),
            ]
            found += [
                [
                    key.replace("_", " ")
                    for key in keys
                    if key not in group.names and group.type == "expression"
                ]
            ]
            found += [
                each.value
                for each in group.parameters
                if isinstance(each.value, dict) or group.type == "expression" or each.name == "catalogue"
            ]
            found += [
                [(each.label, each.names) for each in group.choices],
                [symbol for symbol, _ in group.names.values()],
            ]
            found += (
                [[line.symbol for part in group.calculation.parts for line in part.lines]]
                if group.calculation
                else []
            )
    return words(found) | words(re.findall(r"'source': '([^']*)'", str(results.study)))


def english(results, language="pt-BR"):
    """The texts of its report that hold a word which is neither the language's nor the user's.

    The Record sheet is left out, and so are the columns that give keys and the names in cases.csv.
    """
    with speaking(language):
        document, record, keyed = (
            compose(results),
            say("Record"),
            (say("Name in the study"), say("Case"), say("Method")),
        )
    known, found = vocabulary(language) | own_words(results), []
    for sheet in (each for each in document.sheets if each.name != record):
        for block in getattr(sheet, "blocks", None) or [getattr(sheet, "table", None)]:
            if hasattr(block, "columns"):
                block = replace(block, columns=[each for each in block.columns if each.heading not in keyed])
            found += texts(block)
        found.append(sheet.name)
    return {
        text: left
        for text in dict.fromkeys(found)
        if (left := words(re.sub(r"\b[a-z]\w* = \S+", "", text)) - known)
    }
