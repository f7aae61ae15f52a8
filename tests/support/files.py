"""Tables written in each container, by other libraries or from the formats' own descriptions."""

import csv
import html
import io
import re
import zipfile
from datetime import date, time

import xlwt
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new as new_drawing
from openpyxl import Workbook

from design.piles import PileKind, ScheduledPile, Waters
from qc.piles.offsets.columns import SURVEY
from qc.piles.offsets.geometry import Site
from qc.piles.offsets.reader import read_survey
from qc.piles.offsets.verdicts import judge_pile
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
    return rezipped(stream.getvalue(), "docProps/core.xml", _undated)


def _undated(properties):
    return re.sub(r"\d{4}-\d\d-\d\dT[\d:]+Z", "2026-01-01T00:00:00Z", properties)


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
    """The same parts give the same bytes at any time, since an upload is known again by its hash."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rezipped(content, part, change):
    parts = unzipped(content)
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


def _extents(rows, merges):
    """Each cell of the full grid, with the merge that it is part of, or else its own place."""
    width = max([*map(len, rows), *(right + 1 for *_, right in merges)], default=0)
    merged = {(r, c): (t, x, b, y) for t, x, b, y in merges for r in range(t, b + 1) for c in range(x, y + 1)}
    for r, row in enumerate(rows):
        padded = [*row, *[None] * (width - len(row))]
        yield [(r, c, cell, merged.get((r, c), (r, c, r, c))) for c, cell in enumerate(padded)]


def docx_of(body, **parts):
    """A Word document with this body. Other parts, such as `styles`, are given without their root."""
    main = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    package = "http://schemas.openxmlformats.org/package/2006"
    kind = "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"
    link = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"
    parts["document"] = f"<w:body>{body}</w:body>"
    return zipped(
        {
            "[Content_Types].xml": f'<Types xmlns="{package}/content-types">'
            '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            f'<Override PartName="/word/document.xml" ContentType="{kind}"/></Types>',
            "_rels/.rels": f'<Relationships xmlns="{package}/relationships">'
            f'<Relationship Id="rId1" Type="{link}" Target="word/document.xml"/></Relationships>',
            **{f"word/{name}.xml": f'<w:{name} xmlns:w="{main}">{xml}</w:{name}>' for name, xml in parts.items()},
        }
    )


def docx(rows, merges=()):
    """One Word table. Every value is text."""
    table = []
    for row in _extents(rows, merges):
        cells = ""
        for r, c, cell, (top, left, bottom, right) in row:
            if c != left:
                continue
            properties = f'<w:gridSpan w:val="{right - left + 1}"/>' if right > left else ""
            if bottom > top:
                properties += '<w:vMerge w:val="restart"/>' if r == top else "<w:vMerge/>"
            lines = [""] if cell is None or r != top else html.escape(str(cell)).split("\n")
            paragraphs = "".join(f'<w:p><w:r><w:t xml:space="preserve">{line}</w:t></w:r></w:p>' for line in lines)
            cells += f"<w:tc><w:tcPr>{properties}</w:tcPr>{paragraphs}</w:tc>"
        table.append(f"<w:tr>{cells}</w:tr>")
    return docx_of(f"<w:tbl><w:tblPr/><w:tblGrid/>{''.join(table)}</w:tbl><w:p/>")


def excel_xml_of(table, styles="", after="", encoding="UTF-8"):
    """An Excel 2003 XML workbook of one sheet. `after` follows its table."""
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0" encoding="{encoding}"?>\n<?mso-application progid="Excel.Sheet"?>\n'
        f'<Workbook xmlns="{space}" xmlns:ss="{space}"><Styles>{styles}</Styles>'
        f'<Worksheet ss:Name="Sheet"><Table>{table}</Table>{after}</Worksheet></Workbook>'
    ).encode(encoding)


def _excel_xml_data(cell):
    if isinstance(cell, bool):
        return "Default", "Boolean", int(cell)
    if isinstance(cell, int | float):
        return "Default", "Number", cell
    if isinstance(cell, date):
        return "date", "DateTime", f"{cell:%Y-%m-%dT%H:%M:%S}.000"
    if isinstance(cell, time):
        return "time", "DateTime", f"1899-12-31T{cell:%H:%M:%S}.000"
    return "Default", "String", html.escape(str(cell)).replace("\n", "&#10;")


def excel_xml(rows, merges=()):
    """Excel 2003 XML. As Excel does, it leaves empty cells out."""
    table = []
    for row in _extents(rows, merges):
        cells = ""
        for r, c, cell, (top, left, bottom, right) in row:
            if (r, c) != (top, left) or (cell is None and (r, c) == (bottom, right)):
                continue
            style, kind, value = _excel_xml_data(cell)
            spans = f' ss:MergeAcross="{right - left}"' if right > left else ""
            spans += f' ss:MergeDown="{bottom - top}"' if bottom > top else ""
            data = "" if cell is None else f'<Data ss:Type="{kind}">{value}</Data>'
            cells += f'<Cell ss:Index="{c + 1}" ss:StyleID="{style}"{spans}>{data}</Cell>'
        table.append(f"<Row>{cells}</Row>")
    styles = (
        '<Style ss:ID="Default"/><Style ss:ID="date"><NumberFormat ss:Format="Short Date"/></Style>'
        '<Style ss:ID="time"><NumberFormat ss:Format="Short Time"/></Style>'
    )
    return excel_xml_of("".join(table), styles)


def draw_table(space, rows, merges=(), at=(0, 0), ruled=True, width=40, height=8):
    """Draw a table in an ezdxf layout or block, with its top left corner `at`, and each text in its cell's middle."""
    for row in _extents(rows, merges):
        for r, c, cell, (top, left, bottom, right) in row:
            if (r, c) != (top, left):
                continue
            x0, x1 = (at[0] + width * column for column in (left, right + 1))
            y0, y1 = (at[1] - height * line for line in (top, bottom + 1))
            if ruled:
                space.add_polyline2d([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], close=True)
            middle = ((x0 + x1) / 2, (y0 + y1) / 2)
            if "\n" in str(cell):
                text = space.add_mtext(cell.replace("\n", "\\P"), dxfattribs={"char_height": 1.5})
                text.set_location(middle, attachment_point=5)
            elif cell is not None:
                space.add_text(str(cell), height=2.5).set_placement(middle, align=TextEntityAlignment.MIDDLE_CENTER)


def saved_drawing(drawing, binary=False):
    stream = io.BytesIO() if binary else io.StringIO()
    drawing.write(stream, fmt="bin" if binary else "asc")
    return stream.getvalue() if binary else drawing.encode(stream.getvalue())


def dxf(rows, merges=()):
    """A drawing of one ruled table. Every value is text."""
    drawing = new_drawing("R2010")
    draw_table(drawing.modelspace(), rows, merges)
    return saved_drawing(drawing)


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
