"""From bytes to sheets. A file's kind is told by its content, never by its name."""

import re

from wharfsite.errors import BadInput
from wharfsite.intake.containers.archive import Archive
from wharfsite.intake.containers.html import read_html
from wharfsite.intake.containers.ods import read_ods
from wharfsite.intake.containers.text import decode, read_text
from wharfsite.intake.containers.xls import read_xls
from wharfsite.intake.containers.xlsx import read_xlsx
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import MEGABYTE, MOST_FILE_BYTES, Sheet
from wharfsite.text import T

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OTHER_FILES = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"Rar!", b"7z\xbc\xaf", b"\x1f\x8b", b"AC10", b"{\\rtf")


def check_size(size: int) -> None:
    if size > MOST_FILE_BYTES:
        raise BadInput(T("The file is larger than {most} MB, which is the limit.", most=MOST_FILE_BYTES // MEGABYTE))


def is_text(content: bytes) -> bool:
    return not content.startswith((_ZIP, _OLE, *_OTHER_FILES))


def read_sheets(content: bytes, report: Report) -> list[Sheet]:
    """Raises BadInput if the file as a whole cannot be read."""
    check_size(len(content))
    sheets = _read(content, report)
    if not any(sheet.rows for sheet in sheets):
        raise BadInput(T("The file is empty."))
    return sheets


def _read(content: bytes, report: Report) -> list[Sheet]:
    not_a_table = BadInput(T("This is not a table that can be read. Save it as xlsx, xls, ods or CSV."))
    if content.startswith(_ZIP):
        archive = Archive(content)
        if "content.xml" in archive:
            return read_ods(archive)
        if "xl/workbook.xml" in archive:
            return read_xlsx(archive)
        raise not_a_table
    if content.startswith(_OLE):
        return read_xls(content)
    if content.startswith(_OTHER_FILES):
        raise not_a_table
    text = decode(content, report)
    if text.lstrip().startswith("<"):
        if re.search(r"<table\b", text, re.I) and re.search(r"<t[dh]\b", text, re.I):
            return read_html(text)
        if re.match(r"\s*<(\?xml|html|!doctype)", text, re.I):
            raise not_a_table
    if "\0" in text:
        raise not_a_table
    return read_text(text)
