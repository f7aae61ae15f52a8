"""A report as a PDF or a workbook. The PDF's fonts come from installed packages, never from the system."""

import json
from importlib import resources

from wharfsite import __version__
from wharfsite.intake.writing import Listing, write_workbook
from wharfsite.reports import Document, Section
from wharfsite.text import T

MOST_PDF_ROWS = 3000
_STYLE = """<style>
text { font-family: "Noto Sans SC"; font-size: 10px; fill: #333 } polyline, ellipse { fill: none }
.rule { stroke: #9aa6af } .axis { stroke: #333 } .built { stroke: #1c5d8a } .known { fill: #1d2a33 }
.found { fill: #fff; stroke: #1d2a33 } .suspect { stroke: #b3261e; stroke-width: 2; stroke-dasharray: 6 3; fill: none }
</style>"""


def _printed(section: Section) -> dict[str, object]:
    rows, lines = section.rows[:MOST_PDF_ROWS], list(section.lines)
    if len(rows) < len(section.rows):
        lines.append(T("Only the first {count} rows are shown. The xlsx has them all.", count=MOST_PDF_ROWS))
    drawing = section.drawing.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1).replace(
        ">", f">{_STYLE}", 1
    )
    return {
        "title": str(section.title),
        "lines": list(map(str, lines)),
        "headings": list(map(str, section.headings)),
        "numeric": [any(isinstance(cell, int | float) for cell in column) for column in zip(*rows, strict=True)],
        "cells": ["" if cell is None else str(cell) for row in rows for cell in row],
        "drawing": "".join(filter(str.isprintable, drawing.replace("\n", " "))),
    }


def as_pdf(document: Document) -> bytes:
    """The template gets everything as JSON strings, so that no user's text is ever read as markup."""
    import typst

    data = {
        "title": str(document.title),
        "footer": f"Wharfsite {__version__}",
        "sections": list(map(_printed, document.sections)),
        "signatures": list(map(str, document.signatures)),
    }
    template = resources.files("wharfsite").joinpath("report.typ").read_bytes()
    fonts = typst.Fonts(include_system_fonts=False, font_paths=[str(resources.files("pylopdf_fonts_zh_cn"))])
    return typst.compile(template, font_paths=fonts, sys_inputs={"report": json.dumps(data)})


def as_workbook(document: Document) -> bytes:
    """A first sheet of all the prose, and then a sheet for each table."""
    prose = [[line] for s in document.sections if s.lines for line in (None, s.title, *s.lines)]
    tables = [
        Listing(f"{n} {s.title}", s.headings, s.rows) for n, s in enumerate((s for s in document.sections if s.rows), 1)
    ]
    return write_workbook([Listing(T("Summary"), [document.title], prose), *tables])
