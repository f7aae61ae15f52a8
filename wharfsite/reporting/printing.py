"""A report as a PDF or a workbook. The PDF's fonts come from installed packages, never from the system."""

import json
from importlib import resources
from typing import Any

from wharfsite import __version__
from wharfsite.intake.writing import Listing, write_workbook
from wharfsite.reporting.reports import Document, Section, numeric_columns
from wharfsite.text import T

MOST_PDF_ROWS = 6000
_STYLE = """<style>
text { font-family: "Noto Sans SC"; font-size: 10px; fill: #333 } polyline, ellipse { fill: none }
.rule { stroke: #9aa6af } .axis { stroke: #333 } .built { stroke: #1c5d8a } .known { fill: #1d2a33 }
.found { fill: #fff; stroke: #1d2a33 } .suspect { stroke: #b3261e; stroke-width: 2; stroke-dasharray: 6 3; fill: none }
.limit { stroke: #b3261e; stroke-dasharray: 6 3 } .other { stroke: #9aa6af }
.concrete { fill: #eceff2; stroke: #9aa6af } .designed { stroke: #8a5a00; stroke-dasharray: 5 3 }
.bar { fill: #9dbbd0 } .beyond { fill: #b3261e }
</style>"""


def _written(cell: object) -> str:
    if cell is None:
        return ""
    return f"{cell:.12g}" if type(cell) is float else str(cell)


def _printed(section: Section) -> dict[str, object]:
    rows = section.rows[:MOST_PDF_ROWS]
    lines = list(section.lines)
    if len(rows) < len(section.rows):
        lines.append(T("Only the first {count} rows are shown. The xlsx has them all.", count=MOST_PDF_ROWS))
    # On paper there is no style sheet, so the drawing must stand alone.
    drawing = section.drawing.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1)
    drawing = drawing.replace(">", f">{_STYLE}", 1)
    return {
        "title": str(section.title),
        "lines": list(map(str, lines)),
        "headings": list(map(str, section.headings)),
        "numeric": numeric_columns(rows),
        "cells": [_written(cell) for row in rows for cell in row],
        "facts": [_written(cell) for fact in section.facts for cell in fact],
        "new_page": section.new_page,
        "signatures": list(map(str, section.signatures)),
        "drawing": "".join(filter(str.isprintable, drawing.replace("\n", " "))),
    }


def as_pdf(document: Document) -> bytes:
    """The document typeset by report.typ. A table is cut short at MOST_PDF_ROWS, and says so."""
    data = {
        "title": str(document.title),
        "wide": document.wide,
        "subtitle": document.subtitle,
        "footer": f"Wharfsite {__version__}",
        "seal": str(document.seal or ""),
        "sections": list(map(_printed, document.sections)),
        "signatures": list(map(str, document.signatures)),
    }
    return typeset(resources.files("wharfsite.reporting").joinpath("report.typ").read_bytes(), data)


def typeset(template: bytes, data: object) -> bytes:
    """The template gets everything as JSON strings, so that no user's text is ever read as markup."""
    import typst

    fonts = typst.Fonts(include_system_fonts=False, font_paths=[str(resources.files("pylopdf_fonts_zh_cn"))])
    return typst.compile(template, font_paths=fonts, sys_inputs={"report": json.dumps(data)})


def as_workbook(document: Document) -> bytes:
    """A first sheet of all the prose, and then a sheet for each table."""
    prose: list[Any] = [[document.subtitle]]
    if document.seal:
        prose.append([document.seal])
    for section in document.sections:
        if section.lines or section.facts:
            prose += [[None], [section.title], *section.facts]
            prose += [[line] for line in section.lines]
    prose.append([None])
    prose += [[name] for name in document.signatures]
    with_rows = [section for section in document.sections if section.rows]
    tables = [
        Listing(f"{number} {section.title}", section.headings, section.rows)
        for number, section in enumerate(with_rows, 1)
    ]
    return write_workbook([Listing(T("Summary"), [document.title], prose), *tables])


PRINTERS = {"pdf": as_pdf, "xlsx": as_workbook}
