"""A document as an Excel workbook."""

from io import BytesIO
from pathlib import Path

from xlsxwriter import Workbook

from reports.render.cells import Book
from reports.render.document import Document, Page
from reports.render.listing import write_listing
from reports.render.native import NativeCharts
from reports.render.page import PageWriter
from reports.render.text import caption


def write_workbook(document: Document, path: Path) -> None:
    """Build the workbook in memory, so that the disk is touched once and can only raise `OSError`."""
    content = BytesIO()
    font = {"font_name": "Arial", "font_size": 10}
    workbook = Workbook(content, {"in_memory": True, "default_format_properties": font})
    workbook.set_properties({"title": caption(document.title, 250), "author": caption(document.author, 250)})
    workbook.set_size(1500, 1000)
    book = Book(workbook, document.footer or document.title, document.is_live)
    charts = NativeCharts(book)
    for each in document.sheets:
        sheet = book.sheet(each.name, reserved=charts.sheet)
        if isinstance(each, Page):
            PageWriter(sheet, charts).write(each)
        else:
            write_listing(sheet, each.table)
    charts.write_data()
    workbook.close()
    path.write_bytes(content.getbuffer())
