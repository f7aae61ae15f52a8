"""Files that hold no table that can be read, each told by its first bytes and refused in its own words."""

import re

from wharfsite.errors import BadInput
from wharfsite.intake.containers.archive import Archive
from wharfsite.text import T, Text

NOT_A_TABLE = T("This is not a table that can be read. Save it as xlsx, xls, ods or CSV.")
OLD_WORD = T("This is an old Word or WPS document (doc, wps). Save it as docx, or copy its table into an xlsx.")
WORD_XML = T("This is a Word XML document. Save it as docx, or copy its table into an xlsx.")
_DWG = T("This is a DWG drawing. Save it as DXF, or export its table as xlsx or CSV.")
_PDF = T("This is a PDF, not a table that can be read. Use the file it was made from, saved as xlsx, docx or DXF.")
_RTF = T("This is an RTF document. Save it as docx, or copy its table into an xlsx.")
_ODT = T("This is an OpenDocument text (odt). Save it as docx, or copy its table into an xlsx.")
_XLSB = T("This is a binary Excel workbook (xlsb). Save it as xlsx.")
_IMAGE = T("This is an image, and figures are not read from images. Enter them in a spreadsheet and save it as xlsx.")


def _archive(kind: str) -> Text:
    return T("This is a {kind} archive. Unpack it, and use the xlsx, CSV or other table that is inside.", kind=kind)


# A point may be named BM1 or AC1015, so those signatures take in the bytes that no text has.
_SIGNATURES = (
    (rb"AC(?:10\d\d|[12]\.\d\d?)(?:[\x00-\x08]|\Z)", _DWG),
    (rb"(?:\xef\xbb\xbf)?\s{0,20}%PDF", _PDF),
    (rb"\{\\rtf", _RTF),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|BM.{4}\x00{4}|RIFF.{4}WEBP|.{4}ftyp(?:hei|mif1|avif)", _IMAGE),
    (rb"Rar!", _archive("rar")),
    (rb"7z\xbc\xaf", _archive("7z")),
    (rb"\x1f\x8b", _archive("gzip")),
    (rb"PK\x05\x06|PK\x07\x08", _archive("zip")),
)


def other_file(content: bytes) -> Text | None:
    """What to tell the user, if the file is of a kind that is known and not read."""
    return next((message for signature, message in _SIGNATURES if re.match(signature, content, re.S)), None)


def is_old_word(content: bytes) -> bool:
    """Whether a compound file names a Word stream. A workbook may too, if a document is embedded in it."""
    return "WordDocument".encode("utf-16-le") in content


def other_zip(archive: Archive) -> BadInput:
    """The refusal of a zip file that is no xlsx, ods or docx."""
    if archive.head("mimetype", 100).startswith(b"application/vnd.oasis.opendocument.text"):
        return BadInput(_ODT)
    if "xl/workbook.bin" in archive:
        return BadInput(_XLSB)
    if "[Content_Types].xml" in archive or "mimetype" in archive:
        return BadInput(NOT_A_TABLE)
    return BadInput(_archive("zip"))
