"""Tables written in each container, by other libraries or from the formats' own descriptions."""

import csv
import html
import io
import zipfile
from datetime import date, time

import xlwt
from openpyxl import Workbook

from design.piles import PileKind, ScheduledPile, Waters
from qc.offsets.columns import SURVEY
from qc.offsets.geometry import Site
from qc.offsets.reader import read_survey
from qc.offsets.verdicts import judge_pile
from survey.grid import Grid
from wharfsite.intake.containers import read_sheets
from wharfsite.intake.reader import read_table
from wharfsite.intake.report import Report

# With A pointing north, A = X − 3 300 000 and B = Y − 500 000.
SITE = Site(Grid(3_300_000, 500_000, 0), Waters.SHELTERED)


def text(rows, delimiter=",", ending="\n", encoding="utf-8"):
    stream = io.StringIO(newline="")
    csv.writer(stream, delimiter=delimiter, lineterminator="\r\n").writerows(rows)
    return stream.getvalue().replace("\r\n", ending).encode(encoding)


def xlsx(rows, merges=(), adjust=None, **sheets):
    """Merges are (top, left, bottom, right), from 0."""
    book = Workbook()
    for row in rows:
        book.active.append(list(row))
    for top, left, bottom, right in merges:
        book.active.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    for name, others in sheets.items():
        sheet = book.create_sheet(name)
        for row in others:
            sheet.append(list(row))
    if adjust:
        adjust(book)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def xls(rows, merges=(), adjust=None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet", cell_overwrite_ok=True)
    for top, left, bottom, right in merges:
        sheet.merge(top, bottom, left, right)
    styles = {date: xlwt.easyxf(num_format_str="yyyy-mm-dd"), time: xlwt.easyxf(num_format_str="h:mm")}
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell is not None:
                sheet.write(r, c, cell, styles.get(type(cell), xlwt.Style.default_style))
    if adjust:
        adjust(sheet)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def zipped(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


def rezipped(content, part, change):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    changed = change(parts[part].decode()).encode()
    assert changed != parts[part]
    return zipped(parts | {part: changed})


def ods_of(table):
    content = (
        f'<office:document-content><table:table table:name="Sheet">{table}</table:table></office:document-content>'
    )
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


def _cells(rows, merges, write):
    spans = {(top, left): (bottom - top + 1, right - left + 1) for top, left, bottom, right in merges}
    covered = {(r, c) for t, x, b, y in merges for r in range(t, b + 1) for c in range(x, y + 1)} - spans.keys()
    return [
        "".join(write(cell, *spans.get((r, c), (1, 1)), (r, c) in covered) for c, cell in enumerate(row))
        for r, row in enumerate(rows)
    ]


def ods(rows, merges=()):
    def write(cell, down, across, covered):
        if covered:
            return "<table:covered-table-cell/>"
        kinds = {
            float: f'"float" office:value="{cell}"',
            int: f'"float" office:value="{cell}"',
            date: f'"date" office:date-value="{cell}"',
        }
        kind = "" if cell is None else "office:value-type=" + kinds.get(type(cell), '"string"')
        shown = "" if cell is None else f"<text:p>{html.escape(str(cell))}</text:p>"
        spans = f'table:number-rows-spanned="{down}" table:number-columns-spanned="{across}"'
        return f"<table:table-cell {kind} {spans * (down * across > 1)}>{shown}</table:table-cell>"

    return ods_of("".join(f"<table:table-row>{row}</table:table-row>" for row in _cells(rows, merges, write)))


def page(rows, merges=()):
    def write(cell, down, across, covered):
        shown = "&nbsp;" if cell is None else html.escape(str(cell))
        spans = f" rowspan={down} colspan='{across}'" * (down * across > 1)
        return "" if covered else f"<td{spans}>{shown}</td>"

    body = "\n".join(f"<tr>{row}</tr>" for row in _cells(rows, merges, write))
    return f"<html><head><style>td {{color: red}}</style></head><body><table>{body}</table></body></html>".encode()


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def read(content, spec=SURVEY, answers=None):
    """The rows' values, and the report."""
    report = Report(answers or {})
    return [row.values for row in read_table(read_sheets(as_bytes(content), report), spec, report)], report


def settled(report, value):
    """Answers that give this value to the report's one open question."""
    (question,) = report.open_questions
    assert value in question.options
    return {**report.answers, question.key: value}


def faults(report):
    return "\n".join(str(fault.text) for fault in report.faults)


def notes(report):
    return "\n".join(map(str, report.notes))


def schedule(*names, rake=0.0):
    """Piles 5 m apart along A, the first at (10, 20). A raked one has its toe toward +B."""
    return {
        name: ScheduledPile(name, PileKind.STEEL_PIPE, 1000, 10.0 + 5 * index, 20.0, 2.0, rake, 90.0 if rake else None)
        for index, name in enumerate(names)
    }


def offsets(content, piles, answers=None, site=SITE):
    """Each pile's (ΔA, ΔB) in mm, or None if the file is blocked; and the report."""
    report = Report(answers or {})
    found = read_survey(read_sheets(as_bytes(content), report), piles, site, report)
    judged = {reading.pile: judge_pile(piles[reading.pile], reading, site) for _, reading in found}
    return None if report.blocked else {name: (j.offset_a_mm, j.offset_b_mm) for name, j in judged.items()}, report
