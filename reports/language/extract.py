"""Brings the catalogues up to date with the source: `python -m reports.language.extract [TAG]`.

A TAG, such as es, starts a new one. The report's own messages are the arguments of `say`, `plural` and
`message`. The sentences of the other packages are `unmarked`.
"""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, pofile

from reports.language import FOLDER, catalogues, unmarked
from reports.language.stored import CONTEXT

ROOT = FOLDER.parent.parent
_PACKAGES = ("calibrate", "codes", "members", "reports")


def marked(source: str) -> Iterator[str | tuple[str, str]]:
    """The messages of one module of `reports`. Babel's extractor misses calls within calls or f-strings."""
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda each: each.lineno):
        match call.func, call.args:
            case ast.Name("say" | "message"), [ast.Constant(str(text)), *_]:
                yield text
            case ast.Name("plural"), [ast.Constant(str(one)), ast.Constant(str(many)), *_]:
                yield one, many


def messages() -> Catalog:
    """All that a catalogue must translate."""
    found = Catalog()
    for word in unmarked.LOOSE_WORDS:
        found.add(word, context=CONTEXT)
    for path in sorted(path for package in _PACKAGES for path in (ROOT / package).rglob("*.py")):
        place, source = path.relative_to(ROOT).as_posix(), path.read_text("utf-8")
        if place.startswith("reports/"):
            for text in marked(source):
                found.add(text, locations=[(place, 0)])
        elif not unmarked.TERMINAL_ONLY.match(place):
            for text in unmarked.templates(source):
                found.add(text, locations=[(place, 0)], context=CONTEXT)
    return found


def update(path: Path, template: Catalog) -> list[str]:
    """Rewrite a catalogue, and give the messages that it leaves untranslated."""
    catalogue = Catalog(path.stem, project="Calibeta", fuzzy=False)
    if path.exists():
        with path.open("rb") as file:
            catalogue = pofile.read_po(file)
    catalogue.update(template, no_fuzzy_matching=True, update_creation_date=False)
    catalogue.obsolete = {
        key: x for key, x in catalogue.obsolete.items() if x.context == CONTEXT and x.string not in ("", x.id)
    }
    with path.open("wb") as file:
        pofile.write_po(file, catalogue, width=110, include_lineno=False)
    return [str(each.id) for each in catalogue if each.id and (each.fuzzy or not all(each.string or [""]))]


def main(new: list[str]) -> None:
    template = messages()
    for path in (*catalogues().values(), *(FOLDER / f"{tag.replace('-', '_')}.po" for tag in new)):
        print(f"{path.relative_to(ROOT)}: {len(update(path, template))} of {len(template)} to translate")


if __name__ == "__main__":
    main(sys.argv[1:])
