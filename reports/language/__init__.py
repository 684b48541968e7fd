"""The language of a report. Each but English is one gettext catalogue in this folder.

`say` and `plural` translate into the language that is being spoken. The report's own sentences are written
in the call, as in `say("For {case}.", case=name)`. Those of the results are marked where they are made.
"""

import locale
import re
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from functools import cache
from gettext import GNUTranslations, NullTranslations
from io import BytesIO
from numbers import Real
from pathlib import Path
from string import Formatter
from types import MappingProxyType
from typing import Any

from reports.records.message import Message, restored
from reports.records.results import ENGLISH

FOLDER = Path(__file__).parent


def catalogues() -> dict[str, Path]:
    """The file of each language, by its tag, such as pt-BR."""
    return {path.stem.replace("_", "-"): path for path in sorted(FOLDER.glob("*.po"))}


def languages() -> list[str]:
    return [ENGLISH, *catalogues()]


class Language(Formatter):
    """The translations of one language, and its marks in numbers. English needs no catalogue."""

    def __init__(self, tag: str = ENGLISH) -> None:
        self.tag, self.decimal, self.marks = tag, ".", dict[int, str]()
        self.catalogue = NullTranslations()
        if tag != ENGLISH:
            self._read(catalogues()[tag])

    def _read(self, path: Path) -> None:
        from babel.messages import mofile, pofile
        from babel.numbers import get_decimal_symbol, get_group_symbol

        compiled = BytesIO()
        with path.open("rb") as file:
            mofile.write_mo(compiled, pofile.read_po(file))
        self.catalogue = GNUTranslations(BytesIO(compiled.getvalue()))
        self.decimal = get_decimal_symbol(path.stem)
        self.marks = {ord("."): self.decimal, ord(","): get_group_symbol(path.stem)}

    def translate(self, template: str, values: Mapping[str, Any], plural: str = "") -> str:
        """The template in this language, filled with the values. Without any, its places stay open."""
        if plural:
            template = self.catalogue.ngettext(template, plural, values["n"])
        elif self.decimal == "," and _lists_decimals(template, values):
            template = template.replace(",", ";")
        elif template:
            template = self.catalogue.gettext(template)
        return self.vformat(template, (), values) if values else template

    def convert_field(self, value: Any, conversion: str | None) -> Any:
        """In Portuguese, `{name!a}` puts the article before a name, and `{name!A}` starts a sentence so."""
        if conversion not in ("a", "A"):
            return super().convert_field(value, conversion)
        text = _with_article(self.format_field(value, ""))
        return text[0].upper() + text[1:] if conversion == "A" else text

    def format_field(self, value: Any, format_spec: str) -> str:
        """A value that is a message is translated too. Other text may be the user's, so it stays."""
        if isinstance(value, Message):
            value = self.translate(value.template, value.values, value.plural)
        text = format(value, format_spec)
        return text.translate(self.marks) if isinstance(value, Real) else text

    @property
    def windows_id(self) -> int | None:
        """The number by which a spreadsheet's number format names this language."""
        name = self.tag.replace("-", "_")
        return next((code for code, known in locale.windows_locale.items() if known == name), None)


def _with_article(name: str) -> str:
    """A Portuguese name with its article, which follows from how its noun ends. A symbol has no gender."""
    noun = name.partition(" ")[0]
    if not re.fullmatch("[a-zà-ú-]{3,}[aeoãlrmz]", noun):
        return f"o valor de {name}"
    return f"a {name}" if re.search("(a|ade|[çsz]ão|gem|ez|base|classe)$", noun) else f"o {name}"


def _lists_decimals(template: str, values: Mapping[str, Any]) -> bool:
    """Whether it is only a list with commas, which could be taken for the decimal marks of its numbers."""
    inner = [value for part in values.values() if isinstance(part, Message) for value in part.values.values()]
    is_list = template == ", ".join(f"{{{name}}}" for name in values)
    return is_list and any(isinstance(value, float) for value in (*values.values(), *inner))


_language = cache(Language)
_spoken = ContextVar("spoken", default=ENGLISH)
_stored = ContextVar[Mapping[str, Any]]("stored", default=MappingProxyType({}))


def spoken() -> Language:
    return _language(_spoken.get())


def speaking(tag: str) -> AbstractContextManager[None]:
    """Compose and write a report inside this."""
    return _setting(_spoken, tag)


def recalling(messages: Mapping[str, Any]) -> AbstractContextManager[None]:
    """Inside this, a text from `results.json` is the message that its table `messages` holds for it."""
    return _setting(_stored, messages)


@contextmanager
def _setting(variable: ContextVar[Any], value: Any) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def recalled(text: str) -> str:
    """The message that a stored text was made from, or else the text itself."""
    record = _stored.get().get(text)
    return restored(text, record) if record else text


def say(text: str, /, **values: Any) -> str:
    """Translate a template with its `values`, or a message. Text that no catalogue has stays as it is."""
    if not values and isinstance(known := recalled(text), Message):
        return spoken().translate(known.template, known.values, known.plural)
    return spoken().translate(text, values)


def plural(one: str, many: str, n: int, /, **values: Any) -> str:
    """Translate the template that suits the count `n`, which is also one of its values."""
    return spoken().translate(one, {"n": n, **values}, many)


def number(value: float, format: str = "g") -> str:
    """A number with the language's marks."""
    return spoken().format_field(value, format)


def decimals(formula: str) -> str:
    """A formula with the language's decimal mark in its numbers."""
    return re.sub(r"(?<=\d)\.(?=\d)", spoken().decimal, formula)
