"""Brings the catalogues up to date with the source: `python -m reports.language.extract [TAG]`.

A TAG, such as es, starts a new catalogue. Babel finds the messages. It does not look inside an f-string.
"""

import sys
from contextlib import redirect_stderr
from io import StringIO
from pathlib import Path

from babel.messages import Catalog, pofile
from babel.messages.extract import extract_from_file

from reports.language import FOLDER, catalogues

ROOT = FOLDER.parent.parent
_EVERYWHERE = {
    "message": (1,),
    "counted": (1, 2),
    "step": (2,),
    "gives": (2,),
    "Name": (2,),
    "Label": (1,),
    "Requirement": (1,),
    "Caution": (1,),
}
KEYWORDS = {
    "calibrate": _EVERYWHERE,
    "codes": _EVERYWHERE,
    "members": _EVERYWHERE | {"parameter": (1,), "Symbol": (2,), "LoadEffect": (2,)},
    "reports": _EVERYWHERE | {"say": (1,), "plural": (1, 2)},
}
"""For each package, the functions that take a message, with the positions of those arguments."""


def messages() -> Catalog:
    """All that a catalogue must translate."""
    template = Catalog()
    for package, keywords in KEYWORDS.items():
        for path in sorted((ROOT / package).rglob("*.py")):
            with redirect_stderr(StringIO()):  # Babel warns of any f-string in such a call, even a symbol
                found = list(extract_from_file("python", path, keywords))
            for _, text, _, _ in found:
                template.add(text, locations=[(path.relative_to(ROOT).as_posix(), 0)])
    return template


def update(path: Path, template: Catalog) -> list[str]:
    """Rewrite a catalogue, and give the messages that it leaves untranslated."""
    catalogue = Catalog(path.stem, project="Calibeta", fuzzy=False)
    if path.exists():
        with path.open("rb") as file:
            catalogue = pofile.read_po(file)
    catalogue.update(template, no_fuzzy_matching=True, update_creation_date=False)
    with path.open("wb") as file:
        pofile.write_po(file, catalogue, width=110, include_lineno=False, ignore_obsolete=True)
    return [
        str(entry.id) for entry in catalogue if entry.id and (entry.fuzzy or not all(entry.string or [""]))
    ]


def main(new: list[str]) -> None:
    template = messages()
    for path in (*catalogues().values(), *(FOLDER / f"{tag.replace('-', '_')}.po" for tag in new)):
        print(f"{path.relative_to(ROOT)}: {len(update(path, template))} of {len(template)} to translate")


if __name__ == "__main__":
    main(sys.argv[1:])
