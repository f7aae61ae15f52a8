"""From bytes to sheets. A file's kind is told by its content, never by its name."""

import re

from wharfsite.errors import BadInput
from wharfsite.intake.containers.archive import Archive
from wharfsite.intake.containers.docx import is_docx, read_docx
from wharfsite.intake.containers.dxf import is_dxf, read_dxf
from wharfsite.intake.containers.excel_xml import is_excel_xml, read_excel_xml
from wharfsite.intake.containers.html import read_html
from wharfsite.intake.containers.ods import is_ods, read_ods
from wharfsite.intake.containers.other_files import NOT_A_TABLE, WORD_XML, other_file, other_zip
from wharfsite.intake.containers.text import decode_as_declared, read_text
from wharfsite.intake.containers.xls import read_xls
from wharfsite.intake.containers.xlsx import read_xlsx
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import MEGABYTE, MOST_FILE_BYTES, Sheet
from wharfsite.text import T

_ZIP = b"PK\x03\x04"
_OLE = b"\xd0\xcf\x11\xe0"


def check_size(size: int) -> None:
    """Refuse a file of more bytes than the limit."""
    if size > MOST_FILE_BYTES:
        raise BadInput(T("The file is larger than {most} MB, which is the limit.", most=MOST_FILE_BYTES // MEGABYTE))


def is_text(content: bytes) -> bool:
    """Whether the file is to be decoded as a whole. A DXF is not: it states its own encoding."""
    return not (content.startswith((_ZIP, _OLE)) or other_file(content) or is_dxf(content))


def read_sheets(content: bytes, report: Report) -> list[Sheet]:
    """Raises BadInput if the file as a whole cannot be read."""
    check_size(len(content))
    sheets = _read(content, report)
    if not any(sheet.rows for sheet in sheets):
        raise BadInput(T("The file is empty."))
    return sheets


def _read(content: bytes, report: Report) -> list[Sheet]:
    if content.startswith(_ZIP):
        return _read_zipped(Archive(content))
    if content.startswith(_OLE):
        return read_xls(content)
    if message := other_file(content):
        raise BadInput(message)
    if is_dxf(content):
        return read_dxf(content)
    return _read_decoded(decode_as_declared(content, report))


def _read_zipped(archive: Archive) -> list[Sheet]:
    if "xl/workbook.xml" in archive:
        return read_xlsx(archive)
    if is_docx(archive):
        return read_docx(archive)
    if is_ods(archive):
        return read_ods(archive)
    raise other_zip(archive)


def _read_decoded(text: str) -> list[Sheet]:
    if text.lstrip().startswith("<"):
        if is_excel_xml(text):
            return read_excel_xml(text)
        if re.search(r'progid="Word\.Document"|<w:wordDocument\b', text[:2000]):
            raise BadInput(WORD_XML)
        if re.search(r"<table\b", text, re.I) and re.search(r"<t[dh]\b", text, re.I):
            return read_html(text)
        if re.match(r"\s*<(\?xml|html|!doctype)", text, re.I):
            raise BadInput(NOT_A_TABLE)
    if "\0" in text:
        raise BadInput(NOT_A_TABLE)
    return read_text(text)
