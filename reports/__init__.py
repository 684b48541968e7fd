"""All that words, lays out or draws a report. It knows no mechanics and no reliability.

Each folder imports only those after it. `sheets` has a module for each sheet, `answers` what each analysis
says, and `parts` what both share. `render` turns a document into a workbook, figures or HTML, `language`
translates, and `records` are what goes in. `compose` makes the whole document.
"""

from pathlib import Path
from typing import TYPE_CHECKING

from reports.language import speaking
from reports.records.results import Results

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def write_report(results: Results, folder: str | Path) -> None:
    """Write `report.xlsx` and `figures/*.png` in `folder`. Nothing is computed again."""
    from reports.compose import compose  # Matplotlib is slow to load, and a run may want no report
    from reports.render.files import write

    with speaking(results.language):
        write(compose(results), folder)


def main_chart(results: Results) -> "Figure | None":
    """The first figure of the report, if it has any."""
    from reports.compose import compose
    from reports.render.drawable import drawable
    from reports.render.figures import draw

    with speaking(results.language):
        return next(map(draw, drawable(compose(results)).figures), None)


def overview(results: Results) -> str:
    """The first sheet of the report and its table of cases, as HTML."""
    from reports.compose import compose
    from reports.render.notebook import html

    with speaking(results.language):
        document = compose(results)
        return html(document.title, document.overview)
