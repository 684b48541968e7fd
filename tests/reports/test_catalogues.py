"""Every catalogue translates all that the source can say, in fresh and in stored results."""

import ast
import json
import re
from string import Formatter

import numpy as np
import pytest
from babel.messages.pofile import read_po
from hypothesis import given
from hypothesis import strategies as st

from calibrate.targets import Target
from reports.language import catalogues, decimals, number, plural, recalling, say, speaking
from reports.language.extract import KEYWORDS, ROOT, messages, update
from reports.records.message import Message, counted, joined, message
from reports.render.live import opening


@pytest.fixture(scope="module")
def source():
    return messages()


@pytest.fixture(scope="module", params=catalogues())
def catalogue(request):
    with catalogues()[request.param].open("rb") as file:
        return request.param, read_po(file)


@pytest.fixture
def portuguese():
    with speaking("pt-BR"):
        yield


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def places(text):
    return {name for form in forms(text) for _, name, _, _ in Formatter().parse(form) if name}


def test_no_message_is_untranslated(source, catalogue):
    """If this fails, run `make messages` and fill in each empty msgstr."""
    _, known = catalogue
    found = {each.id: known.get(each.id) for each in source if each.id}
    assert len(found) > 1000
    assert [text for text, x in found.items() if not x or x.fuzzy or not all(forms(x.string))] == []


def test_a_translation_has_the_places_of_its_message(catalogue):
    _, known = catalogue
    assert [x.id for x in known if x.id and places(x.id) != places(x.string)] == []


def test_the_opening_words_of_verdicts_stay_apart(catalogue):
    """A cell takes its colour from them, so none may begin another of a different colour."""
    sets = [
        ["Meets target", "Near target", "Below target", "Undecided", "Not solved", "No target"],
        ["Passes", "Fails"],
        ["Target met: the member reaches {goal}.", "Target missed: the member is below {goal}."],
        ["Code met: the check passes.", "Code not met: a failure in {failing} of {n} check."],
    ]
    with speaking(catalogue[0]):
        for texts in sets:
            starts = [opening(say(each)) for each in texts]
            assert sum(a.startswith(b) for a in starts for b in starts) == len(texts), starts


def test_a_new_language_is_one_file(source, tmp_path):
    path = tmp_path / "es.po"
    path.write_text('msgid "Summary"\nmsgstr "Resumen"\n')
    lacking = update(path, source)
    assert ("Summary" in lacking, "Cases" in lacking) == (False, True)


def marked(code, keywords):
    """The argument that holds the message, in each call of a function that takes one."""
    for call in ast.walk(ast.parse(code)):
        if isinstance(call, ast.Call) and isinstance(call.func, ast.Name) and call.func.id in keywords:
            position = keywords[call.func.id][0]
            yield from call.args[position - 1 : position]


def test_babel_sees_every_message_of_the_source(source):
    """It misses a call inside an f-string, and cannot read a template that is an f-string itself."""
    missed = []
    for package, keywords in KEYWORDS.items():
        for path in (ROOT / package).rglob("*.py"):
            for text in marked(path.read_text("utf-8"), keywords):
                if isinstance(text, ast.JoinedStr) or (
                    isinstance(text, ast.Constant) and text.value and text.value not in source
                ):
                    missed.append(f"{path.relative_to(ROOT)}:{text.lineno}")
    assert missed == []


def test_numbers_and_plurals(portuguese):
    assert (number(1234.5, ",.2f"), decimals("0.9·d·√(fck)")) == ("1.234,50", "0,9·d·√(fck)")
    assert say("For {case}.", case="V1.2") == "Para V1.2."
    spaces = [plural("Design space of {n} case", "Design space of {n} cases", n) for n in (1, 2)]
    assert [each.split()[-2:] for each in spaces] == [["1", "caso"], ["2", "casos"]]


@pytest.mark.parametrize(
    ("english", "told"),
    [
        (message("For {case}.", case="Summary"), "Para Summary."),
        (message("For {case}.", case=message("Summary")), "Para Resumo."),
        (message("For {case}.", case="Beam no. 3, 1.5 m"), "Para Beam no. 3, 1.5 m."),
        (message("Standard error {error:.3f}.", error=np.float64(0.25)), "Erro-padrão de 0,250."),
        (counted("{n:,} case", "{n:,} cases", 1), "1 caso"),
        (counted("{n:,} case", "{n:,} cases", 200_000), "200.000 casos"),
        (
            joined([message("Every case meets the code."), "Mine, at 1.5."]),
            "Todos os casos atendem à norma. Mine, at 1.5.",
        ),
        (joined(["Every case meets the code."]), "Todos os casos atendem à norma."),
        (joined(["Summary", "V1.5"], ", "), "Summary, V1.5"),
        (joined([1.35, Message("{x:g}", {"x": 1.4})], ", "), "1,35; 1,4"),
        ("Dead load, as the client gave it", "Dead load, as the client gave it"),
    ],
)
def test_a_message_is_translated_fresh_or_stored_and_the_users_text_is_not(portuguese, english, told):
    assert say(english) == told
    table = json.loads(json.dumps({english: english.record()} if isinstance(english, Message) else {}))
    with recalling(table):
        assert say("".join(english)) == told


@pytest.mark.parametrize(
    "record",
    [
        {"template": "For {case}.", "values": {"case": "B"}},
        {"template": "For {case.real}.", "values": {"case": 1}},
        {"template": "For {case:>9999999999}.", "values": {"case": 1}},
        {"template": "For {case:.2f}.", "values": {"case": None}},
        {"template": "For {case}.", "values": [1]},
        {"template": "For {case}."},
        "For {case}.",
    ],
)
def test_a_spoilt_record_leaves_the_stored_english(portuguese, record):
    with recalling({"For 1.": record}):
        assert say("For 1.") == "For 1."


@pytest.mark.parametrize(
    "rule",
    [
        {"rule": "EN 1990", "class": "CC2"},
        {"rule": "JCSS", "cost": "low", "consequence": "moderate"},
        {"rule": "ISO 2394:1998", "cost": "high", "consequence": "some"},
    ],
)
def test_the_rule_of_a_target_is_translated(portuguese, rule):
    assert re.search(r"estado-limite último, .*: β = \d,\d em ", say(Target.of(rule).rule))


@given(st.text("xyzq .,;:?†{}\n0123456789"))
def test_text_that_is_not_ours_comes_back_untouched(text):
    with speaking("pt-BR"):
        assert say(text) == text
