"""A document as files: the workbook, and a picture of each figure."""

import warnings
from pathlib import Path

from reports.render.document import Document
from reports.render.drawable import drawable
from reports.render.figures import save
from reports.render.fonts import fonts_for
from reports.render.text import file_stem
from reports.render.workbook import write_workbook


def write(document: Document, folder: str | Path) -> None:
    """Write `report.xlsx`, and each figure as a PNG under `figures/`."""
    document, pictures = drawable(document), Path(folder) / "figures"
    pictures.mkdir(parents=True, exist_ok=True)
    write_workbook(document, Path(folder) / "report.xlsx")
    taken: set[str] = set()
    for figure in document.figures:
        stem = file_stem(figure.name)
        names = (stem, *(f"{stem}-{n}" for n in range(2, len(taken) + 2)))
        name = next(candidate for candidate in names if candidate not in taken)
        taken.add(name)
        save(figure, pictures / f"{name}.png")
    if lacking := fonts_for("".join(map(repr, document.figures)))[1]:
        warnings.warn(
            f"No installed font has the letters {lacking:.12}, so the PNG figures show boxes in their place. "
            "Install a font that has them, such as Noto Sans CJK for Chinese, and write the report again.",
            stacklevel=2,
        )
