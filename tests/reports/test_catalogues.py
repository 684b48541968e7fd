"""Every catalogue translates all that the source can say, and recognises it in stored results."""

import re
from string import Formatter

import pytest
from babel.messages.pofile import read_po
from hypothesis import given
from hypothesis import strategies as st

from calibrate.targets import Target
from reports.language import catalogues, decimals, number, plural, retell, say, speaking
from reports.language.extract import messages, update
from reports.language.stored import CONTEXT
from reports.language.unmarked import templates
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
    found = {each.id: known.get(each.id, each.context) for each in source if each.id}
    assert len(found) > 1000
    assert [text for text, x in found.items() if not x or x.fuzzy or not all(forms(x.string))] == []


def test_a_translation_has_the_places_of_its_message(catalogue):
    _, known = catalogue
    assert [
        x.id for x in (*known, *known.obsolete.values()) if x.id and places(x.id) != places(x.string)
    ] == []


def test_every_stored_sentence_is_recognised_as_itself(catalogue):
    """With 2.5 in each place, no other template may take it first."""
    language, known = catalogue
    wrong = []
    with speaking(language):
        for each in (x for x in known if x.context == CONTEXT):
            english = "".join(text + "2.5" * bool(name) for text, name, _, _ in Formatter().parse(each.id))
            fixed = [text.strip() for text, *_ in Formatter().parse(each.string)]
            wrong += [each.id] * (not all(text in retell(english) for text in fixed))
    assert wrong == []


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


def test_a_new_language_is_one_file_and_an_old_wording_is_kept(source, tmp_path):
    path = tmp_path / "es.po"
    path.write_text(
        'msgctxt "results"\nmsgid "Old."\nmsgstr "Un aviso."\n\nmsgid "Summary"\nmsgstr "Resumen"\n'
    )
    lacking = update(path, source)
    assert ("Summary" in lacking, "Cases" in lacking) == (False, True)
    assert '#~ msgstr "Un aviso."' in path.read_text("utf-8")


def test_the_extractor_takes_sentences_and_leaves_errors():
    code = '''
def check(self, kind: Literal["glass"]):
    """A docstring."""
    fix = "Make it smaller."
    if self.b > 9:
        raise InputError("b", f"it is too wide. {fix}")
    return [f"{self.name} stops at {most:g} mm. It is {'weak' if x else 'safe'} there.", clause("top bar")]
'''
    found = set(templates(code))
    assert found == {"glass", "{name} stops at {most:n} mm.", "It is weak there.", "It is safe there."}


def test_numbers_and_plurals(portuguese):
    assert (number(1234.5, ",.2f"), decimals("0.9·d·√(fck)")) == ("1.234,50", "0,9·d·√(fck)")
    assert say("For {case}.", case="V1.2") == "Para V1.2."
    spaces = [plural("Design space of {n} case", "Design space of {n} cases", n) for n in (1, 2)]
    assert [each.split()[-2:] for each in spaces] == [["1", "caso"], ["2", "casos"]]


@pytest.mark.parametrize(
    ("english", "told"),
    [
        (
            "gamma_g rests on its upper bound, 1.6: the optimum lies beyond it. My own remark, at 1.5.",
            "gamma_g está no seu limite superior, 1,6: o ótimo fica além dele. My own remark, at 1.5.",
        ),
        (
            "2 of 9 cases could not be solved: Beam no. 3, Shear 1.5.",
            "2 de 9 casos não puderam ser resolvidos: Beam no. 3, Shear 1.5.",
        ),
        (
            "No failure in 200,000 samples: β is above 4.17.",
            "Nenhuma falha em 200.000 amostras: β é maior que 4,17.",
        ),
        ("NBR 6118:2023, table 11.4", "NBR 6118:2023, tabela 11.4"),
        ("NBR 6118:2023, 17.2.2", "NBR 6118:2023, 17.2.2"),
        (
            "Least value 0.5; maximum over 1 year, carried to 50 years. As compiled by Pires (2023)",
            "Valor mínimo 0,5; máximo em 1 ano, convertido para 50 anos. Conforme compilação de Pires (2023)",
        ),
        (
            "Mine. NBR 6118:2023 covers concrete up to C90 only.",
            "Mine. A NBR 6118:2023 só abrange concretos até C90.",
        ),
        ("Column B3", "Column B3"),
        ("Dead load, as the client gave it", "Dead load, as the client gave it"),
    ],
)
def test_stored_english_is_retold_and_the_users_text_is_not(portuguese, english, told):
    assert retell(english) == told


@pytest.mark.parametrize(
    "rule",
    [
        {"rule": "EN 1990", "class": "CC2"},
        {"rule": "JCSS", "cost": "low", "consequence": "moderate"},
        {"rule": "ISO 2394:1998", "cost": "high", "consequence": "some"},
    ],
)
def test_the_rule_of_a_target_is_retold(portuguese, rule):
    assert re.search(r"estado-limite último, .*: β = \d,\d em ", retell(Target.of(rule).rule))


@given(st.text("xyzq .,;:?†{}\n0123456789"))
def test_text_that_is_not_ours_comes_back_untouched(text):
    with speaking("pt-BR"):
        assert retell(text) == text
